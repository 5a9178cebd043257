//! The search for parameters at which a construction or a claim fails.
//!
//! Floats choose the places; every test on them is rigorous. A draw depends on the seed and its
//! own number alone, so neither threads nor shards change what it finds.

mod axis;
mod campaign;
mod choose;
mod probe;
mod report;
mod space;
mod tester;

pub(crate) use axis::simplest_near;
pub(crate) use campaign::fuzz_claim;
pub use campaign::{Options, fuzz};
pub(crate) use probe::{Probe, Seen};
pub use report::{Example, Finding, Report, Status, Tally};
