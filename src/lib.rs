//! Proves or refutes that discs, ellipses and sectors cover a plane, a strip or a finite region.
//!
//! [`verify`] does the whole job on a [`CoverFile`]. The modules are its stages, and each can be
//! called alone: [`read`], [`place`], [`sample`], [`overlay`], [`prove`], [`integrate`].
#![warn(missing_docs)]

mod audit;
mod catalogue;
pub mod certify;
pub mod check;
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
pub mod integrate;
mod kernel;
mod minimize;
mod number;
mod optimize;
mod output;
pub mod overlay;
pub mod place;
pub mod prove;
pub mod read;
mod records;
mod report;
pub mod sample;

pub use error::{Error, ErrorKind, Result};
pub use geometry::Cover;
pub use number::Enclosure;
pub use read::CoverFile;
pub use report::{Verification, verify};
