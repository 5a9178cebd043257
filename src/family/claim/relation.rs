//! A computed value against a formula, a bound or a printed number.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use rug::float::Round;

use super::outcome::{Basis, Effort, Failure, Outcome};
use crate::Enclosure;
use crate::prove::decimal::text::{bits_for_digits, decimal_text, exact_text};
use crate::trusted::claim::{Member, Printed, Relation};
use crate::trusted::number::{DEFAULT_MAX_BITS, Judge, Real};
use crate::{ErrorKind, Result};

/// The decimals shown of a value, unless the claim prints more.
const SHOWN_DECIMALS: u32 = 9;
/// A range this narrow that holds a claimed value agrees with it.
const AGREEING_WIDTH: f64 = 1e-6;
/// Decimals that agree say nothing of a number below this size.
const TINY: f64 = 1e-20;
/// The most decimals of a value in JSON, unless the claim prints more.
const ENCLOSED_DECIMALS: u32 = 30;
/// A rational is shown exactly if it takes no more characters than this.
const SHORT_TEXT: usize = 12;

/// What is known of a quantity.
pub(super) enum Known {
    Exactly(Real),
    Between(Real, Real),
}

impl Known {
    fn ends(&self) -> [&Real; 2] {
        match self {
            Self::Exactly(value) => [value, value],
            Self::Between(low, high) => [low, high],
        }
    }

    fn enclosure(&self, decimals: u32) -> Option<Enclosure> {
        let [low, high] = self
            .ends()
            .map(|end| end.enclose_within(bits_for_digits(decimals + 3)));
        Some(Enclosure::new(
            &low.lo().to_rational()?,
            &high.hi().to_rational()?,
            decimals,
        ))
    }

    /// Rounded to as many of `decimals` places as are known, or else as a range.
    fn shown(&self, decimals: u32, least_decimals: u32, in_degrees: bool) -> String {
        if let Self::Exactly(value) = self
            && let Some(text) = value.as_rational().filter(|_| !in_degrees).map(exact_text)
            && text.len() <= SHORT_TEXT
        {
            return text;
        }
        let ends = self.ends().map(|end| match in_degrees {
            true => end * Real::from(180) / Real::pi(),
            false => end.clone(),
        });
        let [low, high] = ends;
        let Some(range) = Self::Between(low, high).enclosure(decimals + 20) else {
            return "unknown".into();
        };
        let unit = if in_degrees { "°" } else { "" };
        let rounded =
            |places| [range.lo(), range.hi()].map(|end| decimal_text(end, places, Round::Nearest));
        match (least_decimals..=decimals)
            .rev()
            .map(rounded)
            .find(|[low, high]| low == high)
        {
            Some([text, _]) => text + unit,
            None => format!(
                "in {}{unit}",
                Enclosure::new(range.lo(), range.hi(), least_decimals + 1)
            ),
        }
    }
}

pub(super) fn shown(value: &Real) -> String {
    Known::Exactly(value.clone()).shown(SHOWN_DECIMALS, 3, false)
}

/// Compares `known` with what `relation` claims; the claim's side is evaluated on `member`.
pub(super) fn judge(
    known: &Known,
    relation: &Relation,
    member: &mut Member,
    effort: Effort,
) -> Result<Outcome> {
    let (expression, wrong): (_, &[Ordering]) = match relation {
        Relation::Printed(printed) => return Ok(against_printed(known, printed)),
        Relation::Equals(formula) => (formula, &[Less, Greater]),
        Relation::AtMost(bound) => (bound, &[Greater]),
        Relation::AtLeast(bound) => (bound, &[Less]),
    };
    let claimed = match member.scope.evaluate(expression) {
        Err(error) if error.kind() == ErrorKind::Undefined => {
            return Ok(Outcome::refuted(
                Failure::FormulaUndefined,
                format!("the formula has no value: {}", error.message()),
            ));
        }
        other => other?,
    };
    // Decimals that agree say nothing of an inequality either.
    let is_tiny = |value: &Real| value.tight_bounds().magnitude() < TINY;
    let effort = Effort {
        proves: effort.proves || wrong.len() == 1 || is_tiny(&claimed),
        ..effort
    };
    let differences = known.ends().map(|end| end - &claimed);
    let signs = match known {
        Known::Exactly(_) => [sign(&differences[0], member, effort); 2],
        Known::Between(..) => differences
            .each_ref()
            .map(|difference| sign(difference, member, effort)),
    };
    let is_wrong = |sign: &Option<Ordering>| sign.is_some_and(|sign| wrong.contains(&sign));
    let value = || {
        known.shown(
            SHOWN_DECIMALS,
            3,
            expression.has_angle_unit() && expression.steps().count() == 2,
        )
    };
    let mut outcome = if signs[0] == signs[1] && is_wrong(&signs[0]) {
        let nearer = &differences[usize::from(signs[0] == Some(Less))];
        let gap = size_of(nearer);
        let failure = if wrong.len() == 2 {
            Failure::ValueDiffers
        } else {
            Failure::BoundBroken
        };
        Outcome::refuted(
            failure,
            format!(
                "it is {}, against the claimed {}; off by {gap:.2e}",
                value(),
                shown(&claimed)
            ),
        )
    } else if signs == [Some(Equal); 2] {
        Outcome::holds(Basis::Proof, "proved equal at these values")
    } else if signs.iter().all(|sign| sign.is_some() && !is_wrong(sign)) {
        Outcome::holds(Basis::Proof, format!("it is {}", value()))
    } else if let Some(decimals) = agreement(known, &claimed, effort).filter(|_| wrong.len() == 2) {
        Outcome::holds(Basis::Agreement, format!("agrees to {decimals} decimals"))
    } else {
        Outcome::undecided(format!(
            "it is {}, which is too near the claim to tell",
            value()
        ))
    };
    outcome.value = known.enclosure(effort.digits.min(ENCLOSED_DECIMALS));
    Ok(outcome)
}

