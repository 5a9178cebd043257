//! The best float cover that keeps a given set of junctions.
//!
//! The method is the augmented Lagrangian of Hestenes, Powell and Rockafellar, with damped Newton
//! steps inside. It needs no feasible start and no room to spare, and tight covers have neither.

use std::f64::consts::TAU;

use super::float_cover::{BREADTH, FloatCover, FloatRegion, LENGTH};
use super::junctions::{Junction, Locus};
use super::motion::{Linear, Motion, substituted};
use super::newton::System;
use super::pieces::Piece;
use super::term::{INPUTS, Term};
use crate::design::objective::Objective;
use crate::prove;
use crate::prove::erased::OrderBy;

/// A condition counts as met when it fails by less than this part of its shape's size.
const TOLERANCE: f64 = 1e-13;
/// One solve shrinks a shape to no less than this part of its size.
const LEAST_SHRINK: f64 = 0.05;
const MAX_PENALTY: f64 = 1e9;
const MAX_STAGES: usize = 60;
const MAX_STEPS: usize = 150;
const MAX_HALVINGS: i32 = 40;
/// A step must gain this part of what its slope promises: Armijo's rule.
const ENOUGH_GAIN: f64 = 1e-4;

pub(super) struct Tightened {
    pub unknowns: Vec<f64>,
    /// The objective, in the float cover's units.
    pub value: f64,
    /// By how much the worst condition fails, as a part of its shape's size.
    pub shortfall: f64,
}

/// A term that must not be negative, with its Lagrange multiplier.
struct Condition {
    term: Term,
    multiplier: f64,
}

impl Condition {
    fn new(term: Term) -> Self {
        Self {
            term,
            multiplier: 0.0,
        }
    }
}

/// A stretch of a round region's outline between two bearings, with a piece that must hold it.
struct HeldArc {
    piece: Piece,
    from: f64,
    to: f64,
}

struct Peak {
    height: f64,
    place: f64,
}

struct Solver<'a> {
    motion: &'a Motion,
    junctions: Vec<Junction>,
    /// The unknowns, then two coordinates for each junction.
    state: Vec<f64>,
    objective: Vec<Term>,
    /// What makes the objective 1 at the start.
    normaliser: f64,
    conditions: Vec<Condition>,
    /// The places of numbers that must stay positive for the terms to make sense.
    sizes: Vec<usize>,
    penalty: f64,
    damping: f64,
}

pub(super) fn tighten(
    motion: &Motion,
    junctions: Vec<Junction>,
    objective: Objective,
    limits: &prove::Options,
) -> Tightened {
    let mut solver = Solver::new(motion, objective);
    junctions
        .into_iter()
        .for_each(|junction| solver.add(junction));
    solver
        .arcs()
        .into_iter()
        .for_each(|HeldArc { piece, from, to }| solver.pin(piece, (from + to) / 2.0));
    let (mut residual, mut shortfall) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..MAX_STAGES {
        let settled = solver.descend(residual, limits);
        let previous = std::mem::replace(&mut residual, solver.update_multipliers());
        let bulge = solver.pin_bulges();
        shortfall = residual.max(bulge);
        let stuck = solver.penalty >= MAX_PENALTY && residual > previous * 0.9 && bulge <= residual;
        if shortfall < TOLERANCE || stuck || limits.check_time().is_err() {
            break;
        }
        if residual > previous / 10.0 && residual > bulge / 10.0 && settled {
            solver.penalty = (solver.penalty * 8.0).min(MAX_PENALTY);
        }
    }
    let value = solver.objective_at(&solver.values(&solver.state));
    solver.state.truncate(motion.unknowns);
    Tightened {
        unknowns: solver.state,
        value,
        shortfall,
    }
}

impl<'a> Solver<'a> {
    fn new(motion: &'a Motion, objective: Objective) -> Self {
        let floats = &motion.start;
        let shapes = 0..floats.kinds.len();
        let objective = match objective {
            Objective::Density => shapes
                .clone()
                .map(|shape| Term::share_of_density(floats, shape))
                .collect(),
            Objective::ShapesPerLength => vec![Term::per_length(floats)],
        };
        let mut sizes: Vec<_> = shapes
            .flat_map(|shape| [LENGTH, BREADTH].map(|n| FloatCover::place(shape, n)))
            .collect();
        if floats.region == FloatRegion::Strip {
            sizes.push(floats.side_place(0));
        }
        let floors = sizes
            .iter()
            .map(|&place| Term::above(place, LEAST_SHRINK * floats.numbers[place]));
        let margins =
            (floats.numbers.len()..motion.slopes.len()).map(|place| Term::above(place, 0.0));
        let mut solver = Self {
            motion,
            junctions: Vec::new(),
            state: vec![0.0; motion.unknowns],
            objective,
            normaliser: 1.0,
            conditions: floors.chain(margins).map(Condition::new).collect(),
            sizes,
            penalty: 100.0 / floats.kinds.len() as f64,
            damping: 1.0,
        };
        solver.normaliser = solver.objective_at(&floats.numbers).recip();
        solver
    }

