//! Exact shapes, regions and covers. All are closed sets.

mod cover;
mod lattice;
mod map;
mod piece;
mod polygon;
mod region;
mod shape;
mod sight;
mod vector;

pub use cover::Cover;
pub(crate) use cover::{Kept, ShapeStore, Shapes};
pub(crate) use lattice::{Basis, Lattice, MAX_COPIES, Offset};
pub(crate) use map::AffineMap;
pub(crate) use piece::{Conic, Corner, Line, Piece};
pub(crate) use polygon::{Polygons, Ring, crosses_ray, envelope};
pub(crate) use region::Region;
pub(crate) use shape::{Opening, Sector, Shape};
pub(crate) use sight::{Camera, Form, Sensor, Sight, Wall};
pub(crate) use vector::{Point, Vec2};
