//! Proves or refutes that discs, ellipses and sectors cover a plane, a strip or a finite region.
#![allow(dead_code, unused_imports)]

mod audit;
mod catalogue;
pub mod claim;
mod classify;
#[doc(hidden)]
pub mod cli;
mod compare;
pub mod draw;
mod error;
mod expr;
mod fuzz;
mod gaps;
mod geometry;
mod html;
mod minimize;
mod number;
mod optimize;
mod output;
pub mod overlay;
pub mod place;
pub mod read;
mod records;

pub use error::{Error, ErrorKind, Result};
pub use geometry::Cover;
pub use number::Enclosure;
pub use read::CoverFile;
