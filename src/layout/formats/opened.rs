//! What a reader is asked for, and what it gives.

use rustc_hash::FxHashMap;

use crate::layout::layer::Layer;
use crate::trusted::geometry::{Region, Sight};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::layout) enum Wanted {
    Sites,
    Region,
    Walls,
}

/// The text of a table, with its header not yet found.
pub(in crate::layout) struct TableText {
    pub name: String,
    pub text: String,
    /// The encoding, or for a spreadsheet the sheet.
    pub origin: String,
    pub sheet: Option<SheetLayout>,
    /// From a `.prj` file.
    pub system: Option<String>,
}

/// What the text of a spreadsheet's table does not show.
#[derive(Default)]
pub(in crate::layout) struct SheetLayout {
    /// Of its widest row.
    pub width: usize,
    /// For the start of each row that merged cells reach into, the columns of its other cells.
    pub own_cells: FxHashMap<usize, Vec<usize>>,
}

impl TableText {
    pub fn is_sheet(&self) -> bool {
        self.sheet.is_some()
    }

    /// Whether the row at `start` has all that is used of it from the row above.
    pub fn only_continues(&self, start: usize, is_used: impl Fn(usize) -> bool) -> bool {
        let own = self
            .sheet
            .as_ref()
            .and_then(|sheet| sheet.own_cells.get(&start));
        own.is_some_and(|columns| !columns.iter().any(|&column| is_used(column)))
    }
}

pub(in crate::layout) enum Opened {
    Table(TableText),
    Layer(Box<Layer>),
    /// From a cover file, with its walls.
    Region(Region, Box<Sight>),
}

impl Opened {
    #[cfg(feature = "gis")]
    pub(super) fn holds(&self, wanted: Wanted, options: &crate::layout::TableOptions) -> bool {
        match (self, wanted) {
            (Self::Table(file), _) => super::delimited::Table::find(file, options)
                .is_ok_and(|table| table.has_places(wanted, options)),
            (Self::Layer(layer), _) => {
                let names_places =
                    layer.is_of_records && crate::layout::headings::names_places(&layer.headings);
                (wanted == Wanted::Sites && names_places)
                    || layer.features.iter().any(|own| wanted.is_in(&own.geometry))
            }
            (Self::Region(..), _) => wanted != Wanted::Sites,
        }
    }
}

#[cfg(feature = "gis")]
impl Wanted {
    pub(super) fn is_in(self, geometry: &crate::layout::layer::Geometry) -> bool {
        match self {
            Self::Sites => !geometry.points.is_empty(),
            Self::Region => !geometry.polygons.is_empty(),
            Self::Walls => !(geometry.polygons.is_empty() && geometry.lines.is_empty()),
        }
    }
}

impl From<Layer> for Opened {
    fn from(layer: Layer) -> Self {
        Self::Layer(layer.into())
    }
}
