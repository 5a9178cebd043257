//! Numbers as people type them, kept exact.

use super::vocabulary::narrow;
use crate::prove::cover::table::{Entry, ShapeTable};
use crate::prove::decimal::text::exact_text;

use crate::trusted::number::{MAX_EXPONENT, Real, parse_decimal};

/// The most characters of digits in a decimal that is kept compactly.
const MAX_PLAIN_LENGTH: usize = 400;

/// What the cells so far say about the decimal mark.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    point: Evidence,
    comma: Evidence,
}

/// What they say of one mark.
#[derive(Clone, Debug, Default)]
struct Evidence {
    /// Some cell can only be read with this mark as the decimal one.
    is_sure: bool,
    first_doubtful: Option<DoubtfulCell>,
}

/// A cell such as `1,234`, in which the mark may group thousands.
#[derive(Clone, Debug)]
pub(super) struct DoubtfulCell {
    /// Where its row starts.
    pub start: usize,
    pub text: String,
}

pub(super) enum BadNumber {
    Malformed,
    /// With the cause.
    OutOfRange(String),
}

impl Evidence {
    fn merge(&mut self, later: Self) {
        self.is_sure |= later.is_sure;
        self.first_doubtful = self.first_doubtful.take().or(later.first_doubtful);
    }
}

impl Marks {
    pub fn merge(&mut self, later: Self) {
        self.point.merge(later.point);
        self.comma.merge(later.comma);
    }

    /// A cell that was read with a decimal mark which the rest of the file does not bear out.
    /// Without evidence, the mark is `usual`.
    pub fn ambiguity(&self, usual: char) -> Option<&DoubtfulCell> {
        let Self { point, comma } = self;
        let trusts_point = point.is_sure || (!comma.is_sure && usual == '.');
        // Beside a decimal point, a comma may group thousands even if another is decimal.
        let trusts_comma = !point.is_sure && (comma.is_sure || usual == ',');
        (point.first_doubtful.as_ref().filter(|_| !trusts_point))
            .or(comma.first_doubtful.as_ref().filter(|_| !trusts_comma))
    }

    pub fn has_commas(&self) -> bool {
        self.comma.is_sure || self.comma.first_doubtful.is_some()
    }

    /// As [`Self::read`], for the usual cell: a short decimal with a point.
    pub fn read_plain(&mut self, cell: &str, start: usize, given: Option<char>) -> Option<Entry> {
        let entry = plain(cell).filter(|_| given != Some(','))?;
        // Once a point is sure to be decimal, a cell such as `1.234` adds nothing.
        if !self.point.is_sure {
            self.note(cell, '.', start, given);
        }
        Some(entry)
    }

    /// Reads a cell in the row at `start`. `given` is the decimal mark, if it is known.
    pub fn read(
        &mut self,
        cell: &str,
        start: usize,
        given: Option<char>,
        table: &mut ShapeTable,
    ) -> Result<Entry, BadNumber> {
        if let Some(entry) = self.read_plain(cell, start, given) {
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

        if fraction.contains(grouping)
            || (whole.contains(grouping) && !is_grouped(whole, &grouping))
        {
            return Err(BadNumber::Malformed);
        }
        let entry = exact(&text.replace(grouping, "").replace(',', "."), table);
        // The parser quotes a text that is no number, and only such a one.
        let entry = entry.map_err(|cause| match cause.starts_with('`') {
            true => BadNumber::Malformed,
            false => BadNumber::OutOfRange(cause),
        })?;
        self.note(&text, decimal, start, given);
        Ok(entry)
    }

    fn note(&mut self, text: &str, mark: char, start: usize, given: Option<char>) {
        if given.is_some() || !text.contains(mark) {
            return;
        }
        let evidence = match mark {
            ',' => &mut self.comma,
            _ => &mut self.point,
        };
        if is_grouped(text, &[mark]) {
            let cell = || DoubtfulCell {
                start,
                text: text.into(),
            };
            evidence.first_doubtful.get_or_insert_with(cell);
        } else {
            evidence.is_sure = true;
        }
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
        || end > MAX_PLAIN_LENGTH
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
