//! Exact points, with floats that settle most questions about them.

use std::cmp::Ordering;

use super::Vertex;
use crate::prove::Undecided;
use crate::prove::filter::Frame;
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Bounds, DEFAULT_MAX_BITS, Judge, Real};

/// A point that floats place within this share of the frame needs no exact subtraction.
const TIGHT: f64 = 1e-14;
/// Products of differences of whole numbers below this have at most 52 bits.
const SMALL_WHOLE: f64 = (1 << 25) as f64;

pub(in crate::prove::sight) type Settled<T> = Result<T, Undecided>;

pub(in crate::prove::sight) fn sign(value: &Real) -> Settled<Ordering> {
    match value.as_rational() {
        Some(value) => Ok(value.cmp0()),
        None => (Judge::default().sign(value)).ok_or(Undecided::Precision(DEFAULT_MAX_BITS)),
    }
}

#[derive(Clone)]
pub(in crate::prove::sight) struct Spot {
    pub exact: Point,
    /// In the frame.
    pub near: Vec2<f64>,
    /// Bounds the error of each coordinate of `near`.
    error: f64,
}

impl Spot {
    pub fn new(exact: Point, frame: &Frame) -> Self {
        let rough =
            |part: &Real, origin: &Real| (part.bounds() - origin.bounds()) / frame.unit.bounds();
        let (x, y) = (
            rough(&exact.x, &frame.origin.x),
            rough(&exact.y, &frame.origin.y),
        );
        let Vec2 { x, y } = match (x.hi - x.lo).max(y.hi - y.lo) < TIGHT {
            true => Vec2::new(x, y),
            false => frame.enclose(&exact),
        };
        let near = Vec2::new(x.middle(), y.middle());
        let error = (x.hi - x.lo).max(y.hi - y.lo);
        Self { exact, near, error }
    }

    pub fn bounds(&self) -> Vec2<Bounds> {
        self.near.map(|&part| Bounds {
            lo: (part - self.error).next_down(),
            hi: (part + self.error).next_up(),
        })
    }

    /// Its own coordinates, if they are whole and so small that floats turn them exactly.
    fn whole(&self) -> Option<Vec2<f64>> {
        let part = |part: &Real| {
            let Bounds { lo, hi } = part.bounds();
            (lo == hi && lo.fract() == 0.0 && lo.abs() < SMALL_WHOLE).then_some(lo)
        };
        Some(Vec2::new(part(&self.exact.x)?, part(&self.exact.y)?))
    }

    /// Positive if `c` lies to the left of the line from `a` to `b`.
    pub fn turn([a, b, c]: [&Self; 3]) -> Settled<Ordering> {
        let (first, second) = (&b.near - &a.near, &c.near - &a.near);
        let [left, right] = [first.x * second.y, first.y * second.x];
        // Each difference is off by at most `error`, and each product and the result round once.
        let error = a.error + b.error + c.error;
        let size = first.x.abs() + first.y.abs() + second.x.abs() + second.y.abs();
        let doubt = 2.0 * error * (size + error)
            + 4.0 * f64::EPSILON * (left.abs() + right.abs())
            + f64::MIN_POSITIVE;
        match left - right {
            value if value > doubt => Ok(Ordering::Greater),
            value if value < -doubt => Ok(Ordering::Less),
            _ => match [a, b, c].map(Self::whole) {
                [Some(a), Some(b), Some(c)] => {
                    Ok(((&b - &a).cross(&(&c - &a)) + 0.0).total_cmp(&0.0))
                }
                _ => sign(&(&b.exact - &a.exact).cross(&(&c.exact - &a.exact))),
            },
        }
    }
}

impl super::Mesh {
    #[inline]
    pub fn turn(&self, a: Vertex, b: Vertex, c: Vertex) -> Settled<Ordering> {
        if a == b || b == c || c == a {
            return Ok(Ordering::Equal);
        }
        Spot::turn([a, b, c].map(|vertex| self.spot(vertex)))
    }
}
