//! A cover by the name of its file or of a model.

use std::path::Path;

use super::catalogue;
use crate::trusted::error::printable;
use crate::{CoverFile, Error, ErrorKind, Result};

impl CoverFile {
    /// A file of this name if there is one, else the built-in model.
    ///
    /// ```
    /// assert_eq!(covercert::CoverFile::open("m1")?.name(), "M1");
    /// assert!(covercert::CoverFile::model_names().contains(&"m1".to_owned()));
    /// # Ok::<(), covercert::Error>(())
    /// ```
    pub fn open(name: &str) -> Result<Self> {
        let path = Path::new(name);
        if name == "-" || (path.exists() && !path.is_dir()) {
            return CoverFile::read(path);
        }
        catalogue::find(name).ok_or_else(|| {
            let what = if path.is_dir() {
                "is a folder, not a file"
            } else {
                "is neither a file nor a built-in model"
            };
            Error::new(ErrorKind::Io, format!("`{}` {what}", printable(name)))
                .with_hint("`covercert models` lists the models")
                .suggesting(name, catalogue::names().iter().map(String::as_str))
        })
    }

    /// The names of all built-in models.
    pub fn model_names() -> Vec<String> {
        catalogue::names()
    }
}
