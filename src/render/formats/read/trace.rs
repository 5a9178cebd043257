//! Outlines, carried from their own coordinates to the picture's.

use svgtypes::{SimplePathSegment, SimplifyingPathParser};
use tiny_skia::Transform;

use crate::render::formats::marks::{Point, Step};

/// Collects the steps of an outline.
pub(super) struct Tracer {
    /// From the coordinates that the outline is given in to the picture's.
    pub map: Transform,
    pub steps: Vec<Step>,
    /// Where the last step ended, in the picture.
    last: Point,
}

impl Tracer {
    pub fn new(map: Transform) -> Self {
        Self {
            map,
            steps: Vec::new(),
            last: Point::zero(),
        }
    }

    fn mapped(&self, [x, y]: [f32; 2]) -> Point {
        let mut point = Point::from_xy(x, y);
        self.map.map_point(&mut point);
        point
    }

    pub fn start(&mut self, at: [f32; 2]) {
        self.last = self.mapped(at);
        self.steps.push(Step::Move(self.last));
    }

    pub fn line(&mut self, to: [f32; 2]) {
        self.last = self.mapped(to);
        self.steps.push(Step::Line(self.last));
    }

    /// PDF and TikZ have no quadratic curves, so it is written as the equal cubic.
    pub fn quadratic(&mut self, control: [f32; 2], to: [f32; 2]) {
        let [control, to] = [control, to].map(|point| self.mapped(point));
        let towards = |end: Point| {
            Point::from_xy(
                (end.x + 2.0 * control.x) / 3.0,
                (end.y + 2.0 * control.y) / 3.0,
            )
        };
        self.steps
            .push(Step::Curve([towards(self.last), towards(to), to]));
        self.last = to;
    }

    pub fn cubic(&mut self, first: [f32; 2], second: [f32; 2], to: [f32; 2]) {
        let points = [first, second, to].map(|point| self.mapped(point));
        self.last = points[2];
        self.steps.push(Step::Curve(points));
    }
}

/// The steps of SVG's path data. As SVG prescribes, a fault ends the path.
pub(super) fn path_steps(data: &str, map: Transform) -> Vec<Step> {
    let mut tracer = Tracer::new(map);
    let at = |x: f64, y: f64| [x as f32, y as f32];
    for segment in SimplifyingPathParser::from(data).map_while(Result::ok) {
        match segment {
            SimplePathSegment::MoveTo { x, y } => tracer.start(at(x, y)),
            SimplePathSegment::LineTo { x, y } => tracer.line(at(x, y)),
            SimplePathSegment::Quadratic { x1, y1, x, y } => tracer.quadratic(at(x1, y1), at(x, y)),
            SimplePathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
            } => {
                tracer.cubic(at(x1, y1), at(x2, y2), at(x, y));
            }
            SimplePathSegment::ClosePath => tracer.steps.push(Step::Close),
        }
    }
    tracer.steps
}
