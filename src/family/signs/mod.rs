//! Looks for proofs that a function is not negative on a box, even where it is zero along an edge.
//!
//! It only chooses rules, and lists them. Nothing is proved until `trusted::signs` has replayed the list.

mod boxes;
mod coordinates;
mod derivation;
mod identities;
mod prover;
mod simplify;
mod tables;
mod tactics;
mod terms;

pub(super) use boxes::{Limits, Stuck};
pub(super) use derivation::Derivation;
pub(super) use prover::Prover;
pub(super) use tables::Tables;

#[cfg(test)]
#[path = "../../../tests/unit/signs.rs"]
mod tests;
