//! What else a report asks of a floor, each by the same cuts as the verdict.

mod certify;
mod range;
mod removable;
mod seen;
mod snap;

pub(crate) use range::Needed;
