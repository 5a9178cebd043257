//! The starts of a search for the fewest discs of a given radius.
//!
//! A candidate's radius is one at which it covers. The pool holds the best whose radius is small
//! enough, and after it candidates with fewer discs that still need too large a one.

use std::f64::consts::PI;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::design::engine::float_cover::{Vector, heading, norm};
use crate::design::search::discs::moves::Mover;
use crate::design::search::discs::outline::Outline;
use crate::design::search::discs::patterns::{REGULAR, grid, rows};
use crate::design::search::discs::relax::Discs;
use crate::design::search::runner::{Entry, Problem, pick};
use crate::prove::erased::OrderBy;

/// The part to which a radius is made least.
const TOLERANCE: f64 = 1e-5;
/// The step of a hexagonal grid of unit discs that covers: just under √3.
const GRID_STEP: f64 = 1.732;
/// How many candidates with too large a radius are kept.
const MAX_HOPEFUL: usize = 8;
/// Two of those whose worths are within this part of one another count as one.
const SAME_WORTH: f64 = 1e-4;
/// More discs than this start from regular rows only.
const MANY_DISCS: usize = 100;

pub(super) struct Fewest<'a> {
    pub outline: &'a Outline,
    pub radius: f64,
    pub k: usize,
    /// No cover has fewer discs.
    pub lower_bound: usize,
}

impl Fewest<'_> {
    /// How many discs of the given radius have the same area.
    fn worth(&self, discs: &Discs) -> f64 {
        discs.centers.len() as f64 * (discs.radius / self.radius).powi(2)
    }

    /// The discs of `k` hexagonal grids that reach the region. They cover it.
    fn grids(&self, random: &mut ChaCha8Rng) -> Discs {
        let (mut centers, radius) = (Vec::new(), self.radius);
        for _ in 0..self.k {
            let turn = random.random_range(0.0..PI);
            let steps =
                [turn, turn + PI / 3.0].map(|turn| heading(turn).times(&(GRID_STEP * radius)));
            let points = grid(self.outline, self.outline.sample(random), steps, radius);
            centers.extend(points.iter().map(|point| point.at));
        }
        Discs { centers, radius }
    }

    /// Rearranges the discs round one of them, with or without it, if they then still cover.
    fn rearrange(&self, mover: &mut Mover, centers: &mut Vec<Vector>, focus: Vector, drops: bool) {
        let (radius, reach) = (
            self.radius,
            self.radius * mover.random.random_range(2.0..6.0),
        );
        let distance = |at: &Vector| norm(at - &focus);
        let mut near: Vec<_> = centers
            .iter()
            .copied()
            .filter(|at| distance(at) < reach + 4.0 * radius)
            .collect();
        near.sort_unstable_by(|a, b| distance(a).total_cmp(&distance(b)));
        near.drain(..usize::from(drops).min(near.len()));
        // The nearest move. Any new gap borders on them or on the next, which the rest surround.
        let [moving, checked] = [reach, reach + 2.0 * radius]
            .map(|limit| near.partition_point(|at| distance(at) < limit));
        let anchors = self.outline.anchors.iter().copied();
        let anchors: Vec<_> = anchors.filter(|at| distance(at) < reach + radius).collect();
        let mut discs = Discs {
            centers: near,
            radius,
        };
        if !drops || !mover.exposure.is_closed(&discs, checked, &anchors) {
            let shake = if drops && mover.random.random_bool(0.5) {
                0.0
            } else {
                radius * mover.random.random::<f64>()
            };
            mover.shake(&mut discs.centers[..moving], |at| {
                shake * f64::from(distance(&at) < 2.5 * radius)
            });
            // Discs that are a little too small spread evenly, and at full size then overlap.
            for (shrunk, steps) in [(0.97, 15), (0.997, 40)] {
                discs.radius = shrunk * radius;
                mover
                    .exposure
                    .relax(&mut discs, moving, None, steps, mover.go_on);
            }
            discs.radius = radius;
        }
        if mover.exposure.is_closed(&discs, checked, &anchors) {
            centers.retain(|at| distance(at) >= reach + 4.0 * radius);
            centers.append(&mut discs.centers);
        }
    }

    /// Tries to do without each of the less useful discs, by moving only its neighbours.
    fn thin_out(&self, mover: &mut Mover, mut discs: Discs) -> Discs {
        discs.radius = self.radius;
        let order = mover
            .by_usefulness(&discs)
            .into_iter()
            .take(20 + discs.centers.len() / 5);
        for place in order.map(|disc| discs.centers[disc]).collect::<Vec<_>>() {
            for drops in [false, true] {
                let nearest = discs.centers.iter().min_by(|&a, &b| {
                    (a - &place)
                        .length_squared()
                        .total_cmp(&(b - &place).length_squared())
                });
                if let Some(&focus) = nearest.filter(|_| (mover.go_on)()) {
                    self.rearrange(mover, &mut discs.centers, focus, drops);
                }
            }
        }
        discs
    }
}

