//! Equal discs over a finite region: the least radius for a count, or the least count for a radius.

mod checked;
mod fewest;
mod interior_point;
mod least_radius;
mod moves;
mod outline;
mod patterns;
mod polish;
mod refusals;
mod relax;
mod resume;
mod setting;
mod skyline;
mod voronoi;

pub(super) use fewest::fewest;
pub(super) use least_radius::least_radius;
