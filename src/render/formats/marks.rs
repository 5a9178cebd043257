//! A picture as a flat list of marks, in its own pixels with y upwards.

use resvg::tiny_skia::{self, PathSegment, Point, Transform};
use resvg::usvg::{self, Group, Node};

#[derive(Clone, Copy)]
pub(super) enum Step {
    Move(Point),
    Line(Point),
    Curve([Point; 3]),
    Close,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ink {
    pub colour: [u8; 3],
    pub opacity: f32,
}

pub(super) struct Pen {
    pub ink: Ink,
    pub width: f32,
    pub dashes: Vec<f32>,
    pub is_round: bool,
}

pub(super) enum Mark {
    /// Until the matching `Unclip`.
    Clip(Vec<Step>),
    Unclip,
    /// With whether the even-odd rule fills it.
    Fill(Vec<Step>, Ink, bool),
    Stroke(Vec<Step>, Pen),
    Text(Text),
}

pub(super) struct Text {
    pub words: String,
    pub place: Point,
    pub anchor: usvg::TextAnchor,
    pub size: f32,
    /// Counter-clockwise, in degrees.
    pub turn: f32,
    pub colour: [u8; 3],
    /// The same as shapes, in the built-in font.
    pub outlines: Vec<Mark>,
}

pub(super) fn marks(tree: &usvg::Tree) -> Vec<Mark> {
    let mut marks = Vec::new();
    add_group(
        &mut marks,
        tree.root(),
        Transform::from_row(1.0, 0.0, 0.0, -1.0, 0.0, tree.size().height()),
    );
    marks
}

fn ink(paint: &usvg::Paint, opacity: usvg::Opacity) -> Ink {
    let colour = match paint {
        usvg::Paint::Color(colour) => [colour.red, colour.green, colour.blue],
        _ => [0; 3],
    };
    Ink {
        colour,
        opacity: opacity.get(),
    }
}

fn steps(path: &tiny_skia::Path, map: Transform) -> Vec<Step> {
    let mapped = |mut point: Point| {
        map.map_point(&mut point);
        point
    };
    let mut last = Point::zero();
    let step = |segment| {
        let from = last;
        if let PathSegment::MoveTo(to)
        | PathSegment::LineTo(to)
        | PathSegment::QuadTo(_, to)
        | PathSegment::CubicTo(_, _, to) = segment
        {
            last = to;
        }
        match segment {
            PathSegment::MoveTo(to) => Step::Move(mapped(to)),
            PathSegment::LineTo(to) => Step::Line(mapped(to)),
            PathSegment::QuadTo(control, to) => {
                let towards = |end: Point| {
                    Point::from_xy(
                        (end.x + 2.0 * control.x) / 3.0,
                        (end.y + 2.0 * control.y) / 3.0,
                    )
                };
                Step::Curve([towards(from), towards(to), to].map(mapped))
            }
            PathSegment::CubicTo(first, second, to) => Step::Curve([first, second, to].map(mapped)),
            PathSegment::Close => Step::Close,
        }
    };
    path.segments().map(step).collect()
}

fn add_group(marks: &mut Vec<Mark>, group: &Group, outer: Transform) {
    let map = outer.pre_concat(group.transform());
    let clip = group
        .clip_path()
        .and_then(|clip| match clip.root().children().first()? {
            Node::Path(path) => Some(steps(path.data(), map)),
            _ => None,
        });
    let is_clipped = clip.is_some();
    marks.extend(clip.map(Mark::Clip));
    for node in group.children() {
        match node {
            Node::Group(group) => add_group(marks, group, map),
            Node::Path(path) => add_path(marks, path, map),
            Node::Text(text) => marks.extend(written(text, map).map(Mark::Text)),
            Node::Image(_) => {}
        }
    }
    marks.extend(is_clipped.then_some(Mark::Unclip));
}

fn add_path(marks: &mut Vec<Mark>, path: &usvg::Path, map: Transform) {
    let steps = steps(path.data(), map);
    let fill = path
        .fill()
        .filter(|fill| fill.opacity().get() > 0.0)
        .map(|fill| {
            Mark::Fill(
                steps.clone(),
                ink(fill.paint(), fill.opacity()),
                fill.rule() == usvg::FillRule::EvenOdd,
            )
        });
    let stroke = path.stroke().map(|stroke| {
        let scale = map.sx.hypot(map.ky);
        let pen = Pen {
            ink: ink(stroke.paint(), stroke.opacity()),
            width: stroke.width().get() * scale,
            dashes: stroke
                .dasharray()
                .unwrap_or_default()
                .iter()
                .map(|dash| dash * scale)
                .collect(),
            is_round: stroke.linecap() == usvg::LineCap::Round,
        };
        Mark::Stroke(steps, pen)
    });
    let layers = if path.paint_order() == usvg::PaintOrder::FillAndStroke {
        [fill, stroke]
    } else {
        [stroke, fill]
    };
    marks.extend(layers.into_iter().flatten());
}

fn written(text: &usvg::Text, map: Transform) -> Option<Text> {
    let chunk = text.chunks().first()?;
    let (span, mut place) = (
        chunk.spans().first()?,
        Point::from_xy(chunk.x().unwrap_or(0.0), chunk.y().unwrap_or(0.0)),
    );
    map.map_point(&mut place);
    let mut outlines = Vec::new();
    add_group(&mut outlines, text.flattened(), map);
    Some(Text {
        words: chunk.text().into(),
        place,
        anchor: chunk.anchor(),
        size: span.font_size().get(),
        turn: map.ky.atan2(map.sx).to_degrees(),
        colour: span
            .fill()
            .map_or([0; 3], |fill| ink(fill.paint(), fill.opacity()).colour),
        outlines,
    })
}
