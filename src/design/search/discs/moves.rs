//! The local solve, and the changes that lead from one local minimum to another.

use std::f64::consts::TAU;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::outline::Outline;
use super::polish::polish;
use super::relax::{Discs, Exposure};
use super::voronoi::corners;
use crate::design::engine::float_cover::{Vector, heading, norm};

/// With more discs than this, a band matrix costs more than it gains.
const MAX_POLISHED: usize = 3_000;
/// The part to which the radius of a result is made least.
pub(super) const FINE: f64 = 1e-12;
/// A tolerance below this is worth a slower, more thorough finish.
const THOROUGH: f64 = 1e-8;
/// The range of pressures at which a descent is of use.
const MIN_PRESSURE: f64 = 0.02;
pub(super) const MAX_PRESSURE: f64 = 0.6;
/// A boundary with more edges than this needs gentler descents before the polish.
const MANY_EDGES: usize = 30;

/// One start's tools.
pub(super) struct Mover<'a> {
    pub outline: &'a Outline,
    pub exposure: Exposure<'a>,
    pub random: &'a mut ChaCha8Rng,
    pub go_on: &'a dyn Fn() -> bool,
}

impl<'a> Mover<'a> {
    pub fn new(
        outline: &'a Outline,
        k: usize,
        random: &'a mut ChaCha8Rng,
        go_on: &'a dyn Fn() -> bool,
    ) -> Self {
        Self {
            outline,
            exposure: Exposure::new(outline, k),
            random,
            go_on,
        }
    }

    pub fn relax(&mut self, discs: &mut Discs, pressure: f64) {
        let count = discs.centers.len();
        self.exposure
            .relax(discs, count, Some(pressure), 100 + count / 4, self.go_on);
    }

    /// A local minimum of the radius, to about the part `tolerance`. The higher the `pressure`,
    /// up to `MAX_PRESSURE`, the farther the discs may move first.
    pub fn solve(&mut self, mut discs: Discs, pressure: f64, tolerance: f64) -> Option<Discs> {
        if pressure > MIN_PRESSURE {
            discs.radius *= 1.0 - 0.15 * pressure;
            self.relax(&mut discs, pressure);
        }
        // The polish passes a boundary's corners from disc to disc only one at a time.
        for lower in [0.05, 0.012] {
            if self.outline.edges.len() > MANY_EDGES && lower < pressure {
                self.relax(&mut discs, lower);
            }
        }
        self.finish(discs, tolerance)
    }

    /// The same from discs that nearly cover.
    pub fn finish(&mut self, mut discs: Discs, tolerance: f64) -> Option<Discs> {
        let count = discs.centers.len();
        // No smaller disc holds half of the circle, so these can do no better than the region itself.
        if self.outline.is_round() && count <= 2 * self.exposure.k as usize {
            return Some(Discs {
                centers: vec![self.outline.centroid; count],
                radius: 1.0,
            });
        }
        if self.exposure.k == 1 && count <= MAX_POLISHED {
            let patience = if tolerance < THOROUGH { 2 } else { 0 };
            return polish(
                self.outline,
                discs.centers,
                tolerance,
                patience,
                self.random,
                self.go_on,
            );
        }
        // Where there is no polish, the pressure is quartered stage by stage.
        let stages = if tolerance < THOROUGH { 2..8 } else { 0..3 };
        stages.for_each(|stage| self.relax(&mut discs, 0.03 / 4_f64.powi(stage)));
        self.close(discs, tolerance)
    }

    /// The same centres with the least radius that covers, by bisection.
    pub fn close(&mut self, mut discs: Discs, tolerance: f64) -> Option<Discs> {
        let (mut low, mut high) = (0.0, f64::INFINITY);
        for _ in 0..200 {
            match self
                .exposure
                .is_closed(&discs, discs.centers.len(), &self.outline.anchors)
            {
                true => high = discs.radius,
                false => low = discs.radius,
            }
            if low > high * (1.0 - tolerance) {
                return Some(Discs {
                    radius: high,
                    ..discs
                });
            }
            discs.radius = low
                .midpoint(high)
                .min(1.1 * discs.radius)
                .max(0.9 * discs.radius);
        }
        None
    }

