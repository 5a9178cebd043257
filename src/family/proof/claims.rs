//! What is known of a claim as a statement about every member.
//!
//! A judgement at one member counts only if that member is proved to be one that the claim speaks of.
//! A judgement by the file's formula counts only once that formula's proof has been replayed.

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::assertion::{Budget, Formula, Found, Target, is_member};
use crate::family::claim::{Basis, Effort, Outcome, Status};
use crate::family::fuzz::{self, Example};
use crate::prove::Options;
use crate::trusted::claim::{Claim, Kind, Relation, bare_measure};
use crate::trusted::family::format::{BUT_NEAR_COPIES, ClaimProof};
use crate::trusted::family::{Family, check_formula};
use crate::{CoverFile, Result};

/// The members on which a claim that is not proved is then tried.
const DRAWS: u64 = 100;
pub(crate) const FOR_ALL: &str = "proved for all parameters";
const NOT_REPLAYED: &str = ", but no proof was found to replay";

/// An outcome, with the proof that was replayed for it.
pub(super) struct Ruling {
    pub outcome: Outcome,
    pub proof: Option<ClaimProof>,
}

/// Judges claims about one file.
pub(crate) struct ClaimJudge<'a> {
    file: &'a CoverFile,
    options: &'a Options,
    /// Proofs of the file's formulas, by the [`Claim::search`] of the minima that need them.
    formulas: FxHashMap<String, Option<Formula>>,
}

pub(crate) fn broken_at(example: &Example) -> Outcome {
    let detail = match example.parameters.is_empty() {
        true => example.detail.clone(),
        false => format!("at {}: {}", example.values(), example.detail),
    };
    Outcome {
        status: Status::Refuted,
        ..Outcome::holds(Basis::Proof, detail)
    }
}

/// An outcome that says what its proof leaves aside.
pub(crate) fn upheld(outcome: Outcome, proof: &ClaimProof) -> Outcome {
    if proof.but_near_copies() {
        but_near_copies(outcome)
    } else {
        outcome
    }
}

fn but_near_copies(mut outcome: Outcome) -> Outcome {
    if !outcome.detail.ends_with(BUT_NEAR_COPIES) {
        outcome.detail += BUT_NEAR_COPIES;
    }
    outcome
}

fn is_proved(outcome: &Outcome) -> bool {
    outcome.status == Status::Holds && outcome.basis == Some(Basis::Proof)
}

impl<'a> ClaimJudge<'a> {
    pub fn new(file: &'a CoverFile, options: &'a Options) -> Self {
        Self {
            file,
            options,
            formulas: FxHashMap::default(),
        }
    }

    pub(super) fn judge(&mut self, claim: &Claim) -> Result<Ruling> {
        let members = claim.members(self.file)?;
        let family = Family::new(&members)?;
        let own = self.at_one_member(claim, &family)?;
        let varies = match &claim.kind {
            Kind::Minimum(minimum) => {
                (family.free.iter()).any(|free| !minimum.over.contains(&free.name))
            }
            _ => !family.free.is_empty(),
        };
        let is_sure = !varies && is_proved(&own);
        let needs_proof = match &claim.kind {
            _ if own.status == Status::Refuted => false,
            Kind::Value { relation, .. } => is_sure || !matches!(relation, Relation::Printed(_)),
            Kind::Minimum(minimum) => is_sure || minimum.is_a_lower_bound(),
            Kind::Trend { .. } | Kind::Property(_) => true,
            Kind::Classified(_) => false,
        };
        let outcome = match needs_proof
            .then(|| self.prove(claim, &members, &own, Budget::FULL))
            .transpose()?
        {
            None if varies && own.status == Status::Holds => Outcome::undecided(format!(
                "judged at the file's own values only, where {}",
                own.detail
            )),
            None => own,
            Some(Found::Proved(proof)) => {
                let outcome = upheld(
                    if is_sure {
                        own
                    } else {
                        Outcome::holds(Basis::Proof, FOR_ALL)
                    },
                    &proof,
                );
                return Ok(Ruling {
                    outcome,
                    proof: Some(proof),
                });
            }
            Some(Found::Refuted(example)) => broken_at(&example),
            Some(Found::Empty) => Outcome::undecided("it speaks of no member"),
            Some(Found::Open) if is_sure => Outcome::undecided(own.detail + NOT_REPLAYED),
            Some(Found::Open) if !varies && own.status == Status::Holds => {
                Outcome::undecided(format!("{}, which is no proof", own.detail))
            }
            Some(Found::Open) => self.draw(claim, &family)?,
        };
        Ok(Ruling {
            outcome,
            proof: None,
        })
    }

