//! The papers' claims as they were entered: each a `[[claim]]` about a built-in model.

use serde::Serialize;

use crate::family::claim;
use crate::papers::catalogue;
use crate::trusted::claim::Claim;
use crate::trusted::cover_file::Item;
use crate::trusted::expr::Source;
use crate::{CoverFile, Error, Result};

const PAPERS: [(&str, &str); 4] = [
    (
        "2013-band.toml",
        include_str!("../../../papers/claims/2013-band.toml"),
    ),
    (
        "2013-ellipses.toml",
        include_str!("../../../papers/claims/2013-ellipses.toml"),
    ),
    (
        "2015-sectors.toml",
        include_str!("../../../papers/claims/2015-sectors.toml"),
    ),
    (
        "2016-sectors.toml",
        include_str!("../../../papers/claims/2016-sectors.toml"),
    ),
];

/// The `model` of a claim that is about no model.
const GENERAL: &str = "general";

/// How to read a claim's failure. It never decides whether the claim fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fault {
    /// The shapes leave a gap, or the number belongs to shapes that do.
    Construction,
    /// The cover is sound, and the number or formula printed for it is not.
    Misprint,
    /// Something said of a sound cover is false, such as that it is the best.
    Statement,
    /// Our reading fails, but a missing figure or the transcription may be to blame.
    Unclear,
}

pub(crate) struct Entry {
    pub paper: String,
    pub title: String,
    pub place: String,
    pub model: String,
    pub fault: Option<Fault>,
    pub note: Option<String>,
    pub headline: Option<String>,
    /// The model, changed as the entry's `with` says.
    pub file: CoverFile,
    pub claim: Claim,
}

pub(crate) fn all() -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for (name, text) in PAPERS {
        let document = Item::parse(&Source::new(name, text))?;
        for table in document
            .only(&["paper", "title", "claim"])?
            .repeated("claim")?
        {
            entries.push(read(&document, table)?);
        }
    }
    Ok(entries)
}

fn read(paper: &Item, table: &Item) -> Result<Entry> {
    let text = |table: &Item, key| table.need(key)?.text().map(String::from);
    let faults = [
        ("construction", Fault::Construction),
        ("misprint", Fault::Misprint),
        ("statement", Fault::Statement),
        ("unclear", Fault::Unclear),
    ];
    let model = text(table, "model")?;
    let mut file = match catalogue::find(&model) {
        Some(file) => file,
        None if model == GENERAL => CoverFile::parse(GENERAL, "")?,
        None => return Err(table.blame(Error::input("there is no such model"))),
    };
    if let Some(changes) = table.get("with") {
        file = changed(&file, changes)?;
    }
    let mut public = table.clone();
    for key in ["place", "model", "with", "fault", "note", "headline"] {
        public.put(key, None);
    }
    Ok(Entry {
        paper: text(paper, "paper")?,
        title: text(paper, "title")?,
        place: text(table, "place")?,
        fault: table
            .get("fault")
            .map(|word| word.one_of(&faults))
            .transpose()?,
        note: table.get("note").map(|_| text(table, "note")).transpose()?,
        headline: (table.get("headline").map(|_| text(table, "headline"))).transpose()?,
        claim: claim::read(&public, &file)?,
        model,
        file,
    })
}

/// Parameters and definitions are added or replaced one by one; any other part as a whole.
fn changed(file: &CoverFile, changes: &Item) -> Result<CoverFile> {
    let mut document = file.document().clone();
    for (key, change) in changes.entries()? {
        let mut part = change.clone();
        if let ("parameters" | "define", Some(own)) = (key.as_str(), document.get(key)) {
            part = own.clone();
            change
                .entries()?
                .iter()
                .for_each(|(name, value)| part.put(name, Some(value.clone())));
        }
        document.put(key, Some(part));
    }
    CoverFile::parse(file.label(), &document.to_toml())
}
