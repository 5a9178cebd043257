//! Tables with one shape a line: CSV, TSV and columns set off by spaces.

use rayon::prelude::*;

use super::columns::Columns;
use super::numbers::Marks;
use super::rows::{RowFault, RowReader};
use super::{Parsed, TableOptions, check_row_count};
use crate::{Error, Result};

/// A space stands for any run of blanks.
const DELIMITERS: [(u8, &str); 5] = [
    (b';', "semicolons"),
    (b'\t', "tabs"),
    (b',', "commas"),
    (b'|', "bars"),
    (b' ', "spaces"),
];
/// The header must be within this many lines of text, and a line at most this long.
const MAX_TITLE_LINES: usize = 100;
const MAX_HEADER_BYTES: usize = 100_000;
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
const CHUNK_BYTES: usize = 1 << 18;

struct Table<'a> {
    name: &'a str,
    text: &'a str,
    delimiter: u8,
    headings: Vec<String>,
    /// Where the rows start.
    body: usize,
    has_header: bool,
}

fn split<'a>(line: &'a str, delimiter: u8, cells: &mut Vec<&'a str>) {
    cells.clear();
    if delimiter == b' ' {
        return cells.extend(line.split_whitespace());
    }
    let mut start = 0;
    for end in memchr::memchr_iter(delimiter, line.as_bytes()).chain([line.len()]) {
        cells.push(line[start..end].trim());
        start = end + 1;
    }
}

fn quoted_reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    ['"', '\'']
        .iter()
        .find_map(|&quote| cell.strip_prefix(quote)?.strip_suffix(quote))
        .map_or(cell, str::trim)
}

fn cells_of(line: &str, delimiter: u8) -> Vec<String> {
    let record = quoted_reader(line, delimiter)
        .into_records()
        .next()
        .and_then(|record| record.ok())
        .unwrap_or_default();
    let cells = record.iter().flat_map(|cell| {
        if delimiter == b' ' {
            cell.split('\t').collect()
        } else {
            vec![cell]
        }
    });
    let mut cells: Vec<String> = cells.map(|cell| unquoted(cell).into()).collect();
    cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
    cells
}

fn is_number(cell: &str) -> bool {
    !cell.ends_with(',')
        && Marks::default()
            .read(cell, 0, None, &mut Default::default())
            .is_ok()
}

pub(super) fn shapes(name: &str, text: &str, options: &TableOptions) -> Result<Parsed> {
    let table = Table::find(name, text, options)?;
    table.refuse_totals()?;
    let at_header = |error: Error| {
        error.at(
            name,
            text,
            text[..table.body]
                .trim_end()
                .rfind('\n')
                .map_or(0, |at| at + 1)..text.len(),
        )
    };
    let columns = Columns::new(&table.headings, options).map_err(at_header)?;
    let mut reader = RowReader::new(columns, false, options)?;
    let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count();
    check_row_count(lines)?;
    if table.delimiter != b' ' && memchr::memchr(b'"', &text.as_bytes()[table.body..]).is_some() {
        table.read_quoted(&mut reader)?;
    } else {
        let blank = reader.clone();
        reader.table.rows.reserve(lines + 1);
        // A few chunks at a time, so that their rows are still in the cache when they are merged.
        for batch in table.chunks().chunks(2 * rayon::current_num_threads()) {
            let parts: Vec<_> = batch
                .par_iter()
                .map(|chunk| table.read_plain(blank.clone(), chunk.clone()))
                .collect();
            for part in parts {
                reader.merge(part?);
            }
        }
    }
    if let Some((place, cell)) =
        reader
            .marks
            .ambiguity(if table.delimiter == b';' { ',' } else { '.' })
    {
        let start = place + text[*place..].find(cell).unwrap_or(0);
        let error = Error::input(format!(
            "`{cell}` may be a decimal, or a number with its thousands set off"
        ));
        return Err(error
            .with_hint("say which with --decimal-mark . or --decimal-mark ,")
            .at(name, text, start..start + cell.len()));
    }
    let separators = DELIMITERS
        .iter()
        .find(|known| known.0 == table.delimiter)
        .map_or("", |known| known.1);
    let header = if table.has_header { "" } else { ", no header" };
    let commas = if reader.marks.has_commas() || options.decimal_mark == Some(',') {
        ", decimal commas"
    } else {
        ""
    };
    Ok(reader.finish(format!(
        "a table with {separators} between columns{header}{commas}"
    )))
}

