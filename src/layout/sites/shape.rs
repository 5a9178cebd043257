//! From a row's numbers to its shape.

use std::cmp::Ordering;

use super::plan::Values;
use crate::layout::layer::Position;
use crate::layout::roles::Role;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::trusted::geometry::Opening;
use crate::trusted::number::{Bounds, Judge};

const HALF: Entry = Entry::Decimal {
    negative: false,
    digits: 5,
    exponent: -1,
};

/// Two turns, with room for the rounding of an enclosure.
const MAX_AZIMUTH: f64 = 720.5;

pub(super) enum Flaw {
    Missing(Role),
    NotPositive(Role),
    Other(Role, &'static str),
}

fn compare(table: &ShapeTable, entry: Entry, whole: i32) -> Option<Ordering> {
    let quick = (table.bounds(entry) - Bounds::exact(whole.into())).sign();
    quick.or_else(|| Judge::default().compare(&table.value(entry), &whole.into()))
}

/// Degrees from +x. Such as 999 or 65535 stands for no direction.
fn from_compass(table: &mut ShapeTable, azimuth: Entry) -> Result<Entry, Flaw> {
    if table.bounds(azimuth).magnitude() > MAX_AZIMUTH {
        return Err(Flaw::Other(
            Role::Azimuth,
            "the azimuth must be within 720 degrees of north",
        ));
    }
    Ok(table.affine(azimuth, Entry::whole(-1), Entry::whole(90)))
}

/// `defaults` stand in for the values that the row lacks.
pub(super) fn shape(
    center: Position,
    values: &Values,
    defaults: &Values,
    table: &mut ShapeTable,
) -> Result<Row, Flaw> {
    let own = |role: Role| values[role as usize];
    let given = |role: Role| own(role).or(defaults[role as usize]);
    let need = |role: Role| given(role).ok_or(Flaw::Missing(role));
    let size = |role: Role| match need(role)? {
        entry if compare(table, entry, 0) == Some(Ordering::Greater) => Ok(entry),
        _ => Err(Flaw::NotPositive(role)),
    };
    if own(Role::A).or(own(Role::B)).is_some() {
        let semi_axes = [size(Role::A)?, size(Role::B)?];
        let turns = [Role::Rotation, Role::Fov, Role::Azimuth].map(own);
        let rotation = match (turns, own(Role::Radius).or(own(Role::Start))) {
            ([turn, None, None] | [None, turn, None], None) => turn.unwrap_or(Entry::whole(0)),
            ([None, None, Some(azimuth)], None) => from_compass(table, azimuth)?,
            _ => {
                return Err(Flaw::Other(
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
    let opening = match (compare(table, angle, 180), compare(table, angle, 360)) {
        (Some(Ordering::Less), _) => Opening::Convex,
        (Some(Ordering::Equal), _) => Opening::Straight,
        (Some(_), Some(Ordering::Less)) => Opening::Reflex,
        (_, Some(Ordering::Equal)) => return Ok(Row::Disc { center, radius }),
        _ => {
            return Err(Flaw::Other(
                Role::Fov,
                "the field of view must be at most 360 degrees",
            ));
        }
    };
    let middle = match (own(Role::Start), own(Role::Azimuth)) {
        (Some(_), Some(_)) => {
            return Err(Flaw::Other(
                Role::Start,
                "a row may have a start or an azimuth, not both",
            ));
        }
        (Some(start), None) => table.affine(angle, HALF, start),
        (None, _) => from_compass(table, need(Role::Azimuth)?)?,
    };
    Ok(Row::Sector {
        apex: center,
        radius,
        middle,
        angle,
        opening,
    })
}
