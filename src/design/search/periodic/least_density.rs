//! The starts of a search in a class: orbits are added one by one, each in a hole of those before.

use std::f64::consts::PI;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt};
use rand_chacha::ChaCha8Rng;

use super::group::Group;
use super::orbits::{Orbit, Orbits};
use super::periods::ORIGIN;
use super::tiling::Tiling;
use crate::design::engine::float_cover::{Vector, bearing, heading};
use crate::design::search::class::{Class, Kind};
use crate::design::search::runner::{Entry, Problem, pick};
use crate::prove::erased::OrderBy;

/// The descent ends at about this pressure, and extrapolates to none.
const LEAST_PRESSURE: f64 = 1e-3;
/// The steps of a descent: between two orbits being added, after the last, and at each pressure.
const STEPS_BETWEEN: usize = 20;
const STEPS_WHEN_FULL: usize = 60;
const STEPS_TO_SETTLE: usize = 150;
/// A descent that stops farther from a minimum than this part of the pressure gives no estimate.
const MAX_RESIDUAL: f64 = 0.3;
/// How many changes in a row may fail before a start ends, if it is promising and if not.
const PATIENCE: usize = 5;
const LITTLE_PATIENCE: usize = 2;
/// A start is promising, or worth finishing, while it wastes at most so many times what the best does.
const PROMISING_WASTE: f64 = 1.25;
const MAX_WASTE: f64 = 1.6;
/// A change must lower the estimate by this part, and two estimates within this part count as one.
const LEAST_GAIN: f64 = 3e-5;
const SAME_DENSITY: f64 = 5e-5;
/// The share of starts that go on from a member of the pool, and of the others that borrow its group
/// and first orbit.
const FROM_POOL: f64 = 0.1;
const FROM_KNOWN_GROUP: f64 = 0.3;
/// Many groups cannot make up the count, so a start draws up to this many.
const MAX_GROUPS: usize = 30;

pub(crate) struct LeastDensity<'a> {
    class: &'a Class,
    /// The radii as parts of the largest, if they are held.
    ratios: Vec<f64>,
    k: usize,
    pub(super) tiling: Option<Tiling>,
    groups: Vec<Group>,
}

#[derive(Clone)]
pub(crate) struct Candidate {
    pub(super) orbits: Orbits,
    /// An estimate, to about 1e-5.
    pub density: f64,
}

impl<'a> LeastDensity<'a> {
    pub fn new(class: &'a Class, ratios: &[f64], k: usize) -> Self {
        let (tiling, groups) = match class.kind {
            Kind::Tiled { corners, .. } => {
                let tiling = Tiling::new(corners);
                let mut groups = tiling.groups(class.at_corners);
                groups.retain(|group| !class.at_corners || group.holds_corners());
                (Some(tiling), groups)
            }
            Kind::Plane => (
                None,
                [3, 4]
                    .map(|corners| Tiling::new(corners).groups(true))
                    .concat(),
            ),
            Kind::Band => (None, Vec::new()),
        };
        let ratios = ratios.iter().map(|ratio| ratio / ratios[0]).collect();
        Self {
            class,
            ratios,
            k,
            tiling,
            groups,
        }
    }

    /// An orbit near a point, moved to a mirror or a centre of rotation with the chance `special`.
    fn orbit(
        &self,
        group: &Group,
        mut center: Vector,
        special: f64,
        random: &mut impl Rng,
    ) -> Orbit {
        let is_band = self.class.kind == Kind::Band;
        if random.random_bool(special) {
            let element = &group.elements[random.random_range(0..group.elements.len())];
            center = group.fixed_point(element, center);
        }
        if is_band {
            let width = group.periods.0[1].y / 2.0;
            center.y = width * (center.y / width).round().rem_euclid(2.0);
        }
        let keeping: Vec<_> = group.keeping(center).collect();
        let mirror = keeping
            .iter()
            .find(|own| own.sign < 0.0)
            .map(|own| bearing(own.east) / 2.0);
        let turns = keeping.iter().filter(|own| own.sign > 0.0).count();
        let is_round = turns > 2 || !self.class.has_ellipses();
        let images = group.images(center);
        Orbit {
            center,
            turn: match mirror {
                _ if is_round => 0.0,
                Some(mirror) => mirror + PI / 2.0 * f64::from(random.random_range(0..2)),
                None => random.random_range(0.0..PI),
            },
            class: 0,
            slides: match mirror {
                _ if turns > 1 || (is_band && mirror.is_some()) => [ORIGIN; 2],
                Some(mirror) => [heading(mirror), ORIGIN],
                None => [Vector::new(1.0, 0.0), Vector::new(0.0, f64::from(!is_band))],
            },
            may_turn: mirror.is_none(),
            is_round,
            count: self
                .tiling
                .as_ref()
                .map_or(images.len(), |tiling| tiling.residents(group, center)),
            images,
        }
    }