    fn add(&mut self, junction: Junction) {
        let point = self.motion.slopes.len() + 2 * self.junctions.len();
        for &piece in &junction.pieces {
            let terms = Term::inside(self.motion, piece, junction.locus, point);
            self.conditions.extend(terms.map(Condition::new));
        }
        self.state.extend(junction.at);
        self.junctions.push(junction);
    }

    /// What the terms' inputs refer to: the motion's numbers, then the junctions' coordinates.
    fn values(&self, state: &[f64]) -> Vec<f64> {
        let mut values = self.motion.numbers(state);
        values.extend(&state[self.motion.unknowns..]);
        values
    }

    fn objective_at(&self, values: &[f64]) -> f64 {
        self.objective.iter().map(|term| term.value(values)).sum()
    }

    /// How hard a condition with this value pushes back.
    fn push(&self, value: f64, multiplier: f64) -> f64 {
        (multiplier - self.penalty * value).max(0.0)
    }

    fn merit(&self, state: &[f64]) -> f64 {
        let values = self.values(state);
        let objective = self.normaliser * self.objective_at(&values);
        if objective <= 0.0 || self.sizes.iter().any(|&place| values[place] <= 0.0) {
            return f64::INFINITY;
        }
        let pushes = self
            .conditions
            .iter()
            .map(|Condition { term, multiplier }| self.push(term.value(&values), *multiplier));
        objective + pushes.map(|push| push * push).sum::<f64>() / (2.0 * self.penalty)
    }

    fn system(&self) -> System {
        let (values, unknowns) = (self.values(&self.state), self.motion.unknowns);
        let mut gradients = self.motion.gradients(&self.state);
        gradients.extend((unknowns..self.state.len()).map(|place| {
            match self.junctions[(place - unknowns) / 2].locus {
                Locus::Pin => vec![],
                _ => vec![(place, 1.0)],
            }
        }));
        let mut system = System::new(unknowns, self.junctions.len());
        let mut pulls = vec![0.0; values.len()];
        let mut add = |term: &Term, slope: f64, bend: f64| {
            let jet = term.jet::<INPUTS>(&values).through(0.0, slope, bend);
            let forms: Vec<Linear> = term
                .inputs
                .iter()
                .map(|input| substituted(input, &gradients))
                .collect();
            for (i, rows) in forms.iter().enumerate() {
                term.inputs[i]
                    .iter()
                    .for_each(|&(place, c)| pulls[place] += c * jet.gradient[i]);
                for &(row, left) in rows {
                    system.gradient[row] += left * jet.gradient[i];
                    for (columns, &second) in forms
                        .iter()
                        .zip(&jet.hessian[i])
                        .filter(|entry| *entry.1 != 0.0)
                    {
                        columns.iter().for_each(|&(column, right)| {
                            system.add(row, column, left * second * right)
                        });
                    }
                }
            }
        };
        self.objective
            .iter()
            .for_each(|term| add(term, self.normaliser, 0.0));
        for Condition { term, multiplier } in &self.conditions {
            let push = self.push(term.value(&values), *multiplier);
            if push > 0.0 {
                add(term, -push, self.penalty);
            }
        }
        for bend in &self.motion.quadratics {
            let [i, j] = bend.unknowns;
            system.add(i, j, pulls[bend.place] * bend.coefficient);
            system.add(j, i, pulls[bend.place] * bend.coefficient);
        }
        system.close();
        system
    }

    /// Minimises the merit, the more closely the smaller the last residual. False if cut short.
    fn descend(&mut self, residual: f64, limits: &prove::Options) -> bool {
        let enough = (1e-4 * self.penalty * residual * residual).clamp(1e-24, 1e-9);
        let mut merit = self.merit(&self.state);
        for _ in (0..MAX_STEPS).take_while(|_| limits.check_time().is_ok()) {
            let system = self.system();
            let step = loop {
                match system.step(self.damping) {
                    Some(step) => break step,
                    None if self.damping < 1e30 => self.damping *= 5.0,
                    None => return true,
                }
            };
            let promise = -step
                .iter()
                .zip(&system.gradient)
                .map(|(a, b)| a * b)
                .sum::<f64>();
            let noise = 8.0 * f64::EPSILON * merit;
            let accepted = (0..MAX_HALVINGS).find_map(|halvings| {
                let length = 0.5_f64.powi(halvings);
                let state: Vec<_> = self
                    .state
                    .iter()
                    .zip(&step)
                    .map(|(at, by)| at + length * by)
                    .collect();
                let value = self.merit(&state);
                (value <= merit - ENOUGH_GAIN * length * promise + noise)
                    .then_some((halvings, state, value))
            });
            let Some((halvings, state, value)) = accepted else {
                return true;
            };
            let stalled = promise < noise && value >= merit;
            (self.state, merit) = (state, value);
            let barely_damped = self.damping < 1e-3;
            self.damping = if halvings == 0 {
                (self.damping / 4.0).max(1e-8)
            } else {
                self.damping * f64::from(1 + halvings)
            };
            if stalled || (promise < enough && barely_damped) {
                return true;
            }
        }
        false
    }

