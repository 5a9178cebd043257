//! A file's expressions as one list of elementary operations on the parameters that vary.

use rustc_hash::FxHashMap;

use super::range::HALF_TURN;
use crate::trusted::cover_file::Item;
use crate::trusted::expr::{Expr, Operator, Step};
use crate::trusted::number::{Bounds, Real};
use crate::{CoverFile, Error, Result};

/// The most operations that the expressions of one search may come to.
const MAX_NODES: usize = 100_000;

/// An operation; its operands are earlier nodes, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// The bits of its two bounds, and a number that tells it from others with the same bounds.
    Constant([u64; 2], usize),
    Variable(usize),
    Add(usize, usize),
    Multiply(usize, usize),
    Divide(usize, usize),
    Max(usize, usize),
    Atan2(usize, usize),
    Power(usize, usize),
    Negate(usize),
    Square(usize),
    Sqrt(usize),
    Sin(usize),
    Cos(usize),
    Asin(usize),
    Atan(usize),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = usize> + Clone {
        use Node::*;
        let pair = match self {
            Constant(..) | Variable(_) => [None, None],
            Add(a, b) | Multiply(a, b) | Divide(a, b) | Max(a, b) | Atan2(a, b) | Power(a, b) => {
                [Some(a), Some(b)]
            }
            Negate(a) | Square(a) | Sqrt(a) | Sin(a) | Cos(a) | Asin(a) | Atan(a) => {
                [Some(a), None]
            }
        };
        pair.into_iter().flatten()
    }
}

/// Equal subexpressions share a node, so what a `require` says of one holds wherever it occurs.
#[derive(Clone)]
pub(super) struct Tape<'a> {
    file: &'a CoverFile,
    pub nodes: Vec<Node>,
    /// Whether each node depends on a variable.
    pub varies: Vec<bool>,
    known: FxHashMap<Node, usize>,
    /// Numbers, and points' coordinates as `P.x`.
    names: FxHashMap<String, usize>,
    rationals: Vec<rug::Rational>,
}

impl<'a> Tape<'a> {
    /// The first nodes are the `varied` parameters. Those `held` take the values given.
    pub fn new(file: &'a CoverFile, varied: &[&str], held: &[(&str, Real)]) -> Self {
        let (nodes, varies, known, names, rationals) = Default::default();
        let mut tape = Self {
            file,
            nodes,
            varies,
            known,
            names,
            rationals,
        };
        for (number, name) in varied.iter().enumerate() {
            let node = tape.push(Node::Variable(number));
            tape.names.insert(name.to_string(), node);
        }
        for (name, value) in held {
            let node = tape.constant(value.tight_bounds(), usize::MAX - tape.nodes.len());
            tape.names.insert(name.to_string(), node);
        }
        tape
    }

