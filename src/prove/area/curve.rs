//! The curves that outlines are made of, and where each lies inside a shape.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::enclosing::Enclosing;
use super::signs::{Runs, Side, by_halving, linear, merged, quadratic};
use crate::prove::cover::stencil::Stencil;
use crate::prove::filter::{FloatShape, Frame, Rect};
use crate::trusted::geometry::{Line, Point, Shape, Vec2};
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

/// Curves with numbers below this are the halves of a shape's oval, and the rest its sides.
pub(super) const HALVES: u16 = 2;
/// A shape's sides move by unequal margins, from its own up to this many times that. Two sides on
/// one line, such as the edges of a half disc, then come apart.
const LAST_SIDE_MARGIN: f64 = 1.4;

/// A shape with its oval and each of its sides moved outwards by a margin of its own. Pieces that
/// shared a side then overlap, or for a negative margin leave a crack.
#[derive(Clone)]
pub(super) struct Widened<T> {
    center: Vec2<T>,
    axes: [Vec2<T>; 2],
    kind: Kind,
    /// As seen from the centre.
    stencil: Stencil<Line<T>>,
}

impl Widened<Bounds> {
    /// The floats count as exact. Neither the oval nor a side moves by more than twice `margin`, and
    /// none by less than `margin` over the aspect ratio. `None` if nothing is left.
    #[inline]
    pub fn of_floats(shape: &FloatShape, margin: f64) -> Option<Self> {
        let exact = |vector: Vec2<f64>| vector.map(|&part| Bounds::exact(part));
        let (kind, margin) = (
            Kind::of_oval(shape.radius().is_some()),
            Bounds::exact(margin),
        );
        let stencil = match shape.is_whole() {
            true => Stencil::Plane,
            false => moved(&shape.stencil(), |&part| Bounds::exact(part), &margin),
        };
        Self::new(
            exact(shape.center),
            shape.axes().map(exact),
            kind,
            stencil,
            margin,
        )
    }
}

impl Widened<Interval> {
    pub fn of_shape(shape: &Shape, frame: &Frame, margin: Interval) -> Option<Self> {
        let enclose = |vector: &Point| vector.enclose(margin.bits());
        let stencil = shape.stencil().map(|side| Line {
            normal: enclose(&side.normal),
            offset: (*(&side.offset / &frame.unit).enclose(margin.bits())).clone(),
        });
        Self::new(
            enclose(&frame.local(shape.center())),
            shape.axes().map(|axis| enclose(&axis.over(&frame.unit))),
            Kind::of_oval(shape.radius().is_some()),
            moved(&stencil, Interval::clone, &margin),
            margin,
        )
    }
}

impl Kind {
    fn of_oval(is_circle: bool) -> Self {
        if is_circle {
            Self::Circle
        } else {
            Self::Ellipse
        }
    }
}

/// A stencil in intervals, with each side moved outwards by its own multiple of the margin.
#[inline]
fn moved<Given, T: Enclosing>(
    stencil: &Stencil<Line<Given>>,
    enclose: impl Fn(&Given) -> T,
    margin: &T,
) -> Stencil<Line<T>> {
    let step = (LAST_SIDE_MARGIN - 1.0) / (stencil.sides().len().max(2) - 1) as f64;
    let mut before = 0.0;
    stencil.map(|side| {
        let own = match before > 0.0 {
            true => margin.clone() * &margin.like(1.0 + step * before),
            false => margin.clone(),
        };
        before += 1.0;
        Line {
            normal: side.normal.map(&enclose),
            offset: own + enclose(&side.offset),
        }
    })
}

impl<T: Enclosing> Widened<T> {
    #[inline]
    fn new(
        center: Vec2<T>,
        [mut u, mut v]: [Vec2<T>; 2],
        kind: Kind,
        stencil: Stencil<Line<T>>,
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
        (size.sure_sign() != Some(Ordering::Less)).then_some(Self {
            center,
            axes: [u, v],
            kind,
            stencil,
        })
    }

    /// Its floats have at most [`FloatShape::MAX_SIDES`] sides, but its exact self may have more.
    pub fn curve_count(&self) -> Option<u16> {
        u16::try_from(self.stencil.sides().len())
            .ok()?
            .checked_add(HALVES)
    }

