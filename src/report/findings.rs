//! All that `verify` finds.

use serde::Serialize;

use super::outcome::Wanted;
use super::request::{LARGEST_GAPS, RADIUS_DIGITS};
use super::run::Run;
use super::sight::{self, SightFindings};
use super::subject::Subject;
use super::{
    CrossCheck, Feature, Input, PlaneLayoutFindings, Removable, Request, districts, range,
};
use crate::layout::{Assumption, Layout, Reading};
use crate::prove::gaps::Gaps;
use crate::prove::{Options, Undecided, Verdict, Witness};
use crate::{Enclosure, Result, Verification};

/// Past this many discs that already cover, the least radius is found only on request.
const MAX_SPARE_DISCS: usize = 20_000;

/// It serialises as `verify --json` prints. For longitude and latitude every figure is about the
/// ground, except within `plane_layout`, `cross_check` and `certificate`.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Findings<'a> {
    /// The verdict, the share, the density and the claims.
    #[serde(flatten)]
    pub verification: Verification,
    /// What the verdict takes on trust about a table.
    pub assumptions: &'a [Assumption],
    /// For longitude and latitude, whether the verdict is proved on the ground. If not, it is
    /// `undecided`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_ground: Option<bool>,
    /// For longitude and latitude, what is proved of the plane layout, if the ground was left
    /// undecided or a certificate or a cross-check was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plane_layout: Option<PlaneLayoutFindings>,
    /// For equal discs, the least radius that covers; among walls, for sectors too.
    pub radius_needed: Option<Enclosure>,
    /// The unit of all lengths here, if it is known. Areas are in its square.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<&'static str>,
    /// Up to three, largest first.
    pub largest_gaps: Vec<GapSummary>,
    /// Whether the gaps that were listed are proved to be all: the `gap_count` of them with
    /// [`Request::gaps`], and else `largest_gaps`.
    pub gaps_complete: bool,
    /// For a layout read with [`TableOptions::by`](crate::read::table::TableOptions::by).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub features: Vec<Feature>,
    /// How many shapes must hold each point.
    pub k: usize,
    /// How many shapes there are; for a plane or a strip, in one period.
    pub shapes: usize,
    /// For a table, how many of them are proved not to reach the region.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_reach: Option<usize>,
    /// How a table was read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reading: Option<&'a Reading>,
    /// The witness in degrees, if the input was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness_lon_lat: Option<[f64; 2]>,
    /// With [`Request::gaps`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_count: Option<usize>,
    /// With [`Request::removable`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub removable: Option<Removable>,
    /// The name, or else the number, of each removable shape.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub removable_names: Option<Vec<String>>,
    /// For a cover with walls, blind zones, polygons, cameras or unlimited range.
    #[serde(flatten)]
    pub sight: Option<SightFindings>,
    /// With [`Request::cross_check`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cross_check: Option<CrossCheck>,
    /// With [`Request::certificate`], unless nothing is proved.
    #[serde(skip)]
    pub certificate: Option<String>,
    /// What was requested but could not be had, with the cause.
    #[serde(skip)]
    pub unfinished: Vec<(&'static str, String)>,
    #[serde(skip)]
    pub(crate) run: Run<'a>,
}

/// One gap, without its outline.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GapSummary {
    /// At most the uncovered area. For a gap that could not be traced, its lower end is zero.
    pub area: Option<Enclosure>,
    /// A point of it, in the input's coordinates.
    pub witness: [f64; 2],
    /// The same, as it was proved; for longitude and latitude, in metres on the plane layout.
    pub exact_witness: Witness,
    /// The names, or else the numbers, of the shapes that border it.
    pub sites: Vec<String>,
    /// Rounding `witness` for print might take it out of the gap.
    #[serde(skip)]
    pub(crate) needs_every_digit: bool,
}