    /// The discs from the least useful on, roughly: those with least to themselves once all shrink.
    pub fn by_usefulness(&mut self, discs: &Discs) -> Vec<usize> {
        let radius = discs.radius * self.random.random_range(0.75..0.98);
        let mut angles = self.exposure.angles(&discs.centers, radius);
        angles
            .iter_mut()
            .for_each(|angle| *angle = (*angle + 0.1) * self.random.random_range(1.0..2.0));
        let mut order = Vec::from_iter(0..angles.len());
        order.sort_unstable_by(|&a, &b| angles[a].total_cmp(&angles[b]));
        order
    }

    /// One of the points that lie farthest from the centres.
    pub fn deep_hole(&mut self, centers: &[Vector]) -> Vector {
        let holes = corners(self.outline, centers)
            .unwrap_or_default()
            .into_iter();
        let holes = holes.map(|hole| {
            (
                hole.distance(centers) * self.random.random_range(1.0..1.05),
                hole.at,
            )
        });
        let deepest = holes.max_by(|(a, _), (b, _)| a.total_cmp(b));
        deepest.map_or(self.outline.centroid, |(_, at)| at)
    }

    /// Takes away the least useful discs, no two of them neighbours, or adds discs in holes.
    pub fn resize(&mut self, discs: &mut Discs, count: usize) {
        while discs.centers.len() > count {
            let mut gone: Vec<Vector> = Vec::new();
            for disc in self.by_usefulness(discs) {
                let center = discs.centers[disc];
                let is_apart = gone
                    .iter()
                    .all(|other| norm(other - &center) > 4.0 * discs.radius);
                if is_apart && gone.len() < (discs.centers.len() - count).min(1 + count / 50) {
                    gone.push(center);
                }
            }
            for center in gone {
                let place = discs.centers.iter().position(|&own| own == center);
                discs.centers.swap_remove(place.unwrap_or(0));
            }
        }
        while discs.centers.len() < count {
            let hole = self.deep_hole(&discs.centers);
            discs.centers.push(hole);
        }
    }

    /// Moves each centre to a random point within its `reach`.
    pub fn shake(&mut self, centers: &mut [Vector], reach: impl Fn(Vector) -> f64) {
        for center in centers {
            let length = reach(*center) * self.random.random::<f64>().sqrt();
            *center = &*center + &heading(self.random.random_range(0.0..TAU)).times(&length);
        }
    }

    /// Moves one disc to a hole, slides a row, or shakes some or all of the discs.
    pub fn perturb(&mut self, discs: &mut Discs) {
        let radius = discs.radius;
        let focus = *discs
            .centers
            .choose(self.random)
            .unwrap_or(&self.outline.centroid);
        match self.random.random_range(0..6) {
            0 | 1 => {
                let disc = self.by_usefulness(discs)[0];
                discs.centers[disc] = self.deep_hole(&discs.centers);
            }
            2 => {
                let disc = self.random.random_range(0..discs.centers.len());
                discs.centers[disc] = self.deep_hole(&discs.centers);
            }
            3 => self.slide_rows(discs, focus),
            4 => {
                let reach = radius * self.random.random_range(2.0..4.0);
                self.shake(&mut discs.centers, |at| {
                    1.3 * radius * f64::from(norm(&at - &focus) < reach)
                });
            }
            _ => {
                let reach = radius * self.random.random_range(0.1..1.1);
                self.shake(&mut discs.centers, |_| reach);
            }
        }
    }

    /// Slides a few rows, beginning with the one through `focus`, by a part of the step along them.
    fn slide_rows(&mut self, discs: &mut Discs, focus: Vector) {
        let radius = discs.radius;
        let near = |at: &&Vector| (0.1..2.0).contains(&(norm(*at - &focus) / radius));
        let neighbours: Vec<_> = discs.centers.iter().filter(near).collect();
        let step = neighbours
            .choose(self.random)
            .map_or(focus, |next| *next - &focus);
        let (rows, part) = (
            self.random.random_range(0.5..4.0),
            self.random.random_range(0.4..1.0),
        );
        for center in &mut discs.centers {
            let across = step.cross(&(&*center - &focus)) / (norm(step) * radius);
            if (-0.7..rows).contains(&across) {
                *center = &*center + &step.times(&part);
            }
        }
    }
}
