//! One parameter that a campaign varies, and how its values are written.

use std::ops::Range;

use crate::family::formulas::Formulas;
use crate::trusted::cover_file::Parameter;
use crate::trusted::expr::{Expr, Operator, Step};
use crate::trusted::family::MAX_END;
use crate::{Error, Result};

/// The part of a float that is put down to rounding.
pub(super) const NOISE: f64 = 1e-15;
const ALMOST_HALF: f64 = 0.49;
/// Numbers of other sizes are written with an exponent.
const PLAIN_DECIMALS: Range<f64> = 1e-6..1e15;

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

impl Axis {
    /// `fixed` has the file's own value for every parameter.
    pub fn new(
        parameter: &Parameter,
        [min, max]: &[Expr; 2],
        fixed: &mut Formulas,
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
        let mut float = |value| {
            fixed
                .constant(value)
                .ok()
                .flatten()
                .map_or(f64::NAN, |value| value.to_f64())
        };
        [axis.min, axis.max, axis.usual] = axis
            .written
            .each_ref()
            .map(|value| axis.in_unit(float(value)));
        if !(axis.min.abs() < MAX_END && axis.max.abs() < MAX_END) {
            return Err(min.blame(Error::limit(
                "`min` and `max` must be numbers between -1e150 and 1e150",
            )));
        }
        if axis.is_integer {
            // Every value is rounded when it is used, and the ends get their share of the draws.
            (axis.min, axis.max) = (
                axis.min.ceil() - ALMOST_HALF,
                axis.max.floor() + ALMOST_HALF,
            );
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
        simplest_near(value, NOISE * value.abs())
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
        let is_near = |end: f64| (value - end).abs() <= 4.0 * NOISE * end.abs();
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
            _ if value != 0.0 && !PLAIN_DECIMALS.contains(&value.abs()) => {
                format!("{value:e}{}", self.unit)
            }
            _ => format!("{value}{}", self.unit),
        }
    }
}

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
