//! What the search for signs keeps from one goal to the next, and its budgets.

use rustc_hash::FxHashSet;

use super::derivation::Derivation;
use super::identities::Identities;
use crate::trusted::signs::{Enclosed, Goal, Id, Rule, Tape};

pub(crate) struct Prover {
    pub tape: Tape,
    /// Says when to give up.
    pub is_stopped: Box<dyn Fn() -> bool>,
    most_enclosed: u64,
    pub(super) identities: Identities,
    /// The steps so far. Whatever fails takes its own steps out again.
    pub(super) log: Derivation,
    /// Nodes that were negative at some member.
    pub(super) refuted: FxHashSet<Id>,
    /// How many more goals may be looked at on the present box.
    pub(super) goals_left: usize,
}

impl Prover {
    /// It may enclose `work` nodes in all.
    pub fn new(parameters: usize, work: u64) -> Self {
        Self {
            tape: Tape::new(parameters),
            is_stopped: Box::new(|| false),
            most_enclosed: work,
            identities: Identities::default(),
            log: Derivation::default(),
            refuted: FxHashSet::default(),
            goals_left: 0,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.tape.enclosed >= self.most_enclosed
    }

    /// Whether a node seems to be zero, though algebra cannot show it.
    pub fn is_beyond_algebra(&self, value: Id) -> bool {
        self.identities.has_failed(value)
    }

    /// Keeps the steps that `attempt` lists only if it succeeds.
    pub(super) fn tentatively(&mut self, attempt: &mut dyn FnMut(&mut Self) -> bool) -> bool {
        let (mark, holds) = (self.log.mark(), attempt(self));
        if !holds {
            self.log.rewind(mark);
        }
        holds
    }

    /// Lists a rule if it applies, and returns its premises.
    pub(super) fn step(&mut self, goal: &Goal, rule: Rule) -> Option<Vec<Goal>> {
        let premises = goal.premises(&rule, &mut self.tape)?;
        self.log.push(rule, &premises);
        Some(premises)
    }

    /// Applies a rule, and proves each premise by `prove`.
    pub(super) fn apply(
        &mut self,
        goal: &Goal,
        rule: Rule,
        prove: &mut dyn FnMut(&mut Self, &Goal) -> bool,
    ) -> bool {
        self.tentatively(&mut |own| {
            let premises = own.step(goal, rule.clone());
            premises.is_some_and(|premises| premises.iter().all(|premise| prove(own, premise)))
        })
    }

    /// What is left of the goal once its box is narrowed; `None` if nothing is.
    pub(super) fn narrowed(&mut self, goal: &Goal) -> Option<Goal> {
        match goal.context.conditions().next() {
            _ if self.step(goal, Rule::Known).is_some() => None,
            Some(_) => self
                .step(goal, Rule::Narrow)
                .expect("it always applies")
                .pop(),
            None => Some(goal.clone()),
        }
    }

    /// `None` if intervals prove the goal; else its enclosure.
    pub(super) fn left_by_intervals(&mut self, goal: &Goal) -> Option<Enclosed> {
        let found = goal.left_by_intervals(&mut self.tape);
        if found.is_none() {
            self.log.push(Rule::Intervals, &[]);
        }
        found
    }
}
