//! Cuts the rings' edges wherever they meet.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject};
use rug::Rational;
use rustc_hash::FxHashMap;

use super::grid::{GridPoint, GridRing, cross, difference, side};
use crate::prove::erased::parallel;
use crate::{Error, Result};

/// So many consecutive segments share a box in the index.
const RUN: usize = 12;
const MAX_CONTACTS: usize = 5_000_000;
const MAX_PAIRS_OF_RUNS: usize = 100_000_000;

/// An edge of a ring, of positive length.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub ends: [u32; 2],
    pub ring: u32,
}

/// A stretch of a segment with no vertex within it, in the segment's direction.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub ends: [u32; 2],
    pub segment: u32,
}

enum Contact {
    Vertex { segment: u32, vertex: u32 },
    Crossing([u32; 2]),
}

/// A vertex at which a segment is to be cut.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    segment: u32,
    vertex: u32,
}

/// The box round some consecutive segments, with their numbers.
type Run = GeomWithData<Rectangle<[f64; 2]>, Range<u32>>;

/// Rings cut into pieces, of which any two are the same or share at most an end.
pub(super) struct Noded {
    /// The distinct vertices of the rings. The crossings are numbered after them.
    pub points: Vec<GridPoint>,
    crossings: Vec<[Rational; 2]>,
    pub segments: Vec<Segment>,
    /// In the order of the segments.
    pub pieces: Vec<Piece>,
    index: RTree<Run>,
}

fn bounding_box([a, b]: [GridPoint; 2]) -> [GridPoint; 2] {
    [
        [a[0].min(b[0]), a[1].min(b[1])],
        [a[0].max(b[0]), a[1].max(b[1])],
    ]
}

fn boxes_meet(a: [GridPoint; 2], b: [GridPoint; 2]) -> bool {
    (0..2).all(|axis| a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis])
}

/// Rounding keeps order, so boxes that met still meet.
fn rounded(point: GridPoint) -> [f64; 2] {
    point.map(|part| part as f64)
}

impl Noded {
    pub fn new(rings: &[&GridRing]) -> Result<Self> {
        let total = rings.iter().map(|ring| ring.points.len()).sum();
        let mut numbers = FxHashMap::with_capacity_and_hasher(total, Default::default());
        let (mut points, mut segments, mut runs) = (Vec::new(), Vec::new(), Vec::new());
        for (ring, outline) in rings.iter().enumerate() {
            let number = |&point: &GridPoint| {
                *numbers.entry(point).or_insert_with(|| {
                    points.push(point);
                    points.len() as u32 - 1
                })
            };
            let mut path: Vec<u32> = outline.points.iter().map(number).collect();
            path.extend(path.first().copied());
            path.dedup();
            for run in (0..path.len().saturating_sub(1)).step_by(RUN) {
                let run = &path[run..path.len().min(run + RUN + 1)];
                let start = segments.len() as u32;
                segments.extend(run.windows(2).map(|pair| Segment {
                    ends: [pair[0], pair[1]],
                    ring: ring as u32,
                }));
                let corners = run.iter().map(|&vertex| rounded(points[vertex as usize]));
                let frame = AABB::from_points(&corners.collect::<Vec<_>>());
                runs.push(GeomWithData::new(
                    Rectangle::from_aabb(frame),
                    start..segments.len() as u32,
                ));
            }
        }
        let mut noded = Self {
            points,
            crossings: Vec::new(),
            segments,
            pieces: Vec::new(),
            index: RTree::bulk_load(runs),
        };
        let contacts = noded.contacts()?;
        noded.cut(contacts, &numbers);
        Ok(noded)
    }

    pub fn vertex_count(&self) -> usize {
        self.points.len() + self.crossings.len()
    }

    pub fn exact(&self, vertex: u32) -> [Rational; 2] {
        match self.points.get(vertex as usize) {
            Some(point) => point.map(Rational::from),
            None => self.crossings[vertex as usize - self.points.len()].clone(),
        }
    }

