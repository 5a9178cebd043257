//! Sites from the rows of a table, read in parallel.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::cells::{EAST_WEST, sexagesimal};
use super::columns::Columns;
use super::fault::{Culprit, Fault};
use super::outcome::{LeftOut, RowPlace, Rows, Sites, check_geometry, conclude};
use super::plan::Plan;
use super::profile::Profile;
use super::rows::RowReader;
use crate::layout::crs::are_synonyms;
use crate::layout::formats::delimited::{Line, Table};
use crate::layout::formats::wkt;
use crate::layout::headings::{Heading, split_pair};
use crate::layout::layer::{Declared, Position, Positions, check_row_count};
use crate::layout::numbers::{DoubtfulCell, Marks, is_number};
use crate::layout::reading::Assumption;
use crate::layout::roles::Role;
use crate::layout::select::{Selection, Subject};
use crate::layout::words::counted;
use crate::prove::cover::table::ShapeTable;
use crate::prove::erased::parallel;
use crate::{Error, Result};

const CHUNK_BYTES: usize = 1 << 18;

/// The rows that start in a stretch of the text.
struct Part<'a> {
    reader: RowReader<'a>,
    /// Its last row may run past the stretch.
    bytes: Range<usize>,
    commented: Vec<usize>,
    /// How many rows lack their last cells, and where the first starts.
    short_count: usize,
    first_short: Option<usize>,
}

impl Rows for Table<'_> {
    const NOUN: &'static str = "row";

    fn name(&self) -> &str {
        &self.file.name
    }

    fn places(&self, starts: impl Iterator<Item = usize>) -> Vec<RowPlace> {
        let (mut line, mut before, text) = (1, 0, self.file.text.as_bytes());
        let place = |start| {
            line += memchr::memchr_iter(b'\n', &text[std::mem::replace(&mut before, start)..start])
                .count();
            let noun = if self.file.is_sheet() { "row" } else { "line" };
            RowPlace {
                number: line,
                words: format!("{noun} {line}"),
            }
        };
        starts.map(place).collect()
    }

    fn blame(&self, error: Error, start: usize, place: Option<usize>) -> Error {
        let mut cells = Vec::new();
        self.line(start, &mut cells);
        let cell = place.and_then(|place| cells.get(place).copied());
        Table::blame(self, error, cell.unwrap_or(&self.file.text[start..]))
    }
}

/// What a table's first rows say about its coordinates.
pub(super) struct Survey {
    pub declared: Declared,
    /// Roughly where its first site is.
    pub first: Option<[f64; 2]>,
}

pub(super) fn selection(table: &Table, conditions: &[(String, String)]) -> Result<Selection> {
    let values = |place: usize| {
        let (mut values, mut start, mut cells) = (FxHashSet::default(), table.body, Vec::new());
        while start < table.file.text.len() {
            let (line, end) = table.line(start, &mut cells);
            if matches!(line, Line::Row) {
                values.insert(cells.get(place).copied().unwrap_or(""));
            }
            start = end;
        }
        values
    };
    let subject = Subject {
        file: &table.file.name,
        noun: Table::NOUN,
        headings: &table.headings,
        values: &values,
    };
    Selection::new(&subject, conditions)
}

pub(super) fn survey(table: &Table, columns: &Columns) -> Survey {
    let (rows, mut positions) = (table.sample(), Positions::default());
    let mut declared = table
        .file
        .system
        .clone()
        .map_or(Declared::Nothing, Declared::Named);
    let Some(axes) = columns.axes() else {
        let cells = rows.iter().filter_map(|row| row.get(columns.geometry?));
        let found = cells
            .filter_map(|cell| wkt::cell(cell, &mut positions).ok())
            .find(|found| !found.geometry.points.is_empty());
        let Some(wkt::Tagged { geometry, system }) = found else {
            return Survey {
                declared,
                first: None,
            };
        };
        return Survey {
            declared: system.map_or(declared, Declared::Named),
            first: Some(positions.rough(geometry.points[0])),
        };
    };
    let x = columns.get(axes[0]).map_or(0, |column| column.place);
    let is_typed_angle = |cell: &&str| {
        cell.contains('°')
            || (!is_number(cell)
                && sexagesimal(cell, EAST_WEST).is_some_and(|degrees| degrees.abs() <= 360)
                && cell.contains(['E', 'W']))
    };
    let in_degrees = axes[0] == Role::Lon
        || columns
            .get(Role::X)
            .is_some_and(|x| x.heading.units.iter().any(|unit| unit.starts_with("deg")))
        || rows
            .iter()
            .any(|row| row.get(x).is_some_and(is_typed_angle));
    // A `.prj` can give such columns their datum, but cannot make them metres.
    if in_degrees
        && table
            .file
            .system
            .as_ref()
            .is_none_or(|wkt| wkt.contains("PROJ"))
    {
        declared = Declared::Degrees;
    }
    let number = |row: &[&str], role| {
        let (column, mut numbers) = (columns.get(role)?, ShapeTable::default());
        let cell = *row.get(column.place)?;
        let cell = column
            .part
            .map_or(Some(cell), |part| Some(split_pair(cell)?[part]))?;
        let entry = Marks::default().read(cell, 0, None, &mut numbers).ok()?;
        Some(numbers.bounds(entry).middle())
    };
    let points = rows
        .iter()
        .filter_map(|row| Some([number(row, axes[0])?, number(row, axes[1])?]));
    // A site that is not yet placed is often at the origin.
    let first = points.min_by_key(|point| *point == [0.0; 2]);
    Survey { declared, first }
}

