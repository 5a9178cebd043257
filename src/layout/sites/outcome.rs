//! The sites once all rows are read, or the refusal of the table.

use super::fault::{Fault, Site};
use super::names::Names;
use super::plan::Plan;
use super::rows::{MAX_SKIPPED, RowReader};
use super::scales::Lengths;
use crate::layout::headings::Role;
use crate::layout::layer::{Geometry, check_row_count};
use crate::layout::reading::{Reading, SkippedRow};
use crate::layout::units::Length;
use crate::prove::cover::table::ShapeTable;
use crate::{Error, Result};

pub(in crate::layout) struct Sites {
    pub table: ShapeTable,
    pub names: Names,
    pub lengths: Lengths,
    /// The unit in which ranges were given, if any was named.
    pub range_unit: Option<Length>,
    /// The part of the account that is about the sites.
    pub reading: Reading,
}

/// How to speak of a file's rows, each known by where it starts.
pub(super) trait Rows {
    /// "row" or "feature".
    const NOUN: &str;

    fn name(&self) -> &str;

    /// The number and the words for each of some rows, which are in order.
    fn places(&self, starts: impl Iterator<Item = usize>) -> Vec<(usize, String)>;

    /// Makes an error point at a row, or at one of its cells.
    fn blame(&self, error: Error, start: usize, place: Option<usize>) -> Error;

    fn refusal(&self, start: usize, fault: Fault) -> Error {
        match fault.site {
            Site::Row => self.blame(fault.error, start, None),
            Site::Cell(place) | Site::Column(place) => self.blame(fault.error, start, Some(place)),
            Site::Position => {
                let place = format!(
                    "at {} of {}",
                    self.places([start].into_iter())[0].1,
                    self.name()
                );
                fault.error.reworded(|cause| format!("{place}, {cause}"))
            }
        }
    }
}

/// `left_out` are rows that are no fault, but must not vanish in silence.
pub(super) fn conclude<R: Rows>(
    rows: &R,
    plan: &Plan,
    mut reader: RowReader,
    mut left_out: Vec<(usize, String)>,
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
        let (start, fault) = reader.bad.swap_remove(0);
        return Err(rows
            .refusal(start, fault)
            .reworded(|cause| format!("{cause} ({count})")));
    }
    if let (Some((_, unit)), Some(start)) = (reader.with_unit, reader.without_unit) {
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
    if reader.table.rows.is_empty() {
        return Err(Error::input(format!("{} has no shapes", rows.name())));
    }
    left_out.extend(
        reader
            .bad
            .iter()
            .map(|(start, fault)| (*start, fault.error.message().into())),
    );
    left_out.sort();
    let places = rows.places(left_out.iter().map(|row| row.0));
    let skipped = |((row, place), (_, cause))| SkippedRow { row, place, cause };
    let named_by = plan
        .columns
        .get(Role::Name)
        .map(|column| column.title.clone());
    if named_by.is_none() && !reader.uneven.is_empty() {
        reader.names = Names::by_number(noun, reader.table.rows.len(), &reader.uneven);
    }
    Ok(Sites {
        table: reader.table,
        names: reader.names,
        lengths: plan.lengths.clone(),
        range_unit: plan.range_unit.or(reader.with_unit.map(|found| found.1)),
        reading: Reading {
            columns: plan.described.clone(),
            ignored: plan.columns.ignored.clone(),
            named_by,
            skipped: places.into_iter().zip(left_out).map(skipped).collect(),
            ..Reading::default()
        },
    })
}

/// Why a geometry is no site, if it is none.
pub(super) fn check_geometry(geometry: &Geometry) -> std::result::Result<(), Fault> {
    let cause = match geometry {
        _ if !geometry.polygons.is_empty() => "a shape must be a point, not a polygon",
        _ if geometry.lines > 0 => "a shape must be a point, not a line",
        _ if geometry.points.is_empty() => "this has no geometry",
        _ => return Ok(()),
    };
    Err(Fault::of_row(Error::input(cause)))
}
