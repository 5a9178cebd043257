//! Polygons inside and round every shape, and what their union leaves of the region.
//!
//! `geo` snaps to a grid of about 1e-9 of what it is given, so this cross-checks and draws but
//! never decides.

mod window;

use geo::algorithm::bool_ops::FillRule;
use geo::{Area, BooleanOps, LineString, MultiPolygon, OpType, Polygon};

use crate::prove::filter::{Rect, Scene};
use crate::trusted::geometry::Vec2;
pub(crate) use window::{Convex, Fit, Window};

/// A pair of areas, in the cover's units, between which the true one lies up to snapping.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bracket {
    /// The lesser estimate.
    pub low: f64,
    /// The greater estimate.
    pub high: f64,
}

/// The share of the tile that fewer than `k` shapes hold, from polygons of `segments` sides.
pub fn uncovered_share(scene: &Scene, k: usize, segments: usize) -> Bracket {
    let rect = scene.border.outer_box;
    let (window, ids): (_, Vec<_>) = (Window::over(rect, segments), scene.near(&rect).collect());
    let boxes: Vec<_> = (0..scene.parts().len()).map(|part| (part, rect)).collect();
    let share = |fit| {
        window
            .uncovered(scene, &boxes, &ids, k, fit)
            .unsigned_area()
            * window.area_scale()
            / tile_area(scene)
    };
    Bracket {
        low: share(Fit::Circumscribed),
        high: share(Fit::Inscribed),
    }
}

/// The density as the areas of polygons of `segments` sides give it.
pub fn density(scene: &Scene, segments: usize) -> Bracket {
    let total = |fit| {
        let areas = scene.cover.all_shapes().map(|shape| {
            let rough = crate::prove::filter::FloatShape::of_shape(&shape, &scene.frame);
            let window = Window::over(
                rough.outer_box().padded(rough.outer_box().longer_side()),
                segments,
            );
            union(window.pieces(&rough, fit)).unsigned_area() * window.area_scale()
        });
        areas.sum::<f64>() / tile_area(scene)
    };
    Bracket {
        low: total(Fit::Inscribed),
        high: total(Fit::Circumscribed),
    }
}

/// The tile's area in the scene's frame.
pub(crate) fn tile_area(scene: &Scene) -> f64 {
    (scene.cover.region.area() / scene.frame.unit.square()).to_f64()
}

fn polygons(pieces: impl IntoIterator<Item = Convex>) -> MultiPolygon {
    let polygon = |corners: Convex| {
        Polygon::new(
            corners.iter().map(|corner| (corner.x, corner.y)).collect(),
            Vec::new(),
        )
    };
    pieces
        .into_iter()
        .filter(|corners| corners.len() > 2)
        .map(polygon)
        .collect()
}

/// Pieces turn counter-clockwise, so each operand is where its winding number is positive.
fn combine(first: &MultiPolygon, second: &MultiPolygon, operation: OpType) -> MultiPolygon {
    first.boolean_op_with_fill_rule(second, operation, FillRule::Positive)
}

fn union(pieces: Vec<Convex>) -> MultiPolygon {
    combine(&polygons(pieces), &MultiPolygon::empty(), OpType::Union)
}

/// What fewer than `k` shapes hold of the union of `region`. Each shape is a list of pieces.
pub(crate) fn uncovered(region: Vec<Convex>, shapes: Vec<Vec<Convex>>, k: usize) -> MultiPolygon {
    let whole = Rect::around(region.iter().flatten().copied());
    if whole == Rect::EMPTY {
        return MultiPolygon::empty();
    }
    // Each clockwise box round the region takes one from the number of shapes at every point.
    let mut clockwise = whole.padded(0.01 * whole.longer_side()).corners();
    clockwise.reverse();
    let mut held = polygons(vec![clockwise.into(); k - 1]);
    for pieces in shapes {
        held.0.extend(if k > 1 && pieces.len() > 1 {
            union(pieces)
        } else {
            polygons(pieces)
        });
    }
    combine(&polygons(region), &held, OpType::Difference)
}

/// A polygon's outline and then its holes, each without the closing point.
pub(crate) fn rings(polygon: &Polygon) -> impl Iterator<Item = Vec<Vec2<f64>>> {
    let points = |ring: &LineString| {
        ring.0
            .iter()
            .skip(1)
            .map(|point| Vec2::new(point.x, point.y))
            .collect()
    };
    [polygon.exterior()]
        .into_iter()
        .chain(polygon.interiors())
        .map(points)
}

impl Window {
    /// What the copies leave of these parts of the region, each within its box.
    pub(crate) fn uncovered(
        &self,
        scene: &Scene,
        boxes: &[(usize, Rect)],
        ids: &[u32],
        k: usize,
        fit: Fit,
    ) -> MultiPolygon {
        let region = boxes
            .iter()
            .map(|(part, rect)| self.part(&scene.parts()[*part], rect, fit.opposite()));
        uncovered(
            region.collect(),
            ids.iter()
                .map(|&id| self.pieces(&scene.floats[id as usize], fit))
                .collect(),
            k,
        )
    }
}
