//! What is asked of a cover besides its meaning. No rule of `check` rests on it.

mod description;
mod measures;
pub(crate) mod rewrite;
pub(crate) mod table;
