//! The exact value of an expression.

use std::cmp::Ordering;

use rug::Rational;

use super::{Arithmetic, Expr, Operator};
use crate::trusted::error::excerpt;
use crate::trusted::number::{Judge, Real, Undefined};
use crate::{Error, ErrorKind, Result};

/// The longest chain of operations behind one value, through all the definitions it uses.
const MAX_DEPTH: u32 = 1_000;
/// Every value lies within 2^±this, about 10^±12000, or is zero.
const MAX_BINARY_EXPONENT: i32 = 40_000;

impl From<Undefined> for Error {
    fn from(cause: Undefined) -> Self {
        match cause.proved {
            true => Self::new(ErrorKind::Undefined, cause.reason),
            false => Self::limit(cause.reason),
        }
    }
}

/// The value of a text that uses no names; errors call it `name`.
pub(crate) fn constant(name: &str, text: &str) -> Result<Real> {
    let unknown = |name: &str| Err(Error::input(format!("unknown name `{}`", excerpt(name))));
    Expr::parse(name, text)?.evaluate(&mut Judge::default(), unknown)
}

/// Every operation is proved to be within its domain.
impl Arithmetic for Judge {
    type Number = Real;

    fn rational(&mut self, value: &Rational) -> Real {
        value.clone().into()
    }

    fn pi(&mut self) -> Real {
        Real::pi()
    }

    fn apply(&mut self, operator: Operator, a: &Real, b: &Real) -> Result<Real> {
        let value = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply if a.address() == b.address() => a.square(),
            Operator::Multiply => a * b,
            Operator::Divide => self.divide(a, b)?,
            Operator::Power => self.power(a, b)?,
            Operator::Negate => -a,
            Operator::Degrees => a / Real::from(180) * Real::pi(),
            Operator::Radians => a.clone(),
            Operator::Sqrt => self.sqrt(a)?,
            Operator::Sin => a.sin(),
            Operator::Cos => a.cos(),
            Operator::Tan => self.tan(a)?,
            Operator::Cot => self.divide(&a.cos(), &a.sin())?,
            Operator::Asin => self.asin(a)?,
            Operator::Acos => self.acos(a)?,
            Operator::Atan => a.atan(),
            Operator::Atan2 => self.atan2(a, b)?,
            Operator::Floor => self.floor(a)?.into(),
            Operator::Ceil => (-self.floor(&-a)?).into(),
            Operator::Abs => a.abs(),
            Operator::Min => a.min(b),
            Operator::Max => a.max(b),
        };
        within_limits(&value).map(|()| value)
    }

    fn check_positive(&mut self, value: &Real, what: &str) -> Result<()> {
        let fault = |but: String| format!("{what} must be positive, but this {but}");
        match self.sign(value) {
            Some(Ordering::Greater) => Ok(()),
            Some(_) if value.varies() => Err(Error::degenerate(fault("is not".into()))),
            Some(_) => Err(Error::degenerate(fault(format!("is {:?}", value.to_f64())))),
            None => Err(Error::limit(fault("cannot be told from zero".into()))),
        }
    }
}

fn within_limits(value: &Real) -> Result<()> {
    if value.depth() > MAX_DEPTH {
        let limit = format!("a value may rest on a chain of at most {MAX_DEPTH} operations");
        return Err(Error::limit(limit));
    }
    let bounds = value.bounds();
    if bounds.is_finite() && bounds.sign().is_some() {
        return Ok(());
    }
    let enclosure = value.enclose(128);
    let extreme = |end: &rug::Float| end.get_exp().is_some_and(|e| e.abs() > MAX_BINARY_EXPONENT);
    if extreme(enclosure.lo()) || extreme(enclosure.hi()) {
        return Err(Error::limit(
            "a value must lie between 1e-12000 and 1e12000 in size",
        ));
    }
    Ok(())
}

#[cfg(test)]
#[path = "../../../tests/unit/expr.rs"]
mod tests;
