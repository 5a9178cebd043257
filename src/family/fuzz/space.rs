//! The parameters that a campaign varies, and how their values are written.

use super::floats::{Floats, Guard};
use crate::family::claim::{Claim, Member};
use crate::trusted::cover_file::shape_keys;
use crate::trusted::cover_file::{Item, Parameter, Scope};
use crate::trusted::expr::{Expr, Inequality, Operator, Step};
use crate::{CoverFile, Error, ErrorKind, Result};

/// A value for each axis, in that axis's unit. It stands for its shortest decimals.
pub(super) type Place = Vec<f64>;

/// One parameter that varies.
pub(super) struct Axis {
    pub name: String,
    pub min: f64,
    pub max: f64,
    /// The value in the file.
    pub usual: f64,
    /// The three of them as the file writes them, which is exact.
    written: [Expr; 3],
    /// What follows a number: ` deg`, ` rad` or nothing.
    pub unit: &'static str,
    is_integer: bool,
}

/// The members of a file that meet some further conditions.
pub(super) struct Space {
    pub file: CoverFile,
    pub axes: Vec<Axis>,
    conditions: Vec<Inequality>,
    /// The expressions, besides the definitions, whose guards are worth visiting.
    watched: Vec<Expr>,
}

impl Axis {
    fn new(
        parameter: &Parameter,
        [min, max]: &[Expr; 2],
        floats: &mut Scope<Floats>,
    ) -> Result<Self> {
        let written = [min.clone(), max.clone(), parameter.value.clone()];
        let in_degrees = written
            .iter()
            .flat_map(Expr::steps)
            .any(|step| *step == Step::Apply(Operator::Degrees));
        let unit = match (parameter.is_angle, in_degrees) {
            (true, true) => " deg",
            (true, false) => " rad",
            _ => "",
        };
        let mut axis = Self {
            name: parameter.name.clone(),
            min: 0.0,
            max: 0.0,
            usual: 0.0,
            written,
            unit,
            is_integer: parameter.is_integer,
        };
        [axis.min, axis.max, axis.usual] = axis
            .written
            .each_ref()
            .map(|value| axis.in_unit(floats.float(value)));
        if !(axis.min.abs() < 1e150 && axis.max.abs() < 1e150) {
            return Err(min.blame(Error::limit(
                "`min` and `max` must be numbers between -1e150 and 1e150",
            )));
        }
        if axis.is_integer {
            // Every value is rounded when it is used, and the ends get their share of the draws.
            (axis.min, axis.max) = (axis.min.ceil() - 0.49, axis.max.floor() + 0.49);
        }
        if axis.min > axis.max {
            return Err(min.blame(Error::input(format!(
                "the `min` of `{}` is above its `max`",
                axis.name
            ))));
        }
        Ok(axis)
    }

    pub fn width(&self) -> f64 {
        self.max - self.min
    }

    pub fn in_degrees(&self) -> bool {
        self.unit == " deg"
    }

    /// The number that a value stands for, with an angle in radians.
    pub fn number(&self, value: f64) -> f64 {
        match (self.is_integer, self.in_degrees()) {
            (true, _) => value.round(),
            (_, true) => value.to_radians(),
            _ => value,
        }
    }

    /// From radians or a plain number, less the rounding noise of the last digits.
    pub fn in_unit(&self, value: f64) -> f64 {
        let value = if self.in_degrees() {
            value.to_degrees()
        } else {
            value
        };
        simplest_near(value, 1e-15 * value.abs())
    }

    /// The length of a value's text. The file's own value, if short, is simplest of all, since a
    /// finding then shows which parameters matter.
    pub fn complexity(&self, value: f64) -> usize {
        match self.text(value).len() {
            length if value == self.usual && length <= "0.1234 rad".len() => 0,
            length => length,
        }
    }

    /// The value as an expression that `--set` takes.
    pub fn text(&self, value: f64) -> String {
        if self.is_integer {
            return (value.round() + 0.0).to_string();
        }
        let is_near = |end: f64| (value - end).abs() <= 4e-15 * end.abs();
        let marks = [is_near(self.min), is_near(self.max), value == self.usual];
        match self
            .written
            .iter()
            .zip(marks)
            .find(|(written, marked)| *marked && written.names().next().is_none())
        {
            Some((written, _)) if self.unit.is_empty() || !written.is_bare_number() => {
                written.text().into()
            }
            _ if value != 0.0 && !(1e-6..1e15).contains(&value.abs()) => {
                format!("{value:e}{}", self.unit)
            }
            _ => format!("{value}{}", self.unit),
        }
    }
}

