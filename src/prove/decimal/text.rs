//! Writes rationals as decimals.

use rug::float::Round;
use rug::{Integer, Rational};

use crate::trusted::number::power_of_ten;

/// Enough binary digits to hold this many decimal ones: log₂10 < 10/3.
pub(crate) fn bits_for_digits(digits: u32) -> u32 {
    digits * 10 / 3 + 1
}

/// Rounds to a multiple of 10^−`decimals`: `Down` towards −∞, `Up` towards +∞.
pub(crate) fn round_decimal(value: &Rational, decimals: i32, round: Round) -> Rational {
    let scaled = value * power_of_ten(decimals);
    let whole = match round {
        Round::Down => scaled.floor(),
        Round::Up => scaled.ceil(),
        Round::Zero => scaled.trunc(),
        _ => scaled.round(),
    };
    whole * power_of_ten(-decimals)
}

/// Writes exactly `decimals` digits after the point.
pub(crate) fn decimal_text(value: &Rational, decimals: u32, round: Round) -> String {
    let scaled = round_decimal(value, decimals as i32, round) * power_of_ten(decimals as i32);
    let sign = if scaled < 0 { "-" } else { "" };
    let digits = scaled.numer().as_abs().to_string();
    let digits = "0".repeat((decimals as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals as usize);
    let point = if decimals == 0 { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}

/// Writes a rational without loss: as a decimal if it is one, else as `p/q`.
pub(crate) fn exact_text(value: &Rational) -> String {
    let (rest, twos) = value.denom().clone().remove_factor(&Integer::from(2));
    let (rest, fives) = rest.remove_factor(&Integer::from(5));
    if rest == 1 {
        decimal_text(value, twos.max(fives), Round::Down)
    } else {
        value.to_string()
    }
}
