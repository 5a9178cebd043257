//! The sign test, and the operations whose domain it guards.

use std::cmp::Ordering;

use rug::Integer;

use super::algebra::Algebra;
use super::{Op, Real};

/// The precision at which a sign test gives up unless told otherwise.
pub(crate) const DEFAULT_MAX_BITS: u32 = 16_384;
/// The largest power that may be written.
const MAX_POWER: i32 = 10_000;
/// The precision at which a family's sample is looked at.
const SAMPLE_BITS: u32 = 256;

/// Finds signs by a ladder whose rungs each answer or defer: `f64` bounds, MPFR intervals, exact
/// algebra, then intervals again at rising precision. "Small enough" is never zero.
///
/// While a family is read, it alone can see the sample. Whatever it answers from there, it notes as a
/// condition, so every answer is true of each member that meets those conditions.
pub(crate) struct Judge {
    first_bits: u32,
    max_bits: u32,
    algebra: Option<Algebra>,
    /// Present while a family is read.
    assumed: Option<Vec<Margin>>,
}

/// That a number is not negative, or is positive if `strict`.
#[derive(Clone, Debug)]
pub(crate) struct Margin {
    pub value: Real,
    pub strict: bool,
}

/// Why an operation has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Undefined {
    pub reason: String,
    /// False when the operand was too close to the edge of the domain to tell.
    pub proved: bool,
}

impl Undefined {
    pub fn proved(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
            proved: true,
        }
    }

    pub fn doubtful(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
            proved: false,
        }
    }
}

impl Default for Judge {
    fn default() -> Self {
        Self::exact(128, DEFAULT_MAX_BITS)
    }
}

impl Judge {
    /// The whole ladder.
    pub fn exact(first_bits: u32, max_bits: u32) -> Self {
        Self {
            algebra: Some(Algebra::new(1)),
            ..Self::numeric(first_bits, max_bits)
        }
    }

    /// The whole ladder with work to spare, to replay what an ordinary judge has proved.
    pub fn patient(first_bits: u32) -> Self {
        Self {
            algebra: Some(Algebra::new(4)),
            ..Self::numeric(first_bits, 4 * DEFAULT_MAX_BITS)
        }
    }

    /// Intervals alone: cheaper where zero is not expected, or need not be proved.
    pub fn numeric(first_bits: u32, max_bits: u32) -> Self {
        Self {
            first_bits,
            max_bits,
            algebra: None,
            assumed: None,
        }
    }

    /// Takes the sign of whatever varies from the sample, and notes that it has done so.
    pub fn assuming() -> Self {
        Self {
            assumed: Some(Vec::new()),
            ..Self::default()
        }
    }

    pub fn assume(&mut self, value: &Real, strict: bool) {
        let assumed = (self.assumed.as_mut()).expect("only a family is read on assumptions");
        let value = value.clone();
        assumed.push(Margin { value, strict });
    }

    pub fn take_assumed(&mut self) -> Vec<Margin> {
        (self.assumed.as_mut().map(std::mem::take)).unwrap_or_default()
    }

    /// For a number that varies, the sign that it seems to have at the sample. It proves nothing.
    pub(super) fn guess(&self, value: &Real) -> Option<Ordering> {
        let is_guessed = value.varies() && self.assumed.is_some();
        is_guessed.then(|| {
            value
                .at_sample(SAMPLE_BITS)
                .sign()
                .unwrap_or(Ordering::Equal)
        })
    }

    /// Takes a varying number's sign from the sample. Unless `strict`, that sign or zero is assumed.
    fn assume_sign(&mut self, value: &Real, strict: bool) -> Option<Ordering> {
        let sign = self.guess(value)?;
        for (way, signed) in [(Ordering::Less, value.clone()), (Ordering::Greater, -value)] {
            if sign != way {
                self.assume(&signed, strict && sign.is_ne());
            }
        }
        Some(sign)
    }

    /// As [`Self::sign`], but a number that varies may also be zero, whatever sign is given.
    pub fn sign_or_zero(&mut self, value: &Real) -> Option<Ordering> {
        (self.assume_sign(value, false)).or_else(|| self.sign(value))
    }

