//! The curves that outlines are made of, and where each lies inside a shape.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::enclosing::Enclosing;
use super::signs::{Runs, Side, by_halving, linear, merged, quadratic};
use crate::prove::filter::{FloatShape, Form, Frame, Rect};
use crate::trusted::geometry::{Line, Opening, Point, Shape, Vec2};
use crate::trusted::number::{Bounds, Interval};

/// A point for each s from −1 to 1: `anchor` + u + v·s on a line, and on half an oval
/// `anchor` + (u·(1 − s²) + v·2s)/(1 + s²). Whatever it bounds lies on its left.
#[derive(Clone, Debug)]
pub(super) struct Curve<T> {
    pub anchor: Vec2<T>,
    pub u: Vec2<T>,
    pub v: Vec2<T>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Line,
    /// u is along the x axis.
    Circle,
    Ellipse,
}

/// A shape with its arc and each of its edges moved outwards by a margin of its own.
#[derive(Clone)]
pub(super) struct Widened<T> {
    center: Vec2<T>,
    axes: [Vec2<T>; 2],
    kind: Kind,
    /// A sector's edges as seen from its apex, and whether it is the union of their sides.
    edges: Option<([Line<T>; 2], bool)>,
}

impl Widened<Bounds> {
    /// The floats count as exact. No point of the outline moves by more than twice `margin`, and
    /// none by less than `margin` over the aspect ratio. `None` if nothing is left.
    #[inline]
    pub fn of_floats(shape: &FloatShape, margin: f64) -> Option<Self> {
        let exact = |vector: Vec2<f64>| vector.map(|&part| Bounds::exact(part));
        let (kind, edges) = match shape.form {
            Form::Disc { .. } => (Kind::Circle, None),
            Form::Ellipse { .. } => (Kind::Ellipse, None),
            Form::Sector {
                from, to, reflex, ..
            } => (Kind::Circle, Some(([exact(from), exact(to)], reflex))),
        };
        Self::new(
            exact(shape.center),
            shape.axes().map(exact),
            kind,
            edges,
            Bounds::exact(margin),
        )
    }
}

impl Widened<Interval> {
    pub fn of_shape(shape: &Shape, frame: &Frame, margin: Interval) -> Option<Self> {
        let enclose = |vector: &Point| vector.enclose(margin.bits());
        let (kind, edges) = match shape {
            Shape::Ellipse { .. } => (Kind::Ellipse, None),
            Shape::Sector(sector) if sector.opening != Opening::Full => {
                let edges = [enclose(&sector.from), enclose(&sector.to)];
                (
                    Kind::Circle,
                    Some((edges, sector.opening != Opening::Convex)),
                )
            }
            _ => (Kind::Circle, None),
        };
        let axes = shape.axes().map(|axis| enclose(&axis.over(&frame.unit)));
        Self::new(
            enclose(&frame.local(shape.center())),
            axes,
            kind,
            edges,
            margin,
        )
    }
}

impl<T: Enclosing> Widened<T> {
    #[inline]
    fn new(
        center: Vec2<T>,
        [mut u, mut v]: [Vec2<T>; 2],
        kind: Kind,
        edges: Option<([Vec2<T>; 2], bool)>,
        margin: T,
    ) -> Option<Self> {
        let size = if kind == Kind::Circle {
            u.x = u.x + &margin;
            v.y = u.x.clone();
            u.x.clone()
        } else {
            let major = (u.length_squared() + v.length_squared()).root();
            let factor = margin.like(1.0) + margin.clone() / &major;
            (u, v) = (u.times(&factor), v.times(&factor));
            factor
        };
        // Unequal margins keep the two edges of a half disc apart.
        let edges = edges.map(|([from, to], is_union)| {
            let offset = margin.clone() * &margin.like(1.4);
            let last = Line {
                normal: -&to.perpendicular(),
                offset,
            };
            (
                [
                    Line {
                        normal: from.perpendicular(),
                        offset: margin,
                    },
                    last,
                ],
                is_union,
            )
        });
        (size.sure_sign() != Some(Ordering::Less)).then_some(Self {
            center,
            axes: [u, v],
            kind,
            edges,
        })
    }

