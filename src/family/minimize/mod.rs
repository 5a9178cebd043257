//! The global minimum of an expression over a file's parameters, enclosed by interval branch and
//! bound. It is a statement about the expression, and says nothing of the geometry.

mod domain;
mod search;

use crate::Result;
use crate::trusted::expr::Expr;
use crate::trusted::number::{Bounds, range};
use crate::trusted::signs::Values;

pub(crate) use domain::Domain;
pub(crate) use search::Effort;
use search::Search;

/// What is proved of an expression over a [`Domain`], at the points where it has a value.
pub(crate) struct Minimum<'a> {
    domain: Domain<'a>,
    /// The expression is nowhere below this; +∞ if the domain is empty.
    pub lower: f64,
    /// The expression is at most this at `point`; +∞ if no point was found.
    pub upper: f64,
    /// The parameters' values at a point of the domain.
    pub point: Option<Vec<f64>>,
    /// Between them they hold every point where the minimum is taken.
    boxes: Vec<Vec<Bounds>>,
}

impl<'a> Domain<'a> {
    pub fn minimize(&self, objective: &Expr, effort: &Effort) -> Result<Minimum<'a>> {
        let compiled = self.compile(Some(objective))?;
        let mut search = Search::new(self, &compiled, effort);
        let cells = search.run();
        Ok(Minimum {
            lower: (cells.iter().map(|cell| cell.floor)).fold(f64::INFINITY, f64::min),
            upper: search.ceiling,
            point: search.best,
            boxes: cells.into_iter().map(|cell| cell.sides).collect(),
            domain: self.clone(),
        })
    }
}

impl Minimum<'_> {
    /// Holds an expression's value at every minimiser; `None` if it has a value at none.
    pub fn enclose(&self, expression: &Expr) -> Result<Option<Bounds>> {
        let compiled = self.domain.compile(Some(expression))?;
        let values =
            (self.boxes.iter()).filter_map(|sides| Values::over(&compiled.nodes, sides, None));
        Ok((values.map(|values| values.ranges[compiled.objective])).reduce(range::hull))
    }
}

#[cfg(test)]
#[path = "../../../tests/unit/minimize.rs"]
mod tests;
