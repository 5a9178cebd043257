//! What `optimize` may change.

use crate::design::objective::Objective;
use crate::prove::Options;

/// What a cover keeps while its shapes move, unless it is released.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Release {
    /// Rotations, reflections and translations that carry the cover to itself
    Symmetry,
    /// Congruent shapes stay congruent
    Classes,
    /// Centres and apexes on the region's edge stay on it
    Edges,
    /// A plane's periods
    Lattice,
}

/// The settings of [`optimize`](crate::optimize()). Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OptimizeOptions {
    /// What to make least.
    pub objective: Objective,
    /// Move the shapes themselves, not the parameters.
    pub free: bool,
    /// With `free`, what need not be kept.
    pub released: Vec<Release>,
    /// With `free`, change all sizes by one factor.
    pub keep_ratios: bool,
    /// Parameters that keep their value.
    pub fixed: Vec<String>,
    /// Write parameters that exact arithmetic can follow.
    pub exact: bool,
    /// How many further starts to make.
    pub restarts: u64,
    /// The seed for those.
    pub seed: u64,
    /// The budget for bounding a formula, if not the usual one.
    pub max_boxes: Option<usize>,
    /// Its deadline and its monitor end the search; the best so far is then proved.
    pub proof: Options,
}
