//! The symmetry groups that a periodic start may have.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::design::engine::float_cover::{Vector, heading, mean, norm};

pub(super) const ORIGIN: Vector = Vector::new(0.0, 0.0);
const CLOSE: f64 = 1e-7;

/// A reflection in the x axis if `sign` is −1, then a turn, then a shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Isometry {
    /// The image of the unit vector along x.
    pub east: Vector,
    pub sign: f64,
    pub shift: Vector,
}

impl Isometry {
    const IDENTITY: Self = Self {
        east: Vector::new(1.0, 0.0),
        sign: 1.0,
        shift: ORIGIN,
    };

    fn new(angle: f64, sign: f64, shift: Vector) -> Self {
        Self {
            east: heading(angle),
            sign,
            shift,
        }
    }

    pub fn turn(&self, vector: Vector) -> Vector {
        &self.east.times(&vector.x) + &self.east.perpendicular().times(&(self.sign * vector.y))
    }

    pub fn apply(&self, point: Vector) -> Vector {
        &self.turn(point) + &self.shift
    }

    fn after(&self, first: &Self) -> Self {
        Self {
            east: self.turn(first.east),
            sign: self.sign * first.sign,
            shift: self.apply(first.shift),
        }
    }

    pub fn turns_like(&self, other: &Self) -> bool {
        self.sign == other.sign && norm(&self.east - &other.east) < CLOSE
    }
}

/// Two independent vectors, counter-clockwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Periods(pub [Vector; 2]);

impl Periods {
    pub fn area(&self) -> f64 {
        self.0[0].cross(&self.0[1])
    }

    pub fn coordinates(&self, vector: Vector) -> [f64; 2] {
        [vector.cross(&self.0[1]), self.0[0].cross(&vector)].map(|part| part / self.area())
    }

    pub fn vector(&self, [i, j]: [f64; 2]) -> Vector {
        &self.0[0].times(&i) + &self.0[1].times(&j)
    }

    /// A vector less the nearest whole periods.
    pub fn rest(&self, vector: Vector) -> Vector {
        self.vector(self.coordinates(vector).map(|part| part - part.round()))
    }

    fn holds(&self, vector: Vector) -> bool {
        norm(self.rest(vector)) < CLOSE
    }

    /// Calls `visit` with every copy of `vector` that is shorter than `reach`.
    pub fn copies(&self, vector: Vector, reach: f64, mut visit: impl FnMut(Vector)) {
        let at = self.coordinates(vector);
        let [first, second] = [0, 1].map(|axis| {
            let span = (reach * norm(self.0[1 - axis]) / self.area()).min(20.0);
            // Casts round towards zero, and are far quicker than `floor`.
            [-span, span].map(|end| (end - at[axis] + 1e6) as i64 - 1_000_000)
        });
        for i in first[0] + 1..=first[1] {
            for j in second[0] + 1..=second[1] {
                let copy = &vector + &self.vector([i as f64, j as f64]);
                if copy.length_squared() < reach * reach {
                    visit(copy);
                }
            }
        }
    }

    /// The same lattice by its shortest vectors.
    pub fn reduced(self) -> Self {
        let [mut short, mut long] = self.0;
        for _ in 0..20 {
            long = &long - &short.times(&(long.dot(&short) / short.length_squared()).round());
            if long.length_squared() > 0.999 * short.length_squared() {
                break;
            }
            (short, long) = (long, -&short);
        }
        Self([short, long])
    }
}

#[derive(Clone, Debug)]
pub(super) struct Group {
    pub periods: Periods,
    /// One for each way of turning, the identity first.
    pub elements: Vec<Isometry>,
    /// Whether the periods may stretch along x, and whether they may shear.
    pub deforms: [bool; 2],
}

impl Group {
    /// `None` if the generators move the lattice, or make a translation that is not in it.
    fn generated(periods: Periods, generators: &[Isometry], deforms: [bool; 2]) -> Option<Self> {
        let mut elements = vec![Isometry::IDENTITY];
        let mut done = 0;
        while let Some(&element) = elements.get(done) {
            if !periods
                .0
                .iter()
                .all(|&side| periods.holds(element.turn(side)))
            {
                return None;
            }
            for product in generators.iter().map(|generator| generator.after(&element)) {
                match elements.iter().find(|known| known.turns_like(&product)) {
                    Some(known) if periods.holds(&known.shift - &product.shift) => {}
                    Some(_) => return None,
                    None => elements.push(product),
                }
            }
            done += 1;
        }
        Some(Self {
            periods,
            elements,
            deforms,
        })
    }

