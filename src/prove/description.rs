//! A cover in a few words.

use crate::trusted::geometry::{Cover, Region};

impl Cover {
    /// Such as "1 disc and 6 ellipses a period, over the plane".
    pub(crate) fn description(&self) -> String {
        let kinds = ["disc", "ellipse", "sector"];
        let counts = kinds.map(|kind| match self.table() {
            Some(table) => table.rows.iter().filter(|row| row.kind() == kind).count(),
            None => self
                .all_shapes()
                .filter(|shape| shape.kind() == kind)
                .count(),
        });
        let present = kinds.iter().zip(counts).filter(|entry| entry.1 > 0);
        let shapes: Vec<_> = present
            .map(|(kind, count)| format!("{count} {kind}{}", if count == 1 { "" } else { "s" }))
            .collect();
        let region = match &self.region {
            Region::Plane { .. } => "a period, over the plane",
            Region::Strip { .. } => "a period, over a strip",
            Region::Polygon(_) => "over a polygon",
            Region::Disc { .. } => "over a disc",
        };
        let listed = shapes
            .join(" and ")
            .replacen(" and ", ", ", shapes.len().saturating_sub(2));
        format!("{listed} {region}")
    }
}
