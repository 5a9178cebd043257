//! Proves once what a regular layout repeats.
//!
//! A tight grid leaves a patch at every point where outlines meet. Patches whose shapes are exact
//! translates of one another are covered together, by a proof that makes no use of the region.

use rustc_hash::FxHashMap;

use super::attempt::Attempts;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::filter::{Rect, Scene};
use crate::prove::plan::Mode;
use crate::prove::{Options, Patch};

/// With fewer patches than this there is nothing to gain.
const MIN_PATCHES: usize = 64;
const MIN_MEMBERS: usize = 4;
/// Past this many patterns the layout is not regular, and new ones are ignored.
const MAX_PATTERNS: usize = 20_000;

/// Rows moved to the origin, each after its exact offset from the first; and roughly where among
/// them the patch lies.
type Pattern = (Vec<([i128; 2], Row)>, [i32; 2]);

struct Family {
    first: usize,
    anchor: u32,
    members: usize,
    /// Contains every member's box, seen from its anchor.
    reach: Rect,
}

/// Removes the patches that a shared proof shows to be covered.
pub(in crate::prove) fn drop_repeats(
    scene: &Scene,
    options: &Options,
    patches: &mut Vec<Patch>,
    modes: &[Mode],
    resolution: u32,
) {
    let (Some(table), None) = (scene.cover.table(), &scene.lattice) else {
        return;
    };
    if patches.len() < MIN_PATCHES || patches.iter().any(|patch| patch.opening.is_some()) {
        return;
    }
    let (mut numbers, mut families) =
        (FxHashMap::<Pattern, usize>::default(), Vec::<Family>::new());
    let mut family_of = |(first, patch): (usize, &Patch)| {
        let (pattern, anchor, reach) = pattern(scene, table, patch)?;
        let number = match numbers.get(&pattern) {
            Some(&number) => number,
            None if families.len() == MAX_PATTERNS => return None,
            None => {
                families.push(Family {
                    first,
                    anchor,
                    members: 0,
                    reach,
                });
                *numbers.entry(pattern).or_insert(families.len() - 1)
            }
        };
        families[number].members += 1;
        families[number].reach = families[number].reach.union(reach);
        Some(number as u32)
    };
    let membership: Vec<_> = patches.iter().enumerate().map(&mut family_of).collect();
    let mut attempts = Attempts::new(scene, options);
    let mut is_covered = |family: &Family| {
        let rect = moved(family.reach, scene, family.anchor, 1.0);
        let whole = Patch {
            rect,
            ..patches[family.first].clone()
        };
        family.members >= MIN_MEMBERS
            && modes
                .iter()
                .any(|&mode| attempts.covers_whole_box(&whole, mode, resolution))
    };
    let covered: Vec<_> = families.iter().map(&mut is_covered).collect();
    let mut membership = membership.into_iter();
    patches.retain(|_| {
        !membership
            .next()
            .flatten()
            .is_some_and(|family| covered[family as usize])
    });
}

/// A box that contains `rect` moved by `sign` times the true centre of a copy.
fn moved(rect: Rect, scene: &Scene, id: u32, sign: f64) -> Rect {
    let rough = &scene.floats[id as usize];
    let shift = |[x, y]: [f64; 2]| [x + sign * rough.center.x, y + sign * rough.center.y];
    Rect {
        min: shift(rect.min),
        max: shift(rect.max),
    }
    .padded(rough.error)
}

/// A patch's pattern, the copy that it is seen from, and its box as seen from there.
fn pattern(scene: &Scene, table: &ShapeTable, patch: &Patch) -> Option<(Pattern, u32, Rect)> {
    let mut rows = Vec::with_capacity(patch.candidates.len());
    for &id in &patch.candidates {
        let mut row = table.rows[id as usize];
        let [x, y] =
            std::mem::replace(row.center_mut(), [Entry::Shared(0); 2]).map(Entry::fixed_point);
        rows.push(([x?, y?], row, id));
    }
    rows.sort_by_key(|row| row.0);
    let &(origin, _, anchor) = rows.first()?;
    let reach = moved(patch.rect, scene, anchor, -1.0);
    let step = scene.floats[anchor as usize].outer_box().longer_side() / 4.7;
    let place = [reach.center().x, reach.center().y].map(|part| (part / step).round() as i32);
    let rows = rows
        .into_iter()
        .map(|(at, row, _)| ([at[0] - origin[0], at[1] - origin[1]], row));
    Some(((rows.collect(), place), anchor, reach))
}
