//! The shapes that reach one tile, grown to a scale, in exact and in rough form.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::Result;
use crate::trusted::geometry::{Cover, Lattice, MAX_COPIES, Offset, Shape};
use crate::trusted::number::{Bounds, Real};

use super::{FloatShape, Frame, Partition, Rect};

/// Building the R-tree costs about as much as this many passes over all copies.
const SCANS_BEFORE_INDEX: usize = 32;

type Index = RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>;

/// One tile of a cover, with every copy of a shape that may reach it.
pub struct Scene<'a> {
    pub(crate) cover: &'a Cover,
    pub(crate) scale: Real,
    /// `None` for a finite region.
    pub(crate) lattice: Option<Lattice>,
    pub(crate) frame: Frame,
    /// The tile, or the finite region, in convex parts.
    pub(crate) partition: Partition,
    /// Each placed copy in the frame's coordinates. A copy's `id` is its place here.
    pub(crate) floats: Vec<FloatShape>,
    /// A shape that the scene treats as absent.
    pub(crate) left_out: Option<usize>,
    /// Empty where ids are the shapes' own numbers.
    copies: Vec<(usize, Offset)>,
    /// The grown shapes, where it pays to keep them.
    grown: Vec<Shape>,
    index: OnceLock<Index>,
    scans: AtomicUsize,
}

impl<'a> Scene<'a> {
    /// Places the shapes as written.
    pub fn new(cover: &'a Cover) -> Result<Self> {
        Self::at_scale(cover, &1.into())
    }

    /// The number of copies placed.
    pub fn copy_count(&self) -> usize {
        self.floats.len()
    }

    /// Whether every copy is plainly away from the tile.
    pub(crate) fn is_bare(&self) -> bool {
        let tile = self.partition.outer_box();
        !self
            .floats
            .iter()
            .any(|rough| rough.outer_box().meets(&tile))
    }

    /// Places the shapes grown by a positive factor.
    pub(crate) fn at_scale(cover: &'a Cover, scale: &Real) -> Result<Self> {
        let lattice = Lattice::of(&cover.region);
        let frame = Frame::around(&cover.region, lattice.as_ref());
        let partition = Partition::new(&cover.region, lattice.as_ref(), &frame)?;
        Self::assemble(cover, scale, lattice, frame, partition)
    }

    /// The same tile with the shapes, as written, grown by another factor.
    pub(crate) fn rescaled(&self, scale: &Real) -> Result<Self> {
        Self::assemble(
            self.cover,
            scale,
            self.lattice.clone(),
            self.frame.clone(),
            self.partition.clone(),
        )
    }

    fn assemble(
        cover: &'a Cover,
        scale: &Real,
        lattice: Option<Lattice>,
        frame: Frame,
        partition: Partition,
    ) -> Result<Self> {
        let (mut copies, mut grown, mut floats) = (Vec::new(), Vec::new(), Vec::new());
        match (cover.table(), &lattice) {
            (Some(table), None) if frame.is_near_origin() => {
                let scale = scale.tight_bounds();
                let rows = table.rows.par_iter().with_min_len(4096);
                rows.map(|row| FloatShape::of_row(row, table, scale, &frame))
                    .collect_into_vec(&mut floats);
            }
            _ => grown = cover.all_shapes().map(|shape| shape.grown(scale)).collect(),
        }
        let mut allowance = MAX_COPIES;
        for (number, shape) in grown.iter().enumerate() {
            let Some(lattice) = &lattice else {
                floats.push(FloatShape::of_shape(shape, &frame));
                continue;
            };
            // A little beyond the tile, since a proof may cover a rim round it.
            let window = [Bounds {
                lo: -1e-9,
                hi: 1.0 + 1e-9,
            }; 2];
            for offset in lattice.copies_reaching(shape, window, &mut allowance)? {
                copies.push((number, offset));
                floats.push(FloatShape::of_shape(
                    &shape.translated(&lattice.shift(offset)),
                    &frame,
                ));
            }
        }
        Ok(Self {
            cover,
            scale: scale.clone(),
            lattice,
            frame,
            partition,
            floats,
            copies,
            left_out: None,
            grown,
            index: OnceLock::new(),
            scans: AtomicUsize::new(0),
        })
    }

    /// Which of the cover's shapes a copy is of, and by how many periods it is moved.
    pub(crate) fn origin_of(&self, id: u32) -> (usize, Offset) {
        self.copies
            .get(id as usize)
            .copied()
            .unwrap_or((id as usize, [0, 0]))
    }

    /// A placed copy, exactly, in the cover's coordinates.
    pub(crate) fn shape(&self, id: u32) -> Shape {
        let (number, offset) = self.origin_of(id);
        let shape = self
            .grown
            .get(number)
            .cloned()
            .unwrap_or_else(|| self.cover.shape(number).grown(&self.scale));
        match &self.lattice {
            Some(lattice) => shape.translated(&lattice.shift(offset)),
            None => shape,
        }
    }

    /// Only the copies that may meet a box, less those of one shape.
    pub(crate) fn without(&self, number: usize, rect: &Rect) -> Self {
        let mut ids: Vec<_> = self
            .near(rect)
            .filter(|&id| self.origin_of(id).0 != number)
            .collect();
        ids.sort_unstable();
        Self {
            cover: self.cover,
            scale: self.scale.clone(),
            lattice: self.lattice.clone(),
            frame: self.frame.clone(),
            partition: self.partition.clone(),
            floats: ids.iter().map(|&id| self.floats[id as usize]).collect(),
            copies: ids.iter().map(|&id| self.origin_of(id)).collect(),
            left_out: Some(number),
            grown: Vec::new(),
            index: OnceLock::new(),
            scans: AtomicUsize::new(0),
        }
    }

    /// The ids of all copies that may meet a box, in no set order.
    pub(crate) fn near(&self, window: &Rect) -> impl Iterator<Item = u32> + use<> {
        let boxes = || self.floats.iter().map(FloatShape::outer_box).zip(0..);
        let ids: Vec<_> = if self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_BEFORE_INDEX {
            boxes()
                .filter(|(rect, _)| rect.meets(window))
                .map(|(_, id)| id)
                .collect()
        } else {
            let item =
                |(Rect { min, max }, id)| GeomWithData::new(Rectangle::from_corners(min, max), id);
            let index = self
                .index
                .get_or_init(|| RTree::bulk_load(boxes().map(item).collect()));
            let found =
                index.locate_in_envelope_intersecting(AABB::from_corners(window.min, window.max));
            found.map(|item| item.data).collect()
        };
        ids.into_iter()
    }
}
