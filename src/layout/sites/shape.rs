//! From a row's numbers to its shape.

use std::cmp::Ordering;

use super::plan::Values;
use crate::layout::layer::Position;
use crate::layout::roles::Role;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::trusted::geometry::Opening;
use crate::trusted::number::{Bounds, Judge};

pub(super) const HALF: Entry = Entry::Decimal {
    negative: false,
    digits: 5,
    exponent: -1,
};

/// Two turns, with room for the rounding of an enclosure.
const MAX_AZIMUTH: f64 = 720.5;
const MAX_BEARING: f64 = 360.5;

pub(super) enum Flaw {
    Missing(Role),
    NotPositive(Role),
    Other(Role, &'static str),
}

/// Which of the flags' values some row has needed.
#[derive(Clone, Copy, Default)]
pub(super) struct Supplied {
    pub radius: bool,
    pub fov: bool,
    pub azimuth: bool,
}

impl Supplied {
    pub fn merge(&mut self, other: Self) {
        self.radius |= other.radius;
        self.fov |= other.fov;
        self.azimuth |= other.azimuth;
    }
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

/// Replaces a first and a last bearing by the azimuth and the angle between them, clockwise.
pub(super) fn join_edges(
    values: &mut Values,
    is_from_sea: bool,
    table: &mut ShapeTable,
) -> Result<(), Flaw> {
    let [from, to] = match [Role::From, Role::To].map(|role| values[role as usize].take()) {
        [None, None] => return Ok(()),
        [Some(from), Some(to)] => [from, to],
        [None, _] => return Err(Flaw::Missing(Role::From)),
        [_, None] => return Err(Flaw::Missing(Role::To)),
    };
    if [Role::Azimuth, Role::Start, Role::Fov]
        .iter()
        .any(|&role| values[role as usize].is_some())
    {
        return Err(Flaw::Other(
            Role::From,
            "a row with two bearings may have no other angle",
        ));
    }
    if [from, to]
        .iter()
        .any(|&edge| table.bounds(edge).magnitude() > MAX_BEARING)
    {
        return Err(Flaw::Other(
            Role::From,
            "a bearing must be within 360 degrees of north",
        ));
    }
    let (one, mut angle) = (Entry::whole(1), table.affine(from, Entry::whole(-1), to));
    match compare(table, angle, 0) {
        Some(Ordering::Greater) => {}
        Some(Ordering::Less) => angle = table.affine(angle, one, Entry::whole(360)),
        _ => {
            return Err(Flaw::Other(
                Role::To,
                "the bearings are equal; for all round, write 0 and 360",
            ));
        }
    }
    let from = table.affine(from, one, Entry::whole(if is_from_sea { -180 } else { 0 }));
    values[Role::Azimuth as usize] = Some(table.affine(angle, HALF, from));
    values[Role::Fov as usize] = Some(angle);
    Ok(())
}

/// `defaults` stand in for the values that the row lacks.
pub(super) fn shape(
    center: Position,
    values: &Values,
    defaults: &Values,
    supplied: &mut Supplied,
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
    supplied.radius |= own(Role::Radius).is_none();
    if given(Role::Fov)
        .or(given(Role::Azimuth))
        .or(own(Role::Start))
        .is_none()
    {
        return Ok(Row::Disc { center, radius });
    }
    let angle = size(Role::Fov)?;
    supplied.fov |= own(Role::Fov).is_none();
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
    supplied.azimuth |= own(Role::Start).or(own(Role::Azimuth)).is_none();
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
