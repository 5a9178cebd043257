//! Coordinate reference systems: which each file is in, and the way from them to WGS 84.

mod choose;
mod code;
#[cfg(feature = "gis")]
mod definition;
#[cfg(feature = "gis")]
mod esri;
#[cfg(feature = "gis")]
mod nodes;
mod system;
#[cfg(all(test, feature = "gis"))]
mod tests;

pub(super) use choose::{Side, Systems};
pub(super) use code::are_synonyms;
pub(super) use system::{System, is_on_globe, starts_with_easting};
