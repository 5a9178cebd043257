//! Naming a cover on the command line.

use std::path::Path;

use crate::papers::catalogue;
use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, ErrorKind, Result};

/// A cover file or a built-in model, with values for its parameters.
#[derive(clap::Args)]
pub(super) struct FileArguments {
    /// A file, `-` for standard input, or the name of a built-in model
    #[arg(value_name = "COVER")]
    pub cover: String,
    /// Give a parameter another value, as in --set "alpha=30 deg"
    #[arg(long = "set", value_name = "NAME=EXPR")]
    pub settings: Vec<String>,
}

impl FileArguments {
    pub fn load(&self) -> Result<CoverFile> {
        let mut file = open(&self.cover)?;
        self.apply_settings(&mut file)?;
        Ok(file)
    }

    pub fn apply_settings(&self, file: &mut CoverFile) -> Result<()> {
        for setting in &self.settings {
            let (name, value) = setting.split_once('=').ok_or_else(|| {
                Error::input(format!("--set {} gives no value", excerpt(setting)))
                    .with_hint("write --set name=value")
            })?;
            file.set(name.trim(), value.trim())?;
        }
        Ok(())
    }
}

/// A file of this name if there is one, else the built-in model.
pub(super) fn open(name: &str) -> Result<CoverFile> {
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
        Error::new(
            ErrorKind::Io,
            format!("`{}` {what}", crate::trusted::error::printable(name)),
        )
        .with_hint("`covercert models` lists the models")
        .suggesting(name, catalogue::names().iter().map(String::as_str))
    })
}