impl Problem for Fewest<'_> {
    type Candidate = Discs;

    fn start(
        &self,
        pool: &[Entry<Discs>],
        random: &mut ChaCha8Rng,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<Discs> {
        let mut mover = Mover::new(self.outline, self.k, random, go_on);
        let Some(best) = pool.first() else {
            let grids = self.grids(mover.random);
            return vec![self.thin_out(&mut mover, grids)];
        };
        let most = best.centers.len().saturating_sub(1).max(self.k);
        let hope = pool
            .iter()
            .map(|own| self.worth(own))
            .fold(f64::MAX, f64::min);
        let mut count = mover
            .random
            .random_range((hope as usize).clamp(self.k, most)..=most);
        // A quarter of the starts thin out the best; the rest try a count that the pool gives hope of.
        let mut discs = match (mover.random.random_range(0..8), pick(pool, mover.random)) {
            (0 | 1, _) => return vec![self.thin_out(&mut mover, best.candidate.clone())],
            (2..=4, Some(known)) => known.clone(),
            _ => Discs {
                centers: rows(
                    self.outline,
                    count,
                    if count > MANY_DISCS { REGULAR } else { 0.0 },
                    mover.random,
                ),
                radius: self.radius,
            },
        };
        if discs.centers.len() == count && pool.iter().any(|known| known.centers == discs.centers) {
            mover.perturb(&mut discs);
        }
        let mut found = Vec::new();
        while go_on() && count >= self.k {
            mover.resize(&mut discs, count);
            let pressure = mover.random.random_range(0.06..0.4);
            let Some(solved) = mover.solve(discs, pressure, TOLERANCE) else {
                break;
            };
            found.push(solved.clone());
            // One that misses only by the room left for rounding may yet fit exactly.
            if solved.radius > self.radius * (1.0 + TOLERANCE) {
                break;
            }
            (count, discs) = ((self.worth(&solved).ceil() as usize).min(count - 1), solved);
        }
        found
    }

    fn value(&self, discs: &Discs) -> f64 {
        discs.centers.len() as f64
    }

    fn tidy(&self, pool: &mut Vec<Entry<Discs>>) {
        // Of two that are as few the newer leads, so that rearrangements add up.
        let covers = pool.iter().rev().filter(|own| own.radius <= self.radius);
        let best = covers.min_by_key(|own| own.centers.len()).cloned();
        let count = best.as_ref().map_or(0, |best| best.centers.len());
        pool.retain(|own| own.centers.len() < count);
        pool.order_by(|a, b| self.worth(a).total_cmp(&self.worth(b)));
        pool.dedup_by(|worse, better| self.worth(worse) < self.worth(better) * (1.0 + SAME_WORTH));
        pool.truncate(MAX_HOPEFUL);
        pool.splice(0..0, best);
    }

    fn is_least(&self, discs: &Discs) -> bool {
        discs.centers.len() <= self.lower_bound
    }
}
