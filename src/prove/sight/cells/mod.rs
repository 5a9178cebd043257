//! Convex parts of a triangle, the conics that cross them, and what those leave open.

mod arcs;
mod cell;
mod conic;

pub(super) use arcs::{Bound, Course, Pattern, Rule, Stretch, Traced};
pub(super) use cell::{Cell, Cut, CutName, Ray};
pub(super) use conic::{Conic, Place};
