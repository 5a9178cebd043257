//! Shapes from CSV and other tables or from GeoJSON, over a region in WKT, GeoJSON or a cover file.

mod columns;
mod delimited;
mod geojson;
mod ground;
mod numbers;
mod outline;
mod rows;
pub(crate) mod text;
mod units;
mod write;

use serde::Serialize;

use crate::layout::text::decode;
use crate::prove::table::ShapeTable;
use crate::trusted::geometry::{Cover, Point, Polygons, Region, Vec2};
use crate::trusted::number::Judge;
use crate::{CoverFile, Error, Result};
use ground::Projection;
use outline::Outline;

/// The largest table or region file, in bytes.
pub const MAX_BYTES: usize = 1 << 30;
const MAX_ROWS: usize = 10_000_000;

/// What a table does not say itself. Start from [`TableOptions::default`] and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Pairs of a role and the name or number of its column; an empty name means none.
    pub columns: Vec<(String, String)>,
    /// The radius of rows that have none: an expression, perhaps followed by a unit.
    pub radius: Option<String>,
    /// The field of view, in degrees, of rows that have none.
    pub fov: Option<String>,
    /// The compass azimuth, in degrees, of sectors that have no direction.
    pub azimuth: Option<String>,
    /// The unit of ranges and axes: `m`, `km`, `cm`, `mm`, `ft`, `yd`, `mi` or `nmi`.
    pub unit: Option<String>,
    /// Whether coordinates are longitude and latitude; by default the file tells.
    pub geographic: Option<bool>,
    /// `.` or `,`; by default the file tells.
    pub decimal_mark: Option<char>,
}

/// How a table was read, in words.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The file's form and encoding.
    pub format: String,
    /// Where each quantity came from.
    pub columns: Vec<String>,
    /// The coordinates, and for longitude and latitude the projection and its distortion.
    pub coordinates: String,
    /// For a projection, what the verdict is a theorem about.
    pub theorem: Option<String>,
}

/// A table's shapes over a region.
#[derive(Debug)]
#[non_exhaustive]
pub struct Layout {
    /// In metres, if the table was in longitude and latitude.
    pub cover: Cover,
    /// How it was read.
    pub reading: Reading,
    projection: Option<Projection>,
}

/// What a reader of shapes found.
struct Parsed {
    table: ShapeTable,
    format: String,
    columns: Vec<String>,
    geographic: bool,
}

impl Layout {
    /// Reads the bytes of a table and of a region, each with a name for errors to use.
    ///
    /// ```
    /// use covercert::read::table::Layout;
    ///
    /// let (shapes, region) = ("x;y;Range\n0,5;0,5;0,71\n", "POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))");
    /// let layout = Layout::read(("sensors", shapes.into()), ("site", region.into()), &Default::default())?;
    /// let decision = covercert::prove::decide(&layout.cover, &Default::default())?;
    /// assert_eq!(decision.verdict.to_string(), "covered");
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn read(
        shapes: (&str, Vec<u8>),
        region: (&str, Vec<u8>),
        options: &TableOptions,
    ) -> Result<Self> {
        if shapes.1.len().max(region.1.len()) > MAX_BYTES {
            return Err(Error::limit(format!(
                "a table or a region may be at most {} MiB",
                MAX_BYTES >> 20
            )));
        }
        let outline = Outline::read(region.0, &decode(region.0, region.1)?.0)?;
        let (name, (text, encoding)) = (shapes.0, decode(shapes.0, shapes.1)?);
        let read = if text.trim_start().starts_with('{') {
            geojson::shapes
        } else {
            delimited::shapes
        };
        let Parsed {
            mut table,
            format,
            columns,
            geographic,
        } = read(name, &text, options)?;
        drop(text);
        if table.rows.is_empty() {
            return Err(Error::input(format!("{name} has no shapes")));
        }
        let mut reading = Reading {
            format: format!("{format}, {encoding}"),
            columns,
            coordinates: "planar, in the same unit as the ranges".into(),
            theorem: None,
        };
        let (mut projection, mut outline) = (None, outline);
        if geographic {
            let (map, rings) = Projection::apply(name, outline.into_rings()?, &mut table)?;
            (reading.coordinates, reading.theorem) = (map.description(), Some(map.theorem()));
            (projection, outline) = (Some(map), Outline::Rings(rings));
        }
        let region = match outline {
            Outline::Rings(rings) => Region::Polygon(Polygons::new(rings, &mut Judge::default())?),
            Outline::Region(region) => region,
        };
        if options.geographic.is_none() && !geographic {
            ground::refuse_disguised_degrees(name, &region, &table)?;
        }
        Ok(Self {
            cover: table.over(region),
            reading,
            projection,
        })
    }

    /// The same cover as a cover file.
    pub fn to_file(&self) -> Result<CoverFile> {
        let about = self.projection.as_ref().map(Projection::description);
        CoverFile::parse(
            "the table as a cover file",
            &write::cover_file(&self.cover, about.as_deref()),
        )
    }

    /// The longitude and latitude of a point of the cover, if the table was in those.
    pub(crate) fn lon_lat(&self, point: &Point) -> Option<Vec2<f64>> {
        self.projection
            .as_ref()
            .map(|projection| projection.inverse(point.to_f64()))
    }
}

fn check_row_count(count: usize) -> Result<()> {
    if count > MAX_ROWS {
        return Err(Error::limit(format!(
            "a table may have at most {MAX_ROWS} rows"
        )));
    }
    Ok(())
}

/// Makes an error point at `part`, which is a slice of `text`.
fn blame(error: Error, name: &str, text: &str, part: &str) -> Error {
    let start = (part.as_ptr() as usize)
        .saturating_sub(text.as_ptr() as usize)
        .min(text.len());
    error.at(name, text, start..start + part.len())
}
