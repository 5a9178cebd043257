//! A region's rings in floats: in degrees, where their edges are straight, or on a map.

use crate::Result;
use crate::layout::mend::{GridRing, union_of_decimals};
use crate::prove::erased::parallel;
use crate::trusted::geometry::{Ring, Vec2};

/// In a list of them, each shell is followed by its holes.
#[derive(Clone, Debug)]
pub(in crate::layout) struct FloatRing {
    pub points: Vec<Vec2<f64>>,
    pub is_hole: bool,
}

pub(super) fn in_floats(rings: &[Ring]) -> Vec<FloatRing> {
    let points = |ring: &Ring| ring.vertices.iter().map(|vertex| vertex.to_f64()).collect();
    rings
        .iter()
        .map(|ring| FloatRing {
            points: points(ring),
            is_hole: ring.is_hole,
        })
        .collect()
}

/// Each vertex with the next.
pub(in crate::layout) fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    ring.iter()
        .zip(ring.iter().cycle().skip(1))
        .map(|(&from, &to)| [from, to])
}

/// Twice the area, positive for a ring that runs counter-clockwise.
pub(crate) fn signed_area(ring: &[Vec2<f64>]) -> f64 {
    edges(ring)
        .map(|[from, to]| (&from - &ring[0]).cross(&(&to - &ring[0])))
        .sum()
}

/// The union of rings, once rounded to this many decimals.
pub(in crate::layout) fn joined(rings: Vec<FloatRing>, decimals: i32) -> Result<Vec<Ring>> {
    let unit = 10f64.powi(decimals);
    let rounded = |ring: Vec<Vec2<f64>>| {
        ring.iter()
            .map(|point| [point.x, point.y].map(|part| (part * unit).round() as i64))
            .collect()
    };
    union_of_decimals(
        rings
            .into_iter()
            .map(|ring| GridRing {
                points: rounded(ring.points),
                is_hole: ring.is_hole,
            })
            .collect(),
        decimals,
    )
}

/// `from` and `count` − 1 more points towards `to`. Both directions give the same points.
pub(super) fn steps_along(
    [from, to]: [Vec2<f64>; 2],
    count: u32,
) -> impl Iterator<Item = Vec2<f64>> {
    let forwards = (from.x, from.y) < (to.x, to.y);
    let (low, high) = if forwards { (from, to) } else { (to, from) };
    let between = (1..count).map(move |step| if forwards { step } else { count - step });
    let point = move |step| &low + &(&high - &low).times(&(f64::from(step) / f64::from(count)));
    [from].into_iter().chain(between.map(point))
}

/// Rings followed in steps of this many degrees, with each point mapped.
pub(super) fn followed(
    rings: &[FloatRing],
    step: f64,
    map: impl Fn(Vec2<f64>) -> Vec2<f64> + Sync,
) -> Vec<FloatRing> {
    let follow = |ring: &[Vec2<f64>]| {
        let count = |[from, to]: [Vec2<f64>; 2]| {
            ((&to - &from).length_squared().sqrt() / step).ceil() as u32
        };
        let points: Vec<_> = edges(ring)
            .flat_map(|edge| steps_along(edge, count(edge)))
            .collect();
        parallel::map_in_runs(&points, 512, |&point| map(point))
    };
    rings
        .iter()
        .map(|ring| FloatRing {
            points: follow(&ring.points),
            is_hole: ring.is_hole,
        })
        .collect()
}
