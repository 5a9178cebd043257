//! The smooth functions that a cover's objective and conditions are made of.

use std::f64::consts::PI;

use super::float_cover::{BREADTH, FloatCover, Kind, LENGTH, SPREAD, TURN, X};
use super::jet::Jet;
use super::junctions::Locus;
use super::motion::{Linear, Motion, value_of};
use super::pieces::Piece;

/// The most inputs that a function takes.
pub(super) const INPUTS: usize = 9;

#[derive(Clone, Copy, Debug)]
enum Function {
    /// One shape's share of the density. Its inputs are the shape's length, breadth and spread, and
    /// the x and y of each of the tile's sides.
    Share(Kind),
    /// One over the input.
    Reciprocal,
    /// The input less a floor.
    Above(f64),
    /// Positive when the point on a locus is inside a wall of the shape by this much room. Its
    /// inputs are those that [`inside`] names.
    Inside {
        locus: Locus,
        kind: Kind,
        wall: Wall,
        room: f64,
    },
}

#[derive(Clone, Copy, Debug)]
enum Wall {
    Arc,
    FirstEdge,
    LastEdge,
}

/// A multiple of a function, whose inputs are forms in the float cover's numbers and the junctions' points.
pub(super) struct Term {
    function: Function,
    factor: f64,
    pub inputs: Vec<Linear>,
}

fn plain(place: usize) -> Linear {
    vec![(place, 1.0)]
}

impl Term {
    fn new(function: Function, factor: f64, inputs: Vec<Linear>) -> Self {
        Self {
            function,
            factor,
            inputs,
        }
    }

    pub fn share_of_density(floats: &FloatCover, shape: usize) -> Self {
        let sizes = [LENGTH, BREADTH, SPREAD].map(|number| FloatCover::place(shape, number));
        let places = sizes
            .into_iter()
            .chain(floats.side_place(0)..floats.side_place(2));
        Self::new(
            Function::Share(floats.kinds[shape]),
            1.0,
            places.map(plain).collect(),
        )
    }

    pub fn per_length(floats: &FloatCover) -> Self {
        let period = vec![plain(floats.side_place(0))];
        Self::new(Function::Reciprocal, floats.kinds.len() as f64, period)
    }

    pub fn above(place: usize, floor: f64) -> Self {
        Self::new(Function::Above(floor), 1.0, vec![plain(place)])
    }

    /// The terms that are all positive when the point kept at `point` lies in the piece. Each is
    /// about a distance.
    pub fn inside(
        motion: &Motion,
        piece: Piece,
        locus: Locus,
        point: usize,
    ) -> impl Iterator<Item = Self> {
        let (floats, room) = (&motion.start, motion.room);
        // The point is base + along × direction, or on a circle that far round from the base.
        let (base, direction): (Linear, Linear) = match locus {
            Locus::Anywhere => (plain(point), vec![]),
            Locus::StripEdge(edge) => (
                vec![(floats.side_place(1), edge as f64)],
                plain(floats.side_place(0)),
            ),
            Locus::Edge(ends) => {
                let [from, to] = ends.map(|end| floats.vertex_place(end));
                (plain(from), vec![(to, 1.0), (from, -1.0)])
            }
            Locus::Corner(vertex) => (plain(floats.vertex_place(vertex)), vec![]),
            Locus::Circle | Locus::Pin => {
                (plain(floats.vertex_place(0)), plain(floats.vertex_place(1)))
            }
        };
        let mut offset = base;
        offset.push((FloatCover::place(piece.shape, X), -1.0));
        offset.extend(
            (0..floats.periods()).map(|side| (floats.side_place(side), -piece.offset[side] as f64)),
        );
        let y_of = |form: &Linear| {
            form.iter()
                .map(|&(place, coefficient)| (place + 1, coefficient))
                .collect()
        };
        let along = if matches!(locus, Locus::Anywhere | Locus::Corner(_)) {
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
            [LENGTH, BREADTH, TURN, SPREAD]
                .map(|number| plain(FloatCover::place(piece.shape, number))),
        );
        let factor = floats
            .number(piece.shape, LENGTH)
            .min(floats.number(piece.shape, BREADTH));
        let kind = floats.kinds[piece.shape];
        let walls = [
            (Wall::Arc, true),
            (Wall::FirstEdge, piece.edges.first),
            (Wall::LastEdge, piece.edges.last),
        ];
        let walls = walls.into_iter().filter(|&(_, bounds_it)| bounds_it);
        let function = move |wall| Function::Inside {
            locus,
            kind,
            wall,
            room,
        };
        walls.map(move |(wall, _)| Self::new(function(wall), factor, inputs.clone()))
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
        let function = match self.function {
            Function::Above(floor) => input(0) - Jet::constant(floor),
            Function::Reciprocal => input(0).reciprocal(),
            Function::Share(kind) => {
                let [
                    length,
                    breadth,
                    spread,
                    first_x,
                    first_y,
                    second_x,
                    second_y,
                ] = inputs(&input);
                let half_angle = if kind == Kind::Sector {
                    spread() * 0.5
                } else {
                    Jet::constant(PI)
                };
                let tile = first_x() * second_y() - first_y() * second_x();
                half_angle * length() * breadth() * tile.reciprocal()
            }
            Function::Inside {
                locus,
                kind,
                wall,
                room,
            } => inside(locus, kind, wall, input) - Jet::constant(room),
        };
        function * self.factor
    }
}

/// The first inputs, to be given names. Each is worked out only if it is called.
#[inline(always)]
fn inputs<const COUNT: usize, const N: usize>(
    input: &impl Fn(usize) -> Jet<N>,
) -> [impl Fn() -> Jet<N>; COUNT] {
    std::array::from_fn(|place| move || input(place))
}

/// Measured in the shape's own sizes, so that shrinking a whole cover gains nothing.
fn inside<const N: usize>(
    locus: Locus,
    kind: Kind,
    wall: Wall,
    input: impl Fn(usize) -> Jet<N>,
) -> Jet<N> {
    // The base is seen from the shape's centre. On a circle, `step_x` is its radius.
    let [
        base_x,
        base_y,
        step_x,
        step_y,
        along,
        length,
        breadth,
        turn,
        spread,
    ] = inputs(&input);
    let (x, y) = match locus {
        Locus::Anywhere | Locus::Corner(_) => (base_x(), base_y()),
        Locus::StripEdge(_) | Locus::Edge(_) => {
            (base_x() + along() * step_x(), base_y() + along() * step_y())
        }
        Locus::Circle | Locus::Pin => {
            let (sin, cos) = along().sin_cos();
            (base_x() + cos * step_x(), base_y() + sin * step_x())
        }
    };
    let per_length = length().reciprocal();
    let left_of = |angle: Jet<N>| {
        let (sin, cos) = angle.sin_cos();
        (y * cos - x * sin) * per_length
    };
    let squared_gauge = match (wall, kind) {
        (Wall::FirstEdge, _) => return left_of(turn()),
        (Wall::LastEdge, _) => return -left_of(turn() + spread()),
        (Wall::Arc, Kind::Ellipse) => {
            let (sin, cos) = turn().sin_cos();
            let across = (y * cos - x * sin) * breadth().reciprocal();
            ((x * cos + y * sin - across * spread()) * per_length).square() + across.square()
        }
        (Wall::Arc, _) => (x.square() + y.square()) * per_length.square(),
    };
    (Jet::constant(1.0) - squared_gauge) * 0.5
}
