//! The conditions under which a plan proves a statement of the members in a cell.

use super::assertion::Assertion;
use super::format::{Empty, Plan};
use super::members::{Family, Held};
use super::trace::{Role, Trace};
use crate::trusted::check::format::Object;
use crate::trusted::check::{Rejection, number, reject};
use crate::trusted::signs::Tape;

/// What is to hold of every member.
#[derive(Clone, Copy)]
pub(crate) enum Statement<'a> {
    /// Each point of the region lies in this many shapes.
    Covers(usize),
    Claim(&'a Assertion<'a>),
}

impl Plan {
    /// If each step holds on a cell with these `held` values, so does the statement.
    pub fn trace(
        &self,
        statement: Statement,
        family: &Family,
        held: &Held,
        tape: &mut Tape,
    ) -> Result<Trace, Rejection> {
        let sample: Result<Vec<_>, _> = self.sample.iter().map(|text| number(text)).collect();
        let (sample, file) = (sample?, family.file);
        let mut trace = Trace::new(family, held, &sample, tape)?;
        let requirements = match self.empty {
            Some(Object(Empty { requirements, .. })) => file.requirements().get(..requirements),
            None => Some(file.requirements()),
        };
        trace.restrict(file, requirements.unwrap_or_default(), tape)?;
        match (statement, &self.chain, &self.empty) {
            (_, None, Some(Object(Empty { unmet, .. })))
                if let Some(&step) = trace.given.get(*unmet) =>
            {
                trace.push(
                    trace.steps[step].condition.opposite(tape),
                    Role::Unmet { step },
                );
            }
            (Statement::Covers(k), Some(Object(chain)), None) => {
                // An affine map is one to one, so it makes no difference to covering.
                let [written, _] = trace.build(file, tape)?;
                chain.add_steps(&written, k, &mut trace, tape)?;
            }
            (Statement::Claim(claim), None, None) => {
                claim.add_steps(family, &sample, &mut trace, tape)?
            }
            _ => return reject("a plan does not fit what it is to prove"),
        }
        Ok(trace)
    }
}
