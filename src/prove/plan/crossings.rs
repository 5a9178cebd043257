//! Where an oval's outline crosses lines and other ovals.

use rug::Float;

use super::body::Oval;
use super::position::{position_of, wrapped};
use super::quartic::sign_changes;
use crate::prove::erased::OrderBy;
use crate::trusted::geometry::{Line, Vec2};

/// Where an outline enters and leaves a half-plane or another oval.
pub(super) struct Crossings {
    /// In rising order; even in number.
    positions: Vec<Float>,
    starts_inside: bool,
}

impl Crossings {
    /// With a half-plane, given where the oval is the unit circle.
    fn with_rounded_line(line: &Line<Float>) -> Self {
        let squared = line.normal.length_squared();
        let spare = squared.clone() - line.offset.clone().square();
        if spare <= 0 || spare.is_nan() {
            return Self {
                positions: Vec::new(),
                starts_inside: line.offset > 0,
            };
        }
        let (foot, along) = (
            line.normal.times(&-line.offset.clone()),
            line.normal.perpendicular().times(&spare.sqrt()),
        );
        let [enters, leaves] =
            [&foot - &along, &foot + &along].map(|point| position_of(point.over(&squared)));
        let starts_inside = if enters == leaves {
            line.offset > 0
        } else {
            leaves < enters
        };
        Self {
            positions: if starts_inside {
                vec![leaves, enters]
            } else {
                vec![enters, leaves]
            },
            starts_inside,
        }
    }

    pub fn with_line(oval: &Oval, line: &Line<Float>) -> Self {
        let normal = Vec2::new(
            line.normal.dot(&oval.axes[0]),
            line.normal.dot(&oval.axes[1]),
        );
        Self::with_rounded_line(&Line {
            normal,
            offset: line.value_at(&oval.rounding.center),
        })
    }

    pub fn with_oval(oval: &Oval, other: &Oval, noise: &Float) -> Self {
        let center = other.rounding.point(&oval.rounding.center);
        let [u, v] = oval.axes.each_ref().map(|axis| other.rounding.vector(axis));
        let (uu, vv) = (u.length_squared(), v.length_squared());
        // Inside where level + east·cos θ + north·sin θ + plus·cos 2θ + cross·sin 2θ > 0.
        let size: Float = (uu.clone() + &vv) >> 1u32;
        let level: Float = 1 - center.length_squared() - &size;
        let [east, north] = [&u, &v].map(|axis| -center.dot(axis) << 1u32);
        let (plus, cross): (Float, Float) = ((vv - uu) >> 1u32, -u.dot(&v));
        let floor = size.min(&Float::with_val(64, 1)) * noise
            / oval.length.clone().max(&Float::with_val(64, 1));
        let negligible = |values: &[&Float]| values.iter().all(|value| *value.as_abs() <= floor);
        if negligible(&[&level, &east, &north, &plus, &cross]) {
            // The same outline: what lies just outside it, the other cannot cover either.
            return Self {
                positions: Vec::new(),
                starts_inside: false,
            };
        }
        if negligible(&[&plus, &cross]) {
            return Self::with_rounded_line(&Line {
                normal: Vec2::new(east, north),
                offset: level,
            });
        }
        let [at_bottom, at_top] = [-1, 1].map(|y| level.clone() + north.clone() * y - &plus > 0);
        let mut positions = Vec::new();
        for (sign, shift, positive_at) in
            [(1, 1, [at_bottom, at_top]), (-1, 3, [at_top, at_bottom])]
        {
            let (east, north): (Float, Float) = (east.clone() * sign, north.clone() * sign);
            let quartic = [
                level.clone() + &east + &plus,
                (north.clone() + cross.clone() * 2) * 2,
                (level.clone() - plus.clone() * 3) * 2,
                (north - cross.clone() * 2) * 2,
                level.clone() - east + &plus,
            ];
            positions.extend(
                sign_changes(&quartic, positive_at)
                    .into_iter()
                    .map(|tangent| tangent + shift),
            );
        }
        Self {
            positions,
            starts_inside: at_bottom,
        }
    }

    /// Whether all of the outline is inside.
    pub fn is_all_inside(&self) -> bool {
        self.starts_inside && self.positions.is_empty()
    }

    /// Whether a wrapped position is inside, and the distances to the crossings behind and ahead.
    pub fn around(&self, position: &Float) -> (bool, Option<[Float; 2]>) {
        let (passed, count) = (
            self.positions.partition_point(|p| p <= position),
            self.positions.len(),
        );
        let distances = (count > 0).then(|| {
            let back = position.clone() - &self.positions[(passed + count - 1) % count]
                + if passed == 0 { 4 } else { 0 };
            [
                back,
                self.positions[passed % count].clone() - position
                    + if passed == count { 4 } else { 0 },
            ]
        });
        (self.starts_inside == (passed % 2 == 0), distances)
    }
}

/// The arcs within all of these, as rising pairs of positions. `None` means the whole outline.
pub(super) fn common_arcs(all: &[Crossings]) -> Option<Vec<[Float; 2]>> {
    let mut marks: Vec<_> = all
        .iter()
        .flat_map(|crossings| crossings.positions.iter().cloned())
        .collect();
    marks.order_by(Float::total_cmp);
    let Some(first) = marks.first() else {
        return all
            .iter()
            .any(|crossings| !crossings.starts_inside)
            .then(Vec::new);
    };
    marks.push(first.clone() + 4);
    let inside = |pair: &&[Float]| {
        let middle = wrapped(&((pair[0].clone() + &pair[1]) >> 1u32));
        let within = |c: &Crossings| {
            c.starts_inside == (c.positions.partition_point(|p| *p <= middle) % 2 == 0)
        };
        pair[0] < pair[1] && all.iter().all(within)
    };
    Some(
        marks
            .windows(2)
            .filter(inside)
            .map(|pair| [pair[0].clone(), pair[1].clone()])
            .collect(),
    )
}
