//! The area that fewer than `k` shapes hold, enclosed by Green's theorem along the true arcs.
//!
//! Outlines that coincide would leave intervals in doubt all along them. So each shape is first
//! widened by a tiny margin of its own, which makes such outlines distinct, and the area that
//! the margins can hide is added to the enclosure.

mod assess;
mod coverage;
mod curve;
mod enclosing;
pub(super) mod joints;
mod outline;
mod pieces;
mod precise;
pub(super) mod signs;
mod trace;

pub(crate) use assess::assess;
pub use coverage::Coverage;
pub(crate) use coverage::{SHARE_DIGITS, measure, significant};
pub(crate) use outline::{Margins, Outline, Path};
pub(crate) use pieces::Piece;

#[cfg(test)]
mod tests;
