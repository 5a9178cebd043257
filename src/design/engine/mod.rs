//! Local improvement of a cover in floating point. Nothing here is trusted: it only proposes.

pub(super) mod descend;
pub(crate) mod find_symmetry;
pub(crate) mod float_cover;
mod jet;
pub(super) mod junctions;
pub(super) mod motion;
mod newton;
mod pieces;
mod term;
mod tighten;
