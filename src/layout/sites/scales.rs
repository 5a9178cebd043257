//! The factors that bring a table's numbers to the units of the layout.

use super::cells::split_unit;
use super::column::Column;
use super::columns::Columns;
use crate::layout::options::TableOptions;
use crate::layout::roles::Role;
use crate::layout::units::{Angle, Length};
use crate::trusted::error::excerpt;
use crate::trusted::expr::constant;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// What the sites' coordinates are, and where they are bound.
#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Coordinates {
    pub in_degrees: bool,
    /// The unit of the coordinates' reference system, if it is projected.
    pub unit: Option<Length>,
    /// Whether the layout will be laid on the ground, where ranges are metres.
    pub on_ground: bool,
}

/// Brings lengths to the unit of the layout.
#[derive(Clone, Debug)]
pub(in crate::layout) struct Lengths {
    coordinates: Coordinates,
    /// What `--unit` says.
    flag: Option<Length>,
    /// The layout's unit, if it is known.
    pub plane: Option<Length>,
    /// The unit in the headings of x and y.
    axes: Option<String>,
}

fn length(word: &str) -> Result<Length> {
    Length::named(word).ok_or_else(|| {
        Error::input(format!("unknown unit of length `{}`", excerpt(word)))
            .with_hint(format!("use one of {}", Length::symbols()))
    })
}

fn unit_of(column: &Column) -> Result<Option<&str>> {
    match &column.heading.units[..] {
        [first, second, ..] => {
            let error = Error::input(format!(
                "`{}` names both `{first}` and `{second}`",
                column.title
            ));
            Err(error.with_hint("keep one unit in the heading"))
        }
        units => Ok(units.first().map(String::as_str)),
    }
}

impl Lengths {
    pub(super) fn new(
        columns: Option<&Columns>,
        coordinates: Coordinates,
        options: &TableOptions,
    ) -> Result<Self> {
        let unit = |role| {
            columns
                .and_then(|all| all.get(role))
                .filter(|_| !coordinates.in_degrees)
                .map_or(Ok(None), unit_of)
        };
        let axes = match [unit(Role::X)?, unit(Role::Y)?] {
            [Some(x), Some(y)]
                if x != y && Length::named(x).is_none_or(|x| Some(x) != Length::named(y)) =>
            {
                return Err(
                    Error::input("x and y are in different units").with_hint("convert one of them")
                );
            }
            [x, y] => x.or(y),
        };
        let flag = options.unit.as_deref().map(length).transpose()?;
        let plane = match coordinates.on_ground {
            true => Some(Length::METRE),
            false => coordinates
                .unit
                .or(axes.and_then(Length::named))
                .or(flag.map(|_| Length::METRE)),
        };
        Ok(Self {
            coordinates,
            flag,
            plane,
            axes: axes.map(String::from),
        })
    }

    /// The unit of a range that names none.
    pub fn usual(&self) -> Option<Length> {
        self.flag.or(self.of_axes())
    }

    pub fn has_unit_in_axes(&self) -> bool {
        self.axes.is_some()
    }

    /// The unit of x and y as written.
    pub(super) fn of_axes(&self) -> Option<Length> {
        let own = self.axes.as_deref().and_then(Length::named);
        own.or(self.coordinates.unit).or(self.plane)
    }

    pub fn factor(&self, unit: Option<Length>) -> Real {
        let plane = self.plane.unwrap_or(Length::METRE);
        unit.or(self.usual())
            .map_or(1.into(), |unit| unit.in_units_of(plane))
    }

    /// From the unit in the headings of x and y to that of their reference system.
    pub(super) fn factor_of_axes(&self) -> Result<Real> {
        let units = self.axes.as_deref().zip(self.coordinates.unit);
        units.map_or(Ok(1.into()), |(own, system)| {
            Ok(length(own)?.in_units_of(system))
        })
    }

