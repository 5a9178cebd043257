//! From text to an exact [`Cover`](crate::Cover).

mod document;
mod file;
mod likeness;
mod names;
mod region;
mod scope;
mod shapes;
mod sight;
mod symmetry;

pub(crate) use document::{Item, Value};
pub use file::CoverFile;
pub(crate) use file::{MAX_BYTES, Parameter};
pub(crate) use names::base;
pub(crate) use scope::Scope;
pub(crate) use shapes::{keys as shape_keys, read_all as read_shapes};
pub(crate) use symmetry::{Mirror, add_images};
