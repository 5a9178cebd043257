//! The work on one cell: which steps of a proposed proof hold there, and what fails where they do not.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::attempt::{Attempt, Doubt, Progress};
use super::cell::{Sides, Values};
use super::draft::Shown;
use crate::family::fuzz::{Example, Probe, Seen};
use crate::family::signs::{Derivation, Limits, Prover, Stuck};
use crate::prove::Options;
use crate::trusted::family::{Family, Held, Role, Trace};
use crate::trusted::signs::{Condition, Context, Goal, Sample, value_at};

/// The boxes that one step may take on a cell, before the cell is split instead.
const BOXES: usize = 500;
/// The first cell is searched to the last digit, which finds the narrowest gaps.
const FIRST_BOXES: usize = 60 * BOXES;
/// Later cells are split rather than searched below this part of their sides, with two parameters
/// and with more.
const FINEST_OF_TWO: f64 = 1.0 / 300.0;
const FINEST_OF_MANY: f64 = 1.0 / 20.0;
/// After so many steps are stuck, the rest are not tried.
const MAX_STUCK: usize = 4;
/// Members are tested near so many doubts.
const EXAMINED_DOUBTS: usize = 3;
/// The part of a length that cannot matter to a member's test.
const SHARP: f64 = 1e-6;
/// The most undefined members that are named, and the most members that one search tests exactly.
const MAX_UNDEFINED: usize = 5;
const MAX_EXACT: usize = 24;
/// A step that is no further below zero than this may hide a gap that only an exact test finds.
const HAIRLINE: f64 = 1e-13;

/// Proposes proofs of one statement about every member.
pub(super) trait Proposer {
    /// The best proof that it finds for a cell. `samples` are members of it.
    fn propose(&mut self, work: &mut Work, samples: &[Values]) -> Option<Attempt>;

    /// Whether its statement may leave aside the members that have near copies.
    fn may_skip_near_copies(&self) -> bool {
        true
    }

    /// For a cell that holds every parameter, a certificate of that one member.
    fn certify(&mut self, _settings: &[(&str, &str)]) -> Option<String> {
        None
    }
}

/// The tools for one cell.
pub(super) struct Work<'a> {
    pub family: &'a Family<'a>,
    pub prover: &'a mut Prover,
    /// The cell's node in the search's tree.
    pub node: usize,
    pub sides: &'a Sides,
    pub held: &'a Held,
    pub options: &'a Options,
    pub probe: &'a Probe,
    pub failures: &'a mut Failures,
    /// What has been seen in this cell.
    pub seen: Trouble,
    /// Steps proved on this cell for some plan, which may serve another.
    pub earlier: FxHashMap<Condition, Earlier>,
    /// Whether no range of numbers has been split yet, and no step has got stuck.
    pub is_first: bool,
    /// Whether a proof with doubts is of any use.
    pub may_split: bool,
    /// Whether the proof may leave near copies aside, so that their steps can wait until it is whole.
    pub may_skip_near_copies: bool,
}

pub(super) struct Earlier {
    context: Context,
    derivation: Rc<Derivation>,
}

/// Members at which something fails.
#[derive(Default)]
pub(super) struct Failures {
    pub counterexample: Option<Example>,
    pub undefined: Vec<Example>,
    /// By the bits of a place.
    examined: FxHashMap<Vec<u64>, Trouble>,
    examined_exactly: Vec<Vec<String>>,
}

/// What is wrong at some members.
#[derive(Clone, Copy, Default)]
pub(super) struct Trouble {
    pub fails: bool,
    pub is_undefined: bool,
}

impl Failures {
    /// Tests the member with these values as `verify` would. True if the statement fails.
    pub fn examine_exactly(&mut self, texts: Vec<String>, probe: &Probe) -> bool {
        if self.examined_exactly.len() >= MAX_EXACT || self.examined_exactly.contains(&texts) {
            return false;
        }
        self.examined_exactly.push(texts.clone());
        let found = probe.examine_exactly(texts);
        found
            .map(|example| self.counterexample.get_or_insert(example))
            .is_some()
    }
}

