//! Floats that carry their first and second derivatives.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

/// A function of `N` inputs at one point. `Jet<0>` is the value alone, at no extra cost.
#[derive(Clone, Copy)]
pub(super) struct Jet<const N: usize> {
    pub value: f64,
    pub gradient: [f64; N],
    pub hessian: [[f64; N]; N],
}

impl<const N: usize> Jet<N> {
    pub fn constant(value: f64) -> Self {
        Self {
            value,
            gradient: [0.0; N],
            hessian: [[0.0; N]; N],
        }
    }

    /// The input at position `place`.
    pub fn input(place: usize, value: f64) -> Self {
        Self {
            gradient: from_fn(|i| f64::from(i == place)),
            ..Self::constant(value)
        }
    }

    /// The chain rule, given the outer function's value and derivatives.
    pub fn through(self, value: f64, slope: f64, bend: f64) -> Self {
        let inner = &self.gradient;
        Self {
            value,
            gradient: inner.map(|part| slope * part),
            hessian: from_fn(|i| {
                from_fn(|j| slope * self.hessian[i][j] + bend * inner[i] * inner[j])
            }),
        }
    }

    pub fn reciprocal(self) -> Self {
        let value = self.value.recip();
        self.through(value, -value * value, 2.0 * value * value * value)
    }

    pub fn square(self) -> Self {
        self.through(self.value * self.value, 2.0 * self.value, 2.0)
    }

    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.value.sin_cos();
        (self.through(sin, cos, -sin), self.through(cos, -sin, -cos))
    }
}

impl<const N: usize> Add for Jet<N> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            gradient: from_fn(|i| self.gradient[i] + other.gradient[i]),
            hessian: from_fn(|i| from_fn(|j| self.hessian[i][j] + other.hessian[i][j])),
        }
    }
}

impl<const N: usize> Neg for Jet<N> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const N: usize> Sub for Jet<N> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<const N: usize> Mul<f64> for Jet<N> {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self.through(self.value * factor, factor, 0.0)
    }
}

impl<const N: usize> Mul for Jet<N> {
    type Output = Self;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule adds")]
    fn mul(self, other: Self) -> Self {
        let (left, right) = (&self.gradient, &other.gradient);
        let second = |i: usize, j: usize| {
            let mixed = left[i] * right[j] + left[j] * right[i];
            mixed + self.value * other.hessian[i][j] + other.value * self.hessian[i][j]
        };
        Self {
            value: self.value * other.value,
            gradient: from_fn(|i| self.value * right[i] + other.value * left[i]),
            hessian: from_fn(|i| from_fn(|j| second(i, j))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn derivatives_match_those_worked_by_hand() {
        let (x, y) = (0.7_f64, 1.3_f64);
        let jet = Jet::<2>::input(0, x).sin_cos().0 * Jet::input(1, y).square().reciprocal();
        let mixed = -2.0 * x.cos() / y.powi(3);
        for (found, expected) in [
            (jet.gradient[0], x.cos() / y.powi(2)),
            (jet.gradient[1], -2.0 * x.sin() / y.powi(3)),
            (jet.hessian[0][0], -x.sin() / y.powi(2)),
            (jet.hessian[0][1], mixed),
            (jet.hessian[1][0], mixed),
            (jet.hessian[1][1], 6.0 * x.sin() / y.powi(4)),
        ] {
            assert!(
                (found - expected).abs() < 1e-14,
                "{found} is not {expected}"
            );
        }
    }
}