/// Proves or refutes that the shapes cover the region, and finds what is requested.
///
/// ```
/// use covercert::report::{self, Input, Request};
///
/// let input = Input::from_file(covercert::CoverFile::parse("short", r#"
///     region = { kind = "polygon", vertices = [[-1, -1], [1, -1], [1, 1], [-1, 1]] }
///     disc = [{ center = [0, 0], radius = 1.2 }]
/// "#)?)?;
/// let mut request = Request::default();
/// (request.gaps, request.certificate) = (true, true);
/// let found = report::verify(&input, &request, &Default::default())?;
/// assert_eq!(found.gap_count, Some(4));
/// assert!(found.radius_needed.unwrap().lower().starts_with("1.41421356"));
/// assert!(covercert::check::check(found.certificate.unwrap().as_bytes()).is_ok());
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn verify<'a>(input: &'a Input, request: &Request, options: &Options) -> Result<Findings<'a>> {
    let (layout, options) = (input.layout(), &options.for_cover(input.cover()));
    options.validate(request.decimals())?;
    if let Some(stage) = input.stage() {
        return sight::verify(input, stage, request, options);
    }
    let subject = Subject::of(input, options.k)?;
    let (shapes, radius) = (subject.site_count(), subject.common_radius());
    let wanted = Wanted {
        listing: request.listing(),
        digits: request.digits,
        repair: true,
        spare: radius.is_some() && (shapes <= MAX_SPARE_DISCS || request.digits.is_some()),
    };
    let outcome = subject.outcome(wanted, options)?;
    let density = subject.density(request.decimals(), options)?;
    let verification =
        Verification::new(input.cover(), input.written(), density, &outcome, options)?;
    let distant = match layout.is_some() && options.check_time().is_ok() {
        true => subject.out_of_reach(),
        false => Vec::new(),
    };
    let districts = layout.map_or(&[][..], Layout::districts);
    let features = districts::features(districts, &subject, request.digits, options)?;
    let removable = request.removable.then(|| subject.removable(options));
    let radius_digits = request.digits.unwrap_or(0).max(RADIUS_DIGITS);
    let run = Run::new(input, subject, distant, request, options);
    let mut findings = Findings {
        radius_needed: radius
            .zip(outcome.scale)
            .and_then(|(radius, scale)| range::radius_needed(&radius, &scale, radius_digits)),
        features,
        shapes,
        ..Findings::new(run, verification, outcome.gaps, removable)
    };
    findings.add_evidence()?;
    Ok(findings)
}

impl<'a> Findings<'a> {
    /// With no districts, no radius needed and no evidence yet.
    pub(super) fn new(
        mut run: Run<'a>,
        verification: Verification,
        gaps: std::result::Result<Gaps, Undecided>,
        removable: Option<Removable>,
    ) -> Self {
        let (input, layout, decision) = (run.input, run.input.layout(), &verification.decision);
        let (mut unfinished, mut gap_count) = (Vec::new(), None);
        match &gaps {
            _ if !run.request.gaps => {}
            Ok(gaps) => gap_count = Some(gaps.listed.len()),
            Err(cause) => unfinished.push(("the list of gaps", cause.to_string())),
        }
        run.gaps = gaps.unwrap_or_default();
        let names = |sites: &[usize]| sites.iter().map(|&site| input.site_name(site)).collect();
        let lon_lat = (layout.zip(decision.witness.as_ref()))
            .and_then(|(layout, witness)| layout.lon_lat(witness.to_f64()));
        let largest = run.gaps.listed.iter().take(LARGEST_GAPS);
        Self {
            assumptions: input.assumptions(),
            on_ground: (layout.is_some_and(Layout::is_on_ground))
                .then_some(decision.verdict != Verdict::Undecided),
            plane_layout: None,
            radius_needed: None,
            unit: layout.and_then(Layout::plane_unit),
            largest_gaps: largest.map(|gap| run.summary(gap)).collect(),
            gaps_complete: run.gaps.is_complete() && run.gaps.count() == run.gaps.listed.len(),
            features: Vec::new(),
            k: run.options.k,
            shapes: input.cover().shape_count(),
            out_of_reach: layout.map(|_| run.distant.len()),
            reading: layout.map(|layout| &layout.reading),
            witness_lon_lat: lon_lat.map(|place| [place.x, place.y]),
            gap_count,
            removable_names: removable.as_ref().map(|found| names(&found.shapes)),
            removable,
            sight: None,
            cross_check: None,
            certificate: None,
            unfinished,
            verification,
            run,
        }
    }
}
