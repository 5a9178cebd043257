//! Constructions of points that move with the shapes.

use super::angles::Bearing;
use super::layout::{Layout, Oval, Placed};
use super::number::{Flat, Number};
use crate::trusted::geometry::{Line, Vec2};

/// The greatest rank of a site that is not found as a crossing, which may have a pole or a root.
const PLAIN_RANK: usize = 4;

/// A point that keeps its place in an oval, in terms of that oval's axes.
#[derive(Clone)]
pub(super) struct Anchor {
    pub oval: Placed,
    pub place: Flat,
}

pub(super) struct Built<T> {
    pub point: Vec2<T>,
    /// It must keep its sign for the construction to go on working.
    pub guard: T,
}

#[derive(Clone, Copy)]
pub(super) enum Straight {
    Segment(Placed),
    /// Through the crossings of two circles or like ellipses; else halfway between their centres.
    Between([Placed; 2], bool),
}

#[derive(Clone)]
pub(super) enum Site {
    Corner(usize),
    Center(usize),
    /// On an oval, at so many twelfths of a turn from its first axis.
    Rim(usize, i32),
    End(usize),
    /// On a circle, at one of the construction's angles.
    Turned(usize, Bearing),
    /// Reflected in the line of a segment.
    Mirrored(Box<Site>, usize),
    Fixed(Flat),
    /// At this part of a segment's length.
    Along(usize, f64),
    /// The mean of these.
    Carried(Vec<Anchor>),
    Meet([Straight; 2]),
    /// One of the two crossings, by its sign.
    Cross(Straight, Placed, f64),
}

impl Site {
    /// The shape of which it is the centre or an end of the arc.
    pub fn tip_of(&self) -> Option<usize> {
        match *self {
            Self::Center(oval) | Self::Rim(oval, 0) | Self::End(oval) => Some(oval),
            _ => None,
        }
    }

    /// Simple constructions come first, since what is said of them is easier to prove.
    pub fn rank(&self) -> usize {
        let cost = |line: &Straight| usize::from(matches!(line, Straight::Between(..)));
        match self {
            Self::Corner(_) => 0,
            Self::Fixed(_) => 1,
            Self::Center(_) | Self::Rim(_, 0) | Self::End(_) => 2,
            Self::Rim(..) | Self::Along(..) => 3,
            Self::Carried(_) | Self::Turned(..) => PLAIN_RANK,
            Self::Mirrored(site, _) => site.rank().max(PLAIN_RANK),
            Self::Meet(lines) => PLAIN_RANK + 1 + lines.iter().map(cost).sum::<usize>(),
            // After every meeting of lines, since it takes a root.
            Self::Cross(line, ..) => PLAIN_RANK + 4 + cost(line),
        }
    }

    pub fn is_crossing(&self) -> bool {
        self.rank() > PLAIN_RANK
    }
}

impl<T: Number> Oval<T> {
    fn at(&self, place: &Vec2<T>) -> Vec2<T> {
        &(&self.center + &self.axes[0].times(&place.x)) + &self.axes[1].times(&place.y)
    }
}

impl<T: Number> Layout<T> {
    pub fn line(&self, straight: Straight) -> Line<T> {
        let (pair, is_like) = match straight {
            Straight::Between(pair, is_like) => (pair, is_like),
            Straight::Segment(Placed { number, shift }) => {
                let segment = &self.segments[number];
                // A strip's edge is its own copy.
                let shift = if number < self.walls { [0, 0] } else { shift };
                return Line::along(&self.moved(&segment.from, shift), &segment.direction);
            }
        };
        let [first, second] = pair.map(|oval| &self.ovals[oval.number]);
        let [a, b] = pair.map(|oval| self.moved(&self.ovals[oval.number].center, oval.shift));
        let (mut normal, square) = (&b - &a, |value: &T| value.clone() * value);
        let lead = match (&first.radius, &second.radius) {
            (Some(near), Some(far)) => square(near) - square(far),
            _ if is_like => {
                let [u, v] = first.axes.each_ref().map(Vec2::perpendicular);
                normal = &u.times(&u.dot(&normal)) + &v.times(&v.dot(&normal));
                let [near, far] = [first, second].map(|oval| oval.axes[0].cross(&oval.axes[1]));
                (near.clone() - far) * &near
            }
            _ => T::of(0.0),
        };
        Line {
            offset: -(normal.dot(&(&a + &b)) + lead) * &T::of(0.5),
            normal,
        }
    }

