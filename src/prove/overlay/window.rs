//! Shapes as convex polygons within a window, as fine as the window is small.

use std::f64::consts::TAU;

use crate::prove::filter::{FloatPart, FloatShape, Frame, Part, Rect};
use crate::prove::sample::clipped;
use crate::trusted::geometry::{Line, Point, Shape, Vec2};
use crate::trusted::number::Real;

/// Corners, counter-clockwise.
pub(crate) type Convex = Vec<Vec2<f64>>;

/// An arc that is larger than the window gets a quarter of a circle's sides within it, or this many.
const SIDES_IN_VIEW: usize = 24;
/// Neighbouring parts overlap by this much of the window, so that snapping opens no crack.
const OVERLAP: f64 = 4e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Inscribed,
    Circumscribed,
}

impl Fit {
    pub fn opposite(self) -> Self {
        if self == Self::Inscribed {
            Self::Circumscribed
        } else {
            Self::Inscribed
        }
    }
}

/// A window on a frame. Its own coordinates run from −1 to 1 along the window's longer side.
pub(crate) struct Window {
    center: Vec2<f64>,
    half: f64,
    /// A little larger than the window, in the window's coordinates.
    view: Convex,
    segments: usize,
}

impl Window {
    pub fn over(rect: Rect, segments: usize) -> Self {
        let mut window = Self {
            center: rect.center(),
            half: rect.longer_side() / 2.0,
            view: Vec::new(),
            segments,
        };
        window.view = rect
            .padded(0.02 * window.half)
            .corners()
            .map(|corner| window.local(&corner))
            .into();
        window
    }

    /// The window's coordinates of a point in the frame's.
    pub fn local(&self, point: &Vec2<f64>) -> Vec2<f64> {
        (point - &self.center).over(&self.half)
    }

    /// The frame's coordinates of a point in the window's.
    pub fn in_frame(&self, point: &Vec2<f64>) -> Vec2<f64> {
        &self.center + &point.times(&self.half)
    }

    /// The frame's area of a unit of the window's.
    pub fn area_scale(&self) -> f64 {
        self.half * self.half
    }

    /// A shape's convex pieces.
    pub fn pieces(&self, rough: &FloatShape, fit: Fit) -> Vec<Convex> {
        let center = self.local(&rough.center);
        let axes = rough.axes().map(|axis| axis.over(&self.half));
        let oval = self.oval(center, axes, fit);
        if rough.is_whole() {
            return vec![oval];
        }
        let stencil = rough.stencil().map(|side| Line {
            normal: side.normal,
            offset: side.offset / self.half - side.normal.dot(&center),
        });
        let piece = |sides: &[Line<f64>]| sides.iter().fold(oval.clone(), clipped);
        stencil.polygons().map(piece).collect()
    }

    /// The piece of one part of the region within a box.
    pub fn part(&self, part: &Part, rect: &Rect, fit: Fit) -> Convex {
        let outline = match &part.rough {
            FloatPart::Disc { center, radius } => {
                let disc = FloatShape::disc(*center, *radius, 0.0);
                self.pieces(&disc, fit).concat()
            }
            FloatPart::Polygon(corners) => self.within(self.view.clone(), corners),
        };
        self.within(outline, &rect.corners())
    }

    /// Clips to a convex polygon of the frame.
    fn within(&self, polygon: Convex, corners: &[Vec2<f64>]) -> Convex {
        corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .fold(polygon, |polygon, (from, to)| {
                let mut side = Line::along(&self.local(from), &(to - from));
                side.offset += OVERLAP * side.normal.length_squared().sqrt();
                clipped(polygon, &side)
            })
    }

