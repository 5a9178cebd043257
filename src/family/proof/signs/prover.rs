//! What the search for signs keeps from one goal to the next, and its budgets.

use rustc_hash::{FxHashMap, FxHashSet};

use super::boxes::Limits;
use super::identities::Identities;
use crate::trusted::family::{Condition, Goal, Id, Rule, Strategy, Tape};

/// The most boxes that a check may spend on one step, and on all.
const CHECKED_BOXES: [usize; 2] = [200_000, 50_000_000];
/// The most nodes that a check may enclose.
const CHECKED_WORK: u64 = 1_000_000_000;

pub(crate) struct Prover {
    pub tape: Tape,
    /// Says when to give up.
    pub is_stopped: Box<dyn Fn() -> bool>,
    /// The boxes that the trusted code's goals may take: each, and all together.
    boxes: [usize; 2],
    most_enclosed: u64,
    pub(super) identities: Identities,
    /// Goals that took long.
    pub(super) proved: FxHashMap<Condition, Vec<Goal>>,
    /// Nodes that were negative at some member.
    pub(super) refuted: FxHashSet<Id>,
    /// How many more goals may be looked at on the present box.
    pub(super) goals_left: usize,
}

impl Prover {
    pub fn new(tape: Tape) -> Self {
        Self {
            tape,
            is_stopped: Box::new(|| false),
            boxes: CHECKED_BOXES,
            most_enclosed: CHECKED_WORK,
            identities: Identities::default(),
            proved: FxHashMap::default(),
            refuted: FxHashSet::default(),
            goals_left: 0,
        }
    }

    /// From now on, so many more nodes may be enclosed.
    pub fn allow_work(&mut self, nodes: u64) {
        self.most_enclosed = self.tape.enclosed.saturating_add(nodes);
    }

    pub fn is_spent(&self) -> bool {
        self.tape.enclosed >= self.most_enclosed
    }

    /// As a strategy that gives up on a goal after so many boxes.
    pub fn within(&mut self, boxes: usize) -> &mut Self {
        self.boxes = [boxes, usize::MAX];
        self
    }

    /// Whether a node seems to be zero, though algebra cannot show it.
    pub fn is_beyond_algebra(&self, value: Id) -> bool {
        self.identities.has_failed(value)
    }

    /// Applies a rule, and proves each premise by `prove`.
    pub(super) fn apply(
        &mut self,
        goal: &Goal,
        rule: Rule,
        prove: &mut dyn FnMut(&mut Self, &Goal) -> bool,
    ) -> bool {
        goal.infer(rule, &mut self.tape).is_some_and(|inference| {
            let mut premises = inference.premises().iter();
            premises.all(|premise| prove(self, premise)) && inference.conclude()
        })
    }
}

impl Strategy for Prover {
    fn tape(&mut self) -> &mut Tape {
        &mut self.tape
    }

    fn attempt(&mut self, goal: &Goal) {
        let allowed = self.boxes[0].min(self.boxes[1]);
        let mut limits = Limits::boxes(allowed);
        let _ = self.prove(goal, &mut limits);
        self.boxes[1] -= allowed - limits.boxes;
    }
}
