//! Numbers and users' text as they stand in a statement.

use rug::Rational;
use rug::float::Round;

use super::dimensions::Dimension;
use crate::Enclosure;
use crate::prove::decimal::text::{exact_text, round_decimal};
use crate::trusted::error::excerpt;

/// A plain decimal, marked `≈` unless it is exact.
pub(super) fn shown(value: &Enclosure) -> String {
    if value.lo() == value.hi() {
        return exact_text(value.lo());
    }
    // The enclosure has three digits to spare.
    let decimals = value
        .lower()
        .split_once('.')
        .map_or(0, |parts| parts.1.len());
    let middle = Rational::from(value.lo() + value.hi()) / 2u32;
    let rounded = round_decimal(&middle, (decimals as i32 - 3).max(0), Round::Nearest);
    format!("≈{}", exact_text(&rounded))
}

pub(crate) fn listed(dimensions: &[Dimension]) -> String {
    let one = |Dimension { name, values }: &Dimension| match &values[..] {
        [x, y] => format!("{name} ({}, {})", shown(x), shown(y)),
        _ => format!("{name} {}", values.iter().map(shown).collect::<String>()),
    };
    dimensions.iter().map(one).collect::<Vec<_>>().join(", ")
}

/// The start of a user's text, as [`quoted_whole`] shows it.
pub(crate) fn quoted(text: &str) -> String {
    quoted_whole(&excerpt(&on_one_line(text)))
}

fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A user's text in quotes, with nothing in it that could seem to close them or turn the line.
pub(super) fn quoted_whole(text: &str) -> String {
    let text = on_one_line(text);
    let mut previous = ' ';
    let escaped = text.chars().map(|c| {
        let is_plain = match c {
            '"' | '\\' | '`' => false,
            '\'' => previous != c,
            ' '..='~' | '°' | '×' | '–' | '−' | '…' | '≤' | '≥' | '≈' => true,
            // Latin, Greek, Cyrillic and East Asian letters: all run left to right.
            'À'..='ƿ' | 'Ǆ'..='ʯ' | 'Ά'..='ԯ' | 'ぁ'..='ヺ' | '一'..='힣' => {
                c.is_alphanumeric()
            }
            _ => false,
        };
        previous = c;
        if is_plain {
            c.to_string()
        } else {
            c.escape_unicode().to_string()
        }
    });
    format!("\"{}\"", escaped.collect::<String>())
}
