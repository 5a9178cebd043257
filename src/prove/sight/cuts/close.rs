//! Exact steps for a cell whose arcs touch or meet, where intervals cannot tell.
//!
//! Radical axes settle circles. Once none crosses a cell, the discs keep one order by power all over
//! it. So either the first of them hold all its corners, or some corner is in too few.

use std::cmp::Ordering;

use super::split::{Candidate, Splitter, Task};
use crate::prove::Witness;
use crate::prove::erased::OrderBy;
use crate::prove::sight::cells::{Cell, Cut, CutName, Place};
use crate::prove::sight::floor::Floor;
use crate::prove::sight::footprint::Rim;
use crate::prove::sight::mesh::{Settled, sign};
use crate::trusted::geometry::{Conic, Corner, Line, Point, Vec2};
use crate::trusted::number::{Bounds, Real};

/// A witness is sought with up to 2 to this many more decimals than the frame needs.
const DOUBLINGS: u32 = 11;

impl Cell {
    /// A point inside it that lies on no line of note.
    fn inner_point(&self, floor: &Floor) -> Point {
        let corners = self.exact_corners(floor);
        let part = |at: usize, weight| corners[at].times(&Real::ratio(weight, 1_009));
        &(&part(0, 317) + &part(1, 331)) + &part(2, 361)
    }

    /// A decimal point strictly inside, however thin the cell is.
    pub fn witness(&self, floor: &Floor) -> Option<Witness> {
        let inner = self.inner_point(floor);
        (0..=DOUBLINGS).find_map(|doubling| self.rounded(floor, &inner, 8 << doubling))
    }

    fn rounded(&self, floor: &Floor, point: &Point, decimals: i32) -> Option<Witness> {
        let witness = Witness::rounded(point, decimals - floor.unit.lo.log10() as i32)?;
        let point = witness.point();
        let is_within =
            |side: &Cut| sign(&side.line(floor).value_at(&point)) == Ok(Ordering::Greater);
        (self.edges.iter().all(|edge| is_within(&edge.side))).then_some(witness)
    }
}

/// Whether no point of a convex polygon lies strictly inside a circle.
fn is_clear_of(circle: &Conic, corners: &[Point]) -> Settled<bool> {
    let center = &circle.center;
    for (corner, next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let tangent = Line::along(corner, &(center - corner).perpendicular());
        'line: for line in [Line::through(corner, next), tangent] {
            let depth = -line.value_at(center);
            let room = depth.square() - &circle.limit * line.normal.length_squared();
            if sign(&depth)?.is_le() || sign(&room)?.is_lt() {
                continue;
            }
            for corner in corners {
                if sign(&line.value_at(corner))?.is_lt() {
                    continue 'line;
                }
            }
            return Ok(true);
        }
    }
    Ok(false)
}

