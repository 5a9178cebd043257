//! Small pieces of text: counts, sizes and points as messages show them, and HTML.

/// What a workbook's reader puts for a formula whose value was not stored.
pub(super) const UNCOMPUTED: &str = "a formula with no stored value";

/// Such as "1 ring" or "3 rings".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A float to so many significant digits, without trailing zeros.
pub(super) fn significant(value: f64, digits: usize) -> String {
    let short: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if short == 0.0 || (1e-5..1e15).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}

pub(super) fn shown_point([x, y]: [f64; 2]) -> String {
    format!("({}, {})", significant(x, 9), significant(y, 9))
}

/// HTML with each tag cut down to its closing bracket.
pub(super) fn without_tags(text: &str) -> String {
    let mut parts = text.split('<');
    let first = parts.next().unwrap_or_default();
    let later = parts.map(|part| part.find('>').map_or(part, |end| &part[end..]));
    [first].into_iter().chain(later).collect()
}
