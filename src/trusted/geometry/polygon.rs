//! Polygons with holes, proved to be well formed.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::{Point, Vec2};
use crate::trusted::number::{Bounds, Judge, Real};
use crate::{Error, Result};

/// The most vertices that a region may have.
pub(crate) const MAX_VERTICES: usize = 200_000;

/// An outline as written: in either direction, with or without the closing vertex.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub vertices: Vec<Point>,
    pub is_hole: bool,
}

/// The points inside an odd number of rings, with their boundary. No ring meets itself or crosses
/// another; different rings may touch.
#[derive(Clone, Debug)]
pub(crate) struct Polygons {
    vertices: Vec<Point>,
    rings: Vec<(Range<usize>, bool)>,
    /// For each vertex, the first vertex at the same place.
    first_at: Vec<usize>,
    /// Pairs of an edge, named by its first vertex, and a vertex strictly within it.
    touches: BTreeSet<(usize, usize)>,
    area: Real,
}

/// An edge of positive length, with its ring and its place among that ring's such edges.
#[derive(Clone, Copy)]
struct Edge {
    ends: [usize; 2],
    ring: usize,
    position: usize,
}

impl Polygons {
    pub fn new(rings: Vec<Ring>, judge: &mut Judge) -> Result<Self> {
        let mut polygons = Self {
            vertices: Vec::new(),
            rings: Vec::new(),
            first_at: Vec::new(),
            touches: BTreeSet::new(),
            area: 0.into(),
        };
        for ring in rings {
            let start = polygons.vertices.len();
            polygons.vertices.extend(ring.vertices);
            polygons
                .rings
                .push((start..polygons.vertices.len(), ring.is_hole));
        }
        if polygons.vertices.len() > MAX_VERTICES {
            return Err(Error::limit(format!(
                "a region may have at most {MAX_VERTICES} vertices"
            )));
        }
        if polygons.rings.is_empty() {
            return Err(Error::degenerate("the region is empty"));
        }
        polygons.first_at = (0..polygons.vertices.len()).collect();
        let touching = polygons.find_contacts(judge)?;
        polygons.check_nesting(&touching, judge)?;
        let areas: Vec<_> = (polygons.rings().map(|(ring, is_hole)| {
            let corners = ring
                .windows(2)
                .map(|pair| (&pair[0] - &ring[0]).cross(&(&pair[1] - &ring[0])));
            Real::sum(&corners.collect::<Vec<_>>()).abs()
                * Real::ratio(if is_hole { -1 } else { 1 }, 2)
        }))
        .collect();
        polygons.area = Real::sum(&areas);
        Ok(polygons)
    }

    pub fn area(&self) -> &Real {
        &self.area
    }

    /// All vertices as written, ring after ring.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// Each ring's vertices, and whether it is a hole.
    pub fn rings(&self) -> impl Iterator<Item = (&[Point], bool)> {
        (self.rings.iter()).map(|(range, is_hole)| (&self.vertices[range.clone()], *is_hole))
    }

