//! From the cells of one row to a shape.

use std::cmp::Ordering;

use super::columns::{Column, Columns, Role};
use super::numbers::Marks;
use super::units::{Lengths, degrees_in};
use super::{Parsed, TableOptions};
use crate::prove::table::{Entry, Row, ShapeTable};
use crate::trusted::error::excerpt;
use crate::trusted::expr::constant;
use crate::trusted::geometry::Opening;
use crate::trusted::number::{Bounds, Judge, Real, exact_text};
use crate::{Error, Result};

const ZERO: Entry = Entry::whole(0);
const ONE: Entry = Entry::whole(1);

/// What is wrong with a row, and in which column.
pub(super) struct RowFault {
    pub place: Option<usize>,
    pub error: Error,
}

/// Builds rows into a table. A copy can read part of a file on its own, to be merged back.
#[derive(Clone)]
pub(super) struct RowReader {
    columns: Columns,
    /// Each column in use: its role, its place, and the factor to the unit that rows are kept in.
    used: Vec<(Role, usize, Entry)>,
    defaults: [Option<Entry>; 11],
    decimal_mark: Option<char>,
    geographic: bool,
    described: Vec<String>,
    /// How many shared numbers all copies have in common.
    common: usize,
    pub table: ShapeTable,
    pub marks: Marks,
}

/// A number from the command line, compact if it can be.
fn stored(value: Real, table: &mut ShapeTable) -> Entry {
    let text = value
        .as_rational()
        .map(exact_text)
        .filter(|text| !text.contains('/'));
    text.and_then(|text| Marks::default().read(&text, 0, Some('.'), table).ok())
        .unwrap_or_else(|| table.share(value))
}

impl RowReader {
    /// `geographic` is what the file's form implies, if its headings do not say.
    pub fn new(columns: Columns, geographic: bool, options: &TableOptions) -> Result<Self> {
        let in_degrees = |x: &Column| {
            x.unit
                .as_deref()
                .is_some_and(|unit| unit.starts_with("deg"))
        };
        let geographic = options.geographic.unwrap_or(
            geographic
                || columns.get(Role::Lon).is_some()
                || columns.get(Role::X).is_some_and(in_degrees),
        );
        let (mut table, lengths) = (
            ShapeTable::default(),
            Lengths::new(&columns, geographic, options)?,
        );
        let (mut used, mut described) = (Vec::new(), Vec::new());
        for (role, column) in columns.all() {
            let (factor, meaning) = match role {
                Role::Radius | Role::A | Role::B => (lengths.of_column(column)?, String::new()),
                Role::X | Role::Y => (1.into(), String::new()),
                _ => degrees_in(role, column)?,
            };
            used.push((role, column.place, stored(factor, &mut table)));
            described.push(format!("{} = `{}`{meaning}", role.name(), column.heading));
        }
        let mut defaults = [None; 11];
        for (role, text) in [
            (Role::Radius, &options.radius),
            (Role::Fov, &options.fov),
            (Role::Azimuth, &options.azimuth),
        ] {
            let Some(text) = text else { continue };
            let number = text
                .trim()
                .trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
            let unit =
                Some(&text.trim()[number.len()..]).filter(|unit| !unit.is_empty() && *unit != "pi");
            let value = constant(
                &format!("--{}", role.name()),
                if unit.is_some() { number } else { text },
            )?;
            let factor = match (role, unit) {
                (Role::Radius, _) => lengths.of_flag(unit)?,
                (_, None | Some("deg" | "°")) => 1.into(),
                _ => return Err(Error::input(format!("--{} is in degrees", role.name()))),
            };
            defaults[role as usize] = Some(stored(value * factor, &mut table));
            described.push(format!(
                "{} = {} where a row has none",
                role.name(),
                excerpt(text)
            ));
        }
        described.extend(
            options
                .unit
                .iter()
                .map(|unit| format!("ranges in {}", excerpt(unit))),
        );
        let (common, decimal_mark) = (table.shared.len(), options.decimal_mark);
        Ok(Self {
            columns,
            used,
            defaults,
            decimal_mark,
            geographic,
            described,
            common,
            table,
            marks: Marks::default(),
        })
    }

    pub fn merge(&mut self, later: Self) {
        self.marks.merge(later.marks);
        self.table.append(later.table, self.common);
    }

    pub fn finish(self, format: String) -> Parsed {
        Parsed {
            table: self.table,
            format,
            columns: self.described,
            geographic: self.geographic,
        }
    }

