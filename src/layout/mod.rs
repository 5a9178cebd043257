//! Sites from a table or from point features, over a region from a file of boundaries.
//!
//! `formats` reads each file, `crs` and `agree` settle their reference systems, `sites` makes
//! shapes of rows, `boundary` and `mend` make one region of features, and `ground` measures degrees
//! on the ellipsoid. `sight` adds walls and the shapes that go with them. `assemble` calls them in that order.

mod agree;
mod assemble;
mod boundary;
mod crs;
mod discs;
mod disguise;
mod encoding;
mod formats;
mod ground;
mod headings;
mod layer;
mod mend;
mod numbers;
mod options;
mod reading;
mod roles;
mod select;
mod sight;
mod sites;
mod source;
pub(crate) mod text;
mod units;
mod vocabulary;
mod words;
mod write;

use crate::trusted::geometry::Vec2;
use crate::trusted::number::Real;
use crate::{CoverFile, Error, Result};
pub use assemble::Layout;
pub(crate) use boundary::District;
pub(crate) use ground::{Charts, Ground, GroundVerdict, signed_area};
pub(crate) use mend::{GridPoint, GridRing, union_of_decimals};
pub use options::TableOptions;
pub use reading::{Assumption, Reading, Repair, SkippedRow};
pub use source::{MAX_BYTES, Source};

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
        let [shapes, region] = [shapes, region].map(|(name, bytes)| Source::new(name, bytes));
        Self::from_sources(Some(shapes), region, options)
    }

    /// As [`Layout::read`], for files that have companions, or for a region with no sites yet.
    ///
    /// ```
    /// use covercert::read::table::{Layout, Source};
    ///
    /// let sites = Source::new("masts", "lon,lat,range,height\n10,50,2 km,30\n");
    /// let region = Source::new("town", "SRID=4326;POLYGON((10 50, 10.01 50, 10 50.01, 10 50))");
    /// let layout = Layout::from_sources(Some(sites), region, &Default::default())?;
    /// assert_eq!(layout.reading.ignored, ["height"]);
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn from_sources(
        sites: Option<Source>,
        region: Source,
        options: &TableOptions,
    ) -> Result<Self> {
        assemble::layout(sites, region, options)
    }

    /// The same cover as a cover file. For longitude and latitude, it is the plane layout.
    pub fn to_file(&self) -> Result<CoverFile> {
        if let Some(cause) = self.ground().and_then(Ground::missing_from_plane) {
            return Err(Error::limit(cause));
        }
        let about = self
            .ground()
            .map(Ground::description)
            .or(self.plate.map(|plate| plate.description()));
        CoverFile::parse(
            "the table as a cover file",
            &write::cover_file(&self.cover, &self.sensors, about.as_deref()),
        )
    }

    /// A site's name. Without a column of names, there is one only
    /// if shapes and rows do not count alike: then it is the number of the row.
    pub(crate) fn site_name(&self, site: usize) -> Option<&str> {
        self.names.get(site)
    }

    /// The groups of features that [`TableOptions::by`] asks for.
    pub(crate) fn districts(&self) -> &[District] {
        &self.districts
    }

    /// The symbol of the cover's unit of length, if it is known.
    pub(crate) fn plane_unit(&self) -> Option<&'static str> {
        self.lengths
            .plane
            .or(self.range_unit.map(|_| units::Length::METRE))
            .map(|unit| unit.symbol)
    }

    /// The symbol of the unit in which ranges were given, and its length in the cover's unit.
    pub(crate) fn range_unit(&self) -> Option<(&'static str, Real)> {
        self.range_unit
            .map(|unit| (unit.symbol, self.lengths.factor(Some(unit))))
    }

    /// A length as `--radius` takes it, in the cover's unit.
    pub(crate) fn length(&self, text: &str) -> Result<Real> {
        Ok(self.lengths.of_flag("--radius", text)?.0)
    }

    /// The sites and the region on the ground, if they were laid there.
    pub(crate) fn ground(&self) -> Option<&Ground> {
        self.ground.as_ref()
    }

    /// A point of the cover in the sites' own coordinates; with no sites, in the region's.
    pub(crate) fn outward(&self, point: Vec2<f64>) -> Vec2<f64> {
        self.lon_lat(point)
            .map_or(point, |degrees| self.in_own_system(degrees))
    }

    /// The longitude and latitude on WGS 84 of a point of the cover, if that lies on the ground.
    pub(crate) fn lon_lat(&self, point: Vec2<f64>) -> Option<Vec2<f64>> {
        let on_plate = self.plate.map(|plate| plate.lon_lat(point));
        on_plate.or_else(|| Some(self.ground()?.lon_lat(point)))
    }

    pub(crate) fn is_on_ground(&self) -> bool {
        self.ground.is_some() || self.plate.is_some()
    }

    /// The same for a longitude and a latitude on WGS 84.
    pub(crate) fn in_own_system(&self, degrees: Vec2<f64>) -> Vec2<f64> {
        let own = self
            .system
            .as_ref()
            .map(|system| system.to_own([degrees.x, degrees.y]));
        own.map_or(degrees, |[x, y]| Vec2::new(x, y))
    }

    /// Whether [`Layout::outward`] gives longitude and latitude.
    pub(crate) fn outward_is_degrees(&self) -> bool {
        self.system
            .as_ref()
            .is_some_and(|system| system.unit.is_none())
    }

    /// The EPSG code of what [`Layout::outward`] gives, unless that serves as WGS 84.
    pub(crate) fn outward_epsg(&self) -> Option<u32> {
        self.system
            .as_ref()
            .filter(|system| system.needs_conversion())?
            .code
    }
}
