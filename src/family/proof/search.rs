//! Splits the ranges, the largest cell first, until each cell has a proof of some statement.

use rustc_hash::FxHashMap;

use super::apart::prove_apart;
use super::attempt::{Attempt, Doubt};
use super::cell::{Census, Sides, Split, sample_texts};
use super::draft::{self, Argument, Line};
use super::empty::prove_empty;
use super::report::State;
use super::work::{Failures, Proposer, Trouble, Work};
use crate::CoverFile;
use crate::family::fuzz::Probe;
use crate::family::signs::Prover;
use crate::prove::Options;
use crate::trusted::family::format::{Proof, Settings};
use crate::trusted::family::{Family, Held, Role, Visited};

/// A search that may never end is ended once it has done so many cells, for each `DEFAULT_CELLS` that
/// it may, and what is left is this small beside what is proved.
struct Enough {
    cells: usize,
    left: f64,
}

pub(super) const DEFAULT_CELLS: usize = 3_000;
const ENOUGH_OF_TWO: Enough = Enough {
    cells: 300,
    left: 0.001,
};
const ENOUGH_OF_MANY: Enough = Enough {
    cells: 100,
    left: 0.009,
};
/// Cells are split down to this part of each range; for a picture, so are those with a gap.
const RESOLUTION: f64 = 1e-13;
const MAP_RESOLUTION: f64 = 1.0 / 40.0;
/// A cell on which algebra fails is given up once it is below this part of each range.
const BEYOND_ALGEBRA_RESOLUTION: f64 = 0.3;
/// The boxes that each sign may take to show a cell empty.
const EMPTY_BOXES: usize = 40;
/// An attempt whose own steps are stuck is made afresh after so many splits.
const STALE_AGE: usize = 8;
/// Where only a condition keeps a step true, its other parameters matter too. So one split in this many
/// may be along any of them.
const ANY_AXIS_EVERY: usize = 3;
/// The most members that are kept as possible examples.
const MAX_EXAMPLES: usize = 20;

enum Node {
    /// Its line, and the first of its two parts.
    Split(String, usize),
    Plan(Argument),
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
    census: Census,
    inherited: Option<Aged>,
}

/// An attempt that was made so many splits ago, on a cell that held these values.
#[derive(Clone)]
struct Aged {
    attempt: Attempt,
    age: usize,
    held: Held,
}

enum Fate {
    Leaf(Node, State),
    Split(Split, Option<Box<Aged>>),
}

pub(super) struct Search<'a> {
    family: &'a Family<'a>,
    probe: &'a Probe,
    options: &'a Options,
    all: Sides,
    /// Whether to go on past a counterexample.
    pub maps: bool,
    prover: Prover,
    pub failures: Failures,
    pub leaves: Vec<Leaf>,
    /// Why it ended with cells waiting.
    pub reason: Option<String>,
    tree: Vec<Node>,
    /// Points of proved cells that are likely to be members.
    examples: Vec<Settings>,
    may_split: bool,
    /// Whether the proof so far leaves near copies aside.
    but_near_copies: bool,
}

impl<'a> Search<'a> {
    /// Its proofs of signs may enclose `work` nodes in all.
    pub fn new(family: &'a Family<'a>, probe: &'a Probe, options: &'a Options, work: u64) -> Self {
        let (mut prover, limits) = (Prover::new(family.free.len(), work), options.clone());
        prover.is_stopped = Box::new(move || limits.check_time().is_err());
        Self {
            family,
            probe,
            options,
            all: Sides::whole(family),
            maps: false,
            prover,
            failures: Failures::default(),
            leaves: Vec::new(),
            reason: None,
            tree: vec![Node::Unproved],
            examples: Vec::new(),
            may_split: true,
            but_near_copies: false,
        }
    }

    fn task(&self, node: usize, sides: Sides, inherited: Option<Aged>) -> Task {
        let census = sides.census(&self.all, self.probe);
        Task {
            node,
            sides,
            census,
            inherited,
        }
    }

