//! The steps of one sign's proof, as they are found.

use crate::trusted::signs::{Goal, Id, Rule, Tape};

/// Rules in the order of a certificate: each before the proofs of its premises.
#[derive(Clone, Default)]
pub(crate) struct Derivation {
    pub(super) steps: Vec<Rule>,
    /// Every node that a goal of it speaks of. A certificate lists these, to fix their order.
    pub(super) nodes: Vec<Id>,
}

/// How far a derivation had got.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    steps: usize,
    nodes: usize,
}

impl Derivation {
    /// One that is yet to take its first step towards this goal.
    pub(super) fn towards(goal: &Goal) -> Self {
        let mut derivation = Self::default();
        derivation.mention(goal);
        derivation
    }

    fn mention(&mut self, goal: &Goal) {
        let all = goal.context.conditions().chain([goal.condition]);
        self.nodes.extend(all.map(|condition| condition.value));
    }

    pub(super) fn push(&mut self, rule: Rule, premises: &[Goal]) {
        if !matches!(rule, Rule::Narrow | Rule::Halve { .. }) {
            premises.iter().for_each(|premise| self.mention(premise));
        }
        self.steps.push(rule);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            steps: self.steps.len(),
            nodes: self.nodes.len(),
        }
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        self.steps.truncate(mark.steps);
        self.nodes.truncate(mark.nodes);
    }

    /// Whether the goal is one of its own conditions, which a certificate need not say.
    pub fn is_trivial(&self) -> bool {
        matches!(self.steps[..], [Rule::Known])
    }

    /// Whether some step may look up one of the goal's facts.
    pub fn may_use_facts(&self) -> bool {
        self.steps.iter().any(|rule| matches!(rule, Rule::Known))
    }

    /// The same steps for another goal, if they prove that too.
    pub fn adapted(&self, goal: &Goal, tape: &mut Tape) -> Option<Self> {
        let (mut adapted, mut waiting) = (Self::towards(goal), vec![goal.clone()]);
        for rule in &self.steps {
            let premises = waiting.pop()?.premises(rule, tape)?;
            adapted.push(rule.clone(), &premises);
            waiting.extend(premises.into_iter().rev());
        }
        waiting.is_empty().then_some(adapted)
    }
}
