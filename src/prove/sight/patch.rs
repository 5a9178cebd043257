//! A connected open part of one cell, as gaps and outlines are put together from.

use super::cells::{Cell, Course, CutName, Rule, Stretch, Traced};
use super::floor::{Face, Floor};
use crate::prove::Witness;
use crate::prove::area::joints::loops;
use crate::prove::filter::Rect;
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// The sides of the polygon that stands for a whole turn of an arc.
const SIDES_PER_TURN: f64 = 256.0;
/// Room for a witness is sought down to 4 to minus this of a patch's size.
const QUARTERINGS: i32 = 20;

pub(super) struct Patch {
    pub face: Face,
    /// In square units of the frame, and on the ground if the floor is.
    pub area: Bounds,
    pub borders: Vec<Border>,
    pub opening: Option<Opening>,
}

/// A place that is proved open.
#[derive(Clone)]
pub(super) enum Opening {
    /// All within `room` of the place, along both axes.
    Roomy {
        place: Vec2<f64>,
        room: f64,
    },
    Hairline(Box<Witness>),
}

/// It has the patch on its left.
#[derive(Clone)]
pub(super) struct Border {
    pub ends: [Vec2<f64>; 2],
    pub shape: Option<u32>,
    pub way: Way,
}

#[derive(Clone)]
pub(super) enum Way {
    Straight {
        name: CutName,
        is_flipped: bool,
    },
    /// By the points between its ends.
    Arc(Box<[Vec2<f64>]>),
}

impl Opening {
    pub fn room(&self) -> f64 {
        match self {
            Self::Roomy { room, .. } => *room,
            Self::Hairline(_) => 0.0,
        }
    }

    /// The first room, from `size` down, that one of the places for it has.
    fn find(
        size: f64,
        places: &dyn Fn(f64) -> Vec<Vec2<f64>>,
        is_open: &dyn Fn(&Vec2<Bounds>) -> bool,
    ) -> Option<Self> {
        let mut rooms = (1..QUARTERINGS).map(|times| size * 0.25f64.powi(times));
        rooms.find_map(|room| {
            let around = Bounds {
                lo: -room,
                hi: room,
            };
            let has_room =
                |place: &Vec2<f64>| is_open(&place.map(|&at| Bounds::exact(at) + around));
            let place = places(room).into_iter().find(has_room)?;
            Some(Self::Roomy { place, room })
        })
    }
}

fn mean(points: impl Iterator<Item = Vec2<f64>> + Clone) -> Vec2<f64> {
    let count = points.clone().count() as f64;
    (points.fold(Vec2::new(0.0, 0.0), |sum, at| &sum + &at)).over(&count)
}

impl Border {
    fn of(stretch: &Stretch) -> Self {
        let (shape, way) = match &stretch.course {
            Course::Straight(cut) => {
                let (name, is_flipped) = (cut.name, cut.is_flipped);
                (cut.shape, Way::Straight { name, is_flipped })
            }
            Course::Arc { conic, span, shape } => {
                let turn = (span[1].atan() - span[0].atan()).abs() / std::f64::consts::PI;
                let sides = (turn * SIDES_PER_TURN).ceil().max(2.0);
                let point = |at: u32| Course::on_arc(conic, *span, f64::from(at) / sides);
                (
                    Some(*shape),
                    Way::Arc((1..sides as u32).map(point).collect()),
                )
            }
        };
        let ends = stretch.ends;
        Self { ends, shape, way }
    }

    pub fn between(&self) -> &[Vec2<f64>] {
        match &self.way {
            Way::Straight { .. } => &[],
            Way::Arc(points) => points,
        }
    }

    /// A point this far to the left of its middle.
    fn inward(&self, distance: f64) -> Vec2<f64> {
        let along = &self.ends[1] - &self.ends[0];
        let middle = self.between().get(self.between().len() / 2).copied();
        let step = distance / along.length_squared().sqrt();
        &middle.unwrap_or(mean(self.ends.into_iter())) + &along.perpendicular().times(&step)
    }
}

impl Patch {
    pub fn of_cell(floor: &Floor, cell: &Cell) -> Self {
        let border = |at: usize| {
            let (edge, middle) = (&cell.edges[at], |end: &Vec2<Bounds>| {
                end.map(|own| own.middle())
            });
            let (name, is_flipped) = (edge.side.name, edge.side.is_flipped);
            Border {
                ends: [&edge.from, cell.end_of(at)].map(middle),
                shape: edge.side.shape,
                way: Way::Straight { name, is_flipped },
            }
        };
        Self {
            face: cell.face,
            area: cell.area(floor),
            borders: (0..cell.edges.len()).map(border).collect(),
            opening: None,
        }
    }

    pub fn locate_in_bare(&mut self, floor: &Floor, cell: &Cell) {
        let width = self.area.hi / Rect::around(cell.middles()).longer_side();
        let middle = mean(cell.middles());
        self.opening = Opening::find(width, &|_| vec![middle], &|place| cell.holds(place))
            .or_else(|| Some(Opening::Hairline(cell.witness(floor)?.into())));
    }

    pub fn locate_in_curved(&mut self, cell: &Cell, rule: &Rule) {
        let starts = self.borders.iter().map(|border| border.ends[0]);
        let places = |room: f64| {
            let inward = self.borders.iter().map(|border| border.inward(2.0 * room));
            [mean(starts.clone())].into_iter().chain(inward).collect()
        };
        let rule = rule.at_ends(false);
        let is_open = |place: &Vec2<Bounds>| cell.holds(place) && rule.leaves_open(place);
        self.opening = Opening::find(self.area.hi.sqrt(), &places, &is_open);
    }

    /// One for each loop of the outline, or one for all if a loop is a hole.
    pub fn of_traced(floor: &Floor, cell: &Cell, traced: &Traced) -> Vec<Self> {
        let stretches = &traced.stretches;
        let patch = |numbers: &[u32], area: Bounds| Self {
            face: cell.face,
            area: cell.weighed(floor, area),
            borders: numbers
                .iter()
                .map(|&at| Border::of(&stretches[at as usize]))
                .collect(),
            opening: None,
        };
        let loops = loops(&stretches.iter().map(|own| own.ends).collect::<Vec<_>>());
        // A joint that is open by some length can hide no more than that times the cell's size.
        let size = 2.0 * Rect::around(cell.middles()).longer_side();
        let area = |numbers: &Vec<u32>| {
            let along = numbers.iter().map(|&at| &stretches[at as usize]);
            let joints = along.clone().zip(along.clone().cycle().skip(1));
            let joints = joints.map(|(a, b)| (&a.ends[1] - &b.ends[0]).length_squared().sqrt());
            let hi = traced.doubt.unwrap_or(0.0) + size * joints.sum::<f64>();
            along.fold(
                Bounds {
                    lo: -hi,
                    hi: hi + traced.surplus,
                },
                |sum, own| sum + own.area,
            )
        };
        let areas: Vec<_> = loops.iter().map(area).collect();
        if loops.len() > 1 && areas.iter().all(|area| area.lo > 0.0) {
            return loops
                .iter()
                .zip(areas)
                .map(|(own, area)| patch(own, area))
                .collect();
        }
        Vec::from_iter((!loops.is_empty()).then(|| patch(&loops.concat(), traced.area())))
    }
}