    /// An arrangement of one orbit, with about the area that it needs.
    fn seed(&self, random: &mut impl Rng) -> Option<Orbits> {
        let group = match self.class.kind {
            Kind::Band => Group::of_band(random),
            Kind::Plane if random.random_bool(0.7) => Group::oblique(random),
            // A larger group leaves fewer orbits to place, and is drawn more often.
            _ => self
                .groups
                .sample(random, 2)
                .max_by_key(|group| group.elements.len())?
                .clone(),
        };
        let orbit = match self.class.at_corners {
            true => Orbit {
                slides: [ORIGIN; 2],
                ..self.orbit(&group, ORIGIN, 0.0, random)
            },
            false => self.orbit(&group, group.periods.vector(random.random()), 0.9, random),
        };
        let area = self.k as f64 * group.periods.area() / orbit.images.len() as f64;
        let stretch: f64 = if orbit.is_round {
            1.0
        } else {
            random.random_range(1.0..1.5)
        };
        let sizes = vec![[stretch, stretch.recip()].map(|factor| factor * (area / PI).sqrt())];
        Some(Orbits {
            group,
            list: vec![orbit],
            sizes,
            keeps_ratios: !self.ratios.is_empty(),
        })
    }

    /// Adds one orbit of at most `room` shapes, in a hole. `wanted` more are to come in all.
    fn add(
        &self,
        orbits: &mut Orbits,
        wanted: usize,
        room: usize,
        random: &mut impl Rng,
    ) -> Option<()> {
        let shapes: Vec<_> = orbits.shapes().collect();
        let (special, tries) = (*[0.0, 1.0].choose(random)?, random.random_range(8..60));
        let places = (0..tries).map(|_| {
            let point = orbits.group.periods.vector(random.random());
            self.orbit(&orbits.group, point, special, random)
        });
        let places = places.filter(|orbit| orbit.count <= room);
        let places = places.map(|orbit| (orbits.clearance(&shapes, orbit.center, self.k), orbit));
        let (_, mut orbit) = places.max_by(|(a, _), (b, _)| a.total_cmp(b))?;
        let (used, missing) = (
            orbits.sizes.len(),
            self.class.classes() - orbits.sizes.len(),
        );
        // The chance that the orbit starts a new class, which is smaller than those before it.
        let odds = if used == 1 {
            0.9
        } else {
            (missing * orbit.count) as f64 / wanted.max(1) as f64
        };
        if missing > 0 && (orbit.count >= wanted || random.random::<f64>() < odds) {
            let last = (orbits.sizes[used - 1][0] * orbits.sizes[used - 1][1]).sqrt();
            let size = last
                * if used == 1 {
                    random.random_range(0.12..0.4)
                } else {
                    random.random_range(0.3..1.0)
                };
            let stretch = random.random_range(1.0..1.6);
            let held = self
                .ratios
                .get(used)
                .map(|ratio| [ratio * orbits.sizes[0][0]; 2]);
            orbits
                .sizes
                .push(held.unwrap_or([size * stretch, size / stretch]));
            orbit.class = used;
        } else {
            let first = usize::from(used > 1 && random.random_bool(0.9));
            orbit.class = random.random_range(first..used);
        }
        orbits.list.push(orbit);
        Some(())
    }

    /// Adds orbits until there are `count` shapes, and all the classes.
    fn fill(&self, orbits: &mut Orbits, count: usize, random: &mut impl Rng) -> Option<()> {
        // From 0.01 to 0.15, evenly on a logarithmic scale.
        let pressure = 0.01 * 15_f64.powf(random.random());
        for _ in 0..4 * self.class.most_shapes() {
            for class in 0..orbits.sizes.len() {
                if orbits.is_round(class) {
                    orbits.sizes[class] =
                        [(orbits.sizes[class][0] * orbits.sizes[class][1]).sqrt(); 2];
                }
            }
            let present: usize = orbits.list.iter().map(|orbit| orbit.count).sum();
            let room = self.class.most_shapes().checked_sub(present)?;
            if present >= count && orbits.sizes.len() == self.class.classes() {
                return orbits.relax(self.k, pressure, STEPS_WHEN_FULL).map(drop);
            }
            (room > 0).then_some(())?;
            orbits.relax(self.k, pressure, STEPS_BETWEEN)?;
            (0..4).find_map(|_| self.add(orbits, count.saturating_sub(present), room, random))?;
        }
        None
    }

    /// No cover is less dense. A band's discs have half their area outside it.
    fn floor(&self) -> f64 {
        self.k as f64
            * if self.class.kind == Kind::Band {
                2.0
            } else {
                1.0
            }
    }

    /// Lowers the pressure step by step. `None` as soon as the density cannot end below `ceiling`.
    fn settle(&self, mut orbits: Orbits, ceiling: f64) -> Option<Candidate> {
        let (floor, factor) = (self.floor(), self.floor() / self.k as f64);
        let (mut pressure, mut last) = (16.0 * LEAST_PRESSURE, None);
        loop {
            let residual = orbits.relax(self.k, pressure, STEPS_TO_SETTLE)?;
            let here = factor * orbits.density();
            // The density falls short of its limit in proportion to the pressure. That is a
            // quarter of the last, so a third of the last rise is still to come.
            let density = last
                .replace(here)
                .map_or(here * (1.0 + 0.1 * pressure), |last| {
                    here + (here - last) / 3.0
                });
            if density > ceiling * (1.0 + 0.05 * pressure) || here < 0.9 * floor {
                return None;
            }
            if pressure < 1.5 * LEAST_PRESSURE {
                let is_sound = residual < MAX_RESIDUAL && density > floor;
                return is_sound.then_some(Candidate { orbits, density });
            }
            pressure /= 4.0;
        }
    }