    /// Whether exact algebra has given up on some test because the work grew too large.
    pub fn ran_out(&self) -> bool {
        self.algebra.as_ref().is_some_and(Algebra::ran_out)
    }

    /// The sign, or `None` if no rung can tell.
    pub fn sign(&mut self, value: &Real) -> Option<Ordering> {
        if let Some(rational) = value.as_rational() {
            return Some(rational.cmp0());
        }
        let mut bits = self.first_bits;
        if let Some(sign) = (value.bounds().sign()).or_else(|| value.enclose(bits).sign()) {
            return Some(sign);
        }
        if value.varies() {
            return self.assume_sign(value, true);
        }
        if self.algebra.as_mut().is_some_and(|a| a.proves_zero(value)) {
            return Some(Ordering::Equal);
        }
        // Beyond what algebra could do, a number that is still tiny here is most likely zero.
        let max_bits = if self.ran_out() {
            self.max_bits.min(4_096)
        } else {
            self.max_bits
        };
        while bits < max_bits {
            bits = bits.saturating_mul(4).min(max_bits);
            if let Some(sign) = value.enclose(bits).sign() {
                return Some(sign);
            }
        }
        None
    }

    pub fn compare(&mut self, left: &Real, right: &Real) -> Option<Ordering> {
        self.sign(&(left - right))
    }

    pub fn proves_positive(&mut self, value: &Real) -> bool {
        self.sign(value) == Some(Ordering::Greater)
    }

    pub fn proves(&mut self, margin: &Margin) -> bool {
        (self.sign(&margin.value))
            .is_some_and(|sign| sign.is_gt() || (sign.is_eq() && !margin.strict))
    }

    pub fn proves_zero(&mut self, value: &Real) -> bool {
        self.sign(value) == Some(Ordering::Equal)
    }

    pub fn proves_at_most(&mut self, left: &Real, right: &Real) -> bool {
        self.compare(left, right).is_some_and(Ordering::is_le)
    }

    pub fn divide(&mut self, dividend: &Real, divisor: &Real) -> Result<Real, Undefined> {
        match self.sign(divisor) {
            Some(Ordering::Equal) => Err(Undefined::proved("division by zero")),
            Some(_) => Ok(dividend / divisor),
            None => Err(Undefined::doubtful(
                "division by a number that cannot be told from zero",
            )),
        }
    }

    pub fn sqrt(&mut self, radicand: &Real) -> Result<Real, Undefined> {
        if self.guess(radicand).is_some_and(Ordering::is_ge) {
            self.assume(radicand, false);
            return Ok(radicand.sqrt());
        }
        match self.sign(radicand) {
            Some(Ordering::Greater) => Ok(radicand.sqrt()),
            Some(Ordering::Equal) => Ok(0.into()),
            Some(Ordering::Less) => Err(Undefined::proved("square root of a negative number")),
            None if matches!(radicand.op(), Op::Max(a, b) if a.is(0) || b.is(0)) => {
                Ok(radicand.sqrt())
            }
            None => Err(Undefined::doubtful(
                "square root of a number too close to zero to tell its sign; \
                 write sqrt(max(0, …)) if it cannot be negative",
            )),
        }
    }

    /// The greatest whole number that is at most the value.
    pub fn floor(&mut self, value: &Real) -> Result<Integer, Undefined> {
        let nearest = value.nearest_whole();
        let rest = value - Real::from(nearest.clone());
        if let Some(is_below) = self.guess(&rest).map(Ordering::is_lt) {
            let fraction = rest + Real::from(i32::from(is_below));
            self.assume(&fraction, false);
            self.assume(&(Real::from(1) - fraction), true);
            return Ok(nearest - i32::from(is_below));
        }
        match self.sign(&rest) {
            Some(sign) if self.proves_positive(&(Real::from(1) - rest.square())) => {
                Ok(nearest - i32::from(sign.is_lt()))
            }
            _ => Err(Undefined::doubtful(
                "a number is too close to a whole one to tell its side",
            )),
        }
    }

    pub fn tan(&mut self, angle: &Real) -> Result<Real, Undefined> {
        (self.divide(&angle.sin(), &angle.cos()))
            .map_err(|cause| reworded(cause, "tangent of a right angle"))
    }

