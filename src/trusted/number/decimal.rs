//! Exact conversion between decimal text and rationals.

use rug::float::Round;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The most digits that a written number may have.
const MAX_DIGITS: usize = 10_000;
/// The largest power of ten that a written number may carry.
pub(crate) const MAX_EXPONENT: i32 = 1_000;

pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

/// Enough binary digits to hold this many decimal ones: log₂10 < 10/3.
pub(crate) fn bits_for_digits(digits: u32) -> u32 {
    digits * 10 / 3 + 1
}

/// Reads `-12.5e-3` and the like as exactly that decimal.
pub(crate) fn parse_decimal(text: &str) -> Result<Rational, String> {
    let malformed = || format!("`{}` is not a number", crate::trusted::error::excerpt(text));
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let digits = format!("{whole}{fraction}");
    if !is_digits(&digits) || !is_digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)) {
        return Err(malformed());
    }
    if digits.len() > MAX_DIGITS {
        return Err(format!("a number may have at most {MAX_DIGITS} digits"));
    }
    let exponent = (exponent.parse::<i32>().ok())
        .filter(|exponent| (-MAX_EXPONENT..=MAX_EXPONENT).contains(exponent))
        .ok_or_else(|| format!("a number's exponent may be at most ±{MAX_EXPONENT}"))?;
    let digits: Integer = digits.parse().map_err(|_| malformed())?;
    let value = power_of_ten(exponent - fraction.len() as i32) * digits;
    Ok(if text.starts_with('-') { -value } else { value })
}

/// Reads a decimal, or a quotient `p/q` of two.
pub(crate) fn parse_rational(text: &str) -> Result<Rational, String> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        return parse_decimal(text);
    };
    let denominator = parse_decimal(denominator)?;
    if denominator == 0 {
        return Err("division by zero".into());
    }
    Ok(parse_decimal(numerator)? / denominator)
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
