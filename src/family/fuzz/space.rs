//! The members that a campaign draws from.

use super::axis::{Axis, NOISE};
use crate::family::floats;
use crate::family::formulas::{Formulas, Guard};
use crate::trusted::claim::{Claim, Member};
use crate::trusted::cover_file::{Item, Parameter, shape_keys};
use crate::trusted::expr::{Expr, Inequality, constant};
use crate::trusted::signs::{Id, Program};
use crate::{CoverFile, Error, ErrorKind, Result};

/// Beyond this many expressions, looking for their guards would cost more than the proofs.
const MAX_WATCHED: usize = 500;
/// How far a condition that has no value is from holding.
const HOPELESS: f64 = 1e100;

/// A value for each axis, in that axis's unit. It stands for its shortest decimals.
pub(super) type Place = Vec<f64>;

/// The members of a file that meet some further conditions. Its floats only choose where to look.
pub(super) struct Space {
    pub file: CoverFile,
    pub axes: Vec<Axis>,
    comparisons: Vec<Comparison>,
    conditions: Program,
    /// Those of the definitions, the geometry and the claims.
    pub guards: Vec<Guard>,
    watched: Program,
}

/// A condition, by the nodes of its sides.
struct Comparison {
    lesser: Id,
    greater: Id,
    strict: bool,
}

impl Space {
    /// Varies the parameters of `file` that have a range and that `varies` accepts.
    pub fn new(
        file: CoverFile,
        varies: &dyn Fn(&str) -> bool,
        given: &[Inequality],
        claims: &[Claim],
    ) -> Result<Self> {
        let is_free = |known: &&Parameter| file.is_free(known) && varies(&known.name);
        let free: Vec<_> = file.parameters().iter().filter(is_free).collect();
        let names: Vec<_> = free.iter().map(|parameter| &*parameter.name).collect();
        let (mut formulas, mut fixed) = (
            Formulas::new(&file, &names, &[]),
            Formulas::new(&file, &[], &[]),
        );
        let mut axes = Vec::new();
        for parameter in free {
            let range = file.range(&parameter.name)?;
            if let Some(end) = range
                .iter()
                .find(|end| !matches!(formulas.constant(end), Ok(Some(_))))
            {
                let error = Error::input(
                    "a range needs ends that have a value and do not depend on a parameter that varies",
                );
                return Err(end.blame(
                    error.with_hint("give it fixed ends, and put the inequality in `require`"),
                ));
            }
            axes.push(Axis::new(parameter, range, &mut fixed)?);
        }
        let mut comparisons = Vec::new();
        for condition in file.requirements().iter().chain(given) {
            comparisons.push(Comparison {
                lesser: formulas.add(&condition.lesser)?,
                greater: formulas.add(&condition.greater)?,
                strict: condition.strict,
            });
        }
        let conditions =
            formulas.program(comparisons.iter().flat_map(|own| [own.lesser, own.greater]));
        formulas.add_definitions();
        // What cannot be read here is a word or a measure, or a fault that a member will report.
        watched(&file, claims).for_each(|expression| drop(formulas.add(expression)));
        let guards = formulas.guards().to_vec();
        let watched = formulas.program(guards.iter().map(|guard| guard.node));
        Ok(Self {
            file,
            axes,
            comparisons,
            conditions,
            guards,
            watched,
        })
    }

    pub fn usual(&self) -> Place {
        self.axes.iter().map(|axis| axis.usual).collect()
    }

    fn is_in_range(&self, place: &[f64]) -> bool {
        (self.axes.iter().zip(place)).all(|(axis, value)| (axis.min..=axis.max).contains(value))
    }

    /// Each of a program's nodes at a place.
    fn floats<'a>(&self, program: &'a Program, place: &[f64]) -> impl Fn(Id) -> f64 + use<'a> {
        let point = (self.axes.iter().zip(place)).map(|(axis, &value)| axis.number(value));
        let values = floats::values(program, &Vec::from_iter(point));
        move |id| program.place(id).map_or(f64::NAN, |place| values[place])
    }

    /// How far the conditions are from holding, roughly: zero where they seem to.
    pub fn violation(&self, place: &[f64]) -> f64 {
        let float = self.floats(&self.conditions, place);
        let shortfall = |condition: &Comparison| {
            let (lesser, greater) = (float(condition.lesser), float(condition.greater));
            // Rounding must not hide an edge that is allowed, nor admit one that is not.
            let noise = NOISE * (lesser.abs() + greater.abs()) + f64::MIN_POSITIVE;
            let shortfall = lesser - greater + if condition.strict { noise } else { -noise };
            if shortfall.is_nan() {
                HOPELESS
            } else {
                shortfall.max(0.0)
            }
        };
        self.comparisons.iter().map(shortfall).sum()
    }

    pub fn admits(&self, place: &[f64]) -> bool {
        self.is_in_range(place) && self.violation(place) == 0.0
    }

    pub fn has_conditions(&self) -> bool {
        !self.comparisons.is_empty()
    }

    /// The value of each of the guards.
    pub fn guards_at(&self, place: &[f64]) -> Vec<f64> {
        let float = self.floats(&self.watched, place);
        self.guards.iter().map(|guard| float(guard.node)).collect()
    }

    /// Each axis's value, as `--set` takes it.
    pub fn texts(&self, place: &[f64]) -> Vec<String> {
        (self
            .axes
            .iter()
            .zip(place)
            .map(|(axis, &value)| axis.text(value)))
        .collect()
    }

    /// The exact member, read from the very `texts` that a finding would print.
    pub fn member(&self, texts: &[String]) -> Result<Member<'_>> {
        let value = |(axis, text): (&'_ Axis, &String)| constant(&axis.name, text);
        let values: Result<Vec<_>> = self.axes.iter().zip(texts).map(value).collect();
        let names = self.axes.iter().map(|axis| axis.name.as_str());
        let mut member = Member::new(&self.file, names.zip(values?).collect())?;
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

/// The expressions, besides the definitions, whose guards are worth visiting.
fn watched<'a>(file: &'a CoverFile, claims: &'a [Claim]) -> impl Iterator<Item = &'a Expr> {
    let keys = ["grow", "region", "affine"].into_iter().chain(shape_keys());
    let geometry = keys.filter_map(|key| file.document().get(key));
    let all =
        (geometry.flat_map(Item::expressions)).chain(claims.iter().flat_map(Claim::expressions));
    all.filter(|expression| expression.steps().count() > 1)
        .take(MAX_WATCHED)
}