    /// Adds an expression with the definitions it needs, and returns its node.
    pub fn add(&mut self, expression: &Expr) -> Result<usize> {
        let base = |name: &'_ str| name.split('.').next().unwrap_or(name).to_string();
        let mut wanted: rustc_hash::FxHashSet<_> = expression.names().map(base).collect();
        let mut needed = Vec::new();
        for (name, item) in self.file.bindings().iter().rev() {
            let known =
                self.names.contains_key(name) || self.names.contains_key(&format!("{name}.x"));
            if wanted.contains(name) && !known {
                wanted.extend(
                    item.expressions()
                        .iter()
                        .flat_map(|leaf| leaf.names())
                        .map(base),
                );
                needed.push((name, item));
            }
        }
        for (name, item) in needed.into_iter().rev() {
            if item.is_array() || item.is_table() {
                let [x, y] = self.point(item)?;
                self.names
                    .extend([(format!("{name}.x"), x), (format!("{name}.y"), y)]);
            } else {
                let node = self.number(item.expr()?)?;
                self.names.insert(name.clone(), node);
            }
        }
        self.number(expression)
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

    fn named(&self, name: &str) -> Result<usize> {
        self.names.get(name).copied().ok_or_else(|| {
            let error = Error::input(format!(
                "`{}` is not the name of a number",
                crate::trusted::error::excerpt(name)
            ));
            error.suggesting(
                name,
                self.file
                    .bindings()
                    .iter()
                    .map(|binding| binding.0.as_str()),
            )
        })
    }

    fn number(&mut self, expression: &Expr) -> Result<usize> {
        expression.fold(|step, operands| match step {
            _ if self.nodes.len() > MAX_NODES => Err(Error::limit(format!(
                "a search may follow at most {MAX_NODES} operations"
            ))),
            Step::Number(value) => {
                let identity = self
                    .rationals
                    .iter()
                    .take(100)
                    .position(|known| known == value)
                    .unwrap_or_else(|| {
                        self.rationals.push(value.clone());
                        self.rationals.len() - 1
                    });
                Ok(self.constant(Bounds::from_rational(value), identity))
            }
            Step::Pi => Ok(self.constant(HALF_TURN, 0)),
            Step::Name(name) => self.named(name),
            Step::Apply(operator) => {
                Ok(self.apply(*operator, operands[0], operands[operands.len() - 1]))
            }
        })
    }

    fn apply(&mut self, operator: Operator, a: usize, b: usize) -> usize {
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
            (Operator::Asin, _) => Node::Asin(a),
            (Operator::Acos, _) => {
                let (pi, half) = (self.constant(HALF_TURN, 0), self.exact(0.5));
                let (right_angle, asin) = (
                    self.push(Node::Multiply(pi, half)),
                    self.push(Node::Asin(a)),
                );
                return self.subtract(right_angle, asin);
            }
            (Operator::Atan, _) => Node::Atan(a),
            (Operator::Atan2, _) => Node::Atan2(a, b),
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

    fn point(&mut self, item: &Item) -> Result<[usize; 2]> {
        if item.is_table() {
            return self.crossing(item);
        }
        if let Ok(name) = item.text() {
            return Ok([
                self.named(&format!("{name}.x"))?,
                self.named(&format!("{name}.y"))?,
            ]);
        }
        let [x, y] = item.tuple("a point, as [x, y]")?;
        Ok([self.number(x.expr()?)?, self.number(y.expr()?)?])
    }

    /// Where two circles cross, by way of names that no file can use.
    fn crossing(&mut self, item: &Item) -> Result<[usize; 2]> {
        let circles: &[Item; 2] = item.need("crossing")?.tuple("two circles")?;
        for (circle, label) in circles.iter().zip(["c.a", "c.b"]) {
            let ([x, y], radius) = (
                self.point(circle.need("center")?)?,
                self.number(circle.need("radius")?.expr()?)?,
            );
            self.names.extend(
                [("x", x), ("y", y), ("r", radius)]
                    .map(|(part, node)| (format!("{label}.{part}"), node)),
            );
        }
        let side = self.exact(
            if item.get("side").map(Item::text).transpose()? == Some("right") {
                -1.0
            } else {
                1.0
            },
        );
        self.names.insert("c.side".into(), side);
        for (name, formula) in [
            ("c.dx", "c.b.x - c.a.x"),
            ("c.dy", "c.b.y - c.a.y"),
            ("c.span", "c.dx^2 + c.dy^2"),
            ("c.along", "((c.a.r^2 - c.b.r^2)/c.span + 1)/2"),
            ("c.across", "c.side*sqrt(c.a.r^2/c.span - c.along^2)"),
            ("c.at.x", "c.a.x + c.along*c.dx - c.across*c.dy"),
            ("c.at.y", "c.a.y + c.along*c.dy + c.across*c.dx"),
        ] {
            let node = self.number(&Expr::parse(name, formula)?)?;
            self.names.insert(name.into(), node);
        }
        Ok([self.named("c.at.x")?, self.named("c.at.y")?])
    }
}
