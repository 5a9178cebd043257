//! The tile's outline in floats, so that the filter can treat the region as it treats a shape.

use std::sync::OnceLock;

use super::raster::{Relation, relation};
use super::{BoxIndex, FloatShape, Frame, Rect};
use crate::prove::erased::parallel;
use crate::trusted::geometry::{Lattice, Point, Region, Shape, Vec2};
use crate::trusted::number::{Bounds, Real};
use crate::{Error, Result};

/// Pays for the roundings in a test against an edge: coordinates are at most 1 in size.
const ROUNDING: f64 = 2e-14;
/// The most cells along a side of the grid that remembers what is inside.
const MAX_CELLS: usize = 256;

pub(crate) type Edge = [Vec2<f64>; 2];

/// Every point of the true outline is within `error / 2` of its counterpart here.
#[derive(Debug)]
pub(crate) struct Border {
    /// A round region, which then has no edges.
    pub disc: Option<FloatShape>,
    /// Closed chains, with the region on their left.
    pub edges: Vec<Edge>,
    pub error: f64,
    /// Contains the true tile.
    pub outer_box: Rect,
    index: BoxIndex,
    side: usize,
    /// For each cell that no edge meets, whether it is inside.
    cells: Vec<OnceLock<Option<bool>>>,
}

/// The tile's vertices, and its edges as pairs of their numbers. A round region has neither.
pub(crate) fn exact_outline<R>(
    region: &Region,
    lattice: Option<&Lattice>,
    take: impl FnOnce(&[Point], &[[usize; 2]]) -> R,
) -> R {
    match (region, lattice) {
        (Region::Polygon(polygons), _) => take(polygons.vertices(), polygons.boundary()),
        (_, Some(lattice)) => take(&lattice.tile(), &[[0, 1], [1, 2], [2, 3], [3, 0]]),
        (_, None) => take(&[], &[]),
    }
}

impl Border {
    pub fn of(region: &Region, lattice: Option<&Lattice>, frame: &Frame) -> Result<Self> {
        let border = Self::placed(region, lattice, frame);
        let Rect { min, max } = border.outer_box;
        if border.error < 1.0 && min.iter().chain(&max).all(|end| end.abs() <= 1.0) {
            return Ok(border);
        }
        let fault = "the region's coordinates cannot be worked out finely enough to place it";
        Err(Error::limit(fault).with_hint("move it nearer to the origin"))
    }

    fn placed(region: &Region, lattice: Option<&Lattice>, frame: &Frame) -> Self {
        if let Region::Disc { center, radius } = region {
            let disc = FloatShape::of_shape(&Shape::disc(center, radius), frame);
            let blank = Self::new(Vec::new(), disc.error);
            return Self {
                outer_box: disc.outer_box(),
                disc: Some(disc),
                ..blank
            };
        }
        let (origin, unit) = (frame.origin.map(Real::bounds), frame.unit.bounds());
        let width = |point: &Vec2<Bounds>| (point.x.hi - point.x.lo) + (point.y.hi - point.y.lo);
        let place = |vertex: &Point| {
            let quick = (&vertex.map(Real::bounds) - &origin).over(&unit);
            let point = match width(&quick) < 1e-11 {
                true => quick,
                false => frame.enclose(vertex),
            };
            (point.map(|part| part.middle()), width(&point))
        };
        exact_outline(region, lattice, |vertices, edges| {
            let places = parallel::map_in_runs(vertices, 4096, place);
            let error = places.iter().fold(0.0, |most, place| place.1.max(most));
            let edges = edges.iter().map(|ends| ends.map(|end| places[end].0));
            Self::new(edges.collect(), error)
        })
    }

    /// `error` is twice as much as any point of an edge may be off by.
    pub fn new(edges: Vec<Edge>, error: f64) -> Self {
        let (error, side) = (error + ROUNDING, edges.len().isqrt().clamp(1, MAX_CELLS));
        Self {
            disc: None,
            error,
            outer_box: Rect::around(edges.iter().flatten().copied()).padded(error),
            index: BoxIndex::new(edges.iter().map(|&edge| Rect::around(edge))),
            side,
            cells: vec![OnceLock::new(); side * side],
            edges,
        }
    }

