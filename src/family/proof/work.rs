//! The work on one cell: which steps of a proposed proof hold there, and what fails where they do not.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Sides, Split, Values};
use super::signs::{Limits, Prover};
use crate::family::fuzz::{Example, Probe, Seen};
use crate::prove::Options;
use crate::trusted;
use crate::trusted::expr::constant;
use crate::trusted::family::{Condition, Family, Id, Plan, Role, Trace};
use crate::trusted::number::Bounds;

/// The boxes that one step may take on a cell, before the cell is split instead.
const BOXES: usize = 500;
/// Later cells are split rather than searched below this part of their sides: for up to two
/// parameters, and for more.
const FINEST: [f64; 2] = [1.0 / 300.0, 1.0 / 20.0];
/// The most undefined members that are named.
const MAX_UNDEFINED: usize = 5;

/// What is to be proved of every member.
pub(super) trait Statement {
    /// The best proof that it finds for a cell. `samples` are members of it.
    fn propose(&mut self, work: &mut Work, samples: Vec<Values>) -> Option<Attempt>;

    /// For a cell that holds every parameter, a certificate of that one member.
    fn certify(&mut self, _settings: &[(&str, &str)]) -> Option<String> {
        None
    }
}

/// A proof for a cell, with the steps that are not yet proved.
#[derive(Clone)]
pub(super) struct Attempt {
    pub trace: Rc<Trace>,
    pub plan: Rc<Plan>,
    pub doubts: Vec<Doubt>,
    /// False if it stops short of the statement, and only tells where to split.
    pub is_whole: bool,
}

/// A step that is not proved.
#[derive(Clone)]
pub(super) struct Doubt {
    pub step: usize,
    /// Where it is false, or else where the proof stopped; `None` if it was not tried.
    pub at: Option<(Values, Values)>,
    pub is_false: bool,
}

/// The tools for one cell.
pub(super) struct Work<'a> {
    pub family: &'a Family<'a>,
    pub prover: &'a mut Prover,
    pub sides: &'a Sides,
    pub held: &'a [Option<Id>],
    pub options: &'a Options,
    pub probe: &'a Probe,
    pub found: &'a mut Found,
    pub proved: FxHashSet<Condition>,
    /// Whether no range of numbers has been split yet, and no step has got stuck.
    pub is_first: bool,
    /// Whether a proof with doubts is of any use.
    pub may_split: bool,
}

/// Members at which something fails.
#[derive(Default)]
pub(super) struct Found {
    pub counterexample: Option<Example>,
    pub undefined: Vec<Example>,
    /// What was seen in the present cell.
    pub fails: bool,
    pub is_undefined: bool,
    examined: FxHashMap<Vec<u64>, [bool; 2]>,
}

