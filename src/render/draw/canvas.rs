//! SVG elements for things given in a frame's coordinates.

use std::f64::consts::PI;

use crate::prove::cover::outline::Stroke;
use crate::prove::filter::{FloatShape, Rect};
use crate::prove::overlay::{Fit, Window};
use crate::render::svg::{COLOURS, INK, Svg};
use crate::trusted::geometry::Vec2;

/// Renderers misplace an arc whose radius is more pixels than this.
const LARGEST_ARC: f64 = 1e4;

pub(crate) struct Canvas {
    view: Rect,
    /// Pixels to a unit of the frame.
    zoom: f64,
    decimals: usize,
    pub svg: Svg,
}

impl Canvas {
    /// The view's longer side gets `pixels`.
    pub fn new(view: Rect, pixels: f64, decimals: usize) -> Self {
        Self {
            view,
            zoom: pixels / view.longer_side(),
            decimals,
            svg: Svg::default(),
        }
    }

    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    pub fn size(&self) -> [f64; 2] {
        self.view.size().map(|side| side * self.zoom)
    }

    pub fn pixel(&self, point: Vec2<f64>) -> Vec2<f64> {
        Vec2::new(point.x - self.view.min[0], self.view.max[1] - point.y).times(&self.zoom)
    }

    /// The point of the frame at a pixel.
    pub fn point(&self, pixel: Vec2<f64>) -> Vec2<f64> {
        Vec2::new(
            self.view.min[0] + pixel.x / self.zoom,
            self.view.max[1] - pixel.y / self.zoom,
        )
    }

    pub fn at(&self, point: Vec2<f64>) -> String {
        let Vec2 { x, y } = self.pixel(point);
        format!("{x:.0$} {y:.0$}", self.decimals)
    }

    /// Path data for closed rings.
    pub fn path(&self, rings: &[Vec<Vec2<f64>>]) -> String {
        let ring = |ring: &Vec<Vec2<f64>>| {
            let mut points: Vec<_> = ring.iter().map(|&point| self.at(point)).collect();
            points.dedup();
            format!("M{}Z", points.join("L"))
        };
        rings
            .iter()
            .filter(|ring| !ring.is_empty())
            .map(ring)
            .collect()
    }

    /// Path data for a shape.
    pub fn outline(&self, rough: &FloatShape) -> String {
        let [u, v] = rough.axes();
        if u.length_squared().max(v.length_squared()).sqrt() * self.zoom > LARGEST_ARC {
            let window = Window::over(self.view.padded(4.0 * self.view.longer_side()), 1024);
            let pieces = window.pieces(rough, Fit::Inscribed).into_iter();
            return self.path(
                &pieces
                    .map(|piece| piece.iter().map(|corner| window.in_frame(corner)).collect())
                    .collect::<Vec<_>>(),
            );
        }
        let (sin, cos) =
            (0.5 * (2.0 * u.dot(&v)).atan2(u.length_squared() - v.length_squared())).sin_cos();
        let (major, minor) = (
            &u.times(&cos) + &v.times(&sin),
            &v.times(&cos) - &u.times(&sin),
        );
        let [a, b] = [major, minor].map(|axis| axis.length_squared().sqrt() * self.zoom);
        let tilt = if rough.radius().is_none() {
            -major.y.atan2(major.x).to_degrees()
        } else {
            0.0
        };
        // No arc passes a third of a turn, since one near a half is very sensitive to rounding.
        let arcs = |u: Vec2<f64>, v: Vec2<f64>, sweep: f64| {
            let count = (sweep / (0.7 * PI)).ceil().max(1.0);
            let end = |step: u32| (sweep * f64::from(step) / count).sin_cos();
            let ends = (1..=count as u32)
                .map(end)
                .map(|(sin, cos)| self.at(&rough.center + &(&u.times(&cos) + &v.times(&sin))));
            let arc = |end: String| format!("A{a:.0$} {b:.0$} {tilt:.2} 0 0 {end}", self.decimals);
            ends.map(arc).collect::<String>()
        };
        let at = |offset: &Vec2<f64>| self.at(&rough.center + offset);
        if rough.is_whole() {
            return format!("M{}{}Z", at(&major), arcs(major, minor, 2.0 * PI));
        }
        let mut data = String::new();
        for strokes in rough.outline() {
            data += &format!("M{}", at(strokes[0].start()));
            for (place, stroke) in strokes.iter().enumerate() {
                match stroke {
                    Stroke::Arc {
                        axes: [u, v],
                        sweep,
                    } => data += &arcs(*u, *v, *sweep),
                    // Closing the loop draws the last.
                    Stroke::Segment { .. } if place + 1 == strokes.len() => {}
                    Stroke::Segment { to, .. } => data += &format!("L{}", at(to)),
                }
            }
            data.push('Z');
        }
        data
    }

