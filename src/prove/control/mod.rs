//! What the caller asks for, and how it watches or stops the work.

mod monitor;
mod options;

pub use monitor::{Monitor, Progress};
pub(crate) use options::Budget;
pub use options::{Options, Undecided};
