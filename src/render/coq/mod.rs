//! A certificate as a theorem for Coq.

mod cover;
mod evidence;
mod export;
mod gap;
mod terms;
mod tree;

pub use export::{CoqFile, coq};
