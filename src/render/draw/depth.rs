//! Shades a region by how many shapes hold each point.

use super::canvas::Canvas;
use crate::prove::Options;
use crate::prove::area::{Margins, Outline};
use crate::prove::erased::parallel;
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatScene, Rect, Scene};
use crate::prove::overlay::tile_area;
use crate::trusted::geometry::Vec2;

/// From the fewest shapes to the most.
const SHADES: [&str; 5] = ["#e3eef8", "#bcd7ec", "#8cbcde", "#5a9bcb", "#3178b4"];
/// Up to this depth and this many shapes, shades follow the true arcs; beyond, a grid of cells.
const MAX_TRACED_DEPTH: usize = 16;
const MAX_TRACED_SHAPES: usize = 10_000;
const SIDES: f64 = 96.0;
/// The cells along a side of the grid that chooses the shades, and of the one that is drawn.
const SAMPLED: usize = 40;
const DRAWN: usize = 300;

/// The point at these places on a grid of `side` by `side` cells over the tile's box.
fn grid_point(scene: &FloatScene, side: usize, column: f64, row: f64) -> Vec2<f64> {
    let (Rect { min, .. }, [width, height]) =
        (scene.border.outer_box, scene.border.outer_box.size());
    Vec2::new(
        min[0] + width * column / side as f64,
        min[1] + height * row / side as f64,
    )
}

fn depth_in(scene: &FloatScene, side: usize, column: usize, row: usize) -> (usize, Rect) {
    let (mut depth, middle) = (
        0,
        Rect::at(grid_point(
            scene,
            side,
            column as f64 + 0.5,
            row as f64 + 0.5,
        )),
    );
    scene.index.any(&middle, |id| {
        depth += usize::from(relation(&scene.shapes[id as usize], &middle) != Relation::Misses);
        false
    });
    (depth, middle)
}

/// The least depth of each shade. The shades have about equal areas, where depths vary enough.
fn classes(scene: &FloatScene) -> Vec<usize> {
    let samples =
        (0..SAMPLED * SAMPLED).map(|at| depth_in(scene, SAMPLED, at % SAMPLED, at / SAMPLED));
    let covered = samples.filter(|(depth, place)| {
        *depth >= scene.k && scene.border.relation(place) != Relation::Misses
    });
    let mut depths: Vec<_> = covered.map(|sample| sample.0).collect();
    depths.sort_unstable();
    let mut classes = vec![scene.k];
    for step in 1..SHADES.len() {
        let share = depths
            .get(depths.len() * step / SHADES.len())
            .copied()
            .unwrap_or(0);
        let depth = share.max(classes[step - 1] + 1);
        if step > 2 && depths.last().is_none_or(|&deepest| deepest < depth) {
            break;
        }
        classes.push(depth);
    }
    classes
}

/// Rings round all of the tile that fewer than `scene.k` shapes hold.
fn traced(scene: FloatScene, tile: f64, options: &Options) -> Option<Vec<Vec<Vec2<f64>>>> {
    let margins = Margins::outwards(scene, tile);
    let ids = margins.meeting(&[scene.border.outer_box]);
    let outline = Outline::trace(margins, &ids, options).ok()?;
    Some(
        outline
            .pieces()
            .iter()
            .flat_map(|piece| outline.rings(piece, SIDES))
            .collect(),
    )
}

/// The same for the tile's box, as runs of cells.
fn in_cells(scene: &FloatScene, depths: &[Vec<usize>], k: usize) -> Vec<Vec<Vec2<f64>>> {
    let mut rings = Vec::new();
    for (row, depths) in depths.iter().enumerate() {
        let mut column = 0;
        for run in depths.chunk_by(|a, b| (*a < k) == (*b < k)) {
            let corners = [(column, row), (column + run.len(), row + 1)];
            let corners =
                corners.map(|(column, row)| grid_point(scene, DRAWN, column as f64, row as f64));
            rings.extend((run[0] < k).then(|| Rect::around(corners).corners().into()));
            column += run.len();
        }
    }
    rings
}

/// Fills `region`, which is path data, and returns the legend.
pub(super) fn shade(
    canvas: &mut Canvas,
    scene: &Scene,
    region: &str,
    options: &Options,
) -> Vec<(String, &'static str)> {
    let floats = scene.in_floats(options.k);
    let classes = classes(&floats);
    let is_traced =
        classes[classes.len() - 1] <= MAX_TRACED_DEPTH && floats.shapes.len() <= MAX_TRACED_SHAPES;
    let row = |row| {
        Some(
            (0..DRAWN)
                .map(|column| depth_in(&floats, DRAWN, column, row).0)
                .collect(),
        )
        .filter(|_| options.check_time().is_ok())
    };
    let rows = parallel::numbered(if is_traced { 0 } else { DRAWN }, &row);
    let depths: Option<Vec<Vec<_>>> = rows.into_iter().collect();
    let fewer_than = |&k: &usize| match is_traced {
        true => traced(FloatScene { k, ..floats }, tile_area(scene), options),
        false => Some(in_cells(&floats, depths.as_ref()?, k)),
    };
    // A class is all that is shallower than the next, with the shallower classes drawn over it.
    let mut layers: Vec<_> = classes[1..]
        .iter()
        .map_while(fewer_than)
        .map(|rings| canvas.path(&rings))
        .collect();
    layers.push(region.into());
    for (path, shade) in layers.iter().zip(SHADES).rev() {
        canvas.svg.element(format_args!(
            r#"path d="{path}" fill="{shade}" fill-rule="evenodd""#
        ));
    }
    if !is_traced {
        let outside = canvas.path(&[floats
            .border
            .outer_box
            .padded(1.0 / canvas.zoom())
            .corners()
            .into()])
            + region;
        canvas.svg.element(format_args!(
            r##"path d="{outside}" fill="#fff" fill-rule="evenodd""##
        ));
    }
    let label = |at: usize| {
        let start = if at == 0 { "shapes at a point: " } else { "" };
        match (
            classes[at],
            classes.get(at + 1).filter(|_| at + 1 < layers.len()),
        ) {
            (depth, None) => format!("{start}{depth} or more"),
            (depth, Some(next)) if depth + 1 == *next => format!("{start}{depth}"),
            (depth, Some(next)) => format!("{start}{depth}–{}", next - 1),
        }
    };
    (0..layers.len()).map(label).zip(SHADES).collect()
}
