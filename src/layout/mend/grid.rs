//! Coordinates as integers of eighteen digits, on which every sign is exact in `i128`.

use rug::Rational;

use crate::prove::cover::table::{Entry, ShapeTable};
use crate::trusted::number::{Real, power_of_ten};
use crate::{Error, Result};

/// Differences of such numbers fit `i64`, and sums of their products `i128`.
const DIGITS: i32 = 18;

pub(crate) type GridPoint = [i64; 2];

/// The multiples of 10^−`decimals`.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub decimals: i32,
    step: Rational,
    per_unit: f64,
}

/// An outline in either direction, with or without the closing vertex.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GridRing {
    pub points: Vec<GridPoint>,
    pub is_hole: bool,
}

/// The points that lie in more of these shells than of these holes.
#[derive(Clone, Debug)]
pub(crate) struct GridPolygon {
    pub rings: Vec<GridRing>,
    pub feature: usize,
}

impl Grid {
    pub fn new(decimals: i32) -> Self {
        Self {
            decimals,
            step: power_of_ten(-decimals),
            per_unit: 10f64.powi(decimals),
        }
    }

    /// The finest grid that holds numbers up to this size.
    pub fn holding(largest: f64) -> Result<Self> {
        if largest < 1e100 {
            Ok(Self::new(
                DIGITS - 1 - largest.max(1e-100).log10().floor() as i32,
            ))
        } else {
            Err(Error::limit("a region's coordinates must be below 1e100"))
        }
    }

    /// The nearest point of the grid, and whether the number is on it.
    pub fn snap(&self, entry: Entry, numbers: &ShapeTable) -> (i64, bool) {
        let short = || {
            let (digits, exponent) = entry.parts()?;
            let shift = exponent + self.decimals;
            let power = 10i128.checked_pow(shift.unsigned_abs())?;
            let nearest = match shift {
                0.. => digits.checked_mul(power)?,
                _ => (digits + power / 2).div_euclid(power),
            };
            Some((i64::try_from(nearest).ok()?, shift >= 0 || digits == 0))
        };
        short().unwrap_or_else(|| self.snap_real(&numbers.value(entry)))
    }

    fn snap_real(&self, number: &Real) -> (i64, bool) {
        let Some(value) = number.as_rational() else {
            return (self.snap_float(number.to_f64()), false);
        };
        let scaled = Rational::from(value / &self.step);
        let is_exact = scaled.is_integer();
        (scaled.round().numer().to_i64().unwrap_or(0), is_exact)
    }

    pub fn snap_float(&self, value: f64) -> i64 {
        (value * self.per_unit).round() as i64
    }

    pub fn float(&self, steps: f64) -> f64 {
        steps / self.per_unit
    }

    pub fn real(&self, steps: Rational) -> Real {
        (steps * &self.step).into()
    }
}

pub(crate) fn difference(to: GridPoint, from: GridPoint) -> GridPoint {
    [to[0] - from[0], to[1] - from[1]]
}

pub(crate) fn cross(a: GridPoint, b: GridPoint) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

/// 1 if `point` lies left of the line through `ends`, −1 if right, 0 if on it.
pub(crate) fn side([from, to]: [GridPoint; 2], point: GridPoint) -> i32 {
    cross(difference(to, from), difference(point, from)).signum() as i32
}

/// Whether each segment passes from one side of the other to the other.
pub(crate) fn segments_cross(a: [GridPoint; 2], b: [GridPoint; 2]) -> bool {
    side(a, b[0]) * side(a, b[1]) < 0 && side(b, a[0]) * side(b, a[1]) < 0
}

/// Twice the signed area, roughly.
pub(crate) fn double_area(points: &[GridPoint]) -> f64 {
    let corner = |pair: &[GridPoint]| {
        cross(
            difference(pair[0], points[0]),
            difference(pair[1], points[0]),
        ) as f64
    };
    points.windows(2).map(corner).sum()
}
