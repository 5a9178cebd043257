//! Replaces a round region, within one cell, by a polygon of tangents that is still covered.

use std::collections::HashSet;
use std::rc::Rc;

use rug::Float;

use super::arcs::{Stop, Stretch};
use super::body::Oval;
use super::float_cell::{Edge, Spot};
use super::planner::{Planner, Setback, Task, Work};
use super::position::{position_of, unit_at, wrapped};
use super::precision::Mode;
use crate::prove::Budget;
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::{Line, Vec2};
use crate::trusted::kernel::Step;

/// A cell with more tangents than this is first cut into wedges, to keep its corners few.
const TANGENTS_A_WEDGE: usize = 48;

impl Planner<'_> {
    pub(super) fn trim_to_circle(
        &mut self,
        mut task: Task,
        budget: &Budget,
    ) -> Result<(), Setback> {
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
                for stop in self.touch_points(&circle, stretch, &task, budget)? {
                    tangents.push(self.tangent(&circle, &stop)?);
                }
            }
        }
        self.trim_in_wedges(task, &tangents);
        Ok(())
    }

    /// An outline that nearly touches the circle from outside takes hundreds of tangents.
    fn trim_in_wedges(&mut self, task: Task, tangents: &[Rc<Edge>]) {
        let Some(circle) = self
            .circle
            .as_ref()
            .filter(|_| tangents.len() > TANGENTS_A_WEDGE)
        else {
            return self.trim(task, tangents);
        };
        let middle = tangents.len() / 2;
        let inward = &tangents[middle].line.normal + &tangents[middle + 1].line.normal;
        let spoke = self.rational(Line::along(&circle.rounding.center, &inward));
        let [Some(inner), Some(outer)] = task.cell.cut(&spoke, &self.scales.noise) else {
            return self.trim(task, tangents);
        };
        self.agenda.push(Work::Emit(Step::Cut(spoke.exact.clone())));
        for cell in [inner, outer] {
            // A tangent matters on the side of the spoke that it touches, or if it is next to one that does.
            let side = |tangent: &Rc<Edge>| spoke.line.normal.dot(&tangent.line.normal) < 0;
            let wanted = spoke.line.value_at(&cell.middle().at) > 0;
            let matters = |at: &usize| {
                [tangents.len() - 1, 0, 1]
                    .iter()
                    .any(|step| side(&tangents[(at + step) % tangents.len()]) == wanted)
            };
            let own: Vec<_> = (0..tangents.len())
                .filter(matters)
                .map(|at| tangents[at].clone())
                .collect();
            let half = Task {
                cell,
                ..task.clone()
            };
            if own.len() < tangents.len() {
                self.trim_in_wedges(half, &own)
            } else {
                self.trim(half, &own)
            }
        }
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

    /// Where a holder's side is itself a tangent within the stretch, last first. No other
    /// tangent will do there.
    fn touches_of_sides(&self, circle: &Oval, stretch: &Stretch) -> Vec<Stop> {
        let ([from, to], near) = (&stretch.ends, self.scales.tight.clone() << 8u32);
        let sides = stretch
            .holders
            .iter()
            .flat_map(|&body| &self.bodies[body].sides);
        let mut positions: Vec<_> = sides
            .filter(|side| {
                (side.line.value_at(&circle.rounding.center) - &circle.axes[0].x).abs() <= near
            })
            .map(|side| {
                wrapped(&(position_of(-&side.line.normal) - &from.position)) + &from.position
            })
            .filter(|position| {
                position.clone() - &from.position > near && to.position.clone() - position > near
            })
            .collect();
        positions.order_by(|a, b| b.total_cmp(a));
        positions.dedup_by(|a, b| b.clone() - &*a <= near);
        positions
            .into_iter()
            .map(|position| Stop {
                position,
                tight: true,
            })
            .collect()
    }

    /// Stops along a stretch, so close that enough bodies hold the corners between their tangents.
    fn touch_points(
        &self,
        circle: &Oval,
        stretch: &Stretch,
        task: &Task,
        budget: &Budget,
    ) -> Result<Vec<Stop>, Setback> {
        let (mut stops, mut pending) =
            (vec![stretch.ends[0].clone()], vec![stretch.ends[1].clone()]);
        if self.mode == Mode::Exact {
            pending.extend(self.touches_of_sides(circle, stretch));
        }
        while let Some(next) = pending.pop() {
            budget.check(stops.len()).map_err(Setback::Spent)?;
            let last = &stops[stops.len() - 1];
            let span = next.position.clone() - &last.position;
            let (from, to) = (unit_at(&last.position), unit_at(&next.position));
            let corner = Spot::new(circle.image(&(&from + &to).over(&(from.dot(&to) + 1))));
            // A holder's side may itself be the tangent; halving then never gains room.
            let along_edge = self.mode == Mode::Exact && (last.tight || next.tight) && span < 0.004;
            let margin = if along_edge {
                self.least_margin()
            } else {
                self.scales.tight.clone() << 6u32
            };
            let holds_corner = |&body: &usize| self.bodies[body].clears(&corner, &margin);
            // A holder may touch the circle from outside where others have room to spare.
            let others_hold = || {
                let [from, to] = [&from, &to].map(|unit| Spot::new(circle.image(unit)));
                self.is_held([&from, &corner, &to], task)
            };
            if span <= 1 && (stretch.holders.iter().all(holds_corner) || others_hold()) {
                stops.push(next);
            } else if span <= self.scales.tight {
                return Err(Setback::Grazing(self.global(&circle.image(&from))));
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

    /// Whether as many copies as the cell still needs hold a triangle, with room to spare.
    fn is_held(&self, triangle: [&Spot; 3], task: &Task) -> bool {
        let margin = self.scales.tight.clone() << 6u32;
        let bodies = task.candidates.iter().map(|&body| &self.bodies[body]);
        let holders = bodies.filter(|body| triangle.iter().all(|spot| body.clears(spot, &margin)));
        let copies: HashSet<_> = holders
            .map(|body| (body.name.shape, body.name.offset))
            .collect();
        copies.len() + task.holders.len() >= self.k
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
