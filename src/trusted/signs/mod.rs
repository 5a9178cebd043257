//! Signs of functions over boxes: the functions, the rules, and the replay of a listed proof.

mod calculus;
mod enclose;
mod goal;
mod identity;
mod node;
mod replay;
mod rules;
mod tape;

pub(crate) use enclose::{Enclosed, Multiple, Values, narrow, operate};
pub(crate) use goal::{Condition, Context, Goal, Side};
pub(crate) use identity::{Identity, value_at};
pub(crate) use node::{Id, Node, Program, Sample};
pub(crate) use replay::{IDENTITY_WORK, Replay};
pub(crate) use rules::Rule;
pub(crate) use tape::Tape;
