//! Looks for proofs that a function is not negative on a box, even where it is zero along an edge.
//!
//! It only chooses rules. `trusted::family` applies them, and alone can mark a goal as proved.

mod boxes;
mod coordinates;
mod identities;
mod prover;
mod simplify;
mod tactics;
mod terms;

pub(crate) use boxes::Limits;
pub(crate) use prover::Prover;

#[cfg(test)]
#[path = "../../../../tests/unit/signs.rs"]
mod tests;
