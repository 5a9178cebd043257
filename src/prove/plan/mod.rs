//! Chooses the cuts. It works in floats of high precision and is never trusted: the kernel checks
//! whatever tree it makes.
//!
//! To cover a convex cell, take the shape S that is deepest at its middle. If the cell is covered
//! at all, the arc of S within it lies in other shapes, so the arc can be broken into stretches
//! that each lie in one of them. A convex shape that holds a stretch holds the cap between the
//! stretch and its chord. So cut along the chords: the inner cell is inscribed in S, and the outer
//! cells no longer need S. Each round retires a shape, so the tree is small at any precision. A
//! stretch that no other shape holds borders a gap.

mod arcs;
mod body;
mod crossings;
mod cuts;
mod float_cell;
mod lines;
mod meeting;
mod planner;
mod position;
mod precision;
mod quartic;
mod rim;
mod solve;

pub(super) use planner::{Planner, Setback, root_box};
pub(super) use precision::{Mode, working_bits};
