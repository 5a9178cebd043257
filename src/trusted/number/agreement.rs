//! Whether two lists of numbers count as the same, in one cover or throughout a family.

use std::cmp::Ordering;

use super::decimal::power_of_ten;
use super::judge::Judge;
use super::real::Real;

/// Numbers that agree to this many decimals count as equal.
const DECIMALS: i32 = 100;
/// The most differences of one comparison. With π² < 10, their gaps then sum to less than 100 times
/// the square of the tolerance wherever they all agree.
const MAX_DIFFERENCES: usize = 10;

pub(crate) struct Difference {
    pub value: Real,
    /// Whether any whole number counts as no difference.
    pub wraps: bool,
}

pub(crate) enum Agreement {
    /// Where they vary, it has been assumed that they are exactly equal.
    Same,
    Different,
    /// They are not equal where this gap is positive, and count as different where it is above
    /// [`least_gap`]. Nothing is known of the other members.
    DifferentWhere(Real),
}

pub(crate) fn least_gap() -> Real {
    power_of_ten(2 - 2 * DECIMALS).into()
}

impl Judge {
    pub fn agreement(&mut self, differences: &[Difference]) -> Agreement {
        assert!(differences.len() <= MAX_DIFFERENCES);
        let (mut zeros, mut gaps) = (Vec::new(), Vec::new());
        for Difference { value, wraps } in differences {
            let rest = match wraps {
                true => value - Real::from(value.nearest_whole()),
                false => value.clone(),
            };
            match self.guess(&rest) {
                None if is_negligible(&rest) => {}
                None => return Agreement::Different,
                Some(Ordering::Equal) => zeros.push(rest),
                Some(_) if *wraps => gaps.push((rest * Real::pi()).sin().square()),
                Some(_) => gaps.push(rest.square()),
            }
        }
        if !gaps.is_empty() {
            return Agreement::DifferentWhere(Real::sum(&gaps));
        }
        for zero in zeros {
            self.assume(&zero, false);
            self.assume(&-zero, false);
        }
        Agreement::Same
    }
}

fn is_negligible(value: &Real) -> bool {
    value.bounds().lo < 1e-90 && value.bounds().hi > -1e-90 && {
        let limit = power_of_ten(-2 * DECIMALS).into();
        Judge::numeric(384, 8192).proves_at_most(&value.square(), &limit)
    }
}
