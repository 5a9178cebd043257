//! A picture as a PNG.

use tiny_skia::{
    FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash,
    Transform,
};

use super::failed;
use super::marks::{Ink, Mark, Picture, Step};
use crate::Result;

/// Pixels of a PNG to one of the SVG.
const ZOOM: f32 = 2.0;
/// Of deflate's levels from 0 to 10. Higher ones gain little on flat colours.
const COMPRESSION: u8 = 4;

struct Canvas {
    pixels: Pixmap,
    /// From the marks' coordinates to the pixels', whose y runs downwards.
    map: Transform,
    /// What may be painted on, the innermost clip last.
    clips: Vec<Mask>,
}

pub(super) fn image(picture: &Picture) -> Result<Vec<u8>> {
    let [width, height] = [picture.width, picture.height].map(|side| (side * ZOOM).ceil() as u32);
    let mut canvas = Canvas {
        pixels: Pixmap::new(width, height).ok_or_else(|| failed("its size is out of range"))?,
        map: Transform::from_row(ZOOM, 0.0, 0.0, -ZOOM, 0.0, ZOOM * picture.height),
        clips: Vec::new(),
    };
    picture.marks.iter().for_each(|mark| canvas.add(mark));
    Ok(encoded(canvas.pixels))
}

impl Canvas {
    fn add(&mut self, mark: &Mark) {
        match mark {
            Mark::Clip(steps) => self.clip(steps),
            Mark::Unclip => drop(self.clips.pop()),
            Mark::Fill(steps, brush) => {
                let Some(path) = path(steps) else { return };
                let mut paint = paint(brush.ink);
                paint.anti_alias = !brush.is_crisp;
                let rule = match brush.is_even_odd {
                    true => FillRule::EvenOdd,
                    false => FillRule::Winding,
                };
                self.pixels
                    .fill_path(&path, &paint, rule, self.map, self.clips.last());
            }
            Mark::Stroke(steps, pen) => {
                let Some(path) = path(steps) else { return };
                let stroke = Stroke {
                    width: pen.width,
                    line_cap: match pen.has_round_ends {
                        true => LineCap::Round,
                        false => LineCap::Butt,
                    },
                    line_join: LineJoin::Round,
                    dash: StrokeDash::new(pen.dashes.clone(), 0.0),
                    ..Stroke::default()
                };
                self.pixels.stroke_path(
                    &path,
                    &paint(pen.ink),
                    &stroke,
                    self.map,
                    self.clips.last(),
                );
            }
            Mark::Text(text) => text.outlines.iter().for_each(|mark| self.add(mark)),
        }
    }

    fn clip(&mut self, steps: &[Step]) {
        let mut mask =
            Mask::new(self.pixels.width(), self.pixels.height()).expect("the canvas has this size");
        match (path(steps), self.clips.last()) {
            (None, _) => {}
            (Some(path), None) => mask.fill_path(&path, FillRule::Winding, true, self.map),
            (Some(path), Some(outer)) => {
                mask.clone_from(outer);
                mask.intersect_path(&path, FillRule::Winding, true, self.map);
            }
        }
        self.clips.push(mask);
    }
}

fn paint(Ink { colour, opacity }: Ink) -> Paint<'static> {
    let ([red, green, blue], mut paint) = (colour, Paint::default());
    paint.set_color_rgba8(red, green, blue, (255.0 * opacity).round() as u8);
    paint
}

/// `None` if it is empty, or not finite.
fn path(steps: &[Step]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for step in steps {
        match *step {
            Step::Move(to) => path.move_to(to.x, to.y),
            Step::Line(to) => path.line_to(to.x, to.y),
            Step::Curve([a, b, to]) => path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            Step::Close => path.close(),
        }
    }
    path.finish()
}

fn encoded(pixels: Pixmap) -> Vec<u8> {
    const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
    /// Eight bits a channel, RGBA, deflate, filters by row, not interlaced.
    const LAYOUT: [u8; 5] = [8, 6, 0, 0, 0];
    const UNFILTERED_ROW: u8 = 0;

    let (width, height) = (pixels.width(), pixels.height());
    let header = [&width.to_be_bytes()[..], &height.to_be_bytes(), &LAYOUT].concat();
    let mut rows = Vec::new();
    for row in pixels
        .take_demultiplied()
        .chunks(tiny_skia::BYTES_PER_PIXEL * width as usize)
    {
        rows.push(UNFILTERED_ROW);
        rows.extend_from_slice(row);
    }
    let data = miniz_oxide::deflate::compress_to_vec_zlib(&rows, COMPRESSION);
    let mut file = SIGNATURE.to_vec();
    for (kind, content) in [(b"IHDR", header), (b"IDAT", data), (b"IEND", Vec::new())] {
        file.extend((content.len() as u32).to_be_bytes());
        let start = file.len();
        file.extend(kind);
        file.extend(content);
        file.extend(crc32fast::hash(&file[start..]).to_be_bytes());
    }
    file
}
