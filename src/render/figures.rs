//! Numbers as a person reads them: with units, and with no more digits than are known or useful.

use rug::float::Round;
use rug::{Float, Rational};

use crate::layout::Layout;
use crate::prove::decimal::text::{decimal_text, round_decimal};
use crate::trusted::number::power_of_ten;
use crate::{Enclosure, Input};

/// How many digits a figure shows.
const DIGITS: i32 = 5;

/// A number to `digits` significant digits, or all its whole ones, with commas between thousands.
pub(crate) fn figure(value: &Rational, digits: i32, round: Round) -> String {
    let near = Float::with_val(64, value);
    let size = near.clone().abs().log10().floor().to_f64();
    if *value == 0 || !(-5.0..15.0).contains(&size) {
        return if *value == 0 {
            "0".into()
        } else {
            near.to_string_radix_round(10, Some(digits.min(3) as usize), round)
        };
    }
    let text = decimal_text(value, (digits - 1 - size as i32).max(0) as u32, round);
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let (sign, whole) = whole.split_at(usize::from(whole.starts_with('-')));
    let groups: Vec<_> = whole
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    let fraction = fraction.trim_end_matches('0');
    format!(
        "{sign}{}{}{fraction}",
        groups.join(","),
        if fraction.is_empty() { "" } else { "." }
    )
}

/// One figure if the ends agree to nearly all its digits, and else both ends.
fn enclosed(low: &Rational, high: &Rational) -> String {
    let width = Rational::from(high - low);
    let known = (2..=DIGITS)
        .rev()
        .find(|&digits| width.clone() * power_of_ten(digits) <= *high);
    match known {
        Some(digits) => figure(&(Rational::from(low + high) / 2u32), digits, Round::Nearest),
        None if *low == 0 => format!("less than {}", figure(high, 2, Round::Up)),
        None => format!(
            "{} to {}",
            figure(low, 3, Round::Down),
            figure(high, 3, Round::Up)
        ),
    }
}

/// The middle of an enclosure to `digits` decimals, if that is within one unit of both ends.
pub(crate) fn to_decimals(enclosure: &Enclosure, digits: u32) -> String {
    if !enclosure.is_within(digits) {
        return format!("{} to {}", enclosure.lower(), enclosure.upper());
    }
    let middle = Rational::from(enclosure.lo() + enclosure.hi()) / 2u32;
    format!(
        "{} ± 1e-{digits}",
        decimal_text(&middle, digits, Round::Nearest)
    )
}

/// Only a share that is proved whole shows as 100%, and only one proved nothing as 0%.
pub(crate) fn percent(share: &Enclosure) -> String {
    let [low, high] = [share.lo(), share.hi()].map(|end| Rational::from(end * 100u32));
    if low == high && low.is_integer() {
        return format!("{low}%");
    }
    let middle = Rational::from(&low + &high) / 2u32;
    let is_telling = |&decimals: &i32| {
        round_decimal(&low, decimals, Round::Nearest) > 0
            && round_decimal(&high, decimals, Round::Nearest) < 100
    };
    let known = |&decimals: &i32| Rational::from(&high - &low) <= power_of_ten(-decimals);
    match (2..=6).take_while(known).find(is_telling) {
        Some(decimals) => format!(
            "{}%",
            decimal_text(&middle, decimals as u32, Round::Nearest)
        ),
        None if low > 99.9 => format!(
            "over {}%",
            decimal_text(&low.min(Rational::from((999_999, 10_000))), 4, Round::Down)
        ),
        None if high < 0.01 => format!("under {}%", decimal_text(&high, 4, Round::Up)),
        None => format!(
            "{}% to {}%",
            decimal_text(&low, 2, Round::Down),
            decimal_text(&high, 2, Round::Up)
        ),
    }
}

/// The units that an input's lengths are shown in.
pub(crate) struct Units {
    /// That of the cover's coordinates.
    plane: Option<&'static str>,
    /// That of the ranges, with its length in the cover's.
    range: Option<(&'static str, Rational)>,
}

impl Units {
    pub fn of(input: Option<&Input>) -> Self {
        let layout = input.and_then(Input::layout);
        let range = layout.and_then(Layout::range_unit);
        Self {
            plane: layout.and_then(Layout::plane_unit),
            range: range.and_then(|(symbol, length)| Some((symbol, length.as_rational()?.clone()))),
        }
    }

    /// A unit that suits a length of this size, with its own length in the cover's.
    pub fn suiting(&self, length: f64) -> (&'static str, Rational) {
        match (self.plane, &self.range) {
            (_, Some((symbol @ ("mi" | "nmi"), own))) if length >= own.to_f64() => {
                (symbol, own.clone())
            }
            (Some("m"), _) if length >= 1e3 => ("km", 1_000.into()),
            (plane, _) => (plane.unwrap_or(""), 1.into()),
        }
    }

    pub fn area(&self, area: &Enclosure) -> String {
        let (symbol, length) = self.suiting(area.to_f64().sqrt());
        let [low, high] = [area.lo(), area.hi()].map(|end| end / length.clone().square());
        match symbol {
            "" => format!("an area of {}", enclosed(&low, &high)),
            _ => format!("{} {symbol}²", enclosed(&low, &high)),
        }
    }

    /// In the user's own unit, and rounded up, so that it still covers.
    pub fn range(&self, range: &Rational) -> String {
        let (symbol, length) = self
            .range
            .clone()
            .unwrap_or((self.plane.unwrap_or(""), 1.into()));
        format!("{} {symbol}", figure(&(range / length), DIGITS, Round::Up))
            .trim_end()
            .into()
    }
}

/// A coordinate to about ten digits.
pub(crate) fn coordinate(value: f64) -> String {
    format!("{value:.8e}").parse::<f64>().map_or_else(
        |_| value.to_string(),
        |value| format!("{value:?}").trim_end_matches(".0").into(),
    )
}
