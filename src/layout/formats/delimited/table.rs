//! A table's rows, each with its cells under the right headings or with the reason why not.

use super::fixed_width::is_rule;
use super::header::{Header, Record, next_row, record};
use super::record::{Separator, line_end};
use crate::layout::formats::opened::TableText;
use crate::layout::formats::wkt::is_wkt;
use crate::layout::headings::is_row_of_units;
use crate::layout::layer::{blame, offset_in};
use crate::layout::numbers::is_number;
use crate::layout::options::TableOptions;
use crate::layout::words::counted;
use crate::{Error, Result};

/// So many rows show how long a row usually is, and which column holds WKT.
const SAMPLE_ROWS: usize = 50;
/// A row of totals is among this many last lines, and has a label shorter than this.
const LAST_LINES: usize = 3;
const MAX_TOTAL_LABEL: usize = 20;
const TOTALS: [&str; 8] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "summe",
    "average",
    "mean",
];
const QUOTE_HINT: &str = "quote the whole cell and double the marks within it, or remove them";

pub(in crate::layout) struct Table<'a> {
    pub file: &'a TableText,
    pub headings: Vec<String>,
    /// Where the rows start.
    pub body: usize,
    /// Whether a row under the header gave the columns' units.
    has_units: bool,
    separator: Separator,
    header: Option<usize>,
    has_quotes: bool,
    /// How many cells a row may have, if those past the last heading are empty.
    widest: usize,
    /// Where rows of column sums start, which would pass for shapes.
    totals: Vec<usize>,
}

/// What starts at some place in the body.
pub(in crate::layout) enum Line {
    Blank,
    Comment,
    /// A comment that looks like a row.
    CommentedRow,
    Row,
    Bad {
        cause: String,
        hint: &'static str,
    },
}

impl Line {
    fn bad(cause: impl Into<String>, hint: &'static str) -> Self {
        let cause = cause.into();
        Self::Bad { cause, hint }
    }
}

impl<'a> Table<'a> {
    pub fn find(file: &'a TableText, options: &TableOptions) -> Result<Self> {
        let text = &*file.text;
        let header = Header::find(text, file.is_sheet(), options).ok_or_else(|| {
            Error::input(format!("{} has no header that names x and y, or lon and lat", file.name)).with_hint(
                "a table without a header is x, y and perhaps radius; name other columns by number, as in --column x=2 --column y=3, or --column latlon=2 for both in one cell",
            )
        })?;
        let mut table = Self {
            file,
            widest: header.headings.len(),
            headings: header.headings,
            body: header.body,
            has_units: false,
            has_quotes: !matches!(header.separator, Separator::Fixed(_))
                && memchr::memchr(b'"', &text.as_bytes()[header.body..]).is_some(),
            separator: header.separator,
            header: header.start,
            totals: Vec::new(),
        };
        if let Some(start) = table.header {
            if table.rows_within(&text[start..table.body]) > 0
                && text[start..table.body].lines().count() > 1
            {
                let error = Error::input("a quotation mark in the header takes in rows");
                return Err(table.blame_header(error.with_hint(QUOTE_HINT)));
            }
            table.take_units();
        }
        // A spreadsheet has no separators to go astray, so a cell beside the table shifts nothing.
        if let Some(sheet) = file.sheet.as_ref().filter(|_| table.header.is_some()) {
            table.widest = table.widest.max(sheet.width);
            table.headings.resize(table.widest, String::new());
        }
        let shortest = table.sample().iter().map(Vec::len).min().unwrap_or(0);
        table.widest = table.widest.max(shortest);
        table.find_totals();
        Ok(table)
    }

