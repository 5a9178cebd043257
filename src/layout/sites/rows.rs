//! From the cells of one row to its shapes.

use super::cells::is_empty;
use super::fault::{Culprit, Fault};
use super::names::{Names, UnevenRow};
use super::plan::{Plan, Values};
use super::shape::{Flaw, shape};
use crate::Error;
use crate::layout::crs::is_on_globe;
use crate::layout::formats::delimited::unescaped;
use crate::layout::layer::{Position, check_row_count};
use crate::layout::numbers::Marks;
use crate::layout::roles::{ROLES, Role};
use crate::layout::units::Length;
use crate::layout::words::shown_point;
use crate::prove::cover::table::ShapeTable;

/// The most that one cell may list, as in `0;120;240`.
const MAX_DIRECTIONS: usize = 36;
/// With more rows to skip than this, the table is refused.
pub(super) const MAX_SKIPPED: usize = 1_000_000;

pub(super) struct BadRow {
    pub start: usize,
    pub fault: Fault,
}

/// Builds rows into a table. One can read part of a file on its own, to be merged with the others.
pub(super) struct RowReader<'a> {
    pub plan: &'a Plan<'a>,
    pub table: ShapeTable,
    pub names: Names,
    pub marks: Marks,
    pub uneven: Vec<UnevenRow>,
    /// All of them only if they are to be skipped, and else the first.
    pub bad: Vec<BadRow>,
    pub bad_count: usize,
    pub row_count: usize,
    /// The first unit in a range's own row that is not the usual one.
    pub with_unit: Option<Length>,
    /// Where the first row starts whose range has no unit.
    pub without_unit: Option<usize>,
}

