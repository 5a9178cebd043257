//! Patches put together along their shared borders. Floats decide which touch, so this only groups
//! what is proved of each.

use super::cells::CutName;
use super::patch::{Border, Patch, Way};
use crate::prove::area::joints::loops;
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::Vec2;

/// Lengths in the frame below this are rounding.
const ROUNDING: f64 = 1e-11;

/// Patches that hang together.
#[derive(Default)]
pub(super) struct Group {
    pub patches: Vec<usize>,
    /// What is left of their borders.
    pub borders: Vec<Border>,
}

/// A straight border, by its patch and its place there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Seam {
    name: CutName,
    is_flipped: bool,
    patch: u32,
    border: u32,
}

/// A seam with its ends as distances along its line, the lesser first.
struct Span<'a> {
    from: f64,
    to: f64,
    patch: usize,
    border: &'a Border,
}

struct Joiner<'a> {
    patches: &'a [Patch],
    parents: Vec<usize>,
    /// Each with its patch.
    kept: Vec<(usize, Border)>,
}

impl Joiner<'_> {
    fn root(&mut self, mut at: usize) -> usize {
        while self.parents[at] != at {
            self.parents[at] = self.parents[self.parents[at]];
            at = self.parents[at];
        }
        at
    }

    /// Joins the patches on the two sides of one line, and keeps what faces none.
    fn join_along(&mut self, seams: &[Seam]) {
        let patches = self.patches;
        let border = |seam: &Seam| &patches[seam.patch as usize].borders[seam.border as usize];
        let forward = |seam: &Seam| {
            let [from, to] = &border(seam).ends;
            if seam.is_flipped {
                from - to
            } else {
                to - from
            }
        };
        let along = (seams.iter()).fold(Vec2::new(0.0, 0.0), |sum, seam| &sum + &forward(seam));
        let along = along.over(&along.length_squared().sqrt().max(f64::MIN_POSITIVE));
        let [left, right] = [false, true].map(|is_flipped| {
            let span = |seam: &Seam| {
                let [a, b] = border(seam).ends.map(|end| end.dot(&along));
                Span {
                    from: a.min(b),
                    to: a.max(b),
                    patch: seam.patch as usize,
                    border: border(seam),
                }
            };
            let own = seams.iter().filter(|seam| seam.is_flipped == is_flipped);
            let mut spans: Vec<_> = own.map(span).collect();
            spans.order_by(|a, b| a.from.total_cmp(&b.from));
            spans
        });
        for (spans, facing) in [(&left, &right), (&right, &left)] {
            for span in spans {
                self.join_span(span, facing, &along);
            }
        }
    }

    fn join_span(&mut self, span: &Span, facing: &[Span], along: &Vec2<f64>) {
        let first = facing.partition_point(|other| other.to < span.from - ROUNDING);
        let near = facing[first..]
            .iter()
            .take_while(|other| other.from <= span.to + ROUNDING);
        let mut reached = span.from;
        for other in near {
            // Floats cannot tell how far a hairline's borders overlap.
            let is_hairline = [span, other]
                .iter()
                .any(|own| self.patches[own.patch].area.lo <= 0.0);
            if is_hairline || span.to.min(other.to) - span.from.max(other.from) > ROUNDING {
                let [a, b] = [span.patch, other.patch].map(|patch| self.root(patch));
                self.parents[a.max(b)] = a.min(b);
            }
            self.keep(span, [reached, other.from.min(span.to)], along);
            reached = reached.max(other.to);
        }
        self.keep(span, [reached, span.to], along);
    }

    fn keep(&mut self, span: &Span, [from, to]: [f64; 2], along: &Vec2<f64>) {
        if to - from > ROUNDING {
            let mut border = span.border.clone();
            for end in &mut border.ends {
                let place = end.dot(along);
                *end = &*end + &along.times(&(place.clamp(from, to) - place));
            }
            self.kept.push((span.patch, border));
        }
    }
}

pub(super) fn groups(patches: &[Patch]) -> Vec<Group> {
    let mut joiner = Joiner {
        patches,
        parents: (0..patches.len()).collect(),
        kept: Vec::new(),
    };
    let mut seams = Vec::new();
    for (patch, own) in patches.iter().enumerate() {
        for (number, border) in own.borders.iter().enumerate() {
            match border.way {
                Way::Straight { name, is_flipped } => seams.push(Seam {
                    name,
                    is_flipped,
                    patch: patch as u32,
                    border: number as u32,
                }),
                Way::Arc(_) => joiner.kept.push((patch, border.clone())),
            }
        }
    }
    seams.sort_unstable();
    for seams in seams.chunk_by(|a, b| a.name == b.name) {
        joiner.join_along(seams);
    }
    // A root is the least of its group, so it is met first.
    let (mut groups, mut numbers) = (Vec::<Group>::new(), Vec::<usize>::new());
    for patch in 0..patches.len() {
        let number = numbers.get(joiner.root(patch)).copied().unwrap_or_else(|| {
            groups.push(Group::default());
            groups.len() - 1
        });
        numbers.push(number);
        groups[number].patches.push(patch);
    }
    for (patch, border) in joiner.kept {
        groups[numbers[patch]].borders.push(border);
    }
    groups
}

impl Group {
    /// Its outline, which runs counter-clockwise, and then its holes.
    pub fn rings(&self) -> Vec<Vec<Vec2<f64>>> {
        let ring = |numbers: Vec<u32>| {
            let along = numbers.iter().map(|&at| &self.borders[at as usize]);
            let points = along.flat_map(|border| border.ends[..1].iter().chain(border.between()));
            without_straight_corners(points.copied().collect())
        };
        let area = |ring: &Vec<Vec2<f64>>| -> f64 {
            let fan = ring
                .windows(2)
                .map(|own| (&own[0] - &ring[0]).cross(&(&own[1] - &ring[0])));
            fan.sum()
        };
        let ends: Vec<_> = self.borders.iter().map(|border| border.ends).collect();
        let mut rings: Vec<_> = loops(&ends).into_iter().map(ring).collect();
        rings.retain(|ring| ring.len() > 2);
        let largest = (0..rings.len()).max_by(|&a, &b| area(&rings[a]).total_cmp(&area(&rings[b])));
        largest.into_iter().for_each(|at| rings.swap(0, at));
        rings
    }
}

fn without_straight_corners(ring: Vec<Vec2<f64>>) -> Vec<Vec2<f64>> {
    let is_corner = |&at: &usize| {
        let before = &ring[at] - &ring[(at + ring.len() - 1) % ring.len()];
        let after = &ring[(at + 1) % ring.len()] - &ring[at];
        before.cross(&after).abs() >= 1e-9 * before.dot(&after)
    };
    (0..ring.len())
        .filter(is_corner)
        .map(|at| ring[at])
        .collect()
}
