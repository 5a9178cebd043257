//! What the commands `verify` and `bound` find, for a cover file or a table with a region.

mod bound;
mod cross_check;
mod findings;
mod input;
pub(crate) mod statement;
pub(crate) mod verification;

pub use crate::prove::gaps::Removable;
pub use bound::{BoundFindings, bound};
pub use cross_check::CrossCheck;
pub(crate) use findings::Run;
pub use findings::{Findings, Request, verify};
pub use input::Input;
