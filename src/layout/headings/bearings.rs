//! Headings of the two bearings that bound a sector, and those of sea marks.

use super::Heading;
use crate::layout::roles::Role;

const OF_BEARINGS: &str = "azimuth azim azi az bearing heading direction dir sector";
const FIRST: &str = "from start begin min left";
const LAST: &str = "to end stop max right";

impl Heading {
    /// [`Role::From`] or [`Role::To`], if the heading may be either.
    pub fn edge(&self) -> Option<Role> {
        match &*self.whole {
            // As QGIS's visibility analysis and the chart standard S-57 have them.
            "from" | "azim1" | "sectr1" => Some(Role::From),
            "to" | "azim2" | "sectr2" => Some(Role::To),
            _ if !self.has(OF_BEARINGS) || self.is_upright() || self.has(super::FOREIGN) => None,
            _ if self.has(FIRST) => Some(Role::From),
            _ if self.has(LAST) => Some(Role::To),
            _ => None,
        }
    }

    /// Whether it is one of OpenStreetMap's tags for sea marks.
    pub fn is_seamark(&self) -> bool {
        self.words.iter().any(|word| word == "seamark")
    }

    /// Whether it is an attribute of a light in the chart standard S-57.
    pub fn is_of_chart(&self) -> bool {
        ["sectr1", "sectr2", "valnmr"].contains(&&*self.whole)
    }

    /// A sea mark's `radius` is that of the arc which a chart draws, and no range.
    pub(super) fn is_drawn_arc(&self) -> bool {
        self.is_seamark() && self.has("radius")
    }
}
