//! Shades a region by how many shapes hold each point, along the true arcs.

use super::canvas::Canvas;
use crate::prove::Options;
use crate::prove::area::{Margins, Outline};
use crate::prove::filter::{FloatScene, Scene};
use crate::prove::overlay::tile_area;

/// From the fewest shapes to the most.
const SHADES: [&str; 5] = ["#e3eef8", "#bcd7ec", "#8cbcde", "#5a9bcb", "#3178b4"];
const MAX_DEPTH: usize = 64;
/// With more shapes than this, the region has one shade.
const MAX_SHAPES: usize = 30_000;
const SIDES: f64 = 96.0;

/// The least depth of each shade: the classes widen so as to span twice the mean depth.
fn classes(k: usize, mean: f64) -> Vec<usize> {
    let deepest = (2.0 * mean).clamp(k as f64 + 2.0, MAX_DEPTH as f64 + 2.0) - k as f64 + 1.0;
    let steps = if deepest > 4.0 { SHADES.len() } else { 3 };
    let mut classes = vec![k];
    for step in 1..steps {
        let depth = k - 1 + deepest.powf(step as f64 / (steps - 1) as f64).round() as usize;
        classes.push(depth.max(classes[step - 1] + 1));
    }
    classes.retain(|&depth| depth <= MAX_DEPTH);
    classes
}

/// Fills `region`, which is path data, and returns the legend.
pub(super) fn shade(
    canvas: &mut Canvas,
    scene: &Scene,
    region: &str,
    options: &Options,
) -> Vec<(String, &'static str)> {
    let (floats, tile) = (scene.in_floats(options.k), tile_area(scene));
    let within = |shape: &crate::prove::filter::FloatShape| {
        let ([u, v], rect) = (
            shape.axes(),
            shape
                .outer_box()
                .intersection(scene.border.outer_box)
                .size(),
        );
        (std::f64::consts::PI * u.cross(&v))
            .min(rect[0].max(0.0) * rect[1].max(0.0))
            .min(tile)
    };
    let mut classes = classes(
        options.k,
        scene.floats.iter().map(within).sum::<f64>() / tile,
    );
    classes.truncate(if scene.floats.len() > MAX_SHAPES {
        1
    } else {
        SHADES.len()
    });
    let fewer_than = |&k: &usize| {
        let margins = Margins::outwards(FloatScene { k, ..floats }, tile);
        let ids = margins.meeting(&[scene.border.outer_box]);
        let outline = Outline::trace(margins, &ids, options).ok()?;
        let rings: Vec<_> = outline
            .pieces()
            .iter()
            .flat_map(|piece| outline.rings(piece, SIDES))
            .collect();
        Some(canvas.path(&rings))
    };
    // A class is all that is shallower than the next, with the shallower classes drawn over it.
    let mut layers: Vec<_> = classes[1..].iter().map_while(fewer_than).collect();
    layers.push(region.into());
    for (path, shade) in layers.iter().zip(SHADES).rev() {
        canvas.svg.element(format_args!(
            r#"path d="{path}" fill="{shade}" fill-rule="evenodd""#
        ));
    }
    let label = |at: usize| match (
        classes[at],
        classes.get(at + 1).filter(|_| at + 1 < layers.len()),
    ) {
        (depth, None) => format!("{depth} or more"),
        (depth, Some(next)) if depth + 1 == *next => depth.to_string(),
        (depth, Some(next)) => format!("{depth}–{}", next - 1),
    };
    let label = |at| {
        if at == 0 {
            format!("shapes at a point: {}", label(0))
        } else {
            label(at)
        }
    };
    (0..layers.len()).map(label).zip(SHADES).collect()
}
