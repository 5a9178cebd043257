//! A file's expressions in plain floats. They choose where to look, and decide nothing.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use crate::CoverFile;
use crate::trusted::cover_file::Item;
use crate::trusted::expr::{Expr, Operator, Step};
use crate::trusted::geometry::Vec2;

/// A number at whose zero an operation changes its branch or loses its value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard {
    pub value: f64,
    /// Whether it belongs to `abs`, `min` or `max`, which can hide a fault from all outside it.
    pub is_kink: bool,
}

/// The values of a file's names. What has no value is NaN.
pub(super) struct Rough<'a> {
    /// A number is kept as its `x`.
    values: FxHashMap<&'a str, Vec2<f64>>,
    /// Those of everything evaluated so far, in an order that does not depend on the values.
    pub guards: Vec<Guard>,
}

const NOWHERE: Vec2<f64> = Vec2::new(f64::NAN, f64::NAN);

impl<'a> Rough<'a> {
    pub fn new(file: &'a CoverFile, given: &[(&str, f64)]) -> Self {
        let mut rough = Self {
            values: FxHashMap::default(),
            guards: Vec::new(),
        };
        for (name, item) in file.bindings() {
            let value = match given.iter().find(|given| given.0 == name) {
                Some(given) => Vec2::new(given.1, f64::NAN),
                None if item.is_array() || item.is_table() => rough.point(item).unwrap_or(NOWHERE),
                None => Vec2::new(
                    item.expr().map_or(f64::NAN, |value| rough.evaluate(value)),
                    f64::NAN,
                ),
            };
            rough.values.insert(name, value);
        }
        rough
    }

    pub fn named(&self, name: &str) -> f64 {
        let (base, coordinate) = name.split_once('.').unwrap_or((name, "x"));
        let value = self.values.get(base).unwrap_or(&NOWHERE);
        if coordinate == "x" { value.x } else { value.y }
    }

    pub fn evaluate(&mut self, expression: &Expr) -> f64 {
        let value = expression.fold(|step, operands: &[f64]| {
            Ok(match step {
                Step::Number(value) => value.to_f64(),
                Step::Pi => PI,
                Step::Name(name) => self.named(name),
                Step::Apply(operator) => {
                    self.apply(*operator, operands[0], operands[operands.len() - 1])
                }
            })
        });
        value.unwrap_or(f64::NAN)
    }

    fn apply(&mut self, operator: Operator, a: f64, b: f64) -> f64 {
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
            Operator::Asin => (a.asin(), Some(1.0 - a * a)),
            Operator::Acos => (a.acos(), Some(1.0 - a * a)),
            Operator::Atan => (a.atan(), None),
            Operator::Atan2 => (a.atan2(b), Some(a)),
            Operator::Abs => (a.abs(), Some(a)),
            Operator::Min => (a.min(b), Some(a - b)),
            Operator::Max => (a.max(b), Some(a - b)),
        };
        let is_kink = matches!(operator, Operator::Abs | Operator::Min | Operator::Max);
        self.guards
            .extend(guard.map(|value| Guard { value, is_kink }));
        value
    }

    fn point(&mut self, item: &Item) -> Option<Vec2<f64>> {
        if let Ok([x, y]) = item.array() {
            return Some(Vec2::new(
                self.evaluate(x.expr().ok()?),
                self.evaluate(y.expr().ok()?),
            ));
        }
        let Some(circles) = item.get("crossing") else {
            return self.values.get(item.text().ok()?).copied();
        };
        let mut circle = |item: &Item| {
            Some((
                self.point(item.get("center")?)?,
                self.evaluate(item.get("radius")?.expr().ok()?),
            ))
        };
        let [first, second] = circles.array().ok()? else {
            return None;
        };
        let ((from, near), (to, far)) = (circle(first)?, circle(second)?);
        let between = &to - &from;
        let bearing = self.apply(
            Operator::Acos,
            (near * near + between.length_squared() - far * far)
                / (2.0 * near * between.length_squared().sqrt()),
            0.0,
        );
        let turns_right = item
            .get("side")
            .is_some_and(|side| side.text().is_ok_and(|side| side == "right"));
        let heading = between.y.atan2(between.x) + if turns_right { -bearing } else { bearing };
        Some(&from + &Vec2::new(heading.cos(), heading.sin()).times(&near))
    }
}
