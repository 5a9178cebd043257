//! All that `verify` finds.

use serde::Serialize;

use super::outcome::{Wanted, on_ground, on_plane};
use super::{CrossCheck, Feature, Input, Removable, Request, districts, range};
use crate::layout::{Charts, Layout, Reading};
use crate::prove::filter::Scene;
use crate::prove::gaps::{self, Gap, Gaps, Listing};
use crate::prove::{self, Decision, Options, Undecided, Verdict, Witness, certify, integrate};
use crate::trusted::geometry::{ShapeStore, Vec2};
use crate::trusted::number::{Interval, Real};
use crate::{Enclosure, Result, Verification};

/// How many gaps a report leads with.
const LARGEST_GAPS: usize = 3;
/// Past this many discs that already cover, the least radius is found only on request.
const MAX_SPARE_DISCS: usize = 20_000;

/// It serialises as `verify --json` prints.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Findings<'a> {
    /// The verdict, the share, the density and the claims.
    #[serde(flatten)]
    pub verification: Verification,
    /// For longitude and latitude, whether the verdict is proved on the ground. If not, it is
    /// about the plane layout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_ground: Option<bool>,
    /// For equal discs, the least radius that covers.
    pub radius_needed: Option<Enclosure>,
    /// The unit of all lengths here, if it is known. Areas are in its square.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<&'static str>,
    /// Up to three, largest first.
    pub largest_gaps: Vec<GapSummary>,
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
    /// For a gap too thin for floats, its lower end is zero.
    pub area: Option<Enclosure>,
    /// A point of it, in the input's coordinates.
    pub witness: [f64; 2],
    /// The same, as it was proved.
    pub exact_witness: Witness,
    /// The names, or else the numbers, of the shapes that border it.
    pub sites: Vec<String>,
}

/// What reports and pictures need besides the figures.
pub(crate) struct Run<'a> {
    pub input: &'a Input,
    pub request: Request,
    pub options: Options,
    pub scene: Scene<'a>,
    pub gaps: Gaps,
    /// The sites that are proved not to reach the region, in order.
    pub distant: Vec<usize>,
    charts: Option<Charts<'a>>,
    /// The origin and the unit of the scene's frame.
    frame: (Vec2<f64>, f64),
}

