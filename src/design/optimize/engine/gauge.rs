//! Convex parts of placed shapes, and how far each must grow to reach a point.

use super::sketch::{
    BREADTH, Kind, LENGTH, SPREAD, Sketch, Spot, TURN, edge_normals, heading, norm,
};
use crate::trusted::geometry::{MAX_COPIES, Offset, Opening};

/// One convex part of one copy of a shape. A reflex sector is two half discs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub shape: usize,
    /// Which of a sector's two edges bound it.
    pub edges: [bool; 2],
    pub offset: Offset,
}

/// A part, prepared for measuring.
pub(super) struct Gauge {
    pub part: Part,
    centroid: Spot,
    /// The rows of the map that takes the shape's circle or ellipse to the unit circle.
    rows: [Spot; 2],
    /// The centroid's place in that unit circle.
    pivot: Spot,
    /// For each straight edge, its outward normal over its distance from the pivot.
    walls: Vec<Spot>,
    weight: f64,
    /// The most that [`Self::at`] changes over a unit of distance.
    pub steepness: f64,
}

/// Sectors with edges on one line measure the same over whole areas. This much of the distance
/// from the centroid parts them.
const TIE_BREAK: f64 = 1e-4;

impl Gauge {
    pub fn new(sketch: &Sketch, part: Part, weight: f64) -> Self {
        let [length, breadth, turn, spread] =
            [LENGTH, BREADTH, TURN, SPREAD].map(|n| sketch.number(part.shape, n));
        let lean = if sketch.kinds[part.shape] == Kind::Ellipse {
            spread
        } else {
            0.0
        };
        let across = heading(turn).perpendicular().over(&breadth);
        let rows = [
            (&heading(turn) - &across.times(&lean)).over(&length),
            across,
        ];
        let offset = sketch.centroid_offset(part.shape);
        let pivot = Spot::new(rows[0].dot(&offset), rows[1].dot(&offset));
        let normals = edge_normals(spread)
            .into_iter()
            .zip(part.edges)
            .filter(|edge| edge.1);
        let walls: Vec<_> = normals
            .map(|(normal, _)| normal.over(&-normal.dot(&pivot)))
            .collect();
        let round = walls
            .iter()
            .map(|&wall| norm(wall))
            .fold((1.0 - norm(pivot)).recip(), f64::max);
        let stretch = (rows[0].length_squared().max(rows[1].length_squared())
            + rows[0].dot(&rows[1]).abs())
        .sqrt();
        let centroid = &sketch.centroid(part.shape)
            + &sketch.along_sides(part.offset.map(|count| count as f64));
        Self {
            part,
            centroid,
            rows,
            pivot,
            walls,
            weight,
            steepness: (round + TIE_BREAK) * stretch * weight,
        }
    }

    /// About the least factor by which the shape, grown about its centroid, holds the point here.
    pub fn at(&self, point: Spot) -> f64 {
        let offset = &point - &self.centroid;
        let local = Spot::new(self.rows[0].dot(&offset), self.rows[1].dot(&offset));
        if self.walls.is_empty() {
            return self.weight * norm(local);
        }
        let (along, room) = (self.pivot.dot(&local), 1.0 - self.pivot.length_squared());
        let arc = (along + (along * along + room * local.length_squared()).sqrt()) / room;
        let factor = self
            .walls
            .iter()
            .map(|wall| wall.dot(&local))
            .fold(arc, f64::max);
        self.weight * (factor + TIE_BREAK * (norm(local) - factor))
    }
}

/// The parts that may reach the tile at `corner` once grown by `growth`; `None` if too many do.
pub(super) fn place(
    sketch: &Sketch,
    corner: Spot,
    growth: f64,
    weights: &[f64],
) -> Option<Vec<Gauge>> {
    let sides = sketch.sides();
    let area = sides[0].cross(&sides[1]).abs();
    let mut gauges = Vec::new();
    for (shape, kind) in sketch.kinds.iter().enumerate() {
        let parts: &[[bool; 2]] = match kind {
            Kind::Sector(Opening::Convex | Opening::Straight) => &[[true, true]],
            Kind::Sector(Opening::Reflex) => &[[true, false], [false, true]],
            _ => &[[false, false]],
        };
        let lean = if *kind == Kind::Ellipse {
            sketch.number(shape, SPREAD).abs()
        } else {
            0.0
        };
        let reach = growth
            * (sketch
                .number(shape, LENGTH)
                .max(sketch.number(shape, BREADTH))
                + lean);
        let reach = reach + growth * norm(sketch.centroid_offset(shape));
        let at = sketch.in_sides(&sketch.centroid(shape) - &corner);
        let mut ranges = [0..=0, 0..=0];
        let mut count = 1.0;
        for axis in 0..sketch.periods() {
            let span = reach * norm(sides[1 - axis]) / area;
            ranges[axis] =
                (-span - at[axis]).ceil() as i64..=(1.0 + span - at[axis]).floor() as i64;
            count *= 2.0 * span + 2.0;
        }
        if !count.is_finite() || count + gauges.len() as f64 > MAX_COPIES as f64 {
            return None;
        }
        for offset in ranges[0]
            .clone()
            .flat_map(|i| ranges[1].clone().map(move |j| [i, j]))
        {
            gauges.extend(parts.iter().map(|&edges| {
                Gauge::new(
                    sketch,
                    Part {
                        shape,
                        edges,
                        offset,
                    },
                    weights[shape],
                )
            }));
        }
    }
    Some(gauges)
}
