//! A list of gaps, which knows whether it is complete.

use std::cmp::Reverse;

use rayon::prelude::*;
use rug::Rational;

use crate::Enclosure;
use crate::prove::area::{Outline, Piece, significant};
use crate::prove::erased::parallel;
use crate::prove::{Options, Undecided, Witness};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Interval;

/// The corners that all outlines may have together, and the sides of a whole turn at least and at most.
const CORNERS: f64 = 200_000.0;
const FEWEST_SIDES: f64 = 32.0;
const MOST_SIDES: f64 = 512.0;
pub(crate) const AREA_DIGITS: u32 = 8;

/// Which gaps to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    /// This many, without outlines.
    Largest(usize),
    All,
}

impl Listing {
    pub const NONE: Self = Self::Largest(0);
}

pub(crate) struct Gap {
    /// For a gap that was not traced, its lower end is zero.
    pub area: Option<Enclosure>,
    pub witness: Witness,
    /// The witness in the frame that the gap was traced in.
    pub place: Vec2<f64>,
    /// All within this distance of that, along both axes, is proved uncovered.
    pub room: f64,
    /// The outline and its holes there, as polygons with their corners on the true arcs.
    pub rings: Vec<Vec<Vec2<f64>>>,
    /// The shapes that border it, by number.
    pub shapes: Vec<usize>,
    /// Which frame that is, where there are several.
    pub chart: usize,
}

impl Gap {
    /// A gap of which only a point is known.
    pub fn at(witness: Witness, place: Vec2<f64>, room: f64) -> Self {
        Self {
            area: None,
            witness,
            place,
            room,
            rings: Vec::new(),
            shapes: Vec::new(),
            chart: 0,
        }
    }
}

/// The default is a list of which nothing is known: it is empty, and not complete.
#[derive(Default)]
pub(crate) struct Gaps {
    /// Largest first.
    pub listed: Vec<Gap>,
    /// How many more are proved to have an area.
    unlisted: usize,
    is_complete: bool,
}

impl Gaps {
    pub fn new(listed: Vec<Gap>, unlisted: usize, is_complete: bool) -> Self {
        Self {
            listed,
            unlisted,
            is_complete,
        }
    }

    /// Those of a region that is proved covered.
    pub fn none() -> Self {
        Self {
            is_complete: true,
            ..Self::default()
        }
    }

    /// The pieces of an outline, where `unit_area` is that of its frame. `locate` finds a piece's
    /// witness and its shapes. Only `narrowed`, the outline of what the narrowed shapes leave, can
    /// show that there is no other gap.
    pub fn of(
        outline: &Outline,
        narrowed: Option<&Outline>,
        listing: Listing,
        unit_area: &Interval,
        locate: impl Fn(&Piece) -> Option<Gap> + Sync,
        options: &Options,
    ) -> Result<Self, Undecided> {
        let pieces = outline.pieces();
        let sides = (CORNERS / outline.turns().max(1.0)).clamp(FEWEST_SIDES, MOST_SIDES);
        let gap = |piece: &Piece| {
            let mut gap = locate(piece)?;
            gap.shapes.sort_unstable();
            gap.shapes.dedup();
            gap.area = significant(&(unit_area * Interval::from(piece.area)), AREA_DIGITS);
            if listing == Listing::All {
                gap.rings = outline.rings(piece, sides);
            }
            Some(gap)
        };
        let (wanted, others) = pieces.split_at(match listing {
            Listing::Largest(count) => count.min(pieces.len()),
            Listing::All => pieces.len(),
        });
        let located = parallel::try_map(wanted, |piece| options.check_time().map(|()| gap(piece)))?;
        let listed: Vec<_> = located.into_iter().flatten().collect();
        let unlisted = others.iter().filter(|piece| piece.area.lo > 0.0).count();
        Ok(Self {
            is_complete: listed.len() + unlisted == pieces.len()
                && narrowed.is_some_and(has_no_other_gap),
            listed,
            unlisted,
        })
    }

    /// How many gaps are proved to exist.
    pub fn count(&self) -> usize {
        self.listed.len() + self.unlisted
    }

    /// Whether every uncovered point is proved to lie in a gap that is counted, or in its margins.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Adds a gap that the trace did not show, and so may not be the only such.
    pub fn add_untraced(&mut self, gap: Gap) {
        self.listed.push(gap);
        self.is_complete = false;
    }

    /// Adds the gaps of another part of the region.
    pub fn join(&mut self, other: Self, listing: Listing) {
        self.listed.extend(other.listed);
        let size = |gap: &Gap| gap.area.as_ref().map(|area| area.hi().clone());
        self.listed.sort_by_cached_key(|gap| Reverse(size(gap)));
        self.unlisted += other.unlisted;
        self.is_complete &= other.is_complete;
        if let Listing::Largest(count) = listing {
            self.unlisted += self.listed.len().saturating_sub(count);
            self.listed.truncate(count);
        }
    }

    /// No gap is larger than what the others leave of the uncovered area. Afterwards neither end of
    /// its enclosure exceeds that of the whole.
    pub fn fit_within(&mut self, uncovered: &Enclosure) {
        let areas = self.listed.iter().filter_map(|gap| gap.area.as_ref());
        let spare = areas.fold(uncovered.hi().clone(), |rest, area| rest - area.lo());
        let spare = spare.max(Rational::new());
        let fit = |gap: &mut Gap| {
            let (least, most, decimals) = match &gap.area {
                Some(area) => (area.lo().clone(), area.hi(), area.decimals()),
                None => (Rational::new(), uncovered.hi(), 0),
            };
            let left = Rational::from(&least + &spare);
            let fitted = [(&least).min(uncovered.lo()), most.min(&left)];
            if gap.area.is_none() || fitted != [&least, most] {
                let decimals = decimals.max(uncovered.decimals());
                gap.area = Some(Enclosure::new(fitted[0], fitted[1], decimals));
            }
        };
        self.listed.par_iter_mut().with_min_len(1_024).for_each(fit);
    }
}

/// Whatever is uncovered lies in what the narrowed shapes leave. Each piece of that must have a
/// point which even the widened shapes leave, and which therefore lies in a traced gap.
fn has_no_other_gap(narrowed: &Outline) -> bool {
    let has_gap = |piece: &Piece| narrowed.open_place(piece).is_some();
    narrowed.misses_no_piece() && narrowed.pieces().par_iter().with_min_len(64).all(has_gap)
}
