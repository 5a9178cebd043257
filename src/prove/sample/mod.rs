//! Seeded points, and a climb to the locally least covered ones.
//!
//! This guides and never decides. The *need* of a point is the least factor by which the placed
//! shapes must grow to cover it; the covering scale is the greatest need in the tile.

mod climb;
mod gauge;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::prove::erased::OrderBy;
use crate::prove::filter::{FloatPart, Rect, Scene};
use crate::trusted::geometry::Vec2;

pub(crate) use climb::{Summit, climb_finely, climb_roughly, clipped};
pub(crate) use gauge::Gauge;

/// How many of the neediest samples are climbed from.
const CLIMBS: usize = 12;

/// The neediest point that sampling found.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sampled {
    /// Where it is, in the cover's coordinates.
    pub point: [f64; 2],
    /// About the factor by which the shapes must grow to cover it. Above 1 it suggests a gap,
    /// and may then be too large, even infinite, since only shapes near the point are asked.
    pub need: f64,
}

/// Samples `count` seeded points and climbs from the neediest, for a cover `k` times over.
pub fn neediest_point(scene: &Scene, k: usize, count: usize, seed: u64) -> Option<Sampled> {
    let summit = summits(scene, k, count, seed).into_iter().next()?;
    let Vec2 { x, y } = scene.frame.exact(summit.point).to_f64();
    Some(Sampled {
        point: [x, y],
        need: summit.need,
    })
}

/// Local maxima of need, neediest first.
pub(crate) fn summits(scene: &Scene, k: usize, count: usize, seed: u64) -> Vec<Summit<f64>> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let parts = scene.parts();
    let mut samples: Vec<_> = (0..count.max(1) * usize::from(!parts.is_empty()))
        .map(|_| {
            let part = random.random_range(0..parts.len());
            let point = point_in(&parts[part].rough, &mut random);
            Summit {
                part,
                point,
                need: need_at(scene, scene.near(&Rect::at(point)), k, point),
            }
        })
        .collect();
    samples.order_by(|a, b| b.need.total_cmp(&a.need));
    samples.truncate(CLIMBS);
    let mut summits: Vec<_> = samples
        .iter()
        .map(|s| climb_roughly(scene, k, s.part, s.point))
        .collect();
    summits.order_by(|a, b| b.need.total_cmp(&a.need));
    summits
}

/// The need of a point in the frame, among the given copies.
pub(crate) fn need_at(
    scene: &Scene,
    ids: impl Iterator<Item = u32>,
    k: usize,
    point: Vec2<f64>,
) -> f64 {
    let mut needs: Vec<_> = ids
        .map(|id| {
            Gauge::rough(&scene.floats[id as usize])
                .slope_at(&point)
                .need
        })
        .collect();
    needs.order_by(f64::total_cmp);
    needs
        .get(k.saturating_sub(1))
        .copied()
        .unwrap_or(f64::INFINITY)
}

fn point_in(part: &FloatPart, random: &mut ChaCha8Rng) -> Vec2<f64> {
    let (reach, along): (f64, f64) = (random.random::<f64>().sqrt(), random.random());
    match part {
        FloatPart::Disc { center, radius } => {
            let (sin, cos) = (along * std::f64::consts::TAU).sin_cos();
            center + &Vec2::new(cos, sin).times(&(reach * radius))
        }
        FloatPart::Polygon(corners) => {
            let fan = random.random_range(1..corners.len() - 1);
            let on_base = &corners[fan] + &(&corners[fan + 1] - &corners[fan]).times(&along);
            &corners[0] + &(&on_base - &corners[0]).times(&reach)
        }
    }
}
