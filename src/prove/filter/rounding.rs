//! From exact shapes and from rows to floats, adding up the error on the way.

use super::Frame;
use super::float_shape::{FloatShape, HUGE, Wedge};
use crate::prove::cover::figure::Figure;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::trusted::geometry::{Line, Opening, Point, Shape, Vec2};
use crate::trusted::number::{Bounds, Real};

/// Takes the middles of enclosures and adds up how far off they may be.
#[derive(Default)]
struct Tally {
    error: f64,
}

impl Tally {
    fn length(&mut self, bounds: Bounds, lever: f64) -> f64 {
        self.error += lever * (bounds.hi - bounds.lo + 2e-14 * bounds.magnitude());
        bounds.middle()
    }

    fn vector(&mut self, vector: Vec2<Bounds>, lever: f64) -> Vec2<f64> {
        vector.map(|&part| self.length(part, lever))
    }

    fn disc(mut self, center: Vec2<Bounds>, radius: Bounds) -> FloatShape {
        let radius = self.length(radius, 1.0);
        self.finish(center, |center, error| {
            FloatShape::disc(center, radius, error)
        })
    }

    fn ellipse(mut self, center: Vec2<Bounds>, axes: [Vec2<Bounds>; 2]) -> FloatShape {
        let axes = axes.map(|axis| self.vector(axis, 1.0));
        self.finish(center, |center, error| {
            FloatShape::ellipse(center, axes, error)
        })
    }

    fn sector(
        mut self,
        apex: Vec2<Bounds>,
        radius: Bounds,
        edges: [Vec2<Bounds>; 2],
        opening: Opening,
    ) -> FloatShape {
        if opening == Opening::Full {
            return self.disc(apex, radius);
        }
        let [from, to] = edges.map(|edge| self.vector(edge, radius.hi));
        let (radius, reflex) = (self.length(radius, 1.0), opening != Opening::Convex);
        let wedge = Wedge {
            radius,
            from,
            to,
            reflex,
        };
        self.finish(apex, |apex, error| FloatShape::sector(apex, wedge, error))
    }

    /// `make` is given the centre and the whole error.
    fn finish(
        mut self,
        center: Vec2<Bounds>,
        make: impl FnOnce(Vec2<f64>, f64) -> FloatShape,
    ) -> FloatShape {
        let center = self.vector(center, 1.0);
        if self.error < HUGE * 1e-14 {
            return make(center, self.error + 2e-14);
        }
        FloatShape::ANYWHERE
    }
}

impl FloatShape {
    pub fn of_shape(shape: &Shape, frame: &Frame) -> Self {
        let center = || frame.enclose(shape.center());
        let length = |length: &Real| (length / &frame.unit).tight_bounds();
        let tally = Tally::default();
        match (shape, shape.radius()) {
            (Shape::Sector(sector), _) => {
                let edges = [&sector.from, &sector.to].map(|unit| unit.map(Real::tight_bounds));
                tally.sector(center(), length(&sector.radius), edges, sector.opening)
            }
            _ if !shape.is_whole() => Self::of_figure(shape.center(), &shape.figure(), frame),
            (_, Some(radius)) => tally.disc(center(), length(radius)),
            (_, None) => tally.ellipse(center(), shape.axes().map(|axis| axis.map(length))),
        }
    }

    /// Serves any shape, but takes more memory than the forms for ovals and sectors.
    pub fn of_figure(center: &Point, figure: &Figure<Real>, frame: &Frame) -> Self {
        if figure.stencil.sides().len() > Self::MAX_SIDES {
            return Self::ANYWHERE;
        }
        let figure = figure.similar(&Point::clone, &(Real::from(1) / &frame.unit));
        let mut tally = Tally::default();
        let axes = figure
            .axes
            .each_ref()
            .map(|axis| axis.map(Real::tight_bounds));
        // No point of the oval is farther from its centre than this.
        let reach = axes
            .iter()
            .map(|axis| axis.x.magnitude() + axis.y.magnitude())
            .sum();
        // Each side is off by its own error alone, so only the worst counts.
        let stencil = figure.stencil.map(|side| {
            let mut own = Tally::default();
            let normal = own.vector(side.normal.map(Real::tight_bounds), reach);
            let offset = own.length(side.offset.tight_bounds(), 1.0);
            tally.error = if own.error.is_nan() {
                f64::INFINITY
            } else {
                tally.error.max(own.error)
            };
            Line { normal, offset }
        });
        let figure = figure.rounded(axes.map(|axis| tally.vector(axis, 1.0)), stencil);
        tally.finish(frame.enclose(center), |center, error| {
            Self::figure(center, figure, error)
        })
    }

    /// The same as [`Self::of_shape`] on the row's shape grown by `scale`, without exact numbers.
    pub fn of_row(row: &Row, table: &ShapeTable, scale: Bounds, frame: &Frame) -> Self {
        let (origin, unit) = (frame.origin.map(Real::bounds), frame.unit.bounds());
        let place =
            |[x, y]: [_; 2]| (&Vec2::new(table.bounds(x), table.bounds(y)) - &origin).over(&unit);
        let length = |entry| table.bounds(entry) / unit;
        let direction = |degrees: Bounds| {
            let [x, y] = degrees.cos_sin_of_degrees();
            Vec2::new(x, y)
        };
        let tally = Tally::default();
        match *row {
            Row::Disc { center, radius } => tally.disc(place(center), length(radius) * scale),
            Row::Ellipse {
                center,
                semi_axes: [a, b],
                rotation,
            } => {
                let along = direction(table.bounds(rotation)).times(&scale);
                tally.ellipse(
                    place(center),
                    [
                        along.times(&length(a)),
                        along.perpendicular().times(&length(b)),
                    ],
                )
            }
            Row::Sector {
                apex,
                radius,
                middle,
                angle,
                opening,
            } => {
                let (middle, angle) = (table.bounds(middle), table.bounds(angle));
                let half = angle * Bounds::exact(0.5);
                let [from, to] = [direction(middle - half), direction(middle + half)];
                // The centroid is 2R/3θ times the chord of the unit arc from the apex; 120/π is
                // that 2/3 for θ in degrees.
                let pi = Bounds {
                    lo: std::f64::consts::PI,
                    hi: std::f64::consts::PI.next_up(),
                };
                let lever = (scale - Bounds::exact(1.0)) * length(radius) * Bounds::exact(120.0)
                    / (pi * angle);
                let apex = &place(apex) - &(&from - &to).perpendicular().times(&lever);
                tally.sector(apex, length(radius) * scale, [from, to], opening)
            }
        }
    }
}
