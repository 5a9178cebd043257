//! What each kind of shape means.
//!
//! Every shape is an *oval*, which is a filled circle or ellipse, cut by lines: it is the part of
//! its oval that lies in any of some convex polygons. A shape with no arc has an oval that holds it.

use std::cmp::Ordering;

use super::{AffineMap, Line, Point, Vec2};
use crate::trusted::number::{Bounds, Judge, Real};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Disc {
        center: Point,
        radius: Real,
    },
    /// The points `center + s·axes[0] + t·axes[1]` with s² + t² ≤ 1. The axes are conjugate
    /// semi-diameters, not always perpendicular, and their cross product is positive.
    Ellipse {
        center: Point,
        axes: [Point; 2],
    },
    Sector(Sector),
}

/// Sweeps `angle` counter-clockwise from the unit vector `from` to the unit vector `to`.
#[derive(Clone, Debug)]
pub(crate) struct Sector {
    pub apex: Point,
    pub radius: Real,
    pub from: Point,
    pub to: Point,
    pub angle: Real,
    pub opening: Opening,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Opening {
    /// Less than 180°.
    Convex,
    /// Exactly 180°.
    Straight,
    /// More than 180° and less than 360°.
    Reflex,
    /// Exactly 360°.
    Full,
}

impl Opening {
    /// Refuses an angle outside (0°, 360°].
    pub fn of(angle: &Real, judge: &mut Judge) -> Result<Self> {
        use Ordering::*;
        let marks =
            [0, 1, 2].map(|halves| judge.compare(angle, &(Real::from(halves) * Real::pi())));
        match marks {
            [Some(Greater), Some(Less), _] => Ok(Self::Convex),
            [_, Some(Equal), _] => Ok(Self::Straight),
            [_, Some(Greater), Some(Less)] => Ok(Self::Reflex),
            [_, _, Some(Equal)] => Ok(Self::Full),
            _ if marks.contains(&None) => Err(Error::limit(
                "this angle is too close to 0°, 180° or 360° to tell on which side it lies",
            )),
            _ => Err(Error::degenerate(format!(
                "a sector's angle must be above 0° and at most 360°, but this is {}°",
                angle.to_f64().to_degrees() as f32
            ))),
        }
    }
}

impl Sector {
    pub fn new(apex: Point, radius: Real, start: &Real, angle: Real, opening: Opening) -> Self {
        let from = Point::unit(start);
        let to = match opening {
            Opening::Straight => -&from,
            Opening::Full => from.clone(),
            _ => Point::unit(&(start + &angle)),
        };
        Self {
            apex,
            radius,
            from,
            to,
            angle,
            opening,
        }
    }

    /// The centroid less the apex.
    pub fn centroid_offset(&self) -> Point {
        let reach = &self.radius * Real::ratio(2, 3) / &self.angle;
        (&self.from - &self.to).perpendicular().times(&reach)
    }
}

impl Shape {
    pub fn disc(center: &Point, radius: &Real) -> Self {
        Self::Disc {
            center: center.clone(),
            radius: radius.clone(),
        }
    }

    /// The ellipse with semi-axis `a` at the angle `rotation`.
    pub fn ellipse(center: Point, a: &Real, b: &Real, rotation: &Real) -> Self {
        let unit = Point::unit(rotation);
        let axes = [unit.times(a), unit.perpendicular().times(b)];
        Self::Ellipse { center, axes }
    }

