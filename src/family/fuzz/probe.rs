//! Tests single members, for a proof that has got stuck near them.

use super::axis::{rounded, simplest_near};
use super::campaign::Options;
use super::report::Example;
use super::space::Place;
use super::tester::{Fault, Tester, Trial};
use crate::family::claim::{Effort, Failure};
use crate::trusted::claim::Claim;
use crate::trusted::number::Bounds;
use crate::{CoverFile, ErrorKind, Result, prove};

/// A value is recognised as a decimal with so few digits, or by a fraction with so small a denominator.
const SHORT_DIGITS: usize = 4;
const MAX_DENOMINATOR: i32 = 60;
/// A place is moved to the end of its range only from within this part of that.
const NEAR_END: f64 = 1e-3;

/// Parameters are passed as plain numbers, with angles in radians.
pub(crate) struct Probe {
    tester: Tester,
}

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
        let tester = match claim {
            Some(claim) => Tester::of_claim(file, claim, &limits)?,
            None => Tester::of_construction(file, Vec::new(), &limits)?,
        };
        Ok(Self { tester })
    }

    /// Fails if the file is at fault whatever its parameters are.
    pub fn refuse_malformed(&self) -> Result<()> {
        match self.tester.space.file.cover() {
            Err(error) if error.kind() == ErrorKind::Input => Err(error),
            _ => Ok(()),
        }
    }

    pub fn has_conditions(&self) -> bool {
        self.tester.space.has_conditions()
    }

    /// In degrees, for a parameter that the file writes so.
    pub fn in_unit(&self, axis: usize, value: f64) -> f64 {
        if self.tester.space.axes[axis].in_degrees() {
            value.to_degrees()
        } else {
            value
        }
    }

    /// What must follow a number that is in radians, if the parameter is an angle.
    pub fn radians(&self, axis: usize) -> &'static str {
        if self.tester.space.axes[axis].unit.is_empty() {
            ""
        } else {
            " rad"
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
            true => self.tester.space.violation(&self.in_units(values)),
            false => 0.0,
        }
    }

    pub fn is_defined(&self, values: &[f64]) -> bool {
        self.tester
            .member(&self.tester.space.texts(&self.in_units(values)))
            .is_ok()
    }

    /// The shortest decimal within `reach` of a value, with its unit.
    pub fn text(&self, axis: usize, value: f64, reach: f64) -> String {
        let near = simplest_near(self.in_unit(axis, value), self.in_unit(axis, reach));
        format!("{near}{}", self.tester.space.axes[axis].unit)
    }

    /// A short decimal, a small fraction or the root of one, if the value is within `reach` of it.
    pub fn recognised(&self, axis: usize, value: f64, reach: f64) -> String {
        let unit = self.tester.space.axes[axis].unit;
        let [near, within] = [value, reach].map(|number| self.in_unit(axis, number));
        let fraction = |value: f64, within: f64| {
            let mut multiples = (1..=MAX_DENOMINATOR)
                .map(f64::from)
                .map(|below| ((value * below).round(), below));
            multiples.find(|(above, below)| (above / below - value).abs() <= within)
        };
        match (
            fraction(near, within),
            fraction(near * near, 2.0 * near * within),
        ) {
            _ if (rounded(near, SHORT_DIGITS) - near).abs() <= within => {
                self.text(axis, value, reach)
            }
            (Some((above, below)), _) => format!("({above}/{below}){unit}"),
            (_, Some((above, below))) => format!("sqrt({above}/{below}){unit}"),
            _ => self.text(axis, value, reach),
        }
    }

    /// The simplest place within `reach` of these values, if that meets the conditions.
    pub fn place(&self, values: &[f64], reach: &[f64]) -> Place {
        let (space, place) = (&self.tester.space, self.in_units(values));
        let simple = (place.iter().zip(self.in_units(reach)).zip(&space.axes)).map(
            |((&value, reach), axis)| {
                let end = [axis.min, axis.max]
                    .into_iter()
                    .find(|end| (end - value).abs() <= 1.001 * reach);
                let near = simplest_near(value, reach).clamp(axis.min, axis.max);
                end.filter(|_| reach < NEAR_END * axis.width())
                    .unwrap_or(near)
            },
        );
        Some(simple.collect::<Place>())
            .filter(|simple| space.admits(simple))
            .unwrap_or(place)
    }

    /// With `shrinks`, a failure is moved to the simplest values that share it.
    pub fn examine(&self, place: &[f64], shrinks: bool) -> Seen {
        let (tester, mut trial) = (&self.tester, Trial::default());
        if !tester.space.admits(place) || tester.test(place, None, &mut trial).is_err() {
            return Seen::Nothing;
        }
        let Some(Fault { cause, seen }) = trial.faults.into_iter().min_by_key(|fault| fault.cause)
        else {
            let undefined = trial.degenerate.pop();
            return undefined.map_or(Seen::Nothing, |seen| {
                Seen::Undefined(tester.example_of(seen))
            });
        };
        let example = tester.example_of(if shrinks {
            tester.shrink(cause, seen)
        } else {
            seen
        });
        match cause.failure {
            Failure::ConstructionUndefined => Seen::Undefined(example),
            _ => Seen::Fails(example),
        }
    }

    /// Each parameter's value at a place, as an expression.
    pub fn texts(&self, place: &[f64]) -> Vec<String> {
        self.tester.space.texts(place)
    }

    /// The simplest member of a box, if it fails by however little.
    pub fn examine_box(&self, sides: &[Bounds]) -> Option<Example> {
        let middle: Vec<_> = sides.iter().map(|side| side.middle()).collect();
        let reach: Vec<_> = sides.iter().map(|side| (side.hi - side.lo) / 2.0).collect();
        self.examine_exactly(self.texts(&self.place(&middle, &reach)))
    }

    /// The member with these values, if it fails by however little. This is slower than
    /// [`Self::examine`], and takes values that are no floats.
    pub fn examine_exactly(&self, texts: Vec<String>) -> Option<Example> {
        let (tester, mut trial) = (&self.tester, Trial::default());
        let member = tester.member(&texts).ok()?;
        (tester.test_member(member, &[], None, Effort::THOROUGH, &mut trial)).ok()?;
        let fault = trial.faults.into_iter().min_by_key(|fault| fault.cause)?;
        Some(tester.example(texts, fault.seen.detail))
    }

    /// A member that fails, if the draws meet one.
    pub fn draw(&self, options: &Options) -> Result<Option<Example>> {
        let report = options.follow(&self.tester.space.file, std::slice::from_ref(&self.tester))?;
        let mut found = report.findings.into_iter();
        Ok(found
            .find(|found| found.cause != Failure::ConstructionUndefined)
            .map(|found| found.example))
    }
}
