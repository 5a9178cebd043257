//! From discs that nearly cover to a local minimum of the radius that does.

use rand::{Rng, RngExt};

use super::interior_point::tighten;
use super::outline::Outline;
use super::relax::Discs;
use super::voronoi::{Corner, corners, reach};
use crate::design::engine::float_cover::{Vector, heading};

const MAX_ROUNDS: usize = 20;
/// As a part of the radius.
const NUDGE: f64 = 1e-5;

/// Lists the corners and tightens them in turn, until `patience` rounds gain less than the part
/// `tolerance`. The discs that it returns cover, but for rounding.
pub(super) fn polish(
    outline: &Outline,
    mut centers: Vec<Vector>,
    tolerance: f64,
    mut patience: usize,
    random: &mut impl Rng,
    go_on: &dyn Fn() -> bool,
) -> Option<Discs> {
    centers.sort_unstable_by(|a, b| outline.along(*a).total_cmp(&outline.along(*b)));
    let mut listed = corners(outline, &centers)?;
    let mut best = Discs {
        radius: reach(&listed, &centers),
        centers,
    };
    for _ in 0..MAX_ROUNDS {
        let mut centers = best.centers.clone();
        let active = tighten(&mut centers, best.radius, &listed, tolerance, go_on);
        listed = corners(outline, &centers)?;
        let radius = reach(&listed, &centers);
        let has_gained = radius < best.radius * (1.0 - 2.0 * tolerance);
        if radius < best.radius {
            best = Discs { centers, radius };
        }
        if has_gained && !are_among(&active, &listed) {
            continue;
        }
        if patience == 0 || !go_on() {
            break;
        }
        patience -= 1;
        // Where four discs meet in a point, a nudge settles the tie another way.
        let mut nudged =
            |at| at + &heading(random.random_range(0.0..6.3)).times(&(NUDGE * best.radius));
        listed = corners(
            outline,
            &best.centers.iter().map(&mut nudged).collect::<Vec<_>>(),
        )?;
    }
    Some(best)
}

/// Whether the same discs meet in `all`, in which case another round would end where it starts.
fn are_among(some: &[Corner], all: &[Corner]) -> bool {
    let mut keys: Vec<_> = all.iter().map(Corner::key).collect();
    keys.sort_unstable();
    some.iter()
        .all(|corner| keys.binary_search(&corner.key()).is_ok())
}
