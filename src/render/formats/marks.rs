//! A picture as a flat list of marks, in its own pixels with y upwards.

pub(super) use tiny_skia::Point;

pub(super) struct Picture {
    pub width: f32,
    pub height: f32,
    pub marks: Vec<Mark>,
}

pub(super) enum Mark {
    /// Until the matching `Unclip`.
    Clip(Vec<Step>),
    Unclip,
    Fill(Vec<Step>, Brush),
    Stroke(Vec<Step>, Pen),
    Text(Text),
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Move(Point),
    Line(Point),
    /// A cubic: two control points, then its end.
    Curve([Point; 3]),
    Close,
}

#[derive(Clone, Copy)]
pub(super) struct Ink {
    pub colour: [u8; 3],
    pub opacity: f32,
}

pub(super) struct Brush {
    pub ink: Ink,
    pub is_even_odd: bool,
    /// Not smoothed, so that no seam shows between shapes that abut.
    pub is_crisp: bool,
}

/// Its joins are always round.
pub(super) struct Pen {
    pub ink: Ink,
    pub width: f32,
    /// Lengths on and off, in pairs.
    pub dashes: Vec<f32>,
    pub has_round_ends: bool,
}

/// Which part of a line of text stands at its place.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) struct Text {
    pub words: String,
    pub place: Point,
    pub anchor: Anchor,
    pub size: f32,
    /// Counter-clockwise, in degrees.
    pub turn: f32,
    pub colour: [u8; 3],
    /// The same as shapes, in the built-in font.
    pub outlines: Vec<Mark>,
}
