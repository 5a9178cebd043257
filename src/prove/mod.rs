//! Stage 5: the verdict and the covering scale, with proof.
//!
//! A floating-point filter with proved error bounds settles most of the tile. For what is left a
//! planner proposes cuts or a witness, and the kernel accepts or rejects them.

mod attempt;
mod bound;
mod decide;
mod fans;
mod local;
mod nested;
mod options;
mod plan;
mod proof;
mod raster;
mod repeats;
mod sift;
mod witness;

pub use bound::{Bound, bound};
pub(crate) use decide::covers_within_tolerance;
pub use decide::{Decision, Verdict, decide};
pub(crate) use local::{hairline_witnesses, is_removable};
pub(crate) use options::Budget;
pub use options::{Options, Undecided};
pub(crate) use proof::{Covering, Proof, cells};
pub(crate) use sift::{Patch, sift};
pub use witness::Witness;
pub(crate) use witness::witness_close_to;

#[cfg(test)]
mod tests;
