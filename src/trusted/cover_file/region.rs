//! The `[region]` table.

use super::{Item, Scope};
use crate::trusted::error::excerpt;
use crate::trusted::geometry::{Polygons, Region, Ring};
use crate::{Error, Result};

/// Longer boundaries belong in a file of their own.
const MAX_VERTICES: usize = 200_000;

pub(super) fn read(table: &Item, scope: &mut Scope) -> Result<Region> {
    table.entries()?;
    let kind = table.need("kind")?;
    match kind.text()? {
        "plane" => {
            let item = table.only(&["kind", "periods"])?.need("periods")?;
            let [first, second] = item.tuple("two periods, as [[x, y], [x, y]]")?;
            let periods = [scope.point(first)?, scope.point(second)?];
            let area = periods[0].cross(&periods[1]);
            (scope.nonzero(&area, item, "the tile has zero area"))
                .map_err(|error| error.with_hint("the two periods must not be parallel"))?;
            Ok(Region::Plane { periods })
        }
        "strip" => {
            table.only(&["kind", "width", "period"])?;
            Ok(Region::Strip {
                width: scope.positive(table.need("width")?, "a strip's width")?,
                period: scope.positive(table.need("period")?, "a strip's period")?,
            })
        }
        "polygon" => polygons(table.only(&["kind", "vertices", "holes", "more"])?, scope)
            .map(Region::Polygon),
        "disc" => {
            table.only(&["kind", "center", "radius"])?;
            Ok(Region::Disc {
                center: scope.point(table.need("center")?)?,
                radius: scope.positive(table.need("radius")?, "a radius")?,
            })
        }
        other => {
            let error = Error::input(format!("unknown kind of region `{}`", excerpt(other)));
            Err(kind.blame(error.suggesting(other, ["plane", "strip", "polygon", "disc"])))
        }
    }
}

pub(super) fn polygons(table: &Item, scope: &mut Scope) -> Result<Polygons> {
    let mut parts = vec![table];
    for part in table.repeated("more")? {
        parts.push(part.only(&["vertices", "holes"])?);
    }
    let mut rings = Vec::new();
    for part in parts {
        let shell = (part.need("vertices")?, false);
        let holes = part.get("holes").map_or(Ok(&[][..]), Item::array)?;
        for (item, is_hole) in std::iter::once(shell).chain(holes.iter().map(|hole| (hole, true))) {
            let vertices = scope.points(item)?;
            rings.push(Ring { vertices, is_hole });
        }
    }
    if rings.iter().map(|ring| ring.vertices.len()).sum::<usize>() > MAX_VERTICES {
        let limit = format!("a region may have at most {MAX_VERTICES} vertices");
        return Err(table.need("vertices")?.blame(Error::limit(limit)));
    }
    Polygons::new(rings, &mut scope.judge).map_err(|error| {
        let key = if error.message().starts_with("a hole") {
            "holes"
        } else {
            "vertices"
        };
        table.get(key).unwrap_or(table).blame(error)
    })
}
