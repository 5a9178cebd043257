//! Naming a cover on the command line.

use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, Result};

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
        let mut file = CoverFile::open(&self.cover)?;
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
