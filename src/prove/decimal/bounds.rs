//! Encloses a table's decimals without big numbers.

use crate::trusted::number::{Bounds, power_of_ten};

/// The powers of ten that `f64` holds exactly.
const EXACT_POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

impl Bounds {
    /// Encloses `digits` · 10^`exponent`.
    pub fn from_decimal(digits: u64, exponent: i16) -> Self {
        let Some(power) = EXACT_POWERS_OF_TEN.get(usize::from(exponent.unsigned_abs())) else {
            return Self::from_rational(&(power_of_ten(exponent.into()) * digits));
        };
        // Two roundings of at most 2⁻⁵³ each; the margin also pays for its own rounding.
        let near = if exponent < 0 {
            digits as f64 / power
        } else {
            digits as f64 * power
        };
        Self {
            lo: near * (1.0 - 2.0 * f64::EPSILON),
            hi: near * (1.0 + 2.0 * f64::EPSILON),
        }
    }
}
