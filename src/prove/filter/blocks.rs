//! The floating-point filter: proves most of the tile covered, and returns the rest as patches.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::joined_sectors::{JoinedSectors, join_sectors};
use super::raster::{Grid, HalfPlane, Relation, Rows, SIDE, relation, take_clump};
use super::{FloatPart, FloatShape, Part, Rect, Scene};
use crate::trusted::geometry::Vec2;

/// A block with no more shapes than this is painted rather than halved.
const PAINTED_SHAPES: usize = 28;
/// A block with no more shapes than this is worth the exact prover's time.
const PATCH_SHAPES: usize = 10;
/// How often to enlarge an unpainted clump, and to halve a block to no avail, before giving up.
const MAX_ZOOMS: u8 = 3;
const MAX_STALLS: u8 = 8;
/// Below this size the error margins leave nothing to see.
const LEAST_SIZE: f64 = 1e-10;

/// A box, in the frame, in which one part of the region is not yet proved covered.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub rect: Rect,
    pub part: usize,
    /// The ids of all copies that may meet the box, less surplus exact duplicates.
    pub candidates: Vec<u32>,
    /// A point of the part in the box that looks plainly uncovered.
    pub opening: Option<Vec2<f64>>,
}

/// A copy, or past the copies' ids a joined group, with its box rounded outwards to save memory.
#[derive(Clone, Copy)]
struct Item {
    min: [f32; 2],
    max: [f32; 2],
    id: u32,
}

struct Block {
    rect: Rect,
    items: Vec<Item>,
    parts: Vec<u32>,
    zooms: u8,
    stalls: u8,
}

struct Filter<'a> {
    scene: &'a Scene<'a>,
    k: usize,
    groups: Vec<JoinedSectors>,
    /// For each polygonal part in reach, half-planes that each contain it.
    fences: Vec<Vec<HalfPlane>>,
    simd: pulp::Arch,
}

/// Every point of the tile outside the returned patches is proved to lie in `k` copies.
pub(crate) fn open_patches(scene: &Scene, k: usize) -> Vec<Patch> {
    open_patches_within(scene, k, scene.partition.outer_box())
}

/// The same for the part of the tile in a box.
pub(crate) fn open_patches_within(scene: &Scene, k: usize, rect: Rect) -> Vec<Patch> {
    let parts = &scene.partition.parts;
    let filter = Filter {
        scene,
        k,
        groups: join_sectors(scene, k),
        fences: parts
            .iter()
            .map(|part| {
                if part.outer_box.meets(&rect) {
                    fence(part)
                } else {
                    Vec::new()
                }
            })
            .collect(),
        simd: pulp::Arch::new(),
    };
    let whole = Block {
        rect,
        items: filter.items(),
        parts: (0..parts.len() as u32).collect(),
        zooms: 0,
        stalls: 0,
    };
    let mut patches = Vec::new();
    if let Some(block) = filter.narrow(&whole, rect) {
        drop(whole);
        filter.open_patches(Block { stalls: 0, ..block }, &mut patches);
    }
    patches
}

fn fence(part: &Part) -> Vec<HalfPlane> {
    let FloatPart::Polygon(corners) = &part.rough else {
        return Vec::new();
    };
    let sides = corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(from, to)| to - from);
    // A rough side may point anywhere; the limit makes the half-plane hold the part regardless.
    let half_plane = |side: Vec2<f64>| {
        let normal = side.perpendicular().over(&side.length_squared().sqrt());
        let least = corners
            .iter()
            .map(|corner| normal.dot(corner))
            .fold(f64::INFINITY, f64::min);
        HalfPlane {
            normal,
            limit: least - 2.0 * part.error,
        }
    };
    sides
        .filter(|side| side.length_squared() > 1e-100)
        .map(half_plane)
        .collect()
}

