//! Settles the patches that the filter leaves, each by a tree of cuts or by a witness.

pub(super) mod attempt;
pub(super) mod repeats;
pub(super) mod witness;