    pub fn run(&mut self, proposer: &mut dyn Proposer, max_cells: usize) {
        let mut waiting = vec![self.task(0, self.all.clone(), None)];
        let (mut done, mut proved) = (0, 0.0);
        self.may_split = max_cells > 1;
        let enough = if self.family.free.len() > 2 {
            ENOUGH_OF_MANY
        } else {
            ENOUGH_OF_TWO
        };
        while !waiting.is_empty() && (self.maps || self.failures.counterexample.is_none()) {
            let left: f64 = waiting.iter().map(|task| task.census.volume).sum();
            (self.options.monitor).report("boxes of parameters", done as u64, None);
            self.reason = match self.options.check_time() {
                Err(cause) => Some(cause.to_string()),
                _ if done >= max_cells || self.prover.is_spent() => Some(format!(
                    "{max_cells} boxes were not enough; raise --max-boxes"
                )),
                _ if done >= enough.cells * max_cells.div_ceil(DEFAULT_CELLS)
                    && left < enough.left * proved =>
                {
                    Some("what is left lies along places where no proof was found".into())
                }
                _ => None,
            };
            if self.reason.is_some() {
                break;
            }
            let volume = |place: &usize| waiting[*place].census.volume;
            let largest = (0..waiting.len()).max_by(|a, b| volume(a).total_cmp(&volume(b)));
            let mut task = waiting.swap_remove(largest.unwrap_or(0));
            let (node, state) = match self.settle(&mut task, proposer) {
                Fate::Leaf(node, state) => (node, state),
                Fate::Split(split, inherited)
                    if let Some(halves) = task.sides.split(self.family, &split) =>
                {
                    let inherited = inherited.map(|aged| *aged);
                    self.tree[task.node] = Node::Split(split.line(self.family), self.tree.len());
                    for half in halves {
                        waiting.push(self.task(self.tree.len(), half, inherited.clone()));
                        self.tree.push(Node::Unproved);
                    }
                    done += usize::from(!self.family.free[split.axis].is_integer);
                    continue;
                }
                Fate::Split(..) => (Node::Unproved, State::Open),
            };
            if state == State::Proved {
                proved += task.census.volume;
                self.note_example(&node, &task.sides);
            }
            (self.tree[task.node], done) = (node, done + 1);
            self.leaves.push(task.into_leaf(state));
        }
        (self.leaves).extend(waiting.into_iter().map(|task| task.into_leaf(State::Open)));
    }

    fn note_example(&mut self, node: &Node, sides: &Sides) {
        let value = |axis: usize| match node {
            Node::Plan(argument) if sides.width(axis) > 0.0 => argument.plan.sample[axis].clone(),
            _ => sides.texts[axis][0].clone(),
        };
        let named = (self.family.free.iter().enumerate())
            .map(|(axis, free)| (free.name.clone(), value(axis)));
        if self.examples.len() < MAX_EXAMPLES {
            self.examples.push(named.collect());
        }
    }

