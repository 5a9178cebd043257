//! A cover's curves and convex sets, as functions of the parameters or as floats at one sample.

use super::angles::angles;
use crate::family::proof::floats;
use crate::prove::cover::outline::Stroke;
use crate::trusted::family::{Id, Outline, Program, pieces};
use crate::trusted::geometry::{Cover, Line, Point, Region, Shape, Vec2};
use crate::trusted::number::{Real, Scalar};

/// Whole periods.
pub(super) type Shift = [i32; 2];
pub(super) type Flat = Vec2<f64>;

/// The lines round a round region, for shapes that have no half plane of their own.
const TANGENTS: i32 = 48;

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
    /// A shape, and its piece by number.
    Shape(usize, usize),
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
    /// The outline's segments come first.
    pub walls: usize,
    /// The sets from here on are the lines of shapes' edges.
    pub seams: usize,
}

impl Layout<Real> {
    pub fn new(cover: &Cover, outline: &Outline) -> Self {
        let (mut ovals, mut segments, mut sets) = (Vec::new(), Vec::new(), Vec::new());
        let corners: Vec<_> = outline.points.iter().map(Point::to_f64).collect();
        for (number, &[(from, ..), (to, ahead, _)]) in outline.edges.iter().enumerate() {
            let (start, end) = (&outline.points[from], &outline.points[to]);
            let (direction, length) = match outline.periods.first() {
                Some(period) => (
                    Vec2::new((2 * ahead - 1).into(), 0.into()),
                    Some(period.x.clone()),
                ),
                None => (end - start, None),
            };
            let line = Line::along(start, &direction);
            let (floats, size) = (line.map(Real::to_f64), direction.to_f64().length_squared());
            sets.push(
                match corners
                    .iter()
                    .all(|corner| floats.value_at(corner) >= -1e-9 * size)
                {
                    true => Convex {
                        owner: Owner::Outside(Some(number)),
                        oval: None,
                        sides: vec![line.flipped()],
                    },
                    false => Convex {
                        owner: Owner::Line(number),
                        oval: None,
                        sides: vec![line.flipped(), line],
                    },
                },
            );
            segments.push(Segment {
                from: start.clone(),
                direction,
                length,
            });
        }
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
                    owner: Owner::Shape(number, piece),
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
        for (number, segment) in segments.iter().enumerate().skip(outline.edges.len()) {
            let line = Line::along(&segment.from, &segment.direction);
            sets.push(Convex {
                owner: Owner::Line(number),
                oval: None,
                sides: vec![line.flipped(), line],
            });
        }
        let (corners, periods) = (outline.points.clone(), outline.periods.clone());
        Self {
            angles: angles(&ovals),
            ovals,
            segments,
            sets,
            corners,
            periods,
            shapes: cover.shape_count(),
            walls: outline.edges.len(),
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

/// The numbers in which points are constructed.
pub(super) trait Number: Scalar {
    /// Exactly this float.
    fn of(value: f64) -> Self;
    fn root(&self) -> Self;
    /// The unit vector at this angle.
    fn heading(&self) -> Vec2<Self>;
    /// The unit vector at this many twelfths of a turn.
    fn unit(twelfths: i32) -> Vec2<Self>;
}

impl Number for f64 {
    fn of(value: f64) -> Self {
        value
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    fn heading(&self) -> Flat {
        Vec2::new(self.cos(), self.sin())
    }

    fn unit(twelfths: i32) -> Flat {
        f64::from(30 * twelfths).to_radians().heading()
    }
}

impl Number for Real {
    fn of(value: f64) -> Self {
        Self::from_f64(value).unwrap_or_else(|| 0.into())
    }

    fn root(&self) -> Self {
        self.sqrt()
    }

    fn heading(&self) -> Point {
        Point::unit(self)
    }

    fn unit(twelfths: i32) -> Point {
        let half_root = Self::from(3).sqrt() / Self::from(2);
        let [cos, sin] = [
            [1.into(), 0.into()],
            [half_root.clone(), Self::ratio(1, 2)],
            [Self::ratio(1, 2), half_root],
        ][twelfths as usize % 3]
            .clone();
        (0..twelfths / 3).fold(Vec2::new(cos, sin), |unit, _| unit.perpendicular())
    }
}

impl<T: Number> Layout<T> {
    pub fn moved(&self, point: &Vec2<T>, shift: Shift) -> Vec2<T> {
        let steps = self.periods.iter().zip(shift).filter(|step| step.1 != 0);
        steps.fold(point.clone(), |at, (period, count)| {
            &at + &period.times(&T::of(count.into()))
        })
    }
}

/// The lower left and upper right corner.
pub(super) type Extent = [Flat; 2];

pub(super) fn extent(points: impl IntoIterator<Item = Flat>) -> Extent {
    let nothing = [1.0, -1.0].map(|sign| Vec2::new(sign * f64::INFINITY, sign * f64::INFINITY));
    let [low, high] = points
        .into_iter()
        .fold(nothing, |[low, high], Vec2 { x, y }| {
            [
                Vec2::new(low.x.min(x), low.y.min(y)),
                Vec2::new(high.x.max(x), high.y.max(y)),
            ]
        });
    let slack = 0.01 * (high.x - low.x).max(high.y - low.y);
    [low.map(|end| end - slack), high.map(|end| end + slack)]
}

impl Layout<f64> {
    /// How far inside a set a point lies, roughly, and the way in which that grows.
    pub fn depth(&self, set: usize, point: &Flat) -> (f64, Flat) {
        let (set, mut least) = (&self.sets[set], (f64::INFINITY, Vec2::new(0.0, 0.0)));
        if let Some(oval) = set.oval.map(|oval| &self.ovals[oval]) {
            let ([u, v], at) = (&oval.axes, point - &oval.center);
            let area = u.cross(v);
            let (s, t) = (at.cross(v) / area, u.cross(&at) / area);
            let (gauge, size) = (
                s.hypot(t),
                area / u.length_squared().max(v.length_squared()).sqrt(),
            );
            let outwards = &u.perpendicular().times(&t) - &v.perpendicular().times(&s);
            least = (
                size * (1.0 - gauge),
                outwards.times(&(-size / (area * gauge.max(1e-300)))),
            );
        }
        for side in &set.sides {
            let length = side
                .normal
                .length_squared()
                .sqrt()
                .max(1e-9 * side.offset.abs())
                .max(1e-300);
            let depth = side.value_at(point) / length;
            if depth < least.0 || depth.is_nan() {
                least = (depth, side.normal.over(&length));
            }
        }
        least
    }

    pub fn oval_extent(&self, oval: usize) -> Extent {
        let Oval {
            center,
            axes: [u, v],
            end,
            ..
        } = &self.ovals[oval];
        let sweep = end.map_or(0.0, |end| end.dot(v).atan2(end.dot(u)));
        let sweep = if sweep > 1e-9 {
            sweep
        } else {
            sweep + std::f64::consts::TAU
        };
        let rim = (0..=48).map(|step| (sweep * f64::from(step) / 48.0).sin_cos());
        extent(
            rim.map(|(sin, cos)| &(center + &u.times(&cos)) + &v.times(&sin))
                .chain([*center]),
        )
    }

    pub fn segment_extent(&self, segment: usize) -> Extent {
        let Segment {
            from,
            direction,
            length,
        } = &self.segments[segment];
        match self.ovals.len() > self.shapes && segment < self.walls {
            // The half planes of a round region's shapes reach out to the square round it.
            true => extent(self.corners.iter().copied()),
            false => extent([*from, from + &direction.times(&length.unwrap_or(1.0))]),
        }
    }

    /// Where a set matters, though it may reach further.
    pub fn set_extent(&self, set: usize) -> Extent {
        match self.sets[set].owner {
            Owner::Shape(shape, _) => self.oval_extent(shape),
            Owner::Line(segment) if set >= self.seams => {
                let [low, high] = self.segment_extent(segment);
                let size = &high - &low;
                [&low - &size, &high + &size]
            }
            Owner::Outside(Some(segment)) | Owner::Line(segment) => self.segment_extent(segment),
            Owner::Outside(None) => {
                let (round, normal) = (&self.ovals[self.shapes], self.sets[set].sides[0].normal);
                let touch = &round.center + &normal.times(&round.axes[0].x);
                let reach = 4.0 * round.axes[0].x / f64::from(TANGENTS);
                extent([-reach, reach].map(|by| touch.map(|part| part + by)))
            }
        }
    }

    /// The shifts that bring `moving` to meet `fixed`; none if they are more than `limit`.
    pub fn shifts(&self, moving: &Extent, fixed: &Extent, limit: usize) -> Vec<Shift> {
        let (low, high) = (&fixed[0] - &moving[1], &fixed[1] - &moving[0]);
        let holds = |at: Flat| (low.x..=high.x).contains(&at.x) && (low.y..=high.y).contains(&at.y);
        let origin = Vec2::new(0.0, 0.0);
        let [p, q] = match self.periods[..] {
            [] => {
                return if holds(origin) {
                    vec![[0, 0]]
                } else {
                    Vec::new()
                };
            }
            [p] => [p, p.perpendicular()],
            [p, q, ..] => [p, q],
        };
        let corners = [
            low,
            high,
            Vec2::new(low.x, high.y),
            Vec2::new(high.x, low.y),
        ];
        let [first, last] =
            extent(corners.map(|at| Vec2::new(at.cross(&q), p.cross(&at)).over(&p.cross(&q))));
        let (first, last) = (
            first.map(|end| end.ceil().max(-1e6) as i32),
            last.map(|end| end.floor().min(1e6) as i32),
        );
        let rows = if self.periods.len() == 2 {
            first.y..=last.y
        } else {
            0..=0
        };
        let all = (first.x..=last.x)
            .flat_map(|i| rows.clone().map(move |j| [i, j]))
            .take(100 * limit);
        let found: Vec<_> = all
            .filter(|&shift| holds(self.moved(&origin, shift)))
            .collect();
        if found.len() > limit {
            Vec::new()
        } else {
            found
        }
    }
}
