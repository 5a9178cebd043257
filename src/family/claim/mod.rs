//! A file's claims, judged against the geometry.

mod judge;
mod member;
mod minimum;
mod outcome;
mod printed;
mod read;
mod relation;
mod structure;
mod trend;

pub(crate) use judge::judge_all;
pub(crate) use member::Member;
pub(crate) use outcome::{BY_FORMULA, Effort, Outcome};
pub use outcome::{Basis, Failure, Judgement, Status};
pub(crate) use read::{Claim, Kind, Trend};
pub(crate) use relation::Relation;
pub(crate) use structure::{Property, Structure, covers};
