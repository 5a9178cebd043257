//! The best member of a family, certified.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::certify::{Certified, Outcome, best_of, certify, grown};
use super::covering::Covering;
use super::engine::sketch::View;
use super::engine::{descend, rough_scale};
use super::family::{Family, MAX_PARAMETERS, Spelling, Trial};
use super::formula::{self, FormulaMinimum};
use super::{Objective, Request, Watch, check_size};
use crate::family::minimize::unrestricted;
use crate::prove::{Verdict, covers_within_tolerance};
use crate::trusted::cover_file::Parameter;
use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, ErrorKind, Result};

/// Samples for each parameter, and local searches from the best of them.
const SAMPLES: usize = 16;
const STARTS: usize = 4;
/// Past this many, further starts in a box of parameters add nothing.
const MAX_RESTARTS: u64 = 10_000;

/// How a family was searched.
pub(crate) struct Searched {
    /// The parameters that varied.
    pub varied: Vec<String>,
    pub formula: Option<FormulaMinimum>,
    /// Whether the member with the least objective had a gap, so that coverage limited the search.
    pub limited_by_coverage: bool,
}

/// The parameters with a range, less those named in `fixed`.
pub(crate) fn free_parameters<'a>(
    file: &'a CoverFile,
    fixed: &[String],
) -> Result<Vec<&'a Parameter>> {
    let free = file
        .parameters()
        .iter()
        .filter(|parameter| parameter.range.is_some());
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

pub(super) fn optimize(
    file: &CoverFile,
    request: &Request,
    watch: &Watch,
) -> Outcome<(Certified, Searched)> {
    let names = || {
        file.parameters()
            .iter()
            .map(|parameter| parameter.name.as_str())
    };
    if let Some(name) = request
        .fixed
        .iter()
        .find(|name| !names().any(|known| known == *name))
    {
        return Err(Error::input(format!(
            "{} has no parameter `{}`",
            file.label(),
            excerpt(name)
        ))
        .suggesting(name, names())
        .into());
    }
    if file
        .parameters()
        .iter()
        .all(|parameter| parameter.range.is_none())
    {
        let hint = "write one as name = { value = …, min = …, max = … }, or move the shapes themselves with --free";
        return Err(
            Error::input(format!("{} has no parameter that may vary", file.label()))
                .with_hint(hint)
                .into(),
        );
    }
    check_file(file, request.objective)?;
    let open = unrestricted(file)?;
    let family = Family::new(
        file,
        &open,
        free_parameters(file, &request.fixed)?,
        Vec::new(),
        request.objective,
    )?;

    watch.say("sampling");
    let mut starts: Vec<_> = family
        .written_point()
        .and_then(|point| family.admit(point))
        .into_iter()
        .collect();
    let restarts = request.restarts.min(MAX_RESTARTS) as usize;
    let samples = family.samples(
        SAMPLES * family.varied.len().min(4) + restarts,
        request.seed,
        watch,
    );
    let tries = STARTS + restarts;
    let polish = |start: &Trial| {
        watch.tick();
        if family.varied.is_empty() {
            start.clone()
        } else {
            family.polish(start, watch)
        }
    };
    starts.extend(family.spread(&samples, STARTS));
    starts.extend(samples.iter().skip(1).take(restarts).cloned());
    watch.say("searching");
    let mut ends: Vec<_> = starts.par_iter().map(polish).collect();
    watch.say("bounding the formula");
    let formula = formula::minimize(&family, request.boxes, watch)?;
    ends.extend(
        formula
            .as_ref()
            .and_then(|found| family.admit(found.point.clone()))
            .as_ref()
            .map(polish),
    );
    ends.sort_by(|a, b| a.value.total_cmp(&b.value));

    watch.say("proving");
    let spelling = if request.exact {
        Spelling::Algebraic
    } else {
        Spelling::Short
    };
    let (best, (texts, cover)) = ends
        .iter()
        .find_map(|end| Some((end, family.spell(end, spelling)?)))
        .ok_or_else(|| no_member(file))?;
    let prove = |texts: &[String]| {
        let mut member = file.clone();
        member.set_all(
            family
                .varied
                .iter()
                .zip(texts)
                .map(|(parameter, text)| (&*parameter.name, &**text)),
        )?;
        certify(|growth| grown(&member, growth), &request.proof)
    };
    let limited_by_coverage = !family.varied.is_empty()
        && covers_within_tolerance(&cover, &request.proof)?.verdict == Verdict::Gap;
    let certified = if limited_by_coverage {
        check_size(&cover)?;
        let space = Covering {
            family: &family,
            view: View::of(&cover)?,
        };
        let others = samples.iter().chain([best]).cloned().collect();
        let mut gains = search_covers(&space, starts[0].clone(), others, tries, request, watch);
        gains.push((starts[0].clone(), 0.0));
        watch.say("proving");
        let spelled = gains
            .iter()
            .filter_map(|(trial, merit)| Some((family.spell(trial, Spelling::Full)?.0, *merit)));
        best_of(spelled, request.objective, |texts| prove(&texts))?
    } else {
        prove(&texts)?
    };
    let varied = family
        .varied
        .iter()
        .map(|parameter| parameter.name.clone())
        .collect();
    Ok((
        certified,
        Searched {
            varied,
            formula,
            limited_by_coverage,
        },
    ))
}

/// Descends among covers from `first`, and from those `others` that are nearest to being good ones.
fn search_covers(
    space: &Covering,
    first: Trial,
    others: Vec<Trial>,
    tries: usize,
    request: &Request,
    watch: &Watch,
) -> Vec<(Trial, f64)> {
    watch.say("searching among the members that cover");
    let promise = |trial: Trial| {
        let scale = rough_scale(
            &space
                .sketch(&trial.point)
                .filter(|_| !watch.interrupted())?
                .0,
        )?;
        Some((trial.value * scale.max(1.0).powi(4), trial))
    };
    let mut others: Vec<_> = others.into_par_iter().filter_map(promise).collect();
    others.sort_by(|a, b| a.0.total_cmp(&b.0));
    let starts: Vec<_> = [first]
        .into_iter()
        .chain(others.into_iter().map(|other| other.1))
        .take(tries)
        .collect();
    let run = |start| {
        descend(
            space,
            start,
            request.objective,
            &mut ChaCha8Rng::seed_from_u64(request.seed),
            watch,
        )
        .pop()
    };
    let ends = starts.into_par_iter().filter_map(run);
    let mut ends: Vec<_> = ends
        .map(|end| {
            (
                end.member,
                request.objective.in_file_units(end.merit, &space.view),
            )
        })
        .collect();
    ends.sort_by(|a, b| a.1.total_cmp(&b.1));
    ends
}

fn no_member(file: &CoverFile) -> Error {
    file.cover().err().map_or_else(
        || {
            Error::new(
                ErrorKind::UnmetRequirement,
                "no parameters were found that meet both their ranges and `require`",
            )
        },
        |error| error.with_hint("no other values of the free parameters were found to do better"),
    )
}
