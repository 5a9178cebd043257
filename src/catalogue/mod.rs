//! The built-in models.

use crate::CoverFile;

/// The model of this name, in any letter case or in its shell-friendly spelling.
pub(crate) fn find(_name: &str) -> Option<CoverFile> {
    None
}

/// The shell-friendly names of all models.
pub(crate) fn names() -> Vec<String> {
    Vec::new()
}