    fn settle(&mut self, task: &mut Task, proposer: &mut dyn Proposer) -> Fate {
        let (family, probe, sides) = (self.family, self.probe, &task.sides);
        let held = family.held(&sides.cell, &mut self.prover.tape);
        let free: Vec<_> = (0..held.len())
            .filter(|&axis| held[axis].is_none())
            .collect();
        if let Some(&axis) = free.iter().find(|&&axis| family.free[axis].is_integer) {
            return Fate::Split(sides.halved(axis, probe), None);
        }
        let part = |axis: &usize| sides.width(*axis) / self.all.width(*axis);
        let widest = |axes: &[usize]| {
            axes.iter()
                .copied()
                .max_by(|a, b| part(a).total_cmp(&part(b)))
        };
        let mut work = Work {
            family,
            prover: &mut self.prover,
            node: task.node,
            sides,
            held: &held,
            options: self.options,
            probe,
            failures: &mut self.failures,
            seen: Trouble::default(),
            earlier: FxHashMap::default(),
            may_split: self.may_split,
            may_skip_near_copies: proposer.may_skip_near_copies(),
            is_first: free.iter().all(|axis| part(axis) == 1.0),
        };
        let inherited = task.inherited.take().filter(|old| old.held == held);
        let aged = match best_attempt(&mut work, inherited, &mut task.census, proposer) {
            Ok(aged) => aged.filter(|_| !work.seen.fails),
            Err(fate) => return fate,
        };
        let (mut axes, mut inherited) = (free.clone(), None);
        if let Some(aged) = aged {
            let Some(doubt) = aged.attempt.progress.chief_doubt().cloned() else {
                let may_skip = work.may_skip_near_copies;
                return self.conclude(aged.attempt, task, may_skip);
            };
            let goal = aged.attempt.trace.steps[doubt.step].condition.value;
            if work.prover.is_beyond_algebra(goal)
                && widest(&free).is_none_or(|axis| part(&axis) < BEYOND_ALGEBRA_RESOLUTION)
            {
                self.reason = Some("an identity lies beyond exact algebra".into());
                return Fate::Leaf(Node::Unproved, State::Open);
            }
            work.examine_meeting(&aged.attempt, &doubt);
            let exact = work.exact_split(&aged.attempt, &doubt);
            let program = work.prover.tape.program(&[goal]);
            let is_any_axis =
                (aged.age + 1).is_multiple_of(ANY_AXIS_EVERY) && probe.has_conditions();
            if !program.variables().is_empty() && !is_any_axis {
                axes = program.variables().to_vec();
            }
            inherited = aged.attempt.is_whole.then_some(aged);
            if let Some(split) = exact.filter(|_| !work.seen.fails) {
                return Fate::Split(split, inherited.map(Box::new));
            }
        }
        let fails = work.seen.fails;
        let least = if fails { MAP_RESOLUTION } else { RESOLUTION };
        match widest(&axes).filter(|axis| part(axis) > least && (self.maps || !fails)) {
            Some(axis) => Fate::Split(sides.halved(axis, probe), inherited.map(Box::new)),
            None if fails => Fate::Leaf(Node::Unproved, State::Refuted),
            None => Fate::Leaf(Node::Unproved, State::Open),
        }
    }

    /// The fate of a cell on which an attempt has no doubt left. With `may_skip`, its steps about near
    /// copies have not been tried.
    fn conclude(&mut self, mut attempt: Attempt, task: &Task, may_skip: bool) -> Fate {
        let at = Visited {
            line: task.node,
            cell: task.sides.cell.clone(),
        };
        match may_skip.then(|| prove_apart(&attempt.trace, &at, &mut self.prover)) {
            None => {}
            Some(Ok(shown)) => attempt.progress.shown.extend(shown),
            Some(Err(place)) if let Some(example) = self.probe.examine_box(&place) => {
                self.failures.counterexample.get_or_insert(example);
                return Fate::Leaf(Node::Unproved, State::Refuted);
            }
            Some(Err(_)) => self.but_near_copies = true,
        }
        Fate::Leaf(Node::Plan(attempt.into_argument()), State::Proved)
    }

    pub fn is_complete(&self) -> bool {
        (self.leaves.iter()).all(|leaf| matches!(leaf.state, State::Proved | State::Empty))
    }

    pub fn is_empty(&self) -> bool {
        self.leaves.iter().all(|leaf| leaf.state == State::Empty)
    }

    /// A member that is proved to be one: the file's own if it is. `all` is as for [`Family::example`].
    pub fn example(&self, all: &CoverFile) -> Option<Settings> {
        let mut tried = [Settings::new()]
            .into_iter()
            .chain(self.examples.iter().cloned());
        tried.find(|settings| self.family.example(settings, all).is_ok())
    }

