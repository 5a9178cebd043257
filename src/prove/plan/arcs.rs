//! Breaks the arc of an oval into stretches that other bodies hold.

use std::rc::Rc;

use rug::Float;

use super::body::Oval;
use super::crossings::{Crossings, common_arcs};
use super::planner::{Planner, Setback, Task};
use super::position::{unit_at, wrapped};
use super::precision::Mode;
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::Line;

/// Longer than any arc.
const ENDLESS: u32 = 8;

#[derive(Clone)]
pub(super) struct Stop {
    pub position: Float,
    /// Whether the holders on its two sides only just meet.
    pub tight: bool,
}

pub(super) struct Stretch {
    pub ends: [Stop; 2],
    pub holders: Vec<usize>,
}

/// How far back and ahead of a position the outline stays within a body.
struct Hold {
    body: usize,
    back: Float,
    ahead: Float,
}

impl Planner<'_> {
    /// The stretches of the oval's outline within the cell, each held by as many candidates as the
    /// cell still needs. `None` if so many hold the whole oval. `own` is the oval's body, if any.
    pub(super) fn stretches(
        &mut self,
        oval: &Oval,
        own: Option<usize>,
        task: &Task,
    ) -> Result<Option<Vec<Stretch>>, Setback> {
        let sides: Vec<_> = task
            .cell
            .sides()
            .map(|side| Crossings::with_line(oval, &side.line))
            .collect();
        let others: Vec<_> = task
            .candidates
            .iter()
            .map(|&body| (body, self.crossings(oval, own, body)))
            .collect();
        let walker = Walker {
            planner: self,
            oval,
            others,
            wanted: self.k - task.holders.len(),
            step: self.scales.tight.clone() / oval.length.clone().max(&Float::with_val(64, 1)),
        };
        let mut stretches = Vec::new();
        match common_arcs(&sides) {
            Some(arcs) => {
                for [from, to] in arcs {
                    if !walker.walk(from, Some(to), &mut stretches)? {
                        return Ok(None);
                    }
                }
            }
            None if !walker.walk(
                Float::with_val(self.scales.bits, 0.3),
                None,
                &mut stretches,
            )? =>
            {
                return Ok(None);
            }
            None => {}
        }
        Ok(Some(stretches))
    }

    /// The candidates that hold all of the region's circle.
    pub(super) fn holders_of_all(&mut self, circle: &Oval, task: &Task) -> Vec<usize> {
        let holders = task.candidates.iter().filter(|&&body| {
            self.crossings(circle, None, body)
                .iter()
                .all(Crossings::is_all_inside)
        });
        holders.copied().collect()
    }

    fn crossings(&mut self, oval: &Oval, own: Option<usize>, other: usize) -> Rc<Vec<Crossings>> {
        let (body, noise) = (&self.bodies[other], &self.scales.noise);
        // A side that only touches the region's circle leaves no room for a tangent there. Moved
        // in a little, it crosses, and another body takes over.
        let on_rim = own.is_none() && self.mode == Mode::Roomy;
        let inset = (self.scales.tight.clone() << 8u32) * u32::from(on_rim);
        let moved = |line: &Line<Float>| Line {
            normal: line.normal.clone(),
            offset: line.offset.clone() - &inset,
        };
        let compute = || {
            let sides = body
                .sides
                .iter()
                .map(|side| Crossings::with_line(oval, &moved(&side.line)));
            Rc::new(
                sides
                    .chain(
                        body.oval
                            .iter()
                            .map(|other| Crossings::with_oval(oval, other, noise)),
                    )
                    .collect(),
            )
        };
        self.crossings
            .entry((own.unwrap_or(usize::MAX), other))
            .or_insert_with(compute)
            .clone()
    }
}

struct Walker<'a> {
    planner: &'a Planner<'a>,
    oval: &'a Oval,
    others: Vec<(usize, Rc<Vec<Crossings>>)>,
    wanted: usize,
    /// The least distance between positions that counts as room.
    step: Float,
}

