//! From the cells of one row to its shapes.

use super::cells::{compass_point, is_empty, sexagesimal, split_unit};
use super::fault::{Fault, Site};
use super::names::Names;
use super::plan::{Plan, Used, Values};
use super::shape::{Flaw, shape};
use crate::Error;
use crate::layout::crs::is_on_globe;
use crate::layout::formats::delimited::unescaped;
use crate::layout::headings::{ROLES, Role};
use crate::layout::layer::{Position, check_row_count};
use crate::layout::numbers::{Marks, stored};
use crate::layout::reading::shown_point;
use crate::layout::units::{Angle, Length};
use crate::prove::cover::table::{Entry, ShapeTable};
use crate::trusted::error::excerpt;
use crate::trusted::number::Real;

const ZERO: Entry = Entry::whole(0);
const ONE: Entry = Entry::whole(1);
const MAX_DIRECTIONS: usize = 36;
/// With more rows to skip than this, the table is refused.
pub(super) const MAX_SKIPPED: usize = 1_000_000;

/// Builds rows into a table. One can read part of a file on its own, to be merged with the others.
pub(super) struct RowReader<'a> {
    plan: &'a Plan<'a>,
    pub table: ShapeTable,
    pub names: Names,
    pub marks: Marks,
    /// For each row that did not give one shape: how many came before, and how many it gave.
    pub uneven: Vec<(usize, usize)>,
    /// The bad rows by where they start; all of them only if they are to be skipped.
    pub bad: Vec<(usize, Fault)>,
    pub bad_count: usize,
    pub row_count: usize,
    /// The first row with a range in a unit that is not the usual one, and the first with none.
    pub with_unit: Option<(usize, Length)>,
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
        self.uneven
            .extend(later.uneven.iter().map(|row| (before + row.0, row.1)));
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

    /// Counts a row that gives no shape.
    pub fn reject(&mut self, start: usize, fault: Fault) {
        if self.room_for_faults() > 0 {
            self.uneven.push((self.table.rows.len(), 0));
            self.bad.push((start, fault));
        }
        self.bad_count += 1;
        self.row_count += 1;
    }

    /// Adds the shapes of the row at `start`, or rejects it. Missing cells count as empty. Without
    /// `centers` the cells give the place. An error is about a whole column.
    pub fn add(
        &mut self,
        cells: &[&str],
        centers: Option<&[Position]>,
        start: usize,
    ) -> Result<(), Fault> {
        let cell = |place: usize| cells.get(place).copied().unwrap_or("");
        for watched in &self.plan.columns.watched {
            let site = Site::Column(watched.place);
            (watched.check(cell(watched.place), self.plan.in_degrees))
                .map_err(|error| Fault { site, error })?;
        }
        let before = self.table.rows.len();
        if self.add_plain(cells, start).is_none()
            && let Err(fault) = self.add_shapes(&cell, centers, start)
        {
            if matches!(fault.site, Site::Column(_)) {
                return Err(fault);
            }
            self.table.rows.truncate(before);
            self.reject(start, fault);
            return Ok(());
        }
        let made = self.table.rows.len() - before;
        match self.plan.columns.get(Role::Name) {
            Some(column) => (0..made).for_each(|_| self.names.push(&unescaped(cell(column.place)))),
            None if made != 1 => self.uneven.push((before, made)),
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

    fn scaled(&mut self, entry: Entry, factor: Entry) -> Entry {
        if factor == ONE {
            entry
        } else {
            self.table.affine(entry, factor, ZERO)
        }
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
        let site = Site::Column(usize::MAX);
        check_row_count(self.table.rows.len() + centers.len())
            .map_err(|error| Fault { site, error })?;
        for &center in centers {
            if self.plan.in_degrees {
                let point = center.map(|entry| self.table.bounds(entry).middle());
                if !is_on_globe(point) {
                    let error = Error::input(format!(
                        "{} is no longitude and latitude",
                        shown_point(point)
                    ));
                    return Err(Fault {
                        site: Site::Position,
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

    /// A cell with a digit is some other sense of "unit", such as a device's number.
    fn row_unit(&self, text: &str) -> Result<Option<Length>, Fault> {
        if is_empty(text)
            || (text.contains(|c: char| c.is_ascii_digit())
                && Length::named(split_unit(text).1.unwrap_or("")).is_none())
        {
            return Ok(None);
        }
        Length::named(text).map(Some).ok_or_else(|| {
            let fault = self.fault(
                Role::Unit,
                &format!("`{}` is no unit of length", excerpt(text)),
            );
            Fault {
                error: fault
                    .error
                    .with_hint("if the column is not the ranges' unit, pass --column unit="),
                ..fault
            }
        })
    }

    fn number(
        &mut self,
        used: &Used,
        text: &str,
        row_unit: Option<Length>,
        start: usize,
    ) -> Result<Entry, Fault> {
        let text = text
            .strip_prefix('\'')
            .map_or(text, |rest| rest.trim_end_matches('\'').trim());
        let (entry, factor) = match used.role {
            Role::Radius | Role::A | Role::B => self.length(used, text, row_unit, start)?,
            Role::X | Role::Y | Role::Lon | Role::Lat => {
                (self.coordinate(used, text, start)?, used.factor)
            }
            _ => self.angle(used, text, start)?,
        };
        Ok(self.scaled(entry, factor))
    }

    /// Reads `number`, which is part of the cell `text`.
    fn decimal(
        &mut self,
        used: &Used,
        text: &str,
        number: &str,
        start: usize,
    ) -> Result<Entry, Fault> {
        let read = self.marks.read(
            number,
            start,
            self.plan.options.decimal_mark,
            &mut self.table,
        );
        read.map_err(|cause| match cause.starts_with('`') {
            true => self.not_a_number(used, text),
            false => self.fault(used.role, &cause),
        })
    }

    fn length(
        &mut self,
        used: &Used,
        text: &str,
        row_unit: Option<Length>,
        start: usize,
    ) -> Result<(Entry, Entry), Fault> {
        let (number, word) = split_unit(text);
        let own = word
            .map(|word| Length::named(word).ok_or_else(|| self.not_a_number(used, text)))
            .transpose()?;
        let entry = self.decimal(used, text, number, start)?;
        let lengths = &self.plan.lengths;
        let unit = match (own, row_unit, used.unit) {
            (Some(one), Some(other), _) | (None, Some(one), Some(other)) if one != other => {
                let cause = format!(
                    "both {} and {} are given as the unit",
                    one.symbol, other.symbol
                );
                return Err(self.fault(used.role, &cause));
            }
            (Some(unit), ..) | (_, Some(unit), _) => unit,
            (None, None, heading) => {
                self.without_unit = self.without_unit.or(heading.is_none().then_some(start));
                return Ok((entry, used.factor));
            }
        };
        let site = Site::Column(used.place);
        lengths.admit(unit).map_err(|error| Fault { site, error })?;
        if unit != lengths.usual().unwrap_or(Length::METRE) {
            self.with_unit.get_or_insert((start, unit));
        }
        Ok((entry, stored(lengths.factor(Some(unit)), &mut self.table)))
    }

    fn coordinate(&mut self, used: &Used, text: &str, start: usize) -> Result<Entry, Fault> {
        let is_angle = self.plan.in_degrees || matches!(used.role, Role::Lon | Role::Lat);
        let number = match split_unit(text) {
            (number, Some("°" | "º" | "deg")) if is_angle => number,
            (number, Some(unit))
                if !is_angle
                    && Length::named(unit)
                        .is_some_and(|unit| Some(unit) == self.plan.lengths.of_axes()) =>
            {
                number
            }
            _ => text,
        };
        let letters = if matches!(used.role, Role::X | Role::Lon) {
            ['E', 'W']
        } else {
            ['N', 'S']
        };
        // Blanks may set off thousands, but no angle has any.
        let decimal = (!is_angle || !number.contains([' ', '\'']))
            .then(|| self.decimal(used, text, number, start));
        match decimal {
            Some(Ok(entry)) => Ok(entry),
            failure => match sexagesimal(text, letters).filter(|_| is_angle) {
                Some(degrees) => Ok(stored(degrees.into(), &mut self.table)),
                None => failure.unwrap_or_else(|| Err(self.not_a_number(used, text))),
            },
        }
    }

    fn angle(&mut self, used: &Used, text: &str, start: usize) -> Result<(Entry, Entry), Fault> {
        if used.role == Role::Azimuth
            && let Some(tenths) = compass_point(text)
        {
            return Ok((stored(Real::ratio(tenths, 10), &mut self.table), ONE));
        }
        let (number, word) = split_unit(text);
        let own = word
            .map(|word| Angle::named(word).ok_or_else(|| self.not_a_number(used, text)))
            .transpose()?;
        let is_half = used.role == Role::Fov
            && self
                .plan
                .columns
                .get(Role::Fov)
                .is_some_and(|column| column.heading.is_half());
        let factor = own.map(|unit| {
            stored(
                unit.degrees * Real::from(1 + i32::from(is_half)),
                &mut self.table,
            )
        });
        Ok((
            self.decimal(used, text, number, start)?,
            factor.unwrap_or(used.factor),
        ))
    }

    fn not_a_number(&self, used: &Used, text: &str) -> Fault {
        self.fault(
            used.role,
            &format!("`{}` is not a number", excerpt(&unescaped(text))),
        )
    }

    fn fault(&self, role: Role, cause: &str) -> Fault {
        Fault::in_cell(self.plan.columns, role, cause)
    }
}