    pub fn asin(&mut self, sine: &Real) -> Result<Real, Undefined> {
        let one = Real::from(1);
        let cosine = (self.sqrt(&(&one - sine.square())))
            .map_err(|cause| reworded(cause, "asin or acos of a number outside [-1, 1]"))?;
        if sine.varies() {
            return Ok((sine / (one + cosine)).atan() * Real::from(2));
        }
        if cosine.is(0) {
            return Ok(sine * Real::pi() / Real::from(2));
        }
        Ok((sine / cosine).atan())
    }

    pub fn acos(&mut self, cosine: &Real) -> Result<Real, Undefined> {
        let square = Real::from(1) - cosine.square();
        if [cosine, &square].map(|value| self.guess(value)) != [Some(Ordering::Greater); 2] {
            return Ok(Real::pi() / Real::from(2) - self.asin(cosine)?);
        }
        // In this form, intervals show that an angle which varies down to zero is not negative.
        let sine = self.sqrt(&square)?;
        Ok(self.divide(&sine, &(Real::from(1) + cosine))?.atan() * Real::from(2))
    }

    /// The angle of the point (x, y), in (−π, π].
    pub fn atan2(&mut self, y: &Real, x: &Real) -> Result<Real, Undefined> {
        if x.varies() || y.varies() {
            // One formula serves the whole plane but for the negative x axis.
            let divisor = (x.square() + y.square()).sqrt() + x;
            if self.guess(&divisor) == Some(Ordering::Greater) {
                return Ok(self.divide(y, &divisor)?.atan() * Real::from(2));
            }
        }
        let quarter_turn = Real::pi() / Real::from(2);
        let x_sign = self.sign(x);
        if x_sign == Some(Ordering::Greater) {
            return Ok((y / x).atan());
        }
        match (self.sign(y), x_sign) {
            (Some(Ordering::Greater), _) => Ok(quarter_turn - (x / y).atan()),
            (Some(Ordering::Less), _) => Ok(-quarter_turn - (x / y).atan()),
            (Some(_), Some(Ordering::Less)) => Ok(Real::pi()),
            (Some(_), Some(_)) => Err(Undefined::proved("atan2(0, 0) has no value")),
            _ => Err(Undefined::doubtful(
                "atan2 of a point too close to the negative x axis to tell its side",
            )),
        }
    }

    pub fn power(&mut self, base: &Real, exponent: &Real) -> Result<Real, Undefined> {
        let is_allowed = match exponent.varies() {
            true => self.proves_at_most(&exponent.square(), &Real::from(MAX_POWER).square()),
            false => exponent.to_f64().abs() <= f64::from(MAX_POWER),
        };
        if !is_allowed {
            let limit = format!("an exponent may be at most ±{MAX_POWER}");
            return Err(Undefined::doubtful(limit));
        }
        // Halves, quarters and so on are square roots, which exact algebra understands.
        let dyadic = exponent.as_rational().and_then(|exponent| {
            let roots = exponent.denom().to_u8().filter(|d| d.is_power_of_two())?;
            Some((exponent.numer().to_i32()?, roots.ilog2()))
        });
        let Some((power, roots)) = dyadic else {
            return match (self.sign(base), self.sign(exponent)) {
                (Some(Ordering::Greater), _) => Ok(base.pow(exponent)),
                (Some(Ordering::Equal), Some(Ordering::Greater)) => Ok(0.into()),
                (sign, _) => Err(Undefined {
                    reason: "a power that is not a whole number needs a positive base".into(),
                    proved: sign.is_some() && exponent.as_rational().is_some(),
                }),
            };
        };
        let root = (0..roots).try_fold(base.clone(), |radicand, _| self.sqrt(&radicand))?;
        let whole = root.to_power(power.unsigned_abs());
        if power < 0 {
            self.divide(&1.into(), &whole)
        } else {
            Ok(whole)
        }
    }
}

fn reworded(cause: Undefined, reason: &str) -> Undefined {
    if cause.proved {
        Undefined::proved(reason)
    } else {
        Undefined::doubtful(format!("{reason}, or too close to that to tell"))
    }
}
