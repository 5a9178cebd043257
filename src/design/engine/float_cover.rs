//! A cover in floating point, as one list of numbers that a solver can move. It proves nothing.

use std::f64::consts::{PI, TAU};

use crate::prove::filter::{FloatShape, Frame, Wedge};
use crate::trusted::geometry::{Cover, Lattice, Point, Polygons, Region, Vec2};
use crate::{Error, Result};

/// The most shapes and polygon edges that can be moved with coverage in mind.
const MAX_SHAPES: usize = 1_000;
const MAX_EDGES: usize = 2_000;

pub(crate) type Vector = Vec2<f64>;

/// The places of a shape's numbers, from [`FloatCover::place`]. `X` and `Y` are its centre or apex.
pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;
/// The radius, or the first semi-axis.
pub(crate) const LENGTH: usize = 2;
/// The radius again, or the ellipse's reach across its first axis.
pub(crate) const BREADTH: usize = 3;
/// The direction of the first axis, or of a sector's first edge.
pub(crate) const TURN: usize = 4;
/// A sector's angle, or how far an ellipse's second axis leans along its first.
pub(crate) const SPREAD: usize = 5;
pub(crate) const SHAPE_NUMBERS: usize = 6;

/// The shapes that six numbers fix, and so the only ones that can be moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Disc,
    Ellipse,
    Sector,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FloatRegion {
    Plane,
    Strip,
    /// Edges between vertices, with the region on their left.
    Polygon(Vec<[usize; 2]>),
    /// Its vertices are the centre and (radius, 0).
    Disc,
}

#[derive(Clone, Debug)]
pub(crate) struct FloatCover {
    pub region: FloatRegion,
    pub kinds: Vec<Kind>,
    /// Each shape's numbers; two sides that span the tile's area; a finite region's vertices.
    pub numbers: Vec<f64>,
}

/// A frame in which the largest shape's sizes are about 1. Refuses a cover that cannot be moved.
pub(crate) fn frame_for(cover: &Cover) -> Result<Frame> {
    let (origin, edges) = match &cover.region {
        Region::Polygon(polygons) => (polygons.vertices()[0].clone(), polygons.vertices().len()),
        Region::Disc { center, .. } => (center.clone(), 0),
        _ => (Point::origin(), 0),
    };
    if cover.shape_count() > MAX_SHAPES || edges > MAX_EDGES {
        return Err(Error::limit(format!(
            "at most {MAX_SHAPES} shapes can be moved, over a region of at most {MAX_EDGES} edges"
        )));
    }
    cover
        .all_shapes()
        .try_for_each(|shape| shape.require_oval_or_sector("moved"))?;
    let areas = cover.all_shapes().map(|shape| shape.area().to_f64());
    let largest = areas.fold(0.0, f64::max);
    if ![largest, cover.region.area().to_f64()]
        .iter()
        .all(|area| (1e-200..1e200).contains(area))
    {
        let message = "shapes can be moved only at sizes between 1e-100 and 1e100";
        return Err(Error::limit(message));
    }
    Ok(Frame::near(
        &origin,
        (largest / PI).sqrt().log2().round() as i32,
    ))
}

/// The inverse of [`FloatCover::shape`].
fn numbers_of(shape: FloatShape) -> (Kind, [f64; SHAPE_NUMBERS]) {
    let (Vec2 { x, y }, length) = (shape.center, norm(shape.axes()[0]));
    let (kind, breadth, turn, spread) = match (shape.as_wedge(), shape.radius(), shape.axes()) {
        (Some(wedge), ..) => (Kind::Sector, length, bearing(wedge.from), wedge.sweep()),
        (None, Some(_), _) => (Kind::Disc, length, 0.0, 0.0),
        (None, None, [u, v]) => (
            Kind::Ellipse,
            u.cross(&v) / length,
            bearing(u),
            u.dot(&v) / length,
        ),
    };
    (kind, [x, y, length, breadth, turn, spread])
}

