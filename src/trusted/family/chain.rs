//! A chain: cycles of points whose edges cancel, up to periods, but for the region's outline.
//!
//! Such cycles wind round almost every point of the region, wherever their points lie. A point
//! that a cycle winds round is in the hull of its points, and so in any convex set that holds them.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::members::{Role, Trace};
use super::tape::Tape;
use crate::trusted::check::format::Object;
use crate::trusted::check::notation::Values;
use crate::trusted::geometry::{Conic, Corner, Cover, Line, Piece, Point, Region, Shape, Vec2};
use crate::trusted::kernel::{Fault, Step};
use crate::trusted::number::Real;

/// A point by its number, moved by so many of each period.
type Stop = (usize, i32, i32);

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chain {
    /// Recipes, numbered on from the free parameters.
    pub values: Vec<Box<str>>,
    /// Numbered on from the outline's points.
    pub points: Vec<[Box<str>; 2]>,
    pub cycles: Vec<Object<Cycle>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cycle {
    /// `in` some pieces; `out`, on the side of a line away from the region; or `cut`, on a line.
    pub lies: Box<str>,
    pub stops: Vec<Stop>,
}

/// Edges with the region on their left, which leave out no point of it.
pub(crate) struct Outline {
    pub points: Vec<Point>,
    pub edges: Vec<[Stop; 2]>,
    pub periods: Vec<Point>,
}

impl Outline {
    pub fn of(region: &Region) -> Self {
        let edge = |&[from, to]: &[usize; 2]| [(from, 0, 0), (to, 0, 0)];
        let (points, edges, periods) = match region {
            Region::Plane { periods } => (Vec::new(), Vec::new(), periods.to_vec()),
            Region::Strip { width, period } => (
                vec![Point::origin(), Vec2::new(0.into(), width.clone())],
                vec![[(0, 0, 0), (0, 1, 0)], [(1, 1, 0), (1, 0, 0)]],
                vec![Vec2::new(period.clone(), 0.into())],
            ),
            Region::Polygon(polygons) => (
                polygons.vertices().to_vec(),
                polygons.boundary().iter().map(edge).collect(),
                Vec::new(),
            ),
            Region::Disc { center, radius } => {
                let corner =
                    |[x, y]: [i32; 2]| center + &Vec2::new(x.into(), y.into()).times(radius);
                let square = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(corner);
                (
                    square.into(),
                    [[0, 1], [1, 2], [2, 3], [3, 0]].iter().map(edge).collect(),
                    Vec::new(),
                )
            }
        };
        Self {
            points,
            edges,
            periods,
        }
    }

    fn moved(&self, point: &Point, counts: [i64; 2]) -> Result<Point, Fault> {
        let mut moved = point.clone();
        for (axis, count) in counts.into_iter().enumerate().filter(|count| count.1 != 0) {
            let period = self
                .periods
                .get(axis)
                .ok_or_else(|| wrong("the region has no such period"))?;
            moved = &moved + &period.times(&rug::Integer::from(count).into());
        }
        Ok(moved)
    }
}

/// Convex sets whose points in the region lie in the shape. Within a round region, a circle also
/// holds the half plane where it is deeper than the region's own.
pub(crate) fn pieces(shape: &Shape, region: &Region) -> Vec<Piece> {
    let mut pieces = shape.pieces();
    if let (Region::Disc { center, radius }, Some(own)) = (region, shape.radius()) {
        let depth = |circle: Conic| circle.limit - circle.center.length_squared();
        let own = Conic::circle(shape.center(), own);
        let line = Line {
            normal: (shape.center() - center).times(&2.into()),
            offset: depth(own) - depth(Conic::circle(center, radius)),
        };
        for Piece { mut sides, .. } in shape.pieces() {
            sides.push(line.clone());
            pieces.push(Piece { conic: None, sides });
        }
    }
    pieces
}

fn wrong(reason: &str) -> Fault {
    Fault::Wrong(reason.into())
}

impl Chain {
    /// Adds the steps under which the chain shows every point of the region to lie in `k` shapes.
    pub fn add_steps(
        &self,
        cover: &Cover,
        k: usize,
        trace: &mut Trace,
        tape: &mut Tape,
    ) -> Result<(), Fault> {
        let outline = Outline::of(&cover.region);
        self.check_edges(&outline)?;
        let values = Values::new(
            trace.variables.clone(),
            &self.values,
            &mut trace.scope.judge,
        )?;
        trace.note(Role::Proof, tape);
        let mut points = outline.points.clone();
        for [x, y] in &self.points {
            let parts = values.numbers(&[x, y])?;
            points.push(Vec2::new(parts[0].clone(), parts[1].clone()));
        }
        for (number, Object(cycle)) in self.cycles.iter().enumerate() {
            let half_planes = |sides| vec![(Piece { conic: None, sides }, [0, 0])];
            let holders = match values.step(&cycle.lies)? {
                Step::Inside(names) => {
                    let copies: std::collections::HashSet<_> =
                        names.iter().map(|name| (name.shape, name.offset)).collect();
                    let found = names
                        .iter()
                        .filter(|name| name.shape < cover.shape_count())
                        .filter_map(|name| {
                            let piece = pieces(&cover.shape(name.shape), &cover.region)
                                .into_iter()
                                .nth(name.piece)?;
                            Some((piece, name.offset))
                        });
                    let found: Vec<_> = found.collect();
                    if [copies.len(), names.len(), found.len()] != [k; 3] {
                        return Err(wrong(&format!(
                            "a cycle must name pieces of {k} different shapes"
                        )));
                    }
                    found
                }
                Step::Cut(line) => {
                    trace
                        .scope
                        .judge
                        .assume(&line.normal.length_squared(), true);
                    half_planes(vec![line.flipped(), (*line).clone()])
                }
                Step::Outside(line) => {
                    trace
                        .scope
                        .judge
                        .assume(&line.normal.length_squared(), true);
                    for margin in margins(&line.flipped(), &cover.region, &outline) {
                        trace.scope.judge.assume(&margin, false);
                    }
                    half_planes(vec![(*line).clone()])
                }
            };
            trace.note(Role::Proof, tape);
            for (place, &(point, i, j)) in cycle.stops.iter().enumerate() {
                let point = points
                    .get(point)
                    .ok_or_else(|| wrong("there is no such point"))?;
                outline.moved(point, [i.into(), j.into()])?;
                for (piece, [a, b]) in &holders {
                    let counts = i64::from(i)
                        .checked_sub(*a)
                        .zip(i64::from(j).checked_sub(*b));
                    let at = outline.moved(
                        point,
                        counts
                            .ok_or_else(|| wrong("an offset is too large"))?
                            .into(),
                    )?;
                    for margin in piece.margins(&Corner::from(&at)) {
                        trace.scope.judge.assume(&margin, false);
                    }
                }
                trace.note(Role::Stop(number, place), tape);
            }
        }
        Ok(())
    }

    /// Over the plane there is no outline, and the cycles must have the area of some tiles. That
    /// area stays the same as points move, so it is found with every point at the origin.
    fn check_edges(&self, outline: &Outline) -> Result<(), Fault> {
        let (mut counts, mut area) = (FxHashMap::<_, i64>::default(), 0i128);
        let own = self.cycles.iter().flat_map(|Object(Cycle { stops, .. })| {
            stops
                .iter()
                .zip(stops.iter().cycle().skip(1))
                .map(|(&from, &to)| [from, to])
        });
        for [(from, a, b), (to, c, d)] in
            own.chain(outline.edges.iter().map(|&[from, to]| [to, from]))
        {
            let [a, b, c, d] = [a, b, c, d].map(i64::from);
            *counts.entry((from, to, c - a, d - b)).or_default() += 1;
            *counts.entry((to, from, a - c, b - d)).or_default() -= 1;
            area += i128::from(a * d) - i128::from(b * c);
        }
        match counts.values().all(|&count| count == 0) && (area != 0 || outline.periods.len() < 2) {
            true => Ok(()),
            false => Err(wrong("the cycles do not make up the region")),
        }
    }
}

/// Values none of which is negative only if the whole region is on the inner side of the line.
fn margins(line: &Line, region: &Region, outline: &Outline) -> Vec<Real> {
    if let Region::Disc { center, radius } = region {
        let depth = line.value_at(center);
        return vec![
            depth.square() - radius.square() * line.normal.length_squared(),
            depth,
        ];
    }
    let drifts = outline.periods.iter().map(|period| line.normal.dot(period));
    let corners = outline.points.iter().map(|point| line.value_at(point));
    drifts
        .flat_map(|drift| [-&drift, drift])
        .chain(corners)
        .collect()
}
