//! The growth that would just cover: from the float filter where it can tell, else exactly.

use rug::float::Round;

use super::search::{Growing, REPAIR_DIGITS, covering_scale};
use crate::Enclosure;
use crate::prove::decimal::text::{exact_text, round_decimal};
use crate::prove::filter::raster::{Relation, relation};
use crate::prove::filter::{FloatShape, Rect, Scene};
use crate::prove::sample::Gauge;
use crate::prove::{Options, bound_scene};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::power_of_ten;

/// With no more shapes and edges than this, the exact scale costs next to nothing.
const FEW: usize = 64;

impl Growing for Scene<'_> {
    type Grown = FloatShape;

    fn need(&self, id: u32, point: Vec2<f64>) -> f64 {
        let shape = &self.floats[id as usize];
        match shape.as_disc() {
            Some(radius) => (&point - &shape.center).length_squared().sqrt() / radius,
            None => Gauge::rough(shape).slope_at(&point).need,
        }
    }

    fn grown(&self, id: u32, scale: f64) -> FloatShape {
        self.grown_floats(id, scale)
    }

    fn relation(&self, grown: &FloatShape, rect: &Rect) -> Relation {
        relation(grown, rect)
    }
}

fn by_filter(
    scene: &Scene,
    boxes: impl FnOnce() -> Vec<Rect>,
    floor: f64,
    options: &Options,
) -> Option<Enclosure> {
    let suits = scene.lattice.is_none() && scene.floats.len().max(scene.border.edges.len()) > FEW;
    suits.then(|| covering_scale(scene.in_floats(options.k), scene, boxes(), floor, options))?
}

fn exactly(scene: &Scene, digits: u32, options: &Options) -> Option<Enclosure> {
    Some(bound_scene(scene, digits, options).ok()?.ok()?.scale)
}

/// The zeros that follow the point in a scale's excess over 1, up to `most`.
fn zeros(scale: &Enclosure, most: u32) -> u32 {
    let excess = scale.hi().clone() - 1u32;
    (0..most)
        .find(|&zeros| excess >= power_of_ten(-1 - zeros as i32))
        .unwrap_or(most)
}

/// The covering scale of a scene with a gap, all of which lies in `open`: to `digits` decimals if
/// given, and at least to six digits of its excess. `None` if a budget or a limit is met.
pub(crate) fn of_gap(
    scene: &Scene,
    open: &[Rect],
    digits: Option<u32>,
    options: &Options,
) -> Option<Enclosure> {
    options
        .monitor
        .report("finding the growth that would cover", 0, None);
    if let Some(scale) = digits
        .is_none()
        .then(|| by_filter(scene, || open.into(), 1.0, options))
        .flatten()
    {
        return Some(scale);
    }
    let mut digits = digits.unwrap_or(0).max(24);
    loop {
        let scale = exactly(scene, digits, options)?;
        if zeros(&scale, digits) + REPAIR_DIGITS <= digits || digits == Options::MAX_DIGITS {
            return Some(scale);
        }
        digits = (3 * digits).min(Options::MAX_DIGITS);
    }
}

/// The same where nothing is known of the scene.
pub(crate) fn of_any(scene: &Scene, digits: Option<u32>, options: &Options) -> Option<Enclosure> {
    let boxes = || scene.border.outer_box.divided(scene.floats.len());
    let quick = digits
        .is_none()
        .then(|| by_filter(scene, boxes, 0.0, options));
    quick
        .flatten()
        .or_else(|| exactly(scene, digits.unwrap_or(12), options))
}

/// A scale above 1, rounded up to six digits of its excess.
pub(crate) fn factor(scale: &Enclosure) -> String {
    let decimals = zeros(scale, Options::MAX_DIGITS) + REPAIR_DIGITS;
    exact_text(&round_decimal(scale.hi(), decimals as i32, Round::Up))
}