    /// Whether `test` holds of some edge whose true counterpart may meet the box.
    pub fn any_edge(&self, rect: &Rect, mut test: impl FnMut(u32) -> bool) -> bool {
        let rect = rect.padded(self.error);
        let (middle, [width, height]) = (rect.center(), rect.size());
        self.index.any(&rect, |id| {
            let [from, to] = &self.edges[id as usize];
            let along = to - from;
            let reach = 0.5 * (along.x.abs() * height + along.y.abs() * width);
            // A box so large that this overflows meets every edge.
            let beside = along.cross(&(&middle - from)).abs() > reach;
            !beside && test(id)
        })
    }

    /// The edges that may meet the box, or `None` if there are more than `most`.
    pub fn edges_near(&self, rect: &Rect, most: usize) -> Option<Vec<u32>> {
        let mut ids = Vec::new();
        let too_many = self.any_edge(rect, |id| {
            ids.push(id);
            ids.len() > most
        });
        (!too_many).then_some(ids)
    }

    /// How the true tile lies to a box.
    pub fn relation(&self, rect: &Rect) -> Relation {
        if let Some(disc) = &self.disc {
            return relation(disc, rect);
        }
        if !self.outer_box.meets(rect) {
            Relation::Misses
        } else if self.any_edge(rect, |_| true) {
            Relation::Unsure
        } else if self.holds(rect.center()) {
            Relation::Holds
        } else {
            Relation::Misses
        }
    }

    /// Whether a polygonal tile holds a point that is farther than `error` from every edge.
    pub fn holds(&self, point: Vec2<f64>) -> bool {
        let (Rect { min, .. }, size) = (self.outer_box, self.outer_box.size());
        let step = size.map(|size| size / self.side as f64);
        let place = [point.x, point.y];
        let at = [0, 1]
            .map(|axis| (((place[axis] - min[axis]) / step[axis]) as usize).min(self.side - 1));
        let corner =
            |more: usize| [0, 1].map(|axis| min[axis] + (at[axis] + more) as f64 * step[axis]);
        let cell = Rect {
            min: corner(0),
            max: corner(1),
        };
        let uniform =
            || (!self.any_edge(&cell, |_| true)).then(|| self.crosses_oddly(cell.center()));
        let known = self.cells[at[1] * self.side + at[0]].get_or_init(uniform);
        known
            .filter(|_| cell.meets(&Rect::at(point)))
            .unwrap_or_else(|| self.crosses_oddly(point))
    }

    /// The edges that may meet the ray from a box towards +x.
    pub fn edges_rightwards(&self, mut rect: Rect) -> Vec<u32> {
        rect.max[0] = f64::INFINITY;
        self.index.near(&rect.padded(self.error))
    }

    fn crosses_oddly(&self, point: Vec2<f64>) -> bool {
        let crosses = |&id: &u32| {
            let [from, to] = self.edges[id as usize];
            // Within the edge's box the point is well off its line, so the sign is sure.
            (from.y > point.y) != (to.y > point.y)
                && from.x.max(to.x) > point.x
                && (from.x.min(to.x) > point.x
                    || ((&to - &from).cross(&(&point - &from)) > 0.0) == (to.y > from.y))
        };
        let edges = self.edges_rightwards(Rect::at(point));
        edges.into_iter().filter(crosses).count() % 2 == 1
    }

    /// Encloses the true tile's area less that of this one.
    pub fn area_error(&self) -> Bounds {
        let straight = self
            .edges
            .iter()
            .map(|[from, to]| (to - from).length_squared().sqrt() + self.error);
        let length = straight.sum::<f64>()
            + self
                .disc
                .as_ref()
                .map_or(0.0, |disc| 7.0 * (disc.axes()[0].x + self.error));
        Bounds {
            lo: -self.error * length,
            hi: self.error * length,
        }
    }
}
