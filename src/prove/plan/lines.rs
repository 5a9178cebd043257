//! The exact lines to cut along, from where the floats want them.

use std::rc::Rc;
use std::sync::Arc;

use rug::Float;

use super::arcs::Stop;
use super::body::Oval;
use super::float_cell::Edge;
use super::planner::{Planner, Setback};
use super::precision::Mode;
use crate::trusted::geometry::{Line, Point};
use crate::trusted::number::Real;

impl Planner<'_> {
    /// The cut to use for a side of a body: itself, or a rational line just inside it.
    pub(super) fn just_inside(&self, side: &Rc<Edge>) -> Rc<Edge> {
        if self.mode == Mode::Exact {
            return side.clone();
        }
        let offset = side.line.offset.clone() - &self.scales.clearance;
        self.rational(Line {
            normal: side.line.normal.clone(),
            offset,
        })
    }

    /// The cut to use for a side of the part: itself, or a rational line just outside it.
    pub(super) fn just_outside(&self, fence: &Rc<Edge>) -> Rc<Edge> {
        if self.mode == Mode::Exact {
            return fence.clone();
        }
        // The normal is rounded first, as the part's corners may be far beyond the patch.
        let normal = fence.line.normal.map(|part| self.scales.on_grid(part));
        let local = |corner: &Point| {
            self.frame
                .local(corner)
                .map(|part| part.approximate(self.scales.bits))
        };
        let least = self
            .corners
            .iter()
            .map(|corner| normal.dot(&local(corner)))
            .reduce(|a, b| a.min(&b));
        let offset = self.scales.clearance.clone() - least.unwrap_or_else(|| Float::new(64));
        self.rational_as_is(Line { normal, offset })
    }

    /// A line with short rational numbers, close to a given one.
    pub(super) fn rational(&self, line: Line<Float>) -> Rc<Edge> {
        let length = line.normal.length_squared().sqrt();
        self.rational_as_is(line.map(|part| part.clone() / &length))
    }

    /// The same for a line whose normal is about a unit long already.
    pub(super) fn rational_as_is(&self, line: Line<Float>) -> Rc<Edge> {
        let line = line.map(|part| self.scales.on_grid(part));
        let Line { normal, offset } = line.map(|part| part.to_rational().unwrap_or_default());
        let rational = |value: &Real| value.as_rational().cloned().unwrap_or_default();
        let origin = self.frame.origin.map(rational);
        let offset =
            offset * rational(&self.frame.unit) - origin.x * &normal.x - origin.y * &normal.y;
        Edge::new(
            line,
            Arc::new(Line {
                normal: normal.map(|part| part.clone().into()),
                offset: offset.into(),
            }),
        )
    }

    /// The chord of a stretch, with the rest of the oval on its inner side.
    pub(super) fn chord(&mut self, oval: &Oval, ends: &[Stop; 2]) -> Result<Rc<Edge>, Setback> {
        let inside = |stop: &Stop| oval.point_at(&stop.position, &self.scales.clearance);
        if !ends.iter().any(|stop| stop.tight) {
            return Ok(self.rational(Line::through(&inside(&ends[0]), &inside(&ends[1]))));
        }
        let mut points = Vec::new();
        for stop in ends {
            points.push(match stop.tight {
                true => self
                    .meeting_point(oval.point_at(&stop.position, &Float::new(self.scales.bits)))?,
                false => self.global(&oval.point_at(&stop.position, &self.scales.clearance)),
            });
        }
        Ok(Edge::exact(
            Line::through(&points[0], &points[1]),
            &self.frame,
            self.scales.bits,
        ))
    }
}