impl Work<'_> {
    /// Tests the member at a place, or a simpler one within `reach`. True if the statement fails.
    pub fn examine(&mut self, values: &[f64], reach: &[f64]) -> bool {
        let (place, found) = (self.probe.place(values, reach), &mut *self.found);
        let key = place.iter().map(|value| value.to_bits()).collect();
        let [fails, is_undefined] = *found.examined.entry(key).or_insert_with(|| {
            match self.probe.examine(&place, found.counterexample.is_none()) {
                Seen::Fails(example) => {
                    found.counterexample.get_or_insert(example);
                    [true, false]
                }
                Seen::Undefined(example) => {
                    let is_new = |known: &Example| known.detail != example.detail;
                    if found.undefined.len() < MAX_UNDEFINED && found.undefined.iter().all(is_new) {
                        found.undefined.push(example);
                    }
                    [false, true]
                }
                Seen::Nothing => [false; 2],
            }
        });
        (found.fails, found.is_undefined) =
            (found.fails | fails, found.is_undefined | is_undefined);
        fails
    }

    pub fn has_ended(&self) -> bool {
        self.found.fails || self.prover.is_spent() || self.options.check_time().is_err()
    }

    /// Tests samples as they are, but for digits that cannot matter.
    pub fn examine_samples(&mut self, samples: &[Values]) -> bool {
        let reach: Values = self
            .sides
            .widths()
            .iter()
            .map(|width| width * 1e-6)
            .collect();
        samples.iter().any(|sample| self.examine(sample, &reach))
    }

    /// The steps among these that are not proved on the cell.
    pub fn doubts(&mut self, trace: &Trace, steps: impl IntoIterator<Item = usize>) -> Vec<Doubt> {
        let (mut doubts, mut doubtful) = (Vec::<Doubt>::new(), FxHashSet::default());
        let mut stuck = 0;
        for step in steps
            .into_iter()
            .filter(|&step| trace.steps[step].role != Role::Given)
        {
            let (goal, cell) = (trace.steps[step].condition, &self.sides.cell);
            if self.proved.contains(&goal) {
                continue;
            }
            if stuck >= 4 || (stuck > 0 && !self.may_split) || self.has_ended() {
                doubtful.insert(goal);
                doubts.push(Doubt {
                    step,
                    at: None,
                    is_false: false,
                });
                continue;
            }
            let sign = trace.goal(goal, step, cell, &mut self.prover.tape);
            // The first cell is searched to the last digit, which finds the narrowest gaps.
            let mut limits = Limits::boxes(if self.is_first { 60 * BOXES } else { BOXES });
            if !self.is_first && cell.len() > 1 {
                limits.finest = FINEST[usize::from(cell.len() > 2)];
            }
            let outcome = self.prover.prove(&sign, &mut limits);
            let Err(doubt) = outcome else {
                // What leans on a doubtful step is proved for this trace alone.
                if !sign
                    .context()
                    .known
                    .iter()
                    .any(|known| doubtful.contains(known))
                {
                    self.proved.insert(goal);
                }
                continue;
            };
            doubtful.insert(goal);
            let ranges = doubt.sides[..cell.len()].iter().map(|side| side.range);
            let (mut place, reach): (Values, Values) = ranges
                .map(|side| (side.middle(), (side.hi - side.lo) / 2.0))
                .unzip();
            let is_false = doubt.fails_at.is_some();
            stuck += usize::from(!is_false);
            self.is_first &= is_false;
            for (axis, value) in doubt.fails_at.into_iter().flatten() {
                place[axis] = value;
            }
            if doubts.len() < 3 {
                let sharp: Values = reach.iter().map(|reach| reach * 1e-6).collect();
                let _ = self.examine(&place, &reach) || self.examine(&place, &sharp);
            }
            doubts.push(Doubt {
                step,
                at: Some((place, reach)),
                is_false,
            });
        }
        doubts
    }

    /// A split at a simple number where a doubtful step's value is exactly zero.
    pub fn exact_split(&mut self, attempt: &Attempt, doubt: &Doubt) -> Option<Split> {
        let (goal, (place, _)) = (
            attempt.trace.steps[doubt.step].condition,
            doubt.at.as_ref()?,
        );
        let program = self.prover.tape.program(&[goal.value]);
        let axes = program.variables();
        let value_at = |values: &[f64]| {
            let point: Values = axes.iter().map(|&axis| values[axis]).collect();
            trusted::family::Values::at(&program.nodes, &point)
                .and_then(|at| at.ranges.last().copied())
        };
        axes.iter().filter(|_| axes.len() <= 3).find_map(|&axis| {
            let moved = |start: &[f64], value: f64| {
                let mut point = start.to_vec();
                point[axis] = value;
                value_at(&point).unwrap_or(Bounds::ENTIRE)
            };
            let ([low, high], mut zero) = (self.sides.floats[axis], place[axis]);
            let sample = attempt.plan.sample[axis].parse::<f64>().ok()?;
            if doubt.is_false {
                let mut good = sample;
                for _ in 0..60 {
                    let middle = f64::midpoint(good, zero);
                    *(if moved(place, middle).lo >= 0.0 {
                        &mut good
                    } else {
                        &mut zero
                    }) = middle;
                }
            }
            let text = self.probe.recognised(axis, zero, 1e-6 * (high - low));
            let exact = constant("a split", &text).ok()?;
            let (id, at) = (self.prover.tape.add(&exact), exact.to_f64());
            let is_zero = |start: &[f64]| {
                Some(moved(start, at)).is_some_and(|value| value.magnitude() < 1e-11)
            };
            if !is_zero(place) || !is_zero(&self.sides.middle()) {
                return None;
            }
            let end = self.sides.cell[axis]
                .iter()
                .position(|end| self.prover.tape.add(&end.value) == id);
            let strict = match end {
                // A strict step cannot hold at this end, which becomes a cell of its own.
                Some(end) if goal.strict && !self.sides.cell[axis][end].strict => end == 1,
                Some(_) => return None,
                None => goal.strict == (sample < at),
            };
            (low..=high)
                .contains(&at)
                .then_some(Split { axis, text, strict })
        })
    }
}
