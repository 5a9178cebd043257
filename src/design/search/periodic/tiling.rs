//! The regular tilings, and the groups of their symmetries.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use rand::seq::IndexedRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::group::{Freedom, Group, Isometry};
use super::periods::{CLOSE, ORIGIN, Periods};
use crate::design::engine::float_cover::{Vector, heading, mean};

/// How many groups are drawn, by a fixed seed, to meet one of each sort.
const DRAWS: usize = 6_000;
/// No point of a tile is farther from its middle.
const TILE_REACH: f64 = 1.01;
/// By what factors a group's two periods may be coarser or finer than the tiling's.
const PERIOD_FACTORS: [[i32; 2]; 7] = [[1, 1], [1, 1], [2, 1], [1, 2], [3, 1], [4, 1], [2, 2]];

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

    fn sides(&self) -> impl Iterator<Item = (&Vector, &Vector)> {
        self.tile.iter().zip(self.tile.iter().cycle().skip(1))
    }

    /// How many images of a point lie in the closed tile.
    pub fn residents(&self, group: &Group, point: Vector) -> usize {
        let (middle, mut count) = (mean(&self.tile), 0);
        for image in group.images(point) {
            group
                .periods
                .copies(&image.apply(point) - &middle, TILE_REACH, |arm| {
                    let at = &middle + &arm;
                    count += usize::from(
                        self.sides()
                            .all(|(from, to)| (to - from).cross(&(&at - from)) > -CLOSE),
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
        let [a, d] = *PERIOD_FACTORS.choose(random)?;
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
            Freedom::Rigid,
        )?;
        let reaches_all = self
            .sides()
            .all(|(from, to)| coarse.relates(middle, &(from + to) - &middle));
        Group::generated(periods, &generators, Freedom::Rigid).filter(|_| reaches_all)
    }

    /// Such groups, one of each sort. With `at_corners`, only those that relate all the corners.
    pub fn groups(&self, at_corners: bool) -> Vec<Group> {
        let (mut random, mut sorts) = (ChaCha8Rng::seed_from_u64(0), BTreeMap::new());
        for group in (0..DRAWS).filter_map(|_| self.random_group(&mut random)) {
            let is_reached = |&corner: &Vector| group.relates(ORIGIN, corner);
            if !at_corners || self.tile.iter().all(is_reached) {
                sorts.entry(self.sort_of(&group)).or_insert(group);
            }
        }
        sorts.into_values().collect()
    }

    /// Tells groups apart: by the elements and mirrors that keep each corner, each side's midpoint and
    /// the tile's middle, and then by the periods' lengths and the number of elements.
    fn sort_of(&self, group: &Group) -> Vec<[usize; 3]> {
        let on_sides = self
            .sides()
            .flat_map(|(from, to)| [*from, mean(&[*from, *to])]);
        let stabiliser = |(rank, mark): (usize, Vector)| {
            let mirrors = group.keeping(mark).filter(|own| own.sign < 0.0).count();
            [rank % 2, group.keeping(mark).count(), mirrors]
        };
        let marks = on_sides.chain([mean(&self.tile)]);
        let mut sort: Vec<_> = marks.enumerate().map(stabiliser).collect();
        sort[..2 * self.tile.len()].sort_unstable();
        let [first, second] = group
            .periods
            .0
            .map(|side| (side.length_squared() * 999.0) as usize);
        sort.push([first.min(second), first.max(second), group.elements.len()]);
        sort
    }
}
