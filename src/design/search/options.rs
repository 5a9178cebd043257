//! What to search for, and for how long.

use super::class::Class;
use crate::layout::{Source, TableOptions};
use crate::prove;
use crate::report::Input;

/// What to search for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Goal {
    /// The least radius at which so many equal discs cover a finite region.
    LeastRadius {
        /// As [`Layout::from_sources`](crate::read::table::Layout::from_sources) takes it.
        region: Source,
        /// How many discs.
        discs: usize,
    },
    /// The fewest discs of one radius that cover a finite region.
    Fewest {
        /// As above.
        region: Source,
        /// An expression, perhaps followed by a unit.
        radius: String,
        /// A table of sites that stay as they are.
        kept: Option<Source>,
    },
    /// The least density in a class of periodic covers.
    LeastDensity(Class),
}

/// The `square` or the equilateral `triangle` of side 1, or the `disc` of radius 1.
///
/// ```
/// assert!(covercert::search::named_region("disc").is_some());
/// assert!(covercert::search::named_region("circle").is_none());
/// ```
pub fn named_region(name: &str) -> Option<Source> {
    let region = match name {
        "square" => "kind = 'polygon'\nvertices = [[0, 0], [1, 0], [1, 1], [0, 1]]",
        "triangle" => "kind = 'polygon'\nvertices = [[0, 0], [1, 0], [0.5, 'sqrt(3)/2']]",
        "disc" => "kind = 'disc'\ncenter = [0, 0]\nradius = 1",
        _ => return None,
    };
    Some(Source::new(name, format!("[region]\n{region}\n")))
}

/// The settings of [`search`](crate::search()). Start from the default and change fields.
///
/// With neither `starts` nor a deadline, a search ends after a minute, or sooner if it has long
/// stopped gaining.
#[derive(Debug)]
#[non_exhaustive]
pub struct SearchOptions {
    /// The same seed and number of starts give the same result on any number of threads.
    pub seed: u64,
    /// The most starts to make.
    pub starts: Option<u64>,
    /// Stop once the radius, the number of new discs or the estimated density is this small.
    pub until: Option<f64>,
    /// Which share of a seed's starts to make, counted from 0, and of how many shares.
    pub shard: (u64, u64),
    /// Earlier results for the same goal. The new one is no worse.
    pub resume: Vec<Input>,
    /// How to read the region and the kept sites.
    pub table: TableOptions,
    /// Has `k`. Its deadline and its monitor end the search; the best so far is then proved.
    pub proof: prove::Options,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self {
            seed: 0,
            starts: None,
            until: None,
            shard: (0, 1),
            resume: Vec::new(),
            table: TableOptions::default(),
            proof: prove::Options::default(),
        }
    }
}
