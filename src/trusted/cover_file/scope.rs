//! Names and their values, and the typed fields that use them.

use std::cmp::Ordering;

use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Item, names};
use crate::trusted::error::excerpt;
use crate::trusted::expr::{Arithmetic, Expr, Inequality, Operator::*};
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Judge, Real};
use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
enum Value<N> {
    Number(N),
    Point(Vec2<N>),
}

/// A fault is kept until the name is used, so that an unmet `require` is reported before the
/// faults that it guards against.
type Values<N> = FxHashMap<String, Result<Value<N>>>;

/// The values of a file's parameters and definitions; exact, unless in another arithmetic.
#[derive(Clone)]
pub(crate) struct Scope<A: Arithmetic = Judge> {
    values: Values<A::Number>,
    pub judge: A,
}

impl<A: Arithmetic> Scope<A> {
    pub fn new(judge: A, given: &[(&str, A::Number)]) -> Self {
        let mut values = Values::default();
        for (name, value) in given {
            values.insert(name.to_string(), Ok(Value::Number(value.clone())));
        }
        Self { values, judge }
    }

    /// Evaluates the bindings whose names have no value yet.
    pub fn bind<'a>(&mut self, bindings: impl IntoIterator<Item = &'a (String, Item)>) {
        for (name, item) in bindings {
            let value = match item.is_array() || item.is_table() {
                _ if self.values.contains_key(name) => continue,
                true => self.point(item).map(Value::Point),
                false => self.number(item).map(Value::Number),
            };
            self.values.insert(name.clone(), value);
        }
    }

    /// Evaluates an expression, after only those bindings that it rests on.
    pub fn evaluate_from(&mut self, all: &[(String, Item)], goal: &Expr) -> Result<A::Number> {
        let mut wanted: FxHashSet<_> = goal.names().map(names::base).collect();
        let mut needed = Vec::new();
        for binding @ (name, item) in all.iter().rev() {
            if wanted.contains(&**name) && !self.values.contains_key(name) {
                let expressions = item.leaves().into_iter().flat_map(Item::expr);
                wanted.extend(expressions.flat_map(Expr::names).map(names::base));
                needed.push(binding);
            }
        }
        self.bind(needed.into_iter().rev());
        self.evaluate(goal)
    }

    pub fn check_defined(&self, bindings: &[(String, Item)]) -> Result<()> {
        (bindings.iter()).try_for_each(|(name, _)| named(&self.values, name).map(drop))
    }

    /// The value of a parameter, a definition, or a coordinate such as `P.x`.
    pub fn value(&self, name: &str) -> Result<A::Number> {
        number_named(&self.values, name)
    }

    pub fn evaluate(&mut self, expression: &Expr) -> Result<A::Number> {
        expression.evaluate(&mut self.judge, |name| number_named(&self.values, name))
    }

    pub fn number(&mut self, item: &Item) -> Result<A::Number> {
        self.evaluate(item.expr()?)
    }

    /// `what` names the quantity in the error.
    pub fn positive(&mut self, item: &Item, what: &str) -> Result<A::Number> {
        let value = self.number(item)?;
        let checked = self.judge.check_positive(&value, what);
        checked.map_err(|error| item.blame(error.with_hint("give a value above zero")))?;
        Ok(value)
    }

    /// `[x, y]`, the name of a point, or the crossing of two circles.
    pub fn point(&mut self, item: &Item) -> Result<Vec2<A::Number>> {
        if item.is_table() {
            return self.crossing(item);
        }
        if !item.is_array()
            && let Ok(name) = item.text()
        {
            return match named(&self.values, name).map_err(|error| item.blame(error))? {
                Value::Point(point) => Ok(point.clone()),
                Value::Number(_) => Err(item.expected("a point, but this is a number")),
            };
        }
        let [x, y] = item.tuple("a point, as [x, y]")?;
        Ok(Vec2::new(self.number(x)?, self.number(y)?))
    }

    fn crossing(&mut self, item: &Item) -> Result<Vec2<A::Number>> {
        let circles = item.only(&["crossing", "side"])?.need("crossing")?;
        let mut circle = |item: &Item| -> Result<_> {
            let center = self.point(item.only(&["center", "radius"])?.need("center")?)?;
            Ok((center, self.positive(item.need("radius")?, "a radius")?))
        };
        let [first, second] = circles.tuple("two circles, each as { center, radius }")?;
        let ((from, near), (to, far)) = (circle(first)?, circle(second)?);
        let [back, ahead] = match item.get("side").map(Item::text).transpose()? {
            None | Some("left") => [Subtract, Add],
            Some("right") => [Add, Subtract],
            Some(_) => return Err(item.need("side")?.expected("\"left\" or \"right\"")),
        };
        let mut apply = |operator, a: &A::Number, b: &A::Number| {
            self.judge.apply(operator, a, b).map_err(|error| {
                circles.blame(match (error.kind(), operator) {
                    (ErrorKind::Undefined, Sqrt) => Error::degenerate("the circles do not cross"),
                    (ErrorKind::Undefined, _) => {
                        Error::degenerate("the circles have the same centre")
                    }
                    _ => error,
                })
            })
        };
        macro_rules! formula {
            (($operator:ident $a:tt $b:tt)) => {{
                let (a, b) = (formula!($a), formula!($b));
                apply($operator, &a, &b)?
            }};
            ($name:ident) => {
                $name.clone()
            };
        }
        let (Vec2 { x, y }, Vec2 { x: u, y: v }) = (from, to);
        let (dx, dy) = (formula!((Subtract u x)), formula!((Subtract v y)));
        let span = formula!((Add (Multiply dx dx) (Multiply dy dy)));
        let (near, far) = (formula!((Multiply near near)), formula!((Multiply far far)));
        let along = formula!((Divide (Add (Subtract near far) span) (Add span span)));
        let square = formula!((Subtract (Divide near span) (Multiply along along)));
        let across = formula!((Sqrt square square));
        Ok(Vec2::new(
            formula!((back (Add x (Multiply dx along)) (Multiply dy across))),
            formula!((ahead (Add y (Multiply dy along)) (Multiply dx across))),
        ))
    }
}