    /// Half of the oval, or a stretch of a side's line that spans the oval.
    #[inline]
    pub fn curve(&self, number: u16) -> Curve<T> {
        let [u, v] = &self.axes;
        let (u, v, kind) = match number {
            HALVES.. => {
                let Line { normal, offset } = &self.stencil.sides()[usize::from(number - HALVES)];
                let foot = normal.times(&(-offset.clone() / &normal.length_squared()));
                let reach = match self.kind {
                    Kind::Circle => u.x.clone(),
                    _ => (u.length_squared() + v.length_squared()).root(),
                };
                (
                    foot,
                    normal.perpendicular().times(&(reach * &offset.like(-1.1))),
                    Kind::Line,
                )
            }
            0 => (u.clone(), v.clone(), self.kind),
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
    pub fn outline_on(&self, number: u16, curve: &Curve<T>, range: &[T::End; 2]) -> Runs<T::End> {
        if self.stencil.is_plane() {
            return smallvec![(range[1].clone(), Side::Inside)];
        }
        let zero = self.center.map(|part| part.like(0.0));
        let Some(own) = number.checked_sub(HALVES).map(usize::from) else {
            return self.stencil_sides(curve, &zero, range);
        };
        // A side is outline where it bounds its own piece and lies in no other.
        let (mut runs, mut first) = (self.oval_sides(curve, &zero, range), 0);
        for lines in self.stencil.polygons() {
            if is_all(&runs, Side::Outside) {
                break;
            }
            let places = first..first + lines.len();
            first = places.end;
            if !places.contains(&own) {
                let other = curve.polygon_sides(lines, &zero, range);
                runs = merged(&runs, &other, |so_far, other| so_far.min(other.flipped()));
                continue;
            }
            for (_, line) in places.zip(lines).filter(|&(place, _)| place != own) {
                runs = merged(&runs, &curve.line_sides(line, &zero, range), Side::min);
            }
        }
        runs
    }

    /// Where another's curve lies in it.
    #[inline]
    pub fn sides(&self, curve: &Curve<T>, range: &[T::End; 2]) -> Runs<T::End> {
        let offset = &curve.anchor - &self.center;
        let oval = self.oval_sides(curve, &offset, range);
        if self.stencil.is_plane() || is_all(&oval, Side::Outside) {
            return oval;
        }
        merged(&oval, &self.stencil_sides(curve, &offset, range), Side::min)
    }

    fn stencil_sides(
        &self,
        curve: &Curve<T>,
        offset: &Vec2<T>,
        range: &[T::End; 2],
    ) -> Runs<T::End> {
        let mut polygons = self.stencil.polygons();
        let Some(first) = polygons.next() else {
            return smallvec![(range[1].clone(), Side::Outside)];
        };
        let mut runs = curve.polygon_sides(first, offset, range);
        for lines in polygons {
            if is_all(&runs, Side::Inside) {
                break;
            }
            runs = merged(&runs, &curve.polygon_sides(lines, offset, range), Side::max);
        }
        runs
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

    /// The same for the inner sides of all of these lines.
    #[inline]
    fn polygon_sides(
        &self,
        lines: &[Line<T>],
        offset: &Vec2<T>,
        range: &[T::End; 2],
    ) -> Runs<T::End> {
        let Some((first, others)) = lines.split_first() else {
            return smallvec![(range[1].clone(), Side::Inside)];
        };
        let mut runs = self.line_sides(first, offset, range);
        for line in others {
            if is_all(&runs, Side::Outside) {
                break;
            }
            runs = merged(&runs, &self.line_sides(line, offset, range), Side::min);
        }
        runs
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

#[inline]
fn is_all<End>(runs: &[(End, Side)], side: Side) -> bool {
    matches!(runs, [(_, only)] if *only == side)
}

pub(super) fn box_of<T: Enclosing>(point: &Vec2<T>) -> Rect {
    let Vec2 { x, y } = point.map(T::to_f64_bounds);
    Rect {
        min: [x.lo, y.lo],
        max: [x.hi, y.hi],
    }
}
