//! How low a file's formula for the objective can go.

use rug::Rational;
use serde::Serialize;

use super::members::Members;
use crate::Enclosure;
use crate::design::objective::as_map;
use crate::family::claim::Claim;
use crate::family::minimize::Effort;
use crate::trusted::expr::{Expr, Inequality};
use crate::{Result, prove};

/// With more parameters than this, branch and bound would spend its budget to little effect.
const MAX_PARAMETERS: usize = 6;
const DECIMALS: u32 = 13;
const PLACE_DECIMALS: u32 = 8;

/// Proved of the formula, wherever the parameters meet their ranges and `require` and the formula
/// is positive. It holds of the geometry only as far as the formula does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FormulaMinimum {
    /// The name of the claim that states the formula.
    pub claim: String,
    /// Holds the formula's global minimum.
    pub minimum: Enclosure,
    /// For each parameter that varied, holds its value wherever that minimum is taken.
    #[serde(serialize_with = "as_map")]
    pub at: Vec<(String, Enclosure)>,
    /// A point where the formula is within the enclosure.
    #[serde(skip)]
    pub(super) point: Vec<f64>,
}

fn enclosure(lo: f64, hi: f64, decimals: u32) -> Option<Enclosure> {
    let (lo, hi) = (Rational::from_f64(lo)?, Rational::from_f64(hi)?);
    Some(Enclosure::new(&lo, &hi, decimals))
}

/// `None` if no claim gives the objective of every member by a formula, or no point was found.
pub(super) fn minimize(
    family: &Members,
    boxes: Option<usize>,
    limits: &prove::Options,
) -> Result<Option<FormulaMinimum>> {
    let Some((claim, formula)) = Claim::formula_for(family.objective.key(), family.file)?
        .filter(|_| (1..=MAX_PARAMETERS).contains(&family.varied.len()))
    else {
        return Ok(None);
    };
    let bindings = family.file.bindings();
    let is_bound = |name: &str| {
        bindings
            .iter()
            .any(|own| Some(&*own.0) == name.split('.').next())
    };
    if !formula.names().all(is_bound) {
        // It is in terms of other measured quantities.
        return Ok(None);
    }
    // Past a pole on the edge of `require` a formula runs to −∞, and intervals cannot tell the sides apart.
    let mut domain = family.domain.clone();
    domain.require(&Inequality {
        lesser: Expr::parse("zero", "0")?,
        greater: formula.clone(),
        strict: true,
    })?;
    let found = domain.minimize(
        &formula,
        &Effort {
            boxes: boxes.unwrap_or(Effort::default().boxes),
            interrupted: &|| limits.check_time().is_err(),
            ..Effort::default()
        },
    )?;
    let mut at = Vec::new();
    for parameter in &family.varied {
        let range = found.enclose(&Expr::parse("parameter", &parameter.name)?)?;
        let range = range.and_then(|range| enclosure(range.lo, range.hi, PLACE_DECIMALS));
        at.extend(range.map(|range| (parameter.name.clone(), range)));
    }
    let minimum = enclosure(found.lower.max(0.0), found.upper, DECIMALS);
    Ok(minimum
        .zip(found.point)
        .map(|(minimum, point)| FormulaMinimum {
            claim,
            minimum,
            at,
            point,
        }))
}
