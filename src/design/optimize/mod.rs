//! The best member of a family, or the best cover near a given one. The search is in floating
//! point and proves nothing; every result has been through the prover.

mod covering_members;
mod exact_positions;
mod formula;
pub(super) mod free;
mod free_shapes;
pub(super) mod members;
pub(super) mod notation;
mod options;
pub(super) mod parameters;
mod polish;
mod relations;
mod result;
mod write;

pub use formula::FormulaMinimum;
pub use options::{OptimizeOptions, Release};
pub use result::{Kept, Method, Optimum};

use super::proved::{Failure, with_k};
use crate::CoverFile;

/// Finds the best member of a family, or moves a cover's shapes, and proves the result.
///
/// ```
/// let file = covercert::CoverFile::parse("a square grid", r#"
///     parameters = { r = { value = 1, min = 0.5, max = 1 } }
///     region = { kind = "plane", periods = [[1, 0], [0, 1]] }
///     disc = [{ center = [0, 0], radius = "r" }]
/// "#)?;
/// let found = covercert::optimize(&file, &Default::default())?;
/// assert!(found.cover.density_bound().starts_with("1.570796"));
/// # Ok::<(), covercert::optimize::Failure>(())
/// ```
pub fn optimize(file: &CoverFile, options: &OptimizeOptions) -> Result<Optimum, Failure> {
    file.require_plain()?;
    let (file, mut options) = (&with_k(file, &options.proof)?, options.clone());
    options.proof.k = file.k;
    let (cover, method) = match options.free {
        true => free::optimize(
            &file.cover()?,
            &format!("{}, optimised", file.name()),
            &options,
        )?,
        false => parameters::optimize(file, &options)?,
    };
    Ok(Optimum {
        objective: options.objective,
        cover,
        interrupted: options.proof.check_time().is_err(),
        method,
    })
}
