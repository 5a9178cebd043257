//! A cover in a few words.

use super::table::{Row, ShapeTable};
use crate::trusted::cover_file::shape_keys;
use crate::trusted::geometry::{Cover, Region};

/// Such as "1 disc and 6 ellipses".
fn counted(all: impl Iterator<Item = &'static str>) -> String {
    let mut counts: Vec<_> = shape_keys().map(|kind| (kind, 0)).collect();
    for kind in all {
        counts
            .iter_mut()
            .for_each(|count| count.1 += usize::from(count.0 == kind));
    }
    let present = counts.iter().filter(|count| count.1 > 0);
    let shapes: Vec<_> = present
        .map(|(kind, count)| format!("{count} {kind}{}", if *count == 1 { "" } else { "s" }))
        .collect();
    shapes
        .join(" and ")
        .replacen(" and ", ", ", shapes.len().saturating_sub(2))
}

impl ShapeTable {
    pub fn description(&self) -> String {
        counted(self.rows.iter().map(Row::kind))
    }
}

impl Cover {
    /// Such as "1 disc and 6 ellipses a period, over the plane".
    pub(crate) fn description(&self) -> String {
        let listed = || counted(self.all_shapes().map(|shape| shape.kind()));
        let region = match &self.region {
            Region::Plane { .. } => "a period, over the plane",
            Region::Strip { .. } => "a period, over a strip",
            Region::Polygon(_) => "over a polygon",
            Region::Disc { .. } => "over a disc",
        };
        format!(
            "{} {region}",
            self.table().map_or_else(listed, ShapeTable::description)
        )
    }
}
