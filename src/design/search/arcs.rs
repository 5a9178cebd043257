//! The arcs of one circle that other shapes leave exposed.
//!
//! They give the gradient of the uncovered area: a shape gains area where an exposed arc moves out.

use std::f64::consts::TAU;

use crate::design::engine::float_cover::Vector;

const EAST: Vector = Vector::new(1.0, 0.0);

/// The `place` of due east, after a whole turn.
const WHOLE_TURN: f64 = 4.0;
/// An arc of fewer quarter turns than this is measured by a series.
const SHORT_ARC: f64 = 0.3;

/// Where an arc starts or ends.
#[derive(Clone, Copy)]
struct End {
    place: f64,
    /// Of the depth, counter-clockwise.
    change: i32,
    at: Vector,
}

impl End {
    fn new(at: Vector, change: i32) -> Self {
        Self {
            place: place(at),
            change,
            at,
        }
    }
}

/// The covered arcs of the unit circle. It is reused from one circle to the next.
#[derive(Default)]
pub(super) struct Arcs {
    ends: Vec<End>,
    /// How often the point due east is covered.
    depth: i32,
}

/// Rises from 0 to `WHOLE_TURN` with the bearing, and is cheaper.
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
        self.ends.push(End::new(at, change));
    }

    /// Covers the arc that runs counter-clockwise between two points.
    pub fn cover(&mut self, from: Vector, to: Vector, times: i32) {
        let (start, end) = (End::new(from, times), End::new(to, -times));
        self.ends.extend([start, end]);
        self.depth += times * i32::from(start.place > end.place);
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
        // No place is negative, so their bits sort as they do.
        self.ends.sort_unstable_by_key(|end| end.place.to_bits());
        let (mut depth, mut start, mut from) = (self.depth, 0.0, EAST);
        let last = End {
            place: WHOLE_TURN,
            change: 0,
            at: EAST,
        };
        for &End {
            place: end,
            change,
            at: to,
        } in self.ends.iter().chain(&[last])
        {
            if depth < k && end > start {
                visit(from, to, angle(from, to, end - start));
            }
            (depth, start, from) = (depth + change, end, to);
        }
    }
}

/// `quarters` is roughly the angle, in quarter turns.
fn angle(from: Vector, to: Vector, quarters: f64) -> f64 {
    if quarters < SHORT_ARC {
        // Most exposed arcs are short, and the series of 2 asin(chord / 2) is far quicker.
        let squared = (&to - &from).length_squared();
        return squared.sqrt() * (1.0 + squared * (1.0 / 24.0 + squared * 3.0 / 640.0));
    }
    let angle = from.cross(&to).atan2(from.dot(&to));
    angle + TAU * f64::from(angle < 0.0 || (quarters > 3.0 && angle < 1.0))
}
