//! Branch and bound: the box with the lowest floor is split until that floor meets the best value.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Domain;
use crate::trusted::family::{Values, narrow};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{NOT_NEGATIVE, meet, product, sum};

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

pub(super) struct Search<'a> {
    domain: &'a Domain<'a>,
    objective: usize,
    /// A point proved to be in the domain, and a bound from above on the objective there.
    pub best: Option<(Vec<f64>, f64)>,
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

impl<'a> Search<'a> {
    pub fn new(domain: &'a Domain<'a>, objective: usize) -> Self {
        Self {
            domain,
            objective,
            best: None,
        }
    }

    /// The boxes that are left. Between them they hold every minimiser.
    pub fn run(&mut self, effort: &Effort) -> Vec<Cell> {
        let mut open: BinaryHeap<_> = self
            .examine(self.domain.outer.clone(), f64::NEG_INFINITY, 0)
            .into_iter()
            .collect();
        let mut left = Vec::new();
        for _ in (0..effort.boxes / 2).take_while(|_| !(effort.interrupted)()) {
            let Some(cell) = open.pop() else { break };
            // A small minimum is wanted to as many digits as one near 1, unless it may be zero.
            let size = self.ceiling().abs().min(cell.floor.abs());
            let is_small = size < 1e-2 && cell.floor * self.ceiling() > 0.0;
            let unit = if is_small { 1e2 * size } else { 1.0 };
            if self.ceiling() - cell.floor <= effort.tolerance * unit {
                left.push(cell);
                break;
            }
            let Some(axis) = cell.split else {
                left.push(cell);
                continue;
            };
            let side = cell.sides[axis];
            for half in [
                Bounds {
                    hi: side.middle(),
                    ..side
                },
                Bounds {
                    lo: side.middle(),
                    ..side
                },
            ] {
                let mut sides = cell.sides.clone();
                sides[axis] = half;
                open.extend(self.examine(sides, cell.floor, cell.depth + 1));
            }
        }
        left.extend(open);
        left.retain(|cell| cell.floor <= self.ceiling());
        left
    }