impl Run<'_> {
    /// A point of a gap's outline in the input's coordinates.
    pub fn in_input(&self, gap: &Gap, point: Vec2<f64>) -> Vec2<f64> {
        match self.charts.as_ref().zip(self.input.layout()) {
            Some((charts, layout)) => layout.in_own_system(charts.lon_lat(gap.chart, point)),
            None => &self.frame.0 + &point.times(&self.frame.1),
        }
    }

    /// The same in the scene's frame.
    pub fn in_frame(&self, gap: &Gap, point: Vec2<f64>) -> Vec2<f64> {
        let on_plane = self
            .charts
            .as_ref()
            .map(|charts| charts.in_plane(gap.chart, point));
        on_plane.map_or(point, |point| (&point - &self.frame.0).over(&self.frame.1))
    }

    pub fn summary(&self, gap: &Gap) -> GapSummary {
        let Vec2 { x, y } = self.input.outward(gap.witness.to_f64());
        GapSummary {
            area: gap.area.clone(),
            witness: [x, y],
            exact_witness: gap.witness.clone(),
            sites: gap
                .shapes
                .iter()
                .map(|&site| self.input.site_name(site))
                .collect(),
        }
    }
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
    let (cover, layout, options) = (
        input.cover(),
        input.layout(),
        &options.for_cover(input.cover()),
    );
    options.validate(request.decimals())?;
    let (scene, ground) = (Scene::new(cover)?, layout.and_then(Layout::ground));
    let charts = ground.map(|ground| ground.charts(options.k)).transpose()?;
    let shapes = ground.map_or(cover.shape_count(), |ground| ground.sites.count());
    let radius = ground.map_or_else(
        || range::common_radius(cover),
        |ground| range::table_radius(&ground.sites),
    );
    let wanted = Wanted {
        listing: if request.gaps {
            Listing::All
        } else {
            Listing::Largest(LARGEST_GAPS)
        },
        digits: request.digits,
        scale: [
            true,
            radius.is_some() && (shapes <= MAX_SPARE_DISCS || request.digits.is_some()),
        ],
    };
    let (mut outcome, holds) = match &charts {
        Some(charts) => on_ground(&scene, charts, wanted, options)
            .map(|(outcome, holds)| (outcome, Some(holds)))?,
        None => (on_plane(&scene, wanted, options)?, None),
    };
    let has_true_sizes = ground.is_none_or(|ground| ground.stretch().is_some());
    if outcome.scale.is_none()
        && charts.is_some()
        && has_true_sizes
        && radius.is_none()
        && outcome.decision.verdict == Verdict::Gap
    {
        outcome.scale =
            prove::repair::of_any(&scene, None, options).filter(|scale| *scale.lo() > 1);
    }
    let mut verification = Verification::new(
        cover,
        input.written(),
        request.decimals(),
        &outcome,
        options,
    )?;
    if let Some((ground, area)) = ground
        .filter(|_| !has_true_sizes)
        .zip(verification.region_area.as_ref())
    {
        let [low, high] = [area.hi(), area.lo()]
            .map(|end| (ground.sites.total_area() / Real::from(end.clone())).enclose(64));
        verification.density =
            integrate::rounded(&Interval::new(low.lo().clone(), high.hi().clone()), 8)?;
    }
    let mut unfinished = Vec::new();
    let gaps = outcome.gaps.map_err(|cause| {
        request
            .gaps
            .then(|| unfinished.push(("the list of gaps", cause.to_string())))
    });
    let distant = match (&charts, layout) {
        _ if options.check_time().is_err() => Vec::new(),
        (Some(charts), _) => charts.out_of_reach(),
        (None, Some(_)) if scene.lattice.is_none() => {
            let reaching = scene.border.reached_by(&scene.floats);
            (0..shapes).filter(|&site| !reaching[site]).collect()
        }
        _ => Vec::new(),
    };
    let districts = layout.map_or(&[][..], Layout::districts);
    let features =
        districts::features(districts, &scene, charts.as_ref(), request.digits, options)?;
    let witness = layout.zip(verification.decision.witness.as_ref());
    let lon_lat =
        witness.and_then(|(layout, witness)| Some(layout.ground()?.lon_lat(witness.to_f64())));
    let frame = (scene.frame.origin.to_f64(), scene.frame.unit.to_f64());
    let gap_count = gaps
        .as_ref()
        .ok()
        .filter(|_| request.gaps)
        .map(|gaps| gaps.listed.len());
    let (request, options, gaps) = (request.clone(), options.clone(), gaps.unwrap_or_default());
    let run = Run {
        input,
        request,
        options,
        scene,
        gaps,
        distant,
        charts,
        frame,
    };
    let digits = run.request.digits.unwrap_or(0).max(12);
    let removable = run.request.removable.then(|| removable(&run));
    let mut findings = Findings {
        on_ground: holds,
        radius_needed: radius
            .zip(outcome.scale)
            .and_then(|(radius, scale)| range::radius_needed(&radius, &scale, digits)),
        unit: layout.and_then(Layout::plane_unit),
        largest_gaps: run
            .gaps
            .listed
            .iter()
            .take(LARGEST_GAPS)
            .map(|gap| run.summary(gap))
            .collect(),
        features,
        k: run.options.k,
        shapes,
        out_of_reach: layout.map(|_| run.distant.len()),
        reading: layout.map(|layout| &layout.reading),
        witness_lon_lat: lon_lat.map(|place| [place.x, place.y]),
        gap_count,
        removable_names: removable.as_ref().map(|found| {
            found
                .shapes
                .iter()
                .map(|&site| input.site_name(site))
                .collect()
        }),
        removable,
        cross_check: None,
        certificate: None,
        unfinished,
        verification,
        run,
    };
    findings.add_plane_evidence()?;
    Ok(findings)
}

/// By site. Where the plane layout has several panels, a site must be removable from each.
fn removable(run: &Run) -> Removable {
    let (input, ground) = (run.input, run.input.layout().and_then(Layout::ground));
    let count = ground.map_or(input.cover().shape_count(), |ground| ground.sites.count());
    gaps::removable(
        &run.scene,
        count,
        |shape| input.site_of(shape),
        &run.options,
    )
}

impl Findings<'_> {
    /// A certificate and a cross-check speak of the plane layout, whose verdict may differ from
    /// the ground's where the margin is within the projection's stretch.
    fn add_plane_evidence(&mut self) -> Result<()> {
        let Run {
            input,
            request,
            options,
            scene,
            ..
        } = &self.run;
        if !request.certificate && !request.cross_check {
            return Ok(());
        }
        let own = &self.verification.decision;
        let decision: Decision = match self.on_ground {
            Some(true) => prove::decide_scene(scene, options)?,
            _ => own.clone(),
        };
        if request.cross_check {
            let plane = self.on_ground.is_none().then_some(&self.verification);
            match CrossCheck::new(scene, options, decision.verdict, plane)? {
                Ok(checked) => self.cross_check = Some(checked),
                Err(cause) => self
                    .unfinished
                    .push(("the result of the cross-check", cause.to_string())),
            }
        }
        if request.certificate && own.verdict != Verdict::Undecided {
            let written = match decision.verdict == own.verdict {
                true => {
                    certify::decision(&*input.to_file()?, &decision, request.decimals(), options)?
                        .map_err(|cause: Undecided| cause.to_string())
                }
                false => Err(format!(
                    "it would be about the plane layout, whose verdict is `{}`",
                    decision.verdict
                )),
            };
            match written {
                Ok(text) => self.certificate = Some(text),
                Err(cause) => self.unfinished.push(("the certificate", cause)),
            }
        }
        Ok(())
    }
}
