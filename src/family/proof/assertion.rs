//! Looks for the proof of one claim about every member, and has it replayed.

use std::rc::Rc;

use super::attempt::Attempt;
use super::cell::{Values, sample_texts};
use super::covering::Covering;
use super::search::Search;
use super::work::{Proposer, Work};
use crate::family::fuzz::{Example, Probe};
use crate::prove::Options;
use crate::trusted::check::format::Object;
use crate::trusted::claim::{Claim, Kind, Property};
use crate::trusted::family::format::{ClaimProof, Plan, Proof, Settings};
use crate::trusted::family::{Assertion, Family, Held, ProvedFormula, Statement, check_claim_by};
use crate::trusted::signs::Id;
use crate::{CoverFile, Result};

/// What the proof of one claim may take. It is counted, so the outcome is the same on every machine.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    cells: usize,
    work: u64,
}

impl Budget {
    pub const FULL: Self = Self {
        cells: 400,
        work: 30_000_000,
    };
    /// Enough for the identities that algebra can show.
    pub const BRIEF: Self = Self {
        cells: 20,
        work: 3_000_000,
    };
}

/// What the search for a proof came to.
pub(crate) enum Found<P> {
    Proved(P),
    Refuted(Example),
    /// The claim seems to speak of no member.
    Empty,
    Open,
}

/// A claim, about the members of a file that the caller has narrowed to those that it speaks of.
pub(super) struct Target<'a> {
    pub all: &'a CoverFile,
    pub members: &'a CoverFile,
    pub claim: &'a Claim,
    /// For a minimum, what stands for its measure, and the member that does best.
    pub formula: Option<&'a Formula>,
    pub witness: Option<&'a Settings>,
}

/// The file's formula for a measure, with its proof on the members of some claim.
#[derive(Clone)]
pub(super) struct Formula {
    pub proved: ProvedFormula,
    pub proof: Proof,
}

/// Proposes the one plan that a claim has at each sample.
struct Margins<'a> {
    assertion: Assertion<'a>,
    /// For a trend, its function at each choice of the whole numbers.
    functions: Vec<(Held, Id)>,
}

impl Margins<'_> {
    fn attempt(&mut self, work: &mut Work, sample: &[f64]) -> Option<Attempt> {
        let plan = Plan {
            sample: sample_texts(sample),
            chain: None,
            empty: None,
        };
        let statement = Statement::Claim(&self.assertion);
        let trace = plan
            .trace(statement, work.family, work.held, &mut work.prover.tape)
            .ok()?;
        if let Some(function) = trace.function {
            let whole = work.family.whole_numbers(work.held);
            match self.functions.iter().find(|(own, _)| *own == whole) {
                Some(&(_, known)) => (known == function).then_some(())?,
                None => self.functions.push((whole, function)),
            }
        }
        Some(Attempt {
            progress: work.try_steps(&trace, &mut (0..trace.steps.len())),
            trace: Rc::new(trace),
            plan: Rc::new(plan),
            is_whole: true,
        })
    }
}

impl Proposer for Margins<'_> {
    fn propose(&mut self, work: &mut Work, samples: &[Values]) -> Option<Attempt> {
        let attempt = self.attempt(work, &samples[0]);
        if attempt.is_none() {
            work.examine_samples(&samples[..1]);
        }
        attempt
    }
}

impl Target<'_> {
    /// The proof that it returns has not been replayed.
    pub fn search(&self, budget: Budget, options: &Options) -> Result<Found<Proof>> {
        let options = &Options {
            k: self.all.k,
            ..options.clone()
        };
        let (family, probe) = (
            Family::new(self.members)?,
            Probe::new(self.members, Some(self.claim), options)?,
        );
        let mut search = Search::new(&family, &probe, options, budget.work);
        // With three or more real parameters, splitting a cell that has no proof seldom ends.
        let is_large = family.free.len() > 2 && family.free.iter().all(|free| !free.is_integer);
        let cells = if is_large { 1 } else { budget.cells };
        if let Kind::Property(Property::Covers) = self.claim.kind {
            search.run(&mut Covering::new(self.members, options), cells);
        } else {
            let best = self.witness.map_or(Ok(self.members.clone()), |own| {
                family.example(own, self.all)
            });
            let Ok(assertion) = best.and_then(|best| {
                Assertion::new(
                    self.claim,
                    self.formula.map(|own| own.proved.expression()),
                    &family,
                    &best,
                )
            }) else {
                return Ok(Found::Open);
            };
            search.run(
                &mut Margins {
                    assertion,
                    functions: Vec::new(),
                },
                cells,
            );
        }
        let example = || self.witness.cloned().or_else(|| search.example(self.all));
        Ok(match search.is_complete().then(example) {
            _ if search.is_empty() => Found::Empty,
            Some(Some(example)) => Found::Proved(search.proof(example)),
            _ => match search.failures.counterexample {
                Some(example) if is_member(&example, &family, self.all) => Found::Refuted(example),
                _ => Found::Open,
            },
        })
    }

    /// The same, but a proof is returned only once the checker has accepted it.
    pub fn prove(&self, budget: Budget, options: &Options) -> Result<Found<ClaimProof>> {
        let (formula, is_stopped) = (self.formula.map(|own| &own.proved), &|| {
            options.check_time().is_err()
        });
        Ok(match self.search(budget, options)? {
            Found::Proved(proof)
                if check_claim_by(self.all, self.claim, formula, &proof, is_stopped).is_ok() =>
            {
                Found::Proved(ClaimProof {
                    claim: 0,
                    formula: self.formula.map(|own| Object(own.proof.clone())),
                    proof: Object(proof),
                })
            }
            Found::Refuted(example) => Found::Refuted(example),
            Found::Empty => Found::Empty,
            Found::Proved(_) | Found::Open => Found::Open,
        })
    }
}

/// Whether an example lies in every range, also where a claim's `at` has set the parameter.
pub(super) fn is_member(example: &Example, family: &Family, all: &CoverFile) -> bool {
    let is_free = |name: &str| family.free.iter().any(|free| free.name == name);
    let settings = example.parameters.iter().filter(|(name, _)| is_free(name));
    family.example(&settings.cloned().collect(), all).is_ok()
}

/// Proves a claim that speaks of every member, or perhaps finds one that breaks it.
pub(crate) fn prove_claim(
    file: &CoverFile,
    claim: &Claim,
    budget: Budget,
    options: &Options,
) -> Result<Found<ClaimProof>> {
    let target = Target {
        all: file,
        members: &claim.members(file)?,
        claim,
        formula: None,
        witness: None,
    };
    target.prove(budget, options)
}

/// Whether the file's formula for a measure is proved to equal it for every member.
pub(crate) fn is_identity(file: &CoverFile, measure: &str, options: &Options) -> Result<bool> {
    let found = Claim::for_measure(measure, file)?
        .map(|claim| prove_claim(file, &claim, Budget::FULL, options));
    Ok(matches!(found.transpose()?, Some(Found::Proved(_))))
}
