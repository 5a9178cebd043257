//! A periodic arrangement as orbits of shapes under a group, and its smooth descent.
//!
//! As for equal discs, the descent minimises the uncovered area plus `pressure` times the shapes'.
//! Only one shape of each orbit is measured.

use std::f64::consts::PI;

use super::ellipse::Ellipse;
use super::group::{Group, Isometry, ORIGIN, Periods};
use crate::design::engine::float_cover::{Vector, heading, norm};
use crate::design::search::arcs::Arcs;
use crate::design::search::lbfgs::{Effort, minimize};

#[derive(Clone, Debug)]
pub(super) struct Orbit {
    pub center: Vector,
    pub turn: f64,
    /// Its congruence class.
    pub class: usize,
    /// The directions in which it may move: unit vectors, or zero.
    pub slides: [Vector; 2],
    pub may_turn: bool,
    /// Whether it has to be a disc.
    pub is_round: bool,
    pub images: Vec<Isometry>,
    /// What it adds to the class's count of shapes.
    pub count: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Orbits {
    pub group: Group,
    pub list: Vec<Orbit>,
    /// Each class's semi-axes.
    pub sizes: Vec<[f64; 2]>,
    /// Whether all sizes change by one factor.
    pub keeps_ratios: bool,
}

impl Orbits {
    pub fn is_round(&self, class: usize) -> bool {
        self.list
            .iter()
            .any(|orbit| orbit.class == class && orbit.is_round)
    }

    /// One period's shapes, orbit by orbit.
    pub fn shapes(&self) -> impl Iterator<Item = Ellipse> {
        self.list.iter().flat_map(|orbit| {
            let (way, size) = (heading(orbit.turn), self.sizes[orbit.class]);
            orbit.images.iter().map(move |image| Ellipse {
                center: image.apply(orbit.center),
                way: image.turn(way),
                size,
            })
        })
    }

    pub fn density(&self) -> f64 {
        let areas = self
            .shapes()
            .map(|shape| PI * shape.size[0] * shape.size[1]);
        areas.sum::<f64>() / self.group.periods.area()
    }

    /// The least and the greatest semi-axis.
    pub fn size_range(&self) -> [f64; 2] {
        let sizes = self.list.iter().flat_map(|orbit| self.sizes[orbit.class]);
        sizes.fold([f64::MAX, 0.0], |[least, most], size| {
            [least.min(size), most.max(size)]
        })
    }

    /// For each semi-axis, the variable that changes it and how fast. Before them come the two
    /// strains of the lattice, and three variables for each orbit.
    fn size_variables(&self) -> Vec<[(usize, f64); 2]> {
        let (first, largest) = (2 + 3 * self.list.len(), self.size_range()[1]);
        let variables = |(class, size): (usize, &[f64; 2])| match self.keeps_ratios {
            true => size.map(|size| (first, size / largest)),
            false => {
                [0, usize::from(!self.is_round(class))].map(|axis| (first + 2 * class + axis, 1.0))
            }
        };
        self.sizes.iter().enumerate().map(variables).collect()
    }

    /// Becomes `start`, changed by the variables. All are lengths.
    fn set(&mut self, start: &Self, sizes: &[[(usize, f64); 2]], point: &[f64]) {
        let stretch = point[0].exp();
        let strained = |at: Vector| Vector::new(stretch * at.x + point[1] * at.y, at.y / stretch);
        let strain = |now: &mut [Isometry], then: &[Isometry]| {
            now.iter_mut()
                .zip(then)
                .for_each(|(now, then)| now.shift = strained(then.shift));
        };
        self.group.periods = Periods(start.group.periods.0.map(strained));
        strain(&mut self.group.elements, &start.group.elements);
        for ((now, then), by) in self
            .list
            .iter_mut()
            .zip(&start.list)
            .zip(point[2..].chunks(3))
        {
            let moved = &then.slides[0].times(&by[0]) + &then.slides[1].times(&by[1]);
            now.center = strained(&then.center + &moved);
            now.turn = then.turn + by[2] / start.sizes[then.class][0];
            strain(&mut now.images, &then.images);
        }
        for ((now, then), variables) in self.sizes.iter_mut().zip(&start.sizes).zip(sizes) {
            *now = [0, 1].map(|axis| then[axis] + variables[axis].1 * point[variables[axis].0]);
        }
    }

