//! What one cell of an unused column looks like.

use super::cells::{compass_readings, split_unit};
use crate::layout::headings::{Heading, Topic};
use crate::layout::units::{Angle, Length};
use crate::layout::vocabulary::{self, Meaning, fold};
use crate::layout::words::{UNCOMPUTED, without_tags};

/// A turn in gons.
pub(super) const LARGEST_ANGLE: f64 = 400.0;
/// Longer text is only searched for keys, and only so far.
const MAX_WORD_BYTES: usize = 60;
const MAX_SEARCHED_BYTES: usize = 20_000;
/// What may stand between the numbers of a list or a span.
const LIST_MARKS: &str = "-–~;,/|[]() ";
/// What parts a key from its value in JSON, hstore, `key=value` and HTML.
const KEY_MARKS: [char; 4] = [':', '=', '>', '：'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sign {
    Number(f64),
    /// Such as `230-290`, `0;120;240` or `120 st.`: angles, for all that can be told.
    Angles,
    /// A number with a degree sign, or a unit of angle.
    Degrees,
    /// A number with a unit of length.
    Length,
    Compass,
    /// Such as `N` or `SO`, which have many other meanings.
    CompassLetters,
    Unit(Length),
    /// The name of a unit of angle other than degrees.
    AngleUnit,
    /// A key with a value, as in `{"azimuth": 120}`.
    Key(Topic),
    /// The same without a mark, as in `facing north`.
    Mention(Topic),
    Retired,
    Active,
    No,
    Date,
    /// Text with no digit.
    Word,
    /// Any other text.
    Code,
}

fn number(text: &str) -> Option<f64> {
    let value: f64 = text
        .parse()
        .or_else(|_| text.replace(',', ".").parse())
        .ok()?;
    value.is_finite().then_some(value)
}

/// The usual cell, which needs no look at the vocabulary.
pub(super) fn of_number(cell: &str) -> Option<Sign> {
    // An azimuth may be padded to three digits; a longer number with a leading zero is a code.
    let is_padded = cell.len() > 3 && cell.starts_with('0') && !cell.contains(['.', ',']);
    let value = cell
        .ends_with(|c: char| c.is_ascii_digit())
        .then(|| number(cell))??;
    Some(if is_padded {
        Sign::Code
    } else {
        Sign::Number(value)
    })
}

pub(super) fn of_text(cell: &str) -> Sign {
    if cell == UNCOMPUTED {
        return Sign::Angles;
    }
    let is_short = cell.len() <= MAX_WORD_BYTES;
    let has_digit = cell.contains(char::is_numeric);
    let plain = match (is_short, has_digit) {
        (true, true) => of_digits(cell),
        (true, false) => of_word(cell),
        (false, _) => None,
    };
    plain.or_else(|| of_keys(cell)).unwrap_or_else(|| match () {
        () if is_short && vocabulary::holds(&fold(cell), Meaning::Retired) => Sign::Retired,
        () if is_short && !has_digit => Sign::Word,
        () => Sign::Code,
    })
}

fn of_digits(cell: &str) -> Option<Sign> {
    let (digits, unit) = split_unit(cell);
    let is_list_mark = |c: char| LIST_MARKS.contains(c) || "°º".contains(c);
    let parts: Vec<_> = digits
        .split(is_list_mark)
        .filter(|part| !part.is_empty())
        .collect();
    let values: Vec<_> = parts.iter().map_while(|part| number(part)).collect();
    if values.len() < parts.len() || values.is_empty() {
        return is_quadrant_bearing(cell).then_some(Sign::Degrees);
    }
    let are_angles = values.iter().all(|&value| value <= LARGEST_ANGLE);
    // A day and a month stand side by side, whatever their order.
    let is_day = |pair: &[f64]| pair.iter().all(|value| (1.0..=31.0).contains(value));
    Some(match unit {
        Some(unit) if Angle::named(unit).is_some() => Sign::Degrees,
        Some(unit) if Length::named(unit).is_some() => Sign::Length,
        Some(unit) if unit.contains('°') => Sign::Code,
        None if values.len() == 3
            && values.windows(2).any(is_day)
            && !cell.contains([';', ',']) =>
        {
            Sign::Date
        }
        _ if are_angles => Sign::Angles,
        _ => Sign::Code,
    })
}

/// Such as `N45°E`.
fn is_quadrant_bearing(cell: &str) -> bool {
    let middle = cell
        .strip_prefix(['N', 'S'])
        .and_then(|rest| rest.strip_suffix(['E', 'W']));
    middle
        .is_some_and(|text| number(text.trim_matches([' ', '°'])).is_some_and(|turn| turn <= 90.0))
}

fn of_word(cell: &str) -> Option<Sign> {
    let word = fold(cell);
    let means = |meaning| vocabulary::means(&word, meaning);
    let is_compass = compass_readings(cell).next().is_some();
    Some(match Length::named(cell) {
        _ if is_compass && word.len() > 3 => Sign::Compass,
        _ if is_compass && !cell.is_ascii() && cell.len() > 2 => Sign::Compass,
        _ if is_compass && ["nw", "sw"].iter().any(|end| word.ends_with(end)) => Sign::Compass,
        _ if is_compass && word != "no" => Sign::CompassLetters,
        Some(unit) => Sign::Unit(unit),
        None if Angle::named(cell).is_some_and(|unit| unit.name != "degrees") => Sign::AngleUnit,
        None if means(Meaning::No) => Sign::No,
        None if means(Meaning::Active) || means(Meaning::Yes) => Sign::Active,
        None => return None,
    })
}

/// A word for a direction, an opening or a range that is followed by a value.
fn of_keys(cell: &str) -> Option<Sign> {
    let text = without_tags(&cell[..cell.floor_char_boundary(MAX_SEARCHED_BYTES)]);
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let (mut rest, mut words, mut found) = (&*text, Vec::new(), None);
    while let Some(start) = rest.find(|c| !is_mark(c)) {
        let end = rest[start..]
            .find(is_mark)
            .map_or(rest.len(), |at| start + at);
        let (marks, word) = (&rest[..start], &rest[start..end]);
        rest = &rest[end..];
        let is_keyed = marks.contains(KEY_MARKS);
        let is_number = word.starts_with(|c: char| c.is_ascii_digit());
        if !words.is_empty() && (is_number || compass_readings(word).next().is_some()) {
            let topic = topic_of_key(&words.join(" "), is_number);
            match topic.filter(|&topic| topic != Topic::BlindZone || word != "0") {
                Some(topic @ (Topic::Direction | Topic::Opening)) if is_keyed => {
                    return Some(Sign::Key(topic));
                }
                Some(topic) if is_keyed => found = Some(Sign::Key(topic)),
                Some(topic) => found = found.or(Some(Sign::Mention(topic))),
                None => {}
            }
        }
        // A key may have several words, as `camera:direction` and `wind direction` do.
        if is_number || ![" ", ":", "-", " ("].contains(&marks) {
            words.clear();
        }
        words.extend((!is_number).then_some(word));
        words.drain(..words.len().saturating_sub(3));
    }
    found
}

/// Only a direction can have a point of the compass as its value.
fn topic_of_key(key: &str, has_number: bool) -> Option<Topic> {
    match Heading::new(key).topic() {
        Topic::Direction => Some(Topic::Direction),
        topic @ (Topic::Opening | Topic::Range | Topic::BlindZone) if has_number => Some(topic),
        _ => None,
    }
}
