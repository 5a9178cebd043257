//! The best member of a family, certified.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::covering_members::CoveringMembers;
use super::formula;
use super::members::{MAX_PARAMETERS, Members, Trial};
use super::notation::{Notation, Written};
use super::options::OptimizeOptions;
use super::result::Method;
use crate::design::engine::descend::descend;
use crate::design::engine::float_cover::frame_for;
use crate::design::engine::junctions::Junctions;
use crate::design::objective::Objective;
use crate::design::proved::{Outcome, ProvedCover, best_of, grown, prove_proposal, untimed};
use crate::prove::erased::OrderBy;
use crate::prove::erased::parallel;
use crate::prove::{Verdict, covers_within_tolerance};
use crate::trusted::cover_file::Parameter;
use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, ErrorKind, Result};

/// Samples for each parameter, and local searches from the best of them.
const SAMPLES: usize = 16;
const STARTS: usize = 4;
/// Past this many, further starts in a box of parameters add nothing.
const MAX_RESTARTS: u64 = 10_000;

/// The parameters with a range, less whole numbers and those named in `fixed`.
pub(crate) fn free_parameters<'a>(
    file: &'a CoverFile,
    fixed: &[String],
) -> Result<Vec<&'a Parameter>> {
    let free = file
        .parameters()
        .iter()
        .filter(|parameter| parameter.range.is_some() && !parameter.is_integer);
    let free: Vec<_> = free
        .filter(|parameter| !fixed.contains(&parameter.name))
        .collect();
    if free.len() > MAX_PARAMETERS {
        let error = Error::limit(format!(
            "at most {MAX_PARAMETERS} parameters may vary at once"
        ));
        return Err(error.with_hint(
            "hold some with --fix, or move the shapes themselves with `optimize --free`",
        ));
    }
    Ok(free)
}

/// Refuses a file that is at fault whatever its parameters are. A start outside the domain is not.
pub(crate) fn check_file(file: &CoverFile, objective: Objective) -> Result<()> {
    match file.cover() {
        Ok(cover) => objective.of(&cover).map(drop),
        Err(error) if error.kind() == ErrorKind::Input => Err(error),
        Err(_) => Ok(()),
    }
}

/// Refuses a file with nothing to optimise, and a name to hold that it does not have.
fn check_names(file: &CoverFile, fixed: &[String]) -> Result<()> {
    let (label, parameters) = (file.label(), file.parameters());
    let names = || parameters.iter().map(|parameter| parameter.name.as_str());
    if let Some(name) = fixed
        .iter()
        .find(|name| !names().any(|known| known == *name))
    {
        let error = Error::input(format!("{label} has no parameter `{}`", excerpt(name)));
        return Err(error.suggesting(name, names()));
    }
    if parameters.iter().all(|parameter| parameter.range.is_none()) {
        let hint = "write one as name = { value = …, min = …, max = … }, or move the shapes themselves with --free";
        return Err(
            Error::input(format!("{label} has no parameter that may vary")).with_hint(hint),
        );
    }
    Ok(())
}

