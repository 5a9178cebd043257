//! The verdict and the uncovered area of a scene that exists only in floats.

use super::{Margins, Outline};
use crate::prove::filter::FloatScene;
use crate::prove::{Options, Undecided};
use crate::trusted::number::Bounds;

/// An enclosure no wider than this share of the tile is not worth a second trace.
const NARROW: f64 = 4e-7;

pub(crate) struct Assessment<'a> {
    /// Proved, with room for all errors of the floats.
    pub covered: bool,
    pub uncovered: Bounds,
    /// Of what the widened shapes leave.
    pub outline: Outline<'a>,
    /// Of what the narrowed shapes leave, if that had to be traced.
    pub narrowed: Option<Outline<'a>>,
}

/// `tile` is about the tile's area, and `weigh` may put another measure on each outline.
pub(crate) fn assess<'a>(
    scene: FloatScene<'a>,
    tile: f64,
    weigh: impl Fn(&mut Outline),
    options: &Options,
) -> Result<Assessment<'a>, Undecided> {
    let margins = Margins::outwards(scene, tile);
    let ids = margins.meeting(&[scene.border.outer_box]);
    let trace = |margins| {
        let mut outline = Outline::trace(margins, &ids, options)?;
        weigh(&mut outline);
        Ok(outline)
    };
    let outline = trace(margins)?;
    let (mut uncovered, mut covered, mut narrowed) = (outline.area(), false, None);
    if !(uncovered.lo > 0.0 && uncovered.hi - uncovered.lo < NARROW * tile) {
        let narrowed = narrowed.insert(trace(outline.margins.inwards())?);
        covered = narrowed.is_empty();
        uncovered.hi = if covered {
            0.0
        } else {
            uncovered.hi.min(narrowed.area().hi)
        };
    }
    uncovered.lo = uncovered.lo.max(0.0);
    Ok(Assessment {
        covered,
        uncovered,
        outline,
        narrowed,
    })
}
