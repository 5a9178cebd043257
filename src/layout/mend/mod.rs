//! The exact union of polygons that may overlap, touch, or be malformed.
//!
//! All edges are cut where they meet, each face of the result learns which rings hold it, and the
//! faces in any polygon are traced. No vertex moves, and a crossing is an exact fraction.

mod arrangement;
mod flaws;
mod grid;
mod noding;
mod survey;
#[cfg(test)]
mod tests;
mod trace;
mod winding;

use rug::Rational;

use crate::Result;
use crate::prove::erased::parallel;
use crate::trusted::geometry::{Ring, Vec2};
use arrangement::Arrangement;

pub(crate) use flaws::{Flaw, FlawKind};
pub(crate) use grid::{Grid, GridPoint, GridPolygon, GridRing, double_area, segments_cross};
use noding::Noded;
use survey::{Dropped, Faces, Input, Measure};
use trace::TracedRing;

/// A map under which plane areas are those to report.
pub(crate) type EqualArea = fn([f64; 2]) -> [f64; 2];

pub(crate) struct Mended {
    /// Simple, and each shell followed by its holes.
    pub rings: Vec<Ring>,
    pub flaws: Vec<Flaw>,
    /// The share of the union that lies in loops where a ring crosses itself.
    pub twisted_share: f64,
    /// Of the polygon that loses most to holes outside it.
    pub most_dropped: Option<Dropped>,
}

/// The union of shells, each followed by its holes. Coordinates are in units of 10^−`decimals`, and
/// below 2⁶¹.
pub(crate) fn union_of_decimals(rings: Vec<GridRing>, decimals: i32) -> Result<Vec<Ring>> {
    let mut polygons: Vec<GridPolygon> = Vec::new();
    for ring in rings {
        match polygons.last_mut().filter(|_| ring.is_hole) {
            Some(polygon) => polygon.rings.push(ring),
            None => polygons.push(GridPolygon {
                rings: vec![ring],
                feature: 0,
            }),
        }
    }
    let grid = Grid::new(decimals);
    Ok(join(Input::new(&polygons, &grid), &grid, |point| point, false)?.rings)
}

/// The union, and what stood in its way. Rings that are simple and apart come back as written.
pub(crate) fn mend<'a>(
    polygons: impl IntoIterator<Item = &'a GridPolygon>,
    grid: &Grid,
    equal_area: EqualArea,
) -> Result<Mended> {
    join(Input::new(polygons, grid), grid, equal_area, true)
}

/// Without `finds_islands`, a hole that cuts nothing is dropped.
fn join(
    mut input: Input,
    grid: &Grid,
    equal_area: EqualArea,
    finds_islands: bool,
) -> Result<Mended> {
    let arrangement = Arrangement::new(Noded::new(&input.rings)?);
    let measure = Measure {
        arrangement: &arrangement,
        grid,
        equal_area,
    };
    if finds_islands {
        input.turn_idle_holes_into_shells(&arrangement);
    }
    let Faces {
        inside,
        encloses,
        most_dropped,
    } = input.classify_faces(&measure);
    input.note_flaws_of_no_area(&measure, &encloses);
    let flaws = input.flaws.into_list();
    let twisted_share = flaws
        .iter()
        .find(|flaw| flaw.kind == FlawKind::Twist)
        .map(|flaw| {
            let cycles = (0..).zip(&inside).filter(|&(_, &is_inside)| is_inside);
            flaw.area / cycles.map(|(cycle, _)| measure.area(cycle)).sum::<f64>()
        });
    let noded = &arrangement.noded;
    let are_apart = noded.pieces.len() == noded.points.len();
    let point = |[x, y]: [Rational; 2]| Vec2::new(grid.real(x), grid.real(y));
    let rings = if flaws.is_empty() && are_apart && input.is_in_order {
        let as_written = |ring: &&GridRing| Ring {
            vertices: parallel::map_in_runs(&ring.points, 1 << 10, |at| {
                point(at.map(Rational::from))
            }),
            is_hole: ring.is_hole,
        };
        input.rings.iter().map(as_written).collect()
    } else {
        let exact = |TracedRing {
                         vertices, is_hole, ..
                     }| Ring {
            vertices: parallel::map_in_runs(&vertices, 1 << 10, |&vertex| {
                point(noded.exact(vertex))
            }),
            is_hole,
        };
        let traced = trace::rings(&arrangement, &inside);
        traced.into_iter().map(exact).collect()
    };
    Ok(Mended {
        rings,
        flaws,
        twisted_share: twisted_share.unwrap_or(0.0),
        most_dropped,
    })
}