impl FloatCover {
    /// The cover must be one that [`frame_for`] accepts. A plane's sides are those of
    /// `lattice`, which is `None` for a finite region.
    pub fn of(cover: &Cover, lattice: Option<&Lattice>, frame: &Frame) -> Self {
        let numbers = |shape| numbers_of(FloatShape::of_shape(&shape, frame));
        let (kinds, shapes): (Vec<_>, Vec<_>) = cover.all_shapes().map(numbers).unzip();
        let (unit, point) = (frame.unit.to_f64(), |point| frame.local(point).to_f64());
        let mut vectors = match lattice {
            Some(lattice) => lattice
                .sides
                .iter()
                .map(|side| side.to_f64().over(&unit))
                .collect(),
            None => vec![
                Vector::new(cover.region.area().to_f64() / unit / unit, 0.0),
                Vector::new(0.0, 1.0),
            ],
        };
        let region = match &cover.region {
            Region::Plane { .. } => FloatRegion::Plane,
            Region::Strip { .. } => FloatRegion::Strip,
            Region::Disc { center, radius } => {
                vectors.extend([point(center), Vector::new(radius.to_f64() / unit, 0.0)]);
                FloatRegion::Disc
            }
            Region::Polygon(polygons) => {
                vectors.extend(polygons.vertices().iter().map(point));
                FloatRegion::Polygon(oriented_edges(polygons))
            }
        };
        let mut numbers = shapes.concat();
        numbers.extend(vectors.iter().flat_map(|vector| [vector.x, vector.y]));
        Self {
            region,
            kinds,
            numbers,
        }
    }

    pub fn shape(&self, shape: usize) -> FloatShape {
        let [radius, breadth, turn, spread] =
            [LENGTH, BREADTH, TURN, SPREAD].map(|number| self.number(shape, number));
        let from = heading(turn);
        let second = &from.times(&spread) + &from.perpendicular().times(&breadth);
        let center = self.center(shape);
        match self.kinds[shape] {
            Kind::Disc => FloatShape::disc(center, radius, 0.0),
            Kind::Ellipse => FloatShape::ellipse(center, [from.times(&radius), second], 0.0),
            Kind::Sector => {
                let (to, reflex) = (heading(turn + spread), spread >= PI);
                FloatShape::sector(
                    center,
                    Wedge {
                        radius,
                        from,
                        to,
                        reflex,
                    },
                    0.0,
                )
            }
        }
    }

    /// Where one of a shape's numbers is kept.
    pub fn place(shape: usize, number: usize) -> usize {
        shape * SHAPE_NUMBERS + number
    }

    /// Where the x of the tile's side 0 or 1 is kept; its y follows.
    pub fn side_place(&self, side: usize) -> usize {
        self.kinds.len() * SHAPE_NUMBERS + 2 * side
    }

    /// Where the x of a vertex is kept; its y follows.
    pub fn vertex_place(&self, vertex: usize) -> usize {
        self.side_place(2 + vertex)
    }

    pub fn vector(&self, place: usize) -> Vector {
        Vector::new(self.numbers[place], self.numbers[place + 1])
    }

    pub fn number(&self, shape: usize, number: usize) -> f64 {
        self.numbers[Self::place(shape, number)]
    }

    pub fn center(&self, shape: usize) -> Vector {
        self.vector(Self::place(shape, X))
    }

    pub fn sides(&self) -> [Vector; 2] {
        [0, 1].map(|side| self.vector(self.side_place(side)))
    }

    pub fn vertex(&self, vertex: usize) -> Vector {
        self.vector(self.vertex_place(vertex))
    }

    /// Along how many of the tile's sides the shapes repeat.
    pub fn periods(&self) -> usize {
        match self.region {
            FloatRegion::Plane => 2,
            FloatRegion::Strip => 1,
            _ => 0,
        }
    }

    /// The multiples of the tile's sides that make up a vector.
    pub fn in_sides(&self, vector: Vector) -> [f64; 2] {
        let [first, second] = self.sides();
        [vector.cross(&second), first.cross(&vector)].map(|part| part / first.cross(&second))
    }

    pub fn along_sides(&self, multiples: [f64; 2]) -> Vector {
        let [first, second] = self.sides();
        &first.times(&multiples[0]) + &second.times(&multiples[1])
    }

    /// The direction of an ellipse's first axis, or of a sector's middle.
    pub fn axis(&self, shape: usize) -> f64 {
        let half = f64::from(self.kinds[shape] == Kind::Sector) / 2.0;
        self.number(shape, TURN) + half * self.number(shape, SPREAD)
    }

