//! Splits the ranges, the largest cell first, until each cell has a proof of some statement.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Sides, Split, Values};
use super::report::State;
use crate::family::fuzz::{Example, Probe, Seen};
use crate::prove::Options;
use crate::trusted::check::format::Object;
use crate::trusted::expr::constant;
use crate::trusted::family::{Condition, Family, Id, Plan, Proof, Prover, Role, Trace};
use crate::trusted::number::Bounds;
use crate::{Result, trusted};

/// The boxes that one step may take on a cell, before the cell is split instead.
const BOXES: usize = 500;
/// Later cells are split rather than searched below this part of their sides: for up to two
/// parameters, and for more.
const FINEST: [f64; 2] = [1.0 / 300.0, 1.0 / 20.0];
/// The most undefined members that are named.
const MAX_UNDEFINED: usize = 5;
/// With this many cells and this little left, a search that may never end is ended: for up to two
/// parameters, and for more.
const ENOUGH: [(usize, f64); 2] = [(300, 0.001), (100, 0.009)];
/// For a picture, cells with a gap are split down to this part of each range.
const MAP_RESOLUTION: f64 = 1.0 / 40.0;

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
    probe: &'a Probe,
    found: &'a mut Found,
    proved: FxHashSet<Condition>,
    /// Whether no range of numbers has been split yet, and no step has got stuck.
    is_first: bool,
    /// Whether a proof with doubts is of any use.
    pub may_split: bool,
}

/// Members at which something fails.
#[derive(Default)]
pub(super) struct Found {
    pub counterexample: Option<Example>,
    pub undefined: Vec<Example>,
    /// What was seen in the present cell.
    fails: bool,
    is_undefined: bool,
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
        self.found.fails || self.prover.work_left == 0 || self.options.check_time().is_err()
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
            let mut context = trace.context(goal.value, step, cell, &mut self.prover.tape);
            // The first cell is searched to the last digit, which finds the narrowest gaps.
            if !self.is_first && cell.len() > 1 {
                context.finest = FINEST[usize::from(cell.len() > 2)];
            }
            let mut boxes = if self.is_first { 60 * BOXES } else { BOXES };
            let outcome = self.prover.prove(goal, &context, &mut boxes);
            let Err(doubt) = outcome else {
                // What leans on a doubtful step is proved for this trace alone.
                if !context.known.iter().any(|known| doubtful.contains(known)) {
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
    fn exact_split(&mut self, attempt: &Attempt, doubt: &Doubt) -> Option<Split> {
        let (goal, (place, _)) = (
            attempt.trace.steps[doubt.step].condition,
            doubt.at.as_ref()?,
        );
        let program = self.prover.tape.program(&[goal.value]);
        let axes = &program.ids[..program.variables];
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
        let (all, mut prover) = (Sides::whole(family), Prover::new(family.free.len()));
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
                _ if done >= max_cells || self.prover.work_left == 0 => Some(format!(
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
            if trace.is_ok_and(|trace| trace.is_empty(&sides.cell, work.prover, 40)) {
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
            if program.variables > 0 && (age % 3 != 2 || !probe.has_conditions()) {
                axes = program.ids[..program.variables].to_vec();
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