/// The size of a number that is not zero, good to a few digits however small it is.
fn size_of(value: &Real) -> rug::Float {
    let mut enclosure = value.enclose(128);
    while enclosure.bits() <= DEFAULT_MAX_BITS
        && (!enclosure.is_finite() || enclosure.width_up() << 10 > enclosure.middle().abs())
    {
        enclosure = value.enclose(2 * enclosure.bits());
    }
    enclosure.middle().abs()
}

/// Without `proves`, `None` means no more than that the difference is below the digits asked for.
pub(super) fn sign(difference: &Real, member: &mut Member, effort: Effort) -> Option<Ordering> {
    let enclosure = || difference.enclose_within(bits_for_digits(effort.digits));
    (difference.bounds().sign())
        .or_else(|| enclosure().sign())
        .or_else(|| effort.proves.then(|| member.scope.judge.sign(difference))?)
}

/// The decimals to which it equals the claimed value, if that is enough to speak of agreement.
/// Small numbers must agree in their own leading digits.
fn agreement(known: &Known, claimed: &Real, effort: Effort) -> Option<u32> {
    if let Known::Exactly(value) = known {
        let bits = bits_for_digits(effort.digits);
        let width = (value - claimed).enclose_within(bits).width_up();
        return (width << bits <= 1).then_some(effort.digits);
    }
    let distance = |end: &Real| (end - claimed).tight_bounds().magnitude();
    let worst = known.ends().map(distance).into_iter().fold(0.0, f64::max);
    let size = claimed.tight_bounds().magnitude();
    let unit = if claimed.is(0) {
        1.0
    } else {
        (10.0 * size).min(1.0)
    };
    (worst <= AGREEING_WIDTH * unit).then(|| (-worst.log10()).floor().min(15.0) as u32)
}

fn against_printed(known: &Known, printed: &Printed) -> Outcome {
    let mut judge = Judge::default();
    let [low, high] = known.ends();
    // Whether `a` is proved to lie below `b`, or on it if that is allowed.
    let mut below = |a: &Real, b: &Real, or_equal: bool| match judge.compare(a, b) {
        Some(order) => order == Less || (or_equal && order == Equal),
        None => false,
    };
    let [first, last] = printed.rounded_from();
    let [floor, ceiling] = printed.printed_from();
    let decimals = printed.decimals.max(0) as u32;
    let value = known.shown(decimals + 3, decimals + 1, printed.in_degrees);
    let mut outcome =
        if below(high, &floor.value, floor.strict) || below(&ceiling.value, low, ceiling.strict) {
            Outcome::refuted(Failure::ValueDiffers, format!("it is {value}"))
        } else if below(&first, low, true) && below(high, &last, true) {
            Outcome::holds(Basis::Proof, format!("it is {value}"))
        } else if below(&floor.value, low, !floor.strict)
            && below(high, &ceiling.value, !ceiling.strict)
        {
            let surely = below(high, &first, false) || below(&last, low, false);
            let how = if surely {
                "truncated, not rounded"
            } else {
                "rounded or truncated"
            };
            Outcome::holds(
                Basis::Proof,
                format!("it is {value}: the printed value is {how}"),
            )
        } else {
            Outcome::undecided(format!(
                "it is {value}, which is too rough to judge the last digit"
            ))
        };
    outcome.value = known.enclosure(ENCLOSED_DECIMALS.max(decimals + 3));
    outcome
}
