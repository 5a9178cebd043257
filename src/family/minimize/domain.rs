//! The values that a file's parameters may take.

use super::tape::Tape;
use crate::trusted::cover_file::Scope;
use crate::trusted::expr::{Expr, Inequality};
use crate::trusted::family::Values;
use crate::trusted::number::{Bounds, Real};
use crate::{CoverFile, Error, Result};

/// Some of a file's parameters, within their ranges and under the file's `require`. Every other
/// parameter keeps its value, which may be an expression in these.
#[derive(Clone)]
pub(crate) struct Domain<'a> {
    file: &'a CoverFile,
    scope: Scope<Tape>,
    /// For each parameter, floats that hold its whole range.
    pub(super) outer: Vec<Bounds>,
    /// For each parameter, floats within its range. If it holds no float, the ends are crossed.
    pub inner: Vec<Bounds>,
    /// Whether each parameter takes whole numbers only.
    pub(super) whole: Vec<bool>,
    /// Nodes that must not be negative.
    pub(super) margins: Vec<usize>,
}

impl<'a> Domain<'a> {
    /// `held` gives other values to parameters that are not `varied`.
    pub fn new(file: &'a CoverFile, varied: &[&str], held: &[(&str, Real)]) -> Result<Self> {
        let mut domain = Self {
            file,
            scope: Tape::scope(varied, held),
            outer: Vec::new(),
            inner: Vec::new(),
            whole: Vec::new(),
            margins: Vec::new(),
        };
        for name in varied {
            let [min, max] = file.range(name)?;
            let end = |end| Self::range_end(file, Tape::scope(varied, held), varied.len(), end);
            let (low, high) = (end(min)?, end(max)?);
            if low.lo > high.hi {
                return Err(min.blame(Error::input(format!(
                    "the `min` of `{name}` is above its `max`"
                ))));
            }
            domain.whole.push(file.parameter(name)?.is_integer);
            domain.outer.push(Bounds {
                lo: low.lo,
                hi: high.hi,
            });
            domain.inner.push(Bounds {
                lo: low.hi,
                hi: high.lo,
            });
        }
        file.requirements()
            .iter()
            .try_for_each(|requirement| domain.require(requirement))?;
        // A requirement on fixed values may hold with equality, which only exact arithmetic can tell.
        let fixed: Vec<_> = domain
            .margins
            .iter()
            .map(|&margin| !domain.tape().varies[margin])
            .collect();
        if fixed.contains(&true) && meets(file, held, &fixed)? {
            let varies = &domain.scope.judge.varies;
            domain.margins.retain(|&margin| varies[margin]);
        }
        Ok(domain)
    }

    pub(super) fn tape(&self) -> &Tape {
        &self.scope.judge
    }

    /// Adds an expression with the definitions it needs, and returns its node.
    pub(super) fn add(&mut self, expression: &Expr) -> Result<usize> {
        self.scope.evaluate_from(self.file.bindings(), expression)
    }

    fn range_end(
        file: &CoverFile,
        mut scope: Scope<Tape>,
        variables: usize,
        end: &Expr,
    ) -> Result<Bounds> {
        let (node, tape) = (scope.evaluate_from(file.bindings(), end)?, &scope.judge);
        if tape.varies[node] {
            let error = Error::input("a range may not depend on a parameter that varies");
            return Err(end.blame(
                error.with_hint("give it fixed ends, and put the inequality in `require`"),
            ));
        }
        let range =
            Values::at(&tape.nodes, &vec![0.0; variables]).map(|values| values.ranges[node]);
        (range.filter(|range| range.magnitude() < 1e150)).ok_or_else(|| {
            end.blame(Error::limit(
                "the end of a range must be a number between -1e150 and 1e150",
            ))
        })
    }

    /// Adds a condition beside the file's own.
    pub fn require(&mut self, inequality: &Inequality) -> Result<()> {
        let (greater, lesser) = (
            self.add(&inequality.greater)?,
            self.add(&inequality.lesser)?,
        );
        self.margins
            .push(self.scope.judge.subtract(greater, lesser));
        Ok(())
    }

    /// Roughly, by how much each condition holds at a point, with its gradient; `None` where one
    /// has no value.
    pub fn margins_at(&self, point: &[f64]) -> Option<Vec<(f64, Vec<f64>)>> {
        let values = Values::at(&self.tape().nodes, point)?;
        let varying = self
            .margins
            .iter()
            .filter(|&&node| self.tape().varies[node]);
        let slopes = |node| {
            values.slopes(node).iter().map(|slope| {
                if slope.is_finite() {
                    slope.middle()
                } else {
                    0.0
                }
            })
        };
        varying
            .map(|&node| {
                values.ranges[node]
                    .is_finite()
                    .then(|| (values.ranges[node].middle(), slopes(node).collect()))
            })
            .collect()
    }
}

/// Whether the `chosen` ones of a file's requirements are proved to hold.
fn meets(file: &CoverFile, held: &[(&str, Real)], chosen: &[bool]) -> Result<bool> {
    let mut scope = unrestricted(file)?.scope(held).ok();
    let mut requirements = file
        .requirements()
        .iter()
        .zip(chosen)
        .filter(|entry| *entry.1);
    Ok(requirements.all(|(requirement, _)| {
        let sign = scope.as_mut().and_then(|scope| {
            let sides = (
                scope.evaluate(&requirement.lesser).ok()?,
                scope.evaluate(&requirement.greater).ok()?,
            );
            scope.judge.compare(&sides.0, &sides.1)
        });
        sign.is_some_and(|sign| sign.is_lt() || (sign.is_eq() && !requirement.strict))
    }))
}

/// The file without its `require`.
pub(crate) fn unrestricted(file: &CoverFile) -> Result<CoverFile> {
    file.unrestricted()
}
