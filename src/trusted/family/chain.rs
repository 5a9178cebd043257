//! A chain: cycles of points whose edges cancel, up to periods, but for the region's outline.
//!
//! Such cycles wind round almost every point of the region, wherever their points lie. A point
//! that a cycle winds round is in the hull of its points, and so in any convex set that holds them.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::format::{Chain, Cycle, Stop};
use super::trace::{Role, Trace};
use crate::trusted::check::format::Object;
use crate::trusted::check::notation::Values;
use crate::trusted::geometry::{
    Conic, Corner, Cover, Line, Offset, Piece, Point, Region, Shape, Vec2,
};
use crate::trusted::kernel::{Fault, Step};
use crate::trusted::number::{Judge, Real};
use crate::trusted::signs::Tape;

/// A convex set that a cycle is said to lie in, moved by whole periods.
struct Holder {
    piece: Piece,
    offset: Offset,
}

/// Edges with the region on their left, which leave out no point of it.
pub(crate) struct Outline {
    pub points: Vec<Point>,
    pub edges: Vec<[Stop; 2]>,
    pub periods: Vec<Point>,
}

impl Outline {
    pub fn of(region: &Region) -> Self {
        let stop = |point, along| Stop {
            point,
            shift: [along, 0],
        };
        let edge = |ends: &[usize; 2]| ends.map(|point| stop(point, 0));
        let (points, edges, periods) = match region {
            Region::Plane { periods } => (Vec::new(), Vec::new(), periods.to_vec()),
            Region::Strip { width, period } => (
                vec![Point::origin(), Vec2::new(0.into(), width.clone())],
                vec![[stop(0, 0), stop(0, 1)], [stop(1, 1), stop(1, 0)]],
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
        let mut used = BTreeSet::new();
        for (number, Object(cycle)) in self.cycles.iter().enumerate() {
            let lies = values.step(&cycle.lies)?;
            if let Step::Inside(names) = &lies {
                used.extend(names.iter().map(|name| name.shape));
            }
            let holders = holders(lies, cover, k, &outline, &mut trace.scope.judge)?;
            trace.note(Role::Proof, tape);
            for (place, stop) in cycle.stops.iter().enumerate() {
                let point =
                    (points.get(stop.point)).ok_or_else(|| wrong("there is no such point"))?;
                let [i, j] = stop.shift.map(i64::from);
                outline.moved(point, [i, j])?;
                for Holder { piece, offset } in &holders {
                    let counts = i.checked_sub(offset[0]).zip(j.checked_sub(offset[1]));
                    let counts = counts.ok_or_else(|| wrong("an offset is too large"))?;
                    let at = outline.moved(point, counts.into())?;
                    for margin in piece.margins(&Corner::from(&at)) {
                        trace.scope.judge.assume(&margin, false);
                    }
                }
                trace.note(
                    Role::Stop {
                        cycle: number,
                        place,
                    },
                    tape,
                );
            }
        }
        trace.keep_apart(&cover.kept, &used, tape);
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
        for [from, to] in own.chain(outline.edges.iter().map(|&[from, to]| [to, from])) {
            let [[a, b], [c, d]] = [from, to].map(|stop| stop.shift.map(i64::from));
            *counts
                .entry((from.point, to.point, c - a, d - b))
                .or_default() += 1;
            *counts
                .entry((to.point, from.point, a - c, b - d))
                .or_default() -= 1;
            area += i128::from(a * d) - i128::from(b * c);
        }
        match counts.values().all(|&count| count == 0) && (area != 0 || outline.periods.len() < 2) {
            true => Ok(()),
            false => Err(wrong("the cycles do not make up the region")),
        }
    }
}

/// The sets that a cycle must lie in. Assumes what makes a line fit to serve as one.
fn holders(
    lies: Step,
    cover: &Cover,
    k: usize,
    outline: &Outline,
    judge: &mut Judge,
) -> Result<Vec<Holder>, Fault> {
    let sides = match lies {
        Step::Inside(names) => {
            let copies: FxHashSet<_> = names.iter().map(|name| (name.shape, name.offset)).collect();
            let existing = names.iter().filter(|name| name.shape < cover.shape_count());
            let found = existing.filter_map(|name| {
                let mut pieces = pieces(&cover.shape(name.shape), &cover.region).into_iter();
                let (piece, offset) = (pieces.nth(name.piece)?, name.offset);
                Some(Holder { piece, offset })
            });
            let found: Vec<_> = found.collect();
            return match [copies.len(), names.len(), found.len()] == [k; 3] {
                true => Ok(found),
                false => Err(wrong(&format!(
                    "a cycle must name pieces of {k} different shapes"
                ))),
            };
        }
        Step::Cut(line) => {
            judge.assume(&line.normal.length_squared(), true);
            vec![line.flipped(), (*line).clone()]
        }
        Step::Outside(line) => {
            judge.assume(&line.normal.length_squared(), true);
            for margin in margins(&line.flipped(), &cover.region, outline) {
                judge.assume(&margin, false);
            }
            vec![(*line).clone()]
        }
    };
    let piece = Piece { conic: None, sides };
    Ok(vec![Holder {
        piece,
        offset: [0, 0],
    }])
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
