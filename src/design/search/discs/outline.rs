//! A finite region in floats, indexed for the search's questions.

use std::f64::consts::{PI, TAU};

use rand::{Rng, RngExt};
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};

use crate::design::engine::float_cover::{Vector, bearing, heading, norm};
use crate::prove::filter::Rect;

/// From one corner to the next, with the region on the left.
pub(super) type Edge = [Vector; 2];

/// The maps about the centroid that keep a region's corners.
pub(super) struct Symmetries {
    /// Of the rotations.
    pub orders: Vec<usize>,
    /// Their bearings.
    pub mirrors: Vec<f64>,
}

const EDGES_A_SLAB: usize = 4;
const MAX_SLABS: usize = 4_096;
/// Symmetries take cubic time to find, and a region with more corners than this seldom has any.
const MAX_SYMMETRIC_CORNERS: usize = 200;
/// The highest orders of rotation that are tried.
const MAX_ORDER_OF_DISC: usize = 9;
const MAX_ORDER_OF_POLYGON: usize = 12;

/// Polygons, or the unit disc if there is no edge.
pub(crate) struct Outline {
    pub(super) edges: Vec<Edge>,
    /// One point of each ring.
    pub(super) anchors: Vec<Vector>,
    pub(super) area: f64,
    pub(super) perimeter: f64,
    pub(super) centroid: Vector,
    pub(super) bounds: Rect,
    tree: RTree<Line<[f64; 2]>>,
    /// The edges that meet each of some horizontal slabs of equal height.
    slabs: Vec<Vec<Edge>>,
}

impl Outline {
    pub fn unit_disc() -> Self {
        Self {
            anchors: vec![heading(0.0)],
            area: PI,
            perimeter: TAU,
            centroid: Vector::new(0.0, 0.0),
            bounds: Rect::at(Vector::new(0.0, 0.0)).padded(1.0),
            ..Self::polygons(&[])
        }
    }

    /// The rings do not cross, and have the region on their left.
    pub fn polygons(rings: &[Vec<Vector>]) -> Self {
        let edges = rings
            .iter()
            .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edges: Vec<_> = edges
            .filter(|(a, b)| a != b)
            .map(|(&a, &b)| [a, b])
            .collect();
        let (mut area, mut moment) = (0.0, Vector::new(0.0, 0.0));
        for [a, b] in &edges {
            area += a.cross(b) / 2.0;
            moment = &moment + &(a + b).times(&(a.cross(b) / 6.0));
        }
        let lines = edges.iter().map(|[a, b]| Line::new([a.x, a.y], [b.x, b.y]));
        let mut outline = Self {
            anchors: rings
                .iter()
                .filter_map(|ring| ring.first().copied())
                .collect(),
            area,
            perimeter: edges.iter().map(|[a, b]| norm(b - a)).sum(),
            centroid: moment.over(&area),
            bounds: Rect::around(edges.iter().map(|edge| edge[0])),
            tree: RTree::bulk_load(lines.collect()),
            slabs: vec![Vec::new(); 1 + (edges.len() / EDGES_A_SLAB).min(MAX_SLABS)],
            edges: Vec::new(),
        };
        for &[a, b] in &edges {
            let slabs = outline.slab(a.y.min(b.y))..=outline.slab(a.y.max(b.y));
            outline.slabs[slabs]
                .iter_mut()
                .for_each(|slab| slab.push([a, b]));
        }
        Self { edges, ..outline }
    }

    pub(super) fn is_round(&self) -> bool {
        self.edges.is_empty()
    }

    /// A point's place along the region's longer side.
    pub(super) fn along(&self, point: Vector) -> f64 {
        let [width, height] = self.bounds.size();
        if width >= height { point.x } else { point.y }
    }

    fn slab(&self, y: f64) -> usize {
        let part = (y - self.bounds.min[1]) / self.bounds.size()[1];
        ((part * self.slabs.len() as f64) as usize).min(self.slabs.len() - 1)
    }

    pub(super) fn contains(&self, point: Vector) -> bool {
        if self.is_round() {
            return point.length_squared() <= 1.0;
        }
        let passes_east = |[a, b]: &&Edge| {
            (a.y > point.y) != (b.y > point.y)
                && ((b - a).cross(&(&point - a)) > 0.0) == (b.y > a.y)
        };
        self.slabs[self.slab(point.y)]
            .iter()
            .filter(passes_east)
            .count()
            % 2
            == 1
    }

    pub(super) fn edges_near(&self, point: Vector, reach: f64) -> impl Iterator<Item = Edge> {
        let lines = self
            .tree
            .locate_within_distance([point.x, point.y], reach * reach);
        lines.map(|line| [line.from, line.to].map(|[x, y]| Vector::new(x, y)))
    }

    /// The distance to the boundary, negative outside.
    pub(super) fn depth(&self, point: Vector) -> f64 {
        let at = [point.x, point.y];
        match self.tree.nearest_neighbor(at) {
            Some(line) if self.contains(point) => line.distance_2(&at).sqrt(),
            Some(line) => -line.distance_2(&at).sqrt(),
            None => 1.0 - norm(point),
        }
    }

    /// A uniform point of the region, or a point of its boundary if it fills little of its box.
    pub(super) fn sample(&self, random: &mut impl Rng) -> Vector {
        let (low, size) = (self.bounds.min, self.bounds.size());
        for _ in 0..30 {
            let [x, y] = [0, 1].map(|axis| low[axis] + size[axis] * random.random::<f64>());
            if self.contains(Vector::new(x, y)) {
                return Vector::new(x, y);
            }
        }
        let [a, b] = self.random_edge(random);
        &a + &(&b - &a).times(&random.random())
    }

    /// An edge, the longer the likelier. A disc has a radius instead.
    pub(super) fn random_edge(&self, random: &mut impl Rng) -> Edge {
        let mut rest = self.perimeter * random.random::<f64>();
        let found = self.edges.iter().find(|[a, b]| {
            rest -= norm(b - a);
            rest <= 0.0
        });
        found
            .copied()
            .unwrap_or([self.centroid, &self.centroid + &heading(0.0)])
    }

    pub(super) fn symmetries(&self) -> Symmetries {
        if self.is_round() {
            return Symmetries {
                orders: (1..=MAX_ORDER_OF_DISC).collect(),
                mirrors: vec![0.0],
            };
        }
        let arms: Vec<_> = self
            .edges
            .iter()
            .map(|edge| &edge[0] - &self.centroid)
            .collect();
        let polar: Vec<_> = arms.iter().map(|&arm| (norm(arm), bearing(arm))).collect();
        let close = 1e-6 * self.bounds.longer_side();
        let keeps = |turn: f64, sign: f64| {
            let images = polar
                .iter()
                .map(|(length, angle)| heading(turn + sign * angle).times(length));
            images
                .into_iter()
                .all(|image| arms.iter().any(|arm| norm(arm - &image) < close))
        };
        if arms.len() > MAX_SYMMETRIC_CORNERS {
            return Symmetries {
                orders: vec![1],
                mirrors: Vec::new(),
            };
        }
        let orders = (1..=MAX_ORDER_OF_POLYGON).filter(|&order| keeps(TAU / order as f64, 1.0));
        // A mirror takes the first corner to some corner, and so halves the angle between them.
        let mirrors = polar
            .iter()
            .map(|(_, angle)| (angle + bearing(arms[0])) / 2.0);
        Symmetries {
            orders: orders.collect(),
            mirrors: mirrors.filter(|angle| keeps(2.0 * angle, -1.0)).collect(),
        }
    }
}
