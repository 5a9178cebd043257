//! The one writer of SVG. Users' words go through [`Svg::text`] or a title, which escape them.

use std::fmt::{Display, Write};

use super::output::escape_xml;

pub(crate) const INK: &str = "#1a1a1a";
/// Okabe and Ito's colours, which most colour-blind readers tell apart.
pub(crate) const COLOURS: [&str; 6] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c6d31",
];

/// A list of elements, in pixels with y downwards.
#[derive(Default)]
pub(crate) struct Svg(String);

impl Svg {
    /// An element with no content, as in `path d="M0 0h1"`.
    pub fn element(&mut self, name_and_attributes: impl Display) {
        let _ = writeln!(self.0, "<{name_and_attributes}/>");
    }

    /// An element that shows `words` on hover.
    pub fn titled(&mut self, name: &str, attributes: impl Display, words: &str) {
        let words = escape_xml(words);
        let _ = writeln!(
            self.0,
            "<{name} {attributes}><title>{words}</title></{name}>"
        );
    }

    /// Starts a group, which [`Self::close`] ends.
    pub fn open(&mut self, attributes: impl Display) {
        let _ = writeln!(self.0, "<g {attributes}>");
    }

    pub fn close(&mut self) {
        self.0 += "</g>\n";
    }

    pub fn text(&mut self, [x, y]: [f64; 2], attributes: impl Display, words: &str) {
        let words = escape_xml(words);
        let _ = writeln!(
            self.0,
            r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{words}</text>"#
        );
    }

    pub fn append(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    /// Draws `content` cut off at a frame, given as left, top, width and height, and the frame.
    pub fn framed(&mut self, id: &str, [x, y, width, height]: [f64; 4], content: &Self) {
        let frame = format!(r#"rect x="{x}" y="{y}" width="{width:.1}" height="{height:.1}""#);
        let _ = write!(self.0, r#"<clipPath id="{id}"><{frame}/></clipPath>"#);
        self.open(format_args!(r#"clip-path="url(#{id})""#));
        self.append(content);
        self.close();
        self.element(format_args!(
            r##"{frame} fill="none" stroke="#777" stroke-width=".6""##
        ));
    }

    /// The elements alone, for use within a page.
    pub fn elements(&self) -> &str {
        &self.0
    }

    /// A whole file.
    pub fn document(&self, [width, height]: [f64; 2], title: &str) -> String {
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="DejaVu Sans, Helvetica, Arial, sans-serif" font-size="13" fill="{INK}" stroke-linejoin="round">
<title>{}</title>
<rect width="100%" height="100%" fill="#fff"/>
{}</svg>
"##,
            escape_xml(title),
            self.0
        )
    }
}
