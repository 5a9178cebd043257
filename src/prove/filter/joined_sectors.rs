//! Sectors of a table that stand on one apex, joined into wider ones.
//!
//! No pixel on an edge that two sectors share, or at their common apex, lies whole in either. So
//! the filter paints their union, which is known from their angles exactly.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rug::Rational;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::{FloatShape, Scene};
use crate::prove::table::{Entry, Row, ShapeTable};
use crate::trusted::geometry::Opening;
use crate::trusted::number::Bounds;

/// Angles are in hundredths of a fixed-point degree, so that halving one twice is exact.
const EXPONENT: i32 = -Entry::FIXED_DECIMALS - 2;
const TURN: i128 = 360 * 10i128.pow(EXPONENT.unsigned_abs());
/// How many of the latest chains a sector may join.
const OPEN_CHAINS: usize = 8;

/// Copies that the filter counts as one shape.
pub(super) struct JoinedSectors {
    pub members: SmallVec<[u32; 4]>,
    /// Their union is the members' union.
    pub shapes: SmallVec<[FloatShape; 1]>,
}

#[derive(Clone, Copy)]
struct Wedge {
    start: i128,
    end: i128,
    radius: Entry,
    id: u32,
}

/// Wedges in order of their starts, which leave out no direction from the first start to `end`.
struct Chain {
    wedges: Vec<Wedge>,
    end: i128,
}

struct Joiner<'a> {
    scene: &'a Scene<'a>,
    table: &'a ShapeTable,
    k: usize,
    grown: bool,
}

/// No copy is in two joined groups.
pub(super) fn join_sectors(scene: &Scene, k: usize) -> Vec<JoinedSectors> {
    let (Some(table), None) = (scene.cover.table(), &scene.lattice) else {
        return Vec::new();
    };
    // A grown sector holds the one as written, and shrunken ones come apart. Much grown ones
    // overlap, which a joined group would hide.
    let suits = |scale: &&Rational| **scale >= 1 && (k == 1 || **scale < 1.0001);
    let Some(scale) = scene.scale.as_rational().filter(suits) else {
        return Vec::new();
    };
    let joiner = Joiner {
        scene,
        table,
        k,
        grown: *scale > 1,
    };
    let ids = (0..scene.floats.len() as u32)
        .into_par_iter()
        .with_min_len(4096);
    let keyed = ids.filter_map(|id| Some((FxBuildHasher.hash_one(joiner.apex(id)?), id)));
    let mut sectors: Vec<_> = keyed.collect();
    sectors.par_sort_unstable();
    let sites = sectors.par_chunk_by(|a, b| a.0 == b.0 && joiner.apex(a.1) == joiner.apex(b.1));
    sites
        .filter(|site| site.len() > 1)
        .flat_map_iter(|site| joiner.join(site.iter().map(|sector| sector.1)))
        .collect()
}