    pub fn curve_count(&self) -> u8 {
        if self.edges.is_some() { 4 } else { 2 }
    }

    /// Curves 0 and 1 are the halves of the oval, and 2 and 3 the lines of a sector's edges.
    #[inline]
    pub fn curve(&self, number: u8) -> Curve<T> {
        let [u, v] = &self.axes;
        let (u, v, kind) = match (number, &self.edges) {
            (2.., Some((edges, _))) => {
                let Line { normal, offset } = &edges[usize::from(number - 2)];
                let foot = normal.times(&(-offset.clone() / &normal.length_squared()));
                (
                    foot,
                    normal
                        .perpendicular()
                        .times(&(u.x.clone() * &offset.like(-1.1))),
                    Kind::Line,
                )
            }
            (0, _) => (u.clone(), v.clone(), self.kind),
            _ => (-u, -v, self.kind),
        };
        Curve {
            anchor: self.center.clone(),
            u,
            v,
            kind,
        }
    }

    /// `Inside` where one of its own curves is part of its outline.
    pub fn outline_on(&self, number: u8, curve: &Curve<T>, range: &[T::End; 2]) -> Runs<T::End> {
        let Some((edges, is_union)) = &self.edges else {
            return smallvec![(range[1].clone(), Side::Inside)];
        };
        let zero = self.center.map(|part| part.like(0.0));
        if number < 2 {
            return self.wedge_sides(curve, &zero, range);
        }
        let other = curve.line_sides(&edges[usize::from(3 - number)], &zero, range);
        merged(
            &self.oval_sides(curve, &zero, range),
            &other,
            |oval, other| oval.min(if *is_union { other.flipped() } else { other }),
        )
    }

    /// Where another's curve lies in it.
    #[inline]
    pub fn sides(&self, curve: &Curve<T>, range: &[T::End; 2]) -> Runs<T::End> {
        let offset = &curve.anchor - &self.center;
        let oval = self.oval_sides(curve, &offset, range);
        if self.edges.is_none() || matches!(oval[..], [(_, Side::Outside)]) {
            return oval;
        }
        merged(&oval, &self.wedge_sides(curve, &offset, range), Side::min)
    }

    fn wedge_sides(&self, curve: &Curve<T>, offset: &Vec2<T>, range: &[T::End; 2]) -> Runs<T::End> {
        let Some((edges, is_union)) = &self.edges else {
            return smallvec![(range[1].clone(), Side::Inside)];
        };
        let [first, last] = edges
            .each_ref()
            .map(|edge| curve.line_sides(edge, offset, range));
        merged(&first, &last, if *is_union { Side::max } else { Side::min })
    }

    #[inline]
    fn oval_sides(&self, curve: &Curve<T>, offset: &Vec2<T>, range: &[T::End; 2]) -> Runs<T::End> {
        let ([u, v], twice) = (&self.axes, |value: T| value.clone() + value);
        if (self.kind, curve.kind) == (Kind::Circle, Kind::Circle) {
            let (own, other) = (u.x.clone(), &curve.u.x);
            let rest = (own.clone() - other) * &(own + other) - offset.length_squared();
            let diameter = twice(other.clone());
            let lean = diameter.clone() * &offset.x;
            return quadratic(
                &[
                    rest.clone() - &lean,
                    -twice(diameter * &offset.y),
                    rest + lean,
                ],
                range,
            );
        }
        // Seen so, the oval is the circle of radius `size` about the origin.
        let seen = |vector: &Vec2<T>| match self.kind {
            Kind::Circle => vector.clone(),
            _ => Vec2::new(vector.cross(v), u.cross(vector)),
        };
        let size = if self.kind == Kind::Circle {
            u.x.clone()
        } else {
            u.cross(v)
        };
        let (limit, a, b) = (
            size.clone() * &size,
            seen(&(offset + &curve.u)),
            seen(&curve.v),
        );
        if curve.kind == Kind::Line {
            return quadratic(
                &[
                    limit - a.length_squared(),
                    -twice(a.dot(&b)),
                    -b.length_squared(),
                ],
                range,
            );
        }
        let (b, c) = (&b + &b, seen(&(offset - &curve.u)));
        let terms = [
            limit.clone() - a.length_squared(),
            -twice(a.dot(&b)),
            twice(limit.clone() - a.dot(&c)) - b.length_squared(),
            -twice(b.dot(&c)),
            limit - c.length_squared(),
        ];
        by_halving(&terms, range)
    }
}