    /// Adds the shape of a row that starts at byte `start`. Missing cells count as empty.
    pub fn add(&mut self, cells: &[&str], start: usize) -> std::result::Result<(), RowFault> {
        let mut values = [None; 11];
        for &(role, place, factor) in &self.used {
            let cell = cells.get(place).copied().unwrap_or("");
            if matches!(
                cell,
                "" | "NA" | "N/A" | "n/a" | "null" | "NULL" | "NaN" | "nan" | "None" | "-"
            ) {
                continue;
            }
            let entry = self
                .marks
                .read(cell, start, self.decimal_mark, &mut self.table);
            let entry = entry.map_err(|cause| self.fault(role, &cause))?;
            values[role as usize] = Some(if factor == ONE {
                entry
            } else {
                self.table.affine(entry, factor, ZERO)
            });
        }
        let row = self.shape(&values)?;
        self.table.rows.push(row);
        Ok(())
    }

    fn fault(&self, role: Role, cause: &str) -> RowFault {
        let column = self.columns.get(role);
        let named = column.map_or(String::new(), |column| {
            format!("in column `{}`, ", column.heading)
        });
        RowFault {
            place: column.map(|column| column.place),
            error: Error::input(format!("{named}{cause}")),
        }
    }

    fn missing(&self, role: Role) -> RowFault {
        let RowFault { place, error } =
            self.fault(role, &format!("the {} is missing", role.name()));
        let hint = match role {
            Role::Radius | Role::Azimuth => format!(
                "supply it with --{0}, or name its column with --column {0}=NAME",
                role.name()
            ),
            Role::Fov => "supply it with --fov, or read the rows as discs with --fov 360".into(),
            _ => "fill it in, or remove the row".into(),
        };
        RowFault {
            place,
            error: error.with_hint(hint),
        }
    }

    fn compare(&self, entry: Entry, whole: i32) -> Option<Ordering> {
        let quick = (self.table.bounds(entry) - Bounds::exact(whole.into())).sign();
        quick.or_else(|| Judge::default().compare(&self.table.value(entry), &whole.into()))
    }

    fn shape(&mut self, values: &[Option<Entry>; 11]) -> std::result::Result<Row, RowFault> {
        let own = |role: Role| values[role as usize];
        let defaults = self.defaults;
        let given = |role: Role| own(role).or(defaults[role as usize]);
        let need = |role: Role| given(role).ok_or_else(|| self.missing(role));
        let size = |role: Role| match need(role)? {
            entry if self.compare(entry, 0) == Some(Ordering::Greater) => Ok(entry),
            _ => Err(self.fault(role, &format!("the {} must be positive", role.name()))),
        };
        let axes = if self.columns.get(Role::X).is_some() {
            [Role::X, Role::Y]
        } else {
            [Role::Lon, Role::Lat]
        };
        let center = [need(axes[0])?, need(axes[1])?];
        let from_compass = |table: &mut ShapeTable, azimuth| {
            table.affine(azimuth, Entry::whole(-1), Entry::whole(90))
        };
        if own(Role::A).or(own(Role::B)).is_some() {
            let semi_axes = [size(Role::A)?, size(Role::B)?];
            let turns = [Role::Rotation, Role::Fov, Role::Azimuth].map(own);
            let rotation = match (turns, own(Role::Radius)) {
                ([turn, None, None] | [None, turn, None], None) => turn.unwrap_or(ZERO),
                ([None, None, Some(azimuth)], None) => from_compass(&mut self.table, azimuth),
                _ => {
                    return Err(self.fault(
                        Role::A,
                        "a row with semi-axes may have one direction and no radius",
                    ));
                }
            };
            return Ok(Row::Ellipse {
                center,
                semi_axes,
                rotation,
            });
        }
        let radius = size(Role::Radius)?;
        if given(Role::Fov)
            .or(given(Role::Azimuth))
            .or(own(Role::Start))
            .is_none()
        {
            return Ok(Row::Disc { center, radius });
        }
        let angle = size(Role::Fov)?;
        let opening = match (self.compare(angle, 180), self.compare(angle, 360)) {
            (Some(Ordering::Less), _) => Opening::Convex,
            (Some(Ordering::Equal), _) => Opening::Straight,
            (Some(_), Some(Ordering::Less)) => Opening::Reflex,
            (_, Some(Ordering::Equal)) => return Ok(Row::Disc { center, radius }),
            _ => return Err(self.fault(Role::Fov, "the field of view must be at most 360 degrees")),
        };
        let middle = match (own(Role::Start), own(Role::Azimuth)) {
            (Some(_), Some(_)) => {
                return Err(self.fault(
                    Role::Start,
                    "a row may have a start or an azimuth, not both",
                ));
            }
            (Some(start), None) => self.table.affine(
                angle,
                Entry::Decimal {
                    negative: false,
                    digits: 5,
                    exponent: -1,
                },
                start,
            ),
            (None, _) => {
                let azimuth = need(Role::Azimuth)?;
                from_compass(&mut self.table, azimuth)
            }
        };
        Ok(Row::Sector {
            apex: center,
            radius,
            middle,
            angle,
            opening,
        })
    }
}
