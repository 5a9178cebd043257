//! From a line to its cells. The `csv` crate forgives stray quotation marks, and so loses rows and
//! shifts columns without a word; here they are faults.

use std::borrow::Cow;

use super::fixed_width::Spans;

#[derive(Clone, PartialEq)]
pub(super) enum Separator {
    Mark(u8),
    /// Any run of blanks.
    Blanks,
    Fixed(Spans),
}

pub(super) fn line_end(text: &str, start: usize) -> usize {
    memchr::memchr(b'\n', &text.as_bytes()[start..]).map_or(text.len(), |at| start + at + 1)
}

/// A quoted cell's text, in which a doubled quotation mark stands for one.
pub(in crate::layout) fn unescaped(cell: &str) -> Cow<'_, str> {
    if cell.contains('"') {
        cell.replace("\"\"", "\"").into()
    } else {
        cell.into()
    }
}

/// The place of the quotation mark that closes the one at `open`.
fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

impl Separator {
    /// Splits a line, taking no notice of quotation marks. False if the cells do not line up.
    pub fn split<'a>(&self, line: &'a str, cells: &mut Vec<&'a str>) -> bool {
        cells.clear();
        match self {
            Self::Blanks => cells.extend(line.split_whitespace()),
            Self::Fixed(spans) => return spans.split(line, cells),
            Self::Mark(mark) => {
                let mut start = 0;
                for end in memchr::memchr_iter(*mark, line.as_bytes()).chain([line.len()]) {
                    let cell = line[start..end].trim_ascii();
                    let is_trimmed = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
                    let is_trimmed =
                        is_trimmed(cell.as_bytes().first()) && is_trimmed(cell.as_bytes().last());
                    cells.push(if is_trimmed { cell } else { cell.trim() });
                    start = end + 1;
                }
            }
        }
        true
    }

    fn ends_cell(&self, byte: u8) -> bool {
        match self {
            Self::Mark(mark) => byte == *mark || byte == b'\n',
            _ => byte.is_ascii_whitespace(),
        }
    }

    /// Splits the record at `start`, which quoted cells may carry over several lines, and returns
    /// its end. A quotation mark opens a cell only at its start, blanks aside.
    pub fn split_quoted<'a>(
        &self,
        text: &'a str,
        start: usize,
        cells: &mut Vec<&'a str>,
    ) -> Result<usize, &'static str> {
        let (bytes, is_marked) = (text.as_bytes(), matches!(self, Self::Mark(_)));
        let find = |from: usize, wanted: &dyn Fn(u8) -> bool| {
            (from..bytes.len())
                .find(|&at| wanted(bytes[at]))
                .unwrap_or(bytes.len())
        };
        let is_blank = |byte| matches!(byte, b' ' | b'\t' | b'\r');
        let after_blanks = |from| {
            find(from, &|byte| {
                !is_blank(byte) || (is_marked && self.ends_cell(byte))
            })
        };
        let mut at = start;
        cells.clear();
        loop {
            at = after_blanks(at);
            let mut end = find(at, &|byte| self.ends_cell(byte));
            let mut cell = text[at..end].trim();
            if cell.starts_with('"') {
                let open = end - text[at..end].trim_start().len();
                let close = closing_quote(bytes, open).ok_or("a quotation mark is never closed")?;
                let after = if is_marked {
                    after_blanks(close + 1)
                } else {
                    close + 1
                };
                if bytes.get(after).is_none_or(|&byte| self.ends_cell(byte)) {
                    (cell, end) = (text[open + 1..close].trim(), after);
                } else if close > end {
                    return Err("a quotation mark is never closed, or text follows it in its cell");
                }
            }
            if is_marked || at < end {
                cells.push(cell);
            }
            if bytes.get(end).is_none_or(|&byte| byte == b'\n') {
                return Ok(bytes.len().min(end + 1));
            }
            at = end + 1;
        }
    }
}
