//! What to make least.

use serde::{Serialize, Serializer};

use crate::trusted::geometry::Cover;
use crate::trusted::number::Real;
use crate::{Error, Result};

/// What to make least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Objective {
    /// The shapes' area over the region's
    #[default]
    Density,
    /// Shapes per unit length of a strip
    #[value(name = "cost", aliases = ["shapes_per_length", "shapes-per-length"])]
    ShapesPerLength,
}

impl Objective {
    /// Its name as a claim's `quantity`.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Density => "density",
            Self::ShapesPerLength => "shapes_per_length",
        }
    }

    pub(crate) fn of(self, cover: &Cover) -> Result<Real> {
        let kind = cover.region.kind();
        match self {
            Self::Density => Ok(cover.density()),
            Self::ShapesPerLength => cover.shapes_per_length().ok_or_else(|| {
                Error::input(format!(
                    "cost is shapes per unit length of a strip, but this region is a {kind}"
                ))
            }),
        }
    }

    /// A value that was measured with `unit` as the unit of length.
    pub(super) fn in_file_units(self, value: f64, unit: &Real) -> f64 {
        match self {
            Self::Density => value,
            Self::ShapesPerLength => value / unit.to_f64(),
        }
    }
}

/// Serialises named values as an object, in their order.
pub(super) fn as_map<S: Serializer>(
    pairs: &[(String, impl Serialize)],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
