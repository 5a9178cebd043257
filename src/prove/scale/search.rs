//! The covering scale to a few digits, from the float filter alone.
//!
//! Boxes are quartered until `k` shapes, grown to just above the greatest need seen, are proved to
//! hold each. The cost follows the gaps, and the region is never cut into convex parts.

use rayon::prelude::*;
use rug::Rational;

use crate::Enclosure;
use crate::prove::Options;
use crate::prove::erased::OrderBy;
use crate::prove::filter::raster::Relation;
use crate::prove::filter::{FloatScene, Rect};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::power_of_ten;

/// How many digits of a gap's size its repairing factor shows.
pub(in crate::prove) const REPAIR_DIGITS: u32 = 6;
/// Floats resolve no more decimals of a scale than this.
pub(crate) const MAX_DECIMALS: u32 = 10;
/// More open boxes than this mean a ridge of equal need, which is work for the exact prover.
const MAX_BOXES: usize = 4_096;
/// A probe on an edge lies at most this much of a box's size outside it.
const PROBE_REACH: f64 = 0.25;
const MAX_LEVELS: usize = 48;
/// The largest boxes go first, since they mostly set the scale. The rest go in runs of a fixed
/// length, so the result does not depend on the thread count.
const LEADERS: usize = 32;
const RUN: usize = 1_024;

/// Shapes that can be grown.
pub(crate) trait Growing: Sync {
    type Grown;
    /// About the scale at which a shape reaches a point. It only guides.
    fn need(&self, id: u32, point: Vec2<f64>) -> f64;
    fn grown(&self, id: u32, scale: f64) -> Self::Grown;
    /// How the true grown shape lies to a box.
    fn relation(&self, grown: &Self::Grown, rect: &Rect) -> Relation;
    /// The share by which a need and a grown shape may disagree.
    fn blur(&self, _scale: f64) -> f64 {
        1e-9
    }
}

/// The neediest point of the tile seen so far.
#[derive(Clone, Copy)]
struct Neediest {
    need: f64,
    point: Vec2<f64>,
}

struct Search<'a, G> {
    scene: FloatScene<'a>,
    shapes: &'a G,
    /// The longest side of any shape's box.
    largest: f64,
    options: &'a Options,
}

/// The decimals that show [`REPAIR_DIGITS`] of a scale's excess over 1.
fn decimals_for(scale: f64) -> u32 {
    let zeros = if scale > 1.0 {
        -(scale - 1.0).log10().ceil()
    } else {
        1.0 - scale.log10().ceil()
    };
    REPAIR_DIGITS + zeros.clamp(0.0, 300.0) as u32
}

/// What is proved of the covering scale.
pub(crate) struct ScaleBounds {
    /// Grown by this, the shapes leave a gap.
    pub lower: Option<f64>,
    /// Grown by this, they cover.
    pub upper: Rational,
    /// The decimals that it takes to show the scale.
    decimals: u32,
}

/// Encloses the covering scale, given boxes outside which the tile is covered at the scale `floor`.
/// `None` where floats do not settle it, or the time runs out.
pub(super) fn covering_scale(
    scene: FloatScene,
    shapes: &impl Growing,
    boxes: Vec<Rect>,
    floor: f64,
    options: &Options,
) -> Option<Enclosure> {
    let found = scale_bounds(scene, shapes, boxes, floor, options)?;
    let lower = Rational::from_f64(found.lower?)?;
    (found.decimals <= MAX_DECIMALS).then(|| Enclosure::new(&lower, &found.upper, found.decimals))
}

/// As [`covering_scale`], for a caller that can use an upper bound alone, or one with few digits.
pub(crate) fn scale_bounds(
    scene: FloatScene,
    shapes: &impl Growing,
    mut boxes: Vec<Rect>,
    floor: f64,
    options: &Options,
) -> Option<ScaleBounds> {
    let sides = scene
        .shapes
        .par_iter()
        .with_min_len(1 << 14)
        .map(|shape| shape.outer_box().longer_side());
    let search = Search {
        scene,
        shapes,
        largest: sides.reduce(|| 0.0, f64::max),
        options,
    };
    boxes.order_by(|a, b| b.longer_side().total_cmp(&a.longer_side()));
    let (leaders, rest) = boxes.split_at(LEADERS.min(boxes.len()));
    let settle = |best: Neediest, run: &[Rect]| {
        run.iter()
            .try_fold(best, |best, rect| search.settle(rect, best))
    };
    let first = settle(
        Neediest {
            need: floor,
            point: scene.border.outer_box.center(),
        },
        leaders,
    )?;
    let others: Option<Vec<_>> = rest.par_chunks(RUN).map(|run| settle(first, run)).collect();
    let best = others?.into_iter().fold(
        first,
        |best, other| if other.need > best.need { other } else { best },
    );
    let lower = best.need * (1.0 - shapes.blur(best.need));
    // A point of the true tile lies in this box.
    let place = Rect::at(best.point).padded(scene.border.error);
    let ids = (0..scene.shapes.len() as u32)
        .into_par_iter()
        .with_min_len(4_096);
    let reaches = |&id: &u32| shapes.relation(&shapes.grown(id, lower), &place) != Relation::Misses;
    let has_gap = best.need > floor && ids.filter(reaches).count() < scene.k;
    let proved_for = |need: f64| {
        let decimals = decimals_for(need).min(MAX_DECIMALS) as i32;
        Some(Rational::from_f64(search.steps_above(need))? * power_of_ten(-decimals))
    };
    Some(ScaleBounds {
        lower: has_gap.then_some(lower),
        // A need of 1 has fewer decimals than one just above it, so it may have been rounded higher.
        upper: proved_for(best.need)?.max(proved_for(best.need.min(1.0))?),
        decimals: decimals_for(best.need),
    })
}

