//! Splits the ranges, the largest cell first, until each cell has a proof of some statement.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Sides, Split, Values};
use super::report::State;
use super::signs::Prover;
use super::work::{Attempt, Doubt, Found, Statement, Work};
use crate::Result;
use crate::family::fuzz::Probe;
use crate::prove::Options;
use crate::trusted::check::format::Object;
use crate::trusted::family::{Family, Id, Plan, Proof, Role, Tape};

/// With this many cells and this little left, a search that may never end is ended: for up to two
/// parameters, and for more.
const ENOUGH: [(usize, f64); 2] = [(300, 0.001), (100, 0.009)];
/// For a picture, cells with a gap are split down to this part of each range.
const MAP_RESOLUTION: f64 = 1.0 / 40.0;

enum Node {
    Split(String, usize),
    Plan(Rc<Plan>),
    Member(String),
    Unproved,
}

/// A cell that is not split further.
pub(super) struct Leaf {
    pub sides: Sides,
    pub state: State,
    /// Its members' part of the volume of the ranges.
    pub volume: f64,
}

struct Task {
    node: usize,
    sides: Sides,
    volume: f64,
    members: Vec<Values>,
    /// A larger cell's attempt, the values that it held, and how many splits ago it was made.
    inherited: Option<(Attempt, Vec<Option<Id>>, usize)>,
}

enum Fate {
    Leaf(Node, State),
    Split(Split),
}

pub(super) struct Search<'a> {
    family: &'a Family<'a>,
    probe: &'a Probe,
    options: &'a Options,
    all: Sides,
    /// Whether to go on past a counterexample.
    pub maps: bool,
    pub prover: Prover,
    pub found: Found,
    pub leaves: Vec<Leaf>,
    /// Why it ended with cells waiting.
    pub reason: Option<String>,
    tree: Vec<Node>,
    may_split: bool,
}

impl<'a> Search<'a> {
    pub fn new(family: &'a Family<'a>, probe: &'a Probe, options: &'a Options) -> Self {
        let (found, leaves, reason) = Default::default();
        let (all, mut prover) = (
            Sides::whole(family),
            Prover::new(Tape::new(family.free.len())),
        );
        let limits = options.clone();
        prover.is_stopped = Box::new(move || limits.check_time().is_err());
        Self {
            family,
            probe,
            options,
            all,
            maps: false,
            may_split: true,
            prover,
            found,
            leaves,
            reason,
            tree: vec![Node::Unproved],
        }
    }

    fn task(&self, node: usize, sides: Sides) -> Task {
        let (volume, members) = sides.members(&self.all, self.probe);
        Task {
            node,
            sides,
            volume,
            members,
            inherited: None,
        }
    }

    pub fn run(&mut self, statement: &mut dyn Statement, max_cells: usize) -> Result<()> {
        let mut waiting = vec![self.task(0, self.all.clone())];
        let (mut done, mut proved) = (0, 0.0);
        self.may_split = max_cells > 1;
        let enough = ENOUGH[usize::from(self.family.free.len() > 2)];
        while !waiting.is_empty() && (self.maps || self.found.counterexample.is_none()) {
            let left: f64 = waiting.iter().map(|task| task.volume).sum();
            self.options
                .monitor
                .report("boxes of parameters", done as u64, None);
            self.reason = match self.options.check_time() {
                Err(cause) => Some(cause.to_string()),
                _ if done >= max_cells || self.prover.is_spent() => Some(format!(
                    "{max_cells} boxes were not enough; raise --max-boxes"
                )),
                _ if done >= enough.0 * max_cells.div_ceil(3_000) && left < enough.1 * proved => {
                    Some("what is left lies along places where no proof was found".into())
                }
                _ => None,
            };
            if self.reason.is_some() {
                break;
            }
            let largest =
                (0..waiting.len()).max_by(|&a, &b| waiting[a].volume.total_cmp(&waiting[b].volume));
            let mut task = waiting.swap_remove(largest.unwrap_or(0));
            let (node, state) = match self.settle(&mut task, statement)? {
                Fate::Leaf(node, state) => (node, state),
                Fate::Split(split) => match task.sides.split(self.family, &split) {
                    None => (Node::Unproved, State::Open),
                    Some(halves) => {
                        self.tree[task.node] =
                            Node::Split(split.line(self.family), self.tree.len());
                        for half in halves {
                            waiting.push(Task {
                                inherited: task.inherited.clone(),
                                ..self.task(self.tree.len(), half)
                            });
                            self.tree.push(Node::Unproved);
                        }
                        done += usize::from(!self.family.free[split.axis].is_integer);
                        continue;
                    }
                },
            };
            (self.tree[task.node], done) = (node, done + 1);
            proved += if state == State::Proved {
                task.volume
            } else {
                0.0
            };
            self.leaves.push(Leaf {
                sides: task.sides,
                state,
                volume: task.volume,
            });
        }
        let open = waiting.into_iter().map(|task| Leaf {
            sides: task.sides,
            state: State::Open,
            volume: task.volume,
        });
        self.leaves.extend(open);
        Ok(())
    }