    /// Whether a shape at a corner has no cause to leave it, which would take it out of some tiles:
    /// the group turns about the corner, or any slide is one of the whole cover.
    pub fn holds_corners(&self) -> bool {
        let is_turn = |own: &Isometry| own.sign > 0.0 && own.east.x < 0.99;
        self.keeping(ORIGIN).any(is_turn) || !self.elements.iter().any(is_turn)
    }

    /// The elements that keep a point, up to periods.
    pub fn keeping(&self, point: Vector) -> impl Iterator<Item = &Isometry> {
        let keeps = move |own: &&Isometry| self.periods.holds(&own.apply(point) - &point);
        self.elements.iter().filter(keeps)
    }

    /// Elements that take a point to each of its images once.
    pub fn images(&self, point: Vector) -> Vec<Isometry> {
        let mut images: Vec<Isometry> = Vec::new();
        for &element in &self.elements {
            let is_same = |known: &Isometry| {
                self.periods
                    .holds(&known.apply(point) - &element.apply(point))
            };
            if !images.iter().any(is_same) {
                images.push(element);
            }
        }
        images
    }

    fn relates(&self, from: Vector, to: Vector) -> bool {
        self.elements
            .iter()
            .any(|own| self.periods.holds(&own.apply(from) - &to))
    }

    /// A nearby point on a mirror or at a centre of rotation of this element, if it has one.
    pub fn fixed_point(&self, element: &Isometry, near: Vector) -> Vector {
        let step = self.periods.rest(&element.apply(near) - &near);
        if element.sign < 0.0 {
            return &near + &step.times(&0.5);
        }
        let lever = element.east.y / (1.0 - element.east.x).max(CLOSE);
        &near + &(&step + &step.perpendicular().times(&lever)).times(&0.5)
    }

    /// Any lattice, with or without half turns.
    pub fn oblique(random: &mut impl Rng) -> Self {
        let width = random.random_range(0.35..1.07);
        let second = Vector::new(width * random.random_range(-0.5..0.5), width.recip());
        let mut elements = vec![Isometry::IDENTITY];
        elements.extend(
            random
                .random_bool(0.7)
                .then(|| Isometry::new(PI, 1.0, ORIGIN)),
        );
        Self {
            periods: Periods([Vector::new(width, 0.0), second]),
            elements,
            deforms: [true; 2],
        }
    }

    /// A band of width 1 with its mirror images, for discs that stay on its edges.
    pub fn of_band(random: &mut impl Rng) -> Self {
        let length = random.random_range(1.0..4.5);
        let periods = Periods([Vector::new(length, 0.0), Vector::new(0.0, 2.0)]);
        let [mirror, half_turn, glide] = [
            (PI, -1.0, 0.0, 0.0),
            (PI, 1.0, 0.5, 1.0),
            (0.0, -1.0, 0.5, 1.0),
        ]
        .map(|(angle, sign, x, y)| Isometry::new(angle, sign, Vector::new(x * length, y)));
        let elements = match random.random_range(0..8) {
            0 => vec![],
            1 => vec![mirror],
            2 => vec![half_turn],
            3 => vec![glide],
            _ => vec![mirror, half_turn, glide],
        };
        Self {
            periods,
            elements: [&[Isometry::IDENTITY], &elements[..]].concat(),
            deforms: [true, false],
        }
    }
}

/// The tiling by regular triangles, squares or hexagons of side 1, with a corner at the origin.
pub(super) struct Tiling {
    /// One tile's corners, counter-clockwise from the origin along x.
    pub tile: Vec<Vector>,
    pub periods: Periods,
}

