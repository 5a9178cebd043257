//! Moving and resizing the shapes themselves.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::free_shapes::{FreeShapes, OnEdge};
use super::options::OptimizeOptions;
use super::result::{Kept, Method};
use super::write::Writer;
use crate::Cover;
use crate::design::engine::descend::{Space, descend};
use crate::design::engine::float_cover::{
    BREADTH, FloatCover, LENGTH, SHAPE_NUMBERS, TURN, X, Y, frame_for,
};
use crate::design::proved::{Outcome, ProvedCover, best_of, prove_proposal};
use crate::prove::erased::parallel;
use crate::trusted::geometry::Lattice;

/// Restarts run in batches of a fixed length, so results do not depend on the thread count.
const BATCH: u64 = 8;
/// A restart that gains less than this part has found the best again.
const LEAST_GAIN: f64 = 1e-12;

/// The result is called `name`.
pub(crate) fn optimize(
    cover: &Cover,
    name: &str,
    options: &OptimizeOptions,
) -> Outcome<(ProvedCover, Method)> {
    let (objective, limits) = (options.objective, &options.proof);
    let (frame, lattice) = (frame_for(cover)?, Lattice::of(&cover.region));
    objective.of(cover)?;
    let mut start = FloatCover::of(cover, lattice.as_ref(), &frame);
    start.use_principal_axes();
    let space = FreeShapes::of(&start, options);
    let run = |from, random: &mut ChaCha8Rng| descend(&space, from, objective, random, limits);
    let value = |merit: f64| objective.in_file_units(merit, &frame.unit);

    limits.monitor.report("moving the shapes", 0, None);
    let mut gains = run(start.clone(), &mut ChaCha8Rng::seed_from_u64(options.seed));
    for first in (0..options.restarts).step_by(BATCH as usize) {
        let Some(best) = gains.last().filter(|_| limits.check_time().is_ok()) else {
            break;
        };
        let stage = format!("best {:.10}, restarts", value(best.merit));
        limits.monitor.report(&stage, first, Some(options.restarts));
        let ends = parallel::map(
            &Vec::from_iter(first..options.restarts.min(first + BATCH)),
            |restart| {
                let mut random = ChaCha8Rng::seed_from_u64(options.seed);
                random.set_stream(restart + 1);
                run(perturbed(&space, &best.member, &mut random)?, &mut random).pop()
            },
        );
        let winner = ends
            .into_iter()
            .flatten()
            .min_by(|a, b| a.merit.total_cmp(&b.merit));
        gains.extend(winner.filter(|winner| winner.merit < best.merit * (1.0 - LEAST_GAIN)));
    }

    let writer = Writer {
        name,
        options,
        cover,
        lattice: lattice.as_ref(),
        frame: &frame,
        start: &start,
        space: &space,
    };
    let proposals = gains
        .iter()
        .rev()
        .map(|gain| (&gain.member, value(gain.merit)));
    let proved = best_of(proposals.chain([(&start, 0.0)]), objective, |floats| {
        prove_proposal(|growth| writer.write(floats, growth), limits)
    })?;
    let distinct = |labels: &[usize]| labels.iter().collect::<HashSet<_>>().len();
    let kept = Kept {
        congruence_classes: distinct(&space.classes),
        orbits: distinct(&space.orbits(&start)),
        centers_on_edges: space
            .on_edges
            .iter()
            .filter(|&&on_edge| on_edge != OnEdge::None)
            .count(),
        unknowns: space.unknowns.len(),
    };
    Ok((proved, Method::Free { kept }))
}

/// The float cover with its shapes moved and turned at random, each by up to about its own size.
fn perturbed(
    space: &FreeShapes,
    floats: &FloatCover,
    random: &mut ChaCha8Rng,
) -> Option<FloatCover> {
    let strength = random.random_range(0.1..1.2);
    let span = |place: usize| match (place / SHAPE_NUMBERS, place % SHAPE_NUMBERS) {
        _ if place >= floats.side_place(0) => 0.0,
        (shape, X | Y) => (floats.number(shape, LENGTH) * floats.number(shape, BREADTH)).sqrt(),
        (_, TURN) => 1.0,
        _ => 0.3 * floats.numbers[place],
    };
    let shifts: Vec<_> = space
        .unknowns
        .iter()
        .map(|&place| strength * span(place) * random.random_range(-1.0..1.0))
        .collect();
    Some(space.motion(floats, 1.0)?.float_cover(&shifts))
}
