//! The members of a family, and the conditions under which they are all built alike.
//!
//! A file is read once with variables for its parameters. Each sign that the reader asks for is
//! taken from one sample, and noted. A member that meets every such condition is what was built.

use std::cmp::Ordering;

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::goal::{Context, Goal, Side, Strategy};
use super::tape::{Condition, Id, Tape};
use crate::trusted::cover_file::{Parameter, Scope};
use crate::trusted::expr::Inequality;
use crate::trusted::number::{Bounds, Judge, Real};
use crate::{CoverFile, Error, Result};

/// A file with its free parameters: those that have a range and have not been set.
pub(crate) struct Family<'a> {
    pub file: &'a CoverFile,
    pub free: Vec<&'a Parameter>,
    pub whole: Cell,
}

/// For each free parameter, its least and greatest value.
pub(crate) type Cell = Vec<[End; 2]>;

#[derive(Clone, Debug)]
pub(crate) struct End {
    pub value: Real,
    pub strict: bool,
}

/// What a step's condition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It says which points are members. All others are to be proved.
    Given,
    /// The file is built as at the sample.
    File,
    /// A value of the proof's own exists, or the statement itself holds.
    Proof,
    /// The given stop of the given cycle lies where it is said to.
    Stop(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub condition: Condition,
    pub role: Role,
}

/// A file read with variables. Each step may be proved from those before it.
pub(crate) struct Trace {
    pub scope: Scope,
    /// The free parameters.
    pub variables: Vec<Real>,
    pub steps: Vec<Step>,
    /// Each node's first step.
    first: FxHashMap<Id, usize>,
    given: Vec<usize>,
}

impl<'a> Family<'a> {
    pub fn new(file: &'a CoverFile) -> Result<Self> {
        let free: Vec<_> = file
            .parameters()
            .iter()
            .filter(|known| file.is_free(known))
            .collect();
        let unknown = Real::variable(0, 1.into(), Bounds::ENTIRE);
        let given: Vec<_> = free
            .iter()
            .map(|free| (&*free.name, unknown.clone()))
            .collect();
        let (mut scope, mut whole) = (Scope::new(Judge::default(), &given), Vec::new());
        for (parameter, range) in free
            .iter()
            .filter_map(|free| Some((free, free.range.as_ref()?)))
        {
            let mut ends = Vec::new();
            for (upper, end) in [false, true].into_iter().zip(range) {
                let value = scope.evaluate_from(file.bindings(), end)?;
                if value.varies() || value.tight_bounds().magnitude() > 1e150 {
                    let error = Error::input(
                        "a range needs ends that do not depend on a parameter that varies, between -1e150 and 1e150",
                    );
                    return Err(end.blame(
                        error.with_hint("give it fixed ends, and put the inequality in `require`"),
                    ));
                }
                ends.push(
                    End {
                        value,
                        strict: false,
                    }
                    .rounded(parameter, upper)?,
                );
            }
            match scope.judge.compare(&ends[0].value, &ends[1].value) {
                Some(Ordering::Greater) => {
                    let error = format!("the `min` of `{}` is above its `max`", parameter.name);
                    return Err(range[0].blame(Error::input(error)));
                }
                _ => whole.push([ends[0].clone(), ends[1].clone()]),
            }
        }
        Ok(Self { file, free, whole })
    }

    /// The parts of a cell below and above a constant, which itself goes below unless `strict`.
    pub fn split(&self, cell: &Cell, axis: usize, value: Real, strict: bool) -> Result<[Cell; 2]> {
        let (mut below, mut above) = (cell.clone(), cell.clone());
        below[axis][1] = End {
            value: value.clone(),
            strict,
        }
        .rounded(self.free[axis], true)?;
        above[axis][0] = End {
            value,
            strict: !strict,
        }
        .rounded(self.free[axis], false)?;
        let is_ordered =
            |[low, high]: &[End; 2]| Judge::default().proves_at_most(&low.value, &high.value);
        match is_ordered(&below[axis]) && is_ordered(&above[axis]) {
            true => Ok([below, above]),
            false => Err(Error::input("a split lies outside its cell")),
        }
    }

    /// For each parameter, its value if the cell leaves it only one.
    pub fn held(&self, cell: &Cell, tape: &mut Tape) -> Vec<Option<Id>> {
        let ids = cell
            .iter()
            .map(|ends| ends.each_ref().map(|end| tape.add(&end.value)));
        ids.map(|[low, high]| (low == high).then_some(low))
            .collect()
    }

