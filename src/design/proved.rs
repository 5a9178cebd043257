//! From a proposal to a cover file that `verify` accepts.

use rug::Rational;
use rug::float::Round;
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use super::objective::Objective;
use crate::family::claim::Status;
use crate::prove::decimal::text::{decimal_text, exact_text, round_decimal};
use crate::prove::{self, Options, Verdict};
use crate::trusted::number::power_of_ten;
use crate::{CoverFile, Error, Result, Verification, verify};

/// The decimals of a certified bound.
const DIGITS: u32 = 30;
/// A repair grows the shapes by a factor with this many decimals.
const GROWTH_DECIMALS: i32 = 14;
/// The most proposals that are put to the prover.
const MAX_PROOFS: usize = 4;
/// A grown proposal is rounded afresh, which can open a finer gap, so it may be grown this often.
const MAX_GROWTHS: i32 = 6;
/// Growth by a factor up to this only makes up for rounding.
const ROUNDING_GROWTH: f64 = 1.000_000_001;
/// Values within this part of one another are equally good.
const SAME_VALUE: f64 = 1e-9;
/// Growth does not show in a cost, so in a ranking the cost is charged this power of it.
const GROWTH_PENALTY: i32 = 10;
pub(super) const ROUNDING_OPENS_GAPS: &str =
    "rounding kept opening gaps; move the region nearer the origin";

/// Why a search has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The input is at fault, or past a limit.
    #[error(transparent)]
    Refused(#[from] Error),
    /// The prover ran out of this budget.
    #[error("undecided: {0}")]
    Undecided(String),
}

pub(crate) type Outcome<T> = std::result::Result<T, Failure>;

/// A file that is `covered` or `tight`, and none of whose claims is refuted.
#[derive(Debug)]
#[non_exhaustive]
pub struct ProvedCover {
    /// The cover.
    pub file: CoverFile,
    /// What [`verify`] finds of it.
    pub verification: Verification,
    /// At least the file's density, and that of a true cover: the file, if need be grown by the
    /// tolerance of `tight`.
    pub(crate) density_bound: Rational,
    /// The factor by which the proposal's shapes had to grow.
    pub(crate) growth: Option<Rational>,
    /// The names of the proposal's claims that the result refutes, and so leaves out.
    pub dropped_claims: Vec<String>,
}

impl Serialize for ProvedCover {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let parameters = self.file.parameters().iter();
        let parameters = parameters.map(|own| (own.name.clone(), own.value.text().into()));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("density_bound", &self.density_bound())?;
        map.serialize_entry("verdict", &self.verification.decision.verdict)?;
        map.serialize_entry("density", &self.verification.density)?;
        map.serialize_entry("shapes_per_length", &self.verification.shapes_per_length)?;
        map.serialize_entry("parameters", &serde_json::Map::from_iter(parameters))?;
        map.serialize_entry("growth", &self.growth.as_ref().map(exact_text))?;
        map.serialize_entry("dropped_claims", &self.dropped_claims)?;
        map.end()
    }
}

impl ProvedCover {
    /// A decimal. A true cover of this density or less exists.
    pub fn density_bound(&self) -> String {
        decimal_text(&self.density_bound, DIGITS, Round::Up)
    }

    /// Whether the proposal had a gap that is more than rounding.
    pub(crate) fn was_grown(&self) -> bool {
        self.growth
            .as_ref()
            .is_some_and(|growth| *growth > ROUNDING_GROWTH)
    }

    /// For ranking.
    pub(crate) fn value(&self, objective: Objective) -> f64 {
        let growth = self.growth.as_ref().map_or(1.0, Rational::to_f64);
        match (objective, &self.verification.shapes_per_length) {
            (Objective::ShapesPerLength, Some(cost)) => cost.to_f64() * growth.powi(GROWTH_PENALTY),
            _ => self.density_bound.to_f64(),
        }
    }
}

/// The options for proving what a search found. Its deadline and its monitor end only the search.
pub(crate) fn untimed(limits: &Options) -> Options {
    let mut options = limits.clone();
    (options.deadline, options.monitor) = (None, Default::default());
    options
}

