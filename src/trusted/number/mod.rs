//! Numbers, from fast and rough to slow and exact.
//!
//! One contract holds throughout: an enclosure contains the true value. A [`Real`] is an exact
//! number kept as the recipe that made it, and a [`Judge`] finds its sign or says that it cannot.

mod agreement;
mod algebra;
mod bounds;
mod decimal;
mod elementary;
mod interval;
mod judge;
pub(crate) mod range;
mod real;
mod scalar;

pub(crate) use agreement::{Agreement, Difference, least_gap};
pub(crate) use algebra::Algebra;
pub(crate) use bounds::Bounds;
pub(crate) use decimal::{MAX_EXPONENT, parse_decimal, parse_rational, power_of_ten};
pub(crate) use interval::Interval;
pub(crate) use judge::{DEFAULT_MAX_BITS, Judge, Margin, Undefined};
pub(crate) use real::{End, Op, Real};
pub(crate) use scalar::Scalar;

#[cfg(test)]
#[path = "../../../tests/unit/number.rs"]
mod tests;
