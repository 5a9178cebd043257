//! A sign that is to be proved, and its proof by intervals alone.

use std::rc::Rc;

use super::enclose::{Enclosed, Multiple};
use super::node::Id;
use super::tape::Tape;
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{NOT_NEGATIVE, meet};

/// That a node is not negative, or is positive if `strict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    pub value: Id,
    pub strict: bool,
}

impl Condition {
    pub fn new(value: Id, strict: bool) -> Self {
        Self { value, strict }
    }

    pub fn is_met_by(self, range: Bounds) -> bool {
        range.lo > 0.0 || (range.lo == 0.0 && !self.strict)
    }

    /// Whether the node is a constant of the right sign.
    pub fn is_plainly_met(self, tape: &mut Tape) -> bool {
        (tape.sign(self.value)).is_some_and(|sign| sign.is_gt() || (sign.is_eq() && !self.strict))
    }

    /// What holds exactly where this does not, as far as the node has a value.
    pub fn opposite(self, tape: &mut Tape) -> Self {
        Self::new(tape.signed(self.value, true), !self.strict)
    }

    /// What is left of a range under this condition.
    pub fn limit(self, range: Bounds) -> Option<Bounds> {
        meet(range, NOT_NEGATIVE).filter(|left| left.hi > 0.0 || !self.strict)
    }

    pub(super) fn image(self, pairs: &[(Id, Id)], tape: &mut Tape) -> Self {
        Self::new(tape.substitute(self.value, pairs), self.strict)
    }
}

/// A variable lies in `range`, and between its exact `ends`: constants that it may equal unless
/// they are strict.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Side {
    pub range: Bounds,
    pub ends: [Option<Condition>; 2],
}

/// The points of a box at which all the conditions hold.
#[derive(Clone, PartialEq)]
pub(crate) struct Context {
    pub sides: Vec<Side>,
    pub given: Vec<Condition>,
    pub known: Vec<Condition>,
    /// These are only looked up.
    pub facts: Rc<[Condition]>,
}

/// That a condition holds at those points of a context where its node has a value.
#[derive(Clone)]
pub(crate) struct Goal {
    pub condition: Condition,
    pub context: Context,
}

impl Context {
    pub fn conditions(&self) -> impl Iterator<Item = Condition> + Clone {
        self.given.iter().chain(&self.known).copied()
    }

    /// `None` if one of the nodes has a value nowhere in the box.
    pub fn enclose(&self, roots: &[Id], tape: &mut Tape) -> Option<Enclosed> {
        Enclosed::new(tape.program_to_enclose(roots), |v| self.sides[v].range)
    }
}

impl Goal {
    pub fn new(condition: Condition, context: Context) -> Self {
        Self { condition, context }
    }

    /// Whether it is one of the conditions, or a constant of the right sign.
    pub fn is_known(&self, tape: &mut Tape) -> bool {
        let (Condition { value, strict }, context) = (self.condition, &self.context);
        let mut facts = context.conditions().chain(context.facts.iter().copied());
        facts.any(|fact| fact.value == value && fact.strict >= strict)
            || self.condition.is_plainly_met(tape)
    }

    /// `None` if intervals prove the goal; else its enclosure.
    pub fn left_by_intervals(&self, tape: &mut Tape) -> Option<Enclosed> {
        let found = self.context.enclose(&[self.condition.value], tape)?;
        (!holds_on(self.condition, &found, tape)).then_some(found)
    }

    /// Its node and its requirements together. `None` if they have values nowhere in the box.
    pub fn with_requirements(&self, tape: &mut Tape) -> Option<Enclosed> {
        let all = self.context.given.iter().chain([&self.condition]);
        (self.context).enclose(&Vec::from_iter(all.map(|own| own.value)), tape)
    }

    /// Whether it stays positive less a multiple of the requirement with this number. `found` is
    /// from [`Self::with_requirements`].
    pub fn holds_less(&self, factor: f64, requirement: usize, found: &Enclosed) -> bool {
        let floor = || {
            let node = found.place(self.context.given.get(requirement)?.value);
            let (own, less) = (found.place(self.condition.value), Multiple { node, factor });
            Some(
                found
                    .over
                    .lagrangian(own, &[less], found.at.as_ref()?)?
                    .floor,
            )
        };
        floor().is_some_and(|floor| floor > 0.0)
    }
}

/// Along a variable in which it is monotone on the box, a function is least at one end.
fn holds_on(goal: Condition, found: &Enclosed, tape: &mut Tape) -> bool {
    if goal.is_met_by(found.range(goal.value)) {
        return true;
    }
    let least = |variable: Id| {
        let (side, place) = (found.range(variable), found.place(goal.value));
        match found.over.slopes(place)[found.place(variable)] {
            _ if !found.over.regular[place] => side,
            slope if slope.lo >= 0.0 => Bounds::exact(side.lo),
            slope if slope.hi <= 0.0 => Bounds::exact(side.hi),
            _ => side,
        }
    };
    let mut variables = found.program.variables().iter();
    variables.any(|&variable| least(variable) != found.range(variable))
        && Enclosed::new(tape.program_to_enclose(&[goal.value]), least)
            .is_some_and(|face| holds_on(goal, &face, tape))
}
