//! Proposes proofs that the members in a cell cover.

use std::rc::Rc;

use super::cell::Values;
use super::chain::Planner;
use super::work::{Attempt, Statement, Work};
use crate::CoverFile;
use crate::prove::{self, Options, Verdict, certify};
use crate::trusted::check::format::Object;
use crate::trusted::check::number;
use crate::trusted::family::{Plan, Role, Trace};

/// The most chains that are tried on one cell, and the most after one that is nowhere false.
const ROUNDS: [usize; 2] = [8, 2];

pub(super) struct Covering<'a> {
    pub file: &'a CoverFile,
    pub options: &'a Options,
}

impl Work<'_> {
    /// A plan with no chain yet, and the file's requirements read at its sample.
    pub fn start(&mut self, sample: &[f64]) -> Option<(Plan, Trace)> {
        let sample: Vec<_> = sample.iter().map(|value| format!("{value:e}")).collect();
        let exact: Option<Vec<_>> = sample.iter().map(|text| number(text).ok()).collect();
        let (tape, file) = (&mut self.prover.tape, self.family.file);
        let mut trace = self.family.trace(self.held, &exact?, tape).ok()?;
        trace.restrict(file, file.requirements(), tape).ok()?;
        Some((
            Plan {
                sample,
                chain: None,
            },
            trace,
        ))
    }
}

impl Statement for Covering<'_> {
    fn propose(&mut self, work: &mut Work, samples: Vec<Values>) -> Option<Attempt> {
        let k = self.options.k;
        let built = work.start(&samples[0]).and_then(|(plan, mut trace)| {
            let [cover, _] = trace.build(self.file, k > 1, &mut work.prover.tape).ok()?;
            Some((plan, trace, cover))
        });
        let Some((bare, trace, cover)) = built else {
            work.examine_samples(&samples[..1]);
            return None;
        };
        let doubts = work.doubts(&trace, 0..trace.steps.len());
        if doubts.iter().any(|doubt| doubt.is_false || !work.may_split) {
            let (trace, plan) = (Rc::new(trace), Rc::new(bare));
            return Some(Attempt {
                trace,
                plan,
                doubts,
                is_whole: false,
            });
        }
        let mut planner =
            Planner::new(&cover, k, &trace.variables, &mut work.prover.tape, &samples)?;
        // Where the construction itself degenerates, another chain will not help.
        let (mut best, mut spare) = (
            None::<Attempt>,
            if doubts.is_empty() { ROUNDS[1] } else { 0 },
        );
        for round in 0..ROUNDS[0] {
            let Some(chain) = planner.chain() else {
                if round == 0 {
                    work.examine_samples(&samples[..samples.len().min(9)]);
                }
                break;
            };
            let plan = Plan {
                chain: Some(Object(chain)),
                ..bare.clone()
            };
            let trace = plan
                .trace(work.family, work.held, k, &mut work.prover.tape)
                .ok()?;
            let is_own = |step: &usize| trace.steps[*step].role != Role::File;
            let own = work.doubts(&trace, (0..trace.steps.len()).filter(is_own));
            for doubt in &own {
                let Some((place, _)) = &doubt.at else {
                    continue;
                };
                planner.avoid(trace.steps[doubt.step], &mut work.prover.tape);
                if doubt.is_false && own.len() < 20 {
                    planner.add_sample(place);
                }
            }
            let (is_done, is_false) = (own.is_empty(), own.iter().any(|doubt| doubt.is_false));
            let attempt = Attempt {
                trace: Rc::new(trace),
                plan: Rc::new(plan),
                doubts: [&doubts[..], &own].concat(),
                is_whole: true,
            };
            let faults = |attempt: &Attempt| {
                (
                    attempt.doubts.iter().any(|doubt| doubt.is_false),
                    attempt.doubts.len(),
                )
            };
            best = best.into_iter().chain([attempt]).min_by_key(faults);
            if is_done || work.has_ended() || (!is_false && spare == 0) {
                break;
            }
            spare -= usize::from(!is_false);
        }
        best
    }

    fn certify(&mut self, settings: &[(&str, &str)]) -> Option<String> {
        let mut file = self.file.clone();
        file.set_all(settings.iter().copied()).ok()?;
        let decision = prove::decide(&file.cover().ok()?, self.options).ok()?;
        let is_covered = decision.verdict == Verdict::Covered;
        is_covered.then(|| {
            certify::decision(&file, &decision, 30, self.options)
                .ok()?
                .ok()
        })?
    }
}