/// `declared` is as [`survey`] found it.
pub(super) fn read(table: &Table, plan: &Plan, declared: &Declared) -> Result<Sites> {
    let text = &table.file.text;
    let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count();
    check_row_count(lines)?;
    let read_part = |bytes| Part::read(table, plan, declared, bytes);
    let mut whole = read_part(table.body..table.body)?;
    whole.reader.table.rows.reserve(lines + 1);
    // A few chunks at a time, so that their rows are still in the cache when they are merged.
    for batch in chunks(text, table.body).chunks(2 * rayon::current_num_threads()) {
        let parts = parallel::map(batch, |chunk| read_part(chunk.clone()));
        for (chunk, part) in batch.iter().zip(parts) {
            // A chunk that began within a quoted cell is read again from the end of that row.
            let start = whole.bytes.end;
            whole.merge(if start == chunk.start {
                part
            } else {
                read_part(start..chunk.end.max(start))
            }?);
        }
        check_row_count(whole.reader.table.rows.len())?;
    }
    if whole.reader.without_unit.is_some() {
        refuse_unit_in_title(table, plan)?;
    }
    let marks = whole.reader.marks.clone();
    let commented = whole.commented.iter().map(|&start| LeftOut {
        start,
        cause: "commented out".into(),
    });
    let mut sites = conclude(table, plan, whole.reader, commented.collect())?;
    if let Some(DoubtfulCell {
        start: place,
        text: cell,
    }) = marks.ambiguity(table.usual_decimal_mark())
    {
        let start = place + text[*place..].find(cell).unwrap_or(0);
        let error = Error::input(format!(
            "`{cell}` may be a decimal, or a number with its thousands set off"
        ));
        let error = error.with_hint("say which with --decimal-mark . or --decimal-mark ,");
        return Err(error.at(&table.file.name, text, start..start + cell.len()));
    }
    sites.reading.format =
        table.description(marks.has_commas() || plan.options.decimal_mark == Some(','));
    if let Some(place) = plan.columns.geometry {
        let title = crate::trusted::error::excerpt(&table.headings[place]);
        sites
            .reading
            .columns
            .insert(0, format!("place = `{title}` (WKT)"));
    }
    sites
        .reading
        .assumptions
        .extend(doubt_about_order(table, plan));
    if let Some(first) = whole.first_short {
        let (rows, first) = (counted(whole.short_count, "row"), table.place(first));
        sites.reading.notes.push(format!(
            "fewer cells than headings in {rows}, first at {first}: the last columns are taken as empty there"
        ));
    }
    Ok(sites)
}

/// Three columns with no header may be an id, x and y.
fn doubt_about_order(table: &Table, plan: &Plan) -> Option<Assumption> {
    let is_guessed = table.has_no_header() && plan.options.columns.is_empty();
    let rows = Some(table.sample()).filter(|_| is_guessed && table.headings.len() == 3)?;
    let mut firsts = Profile::default();
    rows.iter()
        .flat_map(|row| row.first())
        .for_each(|cell| firsts.add(cell, 0));
    let text = "with no header, the columns are taken as x, y and radius; if the first is an id, \
        use --column x=2 --column y=3, or else confirm with --column x=1 --column y=2 --column radius=3";
    (plan.options.radius.is_some() || (rows.len() > 2 && firsts.counts_rows()))
        .then(|| Assumption::new("column 3", "is the radius", text.into()))
}

