//! The starts of a search for the least radius of so many equal discs.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::design::search::discs::moves::{FINE, MAX_PRESSURE, Mover};
use crate::design::search::discs::outline::{Outline, Symmetries};
use crate::design::search::discs::patterns::{REGULAR, likely_radius, rows, scattered, symmetric};
use crate::design::search::discs::relax::Discs;
use crate::design::search::runner::{Entry, Problem, cutoff, pick};

/// The precision that ranks local minima.
const ROUGH: f64 = 1e-6;
/// Radii within this part of one another may be the same local minimum.
const NOISE: f64 = 3.0 * ROUGH;
/// How many changes in a row may fail before a start ends.
const PATIENCE: usize = 8;
/// The share of starts that go on from a member of the pool.
const FROM_POOL: f64 = 0.1;
/// The share of fresh starts that begin with a count nearby.
const FROM_OTHER_COUNT: f64 = 0.3;
/// From so many discs on most starts are rows, and past so many all are regular rows.
const MOSTLY_ROWS: usize = 40;
const ONLY_REGULAR_ROWS: usize = 300;

pub(super) struct LeastRadius<'a> {
    outline: &'a Outline,
    symmetries: Symmetries,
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
        let first = if mover.random.random_bool(FROM_OTHER_COUNT) {
            near
        } else {
            count
        };
        let centers = match mover
            .random
            .random_range(0..if count < MOSTLY_ROWS { 5 } else { 12 })
        {
            _ if count > ONLY_REGULAR_ROWS => rows(outline, first, REGULAR, mover.random),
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
        let pressure = mover.random.random_range(0.0..MAX_PRESSURE);
        mover.solve(discs, pressure, ROUGH)
    }
}

impl Problem for LeastRadius<'_> {
    type Candidate = Discs;

    fn start(
        &self,
        pool: &[Entry<Discs>],
        random: &mut ChaCha8Rng,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<Discs> {
        let mut mover = Mover::new(self.outline, self.k, random, go_on);
        let known = pick(pool, mover.random).filter(|_| mover.random.random_bool(FROM_POOL));
        let Some(mut best) = known.cloned().or_else(|| self.fresh(&mut mover)) else {
            return Vec::new();
        };
        // Changes are spent only on what nearly enters the pool, and is within 2% of the best.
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
                Some(next) if next.radius < best.radius * (1.0 - NOISE) => {
                    (best, tries) = (next, PATIENCE)
                }
                _ => tries -= 1,
            }
        }
        // Most that come this near are the best itself again.
        let margin = if mover.random.random_bool(0.1) {
            NOISE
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
