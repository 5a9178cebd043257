//! The verdict and the covering scale, with proof.
//!
//! A floating-point filter with proved error bounds settles most of the tile. For what is left a
//! planner proposes cuts or a witness, and the kernel accepts or rejects them.

pub(crate) mod area;
mod attempt;
mod bound;
pub(crate) mod certify;
mod decide;
mod decimal_bounds;
pub(crate) mod decimal_text;
mod description;
pub(crate) mod enclosure;
pub(crate) mod filter;
pub(crate) mod gaps;
pub(crate) mod integrate;
mod measures;
mod monitor;
mod neighbourhood;
mod nested;
mod options;
pub(crate) mod overlay;
mod plan;
mod proof;
pub(crate) mod repair;
mod repeats;
pub(crate) mod rewrite;
pub(crate) mod sample;
pub(crate) mod scale_search;
pub(crate) mod table;
mod witness;

pub(crate) use bound::bound_scene;
pub use bound::{Bound, bound};
pub use decide::{Decision, Verdict, decide};
pub(crate) use decide::{covers_within_tolerance, decide_scene, decide_with_boxes};
pub(crate) use filter::{Patch, open_patches};
pub use monitor::{Monitor, Progress};
pub(crate) use neighbourhood::{hairline_witnesses, is_removable};
pub(crate) use options::Budget;
pub use options::{Options, Undecided};
pub(crate) use proof::{Covering, Proof, cells, convex_tree};
pub use witness::Witness;

#[cfg(test)]
mod tests;
