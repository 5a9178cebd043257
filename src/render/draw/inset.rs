//! An enlargement of the place round a witness, at any depth.

use geo::{Area, MultiPolygon};
use rug::Float;

use super::canvas::Canvas;
use super::palette::GAP;
use crate::prove::Witness;
use crate::prove::filter::{Frame, Rect, Scene};
use crate::prove::overlay::{Convex, Window, rings, uncovered};
use crate::render::svg::INK;
use crate::trusted::geometry::{Region, Shape, Vec2};

/// The window is the largest of which the gap fills this much.
const FILLED: f64 = 0.015;

struct Enlargement {
    frame: Frame,
    region: Vec<Convex>,
    shapes: Vec<Vec<Convex>>,
    gap: MultiPolygon,
}

impl Enlargement {
    fn new(scene: &Scene, witness: &Witness, k: usize, exponent: i32) -> Self {
        let (frame, window) = (
            Frame::near(&witness.point(), exponent),
            Window::whole_frame(),
        );
        let reach = 1.1 * (&frame.unit / &scene.frame.unit).to_f64() + 1e-13;
        let rect = Rect::at(scene.frame.local(&witness.point()).to_f64()).padded(reach);
        let parts = scene
            .parts()
            .iter()
            .filter(|part| part.outer_box.meets(&rect));
        let region = match &scene.cover.region {
            Region::Disc { center, radius } => {
                window.exact_pieces(&Shape::disc(center, radius), &frame)
            }
            _ => parts
                .map(|part| window.exact_part(&part.corners, &frame))
                .collect(),
        };
        let mut ids: Vec<_> = scene.near(&rect).collect();
        ids.sort_unstable();
        let shapes: Vec<_> = ids
            .iter()
            .map(|&id| window.exact_pieces(&scene.shape(id), &frame))
            .collect();
        Self {
            gap: uncovered(region.clone(), shapes.clone(), k),
            frame,
            region,
            shapes,
        }
    }
}

/// The drawing, and its width in the cover's units.
pub(super) fn around(scene: &Scene, witness: &Witness, k: usize, pixels: f64) -> (Canvas, String) {
    // A witness has about as many decimals as its gap needs.
    let decimals = witness
        .text()
        .iter()
        .map(|text| text.split('.').nth(1).map_or(0, str::len))
        .max()
        .unwrap_or(0) as i32;
    let mut too_wide = scene.frame.unit.enclose(64).hi().get_exp().unwrap_or(0)
        - 5
        - scene.floats.len().ilog2() as i32 / 2;
    let mut fitting = (-4 * decimals).min(too_wide) - 60;
    while too_wide - fitting > 1 {
        let middle = (too_wide + fitting).div_euclid(2);
        let filled = Enlargement::new(scene, witness, k, middle)
            .gap
            .unsigned_area()
            > 4.0 * FILLED;
        *(if filled { &mut fitting } else { &mut too_wide }) = middle;
    }
    let Enlargement {
        frame,
        region,
        shapes,
        gap,
    } = Enlargement::new(scene, witness, k, fitting);
    let mut canvas = Canvas::new(
        Rect {
            min: [-1.0; 2],
            max: [1.0; 2],
        },
        pixels,
        2,
    );
    canvas
        .svg
        .open(r##"fill="#0072b2" fill-opacity=".24" stroke="#0072b2" stroke-width=".9""##);
    for pieces in shapes {
        canvas
            .svg
            .element(format!(r#"path d="{}""#, canvas.path(&pieces)));
    }
    canvas.svg.close();
    let gap: Vec<_> = gap.iter().flat_map(rings).collect();
    canvas.svg.element(format!(
        r#"path d="{}" fill="{GAP}" fill-rule="evenodd""#,
        canvas.path(&gap)
    ));
    let outline: Vec<_> = uncovered(region, Vec::new(), 1)
        .iter()
        .flat_map(rings)
        .collect();
    canvas.svg.element(format!(
        r#"path d="{}" fill="none" stroke="{INK}" stroke-width="1.6""#,
        canvas.path(&outline)
    ));
    let place: Vec2<f64> = frame.local(&witness.point()).to_f64();
    canvas.cross(place);
    (canvas, format!("{:.2e}", Float::with_val(32, 2) << fitting))
}
