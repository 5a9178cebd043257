//! Local improvement of a cover in floating point. Nothing here is trusted: it only proposes.

mod gauge;
mod jet;
pub(super) mod motion;
mod newton;
pub(super) mod sketch;
pub(super) mod symmetry;
mod term;
mod territory;
mod tighten;

use rand::{Rng, RngExt};

use super::{Objective, Watch};
use motion::Motion;
use sketch::Sketch;
use territory::Territories;
use tighten::tighten;

/// The most shapes and polygon edges that can be moved with coverage in mind.
pub(super) const MAX_SHAPES: usize = 1_000;
pub(super) const MAX_EDGES: usize = 2_000;
const MAX_ROUNDS: usize = 200;
/// After each round that gains nothing, the next settles near-ties between shapes more boldly.
const JITTERS: [f64; 4] = [1e-6, 1e-4, 3e-3, 3e-2];

/// A set of covers to search in.
pub(super) trait Space {
    type Member: Clone;

    /// How the geometry changes near a member. `reach`, at most 1, limits an inexact model.
    fn motion(&self, member: &Self::Member, reach: f64) -> Option<Motion>;

    /// The member at these unknowns, or the nearest to them.
    fn moved(
        &self,
        member: &Self::Member,
        motion: &Motion,
        unknowns: &[f64],
    ) -> Option<Moved<Self::Member>>;

    /// For each shape, a label that it shares with those that move with it by symmetry.
    fn orbits(&self, sketch: &Sketch) -> Vec<usize>;
}

pub(super) struct Moved<Member> {
    pub member: Member,
    /// By how much its geometry differs from the model's.
    pub drift: f64,
    /// By how much the geometry changed in going to the nearest member.
    pub retreat: f64,
}

/// A member with the objective that it is expected to be certified at, in the sketch's units.
#[derive(Clone)]
pub(super) struct Candidate<Member> {
    pub member: Member,
    pub merit: f64,
}

/// Roughly, the covering scale.
pub(super) fn rough_scale(sketch: &Sketch) -> Option<f64> {
    Territories::of(sketch, &vec![1.0; sketch.kinds.len()]).map(|found| found.scale)
}

/// Finds which shapes meet and tightens them, again and again. Returns each gain, the best last.
pub(super) fn descend<S: Space>(
    space: &S,
    start: S::Member,
    objective: Objective,
    random: &mut impl Rng,
    watch: &Watch,
) -> Vec<Candidate<S::Member>> {
    let mut gains: Vec<Candidate<S::Member>> = Vec::new();
    let (mut current, mut misses, mut reach) = (start, 0, 1.0);
    for _ in 0..MAX_ROUNDS {
        let Some(motion) = space
            .motion(&current, reach)
            .filter(|_| misses < JITTERS.len() && reach > 1e-6)
        else {
            break;
        };
        let orbits = space.orbits(&motion.start);
        let draws: Vec<_> = orbits
            .iter()
            .map(|_| 1.0 + JITTERS[misses] * random.random::<f64>())
            .collect();
        let weights: Vec<_> = orbits.iter().map(|&orbit| draws[orbit]).collect();
        let Some(territories) = Territories::of(&motion.start, &weights) else {
            break;
        };
        let found = tighten(&motion, territories.junctions, objective, watch);
        if watch.interrupted() {
            break;
        }
        let Some(Moved {
            member,
            drift,
            retreat,
        }) = space
            .moved(&current, &motion, &found.unknowns)
            .filter(|moved| moved.drift < 0.02)
        else {
            reach /= 4.0;
            continue;
        };
        // Growing the shapes would make up a shortfall at twice its size; a true cover is preferred.
        let merit = found.value * (1.0 + 10.0 * (found.shortfall + drift + retreat));
        if gains
            .last()
            .is_none_or(|best| merit < best.merit * (1.0 - 1e-12))
            && merit.is_finite()
        {
            (current, misses) = (member.clone(), 0);
            gains.push(Candidate { member, merit });
            watch.tick();
        } else if drift > 1e-9 {
            reach /= 4.0;
        } else {
            misses += 1;
        }
    }
    gains
}
