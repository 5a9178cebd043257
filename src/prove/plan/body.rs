//! The planner's view of a convex piece of a shape.

use std::rc::Rc;

use rug::Float;

use super::float_cell::{Edge, SHADOW_DOUBT, Sketch, Spot};
use super::position::unit_at;
use crate::prove::filter::Frame;
use crate::trusted::geometry::{Conic, Offset, Piece, Region, Shape, Vec2};
use crate::trusted::kernel::PieceName;
use crate::trusted::number::Scalar;

/// Maps an ellipse to the unit circle.
#[derive(Clone)]
pub(super) struct Rounding<T> {
    pub center: Vec2<T>,
    pub rows: [Vec2<T>; 2],
}

impl<T: Scalar> Rounding<T> {
    pub fn vector(&self, vector: &Vec2<T>) -> Vec2<T> {
        Vec2::new(self.rows[0].dot(vector), self.rows[1].dot(vector))
    }

    pub fn point(&self, point: &Vec2<T>) -> Vec2<T> {
        self.vector(&(point - &self.center))
    }
}

/// An ellipse or a circle in the patch's frame.
pub(super) struct Oval {
    pub axes: [Vec2<Float>; 2],
    pub rounding: Rounding<Float>,
    shadow: Rounding<f64>,
    /// About the major and the minor semi-axis.
    pub length: Float,
    thickness: Float,
    doubt: f64,
    pub exact: Conic,
}

impl Oval {
    fn new(shape: &Shape, exact: Conic, frame: &Frame, bits: u32) -> Rc<Self> {
        let center = frame
            .local(shape.center())
            .map(|part| part.approximate(bits));
        let [u, v] = shape
            .axes()
            .map(|axis| axis.map(|part| (part / &frame.unit).approximate(bits)));
        let (area, length) = (
            u.cross(&v),
            (u.length_squared() + v.length_squared()).sqrt(),
        );
        let rows = [-&v.perpendicular(), u.perpendicular()].map(|row| row.over(&area));
        let shadow = Rounding {
            center: center.map(Float::to_f64),
            rows: rows.each_ref().map(|row| row.map(Float::to_f64)),
        };
        let doubt =
            SHADOW_DOUBT * (1.0 + shadow.center.x.abs() + shadow.center.y.abs() + length.to_f64());
        let rounding = Rounding { center, rows };
        Rc::new(Self {
            axes: [u, v],
            rounding,
            shadow,
            thickness: area / &length,
            length,
            doubt,
            exact,
        })
    }

    pub fn of_region(region: &Region, frame: &Frame, bits: u32) -> Option<Rc<Self>> {
        let Region::Disc { center, radius } = region else {
            return None;
        };
        let disc = Shape::disc(center, radius);
        Some(Self::new(&disc, Conic::circle(center, radius), frame, bits))
    }

    /// Near the outline, about the distance to it; positive inside.
    pub fn depth(&self, spot: &Spot) -> Float {
        ((1 - self.rounding.point(&spot.at).length_squared()) * &self.thickness) >> 1u32
    }

    fn shadow_depth(&self, spot: &Spot) -> f64 {
        0.5 * (1.0 - self.shadow.point(&spot.shadow).length_squared()) * self.thickness.to_f64()
    }

    pub fn clears(&self, spot: &Spot, margin: &Float) -> bool {
        match self.shadow_depth(spot) {
            depth if depth.is_finite() && depth.abs() > self.doubt => depth > 0.0,
            _ => self.depth(spot) >= *margin,
        }
    }

    pub fn holds(&self, cell: &Sketch, margin: &Float) -> bool {
        cell.corners().all(|corner| self.clears(corner, margin))
    }

