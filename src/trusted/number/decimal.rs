//! Reads decimal text as exact rationals.

use rug::ops::Pow;
use rug::{Integer, Rational};

/// The most digits that a written number may have.
const MAX_DIGITS: usize = 10_000;
/// The largest power of ten that a written number may carry.
pub(crate) const MAX_EXPONENT: i32 = 1_000;

pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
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
