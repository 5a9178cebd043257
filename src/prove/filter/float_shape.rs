//! Shapes in floats, each with a bound on how wrong it is.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::Rect;
use crate::prove::cover::figure::Figure;
use crate::prove::cover::outline::{Loops, Stroke};
use crate::prove::cover::stencil::Stencil;
use crate::trusted::geometry::{Line, Vec2};

/// Past this size a float is no use in a frame, and its square might overflow.
pub(super) const HUGE: f64 = 1e100;
const ORIGIN: Vec2<f64> = Vec2::new(0.0, 0.0);

/// A shape in a frame's coordinates: the part of an oval within a stencil.
///
/// The true oval's outline, and each true side as far as the oval goes, lie within `error / 2` of
/// the rough ones. The other half of `error` is at least 1e-14 of every number involved, and of 1,
/// so it pays for some fifty further roundings in whatever is computed from them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FloatShape {
    /// The oval's centre.
    pub center: Vec2<f64>,
    form: Form,
    pub error: f64,
}

// A scene may hold a million.
const _: () = assert!(size_of::<FloatShape>() <= 72);

/// How the description is stored. The first three only save memory and time.
#[derive(Clone, Debug, PartialEq)]
enum Form {
    Disc { radius: f64 },
    Ellipse { axes: [Vec2<f64>; 2] },
    Wedge(Wedge),
    Figure(Arc<Figure<f64>>),
}

/// A circle cut by two lines through its centre, counter-clockwise between two unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wedge {
    pub radius: f64,
    pub from: Vec2<f64>,
    pub to: Vec2<f64>,
    /// True from 180° up: it is then a union of two half discs.
    pub reflex: bool,
}

impl Wedge {
    /// Roughly the angle that its arc sweeps.
    pub fn sweep(&self) -> f64 {
        let turn = self
            .from
            .cross(&self.to)
            .abs()
            .atan2(self.from.dot(&self.to));
        if self.reflex { TAU - turn } else { turn }
    }

    /// The box of a convex one, as seen from its apex.
    fn convex_box(&self, error: f64) -> Rect {
        let Self {
            radius, from, to, ..
        } = self;
        // A rough edge may lie on the wrong side of an axis, so the test is generous.
        let doubt = error / radius;
        let reach = |x: f64, y: f64| {
            let axis = Vec2::new(x, y);
            let within = from.cross(&axis) >= -doubt && axis.cross(to) >= -doubt;
            let share = if within {
                1.0
            } else {
                from.dot(&axis).max(to.dot(&axis)).max(0.0)
            };
            radius * share
        };
        Rect {
            min: [-reach(-1.0, 0.0), -reach(0.0, -1.0)],
            max: [reach(1.0, 0.0), reach(0.0, 1.0)],
        }
    }
}

impl FloatShape {
    /// It may meet every box, and is sure to hold no point.
    pub const ANYWHERE: Self = Self::disc(ORIGIN, 0.0, HUGE);
    /// So that sixteen bits number a shape's curves: its sides and the two halves of its oval.
    pub const MAX_SIDES: usize = u16::MAX as usize - 2;

    pub const fn disc(center: Vec2<f64>, radius: f64, error: f64) -> Self {
        Self {
            center,
            form: Form::Disc { radius },
            error,
        }
    }

    /// The axes are conjugate semi-diameters, counter-clockwise.
    pub fn ellipse(center: Vec2<f64>, axes: [Vec2<f64>; 2], error: f64) -> Self {
        Self {
            center,
            form: Form::Ellipse { axes },
            error,
        }
    }

    pub fn sector(center: Vec2<f64>, wedge: Wedge, error: f64) -> Self {
        Self {
            center,
            form: Form::Wedge(wedge),
            error,
        }
    }

    pub(super) fn figure(center: Vec2<f64>, figure: Figure<f64>, error: f64) -> Self {
        Self {
            center,
            form: Form::Figure(figure.into()),
            error,
        }
    }

    #[inline]
    pub fn with_error(&self, error: f64) -> Self {
        Self {
            error,
            ..self.clone()
        }
    }

    /// As in [`Figure::similar`], and moved to another centre. The caller bounds the error.
    pub fn similar(
        &self,
        center: Vec2<f64>,
        turn: &dyn Fn(&Vec2<f64>) -> Vec2<f64>,
        factor: f64,
        error: f64,
    ) -> Self {
        let form = match &self.form {
            Form::Disc { radius } => Form::Disc {
                radius: radius * factor,
            },
            Form::Ellipse { axes } => Form::Ellipse {
                axes: axes.map(|axis| turn(&axis).times(&factor)),
            },
            Form::Wedge(wedge) => Form::Wedge(Wedge {
                radius: wedge.radius * factor,
                from: turn(&wedge.from),
                to: turn(&wedge.to),
                reflex: wedge.reflex,
            }),
            Form::Figure(figure) => Form::Figure(figure.similar(turn, &factor).into()),
        };
        Self {
            center,
            form,
            error,
        }
    }

    /// The radius of its oval, if that is a circle.
    #[inline(always)]
    pub fn radius(&self) -> Option<f64> {
        match &self.form {
            Form::Disc { radius } | Form::Wedge(Wedge { radius, .. }) => Some(*radius),
            Form::Ellipse { .. } => None,
            Form::Figure(figure) => figure.is_circle.then_some(figure.axes[0].x),
        }
    }

