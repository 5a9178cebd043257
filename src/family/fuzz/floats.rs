//! Expressions in plain floats. They choose where to look, and decide nothing.

use rug::Rational;

use crate::trusted::cover_file::Scope;
use crate::trusted::expr::{Arithmetic, Expr, Operator};
use crate::{CoverFile, Result};

/// A number at whose zero an operation changes its branch or loses its value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard {
    pub value: f64,
    /// Whether it belongs to `abs`, `min` or `max`, which can hide a fault from all outside it.
    pub is_kink: bool,
}

/// What has no value is NaN.
#[derive(Default)]
pub(super) struct Floats {
    /// Those of everything evaluated so far, in an order that does not depend on the values.
    pub guards: Vec<Guard>,
}

impl Scope<Floats> {
    pub(super) fn in_floats(file: &CoverFile, given: &[(&str, f64)]) -> Self {
        let mut scope = Self::new(Floats::default(), given);
        scope.bind(file.bindings());
        scope
    }

    pub(super) fn float(&mut self, expression: &Expr) -> f64 {
        self.evaluate(expression).unwrap_or(f64::NAN)
    }
}

impl Arithmetic for Floats {
    type Number = f64;

    fn rational(&mut self, value: &Rational) -> f64 {
        value.to_f64()
    }

    fn pi(&mut self) -> f64 {
        std::f64::consts::PI
    }

    fn apply(&mut self, operator: Operator, &a: &f64, &b: &f64) -> Result<f64> {
        let (value, guard) = match operator {
            Operator::Add => (a + b, None),
            Operator::Subtract => (a - b, None),
            Operator::Multiply => (a * b, None),
            Operator::Divide => (a / b, Some(b)),
            Operator::Power => (a.powf(b), Some(a)),
            Operator::Negate => (-a, None),
            Operator::Degrees => (a.to_radians(), None),
            Operator::Radians => (a, None),
            Operator::Sqrt => (a.sqrt(), Some(a)),
            Operator::Sin => (a.sin(), None),
            Operator::Cos => (a.cos(), None),
            Operator::Tan => (a.tan(), Some(a.cos())),
            Operator::Cot => (a.cos() / a.sin(), Some(a.sin())),
            Operator::Asin => (a.asin(), Some(1.0 - a * a)),
            Operator::Acos => (a.acos(), Some(1.0 - a * a)),
            Operator::Atan => (a.atan(), None),
            Operator::Atan2 => (a.atan2(b), Some(a)),
            Operator::Floor => (a.floor(), Some(a - a.round())),
            Operator::Ceil => (a.ceil(), Some(a - a.round())),
            Operator::Abs => (a.abs(), Some(a)),
            Operator::Min => (a.min(b), Some(a - b)),
            Operator::Max => (a.max(b), Some(a - b)),
        };
        let is_kink = matches!(operator, Operator::Abs | Operator::Min | Operator::Max);
        self.guards
            .extend(guard.map(|value| Guard { value, is_kink }));
        Ok(value)
    }
}
