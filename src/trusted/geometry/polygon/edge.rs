//! Tests on points and edges. Each tries `f64` intervals before it makes an exact number.

use std::cmp::Ordering;

use rstar::AABB;

use crate::trusted::geometry::{Point, Vec2};
use crate::trusted::number::{Bounds, Judge, Real};
use crate::{Error, Result};

/// The two ends of an edge, seen from a point.
fn seen_from(point: &Point, edge: [&Point; 2]) -> [Vec2<Bounds>; 2] {
    edge.map(|end| &end.map(Real::bounds) - &point.map(Real::bounds))
}

/// The side of the edge's line on which the point lies, if intervals show it. Left is `Greater`.
pub(super) fn plain_side(point: &Point, edge: [&Point; 2]) -> Option<Ordering> {
    let [a, b] = seen_from(point, edge);
    a.cross(&b).sign()
}

pub(super) fn side(point: &Point, [a, b]: [&Point; 2], judge: &mut Judge) -> Result<Ordering> {
    decided(plain_side(point, [a, b]).or_else(|| judge.sign(&(a - point).cross(&(b - point)))))
}

/// Whether intervals show the point to be outside the circle with the edge as diameter.
pub(super) fn is_plainly_away(point: &Point, edge: [&Point; 2]) -> bool {
    let [a, b] = seen_from(point, edge);
    a.dot(&b).lo > 0.0
}

/// For a point on the edge's line: `Less` between the ends, `Equal` at one, `Greater` beyond.
pub(super) fn place(point: &Point, [a, b]: [&Point; 2], judge: &mut Judge) -> Result<Ordering> {
    match is_plainly_away(point, [a, b]) {
        true => Ok(Ordering::Greater),
        false => decided(judge.sign(&(a - point).dot(&(b - point)))),
    }
}

/// Whether the edge crosses the ray that runs to the right from just above the point. `None` if
/// the point is on the edge.
pub(crate) fn crosses_ray(
    point: &Point,
    edge: [&Point; 2],
    judge: &mut Judge,
) -> Result<Option<bool>> {
    let [first, second] = edge.map(|end| {
        let plain = (end.y.bounds() - point.y.bounds()).sign();
        decided(plain.or_else(|| judge.compare(&end.y, &point.y)))
    });
    let (first, second) = (first?, second?);
    if first == second && first.is_ne() {
        return Ok(Some(false));
    }
    Ok(match side(point, edge, judge)? {
        Ordering::Equal => place(point, edge, judge)?.is_gt().then_some(false),
        side => Some(first.is_gt() != second.is_gt() && side.is_gt() == second.is_gt()),
    })
}

/// A box round the points.
pub(crate) fn envelope<'a>(points: impl IntoIterator<Item = &'a Point>) -> AABB<[f64; 2]> {
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for Vec2 { x, y } in points.into_iter().map(|point| point.map(Real::bounds)) {
        low = [low[0].min(x.lo), low[1].min(y.lo)];
        high = [high[0].max(x.hi), high[1].max(y.hi)];
    }
    // Clamping keeps order, so boxes that met still meet, and an index sees no infinity.
    let [low, high] = [low, high].map(|corner| corner.map(|end| end.clamp(-1e150, 1e150)));
    AABB::from_corners(low, high)
}

pub(super) fn shown(point: &Point) -> String {
    let short = |value: &f64| format!("{value:.9e}").parse().unwrap_or(*value);
    let Vec2 { x, y } = point.to_f64().map(short);
    format!("({x}, {y})")
}

pub(super) fn decided(sign: Option<Ordering>) -> Result<Ordering> {
    sign.ok_or_else(|| {
        Error::limit("a vertex of the polygon is too close to an edge to tell its side")
    })
}
