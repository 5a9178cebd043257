//! That a quantity rises, falls or bends one way along a parameter.

use std::cmp::Ordering;

use rug::Rational;

use super::outcome::{Basis, Effort, Failure, Outcome, Status};
use super::relation::{shown, sign};
use crate::Result;
use crate::family::signs::{Limits, Prover};
use crate::trusted::claim::{Member, Trend};
use crate::trusted::expr::{Expr, Inequality};
use crate::trusted::family::{Family, Trace};
use crate::trusted::number::{End, Real};

/// A member's neighbours lie this fraction of the parameter's range to either side. The nearer ones
/// are for a member beside a break in the family.
const STEPS: [i32; 3] = [1_000, 1_000_000, 1_000_000_000];
/// The boxes that each condition may take, and the nodes that all may, to show a stretch unbroken.
const BOXES: usize = 500;
const WORK: u64 = 3_000_000;

pub(super) struct Along<'a> {
    pub quantity: &'a Expr,
    pub trend: Trend,
    pub parameter: &'a str,
    pub given: &'a [Inequality],
}

/// The quantity at one value of the parameter.
struct Reading {
    at: Real,
    value: Real,
}

impl<'a> Along<'a> {
    /// Compares a member with its two neighbours, as far as they are members too.
    pub fn judge(&self, member: &mut Member<'a>, effort: Effort) -> Result<Outcome> {
        if member.file.parameter(self.parameter)?.is_integer {
            let run = self.run(member, &1.into())?;
            return Ok(self.compare(&run, member, effort));
        }
        let [min, max] = member.range(self.parameter)?;
        for steps in STEPS {
            let run = self.run(member, &((&max - &min) / Real::from(steps)))?;
            let outcome = self.compare(&run, member, effort);
            if outcome.status != Status::Refuted || self.is_unbroken(&run, member).is_some() {
                return Ok(outcome);
            }
        }
        Ok(Outcome::undecided(
            "it turns the other way here, but perhaps across a break in the family",
        ))
    }

    /// Up to three members, a step apart.
    fn run(&self, member: &mut Member<'a>, step: &Real) -> Result<Vec<Reading>> {
        let here = Reading {
            at: member.scope.value(self.parameter)?,
            value: member.measure(self.quantity)?,
        };
        let start = here.at.clone();
        let mut beside = |steps: i32| {
            let at = &start + step * Real::from(steps);
            let value = member
                .beside(self.parameter, at.clone(), self.given)?
                .measure(self.quantity)
                .ok()?;
            Some(Reading { at, value })
        };
        // At the edge of the family, both neighbours are taken from the side that has them.
        let run = match (beside(-1), beside(1)) {
            (Some(before), None) => [beside(-2), Some(before), Some(here)],
            (None, Some(after)) => [Some(here), Some(after), beside(2)],
            (before, after) => [before, Some(here), after],
        };
        Ok(run.into_iter().flatten().collect())
    }

    fn compare(&self, run: &[Reading], member: &mut Member, effort: Effort) -> Outcome {
        let (along, values) = (
            self.parameter,
            Vec::from_iter(run.iter().map(|own| own.value.clone())),
        );
        let differences =
            |terms: &[Real]| Vec::from_iter(terms.windows(2).map(|pair| &pair[1] - &pair[0]));
        let changes = match self.trend {
            Trend::Increasing | Trend::Decreasing => differences(&values),
            Trend::Convex | Trend::Concave => differences(&differences(&values)),
        };
        if changes.is_empty() {
            return Outcome::holds(
                Basis::Agreement,
                format!("it says nothing here, with no room to vary {along}"),
            );
        }
        let effort = Effort {
            proves: true,
            ..effort
        };
        let signs: Vec<_> = changes
            .iter()
            .map(|change| sign(change, member, effort))
            .collect();
        let listed: Vec<_> = values.iter().map(shown).collect();
        let detail = format!(
            "over equal steps of {along} here it is {}",
            listed.join(", ")
        );
        let wrong = match self.trend {
            Trend::Increasing | Trend::Convex => Ordering::Less,
            Trend::Decreasing | Trend::Concave => Ordering::Greater,
        };
        match () {
            () if signs.contains(&Some(wrong)) => Outcome::refuted(Failure::TrendBroken, detail),
            () if signs.contains(&None) => Outcome::undecided(detail),
            () => Outcome::holds(Basis::Agreement, detail),
        }
    }

    /// `Some` only if every value from the first of a run to the last is proved to be a member.
    fn is_unbroken(&self, run: &[Reading], member: &Member) -> Option<()> {
        let (file, ends) = (
            member.file,
            [run.first()?, run.last()?].map(|own| End::closed(own.at.clone())),
        );
        let middle = ends[0].value.to_f64().midpoint(ends[1].value.to_f64());
        let (mut free, mut whole) = (vec![file.parameter(self.parameter).ok()?], vec![ends]);
        for (name, value) in member
            .values
            .iter()
            .filter(|(name, _)| *name != self.parameter)
        {
            free.push(file.parameter(name).ok()?);
            whole.push([value; 2].map(|end| End::closed(end.clone())));
        }
        let (mut prover, stretch) = (Prover::new(free.len(), WORK), Family { file, free, whole });
        let held = stretch.held(&stretch.whole, &mut prover.tape);
        let mut trace = Trace::new(
            &stretch,
            &held,
            &[Rational::from_f64(middle)?],
            &prover.tape,
        )
        .ok()?;
        (trace.restrict(
            file,
            &[file.requirements(), self.given].concat(),
            &mut prover.tape,
        ))
        .ok()?;
        (0..trace.steps.len()).try_for_each(|step| {
            let goal = trace.goal(step, &stretch.whole, &mut prover.tape);
            let found = prover.prove(&goal, &mut Limits::boxes(BOXES)).ok()?;
            // The search is not trusted, so its steps are taken again.
            found.adapted(&goal, &mut prover.tape).map(drop)
        })
    }
}
