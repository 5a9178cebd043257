//! Gaps too thin for floats, which widening the shapes has closed.
//!
//! Narrowing them instead opens a speck at each such place, with tiny stretches of outline. The
//! exact prover is asked about those that the filter cannot dismiss.

use super::Gap;
use super::neighbourhood::hairline_witnesses;
use crate::prove::area::{Outline, significant};
use crate::prove::erased::parallel;
use crate::prove::filter::{BoxIndex, Rect, Scene, open_boxes_within, patches};
use crate::prove::{Options, Undecided, Witness};
use crate::trusted::number::{Bounds, Interval};

/// A stretch shorter than this many margins is tiny.
const SPECK: f64 = 300.0;

/// One box for each group of boxes that meet the first of the group.
fn grouped(boxes: &[Rect]) -> Vec<(usize, Rect)> {
    let (index, mut taken) = (
        BoxIndex::new(boxes.iter().copied()),
        vec![false; boxes.len()],
    );
    let mut groups = Vec::new();
    for first in 0..boxes.len() {
        if !taken[first] {
            let near = index.near(&boxes[first]).into_iter().map(|id| id as usize);
            let members = near.filter(|&id| !std::mem::replace(&mut taken[id], true));
            groups.push((
                first,
                members.fold(boxes[first], |all, id| all.union(boxes[id])),
            ));
        }
    }
    groups
}

pub(super) fn find(
    scene: &Scene,
    outline: &Outline,
    narrowed: &Outline,
    known: Option<&Witness>,
    listed: &[Gap],
    options: &Options,
) -> Result<Vec<Gap>, Undecided> {
    let size = SPECK * outline.margins.least();
    let specks: Vec<_> = narrowed
        .short_stretches(size)
        .map(|rect| rect.padded(size))
        .collect();
    let specks: Vec<_> = grouped(&specks).into_iter().map(|group| group.1).collect();
    let mut open = open_boxes_within(scene, options.k, &specks);
    open.iter_mut().for_each(|open| open.opening = None);
    // A region too fine to cut into parts leaves its hairlines unlisted.
    let mut witnesses =
        hairline_witnesses(scene, options, patches(scene, open).unwrap_or_default());
    options.check_time()?;
    let is_needed = listed.is_empty() && witnesses.is_empty();
    witnesses.extend(known.cloned());
    let place = |witness: Witness| (scene.frame.local(&witness.point()).to_f64(), witness);
    let mut found = parallel::map(&witnesses, |witness| place(witness.clone()));
    // The search for a witness climbs, and so may end in a gap that is listed already.
    found.retain(|found| is_needed || !outline.margins.miss(&Rect::at(found.0)));
    let places: Vec<_> = found
        .iter()
        .map(|found| Rect::at(found.0).padded(size))
        .collect();
    // All hairlines together lie between the narrowed shapes and the widened ones.
    let between = Bounds {
        lo: 0.0,
        hi: (narrowed.area() - outline.area()).hi,
    };
    let area = significant(
        &(&*scene.frame.unit.square().enclose(64) * Interval::from(between)),
        2,
    );
    let gap = |(first, rect): (usize, Rect)| {
        let mut shapes: Vec<_> = scene
            .outlines_near(&rect)
            .map(|id| scene.origin_of(id).0)
            .collect();
        shapes.sort_unstable();
        shapes.dedup();
        let (place, witness) = found[first].clone();
        Gap {
            area: area.clone(),
            shapes,
            ..Gap::at(witness, place, 0.0)
        }
    };
    Ok(grouped(&places).into_iter().map(gap).collect())
}
