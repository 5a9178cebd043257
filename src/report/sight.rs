//! `verify` for a cover with walls, blind zones, polygons, cameras or unlimited range.

use serde::Serialize;

use super::outcome::Outcome;
use super::request::RADIUS_DIGITS;
use super::run::Run;
use super::subject::Subject;
use super::verification::Density;
use super::{Feature, Findings, Input, Removable, Request};
use crate::layout::{District, Layout};
use crate::prove::area::{Coverage, SHARE_DIGITS, significant};
use crate::prove::decimal::text::bits_for_digits;
use crate::prove::filter::Scene;
use crate::prove::sight::{Floor, Lookout, Needed, Stage};
use crate::prove::{self, Decision, Options, Undecided, Verdict, certify};
use crate::trusted::number::Bounds;
use crate::{Error, Result, Verification};

/// A density that is traced is known to no more decimals than this.
const TRACED_DENSITY_DIGITS: u32 = 8;

/// What only a cover with walls or the shapes that go with them has.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct SightFindings {
    /// The sites that stand inside a wall and see nothing, by number from 0.
    pub inside_walls: Vec<usize>,
    /// The name, or else the number, of each.
    pub inside_walls_names: Vec<String>,
    /// Whether it is proved that no range would cover, since some point is out of view.
    pub no_range_covers: bool,
    /// Whether the density counts only what each shape holds of the region, and not its whole area.
    pub density_within_region: bool,
}

struct Surveyed {
    outcome: Outcome,
    density: Density,
    districts: Vec<(Verdict, Option<Coverage>)>,
    distant: Vec<usize>,
    removable: Option<Removable>,
    needed: Option<Needed>,
    sight: SightFindings,
}

/// No more shapes hold a point than there are.
fn density_at_most(stage: &Stage) -> Density {
    let hi = stage.sight.shape_count() as f64;
    Density {
        value: Bounds { lo: 0.0, hi }.into(),
        digits: 0,
    }
}

impl Surveyed {
    fn new(
        floor: &Floor,
        districts: usize,
        request: &Request,
        options: &Options,
    ) -> std::result::Result<Self, Undecided> {
        let lookout = Lookout::new(floor, options)?;
        let survey = lookout.survey(options)?;
        let digits = request.digits.unwrap_or(0).max(SHARE_DIGITS);
        let (gaps, (density, needed)) = rayon::join(
            || survey.gaps(request.listing()),
            || {
                let density =
                    lookout.density(&survey, bits_for_digits(request.decimals() + 4), options);
                (density, lookout.range_needed(&survey, options))
            },
        );
        let is_whole = density.is_ok() && lookout.counts_whole_shapes();
        let digits_known = if is_whole {
            request.decimals()
        } else {
            TRACED_DENSITY_DIGITS
        };
        let largest = gaps
            .listed
            .first()
            .map(|gap| Decision::gap(gap.witness.clone()));
        Ok(Self {
            outcome: Outcome::new(
                largest.unwrap_or_else(|| survey.decision()),
                survey.coverage(digits),
                Ok(gaps),
                None,
            ),
            density: density.map_or_else(
                |_| density_at_most(&floor.stage),
                |value| Density {
                    value,
                    digits: digits_known,
                },
            ),
            districts: survey.districts(districts, digits),
            distant: lookout.out_of_reach(),
            removable: request.removable.then(|| lookout.removable(options)),
            sight: SightFindings {
                inside_walls: floor.walled_in(),
                no_range_covers: needed == Some(Needed::NoRange),
                density_within_region: !is_whole,
                ..SightFindings::default()
            },
            needed,
        })
    }

    fn undecided(stage: &Stage, districts: usize, request: &Request, cause: Undecided) -> Self {
        let removable = Removable {
            shapes: Vec::new(),
            undecided: (0..stage.sight.shape_count()).collect(),
        };
        Self {
            outcome: Outcome::new(Decision::undecided(&cause), None, Err(cause), None),
            density: density_at_most(stage),
            districts: vec![(Verdict::Undecided, None); districts],
            distant: Vec::new(),
            removable: request.removable.then_some(removable),
            needed: None,
            sight: SightFindings {
                density_within_region: true,
                ..SightFindings::default()
            },
        }
    }
}

pub(super) fn verify<'a>(
    input: &'a Input,
    stage: Stage,
    request: &Request,
    options: &Options,
) -> Result<Findings<'a>> {
    if request.cross_check {
        return Err(Error::limit(
            "--cross-check cannot honour walls, blind zones, polygons, cameras or unlimited range",
        )
        .with_hint("write a --certificate, and give it to the second checker"));
    }
    let districts = input.layout().map_or(&[][..], Layout::districts);
    let outlines: Vec<_> = districts
        .iter()
        .map(|district| &district.rings[..])
        .collect();
    let floor = Floor::new(stage, &outlines, options);
    floor.iter().try_for_each(Floor::require_open_ground)?;
    let mut found = (floor
        .and_then(|floor| Surveyed::new(&floor, districts.len(), request, options)))
    .unwrap_or_else(|cause| Surveyed::undecided(&stage, districts.len(), request, cause));
    let verification =
        Verification::new(input.cover(), None, found.density, &found.outcome, options)?;
    let subject = Subject::Plane(Scene::new(input.bare_cover())?);
    let run = Run::new(input, subject, found.distant, request, options);
    let mut findings = Findings::new(run, verification, found.outcome.gaps, found.removable);
    let feature = |(district, (verdict, coverage)): (&District, _)| Feature {
        name: district.name.clone(),
        verdict,
        coverage,
    };
    findings.features = districts.iter().zip(found.districts).map(feature).collect();
    if let Some(Needed::Between(range)) = found.needed {
        findings.radius_needed = significant(&range.into(), RADIUS_DIGITS);
    }
    let names = found
        .sight
        .inside_walls
        .iter()
        .map(|&site| input.site_name(site));
    found.sight.inside_walls_names = names.collect();
    findings.sight = Some(found.sight);
    let verdict = findings.verification.decision.verdict;
    if request.certificate && verdict != Verdict::Undecided {
        let made = certificate(input, &stage, &findings.verification.decision, options)?;
        findings.certificate = findings.finished("the certificate", Some(made));
    }
    Ok(findings)
}

/// On the ground it is about the plane layout, so that must have the same verdict.
fn certificate(
    input: &Input,
    stage: &Stage,
    decision: &Decision,
    options: &Options,
) -> Result<std::result::Result<String, String>> {
    if stage.plate.is_some() {
        let verdict = prove::decide(input.cover(), options)?.verdict;
        if verdict != decision.verdict {
            return Ok(Err(format!(
                "it would be about the plane layout, whose verdict is `{verdict}`"
            )));
        }
    }
    let text = certify::decision(&*input.to_file()?, decision, 0, options)?;
    Ok(text.map_err(|cause| cause.to_string()))
}