impl Work<'_> {
    /// Tests the member at a place, or a simpler one within `reach`. True if the statement fails.
    pub fn examine(&mut self, values: &[f64], reach: &[f64]) -> bool {
        let (place, found) = (self.probe.place(values, reach), &mut *self.failures);
        let key = place.iter().map(|value| value.to_bits()).collect();
        let trouble = *found.examined.entry(key).or_insert_with(|| {
            let mut trouble = Trouble::default();
            match self.probe.examine(&place, found.counterexample.is_none()) {
                Seen::Fails(example) => {
                    found.counterexample.get_or_insert(example);
                    trouble.fails = true;
                }
                Seen::Undefined(example) => {
                    let is_new = |known: &Example| known.detail != example.detail;
                    if found.undefined.len() < MAX_UNDEFINED && found.undefined.iter().all(is_new) {
                        found.undefined.push(example);
                    }
                    trouble.is_undefined = true;
                }
                Seen::Nothing => {}
            }
            trouble
        });
        self.seen.fails |= trouble.fails;
        self.seen.is_undefined |= trouble.is_undefined;
        trouble.fails
    }

    pub fn examine_exactly(&mut self, texts: Vec<String>) -> bool {
        self.seen.fails = self.seen.fails || self.failures.examine_exactly(texts, self.probe);
        self.seen.fails
    }

    /// A member's values as expressions, without digits that cannot matter.
    pub fn texts(&self, values: &[f64]) -> Vec<String> {
        let mut texts = self.probe.texts(&self.probe.place(values, &self.sharp()));
        for axis in (0..texts.len()).filter(|&axis| self.held[axis].is_some()) {
            texts[axis] = self.sides.texts[axis][0].clone();
        }
        texts
    }

    fn sharp(&self) -> Values {
        self.sides
            .widths()
            .iter()
            .map(|width| width * SHARP)
            .collect()
    }

    /// Tests samples as they are, but for digits that cannot matter.
    pub fn examine_samples(&mut self, samples: &[Values]) -> bool {
        let reach = self.sharp();
        samples.iter().any(|sample| self.examine(sample, &reach))
    }

    pub fn has_ended(&self) -> bool {
        self.seen.fails || self.prover.is_spent() || self.options.check_time().is_err()
    }

    /// Tries to prove these steps on the cell.
    pub fn try_steps(&mut self, trace: &Trace, steps: &mut dyn Iterator<Item = usize>) -> Progress {
        let (mut progress, mut stuck) = (Progress::default(), 0);
        let can_wait = self.may_skip_near_copies;
        let is_due = |role: Role| role != Role::Given && !(can_wait && role.is_apart());
        for step in steps.filter(|&step| is_due(trace.steps[step].role)) {
            let is_hopeless =
                stuck >= MAX_STUCK || (stuck > 0 && !self.may_split) || self.has_ended();
            let doubt = match self.try_step(trace, step, is_hopeless) {
                Ok(derivation) => {
                    let (cell, condition) = (self.node, trace.steps[step].condition);
                    progress.shown.push(Shown {
                        cell,
                        condition,
                        derivation,
                    });
                    continue;
                }
                Err(None) => Doubt {
                    step,
                    place: None,
                    is_false: false,
                },
                Err(Some(at)) => {
                    self.doubt(trace, step, at, progress.doubts.len() < EXAMINED_DOUBTS)
                }
            };
            stuck += usize::from(doubt.place.is_some() && !doubt.is_false);
            progress.doubts.push(doubt);
        }
        progress
    }

    /// If it `is_hopeless`, nothing new is sought, and the error has no place.
    fn try_step(
        &mut self,
        trace: &Trace,
        step: usize,
        is_hopeless: bool,
    ) -> Result<Rc<Derivation>, Option<Stuck>> {
        if is_hopeless && !self.earlier.contains_key(&trace.steps[step].condition) {
            return Err(None);
        }
        let goal = trace.goal(step, &self.sides.cell, &mut self.prover.tape);
        if let Some(derivation) = self.reused(&goal) {
            return Ok(derivation);
        }
        if is_hopeless {
            return Err(None);
        }
        let mut limits = Limits::boxes(if self.is_first { FIRST_BOXES } else { BOXES });
        limits.finest = match self.held.len() {
            _ if self.is_first => 0.0,
            0 | 1 => 0.0,
            2 => FINEST_OF_TWO,
            _ => FINEST_OF_MANY,
        };
        let derivation = Rc::new(self.prover.prove(&goal, &mut limits)?);
        let earlier = Earlier {
            context: goal.context,
            derivation: derivation.clone(),
        };
        self.earlier.insert(goal.condition, earlier);
        Ok(derivation)
    }

    /// An earlier proof of the same condition may have leant on steps that this plan does not have.
    fn reused(&mut self, goal: &Goal) -> Option<Rc<Derivation>> {
        let Earlier {
            context,
            derivation,
        } = self.earlier.get(&goal.condition)?;
        let is_same = context.given == goal.context.given
            && context.known == goal.context.known
            && (!derivation.may_use_facts() || context.facts == goal.context.facts);
        match is_same {
            true => Some(derivation.clone()),
            false => derivation.adapted(goal, &mut self.prover.tape).map(Rc::new),
        }
    }

    /// Notes where a step's proof stopped, and if it `examines`, tests the members there.
    fn doubt(&mut self, trace: &Trace, step: usize, at: Stuck, examines: bool) -> Doubt {
        let ranges = at.sides[..self.held.len()].iter().map(|side| side.range);
        let (mut place, reach): (Values, Values) = ranges
            .map(|side| (side.middle(), (side.hi - side.lo) / 2.0))
            .unzip();
        let is_false = at.fails_at.is_some();
        self.is_first &= is_false;
        for Sample { node, value } in at.fails_at.into_iter().flatten() {
            place[node] = value;
        }
        let sharp: Values = reach.iter().map(|reach| reach * SHARP).collect();
        if examines
            && !self.examine(&place, &reach)
            && !self.examine(&place, &sharp)
            && self.may_hide_a_gap(trace.steps[step].condition, &place)
        {
            self.examine_exactly(self.texts(&place));
        }
        Doubt {
            step,
            place: Some(place),
            is_false,
        }
    }

    /// Whether a condition fails at a place by too little for floats, or may do so.
    fn may_hide_a_gap(&mut self, condition: Condition, place: &[f64]) -> bool {
        let point = place
            .iter()
            .enumerate()
            .map(|(node, &value)| Sample { node, value });
        let value = value_at(
            condition.value,
            &Vec::from_iter(point),
            &mut self.prover.tape,
        );
        self.prover.is_beyond_algebra(condition.value)
            || value.is_some_and(|value| (-HAIRLINE..0.0).contains(&value.hi))
    }
}
