//! Words as outlines. The font is built in, so PNGs and PDFs look the same everywhere.

use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder};
use rustybuzz::{Direction, Face, GlyphBuffer, UnicodeBuffer};
use tiny_skia::Transform;
use unicode_bidi::{Level, ParagraphBidiInfo};

use super::trace::Tracer;
use crate::render::formats::marks::{Anchor, Step};

pub(super) struct Font(Face<'static>);

impl Font {
    pub fn dejavu_sans() -> Self {
        Self(Face::from_slice(dejavu::sans::regular(), 0).expect("the built-in font is whole"))
    }

    /// One line of text. `map` takes its anchor from the origin, in ems with y upwards, to the picture.
    pub fn outline(&self, words: &str, anchor: Anchor, map: Transform) -> Vec<Step> {
        let runs = self.shaped(words);
        let glyphs = || {
            runs.iter()
                .flat_map(|run| run.glyph_infos().iter().zip(run.glyph_positions()))
        };
        let width = glyphs().map(|(_, place)| place.x_advance).sum::<i32>() as f32;
        let mut pen = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => -width / 2.0,
            Anchor::End => -width,
        };
        let unit = 1.0 / self.0.units_per_em() as f32;
        let map = map.pre_scale(unit, unit);
        let mut tracer = Tracer::new(map);
        for (glyph, place) in glyphs() {
            tracer.map = map.pre_translate(pen + place.x_offset as f32, place.y_offset as f32);
            self.0
                .outline_glyph(GlyphId(glyph.glyph_id as u16), &mut tracer);
            pen += place.x_advance as f32;
        }
        tracer.steps
    }

    /// The glyphs from left to right, kerned and joined, in runs of one direction of writing.
    fn shaped(&self, words: &str) -> Vec<GlyphBuffer> {
        let directions = ParagraphBidiInfo::new(words, Some(Level::ltr()));
        let (levels, runs) = directions.visual_runs(0..words.len());
        let shape = |run: std::ops::Range<usize>| {
            let mut letters = UnicodeBuffer::new();
            letters.set_direction(match levels[run.start].is_rtl() {
                true => Direction::RightToLeft,
                false => Direction::LeftToRight,
            });
            letters.push_str(&words[run]);
            rustybuzz::shape(&self.0, &[], letters)
        };
        runs.into_iter().map(shape).collect()
    }
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.start([x, y]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.line([x, y]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.quadratic([x1, y1], [x, y]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.cubic([x1, y1], [x2, y2], [x, y]);
    }

    fn close(&mut self) {
        self.steps.push(Step::Close);
    }
}
