//! A file read once for many members.
//!
//! It is read with variables for its parameters. Each sign that the reader asks for is taken from one
//! sample, and noted. A member that meets every such condition is what was built.

use std::collections::BTreeSet;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::members::{Cell, Family, Held};
use crate::trusted::cover_file::Scope;
use crate::trusted::expr::Inequality;
use crate::trusted::geometry::{Cover, Kept};
use crate::trusted::number::{Bounds, End, Judge, Margin, Real, least_gap};
use crate::trusted::signs::{Condition, Context, Goal, Id, Side, Tape};
use crate::{CoverFile, Error, Result};

/// What a step's condition is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It says which points are members. All others are to be proved.
    Given,
    /// The file is built as at the sample.
    File,
    /// No two images of a shape are equal.
    Distinct,
    /// This shape is no near copy of another, which the reader would drop. No step rests on such a one.
    Apart { shape: usize },
    /// A value of the proof's own exists, or the statement itself holds.
    Proof,
    /// This stop of a cycle lies where it is said to.
    Stop { cycle: usize, place: usize },
    /// The opposite of the requirement at this step, which is to follow from the others.
    Unmet { step: usize },
}

impl Role {
    pub fn is_apart(self) -> bool {
        matches!(self, Self::Apart { .. })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub condition: Condition,
    pub role: Role,
}

/// Conditions, each of which may be proved from those before it.
pub(crate) struct Trace {
    pub scope: Scope,
    /// The free parameters.
    pub variables: Vec<Real>,
    pub steps: Vec<Step>,
    /// The steps that are given.
    pub given: Vec<usize>,
    /// For a trend, the function that must be the same in every cell along the way.
    pub function: Option<Id>,
    /// How many steps it took to build the cover.
    built: usize,
    /// Each node's first step.
    first: FxHashMap<Id, usize>,
}

/// Floats that hold a whole range.
fn hull([low, high]: &[End; 2]) -> Bounds {
    Bounds {
        lo: low.value.tight_bounds().lo,
        hi: high.value.tight_bounds().hi,
    }
}

impl Trace {
    /// Starts a trace for the cells that hold these values. The sample need not be a member, or even
    /// in range: all that is taken from it becomes a step.
    pub fn new(family: &Family, held: &Held, sample: &[Rational], tape: &Tape) -> Result<Self> {
        let mut variables = Vec::new();
        for (axis, range) in family.whole.iter().enumerate() {
            let value = held[axis].and_then(|id| tape.constant(id));
            variables.push(match (value, sample.get(axis)) {
                (Some(value), _) => value.clone(),
                (_, Some(sample)) if !family.free[axis].is_integer => {
                    Real::variable(axis, sample.clone().into(), hull(range))
                }
                _ => {
                    return Err(Error::input(
                        "a parameter has no sample, or is whole but not held",
                    ));
                }
            });
        }
        let names = family.free.iter().map(|free| &*free.name);
        Ok(Self {
            scope: Scope::new(
                Judge::assuming(),
                &Vec::from_iter(names.zip(variables.clone())),
            ),
            variables,
            steps: Vec::new(),
            given: Vec::new(),
            function: None,
            built: 0,
            first: FxHashMap::default(),
        })
    }

    /// Makes steps of all that the reader has assumed since the last call.
    pub fn note(&mut self, role: Role, tape: &mut Tape) {
        for Margin { value, strict } in self.scope.judge.take_assumed() {
            self.push(Condition::new(tape.add(&value), strict), role);
        }
    }

    pub fn push(&mut self, condition: Condition, role: Role) {
        let first = *(self.first.entry(condition.value)).or_insert(self.steps.len());
        let is_repeat = |known: &Step| known.condition.strict >= condition.strict;
        if role == Role::Given {
            self.given.push(self.steps.len());
        } else if self.steps.get(first).is_some_and(is_repeat) {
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
            let lesser = (self.scope).evaluate_from(file.bindings(), &condition.lesser)?;
            let greater = (self.scope).evaluate_from(file.bindings(), &condition.greater)?;
            self.note(Role::File, tape);
            let margin = tape.add(&(greater - lesser));
            self.push(Condition::new(margin, condition.strict), Role::Given);
        }
        Ok(())
    }

    /// Reads the rest of the file, and gives its cover before and after any `[affine]` map. A shape of
    /// it is a member's own only under [`Self::keep_apart`].
    pub fn build(&mut self, file: &CoverFile, tape: &mut Tape) -> Result<[Cover; 2]> {
        file.bind_all(&mut self.scope)?;
        let written = file.build_written(&mut self.scope)?;
        let covers = [written.clone(), file.mapped(written, &mut self.scope)?];
        self.note(Role::File, tape);
        self.built = self.steps.len();
        Ok(covers)
    }

    /// Adds the last steps: those under which no member drops one of these shapes.
    pub fn keep_apart(&mut self, kept: &[Kept], shapes: &BTreeSet<usize>, tape: &mut Tape) {
        let (least, mut seen) = (least_gap(), FxHashSet::default());
        for kept in kept {
            if let Some(&shape) = shapes.range(kept.shapes.clone()).next() {
                let condition = Condition::new(tape.add(&(&kept.gap - &least)), true);
                let role = Role::Apart { shape };
                self.steps
                    .extend(seen.insert(condition).then_some(Step { condition, role }));
            }
        }
    }

    /// That a step holds for the members in a cell, given the steps before it.
    pub fn goal(&self, number: usize, cell: &Cell, tape: &mut Tape) -> Goal {
        let Step { condition, role } = self.steps[number];
        // A later step may be about only some of the members.
        let earlier = &self.steps[..if role.is_apart() { self.built } else { number }];
        let side = |ends: &[End; 2]| Side {
            range: hull(ends),
            ends: (ends.each_ref())
                .map(|end| Some(Condition::new(tape.add(&end.value), end.strict))),
        };
        let sides = cell.iter().map(side).collect();
        let given = (self.given.iter())
            .filter(|&&step| step < earlier.len() && role != Role::Unmet { step });
        let program = tape.program(&[condition.value]);
        let parts = program
            .ids
            .iter()
            .filter_map(|id| earlier.get(*self.first.get(id)?));
        let known = parts.filter(|step| step.role != Role::Given);
        let facts = earlier.iter().filter(|step| step.condition.strict);
        let context = Context {
            sides,
            given: given.map(|&step| earlier[step].condition).collect(),
            known: known.map(|step| step.condition).collect(),
            facts: facts.map(|step| step.condition).collect(),
        };
        Goal::new(condition, context)
    }
}