    /// Returns how far from a minimum it stopped, as a part of the pressure, or `None` if a shape
    /// dwindled away.
    pub fn relax(&mut self, k: usize, pressure: f64, steps: usize) -> Option<f64> {
        let (start, sizes, [least, most]) =
            (self.clone(), self.size_variables(), self.size_range());
        let mut point = vec![0.0; 2 + 3 * self.list.len() + 2 * self.sizes.len()];
        let is_sound =
            |own: &Self| own.size_range()[0] > 2e-3 * most && own.size_range()[1] < 4.0 * most;
        let effort = Effort {
            steps,
            longest_step: 0.3 * least,
            tolerance: 0.01 * pressure * least,
        };
        let (mut arcs, mut shapes, mut residual) = (Arcs::default(), Vec::new(), 0.0);
        let mut has_failed = false;
        minimize(&mut point, effort, |point, gradient| {
            self.set(&start, &sizes, point);
            has_failed |= !is_sound(self);
            if has_failed {
                return false;
            }
            shapes.clear();
            shapes.extend(self.shapes());
            let (mut first, stretch) = (0, point[0].exp());
            for (rank, orbit) in self.list.iter().enumerate() {
                let (
                    Ellipse {
                        way, size: [a, b], ..
                    },
                    images,
                ) = (shapes[first], orbit.images.len());
                let ([x, y], [xx, xy, yy]) =
                    moments(&mut arcs, &shapes, first, self.group.periods, k);
                let weight = images as f64 / self.group.elements.len() as f64;
                let pull = &way.times(&(b * x)) + &way.perpendicular().times(&(a * y));
                let pull = Vector::new(stretch * pull.x, point[1] * pull.x + pull.y / stretch);
                let own = &mut gradient[2 + 3 * rank..];
                (0..2).for_each(|axis| own[axis] = -weight * pull.dot(&orbit.slides[axis]));
                own[2] = f64::from(orbit.may_turn) * weight * (b * b - a * a) * xy
                    / start.sizes[orbit.class][0];
                let growth = [b * (pressure * PI - xx), a * (pressure * PI - yy)];
                for (&(variable, rate), growth) in sizes[orbit.class].iter().zip(growth) {
                    gradient[variable] += weight * rate * growth;
                }
                // To strain the lattice is to strain the discs the other way.
                let strains = [xx - yy - stretch * point[1] * xy, stretch * xy];
                for axis in (0..2).filter(|&axis| self.group.deforms[axis]) {
                    gradient[axis] += weight * a * a * strains[axis];
                }
                first += images;
            }
            residual = gradient
                .iter()
                .fold(0.0, |most: f64, part| most.max(part.abs()));
            true
        });
        if self.group.deforms[1] {
            self.group.periods = self.group.periods.reduced();
        }
        (!has_failed).then_some(residual / pressure / most)
    }

    /// Roughly, how far a point lies outside all but `k` − 1 of the shapes.
    pub fn clearance(&self, shapes: &[Ellipse], point: Vector, k: usize) -> f64 {
        let (mut gaps, reach) = (Vec::new(), 1.5 * self.size_range()[1]);
        for shape in shapes {
            self.group
                .periods
                .copies(&point - &shape.center, reach, |arm| {
                    gaps.push(norm(arm) * (1.0 - norm(shape.local(arm)).max(1e-9).recip()));
                });
        }
        gaps.sort_unstable_by(f64::total_cmp);
        gaps.get(k - 1).copied().unwrap_or(reach)
    }
}

/// The first and second moments of one shape's exposed arcs, as arcs of the unit circle.
fn moments(
    arcs: &mut Arcs,
    shapes: &[Ellipse],
    own: usize,
    periods: Periods,
    k: usize,
) -> ([f64; 2], [f64; 3]) {
    let shape = &shapes[own];
    arcs.clear();
    for other in shapes {
        periods.copies(
            &other.center - &shape.center,
            shape.reach() + other.reach(),
            |offset| {
                if offset != ORIGIN || !std::ptr::eq(other, shape) {
                    shape.mark(arcs, other, offset);
                }
            },
        );
    }
    let (mut first, mut second) = ([0.0; 2], [0.0; 3]);
    arcs.exposed(k as i32, |from, to, angle| {
        let skew = to.x * to.y - from.x * from.y;
        first = [first[0] + to.y - from.y, first[1] + from.x - to.x];
        let parts = [angle + skew, to.y * to.y - from.y * from.y, angle - skew];
        second = [0, 1, 2].map(|part| second[part] + parts[part] / 2.0);
    });
    (first, second)
}
