//! The formats of GIS programs and spreadsheets, behind the feature `gis`.
//!
//! Zip, deflate and XML come from crates. The layouts on top of them are small, and the crates for
//! those read decimals into floats or add minutes to the build, so they are read here.

mod archive;
mod bytes;
mod choice;
mod dbase;
pub(super) mod geopackage;
pub(super) mod kml;
mod schema;
pub(super) mod shapefile;
mod sqlite;
mod wkb;
pub(super) mod xlsx;
mod xml;

pub(super) use archive::Archive;
