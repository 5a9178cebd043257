//! The range of a function over wide `f64` intervals.
//!
//! Unlike the operators of [`Bounds`], these keep half-lines and exact zeros, which a search over
//! boxes meets at every pole and in every gradient. A function is taken where it is defined.

use std::f64::consts::PI;

use rug::Float;

use super::elementary::Circular;
use super::{Bounds, Interval};

pub(crate) const ZERO: Bounds = Bounds::exact(0.0);
pub(crate) const ONE: Bounds = Bounds::exact(1.0);
pub(crate) const NOT_NEGATIVE: Bounds = Bounds {
    lo: 0.0,
    hi: f64::INFINITY,
};
pub(crate) const UNIT: Bounds = Bounds { lo: -1.0, hi: 1.0 };
/// The constant is π rounded down.
pub(crate) const HALF_TURN: Bounds = Bounds {
    lo: PI,
    hi: PI.next_up(),
};

/// `None` if they share no point.
pub(crate) fn meet(a: Bounds, b: Bounds) -> Option<Bounds> {
    let (lo, hi) = (a.lo.max(b.lo), a.hi.min(b.hi));
    (lo <= hi).then_some(Bounds { lo, hi })
}

pub(crate) fn hull(a: Bounds, b: Bounds) -> Bounds {
    Bounds {
        lo: a.lo.min(b.lo),
        hi: a.hi.max(b.hi),
    }
}

/// Holds the true result of a correctly rounded operation.
fn around(rounded: f64) -> Bounds {
    Bounds {
        lo: rounded.next_down(),
        hi: rounded.next_up(),
    }
}

pub(crate) fn sum(a: Bounds, b: Bounds) -> Bounds {
    // A sum is exact if it or a term is zero.
    let end = |a: f64, b: f64| match a == 0.0 || b == 0.0 || a == -b {
        true => Bounds::exact(a + b),
        false => around(a + b),
    };
    Bounds {
        lo: end(a.lo, b.lo).lo,
        hi: end(a.hi, b.hi).hi,
    }
}

pub(crate) fn product(a: Bounds, b: Bounds) -> Bounds {
    if a == ZERO || b == ZERO {
        return ZERO;
    }
    if [a.lo, a.hi, b.lo, b.hi].iter().all(|&end| end != 0.0)
        && let plain = a * b
        && plain.is_finite()
    {
        return plain;
    }
    let corner = |a: f64, b: f64| match a == 0.0 || b == 0.0 {
        true => ZERO,
        false => around(a * b),
    };
    hull(
        hull(corner(a.lo, b.lo), corner(a.lo, b.hi)),
        hull(corner(a.hi, b.lo), corner(a.hi, b.hi)),
    )
}

pub(crate) fn reciprocal(a: Bounds) -> Bounds {
    if a.lo >= 0.0 && a.hi > 0.0 {
        Bounds {
            lo: a.hi.recip().next_down().max(0.0),
            hi: a.lo.abs().recip().next_up(),
        }
    } else if a.hi <= 0.0 && a.lo < 0.0 {
        -reciprocal(-a)
    } else {
        Bounds::ENTIRE
    }
}

/// The absolute value.
pub(crate) fn size(a: Bounds) -> Bounds {
    Bounds {
        lo: a.lo.max(-a.hi).max(0.0),
        hi: a.magnitude(),
    }
}

pub(crate) fn square(a: Bounds) -> Bounds {
    product(size(a), size(a)).max(ZERO)
}

/// Of an interval that is not negative.
pub(crate) fn sqrt(a: Bounds) -> Bounds {
    Bounds {
        lo: a.lo.sqrt().next_down().max(0.0),
        hi: a.hi.sqrt().next_up(),
    }
}

/// The cosine and the sine.
pub(crate) fn cos_sin(angle: Bounds) -> [Bounds; 2] {
    if !angle.is_finite() || angle.magnitude() > 1e6 || angle.hi - angle.lo > 7.0 {
        return [UNIT; 2];
    }
    let degrees = angle / HALF_TURN * Bounds::exact(180.0);
    let [low, high] = [degrees.lo, degrees.hi].map(|end| Bounds::exact(end).cos_sin_of_degrees());
    let mut ranges = [hull(low[0], high[0]), hull(low[1], high[1])];
    // Between right angles both are monotone.
    for quarter in (degrees.lo / 90.0).floor() as i64..=(degrees.hi / 90.0).ceil() as i64 {
        if (degrees.lo..=degrees.hi).contains(&(90.0 * quarter as f64)) {
            let range = &mut ranges[quarter.rem_euclid(2) as usize];
            *range = hull(*range, if quarter.rem_euclid(4) < 2 { ONE } else { -ONE });
        }
    }
    ranges.map(|range| meet(range, UNIT).unwrap_or(UNIT))
}

/// An increasing function, from MPFR's values at the two ends.
fn increasing(a: Bounds, function: impl Fn(&Float) -> Interval) -> Bounds {
    let at = |end: f64| function(&Float::with_val(53, end)).to_bounds();
    let low = at(a.lo);
    Bounds {
        lo: low.lo,
        hi: if a.lo == a.hi { low.hi } else { at(a.hi).hi },
    }
}

pub(crate) fn atan(a: Bounds) -> Bounds {
    increasing(a, |x| Circular::Atan.at(x))
}

pub(crate) fn exp(a: Bounds) -> Bounds {
    increasing(a, |x| Interval::around(53, x.exp_ref())).max(ZERO)
}

/// Of an interval that is not negative.
pub(crate) fn ln(a: Bounds) -> Bounds {
    increasing(a, |x| Interval::around(53, x.ln_ref()))
}

/// `None` if the box touches the origin or the negative x axis, where the angle jumps.
pub(crate) fn atan2(y: Bounds, x: Bounds) -> Option<Bounds> {
    let from_y_axis = || atan(product(x, reciprocal(y)));
    let quarter_turn = product(HALF_TURN, Bounds::exact(0.5));
    match () {
        () if x.lo > 0.0 => Some(atan(product(y, reciprocal(x)))),
        () if y.lo > 0.0 => Some(sum(quarter_turn, -from_y_axis())),
        () if y.hi < 0.0 => Some(-sum(quarter_turn, from_y_axis())),
        () => None,
    }
}
