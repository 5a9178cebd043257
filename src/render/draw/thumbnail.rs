//! A small picture of a cover round one polygon, with no words.

use super::canvas::Canvas;
use super::palette::Palette;
use super::view::{copies, draw_band};
use crate::prove::filter::{Rect, Scene};
use crate::render::svg::INK;
use crate::trusted::geometry::Point;

const PIXELS: f64 = 300.0;
/// The room round the polygon, as a part of its longer side.
const MARGIN: f64 = 0.08;

pub(crate) fn thumbnail(scene: &Scene, polygon: &[Point], title: &str) -> String {
    let corners: Vec<_> = polygon
        .iter()
        .map(|corner| scene.frame.local(corner).to_f64())
        .collect();
    let rect = Rect::around(corners.iter().copied());
    let view = rect.padded(MARGIN * rect.longer_side());
    let (mut canvas, copies) = (Canvas::new(view, PIXELS, 2), copies(scene, &view));
    Palette::new(&copies, 1.0).draw(&copies, &mut canvas);
    draw_band(&mut canvas, scene, &view);
    canvas.svg.element(format!(
        r#"path d="{}" fill="none" stroke="{INK}""#,
        canvas.path(&[corners])
    ));
    canvas.svg.document(canvas.size(), title)
}