    /// Conjugate semi-diameters of its oval, counter-clockwise.
    #[inline(always)]
    pub fn axes(&self) -> [Vec2<f64>; 2] {
        match &self.form {
            Form::Disc { radius } | Form::Wedge(Wedge { radius, .. }) => {
                [Vec2::new(*radius, 0.0), Vec2::new(0.0, *radius)]
            }
            Form::Ellipse { axes } => *axes,
            Form::Figure(figure) => figure.axes,
        }
    }

    /// Its polygons as seen from its centre, with unit normals.
    #[inline(always)]
    pub fn stencil(&self) -> Stencil<Line<f64>> {
        match &self.form {
            Form::Disc { .. } | Form::Ellipse { .. } => Stencil::Plane,
            Form::Wedge(wedge) => {
                let side = |normal| Line {
                    normal,
                    offset: 0.0,
                };
                Stencil::Pair {
                    sides: [
                        side(wedge.from.perpendicular()),
                        side(-&wedge.to.perpendicular()),
                    ],
                    is_union: wedge.reflex,
                }
            }
            Form::Figure(figure) => figure.stencil.clone(),
        }
    }

    /// True only if it is all of its oval, so that the stencil can be passed over.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        matches!(self.form, Form::Disc { .. } | Form::Ellipse { .. })
    }

    /// Whether its pieces may meet side to side without overlapping.
    pub fn has_seams(&self) -> bool {
        matches!(&self.form, Form::Figure(figure) if figure.stencil.polygons().count() > 1)
    }

    /// The radius, if it is known to be a whole disc.
    #[inline(always)]
    pub fn as_disc(&self) -> Option<f64> {
        self.radius().filter(|_| self.is_whole())
    }

    /// For those who can say more of a sector than of any other shape.
    #[inline(always)]
    pub fn as_wedge(&self) -> Option<&Wedge> {
        match &self.form {
            Form::Wedge(wedge) => Some(wedge),
            _ => None,
        }
    }

    /// The word for it in cover files. A sector of 360° counts as a disc.
    pub fn kind(&self) -> &'static str {
        match &self.form {
            Form::Disc { .. } => "disc",
            Form::Ellipse { .. } => "ellipse",
            Form::Wedge(_) => "sector",
            Form::Figure(figure) => figure.kind,
        }
    }

    /// Roughly; `error` does not bound it.
    pub fn area(&self) -> f64 {
        let [u, v] = self.axes();
        match &self.form {
            Form::Disc { .. } | Form::Ellipse { .. } => 0.5 * TAU * u.cross(&v),
            Form::Wedge(wedge) => 0.5 * wedge.sweep() * u.cross(&v),
            Form::Figure(figure) => figure.area,
        }
    }

    /// Roughly the point about which it grows.
    #[inline]
    pub fn centroid(&self) -> Vec2<f64> {
        match &self.form {
            Form::Disc { .. } | Form::Ellipse { .. } => self.center,
            Form::Wedge(wedge) => {
                let lever = 2.0 * wedge.radius / (3.0 * wedge.sweep());
                &self.center + &(&wedge.from - &wedge.to).perpendicular().times(&lever)
            }
            Form::Figure(figure) => &self.center + &figure.centroid,
        }
    }

    /// Roughly its outline, as seen from its centre.
    pub fn outline(&self) -> Loops<f64> {
        match &self.form {
            Form::Disc { .. } | Form::Ellipse { .. } => vec![vec![Stroke::Arc {
                axes: self.axes(),
                sweep: TAU,
            }]],
            Form::Wedge(wedge) => {
                let [first, last] = [wedge.from, wedge.to].map(|unit| unit.times(&wedge.radius));
                vec![vec![
                    Stroke::Segment {
                        from: ORIGIN,
                        to: first,
                    },
                    Stroke::Arc {
                        axes: [first, first.perpendicular()],
                        sweep: wedge.sweep(),
                    },
                    Stroke::Segment {
                        from: last,
                        to: ORIGIN,
                    },
                ]]
            }
            Form::Figure(figure) => figure.outline.clone(),
        }
    }

    /// A box that contains the true shape, and unless that is a convex wedge, all of its oval.
    pub fn outer_box(&self) -> Rect {
        let both_ways = |reach: [f64; 2]| Rect {
            min: reach.map(|part| -part),
            max: reach,
        };
        let Rect { min, max } = match &self.form {
            Form::Wedge(wedge) if !wedge.reflex => wedge.convex_box(self.error),
            Form::Disc { radius } | Form::Wedge(Wedge { radius, .. }) => both_ways([*radius; 2]),
            Form::Ellipse { .. } | Form::Figure(_) => {
                let [u, v] = self.axes();
                both_ways([
                    (u.x * u.x + v.x * v.x).sqrt(),
                    (u.y * u.y + v.y * v.y).sqrt(),
                ])
            }
        };
        let Vec2 { x, y } = self.center;
        Rect {
            min: [x + min[0], y + min[1]],
            max: [x + max[0], y + max[1]],
        }
        .padded(self.error)
    }
}
