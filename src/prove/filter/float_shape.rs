//! Shapes in floats, each with a bound on how wrong it is.

use super::{Frame, Rect};
use crate::prove::cover::table::{Row, ShapeTable};
use crate::trusted::geometry::{Opening, Shape, Vec2};
use crate::trusted::number::{Bounds, Real};

/// Past this size a float is no use in a frame, and its square might overflow.
const HUGE: f64 = 1e100;

/// A shape in a frame's coordinates.
///
/// The true arc, and each true edge line as far as the arc, lie within `error / 2` of the rough
/// ones. The other half of `error` is at least 1e-14 of every number involved, and of 1, so it
/// pays for some fifty further roundings in whatever is computed from them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FloatShape {
    /// The centre, or a sector's apex.
    pub center: Vec2<f64>,
    pub form: Form,
    pub error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// Also a sector of 360°.
    Disc { radius: f64 },
    /// Conjugate semi-diameters, counter-clockwise.
    Ellipse { axes: [Vec2<f64>; 2] },
    /// `reflex` is true from 180° up: the sector is then a union of two half discs.
    Sector {
        radius: f64,
        from: Vec2<f64>,
        to: Vec2<f64>,
        reflex: bool,
    },
}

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
        self.finish(center, Form::Disc { radius })
    }

    fn ellipse(mut self, center: Vec2<Bounds>, axes: [Vec2<Bounds>; 2]) -> FloatShape {
        let axes = axes.map(|axis| self.vector(axis, 1.0));
        self.finish(center, Form::Ellipse { axes })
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
        self.finish(
            apex,
            Form::Sector {
                radius,
                from,
                to,
                reflex,
            },
        )
    }

    fn finish(mut self, center: Vec2<Bounds>, form: Form) -> FloatShape {
        let center = self.vector(center, 1.0);
        if self.error < HUGE * 1e-14 {
            return FloatShape {
                center,
                form,
                error: self.error + 2e-14,
            };
        }
        FloatShape::ANYWHERE
    }
}

impl FloatShape {
    /// Roughly the angle that its arc sweeps.
    pub fn sweep(&self) -> f64 {
        let Form::Sector {
            from, to, reflex, ..
        } = self.form
        else {
            return std::f64::consts::TAU;
        };
        let turn = from.cross(&to).abs().atan2(from.dot(&to));
        if reflex {
            std::f64::consts::TAU - turn
        } else {
            turn
        }
    }

    /// It may meet every box, and is sure to hold no point.
    pub const ANYWHERE: Self = Self {
        center: Vec2::new(0.0, 0.0),
        form: Form::Disc { radius: 0.0 },
        error: HUGE,
    };

    pub fn of_shape(shape: &Shape, frame: &Frame) -> Self {
        let (tally, center) = (Tally::default(), frame.enclose(shape.center()));
        let length = |length: &Real| (length / &frame.unit).tight_bounds();
        match shape {
            Shape::Disc { radius, .. } => tally.disc(center, length(radius)),
            Shape::Ellipse { axes, .. } => {
                tally.ellipse(center, axes.each_ref().map(|axis| axis.map(length)))
            }
            Shape::Sector(sector) => {
                let edges = [&sector.from, &sector.to].map(|unit| unit.map(Real::tight_bounds));
                tally.sector(center, length(&sector.radius), edges, sector.opening)
            }
        }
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

    /// Conjugate semi-diameters of the ellipse or circle that its arc lies on.
    pub fn axes(&self) -> [Vec2<f64>; 2] {
        match self.form {
            Form::Ellipse { axes } => axes,
            Form::Disc { radius } | Form::Sector { radius, .. } => {
                [Vec2::new(radius, 0.0), Vec2::new(0.0, radius)]
            }
        }
    }

    /// A box that contains the true shape.
    pub fn outer_box(&self) -> Rect {
        let (low, high) = match self.form {
            Form::Disc { radius }
            | Form::Sector {
                radius,
                reflex: true,
                ..
            } => ([-radius; 2], [radius; 2]),
            Form::Ellipse { axes: [u, v] } => {
                let reach = [
                    (u.x * u.x + v.x * v.x).sqrt(),
                    (u.y * u.y + v.y * v.y).sqrt(),
                ];
                (reach.map(|part| -part), reach)
            }
            Form::Sector {
                radius, from, to, ..
            } => {
                // A rough edge may lie on the wrong side of an axis, so the test is generous.
                let doubt = self.error / radius;
                let reach = |x: f64, y: f64| {
                    let axis = Vec2::new(x, y);
                    let within = from.cross(&axis) >= -doubt && axis.cross(&to) >= -doubt;
                    radius
                        * if within {
                            1.0
                        } else {
                            from.dot(&axis).max(to.dot(&axis)).max(0.0)
                        }
                };
                (
                    [-reach(-1.0, 0.0), -reach(0.0, -1.0)],
                    [reach(1.0, 0.0), reach(0.0, 1.0)],
                )
            }
        };
        let Vec2 { x, y } = self.center;
        Rect {
            min: [x + low[0], y + low[1]],
            max: [x + high[0], y + high[1]],
        }
        .padded(self.error)
    }
}
