//! What a reader is asked for, and what it gives.

use crate::layout::layer::Layer;
use crate::trusted::geometry::Region;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::layout) enum Wanted {
    Sites,
    Region,
}

/// The text of a table, with its header not yet found.
pub(in crate::layout) struct TableText {
    pub name: String,
    pub text: String,
    /// The encoding, or for a spreadsheet the sheet.
    pub origin: String,
    pub is_sheet: bool,
    /// From a `.prj` file.
    pub system: Option<String>,
}

pub(in crate::layout) enum Opened {
    Table(TableText),
    Layer(Box<Layer>),
    /// From a cover file.
    Region(Region),
}

impl From<Layer> for Opened {
    fn from(layer: Layer) -> Self {
        Self::Layer(layer.into())
    }
}
