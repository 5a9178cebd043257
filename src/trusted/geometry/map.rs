//! Affine maps of the plane.

use super::{Point, Vec2};
use crate::trusted::number::Real;

/// p ↦ p.x · `columns[0]` + p.y · `columns[1]` + `shift`, which is invertible.
#[derive(Clone, Debug)]
pub(crate) struct AffineMap {
    pub columns: [Point; 2],
    pub shift: Point,
    /// Whether the determinant is negative.
    pub reverses: bool,
    /// The factor on all lengths, if the map keeps angles.
    pub ratio: Option<Real>,
}

impl AffineMap {
    pub fn translation(shift: Point) -> Self {
        Self {
            columns: [Vec2::new(1.into(), 0.into()), Vec2::new(0.into(), 1.into())],
            shift,
            reverses: false,
            ratio: Some(1.into()),
        }
    }

    pub fn rotation(about: &Point, angle: &Real) -> Self {
        let unit = Point::unit(angle);
        Self::isometry([unit.clone(), unit.perpendicular()], false, about)
    }

    /// The reflection in the line through two different points.
    pub fn reflection(a: &Point, b: &Point) -> Self {
        let along = b - a;
        let doubled = Vec2::new(
            along.x.square() - along.y.square(),
            &along.x * &along.y * Real::from(2),
        );
        let first = doubled.over(&along.length_squared());
        Self::isometry([first.clone(), -&first.perpendicular()], true, a)
    }

    fn isometry(columns: [Point; 2], reverses: bool, fixed: &Point) -> Self {
        let mut map = Self {
            columns,
            reverses,
            ..Self::translation(Point::origin())
        };
        map.shift = fixed - &map.vector(fixed);
        map
    }

    pub fn vector(&self, vector: &Point) -> Point {
        &self.columns[0].times(&vector.x) + &self.columns[1].times(&vector.y)
    }

    pub fn point(&self, point: &Point) -> Point {
        &self.vector(point) + &self.shift
    }

    /// The map that applies `first`, then this one.
    pub fn after(&self, first: &Self) -> Self {
        Self {
            columns: first.columns.each_ref().map(|column| self.vector(column)),
            shift: self.point(&first.shift),
            reverses: self.reverses != first.reverses,
            ratio: self
                .ratio
                .as_ref()
                .zip(first.ratio.as_ref())
                .map(|(a, b)| a * b),
        }
    }
}