    /// All edges as written, as pairs of vertex numbers.
    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        self.rings.iter().flat_map(|ring| edges_of(&ring.0))
    }

    /// The distinct places along an edge where there is a vertex, each by its first number.
    pub fn stops(&self, [from, to]: [usize; 2]) -> Vec<usize> {
        let within = self.touches.range((from, 0)..(from + 1, 0));
        let mut stops: Vec<_> = within.map(|touch| self.first_at[touch.1]).collect();
        let distance = |&stop: &usize| {
            (&self.vertices[stop] - &self.vertices[from])
                .length_squared()
                .to_f64()
        };
        stops.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        stops.insert(0, self.first_at[from]);
        stops.push(self.first_at[to]);
        stops.dedup();
        stops
    }

    /// Whether the point is in the region; `None` if that cannot be told.
    pub fn holds(&self, point: &Point, judge: &mut Judge) -> Option<bool> {
        Some(self.locate(point, self.edges(), judge)?.is_ge())
    }

    /// `Greater` inside an odd number of the rings that `edges` form, `Equal` on an edge.
    fn locate(
        &self,
        point: &Point,
        edges: impl Iterator<Item = [usize; 2]>,
        judge: &mut Judge,
    ) -> Option<Ordering> {
        let mut inside = false;
        let level = point.y.bounds();
        for ends in edges {
            let [a, b] = ends.map(|end| &self.vertices[end]);
            let (first, second) = (a.y.bounds(), b.y.bounds());
            if first.lo.min(second.lo) > level.hi || first.hi.max(second.hi) < level.lo {
                continue;
            }
            let [a, b] = [a - point, b - point];
            let levels = [judge.sign(&a.y)?, judge.sign(&b.y)?];
            // Its turn may be a zero that intervals cannot prove, as for a repeated vertex.
            if levels[0] == levels[1] && levels[0].is_ne() {
                continue;
            }
            let [a_above, b_above] = levels.map(Ordering::is_gt);
            let turn = judge.sign(&a.cross(&b))?;
            if turn.is_eq() && judge.sign(&a.dot(&b))?.is_le() {
                return Some(Ordering::Equal);
            }
            inside ^= a_above != b_above && turn.is_gt() == b_above;
        }
        Some(if inside {
            Ordering::Greater
        } else {
            Ordering::Less
        })
    }

    /// Refuses crossings, records where rings touch, and returns the rings that do.
    fn find_contacts(&mut self, judge: &mut Judge) -> Result<HashSet<usize>> {
        let (mut boxes, mut lengths) = (Vec::new(), Vec::new());
        for (ring, (range, _)) in self.rings.clone().iter().enumerate() {
            let mut position = 0;
            for ends in edges_of(range) {
                let [a, b] = ends.map(|end| &self.vertices[end]);
                if decided(judge.sign(&(a - b).length_squared()))?.is_eq() {
                    self.join(ends);
                } else {
                    boxes.push(GeomWithData::new(
                        self.bounding_box(&ends),
                        Edge {
                            ends,
                            ring,
                            position,
                        },
                    ));
                    position += 1;
                }
            }
            if position < 3 {
                return Err(Error::degenerate(
                    "a polygon needs at least three different vertices",
                ));
            }
            lengths.push(position);
        }
        let index = RTree::bulk_load(boxes.clone());
        let mut touching = HashSet::new();
        for item in &boxes {
            let edge = item.data;
            for other in index
                .locate_in_envelope_intersecting(item.envelope())
                .map(|o| o.data)
            {
                let same_ring = edge.ring == other.ring;
                if other.ends[0] <= edge.ends[0] || self.is_plainly_beside(edge.ends, other.ends) {
                    continue;
                }
                let apart = other.position.abs_diff(edge.position);
                let adjacent = same_ring && (apart == 1 || apart + 1 == lengths[edge.ring]);
                let overlaps_before = self.touches.len();
                if !self.record_contact(edge.ends, other.ends, judge)? {
                    continue;
                }
                if same_ring && (!adjacent || self.touches.len() > overlaps_before) {
                    return Err(self.crossing("touches", edge.ends, other.ends).with_hint(
                        "a polygon must enclose an area without running back over itself",
                    ));
                }
                if !same_ring {
                    touching.extend([edge.ring, other.ring]);
                }
            }
        }
        for vertex in 0..self.vertices.len() {
            self.first_at[vertex] = self.first_at[self.first_at[vertex]];
        }
        Ok(touching)
    }

    /// Whether `f64` intervals already show one edge to lie wholly on one side of the other.
    fn is_plainly_beside(&self, first: [usize; 2], second: [usize; 2]) -> bool {
        let [first, second] =
            [first, second].map(|ends| ends.map(|end| self.vertices[end].map(Real::bounds)));
        [(&first, &second), (&second, &first)]
            .iter()
            .any(|([from, to], others)| {
                let [a, b] = others
                    .each_ref()
                    .map(|other| (to - from).cross(&(other - from)).sign());
                a == b && a.is_some_and(Ordering::is_ne)
            })
    }

    /// Whether two edges meet without crossing.
    fn record_contact(
        &mut self,
        first: [usize; 2],
        second: [usize; 2],
        judge: &mut Judge,
    ) -> Result<bool> {
        let (mut meet, mut straddles) = (false, 0);
        for (edge, other) in [(first, second), (second, first)] {
            let mut sides = Vec::new();
            for vertex in other {
                if edge.contains(&vertex) {
                    meet = true;
                    continue;
                }
                let [a, b] = edge.map(|end| &self.vertices[end] - &self.vertices[vertex]);
                let (side, span) = (a.cross(&b), a.dot(&b));
                let beyond_ends = span.bounds().lo > 0.0;
                // Next to a shared vertex only an overlap matters, however straight the angle.
                if beyond_ends && other.iter().any(|end| edge.contains(end)) {
                    continue;
                }
                let side = decided(judge.sign(&side))?;
                sides.push(side);
                if side.is_ne() || beyond_ends {
                    continue;
                }
                match decided(judge.sign(&span))? {
                    Ordering::Greater => continue,
                    Ordering::Less => drop(self.touches.insert((edge[0], vertex))),
                    Ordering::Equal => {
                        let at_start = decided(judge.sign(&a.length_squared()))?.is_eq();
                        self.join([edge[usize::from(!at_start)], vertex]);
                    }
                }
                meet = true;
            }
            straddles +=
                usize::from(sides.contains(&Ordering::Less) && sides.contains(&Ordering::Greater));
        }
        if straddles == 2 {
            return Err(self
                .crossing("crosses", first, second)
                .with_hint("list each outline's vertices in order round it"));
        }
        Ok(meet)
    }

    /// Shells lie inside an even number of other rings, holes inside an odd number.
    fn check_nesting(&self, touching: &HashSet<usize>, judge: &mut Judge) -> Result<()> {
        let boxes = self.rings.iter().enumerate().map(|(number, (range, _))| {
            GeomWithData::new(
                self.bounding_box(&range.clone().collect::<Vec<_>>()),
                number,
            )
        });
        let index = RTree::bulk_load(boxes.collect());
        for item in &index {
            let (range, is_hole) = &self.rings[item.data];
            let others: Vec<_> = (index.locate_in_envelope_intersecting(item.envelope()))
                .filter(|other| other.data != item.data)
                .map(|other| &self.rings[other.data].0)
                .collect();
            let mut tested = false;
            // A ring can change sides only where it touches another, so one probe a stretch will do.
            let stretches = edges_of(range).flat_map(|edge| {
                let stops = self.stops(edge);
                (1..stops.len()).map(move |k| [stops[k - 1], stops[k]])
            });
            for ends in stretches.take(if touching.contains(&item.data) {
                usize::MAX
            } else {
                1
            }) {
                let probe = Point::mean(&ends.map(|end| self.vertices[end].clone()));
                let edges = others.iter().flat_map(|range| edges_of(range));
                let place = decided(self.locate(&probe, edges, judge))?;
                tested |= place.is_ne();
                if place.is_ne() && place.is_gt() != *is_hole {
                    let fault = match is_hole {
                        true => "a hole lies outside its polygon, or inside another hole",
                        false => "two outlines of the region overlap",
                    };
                    return Err(Error::degenerate(format!(
                        "{fault}, near {}",
                        self.shown(ends[0])
                    )));
                }
            }
            if !tested && !self.fills_its_place(item.data, &others, judge)? {
                let near = self.shown(range.start);
                return Err(Error::degenerate(format!(
                    "an outline is given twice, near {near}"
                )));
            }
        }
        Ok(())
    }

    /// For a ring that lies wholly along others: whether a point just inside it agrees with its
    /// being a shell, as when one district is ringed by its neighbours.
    fn fills_its_place(
        &self,
        ring: usize,
        others: &[&Range<usize>],
        judge: &mut Judge,
    ) -> Result<bool> {
        let (range, is_hole) = &self.rings[ring];
        for [from, to] in edges_of(range)
            .filter(|ends| self.first_at[ends[0]] != self.first_at[ends[1]])
            .take(1)
        {
            let (a, b) = (&self.vertices[from], &self.vertices[to]);
            for step in [1, -1] {
                let aside = (b - a).perpendicular().times(&Real::ratio(step, 1 << 30));
                let probe = &Point::mean(&[a.clone(), b.clone()]) + &aside;
                if decided(self.locate(&probe, edges_of(range), judge))?.is_gt() {
                    let edges = others.iter().flat_map(|range| edges_of(range));
                    return Ok(!is_hole && decided(self.locate(&probe, edges, judge))?.is_lt());
                }
            }
        }
        Ok(false)
    }

    fn join(&mut self, vertices: [usize; 2]) {
        let [a, b] = vertices.map(|mut vertex| {
            while self.first_at[vertex] != vertex {
                vertex = self.first_at[vertex];
            }
            vertex
        });
        self.first_at[a.max(b)] = a.min(b);
    }

    fn bounding_box(&self, vertices: &[usize]) -> Rectangle<[f64; 2]> {
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for &vertex in vertices {
            // Clamping keeps order, so boxes that met still meet, and the index sees no infinity.
            let Vec2 { x, y } = self.vertices[vertex].map(|part| {
                let Bounds { lo, hi } = part.bounds();
                [lo, hi].map(|end| end.clamp(-1e150, 1e150))
            });
            low = [low[0].min(x[0]), low[1].min(y[0])];
            high = [high[0].max(x[1]), high[1].max(y[1])];
        }
        Rectangle::from_corners(low, high)
    }

    fn shown(&self, vertex: usize) -> String {
        let Vec2 { x, y } = self.vertices[vertex].to_f64();
        let short = |value: f64| format!("{value:.9e}").parse().unwrap_or(value);
        format!("({}, {})", short(x), short(y))
    }

    fn crossing(&self, verb: &str, first: [usize; 2], second: [usize; 2]) -> Error {
        let [[a, b], [c, d]] = [first, second].map(|ends| ends.map(|end| self.shown(end)));
        Error::degenerate(format!(
            "the polygon {verb} itself: the edge from {a} to {b} meets the edge from {c} to {d}"
        ))
    }
}

fn edges_of(ring: &Range<usize>) -> impl Iterator<Item = [usize; 2]> + use<> {
    let Range { start, end } = *ring;
    (start..end).map(move |from| [from, if from + 1 == end { start } else { from + 1 }])
}

fn decided(sign: Option<Ordering>) -> Result<Ordering> {
    sign.ok_or_else(|| {
        Error::limit("a vertex of the polygon is too close to an edge to tell its side")
    })
}
