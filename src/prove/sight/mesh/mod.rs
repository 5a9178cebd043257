//! A triangulation with exact vertices, in which given segments are edges.

mod graph;
mod points;
mod segments;
mod spots;

pub(super) use graph::{HalfEdge, Mesh, Vertex};
pub(super) use spots::{Settled, sign};
