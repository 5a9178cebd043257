//! A file's expressions on the tape, as functions of the parameters that vary.
//!
//! Unlike the reader of a family, this takes no branch: `floor` and `atan2` stay operations.

use rug::Rational;

use crate::trusted::cover_file::Scope;
use crate::trusted::expr::{Arithmetic, Expr, Inequality, Operator};
use crate::trusted::number::{Judge, Real};
use crate::trusted::signs::{Condition, Id, Node, Program, Tape};
use crate::{CoverFile, Error, Result};

/// The most operations that the expressions of one search may come to.
const MAX_NODES: usize = 100_000;
/// Whole powers below this become products, which also serve a negative base.
const MAX_WHOLE_POWER: u32 = 1_000_000;

/// Equal subexpressions share a node, so what a `require` says of one holds wherever it occurs.
pub(super) struct Formulas<'a> {
    file: &'a CoverFile,
    scope: Scope<Lowering>,
    variables: usize,
}

/// A node at whose zero an operation changes its branch or loses its value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard {
    pub node: Id,
    /// Whether it belongs to `abs`, `min` or `max`, which can hide a fault from all outside it.
    pub is_kink: bool,
}

struct Lowering {
    tape: Tape,
    /// For operations on constants.
    exact: Judge,
    /// Nodes that may lack a value. The tape may simplify them out of whatever uses them.
    partial: Vec<Id>,
    guards: Vec<Guard>,
}

impl<'a> Formulas<'a> {
    /// The variables are the `varied` parameters. Those `held` take the values given.
    pub fn new(file: &'a CoverFile, varied: &[&str], held: &[(&str, Real)]) -> Self {
        let mut tape = Tape::new(varied.len());
        let mut given: Vec<_> = varied.iter().copied().zip(0..).collect();
        given.extend(held.iter().map(|(name, value)| (*name, tape.add(value))));
        let lowering = Lowering {
            tape,
            exact: Judge::default(),
            partial: Vec::new(),
            guards: Vec::new(),
        };
        Self {
            file,
            scope: Scope::new(lowering, &given),
            variables: varied.len(),
        }
    }

    /// Adds an expression with the definitions that it needs.
    pub fn add(&mut self, expression: &Expr) -> Result<Id> {
        self.scope.evaluate_from(self.file.bindings(), expression)
    }

    pub fn add_definitions(&mut self) {
        self.scope.bind(self.file.bindings());
    }

    /// By how much an inequality holds; `None` if it is proved to hold whatever the variables are.
    pub fn margin(&mut self, inequality: &Inequality) -> Result<Option<Id>> {
        let (greater, lesser) = (
            self.add(&inequality.greater)?,
            self.add(&inequality.lesser)?,
        );
        let tape = &mut self.scope.judge.tape;
        let margin = Condition::new(tape.subtract(greater, lesser), inequality.strict);
        Ok((!margin.is_plainly_met(tape)).then_some(margin.value))
    }

    /// The value of an expression; `None` if it has none, or rests on a variable.
    pub fn constant(&mut self, expression: &Expr) -> Result<Option<Real>> {
        let node = self.add(expression)?;
        Ok(self.scope.judge.tape.constant(node).cloned())
    }

    /// Those of all that has been added, in order.
    pub fn guards(&self) -> &[Guard] {
        &self.scope.judge.guards
    }

    /// These nodes and every variable. It has a value only where all that has been added has one.
    pub fn program(&mut self, roots: impl IntoIterator<Item = Id>) -> Program {
        let Lowering { tape, partial, .. } = &mut self.scope.judge;
        let all = (0..self.variables)
            .chain(partial.iter().copied())
            .chain(roots);
        (*tape.program(&Vec::from_iter(all))).clone()
    }
}

impl Arithmetic for Lowering {
    type Number = Id;

    fn rational(&mut self, value: &Rational) -> Id {
        self.tape.add(&value.clone().into())
    }

    fn pi(&mut self) -> Id {
        self.tape.add(&Real::pi())
    }

    fn apply(&mut self, operator: Operator, &a: &Id, &b: &Id) -> Result<Id> {
        if self.tape.len() > MAX_NODES {
            let limit = format!("a search may follow at most {MAX_NODES} operations");
            return Err(Error::limit(limit));
        }
        if let Some((a, b)) = self.tape.constant(a).zip(self.tape.constant(b))
            && let Ok(value) = self.exact.apply(operator, a, b)
        {
            return Ok(self.tape.add(&value));
        }
        let result = self.operate(operator, a, b);
        let is_kink = matches!(operator, Operator::Abs | Operator::Min | Operator::Max);
        if let Some(node) = self.guard(operator, a, b) {
            self.guards.push(Guard { node, is_kink });
        }
        Ok(result)
    }
}

