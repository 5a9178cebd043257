//! A strip's cover, and the plane cover that mirroring it in its edges makes.

use std::cmp::Ordering;

use super::classifier::{Classifier, outline};
use crate::trusted::geometry::{AffineMap, Point, Region};
use crate::trusted::number::Real;
use crate::{Error, Result};

impl Classifier<'_> {
    fn strip(&self) -> Result<(Real, Real)> {
        match &self.cover.region {
            Region::Strip { width, period } => Ok((width.clone(), period.clone())),
            _ => Err(Error::input(
                "this claim is about a strip, and the region is not one",
            )),
        }
    }

    /// `Greater` inside the strip, `Equal` on an edge, `Less` outside.
    pub(super) fn depth_in_strip(&mut self, point: &Point) -> Result<Ordering> {
        let (width, _) = self.strip()?;
        Ok(self.sign(&point.y)?.min(self.sign(&(width - &point.y))?))
    }

    /// A centre or an apex that lies strictly inside the strip.
    pub fn center_inside(&mut self) -> Result<Option<Point>> {
        for shape in self.cover.all_shapes() {
            if self.depth_in_strip(shape.center())?.is_gt() {
                return Ok(Some(shape.center().clone()));
            }
        }
        Ok(None)
    }

    /// The density of the mirrored plane, in which images that coincide count once.
    pub fn mirrored_plane_density(&mut self) -> Result<Real> {
        let (width, period) = self.strip()?;
        let height = width * Real::from(2);
        let axes = AffineMap::translation(Point::origin()).columns;
        let mirror = AffineMap::reflection(&Point::origin(), &axes[0]);
        let shapes: Vec<_> = self.cover.all_shapes().collect();
        let outlines: Vec<_> = shapes.iter().map(|shape| outline(shape, &axes)).collect();
        let mut areas: Vec<_> = shapes.iter().map(|shape| shape.area()).collect();
        'images: for image in shapes.iter().filter_map(|shape| shape.mapped(&mirror)) {
            let seen = outline(&image, &axes);
            for (shape, known) in shapes.iter().zip(&outlines) {
                let apart = image.center() - shape.center();
                if self.all_whole(&[apart.x / &period, apart.y / &height])?
                    && self.all_equal(&seen, known)?
                {
                    continue 'images;
                }
            }
            areas.push(image.area());
        }
        Ok(Real::sum(&areas) / (period * height))
    }
}
