//! The uncovered area, estimated by polygons.

use super::cluster::{clusters, segments_for};
use crate::Enclosure;
use crate::prove::filter::{Rect, Scene};
use crate::prove::overlay::{Bracket, Fit, tile_area, unsnapped_area};
use crate::prove::{Budget, Options, Patch, open_patches};

/// The sides that all polygons may have together. Every `gap` verdict pays for them.
const SIDES: usize = 4_000_000;
/// With more patches than this, specks are counted whole rather than overlaid.
const MANY_PATCHES: usize = 20_000;
/// A box with more patches than this is measured in halves.
const FEW_PATCHES: usize = 8;

struct Surveyor<'a> {
    scene: &'a Scene<'a>,
    options: &'a Options,
    segments: usize,
}

/// The uncovered share of the tile. `None` if the time ran out.
pub(crate) fn uncovered_share(scene: &Scene, options: &Options) -> Option<Bracket> {
    let (tile, mut patches) = (tile_area(scene), open_patches(scene, options.k));
    // A tight grid has a speck at every meeting point.
    let area = |patch: &Patch| patch.rect.size()[0] * patch.rect.size()[1];
    let crowded = patches.len() > MANY_PATCHES;
    let is_speck =
        |patch: &mut Patch| crowded && patch.opening.is_none() && area(patch) < 1e-10 * tile;
    let specks: f64 = patches
        .extract_if(.., is_speck)
        .map(|patch| area(&patch))
        .sum();
    let surveyor = Surveyor {
        scene,
        options,
        segments: segments_for(&patches, SIDES),
    };
    let [low, high] = surveyor.area(scene.partition.outer_box(), patches)?;
    Some(Bracket {
        low: low / tile,
        high: (high + specks) / tile,
    })
}

impl Surveyor<'_> {
    /// The lesser and the greater estimate, in the frame, for patches within a box. Areas add up,
    /// so a gap that runs through the whole tile is never overlaid at once.
    fn area(&self, rect: Rect, patches: Vec<Patch>) -> Option<[f64; 2]> {
        let sum = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        let is_small = |patch: &&Patch| 2.0 * patch.rect.longer_side() < rect.longer_side();
        if patches.len() > FEW_PATCHES
            && 2 * patches.iter().filter(is_small).count() > patches.len()
        {
            let halves = rect.halves();
            let [low, high] = divided(patches, &halves);
            let areas = rayon::join(|| self.area(halves[0], low), || self.area(halves[1], high));
            return Some(sum(areas.0?, areas.1?));
        }
        Budget(self.options).check(0).ok()?;
        let areas = clusters(patches, self.segments).into_iter().map(|cluster| {
            let area = |fit, end: usize| {
                let pieces = cluster.uncovered(self.scene, self.options.k, fit);
                pieces
                    .iter()
                    .fold(0.0, |sum, piece| sum + unsnapped_area(piece)[end])
            };
            // Snapping may close a hairline as long as the cluster.
            [area(Fit::Circumscribed, 0), area(Fit::Inscribed, 1) + 1e-8]
                .map(|area| area * cluster.window.area_scale())
        });
        Some(areas.fold([0.0; 2], sum))
    }
}

/// Each patch in the half where it lies, or cut in two.
fn divided(patches: Vec<Patch>, halves: &[Rect; 2]) -> [Vec<Patch>; 2] {
    let mut lists = [Vec::new(), Vec::new()];
    for patch in patches {
        let pieces = halves.map(|half| patch.rect.intersection(half));
        // Patches overhang their blocks by a rounding error.
        match pieces.map(|piece| piece.size().iter().all(|&side| side > 1e-14)) {
            [true, true] => {
                lists[0].push(Patch {
                    rect: pieces[0],
                    ..patch.clone()
                });
                lists[1].push(Patch {
                    rect: pieces[1],
                    ..patch
                });
            }
            [_, is_high] => lists[usize::from(is_high)].push(patch),
        }
    }
    lists
}

/// A share of the tile as an area in the cover's units, with six digits or so.
pub(crate) fn area_of(share: Bracket, scene: &Scene) -> Option<Enclosure> {
    let tile = scene.cover.region.area().enclose_within(64).middle();
    let [low, high] = [share.low.min(share.high), share.high].map(|share| tile.clone() * share);
    let decimals =
        (7.0 - f64::from(high.get_exp().unwrap_or(0)) * std::f64::consts::LOG10_2).max(0.0);
    Some(Enclosure::new(
        &low.to_rational()?,
        &high.to_rational()?,
        decimals as u32,
    ))
}
