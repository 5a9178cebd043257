//! The verdict, the density and the claims of one cover.

use serde::Serialize;

use super::outcome::{Outcome, Wanted, on_plane};
use super::{Input, Request};
use crate::family::claim::{self, Judgement};
use crate::prove::decimal::text::bits_for_digits;
use crate::prove::filter::Scene;
use crate::prove::{Decision, Options, Verdict, integrate, repair};
use crate::trusted::number::Interval;
use crate::{Cover, CoverFile, Enclosure, Result};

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
    /// For a gap, the uncovered area of the tile.
    pub uncovered_area: Option<Enclosure>,
    /// The share of the tile that is covered, within 1e-6. `None` if a budget ran out.
    pub covered_share: Option<Enclosure>,
    /// The area of the tile, or of all of a finite region.
    pub region_area: Option<Enclosure>,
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
    if file.has_sight() {
        let request = Request {
            digits: Some(digits),
            ..Request::default()
        };
        let input = Input::from_file(file.clone())?;
        return Ok(super::verify(&input, &request, options)?.verification);
    }
    let cover = file.cover()?;
    let options = &options.for_cover(&cover);
    options.validate(digits)?;
    let wanted = Wanted {
        repair: true,
        ..Wanted::SHARE
    };
    let outcome = on_plane(&Scene::new(&cover)?, wanted, options)?;
    let density = Density::on_plane(&cover, digits, options)?;
    Verification::new(&cover, Some(file), density, &outcome, options)
}

/// A density, with the decimals to report it to.
pub(super) struct Density {
    pub value: Interval,
    pub digits: u32,
}

impl Density {
    pub fn on_plane(cover: &Cover, digits: u32, options: &Options) -> Result<Self> {
        let value = integrate::reported_density(cover, digits, options.deadline)?;
        Ok(Self { value, digits })
    }
}

impl Verification {
    /// `file` is where the cover came from, if it has claims to judge.
    pub(super) fn new(
        cover: &Cover,
        file: Option<&CoverFile>,
        Density {
            value: density,
            digits,
        }: Density,
        outcome: &Outcome,
        options: &Options,
    ) -> Result<Self> {
        let claims = file
            .map(|file| claim::judge_all(file, cover, &density, digits, options))
            .transpose()?;
        let cost = cover
            .shapes_per_length()
            .map(|cost| cost.enclose_within(bits_for_digits(digits + 4)));
        let (coverage, has_gap) = (
            outcome.coverage.as_ref(),
            outcome.decision.verdict == Verdict::Gap,
        );
        Ok(Self {
            decision: outcome.decision.clone(),
            density: integrate::rounded(&density, digits)?,
            shapes_per_length: cost
                .map(|cost| integrate::rounded(&cost, digits))
                .transpose()?,
            repair_factor: outcome
                .scale
                .as_ref()
                .filter(|_| has_gap)
                .map(repair::factor),
            uncovered_area: coverage
                .filter(|_| has_gap)
                .map(|found| found.uncovered_area.clone()),
            covered_share: coverage.map(|found| found.covered_share.clone()),
            region_area: coverage.map(|found| found.region_area.clone()),
            claims: claims.unwrap_or_default(),
        })
    }
}
