//! What all kinds of number share.

use std::ops::{Add, Div, Mul, Neg, Sub};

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

/// Derives the owned forms of an operator from its form on two references.
macro_rules! forward_operators {
    ($type:ty) => {
        impl super::scalar::Scalar for $type {}
        super::scalar::forward_operators!($type, Add add, Sub sub, Mul mul, Div div);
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
pub(super) use forward_operators;
