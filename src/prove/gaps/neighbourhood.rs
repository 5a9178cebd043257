//! Questions about one neighbourhood of a scene.

use super::nested::is_nested;
use crate::prove::erased::parallel;
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{Rect, Scene};
use crate::prove::filter::{open_boxes_within, patches};
use crate::prove::plan::Mode;
use crate::prove::settle::attempt::{Attempts, FIRST_RESOLUTION, Outcome};
use crate::prove::settle::repeats::drop_repeats;
use crate::prove::settle::witness::witness_close_to;
use crate::prove::{Budget, Options, Patch, Witness};
use crate::trusted::geometry::Corner;
use crate::trusted::number::Judge;

const MODES: [Mode; 2] = [Mode::Roomy, Mode::Exact];
/// How many boxes may be tried in telling a shape's own gap from one that was there before.
const MAX_BOXES: usize = 2_000;

/// Witnesses in patches that show no plain opening.
pub(super) fn hairline_witnesses(
    scene: &Scene,
    options: &Options,
    mut patches: Vec<Patch>,
) -> Vec<Witness> {
    drop_repeats(scene, options, &mut patches, &MODES, FIRST_RESOLUTION);
    let search = |patch: &Patch| match Attempts::new(scene, options).settle(
        patch,
        &[Mode::Roomy],
        FIRST_RESOLUTION,
        options.max_bits.min(2_048),
    ) {
        Outcome::Gap(witness) => Some(witness),
        _ => None,
    };
    parallel::map(&patches, search)
        .into_iter()
        .flatten()
        .collect()
}

/// Whether `k` other shapes hold all that these copies, which are all of one shape, hold of the
/// tile. `None` if neither is proved.
pub(super) fn is_removable(scene: &Scene, copies: &[u32], options: &Options) -> Option<bool> {
    let mut proved = true;
    for &id in copies {
        let (rough, shape) = (&scene.floats[id as usize], scene.shape(id));
        let rect = rough.outer_box().intersection(scene.border.outer_box);
        if rect.size().iter().any(|&side| side <= 0.0) {
            continue;
        }
        let others = scene.without(scene.origin_of(id).0, &rect);
        // `others` knows only the shapes near this copy, so a witness counts only inside it.
        let shows_need = |witness: &Witness| {
            let (corner, mut judge) = (Corner::from(&witness.point()), Judge::numeric(256, 4_096));
            shape.pieces().iter().any(|piece| {
                piece
                    .margins(&corner)
                    .all(|margin| judge.proves_positive(&margin))
            })
        };
        let (mut attempts, mut boxes, mut next) = (Attempts::new(&others, options), vec![rect], 0);
        while let Some(&rect) = boxes.get(next) {
            next += 1;
            Budget(options)
                .check(0)
                .ok()
                .filter(|()| next < MAX_BOXES)?;
            let mut patches =
                patches(&others, open_boxes_within(&others, options.k, &[rect])).ok()?;
            patches.retain(|patch| relation(rough, &patch.rect) != Relation::Misses);
            let plain = |patch: &Patch| {
                witness_close_to(
                    &others,
                    options.k,
                    patch.opening?,
                    1e-9 * patch.rect.longer_side(),
                )
            };
            if patches
                .iter()
                .filter_map(plain)
                .any(|witness| shows_need(&witness))
            {
                return Some(false);
            }
            let rivals = (0..others.floats.len() as u32).map(|id| others.shape(id));
            if next == 1 && !patches.is_empty() && is_nested(&shape, rivals, options.k) {
                break;
            }
            for patch in &patches {
                match attempts.settle(patch, &MODES, FIRST_RESOLUTION, options.max_bits) {
                    Outcome::Covered(_) => {}
                    Outcome::Gap(witness) if shows_need(&witness) => return Some(false),
                    Outcome::Gap(_) => boxes.extend(
                        patch
                            .rect
                            .corners()
                            .map(|corner| Rect::at(corner).union(Rect::at(patch.rect.center()))),
                    ),
                    Outcome::Stuck { .. } | Outcome::Spent(_) => proved = false,
                }
            }
        }
    }
    proved.then_some(true)
}
