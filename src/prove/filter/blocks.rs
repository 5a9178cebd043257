//! Proves most of the tile covered, and returns the rest as boxes.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::joined_sectors::{JoinedSectors, join_sectors};
use super::raster::{Grid, Relation, Rows, SIDE, relation, take_clump, take_connected};
use super::{FloatShape, Rect, Scene};
use crate::trusted::geometry::Vec2;

/// A block with no more shapes than this is painted rather than halved.
const PAINTED_SHAPES: usize = 28;
/// A block with no more shapes, and edges of the tile, than this is worth the exact prover's time.
const PATCH_SHAPES: usize = 10;
const PATCH_EDGES: usize = 8;
/// How often to enlarge an unpainted clump, and to halve a block to no avail, before giving up.
const MAX_ZOOMS: u8 = 3;
const MAX_STALLS: u8 = 8;
/// Below this size the error margins leave nothing to see.
const LEAST_SIZE: f64 = 1e-10;
const NO_GROUP: u32 = u32::MAX;

/// A box, in the frame, in which the tile is not yet proved covered.
#[derive(Clone, Debug)]
pub(crate) struct OpenBox {
    pub rect: Rect,
    /// The ids of all copies that may meet the box, less surplus exact duplicates.
    pub candidates: Vec<u32>,
    /// A point of the tile in the box that looks plainly uncovered.
    pub opening: Option<Vec2<f64>>,
}

/// A copy, or past the copies' ids a group of joined sectors. Its box is rounded outwards to save memory.
#[derive(Clone, Copy)]
struct Item {
    min: [f32; 2],
    max: [f32; 2],
    id: u32,
}

struct Block {
    rect: Rect,
    items: Vec<Item>,
    /// Whether the tile is known to hold all of it.
    is_inside: bool,
    zooms: u8,
    stalls: u8,
}

struct Filter<'a> {
    scene: &'a Scene<'a>,
    k: usize,
    groups: Vec<JoinedSectors>,
    /// For each copy, if there are groups at all.
    group_of: Vec<u32>,
    simd: pulp::Arch,
}

/// Every point of the tile outside the returned boxes is proved to lie in `k` copies.
pub(crate) fn open_boxes(scene: &Scene, k: usize) -> Vec<OpenBox> {
    let filter = Filter::new(scene, k);
    let ids = (0..(scene.floats.len() + filter.groups.len()) as u32).into_par_iter();
    let mut items: Vec<_> = ids.with_min_len(4096).map(|id| filter.item(id)).collect();
    items.retain(|item| {
        filter
            .group_of
            .get(item.id as usize)
            .is_none_or(|&group| group == NO_GROUP)
    });
    filter.run(scene.border.outer_box, items)
}

/// The same for the parts of the tile in some boxes.
pub(crate) fn open_boxes_within(scene: &Scene, k: usize, boxes: &[Rect]) -> Vec<OpenBox> {
    if boxes.is_empty() {
        return Vec::new();
    }
    let filter = Filter::new(scene, k);
    let item_of = |id: u32| match filter.group_of.get(id as usize) {
        None | Some(&NO_GROUP) => id,
        Some(group) => scene.floats.len() as u32 + group,
    };
    let run = |rect: &Rect| {
        let mut ids: Vec<_> = scene.near(rect).map(item_of).collect();
        ids.sort_unstable();
        ids.dedup();
        filter.run(*rect, ids.into_iter().map(|id| filter.item(id)).collect())
    };
    boxes
        .par_iter()
        .with_min_len(64)
        .flat_map_iter(run)
        .collect()
}

impl<'a> Filter<'a> {
    fn new(scene: &'a Scene<'a>, k: usize) -> Self {
        let groups = join_sectors(scene, k);
        let mut group_of = vec![
            NO_GROUP;
            if groups.is_empty() {
                0
            } else {
                scene.floats.len()
            }
        ];
        for (group, number) in groups.iter().zip(0..) {
            group
                .members
                .iter()
                .for_each(|&id| group_of[id as usize] = number);
        }
        Self {
            scene,
            k,
            groups,
            group_of,
            simd: pulp::Arch::new(),
        }
    }

    fn run(&self, rect: Rect, items: Vec<Item>) -> Vec<OpenBox> {
        let (whole, mut open) = (
            Block {
                rect,
                items,
                is_inside: false,
                zooms: 0,
                stalls: 0,
            },
            Vec::new(),
        );
        if let Some(block) = self.narrow(&whole, rect) {
            drop(whole);
            self.search(Block { stalls: 0, ..block }, &mut open);
        }
        open
    }

