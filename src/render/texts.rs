//! The reports that the commands print, for programs to show too.

use super::design::{found, optimum};
use super::family::{domain, fuzz, proof};
use crate::design::optimize::Optimum;
use crate::design::search::Found;
use crate::{CoverFile, Result, family};

impl family::proof::Report {
    /// The report that `prove` prints.
    pub fn text(&self) -> String {
        proof::sheet(self).text()
    }

    /// The domain of the file's one or two free parameters, as proved, refuted and open. The
    /// proof must have been made with `maps`.
    pub fn svg(&self, file: &CoverFile) -> Result<String> {
        domain::check_drawable(file)?;
        domain::picture(file, self)
    }
}

impl family::fuzz::Report {
    /// The report that `fuzz` prints.
    pub fn text(&self) -> String {
        fuzz::text(self)
    }
}

impl Optimum {
    /// The report that `optimize` prints.
    pub fn text(&self) -> Result<String> {
        Ok(optimum::sheet(self)?.text())
    }
}

impl Found {
    /// The report that `search` prints.
    pub fn text(&self) -> String {
        found::sheet(self).text()
    }
}
