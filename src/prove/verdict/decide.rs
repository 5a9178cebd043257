//! The verdict on a cover as written.

use rug::Rational;
use serde::Serialize;

use crate::Result;
use crate::prove::decimal::text::bits_for_digits;
use crate::prove::erased::OrderBy;
use crate::prove::erased::parallel;
use crate::prove::filter::{OpenBox, Rect, Scene, open_boxes, patches};
use crate::prove::plan::Mode;
use crate::prove::settle::attempt::{Attempts, FIRST_RESOLUTION, Obstacle, Outcome};
use crate::prove::settle::repeats::drop_repeats;
use crate::prove::settle::witness::{witness_close_to, witness_from};
use crate::prove::sight::{self, Stage};
use crate::prove::{Budget, Options, Patch, Undecided, Witness};
use crate::trusted::geometry::{Cover, Point};
use crate::trusted::number::power_of_ten;

/// Patches are settled in runs of a fixed length, so results do not depend on the thread count.
const RUN: usize = 32;
/// A tile with more edges than this is not cut into parts just to climb to a better witness.
const MANY_EDGES: usize = 256;

/// What has been proved of a cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Every point of the region lies in a shape, as written.
    Covered,
    /// The covering scale is within the tolerance of 1, on an unknown side.
    Tight,
    /// The witness lies in the region and in no shape.
    Gap,
    /// Nothing.
    Undecided,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A verdict with its evidence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Decision {
    /// What has been proved.
    pub verdict: Verdict,
    /// For a gap, a point in it.
    pub witness: Option<Witness>,
    /// For `tight`, why the side is unknown; for `undecided`, which budget ran out.
    pub reason: Option<String>,
    /// For `tight`, a witness for the shapes shrunk by the tolerance.
    #[serde(skip)]
    pub(crate) shrunken_witness: Option<Witness>,
}

impl Decision {
    pub(crate) fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            witness: None,
            reason: None,
            shrunken_witness: None,
        }
    }

    pub(crate) fn gap(witness: Witness) -> Self {
        Self {
            witness: Some(witness),
            ..Self::new(Verdict::Gap)
        }
    }

    pub(crate) fn undecided(cause: &Undecided) -> Self {
        Self::unsettled(&cause.to_string())
    }

    pub(crate) fn unsettled(reason: &str) -> Self {
        Self {
            reason: Some(reason.into()),
            ..Self::new(Verdict::Undecided)
        }
    }
}

/// What became of a whole scene.
enum Survey {
    Covered,
    Gap(Witness),
    Stuck(Vec<(usize, Point, Obstacle)>),
    Spent(Undecided),
}

/// Proves or refutes that the shapes cover the region.
///
/// ```
/// use covercert::prove::{Options, Verdict, decide};
///
/// let mut file = covercert::CoverFile::parse("hexagonal", r#"
///     parameters = { r = "2/sqrt(3)" }
///     region = { kind = "plane", periods = [[2, 0], [1, "sqrt(3)"]] }
///     disc = [{ center = [0, 0], radius = "r" }]
/// "#)?;
/// assert_eq!(decide(&file.cover()?, &Options::default())?.verdict, Verdict::Covered);
/// file.set("r", "2/sqrt(3) - 1e-200")?;
/// assert_eq!(decide(&file.cover()?, &Options::default())?.verdict, Verdict::Gap);
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn decide(cover: &Cover, options: &Options) -> Result<Decision> {
    options.validate(0)?;
    let options = &options.for_cover(cover);
    match Stage::of(cover, None) {
        Some(stage) => sight::decide(stage, options),
        None => decide_scene(&Scene::new(cover)?, options),
    }
}

pub(crate) fn decide_scene(scene: &Scene, options: &Options) -> Result<Decision> {
    decide_with_boxes(scene, options).map(|found| found.0)
}

/// Also gives boxes outside which the tile is proved covered.
pub(crate) fn decide_with_boxes(scene: &Scene, options: &Options) -> Result<(Decision, Vec<Rect>)> {
    if let Err(cause) = options.check_time() {
        return Ok((Decision::undecided(&cause), vec![scene.border.outer_box]));
    }
    let open = open_boxes(scene, options.k);
    let boxes = open.iter().map(|open| open.rect).collect();
    Ok((decide_within(scene, open, options)?, boxes))
}

fn decide_within(scene: &Scene, open: Vec<OpenBox>, options: &Options) -> Result<Decision> {
    let stuck = match survey(
        scene,
        open,
        options,
        &[Mode::Roomy, Mode::Exact],
        FIRST_RESOLUTION,
    )? {
        Survey::Covered => return Ok(Decision::new(Verdict::Covered)),
        Survey::Gap(witness) => return Ok(Decision::gap(witness)),
        Survey::Spent(cause) => return Ok(Decision::undecided(&cause)),
        Survey::Stuck(stuck) => stuck,
    };
    let [shrunken, grown] = tolerated_scales(options);
    let resolution = tolerated_resolution(options);
    let within = within_tolerance(&scene.rescaled(&grown.into())?, options)?;
    if within.verdict != Verdict::Covered {
        return Ok(within);
    }
    let shrunken = scene.rescaled(&shrunken.into())?;
    let witness = stuck
        .iter()
        .find_map(|(part, point, _)| witness_from(&shrunken, options.k, *part, point, resolution));
    if witness.is_none() {
        return Ok(Decision::undecided(&Undecided::Precision(options.max_bits)));
    }
    let reason = match stuck[0].2 {
        Obstacle::BeyondAlgebra => {
            "an equality lies outside the numbers that exact algebra can decide"
        }
        Obstacle::TooMuchWork => "exact algebra on these numbers ran past its budget",
        Obstacle::NoExactCut => "no exact cut was found where the outlines meet",
    };
    Ok(Decision {
        reason: Some(reason.into()),
        shrunken_witness: witness,
        ..Decision::new(Verdict::Tight)
    })
}

