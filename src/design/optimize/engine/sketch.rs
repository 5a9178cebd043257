//! A cover in floating point, as one list of numbers that a solver can move. It proves nothing.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::trusted::geometry::{Cover, Lattice, Opening, Point, Polygons, Region, Shape, Vec2};
use crate::trusted::number::Real;
use crate::{Error, Result};

pub(in crate::design::optimize) type Spot = Vec2<f64>;

/// The places of a shape's numbers, from [`Sketch::place`]. `X` and `Y` are its centre or apex.
pub(in crate::design::optimize) const X: usize = 0;
pub(in crate::design::optimize) const Y: usize = 1;
/// The radius, or the first semi-axis.
pub(in crate::design::optimize) const LENGTH: usize = 2;
/// The radius again, or the ellipse's reach across its first axis.
pub(in crate::design::optimize) const BREADTH: usize = 3;
/// The direction of the first axis, or of a sector's first edge.
pub(in crate::design::optimize) const TURN: usize = 4;
/// A sector's angle, or how far an ellipse's second axis leans along its first.
pub(in crate::design::optimize) const SPREAD: usize = 5;
pub(in crate::design::optimize) const SHAPE_NUMBERS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::design::optimize) enum Kind {
    Disc,
    Ellipse,
    Sector(Opening),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::design::optimize) enum Frame {
    Plane,
    Strip,
    /// Edges between landmarks, with the region on their left.
    Polygon(Vec<[usize; 2]>),
    /// Its landmarks are the centre and (radius, 0).
    Disc,
}

/// How a sketch's lengths relate to the file's, so that its own are all about 1.
#[derive(Clone, Copy, Debug)]
pub(in crate::design::optimize) struct View {
    pub origin: Spot,
    /// A power of two, so that scaling loses nothing.
    pub unit: f64,
}

#[derive(Clone, Debug)]
pub(in crate::design::optimize) struct Sketch {
    pub frame: Frame,
    pub kinds: Vec<Kind>,
    /// Each shape's numbers; two sides that span the tile's area; a finite region's landmarks.
    pub numbers: Vec<f64>,
}

impl View {
    pub fn of(cover: &Cover) -> Result<Self> {
        let origin = match &cover.region {
            Region::Polygon(polygons) => polygons.vertices()[0].to_f64(),
            Region::Disc { center, .. } => center.to_f64(),
            _ => Spot::new(0.0, 0.0),
        };
        let largest = cover
            .all_shapes()
            .map(|shape| shape.area().to_f64())
            .fold(0.0, f64::max);
        if !(1e-200..1e200).contains(&largest)
            || !(1e-200..1e200).contains(&cover.region.area().to_f64())
        {
            return Err(Error::limit(
                "shapes can be moved only at sizes between 1e-100 and 1e100",
            ));
        }
        Ok(Self {
            origin,
            unit: (largest / PI).sqrt().log2().round().exp2(),
        })
    }

    fn vector(&self, vector: &Point) -> Spot {
        vector.to_f64().over(&self.unit)
    }

    fn point(&self, point: &Point) -> Spot {
        (&point.to_f64() - &self.origin).over(&self.unit)
    }

    fn length(&self, length: &Real) -> f64 {
        length.to_f64() / self.unit
    }

    fn shape(&self, shape: &Shape) -> (Kind, [f64; SHAPE_NUMBERS]) {
        let at = self.point(shape.center());
        let [first, second] = shape.axes().map(|axis| self.vector(&axis));
        let length = norm(first);
        let (kind, breadth, turn, spread) = match shape {
            Shape::Disc { .. } => (Kind::Disc, length, 0.0, 0.0),
            Shape::Ellipse { .. } => (
                Kind::Ellipse,
                first.cross(&second) / length,
                bearing(first),
                first.dot(&second) / length,
            ),
            Shape::Sector(sector) => (
                Kind::Sector(sector.opening),
                length,
                bearing(sector.from.to_f64()),
                sector.angle.to_f64(),
            ),
        };
        (kind, [at.x, at.y, length, breadth, turn, spread])
    }
}

