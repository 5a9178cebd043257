//! Where rings touch one another. A ring that meets itself, or edges that cross, are refused.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::edge::{decided, envelope, is_plainly_away, place, plain_side, shown, side};
use crate::trusted::geometry::Point;
use crate::trusted::number::Judge;
use crate::{Error, Result};

/// An edge is named by its first vertex.
#[derive(Clone, Debug, Default)]
pub(super) struct Contacts {
    /// For each vertex, the first vertex at the same place.
    first_at: Vec<usize>,
    /// For an edge, the vertices strictly within it, in order along it.
    within: BTreeMap<usize, Vec<usize>>,
    /// The edges that meet another ring.
    pub touched: BTreeSet<usize>,
}

pub(super) fn edges_of(ring: &Range<usize>) -> impl Iterator<Item = [usize; 2]> + use<> {
    let Range { start, end } = *ring;
    (start..end).map(move |from| [from, if from + 1 == end { start } else { from + 1 }])
}

impl Contacts {
    pub fn find(vertices: &[Point], rings: &[Range<usize>], judge: &mut Judge) -> Result<Self> {
        let (mut contacts, mut boxes) = (Self::default(), Vec::new());
        contacts.first_at.extend(0..vertices.len());
        for (number, ring) in rings.iter().enumerate() {
            let mut starts = Vec::new();
            for [from, to] in edges_of(ring) {
                match place(&vertices[from], [&vertices[to]; 2], judge)? {
                    Ordering::Equal => contacts.join([from, to]),
                    _ => starts.push(from),
                }
            }
            if starts.len() < 3 {
                let fault = "a polygon needs at least three different vertices";
                return Err(Error::degenerate(fault));
            }
            // Each edge ends where the next starts, so neighbours share a vertex number.
            for ends in edges_of(&(0..starts.len())).map(|ends| ends.map(|end| starts[end])) {
                let outer = Rectangle::from_aabb(envelope(ends.map(|end| &vertices[end])));
                boxes.push(GeomWithData::new(outer, (ends, number)));
            }
        }
        let index = RTree::bulk_load(boxes);
        for (first, second) in index.intersection_candidates_with_other_tree(&index) {
            let ((first, ring), (second, other_ring)) = (first.data, second.data);
            if first[0] < second[0] && contacts.record(vertices, [first, second], judge)? {
                if ring == other_ring {
                    let hint = "a polygon must enclose an area without running back over itself";
                    return Err(meeting("touches", vertices, [first, second]).with_hint(hint));
                }
                contacts.touched.extend([first[0], second[0]]);
            }
        }
        for vertex in 0..vertices.len() {
            contacts.first_at[vertex] = contacts.first_at[contacts.first_at[vertex]];
        }
        for (&from, stops) in &mut contacts.within {
            let distance = |stop: usize| (&vertices[stop] - &vertices[from]).length_squared();
            let places = stops.drain(..).map(|stop| contacts.first_at[stop]);
            for stop in places.collect::<BTreeSet<_>>() {
                let mut order = |other| judge.compare(&distance(other), &distance(stop));
                let at = stops.partition_point(|&other| order(other) == Some(Ordering::Less));
                // The search has proved the stop before it nearer. The one after must be farther.
                (stops.get(at).map(|&next| decided(order(next)))).transpose()?;
                stops.insert(at, stop);
            }
        }
        Ok(contacts)
    }

    /// The distinct places along an edge where there is a vertex, each by its first number.
    pub fn stops(&self, [from, to]: [usize; 2]) -> Vec<usize> {
        let mut stops = vec![self.first_at[from]];
        stops.extend(self.within.get(&from).into_iter().flatten());
        stops.push(self.first_at[to]);
        stops.dedup();
        stops
    }

    /// Whether two edges meet, other than at a vertex number that they share.
    fn record(&mut self, all: &[Point], pair: [[usize; 2]; 2], judge: &mut Judge) -> Result<bool> {
        let points = |ends: [usize; 2]| ends.map(|end| &all[end]);
        let both_ways = [pair, [pair[1], pair[0]]];
        if both_ways.iter().any(|&[edge, other]| {
            let [a, b] = points(other).map(|point| plain_side(point, points(edge)));
            a == b && a.is_some_and(Ordering::is_ne)
        }) {
            return Ok(false);
        }
        let adjacent = pair[0].iter().any(|end| pair[1].contains(end));
        let (mut meet, mut straddles) = (false, 0);
        for [edge, other] in both_ways {
            let mut sides = [Ordering::Equal; 2];
            for (vertex, found) in other.into_iter().zip(&mut sides) {
                let (point, ends) = (&all[vertex], points(edge));
                // Next to a shared vertex only an overlap matters, however straight the angle.
                if edge.contains(&vertex) || (adjacent && is_plainly_away(point, ends)) {
                    continue;
                }
                *found = side(point, ends, judge)?;
                if found.is_ne() {
                    continue;
                }
                match place(point, ends, judge)? {
                    Ordering::Greater => continue,
                    Ordering::Less => self.within.entry(edge[0]).or_default().push(vertex),
                    Ordering::Equal => {
                        let at_end = place(point, [ends[0]; 2], judge)?.is_ne();
                        self.join([edge[usize::from(at_end)], vertex]);
                    }
                }
                meet = true;
            }
            straddles += usize::from(sides[0].is_ne() && sides[0] == sides[1].reverse());
        }
        if straddles == 2 {
            let hint = "list each outline's vertices in order round it";
            return Err(meeting("crosses", all, pair).with_hint(hint));
        }
        Ok(meet)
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
}

fn meeting(verb: &str, vertices: &[Point], pair: [[usize; 2]; 2]) -> Error {
    let [[a, b], [c, d]] = pair.map(|ends| ends.map(|end| shown(&vertices[end])));
    Error::degenerate(format!(
        "the polygon {verb} itself: the edge from {a} to {b} meets the edge from {c} to {d}"
    ))
}