/// A faster question than [`decide`]. Here `Covered` means that the shapes grown by the tolerance
/// cover; a witness holds for the cover as written.
pub(crate) fn covers_within_tolerance(cover: &Cover, options: &Options) -> Result<Decision> {
    options.validate(0)?;
    let [_, grown] = tolerated_scales(options);
    within_tolerance(
        &Scene::at_scale(cover, &grown.into())?,
        &options.for_cover(cover),
    )
}

/// One less and one more the tolerance.
pub(in crate::prove) fn tolerated_scales(options: &Options) -> [Rational; 2] {
    [-1, 1].map(|sign| power_of_ten(-(options.tolerance_digits as i32)) * sign + 1)
}

pub(in crate::prove) fn tolerated_resolution(options: &Options) -> u32 {
    bits_for_digits(options.tolerance_digits) + 36
}

/// A shape lies within itself grown, so a witness in the grown scene is one as written too.
fn within_tolerance(grown: &Scene, options: &Options) -> Result<Decision> {
    Ok(
        match survey(
            grown,
            open_boxes(grown, options.k),
            options,
            &[Mode::Roomy],
            tolerated_resolution(options),
        )? {
            Survey::Covered => Decision::new(Verdict::Covered),
            Survey::Gap(witness) => Decision::gap(witness),
            Survey::Spent(cause) => Decision::undecided(&cause),
            Survey::Stuck(_) => Decision::undecided(&Undecided::Precision(options.max_bits)),
        },
    )
}

/// A witness from one of the largest plain openings.
fn plain_witness(
    scene: &Scene,
    k: usize,
    open: &[OpenBox],
    resolution: u32,
) -> Result<Option<Witness>> {
    let mut opened: Vec<_> = open.iter().filter(|open| open.opening.is_some()).collect();
    let area = |open: &OpenBox| open.rect.size()[0] * open.rect.size()[1];
    opened.order_by(|a, b| area(b).total_cmp(&area(a)));
    for &open in opened.iter().take(4) {
        scene.index();
        let witness = if scene.border.edges.len() > MANY_EDGES {
            open.opening
                .and_then(|point| witness_close_to(scene, k, point, open.rect.longer_side()))
        } else {
            let climb = |patch: &Patch| {
                witness_from(
                    scene,
                    k,
                    patch.part,
                    &scene.frame.exact(patch.opening?),
                    resolution,
                )
            };
            patches(scene, vec![open.clone()])?.iter().find_map(climb)
        };
        if witness.is_some() {
            return Ok(witness);
        }
    }
    Ok(None)
}

fn survey(
    scene: &Scene,
    open: Vec<OpenBox>,
    options: &Options,
    modes: &[Mode],
    resolution: u32,
) -> Result<Survey> {
    if let Err(cause) = Budget(options).check(0) {
        return Ok(Survey::Spent(cause));
    }
    if let Some(witness) = plain_witness(scene, options.k, &open, resolution)? {
        return Ok(Survey::Gap(witness));
    }
    let mut patches = patches(scene, open)?;
    drop_repeats(scene, options, &mut patches, modes, resolution);
    // Plain openings first, the largest foremost: they end the search at once.
    let promise = |patch: &Patch| {
        patch
            .opening
            .map_or(0.0, |_| patch.rect.size()[0] * patch.rect.size()[1])
    };
    patches.order_by(|a, b| promise(b).total_cmp(&promise(a)));
    let (mut stuck, mut rest, mut wave) = (Vec::new(), &patches[..], RUN);
    while !rest.is_empty() {
        options.monitor.report(
            "proving",
            (patches.len() - rest.len()) as u64,
            Some(patches.len() as u64),
        );
        let (now, later) = rest.split_at(wave.min(rest.len()));
        let settle = |run| settle_run(scene, options, run, modes, resolution, !stuck.is_empty());
        let failures = parallel::flat_map_runs(now, RUN, settle);
        let mut spent = None;
        for (part, outcome) in failures {
            match outcome {
                Outcome::Gap(witness) => return Ok(Survey::Gap(witness)),
                Outcome::Stuck { point, obstacle } => stuck.push((part, point, obstacle)),
                Outcome::Spent(cause) => spent = Some(cause),
                Outcome::Covered(_) => {}
            }
        }
        if let Some(cause) = spent {
            return Ok(Survey::Spent(cause));
        }
        stuck.truncate(RUN);
        (rest, wave) = (later, (2 * wave).min(256 * RUN));
    }
    Ok(if stuck.is_empty() {
        Survey::Covered
    } else {
        Survey::Stuck(stuck)
    })
}

/// The patches that are not proved covered, up to the first that ends the search.
fn settle_run(
    scene: &Scene,
    options: &Options,
    run: &[Patch],
    modes: &[Mode],
    resolution: u32,
    mut stuck: bool,
) -> Vec<(usize, Outcome)> {
    let (mut attempts, mut failures) = (Attempts::new(scene, options), Vec::new());
    for patch in run {
        // Once `covered` is out of reach, only a gap is worth looking for.
        let outcome = match stuck {
            true => attempts.settle(
                patch,
                &[Mode::Roomy],
                resolution,
                options.max_bits.min(4 * resolution),
            ),
            false => attempts.settle(patch, modes, resolution, options.max_bits),
        };
        match outcome {
            Outcome::Covered(_) => continue,
            Outcome::Stuck { .. } => stuck = true,
            Outcome::Gap(_) | Outcome::Spent(_) => return vec![(patch.part, outcome)],
        }
        failures.push((patch.part, outcome));
    }
    failures
}
