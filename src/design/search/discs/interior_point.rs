//! The least radius at which the discs of each Voronoi corner still share a point.
//!
//! Such discs still cover, and with the corners fixed the problem is convex: minimise ρ where
//! |centre − point|² ≤ ρ. Mehrotra's primal-dual method solves it in a dozen steps. Each corner's
//! point is eliminated, which leaves a banded system in the centres.

use super::skyline::Skyline;
use super::voronoi::{Corner, Slide};
use crate::design::engine::float_cover::{Vector, norm};

const MAX_STEPS: usize = 40;
/// A step goes this part of the way to where a slack or a multiplier would vanish.
const TO_BOUNDARY: f64 = 0.99;
/// ρ starts this many times too large, so that every slack is positive.
const FIRST_EXCESS: f64 = 1.02;
/// With fewer discs than this, all the steps together are too quick to need a look at the time.
const SLOW_DISCS: usize = 200;
const ZERO: Vector = Vector::new(0.0, 0.0);

/// A symmetric 2 × 2 matrix.
#[derive(Clone, Copy, Default)]
struct Block {
    xx: f64,
    xy: f64,
    yy: f64,
}

impl Block {
    fn outer(v: Vector, factor: f64) -> Self {
        Self {
            xx: factor * v.x * v.x,
            xy: factor * v.x * v.y,
            yy: factor * v.y * v.y,
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            xx: self.xx + other.xx,
            xy: self.xy + other.xy,
            yy: self.yy + other.yy,
        }
    }

    fn of(self, v: Vector) -> Vector {
        Vector::new(self.xx * v.x + self.xy * v.y, self.xy * v.x + self.yy * v.y)
    }

    fn columns(self) -> [Vector; 2] {
        [Vector::new(self.xx, self.xy), Vector::new(self.xy, self.yy)]
    }

    /// The inverse, within the directions in which a corner may move.
    fn inverse_for(self, corner: &Corner) -> Self {
        let along = |way: Vector| Self::outer(way, way.dot(&self.of(way)).recip());
        let scale = (self.xx * self.yy - self.xy * self.xy).recip();
        match corner.slide {
            Slide::Anywhere => Self {
                xx: scale * self.yy,
                xy: -scale * self.xy,
                yy: scale * self.xx,
            },
            Slide::Along(way) => along(way),
            Slide::Round => along(corner.at.perpendicular()),
            Slide::Fixed => Self::default(),
        }
    }
}

/// That one disc holds one corner's point.
#[derive(Clone, Copy)]
struct Condition {
    /// The place of the disc's x among the unknowns.
    unknown: usize,
    slack: f64,
    multiplier: f64,
    /// From the point to the centre.
    arm: Vector,
    /// The curvature in `arm`.
    block: Block,
    /// In the step being tried.
    slack_change: f64,
    multiplier_change: f64,
    /// What the step aims at for the multiplier, before its own effect.
    aim: f64,
}

impl Condition {
    fn stiffness(&self) -> f64 {
        self.multiplier / self.slack
    }

    /// The mixed curvature in `arm` and ρ.
    fn coupling(&self) -> Vector {
        self.arm.times(&(-2.0 * self.stiffness()))
    }
}

/// A corner, with its conditions and its share of the linear system.
struct Group {
    corner: Corner,
    conditions: std::ops::Range<usize>,
    inverse: Block,
    coupling: Vector,
    change: Vector,
}

struct Solver {
    /// The centres' coordinates, then ρ.
    state: Vec<f64>,
    step: Vec<f64>,
    groups: Vec<Group>,
    conditions: Vec<Condition>,
    matrix: Skyline,
}

fn pair(values: &[f64], place: usize) -> Vector {
    Vector::new(values[place], values[place + 1])
}

