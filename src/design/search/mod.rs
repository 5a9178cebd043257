//! Finding a cover from nothing.
//!
//! Many starts each slide their shapes down the uncovered area to a local minimum. All that is in
//! floating point and proves nothing; the best is written out, and proved as written.

mod arcs;
mod class;
mod discs;
mod found;
mod lbfgs;
mod options;
mod periodic;
mod runner;

pub use class::Class;
pub use found::{Found, Run, Site};
pub use options::{Goal, SearchOptions, named_region};

use super::proved::Failure;
use crate::Error;

/// Searches for the best cover of a kind, and proves the one that it finds.
///
/// ```
/// use covercert::search::{Goal, SearchOptions, named_region};
///
/// let mut options = SearchOptions::default();
/// options.starts = Some(4);
/// let region = named_region("square").unwrap();
/// let found = covercert::search(&Goal::LeastRadius { region, discs: 3 }, &options)?;
/// assert!(found.radius.unwrap().starts_with("0.5038911092"));
/// # Ok::<(), covercert::optimize::Failure>(())
/// ```
pub fn search(goal: &Goal, options: &SearchOptions) -> Result<Found, Failure> {
    options.proof.validate(0)?;
    let (shard, shards) = options.shard;
    if shard >= shards {
        return Err(Error::input("a shard's number must be below the number of shards").into());
    }
    match goal {
        Goal::LeastRadius { region, discs } => discs::least_radius(region, *discs, options),
        Goal::Fewest {
            region,
            radius,
            kept,
        } => discs::fewest(region, radius, kept.as_ref(), options),
        Goal::LeastDensity(class) => periodic::least_density(class, options),
    }
}
