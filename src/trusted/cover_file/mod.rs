//! From text to an exact [`Cover`](crate::Cover).

mod document;
mod file;
mod region;
mod scope;
mod shapes;
mod symmetry;
pub(crate) mod text;

pub(crate) use document::{Item, quoted};
pub use file::CoverFile;
pub(crate) use file::Parameter;
pub(crate) use scope::Scope;