impl Walker<'_> {
    /// Walks from `here` to `end`, or once round. False if enough bodies hold the whole oval.
    fn walk(
        &self,
        mut here: Float,
        mut end: Option<Float>,
        stretches: &mut Vec<Stretch>,
    ) -> Result<bool, Setback> {
        let (room, closed) = (self.step.clone() * 4u32, end.is_none());
        let (mut first, mut open): (Option<Stop>, Option<(Stop, Vec<usize>)>) = (None, None);
        loop {
            let (holds, clear_for) = self.holds_at(&(here.clone() + &self.step));
            let roomy = self.best(&holds, Some(&room));
            let finished = end.as_ref().is_some_and(|end| here >= end.clone() - &room);
            let chosen = roomy.clone().or_else(|| self.best(&holds, None));
            if roomy.is_none()
                && (self.planner.mode == Mode::Roomy || (chosen.is_none() && !finished))
            {
                let clear_for = end.as_ref().map_or(clear_for.clone(), |end| {
                    (end.clone() - &here).min(&clear_for)
                });
                let narrow = chosen.is_some() || clear_for <= room;
                let middle = here + (clear_for >> 1u32);
                return Err(self
                    .planner
                    .bare(&self.oval.image(&unit_at(&middle)), narrow));
            }
            let chosen = chosen.unwrap_or_default();
            let least = |part: fn(&Hold) -> &Float| {
                chosen
                    .iter()
                    .fold(Float::with_val(here.prec(), ENDLESS), |least, hold| {
                        least.min(part(hold))
                    })
            };
            let (mut back, ahead) = (least(|hold| &hold.back), least(|hold| &hold.ahead));
            if ahead >= ENDLESS && !chosen.is_empty() {
                return Ok(false);
            }
            if let Some((previous, _)) = &open {
                back = back.min(&(here.clone() - &previous.position));
            }
            // Well within the overlap, so that the cells beyond the chords keep room to spare.
            let position = if roomy.is_some() {
                here.clone() - back * 0.47
            } else {
                here.clone()
            };
            let stop = Stop {
                position,
                tight: roomy.is_none(),
            };
            stretches.extend(open.take().map(|(start, holders)| Stretch {
                ends: [start, stop.clone()],
                holders,
            }));
            if finished && stop.tight {
                return Ok(true);
            }
            let first = first.get_or_insert_with(|| stop.clone());
            let end = end.get_or_insert_with(|| first.position.clone() + 4);
            let holders = chosen.iter().map(|hold| hold.body).collect();
            here += ahead + &self.step;
            if here > end.clone() + &room {
                let last = match closed {
                    true => Stop {
                        position: end.clone(),
                        tight: first.tight,
                    },
                    false => Stop {
                        position: (here - &*end) * 0.47 + &*end,
                        tight: false,
                    },
                };
                stretches.push(Stretch {
                    ends: [stop, last],
                    holders,
                });
                return Ok(true);
            }
            open = Some((stop, holders));
        }
    }

    /// The bodies that hold a position, and the distance to the next crossing of any.
    fn holds_at(&self, position: &Float) -> (Vec<Hold>, Float) {
        let (position, endless) = (wrapped(position), Float::with_val(position.prec(), ENDLESS));
        let (mut holds, mut clear_for) = (Vec::new(), Float::with_val(position.prec(), 1));
        for (body, crossings) in &self.others {
            let mut hold = Hold {
                body: *body,
                back: endless.clone(),
                ahead: endless.clone(),
            };
            let mut inside = true;
            for (within, distances) in crossings
                .iter()
                .map(|crossings| crossings.around(&position))
            {
                inside &= within;
                if let Some([back, ahead]) = distances {
                    hold.back.min_mut(&back);
                    hold.ahead.min_mut(&ahead);
                }
            }
            clear_for.min_mut(&hold.ahead);
            holds.extend(inside.then_some(hold));
        }
        (holds, clear_for)
    }

    /// The wanted number of different copies that reach farthest ahead. With `room`, only among
    /// those that have at least that, and nearly as much as any, on both sides.
    fn best<'h>(&self, holds: &'h [Hold], room: Option<&Float>) -> Option<Vec<&'h Hold>> {
        let overlap = |hold: &'h Hold| {
            if hold.back < hold.ahead {
                &hold.back
            } else {
                &hold.ahead
            }
        };
        let top = |mut holds: Vec<&'h Hold>, key: &dyn Fn(&'h Hold) -> &'h Float| {
            holds.order_by(|a, b| key(b).total_cmp(key(a)));
            let mut chosen: Vec<&Hold> = Vec::new();
            for hold in holds {
                let is_kin = |other: &&Hold| {
                    self.planner.bodies[other.body].is_kin(&self.planner.bodies[hold.body])
                };
                if chosen.len() < self.wanted && !chosen.iter().any(is_kin) {
                    chosen.push(hold);
                }
            }
            (chosen.len() == self.wanted).then_some(chosen)
        };
        let eligible = match room {
            Some(room) => {
                let enough =
                    overlap(top(holds.iter().collect(), &overlap)?.last()?).clone() >> 4u32;
                holds
                    .iter()
                    .filter(|hold| *overlap(hold) >= enough && overlap(hold) > room)
                    .collect()
            }
            None => holds.iter().filter(|hold| hold.ahead > self.step).collect(),
        };
        top(eligible, &|hold| &hold.ahead)
    }
}
