//! Constructions of points that move with the shapes.

use super::angles::Bearing;
use super::layout::{Flat, Layout, Number, Oval, Shift};
use crate::trusted::geometry::{Line, Vec2};

/// An oval, a segment or a set by its number, moved by whole periods.
pub(super) type Placed = (usize, Shift);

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
    /// The mean of points that each keep their place in an oval.
    Carried(Vec<(Placed, Flat)>),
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
            Self::Carried(_) | Self::Turned(..) => 4,
            Self::Mirrored(site, _) => site.rank().max(4),
            Self::Meet(lines) => 5 + lines.iter().map(cost).sum::<usize>(),
            Self::Cross(line, ..) => 8 + cost(line),
        }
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
            Straight::Segment((number, shift)) => {
                let segment = &self.segments[number];
                // A strip's edge is its own copy.
                let shift = if number < self.walls { [0, 0] } else { shift };
                return Line::along(&self.moved(&segment.from, shift), &segment.direction);
            }
        };
        let [first, second] = pair.map(|(oval, _)| &self.ovals[oval]);
        let [a, b] = pair.map(|(oval, shift)| self.moved(&self.ovals[oval].center, shift));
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

    /// The point, and a number that must keep its sign for the construction to go on working.
    pub fn point(&self, site: &Site) -> (Vec2<T>, T) {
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
                let (point, guard) = self.point(site);
                let line = self.line(Straight::Segment((*segment, [0, 0])));
                let steps = line.value_at(&point) * &T::of(2.0);
                let shift = line
                    .normal
                    .times(&steps)
                    .over(&line.normal.length_squared());
                return (&point - &shift, guard);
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
                let points = places.iter().map(|((oval, shift), place)| {
                    self.moved(&self.ovals[*oval].at(&exact(place)), *shift)
                });
                let sum = points.fold(exact(&Vec2::new(0.0, 0.0)), |sum, point| &sum + &point);
                sum.over(&T::of(places.len() as f64))
            }
            Site::Meet([first, second]) => {
                let corner = self.line(*first).meet(&self.line(*second));
                return (corner.point(), corner.weight);
            }
            Site::Cross(straight, oval, sign) => return self.crossing(*straight, *oval, *sign),
        };
        (point, T::of(1.0))
    }

    fn crossing(&self, straight: Straight, (oval, shift): Placed, sign: f64) -> (Vec2<T>, T) {
        let (line, oval) = (self.line(straight), &self.ovals[oval]);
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
            Straight::Segment((number, _))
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
        (self.moved(&point, shift), size)
    }
}
