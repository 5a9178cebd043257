//! Cells as people type them: `2 km`, `NW`, `50°00'18"N`.

use rug::Rational;
use rug::float::Round;

use crate::layout::vocabulary::{self, Meaning, fold};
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
    let number = cell.trim_end_matches(|c: char| c.is_alphabetic() || "°˚ ".contains(c));
    (
        number,
        Some(cell[number.len()..].trim()).filter(|unit| !unit.is_empty()),
    )
}

/// A word as a point of the compass in one language.
pub(super) struct CompassReading {
    /// Sixteenths of a turn, clockwise from north.
    point: usize,
    language: &'static str,
}

/// English comes first.
pub(super) fn compass_readings(cell: &str) -> impl Iterator<Item = CompassReading> + use<> {
    let is_word = cell.starts_with(char::is_alphabetic) && !cell.contains([';', ',', '/']);
    let word = fold(if is_word { cell } else { "" });
    let short = ["north", "east", "south", "west"]
        .iter()
        .fold(word.clone(), |text, word| text.replace(word, &word[..1]));
    let english = COMPASS
        .iter()
        .position(|&point| point == short && cell.is_ascii());
    let english = english.map(|point| CompassReading {
        point,
        language: "en",
    });
    let listed = vocabulary::senses(&word).iter();
    english
        .into_iter()
        .chain(listed.filter_map(|sense| match sense.meaning {
            Meaning::Compass(eighths) => Some(CompassReading {
                point: 2 * usize::from(eighths),
                language: sense.language,
            }),
            _ => None,
        }))
}

/// The azimuth of a point of the compass, in degrees. `S` is north in Czech, and `O` is east in
/// German but west in French, so the `languages` of the column's heading go first, then English,
/// then all others. Those that count must agree.
pub(super) fn compass_point(cell: &str, languages: &[&str]) -> Option<Real> {
    let readings: Vec<_> = compass_readings(cell).collect();
    let among = |is_wanted: &dyn Fn(&str) -> bool| {
        let wanted = readings.iter().filter(|own| is_wanted(own.language));
        let points: Vec<_> = wanted.map(|own| own.point).collect();
        (!points.is_empty()).then_some(points)
    };
    // A letter or two could mean anything in a language that is not known.
    let is_spelled_out = cell.len() > 2;
    let points = among(&|language| languages.contains(&language))
        .or_else(|| among(&|language| language == "en"))
        .or_else(|| among(&|_| is_spelled_out))?;
    let degrees = Real::ratio(360 * points[0] as i32, COMPASS.len() as i32);
    points
        .iter()
        .all(|&point| point == points[0])
        .then_some(degrees)
}

/// The two bearings of such as `230-290` or `NE-SE`.
pub(super) fn split_span(cell: &str) -> Option<[&str; 2]> {
    let (from, to) = cell.split_once(['-', '–'])?;
    let is_bearing = |text: &str| {
        let number = split_unit(text).0;
        let is_digits = number
            .bytes()
            .all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
        (is_digits && !number.is_empty() && !text.ends_with(['e', 'E', 'd', 'D']))
            || compass_readings(text).next().is_some()
    };
    let is_one_point = compass_readings(cell).next().is_some();
    Some([from.trim(), to.trim()])
        .filter(|ends| !is_one_point && ends.iter().all(|end| is_bearing(end)))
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
