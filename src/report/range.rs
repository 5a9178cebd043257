//! The radius that equal discs need.

use crate::prove::area::significant;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::prove::decimal::text::bits_for_digits;
use crate::trusted::geometry::Shape;
use crate::trusted::number::{Interval, Judge, Real};
use crate::{Cover, Enclosure};

pub(super) fn table_radius(table: &ShapeTable) -> Option<Real> {
    let radius = |row: &Row| match row {
        Row::Disc { radius, .. } => Some(*radius),
        _ => None,
    };
    let (first, mut judge) = (radius(table.rows.first()?)?, Judge::default());
    let mut is_first =
        |other| other == first || judge.proves_zero(&(table.value(other) - table.value(first)));
    table
        .rows
        .iter()
        .all(|row| radius(row).is_some_and(&mut is_first))
        .then(|| table.value(first))
}

/// The one radius of all shapes, if they are proved to be equal discs.
pub(super) fn common_radius(cover: &Cover) -> Option<Real> {
    if let Some(table) = cover.table() {
        return table_radius(table);
    }
    let mut radii = cover.all_shapes().map(|shape| match shape {
        Shape::Disc { radius, .. } => Some(radius),
        _ => None,
    });
    let (first, mut judge) = (radii.next()??, Judge::default());
    radii
        .all(|radius| radius.is_some_and(|radius| judge.proves_zero(&(radius - &first))))
        .then_some(first)
}

/// The radius times the covering scale, to `digits` significant digits.
pub(super) fn radius_needed(radius: &Real, scale: &Enclosure, digits: u32) -> Option<Enclosure> {
    let bits = bits_for_digits(digits) + 64;
    let [low, high] =
        [scale.lo(), scale.hi()].map(|end| (radius * Real::from(end.clone())).enclose(2 * bits));
    significant(&Interval::new(low.lo().clone(), high.hi().clone()), digits)
}