    pub fn shape(&mut self, rough: &FloatShape) {
        let (Vec2 { x, y }, decimals) = (self.pixel(rough.center), self.decimals);
        self.svg.element(match rough.as_disc() {
            Some(radius) if radius * self.zoom < LARGEST_ARC => {
                format!(
                    r#"circle cx="{x:.decimals$}" cy="{y:.decimals$}" r="{:.decimals$}""#,
                    radius * self.zoom
                )
            }
            _ => format!(r#"path d="{}""#, self.outline(rough)),
        });
    }

    pub fn ring(&mut self, point: Vec2<f64>, radius: f64, colour: &str) {
        let Vec2 { x, y } = self.pixel(point);
        self.svg.element(format!(r#"circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="none" stroke="{colour}" stroke-width="1.3""#));
    }

    /// The witness's mark.
    pub fn cross(&mut self, point: Vec2<f64>) {
        let place = self.pixel(point);
        cross(&mut self.svg, place);
    }

    /// Puts the drawing on a page, framed, with its upper left corner at a place there.
    pub fn place(&self, page: &mut Svg, [left, top]: [f64; 2], id: &str) {
        let [width, height] = self.size();
        page.open(format_args!(r#"transform="translate({left} {top})""#));
        page.framed(id, [0.0, 0.0, width, height], &self.svg);
        page.close();
    }
}

fn cross(svg: &mut Svg, Vec2 { x, y }: Vec2<f64>) {
    for (colour, width) in [("#fff", 3.4), (INK, 1.5)] {
        svg.element(format_args!(
            r#"path d="M{:.2} {:.2}l7 7m0 -7l-7 7" stroke-linecap="round" stroke="{colour}" stroke-width="{width}""#,
            x - 3.5,
            y - 3.5
        ));
    }
}

/// Draws swatches with labels, wrapped at `right`, and returns the height of the page below them.
pub(super) fn legend(
    page: &mut Svg,
    entries: &[(String, &str)],
    has_witness: bool,
    [left, top]: [f64; 2],
    right: f64,
) -> f64 {
    let (mut x, mut y) = (left, top);
    let entries = entries
        .iter()
        .map(|(label, colour)| (label.as_str(), Some(*colour)));
    for (label, colour) in entries.chain(has_witness.then_some(("witness", None))) {
        let width = 32.0 + 6.4 * label.chars().count() as f64;
        if x > left && x + width > right {
            (x, y) = (left, y + 18.0);
        }
        match colour {
            Some(colour) => page.element(format_args!(
                r#"rect x="{x:.1}" y="{:.1}" width="12" height="12" fill="{colour}" fill-opacity="{}" stroke="{colour}""#,
                y - 10.0,
                if COLOURS.contains(&colour) { 0.3 } else { 1.0 }
            )),
            None => cross(page, Vec2::new(x + 6.0, y - 4.0)),
        }
        page.text([x + 17.0, y], r#"font-size="11""#, label);
        x += width;
    }
    y + 12.0
}
