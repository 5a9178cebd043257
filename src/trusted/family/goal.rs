//! A sign that is to be proved, and its proof by intervals alone.
//!
//! Only this file and `rules` can mark a goal as proved. Which rules to try is a search's affair.

use std::cell::Cell;
use std::rc::Rc;

use super::enclose::Enclosed;
use super::tape::{Condition, Id, Tape};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{product, sum};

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
    pub(super) condition: Condition,
    pub(super) context: Context,
    pub(super) is_proved: Cell<bool>,
}

/// A search for proofs. It is not trusted.
pub(crate) trait Strategy {
    fn tape(&mut self) -> &mut Tape;
    fn attempt(&mut self, goal: &Goal);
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
        Self {
            condition,
            context,
            is_proved: Cell::new(false),
        }
    }

    pub fn condition(&self) -> Condition {
        self.condition
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    pub(super) fn is_proved_by(&self, strategy: &mut dyn Strategy) -> bool {
        strategy.attempt(self);
        self.is_proved.get()
    }

    /// Proves the goal, or else returns its enclosure.
    pub fn by_intervals(&self, tape: &mut Tape) -> Result<(), Box<Enclosed>> {
        if let Some(found) = self.context.enclose(&[self.condition.value], tape)
            && !holds_on(self.condition, &found, tape)
        {
            return Err(found.into());
        }
        self.is_proved.set(true);
        Ok(())
    }

    /// The same, enclosing the requirements too: f is positive if f − λh is, for a requirement h ≥ 0
    /// and any λ ≥ 0. Where h's edge crosses the box, that can leave an error of second order.
    pub fn by_multiplier(
        &self,
        choose: fn(&Enclosed, [Id; 2]) -> f64,
        tape: &mut Tape,
    ) -> Result<(), Box<Enclosed>> {
        let (value, given) = (self.condition.value, &self.context.given);
        let roots = Vec::from_iter(given.iter().map(|own| own.value).chain([value]));
        if let Some(found) = self.context.enclose(&roots, tape) {
            let is_shown = |given: &Condition| {
                let [f, h] = [value, given.value].map(|id| found.place(id));
                let (factor, over) = (choose(&found, [value, given.value]), &found.over);
                let less = |f, h| sum(f, -product(Bounds::exact(factor), h));
                let is_sound =
                    factor.is_finite() && factor > 0.0 && over.regular[f] && over.regular[h];
                found.at.as_ref().filter(|_| is_sound).is_some_and(|at| {
                    let slopes = over.slopes(f).iter().zip(over.slopes(h));
                    let slopes = slopes.map(|(&f, &h)| less(f, h));
                    at.expand(less(at.ranges[f], at.ranges[h]), slopes, &over.ranges)
                        .lo
                        > 0.0
                })
            };
            if !given.iter().any(is_shown) {
                return Err(found.into());
            }
        }
        self.is_proved.set(true);
        Ok(())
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
