//! The rules that accept a proof about every member of a family. docs/trust.md has the argument.

mod chain;
mod check;
mod enclose;
mod goal;
mod identity;
mod members;
mod rules;
mod tape;

pub(crate) use chain::{Chain, Cycle, Outline, pieces};
pub(crate) use check::{Certificate, Plan, Proof, VERSION, replay};
pub(crate) use enclose::{Enclosed, Node, Values, narrow, operate};
pub(crate) use goal::{Goal, Side, Strategy};
pub(crate) use identity::{Identity, sampled};
pub(crate) use members::{Cell, Family, Role, Step, Trace};
pub(crate) use rules::Rule;
pub(crate) use tape::{Condition, Id, Program, Tape};
