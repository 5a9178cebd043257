//! A claimed minimum, and where it lies.
//!
//! The lower side comes from branch and bound on an expression; for a measure, that is the file's
//! own formula for it. The upper side is measured on a member that is proved to cover.

use rug::Rational;
use rug::float::Round;

use super::outcome::{Basis, Effort, Failure, Outcome, Status};
use super::relation::{self, Known, shown};
use super::structure::covers;
use crate::family::minimize::{self, Domain};
use crate::prove::decimal::text::{exact_text, round_decimal};
use crate::trusted::claim::{Claim, Member, Minimum, Relation, bare_measure, uses_measure};
use crate::trusted::expr::{Expr, Inequality};
use crate::trusted::family::format::Settings;
use crate::trusted::number::{Judge, Real, power_of_ten};
use crate::{CoverFile, Result};

/// The width to which a minimum is enclosed. Most of a search goes into ruling out places far from
/// it, so a coarser first try would save little.
const TOLERANCE: f64 = 1e-12;
/// Covering is proved of shapes grown by 1e-30, so a member must win by more than that costs.
const MARGIN_DECIMALS: i32 = 25;
/// A best value is moved to one with so few decimals, or to an end of its range, from this near.
const ROUND_DECIMALS: i32 = 4;
const NEAR: f64 = 1e-4;

/// `search` keeps the finished search, for further claims about the same minimum.
pub(super) fn judge<'a>(
    claim: &Claim,
    minimum: &Minimum,
    file: &'a CoverFile,
    search: &mut Option<minimize::Minimum<'a>>,
    effort: Effort,
) -> Result<Outcome> {
    minimum.validate(file)?;
    let Some(objective) = formula_for(&minimum.objective, file)? else {
        let mut member = Member::new(file, Vec::new())?;
        let own = member
            .meets(&claim.given)?
            .then(|| challenge(minimum, &mut member, effort));
        let beaten = own.transpose()?.filter(|own| own.status == Status::Refuted);
        return Ok(beaten.unwrap_or_else(|| {
            let reason =
                "bounding a minimum from below needs a `formula` claim for the same quantity";
            Outcome::undecided(reason)
        }));
    };
    let over: Vec<_> = minimum.over.iter().map(String::as_str).collect();
    let found = match search {
        Some(found) => found,
        None => {
            let mut domain = Domain::new(file, &over, &[])?;
            claim
                .given
                .iter()
                .try_for_each(|condition| domain.require(condition))?;
            if uses_measure(&minimum.objective) {
                // A measure is positive, which intervals cannot see beside a pole on the edge of `require`.
                let zero = Expr::parse("zero", "0")?;
                domain.require(&Inequality {
                    lesser: zero,
                    greater: objective.clone(),
                    strict: false,
                })?;
            }
            search.insert(domain.minimize(
                &objective,
                &minimize::Effort {
                    tolerance: TOLERANCE,
                    interrupted: &|| effort.is_stopped(),
                    ..Default::default()
                },
            )?)
        }
    };
    let Some(point) = &found.point else {
        return Ok(Outcome::undecided(match effort.is_stopped() {
            true => "the search was stopped before it found a member",
            false => "no member was found to minimise over",
        }));
    };
    let (mut values, mut witness) = (Vec::new(), Settings::new());
    for (&name, &value) in over.iter().zip(point) {
        let value = Rational::from_f64(value).unwrap_or_default();
        witness.insert(name.into(), exact_text(&value));
        values.push((name, value.into()));
    }
    let mut member = Member::new(file, values)?;
    let mut outcome = conclude(minimum, &objective, found, &mut member, effort)?;
    if outcome.status != Status::Refuted && minimum.is_about_the_least_value() {
        let mut simplest = simplified(member, &mut witness, claim, minimum)?;
        let tried = challenge(minimum, &mut simplest, effort)?;
        if tried.status == Status::Refuted {
            outcome = tried;
        } else if outcome.status == Status::Undecided && reaches(minimum, &mut simplest)? {
            outcome = Outcome::holds(Basis::Proof, "a member reaches the bound");
        }
    }
    let best = minimum.over.iter().cloned().zip(point.clone()).collect();
    Ok(Outcome {
        best,
        witness,
        ..outcome
    })
}

