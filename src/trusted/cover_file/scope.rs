//! Names and their values, and the typed fields that use them.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::Item;
use crate::trusted::error::excerpt;
use crate::trusted::expr::{Expr, Inequality, is_reserved};
use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Judge, Real};
use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
enum Value {
    Number(Real),
    Point(Point),
}

/// The exact values of a file's parameters and definitions.
pub(crate) struct Scope {
    /// A fault is kept until the name is used, so that an unmet `require` is reported before
    /// the faults that it guards against.
    values: FxHashMap<String, Result<Value>>,
    pub judge: Judge,
}

impl Scope {
    pub(super) fn new(bindings: &[(String, Item)], overrides: &[(&str, Real)]) -> Self {
        let mut scope = Self {
            values: FxHashMap::default(),
            judge: Judge::default(),
        };
        for (name, item) in bindings {
            let value = match overrides.iter().find(|given| given.0 == name) {
                Some((_, value)) => Ok(Value::Number(value.clone())),
                None if item.is_array() || item.is_table() => scope.point(item).map(Value::Point),
                None => scope.number(item).map(Value::Number),
            };
            scope.values.insert(name.clone(), value);
        }
        scope
    }

    pub(super) fn check_all_defined(&self, bindings: &[(String, Item)]) -> Result<()> {
        let fault = bindings
            .iter()
            .find_map(|(name, _)| self.values[name].as_ref().err());
        fault.cloned().map_or(Ok(()), Err)
    }

    /// The value of a parameter, a definition, or a coordinate such as `P.x`.
    pub fn value(&self, name: &str) -> Result<Real> {
        number_named(&self.values, name)
    }

    pub fn evaluate(&mut self, expression: &Expr) -> Result<Real> {
        expression.evaluate(&mut self.judge, |name| number_named(&self.values, name))
    }

    /// Inequalities are no part of any verdict, so sides too close to tell apart count as equal.
    pub fn meets(&mut self, condition: &Inequality) -> Result<bool> {
        let (low, high) = (
            self.evaluate(&condition.lesser)?,
            self.evaluate(&condition.greater)?,
        );
        let order = self.judge.compare(&low, &high).unwrap_or(Ordering::Equal);
        Ok(order.is_lt() || (order.is_eq() && !condition.strict))
    }

    pub(super) fn require(&mut self, requirement: &Inequality) -> Result<()> {
        if self.meets(requirement)? {
            return Ok(());
        }
        let Inequality {
            lesser,
            greater,
            strict,
        } = requirement;
        let sign = if *strict { "<" } else { "<=" };
        let (left, right) = (excerpt(lesser.text()), excerpt(greater.text()));
        let message = format!("the requirement {left} {sign} {right} is not met");
        let hint = format!(
            "the sides are {} and {}; change a parameter with --set",
            self.evaluate(lesser)?.to_f64(),
            self.evaluate(greater)?.to_f64()
        );
        let named = if lesser.names().next().is_some() {
            lesser
        } else {
            greater
        };
        Err(named.blame(Error::new(ErrorKind::UnmetRequirement, message).with_hint(hint)))
    }

    pub fn number(&mut self, item: &Item) -> Result<Real> {
        self.evaluate(item.expr()?)
    }

    /// `what` names the quantity in the error.
    pub fn positive(&mut self, item: &Item, what: &str) -> Result<Real> {
        let value = self.number(item)?;
        let error = match self.judge.sign(&value) {
            Some(Ordering::Greater) => return Ok(value),
            Some(_) => Error::degenerate(format!(
                "{what} must be positive, but this is {:?}",
                value.to_f64()
            )),
            None => Error::limit(format!(
                "{what} must be positive, but this cannot be told from zero"
            )),
        };
        Err(item.blame(error.with_hint("give a value above zero")))
    }

    pub fn angle(&mut self, item: &Item) -> Result<Real> {
        match item.expr()? {
            expression if expression.is_bare_number() => Err(missing_unit(expression)),
            expression => self.evaluate(expression),
        }
    }

    /// `[x, y]`, the name of a point, or the crossing of two circles.
    pub fn point(&mut self, item: &Item) -> Result<Point> {
        if item.is_table() {
            return self.crossing(item);
        }
        if let Ok(name) = item.text() {
            return match named(&self.values, name).map_err(|error| item.blame(error))? {
                Value::Point(point) => Ok(point.clone()),
                Value::Number(_) => Err(item.expected("a point, but this is a number")),
            };
        }
        let [x, y] = item.tuple("a point, as [x, y]")?;
        Ok(Vec2::new(self.number(x)?, self.number(y)?))
    }

    pub fn points(&mut self, item: &Item) -> Result<Vec<Point>> {
        item.array()?
            .iter()
            .map(|point| self.point(point))
            .collect()
    }

    /// The sign of a value that must not be zero; `fault` says what zero would mean.
    pub fn nonzero(&mut self, value: &Real, item: &Item, fault: &str) -> Result<Ordering> {
        match self.judge.sign(value) {
            Some(Ordering::Equal) => Err(item.blame(Error::degenerate(fault))),
            Some(sign) => Ok(sign),
            None => Err(item.blame(Error::limit(format!("{fault}, as far as can be told")))),
        }
    }