    fn oval(&self, center: Vec2<f64>, [u, v]: [Vec2<f64>; 2], fit: Fit) -> Convex {
        // The window as it looks where the oval is the unit circle.
        let rounded = |point: &Vec2<f64>| {
            Vec2::new((point - &center).cross(&v), u.cross(&(point - &center))).over(&u.cross(&v))
        };
        let (middle, seen): (_, Vec<_>) = (
            rounded(&Vec2::new(0.0, 0.0)),
            self.view.iter().map(rounded).collect(),
        );
        if seen.iter().all(|corner| corner.length_squared() < 1.0) {
            return self.view.clone();
        }
        let (mut first, mut sweep, mut step) = (0.0, TAU, TAU / self.segments as f64);
        let mut corners = Vec::new();
        if seen.iter().all(|corner| corner.dot(&middle) > 0.0) {
            // Only the wedge that faces the window matters.
            let turns = seen
                .iter()
                .map(|corner| middle.cross(corner).atan2(middle.dot(corner)));
            let (least, most) = turns.fold((0f64, 0f64), |(least, most), turn| {
                (least.min(turn), most.max(turn))
            });
            (first, sweep) = (middle.y.atan2(middle.x) + least, most - least);
            step = step.min(sweep / SIDES_IN_VIEW.min(self.segments.div_ceil(4)) as f64);
            corners.push(center);
        }
        let sides = (sweep / step).ceil().clamp(3.0, 1e4) as u32;
        let step = sweep / f64::from(sides);
        let reach = if fit == Fit::Inscribed {
            1.0
        } else {
            1.0 / (step / 2.0).cos()
        };
        corners.extend((0..sides + u32::from(sweep < TAU)).map(|corner| {
            let (sin, cos) = (first + step * f64::from(corner)).sin_cos();
            &center + &(&u.times(&cos) + &v.times(&sin)).times(&reach)
        }));
        let view = self.view.iter().zip(self.view.iter().cycle().skip(1));
        let clipped = view.fold(corners, |polygon, (from, to)| {
            clipped(polygon, &Line::through(from, to))
        });
        if clipped
            .iter()
            .all(|corner| corner.x.is_finite() && corner.y.is_finite())
        {
            clipped
        } else {
            Vec::new()
        }
    }

    /// A window on [−1, 1]² of a frame of any depth, for use with the exact methods below.
    pub fn whole_frame() -> Self {
        Self::over(
            Rect {
                min: [-1.0; 2],
                max: [1.0; 2],
            },
            128,
        )
    }

    /// A shape's pieces in a frame so small that floats may not place the shape.
    pub fn exact_pieces(&self, shape: &Shape, frame: &Frame) -> Vec<Convex> {
        let (rough, [u, v]) = (FloatShape::of_shape(shape, frame), shape.axes());
        let oval = if rough.error < 1e-7 {
            self.oval(rough.center, rough.axes(), Fit::Inscribed)
        } else {
            // So large an arc is straight here: take the first two terms of its equation.
            let offset = &frame.origin - shape.center();
            let (along, across) = (offset.cross(&v), u.cross(&offset));
            let normal = (&v.times(&along) - &u.times(&across))
                .perpendicular()
                .times(&Real::from(2));
            let offset =
                u.cross(&v).square() - along.square() - across.square() - normal.dot(&frame.origin);
            self.exact_polygon(self.view.clone(), &[Line { normal, offset }], frame)
        };
        shape
            .pieces()
            .iter()
            .map(|piece| self.exact_polygon(oval.clone(), &piece.sides, frame))
            .collect()
    }

    /// A convex polygon of exact corners, in such a frame.
    pub fn exact_part(&self, corners: &[Point], frame: &Frame) -> Convex {
        let sides = corners
            .iter()
            .zip(corners.iter().cycle().skip(1))
            .map(|(from, to)| Line::through(from, to));
        self.exact_polygon(self.view.clone(), &sides.collect::<Vec<_>>(), frame)
    }

    fn exact_polygon(&self, polygon: Convex, sides: &[Line], frame: &Frame) -> Convex {
        sides.iter().fold(polygon, |polygon, side| {
            let length = side.normal.length_squared().sqrt();
            let distance = side.value_at(&frame.origin) / (&length * &frame.unit);
            let near = |value: &Real| value.approximate(53).to_f64();
            let normal = side.normal.over(&length).map(near);
            clipped(
                polygon,
                &Line {
                    normal,
                    offset: near(&distance).clamp(-9.0, 9.0) + OVERLAP,
                },
            )
        })
    }
}
