//! The smooth functions that a cover's objective and conditions are made of.

use std::f64::consts::PI;

use super::gauge::Part;
use super::jet::Jet;
use super::motion::{Form, Motion, value_of};
use super::sketch::{BREADTH, Kind, LENGTH, SPREAD, Sketch, TURN, X};
use super::territory::Track;

/// The most inputs that a law takes.
pub(super) const INPUTS: usize = 9;

#[derive(Clone, Copy, Debug)]
enum Law {
    /// One shape's share of the density.
    Share(Kind),
    /// One over the input.
    Reciprocal,
    /// The input less a floor.
    Above(f64),
    /// Positive when the point on a track is inside a wall of the shape by this much room.
    Inside(Track, Kind, Wall, f64),
}

#[derive(Clone, Copy, Debug)]
enum Wall {
    Arc,
    FirstEdge,
    LastEdge,
}

/// A multiple of a law, whose inputs are forms in the sketch's numbers and the junctions' points.
pub(super) struct Term {
    law: Law,
    factor: f64,
    pub inputs: Vec<Form>,
}

fn plain(place: usize) -> Form {
    vec![(place, 1.0)]
}

impl Term {
    pub fn share_of_density(sketch: &Sketch, shape: usize) -> Self {
        let sizes = [LENGTH, BREADTH, SPREAD].map(|number| Sketch::place(shape, number));
        let inputs = sizes
            .into_iter()
            .chain(sketch.side_place(0)..sketch.side_place(2))
            .map(plain)
            .collect();
        Self {
            law: Law::Share(sketch.kinds[shape]),
            factor: 1.0,
            inputs,
        }
    }

    pub fn per_length(sketch: &Sketch) -> Self {
        Self {
            law: Law::Reciprocal,
            factor: sketch.kinds.len() as f64,
            inputs: vec![plain(sketch.side_place(0))],
        }
    }

    pub fn above(place: usize, floor: f64) -> Self {
        Self {
            law: Law::Above(floor),
            factor: 1.0,
            inputs: vec![plain(place)],
        }
    }

    /// The terms that are all positive when the point kept at `point` lies in the part. Each is
    /// about a distance.
    pub fn inside(
        motion: &Motion,
        part: Part,
        track: Track,
        point: usize,
    ) -> impl Iterator<Item = Self> {
        let (sketch, room) = (&motion.start, motion.room);
        // The point is base + along × direction, or on a circle that far round from the base.
        let (base, direction): (Form, Form) = match track {
            Track::Anywhere => (plain(point), vec![]),
            Track::StripEdge(edge) => (
                vec![(sketch.side_place(1), edge as f64)],
                plain(sketch.side_place(0)),
            ),
            Track::Edge(ends) => {
                let [from, to] = ends.map(|end| sketch.landmark_place(end));
                (plain(from), vec![(to, 1.0), (from, -1.0)])
            }
            Track::Corner(landmark) => (plain(sketch.landmark_place(landmark)), vec![]),
            Track::Circle | Track::Pin => (
                plain(sketch.landmark_place(0)),
                plain(sketch.landmark_place(1)),
            ),
        };
        let mut offset = base;
        offset.push((Sketch::place(part.shape, X), -1.0));
        offset.extend(
            (0..sketch.periods()).map(|side| (sketch.side_place(side), -part.offset[side] as f64)),
        );
        let y_of = |form: &Form| {
            form.iter()
                .map(|&(place, coefficient)| (place + 1, coefficient))
                .collect()
        };
        let along = if matches!(track, Track::Anywhere | Track::Corner(_)) {
            vec![]
        } else {
            plain(point)
        };
        let mut inputs = vec![
            offset.clone(),
            y_of(&offset),
            direction.clone(),
            y_of(&direction),
            along,
        ];
        inputs.extend(
            [LENGTH, BREADTH, TURN, SPREAD].map(|number| plain(Sketch::place(part.shape, number))),
        );
        let factor = sketch
            .number(part.shape, LENGTH)
            .min(sketch.number(part.shape, BREADTH));
        let kind = sketch.kinds[part.shape];
        let walls = [
            (Wall::Arc, true),
            (Wall::FirstEdge, part.edges[0]),
            (Wall::LastEdge, part.edges[1]),
        ];
        let walls = walls.into_iter().filter(|wall| wall.1);
        walls.map(move |(wall, _)| Self {
            law: Law::Inside(track, kind, wall, room),
            factor,
            inputs: inputs.clone(),
        })
    }

    /// The length against which a shortfall in this term is judged.
    pub fn size(&self) -> f64 {
        self.factor
    }

    pub fn value(&self, values: &[f64]) -> f64 {
        self.jet::<0>(values).value
    }

    /// With `N` = [`INPUTS`], the derivatives are with respect to the inputs.
    pub fn jet<const N: usize>(&self, values: &[f64]) -> Jet<N> {
        let input = |place: usize| Jet::<N>::input(place, value_of(&self.inputs[place], values));
        let law = match self.law {
            Law::Above(floor) => input(0) - Jet::constant(floor),
            Law::Reciprocal => input(0).reciprocal(),
            Law::Share(kind) => {
                let half_angle = if matches!(kind, Kind::Sector(_)) {
                    input(2) * 0.5
                } else {
                    Jet::constant(PI)
                };
                half_angle
                    * input(0)
                    * input(1)
                    * (input(3) * input(6) - input(4) * input(5)).reciprocal()
            }
            Law::Inside(track, kind, wall, room) => {
                inside(track, kind, wall, input) - Jet::constant(room)
            }
        };
        law * self.factor
    }
}

/// Measured in the shape's own sizes, so that shrinking a whole cover gains nothing.
fn inside<const N: usize>(
    track: Track,
    kind: Kind,
    wall: Wall,
    input: impl Fn(usize) -> Jet<N>,
) -> Jet<N> {
    let (x, y) = match track {
        Track::Anywhere | Track::Corner(_) => (input(0), input(1)),
        Track::StripEdge(_) | Track::Edge(_) => (
            input(0) + input(4) * input(2),
            input(1) + input(4) * input(3),
        ),
        Track::Circle | Track::Pin => {
            let (sin, cos) = input(4).sin_cos();
            (input(0) + cos * input(2), input(1) + sin * input(2))
        }
    };
    let per_length = input(5).reciprocal();
    let left_of = |angle: Jet<N>| {
        let (sin, cos) = angle.sin_cos();
        (y * cos - x * sin) * per_length
    };
    let squared_gauge = match (wall, kind) {
        (Wall::FirstEdge, _) => return left_of(input(7)),
        (Wall::LastEdge, _) => return -left_of(input(7) + input(8)),
        (Wall::Arc, Kind::Ellipse) => {
            let (sin, cos) = input(7).sin_cos();
            let across = (y * cos - x * sin) * input(6).reciprocal();
            ((x * cos + y * sin - across * input(8)) * per_length).square() + across.square()
        }
        (Wall::Arc, _) => (x.square() + y.square()) * per_length.square(),
    };
    (Jet::constant(1.0) - squared_gauge) * 0.5
}