impl<'a> RowReader<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self {
            plan,
            table: plan.common.clone(),
            names: Names::default(),
            marks: Marks::default(),
            uneven: Vec::new(),
            bad: Vec::new(),
            bad_count: 0,
            row_count: 0,
            with_unit: None,
            without_unit: None,
        }
    }

    pub fn merge(&mut self, later: Self) {
        let before = self.table.rows.len();
        self.uneven.extend(later.uneven.iter().map(|row| UnevenRow {
            shapes_before: before + row.shapes_before,
            ..*row
        }));
        self.marks.merge(later.marks);
        self.names.append(later.names);
        self.table
            .append(later.table, self.plan.common.shared.len());
        self.bad
            .extend(later.bad.into_iter().take(self.room_for_faults()));
        self.bad_count += later.bad_count;
        self.row_count += later.row_count;
        self.with_unit = self.with_unit.or(later.with_unit);
        self.without_unit = self.without_unit.or(later.without_unit);
    }

    fn room_for_faults(&self) -> usize {
        let most = if self.plan.options.skip_bad_rows {
            MAX_SKIPPED
        } else {
            1
        };
        most - self.bad.len()
    }

    /// Notes a row that gives no shape, so that later sites keep the numbers of their rows.
    pub fn pass_over(&mut self) {
        self.uneven.push(UnevenRow {
            shapes_before: self.table.rows.len(),
            shapes: 0,
        });
    }

    /// Counts a bad row.
    pub fn reject(&mut self, start: usize, fault: Fault) {
        if self.room_for_faults() > 0 {
            self.pass_over();
            self.bad.push(BadRow { start, fault });
        }
        self.bad_count += 1;
        self.row_count += 1;
    }

    /// Adds the shapes of the row at `start`, or rejects it. Missing cells count as empty. Without
    /// `centers` the cells give the place. An error is fatal.
    pub fn add(
        &mut self,
        cells: &[&str],
        centers: Option<&[Position]>,
        start: usize,
    ) -> Result<(), Fault> {
        let cell = |place: usize| cells.get(place).copied().unwrap_or("");
        for watched in &self.plan.columns.watched {
            let culprit = Culprit::Column(watched.place);
            (watched.check(cell(watched.place), self.plan.in_degrees))
                .map_err(|error| Fault { culprit, error })?;
        }
        let before = self.table.rows.len();
        if self.add_plain(cells, start).is_none()
            && let Err(fault) = self.add_shapes(&cell, centers, start)
        {
            if fault.is_fatal() {
                return Err(fault);
            }
            self.table.rows.truncate(before);
            self.reject(start, fault);
            return Ok(());
        }
        let made = self.table.rows.len() - before;
        match self.plan.columns.get(Role::Name) {
            Some(column) => (0..made).for_each(|_| self.names.push(&unescaped(cell(column.place)))),
            None if made != 1 => self.uneven.push(UnevenRow {
                shapes_before: before,
                shapes: made,
            }),
            None => {}
        }
        self.row_count += 1;
        Ok(())
    }

    /// A shortcut for the usual row, all of short decimals. Any other is left to `add_shapes`.
    fn add_plain(&mut self, cells: &[&str], start: usize) -> Option<()> {
        let (plan, mut values) = (self.plan, [None; ROLES.len()]);
        let [x, y] = plan.plain_axes?;
        for used in &plan.used {
            let entry =
                self.marks
                    .read_plain(cells.get(used.place)?, start, plan.options.decimal_mark)?;
            values[used.role as usize] = Some(self.scaled(entry, used.factor));
        }
        let center = [values[x as usize]?, values[y as usize]?];
        if plan.in_degrees && !is_on_globe(center.map(|entry| self.table.bounds(entry).middle())) {
            return None;
        }
        let row = shape(center, &values, &plan.defaults, &mut self.table).ok()?;
        self.table.rows.push(row);
        if plan.has_bare_lengths && self.without_unit.is_none() {
            self.without_unit = Some(start);
        }
        Some(())
    }

    fn add_shapes<'c>(
        &mut self,
        cell: &impl Fn(usize) -> &'c str,
        centers: Option<&[Position]>,
        start: usize,
    ) -> Result<(), Fault> {
        let (plan, mut values, mut directions) = (self.plan, [None; ROLES.len()], None);
        let unit = plan
            .columns
            .get(Role::Unit)
            .map_or(Ok(None), |column| self.row_unit(cell(column.place)))?;
        for used in &plan.used {
            let text = cell(used.place);
            if used.role == Role::Azimuth && text.contains(';') {
                directions = Some((used, text));
            } else if !is_empty(text) {
                values[used.role as usize] = Some(self.number(used, text, unit, start)?);
            }
        }
        let own;
        let centers = match (plan.columns.axes(), centers) {
            (Some(axes), _) => {
                let [x, y] = axes.map(|role| {
                    values[role as usize]
                        .ok_or_else(|| Fault::of_shape(self.plan.columns, Flaw::Missing(role)))
                });
                own = [[x?, y?]];
                &own[..]
            }
            (None, centers) => centers.unwrap_or(&[]),
        };
        let Some((used, list)) = directions else {
            return self.push(centers, &values);
        };
        let list = list
            .split(';')
            .map(str::trim)
            .filter(|text| !text.is_empty());
        if !(1..=MAX_DIRECTIONS).contains(&list.clone().count()) {
            return Err(self.fault(
                Role::Azimuth,
                &format!("a list needs 1 to {MAX_DIRECTIONS} directions"),
            ));
        }
        for text in list {
            values[Role::Azimuth as usize] = Some(self.number(used, text, None, start)?);
            self.push(centers, &values)?;
        }
        Ok(())
    }

    fn push(&mut self, centers: &[Position], values: &Values) -> Result<(), Fault> {
        let culprit = Culprit::Table;
        check_row_count(self.table.rows.len() + centers.len())
            .map_err(|error| Fault { culprit, error })?;
        for &center in centers {
            if self.plan.in_degrees {
                let point = center.map(|entry| self.table.bounds(entry).middle());
                if !is_on_globe(point) {
                    let error = Error::input(format!(
                        "{} is no longitude and latitude",
                        shown_point(point)
                    ));
                    return Err(Fault {
                        culprit: Culprit::Position,
                        error: error.with_hint("longitude comes first; for coordinates that are not degrees, pass --crs CODE or --planar"),
                    });
                }
            }
            let row = shape(center, values, &self.plan.defaults, &mut self.table);
            let row = row.map_err(|flaw| Fault::of_shape(self.plan.columns, flaw))?;
            self.table.rows.push(row);
        }
        Ok(())
    }

    pub fn fault(&self, role: Role, cause: &str) -> Fault {
        Fault::in_cell(self.plan.columns, role, cause)
    }
}
