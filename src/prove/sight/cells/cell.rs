//! A convex part of a triangle. Intervals tell on which side of a line its corners lie, then the
//! names of the lines, and only then exact arithmetic.

use std::cmp::Ordering::{self, Equal};
use std::sync::Arc;

use smallvec::SmallVec;

use crate::prove::filter::Rect;
use crate::prove::sight::floor::{Face, Floor};
use crate::prove::sight::mesh::{Settled, Vertex, sign};
use crate::trusted::geometry::{Corner, Line, Point, Vec2};
use crate::trusted::number::Bounds;

/// A corner that intervals place no better than this, in the frame, is placed exactly.
const LOOSE_CORNER: f64 = 1e-12;

const THIRD: Bounds = Bounds {
    lo: (1.0f64 / 3.0).next_down(),
    hi: (1.0f64 / 3.0).next_up(),
};

/// Cuts with one name lie on one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::prove::sight) enum CutName {
    /// The lower vertex comes first.
    Through([Vertex; 2]),
    Side {
        sensor: u32,
        number: u32,
    },
    Free {
        face: Face,
        number: u32,
    },
}

/// A directed line in the frame.
#[derive(Clone, Copy)]
pub(in crate::prove::sight) struct Ray {
    pub base: Vec2<Bounds>,
    pub along: Vec2<Bounds>,
}

impl Ray {
    /// Positive on the left.
    #[inline]
    pub fn value_at(&self, point: &Vec2<Bounds>) -> Bounds {
        self.along.cross(&(point - &self.base))
    }

    /// The sign of that, if floats show it. They are quicker than intervals.
    #[inline]
    pub fn side_of(&self, point: &Vec2<Bounds>) -> Option<Ordering> {
        let width = |own: &Vec2<Bounds>| (own.x.hi - own.x.lo) + (own.y.hi - own.y.lo);
        let [along, base, at] = [&self.along, &self.base, point].map(|own| own.map(|part| part.lo));
        let apart = &at - &base;
        let [reach, length] = [apart, along].map(|own| own.x.abs() + own.y.abs());
        let (of_along, of_apart) = (width(&self.along), width(&self.base) + width(point));
        // The widths move the product by at most half of this, and rounding by less than the rest.
        let doubt = 2.0 * ((length + of_along) * of_apart + of_along * reach)
            + 4.0 * f64::EPSILON * length * reach
            + f64::MIN_POSITIVE;
        let value = along.cross(&apart);
        (value.abs() > doubt).then(|| value.total_cmp(&0.0))
    }
}

/// A line whose inner side is its left.
#[derive(Clone)]
pub(in crate::prove::sight) struct Cut {
    pub name: CutName,
    /// Whether it runs against its name.
    pub is_flipped: bool,
    pub near: Ray,
    /// As its name runs. A line through two vertices needs none.
    pub exact: Option<Arc<Line>>,
    /// A vertex that it is known to pass through, beside those of its name.
    pub site: Option<Vertex>,
    /// The shape that it bounds.
    pub shape: Option<u32>,
}

impl Cut {
    pub fn through(floor: &Floor, from: Vertex, to: Vertex) -> Self {
        Self::between(
            [from, to],
            [from, to].map(|vertex| floor.mesh.spot(vertex).bounds()),
        )
    }

    fn between([from, to]: [Vertex; 2], [base, end]: [Vec2<Bounds>; 2]) -> Self {
        let along = &end - &base;
        Self {
            name: CutName::Through([from.min(to), from.max(to)]),
            is_flipped: to < from,
            near: Ray { base, along },
            exact: None,
            site: None,
            shape: None,
        }
    }

    pub fn free(floor: &Floor, name: CutName, base: &Point, along: &Point) -> Self {
        let near = Ray {
            base: floor.frame.enclose(base),
            along: along.map(|part| part.tight_bounds() / floor.unit),
        };
        Self {
            name,
            is_flipped: false,
            near,
            exact: Some(Line::along(base, along).into()),
            site: None,
            shape: None,
        }
    }

    pub fn flipped(&self) -> Self {
        let mut flipped = self.clone();
        (flipped.is_flipped, flipped.near.along) = (!self.is_flipped, -&self.near.along);
        flipped
    }

