//! The arcs of one circle that other shapes leave exposed.
//!
//! They give the gradient of the uncovered area: a shape gains area where an exposed arc moves out.

use std::f64::consts::TAU;

use crate::design::engine::float_cover::Vector;

const EAST: Vector = Vector::new(1.0, 0.0);

/// The covered arcs of the unit circle. It is reused from one circle to the next.
#[derive(Default)]
pub(super) struct Arcs {
    /// Each end's place round the circle, the change of depth there, and the end itself.
    ends: Vec<(f64, i32, Vector)>,
    /// How often the point due east is covered.
    depth: i32,
}

/// Rises from 0 to 4 with the bearing, and is cheaper.
fn place(point: Vector) -> f64 {
    let lean = point.x / (point.x.abs() + point.y.abs());
    if point.y < 0.0 {
        3.0 + lean
    } else {
        1.0 - lean
    }
}

impl Arcs {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.depth = 0;
    }

    /// Covers the whole circle so many times more.
    pub fn deepen(&mut self, times: i32) {
        self.depth += times;
    }

    /// Changes the depth from a point on, counter-clockwise, as far as due east.
    pub fn step(&mut self, at: Vector, change: i32) {
        self.ends.push((place(at), change, at));
    }

    /// Covers the arc that runs counter-clockwise between two points.
    pub fn cover(&mut self, from: Vector, to: Vector, times: i32) {
        let (start, end) = (place(from), place(to));
        self.ends.extend([(start, times, from), (end, -times, to)]);
        self.depth += times * i32::from(start > end);
    }

    /// Covers what lies in a disc. Of two that coincide, neither covers the other.
    pub fn cover_by_disc(&mut self, center: Vector, radius: f64, times: i32) {
        let squared = center.length_squared();
        let along = 0.5 + 0.5 * (1.0 - radius * radius) / squared;
        let across = squared.recip() - along * along;
        if across > 0.0 && across.is_finite() {
            let (middle, half) = (
                center.times(&along),
                center.perpendicular().times(&across.sqrt()),
            );
            self.cover(&middle - &half, &middle + &half, times);
        } else if radius > 1.0 && squared < radius * radius {
            self.deepen(times);
        }
    }

    /// Calls `visit` with the ends and the angle of each arc that is covered fewer than `k` times.
    pub fn exposed(&mut self, k: i32, mut visit: impl FnMut(Vector, Vector, f64)) {
        self.ends.sort_unstable_by_key(|end| end.0.to_bits());
        let (mut depth, mut start, mut from) = (self.depth, 0.0, EAST);
        for &(end, change, to) in self.ends.iter().chain(&[(4.0, 0, EAST)]) {
            if depth < k && end > start {
                visit(from, to, angle(from, to, end - start));
            }
            (depth, start, from) = (depth + change, end, to);
        }
    }
}

/// `quarters` is roughly the angle, in quarter turns.
fn angle(from: Vector, to: Vector, quarters: f64) -> f64 {
    if quarters < 0.3 {
        // Most exposed arcs are short, and the series of 2 asin(chord / 2) is far quicker.
        let squared = (&to - &from).length_squared();
        return squared.sqrt() * (1.0 + squared * (1.0 / 24.0 + squared * 3.0 / 640.0));
    }
    let angle = from.cross(&to).atan2(from.dot(&to));
    angle + TAU * f64::from(angle < 0.0 || (quarters > 3.0 && angle < 1.0))
}
