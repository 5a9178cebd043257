//! What a picture shows round the tile.

use super::canvas::Canvas;
use crate::prove::filter::{FloatShape, Rect, Scene};
use crate::render::svg::INK;
use crate::trusted::geometry::{Lattice, Point, Region, Vec2};
use crate::trusted::number::Bounds;

/// With more shapes than this in view, only the region and its gaps are drawn.
pub(super) const MAX_SHAPES: usize = 200_000;
/// A finite region's view takes in its shapes whole, as far as this many times its own size.
const MAX_SURROUND: f64 = 2.5;

/// The view, and the copies to draw in it. It makes no room for more than `most` shapes.
pub(super) fn shown(scene: &Scene, most: usize) -> (Rect, Vec<FloatShape>) {
    let tile = scene.border.outer_box;
    let [width, height] = tile.size();
    let view = match scene.cover.region {
        Region::Plane { .. } => tile.padded(0.3 * tile.longer_side()),
        Region::Strip { .. } => {
            let (across, up) = (
                (0.6 * width).max(1.6 * height - width / 2.0),
                (0.45 * height).max(0.1 * width),
            );
            Rect {
                min: [tile.min[0] - across, tile.min[1] - up],
                max: [tile.max[0] + across, tile.max[1] + up],
            }
        }
        _ => {
            let reaching = scene
                .floats
                .iter()
                .zip(scene.border.reached_by(&scene.floats));
            let shapes: Vec<_> = reaching
                .filter(|&(_, reaches)| reaches)
                .map(|(shape, _)| shape.clone())
                .collect();
            let room = tile.padded(MAX_SURROUND * tile.longer_side());
            let boxes = shapes
                .iter()
                .map(FloatShape::outer_box)
                .filter(|&rect| room.union(rect) == room && shapes.len() <= most);
            let view = boxes.fold(tile.padded(0.05 * tile.longer_side()), Rect::union);
            return (view.padded(0.03 * view.longer_side()), shapes);
        }
    };
    (view, copies(scene, &view))
}

/// Path data for the tile.
pub(super) fn outline(canvas: &Canvas, scene: &Scene) -> String {
    if let Some(disc) = &scene.border.disc {
        return canvas.outline(disc);
    }
    let Region::Polygon(polygons) = &scene.cover.region else {
        return canvas.path(&[scene.border.edges.iter().map(|edge| edge[0]).collect()]);
    };
    let ring = |points: &[Point]| {
        points
            .iter()
            .map(|point| scene.frame.local(point).to_f64())
            .collect()
    };
    canvas.path(
        &polygons
            .rings()
            .map(|(points, _)| ring(points))
            .collect::<Vec<_>>(),
    )
}

/// The copies in view; with too many, only those that reach the tile.
pub(super) fn copies(scene: &Scene, view: &Rect) -> Vec<FloatShape> {
    let neighbours = |lattice: &Lattice| {
        let hull = Rect::around(view.corners().map(|corner| {
            let [x, y] = lattice.coordinates(&scene.frame.exact(corner));
            Vec2::new(x.to_f64(), y.to_f64())
        }));
        let window = [0, 1].map(|axis| Bounds {
            lo: hull.min[axis],
            hi: hull.max[axis],
        });
        let (mut copies, mut allowance) = (Vec::new(), MAX_SHAPES / 10);
        for shape in scene.cover.all_shapes() {
            for offset in lattice
                .copies_reaching(&shape, window, &mut allowance)
                .ok()?
            {
                copies.push(FloatShape::of_shape(
                    &shape.translated(&lattice.shift(offset)),
                    &scene.frame,
                ));
            }
        }
        Some(copies)
    };
    let mut copies = scene
        .lattice
        .as_ref()
        .and_then(neighbours)
        .unwrap_or_else(|| scene.floats.clone());
    copies.retain(|copy| copy.outer_box().meets(view));
    copies
}

/// Draws the edges of a strip, if the region is one.
pub(super) fn draw_band(canvas: &mut Canvas, scene: &Scene, view: &Rect) {
    if let Region::Strip { .. } = scene.cover.region {
        let Rect { min, max } = scene.border.outer_box;
        let band = Rect {
            min: [view.min[0] - 1.0, min[1]],
            max: [view.max[0] + 1.0, max[1]],
        };
        let band = canvas.path(&[band.corners().into()]);
        canvas.svg.element(format!(
            r#"path d="{band}" fill="none" stroke="{INK}" stroke-width=".8""#
        ));
    }
}
