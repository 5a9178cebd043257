//! A certificate as a theorem for Coq.

mod cover;
mod evidence;
mod export;
mod terms;

pub use export::{CoqFile, coq};