    /// For a minimum over all free parameters, the outcome of its search on as firm a basis as can be
    /// replayed. Where no proof of the file's formula is found, it stays an outcome about that formula.
    pub fn confirm_minimum(&mut self, claim: &Claim, own: Outcome) -> Result<Outcome> {
        let members = claim.members(self.file)?;
        let confirmed = self.with_formula(claim, &members, own.clone())?;
        if !is_proved(&confirmed) {
            return Ok(confirmed);
        }
        Ok(
            match self.prove(claim, &members, &confirmed, Budget::BRIEF)? {
                Found::Proved(proof) => upheld(confirmed, &proof),
                _ if own.is_by_formula => own,
                _ => Outcome::undecided(own.detail + NOT_REPLAYED),
            },
        )
    }

    /// The outcome at the file's own values, or of the search for a minimum, as far as that counts. This
    /// also finds a malformed claim.
    fn at_one_member(&mut self, claim: &Claim, family: &Family) -> Result<Outcome> {
        // The search for a minimum could take all the time that its proof needs.
        let (mut limits, now) = (self.options.clone(), Instant::now());
        limits.deadline = (limits.deadline).map(|end| now + end.saturating_duration_since(now) / 2);
        let own = claim.judge(self.file, Effort::THOROUGH.within(&limits))?;
        if own.status != Status::Undecided && family.example(&own.witness, self.file).is_err() {
            return Ok(Outcome::undecided(
                "the values at which it was judged are no member that it speaks of",
            ));
        }
        let own = self.with_formula(claim, family.file, own)?;
        Ok(match own.is_by_formula {
            true => Outcome::undecided(format!("{}, which is not proved", own.detail)),
            false => own,
        })
    }

    /// An outcome that is about the file's formula becomes one about the shapes, if that is proved.
    fn with_formula(
        &mut self,
        claim: &Claim,
        members: &CoverFile,
        own: Outcome,
    ) -> Result<Outcome> {
        let formula = own.is_by_formula.then(|| self.formula(claim, members));
        Ok(match formula.transpose()?.flatten() {
            Some(formula) if formula.proof.but_near_copies => {
                but_near_copies(own.with_proved_formula())
            }
            Some(_) => own.with_proved_formula(),
            None => own,
        })
    }

    /// `own` has the member that does best, for a minimum that needs one.
    fn prove(
        &mut self,
        claim: &Claim,
        members: &CoverFile,
        own: &Outcome,
        budget: Budget,
    ) -> Result<Found<ClaimProof>> {
        let (needs_witness, needs_formula) = match &claim.kind {
            Kind::Minimum(minimum) => (!minimum.is_a_lower_bound(), !minimum.is_an_upper_bound()),
            _ => (false, false),
        };
        let formula = needs_formula
            .then(|| self.formula(claim, members))
            .transpose()?
            .flatten();
        let target = Target {
            all: self.file,
            members,
            claim,
            formula: formula.as_ref(),
            witness: needs_witness.then_some(&own.witness),
        };
        target.prove(budget, self.options)
    }

    /// For a minimum of a measure, the file's formula for that, if it is proved on these members.
    fn formula(&mut self, claim: &Claim, members: &CoverFile) -> Result<Option<Formula>> {
        let (Kind::Minimum(minimum), Some(key)) = (&claim.kind, claim.search()) else {
            return Ok(None);
        };
        if let Some(known) = self.formulas.get(&key) {
            return Ok(known.clone());
        }
        let stated =
            bare_measure(&minimum.objective).map(|name| Claim::for_measure(name, self.file));
        let (mut formula, is_stopped) = (None, &|| self.options.check_time().is_err());
        if let Some(stated) = stated.transpose()?.flatten() {
            let target = Target {
                all: self.file,
                members,
                claim: &stated,
                formula: None,
                witness: None,
            };
            if let Found::Proved(proof) = target.search(Budget::FULL, self.options)?
                && let Ok(proved) = check_formula(self.file, claim, &proof, is_stopped)
            {
                formula = Some(Formula { proved, proof });
            }
        }
        Ok(self.formulas.entry(key).or_insert(formula).clone())
    }

    /// Tries a claim that is not proved on some of its members.
    fn draw(&self, claim: &Claim, family: &Family) -> Result<Outcome> {
        let draws = fuzz::Options {
            cases: DRAWS,
            proof: self.options.clone(),
            ..Default::default()
        };
        let findings = fuzz::fuzz_claim(family.file, claim, &draws)?.findings;
        let mut examples = findings.iter().rev().map(|finding| &finding.example);
        Ok(
            match examples.find(|example| is_member(example, family, self.file)) {
                Some(example) => broken_at(example),
                None => Outcome::undecided("no proof was found, and no counterexample"),
            },
        )
    }
}