    fn text(&self) -> &'a str {
        &self.file.text
    }

    /// Adds a row of units under the header to the headings.
    fn take_units(&mut self) {
        let Record { cells, end } = record(
            self.text(),
            next_row(self.text(), self.body),
            &self.separator,
        );
        if is_row_of_units(&cells)
            && (self.separator != Separator::Blanks || cells.len() == self.headings.len())
        {
            for (heading, unit) in self.headings.iter_mut().zip(cells) {
                let unit = unit.trim_matches(['(', ')', '[', ']', '-']);
                if !unit.is_empty() {
                    *heading = format!("{heading} ({unit})");
                }
            }
            (self.body, self.has_units) = (end, true);
        }
    }

    fn find_totals(&mut self) {
        let is_label = |cell: &&str| {
            cell.len() < MAX_TOTAL_LABEL
                && TOTALS.contains(&cell.to_lowercase().trim_end_matches(':'))
        };
        let lines = self.text()[self.body..].lines().rev();
        for line in lines
            .filter(|line| line.contains(char::is_alphanumeric))
            .take(LAST_LINES)
        {
            if record(line, 0, &self.separator).cells.iter().any(is_label) {
                self.totals.push(offset_in(self.text(), line));
            }
        }
    }

    /// Rows that all end with one separator more than the header are usually just that. But they
    /// may each hold an unquoted one, if no column in use would then get text for a number.
    pub fn doubt_extra_cells(&mut self, is_used: impl Fn(usize) -> bool) {
        let count = self.headings.len();
        let last_used = (0..count).rfind(|&place| is_used(place)).unwrap_or(0);
        let would_shift = (1..last_used).any(|place| !is_used(place - 1) && !is_used(place));
        let ends_with_number =
            |row: &Vec<&str>| row.get(count - 1).is_some_and(|cell| is_number(cell));
        if would_shift
            && !self.file.is_sheet()
            && last_used + 1 < count
            && self.sample().iter().all(ends_with_number)
        {
            self.widest = count;
        }
    }

    /// The cells of the first rows.
    pub fn sample(&self) -> Vec<Vec<&'a str>> {
        let (mut rows, mut start) = (Vec::new(), next_row(self.text(), self.body));
        while rows.len() < SAMPLE_ROWS && start < self.text().len() {
            let Record { cells, end } = record(self.text(), start, &self.separator);
            rows.push(cells);
            start = next_row(self.text(), end);
        }
        rows
    }

    /// The columns that hold WKT.
    pub fn geometry_columns(&self) -> Vec<usize> {
        let rows = self.sample();
        let holds_wkt = |&place: &usize| {
            rows.iter()
                .any(|row| row.get(place).is_some_and(|cell| is_wkt(cell)))
        };
        let is_text = |&place: &usize| {
            rows.iter()
                .any(|row| row.get(place).is_some_and(|cell| cell.contains('(')))
        };
        let mut found: Vec<_> = (0..self.headings.len()).filter(holds_wkt).collect();
        // A database's export may have the same geometry as text and in hex.
        if found.iter().any(is_text) {
            found.retain(is_text);
        }
        found
    }

    /// Whether the table has the columns that sites or a region need.
    #[cfg(feature = "gis")]
    pub fn has_places(
        &self,
        wanted: crate::layout::formats::opened::Wanted,
        options: &TableOptions,
    ) -> bool {
        use crate::layout::headings;
        let is_numbered = options
            .columns
            .iter()
            .any(|(_, column)| column.parse::<usize>().is_ok());
        let names_places = self.header.is_some()
            && (headings::is_header(&self.headings, options)
                || headings::names_places(&self.headings));
        !self.geometry_columns().is_empty()
            || (wanted == crate::layout::formats::opened::Wanted::Sites
                && (names_places || is_numbered))
    }

    /// How many lines of some text look like rows, quotation marks aside.
    fn rows_within(&self, text: &str) -> usize {
        let is_row = |line: &&str| {
            let mut cells = Vec::new();
            self.separator.split(line, &mut cells);
            let numbers = cells
                .iter()
                .filter(|cell| is_number(cell.trim_matches('"')));
            numbers.count() >= 2 || cells.iter().any(|cell| is_wkt(cell.trim_matches('"')))
        };
        text.lines().filter(is_row).count()
    }

    /// Reads what starts at `start` into `cells`, and returns where the next starts.
    pub fn line(&self, start: usize, cells: &mut Vec<&'a str>) -> (Line, usize) {
        let (text, wanted) = (self.text(), self.headings.len());
        let mut end = line_end(text, start);
        let line = &text[start..end];
        let mut is_aligned = true;
        match line.as_bytes().first() {
            Some(b'#') => {
                self.separator.split(line, cells);
                // `#2 mast` may be a name.
                if line.starts_with("# ")
                    || !cells
                        .iter()
                        .skip(1)
                        .any(|cell| is_number(cell.trim_matches('"')))
                {
                    return match self.rows_within(&line[1..]) {
                        0 => (Line::Comment, end),
                        _ => (Line::CommentedRow, end),
                    };
                }
            }
            Some(b'-' | b'=' | b'+' | b'|' | b' ')
                if !line.bytes().any(|byte| byte.is_ascii_alphanumeric()) && is_rule(line) =>
            {
                return (Line::Blank, end);
            }
            _ => {}
        }
        if self.has_quotes && memchr::memchr(b'"', line.as_bytes()).is_some() {
            match self.quoted(start, end, cells) {
                Ok(last) => end = last,
                Err(cause) => return (Line::bad(cause, QUOTE_HINT), end),
            }
        } else {
            is_aligned = self.separator.split(line, cells);
        }
        let is_short = cells.len() < wanted && !matches!(self.separator, Separator::Mark(_));
        let line = if cells.iter().all(|cell| cell.is_empty()) && is_aligned {
            Line::Blank
        } else if !is_aligned {
            Line::bad(
                "this row does not line up with the columns",
                "set its cells under their headings",
            )
        } else if self.totals.contains(&start) {
            Line::bad(
                "this looks like a row of totals, not a shape",
                "remove the row, or rename it",
            )
        } else if is_short
            || cells.len() > self.widest
            || cells.iter().skip(wanted).any(|cell| !cell.is_empty())
        {
            let cause = format!(
                "this row has {} cells, but there are {wanted} columns",
                cells.len()
            );
            Line::bad(
                cause,
                "quote cells that hold the separator, such as decimal commas",
            )
        } else {
            Line::Row
        };
        (line, end)
    }

    /// Reads a record with quotation marks, unless they may be ditto or inch marks.
    fn quoted(
        &self,
        start: usize,
        end: usize,
        cells: &mut Vec<&'a str>,
    ) -> std::result::Result<usize, &'static str> {
        let last = self.separator.split_quoted(self.text(), start, cells)?;
        if last > end && self.rows_within(&self.text()[start..last]) > 1 {
            return Err("a quotation mark opens a cell that takes in the rows below");
        }
        if last == end && cells.len() < self.headings.len() && !self.file.is_sheet() {
            let mut plain = Vec::new();
            self.separator.split(&self.text()[start..end], &mut plain);
            if plain.len() == self.headings.len() && plain.contains(&"\"") {
                return Err("two lone quotation marks join cells that the header keeps apart");
            }
        }
        Ok(last)
    }

    /// The mark that a number such as `1,234` has, for want of other evidence.
    pub fn usual_decimal_mark(&self) -> char {
        if self.separator == Separator::Mark(b';') {
            ','
        } else {
            '.'
        }
    }

    pub fn has_no_header(&self) -> bool {
        self.header.is_none()
    }

    /// The titles and comments above the header.
    pub fn preamble(&self) -> std::str::Lines<'a> {
        self.text()[..self.header.unwrap_or(self.body)].lines()
    }

    /// The table's form, in words.
    pub fn description(&self, has_decimal_commas: bool) -> String {
        let between = match self.separator {
            _ if self.file.is_sheet() => "",
            Separator::Mark(b';') => "a table with semicolons between columns",
            Separator::Mark(b'\t') => "a table with tabs between columns",
            Separator::Mark(b',') => "a table with commas between columns",
            Separator::Mark(_) => "a table with bars between columns",
            Separator::Blanks => "a table with spaces between columns",
            Separator::Fixed(_) => "a table with columns of fixed width",
        };
        let titles = self
            .preamble()
            .filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
            .count();
        let titles =
            (titles > 0).then(|| format!("{} of title passed over", counted(titles, "line")));
        let parts = [
            Some(between).filter(|between| !between.is_empty()),
            self.header.is_none().then_some("no header"),
            titles.as_deref(),
            self.has_units.then_some("a row of units"),
            has_decimal_commas.then_some("decimal commas"),
        ];
        let mut parts: Vec<_> = parts.into_iter().flatten().collect();
        parts.insert(
            if self.file.is_sheet() { 0 } else { parts.len() },
            &self.file.origin,
        );
        parts.join(", ")
    }

    /// Makes an error point at a slice of the text.
    pub fn blame(&self, error: Error, part: &str) -> Error {
        blame(error, &self.file.name, self.text(), part)
    }

    pub fn blame_header(&self, error: Error) -> Error {
        self.blame(error, &self.text()[self.header.unwrap_or(self.body)..])
    }
}
