//! Places on an outline.
//!
//! A *position* runs from 0 to 4 once round the outline, and needs no trigonometry: it is one
//! more than the tangent of half the angle on the right half, and three more on the left.

use rug::Float;

use crate::trusted::geometry::Vec2;

pub(super) fn wrapped(position: &Float) -> Float {
    position.clone() - ((position.clone() >> 2u32).floor() << 2u32)
}

/// The point of the unit circle at a position.
pub(super) fn unit_at(position: &Float) -> Vec2<Float> {
    let position = wrapped(position);
    let left = position >= 2;
    let tangent: Float = position - if left { 3 } else { 1 };
    let squared = tangent.clone().square();
    let unit = Vec2::new(1 - squared.clone(), tangent << 1u32).over(&(squared + 1));
    if left { -&unit } else { unit }
}

pub(super) fn position_of(unit: Vec2<Float>) -> Float {
    if unit.x >= 0 {
        unit.y / (unit.x + 1) + 1
    } else {
        unit.y / (unit.x - 1) + 3
    }
}
