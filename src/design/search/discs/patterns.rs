//! Where a start puts its discs: at random, in rows, or symmetrically.

use std::f64::consts::{PI, TAU};

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};

use super::outline::{Outline, Symmetries};
use crate::design::engine::float_cover::{Vector, bearing, heading, norm};
use crate::prove::filter::Rect;

/// The area of a hexagon with circumradius 1.
pub(super) const HEXAGON: f64 = 2.598_076_211_353_316;
/// The `regularity` of rows that suit many discs, where the inside counts for more than the edge.
pub(super) const REGULAR: f64 = 0.8;

pub(super) struct GridPoint {
    pub at: Vector,
    /// Its distance to the region's boundary, negative outside.
    depth: f64,
}

/// Roughly the radius at which so many discs cover: hexagons inside, and some waste at the edge.
pub(super) fn likely_radius(outline: &Outline, count: f64) -> f64 {
    let (square, linear) = (HEXAGON * count, 0.17 * outline.perimeter);
    (linear + (linear * linear + 4.0 * square * outline.area).sqrt()) / (2.0 * square)
}

pub(super) fn scattered(outline: &Outline, count: usize, random: &mut impl Rng) -> Vec<Vector> {
    (0..count).map(|_| outline.sample(random)).collect()
}

/// The points of a grid, with these two steps and a point at `origin`, that lie within `margin` of
/// the region.
pub(super) fn grid(
    outline: &Outline,
    origin: Vector,
    [along, up]: [Vector; 2],
    margin: f64,
) -> Vec<GridPoint> {
    let corners = outline
        .bounds
        .padded(margin)
        .corners()
        .map(|corner| &corner - &origin);
    let range = |step: Vector, other: Vector| {
        let counts = corners.map(|corner| corner.cross(&other) / step.cross(&other));
        let (low, high) = counts
            .iter()
            .fold((f64::MAX, f64::MIN), |(low, high), &count| {
                (low.min(count), high.max(count))
            });
        low.ceil() as i32..=high.floor() as i32
    };
    let rows = range(up, along).map(|row| &origin + &up.times(&row.into()));
    let points = rows
        .flat_map(|start| range(along, up).map(move |place| &start + &along.times(&place.into())));
    let near = |at: &Vector| outline.bounds.padded(margin).meets(&Rect::at(*at));
    points
        .filter(near)
        .map(|at| GridPoint {
            at,
            depth: outline.depth(at),
        })
        .filter(|point| point.depth >= -margin)
        .collect()
}

/// Stretched hexagonal rows, most often parallel to an edge. `regularity`, from 0 to 1, limits the stretch.
pub(super) fn rows(
    outline: &Outline,
    count: usize,
    regularity: f64,
    random: &mut impl Rng,
) -> Vec<Vector> {
    let mut vary = |most: f64| 1.0 + most * (1.0 - regularity) * random.random_range(-1.0..1.0);
    let radius = likely_radius(outline, count as f64) * vary(0.06);
    let (stretch, shear) = (vary(0.15), vary(0.2));
    let [from, to] = outline.random_edge(random);
    let is_aligned = random.random_bool(0.8);
    let way = heading(if is_aligned {
        bearing(&to - &from)
    } else {
        random.random_range(0.0..PI)
    });
    let along = way.times(&(3f64.sqrt() * radius * stretch));
    let shear = if random.random_bool(0.7) { 1.0 } else { shear };
    let up = &along.times(&(0.5 * shear)) + &way.perpendicular().times(&(1.5 * radius / stretch));
    let parts = match random.random_bool(0.5) {
        true => [(); 2].map(|()| f64::from(random.random_range(0..12)) / 12.0),
        false => random.random(),
    };
    let origin = &outline.centroid + &(&along.times(&parts[0]) + &up.times(&parts[1]));
    let mut points = grid(outline, origin, [along, up], radius);
    let noise = radius * random.random_range(0.0..0.2);
    points
        .iter_mut()
        .for_each(|point| point.depth += noise * random.random::<f64>());
    points.sort_unstable_by(|a, b| b.depth.total_cmp(&a.depth));
    let mut centers: Vec<_> = points.iter().take(count).map(|point| point.at).collect();
    centers.extend(scattered(outline, count - centers.len(), random));
    centers
}

/// Orbits under some of the region's symmetries. The descent keeps them as long as they are stable.
pub(super) fn symmetric(
    outline: &Outline,
    Symmetries { orders, mirrors }: &Symmetries,
    count: usize,
    random: &mut impl Rng,
) -> Vec<Vector> {
    // Low orders leave more room, and are drawn more often.
    let order = (0..2)
        .filter_map(|_| orders.choose(random).copied())
        .min()
        .unwrap_or(1);
    let mirror = mirrors
        .choose(random)
        .filter(|_| order == 1 || random.random_bool(0.5));
    let share_on_mirrors = random.random_range(0.3..2.0) * (order as f64 / count as f64).sqrt();
    let mut arms =
        Vec::from_iter((order > 1 && count % order == 1).then_some(Vector::new(0.0, 0.0)));
    while count - arms.len() >= order {
        let arm = &outline.sample(random) - &outline.centroid;
        let mut angles = vec![bearing(arm)];
        if let Some(mirror) = mirror {
            match count - arms.len() < 2 * order || random.random::<f64>() < share_on_mirrors {
                true => {
                    angles[0] = mirror + PI / order as f64 * f64::from(random.random_range(0..2))
                }
                false => angles.push(2.0 * mirror - angles[0]),
            }
        }
        for turn in (0..order).map(|turn| TAU * turn as f64 / order as f64) {
            arms.extend(
                angles
                    .iter()
                    .map(|angle| heading(angle + turn).times(&norm(arm))),
            );
        }
    }
    let rest = scattered(outline, count - arms.len(), random);
    arms.iter()
        .map(|arm| arm + &outline.centroid)
        .chain(rest)
        .collect()
}
