//! The values that a swept parameter takes.

use crate::prove::erased::OrderBy;
use crate::trusted::error::excerpt;
use crate::trusted::expr;
use crate::trusted::expr::Expr;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// The most points that a sweep may have, over all its axes.
pub(super) const MAX_POINTS: usize = 250_000;
/// The steps of a range that names no step.
const DEFAULT_STEPS: i32 = 60;
/// Values within this part of one another are listed once.
const SAME_VALUE: f64 = 1e-14;
/// A range that falls short of its end by this part of a step still reaches it.
const STEP_ROUNDING: f64 = 1e-9;

/// A swept parameter.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Axis {
    /// The parameter's name.
    pub name: String,
    /// Whether it was written in degrees, and so is given in them.
    pub in_degrees: bool,
    /// Rising.
    #[serde(skip)]
    pub(super) values: Vec<Setting>,
    /// The last value or end of a range, as it was written.
    #[serde(skip)]
    pub(super) last_written: String,
}

/// An exact value, with an expression for it.
#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub text: String,
    pub value: Real,
}

impl Setting {
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self {
            text: text.trim().into(),
            value: expr::constant("--sweep", text)?,
        })
    }

    /// The factor keeps it from being a bare number, which an angle may not be.
    pub fn near(value: f64) -> Result<Self> {
        Self::parse(&format!("{value:e}*1"))
    }
}

impl Axis {
    /// Reads `name=from..to`, `name=from..to:step`, or a list of values and ranges with commas.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let hint = "write --sweep \"alpha=10 deg..90 deg:5 deg\" or --sweep R=1,2,5";
        let (name, list) = text.split_once('=').ok_or_else(|| {
            Error::input(format!("--sweep {} gives no values", excerpt(text))).with_hint(hint)
        })?;
        let mut depth = 0;
        let items = list.split(|character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            character == ',' && depth == 0
        });
        let (mut values, mut last_written) = (Vec::new(), "");
        for item in items {
            last_written = item
                .rsplit("..")
                .next()
                .and_then(|end| end.split(':').next())
                .unwrap_or(item);
            match item.split_once("..") {
                Some((from, rest)) => {
                    values.extend(range(from, rest, MAX_POINTS.saturating_sub(values.len()))?)
                }
                None => values.push(Setting::parse(item)?),
            }
        }
        if values
            .iter()
            .any(|setting| setting.value.to_f64().abs() > 1e100)
        {
            return Err(Error::limit("a swept value may be at most 1e100 in size"));
        }
        values.order_by(|a, b| a.value.to_f64().total_cmp(&b.value.to_f64()));
        values.dedup_by(|a, b| {
            (a.value.to_f64() - b.value.to_f64()).abs() <= SAME_VALUE * a.value.to_f64().abs()
        });
        Ok(Self {
            name: name.trim().into(),
            values,
            last_written: last_written.into(),
            in_degrees: list.contains("deg") || list.contains('°'),
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// A value in the unit that it is shown in.
    pub(crate) fn shown(&self, value: f64) -> f64 {
        let value = if self.in_degrees {
            value.to_degrees()
        } else {
            value
        };
        // Thirteen digits drop the noise of the conversion.
        format!("{value:.12e}").parse().unwrap_or(value)
    }

    pub(crate) fn shown_at(&self, step: usize) -> f64 {
        self.shown(self.values[step].value.to_f64())
    }

    /// The name with its unit.
    pub(crate) fn label(&self) -> String {
        self.name.clone() + if self.in_degrees { " (deg)" } else { "" }
    }
}

fn range(from: &str, rest: &str, room: usize) -> Result<Vec<Setting>> {
    let (to, step) = rest
        .split_once(':')
        .map_or((rest, None), |(to, step)| (to, Some(step)));
    let parts = [from, to]
        .into_iter()
        .chain(step)
        .map(|part| Expr::parse("--sweep", part))
        .collect::<Result<Vec<_>>>()?;
    if let Some(bare) = parts
        .iter()
        .find(|part| part.is_bare_number())
        .filter(|_| parts.iter().any(Expr::has_angle_unit))
    {
        return Err(bare.blame(
            Error::input("an angle needs a unit")
                .with_hint("give both ends and the step one, as in 1 deg..90 deg:1 deg"),
        ));
    }
    let (from, to) = (Setting::parse(from)?, Setting::parse(to)?);
    let default = format!("(({}) - ({}))/{DEFAULT_STEPS}", to.text, from.text);
    let step = Setting::parse(step.unwrap_or(&default))?;
    let steps = (&to.value - &from.value).to_f64() / step.value.to_f64();
    if steps.is_nan() || steps < 0.0 || step.value.to_f64() == 0.0 {
        return Err(Error::input(
            "this range's step does not lead from its start to its end",
        ));
    }
    if steps >= room as f64 {
        return Err(too_many());
    }
    let at = |count: i32| Setting {
        text: format!("({}) + {count}*({})", from.text, step.text),
        value: &from.value + &step.value * Real::from(count),
    };
    Ok((0..=(steps + STEP_ROUNDING) as i32).map(at).collect())
}

pub(super) fn too_many() -> Error {
    Error::limit(format!("a sweep may have at most {MAX_POINTS} points"))
        .with_hint("take a longer step")
}