    /// The unit that a column's heading gives. `--unit` overrides it.
    pub(super) fn of_heading(&self, column: &Column) -> Result<Option<Length>> {
        if self.flag.is_some() {
            return Ok(self.flag);
        }
        let unknown = |what: &str| {
            Error::input(format!(
                "`{}` is in `{}`, which is no known unit of length",
                column.title,
                excerpt(what)
            ))
            .with_hint("say the unit with --unit; --unit m takes planar ranges as they stand")
        };
        match (&column.heading.remark, unit_of(column)?) {
            (Some(remark), unit)
                if unit.is_none()
                    || remark.contains(|c: char| c.is_ascii_digit())
                    || remark.contains("thousand") =>
            {
                Err(unknown(remark))
            }
            (_, None) => Ok(None),
            (_, Some(unit)) => match Length::named(unit) {
                Some(length) => self.admit(length).map(Some),
                None if self.axes.as_deref() == Some(unit) => Ok(None),
                None => Err(unknown(unit)),
            },
        }
    }

    /// The same for a blind zone or a height, which need not be in the unit of the `ranges`.
    pub(super) fn of_further(
        &self,
        role: Role,
        column: &Column,
        ranges: Option<Length>,
    ) -> Result<Option<Length>> {
        let unflagged = Self {
            flag: None,
            ..self.clone()
        };
        let (own, usual) = (
            unflagged.of_heading(column)?,
            self.usual().unwrap_or(Length::METRE),
        );
        let other = match role {
            Role::Height => self.flag.filter(|&flag| Some(flag) != self.of_axes()),
            _ => ranges.filter(|&ranges| ranges != usual),
        };
        if let (None, Some(other)) = (own, other) {
            let (title, other) = (&column.title, other.symbol);
            let error = Error::input(format!(
                "`{title}` names no unit, and the ranges are in {other}"
            ));
            return Err(
                error.with_hint(format!("put its unit in its heading, as in `{title} (m)`"))
            );
        }
        Ok(own.or(self.flag))
    }

    /// Refuses a unit in the file that the coordinates give nothing to compare with.
    pub(super) fn admit(&self, unit: Length) -> Result<Length> {
        if self.plane.is_some() || unit == Length::METRE {
            return Ok(unit);
        }
        let unit = unit.symbol;
        Err(Error::input(format!("the ranges are in {unit}, but x and y name no unit")).with_hint(format!(
            "pass --unit {unit} if x and y are in metres, --lonlat if they are degrees, or --unit m to take the ranges as they stand"
        )))
    }

    /// An expression, perhaps followed by a unit: its value in the layout's unit, and that unit.
    pub fn of_flag(&self, flag: &str, text: &str) -> Result<(Real, Option<Length>)> {
        let (number, unit) = split_flag(text);
        let unit = unit.map(length).transpose()?;
        Ok((constant(flag, number)? * self.factor(unit), unit))
    }
}

pub(super) fn split_flag(text: &str) -> (&str, Option<&str>) {
    match split_unit(text.trim()) {
        (_, None | Some("pi")) => (text, None),
        ("", _) => (text, None),
        // An expression may end in a name, as in `2 * pi km`.
        (number, Some(words)) => match words.strip_prefix("pi ") {
            Some(unit) => (&text.trim()[..text.trim().len() - unit.len()], Some(unit)),
            None => (number, Some(words)),
        },
    }
}

/// The factor from a column of angles to degrees, and how the column is read, in words.
pub(super) fn degrees_in(role: Role, column: &Column) -> Result<(Real, String)> {
    let unit = unit_of(column)?
        .filter(|&unit| unit != "db")
        .unwrap_or("deg");
    let Some(Angle { name, degrees }) = Angle::named(unit) else {
        let (title, role) = (&column.title, role.name());
        let error = Error::input(format!(
            "`{title}` is the {role}, but `{unit}` is no definite angle"
        ));
        return Err(error.with_hint(format!(
            "convert it to degrees, or leave it out with --column {role}="
        )));
    };
    let (times, meaning) = match role {
        Role::Fov if column.heading.is_half() => (2, format!(" ({name} to each side)")),
        Role::From | Role::To if column.is_from_sea => {
            (1, format!(" (compass {name}, from the sea)"))
        }
        Role::Azimuth | Role::From | Role::To => (1, format!(" (compass {name})")),
        Role::Tilt => (1, format!(" ({name} below the horizontal)")),
        Role::Start | Role::Rotation => (1, format!(" ({name} from +x)")),
        _ => (1, format!(" ({name})")),
    };
    Ok((degrees * Real::from(times), meaning))
}
