//! A region with its shapes.

use super::{Point, Region, Row, Shape, ShapeTable};
use crate::trusted::number::Real;

/// A region and the shapes that are meant to cover it, with every number exact.
///
/// Get one from [`CoverFile::cover`](crate::CoverFile::cover).
#[derive(Clone, Debug)]
pub struct Cover {
    pub(crate) region: Region,
    /// For a plane or a strip, one period's shapes.
    pub(crate) shapes: Shapes,
    /// The `[mirror]` fragment, after any affine map.
    pub(crate) fragment: Option<Vec<Point>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Shapes {
    Listed(Vec<Shape>),
    Table(ShapeTable),
}

impl Cover {
    pub(crate) fn new(region: Region, shapes: Shapes) -> Self {
        Self {
            region,
            shapes,
            fragment: None,
        }
    }

    /// The number of shapes; for a plane or a strip, in one period.
    pub fn shape_count(&self) -> usize {
        match &self.shapes {
            Shapes::Listed(shapes) => shapes.len(),
            Shapes::Table(table) => table.rows.len(),
        }
    }

    pub(crate) fn shape(&self, index: usize) -> Shape {
        match &self.shapes {
            Shapes::Listed(shapes) => shapes[index].clone(),
            Shapes::Table(table) => table.shape(index),
        }
    }

    pub(crate) fn all_shapes(&self) -> impl Iterator<Item = Shape> {
        (0..self.shape_count()).map(|index| self.shape(index))
    }

    /// Such as "1 disc and 6 ellipses a period, over the plane".
    pub(crate) fn description(&self) -> String {
        let kinds = ["disc", "ellipse", "sector"];
        let counts = match &self.shapes {
            Shapes::Listed(shapes) => {
                kinds.map(|kind| shapes.iter().filter(|shape| shape.kind() == kind).count())
            }
            Shapes::Table(table) => table.rows.iter().fold([0; 3], |mut counts, row| {
                counts[match row {
                    Row::Disc { .. } => 0,
                    Row::Ellipse { .. } => 1,
                    Row::Sector { .. } => 2,
                }] += 1;
                counts
            }),
        };
        let present = kinds.iter().zip(counts).filter(|entry| entry.1 > 0);
        let shapes: Vec<_> = present
            .map(|(kind, count)| format!("{count} {kind}{}", if count == 1 { "" } else { "s" }))
            .collect();
        let region = match &self.region {
            Region::Plane { .. } => "a period, over the plane",
            Region::Strip { .. } => "a period, over a strip",
            Region::Polygon(_) => "over a polygon",
            Region::Disc { .. } => "over a disc",
        };
        let listed = shapes
            .join(" and ")
            .replacen(" and ", ", ", shapes.len().saturating_sub(2));
        format!("{listed} {region}")
    }

    /// The density by its definition: the shapes' whole area over the tile's.
    pub(crate) fn density(&self) -> Real {
        let area = match &self.shapes {
            Shapes::Listed(shapes) => {
                Real::sum(&shapes.iter().map(Shape::area).collect::<Vec<_>>())
            }
            Shapes::Table(table) => table.total_area(),
        };
        area / self.region.area()
    }

    /// `None` unless the region is a strip.
    pub(crate) fn shapes_per_length(&self) -> Option<Real> {
        let Region::Strip { period, .. } = &self.region else {
            return None;
        };
        Some(Real::from(rug::Integer::from(self.shape_count())) / period)
    }
}
