//! Units in headings and flags, as exact factors.

use super::TableOptions;
use super::columns::{Column, Columns, Role};
use crate::trusted::error::excerpt;
use crate::trusted::expr::constant;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// Each unit of length with its spellings and its size in metres.
const LENGTHS: [(&[&str], &str); 8] = [
    (&["m", "metres", "meters", "metre", "meter"], "1"),
    (
        &[
            "km",
            "kms",
            "kilometres",
            "kilometers",
            "kilometre",
            "kilometer",
        ],
        "1000",
    ),
    (&["cm", "centimetres", "centimeters"], "0.01"),
    (&["mm", "millimetres", "millimeters"], "0.001"),
    (&["ft", "feet", "foot"], "0.3048"),
    (&["yd", "yds", "yard", "yards"], "0.9144"),
    (&["mi", "mile", "miles"], "1609.344"),
    (&["nmi", "nm"], "1852"),
];
/// Each unit of angle with its spellings, its name, and how many degrees it is. Armies disagree
/// on the mil.
const ANGLES: [(&[&str], &str, Option<&str>); 5] = [
    (&["deg", "degs", "degree", "degrees"], "degrees", Some("1")),
    (
        &["rad", "rads", "radian", "radians"],
        "radians",
        Some("180/pi"),
    ),
    (&["mrad", "milliradians"], "milliradians", Some("0.18/pi")),
    (&["gon", "gons", "gradians"], "gons", Some("0.9")),
    (&["mil", "mils"], "mils", None),
];

pub(super) fn is_unit(word: &str) -> bool {
    let spellings = LENGTHS
        .iter()
        .map(|unit| unit.0)
        .chain(ANGLES.iter().map(|unit| unit.0));
    spellings.flatten().any(|&spelling| spelling == word)
}

/// The metres in a unit of length, as a decimal.
fn metres_in(unit: &str) -> Option<&'static str> {
    let unit = unit.to_lowercase();
    LENGTHS
        .iter()
        .find(|length| length.0.contains(&&*unit))
        .map(|length| length.1)
}

/// Brings ranges and axes to the unit of the coordinates.
pub(super) struct Lengths<'a> {
    flag: Option<&'a str>,
    /// The metres in a unit of the coordinates, if that is known.
    coordinates: Option<&'static str>,
}

impl<'a> Lengths<'a> {
    pub fn new(columns: &Columns, geographic: bool, options: &'a TableOptions) -> Result<Self> {
        let unit_of = |role| metres_in(columns.get(role)?.unit.as_deref()?);
        let coordinates = match [Role::X, Role::Y].map(unit_of) {
            _ if geographic => Some("1"),
            [Some(x), Some(y)] if x != y => {
                return Err(
                    Error::input("x and y are in different units").with_hint("convert one of them")
                );
            }
            [x, y] => x.or(y),
        };
        Ok(Self {
            flag: options.unit.as_deref(),
            coordinates,
        })
    }

    /// `--unit` overrides a heading's unit.
    pub fn of_column(&self, column: &Column) -> Result<Real> {
        let own = column.unit.as_deref().filter(|_| self.flag.is_none());
        if let Some(unit) = own
            && self.coordinates.is_none()
            && metres_in(unit).is_some_and(|metres| metres != "1")
        {
            let hint = format!(
                "pass --unit {unit} if x and y are in metres, or --unit m to take the ranges as they stand"
            );
            return Err(Error::input(format!(
                "the ranges are in {unit}, but x and y name no unit"
            ))
            .with_hint(hint));
        }
        self.of_flag(own)
    }

    /// For a value that may carry a unit of its own.
    pub fn of_flag(&self, own: Option<&str>) -> Result<Real> {
        let Some(unit) = own.or(self.flag) else {
            return Ok(1.into());
        };
        let metres = metres_in(unit).ok_or_else(|| {
            let known = LENGTHS.map(|length| length.0[0]).join(", ");
            Error::input(format!("unknown unit of length `{}`", excerpt(unit)))
                .with_hint(format!("use one of {known}"))
        })?;
        Ok(constant("unit", metres)? / constant("unit", self.coordinates.unwrap_or("1"))?)
    }
}

/// The factor from a column of angles to degrees, and how the column is read, in words.
pub(super) fn degrees_in(role: Role, column: &Column) -> Result<(Real, String)> {
    let unit = column.unit.as_deref().unwrap_or("deg");
    let Some(&(_, name, Some(degrees))) = ANGLES.iter().find(|angle| angle.0.contains(&unit))
    else {
        let error = Error::input(format!(
            "`{}` is the {}, but `{unit}` is no definite angle",
            column.heading,
            role.name()
        ));
        return Err(error.with_hint(format!(
            "convert it to degrees, or leave it out with --column {}=",
            role.name()
        )));
    };
    let (times, meaning) = match role {
        Role::Fov if column.is_half => (2, format!(" ({name} to each side)")),
        Role::Azimuth => (1, format!(" (compass {name})")),
        Role::Start | Role::Rotation => (1, format!(" ({name} from +x)")),
        _ => (1, format!(" ({name})")),
    };
    Ok((constant("unit", degrees)? * Real::from(times), meaning))
}
