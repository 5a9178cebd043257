//! Where one ellipse covers another's outline.

use crate::design::engine::float_cover::{Vector, norm};
use crate::design::search::arcs::Arcs;

/// Newton's method ends after a step of this part of its bracket: for the quartic's turning points,
/// which only part its roots, and for the roots.
const TURN_STEP: f64 = 3e-3;
const ROOT_STEP: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ellipse {
    pub center: Vector,
    /// The unit vector along the first semi-axis.
    pub way: Vector,
    pub size: [f64; 2],
}

impl Ellipse {
    /// A vector, in the coordinates in which the ellipse is the unit circle.
    pub fn local(&self, vector: Vector) -> Vector {
        Vector::new(
            self.way.dot(&vector) / self.size[0],
            self.way.cross(&vector) / self.size[1],
        )
    }

    fn axes(&self) -> [Vector; 2] {
        [
            self.way.times(&self.size[0]),
            self.way.perpendicular().times(&self.size[1]),
        ]
    }

    pub fn reach(&self) -> f64 {
        self.size[0].max(self.size[1])
    }

    /// Marks on `arcs`, which stand for this outline, what `other` covers when `offset` away.
    pub fn mark(&self, arcs: &mut Arcs, other: &Self, offset: Vector) {
        let ([a, b], center) = (self.size, other.local(-&offset));
        if a == b && other.size[0] == other.size[1] {
            return arcs.cover_by_disc(self.local(offset), other.size[0] / a, 1);
        }
        let [u, v] = self.axes().map(|axis| other.local(axis));
        if misses_unit_disc(center, [u, v])
            || misses_unit_disc(
                self.local(offset),
                other.axes().map(|axis| self.local(axis)),
            )
        {
            return;
        }
        arcs.deepen(i32::from((&center + &u).length_squared() < 1.0));
        // Each half of the outline is ±(1 − t², 2t)/(1 + t²), for t from −1 to 1.
        for sign in [1.0, -1.0] {
            let (u, v) = (u.times(&sign), v.times(&(2.0 * sign)));
            let (low, high) = (&center + &u, &center - &u);
            let quartic = [
                low.length_squared() - 1.0,
                2.0 * low.dot(&v),
                v.length_squared() + 2.0 * low.dot(&high) - 2.0,
                2.0 * high.dot(&v),
                high.length_squared() - 1.0,
            ];
            quartic_roots(quartic, |t, rises| {
                let at = Vector::new(1.0 - t * t, 2.0 * t).times(&(sign / (1.0 + t * t)));
                arcs.step(at, if rises { -1 } else { 1 });
            });
        }
    }
}

/// True only if a line across the way to the ellipse's centre parts it from the disc.
fn misses_unit_disc(center: Vector, axes: [Vector; 2]) -> bool {
    let extent = norm(Vector::new(center.dot(&axes[0]), center.dot(&axes[1])));
    center.length_squared() - extent > norm(center)
}

/// Calls `visit` with each place in [−1, 1] where a quartic changes sign, and whether it rises.
fn quartic_roots(quartic: [f64; 5], visit: impl FnMut(f64, bool)) {
    let [_, c1, c2, c3, c4] = quartic;
    // The roots of the second derivative part those of the first, which part the quartic's.
    let (mut bends, mut turns, mut turn_count) = ([1.0; 2], [1.0; 3], 0);
    let room = 9.0 * c3 * c3 - 24.0 * c4 * c2;
    if room > 0.0 {
        let half = -(3.0 * c3 + room.sqrt().copysign(c3));
        let [a, b] = [half / (12.0 * c4), 2.0 * c2 / half].map(|t| t.clamp(-1.0, 1.0));
        bends = [a.min(b), a.max(b)];
    }
    roots_between(
        [c1, 2.0 * c2, 3.0 * c3, 4.0 * c4, 0.0],
        &bends,
        TURN_STEP,
        |t, _| {
            turns[turn_count] = t;
            turn_count += 1;
        },
    );
    roots_between(quartic, &turns[..turn_count], ROOT_STEP, visit);
}

/// The same for a polynomial that is monotone between `turns`, by Newton's method in a bracket.
fn roots_between(c: [f64; 5], turns: &[f64], last_step: f64, mut visit: impl FnMut(f64, bool)) {
    let value = |t: f64| c[0] + t * c[1] + t * t * (c[2] + t * c[3] + t * t * c[4]);
    let slope = |t: f64| c[1] + t * 2.0 * c[2] + t * t * (3.0 * c[3] + t * 4.0 * c[4]);
    let (mut from, mut was_positive) = (-1.0, value(-1.0) > 0.0);
    for &end in turns.iter().chain(&[1.0]) {
        let rises = value(end) > 0.0;
        if was_positive != rises {
            let (mut bracket, mut t) = ([from, end], 0.5 * (from + end));
            for _ in 0..40 {
                let height = value(t);
                bracket[usize::from((height > 0.0) == rises)] = t;
                let step = height / slope(t);
                t -= step;
                if step.abs() < last_step * (end - from) {
                    break;
                } else if !(bracket[0] < t && t < bracket[1]) {
                    t = 0.5 * (bracket[0] + bracket[1]);
                }
            }
            visit(t, rises);
        }
        (from, was_positive) = (end, rises);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossed_ellipses_leave_the_angle_worked_by_hand() {
        let center = Vector::new(0.0, 0.0);
        let [wide, tall] = [[2.0, 1.0], [1.0, 2.0]].map(|size| Ellipse {
            center,
            way: Vector::new(0.6, 0.8),
            size,
        });
        let (mut arcs, mut exposed) = (Arcs::default(), 0.0);
        wide.mark(&mut arcs, &tall, center);
        arcs.exposed(1, |_, _, angle| exposed += angle);
        // They cross on the diagonals, where the wide one's eccentric angle is atan 2.
        assert!((exposed - 4.0 * 2_f64.atan()).abs() < 1e-9, "{exposed}");
    }
}
