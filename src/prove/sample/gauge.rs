//! How much one shape must grow, about its centroid, to reach a point.

use rug::Float;

use crate::prove::cover::stencil::Stencil;
use crate::prove::filter::{FloatShape, Frame};
use crate::trusted::geometry::{Line, Shape, Vec2};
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
    /// Maps the oval to a unit circle.
    rows: [Vec2<T>; 2],
    /// That circle's centre, seen from the centroid.
    eccentric: Vec2<T>,
    stencil: Stencil<Limit<T>>,
}

/// What a side asks of the growth that would reach a point p.
enum Limit<T> {
    /// It moves away from the centroid, and reaches p at a growth of this · (p − centroid).
    Receding(Vec2<T>),
    /// It has the centroid on or outside it, so growth never brings p within it. As seen from the
    /// centroid, its offset grows with the shape.
    Barring(Line<T>),
}

/// A need with its gradient. For a convex piece the need is convex, so the tangent lies below it.
#[derive(Clone)]
pub(crate) struct Slope<T> {
    pub need: T,
    pub gradient: Vec2<T>,
}

impl Gauge<f64> {
    pub fn rough(rough: &FloatShape) -> Self {
        Self::new(
            rough.center,
            rough.centroid(),
            rough.axes(),
            &rough.stencil(),
        )
    }
}

impl Gauge<Float> {
    pub fn fine(shape: &Shape, frame: &Frame, bits: u32) -> Self {
        let near = |value: &Real| value.approximate(bits);
        let axes = shape.axes().map(|axis| axis.over(&frame.unit).map(near));
        // Only the ratios of a side's numbers matter.
        let stencil = Stencil::new(shape.polygons()).map(|side| Line {
            normal: side.normal.map(near),
            offset: near(&(&side.offset / &frame.unit)),
        });
        let [center, centroid] =
            [shape.center(), &shape.centroid()].map(|point| frame.local(point).map(near));
        Self::new(center, centroid, axes, &stencil)
    }
}

impl<T: Inexact> Gauge<T> {
    fn new(
        center: Vec2<T>,
        centroid: Vec2<T>,
        [u, v]: [Vec2<T>; 2],
        stencil: &Stencil<Line<T>>,
    ) -> Self {
        let rows = [-&v.perpendicular(), u.perpendicular()].map(|row| row.over(&u.cross(&v)));
        let offset = &center - &centroid;
        let limit = |side: &Line<T>| {
            let depth = side.offset.clone() - side.normal.dot(&offset);
            match depth <= depth.like(0.0) {
                true => Limit::Barring(Line {
                    normal: side.normal.clone(),
                    offset: depth,
                }),
                false => Limit::Receding(side.normal.over(&-depth)),
            }
        };
        Self {
            eccentric: Vec2::new(rows[0].dot(&offset), rows[1].dot(&offset)),
            stencil: stencil.map(limit),
            centroid,
            rows,
        }
    }

    /// The slopes at a point of the two convex pieces that need least, the lesser first.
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
        if self.stencil.is_plane() {
            return (arc, None);
        }
        let (mut least, mut next): (Option<Slope<T>>, Option<Slope<T>>) = (None, None);
        for limits in self.stencil.polygons() {
            let Some(slope) = slope_within(limits, &offset, &arc) else {
                continue;
            };
            let stays = |known: &Option<Slope<T>>| {
                known.as_ref().is_some_and(|known| known.need < slope.need)
            };
            if !stays(&least) {
                next = least.replace(slope);
            } else if !stays(&next) {
                next = Some(slope);
            }
        }
        // Only rounding can bar every piece.
        (least.unwrap_or(arc), next)
    }

    #[inline]
    pub fn slope_at(&self, point: &Vec2<T>) -> Slope<T> {
        self.slopes_at(point).0
    }
}

/// The slope of one piece at `offset` from the centroid; `None` if no growth takes it there.
#[inline]
fn slope_within<T: Inexact>(
    limits: &[Limit<T>],
    offset: &Vec2<T>,
    arc: &Slope<T>,
) -> Option<Slope<T>> {
    let (mut slope, mut may_bar) = (arc.clone(), false);
    for limit in limits {
        let Limit::Receding(gradient) = limit else {
            may_bar = true;
            continue;
        };
        let need = gradient.dot(offset);
        if need > slope.need {
            slope = Slope {
                need,
                gradient: gradient.clone(),
            };
        }
    }
    let bars = |limit: &Limit<T>| match limit {
        Limit::Barring(side) => side.normal.dot(offset) < -side.offset.clone() * &slope.need,
        Limit::Receding(_) => false,
    };
    (!may_bar || !limits.iter().any(bars)).then_some(slope)
}
