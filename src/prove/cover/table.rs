//! Shapes stored compactly, for layouts of a million rows.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

use rug::{Assign, Integer};
use rustc_hash::FxHashMap;

use crate::prove::erased::parallel;
use crate::trusted::geometry::{Cover, Opening, Region, Sector, Shape, ShapeStore, Shapes, Vec2};
use crate::trusted::number::{Bounds, Real, power_of_ten};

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

impl Entry {
    pub const FIXED_DECIMALS: i32 = 20;

    pub const fn whole(value: i32) -> Self {
        Self::Decimal {
            negative: value < 0,
            digits: value.unsigned_abs() as u64,
            exponent: 0,
        }
    }

    /// `digits` · 10^`exponent`, if it fits. Equal numbers give equal entries.
    pub fn decimal(mut digits: i128, mut exponent: i32) -> Option<Self> {
        while digits.unsigned_abs() > u128::from(u64::MAX) && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let mut size = u64::try_from(digits.unsigned_abs()).ok()?;
        while size != 0 && size.is_multiple_of(10) {
            (size, exponent) = (size / 10, exponent + 1);
        }
        let exponent = if size == 0 {
            0
        } else {
            i16::try_from(exponent).ok()?
        };
        Some(Self::Decimal {
            negative: digits < 0,
            digits: size,
            exponent,
        })
    }

    /// A short decimal exactly, in units of its [`Self::FIXED_DECIMALS`]th place. Two such
    /// numbers can be added or subtracted.
    pub fn fixed_point(self) -> Option<i128> {
        let (digits, exponent) = self.parts()?;
        let unit = 10i128.checked_pow(u32::try_from(exponent + Self::FIXED_DECIMALS).ok()?)?;
        unit.checked_mul(digits)
            .filter(|size| size.abs() < i128::MAX / 2)
    }

    /// The signed digits and the exponent of a decimal.
    pub fn parts(self) -> Option<(i128, i32)> {
        let Self::Decimal {
            negative,
            digits,
            exponent,
        } = self
        else {
            return None;
        };
        Some((
            if negative {
                -i128::from(digits)
            } else {
                digits.into()
            },
            exponent.into(),
        ))
    }
}

impl Row {
    pub fn disc(center: [Entry; 2], radius: Entry) -> Self {
        Self::Disc { center, radius }
    }

    /// The word for it in cover files.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Disc { .. } => "disc",
            Self::Ellipse { .. } => "ellipse",
            Self::Sector { .. } => "sector",
        }
    }

    /// The centre, or a sector's apex.
    pub fn center_mut(&mut self) -> &mut [Entry; 2] {
        let (Self::Disc { center, .. }
        | Self::Ellipse { center, .. }
        | Self::Sector { apex: center, .. }) = self;
        center
    }

    pub fn center(mut self) -> [Entry; 2] {
        *self.center_mut()
    }

    /// The semi-axes of its oval, which holds it.
    pub fn semi_axes(&self) -> [Entry; 2] {
        match *self {
            Self::Disc { radius, .. } | Self::Sector { radius, .. } => [radius; 2],
            Self::Ellipse { semi_axes, .. } => semi_axes,
        }
    }

    /// The angle that turns it about its centre, unless turning changes nothing.
    pub fn direction_mut(&mut self) -> Option<&mut Entry> {
        match self {
            Self::Disc { .. } => None,
            Self::Ellipse {
                rotation: direction,
                ..
            }
            | Self::Sector {
                middle: direction, ..
            } => Some(direction),
        }
    }

    fn entries_mut(&mut self) -> Vec<&mut Entry> {
        match self {
            Self::Disc {
                center: [x, y],
                radius,
            } => vec![x, y, radius],
            Self::Ellipse {
                center: [x, y],
                semi_axes: [a, b],
                rotation,
            } => vec![x, y, a, b, rotation],
            Self::Sector {
                apex: [x, y],
                radius,
                middle,
                angle,
                ..
            } => vec![x, y, radius, middle, angle],
        }
    }
}

/// What a row's area has besides π and the digits of its decimals.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct AreaKey {
    exponent: i32,
    shared: [Option<u32>; 3],
    in_degrees: bool,
}