/// `proposal` gives the file as it is, or with its shapes grown by at least a given factor.
pub(crate) fn prove_proposal(
    proposal: impl Fn(Option<&Rational>) -> Result<CoverFile>,
    limits: &Options,
) -> Outcome<ProvedCover> {
    limits.monitor.report("proving", 0, None);
    let options = &untimed(limits);
    let mut growth: Option<Rational> = None;
    let mut obstacle = ROUNDING_OPENS_GAPS.to_string();
    for attempt in 0..MAX_GROWTHS {
        let file = proposal(growth.as_ref())?;
        let bound = prove::bound(&file.cover()?, DIGITS, options)?;
        if !bound.as_ref().is_ok_and(|bound| *bound.scale.lo() >= 1) {
            let mut verification = verify(&file, DIGITS, options)?;
            let own = verification.density.hi().clone();
            let density_bound = match (verification.decision.verdict, &bound) {
                (Verdict::Covered | Verdict::Tight, Ok(bound)) => {
                    Some(own.max(bound.density.clone()))
                }
                // A cover bounds the least density even if its scale is unknown.
                (Verdict::Covered, Err(_)) => Some(own),
                _ => None,
            };
            if let Some(density_bound) = density_bound {
                let file = without_refuted_claims(&file, &verification)?;
                let refuted = verification
                    .claims
                    .extract_if(.., |claim| claim.status == Status::Refuted);
                let dropped_claims = refuted.map(|claim| claim.name).collect();
                return Ok(ProvedCover {
                    file,
                    verification,
                    density_bound,
                    growth,
                    dropped_claims,
                });
            }
            obstacle = verification.decision.reason.unwrap_or(obstacle);
        }
        let scale = bound.map_or(1.into(), |bound| bound.scale.hi().clone().max(1.into()));
        let needed = growth.unwrap_or(1.into()) * scale + power_of_ten(attempt - GROWTH_DECIMALS);
        growth = Some(round_decimal(&needed, GROWTH_DECIMALS, Round::Up));
    }
    Err(Failure::Undecided(obstacle))
}

/// The file with `grow`, and with its claims, to be judged again.
pub(crate) fn grown(file: &CoverFile, growth: Option<&Rational>) -> Result<CoverFile> {
    let Some(growth) = growth else {
        return Ok(file.clone());
    };
    let mut document = CoverFile::parse(file.label(), &file.grown(&exact_text(growth))?)?
        .document()
        .clone();
    document.put("claim", file.document().get("claim").cloned());
    CoverFile::parse(file.label(), &document.to_toml())
}

/// The file with the `k` that the options ask for, if they ask for one.
pub(crate) fn with_k(file: &CoverFile, options: &Options) -> Result<CoverFile> {
    if options.for_file(file).k == file.k {
        return Ok(file.clone());
    }
    let mut document = file.document().clone();
    document.put("k", None);
    let text = format!("k = {}\n{}", options.k, document.to_toml());
    let mut changed = CoverFile::parse(file.label(), &text)?;
    changed.set_all(
        file.settings()
            .iter()
            .map(|(name, text)| (&**name, &**text)),
    )?;
    Ok(changed)
}

/// The file less any claim that is refuted at its parameters.
pub(crate) fn without_false_claims(file: &CoverFile) -> Result<CoverFile> {
    without_refuted_claims(file, &verify(file, DIGITS, &Options::default())?)
}

/// `verification` has a judgement for each of the file's claims, in their order.
fn without_refuted_claims(file: &CoverFile, verification: &Verification) -> Result<CoverFile> {
    let mut verdicts = verification.claims.iter().map(|claim| claim.status);
    let text = file.to_toml();
    let kept = text.split("\n\n").filter(|table| {
        !table.starts_with("[[claim]]") || verdicts.next() != Some(Status::Refuted)
    });
    CoverFile::parse(
        file.label(),
        &(kept.collect::<Vec<_>>().join("\n\n").trim_end().to_string() + "\n"),
    )
}

/// Two proposals may grow into the same cover, and rounding must not then choose the more grown.
fn improves(new: &ProvedCover, old: &ProvedCover, objective: Objective) -> bool {
    let margin = SAME_VALUE * f64::from(new.was_grown() && old.was_grown());
    new.value(objective) < old.value(objective) * (1.0 - margin)
}

/// Proves proposals, the most promising first, until one is as good as the search expected. Each
/// comes with the value expected of it.
pub(crate) fn best_of<P>(
    proposals: impl Iterator<Item = (P, f64)>,
    objective: Objective,
    prove: impl Fn(P) -> Outcome<ProvedCover>,
) -> Outcome<ProvedCover> {
    let mut proposals: Vec<_> = proposals.collect();
    // The last is the starting point, which the result must not be worse than.
    let last = proposals.len().saturating_sub(1);
    proposals.drain((MAX_PROOFS - 1).min(last)..last);
    let mut best = Err(Failure::Undecided(
        "the search found nothing to prove".into(),
    ));
    for (proposal, expected) in proposals {
        match (prove(proposal), &best) {
            (Ok(new), Ok(old)) if !improves(&new, old, objective) => {}
            (Err(_), Ok(_)) => {}
            (new, _) => best = new,
        }
        if best.as_ref().is_ok_and(|best| {
            !best.was_grown() && best.value(objective) <= expected * (1.0 + SAME_VALUE)
        }) {
            break;
        }
    }
    best
}
