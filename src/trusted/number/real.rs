//! Exact real numbers, kept as the operations that made them and evaluated on demand.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::{Bounds, Interval, range};

/// An exact real number. Cloning is cheap.
///
/// Operators and methods here trust their caller on domains: a divisor is not zero, a radicand
/// not negative. Values from users go through the checked forms on [`Judge`](super::Judge).
///
/// A number that rests on a variable stands for its value in every member of a family: its bounds
/// and enclosures hold for them all, and it has no float near it. Its value at the variables' samples
/// cannot be seen from outside `number`.
#[derive(Clone)]
pub(crate) struct Real(Arc<Node>);

struct Node {
    op: Op,
    bounds: Bounds,
    depth: u32,
    varies: bool,
    /// One entry for each precision asked for, so a result never depends on earlier requests.
    enclosures: Mutex<Vec<Arc<Interval>>>,
}

/// How a number was made.
pub(crate) enum Op {
    Rational(Rational),
    Pi,
    /// Its number, a sample, and bounds on it.
    Variable(usize, Hidden, Bounds),
    Add(Real, Real),
    Sub(Real, Real),
    Mul(Real, Real),
    Div(Real, Real),
    Max(Real, Real),
    /// A positive base to any power.
    Pow(Real, Real),
    Neg(Real),
    Sqrt(Real),
    Sin(Real),
    Cos(Real),
    Atan(Real),
}

/// One end of a range, which is left out if `strict`.
#[derive(Clone, Debug)]
pub(crate) struct End {
    pub value: Real,
    pub strict: bool,
}

impl End {
    pub fn closed(value: Real) -> Self {
        Self {
            value,
            strict: false,
        }
    }
}

/// A variable's sample.
pub(crate) struct Hidden(Real);

/// Operations on rationals up to this size are done at once; on larger ones intervals are faster.
const FOLDED_BITS: u32 = 160;

static PI: LazyLock<Real> = LazyLock::new(|| Real::new(Op::Pi));

impl Op {
    pub fn operands(&self) -> impl Iterator<Item = &Real> {
        use Op::*;
        let pair = match self {
            Rational(_) | Pi | Variable(..) => [None, None],
            Neg(a) | Sqrt(a) | Sin(a) | Cos(a) | Atan(a) => [Some(a), None],
            Add(a, b) | Sub(a, b) | Mul(a, b) | Div(a, b) | Max(a, b) | Pow(a, b) => {
                [Some(a), Some(b)]
            }
        };
        pair.into_iter().flatten()
    }

    fn enclose(&self, bits: u32) -> Interval {
        let of = |operand: &Real| operand.at_sample(bits);
        match self {
            Op::Rational(value) => Interval::around(bits, value),
            Op::Pi => Interval::pi(bits),
            Op::Variable(_, Hidden(sample), _) => (*of(sample)).clone(),
            Op::Add(a, b) => &*of(a) + &*of(b),
            Op::Sub(a, b) => &*of(a) - &*of(b),
            Op::Mul(a, b) => &*of(a) * &*of(b),
            Op::Div(a, b) => &*of(a) / &*of(b),
            Op::Max(a, b) => of(a).max(&of(b)),
            Op::Pow(a, b) => (of(a).ln() * &*of(b)).exp(),
            Op::Neg(a) => -&*of(a),
            Op::Sqrt(a) => of(a).sqrt(),
            Op::Sin(a) => of(a).sin(),
            Op::Cos(a) => of(a).cos(),
            Op::Atan(a) => of(a).atan(),
        }
    }
}

impl Real {
    fn new(op: Op) -> Self {
        let mut enclosures = Vec::new();
        let varies = matches!(op, Op::Variable(..)) || op.operands().any(Self::varies);
        let bounds = match &op {
            Op::Rational(value) => Bounds::from_rational(value),
            Op::Add(a, b) => a.bounds() + b.bounds(),
            Op::Sub(a, b) => a.bounds() - b.bounds(),
            Op::Mul(a, b) => a.bounds() * b.bounds(),
            Op::Div(a, b) => a.bounds() / b.bounds(),
            Op::Max(a, b) => a.bounds().max(b.bounds()),
            Op::Neg(a) => -a.bounds(),
            Op::Sqrt(a) => a.bounds().sqrt(),
            Op::Variable(.., bounds) => *bounds,
            Op::Sin(a) if varies => range::cos_sin(a.bounds())[1],
            Op::Cos(a) if varies => range::cos_sin(a.bounds())[0],
            _ if varies => Bounds::ENTIRE,
            // The platform's `sin` and `pow` promise no error bound; MPFR's do.
            _ => {
                enclosures.push(Arc::new(op.enclose(128)));
                enclosures[0].to_bounds()
            }
        };
        let depth = op.operands().map(|a| a.depth() + 1).max().unwrap_or(0);
        Self(Arc::new(Node {
            op,
            bounds,
            depth,
            varies,
            enclosures: Mutex::new(enclosures),
        }))
    }

