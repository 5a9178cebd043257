//! Intervals of MPFR floats, rounded outwards.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Float;
use rug::float::{Constant, Round, Special};
use rug::ops::AssignRound;

use super::Bounds;
use super::elementary::Circular;

/// An interval that contains the true value: finite, or else the whole line.
/// A result has the precision of its left operand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interval {
    lo: Float,
    hi: Float,
}

fn down<T>(bits: u32, value: T) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, Round::Down).0
}

fn up<T>(bits: u32, value: T) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, Round::Up).0
}

impl Interval {
    pub fn new(lo: Float, hi: Float) -> Self {
        if lo.is_finite() && hi.is_finite() {
            Self { lo, hi }
        } else {
            Self::entire(lo.prec())
        }
    }

    pub fn entire(bits: u32) -> Self {
        Self {
            lo: Float::with_val(bits, Special::NegInfinity),
            hi: Float::with_val(bits, Special::Infinity),
        }
    }

    /// Encloses anything that MPFR rounds correctly: an integer, a `&Rational`, `x.sin_ref()`.
    pub fn around<T>(bits: u32, value: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (lo, rounding) = Float::with_val_round(bits, value, Round::Down);
        let mut hi = lo.clone();
        if rounding != Ordering::Equal {
            hi.next_up();
        }
        Self::new(lo, hi)
    }

    pub fn pi(bits: u32) -> Self {
        Self::around(bits, Constant::Pi)
    }

    pub fn lo(&self) -> &Float {
        &self.lo
    }

    pub fn hi(&self) -> &Float {
        &self.hi
    }

    pub fn bits(&self) -> u32 {
        self.lo.prec()
    }

    pub fn is_finite(&self) -> bool {
        self.lo.is_finite()
    }

    /// A member near the middle; NaN for the whole line.
    pub fn middle(&self) -> Float {
        Float::with_val(self.bits(), &self.lo + &self.hi) >> 1
    }

    pub fn width_up(&self) -> Float {
        up(64, &self.hi - &self.lo)
    }

    pub fn to_bounds(&self) -> Bounds {
        Bounds {
            lo: self.lo.to_f64_round(Round::Down),
            hi: self.hi.to_f64_round(Round::Up),
        }
    }

    /// The sign, if every member has the same.
    pub fn sign(&self) -> Option<Ordering> {
        let (low, high) = (self.lo.cmp0(), self.hi.cmp0());
        if low == high { low } else { None }
    }

    pub fn max(&self, other: &Self) -> Self {
        let bits = self.bits();
        Self::new(
            down(bits, self.lo.max_ref(&other.lo)),
            up(bits, self.hi.max_ref(&other.hi)),
        )
    }

    /// The square roots of the members that are not negative.
    pub fn sqrt(&self) -> Self {
        let bits = self.bits();
        let lo = if self.lo > 0 {
            down(bits, self.lo.sqrt_ref())
        } else {
            Float::new(bits)
        };
        Self::new(lo, up(bits, self.hi.sqrt_ref()))
    }

    pub fn exp(&self) -> Self {
        let bits = self.bits();
        Self::new(down(bits, self.lo.exp_ref()), up(bits, self.hi.exp_ref()))
    }

    pub fn ln(&self) -> Self {
        let bits = self.bits();
        Self::new(down(bits, self.lo.ln_ref()), up(bits, self.hi.ln_ref()))
    }

    pub fn atan(&self) -> Self {
        self.gentle(2, Circular::Atan)
    }

    pub fn sin(&self) -> Self {
        self.gentle(1, Circular::Sin)
    }

    pub fn cos(&self) -> Self {
        self.gentle(1, Circular::Cos)
    }

    /// A function with |f| ≤ `limit` and |f′| ≤ 1, from one evaluation at the middle.
    fn gentle(&self, limit: i32, function: Circular) -> Self {
        let bits = self.bits();
        let (floor, ceiling) = (down(bits, -limit), up(bits, limit));
        // Past this exponent, reducing the argument would take unbounded time.
        let huge = self.hi.get_exp().is_some_and(|exponent| exponent > 1 << 17);
        if !self.is_finite() || huge || self.width_up() > 8 {
            return Self::new(floor, ceiling);
        }
        let middle = self.middle();
        let radius = up(64, &self.hi - &middle).max(&up(64, &middle - &self.lo));
        let value = function.at(&middle);
        Self::new(
            down(bits, &value.lo - &radius).max(&floor),
            up(bits, &value.hi + &radius).min(&ceiling),
        )
    }
}

impl Add for &Interval {
    type Output = Interval;
    fn add(self, other: Self) -> Interval {
        let bits = self.bits();
        Interval::new(
            down(bits, &self.lo + &other.lo),
            up(bits, &self.hi + &other.hi),
        )
    }
}

impl Sub for &Interval {
    type Output = Interval;
    fn sub(self, other: Self) -> Interval {
        let bits = self.bits();
        Interval::new(
            down(bits, &self.lo - &other.hi),
            up(bits, &self.hi - &other.lo),
        )
    }
}

impl Mul for &Interval {
    type Output = Interval;
    fn mul(self, other: Self) -> Interval {
        let bits = self.bits();
        if !self.is_finite() || !other.is_finite() {
            return Interval::entire(bits);
        }
        let (a, b, c, d) = (&self.lo, &self.hi, &other.lo, &other.hi);
        // For a fixed sign of one factor the product is monotone in the other.
        let (lo, hi) = if *c >= 0 {
            let (low, high) = (if *a >= 0 { c } else { d }, if *b >= 0 { d } else { c });
            (down(bits, a * low), up(bits, b * high))
        } else if *d <= 0 {
            let (low, high) = (if *b >= 0 { c } else { d }, if *a >= 0 { d } else { c });
            (down(bits, b * low), up(bits, a * high))
        } else {
            (
                down(bits, a * d).min(&down(bits, b * c)),
                up(bits, a * c).max(&up(bits, b * d)),
            )
        };
        Interval::new(lo, hi)
    }
}

impl Div for &Interval {
    type Output = Interval;
    fn div(self, other: Self) -> Interval {
        let bits = self.bits();
        let (a, b, c, d) = (&self.lo, &self.hi, &other.lo, &other.hi);
        match other.sign() {
            Some(Ordering::Greater) => Interval::new(
                down(bits, a / if *a >= 0 { d } else { c }),
                up(bits, b / if *b >= 0 { c } else { d }),
            ),
            Some(Ordering::Less) => -(self / -other),
            _ => Interval::entire(bits),
        }
    }
}

impl Neg for &Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval {
            lo: -self.hi.clone(),
            hi: -self.lo.clone(),
        }
    }
}

super::scalar::forward_operators!(Interval);
