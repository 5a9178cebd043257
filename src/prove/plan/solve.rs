//! Retires one body after another until every cell is held.

use super::body;
use super::planner::{Planner, Setback, Task, Work};
use crate::prove::Budget;
use crate::trusted::kernel::{PieceName, Step};

/// A cell with more candidates than this is halved before any is retired.
const CROWDED: usize = 12;
const MAX_STALLS: u8 = 4;

impl Planner<'_> {
    pub fn plan(mut self, budget: &Budget) -> Result<Vec<Step>, Setback> {
        let whole = Task {
            cell: self.root.clone(),
            candidates: (0..self.bodies.len()).collect(),
            holders: Vec::new(),
            stalls: 0,
            untrimmed: self.circle.is_some(),
        };
        let fences: Vec<_> = self
            .fences
            .iter()
            .map(|fence| self.just_outside(fence))
            .collect();
        self.trim(whole, &fences);
        let (mut steps, mut stack) = (Vec::new(), Vec::new());
        loop {
            stack.extend(self.agenda.drain(..).rev());
            match stack.pop() {
                Some(Work::Emit(step)) => steps.push(step),
                Some(Work::Solve(task)) => {
                    budget
                        .check(steps.len() + stack.len())
                        .map_err(Setback::Spent)?;
                    self.solve(task, budget)?;
                }
                None => return Ok(steps),
            }
        }
    }

    fn solve(&mut self, mut task: Task, budget: &Budget) -> Result<(), Setback> {
        let before = task.candidates.len();
        task.candidates
            .retain(|&body| !self.bodies[body].misses(&task.cell, &self.scales.noise));
        // Room to spare first: the kernel then needs no algebra.
        for margin in [self.scales.tight.clone(), self.least_margin()] {
            for body in task.candidates.clone() {
                if task.holders.len() < self.k
                    && task.candidates.contains(&body)
                    && self.bodies[body].holds(&task.cell, &margin)
                {
                    self.count(&mut task, body);
                }
            }
        }
        if task.holders.len() == self.k {
            let names: Vec<PieceName> = task
                .holders
                .iter()
                .map(|&body| self.bodies[body].name)
                .collect();
            self.agenda.push(Work::Emit(Step::Inside(names)));
            return Ok(());
        }
        task.stalls += u8::from(5 * task.candidates.len() > 4 * before && task.stalls < MAX_STALLS);
        if task.candidates.len() > CROWDED * self.k && task.stalls < MAX_STALLS {
            let halving = self.rational(task.cell.halving_line(self.scales.bits));
            let kept = self.cut_off(task, &halving, |outer| Work::Solve(outer.clone()));
            self.agenda.extend(kept.map(Work::Solve));
            return Ok(());
        }
        if task.untrimmed {
            return self.trim_to_circle(task, budget);
        }
        let middle = task.cell.middle();
        let deepest = body::deepest(&self.bodies, &task.candidates, &middle);
        match deepest.filter(|&body| self.bodies[body].clears(&middle, &-self.scales.tight.clone()))
        {
            Some(body) => self.retire(task, body),
            None => Err(self.bare(&middle.at, task.cell.is_sliver(&self.scales.tight))),
        }
    }

    /// Cuts the cell so that one part lies in the body and the others can do without it.
    fn retire(&mut self, mut task: Task, body: usize) -> Result<(), Setback> {
        task.candidates.retain(|&other| other != body);
        let sides: Vec<_> = self.bodies[body]
            .sides
            .iter()
            .map(|side| self.just_inside(side))
            .collect();
        let Some(mut task) = self.cut_off_all(task, &sides) else {
            return Ok(());
        };
        let margin = self.least_margin();
        if let Some(oval) = self.bodies[body]
            .oval
            .clone()
            .filter(|oval| !oval.holds(&task.cell, &margin))
        {
            let mut chords = Vec::new();
            let Some(stretches) = self.stretches(&oval, Some(body), &task)? else {
                self.agenda.push(Work::Solve(task));
                return Ok(());
            };
            for stretch in stretches {
                chords.push(self.chord(&oval, &stretch.ends)?);
            }
            let Some(inner) = self.cut_off_all(task, &chords) else {
                return Ok(());
            };
            task = inner;
        }
        if self.bodies[body].holds(&task.cell, &margin) {
            self.count(&mut task, body);
        }
        self.agenda.push(Work::Solve(task));
        Ok(())
    }

    /// Notes that a body holds the cell. No other piece of the same copy can add to that.
    fn count(&self, task: &mut Task, body: usize) {
        task.holders.push(body);
        task.candidates
            .retain(|&other| !self.bodies[other].is_kin(&self.bodies[body]));
    }
}