    fn crossing(&mut self, item: &Item) -> Result<Point> {
        let circles = item.only(&["crossing", "side"])?.need("crossing")?;
        let mut circle = |item: &Item| -> Result<_> {
            let center = self.point(item.only(&["center", "radius"])?.need("center")?)?;
            Ok((
                center,
                self.positive(item.need("radius")?, "a radius")?.square(),
            ))
        };
        let [first, second] = circles.tuple("two circles, each as { center, radius }")?;
        let ((from, near), (to, far)) = (circle(first)?, circle(second)?);
        let between = &to - &from;
        let span = between.length_squared();
        self.nonzero(&span, circles, "the circles have the same centre")?;
        let along = (&near - far + &span) / (&span * Real::from(2));
        let across = self
            .judge
            .sqrt(&(near / span - along.square()))
            .map_err(|cause| {
                let error = if cause.proved {
                    Error::degenerate("the circles do not cross")
                } else {
                    cause.into()
                };
                circles.blame(error)
            })?;
        let across = match item.get("side").map(Item::text).transpose()? {
            None | Some("left") => across,
            Some("right") => -across,
            Some(_) => return Err(item.need("side")?.expected("\"left\" or \"right\"")),
        };
        Ok(&(&from + &between.times(&along)) + &between.perpendicular().times(&across))
    }
}

fn named<'a>(values: &'a FxHashMap<String, Result<Value>>, name: &str) -> Result<&'a Value> {
    let value = values
        .get(name)
        .ok_or_else(|| unknown_name(name, values.keys()))?;
    value.as_ref().map_err(Error::clone)
}

fn unknown_name<'a>(name: &str, known: impl Iterator<Item = &'a String>) -> Error {
    let mut known: Vec<_> = known.map(String::as_str).chain(["pi"]).collect();
    known.sort_unstable();
    Error::input(format!("unknown name `{}`", excerpt(name))).suggesting(name, known)
}

fn number_named(values: &FxHashMap<String, Result<Value>>, name: &str) -> Result<Real> {
    let (base, coordinate) = name
        .split_once('.')
        .map_or((name, None), |(base, rest)| (base, Some(rest)));
    match (named(values, base)?, coordinate) {
        (Value::Number(value), None) => Ok(value.clone()),
        (Value::Point(point), Some("x")) => Ok(point.x.clone()),
        (Value::Point(point), Some("y")) => Ok(point.y.clone()),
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

pub(super) fn check_name(name: &str, item: &Item) -> Result<()> {
    let well_formed = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let hint = match () {
        () if is_reserved(name) => "expressions already use it; choose another",
        () if !well_formed => "use letters, digits and _, and start with a letter",
        () => return Ok(()),
    };
    Err(item
        .blame_key(Error::input(format!("`{}` cannot be a name", excerpt(name))).with_hint(hint)))
}

/// The names that a binding uses, each with the value to blame if it is unknown.
fn uses<'a>(item: &'a Item, found: &mut Vec<(&'a str, &'a Item)>) -> Result<()> {
    if item.is_table() {
        let mut fields = item.entries()?.iter().filter(|entry| entry.0 != "side");
        return fields.try_for_each(|entry| uses(&entry.1, found));
    }
    if item.is_array() {
        return item.array()?.iter().try_for_each(|part| uses(part, found));
    }
    let names = item.expr()?.names();
    found.extend(names.map(|name| (name.split('.').next().unwrap_or(name), item)));
    Ok(())
}

/// Sorts bindings so that each follows those it uses; refuses unknown names and cycles.
pub(super) fn in_dependency_order(bindings: Vec<(String, Item)>) -> Result<Vec<(String, Item)>> {
    let mut places = FxHashMap::default();
    for (place, (name, item)) in bindings.iter().enumerate() {
        check_name(name, item)?;
        if places.insert(name.as_str(), place).is_some() {
            return Err(item.blame_key(Error::input(format!(
                "`{name}` is both a parameter and a definition"
            ))));
        }
    }
    let mut pending = Vec::new();
    for (_, item) in &bindings {
        let mut used = Vec::new();
        uses(item, &mut used)?;
        let place_of = |(name, item): (&str, &Item)| {
            places.get(name).copied().ok_or_else(|| {
                let error = unknown_name(name, bindings.iter().map(|binding| &binding.0));
                item.expr().map_or_else(
                    |error| error,
                    |expression| expression.blame_name(name, error),
                )
            })
        };
        pending.push(used.into_iter().map(place_of).collect::<Result<Vec<_>>>()?);
    }
    let (mut started, mut done) = (vec![false; bindings.len()], vec![false; bindings.len()]);
    let mut order = Vec::new();
    for first in 0..bindings.len() {
        let mut path = if done[first] { Vec::new() } else { vec![first] };
        while let Some(&current) = path.last() {
            started[current] = true;
            match pending[current].pop() {
                Some(next) if done[next] => {}
                Some(next) if started[next] => {
                    let cycle = path.iter().skip_while(|&&step| step != next).chain([&next]);
                    let cycle: Vec<_> = cycle.map(|&step| bindings[step].0.as_str()).collect();
                    let error = Error::input(format!(
                        "cyclic definition: {}",
                        excerpt(&cycle.join(" → "))
                    ));
                    return Err(bindings[next]
                        .1
                        .blame(error.with_hint("give one of them a value of its own")));
                }
                Some(next) => path.push(next),
                None => {
                    done[current] = true;
                    order.extend(path.pop());
                }
            }
        }
    }
    Ok(order
        .into_iter()
        .map(|place| bindings[place].clone())
        .collect())
}