    /// The centroid less the centre or apex.
    pub fn centroid_offset(&self, shape: usize) -> Vector {
        let (Kind::Sector, angle) = (self.kinds[shape], self.number(shape, SPREAD)) else {
            return Vector::new(0.0, 0.0);
        };
        let reach = 4.0 / 3.0 * (angle / 2.0).sin() / angle * self.number(shape, LENGTH);
        heading(self.axis(shape)).times(&reach)
    }

    pub fn centroid(&self, shape: usize) -> Vector {
        &self.center(shape) + &self.centroid_offset(shape)
    }

    /// Describes each ellipse by its major and minor axes, which congruent ellipses share.
    pub fn use_principal_axes(&mut self) {
        for shape in (0..self.kinds.len()).filter(|&shape| self.kinds[shape] == Kind::Ellipse) {
            let PrincipalAxes { major, minor, turn } = principal_axes(self.shape(shape).axes());
            self.numbers[Self::place(shape, LENGTH)..][..4]
                .copy_from_slice(&[major, minor, turn, 0.0]);
        }
    }

    /// Takes whole turns and whole periods out of the differences from a nearby float cover.
    pub fn align_with(&mut self, near: &Self) {
        for shape in 0..self.kinds.len() {
            let turn = near.number(shape, TURN);
            self.numbers[Self::place(shape, TURN)] =
                turn + centered(self.number(shape, TURN) - turn, TAU);
            let center =
                &near.center(shape) + &self.within_tile(&self.center(shape) - &near.center(shape));
            self.numbers[Self::place(shape, X)..][..2].copy_from_slice(&[center.x, center.y]);
        }
    }

    /// A vector less the nearest whole periods.
    pub fn within_tile(&self, vector: Vector) -> Vector {
        let mut whole = self.in_sides(vector).map(f64::round);
        whole[self.periods()..].fill(0.0);
        &vector - &self.along_sides(whole)
    }
}

fn oriented_edges(polygons: &Polygons) -> Vec<[usize; 2]> {
    let (mut edges, mut first) = (Vec::new(), 0);
    for (ring, is_hole) in polygons.rings() {
        let from_first = |corner: usize| (&ring[corner] - &ring[0]).to_f64();
        let ends = (0..ring.len()).map(|corner| [corner, (corner + 1) % ring.len()]);
        let area: f64 = ends
            .clone()
            .map(|[a, b]| from_first(a).cross(&from_first(b)))
            .sum();
        let proper = ends.filter(|&[a, b]| from_first(a) != from_first(b));
        edges.extend(proper.map(|[a, b]| {
            if (area > 0.0) == is_hole {
                [b, a]
            } else {
                [a, b]
            }
            .map(|end| first + end)
        }));
        first += ring.len();
    }
    edges
}

pub(crate) fn norm(vector: Vector) -> f64 {
    vector.length_squared().sqrt()
}

pub(crate) fn mean(points: &[Vector]) -> Vector {
    let sum = points
        .iter()
        .fold(Vector::new(0.0, 0.0), |sum, point| &sum + point);
    sum.over(&(points.len() as f64))
}

pub(crate) fn bearing(vector: Vector) -> f64 {
    vector.y.atan2(vector.x)
}

pub(crate) fn heading(angle: f64) -> Vector {
    Vector::new(angle.cos(), angle.sin())
}

pub(crate) struct PrincipalAxes {
    pub major: f64,
    pub minor: f64,
    /// The direction of the major one.
    pub turn: f64,
}

/// An ellipse's semi-axes, from conjugate semi-diameters.
pub(crate) fn principal_axes([u, v]: [Vector; 2]) -> PrincipalAxes {
    // A map of the plane is the sum of a rotation and a reflection, each with its scale.
    let (rotation, reflection) = (&u - &v.perpendicular(), &u + &v.perpendicular());
    let [mean, half] = [rotation, reflection].map(|part| part.x.hypot(part.y) / 2.0);
    let other = if half > 1e-12 * mean {
        reflection
    } else {
        rotation
    };
    PrincipalAxes {
        major: mean + half,
        minor: mean - half,
        turn: (bearing(rotation) + bearing(other)) / 2.0,
    }
}

/// A value less the nearest multiple of `period`.
pub(crate) fn centered(value: f64, period: f64) -> f64 {
    value - period * (value / period).round()
}
