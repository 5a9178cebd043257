//! From one cell to its number, in the unit that rows are kept in.

use super::cells::{EAST_WEST, NORTH_SOUTH, compass_point, is_empty, sexagesimal, split_unit};
use super::fault::{Culprit, Fault};
use super::plan::Used;
use super::rows::RowReader;
use crate::layout::formats::delimited::unescaped;
use crate::layout::headings::split_pair;
use crate::layout::numbers::{BadNumber, stored};
use crate::layout::roles::Role;
use crate::layout::units::{Angle, Length};
use crate::prove::cover::table::Entry;
use crate::trusted::error::excerpt;
use crate::trusted::number::Real;

const ZERO: Entry = Entry::whole(0);
const ONE: Entry = Entry::whole(1);

/// A number as written, with the factor from its unit to the one that rows are kept in.
struct Measure {
    entry: Entry,
    factor: Entry,
}

impl RowReader<'_> {
    pub fn scaled(&mut self, entry: Entry, factor: Entry) -> Entry {
        if factor == ONE {
            entry
        } else {
            self.table.affine(entry, factor, ZERO)
        }
    }

    /// A cell with a digit is some other sense of "unit", such as a device's number.
    pub fn row_unit(&self, text: &str) -> Result<Option<Length>, Fault> {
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

    pub fn number(
        &mut self,
        used: &Used,
        text: &str,
        row_unit: Option<Length>,
        start: usize,
    ) -> Result<Entry, Fault> {
        let text = match used.part {
            Some(part) => split_pair(text).ok_or_else(|| {
                let cause = format!("`{}` is not two coordinates", excerpt(text));
                self.fault(used.role, &cause)
            })?[part],
            None => text,
        };
        let text = text
            .strip_prefix('\'')
            .map_or(text, |rest| rest.trim_end_matches('\'').trim());
        let Measure { entry, factor } = match used.role {
            Role::Radius | Role::A | Role::B | Role::Inner => {
                self.length(used, text, row_unit, start)?
            }
            // A height says nothing of the ranges' unit.
            Role::Height => {
                let of_ranges = (self.with_unit, self.without_unit);
                let height = self.length(used, text, None, start)?;
                (self.with_unit, self.without_unit) = of_ranges;
                height
            }
            Role::X | Role::Y | Role::Lon | Role::Lat => Measure {
                entry: self.coordinate(used, text, start)?,
                factor: used.factor,
            },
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
        read.map_err(|cause| match cause {
            BadNumber::Malformed => self.not_a_number(used, text),
            BadNumber::OutOfRange(cause) => self.fault(used.role, &cause),
        })
    }

    fn length(
        &mut self,
        used: &Used,
        text: &str,
        row_unit: Option<Length>,
        start: usize,
    ) -> Result<Measure, Fault> {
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
                return Ok(Measure {
                    entry,
                    factor: used.factor,
                });
            }
        };
        let culprit = Culprit::Column(used.place);
        lengths
            .admit(unit)
            .map_err(|error| Fault { culprit, error })?;
        if unit != lengths.usual().unwrap_or(Length::METRE) {
            self.with_unit.get_or_insert(unit);
        }
        let is_diameter = self
            .plan
            .columns
            .get(used.role)
            .is_some_and(|own| own.is_diameter);
        let halved = lengths.factor(Some(unit)) / Real::from(1 + i32::from(is_diameter));
        let factor = stored(halved, &mut self.table);
        Ok(Measure { entry, factor })
    }

    fn coordinate(&mut self, used: &Used, text: &str, start: usize) -> Result<Entry, Fault> {
        let is_angle = self.plan.in_degrees || matches!(used.role, Role::Lon | Role::Lat);
        let number = match split_unit(text) {
            (number, Some(unit))
                if is_angle && Angle::named(unit).is_some_and(|own| own.name == "degrees") =>
            {
                number
            }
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
            EAST_WEST
        } else {
            NORTH_SOUTH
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

    fn angle(&mut self, used: &Used, text: &str, start: usize) -> Result<Measure, Fault> {
        if matches!(used.role, Role::Azimuth | Role::From | Role::To)
            && let Some(column) = self.plan.columns.get(used.role)
            && let Some(degrees) = compass_point(text, &column.languages)
        {
            let entry = stored(degrees, &mut self.table);
            return Ok(Measure { entry, factor: ONE });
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
        Ok(Measure {
            entry: self.decimal(used, text, number, start)?,
            factor: factor.unwrap_or(used.factor),
        })
    }

    fn not_a_number(&self, used: &Used, text: &str) -> Fault {
        self.fault(
            used.role,
            &format!("`{}` is not a number", excerpt(&unescaped(text))),
        )
    }
}