impl AreaKey {
    fn of(row: &Row) -> (Self, [u64; 3]) {
        let one = Entry::whole(1);
        let (factors, in_degrees) = match *row {
            Row::Disc { radius, .. } => ([radius, radius, one], false),
            Row::Ellipse {
                semi_axes: [a, b], ..
            } => ([a, b, one], false),
            Row::Sector { radius, angle, .. } => ([radius, radius, angle], true),
        };
        let (mut key, mut all_digits) = (
            Self {
                in_degrees,
                ..Self::default()
            },
            [1; 3],
        );
        for (slot, factor) in factors.into_iter().enumerate() {
            match factor {
                Entry::Decimal {
                    digits, exponent, ..
                } => {
                    all_digits[slot] = digits;
                    key.exponent += i32::from(exponent);
                }
                Entry::Shared(place) => key.shared[slot] = Some(place),
            }
        }
        (key, all_digits)
    }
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

    /// `entry` · `factor` + `addend`, exactly, and compactly where the digits allow.
    pub fn affine(&mut self, entry: Entry, factor: Entry, addend: Entry) -> Entry {
        let compact = || {
            let ((a, a_power), (b, b_power), (c, c_power)) =
                (entry.parts()?, factor.parts()?, addend.parts()?);
            let power = (a_power + b_power).min(c_power);
            let aligned = |digits: i128, own: i32| {
                digits.checked_mul(10i128.checked_pow((own - power) as u32)?)
            };
            Entry::decimal(
                aligned(a.checked_mul(b)?, a_power + b_power)?.checked_add(aligned(c, c_power)?)?,
                power,
            )
        };
        compact().unwrap_or_else(|| {
            self.share(self.value(entry) * self.value(factor) + self.value(addend))
        })
    }

    /// Adds the rows of a table whose first `common` shared numbers are this one's.
    pub fn append(&mut self, mut other: Self, common: usize) {
        let shift = (self.shared.len() - common) as u32;
        if other.shared.len() > common {
            for entry in other.rows.iter_mut().flat_map(Row::entries_mut) {
                if let Entry::Shared(place) = entry
                    && *place as usize >= common
                {
                    *place += shift;
                }
            }
            self.shared.extend(other.shared.drain(common..));
        }
        self.rows.append(&mut other.rows);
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

    /// The cover of a region by these shapes.
    pub fn over(self, region: Region) -> Cover {
        Cover::new(region, Shapes::Stored(Arc::new(self)))
    }
}

impl Cover {
    /// The table that the shapes came from, if they did.
    pub(crate) fn table(&self) -> Option<&ShapeTable> {
        match &self.shapes {
            Shapes::Stored(store) => (&**store as &dyn Any).downcast_ref(),
            Shapes::Listed(_) => None,
        }
    }
}

impl ShapeStore for ShapeTable {
    fn count(&self) -> usize {
        self.rows.len()
    }

    /// The sum of all areas. Decimals are multiplied and added as integers, in one total for each
    /// combination of the other factors.
    fn total_area(&self) -> Real {
        let totals_of = |rows: &[Row]| {
            let (mut totals, mut product) =
                (FxHashMap::<AreaKey, Integer>::default(), Integer::new());
            for row in rows {
                let (key, [a, b, c]) = AreaKey::of(row);
                product.assign(u128::from(a) * u128::from(b));
                *totals.entry(key).or_default() += &product * c;
            }
            totals
        };
        let mut totals = BTreeMap::<AreaKey, Integer>::new();
        for (key, total) in parallel::flat_map_runs(&self.rows, 1 << 14, |rows| {
            totals_of(rows).into_iter().collect()
        }) {
            *totals.entry(key).or_default() += total;
        }
        let terms = totals.into_iter().map(|(key, total)| {
            let decimals =
                power_of_ten(key.exponent) * total / if key.in_degrees { 360 } else { 1 };
            key.shared
                .iter()
                .flatten()
                .fold(Real::from(decimals), |term, &place| {
                    term * &self.shared[place as usize]
                })
        });
        Real::sum(&terms.collect::<Vec<_>>()) * Real::pi()
    }

    fn shape(&self, index: usize) -> Shape {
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
