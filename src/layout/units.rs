//! Units of length and angle, as exact factors.

use rug::Rational;

use crate::trusted::number::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Length {
    pub symbol: &'static str,
    /// A numerator and a denominator.
    metres: (u64, u64),
}

/// Each unit of length: its spellings, of which the first is its symbol, and its size in metres.
const LENGTHS: [(&str, (u64, u64)); 10] = [
    (
        "m metres meters metre meter mtr mtrs mètres metros metri м 米",
        (1, 1),
    ),
    (
        "km kms kilometres kilometers kilometre kilometer kilomètres kilómetros км",
        (1000, 1),
    ),
    ("cm centimetres centimeters centimetre centimeter", (1, 100)),
    (
        "mm millimetres millimeters millimetre millimeter",
        (1, 1000),
    ),
    ("in inch inches", (254, 10_000)),
    ("ft feet foot pies pieds fuß fuss", (3048, 10_000)),
    ("ftUS usft", (1200, 3937)),
    ("yd yds yard yards", (9144, 10_000)),
    ("mi mile miles", (1_609_344, 1000)),
    ("nmi nm", (1852, 1)),
];

/// Each unit of angle: its spellings, of which the first is its name, and how many degrees it is,
/// perhaps divided by π.
const ANGLES: [(&str, (i32, i32), bool); 4] = [
    ("degrees deg degs degree ° º", (1, 1), false),
    ("radians rad rads radian", (180, 1), true),
    ("milliradians mrad", (18, 100), true),
    ("gons gon gradians", (9, 10), false),
];

/// Units that have no one size, or are too rare to be trusted. They are known so as to be refused.
const OTHERS: &str = "mil mils grad grads arcmin arcsec px pixel pixels hm dm dam um µm kft sm \
    furlong furlongs chain chains league leagues fathom fathoms meilen millas milles db dbm percent pct";

fn spells(spellings: &str, word: &str) -> bool {
    spellings
        .split(' ')
        .any(|spelling| spelling.eq_ignore_ascii_case(word))
}

fn first(spellings: &'static str) -> &'static str {
    spellings.split(' ').next().unwrap_or(spellings)
}

pub(super) fn is_unit(word: &str) -> bool {
    Length::named(word).is_some() || Angle::named(word).is_some() || spells(OTHERS, word)
}

impl Length {
    pub const METRE: Self = Self {
        symbol: "m",
        metres: (1, 1),
    };

    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        LENGTHS.into_iter().map(|(spellings, metres)| {
            let symbol = first(spellings);
            (spellings, Self { symbol, metres })
        })
    }

    pub fn named(words: &str) -> Option<Self> {
        let word = match words.split_once(' ') {
            Some((kind, miles)) if spells("mile miles", miles) && spells("nautical", kind) => "nmi",
            Some((kind, miles)) if spells("mile miles", miles) && spells("statute", kind) => "mi",
            _ => words,
        };
        Self::all()
            .find(|unit| spells(unit.0, word))
            .map(|unit| unit.1)
    }

    /// The unit of a reference system, which gives its size as a float.
    #[cfg(feature = "gis")]
    pub fn of_size(metres: f64) -> Self {
        let is_near = |unit: &Self| (unit.in_metres() / metres - 1.0).abs() < 1e-8;
        (Self::all().map(|unit| unit.1).find(is_near)).unwrap_or(Self {
            symbol: "map units",
            metres: ((metres * 1e12).round() as u64, 1_000_000_000_000),
        })
    }

    pub fn symbols() -> String {
        LENGTHS.map(|unit| first(unit.0)).join(", ")
    }

    pub fn in_metres(self) -> f64 {
        self.metres.0 as f64 / self.metres.1 as f64
    }

    /// How many of `other` this is. Beside survey feet, "feet" are those.
    pub fn in_units_of(self, other: Self) -> Real {
        if (self.symbol, other.symbol) == ("ft", "ftUS") {
            return 1.into();
        }
        (Rational::from(self.metres) / Rational::from(other.metres)).into()
    }
}

pub(super) struct Angle {
    pub name: &'static str,
    pub degrees: Real,
}

impl Angle {
    pub fn named(word: &str) -> Option<Self> {
        let (spellings, (above, below), per_pi) = ANGLES.into_iter().find(|a| spells(a.0, word))?;
        let degrees = Real::ratio(above, below);
        Some(Self {
            name: first(spellings),
            degrees: if per_pi {
                degrees / Real::pi()
            } else {
                degrees
            },
        })
    }
}
