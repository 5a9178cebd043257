//! What is left open of a cell that only arcs cross, enclosed by Green's theorem.

use smallvec::smallvec;

use super::conic::Place;
use super::{Cell, Conic, Cut};
use crate::prove::area::signs::{Runs, Side, by_halving, merged, quadratic, spans};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// One bit for each conic of a rule.
type Bits = u64;
const ZERO: Bounds = Bounds::exact(0.0);
const ONE: Bounds = Bounds::exact(1.0);
const HALF: Bounds = Bounds::exact(0.5);
/// With more conics in doubt at a point, their cases are not tried.
const MAX_UNSURE: u32 = 4;

/// The points inside some conics and outside others.
#[derive(Clone, Copy, Default)]
pub(in crate::prove::sight) struct Pattern {
    pub inside: Bits,
    pub outside: Bits,
}

#[derive(Clone, Copy)]
pub(in crate::prove::sight) struct Bound {
    pub conic: Conic,
    /// The least and the greatest curve that it stands for, if those differ by more than rounding.
    pub band: Option<[Conic; 2]>,
    /// One shape that it bounds.
    pub shape: u32,
}

/// A point of a cell is *open* if it fits `within`, and fewer than `needed` of `holders`.
#[derive(Clone)]
pub(in crate::prove::sight) struct Rule {
    pub conics: Vec<Bound>,
    pub holders: Vec<Pattern>,
    pub within: Pattern,
    pub needed: usize,
}

/// What is known along a stretch of a curve.
#[derive(Clone, Copy, PartialEq)]
struct Status {
    inside: Bits,
    unsure: Bits,
    in_cell: Side,
}

/// A part of the outline of what is open, which lies on its left.
pub(in crate::prove::sight) struct Stretch {
    pub ends: [Vec2<f64>; 2],
    /// Its share of the area, seen from the cell's first corner.
    pub area: Bounds,
    pub course: Course,
}

pub(in crate::prove::sight) enum Course {
    Straight(Cut),
    /// From the first parameter to the second.
    Arc {
        conic: Conic,
        span: [f64; 2],
        shape: u32,
    },
}

#[derive(Default)]
pub(in crate::prove::sight) struct Traced {
    /// If there is one, some point is open.
    pub stretches: Vec<Stretch>,
    /// Bounds what the stretches in doubt could add to the area, or take from it.
    pub doubt: Option<f64>,
    /// How much more the other ends of the bands could leave open.
    pub surplus: f64,
}

impl Traced {
    /// Whether no point is open.
    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty() && self.doubt.is_none()
    }

    /// On the plane.
    pub fn area(&self) -> Bounds {
        let doubt = self.doubt.unwrap_or(0.0);
        let (lo, hi) = (-doubt, (doubt + self.surplus).next_up());
        let sum = (self.stretches.iter()).fold(Bounds { lo, hi }, |sum, own| sum + own.area);
        sum.max(ZERO)
    }

    fn add_doubt(&mut self, area: Bounds) {
        self.doubt = Some((self.doubt.unwrap_or(0.0) + area.magnitude()).next_up());
    }
}

impl Course {
    /// The point at a share of the way along an arc.
    pub fn on_arc(conic: &Conic, [from, to]: [f64; 2], share: f64) -> Vec2<f64> {
        let point = conic.point(Bounds::exact(from + share * (to - from)));
        point.map(|part| part.middle())
    }
}

impl Status {
    fn with(mut self, conic: usize, side: Side) -> Self {
        match side {
            Side::Inside => self.inside |= 1 << conic,
            Side::Unsure => self.unsure |= 1 << conic,
            Side::Outside => {}
        }
        self
    }

    /// The value, if it is the same however the doubts turn out.
    fn agreed<T: PartialEq>(self, value: impl Fn(Bits) -> T) -> Option<T> {
        if self.unsure.count_ones() > MAX_UNSURE {
            return None;
        }
        let (first, mut case) = (value(self.inside), self.unsure);
        while case != 0 {
            if value(self.inside | case) != first {
                return None;
            }
            case = (case - 1) & self.unsure;
        }
        Some(first)
    }
}

fn product(first: [Bounds; 3], second: [Bounds; 3]) -> [Bounds; 5] {
    let mut terms = [ZERO; 5];
    for (i, j) in (0..9).map(|at| (at / 3, at % 3)) {
        terms[i + j] = terms[i + j] + first[i] * second[j];
    }
    terms
}

