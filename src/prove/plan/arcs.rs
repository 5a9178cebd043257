//! Breaks the arc of an oval into stretches that other bodies hold.
//!
//! A *position* runs from 0 to 4 once round the outline, and needs no trigonometry: it is one
//! more than the tangent of half the angle on the right half, and three more on the left.

use std::rc::Rc;

use rug::Float;

use super::body::Oval;
use super::quartic::sign_changes;
use super::{Mode, Planner, Setback, Task};
use crate::geometry::{Line, Vec2};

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

/// Where an outline enters and leaves a half-plane or another oval.
pub(super) struct Crossings {
    /// In rising order; even in number.
    positions: Vec<Float>,
    starts_inside: bool,
}

/// How far back and ahead of a position the outline stays within a body.
struct Hold {
    body: usize,
    back: Float,
    ahead: Float,
}

fn wrapped(position: &Float) -> Float {
    position.clone() - ((position.clone() >> 2u32).floor() << 2u32)
}

/// The point of the unit circle at a position.
pub(super) fn unit_at(position: &Float) -> Vec2<Float> {
    let position = wrapped(position);
    let left = position >= 2;
    let tangent: Float = position - if left { 3 } else { 1 };
    let squared = tangent.clone().square();
    let unit = Vec2::new(1 - squared.clone(), tangent << 1u32).over(&(squared + 1));
    if left { -&unit } else { unit }
}

fn position_of(unit: Vec2<Float>) -> Float {
    if unit.x >= 0 {
        unit.y / (unit.x + 1) + 1
    } else {
        unit.y / (unit.x - 1) + 3
    }
}

impl Crossings {
    /// With a half-plane, given where the oval is the unit circle.
    fn with_rounded_line(line: &Line<Float>) -> Self {
        let squared = line.normal.length_squared();
        let spare = squared.clone() - line.offset.clone().square();
        if spare <= 0 || spare.is_nan() {
            return Self {
                positions: Vec::new(),
                starts_inside: line.offset > 0,
            };
        }
        let (foot, along) = (
            line.normal.times(&-line.offset.clone()),
            line.normal.perpendicular().times(&spare.sqrt()),
        );
        let [enters, leaves] =
            [&foot - &along, &foot + &along].map(|point| position_of(point.over(&squared)));
        let starts_inside = if enters == leaves {
            line.offset > 0
        } else {
            leaves < enters
        };
        Self {
            positions: if starts_inside {
                vec![leaves, enters]
            } else {
                vec![enters, leaves]
            },
            starts_inside,
        }
    }

    fn with_line(oval: &Oval, line: &Line<Float>) -> Self {
        let normal = Vec2::new(
            line.normal.dot(&oval.axes[0]),
            line.normal.dot(&oval.axes[1]),
        );
        Self::with_rounded_line(&Line {
            normal,
            offset: line.value_at(&oval.rounding.center),
        })
    }

    fn with_oval(oval: &Oval, other: &Oval, noise: &Float) -> Self {
        let center = other.rounding.point(&oval.rounding.center);
        let [u, v] = oval.axes.each_ref().map(|axis| other.rounding.vector(axis));
        let (uu, vv) = (u.length_squared(), v.length_squared());
        // Inside where level + east·cos θ + north·sin θ + plus·cos 2θ + cross·sin 2θ > 0.
        let size: Float = (uu.clone() + &vv) >> 1u32;
        let level: Float = 1 - center.length_squared() - &size;
        let [east, north] = [&u, &v].map(|axis| -center.dot(axis) << 1u32);
        let (plus, cross): (Float, Float) = ((vv - uu) >> 1u32, -u.dot(&v));
        let floor = size.min(&Float::with_val(64, 1)) * noise
            / oval.length.clone().max(&Float::with_val(64, 1));
        let negligible = |values: &[&Float]| values.iter().all(|value| *value.as_abs() <= floor);
        if negligible(&[&level, &east, &north, &plus, &cross]) {
            // The same outline: what lies just outside it, the other cannot cover either.
            return Self {
                positions: Vec::new(),
                starts_inside: false,
            };
        }
        if negligible(&[&plus, &cross]) {
            return Self::with_rounded_line(&Line {
                normal: Vec2::new(east, north),
                offset: level,
            });
        }
        let [at_bottom, at_top] = [-1, 1].map(|y| level.clone() + north.clone() * y - &plus > 0);
        let mut positions = Vec::new();
        for (sign, shift, positive_at) in
            [(1, 1, [at_bottom, at_top]), (-1, 3, [at_top, at_bottom])]
        {
            let (east, north): (Float, Float) = (east.clone() * sign, north.clone() * sign);
            let quartic = [
                level.clone() + &east + &plus,
                (north.clone() + cross.clone() * 2) * 2,
                (level.clone() - plus.clone() * 3) * 2,
                (north - cross.clone() * 2) * 2,
                level.clone() - east + &plus,
            ];
            positions.extend(
                sign_changes(&quartic, positive_at)
                    .into_iter()
                    .map(|tangent| tangent + shift),
            );
        }
        Self {
            positions,
            starts_inside: at_bottom,
        }
    }

    /// Whether a wrapped position is inside, and the distances to the crossings behind and ahead.
    fn around(&self, position: &Float) -> (bool, Option<[Float; 2]>) {
        let (passed, count) = (
            self.positions.partition_point(|p| p <= position),
            self.positions.len(),
        );
        let distances = (count > 0).then(|| {
            let back = position.clone() - &self.positions[(passed + count - 1) % count]
                + if passed == 0 { 4 } else { 0 };
            [
                back,
                self.positions[passed % count].clone() - position
                    + if passed == count { 4 } else { 0 },
            ]
        });
        (self.starts_inside == (passed % 2 == 0), distances)
    }
}

/// The arcs within all of these, as rising pairs of positions. `None` means the whole outline.
fn common_arcs(all: &[Crossings]) -> Option<Vec<[Float; 2]>> {
    let mut marks: Vec<_> = all
        .iter()
        .flat_map(|crossings| crossings.positions.iter().cloned())
        .collect();
    marks.sort_by(Float::total_cmp);
    let Some(first) = marks.first() else {
        return all
            .iter()
            .any(|crossings| !crossings.starts_inside)
            .then(Vec::new);
    };
    marks.push(first.clone() + 4);
    let inside = |pair: &&[Float]| {
        let middle = wrapped(&((pair[0].clone() + &pair[1]) >> 1u32));
        let within = |c: &Crossings| {
            c.starts_inside == (c.positions.partition_point(|p| *p <= middle) % 2 == 0)
        };
        pair[0] < pair[1] && all.iter().all(within)
    };
    Some(
        marks
            .windows(2)
            .filter(inside)
            .map(|pair| [pair[0].clone(), pair[1].clone()])
            .collect(),
    )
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
        let endless =
            |crossings: &Crossings| crossings.starts_inside && crossings.positions.is_empty();
        let holders = task
            .candidates
            .iter()
            .filter(|&&body| self.crossings(circle, None, body).iter().all(endless));
        holders.copied().collect()
    }

    fn crossings(&mut self, oval: &Oval, own: Option<usize>, other: usize) -> Rc<Vec<Crossings>> {
        let (body, noise) = (&self.bodies[other], &self.scales.noise);
        let compute = || {
            let sides = body
                .sides
                .iter()
                .map(|side| Crossings::with_line(oval, &side.line));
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
            holds.sort_by(|a, b| key(b).total_cmp(key(a)));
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