/// Moves the centres, which are best sorted along the region, until the radius is within the part
/// `tolerance` of its least. Returns the corners that hold it up.
pub(super) fn tighten(
    centers: &mut [Vector],
    radius: f64,
    corners: &[Corner],
    tolerance: f64,
    go_on: &dyn Fn() -> bool,
) -> Vec<Corner> {
    let mut solver = Solver::new(centers, radius, corners);
    let count = solver.conditions.len() as f64;
    for _ in (0..MAX_STEPS).take_while(|_| centers.len() < SLOW_DISCS || go_on()) {
        let (gap, excess) = (solver.gap_after(0.0), solver.linearize());
        let enough = 2.0 * tolerance * solver.state[2 * centers.len()];
        if gap < enough && excess < enough {
            break;
        }
        solver.matrix.factor();
        // The predictor aims at no gap. The farther it gets, the lower the corrector aims.
        let length = solver.try_step(|_| 0.0);
        let target = (solver.gap_after(length) / gap).powi(3).max(1e-3) * gap / count;
        let length =
            solver.try_step(|own| target - length * own.slack_change * own.multiplier_change);
        if !solver.step.iter().sum::<f64>().is_finite() {
            break;
        }
        solver.advance((TO_BOUNDARY * length).min(1.0));
    }
    for (disc, center) in centers.iter_mut().enumerate() {
        *center = pair(&solver.state, 2 * disc);
    }
    // A condition that binds has a slack near zero and a multiplier that is not.
    let binds = |own: &Condition| own.stiffness() * radius * radius * count > 10.0;
    let groups = solver.groups.iter();
    let active = groups.filter(|group| {
        solver.conditions[group.conditions.clone()]
            .iter()
            .any(binds)
    });
    active.map(|group| group.corner).collect()
}

impl Solver {
    fn new(centers: &[Vector], radius: f64, corners: &[Corner]) -> Self {
        let mut state: Vec<_> = centers.iter().flat_map(|at| [at.x, at.y]).collect();
        // A row reaches back at least to its own disc's x, and the row of ρ is full.
        let mut firsts: Vec<_> = (0..state.len()).map(|row| row & !1).chain([0]).collect();
        let (mut groups, mut conditions) = (Vec::new(), Vec::<Condition>::new());
        let squared = FIRST_EXCESS * radius * radius;
        for &corner in corners {
            let start = conditions.len();
            for &disc in corner.discs() {
                for first in &mut firsts[2 * disc..][..2] {
                    *first = (2 * corner.discs()[0]).min(*first);
                }
                let arm = &centers[disc] - &corner.at;
                let (unknown, slack) = (2 * disc, squared - arm.length_squared());
                conditions.push(Condition {
                    unknown,
                    slack,
                    multiplier: slack.recip(),
                    arm,
                    block: Block::default(),
                    slack_change: 0.0,
                    multiplier_change: 0.0,
                    aim: 0.0,
                });
            }
            let (conditions, inverse) = (start..conditions.len(), Block::default());
            groups.push(Group {
                corner,
                conditions,
                inverse,
                coupling: ZERO,
                change: ZERO,
            });
        }
        let total: f64 = conditions.iter().map(|own| own.multiplier).sum();
        conditions
            .iter_mut()
            .for_each(|own| own.multiplier /= total);
        state.push(squared);
        Self {
            step: state.clone(),
            state,
            groups,
            conditions,
            matrix: Skyline::new(firsts),
        }
    }

    /// The duality gap after this much of the step being tried.
    fn gap_after(&self, length: f64) -> f64 {
        let product = |own: &Condition| {
            (own.slack + length * own.slack_change)
                * (own.multiplier + length * own.multiplier_change)
        };
        self.conditions.iter().map(product).sum()
    }

