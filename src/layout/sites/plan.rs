//! What the header and the flags settle for all rows.

use super::column::Column;
use super::columns::Columns;
use super::extra::{Image, UNLIMITED};
use super::scales::{Coordinates, Lengths, degrees_in, split_flag};
use super::unused::Open;
use crate::layout::numbers::stored;
use crate::layout::options::TableOptions;
use crate::layout::roles::{ROLES, Role};
use crate::layout::select::Selection;
use crate::layout::units::Length;
use crate::prove::cover::table::{Entry, ShapeTable};
use crate::trusted::error::excerpt;
use crate::trusted::expr::constant;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// A number or none for each role.
pub(super) type Values = [Option<Entry>; ROLES.len()];

/// A column of numbers.
#[derive(Clone, Copy)]
pub(super) struct Used {
    pub role: Role,
    pub place: usize,
    /// To the unit that rows are kept in.
    pub factor: Entry,
    /// For a length, the unit that its heading or `--unit` gives.
    pub unit: Option<Length>,
    /// Which half of the cell to read, if it holds both coordinates.
    pub part: Option<usize>,
}

pub(super) struct Plan<'a> {
    pub columns: &'a Columns,
    pub selection: &'a Selection,
    pub options: &'a TableOptions,
    pub in_degrees: bool,
    pub lengths: Lengths,
    pub used: Vec<Used>,
    /// The roles that give the place, if a row of plain numbers needs nothing else.
    pub plain_axes: Option<[Role; 2]>,
    /// Whether a column of lengths names no unit.
    pub has_bare_lengths: bool,
    pub defaults: Values,
    /// Whether rows with no range of their own have none.
    pub is_unlimited: bool,
    /// Given, if the rows are cameras.
    pub image: Option<Image>,
    /// The unit in which the user gave ranges, if the header or a flag tells.
    pub range_unit: Option<Length>,
    pub described: Vec<String>,
    /// The numbers that every part of the table starts with.
    pub common: ShapeTable,
}

impl<'a> Plan<'a> {
    pub fn new(
        columns: &'a Columns,
        selection: &'a Selection,
        coordinates: Coordinates,
        options: &'a TableOptions,
        common: ShapeTable,
    ) -> Result<Self> {
        let is_plain =
            |(role, column): (Role, &Column)| role != Role::Unit && column.part.is_none();
        let mut plan = Self {
            columns,
            selection,
            options,
            in_degrees: coordinates.in_degrees,
            lengths: Lengths::new(Some(columns), coordinates, options)?,
            used: Vec::new(),
            plain_axes: columns.axes().filter(|_| columns.all().all(is_plain)),
            has_bare_lengths: false,
            defaults: [None; ROLES.len()],
            is_unlimited: (options.radius.as_deref())
                .map_or(options.camera.is_some(), |own| own.trim() == UNLIMITED),
            image: Image::of(options)?,
            range_unit: None,
            described: Vec::new(),
            common,
        };
        plan.add_columns()?;
        plan.add_defaults()?;
        plan.plain_axes = plan.plain_axes.filter(|_| !plan.has_extras());
        let flag = options
            .unit
            .iter()
            .map(|unit| format!("ranges in {}", excerpt(unit)));
        plan.described.extend(flag);
        plan.described.extend(plan.image.map(|image| match image {
            Image::Round => "each a round view's footprint on level ground".into(),
            Image::Rectangular => "each a rectangular view's footprint on level ground".into(),
        }));
        Ok(plan)
    }

    /// Whether a row may be more than a disc, an ellipse or a sector.
    pub fn has_extras(&self) -> bool {
        self.is_unlimited || self.image.is_some() || self.columns.get(Role::Inner).is_some()
    }

    /// What is left for an unused column to say.
    pub fn open(&self) -> Open {
        let lengths = self.columns.get(Role::Radius).or(self.columns.get(Role::A));
        let is_bare = lengths.is_some_and(|column| !column.heading.names_length());
        let angles = [
            Role::Azimuth,
            Role::Start,
            Role::Fov,
            Role::From,
            Role::Rotation,
        ];
        Open {
            angles: self.columns.leave_angles_open(self.options),
            range: lengths.is_none(),
            unit: (is_bare && self.columns.get(Role::Unit).is_none())
                .then(|| self.lengths.usual().unwrap_or(Length::METRE)),
            is_unit_flagged: self.options.unit.is_some(),
            has_angle_columns: angles.iter().any(|&role| self.columns.get(role).is_some()),
        }
    }

    fn add_columns(&mut self) -> Result<()> {
        for (role, column) in self.columns.all() {
            let mut unit = None;
            let (factor, meaning) = match role {
                Role::Name => continue,
                Role::Unit => {
                    self.described.push(format!("unit = `{}`", column.title));
                    continue;
                }
                Role::Radius | Role::A | Role::B => {
                    unit = self.lengths.of_heading(column)?;
                    self.range_unit = self.range_unit.or(unit);
                    self.has_bare_lengths |= unit.is_none();
                    match (
                        column.is_diameter,
                        column.heading.is_seamark() || column.heading.is_of_chart(),
                    ) {
                        (true, _) => (
                            self.lengths.factor(unit) / Real::from(2),
                            " (a diameter, halved)".into(),
                        ),
                        (_, true) => (
                            self.lengths.factor(unit),
                            format!(" ({})", unit.map_or("", |unit| unit.symbol)),
                        ),
                        _ => (self.lengths.factor(unit), String::new()),
                    }
                }
                Role::Inner | Role::Height => {
                    unit = self.lengths.of_further(role, column, self.range_unit)?;
                    (self.lengths.factor(unit), String::new())
                }
                Role::X | Role::Y => (self.lengths.factor_of_axes()?, String::new()),
                _ => degrees_in(role, column)?,
            };
            self.used.push(Used {
                role,
                place: column.place,
                factor: stored(factor, &mut self.common),
                unit,
                part: column.part,
            });
            let part = column
                .part
                .map_or("", |part| ["the first in ", "the second in "][part]);
            self.described.push(format!(
                "{} = {part}`{}`{meaning}",
                role.name(),
                column.title
            ));
        }
        Ok(())
    }

    fn add_defaults(&mut self) -> Result<()> {
        let options = self.options;
        let flags = [
            (Role::Radius, &options.radius),
            (Role::Fov, &options.fov),
            (Role::Azimuth, &options.azimuth),
        ];
        if self.is_unlimited {
            // It only holds the place of a radius.
            self.defaults[Role::Radius as usize] = Some(Entry::whole(1));
        }
        for (role, text) in flags {
            let Some(text) = text else { continue };
            let flag = format!("--{}", role.name());
            let compass = super::cells::compass_point(text, &[]).filter(|_| role == Role::Azimuth);
            let value = match (role, compass, split_flag(text)) {
                (Role::Radius, ..) if self.is_unlimited => 1.into(),
                (Role::Radius, ..) => {
                    let (value, unit) = self.lengths.of_flag(&flag, text)?;
                    self.range_unit = self.range_unit.or(unit);
                    value
                }
                (_, Some(degrees), _) => degrees,
                (_, _, (number, None | Some("deg" | "°"))) => constant(&flag, number)?,
                _ => return Err(Error::input(format!("{flag} is in degrees"))),
            };
            self.defaults[role as usize] = Some(stored(value, &mut self.common));
            self.described.push(format!(
                "{} = {} where a row has none",
                role.name(),
                excerpt(text)
            ));
        }
        Ok(())
    }
}