impl<T: Enclosing> Curve<T> {
    pub fn segment([from, to]: &[Vec2<T>; 2]) -> Self {
        let half = (to - from).times(&from.x.like(0.5));
        Self {
            anchor: from.clone(),
            u: half.clone(),
            v: half,
            kind: Kind::Line,
        }
    }

    /// Where it lies on a line's inner side. The anchor is at `offset` in the line's coordinates.
    pub fn line_sides(
        &self,
        line: &Line<T>,
        offset: &Vec2<T>,
        range: &[T::End; 2],
    ) -> Runs<T::End> {
        let (base, u, v) = (
            line.value_at(offset),
            line.normal.dot(&self.u),
            line.normal.dot(&self.v),
        );
        match self.kind {
            Kind::Line => linear(&(base + u), &v, range),
            _ => quadratic(&[base.clone() + &u, v.clone() + v, base - u], range),
        }
    }

    /// The point at s = t, from the anchor. For two places it is where their tangents meet.
    #[inline]
    fn blossom(&self, s: &T, t: &T) -> Vec2<T> {
        if self.kind == Kind::Line {
            return &self.u + &self.v.times(s);
        }
        let (one, product) = (s.like(1.0), s.clone() * t);
        (&self.u.times(&(one.clone() - &product)) + &self.v.times(&(s.clone() + t)))
            .over(&(one + product))
    }

    pub fn point(&self, place: &T::End) -> Vec2<T> {
        &self.anchor + &self.blossom(&T::at(place), &T::at(place))
    }

    /// ½∫(x dy − y dx) over a range, and the points at its ends.
    pub fn swept_area(&self, range: &[T::End; 2]) -> (T, [Vec2<T>; 2]) {
        let [s, t] = range.each_ref().map(T::at);
        let ends = [self.blossom(&s, &s), self.blossom(&t, &t)];
        let half = s.like(0.5);
        let own = match self.kind {
            Kind::Line => ends[0].cross(&ends[1]) * &half,
            _ => self.u.cross(&self.v) * &(t.arctangent() - s.arctangent()),
        };
        let area = self.anchor.cross(&(&ends[1] - &ends[0])) * &half + own;
        (area, ends.map(|end| &self.anchor + &end))
    }

    /// Its upper end is at least the length over a range.
    pub fn length_bound(&self, [from, to]: &[T::End; 2]) -> T {
        let speed = match self.kind {
            Kind::Line => self.v.length_squared().root(),
            _ => (self.u.length_squared() + self.v.length_squared()).root() * &self.u.x.like(2.0),
        };
        speed * &(T::at(to) - T::at(from))
    }

    /// A box round a range: up to a quarter of an oval lies in the triangle of its chord and tangents.
    pub fn outer_box(&self, range: &[T::End; 2]) -> Rect {
        let [s, t] = range.each_ref().map(T::at);
        let zero = s.like(0.0);
        let mut pairs: SmallVec<[_; 4]> = smallvec![(&s, &s), (&t, &t)];
        if self.kind != Kind::Line {
            match range[0] < zero.midpoint() && zero.midpoint() < range[1] {
                true => pairs.extend([(&s, &zero), (&zero, &t)]),
                false => pairs.push((&s, &t)),
            }
        }
        let boxes = pairs
            .iter()
            .map(|(s, t)| box_of(&(&self.anchor + &self.blossom(s, t))));
        boxes.fold(Rect::EMPTY, Rect::union)
    }
}

pub(super) fn box_of<T: Enclosing>(point: &Vec2<T>) -> Rect {
    let Vec2 { x, y } = point.map(T::to_f64_bounds);
    Rect {
        min: [x.lo, y.lo],
        max: [x.hi, y.hi],
    }
}
