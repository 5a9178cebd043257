//! Numbers as people type them, kept exact.

use crate::prove::cover::table::{Entry, ShapeTable};
use crate::prove::decimal::text::exact_text;
use crate::trusted::error::excerpt;
use crate::trusted::number::{MAX_EXPONENT, Real, parse_decimal};

/// What the cells so far say about the decimal mark. Index 0 is the point and 1 the comma.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    /// Some cell can only be read with this mark as the decimal one.
    sure: [bool; 2],
    /// The first cell such as `1,234`, in which the mark may group thousands, and where it is.
    doubtful: [Option<(usize, String)>; 2],
}

impl Marks {
    pub fn merge(&mut self, later: Self) {
        for (mark, doubtful) in later.doubtful.into_iter().enumerate() {
            self.sure[mark] |= later.sure[mark];
            self.doubtful[mark] = self.doubtful[mark].take().or(doubtful);
        }
    }

    /// A cell that was read with a decimal mark which the rest of the file does not bear out.
    /// Without evidence, the mark is `usual`.
    pub fn ambiguity(&self, usual: char) -> Option<&(usize, String)> {
        let borne_out =
            |mark: usize| self.sure[mark] || (!self.sure[1 - mark] && ['.', ','][mark] == usual);
        let mixed = self.sure[0] && self.doubtful[1].is_some();
        (0..2)
            .filter(|&mark| !borne_out(mark) || (mixed && mark == 1))
            .find_map(|mark| self.doubtful[mark].as_ref())
    }

    pub fn has_commas(&self) -> bool {
        self.sure[1] || self.doubtful[1].is_some()
    }

    /// As [`Self::read`], for the usual cell: a short decimal with a point.
    pub fn read_plain(&mut self, cell: &str, place: usize, given: Option<char>) -> Option<Entry> {
        let entry = plain(cell).filter(|_| given != Some(','))?;
        // Once a point is sure to be decimal, a cell such as `1.234` adds nothing.
        if !self.sure[0] {
            self.note(cell, 0, place, given);
        }
        Some(entry)
    }

    /// Reads a cell in the row at `place`. `given` is the decimal mark, if it is known.
    pub fn read(
        &mut self,
        cell: &str,
        place: usize,
        given: Option<char>,
        table: &mut ShapeTable,
    ) -> Result<Entry, String> {
        if let Some(entry) = self.read_plain(cell, place, given) {
            return Ok(entry);
        }
        let text = cell
            .chars()
            .map(narrow)
            .collect::<String>()
            .replace(['d', 'D'], "e")
            .replace([' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'], "_");
        let last = text
            .rfind(['.', ','])
            .map(|at| char::from(text.as_bytes()[at]));
        let repeated = last.filter(|&mark| text.matches(mark).count() > 1);
        let decimal = given
            .or(repeated.map(|mark| if mark == '.' { ',' } else { '.' }))
            .or(last)
            .unwrap_or('.');
        let grouping = ['_', if decimal == '.' { ',' } else { '.' }];
        let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
        let malformed = || format!("`{}` is not a number", excerpt(cell));
        if fraction.contains(grouping)
            || (whole.contains(grouping) && !is_grouped(whole, &grouping))
        {
            return Err(malformed());
        }
        let entry = exact(&text.replace(grouping, "").replace(',', "."), table);
        let entry = entry.map_err(|cause| {
            if cause.starts_with('`') {
                malformed()
            } else {
                cause
            }
        })?;
        self.note(&text, usize::from(decimal == ','), place, given);
        Ok(entry)
    }

    fn note(&mut self, text: &str, mark: usize, place: usize, given: Option<char>) {
        let symbol = ['.', ','][mark];
        if given.is_some() || !text.contains(symbol) {
            return;
        }
        if is_grouped(text, &[symbol]) {
            self.doubtful[mark].get_or_insert_with(|| (place, text.into()));
        } else {
            self.sure[mark] = true;
        }
    }
}

/// The ASCII form of a minus sign or of a full-width character.
fn narrow(letter: char) -> char {
    match letter {
        '−' => '-',
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
        _ => letter,
    }
}

/// Whether a cell is a number, with either decimal mark and perhaps in degrees.
pub(super) fn is_number(cell: &str) -> bool {
    let bare = cell
        .trim_end_matches("deg")
        .trim_end_matches('°')
        .trim_end();
    let read = || Marks::default().read(bare, 0, None, &mut ShapeTable::default());
    bare.starts_with(|c: char| !c.is_alphabetic()) && !bare.ends_with(',') && read().is_ok()
}

/// A decimal as programs write it.
pub(super) fn exact(text: &str, table: &mut ShapeTable) -> Result<Entry, String> {
    match plain(text) {
        Some(entry) => Ok(entry),
        None => Ok(table.share(parse_decimal(text)?.into())),
    }
}

/// A computed number, compact if it can be.
pub(super) fn stored(value: Real, table: &mut ShapeTable) -> Entry {
    let text = value.as_rational().map(exact_text);
    (text.and_then(|text| plain(&text))).unwrap_or_else(|| table.share(value))
}

/// Whether the text is a whole number with its thousands set off by these marks.
fn is_grouped(text: &str, marks: &[char]) -> bool {
    let mut groups = text.trim_start_matches(['+', '-']).split(marks);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| {
        (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0')
    }) && groups.all(|group| group.len() == 3 && digits(group))
}

/// A decimal of at most nineteen significant digits, with a point and perhaps an exponent.
pub(super) fn plain(text: &str) -> Option<Entry> {
    let (negative, unsigned) = match text.as_bytes() {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        all => (false, all),
    };
    let (mut digits, mut point, mut end, mut exponent) = (0u64, None, unsigned.len(), 0);
    for (at, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits.checked_mul(10)?.checked_add((byte - b'0').into())?,
            b'.' if point.is_none() => point = Some(at),
            b'e' | b'E' => {
                end = at;
                exponent = std::str::from_utf8(&unsigned[at + 1..])
                    .ok()?
                    .parse()
                    .ok()?;
                break;
            }
            _ => return None,
        }
    }
    if end == usize::from(point.is_some())
        || end > 400
        || !(-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent)
    {
        return None;
    }
    let decimals = point.map_or(0, |at| end - at - 1) as i32;
    Entry::decimal(
        if negative {
            -i128::from(digits)
        } else {
            digits.into()
        },
        exponent - decimals,
    )
}