impl Splitter<'_> {
    fn exact_curve(&self, rim: Rim) -> Option<&Conic> {
        self.footprints.curves[rim.curve as usize].exact.as_ref()
    }

    /// Positive inside the rim's curve; `None` if that cannot be told.
    fn side_of(
        &self,
        rim: Rim,
        near: &Vec2<Bounds>,
        exact: &dyn Fn() -> Corner,
    ) -> Option<Ordering> {
        match self.footprints.curves[rim.curve as usize]
            .near
            .place_of(near)
        {
            Place::Inside => Some(Ordering::Greater),
            Place::Outside => Some(Ordering::Less),
            Place::Unsure => sign(&self.exact_curve(rim)?.side_of(&exact())).ok(),
        }
    }

    /// Here a cell may touch the curve from either side.
    pub(super) fn exact_place(&self, rim: Rim, cell: &Cell) -> Settled<Place> {
        let side = |at: usize| {
            self.side_of(rim, &cell.edges[at].from, &|| {
                cell.exact_corner(self.floor, at)
            })
        };
        let all =
            |is: fn(Ordering) -> bool| (0..cell.edges.len()).all(|at| side(at).is_some_and(is));
        if all(Ordering::is_ge) {
            return Ok(Place::Inside);
        }
        Ok(
            match self
                .exact_curve(rim)
                .filter(|_| !rim.is_inside && all(Ordering::is_le))
            {
                Some(circle) if is_clear_of(circle, &cell.exact_corners(self.floor))? => {
                    Place::Outside
                }
                _ => Place::Unsure,
            },
        )
    }

    /// False only if the point is proved to be strictly on the wrong side of one of its rims.
    fn may_hold(&self, own: &Candidate, near: &Vec2<Bounds>, exact: &dyn Fn() -> Corner) -> bool {
        self.rims(own).all(|rim| {
            let wrong = if rim.is_inside {
                Ordering::Less
            } else {
                Ordering::Greater
            };
            self.side_of(rim, near, exact) != Some(wrong)
        })
    }

    fn may_hold_corner(&self, own: &Candidate, cell: &Cell, at: usize) -> bool {
        self.may_hold(own, &cell.edges[at].from, &|| {
            cell.exact_corner(self.floor, at)
        })
    }

    /// A witness beside a corner that too few shapes hold. No line may still cross the cell.
    pub(super) fn pierce(&self, task: &Task) -> Settled<Option<Witness>> {
        let (cell, needed) = (&task.cell, self.options.k - task.holders.len());
        let is_open = |holds: &dyn Fn(&Candidate) -> bool| {
            task.candidates.iter().filter(|own| holds(own)).count() < needed
        };
        let open =
            (0..cell.edges.len()).find(|&at| is_open(&|own| self.may_hold_corner(own, cell, at)));
        let Some(at) = open else {
            return Ok(None);
        };
        let corner = cell.exact_corner(self.floor, at).point();
        let inward = &cell.inner_point(self.floor) - &corner;
        for digits in (0..=DOUBLINGS).map(|doubling| 1 << doubling) {
            self.options.check_time()?;
            let share = Real::from(crate::trusted::number::power_of_ten(-digits));
            let point = &corner + &inward.times(&share);
            let finer = [8, 32, 128].into_iter();
            let found =
                finer.filter_map(|finer| cell.rounded(self.floor, &point, 2 * digits + finer));
            for witness in found.take(1) {
                let point = witness.point();
                let near = self.floor.frame.enclose(&point);
                if is_open(&|own| self.may_hold(own, &near, &|| (&point).into())) {
                    return Ok(Some(witness));
                }
            }
        }
        Ok(None)
    }

    /// The radical axis of two discs, if discs alone hold every corner.
    pub(super) fn radical_axis(&self, task: &Task, name: CutName) -> Settled<Option<Cut>> {
        struct Disc<'a> {
            circle: &'a Conic,
            holds: Vec<bool>,
            power: f64,
        }
        let (cell, needed) = (&task.cell, self.options.k - task.holders.len());
        let (corners, middle) = (0..cell.edges.len(), cell.inner_point(self.floor));
        let disc = |own: &Candidate| {
            let [rim] = self.rims(own).collect::<Vec<_>>()[..] else {
                return None;
            };
            let circle = self
                .exact_curve(rim)
                .filter(|own| rim.is_inside && own.rows.is_none())?;
            let holds = corners
                .clone()
                .map(|at| self.may_hold_corner(own, cell, at));
            Some(Disc {
                circle,
                holds: holds.collect(),
                power: -circle.side_of(&(&middle).into()).to_f64(),
            })
        };
        let mut discs: Vec<_> = task.candidates.iter().filter_map(disc).collect();
        let depth = |at: usize| discs.iter().filter(|disc| disc.holds[at]).count();
        if corners.clone().any(|at| depth(at) < needed) {
            return Ok(None);
        }
        discs.order_by(|a, b| a.power.total_cmp(&b.power));
        for (first, second) in discs.iter().flat_map(|a| discs.iter().map(move |b| (a, b))) {
            let apart = &second.circle.center - &first.circle.center;
            let helps = corners
                .clone()
                .any(|at| second.holds[at] && !first.holds[at]);
            if !helps || sign(&apart.length_squared())?.is_eq() {
                continue;
            }
            let excess = (&first.circle.limit - &second.circle.limit) / apart.length_squared();
            let share = (excess + Real::from(1)) / Real::from(2);
            let base = &first.circle.center + &apart.times(&share);
            if let Some(cut) = self.dividing(task, name, &base, &apart.perpendicular())? {
                return Ok(Some(cut));
            }
        }
        Ok(None)
    }
}
