//! The verdict and the covering scale, with proof.
//!
//! A floating-point filter with proved error bounds settles most of the tile. For what is left a
//! planner proposes cuts or a witness, and the kernel accepts or rejects them.

pub(crate) mod area;
mod control;
pub(crate) mod cover;
pub(crate) mod decimal;
pub(crate) mod erased;
pub(crate) mod filter;
pub(crate) mod gaps;
pub(crate) mod integrate;
pub(crate) mod overlay;
mod plan;
pub(crate) mod sample;
pub(crate) mod scale;
mod settle;
pub(crate) mod sight;
mod verdict;

pub(crate) use control::Budget;
pub use control::{Monitor, Options, Progress, Undecided};
pub(crate) use filter::{Patch, open_patches};
pub(crate) use scale::bound::bound_scene;
pub use scale::bound::{Bound, bound};
pub(crate) use scale::repair;
pub use settle::witness::Witness;
pub(crate) use verdict::certify;
pub use verdict::decide::{Decision, Verdict, decide};
pub(crate) use verdict::decide::{covers_within_tolerance, decide_scene, decide_with_boxes};
pub(crate) use verdict::proof::{Covering, Proof, cells, convex_tree};

#[cfg(test)]
mod tests;
