//! The rigorous float filter. Outside `trusted`, a verdict rests on this folder, and on
//! the ground on `area` too.
//!
//! Every float here carries a proved bound on its error, and every test answers or defers.

mod blocks;
mod border;
mod float_scene;
mod float_shape;
mod frame;
mod index;
mod joined_sectors;
mod parts;
mod patches;
pub(crate) mod raster;
mod rounding;
mod scene;

pub(crate) use blocks::{OpenBox, open_boxes, open_boxes_within};
pub(crate) use border::{Border, exact_outline};
pub(crate) use float_scene::FloatScene;
pub(crate) use float_shape::{FloatShape, Wedge};
pub(crate) use frame::{Frame, Rect};
pub(crate) use index::BoxIndex;
pub(crate) use joined_sectors::joined_rows;
pub(crate) use parts::{FloatPart, Part, Partition};
pub(crate) use patches::{Patch, open_patches, patches};
pub use scene::Scene;
