//! The numbers in which points are constructed: exactly, or as floats at one sample.

use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Real, Scalar};

pub(super) type Flat = Vec2<f64>;

pub(super) trait Number: Scalar {
    /// Exactly this float.
    fn of(value: f64) -> Self;
    fn root(&self) -> Self;
    /// The unit vector at this angle.
    fn heading(&self) -> Vec2<Self>;
    /// The unit vector at this many twelfths of a turn.
    fn unit(twelfths: i32) -> Vec2<Self>;
}

impl Number for f64 {
    fn of(value: f64) -> Self {
        value
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    fn heading(&self) -> Flat {
        Vec2::new(self.cos(), self.sin())
    }

    fn unit(twelfths: i32) -> Flat {
        f64::from(30 * twelfths).to_radians().heading()
    }
}

impl Number for Real {
    fn of(value: f64) -> Self {
        Self::from_f64(value).unwrap_or_else(|| 0.into())
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    fn heading(&self) -> Point {
        Point::unit(self)
    }

    fn unit(twelfths: i32) -> Point {
        let half_root = Self::from(3).sqrt() / Self::from(2);
        let [cos, sin] = [
            [1.into(), 0.into()],
            [half_root.clone(), Self::ratio(1, 2)],
            [Self::ratio(1, 2), half_root],
        ][twelfths as usize % 3]
            .clone();
        (0..twelfths / 3).fold(Vec2::new(cos, sin), |unit, _| unit.perpendicular())
    }
}
