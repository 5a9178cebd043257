//! Cuts a task's cell, and puts the parts on the agenda in the tree's order.

use std::rc::Rc;

use super::float_cell::Edge;
use super::planner::{Planner, Task, Work};
use crate::trusted::kernel::Step;

impl Planner<'_> {
    /// Hands what lies outside the edge to `outer`, and returns what lies inside.
    pub(super) fn cut_off(
        &mut self,
        task: Task,
        edge: &Rc<Edge>,
        outer: impl Fn(&Task) -> Work,
    ) -> Option<Task> {
        let [inside, outside] = task.cell.cut(edge, &self.scales.noise);
        if let Some(cell) = outside {
            if inside.is_some() {
                self.agenda
                    .push(Work::Emit(Step::Cut(edge.reversed_exact())));
            }
            self.agenda.push(outer(&Task {
                cell,
                ..task.clone()
            }));
        }
        inside.map(|cell| Task { cell, ..task })
    }

    pub(super) fn cut_off_all(&mut self, task: Task, edges: &[Rc<Edge>]) -> Option<Task> {
        edges.iter().try_fold(task, |task, edge| {
            self.cut_off(task, edge, |outer| Work::Solve(outer.clone()))
        })
    }

    /// Discards what lies outside edges that each have the whole part inside them.
    pub(super) fn trim(&mut self, task: Task, edges: &[Rc<Edge>]) {
        let kept = edges.iter().try_fold(task, |task, edge| {
            self.cut_off(task, edge, |_| {
                Work::Emit(Step::Outside(edge.reversed_exact()))
            })
        });
        self.agenda.extend(kept.map(Work::Solve));
    }
}
