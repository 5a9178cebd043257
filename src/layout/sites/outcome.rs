//! The sites once all rows are read, or the refusal of the table.

use super::extra::Extra;
use super::fault::{Culprit, Fault};
use super::names::Names;
use super::plan::Plan;
use super::rows::{BadRow, MAX_SKIPPED, RowReader};
use super::scales::Lengths;
use super::unused::Refusal;
use crate::layout::layer::{Geometry, check_row_count};
use crate::layout::reading::{Reading, SkippedRow};
use crate::layout::roles::Role;
use crate::layout::units::Length;
use crate::prove::cover::table::ShapeTable;
use crate::prove::erased::OrderBy;
use crate::{Error, Result};

pub(in crate::layout) struct Sites {
    pub table: ShapeTable,
    pub extras: Vec<Extra>,
    pub names: Names,
    pub lengths: Lengths,
    /// The unit in which ranges were given, if any was named.
    pub range_unit: Option<Length>,
    /// The part of the account that is about the sites.
    pub reading: Reading,
}

/// Where a row is, for the reader of a message.
pub(super) struct RowPlace {
    /// From 1.
    pub number: usize,
    pub words: String,
}

/// A row that gives no shape, and must not vanish in silence.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LeftOut {
    pub start: usize,
    pub cause: String,
}

/// How to speak of a file's rows, each known by where it starts.
pub(super) trait Rows {
    /// "row" or "feature".
    const NOUN: &str;

    fn name(&self) -> &str;

    /// Of each of some rows, which are in order.
    fn places(&self, starts: impl Iterator<Item = usize>) -> Vec<RowPlace>;

    /// One row's place in words.
    fn place(&self, start: usize) -> String {
        self.places([start].into_iter()).swap_remove(0).words
    }

    /// Makes an error point at a row, or at one of its cells.
    fn blame(&self, error: Error, start: usize, place: Option<usize>) -> Error;

    fn refusal(&self, start: usize, fault: Fault) -> Error {
        match fault.culprit {
            Culprit::Row | Culprit::Table => self.blame(fault.error, start, None),
            Culprit::Cell(place) | Culprit::Column(place) => {
                self.blame(fault.error, start, Some(place))
            }
            Culprit::Position => {
                let place = format!("at {} of {}", self.place(start), self.name());
                fault.error.reworded(|cause| format!("{place}, {cause}"))
            }
        }
    }
}

/// The rows in `left_out` are no fault.
pub(super) fn conclude<R: Rows>(
    rows: &R,
    plan: &Plan,
    mut reader: RowReader,
    mut left_out: Vec<LeftOut>,
) -> Result<Sites> {
    let (bad, all, noun) = (reader.bad_count, reader.row_count, R::NOUN);
    check_row_count(reader.table.rows.len())?;
    if bad > 0 && (!plan.options.skip_bad_rows || bad == all || bad > MAX_SKIPPED) {
        let count = match bad {
            1 if all == 1 => format!("1 of 1 {noun}s is bad"),
            _ if bad == all => format!("all {all} {noun}s are bad"),
            _ if bad > MAX_SKIPPED => format!("{bad} of {all} {noun}s are bad, too many to skip"),
            1 => format!("1 of {all} {noun}s is bad; --skip-bad-rows leaves it out"),
            _ => format!("{bad} of {all} {noun}s are bad; --skip-bad-rows leaves them out"),
        };
        let BadRow { start, fault } = reader.bad.swap_remove(0);
        return Err(rows
            .refusal(start, fault)
            .reworded(|cause| format!("{cause} ({count})")));
    }
    if let (Some(unit), Some(start)) = (reader.with_unit, reader.without_unit) {
        let error = Error::input(format!(
            "this range names no unit, but others are in {}",
            unit.symbol
        ));
        let place = plan.columns.get(Role::Radius).map(|column| column.place);
        return Err(rows.blame(
            error.with_hint("say the unit of such ranges with --unit"),
            start,
            place,
        ));
    }
    if reader.table.rows.is_empty() && reader.unselected > 0 {
        let name = rows.name();
        return Err(Error::input(format!(
            "no {noun} of {name} meets every --sites-where"
        )));
    }
    if reader.table.rows.is_empty() {
        return Err(Error::input(format!("{} has no shapes", rows.name())));
    }
    let (open, mut assumptions) = (plan.open(), plan.assumptions_of_flags());
    for (unused, profile) in plan.columns.unused.iter().zip(&reader.profiles) {
        let blame = |Refusal { error, start }| rows.blame(error, start, Some(unused.column.place));
        assumptions.extend(unused.judge(profile, open, all - bad).map_err(blame)?);
    }
    let mut notes = plan.notes_on_flags(reader.supplied);
    notes.extend(plan.selection.notes.iter().cloned());
    if reader.unselected > 0 {
        let (left_out, all) = (reader.unselected, all + reader.unselected);
        notes.push(format!(
            "--sites-where leaves out {left_out} of {all} {noun}s"
        ));
    }
    left_out.extend(reader.bad.iter().map(|row| LeftOut {
        start: row.start,
        cause: row.fault.error.message().into(),
    }));
    left_out.order_by(Ord::cmp);
    let places = rows.places(left_out.iter().map(|row| row.start));
    let skipped = |(place, row): (RowPlace, LeftOut)| SkippedRow {
        row: place.number,
        place: place.words,
        cause: row.cause,
    };
    let named_by = plan
        .columns
        .get(Role::Name)
        .map(|column| column.title.clone());
    if named_by.is_none() && !reader.uneven.is_empty() {
        reader.names = Names::by_number(noun, reader.table.rows.len(), &reader.uneven);
    }
    let in_cells = reader
        .with_unit
        .map(|unit| format!("ranges in their rows' own units, such as {}", unit.symbol));
    Ok(Sites {
        table: reader.table,
        extras: reader.extras,
        names: reader.names,
        lengths: plan.lengths.clone(),
        range_unit: plan.range_unit.or(reader.with_unit),
        reading: Reading {
            columns: plan.described.iter().cloned().chain(in_cells).collect(),
            ignored: plan.columns.ignored.clone(),
            named_by,
            notes,
            assumptions,
            skipped: places.into_iter().zip(left_out).map(skipped).collect(),
            ..Reading::default()
        },
    })
}

/// Why a geometry is no site, if it is none.
pub(super) fn check_geometry(geometry: &Geometry) -> std::result::Result<(), Fault> {
    let cause = match geometry {
        _ if !geometry.polygons.is_empty() => "a shape must be a point, not a polygon",
        _ if !geometry.lines.is_empty() => "a shape must be a point, not a line",
        _ if geometry.points.is_empty() => "this has no geometry",
        _ => return Ok(()),
    };
    Err(Fault::of_row(Error::input(cause)))
}
