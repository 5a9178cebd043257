//! The smooth descent: equal discs slide towards what is uncovered.
//!
//! It minimises the uncovered area plus `pressure` times the discs' area. At a minimum, that part of
//! their circumference is exposed, and as it falls to zero the discs close on a cover.

use std::f64::consts::TAU;

use super::outline::{Edge, Outline};
use crate::design::engine::float_cover::Vector;
use crate::design::search::arcs::Arcs;
use crate::design::search::lbfgs::{Effort, minimize};

/// How far beyond touching neighbours are listed, in radii. Discs may move half as far on one list.
const SKIN: f64 = 0.6;
const CALLS_A_TIME_CHECK: usize = 32;

/// Equal discs. Whether they cover depends on where they came from.
#[derive(Clone, Debug)]
pub(crate) struct Discs {
    pub centers: Vec<Vector>,
    pub radius: f64,
}

/// Measures the exposed arcs of discs that move a little at a time.
pub(super) struct Exposure<'a> {
    outline: &'a Outline,
    pub k: i32,
    /// Where the discs were when the lists were made.
    listed: Discs,
    neighbours: Vec<Vec<u32>>,
    edges: Vec<Vec<Edge>>,
    arcs: Arcs,
}

impl<'a> Exposure<'a> {
    pub fn new(outline: &'a Outline, k: usize) -> Self {
        let listed = Discs {
            centers: Vec::new(),
            radius: 0.0,
        };
        Self {
            outline,
            k: k as i32,
            listed,
            neighbours: Vec::new(),
            edges: Vec::new(),
            arcs: Arcs::default(),
        }
    }

    fn update_lists(&mut self, Discs { centers, radius }: &Discs) {
        let room = self.listed.radius * (1.0 + SKIN / 2.0) - radius;
        let stayed = |(now, then): (&Vector, &Vector)| (now - then).length_squared() < room * room;
        let is_same = centers.len() == self.listed.centers.len();
        if is_same && room > 0.0 && centers.iter().zip(&self.listed.centers).all(stayed) {
            return;
        }
        self.neighbours.resize(centers.len(), Vec::new());
        self.neighbours.iter_mut().for_each(Vec::clear);
        self.edges.resize(centers.len(), Vec::new());
        let (reach, mut order) = ((2.0 + SKIN) * radius, Vec::from_iter(0..centers.len()));
        let outline = self.outline;
        let along = |disc: usize| outline.along(centers[disc]);
        order.sort_unstable_by(|&a, &b| along(a).total_cmp(&along(b)));
        for (rank, &disc) in order.iter().enumerate() {
            let (center, later) = (centers[disc], order[rank + 1..].iter());
            for &other in later.take_while(|&&other| along(other) < along(disc) + reach) {
                if (&centers[other] - &center).length_squared() < reach * reach {
                    self.neighbours[disc].push(other as u32);
                    self.neighbours[other].push(disc as u32);
                }
            }
            self.edges[disc].clear();
            self.edges[disc].extend(self.outline.edges_near(center, reach / 2.0));
        }
        self.listed.centers.clone_from(centers);
        self.listed.radius = *radius;
    }

    /// Marks what lies outside the region as covered.
    fn cover_outside(&mut self, disc: usize, center: Vector, radius: f64) {
        let (k, scale, arcs) = (self.k, radius.recip(), &mut self.arcs);
        if self.outline.is_round() {
            arcs.deepen(k);
            return arcs.cover_by_disc(center.times(&-scale), scale, -k);
        }
        if !self
            .outline
            .contains(Vector::new(center.x + radius, center.y))
        {
            arcs.deepen(k);
        }
        for edge in &self.edges[disc] {
            let [from, to] = edge.map(|end| (&end - &center).times(&scale));
            let (starts_out, ends_out) = (from.length_squared() > 1.0, to.length_squared() > 1.0);
            let along = &to - &from;
            let (ahead, squared) = (-from.dot(&along), along.length_squared());
            let room = ahead * ahead - squared * (from.length_squared() - 1.0);
            let passes = starts_out && ends_out && room > 0.0 && ahead > 0.0 && ahead < squared;
            let at = |sign: f64| {
                &from + &along.times(&((ahead + sign * room.max(0.0).sqrt()) / squared))
            };
            if passes || (starts_out && !ends_out) {
                arcs.step(at(-1.0), k);
            }
            if passes || (ends_out && !starts_out) {
                arcs.step(at(1.0), -k);
            }
        }
    }

