//! The rules that accept a proof. The prover and the certificate checker both end here.
//!
//! Nothing here searches or trusts a float: each rule is a handful of sign tests.

mod cell;
mod sight;
mod tree;

use std::collections::HashSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::trusted::geometry::{
    Corner, Cover, Lattice, MAX_COPIES, Offset, Piece, Point, Region, Shape,
};
use crate::trusted::number::{Judge, Real};

pub(crate) use cell::Cell;
pub(crate) use sight::SightKernel;
pub(crate) use tree::{PieceName, Step, walk};

/// Why a proof is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A rule is broken.
    Wrong(String),
    /// A sign that a rule needs could not be found.
    Unknown(String),
}

fn wrong(reason: impl Into<String>) -> Fault {
    Fault::Wrong(reason.into())
}

/// Accepts only if every value is proved not to be negative.
fn none_negative(
    values: impl IntoIterator<Item = Real>,
    judge: &mut Judge,
    fault: &str,
) -> Result<(), Fault> {
    values
        .into_iter()
        .try_for_each(|value| match judge.sign(&value) {
            Some(sign) if sign.is_ge() => Ok(()),
            Some(_) => Err(wrong(fault)),
            None => Err(Fault::Unknown(format!("cannot rule out that {fault}"))),
        })
}

/// Accepts only if the hulls of `parts` contain all that `outline` encloses.
///
/// The cycles' edges, counted modulo two, must be the outline's. A ray from an inner point
/// then crosses some cycle an odd number of times, so the point lies in that cycle's hull.
/// Seams take part in the count, but have no area and so need no cover.
pub(crate) fn check_cycles(
    outline: Vec<[usize; 2]>,
    vertices: &[Point],
    parts: &[&[usize]],
    seams: &[Vec<usize>],
    judge: &mut Judge,
) -> Result<(), Fault> {
    let (mut odd, mut edges) = (HashSet::new(), outline);
    for cycle in parts.iter().copied().chain(seams.iter().map(Vec::as_slice)) {
        if cycle.len() < 3 || cycle.iter().any(|&vertex| vertex >= vertices.len()) {
            return Err(wrong("a part needs three or more of the region's vertices"));
        }
        edges.extend(
            cycle
                .iter()
                .zip(cycle.iter().cycle().skip(1))
                .map(|(&a, &b)| [a, b]),
        );
    }
    for [a, b] in edges {
        if !odd.insert((a.min(b), a.max(b))) {
            odd.remove(&(a.min(b), a.max(b)));
        }
    }
    let mut is_flat = |seam: &Vec<usize>| match seam[..] {
        [a, b, c] => {
            judge.proves_zero(&(&vertices[b] - &vertices[a]).cross(&(&vertices[c] - &vertices[a])))
        }
        _ => false,
    };
    if !odd.is_empty() || !seams.iter().all(&mut is_flat) {
        return Err(wrong("the parts do not make up the region"));
    }
    Ok(())
}

/// A cover with every shape grown by a positive scale, to be covered `k` times over.
pub(crate) struct Kernel<'a> {
    cover: &'a Cover,
    lattice: Option<&'a Lattice>,
    scale: Real,
    k: usize,
    grown: FxHashMap<usize, Shape>,
    pieces: FxHashMap<(usize, Offset), Rc<[Piece]>>,
    judge: Judge,
}

impl<'a> Kernel<'a> {
    pub fn new(cover: &'a Cover, lattice: Option<&'a Lattice>, scale: &Real, k: usize) -> Self {
        Self {
            cover,
            lattice,
            scale: scale.clone(),
            k,
            grown: FxHashMap::default(),
            pieces: FxHashMap::default(),
            judge: Judge::default(),
        }
    }

    /// A grown copy of a shape, if the cover has such a copy.
    pub fn copy(&mut self, number: usize, offset: Offset) -> Result<Shape, Fault> {
        let repeats = self
            .lattice
            .map_or(offset == [0, 0], |lattice| lattice.repeats_by(offset));
        if number >= self.cover.shape_count() || !repeats {
            return Err(wrong(format!(
                "the cover has no shape {number} at the offset {offset:?}"
            )));
        }
        let grown = self
            .grown
            .entry(number)
            .or_insert_with(|| self.cover.shape(number).grown(&self.scale));
        Ok(self.lattice.map_or_else(
            || grown.clone(),
            |lattice| grown.translated(&lattice.shift(offset)),
        ))
    }

    /// Convex pieces that make up a copy, as far as the region goes.
    pub fn pieces(&mut self, number: usize, offset: Offset) -> Result<Rc<[Piece]>, Fault> {
        if let Some(known) = self.pieces.get(&(number, offset)) {
            return Ok(known.clone());
        }
        if self.pieces.len() > 20_000 {
            self.pieces.clear();
            self.grown.clear();
        }
        let pieces: Rc<[Piece]> = self
            .copy(number, offset)?
            .pieces_within(&self.cover.region, &mut self.judge)
            .into();
        self.pieces.insert((number, offset), pieces.clone());
        Ok(pieces)
    }

    /// The vertices that parts name by number: a polygon's own, or the corners of the tile.
    pub fn vertices(&self) -> Vec<Point> {
        match (&self.cover.region, self.lattice) {
            (Region::Polygon(polygons), _) => polygons.vertices().to_vec(),
            (_, lattice) => lattice.iter().flat_map(|lattice| lattice.tile()).collect(),
        }
    }

    /// Accepts only if the hulls of `parts` contain the tile. Cycles name vertices by number.
    pub fn check_partition(
        &mut self,
        parts: &[&[usize]],
        seams: &[Vec<usize>],
    ) -> Result<(), Fault> {
        let outline: Vec<_> = match &self.cover.region {
            Region::Polygon(polygons) => polygons.edges().collect(),
            Region::Disc { .. } if matches!(parts, [[]]) && seams.is_empty() => return Ok(()),
            Region::Disc { .. } => {
                return Err(wrong("a round region is one part with no vertices"));
            }
            Region::Plane { .. } | Region::Strip { .. } => vec![[0, 1], [1, 2], [2, 3], [3, 0]],
        };
        let vertices = self.vertices();
        check_cycles(outline, &vertices, parts, seams, &mut self.judge)
    }

    /// Accepts only if the point lies in the region and in fewer than `k` copies of the shapes
    /// with these numbers.
    pub fn check_witness(
        &mut self,
        point: &Point,
        numbers: impl IntoIterator<Item = usize>,
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        if !self.cover.region.proves_holds(point, judge) {
            return Err(wrong("the witness is not shown to lie in the region"));
        }
        let window = self
            .lattice
            .map(|lattice| lattice.coordinates(point).map(|part| part.tight_bounds()));
        let (corner, mut allowance, mut holders) = (Corner::from(point), MAX_COPIES, 0);
        for number in numbers {
            let offsets = match self.lattice.zip(window) {
                Some((lattice, window)) => {
                    (lattice.copies_reaching(&self.copy(number, [0, 0])?, window, &mut allowance))
                        .map_err(|error| Fault::Unknown(error.message().into()))?
                }
                None => vec![[0, 0]],
            };
            for offset in offsets {
                let mut misses = |piece: &Piece| {
                    piece
                        .margins(&corner)
                        .any(|margin| judge.proves_positive(&-margin))
                };
                holders += usize::from(!self.pieces(number, offset)?.iter().all(&mut misses));
                if holders >= self.k {
                    return Err(wrong(format!(
                        "the witness is not shown to lie outside shape {number}"
                    )));
                }
            }
        }
        Ok(())
    }
}
