//! The verdict, the density and the claims of one cover.

use rug::float::Round;
use serde::Serialize;

use crate::Enclosure;
use crate::family::claim::{self, Judgement};
use crate::prove::filter::Scene;
use crate::prove::gaps;
use crate::prove::integrate;
use crate::prove::{self, Decision, Options};
use crate::trusted::number::{bits_for_digits, exact_text, power_of_ten, round_decimal};
use crate::{CoverFile, Result};

/// How many digits of a gap's size its repairing factor shows.
const REPAIR_DIGITS: u32 = 6;

/// The verdict, the density and the claims of one cover. It serialises as `verify --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// The verdict with its evidence.
    #[serde(flatten)]
    pub decision: Decision,
    /// The whole area of one period's shapes over the tile's area.
    pub density: Enclosure,
    /// For a strip, the number of shapes a unit of length.
    pub shapes_per_length: Option<Enclosure>,
    /// For a gap, a decimal factor: the shapes grown by it are proved to cover.
    pub repair_factor: Option<String>,
    /// For a gap, the uncovered area of the tile. Unlike the rest this is an estimate, between
    /// what circumscribed and inscribed polygons leave.
    pub uncovered_area: Option<Enclosure>,
    /// The file's claims, in its order.
    pub claims: Vec<Judgement>,
}

/// Verifies a cover file, with numbers enclosed to `digits` decimals.
///
/// ```
/// use covercert::prove::Verdict;
///
/// let file = covercert::CoverFile::parse("too small", r#"
///     region = { kind = "plane", periods = [[1, 0], [0, 1]] }
///     disc = [{ center = [0, 0], radius = 0.7 }]
/// "#)?;
/// let found = covercert::verify(&file, 30, &Default::default())?;
/// assert_eq!(found.decision.verdict, Verdict::Gap);
/// assert_eq!(found.repair_factor.unwrap(), "1.0101526");
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn verify(file: &CoverFile, digits: u32, options: &Options) -> Result<Verification> {
    let options = &options.for_file(file);
    Verification::new(&Scene::new(&file.cover()?)?, Some(file), digits, options)
}

impl Verification {
    /// `file` is where the cover came from, if it has claims to judge.
    pub(crate) fn new(
        scene: &Scene,
        file: Option<&CoverFile>,
        digits: u32,
        options: &Options,
    ) -> Result<Self> {
        options.validate(digits)?;
        let cover = scene.cover;
        let density = integrate::reported_density(cover, digits, options.deadline)?;
        let claims = file
            .map(|file| claim::judge_all(file, cover, &density, digits))
            .transpose()?;
        let cost = cover
            .shapes_per_length()
            .map(|cost| cost.enclose_within(bits_for_digits(digits + 4)));
        let decision = prove::decide_scene(scene, options)?;
        Ok(Self {
            density: integrate::rounded(&density, digits)?,
            shapes_per_length: cost
                .map(|cost| integrate::rounded(&cost, digits))
                .transpose()?,
            repair_factor: decision
                .witness
                .as_ref()
                .and_then(|_| repair_factor(scene, options)),
            uncovered_area: decision
                .witness
                .as_ref()
                .and_then(|_| uncovered_area(scene, options)),
            claims: claims.unwrap_or_default(),
            decision,
        })
    }
}

fn uncovered_area(scene: &Scene, options: &Options) -> Option<Enclosure> {
    // Polygons say nothing of a shape that floats cannot place.
    if scene
        .floats
        .iter()
        .any(|rough| rough.error > 1e-7 && rough.outer_box().meets(&scene.partition.outer_box()))
    {
        return None;
    }
    gaps::area_of(gaps::uncovered_share(scene, options)?, scene)
}

/// The covering scale of a cover with a gap, rounded up. `None` if a budget or a limit is met:
/// the gap is proved all the same.
fn repair_factor(scene: &Scene, options: &Options) -> Option<String> {
    let mut digits = 24;
    loop {
        let scale = prove::bound_scene(scene, digits, options).ok()?.ok()?.scale;
        let excess = scale.hi().clone() - 1u32;
        let zeros = (0..digits)
            .find(|&zeros| excess >= power_of_ten(-1 - zeros as i32))
            .unwrap_or(digits);
        if zeros + REPAIR_DIGITS <= digits || digits == Options::MAX_DIGITS {
            return Some(exact_text(&round_decimal(
                scale.hi(),
                (zeros + REPAIR_DIGITS) as i32,
                Round::Up,
            )));
        }
        digits = (3 * digits).min(Options::MAX_DIGITS);
    }
}
