//! Circles, ellipses, parabolas and branches of hyperbolas in one form, in intervals.

use super::Cell;
use crate::prove::sight::nearest::Nearest;
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

type Near = Vec2<Bounds>;

const ONE: Bounds = Bounds::exact(1.0);
const HALF: Bounds = Bounds::exact(0.5);
/// A conic whose `closing` is above this is handled as an ellipse.
const LEAST_CLOSING: f64 = 1e-7;
/// Caps are summed as a series in a number below this, to so many terms.
const SERIES_RATIO: f64 = 1.0 / 16.0;
const SERIES_TERMS: i32 = 11;

/// The points `vertex` + a·`axis` + b·`across` with a ≥ 0 and b² ≤ a − `closing`·a².
///
/// Its outline is (a, b) = (s², s) / (1 + `closing`·s²), and runs counter-clockwise as s grows. An
/// ellipse always has a `closing` of exactly 1.
#[derive(Clone, Copy)]
pub(in crate::prove::sight) struct Conic {
    pub vertex: Near,
    pub axis: Near,
    pub across: Near,
    pub closing: Bounds,
    /// They give a and b of a vector.
    rows: [Near; 2],
}

/// Where a cell lies, for all that intervals show.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::prove::sight) enum Place {
    Inside,
    Outside,
    Unsure,
}

impl Conic {
    /// `across` must lie clockwise of `axis`.
    pub fn new(vertex: Near, mut axis: Near, mut across: Near, mut closing: Bounds) -> Self {
        if closing.lo > LEAST_CLOSING && closing != ONE {
            (axis, across) = (axis.over(&closing), across.over(&closing.sqrt()));
            closing = ONE;
        }
        let rows = [-&across.perpendicular(), axis.perpendicular()];
        Self {
            rows: rows.map(|row| row.over(&axis.cross(&across))),
            vertex,
            axis,
            across,
            closing,
        }
    }

    /// With conjugate semi-diameters, the second counter-clockwise of the first.
    pub fn ellipse(center: &Near, [first, second]: [Near; 2]) -> Self {
        let [axis, across] = [
            first.times(&Bounds::exact(2.0)),
            second.times(&Bounds::exact(-2.0)),
        ];
        Self::new(center - &first, axis, across, ONE)
    }

    pub fn is_ellipse(&self) -> bool {
        self.closing == ONE
    }

    /// The same ellipse from its other vertex.
    pub(super) fn reversed(&self) -> Self {
        Self {
            vertex: &self.vertex + &self.axis,
            axis: -&self.axis,
            across: -&self.across,
            rows: self.rows.map(|row| -&row),
            ..*self
        }
    }

    /// The a and b of a vector.
    pub(super) fn of_vector(&self, vector: &Near) -> Near {
        Vec2::new(self.rows[0].dot(vector), self.rows[1].dot(vector))
    }

    pub(super) fn of_point(&self, point: &Near) -> Near {
        self.of_vector(&(point - &self.vertex))
    }

    /// Whether a point lies strictly inside or strictly outside, if intervals show it.
    pub fn place_of(&self, point: &Near) -> Place {
        self.place_of_own(&self.of_point(point))
    }

    fn place_of_own(&self, &Vec2 { x: a, y: b }: &Near) -> Place {
        let margin = match self.is_ellipse() {
            true => HALF * HALF - (a - HALF) * (a - HALF) - b * b,
            false => a * (ONE - self.closing * a) - b * b,
        };
        match () {
            () if margin.hi < 0.0 || a.hi < 0.0 => Place::Outside,
            () if margin.lo > 0.0 && a.lo > 0.0 => Place::Inside,
            () => Place::Unsure,
        }
    }

    /// Where a cell lies, and how many of its corners are inside.
    pub fn place_of_cell(&self, cell: &Cell) -> (Place, usize) {
        let corners: smallvec::SmallVec<[Near; 8]> =
            cell.corners().map(|corner| self.of_point(corner)).collect();
        let is_inside = |corner: &&Near| self.place_of_own(corner) == Place::Inside;
        let place = match corners.iter().filter(is_inside).count() {
            all if all == corners.len() => return (Place::Inside, all),
            0 if self.is_clear_of(&corners) => Place::Outside,
            0 => Place::Unsure,
            some => return (Place::Unsure, some),
        };
        (place, 0)
    }

    /// True only if a line parts it from these corners, which are in its own coordinates.
    fn is_clear_of(&self, corners: &[Near]) -> bool {
        if !self.is_ellipse() {
            return corners.iter().all(|corner| corner.x.hi < 0.0);
        }
        let from_center = |corner: &Near| Vec2::new(corner.x - HALF, corner.y);
        let nearest_on = |at: usize| {
            let ends = [at, (at + 1) % corners.len()];
            Nearest::on(ends.map(|at| from_center(&corners[at]).map(|part| part.middle()))).point
        };
        let nearest = (0..corners.len()).map(nearest_on);
        let nearest = nearest.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        nearest.is_some_and(|nearest| {
            let normal = nearest.map(|&part| Bounds::exact(part));
            let radius = HALF * normal.length_squared().sqrt();
            (corners.iter()).all(|corner| (normal.dot(&from_center(corner)) - radius).lo > 0.0)
        })
    }

    pub(super) fn point(&self, s: Bounds) -> Near {
        let b = s / (ONE + self.closing * s * s);
        &self.vertex + &(&self.axis.times(&s) + &self.across).times(&b)
    }

    pub(super) fn velocity(&self, s: Bounds) -> Near {
        let bent = self.closing * s * s;
        let sum = &self.axis.times(&(s + s)) + &self.across.times(&(ONE - bent));
        sum.over(&((ONE + bent) * (ONE + bent)))
    }

    /// The area between an arc and its chord. A map of the conic onto itself that keeps areas takes
    /// the arc to that from 0 to u, whose cap is half the integral of s² / (1 + `closing`·s²)².
    pub(super) fn cap(&self, [from, to]: [f64; 2]) -> Bounds {
        let [first, last] = [from, to].map(Bounds::exact);
        let divisor = ONE + self.closing * first * last;
        let u = (last - first) / divisor;
        let (ratio, middle) = (self.closing * u * u, 0.5 * (from + to));
        if divisor.lo > 0.0 && ratio.magnitude() <= SERIES_RATIO {
            let term =
                |n: i32| Bounds::exact(f64::from(n + 1)) / Bounds::exact(f64::from(4 * n + 6));
            // The terms left out are each below a quarter, and fall by the ratio.
            let tail = Bounds { lo: -0.3, hi: 0.3 };
            let series = (0..SERIES_TERMS)
                .rev()
                .fold(tail, |sum, n| term(n) - ratio * sum);
            return series * u * u * u * self.across.cross(&self.axis);
        }
        let is_on_branch = [first, last]
            .iter()
            .all(|&s| (ONE + self.closing * s * s).lo > 0.0);
        if !(is_on_branch && from < middle && middle < to) {
            return Bounds::ENTIRE;
        }
        let [start, between, end] = [from, middle, to].map(|s| self.point(Bounds::exact(s)));
        let triangle = (&between - &start).cross(&(&end - &start)) * HALF;
        self.cap([from, middle]) + self.cap([middle, to]) + triangle
    }
}
