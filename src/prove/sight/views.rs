//! What each site sees of each triangle, by triangular expansion (Bungiu, Hemmer, Hershberger,
//! Huang and Kröller, "Efficient computation of visibility polygons", 2014).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::floor::{Face, Floor};
use super::footprint::{Footprint, Footprints};
use super::mesh::{HalfEdge, Settled, Vertex};
use super::nearest::Nearest;
use crate::prove::erased::parallel;
use crate::prove::{Options, Undecided};
use crate::trusted::geometry::Vec2;

/// The most pairs of a sensor and a triangle in its view.
const MAX_VIEWS: usize = 20_000_000;
/// Sensors are expanded so many at a time, to stop soon after that is passed.
const BATCH: usize = 256;
/// Far more than the rounding of a distance in the frame, as a share of the sizes in it.
const ROUNDING: f64 = 1e-9;

/// The directions from a site, counter-clockwise from one vertex to another: less than half a turn.
#[derive(Clone, Copy)]
pub(super) struct Wedge {
    pub right: Vertex,
    pub left: Vertex,
}

/// The site sees all of the triangle that lies in the wedge. No two of its wedges overlap there.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub face: Face,
    pub sensor: u32,
    pub wedge: Wedge,
}

/// They hold all that each site sees within its footprint.
pub(super) struct Views {
    by_face: Vec<View>,
    starts: Vec<usize>,
}

impl Views {
    /// Only the triangles that are `wanted` get theirs.
    pub fn new(
        floor: &Floor,
        footprints: &Footprints,
        wanted: &[Face],
        options: &Options,
    ) -> Settled<Self> {
        let mut is_wanted = vec![false; floor.face_count()];
        wanted.iter().for_each(|&at| is_wanted[at as usize] = true);
        let (mut found, mut count) = (Vec::new(), 0);
        for batch in footprints.all.chunks(BATCH) {
            let expanded = parallel::try_map(batch, |footprint| {
                options.check_time()?;
                let mut views = Expansion::new(floor, footprint).run()?;
                views.retain(|view| is_wanted[view.face as usize]);
                Ok(views.into_boxed_slice())
            })?;
            count += expanded.iter().map(|views| views.len()).sum::<usize>();
            if count > MAX_VIEWS {
                return Err(Undecided::Views(MAX_VIEWS));
            }
            found.extend(expanded);
        }
        // A counting sort: each triangle's end is counted down to its start.
        let mut starts = vec![0; floor.face_count() + 1];
        (found.iter().flatten()).for_each(|view| starts[view.face as usize] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let any = found.iter().flatten().next().copied();
        let mut by_face = any.map_or(Vec::new(), |any| vec![any; count]);
        for view in found.into_iter().rev().flatten() {
            starts[view.face as usize] -= 1;
            by_face[starts[view.face as usize]] = view;
        }
        Ok(Self { by_face, starts })
    }

    pub fn all(&self) -> &[View] {
        &self.by_face
    }

    pub fn of(&self, face: Face) -> &[View] {
        &self.by_face[self.starts[face as usize]..self.starts[face as usize + 1]]
    }
}

struct Expansion<'a> {
    floor: &'a Floor<'a>,
    footprint: &'a Footprint,
    /// Wedges that have entered a triangle, and wait for their neighbours.
    entered: FxHashMap<Face, SmallVec<[Wedge; 2]>>,
    /// Any order is right. In that of the site's power to the circumcircles, a triangle of a
    /// Delaunay mesh comes after all that lie before it, so its wedges are joined before they go on.
    queue: BinaryHeap<Reverse<(i64, Face)>>,
    views: Vec<View>,
}

impl<'a> Expansion<'a> {
    fn new(floor: &'a Floor, footprint: &'a Footprint) -> Self {
        Self {
            floor,
            footprint,
            entered: FxHashMap::default(),
            queue: BinaryHeap::new(),
            views: Vec::new(),
        }
    }

