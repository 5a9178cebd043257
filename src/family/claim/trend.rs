//! That a quantity rises, falls or bends one way along a parameter.

use std::cmp::Ordering;

use super::read::{Claim, Trend};
use super::relation::{shown, sign};
use super::{Basis, Effort, Failure, Member, Outcome};
use crate::Result;
use crate::trusted::expr::Expr;
use crate::trusted::number::Real;

/// A member's neighbours lie this fraction of the parameter's range to either side.
const STEPS: i32 = 1_000;

/// Compares a member with its two neighbours, as far as they are members too.
pub(super) fn judge<'a>(
    claim: &Claim,
    (quantity, trend, along): (&Expr, Trend, &'a str),
    member: &mut Member<'a>,
    effort: Effort,
) -> Result<Outcome> {
    let [min, max] = member.range(along)?;
    let here = member.scope.value(along)?;
    let step = match member.file.parameter(along)?.is_integer {
        true => 1.into(),
        false => (&max - &min) / Real::from(STEPS),
    };
    let value = member.measure(quantity)?;
    let mut beside = |steps: i32| {
        let there = &here + &step * Real::from(steps);
        member
            .beside(along, there, &claim.given)?
            .measure(quantity)
            .ok()
    };
    // At the edge of the family, both neighbours are taken from the side that has them.
    let run = match (beside(-1), beside(1)) {
        (Some(before), None) => [beside(-2), Some(before), Some(value)],
        (None, Some(after)) => [Some(value), Some(after), beside(2)],
        (before, after) => [before, Some(value), after],
    };
    let values: Vec<_> = run.into_iter().flatten().collect();
    let differences = |terms: &[Real]| {
        terms
            .windows(2)
            .map(|pair| &pair[1] - &pair[0])
            .collect::<Vec<_>>()
    };
    let changes = match trend {
        Trend::Increasing | Trend::Decreasing => differences(&values),
        Trend::Convex | Trend::Concave => differences(&differences(&values)),
    };
    if changes.is_empty() {
        return Ok(Outcome::holds(
            Basis::Agreement,
            format!("it says nothing here, with no room to vary {along}"),
        ));
    }
    let rises = matches!(trend, Trend::Increasing | Trend::Convex);
    let signs: Vec<_> = changes
        .iter()
        .map(|change| {
            sign(
                change,
                member,
                Effort {
                    proves: true,
                    ..effort
                },
            )
        })
        .collect();
    let listed: Vec<_> = values.iter().map(shown).collect();
    let run = format!(
        "over equal steps of {along} here it is {}",
        listed.join(", ")
    );
    let wrong = if rises {
        Ordering::Less
    } else {
        Ordering::Greater
    };
    Ok(match () {
        () if signs.contains(&Some(wrong)) => Outcome::refuted(Failure::TrendBroken, run),
        () if signs.contains(&None) => Outcome::undecided(run),
        () => Outcome::holds(Basis::Agreement, run),
    })
}
