//! The searches that cannot be made.

use super::outline::Outline;
use super::patterns::HEXAGON;
use crate::{Error, Result};

const MAX_DISCS: usize = 20_000;
/// The most points of a grid of discs over the region's bounding box.
const MAX_GRID: f64 = 2e7;

pub(super) fn check_size(outline: &Outline, count: f64, radius: f64) -> Result<()> {
    let [width, height] = outline.bounds.size().map(|side| side / radius + 2.0);
    if count > MAX_DISCS as f64 {
        return Err(Error::limit(format!(
            "a search may place at most {MAX_DISCS} discs, and this takes about {count:.0}"
        ))
        .with_hint("check the unit of the radius, or search the region in parts"));
    }
    if width * height > HEXAGON * MAX_GRID {
        return Err(
            Error::limit("the region is spread too thinly for discs this small")
                .with_hint("search it in parts"),
        );
    }
    Ok(())
}

pub(super) fn nothing_found() -> Error {
    Error::input("no start was made, and no earlier cover was given").with_hint("raise --starts")
}

pub(super) fn too_thin() -> Error {
    Error::limit("the region is too thin to be searched in floating point")
}
