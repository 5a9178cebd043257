//! The least growth at which the shapes cover.

pub(super) mod bound;
pub(crate) mod repair;
pub(crate) mod search;
