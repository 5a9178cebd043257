//! A periodic arrangement as orbits of shapes under a group, and its smooth descent.
//!
//! As for equal discs, the descent minimises the uncovered area plus `pressure` times the shapes'.
//! Only one shape of each orbit is measured.

use std::f64::consts::PI;

use super::ellipse::Ellipse;
use super::group::{Freedom, Group, Isometry};
use super::periods::{ORIGIN, Periods};
use crate::design::engine::float_cover::{Vector, heading, norm};
use crate::design::search::arcs::Arcs;
use crate::design::search::lbfgs::{Effort, minimize};

/// The descent's variables, in order: the lattice's stretch and shear, two slides and a turn for
/// each orbit, and two semi-axes for each class.
const STRETCH: usize = 0;
const SHEAR: usize = 1;
const FIRST_ORBIT: usize = 2;
const PER_ORBIT: usize = 3;
const PER_CLASS: usize = 2;
/// A descent fails once a semi-axis leaves this range, in parts of the greatest at its start.
const MIN_SIZE: f64 = 2e-3;
const MAX_SIZE: f64 = 4.0;

/// The variable that changes a semi-axis, and how fast.
#[derive(Clone, Copy)]
struct SizeVariable {
    place: usize,
    rate: f64,
}

/// Integrals over a shape's exposed arcs, as arcs of the unit circle.
#[derive(Default)]
struct Moments {
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
}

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

    /// For each class and semi-axis.
    fn size_variables(&self) -> Vec<[SizeVariable; 2]> {
        let (first, largest) = (
            FIRST_ORBIT + PER_ORBIT * self.list.len(),
            self.size_range()[1],
        );
        let variables = |(class, size): (usize, &[f64; 2])| match self.keeps_ratios {
            true => size.map(|size| SizeVariable {
                place: first,
                rate: size / largest,
            }),
            false => [0, usize::from(!self.is_round(class))].map(|axis| SizeVariable {
                place: first + PER_CLASS * class + axis,
                rate: 1.0,
            }),
        };
        self.sizes.iter().enumerate().map(variables).collect()
    }

    /// Becomes `start`, changed by the variables. All are lengths.
    fn set(&mut self, start: &Self, sizes: &[[SizeVariable; 2]], point: &[f64]) {
        let stretch = point[STRETCH].exp();
        let strained =
            |at: Vector| Vector::new(stretch * at.x + point[SHEAR] * at.y, at.y / stretch);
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
            .zip(point[FIRST_ORBIT..].chunks(PER_ORBIT))
        {
            let moved = &then.slides[0].times(&by[0]) + &then.slides[1].times(&by[1]);
            now.center = strained(&then.center + &moved);
            now.turn = then.turn + by[2] / start.sizes[then.class][0];
            strain(&mut now.images, &then.images);
        }
        for ((now, then), variables) in self.sizes.iter_mut().zip(&start.sizes).zip(sizes) {
            *now =
                [0, 1].map(|axis| then[axis] + variables[axis].rate * point[variables[axis].place]);
        }
    }

    /// Returns how far from a minimum it stopped, as a part of the pressure, or `None` if a shape
    /// dwindled away.
    pub fn relax(&mut self, k: usize, pressure: f64, steps: usize) -> Option<f64> {
        let (start, sizes, [least, most]) =
            (self.clone(), self.size_variables(), self.size_range());
        let mut point =
            vec![0.0; FIRST_ORBIT + PER_ORBIT * self.list.len() + PER_CLASS * self.sizes.len()];
        let is_sound = |own: &Self| {
            own.size_range()[0] > MIN_SIZE * most && own.size_range()[1] < MAX_SIZE * most
        };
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
            let (mut first, stretch) = (0, point[STRETCH].exp());
            for (rank, orbit) in self.list.iter().enumerate() {
                let (
                    Ellipse {
                        way, size: [a, b], ..
                    },
                    images,
                ) = (shapes[first], orbit.images.len());
                let Moments { x, y, xx, xy, yy } =
                    moments(&mut arcs, &shapes, first, self.group.periods, k);
                let weight = images as f64 / self.group.elements.len() as f64;
                let pull = &way.times(&(b * x)) + &way.perpendicular().times(&(a * y));
                let pull = Vector::new(stretch * pull.x, point[SHEAR] * pull.x + pull.y / stretch);
                let own = &mut gradient[FIRST_ORBIT + PER_ORBIT * rank..];
                (0..2).for_each(|axis| own[axis] = -weight * pull.dot(&orbit.slides[axis]));
                own[2] = f64::from(orbit.may_turn) * weight * (b * b - a * a) * xy
                    / start.sizes[orbit.class][0];
                let growth = [b * (pressure * PI - xx), a * (pressure * PI - yy)];
                for (&SizeVariable { place, rate }, growth) in sizes[orbit.class].iter().zip(growth)
                {
                    gradient[place] += weight * rate * growth;
                }
                // To strain the lattice is to strain the discs the other way.
                if self.group.freedom != Freedom::Rigid {
                    gradient[STRETCH] += weight * a * a * (xx - yy - stretch * point[SHEAR] * xy);
                }
                if self.group.freedom == Freedom::StretchesAndShears {
                    gradient[SHEAR] += weight * a * a * (stretch * xy);
                }
                first += images;
            }
            residual = gradient
                .iter()
                .fold(0.0, |most: f64, part| most.max(part.abs()));
            true
        });
        if self.group.freedom == Freedom::StretchesAndShears {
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

fn moments(arcs: &mut Arcs, shapes: &[Ellipse], own: usize, periods: Periods, k: usize) -> Moments {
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
    let mut sum = Moments::default();
    arcs.exposed(k as i32, |from, to, angle| {
        let skew = to.x * to.y - from.x * from.y;
        sum.x = sum.x + to.y - from.y;
        sum.y = sum.y + from.x - to.x;
        sum.xx += (angle + skew) / 2.0;
        sum.xy += (to.y * to.y - from.y * from.y) / 2.0;
        sum.yy += (angle - skew) / 2.0;
    });
    sum
}
