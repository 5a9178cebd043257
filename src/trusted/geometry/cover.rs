//! A region with its shapes.

use std::any::Any;
use std::fmt::Debug;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::{Point, Region, Shape, Sight};
use crate::trusted::number::Real;
use crate::{Error, Result};

/// A region and the shapes that are meant to cover it, with every number exact.
///
/// Get one from [`CoverFile::cover`](crate::CoverFile::cover).
#[derive(Clone, Debug)]
pub struct Cover {
    pub(crate) region: Region,
    /// For a plane or a strip, one period's shapes.
    pub(crate) shapes: Shapes,
    /// The `[mirror]` fragment, after any affine map.
    pub(crate) fragment: Option<Vec<Point>>,
    /// Shapes that are congruent because one table of a file made them. Empty if not known.
    pub(crate) images: Vec<Range<usize>>,
    /// For a family's cover, what must hold for each of its shapes to be one of a member's own.
    pub(crate) kept: Vec<Kept>,
    /// How many shapes its file asks to hold each point.
    pub(crate) k: usize,
    /// If it has one, all its shapes are there, and `shapes` is empty.
    pub(crate) sight: Option<Arc<Sight>>,
}

/// Where `gap` is zero or tiny, the reader may drop one of these shapes as a copy of another.
#[derive(Clone, Debug)]
pub(crate) struct Kept {
    pub shapes: Range<usize>,
    pub gap: Real,
}

#[derive(Clone, Debug)]
pub(crate) enum Shapes {
    Listed(Vec<Shape>),
    Stored(Arc<dyn ShapeStore>),
}

/// Shapes kept in some compact form. A certificate's never are.
pub(crate) trait ShapeStore: Any + Debug + Send + Sync + RefUnwindSafe {
    fn count(&self) -> usize;
    fn shape(&self, index: usize) -> Shape;
    fn total_area(&self) -> Real;
}

impl Cover {
    pub(crate) fn new(region: Region, shapes: Shapes) -> Self {
        Self {
            region,
            shapes,
            fragment: None,
            images: Vec::new(),
            kept: Vec::new(),
            k: 1,
            sight: None,
        }
    }

    pub(crate) fn of_sight(region: Region, sight: Sight) -> Self {
        Self {
            sight: Some(sight.into()),
            ..Self::new(region, Shapes::Listed(Vec::new()))
        }
    }

    /// What all code must ask that works from [`Self::shape`].
    pub(crate) fn require_plain(&self) -> Result<()> {
        self.sight
            .as_ref()
            .map_or(Ok(()), |_| Err(Self::not_plain()))
    }

    pub(crate) fn not_plain() -> Error {
        Error::limit(
            "this command cannot honour walls, blind zones, polygons, cameras or unlimited range",
        )
        .with_hint("`verify`, `draw` and `check` can")
    }

    /// The number of shapes; for a plane or a strip, in one period.
    pub fn shape_count(&self) -> usize {
        match (&self.sight, &self.shapes) {
            (Some(sight), _) => sight.shape_count(),
            (None, Shapes::Listed(shapes)) => shapes.len(),
            (None, Shapes::Stored(store)) => store.count(),
        }
    }

    pub(crate) fn shape(&self, index: usize) -> Shape {
        match &self.shapes {
            Shapes::Listed(shapes) => shapes[index].clone(),
            Shapes::Stored(store) => store.shape(index),
        }
    }

    pub(crate) fn all_shapes(&self) -> impl Iterator<Item = Shape> {
        (0..self.shape_count()).map(|index| self.shape(index))
    }

    /// `None` unless the region is a strip.
    pub(crate) fn shapes_per_length(&self) -> Option<Real> {
        let Region::Strip { period, .. } = &self.region else {
            return None;
        };
        Some(Real::from(rug::Integer::from(self.shape_count())) / period)
    }

    /// The density by its definition: the shapes' whole area over the tile's.
    pub(crate) fn density(&self) -> Real {
        let area = match &self.shapes {
            Shapes::Listed(shapes) => {
                Real::sum(&shapes.iter().map(Shape::area).collect::<Vec<_>>())
            }
            Shapes::Stored(store) => store.total_area(),
        };
        area / self.region.area()
    }
}
