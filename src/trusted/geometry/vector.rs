//! Plane vectors over any kind of number.

use std::ops::{Add, Neg, Sub};

use crate::trusted::number::{Real, Scalar};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vec2<T> {
    pub x: T,
    pub y: T,
}

/// An exact point or vector.
pub(crate) type Point = Vec2<Real>;

impl<T> Vec2<T> {
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }

    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Vec2<U> {
        Vec2::new(convert(&self.x), convert(&self.y))
    }
}

impl<T: Scalar> Vec2<T> {
    pub fn dot(&self, other: &Self) -> T {
        self.x.clone() * &other.x + self.y.clone() * &other.y
    }

    /// Positive when `other` lies counter-clockwise of `self`.
    pub fn cross(&self, other: &Self) -> T {
        self.x.clone() * &other.y - self.y.clone() * &other.x
    }

    pub fn length_squared(&self) -> T {
        self.dot(self)
    }

    /// Turned a quarter counter-clockwise.
    pub fn perpendicular(&self) -> Self {
        Self::new(-self.y.clone(), self.x.clone())
    }

    pub fn times(&self, factor: &T) -> Self {
        self.map(|part| part.clone() * factor)
    }

    pub fn over(&self, divisor: &T) -> Self {
        self.map(|part| part.clone() / divisor)
    }
}

impl Point {
    pub fn origin() -> Self {
        Self::new(0.into(), 0.into())
    }

    pub fn unit(angle: &Real) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    /// Floats near the point. They may guide; they bound nothing.
    pub fn to_f64(&self) -> Vec2<f64> {
        self.map(Real::to_f64)
    }

    pub fn mean(points: &[Self]) -> Self {
        let sum = |part: fn(&Self) -> Real| Real::sum(&points.iter().map(part).collect::<Vec<_>>());
        let count = Real::from(rug::Integer::from(points.len()));
        Self::new(sum(|p| p.x.clone()), sum(|p| p.y.clone())).over(&count)
    }
}

impl<T: Scalar> Add for &Vec2<T> {
    type Output = Vec2<T>;
    fn add(self, other: Self) -> Vec2<T> {
        Vec2::new(self.x.clone() + &other.x, self.y.clone() + &other.y)
    }
}

impl<T: Scalar> Sub for &Vec2<T> {
    type Output = Vec2<T>;
    fn sub(self, other: Self) -> Vec2<T> {
        Vec2::new(self.x.clone() - &other.x, self.y.clone() - &other.y)
    }
}

impl<T: Scalar> Neg for &Vec2<T> {
    type Output = Vec2<T>;
    fn neg(self) -> Vec2<T> {
        self.map(|part| -part.clone())
    }
}
