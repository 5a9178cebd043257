//! What the user says about the files.

use super::source::Source;

/// What a table does not say itself. Start from [`TableOptions::default`] and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Pairs of a role and the name or number of its column; an empty name means none.
    pub columns: Vec<(String, String)>,
    /// The radius of rows that have none: an expression, perhaps followed by a unit; or `unlimited`.
    pub radius: Option<String>,
    /// The field of view, in degrees, of rows that have none.
    pub fov: Option<String>,
    /// The compass azimuth, in degrees, of sectors that have no direction.
    pub azimuth: Option<String>,
    /// The unit of ranges and axes: `m`, `km`, `cm`, `mm`, `in`, `ft`, `yd`, `mi` or `nmi`.
    pub unit: Option<String>,
    /// Whether coordinates are longitude and latitude; by default the file tells.
    pub geographic: Option<bool>,
    /// `.` or `,`; by default the file tells.
    pub decimal_mark: Option<char>,
    /// Columns, by name or number, that have no bearing on the shapes.
    pub ignore: Vec<String>,
    /// Leave out rows that give no shape, and list them, instead of refusing the table.
    pub skip_bad_rows: bool,
    /// The reference system of files that name none: an EPSG code, WKT or a PROJ string.
    pub crs: Option<String>,
    /// Pairs of a property and a value. A feature is in the region if, for each property named,
    /// it has one of the values. A `!` after the property asks for any other value.
    pub select: Vec<(String, String)>,
    /// The same for the sites.
    pub select_sites: Vec<(String, String)>,
    /// The property that divides the region's features into districts.
    pub by: Option<String>,
    /// The sheets or layers to read, where a file has several that would do. Each must be there.
    pub layers: Vec<String>,
    /// Files of lines and polygons that block the view. A polygon is no part of the region.
    pub walls: Vec<Source>,
    /// Whether the region's own outlines block the view.
    pub region_blocks: bool,
    /// A site inside a wall is moved onto its face, if that is within this length.
    pub snap: Option<String>,
    /// `cone` or `frame`: each row is the footprint of a round or a rectangular view.
    pub camera: Option<String>,
    /// Whether some of `layers` may be of a file that is not read this time.
    pub(crate) has_spare_layers: bool,
    /// Discs after the table's own, as decimals: x and y like the sites', and the radius in the
    /// cover's unit.
    pub(crate) added_discs: Vec<[String; 3]>,
}

impl TableOptions {
    /// Whether the user says that rows with no field of view of their own are discs.
    pub(super) fn reads_discs(&self) -> bool {
        self.fov.as_deref().is_some_and(|fov| fov.trim() == "360")
    }
}
