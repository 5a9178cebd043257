//! The filter's open boxes, each paired with the convex parts of the tile that it may meet.

use super::blocks::{OpenBox, open_boxes};
use super::{FloatPart, Part, Rect, Scene};
use crate::Result;
use crate::trusted::geometry::Vec2;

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

/// Every point of the tile outside the returned patches is proved to lie in `k` copies.
pub(crate) fn open_patches(scene: &Scene, k: usize) -> Result<Vec<Patch>> {
    patches(scene, open_boxes(scene, k))
}

/// The tile is cut into parts only if there is a box.
pub(crate) fn patches(scene: &Scene, boxes: Vec<OpenBox>) -> Result<Vec<Patch>> {
    let mut patches = Vec::with_capacity(boxes.len());
    for OpenBox {
        rect,
        mut candidates,
        opening,
    } in boxes
    {
        let partition = scene.checked_partition()?;
        let mut parts = partition.index.near(&rect);
        parts.retain(|&part| may_meet(&partition.parts[part as usize], &rect));
        parts.sort_unstable();
        let holds = |&part: &u32| {
            opening.is_some_and(|point| may_meet(&partition.parts[part as usize], &Rect::at(point)))
        };
        let opened = parts.iter().copied().find(holds);
        for &part in &parts {
            patches.push(Patch {
                rect,
                part: part as usize,
                candidates: match Some(&part) == parts.last() {
                    true => std::mem::take(&mut candidates),
                    false => candidates.clone(),
                },
                opening: opening.filter(|_| opened == Some(part)),
            });
        }
    }
    Ok(patches)
}

fn may_meet(part: &Part, rect: &Rect) -> bool {
    let FloatPart::Polygon(corners) = &part.rough else {
        return true;
    };
    // A side in floats may point anywhere; the limit makes its half-plane hold the part regardless.
    let parts_them = |side: Vec2<f64>| {
        let normal = side.perpendicular().over(&side.length_squared().sqrt());
        let least = corners
            .iter()
            .map(|corner| normal.dot(corner))
            .fold(f64::INFINITY, f64::min);
        rect.corners()
            .iter()
            .all(|corner| normal.dot(corner) < least - 2.0 * part.error)
    };
    let sides = corners
        .iter()
        .zip(corners.iter().cycle().skip(1))
        .map(|(from, to)| to - from);
    part.outer_box.meets(rect)
        && !sides
            .filter(|side| side.length_squared() > 1e-100)
            .any(parts_them)
}