impl Rule {
    pub const MAX_CONICS: usize = Bits::BITS as usize;

    fn is_open(&self, inside: Bits) -> bool {
        let fits = |own: &Pattern| own.inside & !inside == 0 && own.outside & inside == 0;
        fits(&self.within) && self.holders.iter().filter(|own| fits(own)).count() < self.needed
    }

    fn status(in_cell: Side) -> Status {
        let (inside, unsure) = (0, 0);
        Status {
            inside,
            unsure,
            in_cell,
        }
    }

    /// Whether all of a box is proved open, if it lies in the cell.
    pub fn leaves_open(&self, point: &Vec2<Bounds>) -> bool {
        let conics = self.conics.iter().enumerate();
        let status = conics.fold(
            Self::status(Side::Inside),
            |status, (at, Bound { conic, .. })| {
                let side = match conic.place_of(point) {
                    Place::Inside => Side::Inside,
                    Place::Outside => Side::Outside,
                    Place::Unsure => Side::Unsure,
                };
                status.with(at, side)
            },
        );
        status.agreed(|inside| self.is_open(inside)) == Some(true)
    }

    /// With each band at the end that `opens` the most, or the least, if there is such an end.
    pub fn at_ends(&self, opens: bool) -> Self {
        let any = |part: fn(&Pattern) -> Bits| self.holders.iter().map(part).fold(0, |a, b| a | b);
        let opening = self.within.inside | any(|own| own.outside);
        let closing = self.within.outside | any(|own| own.inside);
        let mut rule = self.clone();
        for (at, own) in rule.conics.iter_mut().enumerate() {
            let [grows, shrinks] = [opening, closing].map(|bits| bits >> at & 1 == 1);
            if let Some(band) = own.band.filter(|_| grows != shrinks) {
                own.conic = band[usize::from(grows == opens)];
            }
        }
        rule
    }

    /// Intervals overrate what a band leaves in doubt, so its two ends are traced apart.
    pub fn trace(&self, cell: &Cell) -> Traced {
        if self.conics.iter().all(|own| own.band.is_none()) {
            return self.trace_as_given(cell);
        }
        let most = self.at_ends(true).trace_as_given(cell);
        if most.is_empty() {
            return most;
        }
        let least = self.at_ends(false).trace_as_given(cell);
        Traced {
            doubt: least.doubt.or(Some(0.0)),
            surplus: (most.area() - least.area()).hi,
            ..least
        }
    }

    fn trace_as_given(&self, cell: &Cell) -> Traced {
        let mut traced = Traced::default();
        (0..cell.edges.len()).for_each(|side| self.trace_side(cell, side, &mut traced));
        for (number, Bound { conic, .. }) in self.conics.iter().enumerate() {
            if conic.is_ellipse() {
                for half in [*conic, conic.reversed()] {
                    self.trace_arc(cell, number, &half, 1.0, &mut traced);
                }
                continue;
            }
            // On the outline, s² = a / (1 − closing·a).
            let depths = cell.corners().map(|corner| conic.of_point(corner).x.hi);
            let depth = Bounds::exact(depths.fold(0.0, f64::max));
            match ONE - conic.closing * depth {
                divisor if divisor.lo > 0.0 => {
                    let last = (depth / divisor).sqrt().hi;
                    self.trace_arc(cell, number, conic, last, &mut traced);
                }
                _ => traced.add_doubt(Bounds::ENTIRE),
            }
        }
        traced
    }

    fn trace_side(&self, cell: &Cell, side: usize, traced: &mut Traced) {
        let (from, origin) = (&cell.edges[side].from, &cell.edges[0].from);
        let along = cell.end_of(side) - from;
        let mut runs: Runs<f64, Status> = smallvec![(1.0, Self::status(Side::Inside))];
        for (number, Bound { conic, .. }) in self.conics.iter().enumerate() {
            let (start, step, closing) =
                (conic.of_point(from), conic.of_vector(&along), conic.closing);
            let terms = [
                start.x * (ONE - closing * start.x) - start.y * start.y,
                step.x - Bounds::exact(2.0) * (closing * start.x * step.x + start.y * step.y),
                -(closing * step.x * step.x + step.y * step.y),
            ];
            let signs = quadratic(&terms, &[0.0, 1.0]);
            runs = merged(&runs, &signs, |status, side| status.with(number, side));
        }
        let whole = (from - origin).cross(&along) * HALF;
        let runs = merged(&runs, &[(1.0, ())], |status, ()| {
            status.agreed(|inside| self.is_open(inside))
        });
        for (span @ [first, last], is_open) in spans(&0.0, &runs) {
            let area = whole * (Bounds::exact(last) - Bounds::exact(first));
            let point =
                |share: f64| (from + &along.times(&Bounds::exact(share))).map(|at| at.middle());
            match is_open {
                Some(true) if first < last => traced.stretches.push(Stretch {
                    ends: span.map(point),
                    area,
                    course: Course::Straight(cell.edges[side].side.clone()),
                }),
                Some(_) => {}
                None => traced.add_doubt(area),
            }
        }
    }