impl Tiling {
    pub fn new(corners: usize) -> Self {
        let mut tile = vec![ORIGIN];
        for side in 0..corners - 1 {
            tile.push(&tile[side] + &heading(TAU * side as f64 / corners as f64));
        }
        let periods = Periods(if corners == 6 {
            [tile[2], tile[4]]
        } else {
            [tile[1], tile[corners - 1]]
        });
        Self { tile, periods }
    }

    /// How many copies of these images lie in the closed tile.
    pub fn residents(&self, group: &Group, point: Vector) -> usize {
        let (middle, mut count) = (mean(&self.tile), 0);
        let sides = || self.tile.iter().zip(self.tile.iter().cycle().skip(1));
        for image in group.images(point) {
            group
                .periods
                .copies(&image.apply(point) - &middle, 1.01, |arm| {
                    let at = &middle + &arm;
                    count += usize::from(
                        sides().all(|(from, to)| (to - from).cross(&(&at - from)) > -CLOSE),
                    );
                });
        }
        count
    }

    /// A group of the tiling's symmetries that takes any tile to any other. Its periods may be
    /// finer than the tiling's.
    fn random_group(&self, random: &mut impl Rng) -> Option<Group> {
        let (corners, middle) = (self.tile.len(), mean(&self.tile));
        let (hub, turns) = if corners == 3 {
            (ORIGIN, 6)
        } else {
            (middle, corners)
        };
        let [a, d] = *[[1, 1], [1, 1], [2, 1], [1, 2], [3, 1], [4, 1], [2, 2]].choose(random)?;
        let [a, b, d] = [a, random.random_range(0..a), d].map(f64::from);
        let is_finer = random.random_bool(0.3);
        let rows = if is_finer {
            [[1.0 / a, 0.0], [b / (a * d), 1.0 / d]]
        } else {
            [[a, 0.0], [b, d]]
        };
        let periods = Periods(rows.map(|row| self.periods.vector(row))).reduced();
        let mut generators = Vec::new();
        for _ in 0..random.random_range(0..4) {
            let angle = TAU * random.random_range(0..turns) as f64 / turns as f64;
            let turn = Isometry::new(angle, *[1.0, -1.0].choose(random)?, ORIGIN);
            let step = self
                .periods
                .vector([(); 2].map(|()| random.random_range(0..4).into()));
            generators.push(Isometry {
                shift: &(&hub - &turn.turn(hub)) + &step,
                ..turn
            });
        }
        let coarse = Group::generated(
            if is_finer { self.periods } else { periods },
            &generators,
            [false; 2],
        )?;
        let mut sides = self.tile.iter().zip(self.tile.iter().cycle().skip(1));
        let reaches_all = sides.all(|(from, to)| coarse.relates(middle, &(from + to) - &middle));
        Group::generated(periods, &generators, [false; 2]).filter(|_| reaches_all)
    }

    /// Such groups, one of each sort. With `at_corners`, only those that relate all the corners.
    pub fn groups(&self, at_corners: bool) -> Vec<Group> {
        let (mut random, mut sorts) = (ChaCha8Rng::seed_from_u64(0), BTreeMap::new());
        let sides = self.tile.iter().zip(self.tile.iter().cycle().skip(1));
        let mut marks: Vec<_> = sides
            .flat_map(|(from, to)| [*from, mean(&[*from, *to])])
            .collect();
        marks.push(mean(&self.tile));
        for group in (0..6_000).filter_map(|_| self.random_group(&mut random)) {
            if !at_corners
                || self
                    .tile
                    .iter()
                    .all(|&corner| group.relates(ORIGIN, corner))
            {
                let mirrors =
                    |&mark: &Vector| group.keeping(mark).filter(|own| own.sign < 0.0).count();
                let mut sort: Vec<_> = (0..)
                    .zip(&marks)
                    .map(|(rank, mark)| [rank % 2, group.keeping(*mark).count(), mirrors(mark)])
                    .collect();
                sort[..2 * self.tile.len()].sort_unstable();
                let [first, second] = group
                    .periods
                    .0
                    .map(|side| (side.length_squared() * 999.0) as usize);
                sort.push([first.min(second), first.max(second), group.elements.len()]);
                sorts.entry(sort).or_insert(group);
            }
        }
        sorts.into_values().collect()
    }
}
