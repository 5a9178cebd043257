//! What a picture shows round the tile.

use super::MAX_SHAPES;
use super::canvas::Canvas;
use crate::prove::filter::{FloatShape, Rect, Scene};
use crate::render::svg::INK;
use crate::trusted::geometry::{Lattice, Region, Vec2};
use crate::trusted::number::Bounds;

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
        let Rect { min, max } = scene.partition.outer_box();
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
