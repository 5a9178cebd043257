//! The box with the lowest floor is halved until that floor meets the best value.

use std::cmp::Ordering;

use super::domain::{Compiled, Domain};
use crate::family::branching::{Bounding, Fate};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{NOT_NEGATIVE, meet};
use crate::trusted::signs::{Multiple, Values, narrow};

/// A minimum below this size is enclosed to as many digits as one of this size is.
const SMALL: f64 = 1e-2;
/// One halving in this many goes by the sides' lengths. Going by slopes alone can starve a side that
/// only a condition or a pole depends on.
const BY_LENGTH_EVERY: u32 = 4;
/// How far a point is drawn towards the middle of the ranges, to get it off a singular end.
const NUDGE: f64 = 1e-13;
/// The Newton steps that each binding condition gets, to bring a point inside it.
const STEPS_INSIDE: usize = 3;

/// When a search stops. Its result is sound whenever that is.
pub(crate) struct Effort<'a> {
    /// The width of enclosure that is enough.
    pub tolerance: f64,
    /// The most boxes to examine.
    pub boxes: usize,
    pub interrupted: &'a dyn Fn() -> bool,
}

impl Default for Effort<'_> {
    fn default() -> Self {
        Self {
            tolerance: 1e-11,
            boxes: 400_000,
            interrupted: &|| false,
        }
    }
}

/// A box that may hold a minimiser.
pub(super) struct Cell {
    pub sides: Vec<Bounds>,
    /// The objective is at least this wherever the conditions hold in the box.
    pub floor: f64,
    depth: u32,
    /// The side to halve; `None` once floats cannot.
    split: Option<usize>,
}

/// The nodes at one point, which need not be worked out again.
struct Evaluated {
    point: Vec<f64>,
    values: Values,
}

pub(super) struct Search<'a> {
    domain: &'a Domain<'a>,
    compiled: &'a Compiled,
    effort: &'a Effort<'a>,
    /// How many more boxes may be taken up and halved.
    halvings: usize,
    /// A point proved to be in the domain.
    pub best: Option<Vec<f64>>,
    /// A bound from above on the objective there; +∞ until there is one.
    pub ceiling: f64,
}

impl Ord for Cell {
    /// Low floors first. Among boxes with no floor yet, large ones first, so that no pole is
    /// chased before a good value is known.
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .floor
            .total_cmp(&self.floor)
            .then(other.depth.cmp(&self.depth))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

impl Bounding for Search<'_> {
    type Part = Cell;

    fn examine(&mut self, cell: Cell) -> Fate<Cell> {
        if self.halvings == 0 || (self.effort.interrupted)() || self.is_enclosed(cell.floor) {
            return Fate::Last(cell);
        }
        self.halvings -= 1;
        let Some((axis, halves)) = cell
            .split
            .and_then(|axis| Some((axis, cell.sides[axis].halves()?)))
        else {
            return Fate::SetAside(cell);
        };
        let halves = halves.into_iter().filter_map(|half| {
            let mut sides = cell.sides.clone();
            sides[axis] = half;
            self.bound(sides, cell.floor, cell.depth + 1)
        });
        Fate::Halved(halves.collect())
    }
}

impl<'a> Search<'a> {
    pub fn new(domain: &'a Domain<'a>, compiled: &'a Compiled, effort: &'a Effort<'a>) -> Self {
        Self {
            domain,
            compiled,
            effort,
            halvings: effort.boxes / 2,
            best: None,
            ceiling: f64::INFINITY,
        }
    }

    /// The boxes that are left. Between them they hold every minimiser.
    pub fn run(&mut self) -> Vec<Cell> {
        let whole = self.bound(self.domain.outer.clone(), f64::NEG_INFINITY, 0);
        let mut left = whole.map_or(Vec::new(), |whole| self.branch_and_bound(whole));
        left.retain(|cell| cell.floor <= self.ceiling);
        left
    }

    /// Whether the lowest floor is near enough to the best value.
    fn is_enclosed(&self, floor: f64) -> bool {
        let size = self.ceiling.abs().min(floor.abs());
        // A minimum that may be zero has no leading digits.
        let is_small = size < SMALL && floor * self.ceiling > 0.0;
        let unit = if is_small { size / SMALL } else { 1.0 };
        self.ceiling - floor <= self.effort.tolerance * unit
    }

