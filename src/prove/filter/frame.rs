//! Coordinates in which the tile is about one unit across, so that floats lose little.

use rug::{Float, Rational};

use crate::trusted::geometry::{Lattice, Point, Region, Vec2};
use crate::trusted::number::{Bounds, Real};

/// A closed box with sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: [f64; 2],
    pub max: [f64; 2],
}

impl Rect {
    pub const EMPTY: Self = Self {
        min: [f64::INFINITY; 2],
        max: [f64::NEG_INFINITY; 2],
    };

    pub fn at(point: Vec2<f64>) -> Self {
        Self {
            min: [point.x, point.y],
            max: [point.x, point.y],
        }
    }

    /// The least box that holds these points.
    pub fn around(points: impl IntoIterator<Item = Vec2<f64>>) -> Self {
        points
            .into_iter()
            .map(Self::at)
            .fold(Self::EMPTY, Self::union)
    }

    /// The lower and the upper half along the longer side.
    pub fn halves(self) -> [Self; 2] {
        let [width, height] = self.size();
        let axis = usize::from(height > width);
        let middle = 0.5 * (self.min[axis] + self.max[axis]);
        let (mut low, mut high) = (self, self);
        (low.max[axis], high.min[axis]) = (middle, middle);
        [low, high]
    }

    /// About `count` boxes, as square as may be, that make it up.
    pub fn divided(self, count: usize) -> Vec<Self> {
        let mut boxes = vec![self];
        while 2 * boxes.len() <= count {
            boxes = boxes.into_iter().flat_map(Self::halves).collect();
        }
        boxes
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: [self.min[0].min(other.min[0]), self.min[1].min(other.min[1])],
            max: [self.max[0].max(other.max[0]), self.max[1].max(other.max[1])],
        }
    }

    pub fn intersection(self, other: Self) -> Self {
        Self {
            min: [self.min[0].max(other.min[0]), self.min[1].max(other.min[1])],
            max: [self.max[0].min(other.max[0]), self.max[1].min(other.max[1])],
        }
    }

    pub fn padded(self, margin: f64) -> Self {
        Self {
            min: self.min.map(|end| end - margin),
            max: self.max.map(|end| end + margin),
        }
    }

    pub fn meets(&self, other: &Self) -> bool {
        (self.min[0] <= other.max[0])
            & (other.min[0] <= self.max[0])
            & (self.min[1] <= other.max[1])
            & (other.min[1] <= self.max[1])
    }

    pub fn size(&self) -> [f64; 2] {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    pub fn longer_side(&self) -> f64 {
        self.size()[0].max(self.size()[1])
    }

    pub fn center(&self) -> Vec2<f64> {
        Vec2::new(
            0.5 * (self.min[0] + self.max[0]),
            0.5 * (self.min[1] + self.max[1]),
        )
    }

    /// Counter-clockwise from the lower left.
    pub fn corners(&self) -> [Vec2<f64>; 4] {
        let ([left, bottom], [right, top]) = (self.min, self.max);
        [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| Vec2::new(x, y))
    }
}

/// The point p has the coordinates (p − `origin`) / `unit`. Both are rational.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub origin: Point,
    /// A power of two.
    pub unit: Real,
}

impl Frame {
    /// A frame in which the tile lies within [−1, 1]².
    pub fn around(region: &Region, lattice: Option<&Lattice>) -> Self {
        let corners: Vec<_> = match region {
            Region::Disc { center, radius } => {
                let diagonal = Vec2::new(radius.clone(), radius.clone());
                vec![center + &diagonal, center - &diagonal]
            }
            _ => lattice.iter().flat_map(|lattice| lattice.tile()).collect(),
        };
        let points = match region {
            Region::Polygon(polygons) => polygons.vertices(),
            _ => &corners,
        };
        let exponent = squared_reach(points).sqrt().get_exp().unwrap_or(0);
        Self::near(&points[0], exponent + 1)
    }

    /// A frame with the unit 2^`exponent` and its origin within a thousandth of that of `point`.
    pub fn near(point: &Point, exponent: i32) -> Self {
        let unit = Rational::from(1) << exponent;
        let step = Real::from(unit.clone() >> 10u32);
        let origin = point.map(|part| {
            let steps = (part / &step)
                .enclose_within(4)
                .middle()
                .to_integer()
                .unwrap_or_default();
            Real::from(Rational::from(steps) << (exponent - 10))
        });
        Self {
            origin,
            unit: unit.into(),
        }
    }

    /// Whether the cover's own coordinates, as floats, still place things finely within the frame.
    pub fn is_near_origin(&self) -> bool {
        let far = self.unit.bounds().lo * 2f64.powi(24);
        [&self.origin.x, &self.origin.y]
            .iter()
            .all(|part| part.bounds().magnitude() < far)
    }

    pub fn local(&self, point: &Point) -> Point {
        (point - &self.origin).over(&self.unit)
    }

    /// The cover's coordinates of a point given in this frame.
    pub fn global(&self, point: &Point) -> Point {
        &self.origin + &point.times(&self.unit)
    }

    pub fn enclose(&self, point: &Point) -> Vec2<Bounds> {
        self.local(point).map(Real::tight_bounds)
    }

    /// The exact point that finite floats in this frame stand for.
    pub fn exact(&self, point: Vec2<f64>) -> Point {
        let rational = |value: &Real| value.as_rational().cloned().unwrap_or_default();
        let place = |origin: &Real, part: f64| {
            Real::from(
                Rational::from_f64(part).unwrap_or_default() * rational(&self.unit)
                    + rational(origin),
            )
        };
        Vec2::new(
            place(&self.origin.x, point.x),
            place(&self.origin.y, point.y),
        )
    }
}

/// At least the greatest squared distance from the first point, and if it can be, little more.
fn squared_reach(points: &[Point]) -> Float {
    let first = points[0].map(Real::bounds);
    let spans = points.iter().map(|point| &point.map(Real::bounds) - &first);
    let rough = spans.fold(Bounds::exact(0.0), |a, b| a.max(b.length_squared()));
    let [mut low, mut high] = [rough.lo, rough.hi].map(|end| Float::with_val(64, end));
    // Every value lies between 2^−40,000 and 2^40,000 in size.
    for bits in [128, 1_024, 16_384, 131_072] {
        if low > high.clone() * 0.9 {
            break;
        }
        (low, high) = (Float::new(bits), Float::new(bits));
        for point in points {
            let span = (point - &points[0]).length_squared().enclose(bits);
            (low, high) = (low.max(span.lo()), high.max(span.hi()));
        }
    }
    high
}
