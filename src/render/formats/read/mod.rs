//! From our own SVG to marks.
//!
//! It knows the elements and attributes that `render` writes, and refuses any other: a picture must
//! not silently lose a part.

mod font;
mod style;
mod trace;

use roxmltree::{Document, Node};
use svgtypes::{Length, LengthUnit, ViewBox};
use tiny_skia::Transform;

use super::failed;
use super::marks::{Mark, Picture, Point, Step, Text};
use crate::{Error, Result};
use font::Font;
use style::Style;

/// Groups lie no deeper than this within one another, which bounds the recursion.
const MAX_DEPTH: usize = 64;

pub(super) fn picture(svg: &str) -> Result<Picture> {
    let document = Document::parse(svg).map_err(failed)?;
    let root = document.root_element();
    let side = |name| {
        let side = root.attribute(name)?.parse::<f32>().ok()?;
        (side > 0.0 && side.is_finite()).then_some(side)
    };
    let (Some(width), Some(height)) = (side("width"), side("height")) else {
        return Err(failed("it has no size in pixels"));
    };
    let view = match root.attribute("viewBox") {
        Some(view) => view.parse().map_err(failed)?,
        None => ViewBox::new(0.0, 0.0, width.into(), height.into()),
    };
    // The view is fitted to the middle of the page, and y is turned upwards.
    let zoom = (width / view.w as f32).min(height / view.h as f32);
    let [x, y] = [view.x + view.w / 2.0, view.y + view.h / 2.0].map(|middle| middle as f32);
    let map = Transform::from_row(zoom, 0.0, 0.0, -zoom, width / 2.0, height / 2.0);
    let mut reader = Reader {
        view,
        font: Font::dejavu_sans(),
        marks: Vec::new(),
    };
    reader.add(root, &Style::new(map.pre_translate(-x, -y)))?;
    Ok(Picture {
        width,
        height,
        marks: reader.marks,
    })
}

fn unknown(what: std::fmt::Arguments) -> Error {
    failed(format_args!("covercert's pictures have no {what}"))
        .with_hint("write it as .svg, and convert that with another program")
}

struct Reader {
    /// What a percentage is a share of.
    view: ViewBox,
    font: Font,
    marks: Vec<Mark>,
}

impl Reader {
    fn add(&mut self, element: Node, outer: &Style) -> Result<()> {
        let style = outer.of_child(element)?;
        let clip = element.attribute("clip-path");
        if let Some(link) = clip {
            let frame = self.outline(clip_shape(element, link)?, style.map)?;
            self.marks.push(Mark::Clip(frame));
        }
        match element.tag_name().name() {
            "title" | "clipPath" => {}
            "svg" | "g" if element.ancestors().count() <= MAX_DEPTH => {
                for child in element.children().filter(Node::is_element) {
                    self.add(child, &style)?;
                }
            }
            "text" => {
                let text = self.text(element, &style)?;
                self.marks.extend(text.map(Mark::Text));
            }
            _ => {
                let outline = self.outline(element, style.map)?;
                self.marks.extend(style.paint(outline));
            }
        }
        self.marks.extend(clip.map(|_| Mark::Unclip));
        Ok(())
    }

    fn outline(&self, shape: Node, map: Transform) -> Result<Vec<Step>> {
        let length = |name| self.length(shape, name);
        let data = match shape.tag_name().name() {
            "path" => shape.attribute("d").unwrap_or_default().into(),
            "rect" => match [
                length("x")?,
                length("y")?,
                length("width")?,
                length("height")?,
            ] {
                [x, y, width, height] if width > 0.0 && height > 0.0 => {
                    format!("M{x} {y}h{width}v{height}H{x}Z")
                }
                _ => String::new(),
            },
            "circle" => match [length("cx")?, length("cy")?, length("r")?] {
                [x, y, r] if r > 0.0 => {
                    let quarter = format!("a{r} {r} 0 0 1");
                    let start = x + r;
                    format!(
                        "M{start} {y}{quarter}-{r} {r}{quarter}-{r}-{r}{quarter} {r}-{r}{quarter} {r} {r}Z"
                    )
                }
                _ => String::new(),
            },
            other => return Err(unknown(format_args!("<{other}> there"))),
        };
        Ok(trace::path_steps(&data, map))
    }

    /// `None` if there are no words.
    fn text(&self, element: Node, style: &Style) -> Result<Option<Text>> {
        if element.first_element_child().is_some() {
            return Err(unknown(format_args!("elements within a text")));
        }
        let words = element.text().unwrap_or_default().split_ascii_whitespace();
        let words = words.collect::<Vec<_>>().join(" ");
        if words.is_empty() {
            return Ok(None);
        }
        let (x, y) = (self.length(element, "x")?, self.length(element, "y")?);
        let map = style.map.pre_translate(x as f32, y as f32);
        let from_ems = map.pre_scale(style.font_size, -style.font_size);
        Ok(Some(Text {
            outlines: style.paint(self.font.outline(&words, style.anchor, from_ems)),
            words,
            place: Point::from_xy(map.tx, map.ty),
            anchor: style.anchor,
            size: style.font_size * style.scale(),
            turn: map.ky.atan2(map.sx).to_degrees(),
            colour: style.fill.unwrap_or_default(),
        }))
    }

    /// Zero if it is not given.
    fn length(&self, element: Node, name: &str) -> Result<f64> {
        let text = element.attribute(name).unwrap_or("0");
        let Length { number, unit } = text.parse().map_err(failed)?;
        match (unit, name) {
            (LengthUnit::None, _) => Ok(number),
            (LengthUnit::Percent, "width") => Ok(self.view.w * number / 100.0),
            (LengthUnit::Percent, "height") => Ok(self.view.h * number / 100.0),
            _ => Err(unknown(format_args!("{name}=\"{text}\""))),
        }
    }
}

/// The one shape of the `clipPath` that a link, as in `url(#map)`, names.
fn clip_shape<'a, 'input>(user: Node<'a, 'input>, link: &str) -> Result<Node<'a, 'input>> {
    let id = link.trim_start_matches("url(#").trim_end_matches(')');
    let mut elements = user.document().descendants();
    elements
        .find(|element| element.attribute("id") == Some(id))
        .and_then(|clip| clip.first_element_child())
        .filter(|shape| shape.next_sibling_element().is_none())
        .ok_or_else(|| unknown(format_args!("clip-path=\"{link}\"")))
}
