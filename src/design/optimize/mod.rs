//! The best member of a family, or the best cover near a given one. The search is in floating
//! point and proves nothing; every result has been through the prover.

mod certify;
mod covering;
mod engine;
mod family;
mod formula;
mod free;
mod freedom;
mod parameters;
mod relations;
mod snap;
mod spell;
mod watch;
mod write;

use serde::{Serialize, Serializer};

use crate::prove::Options;
use crate::trusted::geometry::{Cover, Region};
use crate::trusted::number::Real;
use crate::{CoverFile, Error, Result};

pub(crate) use certify::{Certified, Failure, Outcome, certify, grown, without_false_claims};
use engine::sketch::{Sketch, View};
pub(crate) use family::{Family, Spelling};
pub(crate) use free::Kept;
pub(crate) use parameters::{Searched, check_file, free_parameters};
pub(crate) use watch::Watch;

/// What to make least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Objective {
    /// The shapes' area over the region's
    #[default]
    Density,
    /// Shapes per unit length of a strip
    #[value(name = "cost", aliases = ["shapes_per_length", "shapes-per-length"])]
    ShapesPerLength,
}

/// What a cover keeps while its shapes move, unless it is released.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Release {
    /// Rotations, reflections and translations that carry the cover to itself
    Symmetry,
    /// Congruent shapes stay congruent
    Classes,
    /// Centres and apexes on the region's edge stay on it
    Edges,
    /// A plane's periods
    Lattice,
}

#[derive(Default)]
pub(crate) struct Request {
    pub objective: Objective,
    /// Move the shapes themselves, not the parameters.
    pub free: bool,
    pub released: Vec<Release>,
    /// Parameters that keep their value.
    pub fixed: Vec<String>,
    /// Write parameters that exact arithmetic can follow.
    pub exact: bool,
    pub restarts: u64,
    pub seed: u64,
    /// The budget for bounding a formula.
    pub boxes: usize,
    pub proof: Options,
}

pub(crate) enum Method {
    Parameters(Searched),
    Free(Kept),
}

pub(crate) fn optimize(
    file: &CoverFile,
    request: &Request,
    watch: &Watch,
) -> Outcome<(Certified, Method)> {
    match request.free {
        true => free::optimize(file, request, watch).map(|(best, kept)| (best, Method::Free(kept))),
        false => parameters::optimize(file, request, watch)
            .map(|(best, how)| (best, Method::Parameters(how))),
    }
}

impl Objective {
    /// Its name as a claim's `quantity`, and in JSON and CSV.
    pub fn key(self) -> &'static str {
        match self {
            Self::Density => "density",
            Self::ShapesPerLength => "shapes_per_length",
        }
    }

    pub fn of(self, cover: &Cover) -> Result<Real> {
        match self {
            Self::Density => Ok(cover.density()),
            Self::ShapesPerLength => cover.shapes_per_length().ok_or_else(|| {
                Error::input(format!(
                    "cost is shapes per unit length of a strip, but this region is a {}",
                    cover.region.kind()
                ))
            }),
        }
    }

    fn in_file_units(self, value: f64, view: &View) -> f64 {
        if self == Self::Density {
            value
        } else {
            value / view.unit
        }
    }
}

fn check_size(cover: &Cover) -> Result<()> {
    let edges = if let Region::Polygon(polygons) = &cover.region {
        polygons.vertices().len()
    } else {
        0
    };
    if cover.shape_count() > engine::MAX_SHAPES || edges > engine::MAX_EDGES {
        let (shapes, edges) = (engine::MAX_SHAPES, engine::MAX_EDGES);
        return Err(Error::limit(format!(
            "at most {shapes} shapes can be moved, over a region of at most {edges} edges"
        )));
    }
    Ok(())
}

/// For each shape of a cover, the first that is congruent to it, to within rounding.
pub(crate) fn congruence_classes(cover: &Cover) -> Result<Vec<usize>> {
    check_size(cover)?;
    let mut sketch = Sketch::of(cover, None, &View::of(cover)?);
    sketch.use_principal_axes();
    Ok(engine::symmetry::classes(&sketch))
}

/// Serialises named values as an object, in their order.
pub(crate) fn as_map<S: Serializer>(
    pairs: &[(String, impl Serialize)],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
