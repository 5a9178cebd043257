//! Moving and resizing the shapes themselves.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::certify::{Certified, Outcome, best_of, certify};
use super::engine::sketch::{BREADTH, LENGTH, SHAPE_NUMBERS, Sketch, TURN, View, X, Y};
use super::engine::{Candidate, Space, descend};
use super::freedom::{Freedom, Tether};
use super::write::Writer;
use super::{Request, Watch, check_size};
use crate::trusted::geometry::Lattice;
use crate::{CoverFile, Result};

/// Restarts run in batches of a fixed length, so results do not depend on the thread count.
const BATCH: u64 = 8;

/// What the shapes kept as they moved.
#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Kept {
    pub congruence_classes: usize,
    /// Sets of shapes that symmetries carry into one another.
    pub orbits: usize,
    /// Centres and apexes that stay on or beyond the region's edge.
    pub centers_on_edges: usize,
    pub unknowns: usize,
}

pub(super) fn optimize(
    file: &CoverFile,
    request: &Request,
    watch: &Watch,
) -> Outcome<(Certified, Kept)> {
    let cover = file.cover()?;
    check_size(&cover)?;
    request.objective.of(&cover)?;
    let (view, lattice) = (View::of(&cover)?, Lattice::of(&cover.region));
    let mut start = Sketch::of(&cover, lattice.as_ref(), &view);
    start.use_principal_axes();
    let freedom = Freedom::of(&start, request.objective, &request.released);
    let run = |from: Sketch, random: &mut ChaCha8Rng| {
        descend(&freedom, from, request.objective, random, watch)
    };

    watch.say("moving the shapes");
    let mut gains = run(start.clone(), &mut ChaCha8Rng::seed_from_u64(request.seed));
    for first in (0..request.restarts)
        .step_by(BATCH as usize)
        .take_while(|_| !watch.interrupted())
    {
        let Some(best) = gains.last() else { break };
        let value = request.objective.in_file_units(best.merit, &view);
        watch.say(format!(
            "restart {} of {}, best {value:.10}",
            first + 1,
            request.restarts
        ));
        let ends = (first..request.restarts.min(first + BATCH))
            .into_par_iter()
            .filter_map(|restart| {
                let mut random = ChaCha8Rng::seed_from_u64(request.seed);
                random.set_stream(restart + 1);
                run(shaken(&freedom, &best.member, &mut random)?, &mut random).pop()
            });
        let winner = ends
            .collect::<Vec<_>>()
            .into_iter()
            .min_by(|a, b| a.merit.total_cmp(&b.merit));
        gains.extend(winner.filter(|winner| winner.merit < best.merit * (1.0 - 1e-12)));
    }

    watch.say("proving");
    let writer = Writer {
        file,
        cover: &cover,
        lattice: lattice.as_ref(),
        view,
        start: &start,
        freedom: &freedom,
    };
    let candidates = gains.iter().rev().map(|Candidate { member, merit }| {
        (member, request.objective.in_file_units(*merit, &view))
    });
    let certified = best_of(
        candidates.chain([(&start, 0.0)]),
        request.objective,
        |sketch| {
            certify(
                |growth| -> Result<_> { writer.write(sketch, growth) },
                &request.proof,
            )
        },
    )?;
    let distinct = |labels: &[usize]| labels.iter().collect::<BTreeSet<_>>().len();
    let kept = Kept {
        congruence_classes: distinct(&freedom.classes),
        orbits: distinct(&freedom.orbits(&start)),
        centers_on_edges: freedom
            .tethers
            .iter()
            .filter(|&&tether| tether != Tether::None)
            .count(),
        unknowns: freedom.unknowns.len(),
    };
    Ok((certified, kept))
}

/// The sketch with its shapes moved and turned at random, each by up to about its own size.
fn shaken(freedom: &Freedom, sketch: &Sketch, random: &mut ChaCha8Rng) -> Option<Sketch> {
    let strength = random.random_range(0.1..1.2);
    let span = |place: usize| match (place / SHAPE_NUMBERS, place % SHAPE_NUMBERS) {
        _ if place >= sketch.side_place(0) => 0.0,
        (shape, X | Y) => (sketch.number(shape, LENGTH) * sketch.number(shape, BREADTH)).sqrt(),
        (_, TURN) => 1.0,
        _ => 0.3 * sketch.numbers[place],
    };
    let shifts: Vec<_> = freedom
        .unknowns
        .iter()
        .map(|&place| strength * span(place) * random.random_range(-1.0..1.0))
        .collect();
    Some(freedom.motion(sketch, 1.0)?.sketch(&shifts))
}
