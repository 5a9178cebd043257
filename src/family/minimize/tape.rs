//! A file's expressions as one list of elementary operations on the parameters that vary.

use rug::Rational;
use rustc_hash::FxHashMap;

use crate::trusted::cover_file::Scope;
use crate::trusted::expr::{Arithmetic, Operator};
use crate::trusted::family::Node;
use crate::trusted::number::range::HALF_TURN;
use crate::trusted::number::{Bounds, Real};
use crate::{Error, Result};

/// The most operations that the expressions of one search may come to.
const MAX_NODES: usize = 100_000;

/// Equal subexpressions share a node, so what a `require` says of one holds wherever it occurs.
#[derive(Clone, Default)]
pub(super) struct Tape {
    pub nodes: Vec<Node>,
    /// Whether each node depends on a variable.
    pub varies: Vec<bool>,
    known: FxHashMap<Node, usize>,
    rationals: FxHashMap<Rational, usize>,
}

impl Arithmetic for Tape {
    type Number = usize;

    fn rational(&mut self, value: &Rational) -> usize {
        let next = self.rationals.len() + 1;
        let identity = *self.rationals.entry(value.clone()).or_insert(next);
        self.constant(Bounds::from_rational(value), identity)
    }

    fn pi(&mut self) -> usize {
        self.constant(HALF_TURN, 0)
    }

    fn apply(&mut self, operator: Operator, a: &usize, b: &usize) -> Result<usize> {
        if self.nodes.len() > MAX_NODES {
            let limit = format!("a search may follow at most {MAX_NODES} operations");
            return Err(Error::limit(limit));
        }
        Ok(self.operate(operator, *a, *b))
    }
}

impl Tape {
    /// The first nodes are the `varied` parameters. Those `held` take the values given.
    pub fn scope(varied: &[&str], held: &[(&str, Real)]) -> Scope<Self> {
        let (mut tape, mut given) = (Self::default(), Vec::new());
        for (number, &name) in varied.iter().enumerate() {
            given.push((name, tape.push(Node::Variable(number))));
        }
        for (name, value) in held {
            let identity = usize::MAX - 1 - given.len();
            given.push((name, tape.constant(value.tight_bounds(), identity)));
        }
        Scope::new(tape, &given)
    }

    pub fn subtract(&mut self, a: usize, b: usize) -> usize {
        let negated = self.push(Node::Negate(b));
        self.push(Node::Add(a, negated))
    }

    fn push(&mut self, node: Node) -> usize {
        *self.known.entry(node).or_insert_with(|| {
            self.varies
                .push(matches!(node, Node::Variable(_)) || node.operands().any(|a| self.varies[a]));
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    fn constant(&mut self, bounds: Bounds, identity: usize) -> usize {
        self.push(Node::Constant(
            [bounds.lo, bounds.hi].map(f64::to_bits),
            identity,
        ))
    }

    fn exact(&mut self, value: f64) -> usize {
        self.constant(Bounds::exact(value), 0)
    }

    fn operate(&mut self, operator: Operator, a: usize, b: usize) -> usize {
        let node = match (operator, self.nodes[b]) {
            (Operator::Subtract, _) => return self.subtract(a, b),
            (Operator::Power, _) => return self.power(a, b),
            (Operator::Radians, _) => return a,
            (Operator::Add, _) => Node::Add(a, b),
            (Operator::Multiply, _) if a == b => Node::Square(a),
            (Operator::Multiply, _) => Node::Multiply(a, b),
            // Dividing by a tangent is harmless near its pole, and this form shows it.
            (Operator::Divide, Node::Divide(top, bottom)) => {
                Node::Divide(self.push(Node::Multiply(a, bottom)), top)
            }
            (Operator::Divide, _) => Node::Divide(a, b),
            (Operator::Negate, _) => Node::Negate(a),
            (Operator::Degrees, _) => Node::Multiply(
                a,
                self.constant(HALF_TURN / Bounds::exact(180.0), usize::MAX),
            ),
            (Operator::Sqrt, _) => Node::Sqrt(a),
            (Operator::Sin, _) => Node::Sin(a),
            (Operator::Cos, _) => Node::Cos(a),
            (Operator::Tan, _) => Node::Divide(self.push(Node::Sin(a)), self.push(Node::Cos(a))),
            (Operator::Cot, _) => Node::Divide(self.push(Node::Cos(a)), self.push(Node::Sin(a))),
            (Operator::Asin, _) => {
                let (one, square) = (self.exact(1.0), self.push(Node::Square(a)));
                let rest = self.subtract(one, square);
                Node::Atan2(a, self.push(Node::Sqrt(rest)))
            }
            (Operator::Acos, _) => {
                let (pi, half) = (self.constant(HALF_TURN, 0), self.exact(0.5));
                let (right_angle, asin) = (
                    self.push(Node::Multiply(pi, half)),
                    self.operate(Operator::Asin, a, a),
                );
                return self.subtract(right_angle, asin);
            }
            (Operator::Atan, _) => Node::Atan(a),
            (Operator::Atan2, _) => Node::Atan2(a, b),
            (Operator::Floor, _) => Node::Floor(a),
            (Operator::Ceil, _) => {
                let negated = self.push(Node::Negate(a));
                Node::Negate(self.push(Node::Floor(negated)))
            }
            (Operator::Abs, _) => {
                let negated = self.push(Node::Negate(a));
                Node::Max(self.push(Node::Max(a, negated)), self.exact(0.0))
            }
            (Operator::Max, _) => Node::Max(a, b),
            (Operator::Min, _) => {
                let [a, b] = [a, b].map(|operand| self.push(Node::Negate(operand)));
                Node::Negate(self.push(Node::Max(a, b)))
            }
        };
        self.push(node)
    }

    fn power(&mut self, base: usize, exponent: usize) -> usize {
        match self.nodes[exponent] {
            Node::Constant([lo, hi], _)
                if lo == hi
                    && (0.0..1e6).contains(&f64::from_bits(lo))
                    && f64::from_bits(lo).fract() == 0.0 =>
            {
                self.whole_power(base, f64::from_bits(lo) as u32)
            }
            Node::Negate(opposite) => {
                let (one, inverse) = (self.exact(1.0), self.power(base, opposite));
                self.push(Node::Divide(one, inverse))
            }
            _ => self.push(Node::Power(base, exponent)),
        }
    }

    fn whole_power(&mut self, base: usize, power: u32) -> usize {
        let node = match power {
            0 => return self.exact(1.0),
            1 => return base,
            _ if power.is_multiple_of(2) => Node::Square(self.whole_power(base, power / 2)),
            _ => Node::Multiply(base, self.whole_power(base, power - 1)),
        };
        self.push(node)
    }
}