    pub fn line(&self, floor: &Floor) -> Line {
        let line = match (&self.exact, self.name) {
            (Some(line), _) => Line::clone(line),
            (None, CutName::Through([from, to])) => {
                Line::through(&floor.mesh.spot(from).exact, &floor.mesh.spot(to).exact)
            }
            (None, _) => unreachable!("only a line through vertices is given by its name"),
        };
        if self.is_flipped {
            line.flipped()
        } else {
            line
        }
    }
}

/// A corner, and the side that leaves it.
#[derive(Clone)]
pub(in crate::prove::sight) struct Edge {
    pub from: Vec2<Bounds>,
    /// Any other corner is where this side meets the one before.
    vertex: Option<Vertex>,
    pub side: Cut,
}

/// It has an area, and turns left at every corner.
#[derive(Clone)]
pub(in crate::prove::sight) struct Cell {
    /// The triangle that it is part of.
    pub face: Face,
    pub edges: Vec<Edge>,
}

type Sides = SmallVec<[Ordering; 8]>;

impl Cell {
    pub fn of_face(floor: &Floor, face: Face) -> Self {
        let vertices = floor.vertices(face);
        let corners = vertices.map(|vertex| floor.mesh.spot(vertex).bounds());
        let edge = |at: usize| {
            let next = (at + 1) % 3;
            Edge {
                from: corners[at],
                vertex: Some(vertices[at]),
                side: Cut::between([vertices[at], vertices[next]], [corners[at], corners[next]]),
            }
        };
        let edges = (0..3).map(edge).collect();
        Self { face, edges }
    }

    /// A box of the frame, apart from the triangles.
    pub fn of_box(floor: &Floor, rect: &Rect) -> Self {
        let corners = rect.corners().map(|corner| floor.frame.exact(corner));
        let face = Face::MAX;
        let edge = |at: usize| {
            let number = at as u32;
            let along = &corners[(at + 1) % 4] - &corners[at];
            let side = Cut::free(floor, CutName::Free { face, number }, &corners[at], &along);
            Edge {
                from: side.near.base,
                vertex: None,
                side,
            }
        };
        let edges = (0..4).map(edge).collect();
        Self { face, edges }
    }

    pub fn corners(&self) -> impl Iterator<Item = &Vec2<Bounds>> + Clone {
        self.edges.iter().map(|edge| &edge.from)
    }

    pub fn end_of(&self, at: usize) -> &Vec2<Bounds> {
        &self.edges[(at + 1) % self.edges.len()].from
    }

    fn before(&self, at: usize) -> &Cut {
        &self.edges[(at + self.edges.len() - 1) % self.edges.len()].side
    }

    pub fn exact_corner(&self, floor: &Floor, at: usize) -> Corner {
        match self.edges[at].vertex {
            Some(vertex) => (&floor.mesh.spot(vertex).exact).into(),
            None => (self.before(at).line(floor)).meet(&self.edges[at].side.line(floor)),
        }
    }

    pub fn exact_corners(&self, floor: &Floor) -> Vec<Point> {
        let corners = (0..self.edges.len()).map(|at| self.exact_corner(floor, at));
        corners.map(|corner| corner.point()).collect()
    }

    /// On which side of a cut each corner lies.
    pub fn sides(&self, floor: &Floor, cut: &Cut) -> Settled<Sides> {
        let mut sides = Sides::new();
        for (at, edge) in self.edges.iter().enumerate() {
            let is_named = cut.name == edge.side.name || cut.name == self.before(at).name;
            sides.push(match (cut.name, edge.vertex) {
                (CutName::Through([from, to]), Some(vertex)) if cut.is_flipped => {
                    floor.mesh.turn(to, from, vertex)?
                }
                (CutName::Through([from, to]), Some(vertex)) => {
                    floor.mesh.turn(from, to, vertex)?
                }
                _ if is_named || (cut.site.is_some() && cut.site == edge.vertex) => Equal,
                _ => match cut.near.side_of(&edge.from) {
                    Some(side) => side,
                    None => sign(&cut.line(floor).side_of(&self.exact_corner(floor, at)))?,
                },
            });
        }
        Ok(sides)
    }

