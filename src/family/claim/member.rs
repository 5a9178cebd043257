//! A member's place in its family, and its neighbours.

use std::cmp::Ordering;

use crate::trusted::claim::Member;
use crate::trusted::expr::Inequality;
use crate::trusted::number::{Interval, Judge, Real};
use crate::{Error, ErrorKind, Result};

impl<'a> Member<'a> {
    /// Claims are compared with the exact density, which can be refined without end. This ties
    /// that number to the one integrated along the outlines.
    pub fn confirm_density(&mut self, integrated: &Interval) -> Result<()> {
        let difference = integrated - &*self.density()?.enclose(integrated.bits());
        match difference.sign() {
            Some(Ordering::Less | Ordering::Greater) => Err(Error::new(
                ErrorKind::Contradiction,
                "the integrated density differs from the sum of the shapes' areas",
            )),
            _ => Ok(()),
        }
    }

    /// The least and greatest value of a parameter that may vary.
    pub(super) fn range(&mut self, name: &str) -> Result<[Real; 2]> {
        let [min, max] = self.file.range(name)?;
        Ok([self.scope.evaluate(min)?, self.scope.evaluate(max)?])
    }

    /// False if the parameter is proved to lie outside its range.
    pub fn is_in_range(&mut self, name: &str) -> Result<bool> {
        let ([min, max], value) = (self.range(name)?, self.scope.value(name)?);
        let is_below = |a: &Real, b: &Real| Judge::numeric(128, 512).proves_positive(&(b - a));
        Ok(!is_below(&value, &min) && !is_below(&max, &value))
    }

    /// This member with one parameter changed, if that is proved to be in range and meet `given`.
    pub(super) fn beside(
        &mut self,
        name: &'a str,
        value: Real,
        given: &[Inequality],
    ) -> Option<Self> {
        let [min, max] = self.range(name).ok()?;
        let judge = &mut self.scope.judge;
        if !judge.proves_at_most(&min, &value) || !judge.proves_at_most(&value, &max) {
            return None;
        }
        let others = self.values.iter().filter(|known| known.0 != name).cloned();
        let mut moved = Self::new(self.file, others.chain([(name, value)]).collect()).ok()?;
        let meets = moved.meets(self.file.requirements()).ok()? && moved.meets(given).ok()?;
        meets.then_some(moved)
    }
}
