//! What tracing needs of an interval, so that it runs on `f64` and on MPFR alike.

use std::cmp::Ordering;

use rug::Float;

use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Bounds, Interval, Scalar};

pub(crate) trait Enclosing: Scalar + Send + Sync {
    type End: Clone + PartialOrd + Send + Sync;

    /// A constant with this interval's precision.
    fn like(&self, value: f64) -> Self;
    fn spanning(low: &Self::End, high: &Self::End) -> Self;
    fn ends(&self) -> [Self::End; 2];
    fn midpoint(&self) -> Self::End;
    fn sure_sign(&self) -> Option<Ordering>;
    fn root(&self) -> Self;
    /// For members between −1 and 1.
    fn arctangent(&self) -> Self;
    fn to_f64_bounds(&self) -> Bounds;

    fn at(end: &Self::End) -> Self {
        Self::spanning(end, end)
    }

    /// Whether it is finite and plainly narrower than `factor` times the other.
    fn is_narrower(&self, factor: f64, other: &Self) -> bool {
        let width = |[low, high]: [Self::End; 2]| Self::at(&high) - Self::at(&low);
        (width(other.ends()) * &self.like(factor) - width(self.ends())).sure_sign()
            == Some(Ordering::Greater)
    }
}

impl Enclosing for Bounds {
    type End = f64;

    fn like(&self, value: f64) -> Self {
        Self::exact(value)
    }
    fn spanning(&lo: &f64, &hi: &f64) -> Self {
        Self { lo, hi }
    }
    fn ends(&self) -> [f64; 2] {
        [self.lo, self.hi]
    }
    fn midpoint(&self) -> f64 {
        self.middle()
    }
    fn sure_sign(&self) -> Option<Ordering> {
        self.sign()
    }
    fn root(&self) -> Self {
        self.sqrt()
    }
    fn arctangent(&self) -> Self {
        let halved = |x: f64| x / (1.0 + (1.0 + x * x).sqrt());
        let x = halved(halved(self.middle()));
        let series = (0..12)
            .rev()
            .fold(0.0, |sum, n| 1.0 / f64::from(2 * n + 1) - sum * x * x);
        // With |x| < 0.2 the tail is below 1e-17 of x. Each halving adds four roundings and does
        // not magnify a relative error, and the damped series less than four: under 16 · 2⁻⁵³.
        let near = 4.0 * x * series;
        let error = 3e-15 * near.abs() + (self.hi - self.lo) + f64::MIN_POSITIVE;
        Self::exact(near)
            + Self {
                lo: -error,
                hi: error,
            }
    }
    fn to_f64_bounds(&self) -> Bounds {
        *self
    }
}

impl Enclosing for Interval {
    type End = Float;

    fn like(&self, value: f64) -> Self {
        Self::around(self.bits(), value)
    }
    fn spanning(low: &Float, high: &Float) -> Self {
        Self::new(low.clone(), high.clone())
    }
    fn ends(&self) -> [Float; 2] {
        [self.lo().clone(), self.hi().clone()]
    }
    fn midpoint(&self) -> Float {
        self.middle()
    }
    fn sure_sign(&self) -> Option<Ordering> {
        self.sign()
    }
    fn root(&self) -> Self {
        self.sqrt()
    }
    fn arctangent(&self) -> Self {
        self.atan()
    }
    fn to_f64_bounds(&self) -> Bounds {
        self.to_bounds()
    }
}

impl Point {
    pub(super) fn enclose(&self, bits: u32) -> Vec2<Interval> {
        self.map(|part| (*part.enclose(bits)).clone())
    }
}