/// Refuses bare ranges under a title that speaks of a unit other than the one they would get.
fn refuse_unit_in_title(table: &Table, plan: &Plan) -> Result<()> {
    let other_unit = |line| {
        let unit = Heading::new(line).unit_of_ranges()?;
        (unit != plan.lengths.usual()?).then_some((line, unit.symbol))
    };
    table
        .preamble()
        .find_map(other_unit)
        .map_or(Ok(()), |(line, unit)| {
            let error = Error::input(format!(
                "this line speaks of {unit}, but the ranges' heading names no unit"
            ));
            Err(table.blame(
                error.with_hint(format!("say their unit, as with --unit {unit}")),
                line,
            ))
        })
}

/// The body in runs of whole lines.
fn chunks(text: &str, mut start: usize) -> Vec<Range<usize>> {
    let (mut chunks, bytes) = (Vec::new(), text.as_bytes());
    while start < bytes.len() {
        let least = (start + CHUNK_BYTES).min(bytes.len());
        let end = memchr::memchr(b'\n', &bytes[least..]).map_or(bytes.len(), |at| least + at + 1);
        chunks.push(std::mem::replace(&mut start, end)..end);
    }
    chunks
}

impl<'a> Part<'a> {
    fn read(
        table: &Table,
        plan: &'a Plan,
        declared: &Declared,
        chunk: Range<usize>,
    ) -> Result<Self> {
        let mut part = Self {
            reader: RowReader::new(plan),
            bytes: chunk.start..chunk.start,
            commented: Vec::new(),
            short_count: 0,
            first_short: None,
        };
        let headed = table
            .headings
            .iter()
            .rposition(|heading| !heading.is_empty())
            .map_or(0, |last| last + 1);
        let full = if table.file.is_sheet() { 0 } else { headed };
        let mut cells = Vec::new();
        while part.bytes.end < chunk.end {
            let start = part.bytes.end;
            let (line, end) = table.line(start, &mut cells);
            part.bytes.end = end;
            match line {
                Line::Blank | Line::Comment => {}
                Line::CommentedRow => part.commented.push(start),
                Line::Bad { cause, hint } => part
                    .reader
                    .reject(start, Fault::of_row(Error::input(cause).with_hint(hint))),
                Line::Row
                    if table
                        .file
                        .only_continues(start, |place| plan.columns.uses(place)) =>
                {
                    part.reader.pass_over();
                }
                Line::Row if !part.reader.picks(|place| cells.get(place).unwrap_or(&"")) => {}
                Line::Row => {
                    if cells.len() < full {
                        part.short_count += 1;
                        part.first_short.get_or_insert(start);
                    }
                    part.add(plan, &cells, declared, start)
                        .map_err(|fault| table.refusal(start, fault))?;
                }
            }
        }
        Ok(part)
    }

    fn add(
        &mut self,
        plan: &Plan,
        cells: &[&str],
        declared: &Declared,
        start: usize,
    ) -> std::result::Result<(), Fault> {
        let Some(place) = plan.columns.geometry else {
            return self.reader.add(cells, None, start);
        };
        match points(
            cells.get(place).copied().unwrap_or(""),
            declared,
            &mut self.reader.table,
        ) {
            Ok(points) => self.reader.add(cells, Some(&points), start),
            Err(error) => {
                let culprit = Culprit::Cell(place);
                self.reader.reject(start, Fault { culprit, error });
                Ok(())
            }
        }
    }

    fn merge(&mut self, later: Self) {
        self.reader.merge(later.reader);
        self.bytes.end = later.bytes.end;
        self.commented.extend(later.commented);
        self.short_count += later.short_count;
        self.first_short = self.first_short.or(later.first_short);
    }
}

/// The points in a cell of WKT. Long decimals go into `table`.
fn points(cell: &str, declared: &Declared, table: &mut ShapeTable) -> Result<Vec<Position>> {
    let mut positions = Positions::default();
    std::mem::swap(&mut positions.numbers, table);
    let read = (!cell.is_empty())
        .then(|| wkt::cell(cell, &mut positions))
        .transpose();
    *table = positions.numbers;
    let wkt::Tagged { geometry, system } = read?.unwrap_or_default();
    check_geometry(&geometry).map_err(|fault| fault.error)?;
    match (system, declared) {
        (Some(own), Declared::Named(first)) if are_synonyms(&own, first) => {}
        (Some(own), _) => {
            return Err(Error::input(format!(
                "this place is in {own}, unlike the first"
            )));
        }
        (None, _) => {}
    }
    Ok(geometry.points.to_vec())
}
