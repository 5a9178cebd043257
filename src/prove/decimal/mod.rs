//! Decimals, in which numbers enter and leave the library.

mod bounds;
pub(crate) mod enclosure;
pub(crate) mod text;
