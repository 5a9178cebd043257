//! What `optimize` returns.

use serde::Serialize;

use super::formula::FormulaMinimum;
use crate::design::objective::Objective;
use crate::design::proved::ProvedCover;

/// The best cover found. It serialises as `optimize --json` prints.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Optimum {
    /// What was made least.
    pub objective: Objective,
    /// The cover, with what is proved of it.
    #[serde(flatten)]
    pub cover: ProvedCover,
    /// Whether the search was cancelled or ran out of time.
    pub interrupted: bool,
    /// How it was found.
    #[serde(flatten)]
    pub method: Method,
}

/// How a cover was optimised.
#[derive(Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Method {
    /// Over a file's parameters.
    #[non_exhaustive]
    Parameters {
        /// The parameters that varied.
        varied: Vec<String>,
        /// What is proved of the file's formula for the objective.
        formula: Option<FormulaMinimum>,
        /// Whether the member with the least objective had a gap.
        limited_by_coverage: bool,
    },
    /// By moving the shapes.
    #[non_exhaustive]
    Free {
        /// What they kept.
        kept: Kept,
    },
}

/// What the shapes kept as they moved.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Kept {
    /// Sets of congruent shapes.
    pub congruence_classes: usize,
    /// Sets of shapes that symmetries carry into one another.
    pub orbits: usize,
    /// Centres and apexes that stay on or beyond the region's edge.
    pub centers_on_edges: usize,
    /// The numbers that were free to change.
    pub unknowns: usize,
}