    /// Fills the matrix, and returns by how much the worst condition fails.
    fn linearize(&mut self) -> f64 {
        let (last, matrix, mut excess) = (self.state.len() - 1, &mut self.matrix, 0.0_f64);
        matrix.clear();
        for group in &mut self.groups {
            let conditions = &mut self.conditions[group.conditions.clone()];
            let mut sum = Block::default();
            group.coupling = ZERO;
            for own in conditions.iter_mut() {
                own.arm = &pair(&self.state, own.unknown) - &group.corner.at;
                let round = Block {
                    xx: 2.0 * own.multiplier,
                    xy: 0.0,
                    yy: 2.0 * own.multiplier,
                };
                own.block = Block::outer(own.arm, 4.0 * own.stiffness()).plus(round);
                (sum, group.coupling) = (sum.plus(own.block), &group.coupling + &own.coupling());
                matrix.add(last, last, own.stiffness());
                excess = excess.max(own.arm.length_squared() - self.state[last]);
            }
            group.inverse = sum.inverse_for(&group.corner);
            let shared = group.inverse.of(group.coupling);
            matrix.add(last, last, -shared.dot(&group.coupling));
            for (rank, own) in conditions.iter().enumerate() {
                let mixed = &own.coupling() - &own.block.of(shared);
                for (axis, column) in own.block.columns().into_iter().enumerate() {
                    let (row, through) = (own.unknown + axis, group.inverse.of(column));
                    matrix.add(last, row, [mixed.x, mixed.y][axis]);
                    for other in &conditions[..=rank] {
                        let direct = if other.unknown == own.unknown {
                            column
                        } else {
                            ZERO
                        };
                        let entries = &direct - &other.block.of(through);
                        matrix.add(row, other.unknown, entries.x);
                        matrix.add(row, other.unknown + 1, entries.y);
                    }
                }
            }
        }
        excess
    }

    /// The Newton step that aims each slack times its multiplier at `target`. Returns how much of
    /// it keeps them all positive, up to a little over 1.
    fn try_step(&mut self, target: impl Fn(&Condition) -> f64) -> f64 {
        let (last, step) = (self.state.len() - 1, &mut self.step);
        let residual = |own: &Condition| own.arm.length_squared() - self.state[last] + own.slack;
        step.fill(0.0);
        step[last] = -1.0;
        for group in &mut self.groups {
            let conditions = &mut self.conditions[group.conditions.clone()];
            let mut pull = ZERO;
            for own in conditions.iter_mut() {
                own.aim = (target(own) + own.multiplier * residual(own)) / own.slack;
                pull = &pull + &own.arm.times(&(2.0 * own.aim));
            }
            group.change = group.inverse.of(pull);
            step[last] += group.coupling.dot(&group.change);
            for own in conditions {
                let push = &own.block.of(group.change) - &own.arm.times(&(2.0 * own.aim));
                step[own.unknown] += push.x;
                step[own.unknown + 1] += push.y;
                step[last] += own.aim;
            }
        }
        self.matrix.solve(step);
        let mut fastest = TO_BOUNDARY;
        for group in &mut self.groups {
            let conditions = &mut self.conditions[group.conditions.clone()];
            let drags = conditions
                .iter()
                .map(|own| own.block.of(pair(step, own.unknown)));
            let drag = drags.fold(group.coupling.times(&step[last]), |sum, drag| &sum + &drag);
            group.change = &group.change + &group.inverse.of(drag);
            for own in conditions {
                let rise =
                    2.0 * own.arm.dot(&(&pair(step, own.unknown) - &group.change)) - step[last];
                own.slack_change = -residual(own) - rise;
                own.multiplier_change = own.aim + own.stiffness() * rise - own.multiplier;
                fastest = fastest
                    .max(-own.slack_change / own.slack)
                    .max(-own.multiplier_change / own.multiplier);
            }
        }
        fastest.recip()
    }

    fn advance(&mut self, length: f64) {
        self.state
            .iter_mut()
            .zip(&self.step)
            .for_each(|(at, by)| *at += length * by);
        for own in &mut self.conditions {
            own.slack += length * own.slack_change;
            own.multiplier += length * own.multiplier_change;
        }
        for Group { corner, change, .. } in &mut self.groups {
            corner.at = &corner.at + &change.times(&length);
            if let Slide::Round = corner.slide {
                corner.at = corner.at.over(&norm(corner.at));
            }
        }
    }
}
