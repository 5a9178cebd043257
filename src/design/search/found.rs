//! What a search returns.

use serde::Serialize;

use crate::prove::Verdict;
use crate::prove::cover::rewrite::quoted;
use crate::report::Input;
use crate::{CoverFile, Result};

/// The best cover found. All but `run` is proved. It serialises as `search --json` prints.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Found {
    /// What was searched for, in words.
    pub goal: String,
    /// `covered`, or for a periodic cover perhaps `tight`.
    pub verdict: Verdict,
    /// How many shapes hold each point.
    pub k: usize,
    /// How many shapes there are, kept ones included; for a periodic cover, in one period.
    pub shapes: usize,
    /// Over a finite region, the new discs' radius, as a decimal.
    pub radius: Option<String>,
    /// The unit of that radius, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<&'static str>,
    /// A decimal. A true cover of this density or less exists.
    pub density_bound: String,
    /// For the fewest discs, how many are new.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub added: Option<usize>,
    /// For the fewest discs, no fewer new ones can do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<usize>,
    /// How the search went.
    #[serde(flatten)]
    pub run: Run,
    /// Over a finite region, the discs in the input's coordinates. Kept sites come first, if they
    /// are all discs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sites: Vec<Site>,
    /// The cover.
    #[serde(skip)]
    pub cover: Input,
}

/// One disc, by the decimals that were proved.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Site {
    /// `new 1`, `new 2` and so on, or a kept site's own name.
    pub name: String,
    /// Or the longitude.
    pub x: String,
    /// Or the latitude.
    pub y: String,
    /// In the unit of [`Found::radius`].
    pub radius: String,
}

/// How a search went.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// How many starts it made.
    pub starts: u64,
    /// How long they took.
    pub seconds: f64,
    /// Which start, counted from 1, found this cover; 0 if none beat what was resumed.
    pub best_start: u64,
    /// When that start ended.
    pub best_seconds: f64,
    /// Whether it was cancelled.
    pub interrupted: bool,
}

impl Found {
    /// The cover as a cover file. One on the ground becomes its plane layout, in metres.
    ///
    /// ```
    /// use covercert::search::{Class, Goal, SearchOptions};
    ///
    /// let mut options = SearchOptions::default();
    /// options.starts = Some(1);
    /// let found = covercert::search(&Goal::LeastDensity(Class::parse("lattice")?), &options)?;
    /// assert_eq!(found.to_file()?.cover()?.shape_count(), 1);
    /// # Ok::<(), covercert::optimize::Failure>(())
    /// ```
    pub fn to_file(&self) -> Result<CoverFile> {
        let file = self.cover.to_file()?;
        if self.cover.layout().is_none() {
            return Ok(file.into_owned());
        }
        let k = if self.k > 1 {
            format!("k = {}\n", self.k)
        } else {
            String::new()
        };
        let text = format!(
            "name = {}\n{k}\n{}",
            quoted(&self.goal),
            file.to_toml().trim_start()
        );
        CoverFile::parse(&self.goal, &text)
    }
}
