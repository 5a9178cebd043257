//! The exact value of an expression.

use super::{Expr, Operator, Step};
use crate::trusted::error::excerpt;
use crate::trusted::number::{Judge, Real, Undefined};
use crate::{Error, ErrorKind, Result};

/// The longest chain of operations behind one value, through all the definitions it uses.
const MAX_DEPTH: u32 = 1_000;
/// Every value lies within 2^±this, about 10^±12000, or is zero.
const MAX_BINARY_EXPONENT: i32 = 40_000;

impl From<Undefined> for Error {
    fn from(cause: Undefined) -> Self {
        let kind = if cause.proved {
            ErrorKind::Undefined
        } else {
            ErrorKind::Limit
        };
        Self::new(kind, cause.reason)
    }
}

/// The value of a text that uses no names; errors call it `name`.
pub(crate) fn constant(name: &str, text: &str) -> Result<Real> {
    let unknown = |name: &str| Err(Error::input(format!("unknown name `{}`", excerpt(name))));
    Expr::parse(name, text)?.evaluate(&mut Judge::default(), unknown)
}

impl Expr {
    /// The exact value, with every operation proved to be within its domain.
    pub fn evaluate(
        &self,
        judge: &mut Judge,
        lookup: impl Fn(&str) -> Result<Real>,
    ) -> Result<Real> {
        let mut later = self.steps().skip(1);
        let mut by_cotangent = false;
        self.fold(|step, operands: &[Real]| {
            let is_divisor = later.next() == Some(&Step::Apply(Operator::Divide));
            let value = match step {
                // Papers write x/tan(α) for x·cot(α), which has a value at a right angle too.
                Step::Apply(Operator::Tan) if is_divisor => {
                    by_cotangent = true;
                    judge.divide(&operands[0].cos(), &operands[0].sin())?
                }
                _ if std::mem::take(&mut by_cotangent) => &operands[0] * &operands[1],
                Step::Number(value) => value.clone().into(),
                Step::Pi => Real::pi(),
                Step::Name(name) => lookup(name)?,
                Step::Apply(operator) => apply(judge, *operator, operands)?,
            };
            within_limits(&value).map(|()| value)
        })
    }
}

fn apply(judge: &mut Judge, operator: Operator, operands: &[Real]) -> Result<Real> {
    let (a, b) = (&operands[0], &operands[operands.len() - 1]);
    Ok(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => judge.divide(a, b)?,
        Operator::Power => judge.power(a, b)?,
        Operator::Negate => -a,
        Operator::Degrees => a / Real::from(180) * Real::pi(),
        Operator::Radians => a.clone(),
        Operator::Sqrt => judge.sqrt(a)?,
        Operator::Sin => a.sin(),
        Operator::Cos => a.cos(),
        Operator::Tan => judge.tan(a)?,
        Operator::Asin => judge.asin(a)?,
        Operator::Acos => judge.acos(a)?,
        Operator::Atan => a.atan(),
        Operator::Atan2 => judge.atan2(a, b)?,
        Operator::Abs => a.abs(),
        Operator::Min => a.min(b),
        Operator::Max => a.max(b),
    })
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
mod tests {
    use std::cmp::Ordering;

    use super::*;

    fn sign(text: &str) -> Option<Ordering> {
        Judge::default().sign(&constant("test", text).unwrap())
    }

    const IDENTITIES: [&str; 25] = [
        "3/tan(90 deg) + 1/tan(30 deg) - sqrt(3)",
        "0.1 + 0.2 - 0.3",
        "-2^2 + 4",
        "2^3^2 - 512",
        "2^-1 - 1/2",
        "min(3, 1, 2) + max(1, 5, 2) - abs(-6)",
        "sqrt(2)*sqrt(3) - sqrt(6)",
        "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
        "1/(sqrt(7) - sqrt(5)) - (sqrt(7) + sqrt(5))/2",
        "3^(1/4)*3^(3/4) - 3",
        "cos(36 deg) - (1 + sqrt(5))/4",
        "cos(20°)*cos(40°)*cos(80°) - 1/8",
        "tan(1 deg)*tan(89 deg) - 1",
        "tan(20 deg)*tan(40 deg)*tan(80 deg) - sqrt(3)",
        "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
        "sin(30.84967 deg) - cos(59.15033 deg)",
        "sin(0.3 + 0.5) - sin(0.3)*cos(0.5) - cos(0.3)*sin(0.5)",
        "sin(pi/17 + 180 deg) + sin(pi/17)",
        "sin(sqrt(2))^2 + cos(sqrt(2))^2 - 1",
        "cos(2*atan(1/3)) - 4/5",
        "cos(atan2(4, -3)/2) - 1/sqrt(5)",
        "asin(1/2) - 30 deg",
        "acos(-1) - atan2(0, -1)",
        "1/(1 + sin(1)) + 1/(1 - sin(1)) - 2/cos(1)^2",
        "sqrt(1 - sin(1)^2) - cos(1)",
    ];

    #[test]
    fn identities_are_proved() {
        for identity in IDENTITIES {
            assert_eq!(sign(identity), Some(Ordering::Equal), "{identity}");
        }
    }

    #[test]
    fn near_identities_are_not_zero() {
        for identity in IDENTITIES {
            assert_eq!(
                sign(&format!("{identity} + 1e-300")),
                Some(Ordering::Greater)
            );
            assert_eq!(
                sign(&format!("{identity} - sqrt(2)*1e-90")),
                Some(Ordering::Less)
            );
        }
    }

    #[test]
    fn a_vanishing_conjugate_is_not_taken_for_zero() {
        let tiny = "1e-100*(sqrt(5 + 2*sqrt(6)) + sqrt(2) + sqrt(3)) + sqrt(11) - sqrt(11)";
        assert_eq!(sign(tiny), Some(Ordering::Greater));
    }

    #[test]
    fn what_algebra_cannot_see_has_no_sign() {
        assert_eq!(sign("2^(1/3)*4^(1/3) - 2"), None);
    }

    #[test]
    fn faults_are_named() {
        let nested = format!("{}1{}", "(".repeat(200), ")".repeat(200));
        let chain = vec!["sqrt(2)"; 2_000].join("+");
        for (text, cause) in [
            ("1/(sqrt(2)^2 - 2)", "division by zero"),
            ("tan(90 deg)", "right angle"),
            ("1/tan(0)", "division by zero"),
            ("sqrt(-1e-400)", "negative"),
            ("asin(1.0001)", "outside"),
            ("(-8)^(1/3)", "positive base"),
            ("atan2(0, 0)", "no value"),
            ("9^9^9", "exponent"),
            ("(1e1000)^100", "1e12000"),
            ("360/7 deg", "unclear"),
            ("2 pi", "operator"),
            ("sqr(2)", "unknown function"),
            ("atan2(1)", "two arguments"),
            ("", "ends"),
            (&nested, "nest"),
            (&chain, "chain"),
        ] {
            let error = constant("test", text).unwrap_err();
            assert!(error.message().contains(cause), "{text}: {error}");
        }
    }
}
