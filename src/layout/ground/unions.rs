//! Sectors on one apex, joined. Along an edge that two sectors share, only their union has room for
//! the map's error.

use rustc_hash::FxHashMap;

use super::corners::Corners;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::erased::OrderBy;
use crate::prove::filter::joined_rows;

/// So many ranges on one apex are told apart. Any shorter ones go with the last.
const MAX_RANKS: usize = 8;

/// A shape that, within the region, lies in the union of its members. Where overlaps count, it is
/// that union, its members do not overlap, and none of them is in another.
pub(super) struct Union {
    pub row: Row,
    pub members: Vec<u32>,
}

struct Sector {
    site: u32,
    range: f64,
}

/// A mast often has a ring of sectors for each of several ranges. So they are joined once for each
/// range, lest a short sector come between two long ones.
pub(super) fn unions(table: &ShapeTable, corners: &Corners, k: usize) -> Vec<Union> {
    let mut masts = FxHashMap::<[Entry; 2], Vec<Sector>>::default();
    for (row, site) in table.rows.iter().zip(0..) {
        if let Row::Sector { apex, radius, .. } = *row {
            let range = table.bounds(radius).lo;
            masts.entry(apex).or_default().push(Sector { site, range });
        }
    }
    let mut by_rank = vec![Vec::new(); MAX_RANKS];
    for mast in masts.values_mut().filter(|mast| mast.len() > 1) {
        mast.order_by(|a, b| b.range.total_cmp(&a.range));
        let mut start = 0;
        for (rank, sites) in by_rank.iter_mut().enumerate() {
            let Some(first) = mast.get(start) else { break };
            let is_ranked = |sector: &Sector| sector.range >= first.range || rank + 1 == MAX_RANKS;
            let end = mast.partition_point(is_ranked);
            // Unless overlaps count, a longer sector serves as a shorter one too.
            let joining = &mast[if k == 1 { 0 } else { start }..end];
            sites.extend(joining.iter().map(|sector| sector.site));
            start = end;
        }
    }
    let mut unions = Vec::new();
    for sites in by_rank.iter().filter(|sites| sites.len() > 1) {
        let picked = ShapeTable {
            rows: sites
                .iter()
                .map(|&site| table.rows[site as usize])
                .collect(),
            shared: table.shared.clone(),
        };
        for (members, rows, is_whole) in joined_rows(&picked, k) {
            let members: Vec<_> = members.iter().map(|&at| sites[at as usize]).collect();
            let usable = rows.into_iter().filter(|_| k == 1 || is_whole);
            unions.extend(usable.map(|row| Union {
                row,
                members: members.clone(),
            }));
        }
    }
    if k == 1 {
        let disc = |row: &Row, members: &[u32]| {
            let (row, members) = (corners.held_by(row, table)?, members.into());
            Some(Union { row, members })
        };
        let of_sites = (table.rows.iter().zip(0..)).filter_map(|(row, site)| disc(row, &[site]));
        let of_unions = (unions.iter()).filter_map(|union| disc(&union.row, &union.members));
        let discs: Vec<_> = of_sites.chain(of_unions).collect();
        unions.extend(discs);
    }
    unions
}
