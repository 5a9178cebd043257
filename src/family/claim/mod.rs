//! A file's claims, judged against the geometry.

mod member;
mod minimum;
mod printed;
mod read;
mod relation;
mod structure;
mod trend;

use serde::Serialize;

use crate::family::minimize;
use crate::trusted::geometry::Cover;
use crate::trusted::number::{Enclosure, Interval};
use crate::{CoverFile, ErrorKind, Result};

pub(crate) use member::Member;

pub(crate) use read::{Claim, Kind, Relation, one_of};
use relation::Known;
pub(crate) use structure::{Property, Structure, covers};

/// Formulas are compared to at least this many decimals.
const LEAST_DIGITS: u32 = 60;

/// What is known of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It is borne out, as firmly as its [`Basis`] says.
    Holds,
    /// It is proved false.
    Refuted,
    /// Neither could be shown.
    Undecided,
}

/// What a status rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// Exact or interval arithmetic, at the values judged.
    Proof,
    /// Agreement to the digits computed, or at the members tried. It proves no identity.
    Agreement,
    /// A proof about the file's own formula, which was checked against the geometry at one member.
    Formula,
}

/// A claim with its status.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The claim's name in the file.
    pub name: String,
    /// What is known of it.
    pub status: Status,
    /// What that rests on; `None` if it is undecided.
    pub basis: Option<Basis>,
    /// The computed value, if the claim is about a number.
    pub value: Option<Enclosure>,
    /// The evidence, in words.
    pub detail: String,
}

/// How a claim fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Failure {
    Gap,
    /// The file describes no cover at values that its ranges and `require` allow.
    NoCover,
    /// The geometry's density, or the one that a formula gives, is below 1.
    DensityBelowOne,
    Undefined,
    Differs,
    PastBound,
    /// A cover does better than a claimed minimum.
    Beaten,
    WrongTrend,
    Structure,
}

/// A judgement before it is named.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub status: Status,
    pub basis: Option<Basis>,
    pub value: Option<Enclosure>,
    pub detail: String,
    pub failure: Option<Failure>,
    /// For a minimum, the best values found for its parameters.
    pub best: Vec<(String, f64)>,
}

/// How hard to compare two numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub digits: u32,
    /// Whether to try for an exact proof where they agree.
    proves: bool,
}

impl Effort {
    pub const QUICK: Self = Self {
        digits: LEAST_DIGITS,
        proves: false,
    };
    pub const THOROUGH: Self = Self {
        digits: LEAST_DIGITS,
        proves: true,
    };
}

impl Outcome {
    pub fn undecided(detail: impl Into<String>) -> Self {
        Self {
            status: Status::Undecided,
            basis: None,
            value: None,
            detail: detail.into(),
            failure: None,
            best: Vec::new(),
        }
    }

    pub fn holds(basis: Basis, detail: impl Into<String>) -> Self {
        Self {
            status: Status::Holds,
            basis: Some(basis),
            ..Self::undecided(detail)
        }
    }

    pub fn refuted(failure: Failure, detail: impl Into<String>) -> Self {
        Self {
            status: Status::Refuted,
            failure: Some(failure),
            ..Self::holds(Basis::Proof, detail)
        }
    }
}

/// Judges every claim of `file`. `density` is the integrated density, good to `digits` decimals.
pub(crate) fn judge_all(
    file: &CoverFile,
    cover: &Cover,
    density: &Interval,
    digits: u32,
) -> Result<Vec<Judgement>> {
    let claims = Claim::read_all(file)?;
    if claims.is_empty() {
        return Ok(Vec::new());
    }
    let effort = Effort {
        digits: digits.max(LEAST_DIGITS),
        proves: true,
    };
    let mut member = Member::with_cover(file, cover)?;
    member.confirm_density(density)?;
    let mut judgements = Vec::new();
    for claim in &claims {
        let outcome = if claim.at.is_empty() && !matches!(claim.kind, Kind::Minimum(_)) {
            claim.judge_member(&mut member, effort)?
        } else {
            claim.judge(file, effort)?
        };
        let Outcome {
            status,
            basis,
            value,
            detail,
            ..
        } = outcome;
        judgements.push(Judgement {
            name: claim.name.clone(),
            status,
            basis,
            value,
            detail,
        });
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
                            Failure::Undefined,
                            format!("the quantity has no value: {}", error.message()),
                        ));
                    }
                    value => value?,
                };
                let mut outcome =
                    relation::judge(&Known::Exactly(value), relation, member, effort)?;
                if let (Some(Failure::Differs), Some("density"), Relation::Equals(formula)) =
                    (outcome.failure, member::bare_measure(quantity), relation)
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
            } => trend::judge(self, (quantity, *trend, along), member, effort),
            Kind::Structure(structure) => structure.judge(member),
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
