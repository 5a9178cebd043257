//! Each kind of shape's outline and centroid, which its meaning does not need.

use crate::trusted::geometry::{Point, Shape, Vec2};
use crate::trusted::number::Real;

/// A part of an outline, as seen from the shape's centre. The shape lies on its left.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stroke<T> {
    Segment {
        from: Vec2<T>,
        to: Vec2<T>,
    },
    /// The points cos t · `axes[0]` + sin t · `axes[1]` of the oval, for t from 0 to `sweep`.
    Arc {
        axes: [Vec2<T>; 2],
        sweep: T,
    },
}

/// Closed loops, in which each stroke starts where the one before it ends.
pub(crate) type Loops<T> = Vec<Vec<Stroke<T>>>;

impl<T> Stroke<T> {
    pub fn start(&self) -> &Vec2<T> {
        match self {
            Self::Segment { from, .. } => from,
            Self::Arc { axes, .. } => &axes[0],
        }
    }
}

impl Shape {
    /// It may run along itself, as do the two edges of a sector of 360°.
    pub fn outline(&self) -> Loops<Real> {
        match self {
            Self::Disc { .. } | Self::Ellipse { .. } => vec![vec![Stroke::Arc {
                axes: self.axes(),
                sweep: Real::pi() * Real::from(2),
            }]],
            Self::Sector(sector) => {
                let [first, last] =
                    [&sector.from, &sector.to].map(|unit| unit.times(&sector.radius));
                vec![vec![
                    Stroke::Segment {
                        from: Point::origin(),
                        to: first.clone(),
                    },
                    Stroke::Arc {
                        axes: [first.clone(), first.perpendicular()],
                        sweep: sector.angle.clone(),
                    },
                    Stroke::Segment {
                        from: last,
                        to: Point::origin(),
                    },
                ]]
            }
        }
    }

    /// The point that [`Self::grown`] keeps in place, as seen from the centre.
    pub fn centroid_offset(&self) -> Point {
        match self {
            Self::Disc { .. } | Self::Ellipse { .. } => Point::origin(),
            Self::Sector(sector) => sector.centroid_offset(),
        }
    }
}