impl<'a> Table<'a> {
    /// Passes over titles to the line that names the coordinates, or to the first row of numbers.
    fn find(name: &'a str, text: &'a str, options: &TableOptions) -> Result<Self> {
        let (mut start, mut previous, mut titles) = (0, ("", 0), 0);
        for line in text.split_inclusive('\n') {
            let (here, end) = (start, start + line.len());
            start = end;
            if line.trim().is_empty() {
                continue;
            }
            titles += 1;
            if titles > MAX_TITLE_LINES || line.len() > MAX_HEADER_BYTES {
                break;
            }
            let uncommented = line.strip_prefix(['#', '%']).unwrap_or(line);
            let next = text[end..]
                .lines()
                .find(|line| !line.trim().is_empty() && !line.starts_with('#'))
                .unwrap_or("");
            let next = &next[..next.floor_char_boundary(MAX_HEADER_BYTES)];
            let table = |delimiter, headings, body, has_header| Self {
                name,
                text,
                delimiter,
                headings,
                body,
                has_header,
            };
            for (delimiter, _) in DELIMITERS {
                // A title may mention x and y too, but no row of numbers follows it.
                let headings = cells_of(uncommented, delimiter);
                let first_row = cells_of(next, delimiter);
                let numbers = first_row.iter().filter(|cell| is_number(cell)).count();
                let fits = match delimiter {
                    b' ' => numbers >= 2 && first_row.len() == headings.len(),
                    _ => numbers >= 1 || !Columns::is_header(&first_row, options),
                };
                if Columns::is_header(&headings, options) && fits {
                    return Ok(table(delimiter, headings, end, true));
                }
            }
            for (delimiter, _) in DELIMITERS {
                let mut cells = cells_of(line, delimiter);
                cells.pop_if(|last| last.is_empty());
                if cells.iter().filter(|cell| is_number(cell)).count() < 2
                    || (delimiter == b','
                        && cells
                            .iter()
                            .any(|cell| cell.contains(' ') && cell.split(' ').all(is_number)))
                {
                    continue;
                }
                let above = cells_of(previous.0, delimiter);
                if above.len() >= cells.len()
                    && !previous.0.starts_with('#')
                    && (delimiter != b' ' || above.len() == cells.len())
                {
                    return Ok(table(delimiter, above, previous.1, true));
                }
                let by_position = cells.len() <= 3
                    && options.columns.is_empty()
                    && cells.iter().all(|cell| is_number(cell));
                if by_position || !options.columns.is_empty() {
                    let heading = |at: usize| {
                        if by_position {
                            ["x", "y", "radius"][at].into()
                        } else {
                            format!("column {}", at + 1)
                        }
                    };
                    return Ok(table(
                        delimiter,
                        (0..cells.len()).map(heading).collect(),
                        here,
                        false,
                    ));
                }
            }
            previous = (line, end);
        }
        Err(Error::input(format!("{name} has no header that names x and y, or lon and lat")).with_hint(
            "a table without a header is x, y and perhaps radius; name other columns by number, as in --column x=2 --column y=3",
        ))
    }

    /// A row of column sums would pass for one more shape.
    fn refuse_totals(&self) -> Result<()> {
        let is_filled = |line: &&str| line.contains(char::is_alphanumeric);
        let is_label = |cell: &String| TOTALS.contains(&cell.to_lowercase().trim_end_matches(':'));
        let last_rows = self.text[self.body..]
            .lines()
            .rev()
            .filter(is_filled)
            .take(3);
        match last_rows.into_iter().find(|line| {
            line.len() < MAX_HEADER_BYTES && cells_of(line, self.delimiter).iter().any(is_label)
        }) {
            Some(line) => Err(self.blame(
                Error::input("this looks like a row of totals, not a shape")
                    .with_hint("remove the row, or rename it"),
                line,
            )),
            None => Ok(()),
        }
    }