impl Sketch {
    /// A plane's sides are those of `lattice`, which is `None` for a finite region.
    pub fn of(cover: &Cover, lattice: Option<&Lattice>, view: &View) -> Self {
        let (kinds, shapes): (Vec<_>, Vec<_>) =
            cover.all_shapes().map(|shape| view.shape(&shape)).unzip();
        let mut spots = match lattice {
            Some(lattice) => lattice.sides.iter().map(|side| view.vector(side)).collect(),
            None => vec![
                Spot::new(view.length(&cover.region.area()) / view.unit, 0.0),
                Spot::new(0.0, 1.0),
            ],
        };
        let frame = match &cover.region {
            Region::Plane { .. } => Frame::Plane,
            Region::Strip { .. } => Frame::Strip,
            Region::Disc { center, radius } => {
                spots.extend([view.point(center), Spot::new(view.length(radius), 0.0)]);
                Frame::Disc
            }
            Region::Polygon(polygons) => {
                spots.extend(polygons.vertices().iter().map(|vertex| view.point(vertex)));
                Frame::Polygon(oriented_edges(polygons))
            }
        };
        let mut numbers = shapes.concat();
        numbers.extend(spots.iter().flat_map(|spot| [spot.x, spot.y]));
        Self {
            frame,
            kinds,
            numbers,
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

    /// Where the x of a landmark is kept; its y follows.
    pub fn landmark_place(&self, landmark: usize) -> usize {
        self.side_place(2 + landmark)
    }

    pub fn spot(&self, place: usize) -> Spot {
        Spot::new(self.numbers[place], self.numbers[place + 1])
    }

    pub fn number(&self, shape: usize, number: usize) -> f64 {
        self.numbers[Self::place(shape, number)]
    }

    pub fn center(&self, shape: usize) -> Spot {
        self.spot(Self::place(shape, X))
    }

    pub fn sides(&self) -> [Spot; 2] {
        [0, 1].map(|side| self.spot(self.side_place(side)))
    }

    pub fn landmark(&self, landmark: usize) -> Spot {
        self.spot(self.landmark_place(landmark))
    }

    /// Along how many of the tile's sides the shapes repeat.
    pub fn periods(&self) -> usize {
        match self.frame {
            Frame::Plane => 2,
            Frame::Strip => 1,
            _ => 0,
        }
    }

    /// The multiples of the tile's sides that make up a vector.
    pub fn in_sides(&self, vector: Spot) -> [f64; 2] {
        let [first, second] = self.sides();
        [vector.cross(&second), first.cross(&vector)].map(|part| part / first.cross(&second))
    }

    pub fn along_sides(&self, multiples: [f64; 2]) -> Spot {
        let [first, second] = self.sides();
        &first.times(&multiples[0]) + &second.times(&multiples[1])
    }

    /// The direction of an ellipse's first axis, or of a sector's middle.
    pub fn axis(&self, shape: usize) -> f64 {
        let is_sector = matches!(self.kinds[shape], Kind::Sector(_));
        self.number(shape, TURN)
            + if is_sector {
                self.number(shape, SPREAD) / 2.0
            } else {
                0.0
            }
    }

    /// The centroid less the centre or apex.
    pub fn centroid_offset(&self, shape: usize) -> Spot {
        let (Kind::Sector(_), angle) = (self.kinds[shape], self.number(shape, SPREAD)) else {
            return Spot::new(0.0, 0.0);
        };
        let reach = 4.0 / 3.0 * (angle / 2.0).sin() / angle * self.number(shape, LENGTH);
        heading(self.axis(shape)).times(&reach)
    }

    pub fn centroid(&self, shape: usize) -> Spot {
        &self.center(shape) + &self.centroid_offset(shape)
    }

    /// Whether the two differ in their numbers only.
    pub fn is_like(&self, other: &Self) -> bool {
        let plain = |kind: &Kind| std::mem::discriminant(kind);
        self.frame == other.frame
            && self
                .kinds
                .iter()
                .map(plain)
                .eq(other.kinds.iter().map(plain))
    }

    /// Describes each ellipse by its major and minor axes, which congruent ellipses share.
    pub fn use_principal_axes(&mut self) {
        for shape in (0..self.kinds.len()).filter(|&shape| self.kinds[shape] == Kind::Ellipse) {
            let numbers = &mut self.numbers[Self::place(shape, 0)..][..SHAPE_NUMBERS];
            let (length, breadth, lean) = (numbers[LENGTH], numbers[BREADTH], numbers[SPREAD]);
            // A map of the plane is the sum of a rotation and a reflection, each with its scale.
            let (rotation, reflection) = (
                Spot::new(length + breadth, -lean),
                Spot::new(length - breadth, lean),
            );
            if norm(reflection) > 1e-12 * length {
                numbers[TURN] += (bearing(rotation) + bearing(reflection)) / 2.0;
            }
            numbers[LENGTH] = (norm(rotation) + norm(reflection)) / 2.0;
            numbers[BREADTH] = (norm(rotation) - norm(reflection)) / 2.0;
            numbers[SPREAD] = 0.0;
        }
    }

    /// Takes whole turns and whole periods out of the differences from a nearby sketch.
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
    pub fn within_tile(&self, vector: Spot) -> Spot {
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

pub(in crate::design::optimize) fn norm(vector: Spot) -> f64 {
    vector.length_squared().sqrt()
}

pub(in crate::design::optimize) fn bearing(vector: Spot) -> f64 {
    vector.y.atan2(vector.x)
}

pub(in crate::design::optimize) fn heading(angle: f64) -> Spot {
    Spot::new(angle.cos(), angle.sin())
}

/// The inward normals of a sector's two edges, when its first edge lies along +x.
pub(in crate::design::optimize) fn edge_normals(angle: f64) -> [Spot; 2] {
    [Spot::new(0.0, 1.0), heading(angle - FRAC_PI_2)]
}

/// A value less the nearest multiple of `period`.
pub(in crate::design::optimize) fn centered(value: f64, period: f64) -> f64 {
    value - period * (value / period).round()
}
