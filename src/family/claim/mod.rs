//! A file's claims, judged against the geometry at one member.

mod judge;
mod member;
mod minimum;
mod outcome;
mod read;
mod relation;
mod structure;
mod trend;

pub(crate) use judge::judge_all;
pub use outcome::{Basis, Failure, Judgement, Status};
pub(crate) use outcome::{Effort, Outcome};
pub(crate) use read::{read, read_all};
pub(crate) use structure::covers;
