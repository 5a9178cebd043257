//! All that `bound` finds.

use serde::Serialize;

use super::{Input, Request, range};
use crate::layout::{Assumption, Layout, Reading};
use crate::prove::{self, Options, Undecided, certify};
use crate::{Enclosure, Error, Result};

/// It serialises as `bound --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BoundFindings<'a> {
    /// The shapes grown by its upper end cover; grown by its lower end, they do not.
    pub scale: Enclosure,
    /// A decimal at least the density of the shapes grown to a true cover.
    pub density_bound: String,
    /// For equal discs, the least radius that covers.
    pub radius_needed: Option<Enclosure>,
    /// The unit of that, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<&'static str>,
    /// False for longitude and latitude, where every figure here is about the plane layout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_ground: Option<bool>,
    /// How many shapes must hold each point.
    pub k: usize,
    /// What the figures take on trust about a table.
    pub assumptions: &'a [Assumption],
    /// How a table was read.
    pub reading: Option<&'a Reading>,
    /// With [`Request::certificate`].
    #[serde(skip)]
    pub certificate: Option<String>,
    #[serde(skip)]
    pub(crate) input: &'a Input,
}

impl BoundFindings<'_> {
    /// The cover file with every shape grown to the scale. Its claims, which would no longer hold,
    /// are dropped; their names come second.
    pub fn repaired(&self) -> Result<(String, Vec<String>)> {
        let file = self.input.to_file()?;
        let claims = file.document().repeated("claim")?.iter().zip(1..);
        let names = claims.map(
            |(claim, number)| match claim.get("name").map(|name| name.text()) {
                Some(Ok(name)) => name.to_owned(),
                _ => format!("claim {number}"),
            },
        );
        Ok((file.grown(&self.scale.upper())?, names.collect()))
    }
}

/// Encloses the covering scale and certifies a density bound. The outer error is bad input; the
/// inner one a budget that ran out.
///
/// ```
/// let input = covercert::Input::from_file(covercert::CoverFile::model("c3-3-1").unwrap())?;
/// let found = covercert::report::bound(&input, &Default::default(), &Default::default())?.unwrap();
/// assert!(found.density_bound.starts_with("1.2091995761"));
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn bound<'a>(
    input: &'a Input,
    request: &Request,
    options: &Options,
) -> Result<std::result::Result<BoundFindings<'a>, Undecided>> {
    input.cover().require_plain()?;
    let options = &options.for_cover(input.cover());
    let ground = input.layout().and_then(Layout::ground);
    if ground.is_some_and(|ground| ground.stretch().is_none()) {
        let error = Error::limit(
            "a bound is about one plane, and this region is too large for one: it reaches past 1,500 km",
        );
        return Err(error.with_hint("`verify` gives the range that would cover it on the ground"));
    }
    let bound = match prove::bound(input.cover(), request.decimals(), options)? {
        Ok(bound) => bound,
        Err(cause) => return Ok(Err(cause)),
    };
    let certificate = match request.certificate {
        true => certify::bound(&*input.to_file()?, &bound, options)?.map(Some),
        false => Ok(None),
    };
    Ok(certificate.map(|certificate| BoundFindings {
        density_bound: bound.density_bound(),
        radius_needed: range::common_radius(input.cover())
            .and_then(|radius| range::radius_needed(&radius, &bound.scale, request.decimals() + 2)),
        unit: input.layout().and_then(Layout::plane_unit),
        scale: bound.scale,
        on_ground: ground.map(|_| false),
        k: options.k,
        assumptions: input.assumptions(),
        reading: input.layout().map(|layout| &layout.reading),
        certificate,
        input,
    }))
}
