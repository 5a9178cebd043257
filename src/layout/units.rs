//! Units of length and angle, as exact factors.

use rug::Rational;

use super::vocabulary::{self, Meaning, fold};
use crate::trusted::number::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Length {
    pub symbol: &'static str,
    metres: Fraction,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Fraction {
    numerator: u64,
    denominator: u64,
}

/// A unit as it is listed. Its English spellings are parted by blanks, and the first is its symbol or
/// name.
struct Listed {
    spellings: &'static str,
    size: Fraction,
}

const fn unit(spellings: &'static str, numerator: u64, denominator: u64) -> Listed {
    let size = Fraction {
        numerator,
        denominator,
    };
    Listed { spellings, size }
}

/// Sizes are in metres.
const LENGTHS: [Listed; 10] = [
    unit("m metres meters metre meter mtr mtrs", 1, 1),
    unit("km kms kilometres kilometers kilometre kilometer", 1000, 1),
    unit("cm centimetres centimeters centimetre centimeter", 1, 100),
    unit("mm millimetres millimeters millimetre millimeter", 1, 1000),
    unit("in inch inches", 254, 10_000),
    unit("ft feet foot", 3048, 10_000),
    unit("ftUS usft", 1200, 3937),
    unit("yd yds yard yards", 9144, 10_000),
    unit("mi mile miles", 1_609_344, 1000),
    unit("nmi nm", 1852, 1),
];

/// Sizes are in degrees.
const ANGLES_IN_DEGREES: [Listed; 2] = [
    unit("degrees deg degs degree ° º ˚", 1, 1),
    unit("gons gon gradians", 9, 10),
];

/// Sizes are in radians.
const ANGLES_IN_RADIANS: [Listed; 2] = [
    unit("radians rad rads radian", 1, 1),
    unit("milliradians mrad", 1, 1000),
];

/// Units that have no one size, or are too rare to be trusted. They are known so as to be refused.
const OTHERS: &str = "mil mils grad grads arcmin arcsec px pixel pixels hm dm dam um µm kft sm \
    furlong furlongs chain chains league leagues fathom fathoms meilen millas milles db dbm percent pct";

fn spells(spellings: &str, word: &str) -> bool {
    spellings
        .split(' ')
        .any(|spelling| spelling.eq_ignore_ascii_case(word))
}

impl Fraction {
    fn exact(self) -> Rational {
        (self.numerator, self.denominator).into()
    }
}

impl Listed {
    fn symbol(&self) -> &'static str {
        self.spellings.split(' ').next().unwrap_or(self.spellings)
    }

    fn as_length(&self) -> Length {
        Length {
            symbol: self.symbol(),
            metres: self.size,
        }
    }
}

fn find(units: &'static [Listed], word: &str) -> Option<&'static Listed> {
    let english = |word: &str| units.iter().find(|unit| spells(unit.spellings, word));
    let is_one_word = !word.contains(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    english(word).or_else(|| {
        let senses = vocabulary::senses(&fold(Some(word).filter(|_| is_one_word)?));
        senses.iter().find_map(|sense| match sense.meaning {
            Meaning::Length(symbol) => english(symbol),
            Meaning::Degrees => english("deg"),
            _ => None,
        })
    })
}

pub(super) fn is_unit(word: &str) -> bool {
    Length::named(word).is_some() || Angle::named(word).is_some() || spells(OTHERS, word)
}

impl Length {
    pub const METRE: Self = Self {
        symbol: "m",
        metres: LENGTHS[0].size,
    };

    pub fn named(words: &str) -> Option<Self> {
        let word = match words.split_once(' ') {
            Some((kind, miles)) if spells("mile miles", miles) && spells("nautical", kind) => "nmi",
            Some((kind, miles)) if spells("mile miles", miles) && spells("statute", kind) => "mi",
            _ => words,
        };
        find(&LENGTHS, word).map(Listed::as_length)
    }

    /// The unit of a reference system, which gives its size as a float.
    #[cfg(feature = "gis")]
    pub fn of_size(metres: f64) -> Self {
        let is_near = |unit: &Self| (unit.in_metres() / metres - 1.0).abs() < 1e-8;
        (LENGTHS.iter().map(Listed::as_length).find(is_near)).unwrap_or(Self {
            symbol: "map units",
            metres: Fraction {
                numerator: (metres * 1e12).round() as u64,
                denominator: 1_000_000_000_000,
            },
        })
    }

    pub fn symbols() -> String {
        LENGTHS.map(|unit| unit.symbol()).join(", ")
    }

    pub fn in_metres(self) -> f64 {
        self.metres.numerator as f64 / self.metres.denominator as f64
    }

    /// How many of `other` this is. Beside survey feet, "feet" are those.
    pub fn in_units_of(self, other: Self) -> Real {
        if (self.symbol, other.symbol) == ("ft", "ftUS") {
            return 1.into();
        }
        (self.metres.exact() / other.metres.exact()).into()
    }
}

pub(super) struct Angle {
    pub name: &'static str,
    pub degrees: Real,
}

impl Angle {
    pub fn named(word: &str) -> Option<Self> {
        if let Some(unit) = find(&ANGLES_IN_DEGREES, word) {
            return Some(Self {
                name: unit.symbol(),
                degrees: unit.size.exact().into(),
            });
        }
        let unit = find(&ANGLES_IN_RADIANS, word)?;
        Some(Self {
            name: unit.symbol(),
            degrees: Real::from(unit.size.exact() * 180u32) / Real::pi(),
        })
    }
}
