//! Replaces a round region, within one cell, by a polygon of tangents that is still covered.

use std::rc::Rc;

use rug::Float;

use super::arcs::{Stop, Stretch, unit_at};
use super::body::Oval;
use super::sketch::{Edge, Spot};
use super::{Mode, Planner, Setback, Task};
use crate::geometry::{Line, Vec2};

/// More tangents than this would pass the kernel's limit on a cell's corners.
const MAX_TANGENTS: usize = 200;

impl Planner<'_> {
    pub(super) fn trim_to_circle(&mut self, mut task: Task) -> Result<(), Setback> {
        task.untrimmed = false;
        let mut tangents = Vec::new();
        if let Some(circle) = self
            .circle
            .clone()
            .filter(|circle| !circle.holds(&task.cell, &self.least_margin()))
        {
            let stretches = self
                .stretches(&circle, None, &task)?
                .unwrap_or_else(|| self.whole_circle(&circle, &task));
            if stretches.is_empty() {
                // The circle does not enter the cell; if they are apart, one tangent shows it.
                tangents.extend(self.separating_tangents(&circle, &task));
            }
            for stretch in &stretches {
                for stop in self.touch_points(&circle, stretch)? {
                    tangents.push(self.tangent(&circle, &stop)?);
                }
            }
        }
        self.trim(task, &tangents);
        Ok(())
    }

    /// For when enough bodies hold all of the circle: one stretch, once round.
    fn whole_circle(&mut self, circle: &Oval, task: &Task) -> Vec<Stretch> {
        let bits = self.scales.bits;
        let stop = |position: f64| Stop {
            position: Float::with_val(bits, position),
            tight: false,
        };
        vec![Stretch {
            ends: [stop(0.3), stop(4.3)],
            holders: self.holders_of_all(circle, task),
        }]
    }

    fn separating_tangents(&self, circle: &Oval, task: &Task) -> Option<Rc<Edge>> {
        let to_corners = task
            .cell
            .corners()
            .map(|corner| &corner.at - &circle.rounding.center);
        let directions = to_corners.chain(task.cell.sides().map(|side| side.line.normal.clone()));
        let mut tangents = directions.map(|outward| {
            self.rational_tangent(circle, &outward.over(&outward.length_squared().sqrt()))
        });
        tangents.find(|tangent| {
            task.cell
                .corners()
                .all(|corner| !tangent.clears(corner, &self.scales.noise))
        })
    }

    /// Stops along a stretch, so close that its holders hold the corners between their tangents.
    fn touch_points(&self, circle: &Oval, stretch: &Stretch) -> Result<Vec<Stop>, Setback> {
        let (mut stops, mut pending) =
            (vec![stretch.ends[0].clone()], vec![stretch.ends[1].clone()]);
        while let Some(next) = pending.pop() {
            let last = &stops[stops.len() - 1];
            let span = next.position.clone() - &last.position;
            let (from, to) = (unit_at(&last.position), unit_at(&next.position));
            let corner = Spot::new(circle.image(&(&from + &to).over(&(from.dot(&to) + 1))));
            // A sector's edge may itself be the tangent; halving then never gains room.
            let along_edge =
                self.mode == Mode::Exact && (last.tight || next.tight) && pending.len() > 8;
            let margin = if along_edge {
                self.least_margin()
            } else {
                self.scales.tight.clone() << 6u32
            };
            if span <= 1
                && stretch
                    .holders
                    .iter()
                    .all(|&body| self.bodies[body].clears(&corner, &margin))
            {
                stops.push(next);
            } else if stops.len() + pending.len() > MAX_TANGENTS || span <= self.scales.tight {
                return Err(self.bare(&circle.image(&from), true));
            } else {
                let middle = Stop {
                    position: span * 0.493 + &last.position,
                    tight: false,
                };
                pending.extend([next, middle]);
            }
        }
        Ok(stops)
    }

    fn tangent(&mut self, circle: &Oval, stop: &Stop) -> Result<Rc<Edge>, Setback> {
        let unit = unit_at(&stop.position);
        if !stop.tight {
            return Ok(self.rational_tangent(circle, &unit));
        }
        let point = self.meeting_point(circle.image(&unit))?;
        let line = Line::along(&point, &(&point - &circle.exact.center).perpendicular());
        Ok(Edge::exact(line, &self.frame, self.scales.bits))
    }

    /// A rational line just outside the circle in the direction of a unit vector.
    fn rational_tangent(&self, circle: &Oval, outward: &Vec2<Float>) -> Rc<Edge> {
        // The normal is rounded first, as the circle may be far larger than the patch.
        let normal = outward.map(|part| -self.scales.on_grid(part));
        let reach = normal.length_squared().sqrt() * &circle.axes[0].x + &self.scales.clearance;
        let offset = reach - normal.dot(&circle.rounding.center);
        self.rational_as_is(Line { normal, offset })
    }
}
