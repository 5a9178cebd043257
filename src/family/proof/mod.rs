//! Proofs about every member of a family.
//!
//! A search splits the ranges into cells and proposes a proof for each. It decides nothing: the
//! rules of `trusted::family` accept a proof, and `verify`'s own methods a counterexample.

mod cell;
mod chain;
mod claims;
mod covering;
mod floats;
mod prove;
mod report;
mod search;
mod signs;
mod work;

pub(crate) use claims::{Budget, FOR_ALL, broken_at, is_identity, prove_claim};
pub use prove::{Options, prove};
pub use report::{Part, Range, Report, State, Verdict};
pub(crate) use signs::Prover;
