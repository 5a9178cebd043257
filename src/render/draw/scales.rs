//! The coordinates along a map's frame, and its scale bar.

use rug::float::Round;

use super::canvas::Canvas;
use crate::prove::erased::OrderBy;
use crate::render::figures::{Units, coordinate, figure};
use crate::render::svg::{INK, Svg};
use crate::trusted::geometry::Vec2;

/// A frame's side is searched for round coordinates in this many steps.
const STEPS: u32 = 200;

/// The greatest of 1, 2 or 5 times a power of ten that is at most `size`.
fn round_below(size: f64) -> f64 {
    let decade = 10f64.powf(size.log10().floor());
    decade
        * [5.0, 2.0]
            .into_iter()
            .find(|digit| digit * decade <= size)
            .unwrap_or(1.0)
}

/// Marks the lower and the left side of a map whose upper left corner is at `corner` on the page.
/// `outward` gives the input's coordinates of a point of the frame.
pub(super) fn ticks(
    page: &mut Svg,
    canvas: &Canvas,
    corner: [f64; 2],
    outward: impl Fn(Vec2<f64>) -> Vec2<f64>,
    suffix: &str,
) {
    let [width, height] = canvas.size();
    for (axis, length) in [width, height].into_iter().enumerate() {
        let pixel = |share: f64| {
            [
                Vec2::new(share * width, height),
                Vec2::new(0.0, (1.0 - share) * height),
            ][axis]
        };
        let value = |step: u32| {
            let Vec2 { x, y } = outward(canvas.point(pixel(f64::from(step) / f64::from(STEPS))));
            [x, y][axis]
        };
        let values: Vec<_> = (0..=STEPS).map(value).collect();
        let mut changes: Vec<_> = values
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .collect();
        changes.order_by(f64::total_cmp);
        let usual = changes[changes.len() / 2];
        let (spacing, mut last) = (
            round_below(usual * f64::from(STEPS) * 170.0 / length),
            f64::MIN,
        );
        for (step, pair) in values.windows(2).enumerate() {
            let mark = (pair[0].max(pair[1]) / spacing).floor() * spacing;
            let share = (step as f64 + (mark - pair[0]) / (pair[1] - pair[0])) / f64::from(STEPS);
            // A longitude jumps at the antimeridian.
            let is_crossed =
                mark > pair[0].min(pair[1]) && (pair[1] - pair[0]).abs() < 20.0 * usual;
            let has_room =
                share * length - last >= 55.0 && (15.0..length - 15.0).contains(&(share * length));
            if !is_crossed || !has_room {
                continue;
            }
            last = share * length;
            let (x, y) = (corner[0] + pixel(share).x, corner[1] + pixel(share).y);
            let (stroke, label) = (
                ["v4", "h-4"][axis],
                format!("{}{suffix}", coordinate(mark + 0.0)),
            );
            page.element(format_args!(
                r#"path d="M{x:.1} {y:.1}{stroke}" stroke="{INK}" stroke-width=".6""#
            ));
            let (place, turn) = [([x, y + 15.0], 0), ([x - 7.0, y], -90)][axis];
            let style = format!(
                r#"font-size="10" text-anchor="middle" transform="rotate({turn} {:.1} {:.1})""#,
                place[0], place[1]
            );
            page.text(place, style, &label);
        }
    }
}

/// Draws a bar in the map's lower left corner. A pixel is `pixel` of the cover's units long.
pub(super) fn bar(canvas: &mut Canvas, pixel: f64, units: &Units, remark: &str) {
    let [width, height] = canvas.size();
    let (symbol, unit) = units.suiting(0.25 * width * pixel);
    let length = round_below(0.25 * width * pixel / unit.to_f64());
    let Some(shown) = rug::Rational::from_f64(length).filter(|_| length > 0.0) else {
        return;
    };
    let (pixels, y) = (length * unit.to_f64() / pixel, height - 10.0);
    for (colour, weight) in [("#fff", 4.0), (INK, 1.2)] {
        canvas.svg.element(format_args!(r#"path d="M12 {:.1}v4h{pixels:.1}v-4" fill="none" stroke="{colour}" stroke-width="{weight}""#, y - 4.0));
    }
    let label = format!("{} {symbol}{remark}", figure(&shown, 3, Round::Nearest));
    canvas.svg.text(
        [12.0, y - 9.0],
        r##"font-size="10" stroke="#fff" stroke-width="3" paint-order="stroke""##,
        &label,
    );
}