    /// The proof of a complete search, as a certificate has it.
    pub fn proof(&mut self, example: Settings) -> Proof {
        let (mut lines, mut waiting, mut places) = (Vec::new(), vec![0], vec![0; self.tree.len()]);
        while let Some(node) = waiting.pop() {
            places[node] = lines.len();
            lines.push(
                match std::mem::replace(&mut self.tree[node], Node::Unproved) {
                    Node::Split(line, first) => {
                        waiting.extend([first + 1, first]);
                        Line::Split(line)
                    }
                    Node::Plan(mut argument) => {
                        // Each was shown on this cell or on one round it, which has its line already.
                        argument
                            .shown
                            .iter_mut()
                            .for_each(|own| own.cell = places[own.cell]);
                        Line::Plan(argument)
                    }
                    Node::Member(certificate) => Line::Member(certificate),
                    Node::Unproved => unreachable!("the search is complete"),
                },
            );
        }
        draft::written(lines, example, self.but_near_copies, &mut self.prover)
    }
}

impl Task {
    fn into_leaf(self, state: State) -> Leaf {
        let (sides, volume) = (self.sides, self.census.volume);
        Leaf {
            sides,
            state,
            volume,
        }
    }
}

impl Aged {
    /// The same on a part of its cell, where more of its steps may hold.
    fn retried(mut self, work: &mut Work) -> Self {
        let Attempt {
            trace, progress, ..
        } = &mut self.attempt;
        let doubts = std::mem::take(&mut progress.doubts);
        progress.extend(work.try_steps(trace, &mut doubts.iter().map(|doubt| doubt.step)));
        Self {
            age: self.age + 1,
            ..self
        }
    }

    fn is_stale(&self) -> bool {
        let is_own = |doubt: &Doubt| self.attempt.trace.steps[doubt.step].role != Role::File;
        let mut doubts = self.attempt.progress.doubts.iter();
        doubts.any(|doubt| doubt.is_false || (is_own(doubt) && self.age.is_multiple_of(STALE_AGE)))
    }
}

/// The inherited attempt on a cell, or a new one; or as an error, the cell's fate if it needs none.
fn best_attempt(
    work: &mut Work,
    inherited: Option<Aged>,
    census: &mut Census,
    proposer: &mut dyn Proposer,
) -> Result<Option<Aged>, Fate> {
    let (family, sides, probe) = (work.family, work.sides, work.probe);
    let aged = inherited.map(|old| old.retried(work));
    let is_proved = aged
        .as_ref()
        .is_some_and(|own| own.attempt.progress.doubts.is_empty());
    if census.members.is_empty() && (!is_proved || probe.has_conditions()) {
        let at = Visited {
            line: work.node,
            cell: sides.cell.clone(),
        };
        if let Some(argument) = prove_empty(
            family,
            &at,
            sample_texts(&sides.middle()),
            EMPTY_BOXES,
            work.prover,
        ) {
            return Err(Fate::Leaf(Node::Plan(argument), State::Empty));
        }
    }
    if work.held.iter().all(Option::is_some)
        && !work.examine_samples(&[sides.middle()])
        && !work.seen.is_undefined
    {
        let names = family.free.iter().map(|free| &*free.name);
        let settings: Vec<_> = names
            .zip(sides.texts.iter().map(|ends| &*ends[0]))
            .collect();
        if let Some(certificate) = proposer.certify(&settings) {
            return Err(Fate::Leaf(Node::Member(certificate), State::Proved));
        }
    }
    if work.seen.fails || aged.as_ref().is_some_and(|own| !own.is_stale()) {
        return Ok(aged);
    }
    let samples = sides.samples(std::mem::take(&mut census.members), probe);
    if samples.is_empty() {
        return Ok(aged);
    }
    match proposer.propose(work, &samples) {
        Some(attempt) => Ok(Some(Aged {
            attempt,
            age: 0,
            held: work.held.clone(),
        })),
        None if !work.seen.fails
            && work.seen.is_undefined
            && !samples.iter().any(|own| probe.is_defined(own)) =>
        {
            Err(Fate::Leaf(Node::Unproved, State::Open))
        }
        None => Ok(aged),
    }
}
