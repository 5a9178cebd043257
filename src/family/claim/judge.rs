//! Judges a claim at the file's own values.

use super::outcome::{Basis, Effort, Failure, Judgement, Outcome};
use super::read::read_all;
use super::relation::{self, Known};
use super::structure::{self, Classified};
use super::{minimum, trend};
use crate::family::minimize;
use crate::prove::Options;
use crate::trusted::claim::{Claim, Kind, Member, Relation, bare_measure};
use crate::trusted::geometry::Cover;
use crate::trusted::number::Interval;
use crate::{CoverFile, ErrorKind, Result};

/// Judges every claim of `file`. `density` is the integrated density, good to `digits` decimals.
pub(crate) fn judge_all(
    file: &CoverFile,
    cover: &Cover,
    density: &Interval,
    digits: u32,
    limits: &Options,
) -> Result<Vec<Judgement>> {
    let claims = read_all(file)?;
    if claims.is_empty() {
        return Ok(Vec::new());
    }
    let effort = Effort {
        digits: digits.max(Effort::THOROUGH.digits),
        ..Effort::THOROUGH.within(limits)
    };
    let mut member = Member::of_scope(file, file.scope(&[])?, Some(cover.clone()));
    member.confirm_density(density)?;
    let mut judgements = Vec::new();
    for claim in &claims {
        let outcome = if claim.at.is_empty() && !matches!(claim.kind, Kind::Minimum(_)) {
            claim.judge_member(&mut member, effort)?
        } else {
            claim.judge(file, effort)?
        };
        judgements.push(outcome.of(claim));
    }
    Ok(judgements)
}

impl Claim {
    /// Judges the claim at the file's values, but for those that it sets or minimises over.
    pub fn judge(&self, file: &CoverFile, effort: Effort) -> Result<Outcome> {
        self.judge_pinned(&self.pin(file)?, &mut None, effort)
    }

    /// Judges claims that have the same `at`. If they are about a minimum, they must have the same
    /// [`Self::search`], which is then made once.
    pub fn judge_alike(claims: &[&Self], file: &CoverFile, effort: Effort) -> Result<Vec<Outcome>> {
        let Some(first) = claims.first() else {
            return Ok(Vec::new());
        };
        let pinned = first.pin(file)?;
        let mut search = None;
        claims
            .iter()
            .map(|claim| claim.judge_pinned(&pinned, &mut search, effort))
            .collect()
    }

    fn judge_pinned<'a>(
        &self,
        file: &'a CoverFile,
        search: &mut Option<minimize::Minimum<'a>>,
        effort: Effort,
    ) -> Result<Outcome> {
        self.settled(match &self.kind {
            Kind::Minimum(minimum) => minimum::judge(self, minimum, file, search, effort),
            _ => {
                Member::new(file, Vec::new()).and_then(|mut member| self.test(&mut member, effort))
            }
        })
    }

    /// Judges the claim on a member that already has the values of `at`. One member can refute a
    /// minimum, but not confirm it.
    pub fn judge_member<'a>(&'a self, member: &mut Member<'a>, effort: Effort) -> Result<Outcome> {
        let outcome = self.test(member, effort);
        self.settled(outcome)
    }

    fn test<'a>(&'a self, member: &mut Member<'a>, effort: Effort) -> Result<Outcome> {
        if !member.meets(&self.given)? {
            return Ok(Outcome::holds(
                Basis::Proof,
                "it says nothing here, where `given` is not met",
            ));
        }
        match &self.kind {
            Kind::Value { quantity, relation } => {
                if self.is_measured() {
                    // A cover that cannot be built is no fault of the claim's.
                    if let Err(error) = member.cover() {
                        return Ok(Outcome::undecided(format!(
                            "there is no cover to measure: {}",
                            error.message()
                        )));
                    }
                }
                let value = match member.measure(quantity) {
                    Err(error) if error.kind() == ErrorKind::Undefined => {
                        return Ok(Outcome::refuted(
                            Failure::FormulaUndefined,
                            format!("the quantity has no value: {}", error.message()),
                        ));
                    }
                    value => value?,
                };
                let mut outcome =
                    relation::judge(&Known::Exactly(value), relation, member, effort)?;
                if let (Some(Failure::ValueDiffers), Some("density"), Relation::Equals(formula)) =
                    (outcome.failure, bare_measure(quantity), relation)
                    && member.scope.evaluate(formula)?.tight_bounds().hi < 1.0
                {
                    outcome.failure = Some(Failure::DensityBelowOne);
                    outcome.detail += "; no cover has a density below 1";
                }
                Ok(outcome)
            }
            Kind::Minimum(minimum) => minimum::challenge(minimum, member, effort),
            Kind::Trend {
                quantity,
                trend,
                along,
            } => trend::Along {
                quantity,
                trend: *trend,
                parameter: along,
                given: &self.given,
            }
            .judge(member, effort),
            Kind::Property(property) => structure::judge_property(*property, member, effort),
            Kind::Classified(_) => Classified::read(&self.table)?.judge(member),
        }
    }

    /// A malformed claim is bad input. Any other obstacle leaves it undecided.
    fn settled(&self, outcome: Result<Outcome>) -> Result<Outcome> {
        outcome.or_else(|error| match error.kind() {
            ErrorKind::Input | ErrorKind::Contradiction | ErrorKind::Io => {
                Err(self.table.blame(error))
            }
            _ => Ok(Outcome::undecided(format!(
                "it cannot be tested: {}",
                error.message()
            ))),
        })
    }
}
