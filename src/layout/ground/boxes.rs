//! A survey of one cell by quartering boxes, for shapes that the map places too roughly to trace.

use super::charts::{Depth, View};
use crate::prove::Options;
use crate::prove::erased::parallel;
use crate::prove::filter::Rect;
use crate::prove::filter::raster::Relation;
use crate::trusted::number::Bounds;

/// A level may have this many boxes, and this many more for each shape.
const MAX_BOXES: usize = 40_000;
const BOXES_PER_SHAPE: usize = 16;
/// Past this many quarterings, floats no longer tell a box's sides apart.
pub(super) const MAX_LEVELS: usize = 44;
/// The share of a box's side that a probe at its centre has.
const PROBE: f64 = 1e-3;

pub(super) struct Boxes {
    pub is_covered: bool,
    /// In squares of the panel's unit.
    pub uncovered: Bounds,
    /// A box that is proved to lie in a gap.
    pub opening: Option<Rect>,
}

pub(super) fn quarters(boxes: &[Rect]) -> Vec<Rect> {
    let halves = boxes.iter().flat_map(|rect| rect.halves());
    halves.flat_map(Rect::halves).collect()
}

impl View<'_> {
    /// Whenever it stops, each point of the cell is held, or lies in a bare box or an open one.
    pub fn survey_by_boxes(&self, options: &Options) -> Boxes {
        let most = MAX_BOXES + BOXES_PER_SHAPE * self.shapes().len();
        let depth = |rect: &Rect| match self.border.relation(rect) {
            Relation::Misses => Depth::Held,
            inside => match self.depth(rect, |_| true) {
                Depth::Bare if inside != Relation::Holds => Depth::Unsure,
                depth => depth,
            },
        };
        let (mut open, mut bare) = (vec![self.border.outer_box], Vec::new());
        for _ in 0..MAX_LEVELS {
            if open.is_empty() || 4 * open.len() > most || options.check_time().is_err() {
                break;
            }
            let boxes = quarters(&std::mem::take(&mut open));
            let depths = parallel::map_in_runs(&boxes, 64, depth);
            for (rect, depth) in boxes.into_iter().zip(depths) {
                match depth {
                    Depth::Held => {}
                    Depth::Bare => bare.push(rect),
                    Depth::Unsure => open.push(rect),
                }
            }
        }
        let area = |boxes: &[Rect]| {
            let areas = boxes.iter().map(|rect| self.panel.map.area_of(rect));
            areas.fold(Bounds::exact(0.0), |sum, area| sum + area)
        };
        // A long thin gap holds no whole box, but the centres of some.
        let probe = |rect: &Rect| Rect::at(rect.center()).padded(PROBE * rect.longer_side());
        let probed = || open.iter().map(probe).find(|probe| self.is_gap(probe));
        let bare_area = area(&bare);
        Boxes {
            is_covered: open.is_empty() && bare.is_empty(),
            uncovered: Bounds {
                lo: bare_area.lo.max(0.0),
                hi: (bare_area + area(&open)).hi,
            },
            opening: bare.first().copied().or_else(probed),
        }
    }
}
