//! Both coordinates in one column.

use super::{Heading, lists};
use crate::layout::roles::Role;
use crate::layout::vocabulary::{self, Meaning};

/// The roles of the two numbers, if `--column` is given this name.
pub(in crate::layout) fn pair_named(name: &str) -> Option<[Role; 2]> {
    match &*name.to_lowercase() {
        "latlon" => Some([Role::Lat, Role::Lon]),
        "lonlat" => Some([Role::Lon, Role::Lat]),
        "xy" => Some([Role::X, Role::Y]),
        _ => None,
    }
}

/// The two parts of such as `50.1, 10.2`, `(50,1; 10,2)` or `50°N 10°E`.
pub(in crate::layout) fn split_pair(cell: &str) -> Option<[&str; 2]> {
    let bare = cell.trim_matches(['(', ')', '[', ']', ' ']);
    let mut splits = [";", ", ", ",", "/", " "].into_iter().filter_map(|mark| {
        let (first, second) = bare.split_once(mark)?;
        let parts = [first.trim(), second.trim()];
        (!parts[1].contains(mark)).then_some(parts)
    });
    splits.find(|parts| parts.iter().all(|part| part.contains(char::is_numeric)))
}

impl Heading {
    /// The roles of the two numbers in each cell, if the heading says their order.
    pub fn pair(&self) -> Option<[Role; 2]> {
        let axis = |word: &String| match () {
            () if vocabulary::means(word, Meaning::Lat) => Some(Role::Lat),
            () if vocabulary::means(word, Meaning::Lon) => Some(Role::Lon),
            () => None,
        };
        let named: Vec<_> = self.folded.iter().filter_map(axis).collect();
        match named[..] {
            [first, second] if first != second => Some([first, second]),
            // Opendatasoft's portals put latitude first in `geo_point_2d`.
            _ if lists("latlng latlong geopoint geopoint2d", &self.whole) => pair_named("latlon"),
            _ if lists("lnglat longlat", &self.whole) => pair_named("lonlat"),
            _ => pair_named(&self.whole),
        }
    }
}
