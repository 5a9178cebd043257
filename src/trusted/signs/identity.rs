//! Functions that are zero, by exact algebra with their variables as free generators.

use super::goal::{Condition, Goal};
use super::node::{Id, Node, Sample};
use super::tape::{MAX_DEPTH, Tape};
use crate::trusted::number::{Algebra, Bounds, Real};

/// The precision at which a function is evaluated at one point.
const POINT_BITS: u32 = 192;

/// A node is zero wherever it has a value and the conditions hold.
pub(crate) struct Identity {
    value: Id,
    needed: Vec<Condition>,
}

/// The node as a number, with each node that has a sample replaced. Every variable needs one.
fn number(
    root: Id,
    samples: &[Sample],
    replace: fn(Id, Real) -> Real,
    tape: &mut Tape,
) -> Option<Real> {
    tape.fold(root, |tape, id, of| {
        let value = match samples.iter().find(|sample| sample.node == id) {
            Some(sample) => replace(id, Real::from_f64(sample.value)?),
            None if tape.constant(id).is_some() => tape.constant(id)?.clone(),
            None => tape[id].exactly(|operand| Some(of(operand)))?,
        };
        (value.depth() <= MAX_DEPTH).then_some(value)
    })
}

/// Bounds on the node at one point, far closer than `f64` intervals give.
pub(crate) fn value_at(root: Id, point: &[Sample], tape: &mut Tape) -> Option<Bounds> {
    let value = number(root, point, |_, value| value, tape)?;
    Some(value.enclose(POINT_BITS).to_bounds())
}

/// Conditions under which a node has a value wherever `other` has. `None` if it has more variables.
fn has_value(node: Id, other: Id, tape: &mut Tape) -> Option<Vec<Condition>> {
    let mut needed = Vec::new();
    for &id in &tape.program(&[node]).ids {
        let is_shared = tape.rests_on(other, id);
        needed.extend(match tape[id] {
            _ if is_shared => None,
            Node::Variable(_) => return None,
            Node::Divide(_, b) => Some(Condition::new(tape.push(Node::Square(b)), true)),
            Node::Sqrt(a) => Some(Condition::new(a, false)),
            Node::Power(a, _) => Some(Condition::new(a, true)),
            _ => None,
        });
    }
    Some(needed)
}

impl Identity {
    /// Taking a part as one more variable only asks for more, and the samples only guide.
    pub fn by_algebra(
        value: Id,
        samples: &[Sample],
        work: &mut u64,
        tape: &mut Tape,
    ) -> Option<Self> {
        let variable = |id, sample| Real::variable(id, sample, Bounds::ENTIRE);
        let needed = Algebra::proves_identity(&number(value, samples, variable, tape)?, work)?;
        let needed = needed
            .iter()
            .map(|own| Condition::new(tape.add(own), false));
        Some(Self {
            value,
            needed: needed.collect(),
        })
    }

    /// For a node whose sum with `start`, or difference from it, is `rest`.
    pub fn by_sum(value: Id, start: &Self, rest: &Self, tape: &mut Tape) -> Option<Self> {
        let sum = tape.push(Node::Add(value, start.value));
        (rest.value == sum || rest.value == tape.subtract(value, start.value)).then_some(())?;
        // The start is zero only where it has a value.
        let needed = [
            rest.needed.clone(),
            start.needed.clone(),
            has_value(start.value, value, tape)?,
        ];
        Some(Self {
            value,
            needed: needed.concat(),
        })
    }

    /// Conditions under which `image` equals a node that has a value, if this is their difference.
    pub(super) fn equates(&self, node: Id, image: Id, tape: &mut Tape) -> Option<Vec<Condition>> {
        (self.value == tape.subtract(node, image)).then_some(())?;
        Some([has_value(image, node, tape)?, self.needed.clone()].concat())
    }

    /// What is left to prove of a goal that says this node is not negative.
    pub(super) fn needs(&self, goal: &Goal, tape: &mut Tape) -> Option<Vec<Condition>> {
        (goal.condition == Condition::new(self.value, false)).then_some(())?;
        // An analytic function that is zero round one point of a box is zero on all of it.
        let found = goal.context.enclose(&[self.value], tape)?;
        let is_zero = found.is_smooth(|_| true)
            && self.needed.iter().all(|needed| {
                value_at(needed.value, &found.point(), tape).is_some_and(|value| value.lo > 0.0)
            });
        Some(self.needed.iter().copied().filter(|_| !is_zero).collect())
    }
}
