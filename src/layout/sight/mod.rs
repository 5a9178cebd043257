//! A layout with walls, blind zones, polygons, cameras or unlimited range.

mod place;
mod polygons;
mod sensors;
mod walls;

pub(super) use place::Placer;
pub(super) use polygons::PolygonFile;
pub(super) use sensors::Sensors;
pub(super) use walls::{WallFile, Walls};
