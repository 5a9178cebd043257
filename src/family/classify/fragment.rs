//! The shapes centred in a convex fragment, and the designation Cov_F that counts them.

use std::cmp::Ordering;

use super::classifier::{Classifier, Found};
use crate::trusted::geometry::{Lattice, Point, Shape};
use crate::trusted::number::{Bounds, Real};
use crate::{Error, Result};

/// The most copies of the shapes that may come near one fragment or tile.
const MAX_COPIES: usize = 20_000;

/// What a fragment holds.
pub(crate) struct Designation {
    /// The number of shapes whose centres lie in the closed fragment.
    pub shapes: usize,
    /// For each congruence class, largest first, how much of a shape falls to the fragment.
    pub shares: Vec<Real>,
}

/// A copy of a shape whose centre lies in a closed polygon.
pub(super) struct Resident {
    pub index: usize,
    pub shape: Shape,
    /// The sides that its centre lies on; side `k` starts at vertex `k`.
    sides: Vec<usize>,
}

pub(super) fn sides(polygon: &[Point]) -> Vec<Point> {
    let next = polygon.iter().cycle().skip(1);
    next.zip(polygon).map(|(to, from)| to - from).collect()
}

impl Classifier<'_> {
    pub fn designation(&mut self, fragment: &[Point]) -> Found<Designation> {
        let fragment = self.convex(fragment)?;
        let edges = sides(&fragment);
        let doubled: Vec<_> = fragment
            .iter()
            .zip(&edges)
            .map(|(from, edge)| from.cross(edge))
            .collect();
        let part_of_period = Real::sum(&doubled) / (self.cover.region.area() * Real::from(2));
        let residents = self.residents(&fragment)?;
        let mut shares = Vec::new();
        for class in self.congruence_classes()? {
            let own = residents
                .iter()
                .filter(|resident| class.contains(&resident.index));
            let share = self.share(own.map(|resident| &resident.sides[..]), &edges)?;
            let weights = class.iter().map(|&index| self.weight_in_region(index));
            let average = Real::sum(&weights.collect::<Result<Vec<_>>>()?) * &part_of_period;
            if !self.equal(&share, &average)? {
                return Ok(Err("the fragment is not typical: it holds more or less than its part of the shapes".into()));
            }
            shares.push(share);
        }
        Ok(Ok(Designation {
            shapes: residents.len(),
            shares,
        }))
    }

    /// Over points given by the sides that they lie on, the sum of the parts of a full turn about
    /// each that lie in the polygon.
    fn share<'a>(
        &mut self,
        points: impl Iterator<Item = &'a [usize]>,
        edges: &[Point],
    ) -> Result<Real> {
        // Corners are composed as turns, so that two which make a right angle do so exactly.
        let (mut halves, mut turn, mut rough_angle) = (0, Point::unit(&0.into()), 0.0);
        for on_sides in points {
            let (before, after) = match *on_sides {
                [first, second] if second == first + 1 => (&edges[first], &edges[second]),
                [first, last] => (&edges[last], &edges[first]),
                _ => {
                    halves += 2 - on_sides.len() as i32;
                    continue;
                }
            };
            let (cos, sin) = (-before.dot(after), before.cross(after));
            let size = (cos.square() + sin.square()).sqrt();
            rough_angle += (&sin / &size).to_f64().atan2((&cos / &size).to_f64());
            turn = &turn.times(&cos) + &turn.perpendicular().times(&sin);
        }
        // Whole quarters are taken out first, which keeps what is left far from any branch of atan.
        let quarters = (rough_angle / std::f64::consts::FRAC_PI_2).round() as i32;
        let rest = (0..quarters).fold(turn, |turn, _| -&turn.perpendicular());
        let angle = match self.judge.proves_zero(&rest.y) {
            true => 0.into(),
            false => self.judge.atan2(&rest.y, &rest.x)?,
        };
        Ok(Real::ratio(2 * halves + quarters, 4) + angle / (Real::pi() * Real::from(2)))
    }

    /// The same part for the region as a whole.
    fn weight_in_region(&mut self, index: usize) -> Result<Real> {
        if self.cover.shapes_per_length().is_none() {
            return Ok(1.into());
        }
        let depth = self.depth_in_strip(self.cover.shape(index).center())?;
        Ok(Real::ratio(depth as i32 + 1, 2))
    }

    /// The polygon, counter-clockwise. Refuses one that is not strictly convex.
    pub(super) fn convex(&mut self, polygon: &[Point]) -> Result<Vec<Point>> {
        let mut turns = Vec::new();
        for (start, edge) in sides(polygon).iter().enumerate() {
            for ahead in 2..polygon.len() {
                let other = &polygon[(start + ahead) % polygon.len()];
                turns.push(self.sign(&edge.cross(&(other - &polygon[start])))?);
            }
        }
        turns.dedup();
        match turns[..] {
            [Ordering::Greater] => Ok(polygon.to_vec()),
            [Ordering::Less] => Ok(polygon.iter().rev().cloned().collect()),
            _ => Err(Error::input(
                "these are not the corners of a convex polygon, in order",
            )),
        }
    }

    pub(super) fn lattice(&self) -> Result<Lattice> {
        Lattice::of(&self.cover.region).ok_or_else(|| {
            Error::input("this claim is about a periodic cover, and the region is finite")
        })
    }

    /// `polygon` is convex and counter-clockwise.
    pub(super) fn residents(&mut self, polygon: &[Point]) -> Result<Vec<Resident>> {
        let (lattice, edges) = (self.lattice()?, sides(polygon));
        let window = lattice.duals.each_ref().map(|dual| {
            let ends = polygon.iter().map(|vertex| dual.dot(vertex).tight_bounds());
            let nothing = Bounds {
                lo: f64::INFINITY,
                hi: f64::NEG_INFINITY,
            };
            ends.fold(nothing, |all, end| Bounds {
                lo: all.lo.min(end.lo),
                hi: all.hi.max(end.hi),
            })
        });
        let (mut residents, mut allowance) = (Vec::new(), MAX_COPIES);
        for (index, shape) in self.cover.all_shapes().enumerate() {
            let offsets =
                (lattice.copies_reaching(&shape, window, &mut allowance)).map_err(|_| {
                    Error::limit(format!(
                        "more than {MAX_COPIES} shapes come near the polygon"
                    ))
                })?;
            for offset in offsets {
                let shape = shape.translated(&lattice.shift(offset));
                let heights = polygon
                    .iter()
                    .zip(&edges)
                    .map(|(from, edge)| edge.cross(&(shape.center() - from)));
                let heights: Vec<_> = heights.collect();
                if heights.iter().any(|height| height.bounds().hi < 0.0) {
                    continue;
                }
                let signs = heights
                    .iter()
                    .map(|height| self.sign(height))
                    .collect::<Result<Vec<_>>>()?;
                if signs.iter().all(|sign| sign.is_ge()) {
                    let sides = (0..signs.len())
                        .filter(|&side| signs[side].is_eq())
                        .collect();
                    residents.push(Resident {
                        index,
                        shape,
                        sides,
                    });
                }
            }
        }
        Ok(residents)
    }
}
