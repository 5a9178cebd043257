//! Patches that touch one another, to be overlaid together.

use geo::MultiPolygon;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::prove::Patch;
use crate::prove::filter::{Rect, Scene};
use crate::prove::overlay::{Fit, Window};

/// The sides of a whole circle's polygon, at least and at most.
const SEGMENTS: [usize; 2] = [16, 512];

pub(super) struct Cluster {
    pub patches: Vec<Patch>,
    pub window: Window,
    ids: Vec<u32>,
}

/// How fine the polygons over these patches can be, for about `sides` sides in all.
pub(super) fn segments_for(patches: &[Patch], sides: usize) -> usize {
    let polygons: usize = patches.iter().map(|patch| patch.candidates.len()).sum();
    (sides / polygons.max(1)).clamp(SEGMENTS[0], SEGMENTS[1])
}

pub(super) fn clusters(patches: Vec<Patch>, segments: usize) -> Vec<Cluster> {
    let boxes = patches.iter().enumerate().map(|(number, patch)| {
        GeomWithData::new(
            Rectangle::from_corners(patch.rect.min, patch.rect.max),
            number,
        )
    });
    let index = RTree::bulk_load(boxes.collect());
    let mut unclaimed: Vec<_> = patches.into_iter().map(Some).collect();
    let mut clusters = Vec::new();
    for first in 0..unclaimed.len() {
        let (mut members, mut next): (Vec<_>, _) =
            (unclaimed[first].take().into_iter().collect(), 0);
        while let Some(Rect { min, max }) = members.get(next).map(|patch| patch.rect.padded(1e-14))
        {
            let mut touching: Vec<_> = index
                .locate_in_envelope_intersecting(AABB::from_corners(min, max))
                .map(|item| item.data)
                .collect();
            touching.sort_unstable();
            members.extend(
                touching
                    .into_iter()
                    .filter_map(|number| unclaimed[number].take()),
            );
            next += 1;
        }
        if !members.is_empty() {
            clusters.push(Cluster::new(members, segments));
        }
    }
    clusters
}

impl Cluster {
    fn new(patches: Vec<Patch>, segments: usize) -> Self {
        let mut ids: Vec<_> = patches
            .iter()
            .flat_map(|patch| &patch.candidates)
            .copied()
            .collect();
        ids.sort_unstable();
        ids.dedup();
        let rect = patches
            .iter()
            .map(|patch| patch.rect)
            .fold(Rect::EMPTY, Rect::union);
        Self {
            window: Window::over(rect, segments),
            patches,
            ids,
        }
    }

    pub fn uncovered(&self, scene: &Scene, k: usize, fit: Fit) -> MultiPolygon {
        let boxes: Vec<_> = self
            .patches
            .iter()
            .map(|patch| (patch.part, patch.rect))
            .collect();
        self.window.uncovered(scene, &boxes, &self.ids, k, fit)
    }
}
