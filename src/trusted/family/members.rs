//! The members of a family, and the cells into which their ranges are split.

use std::cmp::Ordering;

use rug::Integer;

use super::format::Settings;
use crate::trusted::check::{Rejection, reject};
use crate::trusted::claim::Member;
use crate::trusted::cover_file::{Parameter, Scope};
use crate::trusted::number::{Bounds, End, Judge, Real};
use crate::trusted::signs::{Id, Tape};
use crate::{CoverFile, Error, Result};

/// The ends of a range may be no larger, so that squares stay within floats.
pub(crate) const MAX_END: f64 = 1e150;
const MAX_PARAMETERS: usize = 2_000;

/// A file with its free parameters: those that have a range and have not been set.
pub(crate) struct Family<'a> {
    pub file: &'a CoverFile,
    pub free: Vec<&'a Parameter>,
    pub whole: Cell,
}

/// For each free parameter, its least and greatest value.
pub(crate) type Cell = Vec<[End; 2]>;

/// For each free parameter, its value if a cell leaves it only one.
pub(crate) type Held = Vec<Option<Id>>;

impl<'a> Family<'a> {
    pub fn new(file: &'a CoverFile) -> Result<Self> {
        let free: Vec<_> = file
            .parameters()
            .iter()
            .filter(|known| file.is_free(known))
            .collect();
        if free.len() > MAX_PARAMETERS {
            return Err(Error::limit(format!(
                "at most {MAX_PARAMETERS} parameters may vary"
            )));
        }
        let unknown = Real::variable(0, 1.into(), Bounds::ENTIRE);
        let given: Vec<_> = free
            .iter()
            .map(|free| (&*free.name, unknown.clone()))
            .collect();
        let (mut scope, mut whole) = (Scope::new(Judge::default(), &given), Vec::new());
        for (parameter, range) in free
            .iter()
            .filter_map(|free| Some((free, free.range.as_ref()?)))
        {
            let mut ends = Vec::new();
            for (upper, end) in [false, true].into_iter().zip(range) {
                let value = scope.evaluate_from(file.bindings(), end)?;
                if value.varies() || value.tight_bounds().magnitude() > MAX_END {
                    let error = Error::input(
                        "a range needs ends that do not depend on a parameter that varies, between -1e150 and 1e150",
                    );
                    return Err(end.blame(
                        error.with_hint("give it fixed ends, and put the inequality in `require`"),
                    ));
                }
                ends.push(End::closed(value).rounded(parameter, upper)?);
            }
            match scope.judge.compare(&ends[0].value, &ends[1].value) {
                Some(Ordering::Greater) => {
                    let error = format!("the `min` of `{}` is above its `max`", parameter.name);
                    return Err(range[0].blame(Error::input(error)));
                }
                _ => whole.push([ends[0].clone(), ends[1].clone()]),
            }
        }
        Ok(Self { file, free, whole })
    }

    /// The parts of a cell below and above a constant, which itself goes below unless `strict`.
    pub fn split(&self, cell: &Cell, axis: usize, value: Real, strict: bool) -> Result<[Cell; 2]> {
        let (mut below, mut above) = (cell.clone(), cell.clone());
        below[axis][1] = End {
            value: value.clone(),
            strict,
        }
        .rounded(self.free[axis], true)?;
        above[axis][0] = End {
            value,
            strict: !strict,
        }
        .rounded(self.free[axis], false)?;
        let is_ordered =
            |[low, high]: &[End; 2]| Judge::default().proves_at_most(&low.value, &high.value);
        match is_ordered(&below[axis]) && is_ordered(&above[axis]) {
            true => Ok([below, above]),
            false => Err(Error::input("a split lies outside its cell")),
        }
    }

    pub fn held(&self, cell: &Cell, tape: &mut Tape) -> Held {
        let ids = cell
            .iter()
            .map(|ends| ends.each_ref().map(|end| tape.add(&end.value)));
        ids.map(|[low, high]| (low == high).then_some(low))
            .collect()
    }

    /// What a cell holds of the whole-number parameters. Those stay the same along a stretch of members.
    pub fn whole_numbers(&self, held: &Held) -> Held {
        let pairs = self.free.iter().zip(held);
        pairs
            .map(|(free, held)| held.filter(|_| free.is_integer))
            .collect()
    }

    /// The file of the member that has these values, and its own values of the other parameters.
    ///
    /// It must be proved to meet each requirement, and to lie in every range but those that the file of
    /// `all` members has set aside. That file is this one before a claim pinned it.
    pub fn example(
        &self,
        settings: &Settings,
        all: &CoverFile,
    ) -> std::result::Result<CoverFile, Rejection> {
        let is_free = |name: &str| self.free.iter().any(|free| free.name == name);
        let mut file = self.file.clone();
        file.set_all(settings.iter().map(|(name, value)| (&**name, &**value)))?;
        let mut member = Member::new(&file, Vec::new())?;
        let mut is_member =
            settings.keys().all(|name| is_free(name)) && member.meets(file.requirements())?;
        for parameter in all
            .parameters()
            .iter()
            .filter(|own| all.is_free(own) || is_free(&own.name))
        {
            let (scope, value) = (&mut member.scope, &parameter.name);
            if let Some([min, max]) = &parameter.range {
                let (min, value, max) = (
                    scope.evaluate(min)?,
                    scope.value(value)?,
                    scope.evaluate(max)?,
                );
                is_member &= scope.judge.proves_at_most(&min, &value)
                    && scope.judge.proves_at_most(&value, &max);
            }
        }
        match is_member {
            true => Ok(file),
            false => reject("it names no member of its family"),
        }
    }
}

impl End {
    /// For a whole-number parameter, the last whole number that this end allows.
    fn rounded(self, parameter: &Parameter, upper: bool) -> Result<Self> {
        if !parameter.is_integer {
            return Ok(self);
        }
        // A closed end is rounded inwards. A strict one is rounded outwards, and then stepped back from.
        let [way, down] = [upper, upper != self.strict].map(|is_up| if is_up { 1 } else { -1 });
        let whole: Integer = Judge::default().floor(&(self.value * Real::from(down)))? * down;
        Ok(Self::closed((whole - way * i32::from(self.strict)).into()))
    }
}
