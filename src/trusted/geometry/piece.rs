//! Convex pieces of shapes, and the tests of whether a point lies in one.

use super::{Point, Region, Shape, Vec2};
use crate::trusted::number::{Judge, Real, Scalar};

/// The line `normal · p + offset = 0`. Its inner side, where the sum is positive, is on the left.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line<T = Real> {
    pub normal: Vec2<T>,
    pub offset: T,
}

/// The point `at / weight`, with a positive weight. It spares exact arithmetic a division.
#[derive(Clone, Debug)]
pub(crate) struct Corner<T = Real> {
    pub at: Vec2<T>,
    pub weight: T,
}

impl<T: Scalar> Line<T> {
    /// Through `point` along `direction`.
    pub fn along(point: &Vec2<T>, direction: &Vec2<T>) -> Self {
        let normal = direction.perpendicular();
        let offset = -normal.dot(point);
        Self { normal, offset }
    }

    pub fn flipped(&self) -> Self {
        Self {
            normal: -&self.normal,
            offset: -self.offset.clone(),
        }
    }

    /// Positive on the inner side.
    pub fn value_at(&self, point: &Vec2<T>) -> T {
        self.normal.dot(point) + &self.offset
    }

    /// Positive on the inner side.
    pub fn side_of(&self, corner: &Corner<T>) -> T {
        self.normal.dot(&corner.at) + self.offset.clone() * &corner.weight
    }

    /// Where it meets `next`. The weight is positive when `next` turns left from it, as along
    /// the outline of a convex polygon.
    pub fn meet(&self, next: &Self) -> Corner<T> {
        let sum = &self.normal.times(&next.offset) - &next.normal.times(&self.offset);
        Corner {
            at: -&sum.perpendicular(),
            weight: self.normal.cross(&next.normal),
        }
    }
}

impl Line {
    /// A box's corners counter-clockwise, each with the side that leaves it.
    pub fn round_box([low, high]: &[Point; 2]) -> [(Point, Self); 4] {
        let corners = [
            (low, low, 1, 0),
            (high, low, 0, 1),
            (high, high, -1, 0),
            (low, high, 0, -1),
        ];
        corners.map(|(for_x, for_y, east, north)| {
            let corner = Vec2::new(for_x.x.clone(), for_y.y.clone());
            let side = Self::along(&corner, &Vec2::new(east.into(), north.into()));
            (corner, side)
        })
    }
}

impl From<&Point> for Corner {
    fn from(point: &Point) -> Self {
        Self {
            at: point.clone(),
            weight: 1.into(),
        }
    }
}

/// A filled ellipse or circle: |`rows` · (p − `center`)|² ≤ `limit`.
#[derive(Clone, Debug)]
pub(crate) struct Conic {
    pub center: Point,
    /// `None` stands for the identity, as in a circle.
    pub rows: Option<[Point; 2]>,
    pub limit: Real,
}

impl Conic {
    pub fn circle(center: &Point, radius: &Real) -> Self {
        Self {
            center: center.clone(),
            rows: None,
            limit: radius.square(),
        }
    }

    pub fn of(shape: &Shape) -> Self {
        if let Some(radius) = shape.radius() {
            return Self::circle(shape.center(), radius);
        }
        let [u, v] = shape.axes();
        Self {
            center: shape.center().clone(),
            limit: u.cross(&v).square(),
            rows: Some([-&v.perpendicular(), u.perpendicular()]),
        }
    }

    /// Positive inside, zero on the outline.
    pub fn side_of(&self, corner: &Corner) -> Real {
        let mut offset = &corner.at - &self.center.times(&corner.weight);
        if let Some([first, second]) = &self.rows {
            offset = Vec2::new(first.dot(&offset), second.dot(&offset));
        }
        &self.limit * corner.weight.square() - offset.length_squared()
    }
}

/// A convex set: the part of a conic on the inner side of every line.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// Absent when the conic holds the whole region, so that only the sides matter.
    pub conic: Option<Conic>,
    pub sides: Vec<Line>,
}

impl Piece {
    /// Values that are all at least zero exactly when the corner lies in the piece.
    pub fn margins(&self, corner: &Corner) -> impl Iterator<Item = Real> {
        let sides = self.sides.iter().map(|side| side.side_of(corner));
        sides.chain(self.conic.iter().map(|conic| conic.side_of(corner)))
    }
}

impl Shape {
    /// Convex pieces whose union is the shape: the part of its oval in each of its polygons.
    pub fn pieces(&self) -> Vec<Piece> {
        let placed = |Line { normal, offset }: Line| Line {
            offset: -normal.dot(self.center()) + offset,
            normal,
        };
        let piece = |sides: Vec<Line>| Piece {
            conic: Some(Conic::of(self)),
            sides: sides.into_iter().map(placed).collect(),
        };
        self.polygons().into_iter().map(piece).collect()
    }

    /// Pieces that agree with [`Self::pieces`] inside the region. No polygon fits between a round
    /// region and an arc that runs along it, so an arc that holds all of it is left out.
    pub fn pieces_within(&self, region: &Region, judge: &mut Judge) -> Vec<Piece> {
        let mut pieces = self.pieces();
        if let Region::Disc { center, radius } = region {
            let distance = (center - self.center()).length_squared().sqrt();
            let needed = (distance + radius).square();
            // Both squared semi-axes are at least `needed`. They are the roots of t² − sum·t + product.
            let [u, v] = self.axes();
            let (sum, product) = (
                u.length_squared() + v.length_squared(),
                u.cross(&v).square(),
            );
            let holds_region = judge.proves_at_most(&(&needed * Real::from(2)), &sum)
                && (self.radius().is_some()
                    || judge.proves_at_most(&(&sum * &needed), &(needed.square() + product)));
            if holds_region {
                pieces.iter_mut().for_each(|piece| piece.conic = None);
            }
        }
        pieces
    }
}
