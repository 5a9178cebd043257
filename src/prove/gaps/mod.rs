//! What the shapes leave of a tile: its area, and each gap with its outline and a witness.

mod hairlines;
mod list;
mod neighbourhood;
mod nested;
mod removable;

use super::area::{self, Coverage, Margins, Outline, Piece};
use super::filter::{Rect, Scene};
use super::overlay::tile_area;
use super::{Options, Undecided, Witness};
use crate::trusted::number::Bounds;
pub(crate) use list::{AREA_DIGITS, Gap, Gaps, Listing};
pub(crate) use nested::is_nested;
pub use removable::Removable;
pub(crate) use removable::removable;

/// With no more outlines than this, a second trace to complete a short list costs little.
const FEW_OUTLINES: usize = 200;

/// Measures what is left of a tile outside which the filter left only `open`, and lists its gaps.
/// `known` is a witness that some gap must account for.
pub(crate) fn survey(
    scene: &Scene,
    open: &[Rect],
    known: Option<&Witness>,
    listing: Listing,
    digits: u32,
    options: &Options,
) -> (Option<Coverage>, Result<Gaps, Undecided>) {
    let traced = options.check_time().and_then(|()| {
        let margins = Margins::outwards(scene.in_floats(options.k), tile_area(scene));
        let ids = margins.meeting(open);
        Ok((Outline::trace(margins, &ids, options)?, ids))
    });
    let (outline, ids) = match traced {
        Ok(traced) => traced,
        Err(cause) => return (None, Err(cause)),
    };
    let side =
        |rect: &Rect, axis: usize| Bounds::exact(rect.max[axis]) - Bounds::exact(rect.min[axis]);
    let at_most = open.iter().fold(Bounds::exact(0.0), |sum, rect| {
        sum + side(rect, 0) * side(rect, 1)
    });
    let list = || match listing {
        Listing::NONE => Ok(Gaps::default()),
        _ => list(scene, &outline, &ids, known, listing, options),
    };
    rayon::join(
        || area::measure(scene, &outline, &ids, at_most.hi, digits, options),
        list,
    )
}

/// The gaps within the outline of the shapes `ids`.
fn list(
    scene: &Scene,
    outline: &Outline,
    ids: &[u32],
    known: Option<&Witness>,
    listing: Listing,
    options: &Options,
) -> Result<Gaps, Undecided> {
    let is_wanted = listing == Listing::All || ids.len() + scene.border.edges.len() <= FEW_OUTLINES;
    let narrowed = is_wanted
        .then(|| Outline::trace(outline.margins.inwards(), ids, options))
        .transpose()?;
    let locate = |piece: &Piece| {
        let (place, room) = outline.open_place(piece)?;
        let shapes = outline.shapes_round(piece).into_iter();
        Some(Gap {
            shapes: shapes.map(|id| scene.origin_of(id).0).collect(),
            ..Gap::at(Witness::within(&scene.frame, place, room)?, place, room)
        })
    };
    let unit_area = scene.frame.unit.square().enclose(64);
    let mut gaps = Gaps::of(
        outline,
        narrowed.as_ref(),
        listing,
        &unit_area,
        locate,
        options,
    )?;
    if let (Listing::All, Some(narrowed)) = (listing, &narrowed) {
        for gap in hairlines::find(scene, outline, narrowed, known, &gaps.listed, options)? {
            gaps.add_untraced(gap);
        }
    }
    if let Some(witness) = known.filter(|_| gaps.listed.is_empty()) {
        let place = scene.frame.local(&witness.point()).to_f64();
        gaps.add_untraced(Gap::at(witness.clone(), place, 0.0));
    }
    Ok(gaps)
}
