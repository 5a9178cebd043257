//! Equal discs over a finite region: the least radius for a count, or the least count for a radius.

mod fewest;
mod goals;
mod interior_point;
mod least_radius;
mod lower_bound;
mod moves;
mod outline;
mod patterns;
mod polish;
mod relax;
mod setting;
mod skyline;
mod voronoi;

pub(super) use goals::{fewest, least_radius};
