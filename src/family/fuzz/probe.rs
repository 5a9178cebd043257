//! Tests single members, for a proof that has got stuck near them.

use super::campaign::Options;
use super::report::Example;
use super::space::{Place, rounded, simplest_near};
use super::tester::{Tester, Trial};
use crate::family::claim::{Claim, Failure};
use crate::{CoverFile, ErrorKind, Result, prove};

/// Parameters are passed as plain numbers, with angles in radians.
pub(crate) struct Probe(Tester);

pub(crate) enum Seen {
    Fails(Example),
    Undefined(Example),
    Nothing,
}

impl Probe {
    /// For a claim, or else for the construction.
    pub fn new(file: &CoverFile, claim: Option<&Claim>, options: &prove::Options) -> Result<Self> {
        let limits = Options {
            proof: options.clone(),
            ..Options::default()
        }
        .limits(file)?;
        Ok(Self(match claim {
            Some(claim) => Tester::of_claim(file, claim, &limits)?,
            None => Tester::of_construction(file, Vec::new(), &limits)?,
        }))
    }

    /// Fails if the file is at fault whatever its parameters are.
    pub fn refuse_malformed(&self) -> Result<()> {
        match self.0.space.file.cover() {
            Err(error) if error.kind() == ErrorKind::Input => Err(error),
            _ => Ok(()),
        }
    }

    pub fn has_conditions(&self) -> bool {
        self.0.space.has_conditions()
    }

    /// In degrees, for a parameter that the file writes so.
    pub fn in_unit(&self, axis: usize, value: f64) -> f64 {
        if self.0.space.axes[axis].in_degrees() {
            value.to_degrees()
        } else {
            value
        }
    }

    fn in_units(&self, values: &[f64]) -> Place {
        values
            .iter()
            .enumerate()
            .map(|(axis, &value)| self.in_unit(axis, value))
            .collect()
    }

    /// Zero where the conditions seem to hold.
    pub fn violation(&self, values: &[f64]) -> f64 {
        match self.has_conditions() {
            true => self.0.space.violation(&self.in_units(values)),
            false => 0.0,
        }
    }

    pub fn is_defined(&self, values: &[f64]) -> bool {
        self.0.member(&self.in_units(values)).is_ok()
    }

    /// The shortest decimal within `reach` of a value, with its unit.
    pub fn text(&self, axis: usize, value: f64, reach: f64) -> String {
        let near = simplest_near(self.in_unit(axis, value), self.in_unit(axis, reach));
        format!("{near}{}", self.0.space.axes[axis].unit)
    }

    /// A short decimal, a small fraction or the root of one, if the value is within `reach` of it.
    pub fn recognised(&self, axis: usize, value: f64, reach: f64) -> String {
        let unit = self.0.space.axes[axis].unit;
        let [near, within] = [value, reach].map(|number| self.in_unit(axis, number));
        let fraction = |value: f64, within: f64| {
            let mut multiples = (1..=60)
                .map(f64::from)
                .map(|below| ((value * below).round(), below));
            multiples.find(|(above, below)| (above / below - value).abs() <= within)
        };
        match (
            fraction(near, within),
            fraction(near * near, 2.0 * near * within),
        ) {
            _ if (rounded(near, 4) - near).abs() <= within => self.text(axis, value, reach),
            (Some((above, below)), _) => format!("({above}/{below}){unit}"),
            (_, Some((above, below))) => format!("sqrt({above}/{below}){unit}"),
            _ => self.text(axis, value, reach),
        }
    }

    /// The simplest place within `reach` of these values, if that meets the conditions.
    pub fn place(&self, values: &[f64], reach: &[f64]) -> Place {
        let (space, place) = (&self.0.space, self.in_units(values));
        let simple = (place.iter().zip(self.in_units(reach)).zip(&space.axes)).map(
            |((&value, reach), axis)| {
                let end = [axis.min, axis.max]
                    .into_iter()
                    .find(|end| (end - value).abs() <= 1.001 * reach);
                let near = simplest_near(value, reach).clamp(axis.min, axis.max);
                end.filter(|_| reach < 1e-3 * axis.width()).unwrap_or(near)
            },
        );
        Some(simple.collect::<Place>())
            .filter(|simple| space.admits(simple))
            .unwrap_or(place)
    }

    /// With `shrinks`, a failure is moved to the simplest values that share it.
    pub fn examine(&self, place: &[f64], shrinks: bool) -> Seen {
        let (tester, mut trial) = (&self.0, Trial::default());
        if !tester.space.admits(place) || tester.test(place, None, &mut trial).is_err() {
            return Seen::Nothing;
        }
        let example = |place: &[f64], detail| {
            Example::new(&tester.space.file, tester.space.settings(place), detail)
        };
        let Some((cause, place, detail)) =
            trial.failures.into_iter().min_by_key(|failure| failure.0)
        else {
            return trial
                .degenerate
                .pop()
                .map_or(Seen::Nothing, |(place, detail)| {
                    Seen::Undefined(example(&place, detail))
                });
        };
        let (place, detail) = if shrinks {
            tester.shrink(cause, place, detail)
        } else {
            (place, detail)
        };
        match cause.1 {
            Failure::ConstructionUndefined => Seen::Undefined(example(&place, detail)),
            _ => Seen::Fails(example(&place, detail)),
        }
    }

    /// A member that fails, if the draws meet one.
    pub fn draw(&self, options: &Options) -> Result<Option<Example>> {
        let report = options.follow(&self.0.space.file, std::slice::from_ref(&self.0))?;
        let mut found = report.findings.into_iter();
        Ok(found
            .find(|found| found.cause != Failure::ConstructionUndefined)
            .map(|found| found.example))
    }
}
