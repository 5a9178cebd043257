//! The starts of a search for the least radius of so many equal discs.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::moves::Mover;
use super::outline::Outline;
use super::patterns::{likely_radius, rows, scattered, symmetric};
use super::relax::Discs;
use crate::design::search::runner::{Problem, cutoff, pick};

/// The precision that ranks local minima, and that of the best.
const ROUGH: f64 = 1e-6;
const FINE: f64 = 1e-12;
/// How many changes in a row may fail before a start ends.
const PATIENCE: usize = 8;

pub(crate) struct LeastRadius<'a> {
    outline: &'a Outline,
    symmetries: (Vec<usize>, Vec<f64>),
    count: usize,
    k: usize,
    /// The length of the frame's unit.
    unit: f64,
}

impl<'a> LeastRadius<'a> {
    pub fn new(outline: &'a Outline, count: usize, k: usize, unit: f64) -> Self {
        Self {
            outline,
            symmetries: outline.symmetries(),
            count,
            k,
            unit,
        }
    }

    fn fresh(&self, mover: &mut Mover) -> Option<Discs> {
        let (outline, count) = (self.outline, self.count);
        let radius = likely_radius(outline, count as f64 / self.k as f64);
        // The answer for a count nearby is often a regular pattern, one change away.
        let near = (count + mover.random.random_range(0..7))
            .saturating_sub(2)
            .max(1);
        let first = if mover.random.random_bool(0.3) {
            near
        } else {
            count
        };
        let centers = match mover
            .random
            .random_range(0..if count < 40 { 5 } else { 12 })
        {
            _ if count > 300 => rows(outline, first, 0.8, mover.random),
            0 => scattered(outline, first, mover.random),
            1 | 2 => symmetric(outline, &self.symmetries, first, mover.random),
            _ => rows(outline, first, 0.0, mover.random),
        };
        let mut discs = Discs { centers, radius };
        if first != count {
            mover.relax(&mut discs, 0.25);
            discs.radius = radius;
            mover.resize(&mut discs, count);
        }
        self.solve(mover, discs)
    }

    fn solve(&self, mover: &mut Mover, discs: Discs) -> Option<Discs> {
        let pressure = mover.random.random_range(0.0..0.6);
        mover.solve(discs, pressure, ROUGH)
    }
}

impl Problem for LeastRadius<'_> {
    type Candidate = Discs;

    fn start(
        &self,
        pool: &[Discs],
        random: &mut ChaCha8Rng,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<Discs> {
        let mut mover = Mover::new(self.outline, self.k, random, go_on);
        let known = pick(pool, mover.random).filter(|_| mover.random.random_bool(0.1));
        let Some(mut best) = known.cloned().or_else(|| self.fresh(&mut mover)) else {
            return Vec::new();
        };
        let is_promising = !pool.is_empty()
            && best.radius < 1.003 * (cutoff(self, pool) / self.unit).min(1.02 * pool[0].radius);
        let mut tries = if known.is_some() {
            PATIENCE
        } else {
            usize::from(is_promising) * PATIENCE / 2
        };
        while tries > 0 && go_on() {
            let mut discs = best.clone();
            mover.perturb(&mut discs);
            match self.solve(&mut mover, discs) {
                Some(next) if next.radius < best.radius * (1.0 - 3.0 * ROUGH) => {
                    (best, tries) = (next, PATIENCE)
                }
                _ => tries -= 1,
            }
        }
        // Most that come this near are the best itself again.
        let margin = if mover.random.random_bool(0.1) {
            3.0 * ROUGH
        } else {
            0.0
        };
        if pool
            .first()
            .is_none_or(|first| best.radius < first.radius * (1.0 + margin))
        {
            let fine = mover.finish(best.clone(), FINE);
            best = fine
                .filter(|fine| fine.radius < best.radius)
                .unwrap_or(best);
        }
        vec![best]
    }

    fn value(&self, discs: &Discs) -> f64 {
        discs.radius * self.unit
    }

    /// A disc smaller than a round region holds less than half of its circle.
    fn is_least(&self, discs: &Discs) -> bool {
        self.outline.is_round() && self.count <= 2 * self.k && discs.radius <= 1.0
    }
}
