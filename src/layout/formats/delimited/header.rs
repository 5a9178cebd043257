//! Finds a table's header and what separates its cells.

use super::fixed_width::{Spans, is_rule};
use super::record::{Separator, line_end, unescaped};
use super::tiers;
use crate::layout::formats::wkt::is_wkt;
use crate::layout::headings::{Heading, is_header, is_row_of_units, pair_named, split_pair};
use crate::layout::layer::find_heading;
use crate::layout::numbers::is_number;
use crate::layout::options::TableOptions;
use crate::layout::units::is_unit;

const SEPARATORS: [Separator; 5] = [
    Separator::Mark(b';'),
    Separator::Mark(b'\t'),
    Separator::Mark(b','),
    Separator::Mark(b'|'),
    Separator::Blanks,
];
/// The header must be within this many lines of text, and at most this long.
const MAX_TITLE_LINES: usize = 100;
const MAX_HEADER_BYTES: usize = 100_000;

pub(super) struct Header {
    pub separator: Separator,
    pub headings: Vec<String>,
    /// Where the header starts, if there is one.
    pub start: Option<usize>,
    /// Where the rows start.
    pub body: usize,
}

pub(super) struct Record<'a> {
    pub cells: Vec<&'a str>,
    pub end: usize,
}

/// The record at `start`; only its first line, if its quoting is at fault.
pub(super) fn record<'a>(text: &'a str, start: usize, separator: &Separator) -> Record<'a> {
    let (mut cells, end) = (Vec::new(), line_end(text, start));
    let quoted = match separator {
        Separator::Fixed(_) => None,
        _ => separator.split_quoted(text, start, &mut cells).ok(),
    };
    if quoted.is_none() {
        separator.split(&text[start..end], &mut cells);
    }
    let end = quoted.unwrap_or(end);
    Record { cells, end }
}

/// The start of the next line that is not blank, a comment or a rule.
pub(super) fn next_row(text: &str, start: usize) -> usize {
    let is_idle = |line: &&str| line.trim().is_empty() || line.starts_with('#') || is_rule(line);
    start
        + text[start..]
            .split_inclusive('\n')
            .take_while(is_idle)
            .map(str::len)
            .sum::<usize>()
}

fn numbers_in(cells: &[&str]) -> usize {
    cells
        .iter()
        .take(MAX_HEADER_BYTES)
        .filter(|cell| is_number(cell))
        .count()
}

impl Header {
    /// Passes over titles to the line that names the coordinates, or to the first row of numbers.
    pub fn find(text: &str, is_sheet: bool, options: &TableOptions) -> Option<Self> {
        let separators = if is_sheet {
            &[Separator::Mark(b',')]
        } else {
            &SEPARATORS[..]
        };
        let (mut end, mut previous, mut titles) = (0, None, 0);
        while end < text.len() && titles < MAX_TITLE_LINES {
            let here = end;
            end = line_end(text, here);
            let line = &text[here..end];
            if line.trim().is_empty() || is_rule(line) {
                continue;
            }
            if line.len() > MAX_HEADER_BYTES {
                break;
            }
            let named = |separator: &Separator| Self::named(text, here, separator.clone(), options);
            let numeric = |separator| Self::above_numbers(text, previous, here, separator, options);
            let paired =
                |separator: &Separator| Self::paired(text, here, separator.clone(), options);
            let found = (separators.iter().find_map(named))
                .or_else(|| separators.iter().find_map(paired))
                .or_else(|| separators.iter().find_map(numeric));
            if let Some(mut header) = found {
                if let Some(above) = previous.filter(|_| header.start == Some(here)) {
                    header.join_upper(text, above);
                }
                header.join_lower(text);
                return Some(header);
            }
            (previous, titles) = (Some(here), titles + 1);
        }
        None
    }

    fn at(text: &str, start: usize, separator: Separator) -> Self {
        let is_fixed = matches!(separator, Separator::Fixed(_));
        let mark = usize::from(!is_fixed && text[start..].starts_with(['#', '%']));
        let Record { cells, end: body } = record(text, start + mark, &separator);
        let heading = |cell: &&str| {
            let bare = cell
                .strip_prefix('\'')
                .and_then(|rest| rest.strip_suffix('\''));
            unescaped(bare.unwrap_or(cell).trim()).into_owned()
        };
        Self {
            headings: cells.iter().map(heading).collect(),
            separator,
            start: Some(start),
            body,
        }
    }

    fn join_upper(&mut self, text: &str, above: usize) {
        let Record { cells, end } = record(text, above, &self.separator);
        let is_marked = matches!(self.separator, Separator::Mark(_));
        if is_marked
            && Some(end) == self.start
            && !text[above..].starts_with('#')
            && tiers::is_upper(&cells)
        {
            self.headings = tiers::join(
                &cells[..cells.len().min(self.headings.len())],
                &self.headings,
            );
        }
    }