    fn settle(&mut self, task: &mut Task, statement: &mut dyn Statement) -> Result<Fate> {
        let (family, probe, sides) = (self.family, self.probe, &task.sides);
        let held = family.held(&sides.cell, &mut self.prover.tape);
        let free: Vec<_> = (0..held.len())
            .filter(|&axis| held[axis].is_none())
            .collect();
        if let Some(&axis) = free.iter().find(|&&axis| family.free[axis].is_integer) {
            return Ok(Fate::Split(sides.halved(axis, probe)));
        }
        let part = |axis: &usize| sides.width(*axis) / self.all.width(*axis);
        let widest = |axes: &[usize]| {
            axes.iter()
                .copied()
                .max_by(|a, b| part(a).total_cmp(&part(b)))
        };
        (self.found.fails, self.found.is_undefined) = (false, false);
        let (prover, found, options) = (&mut self.prover, &mut self.found, self.options);
        let mut work = Work {
            family,
            prover,
            sides,
            held: &held,
            options,
            probe,
            found,
            proved: FxHashSet::default(),
            may_split: self.may_split,
            is_first: free.iter().all(|axis| part(axis) == 1.0),
        };
        let mut attempt =
            task.inherited
                .take()
                .filter(|old| old.1 == held)
                .map(|(mut attempt, _, age)| {
                    attempt.doubts = work.doubts(
                        &attempt.trace,
                        attempt.doubts.iter().map(|doubt| doubt.step),
                    );
                    (attempt, age + 1)
                });
        let is_stale = |(attempt, age): &(Attempt, usize)| {
            let is_own = |doubt: &Doubt| attempt.trace.steps[doubt.step].role != Role::File;
            attempt
                .doubts
                .iter()
                .any(|doubt| doubt.is_false || (is_own(doubt) && age.is_multiple_of(8)))
        };
        let is_proved = attempt
            .as_ref()
            .is_some_and(|attempt| attempt.0.doubts.is_empty());
        if task.members.is_empty() && (!is_proved || probe.has_conditions()) {
            let plan = Plan {
                sample: sides
                    .middle()
                    .iter()
                    .map(|value| format!("{value:e}"))
                    .collect(),
                chain: None,
            };
            let trace = plan.trace(family, &held, 1, &mut work.prover.tape);
            if trace.is_ok_and(|trace| trace.is_empty(&sides.cell, work.prover.within(40))) {
                return Ok(Fate::Leaf(Node::Plan(Rc::new(plan)), State::Empty));
            }
        }
        if free.is_empty() && !work.examine_samples(&[sides.middle()]) && !work.found.is_undefined {
            let names = family.free.iter().map(|free| &*free.name);
            let settings: Vec<_> = names
                .zip(sides.texts.iter().map(|ends| &*ends[0]))
                .collect();
            if let Some(certificate) = statement.certify(&settings) {
                return Ok(Fate::Leaf(Node::Member(certificate), State::Proved));
            }
        }
        if attempt.as_ref().is_none_or(is_stale) && !work.found.fails {
            let samples = sides.samples(std::mem::take(&mut task.members), probe);
            if let Some(fresh) =
                (!samples.is_empty()).then(|| statement.propose(&mut work, samples.clone()))
            {
                if fresh.is_none()
                    && !work.found.fails
                    && work.found.is_undefined
                    && !samples.iter().any(|sample| probe.is_defined(sample))
                {
                    return Ok(Fate::Leaf(Node::Unproved, State::Open));
                }
                attempt = fresh.map(|fresh| (fresh, 0)).or(attempt);
            }
        }
        let mut axes = free.clone();
        if let Some((attempt, age)) = attempt.filter(|_| !work.found.fails) {
            let Some(doubt) = attempt
                .doubts
                .iter()
                .max_by_key(|doubt| (doubt.is_false, usize::MAX - doubt.step))
            else {
                return Ok(Fate::Leaf(Node::Plan(attempt.plan), State::Proved));
            };
            let goal = attempt.trace.steps[doubt.step].condition.value;
            if work.prover.is_beyond_algebra(goal)
                && widest(&free).is_none_or(|axis| part(&axis) < 0.3)
            {
                self.reason = Some("an identity lies beyond exact algebra".into());
                return Ok(Fate::Leaf(Node::Unproved, State::Open));
            }
            let exact = work.exact_split(&attempt, doubt);
            // Where only a condition keeps the goal true, its other parameters matter too.
            let program = work.prover.tape.program(&[goal]);
            if !program.variables().is_empty() && (age % 3 != 2 || !probe.has_conditions()) {
                axes = program.variables().to_vec();
            }
            task.inherited = attempt.is_whole.then(|| (attempt, held.clone(), age));
            if let Some(split) = exact {
                return Ok(Fate::Split(split));
            }
        }
        let (fails, least) = (
            self.found.fails,
            if self.found.fails {
                MAP_RESOLUTION
            } else {
                1e-13
            },
        );
        Ok(
            match widest(&axes).filter(|axis| part(axis) > least && (self.maps || !fails)) {
                Some(axis) => Fate::Split(sides.halved(axis, probe)),
                None => Fate::Leaf(
                    Node::Unproved,
                    if fails { State::Refuted } else { State::Open },
                ),
            },
        )
    }

    pub fn is_complete(&self) -> bool {
        self.leaves
            .iter()
            .all(|leaf| matches!(leaf.state, State::Proved | State::Empty))
    }

    /// The tree, as a certificate has it.
    pub fn proof(&self) -> Proof {
        let (mut proof, mut waiting, mut plans) = (Proof::default(), vec![0], FxHashMap::default());
        while let Some(node) = waiting.pop() {
            proof.tree.push(match &self.tree[node] {
                Node::Split(line, first) => {
                    waiting.extend([first + 1, *first]);
                    line.clone()
                }
                Node::Plan(plan) => {
                    let place = plans.entry(Rc::as_ptr(plan)).or_insert_with(|| {
                        proof.plans.push(Object((**plan).clone()));
                        proof.plans.len() - 1
                    });
                    format!("plan {place}")
                }
                Node::Member(certificate) => {
                    proof.members.push(certificate.clone());
                    format!("member {}", proof.members.len() - 1)
                }
                Node::Unproved => "open".into(),
            });
        }
        proof
    }
}
