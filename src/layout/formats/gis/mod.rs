//! The formats of GIS programs and spreadsheets, behind the feature `gis`.
//!
//! Zip, deflate and XML come from crates. The layouts on top of them are small, and the crates for
//! those read decimals into floats or add minutes to the build, so they are read here.

mod archive;
mod bytes;
mod dbase;
pub(super) mod geopackage;
pub(super) mod kml;
mod members;
mod schema;
pub(super) mod shapefile;
mod sqlite;
mod wal;
pub(super) mod wkb;
pub(super) mod workbook;
mod xml;

use super::{Opened, Opening};
use crate::{Error, Result};
use archive::Archive;
use workbook::{ods, xlsx};

/// A workbook or a KMZ may lie within an archive, but nothing within that.
const MAX_DEPTH: usize = 1;

/// An archive within another draws on that one's `allowance`.
pub(super) fn open_archive(
    name: &str,
    bytes: &[u8],
    allowance: Option<&mut usize>,
    opening: &mut Opening,
) -> Result<Opened> {
    if opening.depth > MAX_DEPTH {
        let error = Error::input(format!("{name} is an archive within an archive"));
        return Err(error.with_hint("unpack it"));
    }
    let mut own = archive::allowance_for(bytes);
    match Archive::new(name, bytes, allowance.unwrap_or(&mut own))? {
        mut archive if archive.has(xlsx::WORKBOOK) => {
            xlsx::table(&mut archive, opening).map(Opened::Table)
        }
        mut archive if archive.has(ods::CONTENT) => {
            ods::table(&mut archive, opening).map(Opened::Table)
        }
        mut archive => members::open(&mut archive, opening),
    }
}
