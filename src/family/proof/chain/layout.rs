//! A cover's curves and convex sets, as functions of the parameters or as floats at one sample.

use super::angles::angles;
use super::number::{Flat, Number};
use crate::family::floats;
use crate::prove::cover::outline::Stroke;
use crate::trusted::family::{Outline, pieces};
use crate::trusted::geometry::{Cover, Line, Point, Region, Shape, Vec2};
use crate::trusted::number::Real;
use crate::trusted::signs::{Id, Program};

/// Whole periods.
pub(super) type Shift = [i32; 2];

/// The lines round a round region, for shapes that have no half plane of their own.
pub(super) const TANGENTS: i32 = 48;
/// A corner is on an edge's line if it is nearer than this part of the edge's length.
const ON_LINE: f64 = 1e-9;

/// An oval, a segment or a set by its number, moved by whole periods.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Placed {
    pub number: usize,
    pub shift: Shift,
}

impl Placed {
    pub fn unmoved(number: usize) -> Self {
        Self {
            number,
            shift: [0, 0],
        }
    }

    pub fn moved_back(self, [i, j]: Shift) -> Self {
        Self {
            shift: [self.shift[0] - i, self.shift[1] - j],
            ..self
        }
    }
}

/// The circle or ellipse `center + s·axes[0] + t·axes[1]`.
#[derive(Clone)]
pub(super) struct Oval<T> {
    pub center: Vec2<T>,
    pub axes: [Vec2<T>; 2],
    /// For a circle.
    pub radius: Option<T>,
    /// For a sector, the last end of its arc less the centre. The first is `axes[0]`.
    pub end: Option<Vec2<T>>,
}

/// A shape's edge or the region's.
#[derive(Clone)]
pub(super) struct Segment<T> {
    pub from: Vec2<T>,
    pub direction: Vec2<T>,
    /// Absent if `direction` is the whole segment, present if that is a unit vector.
    pub length: Option<T>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Shape {
        shape: usize,
        piece: usize,
    },
    /// The side of a line away from the region, which runs along this segment if any.
    Outside(Option<usize>),
    /// The line of this segment.
    Line(usize),
}

/// What a cycle may lie in.
#[derive(Clone)]
pub(super) struct Convex<T> {
    pub owner: Owner,
    pub oval: Option<usize>,
    pub sides: Vec<Line<T>>,
}

#[derive(Clone)]
pub(super) struct Layout<T> {
    /// One for each shape, and then a round region's.
    pub ovals: Vec<Oval<T>>,
    pub segments: Vec<Segment<T>>,
    pub sets: Vec<Convex<T>>,
    pub corners: Vec<Vec2<T>>,
    pub periods: Vec<Vec2<T>>,
    /// The angles that the construction turns by.
    pub angles: Vec<T>,
    pub shapes: usize,
    /// The outline's segments come first, with any diagonals.
    pub walls: usize,
    /// The sets from here on are the lines of shapes' edges.
    pub seams: usize,
}