    /// Starts a trace for the cells that have these [`Self::held`] values.
    pub fn trace(&self, held: &[Option<Id>], sample: &[Rational], tape: &Tape) -> Result<Trace> {
        let mut variables = Vec::new();
        for (axis, [low, high]) in self.whole.iter().enumerate() {
            let range = Bounds {
                lo: low.value.tight_bounds().lo,
                hi: high.value.tight_bounds().hi,
            };
            variables.push(
                match (
                    held[axis].and_then(|id| tape.constant(id)),
                    sample.get(axis),
                ) {
                    (Some(value), _) => value.clone(),
                    (_, Some(sample)) if !self.free[axis].is_integer => {
                        Real::variable(axis, sample.clone().into(), range)
                    }
                    _ => {
                        return Err(Error::input(
                            "a parameter has no sample, or is whole but not held",
                        ));
                    }
                },
            );
        }
        let names = self.free.iter().map(|free| &*free.name);
        let scope = Scope::new(
            Judge::assuming(),
            &names.zip(variables.clone()).collect::<Vec<_>>(),
        );
        Ok(Trace {
            scope,
            variables,
            steps: Vec::new(),
            first: FxHashMap::default(),
            given: Vec::new(),
        })
    }
}

impl End {
    /// For a whole-number parameter, the last whole number that this end allows.
    fn rounded(self, parameter: &Parameter, upper: bool) -> Result<Self> {
        if !parameter.is_integer {
            return Ok(self);
        }
        let [way, outwards] = [
            if upper { 1 } else { -1 },
            if upper != self.strict { 1 } else { -1 },
        ];
        let whole: Integer =
            Judge::default().floor(&(self.value * Real::from(outwards)))? * outwards;
        Ok(Self {
            value: (whole - way * i32::from(self.strict)).into(),
            strict: false,
        })
    }
}

impl Trace {
    /// Makes steps of all that the reader has assumed since the last call.
    pub fn note(&mut self, role: Role, tape: &mut Tape) {
        for (value, strict) in self.scope.judge.take_assumed() {
            self.push(Condition::new(tape.add(&value), strict), role);
        }
    }

    pub fn push(&mut self, condition: Condition, role: Role) {
        let first = *self
            .first
            .entry(condition.value)
            .or_insert(self.steps.len());
        if role == Role::Given {
            self.given.push(self.steps.len());
        } else if self
            .steps
            .get(first)
            .is_some_and(|known| known.condition.strict >= condition.strict)
        {
            return;
        }
        self.steps.push(Step { condition, role });
    }

    /// Keeps to the members that meet these. Each must have a value wherever the earlier hold.
    pub fn restrict(
        &mut self,
        file: &CoverFile,
        conditions: &[Inequality],
        tape: &mut Tape,
    ) -> Result<()> {
        for condition in conditions {
            let lesser = self
                .scope
                .evaluate_from(file.bindings(), &condition.lesser)?;
            let greater = self
                .scope
                .evaluate_from(file.bindings(), &condition.greater)?;
            self.note(Role::File, tape);
            self.push(
                Condition::new(tape.add(&(greater - lesser)), condition.strict),
                Role::Given,
            );
        }
        Ok(())
    }

    /// That a condition holds for the members in a cell, given the first `count` steps.
    pub fn goal(&self, goal: Condition, count: usize, cell: &Cell, tape: &mut Tape) -> Goal {
        let mut side = |ends: &[End; 2]| Side {
            range: Bounds {
                lo: ends[0].value.tight_bounds().lo,
                hi: ends[1].value.tight_bounds().hi,
            },
            ends: ends
                .each_ref()
                .map(|end| Some(Condition::new(tape.add(&end.value), end.strict))),
        };
        let sides = cell.iter().map(&mut side).collect();
        let given = self.given.iter().filter(|&&step| step < count);
        let program = tape.program(&[goal.value]);
        let parts = program.ids.iter().filter_map(|id| self.first.get(id));
        let known = parts.filter(|&&step| step < count && self.steps[step].role != Role::Given);
        let strict = self.steps[..count]
            .iter()
            .filter(|step| step.condition.strict);
        let condition = |&step: &usize| self.steps[step].condition;
        let context = Context {
            sides,
            given: given.map(condition).collect(),
            known: known.map(condition).collect(),
            facts: strict.map(|step| step.condition).collect(),
        };
        Goal::new(goal, context)
    }

    /// How many steps in a row are proved for the members in a cell.
    pub(super) fn proved(&self, cell: &Cell, strategy: &mut dyn Strategy) -> usize {
        let holds = |&(count, step): &(usize, &Step)| {
            step.role == Role::Given || {
                let goal = self.goal(step.condition, count, cell, strategy.tape());
                goal.is_proved_by(strategy)
            }
        };
        self.steps.iter().enumerate().take_while(holds).count()
    }

    /// Whether the steps that can be proved leave the cell no member.
    pub fn is_empty(&self, cell: &Cell, strategy: &mut dyn Strategy) -> bool {
        let (count, tape) = (self.proved(cell, strategy), strategy.tape());
        let context = self
            .goal(Condition::new(tape.zero(), false), count, cell, tape)
            .context;
        (0..context.given.len()).any(|given| {
            let mut others = context.clone();
            let Condition { value, strict } = others.given.remove(given);
            let opposite = Condition::new(strategy.tape().signed(value, true), !strict);
            Goal::new(opposite, others).is_proved_by(strategy)
        })
    }
}
