//! Names beside the centres of shapes and a file's own points, as in a paper's figure.

use super::canvas::Canvas;
use super::{Picture, Style};
use crate::prove::filter::Rect;
use crate::render::svg::INK;
use crate::trusted::error::excerpt;
use crate::trusted::geometry::{Point, Vec2};
use crate::{CoverFile, Error, Result};

const MAX_LABELS: usize = 500;
/// Points within this many pixels share one label.
const SAME_PLACE: f64 = 1.5;

/// The points of `[define]`, where they lie in the finished cover.
fn named_points(file: &CoverFile) -> Result<Vec<(String, Point)>> {
    let mut scope = file.scope(&[])?;
    let matrix = file
        .document()
        .get("affine")
        .map(|table| scope.points(table.need("matrix")?))
        .transpose()?;
    let points = file
        .bindings()
        .iter()
        .filter(|(_, item)| item.is_array() || item.is_table());
    let place = |(name, item): &(String, _)| {
        let point = scope.point(item)?;
        let mapped = matrix
            .as_ref()
            .map(|rows| Vec2::new(rows[0].dot(&point), rows[1].dot(&point)));
        Ok((name.clone(), mapped.unwrap_or(point)))
    };
    points.map(place).collect()
}

impl Picture<'_> {
    pub(super) fn add_labels(&self, canvas: &mut Canvas, style: &Style) -> Result<()> {
        let (scene, mut labels) = (self.scene, Vec::new());
        if let Some(file) = self
            .input
            .and_then(|input| input.written())
            .filter(|_| style.points)
        {
            let points = named_points(file)?.into_iter();
            labels.extend(
                points
                    .map(|(name, point)| (name, canvas.pixel(scene.frame.local(&point).to_f64()))),
            );
        }
        let named = labels.len();
        let near = scene
            .border
            .outer_box
            .padded(if scene.lattice.is_some() { 1e-6 } else { 9.0 });
        for (shape, id) in scene
            .floats
            .iter()
            .zip(0..)
            .filter(|shape| style.centers && near.meets(&Rect::at(shape.0.center)))
        {
            labels.push((
                self.site_name(scene.origin_of(id).0),
                canvas.pixel(shape.center),
            ));
        }
        let sites = self
            .sensor_sites()
            .into_iter()
            .enumerate()
            .filter(|_| style.centers);
        labels.extend(sites.map(|(shape, site)| (self.site_name(shape), canvas.pixel(site))));
        let page = Rect {
            min: [0.0; 2],
            max: canvas.size(),
        };
        if labels
            .iter()
            .filter(|label| page.meets(&Rect::at(label.1)))
            .count()
            > MAX_LABELS
        {
            return Err(Error::limit(format!(
                "at most {MAX_LABELS} points are labelled"
            )));
        }
        let mut shown: Vec<(usize, String, Vec2<f64>)> = Vec::new();
        for (at, (name, place)) in labels
            .into_iter()
            .enumerate()
            .filter(|label| page.meets(&Rect::at(label.1.1)))
        {
            match shown
                .iter_mut()
                .find(|earlier| (&earlier.2 - &place).length_squared().sqrt() < SAME_PLACE)
            {
                // A centre that has a name needs no number.
                Some(earlier) if earlier.0 < named && at >= named => {}
                Some(earlier) => earlier.1 += &format!(", {name}"),
                None => shown.push((at, name, place)),
            }
        }
        for (_, words, Vec2 { x, y }) in shown {
            canvas.svg.element(format_args!(
                r#"circle cx="{x:.2}" cy="{y:.2}" r="2.2" fill="{INK}""#
            ));
            let (x, anchor) = if x > page.max[0] - 80.0 {
                (x - 4.0, "end")
            } else {
                (x + 4.0, "start")
            };
            let style = format!(
                r##"font-size="13" text-anchor="{anchor}" stroke="#fff" stroke-width="2.5" paint-order="stroke""##
            );
            canvas
                .svg
                .text([x, (y - 5.0).max(13.0)], style, &excerpt(&words));
        }
        Ok(())
    }
}
