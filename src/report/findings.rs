//! All that `verify` finds.

use serde::Serialize;

use super::{CrossCheck, Input, Removable};
use crate::layout::Reading;
use crate::prove::filter::Scene;
use crate::prove::gaps::{self, Gap};
use crate::prove::{Options, Undecided, Verdict, certify};
use crate::{Result, Verification};

/// What to find beyond the verdict. Start from [`Request::default`] and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The decimals of each figure. The default is 30.
    pub digits: Option<u32>,
    /// Write the proof as a certificate.
    pub certificate: bool,
    /// List every gap.
    pub gaps: bool,
    /// List the shapes that can each be removed.
    pub removable: bool,
    /// Also run the sampler and the polygon union.
    pub cross_check: bool,
}

impl Request {
    pub(crate) fn decimals(&self) -> u32 {
        self.digits.unwrap_or(30)
    }
}

/// It serialises as `verify --json` prints.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Findings<'a> {
    /// The verdict, the density and the claims.
    #[serde(flatten)]
    pub verification: Verification,
    /// How many shapes must hold each point.
    pub k: usize,
    /// How many shapes there are; for a plane or a strip, in one period.
    pub shapes: usize,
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
    /// With [`Request::cross_check`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cross_check: Option<CrossCheck>,
    /// With [`Request::certificate`], unless nothing is proved.
    #[serde(skip)]
    pub certificate: Option<String>,
    /// What was requested but ran past a budget, with the cause.
    #[serde(skip)]
    pub unfinished: Vec<(&'static str, Undecided)>,
    #[serde(skip)]
    pub(crate) run: Run<'a>,
}

/// What reports and pictures need besides the figures.
pub(crate) struct Run<'a> {
    pub input: &'a Input,
    pub request: Request,
    pub options: Options,
    pub scene: Scene<'a>,
    pub gaps: Vec<Gap>,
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
/// assert!(covercert::check::check(found.certificate.unwrap().as_bytes()).is_ok());
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn verify<'a>(input: &'a Input, request: &Request, options: &Options) -> Result<Findings<'a>> {
    let options = &options.for_cover(input.cover());
    let (scene, digits) = (Scene::new(input.cover())?, request.decimals());
    let verification = Verification::new(&scene, input.written(), digits, options)?;
    let (decision, mut unfinished) = (&verification.decision, Vec::new());
    let found = match decision.verdict {
        _ if !request.gaps => None,
        Verdict::Gap | Verdict::Undecided => gaps::find(&scene, options),
        Verdict::Covered | Verdict::Tight => Some(Vec::new()),
    };
    if request.gaps && found.is_none() {
        unfinished.push(("the list of gaps", Undecided::Time));
    }
    let mut certificate = None;
    if request.certificate && decision.verdict != Verdict::Undecided {
        match certify::decision(&*input.to_file()?, decision, digits, options)? {
            Ok(text) => certificate = Some(text),
            Err(cause) => unfinished.push(("the certificate", cause)),
        }
    }
    let witness = input.layout().zip(decision.witness.as_ref());
    let lon_lat = witness.and_then(|(layout, witness)| layout.lon_lat(&witness.point()));
    let cross_check = request
        .cross_check
        .then(|| CrossCheck::new(&scene, options.k, &verification));
    Ok(Findings {
        k: options.k,
        shapes: input.cover().shape_count(),
        reading: input.layout().map(|layout| &layout.reading),
        witness_lon_lat: lon_lat.map(|place| [place.x, place.y]),
        gap_count: found.as_ref().map(Vec::len),
        removable: request.removable.then(|| gaps::removable(&scene, options)),
        cross_check: cross_check.transpose()?,
        certificate,
        unfinished,
        verification,
        run: Run {
            input,
            request: request.clone(),
            options: options.clone(),
            scene,
            gaps: found.unwrap_or_default(),
        },
    })
}
