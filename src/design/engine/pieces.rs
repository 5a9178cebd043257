//! The convex pieces of the copies of the shapes that reach a tile.

use std::f64::consts::PI;

use super::float_cover::{FloatCover, Kind, SPREAD, Vector, norm, principal_axes};
use crate::prove::filter::FloatShape;
use crate::prove::sample::Gauge;
use crate::trusted::geometry::{MAX_COPIES, Offset};

/// Sectors with edges on one line have the same need over whole areas. This much of the distance
/// from the centroid parts them.
const TIE_BREAK: f64 = 1e-4;

/// One convex piece of one copy of a shape. A reflex sector is two half discs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece {
    pub shape: usize,
    pub edges: Edges,
    pub offset: Offset,
}

/// Which of a sector's two edges bound a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edges {
    pub first: bool,
    pub last: bool,
}

impl Edges {
    const NEITHER: Self = Self {
        first: false,
        last: false,
    };
    const FIRST: Self = Self {
        first: true,
        last: false,
    };
    const LAST: Self = Self {
        first: false,
        last: true,
    };
    const BOTH: Self = Self {
        first: true,
        last: true,
    };
}

/// What [`TIE_BREAK`] measures a sector's distances from, and in.
#[derive(Clone, Copy)]
struct Hub {
    centroid: Vector,
    radius: f64,
}

pub(super) struct Placed {
    pub piece: Piece,
    gauge: Gauge<f64>,
    /// Only for a sector.
    hub: Option<Hub>,
    weight: f64,
    /// The most that [`Self::need`] changes over a unit of distance.
    pub steepness: f64,
}

impl Placed {
    fn new(floats: &FloatCover, piece: Piece, weight: f64) -> Self {
        let shift = floats.along_sides(piece.offset.map(|count| count as f64));
        let mut shape = floats.shape(piece.shape);
        let mut hub = None;
        shape.center = &shape.center + &shift;
        if let Some(mut wedge) = shape.as_wedge().copied() {
            hub = Some(Hub {
                centroid: &floats.centroid(piece.shape) + &shift,
                radius: wedge.radius,
            });
            match piece.edges {
                Edges::FIRST => wedge.to = -&wedge.from,
                Edges::LAST => wedge.from = -&wedge.to,
                _ => {}
            }
            wedge.reflex = false;
            shape = FloatShape::sector(shape.center, wedge, shape.error);
        }
        // The need is steepest where the outline comes nearest to the centroid.
        let minor = principal_axes(shape.axes()).minor;
        let half = floats.number(piece.shape, SPREAD).min(PI) / 2.0;
        let lever = 2.0 / 3.0 * half.sin() / half;
        let nearest = hub.map_or(1.0, |_| (1.0 - lever).min(lever * half.sin()));
        Self {
            piece,
            gauge: Gauge::rough(&shape),
            hub,
            weight,
            steepness: weight * (nearest.recip() + TIE_BREAK) / minor,
        }
    }

    /// About the least factor by which the piece, grown about its centroid, holds the point.
    pub fn need(&self, point: Vector) -> f64 {
        let need = self.gauge.slope_at(&point).need;
        let away = |Hub { centroid, radius }| norm(&point - &centroid) / radius - need;
        self.weight * (need + TIE_BREAK * self.hub.map_or(0.0, away))
    }
}

/// The pieces that may reach the tile at `corner` once grown by `growth`; `None` if too many do.
pub(super) fn place(
    floats: &FloatCover,
    corner: Vector,
    growth: f64,
    weights: &[f64],
) -> Option<Vec<Placed>> {
    let sides = floats.sides();
    let area = sides[0].cross(&sides[1]).abs();
    let mut placed = Vec::new();
    for (shape, &kind) in floats.kinds.iter().enumerate() {
        let is_reflex = floats.number(shape, SPREAD) > PI + 1e-12;
        let pieces: &[Edges] = match kind {
            Kind::Sector if is_reflex => &[Edges::FIRST, Edges::LAST],
            Kind::Sector => &[Edges::BOTH],
            Kind::Disc | Kind::Ellipse => &[Edges::NEITHER],
        };
        let major = principal_axes(floats.shape(shape).axes()).major;
        let reach = growth * (major + norm(floats.centroid_offset(shape)));
        let at = floats.in_sides(&floats.centroid(shape) - &corner);
        let (mut ranges, mut count) = ([0..=0, 0..=0], 1.0);
        for axis in 0..floats.periods() {
            let span = reach * norm(sides[1 - axis]) / area;
            ranges[axis] =
                (-span - at[axis]).ceil() as i64..=(1.0 + span - at[axis]).floor() as i64;
            count *= 2.0 * span + 2.0;
        }
        if !count.is_finite() || count + placed.len() as f64 > MAX_COPIES as f64 {
            return None;
        }
        let [first, second] = ranges;
        for offset in first.flat_map(|i| second.clone().map(move |j| [i, j])) {
            let piece = |&edges| Piece {
                shape,
                edges,
                offset,
            };
            let place = |piece| Placed::new(floats, piece, weights[shape]);
            placed.extend(pieces.iter().map(piece).map(place));
        }
    }
    Some(placed)
}