    pub fn rough(&self, vertex: u32) -> [f64; 2] {
        match self.points.get(vertex as usize) {
            Some(&point) => rounded(point),
            None => self.exact(vertex).map(|part| part.to_f64()),
        }
    }

    /// By x, then by y.
    pub fn compare(&self, a: u32, b: u32) -> Ordering {
        match [a, b].map(|vertex| self.points.get(vertex as usize)) {
            [Some(a), Some(b)] => a.cmp(b),
            _ => self.exact(a).cmp(&self.exact(b)),
        }
    }

    pub fn ends(&self, segment: u32) -> [GridPoint; 2] {
        (self.segments[segment as usize].ends).map(|end| self.points[end as usize])
    }

    fn contacts(&self) -> Result<Vec<Contact>> {
        let (pairs, found) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let is_too_much =
            || pairs.load(Relaxed) > MAX_PAIRS_OF_RUNS || found.load(Relaxed) > MAX_CONTACTS;
        let runs: Vec<_> = self.index.iter().collect();
        let of_runs = |runs: &[&Run]| {
            let mut contacts = Vec::new();
            for run in runs.iter().take_while(|_| !is_too_much()) {
                let (before, mut compared) = (contacts.len(), 0);
                for other in self.index.locate_in_envelope_intersecting(run.envelope()) {
                    if other.data.start >= run.data.start {
                        self.compare_runs(&run.data, &other.data, &mut contacts);
                        compared += 1;
                    }
                }
                pairs.fetch_add(compared, Relaxed);
                found.fetch_add(contacts.len() - before, Relaxed);
            }
            contacts
        };
        let contacts = parallel::flat_map_runs(&runs, 512, of_runs);
        if is_too_much() {
            let error = Error::limit("the region's outlines are too tangled to be joined");
            return Err(error.with_hint("simplify them, or pick fewer features with --where"));
        }
        Ok(contacts)
    }

    fn compare_runs(&self, first: &Range<u32>, second: &Range<u32>, contacts: &mut Vec<Contact>) {
        let mut boxes = [[[0; 2]; 2]; RUN];
        for (slot, segment) in boxes.iter_mut().zip(second.clone()) {
            *slot = bounding_box(self.ends(segment));
        }
        for a in first.clone() {
            let frame = bounding_box(self.ends(a));
            for (&other, b) in boxes.iter().zip(second.clone()) {
                if a < b && boxes_meet(frame, other) {
                    self.compare_segments([a, b], contacts);
                }
            }
        }
    }

    fn compare_segments(&self, [a, b]: [u32; 2], contacts: &mut Vec<Contact>) {
        for (segment, other) in [(a, b), (b, a)] {
            let ends = self.ends(segment);
            let sides = self.segments[other as usize].ends.map(|vertex| {
                let point = self.points[vertex as usize];
                let side = side(ends, point);
                if side == 0 && ends[0].min(ends[1]) < point && point < ends[0].max(ends[1]) {
                    contacts.push(Contact::Vertex { segment, vertex });
                }
                side
            });
            if sides[0] * sides[1] > 0 {
                return;
            }
        }
        if super::grid::segments_cross(self.ends(a), self.ends(b)) {
            contacts.push(Contact::Crossing([a, b]));
        }
    }

    fn crossing(&self, segments: [u32; 2]) -> [Rational; 2] {
        let [a, b] = segments.map(|segment| self.ends(segment));
        let [along, across] = [a, b].map(|[from, to]| difference(to, from));
        let share = Rational::from((cross(difference(b[0], a[0]), across), cross(along, across)));
        [0, 1].map(|axis| Rational::from(&share * along[axis]) + a[0][axis])
    }