    /// Takes out orbits to be added afresh, moves one to another class, or shakes them all.
    fn change(&self, from: &Orbits, random: &mut impl Rng) -> Option<Orbits> {
        let (mut orbits, mut count) = (
            from.clone(),
            from.list.iter().map(|own| own.count).sum::<usize>(),
        );
        let some = |orbits: &Orbits, random: &mut dyn Rng| {
            (orbits.list.len() > 1).then(|| random.random_range(1..orbits.list.len()))
        };
        match (random.random_range(0..6), some(&orbits, random)) {
            (0..=2, Some(orbit)) => {
                orbits.list.remove(orbit);
                if let Some(orbit) = some(&orbits, random).filter(|_| random.random_bool(0.4)) {
                    orbits.list.remove(orbit);
                }
            }
            (3, Some(orbit)) => {
                orbits.list[orbit].class =
                    random.random_range(1.min(orbits.sizes.len() - 1)..orbits.sizes.len())
            }
            _ => {
                let strength = random.random_range(0.2..1.2) * from.size_range()[0];
                for orbit in &mut orbits.list {
                    for slide in orbit.slides {
                        orbit.center = &orbit.center
                            + &slide.times(&(strength * random.random_range(-1.0..1.0)));
                    }
                    if !orbit.is_round && orbit.class > 0 && random.random_bool(0.3) {
                        orbit.turn += PI * if orbit.may_turn { random.random() } else { 0.5 };
                    }
                }
            }
        }
        for class in (0..orbits.sizes.len()).rev() {
            if orbits.list.iter().all(|orbit| orbit.class != class) {
                // Held radii go by the classes' order, so only the last may lapse.
                (self.ratios.is_empty() || class + 1 == orbits.sizes.len()).then_some(())?;
                orbits.sizes.remove(class);
                orbits
                    .list
                    .iter_mut()
                    .for_each(|orbit| orbit.class -= usize::from(orbit.class > class));
            }
        }
        if self.tiling.is_none() {
            count = (count + random.random_range(0..4))
                .saturating_sub(2)
                .min(self.class.most_shapes());
        }
        self.fill(&mut orbits, count, random).map(|()| orbits)
    }
}

impl Problem for LeastDensity<'_> {
    type Candidate = Candidate;

    fn start(
        &self,
        pool: &[Entry<Candidate>],
        random: &mut ChaCha8Rng,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<Candidate> {
        let most = self.class.most_shapes();
        // What wastes this many times as much as the best is not pursued.
        let wasting = |times: f64| {
            pool.first().map_or(f64::MAX, |best| {
                self.floor() + times * (best.density - self.floor())
            })
        };
        let fresh = |random: &mut ChaCha8Rng| {
            let count = if self.tiling.is_some() {
                most
            } else {
                random.random_range(1..=most)
            };
            let mut orbits = match pick(pool, random).filter(|known| {
                known.orbits.list[0].class == 0 && random.random_bool(FROM_KNOWN_GROUP)
            }) {
                Some(known) => known.orbits.clone(),
                None => self.seed(random)?,
            };
            orbits.list.truncate(1);
            orbits.sizes.truncate(1);
            self.fill(&mut orbits, count, random).map(|()| orbits)
        };
        let first = match pick(pool, random).filter(|_| random.random_bool(FROM_POOL)) {
            Some(known) => Some(known.clone()),
            None => (0..MAX_GROUPS)
                .find_map(|_| fresh(random))
                .and_then(|orbits| self.settle(orbits, wasting(MAX_WASTE))),
        };
        let Some(mut best) = first else {
            return Vec::new();
        };
        let mut misses = 0;
        let patience = |best: &Candidate| match best.density < wasting(PROMISING_WASTE) {
            true => PATIENCE,
            false => LITTLE_PATIENCE,
        };
        while misses < patience(&best) && go_on() {
            let ceiling = best.density * (1.0 - LEAST_GAIN);
            let next = self
                .change(&best.orbits, random)
                .and_then(|orbits| self.settle(orbits, ceiling));
            match next.filter(|next| next.density < ceiling) {
                Some(next) => (best, misses) = (next, 0),
                None => misses += 1,
            }
        }
        vec![best]
    }

    fn value(&self, candidate: &Candidate) -> f64 {
        candidate.density
    }

    fn tidy(&self, pool: &mut Vec<Entry<Candidate>>) {
        pool.order_by(|a, b| a.density.total_cmp(&b.density));
        pool.dedup_by(|worse, better| worse.density < better.density * (1.0 + SAME_DENSITY));
    }
}
