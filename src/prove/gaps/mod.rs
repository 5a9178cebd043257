//! What the shapes leave of a tile: its area, and each gap with its outline and a witness.

mod hairlines;
mod neighbourhood;
mod nested;
mod removable;

use rayon::prelude::*;

use super::area::{self, Coverage, Margins, Outline, Piece, significant};
use super::filter::{Rect, Scene};
use super::overlay::tile_area;
use super::{Options, Undecided, Witness};
use crate::Enclosure;
use crate::trusted::geometry::Vec2;
use crate::trusted::number::{Bounds, Interval};
pub use removable::Removable;
pub(crate) use removable::removable;

/// The corners that all outlines may have together, and the sides of a whole turn at least and at most.
const CORNERS: f64 = 200_000.0;
const SIDES: [f64; 2] = [32.0, 512.0];

/// Which gaps to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// This many, without outlines.
    Largest(usize),
    All,
}

pub(crate) struct Gap {
    /// For a gap too thin for floats, its lower end is zero.
    pub area: Option<Enclosure>,
    pub witness: Witness,
    /// The witness in the frame that the gap was traced in.
    pub place: Vec2<f64>,
    /// The outline and its holes there, as polygons with their corners on the true arcs.
    pub rings: Vec<Vec<Vec2<f64>>>,
    /// The shapes that border it, by number.
    pub shapes: Vec<usize>,
    /// Which frame that is, where there are several.
    pub chart: usize,
}

#[derive(Default)]
pub(crate) struct Gaps {
    /// Largest first.
    pub listed: Vec<Gap>,
    /// How many are proved to have an area.
    pub measured: usize,
}

impl Gaps {
    /// `unit_area` is that of the outline's frame. `witness` turns a point, with the room that is
    /// proved uncovered round it, into a witness; `number` turns an id into a shape's number.
    pub fn of(
        outline: &Outline,
        listing: Listing,
        unit_area: &Interval,
        witness: impl Fn(Vec2<f64>, f64) -> Option<Witness> + Sync,
        number: impl Fn(u32) -> usize + Sync,
        options: &Options,
    ) -> Result<Self, Undecided> {
        let pieces = outline.pieces();
        let sides = (CORNERS / outline.turns().max(1.0)).clamp(SIDES[0], SIDES[1]);
        let gap = |piece: &Piece| {
            let (place, room) = outline.open_place(piece)?;
            let mut shapes: Vec<_> = outline
                .shapes_round(piece)
                .into_iter()
                .map(&number)
                .collect();
            shapes.sort_unstable();
            shapes.dedup();
            Some(Gap {
                area: significant(&(unit_area * Interval::from(piece.area)), 8),
                witness: witness(place, room)?,
                place,
                rings: match listing {
                    Listing::All => outline.rings(piece, sides),
                    Listing::Largest(_) => Vec::new(),
                },
                shapes,
                chart: 0,
            })
        };
        let count = match listing {
            Listing::Largest(count) => count.min(pieces.len()),
            Listing::All => pieces.len(),
        };
        let listed = pieces[..count]
            .par_iter()
            .with_min_len(64)
            .map(|piece| options.check_time().map(|()| gap(piece)));
        Ok(Self {
            listed: listed
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten()
                .collect(),
            measured: pieces.iter().filter(|piece| piece.area.lo > 0.0).count(),
        })
    }
}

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
    let list = || {
        if listing == Listing::Largest(0) {
            return Ok(Gaps::default());
        }
        let unit_area = scene.frame.unit.square().enclose(64);
        let witness = |place, room| Witness::within(&scene.frame, place, room);
        let mut gaps = Gaps::of(
            &outline,
            listing,
            &unit_area,
            witness,
            |id| scene.origin_of(id).0,
            options,
        )?;
        if listing == Listing::All {
            let thin = hairlines::find(scene, &outline, &ids, known, &gaps.listed, options)?;
            gaps.listed.extend(thin);
        }
        Ok(gaps)
    };
    rayon::join(
        || area::measure(scene, &outline, &ids, at_most.hi, digits, options),
        list,
    )
}
