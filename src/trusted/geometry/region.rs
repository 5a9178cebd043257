//! What is to be covered.

use super::{Point, Polygons};
use crate::trusted::number::{Judge, Real};

/// Every region is the closure of its interior.
#[derive(Clone, Debug)]
pub(crate) enum Region {
    /// The whole plane; the shapes repeat along two independent periods.
    Plane {
        periods: [Point; 2],
    },
    /// 0 ≤ y ≤ width; the shapes repeat along x.
    Strip {
        width: Real,
        period: Real,
    },
    Polygon(Polygons),
    Disc {
        center: Point,
        radius: Real,
    },
}

impl Region {
    /// The area of one tile, or of all of a finite region.
    pub fn area(&self) -> Real {
        match self {
            Self::Plane { periods } => periods[0].cross(&periods[1]).abs(),
            Self::Strip { width, period } => width * period,
            Self::Polygon(polygons) => polygons.area().clone(),
            Self::Disc { radius, .. } => Real::pi() * radius.square(),
        }
    }

    /// True only if the point is proved to lie in the region.
    pub fn proves_holds(&self, point: &Point, judge: &mut Judge) -> bool {
        match self {
            Self::Plane { .. } => true,
            Self::Strip { width, .. } => {
                judge.proves_at_most(&0.into(), &point.y) && judge.proves_at_most(&point.y, width)
            }
            Self::Polygon(polygons) => polygons.holds(point, judge) == Some(true),
            Self::Disc { center, radius } => {
                judge.proves_at_most(&(point - center).length_squared(), &radius.square())
            }
        }
    }
}
