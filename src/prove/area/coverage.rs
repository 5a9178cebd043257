//! How much of a region is covered.

use rug::Float;
use serde::Serialize;

use super::trace::Outlines;
use super::{Outline, precise};
use crate::Enclosure;
use crate::prove::Options;
use crate::prove::decimal::text::bits_for_digits;
use crate::prove::filter::Scene;
use crate::trusted::number::{Bounds, Interval};

/// The decimals to which a share is good unless more are asked for.
pub(crate) const SHARE_DIGITS: u32 = 6;
/// In a scene with no more outlines than this, an area too small for `f64` is traced again.
const FEW_OUTLINES: usize = 200;
const SMALL_AREA_DIGITS: u32 = 24;

/// Proved enclosures of how much of a region, or of one tile, lies in `k` shapes.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// From 0 to 1.
    pub covered_share: Enclosure,
    /// The area of the whole.
    pub region_area: Enclosure,
    /// The area of what is left.
    pub uncovered_area: Enclosure,
}

impl From<Bounds> for Interval {
    fn from(Bounds { lo, hi }: Bounds) -> Self {
        Self::new(Float::with_val(64, lo), Float::with_val(64, hi))
    }
}

/// An enclosure with about this many significant digits. `None` for the whole line.
pub(crate) fn significant(value: &Interval, digits: u32) -> Option<Enclosure> {
    let size =
        f64::from(value.hi().get_exp().unwrap_or(digits as i32 * 4)) * std::f64::consts::LOG10_2;
    Enclosure::from_interval(value, (f64::from(digits + 1) - size).max(0.0) as u32)
}

impl Coverage {
    /// `None` if the region's area is not enclosed above zero.
    pub(crate) fn new(uncovered: &Interval, region: &Interval, digits: u32) -> Option<Self> {
        let bits = region.bits().max(uncovered.bits());
        let [zero, one] = [0, 1].map(|end| Interval::around(bits, end));
        let within = |value: &Interval, most: &Interval| {
            let value = zero.max(value);
            Interval::new(value.lo().clone(), value.hi().clone().min(most.hi()))
        };
        let uncovered = within(uncovered, region);
        let share = within(&(&one - &uncovered / region), &one);
        Some(Self {
            covered_share: Enclosure::from_interval(&share, digits + 2)
                .filter(|_| *region.lo() > 0)?,
            region_area: significant(region, digits + 3)?,
            uncovered_area: significant(&uncovered, digits + 3)?,
        })
    }

    /// The coverage of a scene's tile, given the uncovered area in its frame.
    pub(crate) fn of_scene(scene: &Scene, uncovered: &Interval, digits: u32) -> Option<Self> {
        let bits = bits_for_digits(digits) + 64;
        let tile = (scene.cover.region.area() / scene.frame.unit.square()).to_f64();
        let area = |value: crate::trusted::number::Real| {
            let size = value.enclose_within(bits).hi().get_exp().unwrap_or(0);
            (*value.enclose_within(
                bits + (-size).max(0) as u32 + (-tile.log2()).clamp(0.0, 1e3) as u32,
            ))
            .clone()
        };
        Self::new(
            &(area(scene.frame.unit.square()) * uncovered),
            &area(scene.cover.region.area()),
            digits,
        )
    }

    /// For a region of which no area at all is covered.
    pub(crate) fn with_nothing_covered(self) -> Self {
        let zero = rug::Rational::new();
        Self {
            covered_share: Enclosure::new(&zero, &zero, self.covered_share.decimals()),
            ..self
        }
    }

    /// Whether the share is enclosed within 10^−`digits`.
    pub(crate) fn is_good_to(&self, digits: u32) -> bool {
        self.covered_share.is_within(digits)
    }
}

/// Measures a scene with a gap, to `digits` decimals of the share. `outline` is that of the shapes
/// `ids`, and `at_most` is another bound on the uncovered area. If a budget runs out, the
/// enclosures are wider than was asked.
pub(crate) fn measure(
    scene: &Scene,
    outline: &Outline,
    ids: &[u32],
    at_most: f64,
    digits: u32,
    options: &Options,
) -> Option<Coverage> {
    let Bounds { lo, hi } = outline.area();
    let quick = Bounds {
        lo: lo.max(0.0),
        hi: hi.min(at_most),
    };
    let found = Coverage::of_scene(scene, &quick.into(), digits);
    let is_small =
        quick.hi > 1.001 * quick.lo && ids.len() + scene.border.edges.len() <= FEW_OUTLINES;
    if !is_small && found.as_ref().is_some_and(|found| found.is_good_to(digits)) {
        return found;
    }
    let tile = (scene.cover.region.area() / scene.frame.unit.square()).enclose_within(1_024);
    let wanted = bits_for_digits(
        if is_small {
            digits.max(SMALL_AREA_DIGITS)
        } else {
            digits
        } + 1,
    ) + tile.hi().get_exp().unwrap_or(0).unsigned_abs();
    let area = precise::uncovered_area(scene, ids, outline.margins.overhang(), wanted, options);
    area.ok()
        .and_then(|area| Coverage::of_scene(scene, &area, digits))
        .or(found)
}
