//! The account of how the files were read.

use serde::Serialize;

/// A report names this many skipped rows or ignored columns; the JSON has them all.
const SHOWN_ROWS: usize = 10;
const SHOWN_COLUMNS: usize = 60;
/// A verdict's own line states this many assumptions.
const SHOWN_CLAIMS: usize = 3;

/// How a table and its region were read.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Reading {
    /// The table's form and encoding.
    pub format: String,
    /// Where each quantity came from.
    pub columns: Vec<String>,
    /// The coordinates, and for longitude and latitude the projection and its distortion.
    pub coordinates: String,
    /// For a projection, what the verdict is a theorem about.
    pub theorem: Option<String>,
    /// The region's form, and what its features were joined into.
    pub region: String,
    /// The walls of each file, and the region's outline if it is one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub walls: Vec<String>,
    /// The headings of the columns that have no bearing on the shapes.
    pub ignored: Vec<String>,
    /// The one among those that names the sites.
    pub named_by: Option<String>,
    /// Repairs to the region.
    pub mended: Vec<Repair>,
    /// Rows left out.
    pub skipped: Vec<SkippedRow>,
    /// Reference systems, and anything else that had to be decided.
    pub notes: Vec<String>,
    /// What a verdict takes on trust about the table. A report's JSON has them at its top.
    #[serde(skip)]
    pub assumptions: Vec<Assumption>,
}

/// A column that may mean more than it was taken to.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Assumption {
    /// Its heading.
    pub column: String,
    /// What it may be, and the flags that settle it.
    pub text: String,
    /// What is assumed, in a few words that follow the heading.
    #[serde(skip)]
    claim: String,
}

impl Assumption {
    pub(super) fn new(column: &str, claim: &str, text: String) -> Self {
        Self {
            column: column.into(),
            text,
            claim: claim.into(),
        }
    }
}

/// All repairs of one kind.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Repair {
    /// One word, such as `overlap` or `spike`.
    pub kind: &'static str,
    /// In how many places.
    pub count: usize,
    /// The area concerned, estimated: in square metres for degrees, else in the region's unit.
    pub area: f64,
    /// What was found and done, and where.
    pub description: String,
}

/// A row or feature that gave no shape.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SkippedRow {
    /// Its line in a table, or its place among the features, from 1.
    pub row: usize,
    /// Such as `line 3` or `feature 2 (Gate)`.
    pub place: String,
    /// Why.
    pub cause: String,
}

fn more(all: usize, shown: usize) -> Option<String> {
    (all > shown).then(|| format!("and {} more", all - shown))
}

impl Reading {
    /// The clause that ends a verdict's line; empty if nothing is assumed.
    pub(crate) fn proviso(&self) -> String {
        let shown = self.assumptions.iter().take(SHOWN_CLAIMS);
        let mut claims: Vec<_> = shown
            .map(|own| format!("`{}` {}", own.column, own.claim))
            .collect();
        let last = more(self.assumptions.len(), SHOWN_CLAIMS).or_else(|| {
            let last = claims.pop()?;
            Some(if claims.is_empty() {
                last
            } else {
                format!("and {last}")
            })
        });
        last.map_or(String::new(), |last| {
            format!(
                ", assuming that {}",
                format!("{} {last}", claims.join(", ")).trim_start()
            )
        })
    }

    /// The label and text of each line of a report. An empty label continues the one before.
    pub(crate) fn lines(&self) -> Vec<(&str, String)> {
        let listed = |all| more(all, SHOWN_ROWS).map(|text| text + ", listed by --json");
        let assumed = (self.assumptions.iter().take(SHOWN_ROWS))
            .map(|own| own.text.clone())
            .chain(listed(self.assumptions.len()));
        let unused = self
            .ignored
            .iter()
            .filter(|h| Some(*h) != self.named_by.as_ref());
        let unused: Vec<_> = unused.map(|heading| format!("`{heading}`")).collect();
        let ignored = unused.iter().take(SHOWN_COLUMNS).cloned();
        let ignored: Vec<_> = ignored.chain(more(unused.len(), SHOWN_COLUMNS)).collect();
        let name = self.named_by.iter().map(|name| format!("name = `{name}`"));
        let columns: Vec<_> = self.columns.iter().cloned().chain(name).collect();
        let skipped = (self.skipped.iter().take(SHOWN_ROWS))
            .map(|row| format!("{}: {}", row.place, row.cause))
            .chain(listed(self.skipped.len()));
        let places = [&self.coordinates].into_iter().chain(&self.theorem);
        let groups: [(&str, Vec<String>); 10] = [
            ("read as", vec![self.format.clone()]),
            ("columns", vec![columns.join(", ")]),
            ("ignored", vec![ignored.join(", ")]),
            ("assumed", assumed.collect()),
            ("skipped", skipped.collect()),
            ("region", vec![self.region.clone()]),
            (
                "mended",
                self.mended.iter().map(|r| r.description.clone()).collect(),
            ),
            ("walls", self.walls.clone()),
            ("places", places.cloned().collect()),
            ("note", self.notes.clone()),
        ];
        let labelled = groups.into_iter().flat_map(|(label, texts)| {
            let texts = texts.into_iter().filter(|text| !text.is_empty());
            [label].into_iter().chain(std::iter::repeat("")).zip(texts)
        });
        labelled.collect()
    }
}
