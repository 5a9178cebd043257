//! Polygons inside and round every shape, and what their union leaves of the region.
//!
//! `geo` snaps to a grid of about 1e-9 of what it is given, so this cross-checks and draws but
//! never decides.

mod window;

use geo::algorithm::bool_ops::FillRule;
use geo::{Area, BooleanOps, LineString, MultiPolygon, OpType, Polygon};

use crate::prove::erased::parallel;
use crate::prove::filter::{FloatShape, Rect, Scene};
use crate::prove::{Options, Undecided};
use crate::trusted::geometry::Vec2;
pub(crate) use window::{Convex, Fit, Window};

const SHAPES_A_BOX: usize = 100;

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
    let whole = Bracket {
        low: 0.0,
        high: 1.0,
    };
    uncovered_share_in_time(
        scene,
        segments,
        &Options {
            k,
            ..Options::default()
        },
    )
    .unwrap_or(whole)
}

/// The same, overlaid a box at a time, so that it can be stopped.
pub(crate) fn uncovered_share_in_time(
    scene: &Scene,
    segments: usize,
    options: &Options,
) -> Result<Bracket, Undecided> {
    let within = |rect: Rect| {
        options.check_time()?;
        let (window, ids): (_, Vec<_>) =
            (Window::over(rect, segments), scene.near(&rect).collect());
        let parts = scene
            .parts()
            .iter()
            .enumerate()
            .filter(|part| part.1.outer_box.meets(&rect));
        let boxes: Vec<_> = parts.map(|part| (part.0, rect)).collect();
        let area = |fit| {
            window
                .uncovered(scene, &boxes, &ids, options.k, fit)
                .unsigned_area()
                * window.area_scale()
        };
        Ok([Fit::Circumscribed, Fit::Inscribed].map(area))
    };
    let boxes = scene
        .border
        .outer_box
        .divided(scene.floats.len() / SHAPES_A_BOX);
    let areas = parallel::try_map(&boxes, |&rect| within(rect))?;
    let [low, high] =
        [0, 1].map(|end| areas.iter().map(|area| area[end]).sum::<f64>() / tile_area(scene));
    Ok(Bracket { low, high })
}

/// The density as the areas of polygons of `segments` sides give it.
pub fn density(scene: &Scene, segments: usize) -> Bracket {
    density_in_time(scene, segments, &Options::default()).unwrap_or(Bracket {
        low: 0.0,
        high: f64::INFINITY,
    })
}

pub(crate) fn density_in_time(
    scene: &Scene,
    segments: usize,
    options: &Options,
) -> Result<Bracket, Undecided> {
    let areas = |number: usize| {
        options.check_time()?;
        let shape = FloatShape::of_shape(&scene.cover.shape(number), &scene.frame);
        let window = Window::over(
            shape.outer_box().padded(shape.outer_box().longer_side()),
            segments,
        );
        let area = |fit| union(window.pieces(&shape, fit)).unsigned_area() * window.area_scale();
        Ok([Fit::Inscribed, Fit::Circumscribed].map(area))
    };
    let areas = parallel::try_numbered(scene.cover.shape_count(), &areas)?;
    let [low, high] =
        [0, 1].map(|end| areas.iter().map(|area| area[end]).sum::<f64>() / tile_area(scene));
    Ok(Bracket { low, high })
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
