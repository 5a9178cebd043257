//! What the commands `verify` and `bound` find, for a cover file or a table with a region.

mod bound;
mod cross_check;
mod districts;
mod evidence;
mod findings;
mod input;
mod outcome;
mod plane_layout;
mod range;
mod request;
mod run;
mod sight;
pub(crate) mod statement;
mod subject;
pub(crate) mod verification;

pub use crate::prove::area::Coverage;
pub use crate::prove::gaps::Removable;
pub use bound::{BoundFindings, bound};
pub use cross_check::CrossCheck;
pub use districts::Feature;
pub use findings::{Findings, GapSummary, verify};
pub use input::Input;
pub use plane_layout::PlaneLayoutFindings;
pub use request::Request;
pub use sight::SightFindings;
