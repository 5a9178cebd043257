//! Numbers, from fast and rough to slow and exact.
//!
//! One contract holds throughout: an enclosure contains the true value. A [`Real`] is an exact
//! number kept as the recipe that made it, and a [`Judge`] finds its sign or says that it cannot.

mod algebra;
mod bounds;
mod decimal;
mod enclosure;
mod interval;
mod judge;
mod real;

use std::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) use bounds::Bounds;
pub(crate) use decimal::{
    MAX_EXPONENT, bits_for_digits, decimal_text, exact_text, parse_decimal, parse_rational,
    power_of_ten, round_decimal,
};
pub use enclosure::Enclosure;
pub(crate) use interval::Interval;
pub(crate) use judge::{DEFAULT_MAX_BITS, Judge, Undefined};
pub(crate) use real::{Op, Real};

/// The four operations, shared by exact numbers, enclosures and plain floats.
pub(crate) trait Scalar:
    Clone
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + for<'a> Div<&'a Self, Output = Self>
{
}

impl Scalar for f64 {}
impl Scalar for rug::Float {}
impl Scalar for Bounds {}
impl Scalar for Interval {}
impl Scalar for Real {}

/// Derives the owned forms of an operator from its form on two references.
macro_rules! forward_operators {
    ($type:ty) => {
        $crate::trusted::number::forward_operators!($type, Add add, Sub sub, Mul mul, Div div);
        impl std::ops::Neg for $type {
            type Output = $type;
            fn neg(self) -> $type {
                -&self
            }
        }
    };
    ($type:ty, $($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(&self, &other)
            }
        }
        impl std::ops::$operator<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$operator::$method(&self, other)
            }
        }
        impl std::ops::$operator<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$operator::$method(self, &other)
            }
        }
    )*};
}
use forward_operators;

#[cfg(test)]
mod tests;
