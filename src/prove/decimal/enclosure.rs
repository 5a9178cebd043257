//! The form in which results leave the library.

use std::fmt;

use rug::Rational;
use rug::float::Round;
use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::text::{decimal_text, round_decimal};
use crate::trusted::number::Interval;

/// Two decimals between which the true value lies, both ends included.
///
/// It serialises as `{"lower": "…", "upper": "…"}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    lo: Rational,
    hi: Rational,
    decimals: u32,
}

impl Enclosure {
    /// Rounds outwards to `decimals` places.
    pub(crate) fn new(lo: &Rational, hi: &Rational, decimals: u32) -> Self {
        Self {
            lo: round_decimal(lo, decimals as i32, Round::Down),
            hi: round_decimal(hi, decimals as i32, Round::Up),
            decimals,
        }
    }

    /// `None` for the whole line.
    pub(crate) fn from_interval(interval: &Interval, decimals: u32) -> Option<Self> {
        let (lo, hi) = (interval.lo().to_rational()?, interval.hi().to_rational()?);
        Some(Self::new(&lo, &hi, decimals))
    }

    pub(crate) fn lo(&self) -> &Rational {
        &self.lo
    }

    pub(crate) fn hi(&self) -> &Rational {
        &self.hi
    }

    pub(crate) fn decimals(&self) -> u32 {
        self.decimals
    }

    /// Whether its ends differ by at most 10^−`digits`.
    pub(crate) fn is_within(&self, digits: u32) -> bool {
        Rational::from(&self.hi - &self.lo)
            <= crate::trusted::number::power_of_ten(-(digits as i32))
    }

    /// A decimal that is at most the true value.
    pub fn lower(&self) -> String {
        decimal_text(&self.lo, self.decimals, Round::Down)
    }

    /// A decimal that is at least the true value.
    pub fn upper(&self) -> String {
        decimal_text(&self.hi, self.decimals, Round::Up)
    }

    /// A float near the middle, for plotting and sorting. It bounds nothing.
    pub fn to_f64(&self) -> f64 {
        (Rational::from(&self.lo + &self.hi) / 2u32).to_f64()
    }
}

impl fmt::Display for Enclosure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "[{}, {}]", self.lower(), self.upper())
    }
}

impl Serialize for Enclosure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Enclosure", 2)?;
        object.serialize_field("lower", &self.lower())?;
        object.serialize_field("upper", &self.upper())?;
        object.end()
    }
}