    pub fn variable(number: usize, sample: Self, bounds: Bounds) -> Self {
        Self::new(Op::Variable(number, Hidden(sample), bounds))
    }

    pub fn varies(&self) -> bool {
        self.0.varies
    }

    pub fn pi() -> Self {
        PI.clone()
    }

    /// The exact value of a float; `None` for NaN and the infinities.
    pub fn from_f64(value: f64) -> Option<Self> {
        Rational::from_f64(value).map(Self::from)
    }

    pub fn ratio(numerator: i32, denominator: i32) -> Self {
        Rational::from((numerator, denominator)).into()
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    /// Tells nodes apart for as long as they are alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// The longest chain of operations behind this number.
    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    /// The value, if it is stored as a rational. `None` does not mean irrational.
    pub fn as_rational(&self) -> Option<&Rational> {
        match self.op() {
            Op::Rational(value) => Some(value),
            _ => None,
        }
    }

    /// Whether this is stored as the given integer.
    pub fn is(&self, value: i32) -> bool {
        self.as_rational().is_some_and(|own| *own == value)
    }

    /// An enclosure computed with at least `bits` bits. Cancellation may make it wider than that.
    pub fn enclose(&self, bits: u32) -> Arc<Interval> {
        match self.varies() {
            true => Arc::new(Interval::entire(bits)),
            false => self.at_sample(bits),
        }
    }

    /// The same, but with each variable at its sample.
    pub(super) fn at_sample(&self, bits: u32) -> Arc<Interval> {
        let bits = bits.next_multiple_of(64);
        let cache = || (self.0.enclosures.lock()).unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().iter().find(|known| known.bits() == bits) {
            return known.clone();
        }
        let enclosure = Arc::new(self.op().enclose(bits));
        cache().push(enclosure.clone());
        enclosure
    }

    /// An enclosure at most 2^−`bits` wide, or the best found within a generous precision.
    pub fn enclose_within(&self, bits: u32) -> Arc<Interval> {
        let mut precision = bits + 64;
        loop {
            let enclosure = self.enclose(precision);
            if self.varies()
                || enclosure.width_up() << bits <= 1
                || precision > 4 * bits + (1 << 16)
            {
                return enclosure;
            }
            precision *= 2;
        }
    }

    /// A float of `bits` bits near the value. It may guide; it bounds nothing.
    pub fn approximate(&self, bits: u32) -> Float {
        Float::with_val(bits, self.enclose_within(bits).middle())
    }

    /// A whole number near the value, at the sample if it varies.
    pub(super) fn nearest_whole(&self) -> Integer {
        let size = self.at_sample(128).middle().get_exp().unwrap_or(0);
        let near = match self.varies() {
            true => self.at_sample(192 + size.clamp(0, 40_000).unsigned_abs()),
            false => self.enclose_within(64),
        };
        near.middle().to_integer().unwrap_or_default()
    }

    /// Bounds that cancellation has not widened past about 1e-14 of the value, or of 1.
    pub fn tight_bounds(&self) -> Bounds {
        let bounds = self.bounds();
        let is_tight = bounds.hi - bounds.lo <= 1e-14 * bounds.magnitude().max(1.0);
        if self.varies() || (bounds.is_finite() && is_tight) {
            return bounds;
        }
        self.enclose_within(56).to_bounds()
    }

    /// A float near the value. It may guide; it bounds nothing.
    pub fn to_f64(&self) -> f64 {
        let bounds = self.bounds();
        if self.varies() {
            return f64::NAN;
        }
        if bounds.is_finite() && bounds.hi - bounds.lo <= 1e-14 * bounds.magnitude() {
            return bounds.middle();
        }
        let sharp = |e: &Arc<Interval>| e.is_finite() && e.width_up() << 54 <= e.middle().abs();
        let found = [128, 512]
            .into_iter()
            .map(|bits| self.at_sample(bits))
            .find(sharp);
        let enclosure = found.unwrap_or_else(|| self.enclose_within(1_088));
        enclosure
            .sign()
            .map_or(0.0, |_| enclosure.middle().to_f64())
    }

    pub fn square(&self) -> Self {
        match self.op() {
            Op::Sqrt(radicand) => radicand.clone(),
            _ => self * self,
        }
    }

    pub fn sqrt(&self) -> Self {
        match self.as_rational() {
            Some(value)
                if value.numer().is_perfect_square() && value.denom().is_perfect_square() =>
            {
                let root = |square: &Integer| square.clone().sqrt();
                Rational::from((root(value.numer()), root(value.denom()))).into()
            }
            _ => Self::new(Op::Sqrt(self.clone())),
        }
    }

    pub fn sin(&self) -> Self {
        if self.is(0) {
            return self.clone();
        }
        Self::new(Op::Sin(self.clone()))
    }

    pub fn cos(&self) -> Self {
        if self.is(0) {
            return 1.into();
        }
        Self::new(Op::Cos(self.clone()))
    }

    pub fn atan(&self) -> Self {
        if self.is(0) {
            return self.clone();
        }
        Self::new(Op::Atan(self.clone()))
    }

    /// This positive number to any power.
    pub fn pow(&self, exponent: &Self) -> Self {
        Self::new(Op::Pow(self.clone(), exponent.clone()))
    }

    pub fn to_power(&self, power: u32) -> Self {
        let size =
            |value: &Rational| value.numer().significant_bits() + value.denom().significant_bits();
        match (self.as_rational(), power) {
            (_, 0) => 1.into(),
            (_, 1) => self.clone(),
            (Some(value), _) if size(value).saturating_mul(power) < 4_096 => {
                value.clone().pow(power).into()
            }
            _ if power.is_multiple_of(2) => self.square().to_power(power / 2),
            _ => self * self.to_power(power - 1),
        }
    }

    pub fn max(&self, other: &Self) -> Self {
        match (self - other).bounds() {
            difference if difference.lo >= 0.0 => self.clone(),
            difference if difference.hi <= 0.0 => other.clone(),
            _ => Self::new(Op::Max(self.clone(), other.clone())),
        }
    }

    pub fn min(&self, other: &Self) -> Self {
        -(-self).max(&-other)
    }

    pub fn abs(&self) -> Self {
        // The outer maximum makes it plain to intervals that the result is not negative.
        self.max(&-self).max(&0.into())
    }

    /// Adds in a balanced tree, which keeps long sums shallow.
    pub fn sum(terms: &[Self]) -> Self {
        match terms {
            [] => 0.into(),
            [only] => only.clone(),
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                Self::sum(left) + Self::sum(right)
            }
        }
    }

