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
use crate::prove::cover::table::{Entry, Row, ShapeTable};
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

/// A group of sectors as rows.
struct Joined {
    members: SmallVec<[u32; 4]>,
    /// With the `longer` members, these make up the members' union.
    unions: SmallVec<[Row; 1]>,
    longer: SmallVec<[u32; 4]>,
}

struct Joiner<'a> {
    table: &'a ShapeTable,
    /// The row of each id.
    number: &'a (dyn Fn(u32) -> usize + Sync),
    k: usize,
}

/// No copy is in two groups.
pub(super) fn join_sectors(scene: &Scene, k: usize) -> Vec<JoinedSectors> {
    let (Some(table), None) = (scene.cover.table(), &scene.lattice) else {
        return Vec::new();
    };
    // A grown sector holds the one as written, and shrunken ones come apart. Much grown ones
    // overlap, which a group would hide.
    let suits = |scale: &&Rational| **scale >= 1 && (k == 1 || **scale < 1.0001);
    let Some(scale) = scene.scale.as_rational().filter(suits) else {
        return Vec::new();
    };
    let joiner = Joiner {
        table,
        number: &|id| scene.origin_of(id).0,
        k,
    };
    joiner.all(
        scene.floats.len(),
        |Joined {
             members,
             unions,
             longer,
         }| {
            let unions = unions
                .iter()
                .map(|row| FloatShape::of_row(row, table, Bounds::exact(1.0), &scene.frame));
            let own = if *scale > 1 { &members } else { &longer };
            let shapes = unions
                .chain(own.iter().map(|&id| scene.floats[id as usize].clone()))
                .collect();
            JoinedSectors { members, shapes }
        },
    )
}

/// For each group of a table: its members, rows within their union, and whether one row is all of it.
pub(crate) fn joined_rows(table: &ShapeTable, k: usize) -> Vec<(Vec<u32>, Vec<Row>, bool)> {
    Joiner {
        table,
        number: &|id| id as usize,
        k,
    }
    .all(table.rows.len(), |joined| {
        let is_whole = joined.unions.len() == 1 && joined.longer.is_empty();
        (
            joined.members.into_vec(),
            joined.unions.into_vec(),
            is_whole,
        )
    })
}

impl Joiner<'_> {
    fn all<T: Send>(&self, count: usize, finish: impl Fn(Joined) -> T + Sync) -> Vec<T> {
        let ids = (0..count as u32).into_par_iter().with_min_len(4096);
        let keyed = ids.filter_map(|id| Some((FxBuildHasher.hash_one(self.apex(id)?), id)));
        let mut sectors: Vec<_> = keyed.collect();
        sectors.par_sort_unstable();
        let sites = sectors.par_chunk_by(|a, b| a.0 == b.0 && self.apex(a.1) == self.apex(b.1));
        sites
            .filter(|site| site.len() > 1)
            .flat_map_iter(|site| {
                self.join(site.iter().map(|sector| sector.1))
                    .into_iter()
                    .map(&finish)
            })
            .collect()
    }

    fn row(&self, id: u32) -> &Row {
        &self.table.rows[(self.number)(id)]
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
    fn join(&self, ids: impl Iterator<Item = u32>) -> Vec<Joined> {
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
    fn group(&self, chain: &Chain) -> Option<Joined> {
        let first = chain.wedges[0];
        let least = chain
            .wedges
            .iter()
            .map(|wedge| wedge.radius)
            .reduce(|a, b| self.shorter(a, b))?;
        let mut shapes = smallvec![self.as_row(Wedge {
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
                shapes.push(self.as_row(Wedge {
                    end: leader.end.max(next.end),
                    radius,
                    ..leader
                })?);
            }
            if next.end > leader.end {
                leader = next;
            }
        }
        let longer = chain.wedges.iter().filter(|wedge| wedge.radius != least);
        Some(Joined {
            members: chain.wedges.iter().map(|wedge| wedge.id).collect(),
            unions: shapes,
            longer: longer.map(|wedge| wedge.id).collect(),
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
    fn as_row(
        &self,
        Wedge {
            start,
            end,
            radius,
            id,
        }: Wedge,
    ) -> Option<Row> {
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
        Some(row)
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
