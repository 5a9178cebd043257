//! A small picture of a periodic cover round the tile of its class.

use std::fmt::Write;

use crate::compare::{colour, principal_axes};
use crate::geometry::{Cover, Lattice, MAX_COPIES, Region, Shape, Vec2};
use crate::number::Bounds;
use crate::optimize::congruence_classes;
use crate::output::escape_xml;
use crate::{CoverFile, Error, Result};

type Spot = Vec2<f64>;

const PIXELS: f64 = 300.0;
/// The room round the tile, as a part of its longer side.
const MARGIN: f64 = 0.08;

/// The tile that the file's class claim names, or else one period.
fn tile(file: &CoverFile, lattice: &Lattice) -> Result<Vec<Spot>> {
    let claimed = file
        .document()
        .repeated("claim")?
        .iter()
        .find_map(|claim| claim.get("tile"));
    let corners = claimed.map_or(Ok(lattice.tile().to_vec()), |item| {
        file.scope(&[])?.points(item)
    })?;
    Ok(corners.iter().map(|corner| corner.to_f64()).collect())
}

fn span(values: impl Iterator<Item = f64>) -> Bounds {
    let empty = Bounds {
        lo: f64::INFINITY,
        hi: f64::NEG_INFINITY,
    };
    values.fold(empty, |span, value| Bounds {
        lo: span.lo.min(value),
        hi: span.hi.max(value),
    })
}

/// Every copy of a shape that may reach the window, with the shape's number.
fn copies(
    cover: &Cover,
    lattice: &Lattice,
    [across, up]: [Bounds; 2],
) -> Result<Vec<(usize, Shape)>> {
    let corners = [across.lo, across.hi]
        .into_iter()
        .flat_map(|x| [up.lo, up.hi].map(|y| Spot::new(x, y)));
    let window = lattice
        .duals
        .each_ref()
        .map(|dual| span(corners.clone().map(|corner| dual.to_f64().dot(&corner))));
    let (mut copies, mut allowance) = (Vec::new(), MAX_COPIES);
    for (number, shape) in cover.all_shapes().enumerate() {
        let offsets = lattice.copies_reaching(&shape, window, &mut allowance)?;
        copies.extend(
            offsets
                .into_iter()
                .map(|offset| (number, shape.translated(&lattice.shift(offset)))),
        );
    }
    Ok(copies)
}

pub(super) fn svg(file: &CoverFile) -> Result<String> {
    let cover = file.cover()?;
    let lattice =
        Lattice::of(&cover.region).ok_or_else(|| Error::input("a record must be periodic"))?;
    let tile = tile(file, &lattice)?;
    let ranges = [
        span(tile.iter().map(|corner| corner.x)),
        span(tile.iter().map(|corner| corner.y)),
    ];
    let margin = MARGIN
        * ranges
            .iter()
            .map(|range| range.hi - range.lo)
            .fold(0.0, f64::max);
    let [across, up] = ranges.map(|range| Bounds {
        lo: range.lo - margin,
        hi: range.hi + margin,
    });
    let zoom = PIXELS / (across.hi - across.lo).max(up.hi - up.lo);
    let (width, height) = ((across.hi - across.lo) * zoom, (up.hi - up.lo) * zoom);
    let pixel = |at: Spot| {
        format!(
            "{:.2} {:.2}",
            (at.x - across.lo) * zoom,
            (up.hi - at.y) * zoom
        )
    };

    let classes = congruence_classes(&cover)?;
    let mut body = String::new();
    for (number, shape) in copies(&cover, &lattice, [across, up])? {
        let rank = (0..classes[number])
            .filter(|&other| classes[other] == other)
            .count();
        // The first class is the large one, which the blue suits.
        let paint = colour(if rank < 2 { 1 - rank } else { rank });
        let paint = format!(r#"fill="{paint}" stroke="{paint}""#);
        let (center, [major, minor, turn]) =
            (pixel(shape.center().to_f64()), principal_axes(&shape));
        let (major, minor) = (major * zoom, minor * zoom);
        let _ = if let Shape::Sector(sector) = &shape {
            let [from, to] = sector.ends().map(|end| pixel(end.to_f64()));
            let large = u8::from(sector.angle.to_f64() > std::f64::consts::PI);
            writeln!(
                body,
                r#"<path d="M{center}L{from}A{major:.2} {major:.2} 0 {large} 0 {to}z" {paint}/>"#
            )
        } else {
            let turn = if major - minor < 1e-3 { 0.0 } else { -turn };
            writeln!(
                body,
                r#"<ellipse transform="translate({center}) rotate({turn:.2})" rx="{major:.2}" ry="{minor:.2}" {paint}/>"#
            )
        };
    }
    let mut outline = format!(
        "M{}z",
        tile.iter()
            .map(|&corner| pixel(corner))
            .collect::<Vec<_>>()
            .join("L")
    );
    if let Region::Strip { width: breadth, .. } = &cover.region {
        outline.extend(
            [0.0, breadth.to_f64()]
                .map(|y| format!("M{}h{width:.0}", pixel(Spot::new(across.lo, y)))),
        );
    }
    let title = escape_xml(file.name());
    Ok(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
<g fill-opacity="0.2" stroke-width="0.7">
{body}</g>
<path d="{outline}" fill="none" stroke="black" stroke-width="0.8"/>
</svg>
"#
    ))
}