    /// Whether the shadows show the cell to be well clear of it.
    fn misses(&self, cell: &Sketch) -> bool {
        let corners: Vec<_> = cell
            .corners()
            .map(|corner| self.shadow.point(&corner.shadow))
            .collect();
        let nearest_on = |(from, to): (&Vec2<f64>, &Vec2<f64>)| {
            let along = to - from;
            from + &along
                .times(&(-from.dot(&along) / along.length_squared().max(1e-300)).clamp(0.0, 1.0))
        };
        let sides = corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .map(nearest_on);
        let nearest = sides.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        nearest.is_some_and(|nearest| {
            let limit =
                nearest.length_squared().sqrt() * (1.0 + self.doubt / self.thickness.to_f64());
            corners.iter().all(|corner| corner.dot(&nearest) > limit)
        })
    }

    /// The point at a position round the outline, moved at least `inwards` towards the centre.
    pub fn point_at(&self, position: &Float, inwards: &Float) -> Vec2<Float> {
        let unit = unit_at(position).times(&(1 - inwards.clone() / &self.thickness));
        self.image(&unit)
    }

    /// The inverse of the rounding.
    pub fn image(&self, unit: &Vec2<Float>) -> Vec2<Float> {
        &(&self.rounding.center + &self.axes[0].times(&unit.x)) + &self.axes[1].times(&unit.y)
    }
}

pub(super) struct Body {
    pub name: PieceName,
    pub shape: Shape,
    pub sides: Vec<Rc<Edge>>,
    pub oval: Option<Rc<Oval>>,
}

impl Body {
    pub fn all_of(
        shape: Shape,
        pieces: &[Piece],
        copy: (usize, Offset),
        frame: &Frame,
        bits: u32,
    ) -> Vec<Self> {
        let oval = pieces[0]
            .conic
            .clone()
            .map(|conic| Oval::new(&shape, conic, frame, bits));
        let body = |(piece, exact): (usize, &Piece)| Self {
            name: PieceName {
                shape: copy.0,
                offset: copy.1,
                piece,
            },
            shape: shape.clone(),
            sides: exact
                .sides
                .iter()
                .map(|side| Edge::exact(side.clone(), frame, bits))
                .collect(),
            oval: oval.clone(),
        };
        pieces.iter().enumerate().map(body).collect()
    }

    /// Whether both are pieces of the same copy.
    pub fn is_kin(&self, other: &Self) -> bool {
        (self.name.shape, self.name.offset) == (other.name.shape, other.name.offset)
    }

    pub fn clears(&self, spot: &Spot, margin: &Float) -> bool {
        self.sides.iter().all(|side| side.clears(spot, margin))
            && self.oval.iter().all(|oval| oval.clears(spot, margin))
    }

    pub fn holds(&self, cell: &Sketch, margin: &Float) -> bool {
        cell.corners().all(|corner| self.clears(corner, margin))
    }

    /// Whether it plainly has no area in common with the cell.
    pub fn misses(&self, cell: &Sketch, noise: &Float) -> bool {
        self.sides
            .iter()
            .any(|side| cell.corners().all(|corner| !side.clears(corner, noise)))
            || self.oval.iter().any(|oval| oval.misses(cell))
    }
}

/// The candidate that is deepest at a spot.
pub(super) fn deepest(bodies: &[Body], candidates: &[usize], spot: &Spot) -> Option<usize> {
    let shadow_depth = |body: &Body| {
        let depths = body
            .sides
            .iter()
            .map(|side| side.shadow_depth(spot) - SHADOW_DOUBT);
        depths
            .chain(
                body.oval
                    .iter()
                    .map(|oval| oval.shadow_depth(spot) - oval.doubt),
            )
            .fold(1.0, f64::min)
    };
    let shadows = candidates
        .iter()
        .map(|&body| (shadow_depth(&bodies[body]), body));
    let (depth, body) = shadows.max_by(|a, b| a.0.total_cmp(&b.0))?;
    if depth > 0.0 && bodies[body].clears(spot, &Float::new(64)) {
        return Some(body);
    }
    let depth = |body: &Body| {
        let depths = body.sides.iter().map(|side| side.line.value_at(&spot.at));
        depths
            .chain(body.oval.iter().map(|oval| oval.depth(spot)))
            .fold(Float::with_val(spot.at.x.prec(), 1), |a, b| a.min(&b))
    };
    let depths = candidates.iter().map(|&body| (depth(&bodies[body]), body));
    depths.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
