//! The shapes that reach one tile, grown to a scale, in exact and in rough form.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use crate::Result;
use crate::trusted::geometry::{Cover, Lattice, MAX_COPIES, Offset, Point, Shape};
use crate::trusted::number::{Bounds, Real};

use super::raster::{Relation, relation};
use super::{Border, BoxIndex, FloatScene, FloatShape, Frame, Part, Partition, Rect};

/// Building the index costs about as much as this many passes over all copies.
const SCANS_BEFORE_INDEX: usize = 16;

/// One tile of a cover, with every copy of a shape that may reach it.
pub struct Scene<'a> {
    pub(crate) cover: &'a Cover,
    pub(crate) scale: Real,
    /// `None` for a finite region.
    pub(crate) lattice: Option<Lattice>,
    pub(crate) frame: Frame,
    pub(crate) border: Arc<Border>,
    partition: Arc<OnceLock<Result<Partition>>>,
    /// Each placed copy in the frame's coordinates. A copy's `id` is its place here.
    pub(crate) floats: Vec<FloatShape>,
    /// A shape that the scene treats as absent.
    pub(crate) left_out: Option<usize>,
    /// Empty where ids are the shapes' own numbers.
    copies: Vec<(usize, Offset)>,
    /// The grown shapes, where it pays to keep them.
    grown: Vec<Shape>,
    index: OnceLock<BoxIndex>,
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

    /// Places the shapes grown by a positive factor.
    pub(crate) fn at_scale(cover: &'a Cover, scale: &Real) -> Result<Self> {
        cover.require_plain()?;
        let lattice = Lattice::of(&cover.region);
        let frame = Frame::around(&cover.region, lattice.as_ref());
        let border = Border::of(&cover.region, lattice.as_ref(), &frame)?.into();
        Self::assemble(cover, scale, lattice, frame, border, Arc::default())
    }

    /// The same tile with the shapes, as written, grown by another factor.
    pub(crate) fn rescaled(&self, scale: &Real) -> Result<Self> {
        Self::assemble(
            self.cover,
            scale,
            self.lattice.clone(),
            self.frame.clone(),
            self.border.clone(),
            self.partition.clone(),
        )
    }

    fn assemble(
        cover: &'a Cover,
        scale: &Real,
        lattice: Option<Lattice>,
        frame: Frame,
        border: Arc<Border>,
        partition: Arc<OnceLock<Result<Partition>>>,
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
            border,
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
        let ids: Vec<_> = self
            .near(rect)
            .filter(|&id| self.origin_of(id).0 != number)
            .collect();
        Self {
            cover: self.cover,
            scale: self.scale.clone(),
            lattice: self.lattice.clone(),
            frame: self.frame.clone(),
            border: self.border.clone(),
            partition: self.partition.clone(),
            floats: ids
                .iter()
                .map(|&id| self.floats[id as usize].clone())
                .collect(),
            copies: ids.iter().map(|&id| self.origin_of(id)).collect(),
            left_out: Some(number),
            grown: Vec::new(),
            index: OnceLock::new(),
            scans: AtomicUsize::new(0),
        }
    }

    /// A copy of the shapes as written, grown by a factor instead.
    pub(crate) fn grown_floats(&self, id: u32, scale: f64) -> FloatShape {
        let number = self.origin_of(id).0;
        match self.cover.table().filter(|_| self.grown.is_empty()) {
            Some(table) => FloatShape::of_row(
                &table.rows[number],
                table,
                Bounds::exact(scale),
                &self.frame,
            ),
            None => Real::from_f64(scale).map_or(FloatShape::ANYWHERE, |scale| {
                FloatShape::of_shape(&self.cover.shape(number).grown(&scale), &self.frame)
            }),
        }
    }

    /// The tile, or the finite region, in convex parts that are proved to leave nothing out.
    /// Cutting it up is dear, so it is done only when first asked for.
    pub(crate) fn checked_partition(&self) -> Result<&Partition> {
        let cut = || Partition::new(self.cover, self.lattice.as_ref(), &self.frame);
        self.partition
            .get_or_init(cut)
            .as_ref()
            .map_err(Clone::clone)
    }

    /// With a convex polygon as its only part, unchecked. It serves to plan a tree that others check.
    pub(crate) fn with_one_part(self, corners: Vec<Point>) -> Self {
        let part = Part::polygon(Vec::new(), corners, &self.frame);
        let index = BoxIndex::new([part.outer_box].into_iter());
        let partition = Partition {
            parts: vec![part],
            index,
            seams: Vec::new(),
        };
        Self {
            partition: OnceLock::from(Ok(partition)).into(),
            ..self
        }
    }

    /// Those parts, or none if the tile is too fine to cut up. A proof reaches them through a patch,
    /// which exists only if they do.
    pub(crate) fn parts(&self) -> &[Part] {
        self.checked_partition()
            .map_or(&[], |partition| &partition.parts)
    }

    pub(crate) fn in_floats(&self, k: usize) -> FloatScene<'_> {
        FloatScene {
            shapes: &self.floats,
            index: self.index(),
            border: &self.border,
            k,
        }
    }

    pub(crate) fn index(&self) -> &BoxIndex {
        self.index
            .get_or_init(|| BoxIndex::new(self.floats.iter().map(FloatShape::outer_box)))
    }

    /// The ids of all copies that may meet a box, in order.
    pub(crate) fn near(&self, window: &Rect) -> impl Iterator<Item = u32> + use<> {
        let meets = |&id: &u32| self.floats[id as usize].outer_box().meets(window);
        let scans = self.index.get().is_none()
            && self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_BEFORE_INDEX;
        let mut ids: Vec<_> = match scans {
            true => (0..self.floats.len() as u32).filter(meets).collect(),
            false => self
                .index()
                .near(window)
                .into_iter()
                .filter(meets)
                .collect(),
        };
        ids.sort_unstable();
        ids.into_iter()
    }

    /// The copies whose outlines may pass through a box.
    pub(crate) fn outlines_near(&self, rect: &Rect) -> impl Iterator<Item = u32> {
        self.near(rect)
            .filter(|&id| relation(&self.floats[id as usize], rect) == Relation::Unsure)
    }
}
