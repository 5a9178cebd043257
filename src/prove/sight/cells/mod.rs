//! One triangle, cut by the sides of the views and footprints in it until only arcs are left.

mod arcs;
mod cell;
mod close;
mod conic;
mod split;

pub(super) use arcs::{Course, Rule, Stretch, Traced};
pub(super) use cell::{Cell, Cut, CutName, Ray};
pub(super) use conic::Conic;
pub(super) use split::{Event, Holder, Mode, Splitter, Task};
