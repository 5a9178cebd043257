//! The rigorous float filter. Outside `trusted`, a verdict rests on this folder alone.
//!
//! Every float here carries a proved bound on its error, and every test answers or defers.

mod blocks;
mod float_shape;
mod frame;
mod joined_sectors;
mod parts;
pub(super) mod raster;
mod scene;

pub(crate) use blocks::{Patch, open_patches, open_patches_within};
pub(crate) use float_shape::{FloatShape, Form};
pub(crate) use frame::{Frame, Rect};
pub(crate) use parts::{FloatPart, Part, Partition};
pub use scene::Scene;
