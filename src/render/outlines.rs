//! A gap's rings as polygons that are valid for a GIS.
//!
//! Chords may cross where arcs do not, and rounding makes near things touch. So the rings are
//! rounded first, and unless they are plainly simple, go through the exact union.

use crate::layout::{GridPoint, GridRing, union_of_decimals};
use crate::prove::filter::Rect;
use crate::trusted::geometry::Vec2;

/// Corners are rounded to this many digits of their gap's size, which keeps the file small.
const DIGITS: f64 = 7.0;
/// A longer ring is not searched for crossings pair by pair.
const SHORT_RING: usize = 300;

/// Closed rings: the outline, counter-clockwise, and then the holes.
pub(super) type Polygon = Vec<Vec<[f64; 2]>>;

fn turn(a: GridPoint, b: GridPoint, c: GridPoint) -> i128 {
    let from_a = |point: GridPoint| [0, 1].map(|axis| i128::from(point[axis] - a[axis]));
    let ([bx, by], [cx, cy]) = (from_a(b), from_a(c));
    bx * cy - by * cx
}

fn twice_area(ring: &[GridPoint]) -> i128 {
    ring.windows(2)
        .map(|ends| turn(ring[0], ends[0], ends[1]))
        .sum()
}

fn is_plainly_simple(ring: &[GridPoint]) -> bool {
    let edge = |at: usize| [ring[at], ring[(at + 1) % ring.len()]];
    let beside = |[a, b]: [GridPoint; 2], [c, d]: [GridPoint; 2]| {
        (0..2).any(|axis| a[axis].max(b[axis]) < c[axis].min(d[axis]))
            || turn(a, b, c).signum() * turn(a, b, d).signum() > 0
    };
    let is_clear = |first: usize| {
        let mut others = first + 2..ring.len() - usize::from(first == 0);
        others.all(|other| beside(edge(first), edge(other)) || beside(edge(other), edge(first)))
    };
    ring.len() <= SHORT_RING && twice_area(ring) > 0 && (0..ring.len()).all(is_clear)
}

/// Usually one polygon; none if nothing is left once rounded to at least `least_decimals`.
pub(super) fn polygons(rings: &[Vec<Vec2<f64>>], least_decimals: f64) -> Vec<Polygon> {
    let rect = Rect::around(rings.iter().flatten().copied());
    let farthest = rect
        .min
        .iter()
        .chain(&rect.max)
        .fold(0f64, |most, end| most.max(end.abs()));
    let wanted = (DIGITS - rect.size()[0].min(rect.size()[1]).log10().floor()).max(least_decimals);
    let decimals = wanted
        .min(14.0 - farthest.log10().floor())
        .clamp(-290.0, 290.0) as i32;
    let unit = 10f64.powi(decimals);
    let rounded = |ring: &mut dyn Iterator<Item = Vec2<f64>>| {
        let mut ring: Vec<_> = ring
            .map(|point| [point.x, point.y].map(|part| (part * unit).round() as i64))
            .collect();
        ring.dedup();
        ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
        ring
    };
    let mut rings: Vec<_> = rings
        .iter()
        .enumerate()
        .map(|(at, ring)| GridRing {
            points: rounded(&mut ring.iter().copied()),
            is_hole: at > 0,
        })
        .collect();
    if !matches!(&rings[..], [ring] if ring.points.len() > 2 && is_plainly_simple(&ring.points)) {
        let joined = union_of_decimals(rings, decimals)
            .unwrap_or_default()
            .into_iter();
        rings = joined
            .map(|ring| GridRing {
                points: rounded(&mut ring.vertices.iter().map(|vertex| vertex.to_f64())),
                is_hole: ring.is_hole,
            })
            .collect();
    }
    let closed = |GridRing {
                      points: ring,
                      is_hole,
                  }: &GridRing| {
        let points = ring
            .iter()
            .chain(ring.first())
            .map(|point| point.map(|part| part as f64 / unit));
        match (twice_area(ring) < 0) == *is_hole {
            true => points.collect(),
            false => points.rev().collect(),
        }
    };
    rings
        .chunk_by(|_, next| next.is_hole)
        .map(|rings| rings.iter().map(closed).collect())
        .collect()
}