    /// The parts on the inner and the outer side of a cut that has corners strictly on both.
    pub fn halves(&self, floor: &Floor, cut: &Cut, sides: &Sides) -> [Self; 2] {
        let cuts = [cut.clone(), cut.flipped()];
        let half_of = |side: Ordering| usize::from(side.is_lt());
        let mut halves = [0, 1].map(|_| Vec::with_capacity(sides.len() + 1));
        for (at, edge) in self.edges.iter().enumerate() {
            let (here, next) = (sides[at], sides[(at + 1) % sides.len()]);
            let mut crossing = edge.clone();
            if here != Equal {
                halves[half_of(here)].push(edge.clone());
                if next != here.reverse() {
                    continue;
                }
                (crossing.from, crossing.vertex) = (meeting(floor, &edge.side, cut), None);
            }
            let (entered, side) = (half_of(next), cuts[1 - half_of(next)].clone());
            halves[1 - entered].push(Edge { side, ..crossing });
            halves[entered].push(crossing);
        }
        halves.map(|edges| Self {
            face: self.face,
            edges,
        })
    }

    /// Its part on the inner side of a cut, if that has an area.
    pub fn clipped(self, floor: &Floor, cut: &Cut) -> Settled<Option<Self>> {
        let sides = self.sides(floor, cut)?;
        Ok(
            match [Ordering::Greater, Ordering::Less].map(|side| sides.contains(&side)) {
                [false, _] => None,
                [true, false] => Some(self),
                [true, true] => self.halves(floor, cut, &sides).into_iter().next(),
            },
        )
    }

    pub fn middles(&self) -> impl Iterator<Item = Vec2<f64>> + Clone {
        self.corners().map(|at| at.map(|part| part.middle()))
    }

    /// The area on the plane of each triangle of a fan, with the heights of its corners.
    fn fan(&self) -> impl Iterator<Item = (Bounds, [Bounds; 3])> {
        self.edges[1..].windows(2).map(|pair| {
            let [a, b, c] = [&self.edges[0].from, &pair[0].from, &pair[1].from];
            (
                (b - a).cross(&(c - a)) * Bounds::exact(0.5),
                [a.y, b.y, c.y],
            )
        })
    }

    /// In square units of the frame: on the plane, or on the ground if the floor lies on it.
    pub fn area(&self, floor: &Floor) -> Bounds {
        let weighed = self.fan().map(|(area, heights @ [a, b, c])| {
            floor.stage.plate.map_or(area, |plate| {
                let centroid = (a + b + c) * THIRD;
                let spread = heights.map(|y| (y - centroid).magnitude() * floor.unit.hi);
                area * plate.weight(
                    floor.height(centroid),
                    spread.into_iter().fold(0.0, f64::max),
                )
            })
        });
        let zero = Bounds::exact(0.0);
        weighed.fold(zero, |sum, area| sum + area).max(zero)
    }

    /// The same for a part of it, whose area on the plane is given.
    pub fn weighed(&self, floor: &Floor, area: Bounds) -> Bounds {
        let whole = self.area(floor);
        let Bounds { mut lo, mut hi } = area;
        if let Some(plate) = floor.stage.plate {
            let heights = self.corners().map(|corner| corner.y);
            let least = heights
                .clone()
                .fold(f64::INFINITY, |least, y| least.min(y.lo));
            let most = heights.fold(least, |most, y| most.max(y.hi));
            let weights = plate.weights(floor.height(Bounds {
                lo: least,
                hi: most,
            }));
            // Of the part and the rest, the smaller is weighed better.
            let plane = self
                .fan()
                .fold(Bounds::exact(0.0), |sum, (area, _)| sum + area);
            let [direct, by_rest] = [area * weights, whole - (plane - area) * weights];
            (lo, hi) = (direct.lo.max(by_rest.lo), direct.hi.min(by_rest.hi));
        }
        let (lo, hi) = (lo.max(0.0), hi.min(whole.hi));
        Bounds { lo, hi }
    }

    /// Whether all of a box lies strictly inside.
    pub fn holds(&self, point: &Vec2<Bounds>) -> bool {
        (self.edges.iter()).all(|edge| edge.side.near.value_at(point).lo > 0.0)
    }
}

fn meeting(floor: &Floor, first: &Cut, second: &Cut) -> Vec2<Bounds> {
    let Ray { base, along } = &first.near;
    let share = second.near.value_at(base) / along.cross(&second.near.along);
    let near = base + &along.times(&share);
    match (near.x.hi - near.x.lo) + (near.y.hi - near.y.lo) < LOOSE_CORNER {
        true => near,
        false => (floor.frame).enclose(&first.line(floor).meet(&second.line(floor)).point()),
    }
}
