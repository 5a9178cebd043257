//! The descent: list which shapes meet, tighten them, and repeat.

use rand::{Rng, RngExt};

use super::float_cover::FloatCover;
use super::junctions::Junctions;
use super::motion::Motion;
use super::tighten::tighten;
use crate::design::objective::Objective;
use crate::prove;

const MAX_ROUNDS: usize = 200;
/// After each round that gains nothing, the next settles near-ties between shapes more boldly.
const JITTERS: [f64; 4] = [1e-6, 1e-4, 3e-3, 3e-2];
/// A model is given up once its reach has been cut to this.
const LEAST_REACH: f64 = 1e-6;
/// A move is refused if the true geometry drifts this far from the model's.
const MAX_DRIFT: f64 = 0.02;
/// With less drift than this, a failure to gain is not the model's fault.
const NO_DRIFT: f64 = 1e-9;
/// A smaller part of the merit is rounding, and no gain.
const LEAST_GAIN: f64 = 1e-12;

/// A set of covers to search in.
pub(crate) trait Space {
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
    fn orbits(&self, floats: &FloatCover) -> Vec<usize>;
}

pub(crate) struct Moved<Member> {
    pub member: Member,
    /// By how much its geometry differs from the model's.
    pub drift: f64,
    /// By how much the geometry changed in going to the nearest member.
    pub retreat: f64,
}

/// A member with the objective that it is expected to be certified at, in the float cover's units.
#[derive(Clone)]
pub(crate) struct Candidate<Member> {
    pub member: Member,
    pub merit: f64,
}

/// Finds which shapes meet and tightens them, again and again. Returns each gain, the best last.
pub(crate) fn descend<S: Space>(
    space: &S,
    start: S::Member,
    objective: Objective,
    random: &mut impl Rng,
    limits: &prove::Options,
) -> Vec<Candidate<S::Member>> {
    let mut gains: Vec<Candidate<S::Member>> = Vec::new();
    let (mut current, mut misses, mut reach) = (start, 0, 1.0);
    for _ in 0..MAX_ROUNDS {
        let Some(motion) = space
            .motion(&current, reach)
            .filter(|_| misses < JITTERS.len() && reach > LEAST_REACH)
        else {
            break;
        };
        let orbits = space.orbits(&motion.start);
        let draws: Vec<_> = orbits
            .iter()
            .map(|_| 1.0 + JITTERS[misses] * random.random::<f64>())
            .collect();
        let weights: Vec<_> = orbits.iter().map(|&orbit| draws[orbit]).collect();
        let Some(junctions) = Junctions::of(&motion.start, &weights, limits.k) else {
            break;
        };
        let found = tighten(&motion, junctions.list, objective, limits);
        if limits.check_time().is_err() {
            break;
        }
        let moved = space.moved(&current, &motion, &found.unknowns);
        let Some(moved) = moved.filter(|moved| moved.drift < MAX_DRIFT) else {
            reach /= 4.0;
            continue;
        };
        let (member, drift) = (moved.member, moved.drift);
        // Growing the shapes would make up a shortfall at twice its size; a true cover is preferred.
        let merit = found.value * (1.0 + 10.0 * (found.shortfall + drift + moved.retreat));
        if gains
            .last()
            .is_none_or(|best| merit < best.merit * (1.0 - LEAST_GAIN))
            && merit.is_finite()
        {
            (current, misses) = (member.clone(), 0);
            gains.push(Candidate { member, merit });
        } else if drift > NO_DRIFT {
            reach /= 4.0;
        } else {
            misses += 1;
        }
    }
    gains
}
