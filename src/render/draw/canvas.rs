//! SVG elements for things given in a frame's coordinates.

use std::f64::consts::PI;
use std::fmt::Write;

use super::palette::{GAP, INK};
use crate::prove::filter::{FloatShape, Form, Rect};
use crate::prove::overlay::{Fit, Window};
use crate::render::output::escape_xml;
use crate::trusted::geometry::Vec2;

pub(crate) struct Canvas {
    view: Rect,
    /// Pixels to a unit of the frame.
    zoom: f64,
    decimals: usize,
    pub body: String,
}

impl Canvas {
    /// The view's longer side gets `pixels`.
    pub fn new(view: Rect, pixels: f64, decimals: usize) -> Self {
        Self {
            view,
            zoom: pixels / view.longer_side(),
            decimals,
            body: String::new(),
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

    fn at(&self, point: Vec2<f64>) -> String {
        let Vec2 { x, y } = self.pixel(point);
        format!("{x:.0$} {y:.0$}", self.decimals)
    }

    pub fn open(&mut self, attributes: &str) {
        let _ = writeln!(self.body, "<g {attributes}>");
    }

    pub fn close(&mut self) {
        self.body += "</g>\n";
    }

    pub fn element(&mut self, content: &str) {
        let _ = writeln!(self.body, "<{content}/>");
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
        if u.length_squared().max(v.length_squared()).sqrt() * self.zoom > 1e4 {
            // Renderers misplace so large an arc.
            let lens = Window::over(self.view, 256);
            let pieces = lens.pieces(rough, Fit::Inscribed).into_iter();
            return self.path(
                &pieces
                    .map(|piece| piece.iter().map(|corner| lens.in_frame(corner)).collect())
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
        let tilt = if matches!(rough.form, Form::Ellipse { .. }) {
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
            self.at(&rough.center + &u) + &ends.map(arc).collect::<String>()
        };
        match rough.form {
            Form::Sector {
                radius,
                from,
                to,
                reflex,
            } => {
                let turn = from.cross(&to).abs().atan2(from.dot(&to));
                let first = from.times(&radius);
                format!(
                    "M{}L{}Z",
                    self.at(rough.center),
                    arcs(
                        first,
                        first.perpendicular(),
                        if reflex { 2.0 * PI - turn } else { turn }
                    )
                )
            }
            _ => format!("M{}Z", arcs(major, minor, 2.0 * PI)),
        }
    }

    pub fn shape(&mut self, rough: &FloatShape) {
        let (Vec2 { x, y }, decimals) = (self.pixel(rough.center), self.decimals);
        self.element(&match rough.form {
            Form::Disc { radius } if radius * self.zoom < 1e4 => {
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
        self.element(&format!(r#"circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="none" stroke="{colour}" stroke-width="1.3""#));
    }

    /// The witness's mark.
    pub fn cross(&mut self, point: Vec2<f64>) {
        self.body += &cross(self.pixel(point));
    }

    /// The drawing, framed and clipped, with its upper left corner at a place on the page.
    pub fn placed(&self, [left, top]: [f64; 2], id: &str) -> String {
        let [width, height] = self.size();
        let frame = format!(r#"rect width="{width:.1}" height="{height:.1}""#);
        format!(
            "<g transform=\"translate({left} {top})\"><clipPath id=\"{id}\"><{frame}/></clipPath><g clip-path=\"url(#{id})\">\n{}</g>\
             <{frame} fill=\"none\" stroke=\"#999\" stroke-width=\".6\"/></g>\n",
            self.body
        )
    }
}

fn cross(Vec2 { x, y }: Vec2<f64>) -> String {
    let path = format!(
        r#"path d="M{:.2} {:.2}l7 7m0 -7l-7 7" stroke-linecap="round""#,
        x - 3.5,
        y - 3.5
    );
    format!(
        "<{path} stroke=\"#fff\" stroke-width=\"3.4\"/><{path} stroke=\"{INK}\" stroke-width=\"1.5\"/>\n"
    )
}

pub(super) fn text([x, y]: [f64; 2], size: f64, words: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\">{}</text>\n",
        escape_xml(words)
    )
}

/// Swatches with labels, wrapped at `right`, and the height of the page below them.
pub(super) fn legend(
    entries: &[(String, &str)],
    has_witness: bool,
    [left, top]: [f64; 2],
    right: f64,
) -> (String, f64) {
    let (mut body, mut x, mut y) = (String::new(), left, top);
    let entries = entries
        .iter()
        .map(|(label, colour)| (label.as_str(), Some(*colour)));
    for (label, colour) in entries.chain(has_witness.then_some(("witness", None))) {
        let width = 32.0 + 6.4 * label.chars().count() as f64;
        if x > left && x + width > right {
            (x, y) = (left, y + 18.0);
        }
        body += &colour.map_or(cross(Vec2::new(x + 6.0, y - 4.0)), |colour| {
            let opacity = if colour == GAP { 1.0 } else { 0.3 };
            format!(r#"<rect x="{x:.1}" y="{:.1}" width="12" height="12" fill="{colour}" fill-opacity="{opacity}" stroke="{colour}"/>"#, y - 10.0)
        });
        body += &text([x + 17.0, y], 11.0, label);
        x += width;
    }
    (body, y + 12.0)
}