impl<G: Growing> Search<'_, G> {
    /// The scale to prove for a need, in units of its last decimal.
    fn steps_above(&self, need: f64) -> f64 {
        (need
            * (1.0 + self.shapes.blur(need))
            * 10f64.powi(decimals_for(need).min(MAX_DECIMALS) as i32))
        .ceil()
    }

    /// A float no greater than that scale.
    fn target(&self, need: f64) -> f64 {
        (self.steps_above(need) / 10f64.powi(decimals_for(need).min(MAX_DECIMALS) as i32))
            .next_down()
    }

    /// Proves a box covered just above the returned need. Fewer shapes can only overstate a need,
    /// so more are fetched only when a point seems to be the neediest yet.
    fn settle(&self, rect: &Rect, mut best: Neediest) -> Option<Neediest> {
        self.options.check_time().ok()?;
        let mut reach = 0.0;
        loop {
            let ids = self
                .scene
                .index
                .near(&rect.padded(reach + PROBE_REACH * rect.longer_side()));
            let trusted_below = match ids.len() == self.scene.shapes.len() {
                true => f64::MAX,
                false => 1.0 + reach / self.largest,
            };
            match self.quarter(rect, ids, trusted_below, &mut best)? {
                true => return Some(best),
                false if trusted_below == f64::MAX => return None,
                false => reach = (4.0 * reach).max(rect.longer_side()).max(1e-6),
            }
        }
    }

    fn kth(&self, values: impl Iterator<Item = f64>) -> f64 {
        if self.scene.k == 1 {
            return values.fold(f64::INFINITY, f64::min);
        }
        let mut values: Vec<_> = values.collect();
        values.order_by(f64::total_cmp);
        values
            .get(self.scene.k - 1)
            .copied()
            .unwrap_or(f64::INFINITY)
    }

    /// A point of the tile in or beside a box; `None` if the tile misses the box.
    fn probe(&self, rect: &Rect) -> Option<Vec2<f64>> {
        let (border, middle) = (self.scene.border, rect.center());
        match (border.relation(rect), &border.disc) {
            (Relation::Misses, _) => None,
            (Relation::Holds, _) => Some(middle),
            (Relation::Unsure, Some(disc)) => {
                let offset = &middle - &disc.center;
                let share = (disc.axes()[0].x / offset.length_squared().sqrt()).min(1.0);
                Some(&disc.center + &offset.times(&share))
            }
            (Relation::Unsure, None) => {
                let mut found = None;
                border.any_edge(rect, |id| {
                    let [from, to] = &border.edges[id as usize];
                    let share = (&middle - from).dot(&(to - from)) / (to - from).length_squared();
                    found = Some(
                        from + &(to - from).times(&if share > 0.0 { share.min(1.0) } else { 0.0 }),
                    );
                    true
                });
                found
            }
        }
    }

    /// `Some(false)` if it meets a new greatest need that shapes beyond `ids` might lower.
    fn quarter(
        &self,
        rect: &Rect,
        mut ids: Vec<u32>,
        trusted_below: f64,
        best: &mut Neediest,
    ) -> Option<bool> {
        let (mut open, mut grown, mut scale) = (vec![*rect], Vec::new(), f64::NAN);
        for _ in 0..MAX_LEVELS {
            if scale != self.target(best.need) || grown.len() != ids.len() {
                scale = self.target(best.need);
                grown = ids.iter().map(|&id| self.shapes.grown(id, scale)).collect();
            }
            let mut next = Vec::new();
            for rect in open {
                let mut holders = grown
                    .iter()
                    .filter(|shape| self.shapes.relation(shape, &rect) == Relation::Holds);
                if holders.nth(self.scene.k - 1).is_some() {
                    continue;
                }
                let Some(point) = self.probe(&rect) else {
                    continue;
                };
                let need = self.kth(ids.iter().map(|&id| self.shapes.need(id, point)));
                if need > best.need {
                    if need > trusted_below {
                        return Some(false);
                    }
                    *best = Neediest { need, point };
                }
                next.extend(rect.halves().into_iter().flat_map(Rect::halves));
            }
            if next.is_empty() || next.len() > MAX_BOXES {
                return next.is_empty().then_some(true);
            }
            self.keep_relevant(&mut ids, &next);
            open = next;
        }
        None
    }

    /// Drops, from a long list, the shapes that are never among the `k` least needy in these boxes.
    fn keep_relevant(&self, ids: &mut Vec<u32>, boxes: &[Rect]) {
        if ids.len() < 32 * self.scene.k {
            return;
        }
        let mut relevant = vec![false; ids.len()];
        for rect in boxes
            .chunks(4)
            .map(|quarters| quarters[0].union(quarters[3]))
        {
            let rect = rect.padded(PROBE_REACH * rect.longer_side());
            let worst = |&id: &u32| {
                rect.corners()
                    .map(|corner| self.shapes.need(id, corner))
                    .into_iter()
                    .fold(0.0, f64::max)
            };
            let enough = 1.001 * self.kth(ids.iter().map(worst));
            for (&id, relevant) in ids.iter().zip(&mut relevant) {
                *relevant = *relevant
                    || self.shapes.relation(&self.shapes.grown(id, enough), &rect)
                        != Relation::Misses;
            }
        }
        let mut relevant = relevant.into_iter();
        ids.retain(|_| relevant.next() == Some(true));
    }
}