impl Lowering {
    fn operate(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        let tape = &mut self.tape;
        match operator {
            Operator::Add => tape.push(Node::Add(a, b)),
            Operator::Subtract => tape.subtract(a, b),
            Operator::Multiply => tape.push(Node::Multiply(a, b)),
            // Dividing by a tangent is harmless near its pole, and this form shows it.
            Operator::Divide if let Node::Divide(top, bottom) = tape[b] => {
                let dividend = tape.push(Node::Multiply(a, bottom));
                self.quotient(dividend, top)
            }
            Operator::Divide => self.quotient(a, b),
            Operator::Power => self.power(a, b),
            Operator::Negate => tape.push(Node::Negate(a)),
            Operator::Degrees => {
                let degree = tape.add(&(Real::pi() / Real::from(180)));
                tape.push(Node::Multiply(a, degree))
            }
            Operator::Radians => a,
            Operator::Sqrt => self.push_partial(Node::Sqrt(a)),
            Operator::Sin => tape.push(Node::Sin(a)),
            Operator::Cos => tape.push(Node::Cos(a)),
            Operator::Tan | Operator::Cot => {
                let [sin, cos] = [Node::Sin(a), Node::Cos(a)].map(|node| tape.push(node));
                match operator {
                    Operator::Tan => self.quotient(sin, cos),
                    _ => self.quotient(cos, sin),
                }
            }
            Operator::Asin => {
                let rest = self.one_less_square(a);
                let cosine = self.push_partial(Node::Sqrt(rest));
                self.push_partial(Node::Atan2(a, cosine))
            }
            Operator::Acos => {
                let right_angle = tape.add(&(Real::pi() / Real::from(2)));
                let asin = self.operate(Operator::Asin, a, a);
                self.tape.subtract(right_angle, asin)
            }
            Operator::Atan => tape.push(Node::Atan(a)),
            Operator::Atan2 => self.push_partial(Node::Atan2(a, b)),
            Operator::Floor => tape.push(Node::Floor(a)),
            Operator::Ceil => self.mirrored(Operator::Floor, a, a),
            Operator::Abs => {
                let negated = tape.push(Node::Negate(a));
                let greater = tape.push(Node::Max(a, negated));
                tape.push(Node::Max(greater, tape.zero()))
            }
            Operator::Max => tape.push(Node::Max(a, b)),
            Operator::Min => self.mirrored(Operator::Max, a, b),
        }
    }

    fn guard(&mut self, operator: Operator, a: Id, b: Id) -> Option<Id> {
        use Operator::*;
        let tape = &mut self.tape;
        Some(match operator {
            Divide => b,
            Power | Sqrt | Atan2 | Abs => a,
            Tan => tape.push(Node::Cos(a)),
            Cot => tape.push(Node::Sin(a)),
            Asin | Acos => self.one_less_square(a),
            Floor | Ceil => {
                let half = tape.add(&Real::ratio(1, 2));
                let raised = tape.push(Node::Add(a, half));
                let nearest = tape.push(Node::Floor(raised));
                tape.subtract(a, nearest)
            }
            Min | Max => tape.subtract(a, b),
            Add | Subtract | Multiply | Negate | Degrees | Radians | Sin | Cos | Atan => {
                return None;
            }
        })
    }

    fn push_partial(&mut self, node: Node) -> Id {
        let id = self.tape.push(node);
        self.partial.push(id);
        id
    }

    fn quotient(&mut self, dividend: Id, divisor: Id) -> Id {
        let quotient = self.push_partial(Node::Divide(dividend, divisor));
        // The tape makes a constant of 0/x and of x/x, which still have no value at zero.
        if self.tape.constant(quotient).is_some() {
            self.push_partial(Node::Divide(self.tape.one(), divisor));
        }
        quotient
    }

    /// −f(−a, −b).
    fn mirrored(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        let [a, b] = [a, b].map(|operand| self.tape.push(Node::Negate(operand)));
        let opposite = self.operate(operator, a, b);
        self.tape.push(Node::Negate(opposite))
    }

    fn one_less_square(&mut self, a: Id) -> Id {
        let square = self.tape.push(Node::Square(a));
        self.tape.subtract(self.tape.one(), square)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Id {
        let rational = self.tape.constant(exponent).and_then(Real::as_rational);
        let whole = rational
            .filter(|own| own.is_integer())
            .and_then(|own| own.numer().to_i32());
        match whole.filter(|whole| whole.unsigned_abs() < MAX_WHOLE_POWER) {
            Some(whole @ 0..) => self.whole_power(base, whole.unsigned_abs()),
            Some(whole) => {
                let inverse = self.whole_power(base, whole.unsigned_abs());
                self.quotient(self.tape.one(), inverse)
            }
            None => self.push_partial(Node::Power(base, exponent)),
        }
    }

    fn whole_power(&mut self, base: Id, power: u32) -> Id {
        let node = match power {
            0 => return self.tape.one(),
            1 => return base,
            _ if power.is_multiple_of(2) => Node::Square(self.whole_power(base, power / 2)),
            _ => Node::Multiply(base, self.whole_power(base, power - 1)),
        };
        self.tape.push(node)
    }
}
