//! From the cells of one row to its shapes.

use super::cells::{is_empty, split_span};
use super::extra::Extra;
use super::fault::{Culprit, Fault};
use super::names::{Names, UnevenRow};
use super::plan::{Plan, Used, Values};
use super::profile::Profile;
use super::shape::{Flaw, Supplied, join_edges, shape};
use crate::Error;
use crate::layout::crs::is_on_globe;
use crate::layout::formats::delimited::unescaped;
use crate::layout::layer::{Position, check_row_count};
use crate::layout::numbers::Marks;
use crate::layout::roles::{ROLES, Role};
use crate::layout::units::Length;
use crate::layout::words::shown_point;
use crate::prove::cover::table::ShapeTable;
use crate::trusted::error::excerpt;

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
    pub extras: Vec<Extra>,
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
    /// For each of the plan's unused columns.
    pub profiles: Vec<Profile>,
    pub supplied: Supplied,
    /// How many rows `--sites-where` leaves out.
    pub unselected: usize,
}

impl<'a> RowReader<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self {
            plan,
            table: plan.common.clone(),
            extras: Vec::new(),
            names: Names::default(),
            marks: Marks::default(),
            uneven: Vec::new(),
            bad: Vec::new(),
            bad_count: 0,
            row_count: 0,
            with_unit: None,
            without_unit: None,
            profiles: vec![Profile::default(); plan.columns.unused.len()],
            supplied: Supplied::default(),
            unselected: 0,
        }
    }

    pub fn merge(&mut self, later: Self) {
        let before = self.table.rows.len();
        self.uneven.extend(later.uneven.iter().map(|row| UnevenRow {
            shapes_before: before + row.shapes_before,
            ..*row
        }));
        self.extras
            .extend(later.extras.into_iter().map(|extra| Extra {
                row: before + extra.row,
                ..extra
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
        for (own, later) in self.profiles.iter_mut().zip(later.profiles) {
            own.merge(later);
        }
        self.supplied.merge(later.supplied);
        self.unselected += later.unselected;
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

    /// Whether `--sites-where` picks a row. If not, the row is passed over.
    pub fn picks<'c>(&mut self, cell: impl Fn(usize) -> &'c str) -> bool {
        let is_picked = self.plan.selection.admits(cell);
        if !is_picked {
            self.pass_over();
            self.unselected += 1;
        }
        is_picked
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
            self.extras
                .truncate(self.extras.partition_point(|extra| extra.row < before));
            self.reject(start, fault);
            return Ok(());
        }
        for (unused, profile) in self.plan.columns.unused.iter().zip(&mut self.profiles) {
            profile.add(cell(unused.column.place), start);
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
        join_edges(&mut values, self.is_from_sea(), &mut self.table).ok()?;
        let row = shape(
            center,
            &values,
            &plan.defaults,
            &mut self.supplied,
            &mut self.table,
        )
        .ok()?;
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
        let plan = self.plan;
        let unit = plan
            .columns
            .get(Role::Unit)
            .map_or(Ok(None), |column| self.row_unit(cell(column.place)))?;
        let list_in =
            |role| Some(cell(plan.columns.get(role)?.place)).filter(|text| text.contains(';'));
        let Some(list) = list_in(Role::Azimuth).or_else(|| list_in(Role::From)) else {
            return self.add_one(&|used| cell(used.place), centers, unit, start);
        };
        let items: Vec<_> = list
            .split(';')
            .map(str::trim)
            .take(MAX_DIRECTIONS + 2)
            .collect();
        let filled = items.iter().filter(|item| !item.is_empty()).count();
        if !(1..=MAX_DIRECTIONS).contains(&filled) || items.len() > MAX_DIRECTIONS + 1 {
            let cause = format!("a list needs 1 to {MAX_DIRECTIONS} directions");
            return Err(self.fault(Role::Azimuth, &cause));
        }
        // Another cell with as many items gives one to each direction, and any other counts for all.
        let is_list = |used: &Used| {
            !used.role.is_coordinate() && cell(used.place).split(';').count() == items.len()
        };
        for at in (0..items.len()).filter(|&at| !items[at].is_empty()) {
            let item = |used: &Used| match is_list(used) {
                true => cell(used.place).split(';').nth(at).unwrap_or("").trim(),
                false => cell(used.place),
            };
            self.add_one(&item, centers, unit, start)?;
        }
        Ok(())
    }

    /// Adds one shape at each centre.
    fn add_one<'c>(
        &mut self,
        text_of: &dyn Fn(&Used) -> &'c str,
        centers: Option<&[Position]>,
        unit: Option<Length>,
        start: usize,
    ) -> Result<(), Fault> {
        let (plan, mut values) = (self.plan, [None; ROLES.len()]);
        let mut span = None;
        for used in &plan.used {
            let text = text_of(used);
            if let Some(ends) = (used.role == Role::Azimuth)
                .then(|| split_span(text))
                .flatten()
            {
                for (role, end) in [Role::From, Role::To].into_iter().zip(ends) {
                    values[role as usize] = Some(self.number(used, end, None, start)?);
                }
                span = Some(text);
            } else if !is_empty(text) {
                values[used.role as usize] = Some(self.number(used, text, unit, start)?);
            }
        }
        if let Some(span) = span.filter(|_| values[Role::Fov as usize].is_some()) {
            let span = excerpt(span);
            let cause = format!(
                "`{span}` is not a number but two bearings, and the row has a field of view too"
            );
            return Err(self.fault(Role::Azimuth, &cause));
        }
        let flawed = |flaw| Fault::of_shape(plan.columns, flaw);
        join_edges(&mut values, self.is_from_sea(), &mut self.table).map_err(flawed)?;
        let Some(axes) = plan.columns.axes() else {
            return self.push(centers.unwrap_or(&[]), &values);
        };
        let [x, y] =
            axes.map(|role| values[role as usize].ok_or_else(|| flawed(Flaw::Missing(role))));
        self.push(&[[x?, y?]], &values)
    }

    fn is_from_sea(&self) -> bool {
        (self.plan.columns.get(Role::From)).is_some_and(|column| column.is_from_sea)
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
            let row = shape(
                center,
                values,
                &self.plan.defaults,
                &mut self.supplied,
                &mut self.table,
            );
            let row = row.map_err(|flaw| Fault::of_shape(self.plan.columns, flaw))?;
            self.table.rows.push(row);
            if self.plan.has_extras() {
                self.add_extra(values)?;
            }
        }
        Ok(())
    }

    pub fn fault(&self, role: Role, cause: &str) -> Fault {
        Fault::in_cell(self.plan.columns, role, cause)
    }
}
