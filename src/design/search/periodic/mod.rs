//! The least density in a class of periodic covers.

mod ellipse;
mod exact;
mod group;
mod least_density;
mod orbits;
mod periods;
mod tiling;

use super::class::Class;
use super::found::Found;
use super::options::SearchOptions;
use super::runner::{Entry, Origin, Resumed, run};
use crate::design::proved::{Failure, Outcome, ProvedCover};
use crate::report::Input;
use exact::Prover;
use least_density::LeastDensity;

/// Estimates this near to the best proved density are worth a proof of their own.
const DOUBT: f64 = 5e-5;

pub(super) fn least_density(class: &Class, options: &SearchOptions) -> Outcome<Found> {
    let (radii, k) = (class.radii()?, options.proof.k);
    let ratios: Vec<_> = radii.iter().map(|radius| radius.to_f64()).collect();
    let problem = LeastDensity::new(class, &ratios, k);
    let prover = Prover::new(class, &radii, problem.tiling.as_ref(), &options.proof);
    let resumed = options.resume.iter().map(|input| {
        Ok(Entry {
            candidate: prover.resumed(input)?,
            origin: Origin::default(),
        })
    });
    let mut proved: Vec<_> = resumed.collect::<Outcome<_>>()?;
    let least = |proved: &[Entry<ProvedCover>]| {
        proved
            .iter()
            .map(|own| own.density_bound.to_f64())
            .fold(f64::INFINITY, f64::min)
    };
    let resumed = Resumed {
        candidates: Vec::new(),
        salt: if proved.is_empty() {
            0
        } else {
            least(&proved).to_bits()
        },
    };
    let (pool, mut run) = run(&problem, resumed, options);
    options
        .proof
        .monitor
        .report("polishing and proving", 0, None);
    for entry in &pool {
        if entry.density < least(&proved) * (1.0 + DOUBT) {
            let origin = entry.origin;
            proved.extend(
                prover
                    .prove(&entry.orbits)
                    .map(|candidate| Entry { candidate, origin }),
            );
        }
    }
    // Of equals the first is taken, so a resumed cover gives way only to a better one.
    let best = proved
        .into_iter()
        .min_by(|a, b| a.density_bound.cmp(&b.density_bound));
    let best = best.ok_or_else(|| Failure::Undecided(format!("{} starts found no cover in this class; it may have none in which every shape is of use", run.starts)))?;
    run.credit(best.origin);
    let best = best.candidate;
    Ok(Found {
        goal: prover.name,
        verdict: best.verification.decision.verdict,
        k,
        shapes: best.file.cover()?.shape_count(),
        radius: None,
        unit: None,
        density_bound: best.density_bound(),
        added: None,
        lower_bound: None,
        run,
        sites: Vec::new(),
        cover: Input::from_file(best.file)?,
    })
}
