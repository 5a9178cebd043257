//! A polygonal region: the closure of the points inside an odd number of rings.
//!
//! A *stretch* is a piece of an edge between vertices. The region's boundary is the stretches along
//! which an odd number of rings run. Membership and area are both read from that boundary.

mod contacts;
mod edge;

use std::ops::Range;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rug::{Integer, Rational};

use crate::trusted::geometry::Point;
use crate::trusted::number::{Judge, Real};
use crate::{Error, Result};
use contacts::{Contacts, edges_of};
pub(crate) use edge::{crosses_ray, envelope};
use edge::{decided, shown};

/// An outline as written: in either direction, with or without the closing vertex.
#[derive(Clone, Debug)]
pub(crate) struct Ring {
    pub vertices: Vec<Point>,
    /// It guards against mistakes, and has no part in what the region is.
    pub is_hole: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Polygons {
    vertices: Vec<Point>,
    rings: Vec<Range<usize>>,
    is_hole: Vec<bool>,
    contacts: Contacts,
    boundary: Vec<[usize; 2]>,
    area: Real,
}

/// Consecutive stretches of a ring that no other ring joins or leaves.
#[derive(Default)]
struct Run {
    stretches: Vec<[usize; 2]>,
    /// The other rings that run along it.
    along: Vec<usize>,
    /// Whether an odd number of other rings hold a point just right of it, or above if it is level.
    odd: bool,
}

impl Polygons {
    pub fn new(rings: Vec<Ring>, judge: &mut Judge) -> Result<Self> {
        if rings.is_empty() {
            return Err(Error::degenerate("the region is empty"));
        }
        let (mut vertices, mut ranges, mut is_hole) = (Vec::new(), Vec::new(), Vec::new());
        for ring in rings {
            ranges.push(vertices.len()..vertices.len() + ring.vertices.len());
            is_hole.push(ring.is_hole);
            vertices.extend(ring.vertices);
        }
        let mut polygons = Self {
            contacts: Contacts::find(&vertices, &ranges, judge)?,
            vertices,
            rings: ranges,
            is_hole,
            boundary: Vec::new(),
            area: 0.into(),
        };
        let mut areas = Vec::new();
        // Holes are written last, and a misplaced one is the likelier cause of a fault.
        for (ring, runs) in polygons.runs(judge)?.iter().enumerate().rev() {
            areas.push(polygons.add_boundary(ring, runs, judge)?);
        }
        polygons.area = Real::sum(&areas) / Real::from(2);
        Ok(polygons)
    }

    pub fn area(&self) -> &Real {
        &self.area
    }

    /// All vertices as written, ring after ring.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// Each ring's vertices, and whether it is written as a hole.
    pub fn rings(&self) -> impl Iterator<Item = (&[Point], bool)> {
        let rings = self.rings.iter().map(|ring| &self.vertices[ring.clone()]);
        rings.zip(self.is_hole.iter().copied())
    }

    /// All edges as written, as pairs of vertex numbers.
    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> {
        self.rings.iter().flat_map(edges_of)
    }

    /// The boundary, as pairs of vertex numbers with the region on their left. They have positive
    /// length and meet only at their ends, where one place has one number.
    pub fn boundary(&self) -> &[[usize; 2]] {
        &self.boundary
    }

    /// The same by their ends.
    pub fn stretches(&self) -> Vec<[&Point; 2]> {
        self.boundary.iter().map(|&own| self.ends(own)).collect()
    }

    /// The distinct places along an edge where there is a vertex, each by its first number.
    pub fn stops(&self, edge: [usize; 2]) -> Vec<usize> {
        self.contacts.stops(edge)
    }

    /// Whether the point is in the region; `None` if that cannot be told.
    pub fn holds(&self, point: &Point, judge: &mut Judge) -> Option<bool> {
        let mut inside = false;
        for &stretch in self.boundary() {
            match crosses_ray(point, self.ends(stretch), judge).ok()? {
                Some(crosses) => inside ^= crosses,
                None => return Some(true),
            }
        }
        Some(inside)
    }

    fn ends(&self, edge: [usize; 2]) -> [&Point; 2] {
        edge.map(|end| &self.vertices[end])
    }

