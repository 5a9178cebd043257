//! Convex polygons, cut exactly.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Fault, wrong};
use crate::trusted::geometry::{Corner, Line, Point};
use crate::trusted::number::Judge;

const MAX_CORNERS: usize = 256;

/// A convex polygon of positive area: its corners counter-clockwise, each with the side that
/// leaves it. A corner is always made from two sides, so numbers do not deepen as cells are cut.
#[derive(Clone)]
pub(crate) struct Cell(Vec<(Corner, Arc<Line>)>);

impl Cell {
    /// The box with this lower left and upper right corner.
    pub fn from_box(corners @ [low, high]: &[Point; 2], judge: &mut Judge) -> Result<Self, Fault> {
        if !judge.proves_positive(&(&high.x - &low.x))
            || !judge.proves_positive(&(&high.y - &low.y))
        {
            return Err(wrong("a box has no area"));
        }
        let outline =
            Line::round_box(corners).map(|(corner, side)| (Corner::from(&corner), Arc::new(side)));
        Ok(Self(outline.into()))
    }

    /// The corners must run counter-clockwise.
    pub fn from_triangle(
        corners @ [a, b, c]: [&Point; 3],
        judge: &mut Judge,
    ) -> Result<Self, Fault> {
        if !judge.proves_positive(&(b - a).cross(&(c - a))) {
            return Err(wrong("a triangle does not run counter-clockwise"));
        }
        let side = |at: usize| Line::along(corners[at], &(corners[(at + 1) % 3] - corners[at]));
        Ok(Self(
            [0, 1, 2]
                .map(|at| (corners[at].into(), side(at).into()))
                .into(),
        ))
    }

    pub fn points(&self) -> Vec<Point> {
        self.corners()
            .map(|corner| corner.at.over(&corner.weight))
            .collect()
    }

    pub fn corners(&self) -> impl Iterator<Item = &Corner> {
        self.0.iter().map(|entry| &entry.0)
    }

    pub fn sides(&self) -> impl Iterator<Item = &Line> {
        self.0.iter().map(|entry| &*entry.1)
    }

    /// The parts on the inner and on the outer side of a line that passes through the interior.
    pub fn cut(&self, line: &Arc<Line>, judge: &mut Judge) -> Result<[Self; 2], Fault> {
        let sides: Option<Vec<_>> = self
            .corners()
            .map(|corner| judge.sign(&line.side_of(corner)))
            .collect();
        let sides = sides.ok_or_else(|| {
            Fault::Unknown("cannot tell on which side of a cut a corner lies".into())
        })?;
        if !sides.contains(&Ordering::Greater) || !sides.contains(&Ordering::Less) {
            return Err(wrong("a cut does not divide its cell"));
        }
        if sides.len() >= MAX_CORNERS {
            return Err(wrong(format!("a cell has more than {MAX_CORNERS} corners")));
        }
        // `lines[half]` has that half on its inner side.
        let lines = [line.clone(), Arc::new(line.flipped())];
        let half_of = |side: Ordering| usize::from(side.is_lt());
        let mut halves = [Vec::new(), Vec::new()];
        for (index, (corner, side)) in self.0.iter().enumerate() {
            let (here, next) = (sides[index], sides[(index + 1) % sides.len()]);
            let crossing = if here.is_eq() {
                corner.clone()
            } else {
                halves[half_of(here)].push((corner.clone(), side.clone()));
                if next != here.reverse() {
                    continue;
                }
                // The side leaves its half here, so the cut turns left from it.
                side.meet(&lines[half_of(here)])
            };
            let entered = half_of(next);
            halves[entered].push((crossing.clone(), side.clone()));
            halves[1 - entered].push((crossing, lines[1 - entered].clone()));
        }
        Ok(halves.map(Self))
    }
}
