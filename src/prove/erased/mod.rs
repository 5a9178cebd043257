//! Sorting and parallel loops that are compiled once.
//!
//! The standard sorts and rayon's iterators are compiled afresh for each closure, some 10 kB a time.
//! These call the closure through a pointer instead. Use the originals only where that call shows.

pub(crate) mod parallel;
mod sort;

pub(crate) use sort::OrderBy;