    /// Each ring's runs. A ray from the middle of a run's first stretch tells of the other rings.
    fn runs(&self, judge: &mut Judge) -> Result<Vec<Vec<Run>>> {
        let (mut all, mut probes) = (Vec::new(), Vec::new());
        for (number, ring) in self.rings.iter().enumerate() {
            let mut runs: Vec<Run> = Vec::new();
            for edge in edges_of(ring) {
                for stretch in self.stops(edge).windows(2).map(|ends| [ends[0], ends[1]]) {
                    if runs.is_empty() || self.contacts.touched.contains(&edge[0]) {
                        let middle = Point::mean(&self.ends(stretch).map(Point::clone));
                        let outer = Rectangle::from_aabb(envelope([&middle]));
                        probes.push(GeomWithData::new(outer, (number, runs.len(), middle)));
                        runs.push(Run::default());
                    }
                    let last = runs.len() - 1;
                    runs[last].stretches.push(stretch);
                }
            }
            all.push(runs);
        }
        let probes = RTree::bulk_load(probes);
        for (number, ring) in self.rings.iter().enumerate() {
            // A point to the left of a whole ring is outside it, and needs no ray.
            let left = envelope(&self.vertices[ring.clone()]).lower()[0];
            for edge in edges_of(ring).map(|edge| self.ends(edge)) {
                let outer = envelope(edge);
                let shadow = AABB::from_corners([left, outer.lower()[1]], outer.upper());
                let found = probes.locate_in_envelope_intersecting(shadow);
                for (own, run, middle) in found.map(|p| &p.data).filter(|p| p.0 != number) {
                    match crosses_ray(middle, edge, judge)? {
                        Some(crosses) => all[*own][*run].odd ^= crosses,
                        None => all[*own][*run].along.push(number),
                    }
                }
            }
        }
        Ok(all)
    }

    /// Adds a ring's share of the boundary, and returns twice that share's signed area.
    fn add_boundary(&mut self, ring: usize, runs: &[Run], judge: &mut Judge) -> Result<Real> {
        let swept: Vec<_> = runs.iter().map(|run| self.swept(&run.stretches)).collect();
        let inside_is_left = decided(judge.sign(&Real::sum(&swept)))?.is_gt();
        let (mut areas, mut matters) = (Vec::new(), false);
        for (run, swept) in runs.iter().zip(swept) {
            let [from, to] = self.ends(run.stretches[0]);
            let (mut region_is_inside, cancels) = (!run.odd, run.along.len() % 2 == 1);
            if cancels {
                let rise = decided(judge.compare(&to.y, &from.y))?;
                let probed_left = rise.is_lt()
                    || (rise.is_eq() && decided(judge.compare(&to.x, &from.x))?.is_gt());
                region_is_inside ^= probed_left != inside_is_left;
            }
            if run.along.is_empty() && region_is_inside == self.is_hole[ring] {
                let fault = match self.is_hole[ring] {
                    true => "a hole lies outside its polygon, or inside another hole",
                    false => "two outlines of the region overlap",
                };
                return Err(Error::degenerate(format!("{fault}, near {}", shown(from))));
            }
            matters |= run.along.is_empty() || region_is_inside;
            if !cancels && run.along.iter().all(|&other| other > ring) {
                let forward = region_is_inside == inside_is_left;
                let turned = |&[a, b]: &[usize; 2]| if forward { [a, b] } else { [b, a] };
                self.boundary.extend(run.stretches.iter().map(turned));
                areas.push(if forward { swept } else { -swept });
            }
        }
        if !matters {
            let near = shown(&self.vertices[self.rings[ring].start]);
            let fault = format!("an outline is given twice, near {near}");
            return Err(Error::degenerate(fault));
        }
        Ok(Real::sum(&areas))
    }

    /// Twice the signed area that stretches sweep about the origin.
    fn swept(&self, stretches: &[[usize; 2]]) -> Real {
        // Short rationals are summed as integers over one denominator, which is far quicker, and
        // leaves no tree of operations behind a long outline.
        let (mut sum, mut unit, mut terms) = (Integer::new(), Integer::from(1), Vec::new());
        for [a, b] in stretches.iter().map(|&stretch| self.ends(stretch)) {
            let parts = [&a.x, &b.y, &a.y, &b.x].map(Real::as_rational);
            let ([Some(p), Some(q), Some(r), Some(s)], true) =
                (parts, unit.significant_bits() < 512)
            else {
                terms.push(a.cross(b));
                continue;
            };
            for (left, right, sign) in [(p, q, 1), (r, s, -1)] {
                let below = Integer::from(left.denom() * right.denom());
                if !unit.is_divisible(&below) {
                    let more = below.clone().div_exact(&below.clone().gcd(&unit));
                    (sum, unit) = (sum * &more, unit * more);
                }
                sum +=
                    Integer::from(unit.div_exact_ref(&below)) * left.numer() * right.numer() * sign;
            }
        }
        Real::sum(&terms) + Real::from(Rational::from((sum, unit)))
    }
}
