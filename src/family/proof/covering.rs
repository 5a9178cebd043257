//! Proposes proofs that the members in a cell cover.

use std::rc::Rc;

use super::attempt::{Attempt, Progress};
use super::cell::{Values, sample_texts};
use super::chain::{Planner, Problem};
use super::work::{Proposer, Work};
use crate::CoverFile;
use crate::prove::{self, Options, Verdict, certify};
use crate::trusted::check::format::Object;
use crate::trusted::check::number;
use crate::trusted::family::format::Plan;
use crate::trusted::family::{Role, Statement, Trace};

/// The most chains that are tried on one cell, and the most after one that is nowhere false.
const ROUNDS: usize = 8;
const SPARE_ROUNDS: usize = 2;
/// With no chain at all, so many samples are tested for a gap.
const EXAMINED_SAMPLES: usize = 9;
/// The places at which a chain is false become samples, unless it has this many doubts.
const MANY_DOUBTS: usize = 20;
/// Chains along diagonals are given up once they have failed this much more often than not.
const DIAGONAL_TRIES: usize = 3;
/// The digits of the density in a member's certificate.
pub(super) const MEMBER_DIGITS: u32 = 30;

pub(super) struct Covering<'a> {
    file: &'a CoverFile,
    options: &'a Options,
    diagonal_tries: usize,
}

impl<'a> Covering<'a> {
    pub fn new(file: &'a CoverFile, options: &'a Options) -> Self {
        Self {
            file,
            options,
            diagonal_tries: DIAGONAL_TRIES,
        }
    }

    /// Tries chains in turn, each without the steps that the last one failed at. `bare` has no chain.
    fn best_chain(&self, mut planner: Planner, bare: &Attempt, work: &mut Work) -> Option<Attempt> {
        // Where the construction itself degenerates, another chain will not help.
        let mut spare = if bare.progress.doubts.is_empty() {
            SPARE_ROUNDS
        } else {
            0
        };
        let mut best = None::<Attempt>;
        for _ in 0..ROUNDS {
            let Some(chain) = planner.chain() else { break };
            let plan = Plan {
                chain: Some(Object(chain)),
                ..Plan::clone(&bare.plan)
            };
            let statement = Statement::Covers(self.options.k);
            let trace = plan
                .trace(statement, work.family, work.held, &mut work.prover.tape)
                .ok()?;
            let own = work.try_steps(&trace, &mut (bare.trace.steps.len()..trace.steps.len()));
            learn(&mut planner, &trace, &own, work);
            let (is_done, is_false) = (own.doubts.is_empty(), own.has_false_step());
            let mut attempt = Attempt {
                trace: Rc::new(trace),
                plan: Rc::new(plan),
                progress: bare.progress.clone(),
                is_whole: true,
            };
            attempt.progress.extend(own);
            best = best
                .into_iter()
                .chain([attempt])
                .min_by_key(Attempt::faults);
            if is_done || work.has_ended() || (!is_false && spare == 0) {
                break;
            }
            spare -= usize::from(!is_false);
        }
        best
    }
}

fn learn(planner: &mut Planner, trace: &Trace, progress: &Progress, work: &mut Work) {
    for doubt in &progress.doubts {
        let Some(place) = &doubt.place else { continue };
        planner.avoid(trace.steps[doubt.step], &mut work.prover.tape);
        if doubt.is_false && progress.doubts.len() < MANY_DOUBTS {
            planner.add_sample(place);
        }
    }
}

impl Proposer for Covering<'_> {
    fn propose(&mut self, work: &mut Work, samples: &[Values]) -> Option<Attempt> {
        let (sample, file, tape) = (sample_texts(&samples[0]), self.file, &mut work.prover.tape);
        let exact: Result<Vec<_>, _> = sample.iter().map(|text| number(text)).collect();
        let built = Trace::new(work.family, work.held, &exact.ok()?, tape).and_then(|mut trace| {
            trace.restrict(file, file.requirements(), tape)?;
            let [written, _] = trace.build(file, tape)?;
            Ok((trace, written))
        });
        let Ok((trace, cover)) = built else {
            work.examine_samples(&samples[..1]);
            return None;
        };
        let bare = Attempt {
            progress: work.try_steps(&trace, &mut (0..trace.steps.len())),
            trace: Rc::new(trace),
            plan: Rc::new(Plan {
                sample,
                chain: None,
                empty: None,
            }),
            is_whole: false,
        };
        if (bare.progress.doubts.iter()).any(|doubt| doubt.is_false || !work.may_split) {
            return Some(bare);
        }
        let problem = Problem {
            cover: &cover,
            k: self.options.k,
            variables: &bare.trace.variables,
            samples,
        };
        let planner = Planner::new(&problem, &[], &mut work.prover.tape)?;
        let best = self.best_chain(planner, &bare, work);
        if best.is_none() {
            work.examine_samples(&samples[..samples.len().min(EXAMINED_SAMPLES)]);
        }
        let has_chain = |attempt: &Attempt| {
            let mut doubts = attempt.progress.doubts.iter();
            doubts.all(|doubt| attempt.trace.steps[doubt.step].role == Role::File)
        };
        let diagonals = problem.diagonals();
        if best.as_ref().is_some_and(has_chain)
            || diagonals.is_empty()
            || self.diagonal_tries == 0
            || work.has_ended()
        {
            return best;
        }
        let planner = Planner::new(&problem, &diagonals, &mut work.prover.tape)?;
        let other = self.best_chain(planner, &bare, work).filter(has_chain);
        self.diagonal_tries = if other.is_some() {
            self.diagonal_tries + 1
        } else {
            self.diagonal_tries - 1
        };
        other.or(best)
    }

    fn may_skip_near_copies(&self) -> bool {
        self.options.k == 1
    }

    fn certify(&mut self, settings: &[(&str, &str)]) -> Option<String> {
        let mut file = self.file.clone();
        file.set_all(settings.iter().copied()).ok()?;
        let decision = prove::decide(&file.cover().ok()?, self.options).ok()?;
        (decision.verdict == Verdict::Covered).then_some(())?;
        certify::decision(&file, &decision, MEMBER_DIGITS, self.options)
            .ok()?
            .ok()
    }
}