    /// Returns the worst failure of a condition, or of a multiplier to vanish on one with room.
    fn update_multipliers(&mut self) -> f64 {
        let values = self.values(&self.state);
        let mut worst: f64 = 0.0;
        for index in 0..self.conditions.len() {
            let Condition { term, multiplier } = &self.conditions[index];
            let value = term.value(&values);
            worst = worst.max(value.min(multiplier / self.penalty).abs() / term.size());
            self.conditions[index].multiplier = self.push(value, *multiplier);
        }
        worst
    }

    /// Empty unless the region is round.
    fn arcs(&self) -> Vec<HeldArc> {
        let on = |locus: Locus| {
            self.junctions
                .iter()
                .enumerate()
                .filter(move |(_, junction)| junction.locus == locus)
        };
        let mut crossings: Vec<_> = on(Locus::Circle).collect();
        if crossings.is_empty() {
            return on(Locus::Pin)
                .take(1)
                .flat_map(|(_, pin)| {
                    pin.onward.iter().map(|&piece| HeldArc {
                        piece,
                        from: pin.at[0],
                        to: pin.at[0] + TAU,
                    })
                })
                .collect();
        }
        crossings.order_by(|(_, a), (_, b)| a.at[0].total_cmp(&b.at[0]));
        let bearing = |rank: usize| {
            let laps = (rank / crossings.len()) as f64;
            let (junction, _) = crossings[rank % crossings.len()];
            self.state[self.motion.unknowns + 2 * junction] + TAU * laps
        };
        let mut arcs = Vec::new();
        for (rank, (_, crossing)) in crossings.iter().enumerate() {
            let (from, to) = (bearing(rank), bearing(rank + 1));
            arcs.extend(
                crossing
                    .onward
                    .iter()
                    .map(|&piece| HeldArc { piece, from, to }),
            );
        }
        arcs
    }

    fn pin(&mut self, piece: Piece, bearing: f64) {
        self.add(Junction {
            pieces: vec![piece],
            onward: vec![piece],
            locus: Locus::Pin,
            at: [bearing, 0.0],
        });
    }

    /// An arc may leave a convex piece that holds both its ends. Pins each arc wherever it does so
    /// most, and returns the worst such failure.
    fn pin_bulges(&mut self) -> f64 {
        let mut values = self.values(&self.state);
        let probe = values.len();
        values.push(0.0);
        let mut worst: f64 = 0.0;
        for HeldArc { piece, from, to } in self.arcs() {
            for wall in Term::inside(self.motion, piece, Locus::Pin, probe) {
                let mut depth = |bearing: f64| {
                    values[probe] = bearing;
                    -wall.value(&values) / wall.size()
                };
                let ends = depth(from).max(depth(to)).max(0.0);
                for Peak { height, place } in peaks(&mut depth, from, to) {
                    if height > ends + 10.0 * TOLERANCE {
                        self.pin(piece, place);
                        worst = worst.max(height);
                    }
                }
            }
        }
        worst
    }
}

/// A smooth function's few local maxima between two values.
fn peaks(function: &mut impl FnMut(f64) -> f64, from: f64, to: f64) -> Vec<Peak> {
    const SAMPLES: usize = 32;
    // A conic meets a circle four times at most.
    const MAX_PEAKS: usize = 4;
    const NARROWINGS: usize = 40;
    let place = |sample: usize| from + (to - from) * sample as f64 / SAMPLES as f64;
    let heights: Vec<_> = (0..=SAMPLES)
        .map(|sample| function(place(sample)))
        .collect();
    let beside = |sample: usize| [sample.saturating_sub(1), (sample + 1).min(SAMPLES)];
    let summits = (0..=SAMPLES).filter(|&sample| {
        beside(sample)
            .iter()
            .all(|&other| heights[other] <= heights[sample])
    });
    let climbed = summits.take(MAX_PEAKS).map(|sample| {
        let [mut low, mut high] = beside(sample).map(place);
        for _ in 0..NARROWINGS {
            let (left, right) = (low + (high - low) / 3.0, high - (high - low) / 3.0);
            if function(left) < function(right) {
                low = left
            } else {
                high = right
            }
        }
        Peak {
            height: function(low),
            place: low,
        }
    });
    climbed.collect()
}