    fn join_lower(&mut self, text: &str) {
        let Record { cells, end } = record(text, self.body, &self.separator);
        let is_marked = matches!(self.separator, Separator::Mark(_)) && self.start.is_some();
        if is_marked
            && !is_row_of_units(&cells)
            && !cells
                .iter()
                .any(|cell| is_wkt(cell) || split_pair(cell).is_some())
            && tiers::is_lower(&self.headings, &cells)
        {
            (self.headings, self.body) = (tiers::join(&self.headings, &cells), end);
        }
    }

    /// The line as a header with one column for both coordinates.
    fn paired(
        text: &str,
        start: usize,
        separator: Separator,
        options: &TableOptions,
    ) -> Option<Self> {
        let header = Self::at(text, start, separator);
        let first = record(text, next_row(text, header.body), &header.separator).cells;
        let mut flags = options
            .columns
            .iter()
            .filter(|(role, _)| pair_named(role).is_some());
        let place = match flags.next() {
            Some((_, name)) => find_heading(&header.headings, name),
            None => header
                .headings
                .iter()
                .position(|own| Heading::new(own).pair().is_some()),
        }?;
        // Split at the wrong mark, a whole line would pass for one cell.
        let is_one_heading = !header.headings[place].contains([';', '\t', '|'])
            && (header.headings.len() > 1 || !header.headings[place].contains(','));
        let is_data = split_pair(&header.headings[place])
            .is_some_and(|pair| pair.iter().all(|own| is_number(own)));
        let fits = first
            .get(place)
            .is_some_and(|cell| cell.is_empty() || split_pair(cell).is_some());
        (is_one_heading && fits && !is_data && header.separator != Separator::Blanks)
            .then_some(header)
    }

    /// The line as a header that names the coordinates, or stands over a column of WKT.
    fn named(
        text: &str,
        start: usize,
        separator: Separator,
        options: &TableOptions,
    ) -> Option<Self> {
        let header = Self::at(text, start, separator);
        let Record {
            cells: mut first,
            end,
        } = record(text, next_row(text, header.body), &header.separator);
        if !is_header(&header.headings, options) {
            let has_wkt = header.separator != Separator::Blanks
                && first.iter().take(header.headings.len()).any(|cell| {
                    is_wkt(cell) && (cell.ends_with([')', 'Y']) || !cell.contains('('))
                })
                && (first.len() > 1 || !text[start..header.body].contains([',', '\t', '|']));
            return has_wkt.then_some(header);
        }
        if header.separator != Separator::Blanks {
            // A title may mention x and y too, but no row of numbers follows it.
            let has_unit = first
                .iter()
                .any(|cell| is_unit(cell.trim_matches(['(', ')', '[', ']'])));
            return (numbers_in(&first) >= 1 || has_unit || !is_header(&first, options))
                .then_some(header);
        }
        let line = text[start..header.body].replacen(
            ['#', '%'],
            " ",
            usize::from(text[start..].starts_with(['#', '%'])),
        );
        let fixed = Spans::find(&line, &text[header.body..])
            .map(|spans| Self::at(text, start, Separator::Fixed(spans)));
        let has_numbers = |fixed: &Self| {
            let starts = [header.body, end].map(|start| next_row(text, start));
            starts
                .iter()
                .any(|&start| numbers_in(&record(text, start, &fixed.separator).cells) >= 2)
        };
        if let Some(fixed) =
            fixed.filter(|fixed| is_header(&fixed.headings, options) && has_numbers(fixed))
        {
            return Some(fixed);
        }
        if is_row_of_units(&first) {
            first = record(text, next_row(text, end), &header.separator).cells;
        }
        (numbers_in(&first) >= 2 && first.len() == header.headings.len()).then_some(header)
    }

    /// For a first row of numbers: the line above as its header, or else none.
    fn above_numbers(
        text: &str,
        above: Option<usize>,
        start: usize,
        separator: &Separator,
        options: &TableOptions,
    ) -> Option<Self> {
        let mut cells = record(text, start, separator).cells;
        cells.pop_if(|last| last.is_empty());
        let is_spaced = |cell: &&str| cell.contains(' ') && cell.split(' ').all(is_number);
        if numbers_in(&cells) < 2
            || (*separator == Separator::Mark(b',') && cells.iter().any(is_spaced))
        {
            return None;
        }
        let header = above.filter(|&above| !text[above..].starts_with('#'));
        let fits = |header: &Self| match separator {
            Separator::Blanks => header.headings.len() == cells.len(),
            _ => header.headings.len() >= cells.len(),
        };
        if let Some(header) = header
            .map(|above| Self::at(text, above, separator.clone()))
            .filter(fits)
        {
            return Some(header);
        }
        let headings = match options.columns.len() {
            0 if cells.len() > 3 || numbers_in(&cells) < cells.len() => return None,
            0 => ["x", "y", "radius"][..cells.len()]
                .iter()
                .map(|&name| name.into())
                .collect(),
            _ => (1..=cells.len())
                .map(|number| format!("column {number}"))
                .collect(),
        };
        Some(Self {
            separator: separator.clone(),
            headings,
            start: None,
            body: start,
        })
    }
}
