//! The rules that accept a proof about every member of a family. docs/prove.md has the argument.

mod chain;
mod check;
mod enclose;
mod identity;
mod members;
mod signs;
mod tape;

pub(crate) use chain::{Chain, Cycle, Outline, pieces};
pub(crate) use check::{Certificate, Plan, Proof, VERSION, replay};
pub(crate) use enclose::{Node, Values, narrow};
pub(crate) use members::{Cell, Family, Role, Step, Trace};
pub(crate) use signs::Prover;
pub(crate) use tape::{Condition, Id, Program, Tape};