    fn small_rationals<'a>(&'a self, other: &'a Self) -> Option<(&'a Rational, &'a Rational)> {
        let small = |value: &&Rational| {
            let parts = [value.numer(), value.denom()];
            parts.iter().all(|part| part.as_limbs().len() <= 1)
                || parts[0].significant_bits() + parts[1].significant_bits() <= FOLDED_BITS
        };
        (self.as_rational().filter(small)).zip(other.as_rational().filter(small))
    }
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Self {
        Self::new(Op::Rational(value))
    }
}

impl From<i32> for Real {
    fn from(value: i32) -> Self {
        Rational::from(value).into()
    }
}

impl From<Integer> for Real {
    fn from(value: Integer) -> Self {
        Rational::from(value).into()
    }
}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: Self) -> Real {
        match self.small_rationals(other) {
            _ if other.is(0) => self.clone(),
            _ if self.is(0) => other.clone(),
            Some((a, b)) => Rational::from(a + b).into(),
            None => Real::new(Op::Add(self.clone(), other.clone())),
        }
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: Self) -> Real {
        match self.small_rationals(other) {
            _ if other.is(0) => self.clone(),
            _ if self.address() == other.address() => 0.into(),
            Some((a, b)) => Rational::from(a - b).into(),
            None => Real::new(Op::Sub(self.clone(), other.clone())),
        }
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: Self) -> Real {
        match self.small_rationals(other) {
            _ if self.is(0) || other.is(1) => self.clone(),
            _ if other.is(0) || self.is(1) => other.clone(),
            Some((a, b)) => Rational::from(a * b).into(),
            None => Real::new(Op::Mul(self.clone(), other.clone())),
        }
    }
}

impl Div for &Real {
    type Output = Real;
    fn div(self, other: Self) -> Real {
        match self.small_rationals(other) {
            _ if self.is(0) || other.is(1) => self.clone(),
            Some((a, b)) if *b != 0 => Rational::from(a / b).into(),
            _ => Real::new(Op::Div(self.clone(), other.clone())),
        }
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        match self.op() {
            Op::Rational(value) => Rational::from(-value).into(),
            Op::Neg(value) => value.clone(),
            _ => Real::new(Op::Neg(self.clone())),
        }
    }
}

super::scalar::forward_operators!(Real);

impl fmt::Debug for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "≈{}", self.to_f64())
    }
}
