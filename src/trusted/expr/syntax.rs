//! A parsed expression, and its value in any arithmetic.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use rug::Rational;

use crate::{Error, Result};

/// A named text that errors can point into.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.into(),
        })
    }

    pub fn blame(&self, error: Error, span: &Range<usize>) -> Error {
        error.at(&self.name, &self.text, span.clone())
    }
}

/// A parsed expression, in postfix order so that nothing about it recurses.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(super) steps: Vec<(Step, Range<usize>)>,
    pub(super) source: Arc<Source>,
    pub(super) span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    Number(Rational),
    Pi,
    /// A parameter, a definition, or a coordinate such as `P.x`.
    Name(String),
    Apply(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    /// The suffix `deg` or `°`: times π/180.
    Degrees,
    /// The suffix `rad`: no change.
    Radians,
    Sqrt,
    Sin,
    Cos,
    Tan,
    /// Papers write x/tan(α) for x·cot(α), which has a value at a right angle too.
    Cot,
    Asin,
    Acos,
    Atan,
    Atan2,
    Floor,
    Ceil,
    Abs,
    Min,
    Max,
}

impl Operator {
    pub fn arity(self) -> usize {
        use Operator::*;
        match self {
            Add | Subtract | Multiply | Divide | Power | Atan2 | Min | Max => 2,
            _ => 1,
        }
    }
}

/// One comparison of a `require`: `lesser < greater`, or `≤` unless `strict`.
#[derive(Clone, Debug)]
pub(crate) struct Inequality {
    pub lesser: Expr,
    pub greater: Expr,
    pub strict: bool,
}

impl fmt::Display for Inequality {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.strict { "<" } else { "<=" };
        write!(out, "{} {sign} {}", self.lesser.text(), self.greater.text())
    }
}

impl Expr {
    /// The expression as it was written.
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    /// Makes an error point at this expression.
    pub fn blame(&self, error: Error) -> Error {
        self.source.blame(error, &self.span)
    }

    /// Makes an error point at the first use of a name.
    pub fn blame_name(&self, name: &str, error: Error) -> Error {
        let uses =
            |step: &Step| matches!(step, Step::Name(used) if used.split('.').next() == Some(name));
        let found = self.steps.iter().find(|step| uses(&step.0));
        self.source
            .blame(error, found.map_or(&self.span, |step| &step.1))
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().map(|step| &step.0)
    }

    /// The names it uses, with repeats.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.steps().filter_map(|step| match step {
            Step::Name(name) => Some(name.as_str()),
            _ => None,
        })
    }

    /// Whether it is one number other than zero, perhaps signed, with no unit.
    pub fn is_bare_number(&self) -> bool {
        self.steps().all(|step| match step {
            Step::Number(value) => *value != 0,
            other => *other == Step::Apply(Operator::Negate),
        })
    }

    /// Whether it is written with `deg`, `°` or `rad`.
    pub fn has_angle_unit(&self) -> bool {
        (self.steps())
            .any(|step| matches!(step, Step::Apply(Operator::Degrees | Operator::Radians)))
    }

    /// The value in any arithmetic. An error is made to point at the step that raised it.
    pub fn evaluate<A: Arithmetic>(
        &self,
        arithmetic: &mut A,
        lookup: impl Fn(&str) -> Result<A::Number>,
    ) -> Result<A::Number> {
        let mut stack = Vec::new();
        for (step, span) in &self.steps {
            let value = match step {
                Step::Number(value) => Ok(arithmetic.rational(value)),
                Step::Pi => Ok(arithmetic.pi()),
                Step::Name(name) => lookup(name),
                Step::Apply(operator) => {
                    let base = stack.len() - operator.arity();
                    let value = arithmetic.apply(*operator, &stack[base], &stack[stack.len() - 1]);
                    stack.truncate(base);
                    value
                }
            };
            stack.push(value.map_err(|error| self.source.blame(error, span))?);
        }
        Ok(stack.pop().expect("a parsed expression leaves one value"))
    }
}

/// A kind of number in which expressions can be evaluated.
pub(crate) trait Arithmetic {
    type Number: Clone;

    fn rational(&mut self, value: &Rational) -> Self::Number;

    fn pi(&mut self) -> Self::Number;

    /// An operator of one operand gets it twice.
    fn apply(&mut self, op: Operator, a: &Self::Number, b: &Self::Number) -> Result<Self::Number>;

    /// Refuses a size, called `what`, where signs can be told.
    fn check_positive(&mut self, _value: &Self::Number, _what: &str) -> Result<()> {
        Ok(())
    }
}