impl Joiner<'_> {
    fn row(&self, id: u32) -> &Row {
        &self.table.rows[self.scene.origin_of(id).0]
    }

    fn apex(&self, id: u32) -> Option<[Entry; 2]> {
        match self.row(id) {
            Row::Sector { apex, .. } => Some(*apex),
            _ => None,
        }
    }

    fn wedge(&self, id: u32) -> Option<Wedge> {
        let Row::Sector {
            radius,
            middle,
            angle,
            ..
        } = *self.row(id)
        else {
            return None;
        };
        let (middle, angle) = (middle.fixed_point()? % (TURN / 100), angle.fixed_point()?);
        let start = (100 * middle - 50 * angle).rem_euclid(TURN);
        Some(Wedge {
            start,
            end: start + 100 * angle,
            radius,
            id,
        })
    }

    /// The joined groups among sectors on one apex.
    fn join(&self, ids: impl Iterator<Item = u32>) -> Vec<JoinedSectors> {
        let mut wedges: Vec<_> = ids.filter_map(|id| self.wedge(id)).collect();
        wedges.sort_by_key(|wedge| (wedge.start, wedge.end));
        if self.k == 1 {
            wedges.dedup_by_key(|wedge| (wedge.start, wedge.end, wedge.radius));
        }
        let mut chains = self.chains(&wedges);
        // Start again from a break, in case a chain runs through 0°.
        if let Some(origin) = chains.get(1).map(|chain| chain.wedges[0].start) {
            let before = wedges.partition_point(|wedge| wedge.start < origin);
            wedges[..before]
                .iter_mut()
                .for_each(|wedge| *wedge = wedge.a_turn_later());
            wedges.rotate_left(before);
            chains = self.chains(&wedges);
        }
        let long = chains.iter().filter(|chain| chain.wedges.len() > 1);
        long.filter_map(|chain| self.group(chain)).collect()
    }

    fn chains(&self, wedges: &[Wedge]) -> Vec<Chain> {
        let mut chains: Vec<Chain> = Vec::new();
        for &wedge in wedges {
            // A joined group counts once, so where overlaps count its members must have none.
            let takes = |chain: &&mut Chain| match self.k {
                1 => wedge.start <= chain.end,
                _ => wedge.start == chain.end && wedge.end <= chain.wedges[0].start + TURN,
            };
            match chains.iter_mut().rev().take(OPEN_CHAINS).find(takes) {
                Some(chain) => {
                    chain.wedges.push(wedge);
                    chain.end = chain.end.max(wedge.end);
                }
                None => chains.push(Chain {
                    wedges: vec![wedge],
                    end: wedge.end,
                }),
            }
        }
        chains
    }

    /// The whole chain as far as its shortest member, each pair of neighbours as far as the
    /// shorter, and what members reach beyond.
    fn group(&self, chain: &Chain) -> Option<JoinedSectors> {
        let first = chain.wedges[0];
        let least = chain
            .wedges
            .iter()
            .map(|wedge| wedge.radius)
            .reduce(|a, b| self.shorter(a, b))?;
        let mut shapes = smallvec![self.rough(Wedge {
            end: chain.end,
            radius: least,
            ..first
        })?];
        let mut leader = first;
        for next in chain.wedges[1..]
            .iter()
            .copied()
            .chain([first.a_turn_later()])
        {
            let radius = self.shorter(leader.radius, next.radius);
            if next.start <= leader.end && radius != least {
                shapes.push(self.rough(Wedge {
                    end: leader.end.max(next.end),
                    radius,
                    ..leader
                })?);
            }
            if next.end > leader.end {
                leader = next;
            }
        }
        let longer = chain
            .wedges
            .iter()
            .filter(|wedge| self.grown || wedge.radius != least);
        shapes.extend(longer.map(|wedge| self.scene.floats[wedge.id as usize]));
        Some(JoinedSectors {
            members: chain.wedges.iter().map(|wedge| wedge.id).collect(),
            shapes,
        })
    }

    /// The radius whose enclosure starts lower. That enclosure holds the lesser of the two, and
    /// a rough shape's error spans its enclosures.
    fn shorter(&self, a: Entry, b: Entry) -> Entry {
        if self.table.bounds(b).lo < self.table.bounds(a).lo {
            b
        } else {
            a
        }
    }

    /// `None` if its angles have too many digits.
    fn rough(
        &self,
        Wedge {
            start,
            end,
            radius,
            id,
        }: Wedge,
    ) -> Option<FloatShape> {
        let (apex, span) = (self.apex(id)?, end - start);
        let row = if span >= TURN {
            Row::Disc {
                center: apex,
                radius,
            }
        } else {
            Row::Sector {
                apex,
                radius,
                middle: Entry::decimal((start + span / 2) % TURN, EXPONENT)?,
                angle: Entry::decimal(span, EXPONENT)?,
                opening: match (2 * span).cmp(&TURN) {
                    std::cmp::Ordering::Less => Opening::Convex,
                    std::cmp::Ordering::Equal => Opening::Straight,
                    std::cmp::Ordering::Greater => Opening::Reflex,
                },
            }
        };
        Some(FloatShape::of_row(
            &row,
            self.table,
            Bounds::exact(1.0),
            &self.scene.frame,
        ))
    }
}

impl Wedge {
    fn a_turn_later(self) -> Self {
        Self {
            start: self.start + TURN,
            end: self.end + TURN,
            ..self
        }
    }
}
