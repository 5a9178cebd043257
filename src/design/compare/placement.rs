//! Where each shape or sensor of a cover goes, as a table.

use super::Entrant;
use super::export::csv_text;
use super::table::figure;
use crate::trusted::geometry::{Cover, Lattice, MAX_COPIES, Region, Shape};
use crate::trusted::number::{Bounds, Real};
use crate::{Error, Result};

/// A shape's greatest and least reach from its centre, and the direction of the first in degrees.
pub(super) fn principal_axes(shape: &Shape) -> [f64; 3] {
    let [u, v] = shape.axes().map(|axis| axis.to_f64());
    // A map of the plane is the sum of a rotation and a reflection, each with its scale.
    let (rotation, reflection) = ((u.x + v.y, u.y - v.x), (u.x - v.y, u.y + v.x));
    let (mean, half_difference) = (
        rotation.0.hypot(rotation.1) / 2.0,
        reflection.0.hypot(reflection.1) / 2.0,
    );
    let direction = (rotation.1.atan2(rotation.0) + reflection.1.atan2(reflection.0)) / 2.0;
    [
        mean + half_difference,
        mean - half_difference,
        direction.to_degrees(),
    ]
}

/// One period's shapes, or with `length` every copy that reaches a strip between x = 0 and that.
pub(crate) fn placements(
    entrant: &Entrant,
    cover: &Cover,
    length: Option<&Real>,
) -> Result<String> {
    let mut shapes: Vec<_> = cover.all_shapes().collect();
    if let Some(length) = length {
        let (Region::Strip { period, .. }, Some(lattice)) =
            (&cover.region, Lattice::of(&cover.region))
        else {
            return Err(Error::input("--length is for a strip"));
        };
        // A copy that only touches an end adds nothing.
        let window = Bounds {
            lo: 1e-11,
            hi: (length / period).to_f64() - 1e-11,
        };
        let mut allowance = MAX_COPIES;
        for shape in std::mem::take(&mut shapes) {
            let offsets = lattice.copies_reaching(&shape, [window; 2], &mut allowance);
            let offsets = offsets.map_err(|_| {
                Error::limit(format!("that length takes more than {MAX_COPIES} shapes"))
            })?;
            shapes.extend(
                offsets
                    .into_iter()
                    .map(|offset| shape.translated(&lattice.shift(offset))),
            );
        }
    }
    shapes.sort_by(|a, b| a.center().x.to_f64().total_cmp(&b.center().x.to_f64()));

    let header = [
        "id",
        "x",
        "y",
        "radius",
        "azimuth",
        "fov",
        "semi_major",
        "semi_minor",
        "rotation",
    ];
    let mut rows = Vec::new();
    for shape in &shapes {
        let (at, [major, minor, rotation]) = (shape.center().to_f64(), principal_axes(shape));
        let mut add = |rest: [Option<f64>; 6]| {
            rows.push(
                [
                    &[Some(rows.len() as f64 + 1.0), Some(at.x), Some(at.y)],
                    &rest[..],
                ]
                .concat(),
            )
        };
        match shape {
            Shape::Disc { .. } => add([Some(major), None, None, None, None, None]),
            Shape::Ellipse { .. } => {
                add([None, None, None, Some(major), Some(minor), Some(rotation)])
            }
            Shape::Sector(sector) => {
                let (count, used) = (
                    f64::from(entrant.sensors.count),
                    sector.angle.to_f64().to_degrees(),
                );
                let whole = entrant
                    .sensors
                    .whole_angle
                    .as_ref()
                    .map_or(used, |whole| whole.to_f64().to_degrees());
                let start = sector
                    .from
                    .y
                    .to_f64()
                    .atan2(sector.from.x.to_f64())
                    .to_degrees()
                    - (whole - used) / 2.0;
                for sensor in 0..entrant.sensors.count {
                    let azimuth = (90.0 - start - (f64::from(sensor) + 0.5) * whole / count)
                        .rem_euclid(360.0);
                    add([
                        Some(major),
                        Some(azimuth),
                        Some(whole / count),
                        None,
                        None,
                        None,
                    ]);
                }
            }
        }
    }
    let used: Vec<_> = (0..header.len())
        .filter(|&column| rows.iter().any(|row| row[column].is_some()))
        .collect();
    let cells = rows.iter().map(|row| {
        used.iter()
            .map(|&column| row[column].map_or(String::new(), |value| figure(value, 14)))
            .collect()
    });
    csv_text(
        [used
            .iter()
            .map(|&column| header[column].to_string())
            .collect()]
        .into_iter()
        .chain(cells),
    )
}
