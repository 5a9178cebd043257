//! The convex pieces of the copies of the shapes that reach a tile.

use std::f64::consts::PI;

use super::float_cover::{FloatCover, Kind, SPREAD, Vector, norm, principal_axes};
use crate::prove::filter::Form;
use crate::prove::sample::Gauge;
use crate::trusted::geometry::{MAX_COPIES, Offset};

/// Sectors with edges on one line have the same need over whole areas. This much of the distance
/// from the centroid parts them.
const TIE_BREAK: f64 = 1e-4;

/// One convex piece of one copy of a shape. A reflex sector is two half discs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece {
    pub shape: usize,
    /// Which of a sector's two edges bound it.
    pub edges: [bool; 2],
    pub offset: Offset,
}

pub(super) struct Placed {
    pub piece: Piece,
    gauge: Gauge<f64>,
    /// For a sector, its centroid and its radius.
    sector: Option<(Vector, f64)>,
    weight: f64,
    /// The most that [`Self::need`] changes over a unit of distance.
    pub steepness: f64,
}

impl Placed {
    fn new(floats: &FloatCover, piece: Piece, weight: f64) -> Self {
        let shift = floats.along_sides(piece.offset.map(|count| count as f64));
        let mut shape = floats.shape(piece.shape);
        let mut sector = None;
        shape.center = &shape.center + &shift;
        if let Form::Sector {
            radius,
            from,
            to,
            reflex,
        } = &mut shape.form
        {
            sector = Some((&floats.centroid(piece.shape) + &shift, *radius));
            match piece.edges {
                [true, false] => *to = -&*from,
                [false, true] => *from = -&*to,
                _ => {}
            }
            *reflex = false;
        }
        // The need is steepest where the outline comes nearest to the centroid.
        let [_, minor, _] = principal_axes(shape.axes());
        let half = floats.number(piece.shape, SPREAD).min(PI) / 2.0;
        let lever = 2.0 / 3.0 * half.sin() / half;
        let nearest = sector.map_or(1.0, |_| (1.0 - lever).min(lever * half.sin()));
        Self {
            piece,
            gauge: Gauge::rough(&shape),
            sector,
            weight,
            steepness: weight * (nearest.recip() + TIE_BREAK) / minor,
        }
    }

    /// About the least factor by which the piece, grown about its centroid, holds the point.
    pub fn need(&self, point: Vector) -> f64 {
        let need = self.gauge.slope_at(&point).need;
        let away = |(centroid, radius)| norm(&point - &centroid) / radius - need;
        self.weight * (need + TIE_BREAK * self.sector.map_or(0.0, away))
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
        let pieces: &[[bool; 2]] = match kind == Kind::Sector {
            true if floats.number(shape, SPREAD) > PI + 1e-12 => &[[true, false], [false, true]],
            is_sector => &[[is_sector; 2]],
        };
        let [major, ..] = principal_axes(floats.shape(shape).axes());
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