    /// The word for it in cover files.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Disc { .. } => "disc",
            Self::Ellipse { .. } => "ellipse",
            Self::Sector(_) => "sector",
        }
    }

    /// The centre of its oval.
    pub fn center(&self) -> &Point {
        match self {
            Self::Disc { center, .. } | Self::Ellipse { center, .. } => center,
            Self::Sector(sector) => &sector.apex,
        }
    }

    /// The radius of its oval, if that is a circle by the shape's kind.
    pub fn radius(&self) -> Option<&Real> {
        match self {
            Self::Disc { radius, .. } | Self::Sector(Sector { radius, .. }) => Some(radius),
            Self::Ellipse { .. } => None,
        }
    }

    /// Conjugate semi-diameters of its oval, counter-clockwise.
    pub fn axes(&self) -> [Point; 2] {
        match self {
            Self::Ellipse { axes, .. } => axes.clone(),
            Self::Disc { radius, .. } | Self::Sector(Sector { radius, .. }) => [
                Vec2::new(radius.clone(), 0.into()),
                Vec2::new(0.into(), radius.clone()),
            ],
        }
    }

    /// The sides of each convex polygon, as seen from the centre. A polygon need not be bounded,
    /// and with no sides it is the plane. Certificates name the polygons by their places here.
    pub fn polygons(&self) -> Vec<Vec<Line>> {
        let sector = match self {
            Self::Disc { .. } | Self::Ellipse { .. } => return vec![Vec::new()],
            Self::Sector(sector) => sector,
        };
        let [first, last] = [&sector.from, &-&sector.to].map(|direction| Line {
            normal: direction.perpendicular(),
            offset: 0.into(),
        });
        match sector.opening {
            Opening::Convex => vec![vec![first, last]],
            Opening::Straight => vec![vec![first]],
            Opening::Reflex => vec![vec![first], vec![last]],
            Opening::Full => vec![Vec::new()],
        }
    }

    /// Numbers, free of units, that tell apart congruent shapes with one centre.
    pub fn bearing(&self) -> Vec<Real> {
        match self {
            Self::Disc { .. } => Vec::new(),
            Self::Ellipse { axes: [u, v], .. } => {
                let size = u.length_squared() + v.length_squared();
                vec![
                    (u.x.square() + v.x.square()) / &size,
                    (&u.x * &u.y + &v.x * &v.y) / &size,
                ]
            }
            Self::Sector(sector) if sector.opening == Opening::Full => Vec::new(),
            Self::Sector(sector) => vec![sector.from.x.clone(), sector.from.y.clone()],
        }
    }

    /// In a family, a number that is positive at the members where the shape keeps its bearing. `None`
    /// if it keeps it throughout.
    pub fn has_bearing_where(&self) -> Option<Real> {
        match self {
            Self::Sector(sector) if sector.opening == Opening::Reflex && sector.angle.varies() => {
                Some(Real::from(2) * Real::pi() - &sector.angle)
            }
            Self::Disc { .. } | Self::Ellipse { .. } | Self::Sector(_) => None,
        }
    }

    /// Numbers that two shapes share exactly if they are congruent, for kinds that three will fix.
    /// The last two fix the semi-axes or the radius, and the area then fixes the angle.
    pub fn sizes(&self) -> Option<[Real; 3]> {
        match self {
            Self::Disc { .. } | Self::Ellipse { .. } | Self::Sector(_) => {
                let [u, v] = self.axes();
                Some([
                    self.area(),
                    u.cross(&v),
                    u.length_squared() + v.length_squared(),
                ])
            }
        }
    }

    pub fn area(&self) -> Real {
        match self {
            Self::Disc { radius, .. } => Real::pi() * radius.square(),
            Self::Ellipse { axes, .. } => Real::pi() * axes[0].cross(&axes[1]),
            Self::Sector(sector) => &sector.angle * sector.radius.square() / Real::from(2),
        }
    }

    /// Grown about its centroid by a positive factor. Bounds on the covering scale need a shape to
    /// hold all its shrunken selves, so it must be star-shaped about that point.
    pub fn grown(&self, scale: &Real) -> Self {
        let mut grown = self.clone();
        match &mut grown {
            Self::Disc { radius, .. } => *radius = &*radius * scale,
            Self::Ellipse { axes, .. } => *axes = axes.each_ref().map(|axis| axis.times(scale)),
            Self::Sector(sector) if !scale.is(1) => {
                let growth = scale - Real::from(1);
                sector.apex = &sector.apex - &sector.centroid_offset().times(&growth);
                sector.radius = &sector.radius * scale;
            }
            Self::Sector(_) => {}
        }
        grown
    }

    pub fn translated(&self, shift: &Point) -> Self {
        let mut moved = self.clone();
        let (Self::Disc { center, .. }
        | Self::Ellipse { center, .. }
        | Self::Sector(Sector { apex: center, .. })) = &mut moved;
        *center = &*center + shift;
        moved
    }

    /// The image under a map; `None` if that is no kind of shape.
    pub fn mapped(&self, map: &AffineMap) -> Option<Self> {
        let center = map.point(self.center());
        match (self, &map.ratio) {
            (Self::Disc { radius, .. }, Some(ratio)) => Some(Self::Disc {
                center,
                radius: radius * ratio,
            }),
            (Self::Sector(sector), Some(ratio)) => {
                let [from, to] =
                    [&sector.from, &sector.to].map(|unit| map.vector(unit).over(ratio));
                let (from, to) = if map.reverses { (to, from) } else { (from, to) };
                let radius = &sector.radius * ratio;
                Some(Self::Sector(Sector {
                    apex: center,
                    radius,
                    from,
                    to,
                    ..sector.clone()
                }))
            }
            (Self::Sector(sector), None) if sector.opening != Opening::Full => None,
            (Self::Disc { .. } | Self::Sector(_), None) | (Self::Ellipse { .. }, _) => {
                let [u, v] = self.axes().map(|axis| map.vector(&axis));
                let axes = if map.reverses { [v, u] } else { [u, v] };
                Some(Self::Ellipse { center, axes })
            }
        }
    }

    /// Bounds `direction · (p − center)` over the shape's points p. The oval's extent will do.
    pub fn extent(&self, direction: &Point) -> Bounds {
        let [u, v] = self.axes().map(|axis| axis.dot(direction));
        let reach = (u.square() + v.square()).sqrt().tight_bounds().hi;
        let Self::Sector(
            sector @ Sector {
                opening: Opening::Convex,
                ..
            },
        ) = self
        else {
            return Bounds {
                lo: -reach,
                hi: reach,
            };
        };
        let ends = [&sector.from, &sector.to]
            .map(|unit| (unit.dot(direction) * &sector.radius).tight_bounds());
        let sides =
            [sector.from.cross(direction), direction.cross(&sector.to)].map(|side| side.bounds());
        // The arc is extreme at an end, unless the direction or its opposite may point into it.
        let into_arc = sides.iter().all(|side| side.hi >= 0.0);
        let away_from_arc = sides.iter().all(|side| side.lo <= 0.0);
        Bounds {
            lo: if away_from_arc {
                -reach
            } else {
                ends[0].lo.min(ends[1].lo).min(0.0)
            },
            hi: if into_arc {
                reach
            } else {
                ends[0].hi.max(ends[1].hi).max(0.0)
            },
        }
    }
}
