//! A member's parameters as expressions that meet their ranges and `require` exactly.

use super::members::{Members, Trial};
use crate::design::number_text::{algebraic_text, parameter_text};
use crate::trusted::cover_file::Parameter;
use crate::trusted::expr;
use crate::trusted::geometry::Cover;

/// So many digits tell any two floats apart.
const MAX_DIGITS: i32 = 17;
/// A value within this part of its range from an end is written as that end.
const AT_END: f64 = 1e-11;

/// How the parameters of a result are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// Short decimals.
    Short,
    /// All the digits of a float, where coverage depends on them.
    Full,
    /// Angles by a rational tangent of their half, which exact arithmetic can follow.
    Algebraic,
}

impl Notation {
    fn least_digits(self) -> i32 {
        match self {
            Self::Short | Self::Algebraic => 1,
            Self::Full => 15,
        }
    }

    /// The part of the objective that rounding may cost.
    fn loss(self) -> f64 {
        match self {
            Self::Short => 1e-13,
            Self::Full => 1e-9,
            Self::Algebraic => 1e-8,
        }
    }

    fn text(self, parameter: &Parameter, value: f64, digits: i32) -> String {
        match self {
            Self::Short | Self::Full => parameter_text(parameter, value, digits),
            Self::Algebraic => algebraic_text(parameter, value, digits),
        }
    }
}

pub(crate) struct Written {
    /// For each varied parameter.
    pub texts: Vec<String>,
    /// The member at exactly those values.
    pub cover: Cover,
}

impl Members<'_> {
    /// With the fewest digits that cost no more than the notation allows.
    pub fn written(&self, trial: &Trial, notation: Notation) -> Option<Written> {
        (notation.least_digits()..=MAX_DIGITS).find_map(|digits| {
            let mut texts = Vec::new();
            let mut values = Vec::new();
            for ((parameter, &value), range) in
                self.varied.iter().zip(&trial.point).zip(&self.domain.inner)
            {
                let ends = parameter.range.iter().flatten().zip([range.lo, range.hi]);
                let mut ends = ends.filter(|(end, at)| {
                    (value - at).abs() <= AT_END * (range.hi - range.lo).abs()
                        && digits < MAX_DIGITS
                        && end.names().next().is_none()
                });
                let (written, exact) = match ends.next() {
                    Some((end, _)) => (
                        end.text().to_string(),
                        expr::constant("range", end.text()).ok()?,
                    ),
                    None => {
                        let written = notation.text(parameter, value, digits);
                        let exact = expr::constant("value", &written).ok()?;
                        let bounds = exact.enclose(128).to_bounds();
                        (range.lo <= bounds.lo && bounds.hi <= range.hi)
                            .then_some((written, exact))?
                    }
                };
                texts.push(written);
                values.push(exact);
            }
            let cover = self.build(self.file, values.into_iter()).ok()?;
            (self.objective.of(&cover).ok()?.to_f64() <= trial.value * (1.0 + notation.loss()))
                .then_some(Written { texts, cover })
        })
    }
}