    fn item(&self, id: u32) -> Item {
        let boxes = self.floats(id).iter().map(FloatShape::outer_box);
        let Rect { min, max } = boxes.fold(Rect::EMPTY, Rect::union);
        Item {
            min: min.map(|end| (end as f32).next_down()),
            max: max.map(|end| (end as f32).next_up()),
            id,
        }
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
            .map(|shape| relation(shape, rect));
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

    fn has_few_edges(&self, rect: &Rect, is_inside: bool) -> bool {
        is_inside || self.scene.border.edges_near(rect, PATCH_EDGES).is_some()
    }

    fn search(&self, mut block: Block, open: &mut Vec<OpenBox>) {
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
            return self.halve(block, open);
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
            let is_ripe = ((few && !small) || block.zooms >= MAX_ZOOMS)
                && self.has_few_edges(&clump.rect, clump.is_inside);
            if opening.is_some() || worn_out || is_ripe {
                open.push(OpenBox {
                    rect: clump.rect,
                    candidates: self.candidates(&clump),
                    opening,
                });
            } else if small {
                clump.zooms += 1;
                self.search(clump, open);
            } else {
                self.halve(clump, open);
            }
        }
    }

    fn halve(&self, block: Block, open: &mut Vec<OpenBox>) {
        let [low, high] = block.rect.halves();
        let search = |rect, open: &mut Vec<OpenBox>| {
            if let Some(half) = self.narrow(&block, rect) {
                self.search(half, open);
            }
        };
        if block.items.len() < 1_000 {
            search(low, open);
            search(high, open);
        } else {
            let mut later = Vec::new();
            rayon::join(|| search(low, open), || search(high, &mut later));
            open.append(&mut later);
        }
    }

    /// The part of a block within `rect`, unless that is covered or outside the region.
    fn narrow(&self, block: &Block, rect: Rect) -> Option<Block> {
        let is_inside = block.is_inside
            || match self.scene.border.relation(&rect) {
                Relation::Misses => return None,
                relation => relation == Relation::Holds,
            };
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
        let stalled = || 10 * large > 9 * block.items.len() && self.has_few_edges(&rect, is_inside);
        (holders < self.k).then(|| Block {
            rect,
            items,
            is_inside,
            zooms: block.zooms,
            stalls: block.stalls + u8::from(stalled()),
        })
    }

    /// The pixels that `k` shapes each hold whole.
    fn painted(&self, grid: &Grid, block: &Block) -> Rows {
        let shapes = block.items.iter().map(|item| self.floats(item.id));
        if self.k == 1 {
            let mut painted = [0; SIDE];
            self.simd.dispatch(
                #[inline(always)]
                || {
                    for floats in shapes {
                        for shape in floats {
                            grid.paint(shape, &mut painted);
                        }
                    }
                },
            );
            return painted;
        }
        // Layer n holds the pixels painted more than n times.
        let mut layers = vec![[0; SIDE]; self.k];
        for floats in shapes {
            let mut coat = [0; SIDE];
            floats.iter().for_each(|shape| grid.paint(shape, &mut coat));
            for layer in &mut layers {
                for (row, fresh) in layer.iter_mut().zip(&mut coat) {
                    (*row, *fresh) = (*row | *fresh, *row & *fresh);
                }
            }
        }
        layers[self.k - 1]
    }

    /// The pixels that may meet the region and are not held whole by `k` shapes.
    fn bare_pixels(&self, grid: &Grid, block: &Block) -> Rows {
        let (bare, border) = (
            self.painted(grid, block).map(|row| !row),
            &self.scene.border,
        );
        if block.is_inside || bare == [0; SIDE] {
            return bare;
        }
        let mut wanted = [0; SIDE];
        if let Some(disc) = &border.disc {
            wanted = grid.touching_disc(disc.center, disc.axes()[0].x + disc.error);
        } else {
            border.any_edge(&block.rect, |id| {
                grid.mark_edge(border.edges[id as usize], border.error, &mut wanted);
                false
            });
            // Pixels that no edge parts from one another lie on one side of the outline.
            let mut clear = wanted.map(|row| !row);
            while let Some((pixel, connected)) = take_connected(&mut clear, &bare) {
                if border.holds(
                    grid.window([pixel[0], pixel[0] + 1], [pixel[1], pixel[1] + 1])
                        .center(),
                ) {
                    (0..SIDE).for_each(|row| wanted[row] |= connected[row]);
                }
            }
        }
        std::array::from_fn(|row| bare[row] & wanted[row])
    }

    /// A point well inside the tile that looks plainly uncovered.
    fn opening(&self, block: &Block) -> Option<Vec2<f64>> {
        let (middle, corners) = (block.rect.center(), block.rect.corners());
        let probes = corners
            .iter()
            .map(|corner| &middle + &(corner - &middle).times(&0.9));
        [middle].into_iter().chain(probes).find(|&point| {
            let near = |&&id: &&u32| self.may_meet_copy(id, &Rect::at(point));
            let copies = block.items.iter().flat_map(|item| self.copies(item));
            copies.filter(near).take(self.k).count() < self.k
                && (block.is_inside
                    || self.scene.border.relation(&Rect::at(point).padded(1e-12))
                        == Relation::Holds)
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
