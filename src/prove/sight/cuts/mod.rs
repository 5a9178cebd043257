//! One triangle, cut by the sides of the views and footprints in it until only arcs are left.

mod close;
mod split;

pub(super) use split::{Event, Holder, Mode, Splitter, Task};
