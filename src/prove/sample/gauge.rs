//! How much one shape must grow, about its centroid, to reach a point.

use rug::Float;

use crate::prove::filter::{FloatShape, Form, Frame};
use crate::trusted::geometry::{Opening, Shape, Vec2};
use crate::trusted::number::{Real, Scalar};

/// A floating-point number of some precision.
pub(crate) trait Inexact: Scalar + PartialOrd {
    /// A constant with this number's precision.
    fn like(&self, value: f64) -> Self;
    fn root(self) -> Self;
    fn near(&self) -> f64;
}

impl Inexact for f64 {
    fn like(&self, value: f64) -> Self {
        value
    }
    fn root(self) -> Self {
        self.sqrt()
    }
    fn near(&self) -> f64 {
        *self
    }
}

impl Inexact for Float {
    fn like(&self, value: f64) -> Self {
        Self::with_val(self.prec(), value)
    }
    fn root(self) -> Self {
        self.sqrt()
    }
    fn near(&self) -> f64 {
        self.to_f64()
    }
}

pub(crate) struct Gauge<T> {
    centroid: Vec2<T>,
    /// Maps the arc's ellipse to a unit circle.
    rows: [Vec2<T>; 2],
    /// That circle's centre, seen from the centroid.
    eccentric: Vec2<T>,
    /// A sector's edge reaches p when grown by `edge · (p − centroid)`.
    edges: Option<[Vec2<T>; 2]>,
    reflex: bool,
}

/// A need with its gradient. For a convex piece the need is convex, so the tangent lies below it.
#[derive(Clone)]
pub(crate) struct Slope<T> {
    pub need: T,
    pub gradient: Vec2<T>,
}

impl Gauge<f64> {
    pub fn rough(rough: &FloatShape) -> Self {
        match rough.form {
            Form::Disc { .. } | Form::Ellipse { .. } => {
                Self::new(rough.center, rough.center, rough.axes(), None)
            }
            Form::Sector {
                radius,
                from,
                to,
                reflex,
            } => {
                let angle = rough.sweep();
                let centroid = &rough.center
                    + &(&from - &to)
                        .perpendicular()
                        .times(&(2.0 * radius / (3.0 * angle)));
                Self::new(
                    rough.center,
                    centroid,
                    rough.axes(),
                    Some(([from, to], reflex)),
                )
            }
        }
    }
}

impl Gauge<Float> {
    pub fn fine(shape: &Shape, frame: &Frame, bits: u32) -> Self {
        let near = |value: &Real| value.approximate(bits);
        let axes = shape.axes().map(|axis| axis.over(&frame.unit).map(near));
        let wedge = match shape {
            Shape::Sector(sector) if sector.opening != Opening::Full => Some((
                [sector.from.map(near), sector.to.map(near)],
                sector.opening == Opening::Reflex,
            )),
            _ => None,
        };
        let [center, centroid] =
            [shape.center(), &shape.centroid()].map(|point| frame.local(point).map(near));
        Self::new(center, centroid, axes, wedge)
    }
}

impl<T: Inexact> Gauge<T> {
    fn new(
        center: Vec2<T>,
        centroid: Vec2<T>,
        [u, v]: [Vec2<T>; 2],
        wedge: Option<([Vec2<T>; 2], bool)>,
    ) -> Self {
        let rows = [-&v.perpendicular(), u.perpendicular()].map(|row| row.over(&u.cross(&v)));
        let offset = &center - &centroid;
        let edge = |direction: &Vec2<T>| direction.perpendicular().over(&direction.cross(&offset));
        Self {
            eccentric: Vec2::new(rows[0].dot(&offset), rows[1].dot(&offset)),
            edges: wedge
                .as_ref()
                .map(|(directions, _)| directions.each_ref().map(edge)),
            reflex: wedge.is_some_and(|wedge| wedge.1),
            centroid,
            rows,
        }
    }

    /// The slope of each convex piece at a point, least need first.
    #[inline]
    pub fn slopes_at(&self, point: &Vec2<T>) -> (Slope<T>, Option<Slope<T>>) {
        let offset = point - &self.centroid;
        let seen = Vec2::new(self.rows[0].dot(&offset), self.rows[1].dot(&offset));
        // The arc reaches the point at the s for which |seen − s·eccentric| = s.
        let (lean, room) = (
            seen.dot(&self.eccentric),
            seen.x.like(1.0) - self.eccentric.length_squared(),
        );
        let root = (lean.clone() * &lean + seen.length_squared() * &room).root();
        let need = (root.clone() - lean) / &room;
        let pull = match root > root.like(0.0) {
            true => (&seen - &self.eccentric.times(&need)).over(&root),
            false => Vec2::new(root.like(1.0), root.like(0.0)),
        };
        let arc = Slope {
            need,
            gradient: &self.rows[0].times(&pull.x) + &self.rows[1].times(&pull.y),
        };
        let Some(edges) = &self.edges else {
            return (arc, None);
        };
        let [first, second] = edges.each_ref().map(|edge| match edge.dot(&offset) {
            need if need > arc.need => Slope {
                need,
                gradient: edge.clone(),
            },
            _ => arc.clone(),
        });
        let (less, more) = if first.need < second.need {
            (first, second)
        } else {
            (second, first)
        };
        if self.reflex {
            (less, Some(more))
        } else {
            (more, None)
        }
    }

    #[inline]
    pub fn slope_at(&self, point: &Vec2<T>) -> Slope<T> {
        self.slopes_at(point).0
    }
}
