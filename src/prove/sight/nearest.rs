//! The point of a segment that is nearest to the origin, in floats.

use crate::trusted::geometry::Vec2;

pub(super) struct Nearest {
    /// Of the way along the segment. It is NaN if that has no length.
    pub share: f64,
    pub point: Vec2<f64>,
}

impl Nearest {
    pub fn on([from, to]: [Vec2<f64>; 2]) -> Self {
        let along = &to - &from;
        let share = (-from.dot(&along) / along.length_squared()).clamp(0.0, 1.0);
        let point = &from + &along.times(&share);
        Self { share, point }
    }
}
