//! What an element inherits from the groups round it: its paint and its coordinates.

use roxmltree::Node;
use svgtypes::{Color, NumberListParser};
use tiny_skia::Transform;

use super::unknown;
use crate::Result;
use crate::render::formats::marks::{Anchor, Brush, Ink, Mark, Pen, Step};

/// These give an element's shape or name, or change nothing: there is one font.
const OTHER_ATTRIBUTES: [&str; 13] = [
    "x",
    "y",
    "width",
    "height",
    "cx",
    "cy",
    "r",
    "d",
    "viewBox",
    "id",
    "class",
    "clip-path",
    "font-family",
];

#[derive(Clone)]
pub(super) struct Style {
    /// From the element's coordinates to the picture's.
    pub map: Transform,
    pub fill: Option<[u8; 3]>,
    fill_opacity: f32,
    is_even_odd: bool,
    is_crisp: bool,
    stroke: Option<[u8; 3]>,
    stroke_opacity: f32,
    stroke_width: f32,
    dashes: Vec<f32>,
    has_round_ends: bool,
    is_stroke_under_fill: bool,
    pub font_size: f32,
    pub anchor: Anchor,
}

impl Style {
    /// SVG's defaults.
    pub fn new(map: Transform) -> Self {
        Self {
            map,
            fill: Some([0; 3]),
            fill_opacity: 1.0,
            is_even_odd: false,
            is_crisp: false,
            stroke: None,
            stroke_opacity: 1.0,
            stroke_width: 1.0,
            dashes: Vec::new(),
            has_round_ends: false,
            is_stroke_under_fill: false,
            font_size: 12.0,
            anchor: Anchor::Start,
        }
    }

    /// The style of an element that lies within this one.
    pub fn of_child(&self, element: Node) -> Result<Self> {
        let mut style = self.clone();
        for attribute in element.attributes() {
            let (name, value) = (attribute.name(), attribute.value());
            if !OTHER_ATTRIBUTES.contains(&name) && style.set(name, value).is_none() {
                return Err(unknown(format_args!("{name}=\"{value}\"")));
            }
        }
        Ok(style)
    }

    fn set(&mut self, name: &str, value: &str) -> Option<()> {
        match (name, value) {
            ("fill", "none") => self.fill = None,
            ("fill", _) => self.fill = Some(colour(value)?),
            ("fill-opacity", _) => self.fill_opacity = value.parse().ok()?,
            ("fill-rule", "evenodd" | "nonzero") => self.is_even_odd = value == "evenodd",
            ("shape-rendering", _) => self.is_crisp = value == "crispEdges",
            ("stroke", "none") => self.stroke = None,
            ("stroke", _) => self.stroke = Some(colour(value)?),
            ("stroke-opacity", _) => self.stroke_opacity = value.parse().ok()?,
            ("stroke-width", _) => self.stroke_width = value.parse().ok()?,
            ("stroke-dasharray", "none") => self.dashes.clear(),
            ("stroke-dasharray", _) => self.dashes = dashes(value)?,
            ("stroke-linecap", "round" | "butt") => self.has_round_ends = value == "round",
            ("stroke-linejoin", "round") => {}
            ("paint-order", "stroke" | "normal") => self.is_stroke_under_fill = value == "stroke",
            ("font-size", _) => self.font_size = value.parse().ok()?,
            ("text-anchor", "start") => self.anchor = Anchor::Start,
            ("text-anchor", "middle") => self.anchor = Anchor::Middle,
            ("text-anchor", "end") => self.anchor = Anchor::End,
            ("transform", _) => {
                let svgtypes::Transform { a, b, c, d, e, f } = value.parse().ok()?;
                let [a, b, c, d, e, f] = [a, b, c, d, e, f].map(|entry| entry as f32);
                self.map = self.map.pre_concat(Transform::from_row(a, b, c, d, e, f));
            }
            _ => return None,
        }
        Some(())
    }

    /// The picture's pixels to one of the element's. No picture stretches one axis alone.
    pub fn scale(&self) -> f32 {
        self.map.sx.hypot(self.map.ky)
    }

    /// The marks that fill and stroke an outline, the lower first.
    pub fn paint(&self, steps: Vec<Step>) -> Vec<Mark> {
        if steps.len() < 2 {
            return Vec::new();
        }
        let fill = self.brush().map(|brush| Mark::Fill(steps.clone(), brush));
        let stroke = self.pen().map(|pen| Mark::Stroke(steps, pen));
        let layers = match self.is_stroke_under_fill {
            true => [stroke, fill],
            false => [fill, stroke],
        };
        layers.into_iter().flatten().collect()
    }

    fn brush(&self) -> Option<Brush> {
        Some(Brush {
            ink: ink(self.fill?, self.fill_opacity)?,
            is_even_odd: self.is_even_odd,
            is_crisp: self.is_crisp,
        })
    }

    fn pen(&self) -> Option<Pen> {
        let ink = ink(self.stroke?, self.stroke_opacity)?;
        let scale = self.scale();
        (self.stroke_width > 0.0).then(|| Pen {
            ink,
            width: self.stroke_width * scale,
            dashes: self.dashes.iter().map(|dash| dash * scale).collect(),
            has_round_ends: self.has_round_ends,
        })
    }
}

/// `None` if it leaves no trace.
fn ink(colour: [u8; 3], opacity: f32) -> Option<Ink> {
    (opacity > 0.0).then_some(Ink {
        colour,
        opacity: opacity.min(1.0),
    })
}

fn colour(text: &str) -> Option<[u8; 3]> {
    let colour: Color = text.parse().ok()?;
    (colour.alpha == u8::MAX).then_some([colour.red, colour.green, colour.blue])
}

/// An odd list is repeated, and one of zeros means a solid line.
fn dashes(text: &str) -> Option<Vec<f32>> {
    let length = |length: std::result::Result<f64, _>| Some(length.ok()? as f32);
    let lengths: Vec<_> = NumberListParser::from(text)
        .map(length)
        .collect::<Option<_>>()?;
    Some(match lengths.iter().any(|&length| length > 0.0) {
        true => lengths.repeat(1 + lengths.len() % 2),
        false => Vec::new(),
    })
}
