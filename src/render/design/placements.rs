//! Where each shape or sensor of a cover goes, as a table.

use super::rows::figure;
use crate::design::compare::Model;
use crate::design::engine::float_cover::{bearing, principal_axes};
use crate::prove::erased::OrderBy;
use crate::render::output::csv_text;
use crate::trusted::geometry::{Cover, Lattice, MAX_COPIES, Region, Shape};
use crate::trusted::number::{Bounds, Real};
use crate::{Error, Result};

const HEADER: &str = "x y radius azimuth fov semi_major semi_minor rotation";

pub(super) fn size_and_direction(shape: &Shape) -> [f64; 3] {
    let axes = principal_axes(shape.axes().map(|axis| axis.to_f64()));
    [axes.major, axes.minor, axes.turn]
}

/// Every copy that reaches a strip between x = 0 and `length`.
fn copies_along(cover: &Cover, length: &Real) -> Result<Vec<Shape>> {
    let (Region::Strip { period, .. }, Some(lattice)) = (&cover.region, Lattice::of(&cover.region))
    else {
        return Err(Error::input("--length is for a strip"));
    };
    // A copy that only touches an end adds nothing.
    let (lo, hi) = (1e-11, (length / period).to_f64() - 1e-11);
    let too_many = |_| Error::limit(format!("that length takes more than {MAX_COPIES} shapes"));
    let (mut copies, mut allowance) = (Vec::new(), MAX_COPIES);
    for shape in cover.all_shapes() {
        let offsets = lattice.copies_reaching(&shape, [Bounds { lo, hi }; 2], &mut allowance);
        let copy = |offset| shape.translated(&lattice.shift(offset));
        copies.extend(offsets.map_err(too_many)?.into_iter().map(copy));
    }
    Ok(copies)
}

/// One period's shapes, or those along a length of a strip.
pub(crate) fn placements(model: &Model, cover: &Cover, length: Option<&Real>) -> Result<String> {
    let mut shapes = match length {
        Some(length) => copies_along(cover, length)?,
        None => cover.all_shapes().collect(),
    };
    shapes.order_by(|a, b| a.center().x.to_f64().total_cmp(&b.center().x.to_f64()));
    let mut sites: Vec<Vec<(&str, f64)>> = Vec::new();
    for shape in &shapes {
        let (at, [major, minor, turn]) = (shape.center().to_f64(), size_and_direction(shape));
        let mut add = |rest: &[_]| sites.push([&[("x", at.x), ("y", at.y)], rest].concat());
        let turn = ("rotation", turn.to_degrees());
        match shape {
            Shape::Ellipse { .. } => add(&[("semi_major", major), ("semi_minor", minor), turn]),
            Shape::Sector(sector) => {
                let angles = [
                    &sector.angle,
                    model.whole_angle.as_ref().unwrap_or(&sector.angle),
                ];
                let [used, whole] = angles.map(|angle| angle.to_f64().to_degrees());
                let start = bearing(sector.from.to_f64()).to_degrees() - (whole - used) / 2.0;
                let fov = whole / f64::from(model.joined);
                for sensor in 0..model.joined {
                    let azimuth =
                        (90.0 - start - (f64::from(sensor) + 0.5) * fov).rem_euclid(360.0);
                    add(&[("radius", major), ("azimuth", azimuth), ("fov", fov)]);
                }
            }
            _ => {
                shape.require_oval_or_sector("listed as sites")?;
                add(&[("radius", major)]);
            }
        }
    }
    let is_used = |column: &&str| sites.iter().flatten().any(|own| own.0 == *column);
    let used: Vec<_> = HEADER.split(' ').filter(is_used).collect();
    let columns = || used.iter().copied();
    let mut rows = vec![
        ["id"]
            .into_iter()
            .chain(columns())
            .map(String::from)
            .collect(),
    ];
    for (id, site) in (1..).zip(&sites) {
        let own = |column| site.iter().find(|own| own.0 == column);
        let cells =
            columns().map(|column| own(column).map_or(String::new(), |own| figure(own.1, 14)));
        rows.push([format!("{id}")].into_iter().chain(cells).collect());
    }
    Ok(csv_text(&rows))
}