pub(super) fn optimize(
    file: &CoverFile,
    options: &OptimizeOptions,
) -> Outcome<(ProvedCover, Method)> {
    let (objective, limits) = (options.objective, &options.proof);
    check_names(file, &options.fixed)?;
    check_file(file, objective)?;
    let (open, varied) = (file.unrestricted()?, free_parameters(file, &options.fixed)?);
    let varied_names: Vec<_> = varied.iter().map(|own| own.name.clone()).collect();
    let family = Members::new(file, &open, varied, Vec::new(), objective)?;

    limits.monitor.report("searching", 0, None);
    let mut starts = Vec::from_iter(family.written_trial());
    let restarts = options.restarts.min(MAX_RESTARTS) as usize;
    let count = SAMPLES * family.varied.len().min(4) + restarts;
    let samples = family.samples(count, options.seed, limits);
    let tries = STARTS + restarts;
    let polish = |start: &Trial| match family.varied.is_empty() {
        true => start.clone(),
        false => family.polish(start, limits),
    };
    starts.extend(family.spread(&samples, STARTS));
    starts.extend(samples.iter().skip(1).take(restarts).cloned());
    let mut ends = parallel::map(&starts, polish);
    limits.monitor.report("bounding the formula", 0, None);
    let formula = formula::minimize(&family, options.max_boxes, limits)?;
    let least = formula
        .as_ref()
        .and_then(|found| family.admit(found.point.clone()));
    ends.extend(least.as_ref().map(polish));
    ends.order_by(|a, b| a.value.total_cmp(&b.value));

    let notation = if options.exact {
        Notation::Algebraic
    } else {
        Notation::Short
    };
    let (best, Written { texts, cover }) = ends
        .iter()
        .find_map(|end| Some((end, family.written(end, notation)?)))
        .ok_or_else(|| no_member(file))?;
    let prove = |texts: &[String]| {
        let mut member = file.clone();
        let settings = varied_names.iter().zip(texts);
        member.set_all(settings.map(|(name, text)| (&**name, &**text)))?;
        prove_proposal(|growth| grown(&member, growth), limits)
    };
    let limited_by_coverage = !family.varied.is_empty()
        && covers_within_tolerance(&cover, &untimed(limits))?.verdict == Verdict::Gap;
    let proved = if limited_by_coverage {
        let space = CoveringMembers {
            family: &family,
            frame: frame_for(&cover)?,
        };
        let others = samples.iter().chain([best]).cloned().collect();
        let mut gains = search_covers(&space, starts[0].clone(), others, tries, options);
        // The start comes last, and is proved only if all before it disappoint.
        gains.push(Rated {
            trial: starts[0].clone(),
            merit: 0.0,
        });
        let written = gains.iter().filter_map(|Rated { trial, merit }| {
            Some((family.written(trial, Notation::Full)?.texts, *merit))
        });
        best_of(written, objective, |texts| prove(&texts))?
    } else {
        prove(&texts)?
    };
    let method = Method::Parameters {
        varied: varied_names,
        formula,
        limited_by_coverage,
    };
    Ok((proved, method))
}

/// A member, with the objective expected of it once it covers.
struct Rated {
    trial: Trial,
    merit: f64,
}

/// Descends among covers from `first`, and from those `others` that are nearest to being good ones.
fn search_covers(
    space: &CoveringMembers,
    first: Trial,
    others: Vec<Trial>,
    tries: usize,
    options: &OptimizeOptions,
) -> Vec<Rated> {
    let (objective, limits) = (options.objective, &options.proof);
    limits
        .monitor
        .report("searching among the members that cover", 0, None);
    let promise = |trial: Trial| {
        limits.check_time().ok()?;
        let floats = space.floats(&trial.point)?.cover;
        let scale = Junctions::of(&floats, &vec![1.0; floats.kinds.len()], limits.k)?.scale;
        // Growth by `scale` costs its square. It is charged twice, to favour what nearly covers.
        let merit = trial.value * scale.max(1.0).powi(4);
        Some(Rated { trial, merit })
    };
    let mut others: Vec<_> = parallel::map(&others, |other| promise(other.clone()))
        .into_iter()
        .flatten()
        .collect();
    others.order_by(|a, b| a.merit.total_cmp(&b.merit));
    let starts: Vec<_> = [first]
        .into_iter()
        .chain(others.into_iter().map(|other| other.trial))
        .take(tries)
        .collect();
    let run = |start| {
        let mut random = ChaCha8Rng::seed_from_u64(options.seed);
        let end = descend(space, start, objective, &mut random, limits).pop()?;
        Some(Rated {
            trial: end.member,
            merit: objective.in_file_units(end.merit, &space.frame.unit),
        })
    };
    let mut ends: Vec<_> = parallel::map(&starts, |start| run(start.clone()))
        .into_iter()
        .flatten()
        .collect();
    ends.order_by(|a, b| a.merit.total_cmp(&b.merit));
    ends
}

fn no_member(file: &CoverFile) -> Error {
    let none = "no parameters were found that meet both their ranges and `require`";
    match file.cover() {
        Ok(_) => Error::new(ErrorKind::UnmetRequirement, none),
        Err(error) => {
            error.with_hint("no other values of the free parameters were found to do better")
        }
    }
}
