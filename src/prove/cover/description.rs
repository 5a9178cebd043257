//! A cover in a few words.

use super::table::{Row, ShapeTable};
use crate::trusted::cover_file::shape_keys;
use crate::trusted::geometry::{Cover, Form, Region, Sensor, Sight};

/// Such as "1 disc and 6 ellipses".
fn counted(all: impl Iterator<Item = &'static str>) -> String {
    let mut counts: Vec<_> = shape_keys()
        .chain(["camera", "polygon"])
        .map(|kind| (kind, 0))
        .collect();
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

impl Sensor {
    /// The word for it in cover files.
    pub fn kind(&self) -> &'static str {
        match &self.form {
            Form::Shape(shape) | Form::Unlimited(shape) => shape.kind(),
            Form::Camera(_) => "camera",
        }
    }
}

impl Sight {
    /// Such as "3 discs (2 with no limit of range) over a polygon, with 4 walls".
    fn description(&self) -> String {
        let shapes = self
            .sensors
            .iter()
            .map(Sensor::kind)
            .chain(self.polygons.iter().map(|_| "polygon"));
        let those = |has: fn(&&Sensor) -> bool, what: &str| {
            let count = self.sensors.iter().filter(has).count();
            (count > 0).then(|| format!("{count} with {what}"))
        };
        let remarks = [
            those(
                |own| matches!(own.form, Form::Unlimited(_)),
                "no limit of range",
            ),
            those(|own| own.inner.is_some(), "a blind zone"),
        ];
        let remarks = match Vec::from_iter(remarks.into_iter().flatten()).join(", ") {
            none if none.is_empty() => none,
            some => format!(" ({some})"),
        };
        let walls = match self.walls.len() {
            0 => String::new(),
            1 => ", with 1 wall".into(),
            count => format!(", with {count} walls"),
        };
        let own = if self.region_blocks {
            " whose outlines are walls"
        } else {
            ""
        };
        format!("{}{remarks} over a polygon{own}{walls}", counted(shapes))
    }
}

impl Cover {
    /// Such as "1 disc and 6 ellipses a period, over the plane".
    pub(crate) fn description(&self) -> String {
        if let Some(sight) = &self.sight {
            return sight.description();
        }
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