/// A search ends near a minimum, but the exact value is taken at an end of a range or at a round
/// number, if anywhere that can be named. Moves each parameter to such a place where that helps.
/// `settings` names the member, before and after.
fn simplified<'a>(
    mut member: Member<'a>,
    settings: &mut Settings,
    claim: &Claim,
    minimum: &Minimum,
) -> Result<Member<'a>> {
    let file = member.file;
    for name in &minimum.over {
        let name = file.parameter(name)?.name.as_str();
        let (value, ends) = (member.scope.value(name)?, member.range(name)?);
        let near = Rational::from_f64(value.to_f64()).unwrap_or_default();
        let round = round_decimal(&near, ROUND_DECIMALS, Round::Nearest);
        let texts = file.range(name)?.iter().map(|end| end.text().into());
        for (text, place) in texts.zip(ends).chain([(exact_text(&round), round.into())]) {
            let is_near = (&place - &value).to_f64().abs() < NEAR;
            let least = member.measure(&minimum.objective)?;
            if is_near
                && let Some(mut other) = member.beside(name, place, &claim.given)
                && let Ok(found) = other.measure(&minimum.objective)
                && Judge::numeric(128, 128).proves_at_most(&found, &least)
            {
                member = other;
                settings.insert(name.into(), text);
            }
        }
    }
    Ok(member)
}

/// Whether this member shows an `at_most` that is no statement about shapes.
fn reaches(minimum: &Minimum, member: &mut Member) -> Result<bool> {
    let Relation::AtMost(bound) = &minimum.relation else {
        return Ok(false);
    };
    let (value, bound) = (
        member.measure(&minimum.objective)?,
        member.scope.evaluate(bound)?,
    );
    Ok(!uses_measure(&minimum.objective) && member.scope.judge.proves_at_most(&value, &bound))
}

/// Judges the claim by a finished search, whose best point is `member`.
fn conclude(
    minimum: &Minimum,
    objective: &Expr,
    found: &minimize::Minimum,
    member: &mut Member,
    effort: Effort,
) -> Result<Outcome> {
    let is_measured = uses_measure(&minimum.objective);
    if is_measured {
        let measured = Known::Exactly(member.measure(&minimum.objective)?);
        let formula = relation::judge(
            &measured,
            &Relation::Equals(objective.clone()),
            member,
            Effort::QUICK,
        )?;
        let covering = covers(member.cover()?, &effort.options(), false)?;
        for (check, fault) in [
            (formula, "the file's formula is not borne out"),
            (covering, "the shapes are not proved to cover"),
        ] {
            if check.status != Status::Holds {
                return Ok(Outcome::undecided(format!(
                    "at the best values found, {fault}: {}",
                    check.detail
                )));
            }
        }
    }
    let ends = match minimum.is_about_the_least_value() {
        true => Some([found.lower, found.upper]),
        false => found
            .enclose(&minimum.quantity)?
            .map(|range| [range.lo, range.hi]),
    };
    let Some([Some(low), Some(high)]) = ends.map(|ends| ends.map(Real::from_f64)) else {
        return Ok(Outcome::undecided("the search could not bound it"));
    };
    let mut outcome = relation::judge(
        &Known::Between(low, high),
        &minimum.relation,
        member,
        effort,
    )?;
    let is_beaten = challenge(minimum, member, effort)?.status == Status::Refuted;
    let rests_on_the_member = minimum.is_an_upper_bound() && outcome.status == Status::Holds;
    if is_beaten && outcome.status == Status::Refuted {
        outcome.failure = Some(Failure::MinimumBeaten);
    } else if is_measured && outcome.status != Status::Undecided && !rests_on_the_member {
        outcome = outcome.by_formula();
    }
    Ok(outcome)
}

/// Whether this one member does better than the claimed minimum.
pub(super) fn challenge(minimum: &Minimum, member: &mut Member, effort: Effort) -> Result<Outcome> {
    let unbeaten = Ok(Outcome::holds(
        Basis::Agreement,
        "this member does not beat it",
    ));
    let floor = match &minimum.relation {
        _ if !minimum.is_about_the_least_value() => return unbeaten,
        Relation::AtMost(_) => return unbeaten,
        Relation::Equals(least) | Relation::AtLeast(least) => member.scope.evaluate(least)?,
        Relation::Printed(printed) => printed.printed_from()[0].value.clone(),
    };
    let value = member.measure(&minimum.objective)?;
    let margin = power_of_ten(-MARGIN_DECIMALS) * u32::from(uses_measure(&minimum.objective));
    let excess = &value + value.abs() * Real::from(margin) - floor;
    if !relation::sign(&excess, member, effort).is_some_and(|sign| sign.is_lt()) {
        return unbeaten;
    }
    if uses_measure(&minimum.objective) {
        let covering = covers(member.cover()?, &effort.options(), false)?;
        match covering.status {
            Status::Holds => {}
            Status::Refuted => return unbeaten,
            Status::Undecided => return Ok(covering),
        }
    }
    Ok(Outcome::refuted(
        Failure::MinimumBeaten,
        format!(
            "this member has {} = {}",
            minimum.objective.text(),
            shown(&value)
        ),
    ))
}

/// An expression in the file's names for `objective`; `None` for a measure that has no formula.
fn formula_for(objective: &Expr, file: &CoverFile) -> Result<Option<Expr>> {
    let Some(measure) = bare_measure(objective) else {
        return Ok(Some(objective.clone()));
    };
    Ok(Claim::formula_for(measure, file)?.map(|found| found.1))
}
