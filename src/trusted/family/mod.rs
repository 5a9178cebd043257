//! The rules that accept a proof about every member of a family. docs/trust.md has the argument.

mod assertion;
mod chain;
mod check;
pub(crate) mod format;
mod members;
mod plan;
mod trace;
mod tree;

pub(crate) use assertion::Assertion;
pub(crate) use chain::{Outline, pieces};
pub(crate) use check::{
    Proved, ProvedFormula, Upheld, check_claim_by, check_covering, check_formula, replay,
};
pub(crate) use members::{Cell, Family, Held, MAX_END};
pub(crate) use plan::Statement;
pub(crate) use trace::{Role, Step, Trace};
pub(crate) use tree::{Leaf, Visited, walk};
