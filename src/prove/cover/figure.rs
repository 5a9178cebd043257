//! The one description of a shape, which is the same for every kind.

use super::outline::{Loops, Stroke};
use super::stencil::Stencil;
use crate::trusted::geometry::{Line, Point, Shape, Vec2};
use crate::trusted::number::{Real, Scalar};
use crate::{Error, Result};

/// A shape as seen from its centre: the part of an oval within a stencil.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Figure<T> {
    /// The word for it in cover files.
    pub kind: &'static str,
    /// Conjugate semi-diameters of the oval, counter-clockwise.
    pub axes: [Vec2<T>; 2],
    /// If so, the axes are (r, 0) and (0, r).
    pub is_circle: bool,
    /// The normals are unit vectors, so a side's value at a point is a distance.
    pub stencil: Stencil<Line<T>>,
    pub outline: Loops<T>,
    pub centroid: Vec2<T>,
    pub area: T,
}

impl<T: Scalar> Figure<T> {
    /// Turned about the centre by the rotation `turn`, and enlarged from it by a positive factor.
    pub fn similar(&self, turn: &dyn Fn(&Vec2<T>) -> Vec2<T>, factor: &T) -> Self {
        let image = |vector: &Vec2<T>| turn(vector).times(factor);
        let stroke = |stroke: &Stroke<T>| match stroke {
            Stroke::Segment { from, to } => Stroke::Segment {
                from: image(from),
                to: image(to),
            },
            Stroke::Arc { axes, sweep } => Stroke::Arc {
                axes: axes.each_ref().map(image),
                sweep: sweep.clone(),
            },
        };
        Self {
            kind: self.kind,
            axes: self.axes.each_ref().map(|axis| match self.is_circle {
                true => axis.times(factor),
                false => image(axis),
            }),
            is_circle: self.is_circle,
            stencil: self.stencil.map(|side| Line {
                normal: turn(&side.normal),
                offset: side.offset.clone() * factor,
            }),
            outline: (self.outline.iter())
                .map(|strokes| strokes.iter().map(stroke).collect())
                .collect(),
            centroid: image(&self.centroid),
            area: self.area.clone() * factor * factor,
        }
    }
}

impl Figure<Real> {
    /// In floats: those of the oval and the stencil as given, and the rest merely near.
    pub fn rounded(&self, axes: [Vec2<f64>; 2], stencil: Stencil<Line<f64>>) -> Figure<f64> {
        let stroke = |stroke: &Stroke<Real>| match stroke {
            Stroke::Segment { from, to } => Stroke::Segment {
                from: from.to_f64(),
                to: to.to_f64(),
            },
            Stroke::Arc { axes, sweep } => Stroke::Arc {
                axes: axes.each_ref().map(Point::to_f64),
                sweep: sweep.to_f64(),
            },
        };
        Figure {
            kind: self.kind,
            axes,
            is_circle: self.is_circle,
            stencil,
            outline: (self.outline.iter())
                .map(|strokes| strokes.iter().map(stroke).collect())
                .collect(),
            centroid: self.centroid.to_f64(),
            area: self.area.to_f64(),
        }
    }
}

impl Shape {
    pub fn figure(&self) -> Figure<Real> {
        Figure {
            kind: self.kind(),
            axes: self.axes(),
            is_circle: self.radius().is_some(),
            stencil: self.stencil(),
            outline: self.outline(),
            centroid: self.centroid_offset(),
            area: self.area(),
        }
    }

    /// Its polygons as seen from its centre, with unit normals.
    pub fn stencil(&self) -> Stencil<Line> {
        Stencil::new(self.polygons()).map(|side| {
            let length = side.normal.length_squared().sqrt();
            side.map(|part| part / &length)
        })
    }

    pub fn centroid(&self) -> Point {
        self.center() + &self.centroid_offset()
    }

    /// The points at which one stroke of its outline ends and another starts.
    pub fn corners(&self) -> Vec<Point> {
        let loops = self.outline();
        let strokes = loops.iter().filter(|strokes| strokes.len() > 1).flatten();
        strokes
            .map(|stroke| self.center() + stroke.start())
            .collect()
    }

    /// Whether it is all of its oval.
    pub fn is_whole(&self) -> bool {
        self.polygons().iter().any(Vec::is_empty)
    }

    /// Whether its oval, its area and its centroid fix it. Code that rests on that must ask.
    pub fn is_oval_or_sector(&self) -> bool {
        matches!(self, Self::Sector(_)) || self.is_whole()
    }

    /// Refuses any other shape. `task` completes "… cannot be".
    pub fn require_oval_or_sector(&self, task: &str) -> Result<()> {
        if self.is_oval_or_sector() {
            return Ok(());
        }
        Err(Error::limit(format!("{}s cannot be {task}", self.kind())))
    }
}