    /// The outline of conic `number`, in the form `conic`, for parameters up to ±`last`.
    fn trace_arc(&self, cell: &Cell, number: usize, conic: &Conic, last: f64, traced: &mut Traced) {
        // An affine function of a point of the outline, times 1 + closing·s².
        let along_outline = |at_vertex: Bounds, across: Bounds, axis: Bounds| {
            [at_vertex, across, axis + conic.closing * at_vertex]
        };
        let mut in_cell: Runs<f64> = smallvec![(last, Side::Inside)];
        for ray in cell.edges.iter().map(|edge| &edge.side.near) {
            let [across, axis] = [&conic.across, &conic.axis].map(|own| ray.along.cross(own));
            let terms = along_outline(ray.value_at(&conic.vertex), across, axis);
            in_cell = merged(&in_cell, &quadratic(&terms, &[-last, last]), Side::min);
            if in_cell.iter().all(|run| run.1 == Side::Outside) {
                return;
            }
        }
        let start = -last;
        for (range, in_cell) in spans(&start, &in_cell).filter(|run| run.1 != Side::Outside) {
            let mut runs: Runs<f64, Status> = smallvec![(range[1], Self::status(in_cell))];
            for (at, Bound { conic: other, .. }) in
                self.conics.iter().enumerate().filter(|own| own.0 != number)
            {
                let start = other.of_point(&conic.vertex);
                let [across, axis] = [&conic.across, &conic.axis].map(|own| other.of_vector(own));
                let a = along_outline(start.x, across.x, axis.x);
                let b = along_outline(start.y, across.y, axis.y);
                let weight = [ONE, ZERO, conic.closing];
                let ahead = product(a, [0, 1, 2].map(|n| weight[n] - other.closing * a[n]));
                let aside = product(b, b);
                let signs = by_halving(&[0, 1, 2, 3, 4].map(|n| ahead[n] - aside[n]), &range);
                runs = merged(&runs, &signs, |status, side| status.with(at, side));
            }
            // Positive where the inside is open and the outside is not.
            let runs = merged(&runs, &[(range[1], ())], |status, ()| {
                let is_open = |inside| i8::from(self.is_open(inside));
                let sense = status.agreed(|inside| is_open(inside | 1 << number) - is_open(inside));
                sense.filter(|&sense| sense == 0 || in_cell == Side::Inside)
            });
            for (span, sense) in spans(&range[0], &runs).filter(|run| run.1 != Some(0)) {
                self.add_arc(&cell.edges[0].from, number, conic, span, sense, traced);
            }
        }
    }

    fn add_arc(
        &self,
        origin: &Vec2<Bounds>,
        number: usize,
        conic: &Conic,
        mut span @ [lo, hi]: [f64; 2],
        sense: Option<i8>,
        traced: &mut Traced,
    ) {
        let Some(sense) = sense.filter(|_| lo < hi) else {
            let all = Bounds { lo, hi };
            let rate = (&conic.point(all) - origin).cross(&conic.velocity(all));
            return traced.add_doubt(rate * (Bounds::exact(hi) - Bounds::exact(lo)) * HALF);
        };
        let mut ends = span.map(|s| conic.point(Bounds::exact(s)));
        let mut area = (&ends[0] - origin).cross(&(&ends[1] - &ends[0])) * HALF + conic.cap(span);
        if sense < 0 {
            (area, ends, span) = (-area, [ends[1], ends[0]], [hi, lo]);
        }
        let (conic, shape) = (*conic, self.conics[number].shape);
        traced.stretches.push(Stretch {
            ends: ends.map(|end| end.map(|part| part.middle())),
            area,
            course: Course::Arc { conic, span, shape },
        });
    }
}
