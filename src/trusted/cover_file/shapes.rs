//! The `[[disc]]`, `[[ellipse]]` and `[[sector]]` tables.

use std::cmp::Ordering::{Greater, Less};

use super::{Item, Scope};
use crate::Result;
use crate::trusted::geometry::{Opening, Point, Sector, Shape};
use crate::trusted::number::{Judge, Real};

pub(super) type Reader = fn(&Item, &mut Scope) -> Result<Shape>;

/// Each kind's key and reader. Shapes are numbered in this order, so a new kind goes last.
pub(super) const KINDS: [(&str, Reader); 3] =
    [("disc", disc), ("ellipse", ellipse), ("sector", sector)];

/// The keys under which a file lists shapes.
pub(crate) fn keys() -> impl Iterator<Item = &'static str> {
    KINDS.into_iter().map(|(key, _)| key)
}

/// All shapes, each with the table that it came from.
pub(crate) fn read_all<'a>(
    document: &'a Item,
    scope: &mut Scope,
) -> Result<Vec<(Shape, &'a Item)>> {
    let mut shapes = Vec::new();
    for (key, read) in KINDS {
        for table in document.repeated(key)? {
            shapes.push((read(table, scope)?, table));
        }
    }
    Ok(shapes)
}

fn disc(table: &Item, scope: &mut Scope) -> Result<Shape> {
    if let Some([a, b, c]) = triangle(table, scope)? {
        let (u, v) = (&b - &a, &c - &a);
        let weighted = &v.times(&u.length_squared()) - &u.times(&v.length_squared());
        let offset = weighted
            .perpendicular()
            .over(&(u.cross(&v) * Real::from(-2)));
        return Ok(Shape::Disc {
            center: &a + &offset,
            radius: offset.length_squared().sqrt(),
        });
    }
    table.only(&[
        "center",
        "radius",
        "inner",
        "through",
        "rotate",
        "translate",
    ])?;
    Ok(Shape::Disc {
        center: scope.point(table.need("center")?)?,
        radius: scope.positive(table.need("radius")?, "a radius")?,
    })
}

fn ellipse(table: &Item, scope: &mut Scope) -> Result<Shape> {
    if let Some(corners) = triangle(table, scope)? {
        // Steiner's ellipse is the affine image of an equilateral triangle's circumcircle.
        let center = Point::mean(&corners);
        let [a, b, c] = &corners;
        let axes = [a - &center, (b - c).over(&Real::from(3).sqrt())];
        return Ok(Shape::Ellipse { center, axes });
    }
    table.only(&[
        "center",
        "semi_axes",
        "rotation",
        "through",
        "rotate",
        "translate",
    ])?;
    let center = scope.point(table.need("center")?)?;
    let [a, b] = table.need("semi_axes")?.tuple("two semi-axes, as [a, b]")?;
    let (a, b) = (
        scope.positive(a, "a semi-axis")?,
        scope.positive(b, "a semi-axis")?,
    );
    let rotation = table
        .get("rotation")
        .map_or(Ok(0.into()), |item| scope.angle(item))?;
    Ok(Shape::ellipse(center, &a, &b, &rotation))
}

fn sector(table: &Item, scope: &mut Scope) -> Result<Shape> {
    table.only(&[
        "apex",
        "radius",
        "inner",
        "start",
        "angle",
        "rotate",
        "translate",
    ])?;
    let apex = scope.point(table.need("apex")?)?;
    let radius = scope.positive(table.need("radius")?, "a radius")?;
    let start = scope.angle(table.need("start")?)?;
    let item = table.need("angle")?;
    let angle = scope.angle(item)?;
    let opening = opening(&angle, &mut scope.judge)
        .map_err(|error| item.blame(error.with_hint("a number without deg is in radians")))?;
    Ok(Shape::Sector(Sector::new(
        apex, radius, &start, angle, opening,
    )))
}

/// In a family, the pieces of a convex and of a reflex sector serve up to 180° and 360° inclusive.
fn opening(angle: &Real, judge: &mut Judge) -> Result<Opening> {
    let [half, full] = [1, 2].map(|halves| Real::from(halves) * Real::pi() - angle);
    match angle.varies().then(|| judge.sign_or_zero(&half)).flatten() {
        Some(Greater) if judge.proves_positive(angle) => Ok(Opening::Convex),
        Some(Less) if judge.sign_or_zero(&full) == Some(Greater) => Ok(Opening::Reflex),
        _ => Opening::of(angle, judge),
    }
}

/// The points of `through`, counter-clockwise.
fn triangle(table: &Item, scope: &mut Scope) -> Result<Option<[Point; 3]>> {
    let Some(item) = table.get("through") else {
        return Ok(None);
    };
    table.only(&["through", "rotate", "translate"])?;
    let [a, b, c] = item.tuple("three points")?;
    let (a, b, c) = (scope.point(a)?, scope.point(b)?, scope.point(c)?);
    let turn = scope.nonzero(
        &(&b - &a).cross(&(&c - &a)),
        item,
        "the three points lie on one line",
    )?;
    Ok(Some(if turn.is_gt() { [a, b, c] } else { [a, c, b] }))
}
