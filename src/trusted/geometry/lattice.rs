//! The periods of a plane or a strip, and which copies of a shape reach a place.

use std::ops::RangeInclusive;

use rug::{Float, Integer};

use super::{Point, Region, Shape, Vec2};
use crate::trusted::number::{Bounds, Real};
use crate::{Error, Result};

/// The most copies of a periodic cover's shapes that may reach one tile.
pub(crate) const MAX_COPIES: usize = 200_000;

/// Whole periods along each side of the tile.
pub(crate) type Offset = [i64; 2];

/// Each row gives a side of the tile as an integer combination of the periods as written.
pub(crate) type Basis = [[Integer; 2]; 2];

/// In lattice coordinates the tile is the unit square.
#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    pub basis: Basis,
    /// The sides of the tile. A strip does not repeat along the second.
    pub sides: [Point; 2],
    /// `duals[k] · p` is the k-th lattice coordinate of p.
    pub duals: [Point; 2],
    pub is_plane: bool,
}

impl Lattice {
    /// With a short, counter-clockwise basis. `None` for a finite region.
    pub fn of(region: &Region) -> Option<Self> {
        let basis = match region {
            Region::Plane { periods } => reduced_basis(periods),
            _ => identity(),
        };
        Self::with_basis(region, basis)
    }

    /// With the periods as they are written. `None` for a finite region.
    pub fn as_written(region: &Region) -> Option<Self> {
        Self::with_basis(region, identity())
    }

    /// `None` for a finite region, and for a basis that does not span the same lattice.
    pub fn with_basis(region: &Region, basis: Basis) -> Option<Self> {
        let [[a, b], [c, d]] = &basis;
        let sides = match region {
            Region::Plane { periods } if (Integer::from(a * d) - b * c).abs() == 1 => {
                basis.each_ref().map(|row| combine(periods, row))
            }
            Region::Strip { width, period } if basis == identity() => [
                Vec2::new(period.clone(), 0.into()),
                Vec2::new(0.into(), width.clone()),
            ],
            _ => return None,
        };
        let area = sides[0].cross(&sides[1]);
        Some(Self {
            duals: [-&sides[1].perpendicular(), sides[0].perpendicular()]
                .map(|dual| dual.over(&area)),
            is_plane: matches!(region, Region::Plane { .. }),
            basis,
            sides,
        })
    }

    /// The tile's corners, in order round it.
    pub fn tile(&self) -> [Point; 4] {
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|offset| self.shift(offset))
    }

    pub fn shift(&self, offset: Offset) -> Point {
        combine(&self.sides, &offset.map(Integer::from))
    }

    /// Whether the shapes repeat by this offset.
    pub fn repeats_by(&self, offset: Offset) -> bool {
        self.is_plane || offset[1] == 0
    }

    pub fn coordinates(&self, point: &Point) -> [Real; 2] {
        self.duals.each_ref().map(|dual| dual.dot(point))
    }

    /// The offsets of every copy of `shape` that meets a box of lattice coordinates, and perhaps
    /// of a few more. They are taken out of `allowance`, past which the answer is an error.
    pub fn copies_reaching(
        &self,
        shape: &Shape,
        window: [Bounds; 2],
        allowance: &mut usize,
    ) -> Result<Vec<Offset>> {
        let too_many = || {
            Error::limit(format!(
                "more than {MAX_COPIES} copies of the shapes reach the tile"
            ))
            .with_hint("check that the periods and the sizes are in the same unit")
        };
        let mut ranges: [RangeInclusive<i64>; 2] = [0..=0, 0..=0];
        for axis in 0..if self.is_plane { 2 } else { 1 } {
            let dual = &self.duals[axis];
            let center = dual.dot(shape.center()).tight_bounds();
            if center.magnitude() > 1e12 {
                return Err(Error::limit(
                    "a shape lies more than 1e12 periods from the origin",
                ));
            }
            let shifts = window[axis] - (center + shape.extent(dual));
            if shifts.magnitude() > 1e15 {
                return Err(too_many());
            }
            ranges[axis] = shifts.lo.ceil() as i64..=shifts.hi.floor() as i64;
        }
        let count = ranges
            .iter()
            .map(|range| (range.end() - range.start() + 1).max(0) as usize);
        let count = count.fold(1, usize::saturating_mul);
        *allowance = allowance.checked_sub(count).ok_or_else(too_many)?;
        let [first, second] = ranges;
        Ok(first
            .take(count)
            .flat_map(|i| second.clone().map(move |j| [i, j]))
            .collect())
    }
}

fn identity() -> Basis {
    [[1.into(), 0.into()], [0.into(), 1.into()]]
}

fn combine(vectors: &[Point; 2], counts: &[Integer; 2]) -> Point {
    let part = |k: usize| vectors[k].times(&counts[k].clone().into());
    &part(0) + &part(1)
}

/// Lagrange's reduction. Floats only choose the steps: every step keeps the lattice.
fn reduced_basis(periods: &[Point; 2]) -> Basis {
    let magnitude = |value: Real| {
        value
            .enclose_within(64)
            .hi()
            .get_exp()
            .unwrap_or(0)
            .unsigned_abs()
    };
    let lengths = periods[0].length_squared() + periods[1].length_squared();
    let skew = magnitude(&lengths / periods[0].cross(&periods[1]));
    let bits = 128 + 2 * skew + magnitude(lengths);
    let mut sides = periods
        .each_ref()
        .map(|period| period.map(|part| part.approximate(bits)));
    let mut basis = identity();
    for _ in 0..bits {
        let long = usize::from(sides[0].length_squared() <= sides[1].length_squared());
        let short = 1 - long;
        let ratio: Float = sides[long].dot(&sides[short]) / sides[short].length_squared();
        // A basis that is already as good as any is kept as written.
        let Some(steps) = ratio
            .clone()
            .round()
            .to_integer()
            .filter(|_| ratio.clone().abs() > 0.501)
        else {
            break;
        };
        sides[long] = &sides[long] - &sides[short].times(&ratio.round());
        basis[long] = [0, 1].map(|k| Integer::from(&basis[long][k] - &steps * &basis[short][k]));
    }
    if sides[0].cross(&sides[1]) < 0 {
        basis.swap(0, 1);
    }
    basis
}
