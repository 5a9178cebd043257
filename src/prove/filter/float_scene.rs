//! Shapes over a tile, all in floats with bounds on their errors.

use rayon::prelude::*;

use super::raster::{Relation, relation};
use super::{Border, BoxIndex, FloatShape, Rect};

/// How often a shape's box is halved in showing that it misses the tile.
const HALVINGS: u32 = 16;

#[derive(Clone, Copy)]
pub(crate) struct FloatScene<'a> {
    pub shapes: &'a [FloatShape],
    /// Of the shapes' boxes.
    pub index: &'a BoxIndex,
    pub border: &'a Border,
    pub k: usize,
}

/// Some of a scene's shapes.
pub(crate) struct Selection {
    /// The id that each had there.
    pub ids: Vec<u32>,
    shapes: Vec<FloatShape>,
    index: BoxIndex,
    k: usize,
}

impl FloatScene<'_> {
    /// The shapes that may meet the tile's box.
    pub fn near_tile(&self) -> Selection {
        let mut ids = self.index.near(&self.border.outer_box);
        ids.sort_unstable();
        let shapes: Vec<_> = ids
            .iter()
            .map(|&id| self.shapes[id as usize].clone())
            .collect();
        Selection {
            index: BoxIndex::new(shapes.iter().map(FloatShape::outer_box)),
            ids,
            shapes,
            k: self.k,
        }
    }
}

impl Selection {
    pub fn over<'a>(&'a self, border: &'a Border) -> FloatScene<'a> {
        FloatScene {
            shapes: &self.shapes,
            index: &self.index,
            border,
            k: self.k,
        }
    }
}

impl Border {
    /// For each shape, false only if it is proved to miss the tile.
    pub fn reached_by(&self, shapes: &[FloatShape]) -> Vec<bool> {
        let reaches = |shape: &FloatShape| {
            self.relation(&Rect::at(shape.center)) == Relation::Holds
                || self.may_share(
                    shape,
                    shape.outer_box().intersection(self.outer_box),
                    HALVINGS,
                )
        };
        shapes.par_iter().with_min_len(4_096).map(reaches).collect()
    }

    fn may_share(&self, shape: &FloatShape, rect: Rect, halvings: u32) -> bool {
        if rect.size().iter().any(|&side| side < 0.0) {
            return false;
        }
        match [relation(shape, &rect), self.relation(&rect)] {
            [Relation::Misses, _] | [_, Relation::Misses] => false,
            [Relation::Unsure, Relation::Unsure] if halvings > 0 => rect
                .halves()
                .into_iter()
                .any(|half| self.may_share(shape, half, halvings - 1)),
            _ => true,
        }
    }
}
