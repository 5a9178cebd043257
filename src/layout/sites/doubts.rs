//! Unused columns whose headings say that they change the shapes. One passes for as long as its
//! cells could not.

use super::cells::is_empty;
use crate::Error;
use crate::layout::crs::are_synonyms;
use crate::layout::headings::Doubt;
use crate::layout::options::TableOptions;
use crate::trusted::error::excerpt;

/// Datums that lie tens or hundreds of metres from WGS 84.
const OLD_DATUMS: [&str; 10] = [
    "nad27", "1927", "osgb", "ed50", "tokyo", "agd", "sad69", "dhdn", "gcj", "pulkovo",
];

#[derive(Clone, Debug)]
pub(super) struct Watched {
    pub place: usize,
    title: String,
    doubt: Doubt,
    /// What `--crs` says.
    system: Option<String>,
}

impl Watched {
    pub fn new(place: usize, title: &str, doubt: Doubt, options: &TableOptions) -> Self {
        Self {
            place,
            title: title.into(),
            doubt,
            system: options.crs.clone(),
        }
    }

    pub fn check(&self, cell: &str, in_degrees: bool) -> Result<(), Error> {
        if is_empty(cell) {
            return Ok(());
        }
        let (lower, number) = (cell.to_lowercase(), cell.parse::<f64>().ok());
        let choose = |role: &str| format!("use it with --column \"{role}={}\"", self.title);
        let (is_harmless, meaning, remedy) = match self.doubt {
            Doubt::Opening => (number == Some(360.0), "a field of view", choose("fov")),
            Doubt::OpeningIfDegrees => (
                !cell.ends_with('°') && !lower.ends_with("deg"),
                "a field of view",
                choose("fov"),
            ),
            Doubt::Direction => (
                false,
                "a direction",
                choose("azimuth")
                    + " (or `from` and `to`, for a sector's edges), read the rows as discs with --fov 360",
            ),
            Doubt::OtherRange => (
                !cell.contains(char::is_numeric),
                "another range",
                choose("radius"),
            ),
            Doubt::InnerRange => (number == Some(0.0), "a minimum range", choose("inner")),
            Doubt::AngleUnit => (
                lower.starts_with("deg") || cell == "°",
                "the unit of an angle",
                "put the unit in the angle's heading".into(),
            ),
            Doubt::PartOfPlace => (
                number == Some(0.0) || ["n", "e", "north", "east"].contains(&&*lower),
                "part of a coordinate",
                "write each coordinate in one cell, as in 33°52'04\"S".into(),
            ),
            Doubt::System => (
                self.system
                    .as_deref()
                    .or(in_degrees.then_some("4326"))
                    .is_some_and(|system| are_synonyms(system, cell)),
                "a reference system",
                "if all rows have the same, give its EPSG code with --crs".into(),
            ),
            Doubt::Datum => (
                !OLD_DATUMS
                    .iter()
                    .any(|datum| lower.replace([' ', '-'], "").contains(datum)),
                "a datum other than WGS 84",
                "if all rows have the same, give its EPSG code with --crs".into(),
            ),
        };
        if is_harmless {
            return Ok(());
        }
        let (title, cell) = (&self.title, excerpt(cell));
        let error = Error::input(format!(
            "`{title}` is not used, but its `{cell}` may be {meaning}"
        ));
        Err(error.with_hint(format!(
            "{remedy}, or confirm that it does not matter with --ignore \"{title}\""
        )))
    }
}
