//! Shapes stored compactly, for layouts of a million rows.

use rug::Integer;

use super::{Opening, Sector, Shape, Vec2};
use crate::number::{Bounds, Real, power_of_ten};

/// An exact number in sixteen bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entry {
    /// ±`digits` · 10^`exponent`.
    Decimal {
        negative: bool,
        digits: u64,
        exponent: i16,
    },
    /// Any other number, by its place in [`ShapeTable::shared`].
    Shared(u32),
}

/// One shape. Sizes are positive. Angles are in degrees, counter-clockwise from +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Row {
    Disc {
        center: [Entry; 2],
        radius: Entry,
    },
    Ellipse {
        center: [Entry; 2],
        semi_axes: [Entry; 2],
        rotation: Entry,
    },
    /// `middle` is the direction of the sector's axis, and `opening` is that of `angle`.
    Sector {
        apex: [Entry; 2],
        radius: Entry,
        middle: Entry,
        angle: Entry,
        opening: Opening,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ShapeTable {
    pub rows: Vec<Row>,
    pub shared: Vec<Real>,
}

impl ShapeTable {
    /// Stores a number that is no short decimal.
    pub fn share(&mut self, value: Real) -> Entry {
        self.shared.push(value);
        Entry::Shared(self.shared.len() as u32 - 1)
    }

    pub fn value(&self, entry: Entry) -> Real {
        match entry {
            Entry::Decimal {
                negative,
                digits,
                exponent,
            } => {
                let size = power_of_ten(exponent.into()) * Integer::from(digits);
                if negative { -size } else { size }.into()
            }
            Entry::Shared(place) => self.shared[place as usize].clone(),
        }
    }

    pub fn bounds(&self, entry: Entry) -> Bounds {
        match entry {
            Entry::Decimal {
                negative: false,
                digits,
                exponent,
            } => Bounds::from_decimal(digits, exponent),
            Entry::Decimal {
                negative: true,
                digits,
                exponent,
            } => -Bounds::from_decimal(digits, exponent),
            Entry::Shared(place) => self.shared[place as usize].bounds(),
        }
    }

    pub fn shape(&self, index: usize) -> Shape {
        let point = |[x, y]: [Entry; 2]| Vec2::new(self.value(x), self.value(y));
        let radians = |degrees: Real| degrees / Real::from(180) * Real::pi();
        match self.rows[index] {
            Row::Disc { center, radius } => Shape::Disc {
                center: point(center),
                radius: self.value(radius),
            },
            Row::Ellipse {
                center,
                semi_axes: [a, b],
                rotation,
            } => Shape::ellipse(
                point(center),
                &self.value(a),
                &self.value(b),
                &radians(self.value(rotation)),
            ),
            Row::Sector {
                apex,
                radius,
                middle,
                angle,
                opening,
            } => {
                let start = radians(self.value(middle) - self.value(angle) / Real::from(2));
                let angle = radians(self.value(angle));
                Shape::Sector(Sector::new(
                    point(apex),
                    self.value(radius),
                    &start,
                    angle,
                    opening,
                ))
            }
        }
    }
}
