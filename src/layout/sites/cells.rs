//! Cells as people type them: `2 km`, `NW`, `50°00'18"N`.

use rug::Rational;
use rug::float::Round;

use crate::prove::decimal::text::round_decimal;
use crate::trusted::number::{Real, parse_decimal};

const COMPASS: [&str; 16] = [
    "n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw",
    "nnw",
];
/// Sixtieths rarely end, and 10⁻¹⁴ degrees are a nanometre.
const DEGREE_DECIMALS: i32 = 14;

/// The letters that give a coordinate its sign.
#[derive(Clone, Copy)]
pub(super) struct Hemispheres {
    positive: char,
    negative: char,
}

pub(super) const EAST_WEST: Hemispheres = Hemispheres {
    positive: 'E',
    negative: 'W',
};
pub(super) const NORTH_SOUTH: Hemispheres = Hemispheres {
    positive: 'N',
    negative: 'S',
};

pub(super) fn is_empty(cell: &str) -> bool {
    matches!(
        cell,
        "" | "NA" | "N/A" | "n/a" | "#N/A" | "null" | "NULL" | "NaN" | "nan" | "None" | "-" | "\\N"
    )
}

/// The number, and the unit after it if there is one.
pub(super) fn split_unit(cell: &str) -> (&str, Option<&str>) {
    let cell = cell
        .strip_suffix('.')
        .filter(|rest| rest.ends_with(char::is_alphabetic))
        .unwrap_or(cell);
    let number = cell.trim_end_matches(|c: char| c.is_alphabetic() || "° ".contains(c));
    (
        number,
        Some(cell[number.len()..].trim()).filter(|unit| !unit.is_empty()),
    )
}

/// The azimuth of a point of the compass, in degrees.
pub(super) fn compass_point(cell: &str) -> Option<Real> {
    if !cell.starts_with(char::is_alphabetic) {
        return None;
    }
    let long = cell.to_lowercase().replace([' ', '-'], "");
    let short = ["north", "east", "south", "west"]
        .iter()
        .fold(long, |text, word| text.replace(word, &word[..1]));
    COMPASS
        .iter()
        .position(|&point| point == short)
        .map(|at| Real::ratio(360 * at as i32, COMPASS.len() as i32))
}

/// Degrees with minutes and seconds, or with a hemisphere.
pub(super) fn sexagesimal(cell: &str, letters: Hemispheres) -> Option<Rational> {
    // In `50d0m18s` the last letter is not south.
    let is_lettered = cell.contains('d') && cell.contains('m');
    let hemisphere = |c: char| {
        [letters.positive, letters.negative].contains(&c.to_ascii_uppercase())
            && !(is_lettered && c == 's')
    };
    let letter = [cell.chars().next()?, cell.chars().next_back()?]
        .into_iter()
        .find(|&c| hemisphere(c));
    let bare = cell
        .strip_prefix(hemisphere)
        .or(cell.strip_suffix(hemisphere))
        .unwrap_or(cell)
        .trim();
    let unsigned = bare.strip_prefix(['-', '−']);
    let is_negative = match (letter, unsigned) {
        (Some(_), Some(_)) => return None,
        (Some(letter), None) => letter.to_ascii_uppercase() == letters.negative,
        (None, sign) => sign.is_some(),
    };
    let mut rest = unsigned.unwrap_or(bare.trim_start_matches('+'));
    let (mut degrees, mut sixtieths) = (Rational::new(), 1);
    let marks: [&[&str]; 3] = [
        &["°", "º", "˚", "deg", "d", ":", "-"],
        &["'", "′", "’", "´", "m", ":", "-"],
        &["\"\"", "\"", "″", "”", "''", "′′", "’’", "s"],
    ];
    for marks in marks {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        let number = &rest[..rest.len() - after.len()];
        let value = parse_decimal(&number.replace(',', "."))
            .ok()
            .filter(|value| sixtieths == 1 || *value < 60)?;
        degrees += value / sixtieths;
        let mark = marks
            .iter()
            .find_map(|mark| after.trim_start().strip_prefix(mark));
        rest = mark.unwrap_or(after).trim_start();
        if rest.is_empty() {
            let degrees = round_decimal(&degrees, DEGREE_DECIMALS, Round::Nearest);
            return Some(if is_negative { -degrees } else { degrees });
        }
        // Only the last part may have a fraction.
        sixtieths *= Some(60).filter(|_| !number.contains(['.', ',']))?;
    }
    None
}