    fn run(mut self) -> Settled<Vec<View>> {
        let (floor, site) = (self.floor, self.footprint.site);
        let mesh = &floor.mesh;
        for spoke in mesh.spokes(site) {
            if !floor.is_solid(floor.face(spoke)) {
                let (right, left) = (mesh.end(spoke), mesh.apex(spoke));
                self.record(floor.face(spoke), Wedge { right, left });
                self.pass(mesh.next(spoke), Wedge { right, left })?;
            }
        }
        while let Some(Reverse((_, face))) = self.queue.pop() {
            let wedges = joined(self.entered.remove(&face).unwrap_or_default());
            wedges.iter().for_each(|&wedge| self.record(face, wedge));
            for side in floor.sides(face) {
                if mesh.turn(mesh.origin(side), mesh.end(side), site)?.is_gt() {
                    (wedges.iter()).try_for_each(|&wedge| self.pass(side, wedge))?;
                }
            }
        }
        Ok(self.views)
    }

    fn record(&mut self, face: Face, wedge: Wedge) {
        let sensor = self.footprint.sensor;
        self.views.push(View {
            face,
            sensor,
            wedge,
        });
    }

    fn offset_of(&self, vertex: Vertex) -> Vec2<f64> {
        let mesh = &self.floor.mesh;
        &mesh.spot(vertex).near - &mesh.spot(self.footprint.site).near
    }

    /// Sends on the part of a wedge that leaves its triangle by a side which faces the site.
    fn pass(&mut self, side: HalfEdge, wedge: Wedge) -> Settled<()> {
        let (mesh, site) = (&self.floor.mesh, self.footprint.site);
        let (mut right, mut left) = (mesh.origin(side), mesh.end(side));
        let face = self.floor.face(side ^ 1);
        let is_outside = face == self.floor.face(super::mesh::Mesh::OUTSIDE);
        if is_outside || self.floor.blocks(side) || self.is_past_footprint([right, left]) {
            return Ok(());
        }
        if mesh.turn(site, wedge.right, right)?.is_lt() {
            right = wedge.right;
        }
        if mesh.turn(site, wedge.left, left)?.is_gt() {
            left = wedge.left;
        }
        if mesh.turn(site, right, left)?.is_gt() {
            if !self.entered.contains_key(&face) {
                self.queue.push(Reverse((self.power(face), face)));
            }
            let wedges = self.entered.entry(face).or_default();
            wedges.push(Wedge { right, left });
        }
        Ok(())
    }

    /// True only if the footprint holds nothing of an edge, or behind it.
    fn is_past_footprint(&self, ends: [Vertex; 2]) -> bool {
        let [from, to] = ends.map(|end| self.offset_of(end));
        let distance = Nearest::on([from, to]).point.length_squared().sqrt();
        let site = self.floor.mesh.spot(self.footprint.site).near;
        let size = [site, from, to].map(|at| at.x.abs() + at.y.abs());
        distance > self.footprint.reach + ROUNDING * size.iter().sum::<f64>()
            || (self.footprint).ends_before(ends.map(|end| self.floor.mesh.spot(end).bounds()))
    }

    /// A whole number that is ordered as the site's power to a triangle's circumcircle.
    fn power(&self, face: Face) -> i64 {
        let corners = self.floor.vertices(face).map(|at| self.offset_of(at));
        let weights = [0, 1, 2].map(|at| corners[(at + 1) % 3].cross(&corners[(at + 2) % 3]));
        let lifted: f64 = (0..3)
            .map(|at| weights[at] * corners[at].length_squared())
            .sum();
        let bits = (-lifted / weights.iter().sum::<f64>()).to_bits() as i64;
        if bits < 0 { bits ^ i64::MAX } else { bits }
    }
}

/// With each two that share a side made one.
fn joined(mut wedges: SmallVec<[Wedge; 2]>) -> SmallVec<[Wedge; 2]> {
    let mut whole = SmallVec::new();
    while let Some(mut wedge) = wedges.pop() {
        let touches =
            |own: Wedge, other: &Wedge| own.left == other.right || own.right == other.left;
        while let Some(at) = wedges.iter().position(|other| touches(wedge, other)) {
            let other = wedges.swap_remove(at);
            match wedge.left == other.right {
                true => wedge.left = other.left,
                false => wedge.right = other.right,
            }
        }
        whole.push(wedge);
    }
    whole
}