    /// Shrinks a box and raises its floor. `None` if it holds no minimiser.
    fn bound(&mut self, mut sides: Vec<Bounds>, floor: f64, depth: u32) -> Option<Cell> {
        for axis in (0..sides.len()).filter(|&axis| self.domain.whole[axis]) {
            let (lo, hi) = (sides[axis].lo.ceil(), sides[axis].hi.floor());
            sides[axis] = meet(sides[axis], Bounds { lo, hi })?;
        }
        let (Compiled { nodes, margins, .. }, objective) = (self.compiled, self.compiled.objective);
        let middle = sides
            .iter()
            .map(|side| side.middle().clamp(side.lo, side.hi));
        let mut middle: Vec<_> = middle.collect();
        let anchor = Values::at(nodes, &middle);
        let values = Values::over(nodes, &sides, anchor.as_ref())?;
        let mut ranges = values.ranges.clone();
        for &margin in margins {
            ranges[margin] = meet(ranges[margin], NOT_NEGATIVE)?;
        }
        ranges[objective] = meet(
            ranges[objective],
            Bounds {
                lo: floor,
                hi: self.ceiling,
            },
        )?;
        narrow(nodes, &mut ranges)?;

        let is_doubtful =
            |&margin: &usize| !(values.regular[margin] && values.ranges[margin].lo > 0.0);
        let doubtful: Vec<_> = margins.iter().copied().filter(is_doubtful).collect();
        let (mut floor, mut binding, mut slopes) = (ranges[objective].lo, Vec::new(), None);
        if let Some(anchor) = anchor.as_ref().filter(|_| values.regular[objective]) {
            binding = self.multiples(&doubtful, anchor, &values, &sides);
            if let Some(lagrangian) = values.lagrangian(objective, &binding, anchor) {
                (floor, slopes) = (floor.max(lagrangian.floor), Some(lagrangian.slopes));
            }
        }
        if floor > self.ceiling {
            return None;
        }
        let anchored = anchor.map(|values| Evaluated {
            point: middle.clone(),
            values,
        });
        if values.regular.contains(&false) {
            let pairs = middle.iter_mut().zip(&self.domain.outer);
            pairs.for_each(|(x, range)| *x += NUDGE * (range.middle() - *x));
        }
        self.probe(middle, anchored, &binding, &sides);

        let was_divisible = sides.iter().any(is_divisible);
        sides.copy_from_slice(&ranges[..self.domain.outer.len()]);
        if values.regular[objective] {
            self.slide_downhill(&mut sides, &values, &doubtful);
        }
        let slopes = Some(slopes.as_deref().unwrap_or(values.slopes(objective)));
        let is_by_slope = values.regular[objective] && !(depth + 1).is_multiple_of(BY_LENGTH_EVERY);
        let split = self.side_to_halve(&sides, slopes.filter(|_| is_by_slope));
        if split.is_none() && was_divisible {
            return self.bound(sides, floor, depth);
        }
        Some(Cell {
            sides,
            floor,
            depth,
            split,
        })
    }

    /// The side along which the objective changes most, or with no slopes the longest for its range.
    fn side_to_halve(&self, sides: &[Bounds], slopes: Option<&[Bounds]>) -> Option<usize> {
        let slopes = slopes.filter(|slopes| slopes.iter().all(|slope| slope.is_finite()));
        let urgency = |&axis: &usize| {
            let (side, whole) = (sides[axis], self.domain.outer[axis]);
            let weight = slopes.map_or((whole.hi - whole.lo).recip(), |slopes| {
                slopes[axis].magnitude()
            });
            (side.hi - side.lo) * weight
        };
        let divisible = (0..sides.len()).filter(|&axis| is_divisible(&sides[axis]));
        divisible.max_by(|a, b| urgency(a).total_cmp(&urgency(b)))
    }