    fn ceiling(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.1)
    }

    /// `None` if the box holds no minimiser.
    fn examine(&mut self, mut sides: Vec<Bounds>, floor: f64, depth: u32) -> Option<Cell> {
        for (side, _) in sides
            .iter_mut()
            .zip(&self.domain.whole)
            .filter(|axis| *axis.1)
        {
            let (lo, hi) = (side.lo.ceil(), side.hi.floor());
            *side = meet(*side, Bounds { lo, hi })?;
        }
        let (nodes, objective) = (&self.domain.tape().nodes, self.objective);
        let mut middle: Vec<_> = sides
            .iter()
            .map(|side| side.middle().clamp(side.lo, side.hi))
            .collect();
        let anchor = Values::at(nodes, &middle);
        let values = Values::over(nodes, &sides, anchor.as_ref())?;
        let mut ranges = values.ranges.clone();
        for &margin in &self.domain.margins {
            ranges[margin] = meet(ranges[margin], NOT_NEGATIVE)?;
        }
        ranges[objective] = meet(
            ranges[objective],
            Bounds {
                lo: floor,
                hi: self.ceiling(),
            },
        )?;
        narrow(nodes, &mut ranges)?;

        let doubtful =
            |margin: &usize| !(values.regular[*margin] && values.ranges[*margin].lo > 0.0);
        let doubtful: Vec<_> = self
            .domain
            .margins
            .iter()
            .copied()
            .filter(doubtful)
            .collect();
        let (mut floor, mut binding) = (ranges[objective].lo, Vec::new());
        let mut slopes = values.slopes(objective).to_vec();
        if let Some(anchor) = anchor.as_ref().filter(|_| values.regular[objective]) {
            // Where the margins are not negative, the objective is at least its Lagrangian.
            let mut value = anchor.ranges[objective];
            for (margin, multiplier) in self.multipliers(&doubtful, anchor, &values, &sides) {
                let weighed = |total: Bounds, part: Bounds| {
                    sum(total, product(Bounds::exact(-multiplier), part))
                };
                value = weighed(value, anchor.ranges[margin]);
                slopes
                    .iter_mut()
                    .zip(values.slopes(margin))
                    .for_each(|(slope, &part)| *slope = weighed(*slope, part));
                binding.push(margin);
            }
            floor = floor.max(anchor.expand(value, slopes.iter().copied(), &sides).lo);
        }
        if floor > self.ceiling() {
            return None;
        }
        if values.regular.contains(&false) {
            // The box may have shrunk onto a singular end of a range.
            let pairs = middle.iter_mut().zip(&self.domain.outer);
            pairs.for_each(|(x, range)| *x += 1e-13 * (range.middle() - *x));
        }
        self.probe(middle, &binding, &sides);

        let was_divisible = sides.iter().any(is_divisible);
        let mut sides = ranges[..sides.len()].to_vec();
        if values.regular[objective] {
            self.slide_downhill(&mut sides, &values, &doubtful);
        }
        // Halving by slopes alone can starve a side that only a condition or a pole depends on.
        let by_slope = values.regular[objective]
            && depth % 4 != 3
            && slopes.iter().all(|slope| slope.is_finite());
        let urgency = |&axis: &usize| {
            let (side, whole) = (sides[axis], self.domain.outer[axis]);
            (side.hi - side.lo)
                * if by_slope {
                    slopes[axis].magnitude()
                } else {
                    (whole.hi - whole.lo).recip()
                }
        };
        let divisible = (0..sides.len()).filter(|&axis| is_divisible(&sides[axis]));
        let split = divisible.max_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        if split.is_none() && was_divisible {
            return self.examine(sides, floor, depth);
        }
        Some(Cell {
            sides,
            floor,
            depth,
            split,
        })
    }

    /// Positive multipliers that make the linearised Lagrangian's least value over the box high.
    /// Any would be sound.
    fn multipliers(
        &self,
        doubtful: &[usize],
        anchor: &Values,
        values: &Values,
        sides: &[Bounds],
    ) -> Vec<(usize, f64)> {
        let usable = doubtful
            .iter()
            .filter(|&&margin| values.regular[margin] && margin != self.objective);
        let mut multipliers: Vec<_> = usable.map(|&margin| (margin, 0.0)).collect();
        let slope = |multipliers: &[(usize, f64)], axis: usize| {
            let pull = |&(margin, multiplier): &(usize, f64)| {
                multiplier * anchor.slopes(margin)[axis].middle()
            };
            anchor.slopes(self.objective)[axis].middle() - multipliers.iter().map(pull).sum::<f64>()
        };
        let least = |multipliers: &[(usize, f64)]| {
            let drops = (0..sides.len()).map(|axis| {
                slope(multipliers, axis).abs() * (sides[axis].hi - sides[axis].lo) / 2.0
            });
            -drops
                .chain(
                    multipliers
                        .iter()
                        .map(|&(margin, multiplier)| multiplier * anchor.ranges[margin].middle()),
                )
                .sum::<f64>()
        };
        // That value is piecewise linear in each multiplier, with kinks where a slope vanishes.
        for (which, axis) in (0..multipliers.len().pow(2))
            .flat_map(|turn| (0..sides.len()).map(move |axis| (turn, axis)))
        {
            let (mut trial, which) = (multipliers.clone(), which % multipliers.len());
            trial[which].1 = (trial[which].1
                + slope(&trial, axis) / anchor.slopes(trial[which].0)[axis].middle())
            .max(0.0);
            if trial[which].1.is_finite() && least(&trial) > least(&multipliers) {
                multipliers = trial;
            }
        }
        multipliers.retain(|multiplier| multiplier.1 > 0.0);
        multipliers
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
            let (slope, inner) = (values.slopes(self.objective)[axis], self.domain.inner[axis]);
            if slope.lo > 0.0 && harmless(-1.0) {
                side.hi = inner.lo.clamp(side.lo, side.hi);
            } else if slope.hi < 0.0 && harmless(1.0) {
                side.lo = inner.hi.clamp(side.lo, side.hi);
            }
        }
    }

    /// Tries a point for the best value, after moving it just inside the `binding` margins.
    fn probe(&mut self, mut point: Vec<f64>, binding: &[usize], sides: &[Bounds]) {
        let domain = self.domain;
        for attempt in 0..if binding.is_empty() {
            1
        } else {
            3 * binding.len() + 1
        } {
            point
                .iter_mut()
                .zip(&domain.inner)
                .for_each(|(x, range)| *x = x.max(range.lo).min(range.hi));
            for (axis, x) in point
                .iter_mut()
                .enumerate()
                .filter(|axis| domain.whole[axis.0])
            {
                let range = domain.inner[axis];
                *x = x.round().max(range.lo.ceil()).min(range.hi.floor());
            }
            let in_range = (point.iter().zip(&domain.inner))
                .all(|(x, range)| (range.lo..=range.hi).contains(x));
            let Some(values) = Values::at(&domain.tape().nodes, &point) else {
                return;
            };
            let holds = |&margin: &usize| values.ranges[margin].lo > 0.0;
            let value = values.ranges[self.objective].hi;
            if value < self.ceiling()
                && in_range
                && values.regular.iter().all(|&regular| regular)
                && domain.margins.iter().all(holds)
            {
                self.best = Some((point.clone(), value));
            }
            let Some(&margin) = binding.get(attempt % binding.len().max(1)) else {
                return;
            };
            let (room, slopes) = (values.ranges[margin], values.slopes(margin));
            let way: Vec<_> = slopes
                .iter()
                .zip(sides)
                .map(|(slope, side)| slope.middle() * (side.hi - side.lo).powi(2))
                .collect();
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
}

fn is_divisible(side: &Bounds) -> bool {
    side.hi - side.lo > 16.0 * f64::EPSILON * side.magnitude().max(1e-100)
}