    /// Calls `visit` with each of the first `count` discs and each of its exposed arcs.
    pub fn arcs(
        &mut self,
        discs: &Discs,
        count: usize,
        mut visit: impl FnMut(usize, Vector, Vector, f64),
    ) {
        self.update_lists(discs);
        let scale = discs.radius.recip();
        for (disc, center) in discs.centers.iter().enumerate().take(count) {
            self.arcs.clear();
            for &other in &self.neighbours[disc] {
                let offset = (&discs.centers[other as usize] - center).times(&scale);
                if offset.length_squared() < 4.0 {
                    self.arcs.cover_by_disc(offset, 1.0, 1);
                }
            }
            self.cover_outside(disc, *center, discs.radius);
            self.arcs
                .exposed(self.k, |from, to, angle| visit(disc, from, to, angle));
        }
    }

    /// For each disc, the angle of its circle that is exposed once all have this radius.
    pub fn angles(&mut self, centers: &[Vector], radius: f64) -> Vec<f64> {
        let (mut angles, centers) = (vec![0.0; centers.len()], centers.to_vec());
        let discs = Discs { centers, radius };
        self.arcs(&discs, angles.len(), |disc, _, _, angle| {
            angles[disc] += angle
        });
        angles
    }

    /// Whether the first `count` discs have no exposed arc, and all together hold these points.
    /// If those are all the discs and all the anchors, they cover.
    pub fn is_closed(&mut self, discs: &Discs, count: usize, anchors: &[Vector]) -> bool {
        let mut exposed = 0.0;
        self.arcs(discs, count, |_, _, _, angle| exposed += angle);
        let depth = |anchor: &Vector| {
            discs
                .centers
                .iter()
                .filter(|&at| (at - anchor).length_squared() <= discs.radius.powi(2))
                .count()
        };
        exposed == 0.0
            && anchors
                .iter()
                .all(|anchor| depth(anchor) >= self.k as usize)
    }

    /// Moves the first `count` discs. With no `pressure` the radius stays. `go_on` may stop it.
    pub fn relax(
        &mut self,
        discs: &mut Discs,
        count: usize,
        pressure: Option<f64>,
        steps: usize,
        go_on: &dyn Fn() -> bool,
    ) {
        // In these units the curvature is about the same along every variable.
        let (unit, stiffness) = (discs.radius, 2.0 * (count as f64).sqrt());
        let moving = discs.centers[..count].iter();
        let mut point: Vec<_> = moving.flat_map(|at| [at.x / unit, at.y / unit]).collect();
        // The last variable is the logarithm of the radius's change.
        point.push(0.0);
        let place = |discs: &mut Discs, point: &[f64]| {
            for (center, at) in discs.centers.iter_mut().zip(point.chunks_exact(2)) {
                *center = Vector::new(at[0] * unit, at[1] * unit);
            }
            discs.radius = unit * (point[2 * count] / stiffness).exp();
        };
        let tolerance = pressure.map_or(1e-4, |pressure| 0.02 * pressure);
        let effort = Effort {
            steps,
            longest_step: 0.4,
            tolerance,
        };
        let mut calls = 0;
        minimize(&mut point, effort, |point, gradient| {
            place(discs, point);
            let (size, mut exposed) = (discs.radius / unit, 0.0);
            self.arcs(discs, count, |disc, from, to, angle| {
                gradient[2 * disc] += size * (from.y - to.y);
                gradient[2 * disc + 1] += size * (to.x - from.x);
                exposed += angle;
            });
            let excess = pressure.map_or(0.0, |pressure| pressure * TAU * count as f64 - exposed);
            gradient[2 * count] = size * size * excess / stiffness;
            calls += 1;
            calls % CALLS_A_TIME_CHECK != 0 || go_on()
        });
        place(discs, &point);
    }
}
