//! The built-in models: the cover files of `papers/models`, embedded as they are.

use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, Result};

macro_rules! models {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../papers/models/", $name, ".toml")))),*]
    };
}

/// Each model's shell-friendly name and text, in the order of the papers.
const MODELS: &[(&str, &str)] = &models![
    "m1" "m2" "m3" "m1-s" "m2-s" "m3-s"
    "a-1" "a-2" "b-2" "a-3" "b-3" "a-4"
    "sa-1-1" "sa-1-2" "sa-2" "sb-2-1" "sb-2-2" "sa-3" "sb-3" "sa-4"
    "c3-3-1" "c3-4-2" "c4-4-1" "c4-5-2" "c3-6-2" "c3-7-3" "c3-12-4" "e3-6-2" "e3-7-3" "e3-9-3"
    "e4-2-1" "e4-4-1" "e4-4-2" "e4-6-2" "cov4-6-2" "cov4-10-2" "e4-8-3" "e4-12-3"
    "cov6-5-1" "cov6-9-2" "e6-14-2"
];

impl CoverFile {
    /// A built-in model. Letter case and punctuation in the name do not matter.
    ///
    /// ```
    /// let model = covercert::CoverFile::model("e3-6-2").unwrap();
    /// assert_eq!(model.name(), "E3(6,2)");
    /// ```
    pub fn model(name: &str) -> Option<Self> {
        find(name)
    }
}

/// The model of this name, in any letter case or in its shell-friendly spelling.
pub(crate) fn find(name: &str) -> Option<CoverFile> {
    let wanted = bare(name);
    MODELS
        .iter()
        .find(|model| bare(model.0) == wanted)
        .map(parse)
}

/// The same, or an error that suggests a name.
pub(crate) fn named(name: &str) -> Result<CoverFile> {
    find(name).ok_or_else(|| {
        Error::input(format!("there is no built-in model `{}`", excerpt(name)))
            .with_hint("`covercert models` lists them")
            .suggesting(name, names().iter().map(String::as_str))
    })
}

/// Every model. Its label is its shell-friendly name.
pub(crate) fn all() -> impl Iterator<Item = CoverFile> {
    MODELS.iter().map(parse)
}

/// The shell-friendly names of all models.
pub(crate) fn names() -> Vec<String> {
    MODELS.iter().map(|model| model.0.into()).collect()
}

fn parse((name, text): &(&str, &str)) -> CoverFile {
    CoverFile::parse(name, text).expect("the tests parse every built-in model")
}

/// A name without the punctuation that its spellings differ in. Dots and slashes stay, so that a
/// mistyped path is not taken for a model.
fn bare(name: &str) -> String {
    name.replace(['-', '_', '(', ')', ',', ' '], "")
        .to_lowercase()
}

#[cfg(test)]
#[path = "../../tests/unit/catalogue.rs"]
mod tests;