impl Scope {
    /// Inequalities are no part of any verdict, so sides too close to tell apart count as equal.
    pub(super) fn require(&mut self, requirement: &Inequality) -> Result<()> {
        let (lesser, greater) = (&requirement.lesser, &requirement.greater);
        let (low, high) = (self.evaluate(lesser)?, self.evaluate(greater)?);
        let order = self.judge.compare(&low, &high).unwrap_or(Ordering::Equal);
        if order.is_lt() || (order.is_eq() && !requirement.strict) {
            return Ok(());
        }
        let sign = if requirement.strict { "<" } else { "<=" };
        let (left, right) = (excerpt(lesser.text()), excerpt(greater.text()));
        let message = format!("the requirement {left} {sign} {right} is not met");
        let (low, high) = (low.to_f64(), high.to_f64());
        let hint = format!("the sides are {low} and {high}; change a parameter with --set");
        let named = lesser.names().next().map_or(greater, |_| lesser);
        Err(named.blame(Error::new(ErrorKind::UnmetRequirement, message).with_hint(hint)))
    }

    /// `None` unless it is proved to be a whole number.
    pub fn whole(&mut self, value: &Real) -> Result<Option<Integer>> {
        let floor = self.judge.floor(value)?;
        let is_whole = self.judge.proves_zero(&(value - Real::from(floor.clone())));
        Ok(is_whole.then_some(floor))
    }

    /// A whole number from 1 to `most`.
    pub fn count(&mut self, item: &Item, most: usize) -> Result<usize> {
        let value = self.number(item)?;
        let whole = self.whole(&value).map_err(|error| item.blame(error))?;
        let count = whole.and_then(|whole| whole.to_usize());
        count
            .filter(|count| (1..=most).contains(count))
            .ok_or_else(|| {
                let kind = match item
                    .expr()
                    .is_ok_and(|count| count.names().next().is_some())
                {
                    true => ErrorKind::Degenerate,
                    false => ErrorKind::Input,
                };
                item.blame(Error::new(
                    kind,
                    format!("expected a whole number from 1 to {most}"),
                ))
            })
    }

    pub fn angle(&mut self, item: &Item) -> Result<Real> {
        match item.expr()? {
            expression if expression.is_bare_number() => Err(missing_unit(expression)),
            expression => self.evaluate(expression),
        }
    }

    pub fn points(&mut self, item: &Item) -> Result<Vec<Point>> {
        item.array()?.iter().map(|at| self.point(at)).collect()
    }

    /// The sign of a value that must not be zero; `fault` says what zero would mean.
    pub fn nonzero(&mut self, value: &Real, item: &Item, fault: &str) -> Result<Ordering> {
        match self.judge.sign(value) {
            Some(Ordering::Equal) => Err(item.blame(Error::degenerate(fault))),
            Some(sign) => Ok(sign),
            None => Err(item.blame(Error::limit(format!("{fault}, as far as can be told")))),
        }
    }
}

fn named<'a, N>(values: &'a Values<N>, name: &str) -> Result<&'a Value<N>> {
    let unknown = || names::unknown(name, values.keys());
    let value = values.get(name).ok_or_else(unknown)?;
    value.as_ref().map_err(Error::clone)
}

fn number_named<N: Clone>(values: &Values<N>, name: &str) -> Result<N> {
    let base = names::base(name);
    match (named(values, base)?, &name[base.len()..]) {
        (Value::Number(value), "") => Ok(value.clone()),
        (Value::Point(point), ".x") => Ok(point.x.clone()),
        (Value::Point(point), ".y") => Ok(point.y.clone()),
        (Value::Point(_), _) => Err(Error::input(format!("`{base}` is a point"))
            .with_hint(format!("use {base}.x or {base}.y"))),
        (Value::Number(_), _) => Err(Error::input(format!("`{base}` is a number, not a point"))),
    }
}

pub(super) fn missing_unit(expression: &Expr) -> Error {
    let text = excerpt(expression.text());
    let hint = format!("write \"{text} deg\" or \"{text} rad\"");
    expression.blame(Error::input("an angle needs a unit").with_hint(hint))
}
