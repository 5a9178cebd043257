//! Intervals of `f64`: the first and fastest rung of a sign test.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

/// An interval that contains the true value. Either end may be infinite; neither is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub lo: f64,
    pub hi: f64,
}

/// 1/n! for the even and for the odd n below 18; `f64` holds each n! exactly.
const TAYLOR: [[f64; 9]; 2] = {
    let (mut table, mut factorial, mut n) = ([[1.0; 9]; 2], 1.0, 1);
    while n < 18 {
        factorial *= n as f64;
        table[n % 2][n / 2] = 1.0 / factorial;
        n += 1;
    }
    table
};

impl Bounds {
    pub const ENTIRE: Self = Self {
        lo: f64::NEG_INFINITY,
        hi: f64::INFINITY,
    };

    pub const fn exact(value: f64) -> Self {
        Self {
            lo: value,
            hi: value,
        }
    }

    /// IEEE 754 rounds `+ - * / sqrt` correctly, so the true result is within one step.
    fn widened(lo: f64, hi: f64) -> Self {
        if lo.is_finite() && hi.is_finite() {
            Self {
                lo: lo.next_down(),
                hi: hi.next_up(),
            }
        } else {
            Self::ENTIRE
        }
    }

    pub fn from_rational(value: &Rational) -> Self {
        // GMP truncates towards zero, which is off by less than one step.
        let near = match value.is_integer() {
            true => value.numer().to_f64(),
            false => value.to_f64(),
        };
        if value.is_integer() && near.abs() < 9e15 {
            Self::exact(near)
        } else {
            Self::widened(near, near)
        }
    }

    pub fn is_finite(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// The lower and the upper half; `None` if it has no middle.
    pub fn halves(self) -> Option<[Self; 2]> {
        let middle = Some(self.middle()).filter(|middle| middle.is_finite())?;
        Some([Self { hi: middle, ..self }, Self { lo: middle, ..self }])
    }

    pub fn middle(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    /// The sign, if every member has the same.
    pub fn sign(self) -> Option<Ordering> {
        if self.lo > 0.0 {
            Some(Ordering::Greater)
        } else if self.hi < 0.0 {
            Some(Ordering::Less)
        } else {
            (self.lo == 0.0 && self.hi == 0.0).then_some(Ordering::Equal)
        }
    }

    /// The square root of a value known not to be negative.
    pub fn sqrt(self) -> Self {
        let root = Self::widened(self.lo.max(0.0).sqrt(), self.hi.sqrt());
        root.max(Self::exact(0.0))
    }

    /// The cosine and sine of an angle in degrees.
    pub fn cos_sin_of_degrees(self) -> [Self; 2] {
        if self.magnitude() > 1e9 {
            return [Self { lo: -1.0, hi: 1.0 }; 2];
        }
        let quarters = (self.middle() / 90.0).round();
        let angle = (self.middle() - 90.0 * quarters).to_radians();
        let series = |coefficients: [f64; 9]| {
            (coefficients.iter().rev()).fold(0.0, |sum, c| c - sum * angle * angle)
        };
        let (cos, sin) = (series(TAYLOR[0]), angle * series(TAYLOR[1]));
        // With |angle| < 0.79 the series' tails are below 1e-17, the angle's rounding is below
        // 4e-16, and Horner's 28 roundings come to less than 28 · 2⁻⁵³ · cosh 0.79 < 4.2e-15.
        // Both functions change by less than 1/57 a degree.
        let error = 5e-15 + (self.hi - self.lo) / 57.0;
        let turned = [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]];
        turned[(quarters as i64).rem_euclid(4) as usize]
            .map(|near| Self::widened(near - error, near + error))
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            lo: self.lo.max(other.lo),
            hi: self.hi.max(other.hi),
        }
    }

    /// The hull of `combine` on the four pairs of ends.
    fn corners(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        if !self.is_finite() || !other.is_finite() {
            return Self::ENTIRE;
        }
        let (a, b) = (combine(self.lo, other.lo), combine(self.lo, other.hi));
        let (c, d) = (combine(self.hi, other.lo), combine(self.hi, other.hi));
        Self::widened(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}

impl Add for &Bounds {
    type Output = Bounds;
    fn add(self, other: Self) -> Bounds {
        Bounds::widened(self.lo + other.lo, self.hi + other.hi)
    }
}

impl Sub for &Bounds {
    type Output = Bounds;
    fn sub(self, other: Self) -> Bounds {
        Bounds::widened(self.lo - other.hi, self.hi - other.lo)
    }
}

impl Mul for &Bounds {
    type Output = Bounds;
    fn mul(self, other: Self) -> Bounds {
        self.corners(*other, |a, b| a * b)
    }
}

impl Div for &Bounds {
    type Output = Bounds;
    fn div(self, other: Self) -> Bounds {
        if other.lo <= 0.0 && other.hi >= 0.0 {
            return Bounds::ENTIRE;
        }
        self.corners(*other, |a, b| a / b)
    }
}

impl Neg for &Bounds {
    type Output = Bounds;
    fn neg(self) -> Bounds {
        Bounds {
            lo: -self.hi,
            hi: -self.lo,
        }
    }
}

super::scalar::forward_operators!(Bounds);
