//! Proofs about every member of a family.
//!
//! A search splits the ranges into cells and proposes a proof for each. It decides nothing: it writes
//! a certificate for `trusted::family` to replay, and `verify`'s own methods accept a counterexample.

mod apart;
mod assertion;
mod attempt;
mod cell;
mod chain;
mod claims;
mod covering;
mod draft;
mod empty;
mod prove;
mod report;
mod search;
pub(crate) mod version_2;
mod work;
mod zeros;

pub(crate) use assertion::{Budget, Found, is_identity, prove_claim};
pub(crate) use claims::{ClaimJudge, FOR_ALL, broken_at, upheld};
pub use prove::{Options, prove};
pub use report::{Part, Range, Report, State, Verdict};