    /// The body in runs of whole lines.
    fn chunks(&self) -> Vec<std::ops::Range<usize>> {
        let (mut chunks, mut start, bytes) = (Vec::new(), self.body, self.text.as_bytes());
        while start < bytes.len() {
            let least = (start + CHUNK_BYTES).min(bytes.len());
            let end =
                memchr::memchr(b'\n', &bytes[least..]).map_or(bytes.len(), |at| least + at + 1);
            chunks.push(start..end);
            start = end;
        }
        chunks
    }

    fn read_plain(
        &self,
        mut reader: RowReader,
        chunk: std::ops::Range<usize>,
    ) -> Result<RowReader> {
        let (mut cells, mut start) = (Vec::new(), chunk.start);
        for line in self.text[chunk].split_inclusive('\n') {
            split(line, self.delimiter, &mut cells);
            self.add(&mut reader, &cells, start)?;
            start += line.len();
        }
        Ok(reader)
    }

    fn read_quoted(&self, reader: &mut RowReader) -> Result<()> {
        if memchr::memchr_iter(b'"', &self.text.as_bytes()[self.body..]).count() % 2 == 1 {
            let opens_cell = |line: &&str| {
                line.matches('"').count() % 2 == 1
                    && line
                        .split(char::from(self.delimiter))
                        .any(|cell| cell.starts_with('"'))
            };
            if let Some(line) = self.text[self.body..].lines().find(opens_cell) {
                return Err(self.blame(Error::input("a quotation mark is never closed"), line));
            }
        }
        for record in quoted_reader(&self.text[self.body..], self.delimiter).into_records() {
            let record = record.map_err(|cause| Error::input(format!("{}: {cause}", self.name)))?;
            let after_last = self.body
                + record
                    .position()
                    .map_or(0, |position| position.byte() as usize);
            let start = self.text.len()
                - self.text[after_last..]
                    .trim_start_matches(['\r', '\n'])
                    .len();
            self.add(
                reader,
                &record.iter().map(unquoted).collect::<Vec<_>>(),
                start,
            )?;
        }
        Ok(())
    }

    fn add(&self, reader: &mut RowReader, cells: &[&str], start: usize) -> Result<()> {
        let is_comment = cells.first().is_some_and(|first| first.starts_with('#'))
            && !cells.iter().skip(1).any(|cell| is_number(cell));
        let is_remark = self.text[start..].starts_with("# ");
        if is_comment || is_remark || cells.iter().all(|cell| cell.is_empty()) {
            return Ok(());
        }
        let wanted = self.headings.len();
        let fault = if cells.iter().skip(wanted).any(|cell| !cell.is_empty())
            || (self.delimiter == b' ' && cells.len() < wanted)
        {
            let error = Error::input(format!(
                "this row has {} cells, but there are {wanted} columns",
                cells.len()
            ));
            RowFault {
                place: None,
                error: error
                    .with_hint("quote cells that hold the separator, such as decimal commas"),
            }
        } else {
            match reader.add(cells, start) {
                Ok(()) => return Ok(()),
                Err(fault) => fault,
            }
        };
        let line = self.text[start..]
            .lines()
            .next()
            .unwrap_or(&self.text[start..]);
        let mut written = Vec::new();
        split(line, self.delimiter, &mut written);
        Err(self.blame(
            fault.error,
            fault
                .place
                .and_then(|place| written.get(place))
                .unwrap_or(&line),
        ))
    }

    /// Makes an error point at a slice of the text.
    fn blame(&self, error: Error, part: &str) -> Error {
        super::blame(error, self.name, self.text, part)
    }
}