    pub fn point(&self, site: &Site) -> Vec2<T> {
        self.build(site).point
    }

    pub fn build(&self, site: &Site) -> Built<T> {
        let exact = |point: &Flat| point.map(|&part| T::of(part));
        let point = match site {
            Site::Corner(corner) => self.corners[*corner].clone(),
            Site::Center(oval) => self.ovals[*oval].center.clone(),
            Site::Rim(oval, twelfths) => self.ovals[*oval].at(&T::unit(*twelfths)),
            Site::End(oval) => {
                let Oval {
                    center, axes, end, ..
                } = &self.ovals[*oval];
                center + end.as_ref().unwrap_or(&axes[0])
            }
            Site::Turned(oval, bearing) => {
                let Oval { center, radius, .. } = &self.ovals[*oval];
                let heading = bearing.heading(&self.angles);
                center + &radius.iter().fold(heading, |way, radius| way.times(radius))
            }
            Site::Mirrored(site, segment) => {
                let Built { point, guard } = self.build(site);
                let line = self.line(Straight::Segment(Placed::unmoved(*segment)));
                let steps = line.value_at(&point) * &T::of(2.0);
                let shift = line
                    .normal
                    .times(&steps)
                    .over(&line.normal.length_squared());
                return Built {
                    point: &point - &shift,
                    guard,
                };
            }
            Site::Fixed(point) => exact(point),
            Site::Along(segment, part) => {
                let segment = &self.segments[*segment];
                let part = segment
                    .length
                    .iter()
                    .fold(T::of(*part), |part, length| part * length);
                &segment.from + &segment.direction.times(&part)
            }
            Site::Carried(places) => {
                let points = places.iter().map(|Anchor { oval, place }| {
                    self.moved(&self.ovals[oval.number].at(&exact(place)), oval.shift)
                });
                let sum = points.fold(exact(&Vec2::new(0.0, 0.0)), |sum, point| &sum + &point);
                sum.over(&T::of(places.len() as f64))
            }
            Site::Meet([first, second]) => {
                let corner = self.line(*first).meet(&self.line(*second));
                return Built {
                    point: corner.point(),
                    guard: corner.weight,
                };
            }
            Site::Cross(straight, oval, sign) => return self.crossing(*straight, *oval, *sign),
        };
        Built {
            point,
            guard: T::of(1.0),
        }
    }

    fn crossing(
        &self,
        straight: Straight,
        Placed { number, shift }: Placed,
        sign: f64,
    ) -> Built<T> {
        let (line, oval) = (self.line(straight), &self.ovals[number]);
        let height = line.value_at(&self.moved(&oval.center, shift));
        let (normal, radius) = match &oval.radius {
            Some(radius) => (line.normal, radius.clone()),
            None => (
                Vec2::new(
                    line.normal.dot(&oval.axes[0]),
                    line.normal.dot(&oval.axes[1]),
                ),
                T::of(1.0),
            ),
        };
        let size = match straight {
            Straight::Segment(Placed { number, .. })
                if oval.radius.is_some() && self.segments[number].length.is_some() =>
            {
                T::of(1.0)
            }
            _ => normal.length_squared(),
        };
        let chord = radius.clone() * &radius * &size - height.clone() * &height;
        let place = (&normal.perpendicular().times(&(chord.root() * &T::of(sign)))
            - &normal.times(&height))
            .over(&size);
        let point = if oval.radius.is_some() {
            &oval.center + &place
        } else {
            oval.at(&place)
        };
        Built {
            point: self.moved(&point, shift),
            guard: size,
        }
    }
}
