//! What is asked of a cover besides its meaning. No rule of `check` rests on it.

mod description;
pub(crate) mod figure;
mod measures;
pub(crate) mod outline;
pub(crate) mod rewrite;
pub(crate) mod stencil;
pub(crate) mod table;

#[cfg(test)]
mod tests;
