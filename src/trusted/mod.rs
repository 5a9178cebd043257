//! All that `check` trusts, and nothing else. It imports from no other area.

pub(crate) mod check;
pub(crate) mod claim;
pub(crate) mod cover_file;
pub(crate) mod error;
pub(crate) mod expr;
pub(crate) mod family;
pub(crate) mod geometry;
pub(crate) mod kernel;
pub(crate) mod number;
pub(crate) mod signs;
