//! A picture as one page of vector PDF. Words are drawn as outlines, so it needs no font.

use std::collections::BTreeSet;

use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref};

use super::marks::{Ink, Mark, Picture, Step};

/// A pixel is 1/96 inch, and a point 1/72.
const POINTS: f32 = 0.75;

struct Page {
    content: Content,
    /// In hundredths. Each needs a graphics state of its own.
    opacities: BTreeSet<u8>,
}

pub(super) fn document(picture: &Picture) -> Vec<u8> {
    let mut page = Page {
        content: Content::new(),
        opacities: BTreeSet::new(),
    };
    page.content
        .transform([POINTS, 0.0, 0.0, POINTS, 0.0, 0.0])
        .set_line_join(LineJoinStyle::RoundJoin);
    picture.marks.iter().for_each(|mark| page.add(mark));
    let (mut pdf, [catalog, pages, only, stream]) = (Pdf::new(), [1, 2, 3, 4].map(Ref::new));
    pdf.set_version(1, 4);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([only]).count(1);
    let mut entry = pdf.page(only);
    entry.parent(pages).contents(stream);
    entry.media_box(Rect::new(
        0.0,
        0.0,
        POINTS * picture.width,
        POINTS * picture.height,
    ));
    let state = |opacity: u8| Ref::new(5 + i32::from(opacity));
    let mut resources = entry.resources();
    let mut states = resources.ext_g_states();
    for &opacity in &page.opacities {
        states.pair(Name(format!("o{opacity}").as_bytes()), state(opacity));
    }
    states.finish();
    resources.finish();
    entry.finish();
    for &opacity in &page.opacities {
        let alpha = f32::from(opacity) / 100.0;
        pdf.ext_graphics(state(opacity))
            .stroking_alpha(alpha)
            .non_stroking_alpha(alpha);
    }
    pdf.stream(stream, &page.content.finish());
    pdf.finish()
}

impl Page {
    fn add(&mut self, mark: &Mark) {
        match mark {
            Mark::Clip(steps) => {
                self.content.save_state();
                self.trace(steps).clip_nonzero().end_path();
            }
            Mark::Unclip => drop(self.content.restore_state()),
            Mark::Fill(steps, brush) => {
                let [red, green, blue] = self.dip(&brush.ink);
                self.content.set_fill_rgb(red, green, blue);
                let content = self.trace(steps);
                let _ = if brush.is_even_odd {
                    content.fill_even_odd()
                } else {
                    content.fill_nonzero()
                };
            }
            Mark::Stroke(steps, pen) => {
                let [red, green, blue] = self.dip(&pen.ink);
                let cap = if pen.has_round_ends {
                    LineCapStyle::RoundCap
                } else {
                    LineCapStyle::ButtCap
                };
                self.content
                    .set_stroke_rgb(red, green, blue)
                    .set_line_width(pen.width)
                    .set_line_cap(cap);
                self.content
                    .set_dash_pattern(pen.dashes.iter().copied(), 0.0);
                self.trace(steps).stroke();
            }
            Mark::Text(text) => text.outlines.iter().for_each(|mark| self.add(mark)),
        }
    }

    /// Sets the opacity, and returns the colour.
    fn dip(&mut self, ink: &Ink) -> [f32; 3] {
        let opacity = (100.0 * ink.opacity).round() as u8;
        self.opacities.insert(opacity);
        self.content
            .set_parameters(Name(format!("o{opacity}").as_bytes()));
        ink.colour.map(|part| f32::from(part) / 255.0)
    }

    fn trace(&mut self, steps: &[Step]) -> &mut Content {
        let short = |part: f32| (100.0 * part).round() / 100.0;
        for step in steps {
            match *step {
                Step::Move(to) => self.content.move_to(short(to.x), short(to.y)),
                Step::Line(to) => self.content.line_to(short(to.x), short(to.y)),
                Step::Curve([a, b, to]) => self.content.cubic_to(
                    short(a.x),
                    short(a.y),
                    short(b.x),
                    short(b.y),
                    short(to.x),
                    short(to.y),
                ),
                Step::Close => self.content.close_path(),
            };
        }
        &mut self.content
    }
}