    /// Multiples of margins that make the linearised Lagrangian's least value over the box high. Any
    /// would be sound.
    fn multiples(
        &self,
        doubtful: &[usize],
        anchor: &Values,
        values: &Values,
        sides: &[Bounds],
    ) -> Vec<Multiple> {
        let objective = self.compiled.objective;
        let usable =
            (doubtful.iter()).filter(|&&margin| values.regular[margin] && margin != objective);
        let mut multiples: Vec<_> = usable.map(|&node| Multiple { node, factor: 0.0 }).collect();
        let slope = |multiples: &[Multiple], axis: usize| {
            let pull = |own: &Multiple| own.factor * anchor.slopes(own.node)[axis].middle();
            anchor.slopes(objective)[axis].middle() - multiples.iter().map(pull).sum::<f64>()
        };
        let least = |multiples: &[Multiple]| {
            let drop = |axis: usize| {
                slope(multiples, axis).abs() * (sides[axis].hi - sides[axis].lo) / 2.0
            };
            let costs = multiples
                .iter()
                .map(|own| own.factor * anchor.ranges[own.node].middle());
            -(0..sides.len()).map(drop).chain(costs).sum::<f64>()
        };
        // That value is piecewise linear in each factor, with kinks where a slope vanishes.
        for turn in 0..multiples.len().pow(2) {
            for axis in 0..sides.len() {
                let (mut trial, which) = (multiples.clone(), turn % multiples.len());
                let change = slope(&trial, axis) / anchor.slopes(trial[which].node)[axis].middle();
                trial[which].factor = (trial[which].factor + change).max(0.0);
                if trial[which].factor.is_finite() && least(&trial) > least(&multiples) {
                    multiples = trial;
                }
            }
        }
        multiples.retain(|own| own.factor > 0.0);
        multiples
    }

    /// Along an axis where going one way lowers the objective and harms no condition, a minimiser
    /// can only be at that end of the box.
    fn slide_downhill(&self, sides: &mut [Bounds], values: &Values, doubtful: &[usize]) {
        for (axis, side) in sides.iter_mut().enumerate() {
            let harmless = |way: f64| {
                let helps = |slope: Bounds| slope.lo * way >= 0.0 && slope.hi * way >= 0.0;
                doubtful
                    .iter()
                    .all(|&margin| values.regular[margin] && helps(values.slopes(margin)[axis]))
            };
            if self.domain.whole[axis] {
                continue;
            }
            // The true end of the range lies between the outer and the inner float.
            let (slope, inner) = (
                values.slopes(self.compiled.objective)[axis],
                self.domain.inner[axis],
            );
            if slope.lo > 0.0 && harmless(-1.0) {
                side.hi = inner.lo.clamp(side.lo, side.hi);
            } else if slope.hi < 0.0 && harmless(1.0) {
                side.lo = inner.hi.clamp(side.lo, side.hi);
            }
        }
    }

    /// Tries a point for the best value, and again as it is moved just inside the `binding` margins.
    fn probe(
        &mut self,
        mut point: Vec<f64>,
        mut known: Option<Evaluated>,
        binding: &[Multiple],
        sides: &[Bounds],
    ) {
        let mut margins = binding.iter().cycle().take(STEPS_INSIDE * binding.len());
        while let Some(values) = self.try_point(&mut point, known.take())
            && let Some(&Multiple { node: margin, .. }) = margins.next()
        {
            let (room, slopes) = (values.ranges[margin], values.slopes(margin));
            let scaled =
                |(slope, side): (&Bounds, &Bounds)| slope.middle() * (side.hi - side.lo).powi(2);
            let way: Vec<_> = slopes.iter().zip(sides).map(scaled).collect();
            let rate: f64 = way
                .iter()
                .zip(slopes)
                .map(|(way, slope)| way * slope.middle())
                .sum();
            let length = (2.0 * (room.hi - room.lo) - room.middle()) / rate;
            point
                .iter_mut()
                .zip(way)
                .for_each(|(x, way)| *x += length * way);
            if point.iter().any(|x| !x.is_finite()) {
                return;
            }
        }
    }

    /// Brings the point within the ranges, and keeps it if it is proved to be the best so far.
    fn try_point(&mut self, point: &mut [f64], known: Option<Evaluated>) -> Option<Values> {
        let Domain { inner, whole, .. } = self.domain;
        for ((x, range), &is_whole) in point.iter_mut().zip(inner).zip(whole) {
            *x = x.max(range.lo).min(range.hi);
            if is_whole {
                *x = x.round().max(range.lo.ceil()).min(range.hi.floor());
            }
        }
        let known = known
            .filter(|known| known.point == point)
            .map(|known| known.values);
        let values = known.or_else(|| Values::at(&self.compiled.nodes, point))?;
        let value = values.ranges[self.compiled.objective].hi;
        if value < self.ceiling
            && (point.iter().zip(inner)).all(|(x, range)| (range.lo..=range.hi).contains(x))
            && !values.regular.contains(&false)
            && (self.compiled.margins.iter()).all(|&margin| values.ranges[margin].lo > 0.0)
        {
            (self.best, self.ceiling) = (Some(point.into()), value);
        }
        Some(values)
    }
}

/// Whether its halves would still be several floats wide.
fn is_divisible(side: &Bounds) -> bool {
    side.hi - side.lo > 16.0 * f64::EPSILON * side.magnitude().max(1e-100)
}