impl Filter<'_> {
    fn items(&self) -> Vec<Item> {
        let mut joined = vec![false; self.scene.floats.len()];
        for &id in self.groups.iter().flat_map(|group| &group.members) {
            joined[id as usize] = true;
        }
        let ids = (0..(joined.len() + self.groups.len()) as u32).into_par_iter();
        let mut items: Vec<_> = ids
            .with_min_len(4096)
            .map(|id| {
                let boxes = self.floats(id).iter().map(FloatShape::outer_box);
                let Rect { min, max } = boxes.fold(Rect::EMPTY, Rect::union);
                Item {
                    min: min.map(|end| (end as f32).next_down()),
                    max: max.map(|end| (end as f32).next_up()),
                    id,
                }
            })
            .collect();
        items.retain(|item| joined.get(item.id as usize) != Some(&true));
        items
    }

    fn group(&self, id: u32) -> Option<&JoinedSectors> {
        self.groups
            .get((id as usize).checked_sub(self.scene.floats.len())?)
    }

    /// The shapes whose union an item is.
    #[inline(always)]
    fn floats(&self, id: u32) -> &[FloatShape] {
        match self.group(id) {
            Some(group) => &group.shapes,
            None => std::slice::from_ref(&self.scene.floats[id as usize]),
        }
    }

    fn relation(&self, item: &Item, rect: &Rect) -> Relation {
        let relations = self
            .floats(item.id)
            .iter()
            .map(|rough| relation(rough, rect));
        relations.max().unwrap_or(Relation::Misses)
    }

    /// The copies that an item stands for.
    fn copies<'i>(&'i self, item: &'i Item) -> &'i [u32] {
        self.group(item.id)
            .map_or(std::slice::from_ref(&item.id), |group| &group.members)
    }

    fn may_meet_copy(&self, id: u32, rect: &Rect) -> bool {
        relation(&self.scene.floats[id as usize], rect) != Relation::Misses
    }

    fn candidates(&self, block: &Block) -> Vec<u32> {
        let copies = block.items.iter().flat_map(|item| {
            let is_near = move |&&id: &&u32| id == item.id || self.may_meet_copy(id, &block.rect);
            self.copies(item).iter().filter(is_near)
        });
        copies.copied().collect()
    }

    fn open_patches(&self, mut block: Block, patches: &mut Vec<Patch>) {
        if block.stalls == 1 && block.items.len() > PAINTED_SHAPES {
            self.drop_duplicates(&mut block.items);
        }
        let worn_out = block.stalls >= MAX_STALLS || block.rect.longer_side() < LEAST_SIZE;
        let [width, height] = block.rect.size();
        let slender =
            block.zooms == 0 && block.stalls == 0 && width.max(height) > 3.0 * width.min(height);
        let crowded = block.items.len() > PAINTED_SHAPES * self.k
            || (slender && block.items.len() > PATCH_SHAPES);
        if crowded && !worn_out {
            return self.halve(block, patches);
        }
        let grid = Grid::new(block.rect);
        let mut bare = self.bare_pixels(&grid, &block);
        let mut row = 0;
        while let Some((columns, rows)) = take_clump(&mut bare, row) {
            row = rows[0];
            let Some(mut clump) = self.narrow(&block, grid.window(columns, rows)) else {
                continue;
            };
            let small = (columns[1] - columns[0]).max(rows[1] - rows[0]) <= SIDE / 2;
            let may_open = block.zooms > 0 || !small;
            let opening = if may_open { self.opening(&clump) } else { None };
            let few = clump.items.len() <= PATCH_SHAPES * self.k;
            if opening.is_some() || worn_out || (few && !small) || block.zooms >= MAX_ZOOMS {
                patches.extend(clump.parts.iter().map(|&part| Patch {
                    rect: clump.rect,
                    part: part as usize,
                    candidates: self.candidates(&clump),
                    opening: opening.filter(|found| found.0 == part).map(|found| found.1),
                }));
            } else if small {
                clump.zooms += 1;
                self.open_patches(clump, patches);
            } else {
                self.halve(clump, patches);
            }
        }
    }

    fn halve(&self, block: Block, patches: &mut Vec<Patch>) {
        let [low, high] = block.rect.halves();
        let search = |rect, patches: &mut Vec<Patch>| {
            if let Some(half) = self.narrow(&block, rect) {
                self.open_patches(half, patches);
            }
        };
        if block.items.len() < 1_000 {
            search(low, patches);
            search(high, patches);
        } else {
            let mut later = Vec::new();
            rayon::join(|| search(low, patches), || search(high, &mut later));
            patches.append(&mut later);
        }
    }

    /// The part of a block within `rect`, unless that is covered or outside the region.
    fn narrow(&self, block: &Block, rect: Rect) -> Option<Block> {
        let parts: Vec<_> = block
            .parts
            .iter()
            .copied()
            .filter(|&part| self.may_meet(part as usize, &rect))
            .collect();
        if parts.is_empty() {
            return None;
        }
        let (min, max) = (
            rect.min.map(|end| (end as f32).next_down()),
            rect.max.map(|end| (end as f32).next_up()),
        );
        let size = rect.longer_side() as f32;
        let (mut items, mut kept) = (block.items.clone(), 0);
        // Without a branch, since which items stay is as good as random.
        for item in &block.items {
            items[kept] = *item;
            kept += usize::from(
                (item.min[0] <= max[0])
                    & (item.max[0] >= min[0])
                    & (item.min[1] <= max[1])
                    & (item.max[1] >= min[1]),
            );
        }
        items.truncate(kept);
        let (mut holders, mut large) = (0, 0);
        items.retain(|item| {
            if (item.max[0] - item.min[0]).max(item.max[1] - item.min[1]) < size
                || holders >= self.k
            {
                return true;
            }
            let relation = self.relation(item, &rect);
            holders += usize::from(relation == Relation::Holds);
            large += usize::from(relation != Relation::Misses);
            relation != Relation::Misses
        });
        if kept > 4_096 {
            items.shrink_to_fit();
        }
        let stalled = 10 * large > 9 * block.items.len();
        (holders < self.k).then(|| Block {
            rect,
            items,
            parts,
            zooms: block.zooms,
            stalls: block.stalls + u8::from(stalled),
        })
    }

    fn may_meet(&self, part: usize, rect: &Rect) -> bool {
        let Part {
            rough,
            outer_box,
            error,
            ..
        } = &self.scene.partition.parts[part];
        outer_box.meets(rect)
            && match rough {
                FloatPart::Disc { center, radius } => {
                    let nearest = Vec2::new(
                        center.x.clamp(rect.min[0], rect.max[0]),
                        center.y.clamp(rect.min[1], rect.max[1]),
                    );
                    (&nearest - center).length_squared().sqrt() <= radius + error
                }
                FloatPart::Polygon(_) => self.fences[part].iter().all(|edge| {
                    let end = |axis: usize, lean: f64| {
                        if lean > 0.0 {
                            rect.max[axis]
                        } else {
                            rect.min[axis]
                        }
                    };
                    edge.normal
                        .dot(&Vec2::new(end(0, edge.normal.x), end(1, edge.normal.y)))
                        >= edge.limit
                }),
            }
    }

    /// The pixels that may meet the region and are not held whole by `k` shapes.
    fn bare_pixels(&self, grid: &Grid, block: &Block) -> Rows {
        let shapes = block.items.iter().map(|item| self.floats(item.id));
        let mut painted = [0; SIDE];
        if self.k == 1 {
            self.simd.dispatch(
                #[inline(always)]
                || {
                    for floats in shapes {
                        for rough in floats {
                            grid.paint(rough, &mut painted);
                        }
                    }
                },
            );
        } else {
            // Layer n holds the pixels painted more than n times.
            let mut layers = vec![[0; SIDE]; self.k];
            for floats in shapes {
                let mut coat = [0; SIDE];
                floats.iter().for_each(|rough| grid.paint(rough, &mut coat));
                for layer in &mut layers {
                    for (row, fresh) in layer.iter_mut().zip(&mut coat) {
                        (*row, *fresh) = (*row | *fresh, *row & *fresh);
                    }
                }
            }
            painted = layers[self.k - 1];
        }
        let mut bare = [0; SIDE];
        if painted == [u64::MAX; SIDE] {
            return bare;
        }
        let corners = block.rect.corners();
        for &part in &block.parts {
            let Part { rough, error, .. } = &self.scene.partition.parts[part as usize];
            let cuts = |edge: &&HalfPlane| {
                corners
                    .iter()
                    .any(|corner| edge.normal.dot(corner) < edge.limit)
            };
            let wanted = match rough {
                FloatPart::Disc { center, radius } => grid.touching_disc(*center, radius + error),
                FloatPart::Polygon(_) => grid.touching(
                    &self.fences[part as usize]
                        .iter()
                        .filter(cuts)
                        .copied()
                        .collect::<Vec<_>>(),
                ),
            };
            for row in 0..SIDE {
                bare[row] |= wanted[row] & !painted[row];
            }
        }
        bare
    }

    /// A part, and a point well inside it that looks plainly uncovered.
    fn opening(&self, block: &Block) -> Option<(u32, Vec2<f64>)> {
        let (middle, corners) = (block.rect.center(), block.rect.corners());
        let probes = corners
            .iter()
            .map(|corner| &middle + &(corner - &middle).times(&0.9));
        [middle].into_iter().chain(probes).find_map(|point| {
            let inside = |&&part: &&u32| match &self.scene.partition.parts[part as usize].rough {
                FloatPart::Disc { center, radius } => {
                    (&point - center).length_squared().sqrt() < radius - 1e-12
                }
                FloatPart::Polygon(_) => self.fences[part as usize]
                    .iter()
                    .all(|edge| edge.normal.dot(&point) > edge.limit + 1e-12),
            };
            let part = *block.parts.iter().find(inside)?;
            let near = |&&id: &&u32| self.may_meet_copy(id, &Rect::at(point));
            let copies = block.items.iter().flat_map(|item| self.copies(item));
            (copies.filter(near).take(self.k).count() < self.k).then_some((part, point))
        })
    }

    /// Keeps `k` of each set of identical rows; more can add nothing.
    fn drop_duplicates(&self, items: &mut Vec<Item>) {
        let Some(table) = self.scene.cover.table() else {
            return;
        };
        let mut counts = FxHashMap::default();
        items.retain(|item| {
            if self.group(item.id).is_some() {
                return true;
            }
            let (number, offset) = self.scene.origin_of(item.id);
            let count = counts.entry((&table.rows[number], offset)).or_insert(0);
            *count += 1;
            *count <= self.k
        });
    }
}