impl Space {
    /// Varies the parameters of `file` that have a range and that `varies` accepts.
    pub fn new(
        file: CoverFile,
        varies: impl Fn(&str) -> bool,
        given: &[Inequality],
        claims: &[Claim],
    ) -> Result<Self> {
        let is_free = |known: &&Parameter| file.is_free(known) && varies(&known.name);
        let free: Vec<_> = file.parameters().iter().filter(is_free).collect();
        let unknowns: Vec<_> = free
            .iter()
            .map(|parameter| (parameter.name.as_str(), f64::NAN))
            .collect();
        let (mut floats, mut without_free) = (
            Scope::in_floats(&file, &[]),
            Scope::in_floats(&file, &unknowns),
        );
        let mut axes = Vec::new();
        for (parameter, range) in free
            .iter()
            .filter_map(|parameter| Some((parameter, parameter.range.as_ref()?)))
        {
            if let Some(end) = range.iter().find(|end| without_free.float(end).is_nan()) {
                let error = Error::input(
                    "a range needs ends that have a value and do not depend on a parameter that varies",
                );
                return Err(end.blame(
                    error.with_hint("give it fixed ends, and put the inequality in `require`"),
                ));
            }
            axes.push(Axis::new(parameter, range, &mut floats)?);
        }
        let geometry = ["grow", "region", "affine"]
            .into_iter()
            .chain(shape_keys())
            .filter_map(|key| file.document().get(key));
        let watched = geometry
            .flat_map(Item::expressions)
            .chain(claims.iter().flat_map(Claim::expressions));
        let watched = watched
            .filter(|expression| expression.steps().count() > 1)
            .take(MAX_WATCHED)
            .cloned()
            .collect();
        let conditions = [file.requirements(), given].concat();
        Ok(Self {
            file,
            axes,
            conditions,
            watched,
        })
    }

    pub fn usual(&self) -> Place {
        self.axes.iter().map(|axis| axis.usual).collect()
    }

    pub fn is_in_range(&self, place: &[f64]) -> bool {
        self.axes
            .iter()
            .zip(place)
            .all(|(axis, value)| (axis.min..=axis.max).contains(value))
    }

    fn floats(&self, place: &[f64]) -> Scope<Floats> {
        let values = self.axes.iter().zip(place);
        let values = values.map(|(axis, &value)| (axis.name.as_str(), axis.number(value)));
        Scope::in_floats(&self.file, &values.collect::<Vec<_>>())
    }

    /// How far the conditions are from holding, roughly: zero where they seem to.
    pub fn violation(&self, place: &[f64]) -> f64 {
        let mut floats = self.floats(place);
        let shortfall = |condition: &Inequality| {
            let (lesser, greater) = (
                floats.float(&condition.lesser),
                floats.float(&condition.greater),
            );
            // Rounding must not hide an edge that is allowed, nor admit one that is not.
            let noise = 1e-15 * (lesser.abs() + greater.abs()) + f64::MIN_POSITIVE;
            let shortfall = lesser - greater + if condition.strict { noise } else { -noise };
            if shortfall.is_nan() {
                1e100
            } else {
                shortfall.max(0.0)
            }
        };
        self.conditions.iter().map(shortfall).sum()
    }

    pub fn admits(&self, place: &[f64]) -> bool {
        self.is_in_range(place) && self.violation(place) == 0.0
    }

    pub fn has_conditions(&self) -> bool {
        !self.conditions.is_empty()
    }

    pub fn guards(&self, place: &[f64]) -> Vec<Guard> {
        let mut floats = self.floats(place);
        for expression in &self.watched {
            floats.float(expression);
        }
        floats.judge.guards
    }

    /// The parameters that vary, as `--set` takes them.
    pub fn settings(&self, place: &[f64]) -> Vec<(String, String)> {
        self.axes
            .iter()
            .zip(place)
            .map(|(axis, &value)| (axis.name.clone(), axis.text(value)))
            .collect()
    }

    /// The exact member, read from the very text that a finding would print.
    pub fn member(&self, place: &[f64]) -> Result<Member<'_>> {
        let values = self.axes.iter().zip(place);
        let values = values.map(|(axis, &value)| {
            Ok((
                axis.name.as_str(),
                crate::trusted::expr::constant(&axis.name, &axis.text(value))?,
            ))
        });
        let mut member = Member::new(&self.file, values.collect::<Result<_>>()?)?;
        for axis in &self.axes {
            if !member.is_in_range(&axis.name)? {
                return Err(Error::new(
                    ErrorKind::UnmetRequirement,
                    "it is out of range",
                ));
            }
        }
        Ok(member)
    }
}

/// Beyond this many expressions, looking for their guards would cost more than the proofs.
const MAX_WATCHED: usize = 500;

/// The number with the fewest significant digits that is within `tolerance` of `value`.
pub(crate) fn simplest_near(value: f64, tolerance: f64) -> f64 {
    let roundings = (1..=16).map(|digits| rounded(value, digits));
    [0.0]
        .into_iter()
        .chain(roundings)
        .find(|near| (near - value).abs() <= tolerance)
        .unwrap_or(value)
}

/// The float nearest to `value` written with this many significant digits.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}
