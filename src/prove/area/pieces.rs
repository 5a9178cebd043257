//! The connected pieces of a traced outline, each with its area.
//!
//! However the stretches are joined into loops, the loops and the true outline differ by a closed
//! chain no longer than the doubt and the joints together. A closed chain of length ℓ encloses at
//! most ℓ²/4π, so that is all that a wrong joint can cost.

use std::f64::consts::TAU;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::Outline;
use super::curve::{HALVES, Kind, box_of};
use super::joints::{Loop, SAME_POINT, distance, loops};
use super::signs::{Side, spans};
use super::trace::{Source, Stretch};
use crate::prove::erased::OrderBy;
use crate::prove::erased::parallel;
use crate::prove::filter::{BoxIndex, Rect};
use crate::trusted::geometry::{Line, Vec2};
use crate::trusted::number::Bounds;

/// A connected part of what the widened shapes leave.
pub(crate) struct Piece {
    /// The outer loop, then the holes.
    loops: SmallVec<[Loop; 1]>,
    /// Encloses its area together with the margins that part it from its true shapes.
    pub area: Bounds,
}

impl Outline<'_> {
    fn along<'s>(&'s self, ids: &'s [u32]) -> impl Iterator<Item = &'s Stretch> + Clone {
        ids.iter().map(|&id| &self.stretches[id as usize])
    }

    /// The pieces, largest first.
    pub fn pieces(&self) -> Vec<Piece> {
        let measure = |ids: Loop| {
            let along = self.along(&ids);
            let joints = along.clone().zip(along.clone().cycle().skip(1));
            let joints: f64 = joints
                .map(|(a, b)| distance(&a.ends[1], &b.ends[0]) + 2e-15)
                .sum();
            let signed = along.fold(Bounds::exact(0.0), |sum, stretch| sum + stretch.area);
            (
                Piece {
                    loops: [ids].into(),
                    area: signed,
                },
                joints,
            )
        };
        let ends: Vec<_> = self.stretches.iter().map(|stretch| stretch.ends).collect();
        let measured: Vec<_> = loops(&ends)
            .into_par_iter()
            .with_min_len(256)
            .map(measure)
            .collect();
        let astray = (self.doubt + measured.iter().map(|found| found.1).sum::<f64>()).powi(2);
        let (mut pieces, mut holes) = (Vec::new(), Vec::new());
        for (mut piece, joints) in measured {
            let list = if piece.area.middle() < 0.0 {
                &mut holes
            } else {
                &mut pieces
            };
            piece.area = piece.area
                + Bounds {
                    lo: -joints,
                    hi: joints,
                } * Bounds::exact(self.weight);
            list.push(piece);
        }
        self.add_holes(&mut pieces, holes);
        pieces.par_iter_mut().with_min_len(256).for_each(|piece| {
            let edges = piece.loops.iter().flat_map(|ids| self.along(ids));
            let edges = edges.filter(|stretch| !matches!(stretch.source, Source::Shape(..)));
            let length: f64 = edges
                .map(|stretch| self.margins.path(stretch).length())
                .sum();
            let blur = astray + 2.0 * length * self.margins.scene.border.error;
            let hidden: f64 = self
                .shapes_round(piece)
                .iter()
                .map(|&id| self.margins.hidden_by(id))
                .sum();
            let area = piece.area
                + Bounds {
                    lo: -blur,
                    hi: blur + hidden,
                } * Bounds::exact(self.weight);
            piece.area = area.max(Bounds::exact(0.0));
        });
        pieces.order_by(|a, b| b.area.hi.total_cmp(&a.area.hi));
        pieces
    }

    /// The ids of the shapes that border a piece, in order.
    pub fn shapes_round(&self, piece: &Piece) -> Vec<u32> {
        let stretches = piece.loops.iter().flat_map(|ids| self.along(ids));
        let own = |stretch: &Stretch| match stretch.source {
            Source::Shape(id, _) => Some(id),
            _ => None,
        };
        let mut ids: Vec<_> = stretches.filter_map(own).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// Gives each hole to the least piece round it.
    fn add_holes(&self, pieces: &mut [Piece], holes: Vec<Piece>) {
        if holes.is_empty() {
            return;
        }
        let outer_box = |piece: &Piece| {
            self.along(&piece.loops[0])
                .map(|stretch| self.outer_box(stretch))
                .fold(Rect::EMPTY, Rect::union)
        };
        let boxes = parallel::map_in_runs(pieces, 256, outer_box);
        let index = BoxIndex::new(boxes.into_iter());
        let owner = |hole: &Piece| {
            let rise = |stretch: &&Stretch| (stretch.ends[0].y - stretch.ends[1].y).abs();
            let steepest = self
                .along(&hole.loops[0])
                .max_by(|a, b| rise(a).total_cmp(&rise(b)))?;
            let points = [0.4871, 0.2903, 0.7219].map(|t| self.margins.path(steepest).at(t)[0]);
            let mut round = index.near(&Rect::at(points[0]));
            round.order_by(|&a, &b| {
                pieces[a as usize]
                    .area
                    .hi
                    .total_cmp(&pieces[b as usize].area.hi)
            });
            let (&largest, others) = round.split_last()?;
            let holds = |&&id: &&u32| {
                points
                    .iter()
                    .find_map(|&point| self.encircles(&pieces[id as usize].loops[0], point))
                    == Some(true)
            };
            Some(others.iter().find(holds).map_or(largest, |&id| id))
        };
        let owners = parallel::map_in_runs(&holes, 64, owner);
        for (hole, owner) in holes.into_iter().zip(owners) {
            if let Some(piece) = owner.map(|id| &mut pieces[id as usize]) {
                piece.area = piece.area + hole.area;
                piece.loops.extend(hole.loops);
            }
        }
    }

    fn outer_box(&self, stretch: &Stretch) -> Rect {
        let chord = Rect::around(stretch.ends).padded(SAME_POINT);
        let Source::Shape(id, ..HALVES) = stretch.source else {
            let rim = matches!(stretch.source, Source::Rim(_));
            return if rim {
                self.margins.scene.border.outer_box
            } else {
                chord
            };
        };
        let shape = &self.margins.scene.shapes[id as usize];
        match self
            .margins
            .curve(stretch.source)
            .filter(|_| shape.radius().is_none())
        {
            Some(curve) => curve.outer_box(&stretch.range),
            // Half a circle or less stays within half its chord of that.
            None => chord.padded(0.71 * chord.longer_side()),
        }
    }

    /// Whether a ray from the point crosses a loop an odd number of times, if intervals can tell.
    fn encircles(&self, ids: &[u32], point: Vec2<f64>) -> Option<bool> {
        let ray = Rect {
            min: [point.x, point.y],
            max: [f64::INFINITY, point.y],
        };
        let [zero, one] = [0.0, 1.0].map(Bounds::exact);
        let level = Line {
            normal: Vec2::new(zero, one),
            offset: Bounds::exact(-point.y),
        };
        let mut odd = false;
        for stretch in self
            .along(ids)
            .filter(|stretch| self.outer_box(stretch).meets(&ray))
        {
            let curve = self.margins.curve(stretch.source)?;
            let sides = curve.line_sides(&level, &curve.anchor, &stretch.range);
            for (at, (part, side)) in spans(&stretch.range[0], &sides).enumerate() {
                if side != Side::Unsure {
                    continue;
                }
                let crosses = sides.get(at.checked_sub(1)?)?.1 != sides.get(at + 1)?.1;
                let place = match curve.kind {
                    Kind::Line => {
                        box_of(&curve.point(&part[0])).union(box_of(&curve.point(&part[1])))
                    }
                    _ => curve.outer_box(&part),
                };
                odd ^= crosses
                    && (!place.meets(&Rect::at(point))).then_some(place.min[0] > point.x)?;
            }
        }
        Some(odd)
    }

    /// How many whole turns all arcs make together.
    pub fn turns(&self) -> f64 {
        let arcs = self.stretches.iter().filter(|stretch| {
            matches!(stretch.source, Source::Shape(_, ..HALVES) | Source::Rim(_))
        });
        arcs.map(|stretch| stretch.range[1] - stretch.range[0])
            .sum::<f64>()
            / 3.5
    }

    /// A piece's outline and holes as polygons inscribed in its arcs, of `sides` a whole turn.
    pub fn rings(&self, piece: &Piece, sides: f64) -> Vec<Vec<Vec2<f64>>> {
        let ring = |ids: &Loop| {
            let mut ring = Vec::new();
            for path in self.along(ids).map(|stretch| self.margins.path(stretch)) {
                // A loop of two or three arcs needs a point between each pair of ends.
                let least = if ids.len() < 4 && path.turn() > 0.0 {
                    2.0
                } else {
                    1.0
                };
                let steps = (sides * path.turn() / TAU).ceil().max(least);
                ring.extend((0..steps as u32).map(|step| path.at(f64::from(step) / steps)[0]));
            }
            ring
        };
        piece.loops.iter().map(ring).collect()
    }

    /// A point of a piece, and a distance along both axes within which all is proved uncovered.
    pub fn open_place(&self, piece: &Piece) -> Option<(Vec2<f64>, f64)> {
        self.place_where(piece, |rect| self.margins.leave_open(rect))
    }

    /// The same, by another proof that a box is uncovered.
    pub fn place_where(
        &self,
        piece: &Piece,
        is_open: impl Fn(&Rect) -> bool,
    ) -> Option<(Vec2<f64>, f64)> {
        let outer = &piece.loops[0];
        let length: f64 = self
            .along(outer)
            .map(|stretch| distance(&stretch.ends[0], &stretch.ends[1]))
            .sum();
        let width = (piece.area.middle() / self.weight / length).min(length / 8.0);
        let corners = self.along(outer).map(|stretch| stretch.ends[0]);
        let middle = corners
            .fold(Vec2::new(0.0, 0.0), |sum, corner| &sum + &corner)
            .over(&(outer.len() as f64));
        let mut longest: Vec<_> = self.along(outer).collect();
        let size = |stretch: &&Stretch| distance(&stretch.ends[0], &stretch.ends[1]);
        longest.order_by(|a, b| size(b).total_cmp(&size(a)));
        let beside = [1.0, 0.2, 0.02, 1e-3, 1e-5].into_iter().flat_map(|depth| {
            longest.iter().take(4).map(move |stretch| {
                let [point, along] = self.margins.path(stretch).at(0.5);
                let inwards = along.perpendicular().over(&along.length_squared().sqrt());
                (&point + &inwards.times(&(depth * width)), depth * width)
            })
        });
        let is_own = |point| {
            let mut loops = piece.loops.iter().enumerate();
            loops.all(|(at, ids)| self.encircles(ids, point) == Some(at == 0))
        };
        let places = [(middle, width)]
            .into_iter()
            .chain(beside)
            .map(|(point, room)| (point, room / 8.0));
        places
            .filter(|(point, room)| (point.x + point.y + room).is_finite() && *room > 0.0)
            .find(|&(point, room)| is_open(&Rect::at(point).padded(room)) && is_own(point))
    }
}