impl Layout<Real> {
    /// `corners` are the outline's points at the first sample. Each of the `diagonals` joins two.
    pub fn new(
        cover: &Cover,
        outline: &Outline,
        corners: &[Flat],
        diagonals: &[[usize; 2]],
    ) -> Self {
        let (mut ovals, mut segments, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        let edges = outline.edges.iter().map(|edge| edge.map(|stop| stop.point));
        for (number, [from, to]) in edges.chain(diagonals.iter().copied()).enumerate() {
            let (start, rough) = (&outline.points[from], &corners[to] - &corners[from]);
            let (direction, length) = match outline.periods.first() {
                // A strip's lower edge runs east, and its upper edge west.
                Some(period) => (
                    Vec2::new([1, -1][from].into(), 0.into()),
                    Some(period.x.clone()),
                ),
                None => (&outline.points[to] - start, None),
            };
            let is_on_left = |corner: &Flat| {
                rough.cross(&(corner - &corners[from])) >= -ON_LINE * rough.length_squared()
            };
            let line = Line::along(start, &direction);
            let (owner, sides) = match corners.iter().all(is_on_left) {
                true => (Owner::Outside(Some(number)), vec![line.flipped()]),
                false => (Owner::Line(number), vec![line.flipped(), line]),
            };
            sets.push(Convex {
                owner,
                oval: None,
                sides,
            });
            segments.push(Segment {
                from: start.clone(),
                direction,
                length,
            });
        }
        let walls = segments.len();
        for (number, shape) in cover.all_shapes().enumerate() {
            let mut oval = Oval {
                center: shape.center().clone(),
                axes: shape.axes(),
                radius: shape.radius().cloned(),
                end: None,
            };
            // A sector's edges are simpler as unit vectors than as its outline gives them.
            if let Shape::Sector(sector) = &shape {
                let [first, last] = [&sector.from, &sector.to].map(|unit| {
                    let length = Some(sector.radius.clone());
                    segments.push(Segment {
                        from: sector.apex.clone(),
                        direction: unit.clone(),
                        length,
                    });
                    unit.times(&sector.radius)
                });
                (oval.axes, oval.end) = ([first.clone(), first.perpendicular()], Some(last));
            } else {
                for stroke in shape.outline().iter().flatten() {
                    if let Stroke::Segment { from, to } = stroke {
                        segments.push(Segment {
                            from: shape.center() + from,
                            direction: to - from,
                            length: None,
                        });
                    }
                }
            }
            ovals.push(oval);
            for (piece, found) in pieces(&shape, &cover.region).into_iter().enumerate() {
                sets.push(Convex {
                    owner: Owner::Shape {
                        shape: number,
                        piece,
                    },
                    oval: found.conic.map(|_| number),
                    sides: found.sides,
                });
            }
        }
        if let Region::Disc { center, radius } = &cover.region {
            for step in (0..TANGENTS).filter(|_| ovals.iter().any(|oval| oval.radius.is_none())) {
                let normal = Point::unit(&(Real::ratio(2 * step, TANGENTS) * Real::pi()));
                let line = Line {
                    offset: -(normal.dot(center) + radius),
                    normal,
                };
                sets.push(Convex {
                    owner: Owner::Outside(None),
                    oval: None,
                    sides: vec![line],
                });
            }
            let axes = Shape::disc(center, radius).axes();
            ovals.push(Oval {
                center: center.clone(),
                axes,
                radius: Some(radius.clone()),
                end: None,
            });
        }
        let seams = sets.len();
        for (number, segment) in segments.iter().enumerate().skip(walls) {
            let line = Line::along(&segment.from, &segment.direction);
            sets.push(Convex {
                owner: Owner::Line(number),
                oval: None,
                sides: vec![line.flipped(), line],
            });
        }
        let (corners, periods) = (outline.points.clone(), outline.periods.clone());
        let turned = ovals.iter().flat_map(|oval| [&oval.center, &oval.axes[0]]);
        Self {
            angles: angles(turned.collect()),
            ovals,
            segments,
            sets,
            corners,
            periods,
            shapes: cover.shape_count(),
            walls,
            seams,
        }
    }
}

impl<T> Layout<T> {
    pub fn map<U>(&self, convert: &mut dyn FnMut(&T) -> U) -> Layout<U> {
        let ovals = self.ovals.iter().map(|oval| Oval {
            center: oval.center.map(&mut *convert),
            axes: oval.axes.each_ref().map(|axis| axis.map(&mut *convert)),
            radius: oval.radius.as_ref().map(&mut *convert),
            end: oval.end.as_ref().map(|end| end.map(&mut *convert)),
        });
        let ovals = ovals.collect();
        let segments = self.segments.iter().map(|segment| Segment {
            from: segment.from.map(&mut *convert),
            direction: segment.direction.map(&mut *convert),
            length: segment.length.as_ref().map(&mut *convert),
        });
        let segments = segments.collect();
        let mut line = |line: &Line<T>| Line {
            normal: line.normal.map(&mut *convert),
            offset: convert(&line.offset),
        };
        let sets = self.sets.iter().map(|set| Convex {
            owner: set.owner,
            oval: set.oval,
            sides: set.sides.iter().map(&mut line).collect(),
        });
        let sets = sets.collect();
        let [corners, periods] = [&self.corners, &self.periods]
            .map(|all| all.iter().map(|point| point.map(&mut *convert)).collect());
        Layout {
            angles: self.angles.iter().map(convert).collect(),
            ovals,
            segments,
            sets,
            corners,
            periods,
            shapes: self.shapes,
            walls: self.walls,
            seams: self.seams,
        }
    }
}

impl Layout<Id> {
    /// `program` has all its nodes, and `values` a number for every parameter.
    pub fn at(&self, program: &Program, values: &[f64]) -> Layout<f64> {
        let point: Vec<_> = program.variables().iter().map(|&id| values[id]).collect();
        let found = floats::values(program, &point);
        self.map(&mut |&id| program.place(id).map_or(f64::NAN, |place| found[place]))
    }
}

impl<T: Number> Layout<T> {
    pub fn moved(&self, point: &Vec2<T>, shift: Shift) -> Vec2<T> {
        let steps = self
            .periods
            .iter()
            .zip(shift)
            .filter(|&(_, count)| count != 0);
        steps.fold(point.clone(), |at, (period, count)| {
            &at + &period.times(&T::of(count.into()))
        })
    }
}