    fn cut(&mut self, contacts: Vec<Contact>, numbers: &FxHashMap<GridPoint, u32>) {
        let (mut stops, mut known) = (Vec::new(), FxHashMap::default());
        for contact in contacts {
            let segments = match contact {
                Contact::Vertex { segment, vertex } => {
                    stops.push(Stop { segment, vertex });
                    continue;
                }
                Contact::Crossing(segments) => segments,
            };
            let place = self.crossing(segments);
            let whole = |part: &Rational| part.numer().to_i64().filter(|_| part.is_integer());
            let on_grid = whole(&place[0]).zip(whole(&place[1]));
            let vertex = match on_grid.and_then(|(x, y)| numbers.get(&[x, y])) {
                Some(&vertex) => vertex,
                None => *known.entry(place).or_insert_with_key(|place| {
                    self.crossings.push(place.clone());
                    self.vertex_count() as u32 - 1
                }),
            };
            stops.extend(segments.map(|segment| Stop { segment, vertex }));
        }
        stops.sort_unstable();
        stops.dedup();
        stops
            .par_chunk_by_mut(|a, b| a.segment == b.segment)
            .for_each(|stops| {
                let [from, to] = self.ends(stops[0].segment);
                stops.sort_by(|a, b| self.compare(a.vertex, b.vertex));
                if to < from {
                    stops.reverse();
                }
            });
        self.pieces.reserve(self.segments.len() + stops.len());
        let mut stops = stops.into_iter().peekable();
        for (segment, &Segment { ends, .. }) in (0..).zip(&self.segments) {
            let mut from = ends[0];
            let within = std::iter::from_fn(|| stops.next_if(|stop| stop.segment == segment));
            for to in within.map(|stop| stop.vertex).chain([ends[1]]) {
                let ends = [std::mem::replace(&mut from, to), to];
                self.pieces.push(Piece { ends, segment });
            }
        }
    }

    /// The first piece met on the way left from just above `point`, and whether it runs upwards.
    pub fn piece_left_of(&self, point: GridPoint) -> Option<(u32, bool)> {
        let leftmost = self.index.root().envelope().lower()[0];
        // The window grows until the nearest hit lies within it, so its first size is only a guess.
        let mut reach = (point[0] as f64 - leftmost) * 1e-6 + 1e3;
        let segment = loop {
            let limit = point[0] as f64 - reach;
            let window = AABB::from_corners([limit, point[1] as f64], rounded(point));
            let hits = (self.index.locate_in_envelope_intersecting(window))
                .flat_map(|run| run.data.clone())
                .filter_map(|segment| Some((Hit::new(self.ends(segment), point)?, segment)));
            match hits.max_by(|(a, _), (b, _)| a.compare(b)) {
                Some((hit, segment)) if hit.whole as f64 > limit => break segment,
                None if limit < leftmost => return None,
                _ => reach *= 4.0,
            }
        };
        let [from, to] = self.ends(segment);
        let rises = from[1] < to[1];
        let passed = |piece: &Piece| match piece.segment.cmp(&segment) {
            Ordering::Equal => (self.exact(piece.ends[1])[1] <= point[1]) == rises,
            order => order.is_lt(),
        };
        Some((self.pieces.partition_point(passed) as u32, rises))
    }
}

/// A segment's x at a given y: `whole` + `rest` / `direction[1]`.
struct Hit {
    whole: i128,
    rest: i128,
    /// Upwards.
    direction: GridPoint,
}

impl Hit {
    fn new([a, b]: [GridPoint; 2], point: GridPoint) -> Option<Self> {
        let [low, high] = if a[1] < b[1] { [a, b] } else { [b, a] };
        if !(low[1]..high[1]).contains(&point[1]) || side([low, high], point) >= 0 {
            return None;
        }
        let direction = difference(high, low);
        let shift = i128::from(point[1] - low[1]) * i128::from(direction[0]);
        Some(Self {
            whole: i128::from(low[0]) + shift.div_euclid(direction[1].into()),
            rest: shift.rem_euclid(direction[1].into()),
            direction,
        })
    }

    /// By x, just above the given y.
    fn compare(&self, other: &Self) -> Ordering {
        let rest = |a: &Self, b: &Self| a.rest * i128::from(b.direction[1]);
        (self.whole.cmp(&other.whole))
            .then(rest(self, other).cmp(&rest(other, self)))
            .then(cross(self.direction, other.direction).cmp(&0))
    }
}
