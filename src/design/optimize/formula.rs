//! How low a file's formula for the objective can go.

use rug::Rational;
use serde::Serialize;

use super::Watch;
use super::family::Family;
use crate::Result;
use crate::family::claim::Claim;
use crate::family::minimize::Effort;
use crate::trusted::expr::{Expr, Inequality};
use crate::trusted::number::{Bounds, Enclosure};

/// With more parameters than this, branch and bound would spend its budget to little effect.
const MAX_PARAMETERS: usize = 6;
const DECIMALS: u32 = 13;
const PLACE_DECIMALS: u32 = 8;

/// Proved of the formula, wherever the parameters meet their ranges and `require` and the formula
/// is positive. It holds of the geometry only as far as the formula does.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct FormulaMinimum {
    /// The name of the claim that states the formula.
    pub claim: String,
    /// Holds the formula's global minimum.
    pub minimum: Enclosure,
    /// For each parameter that varied, holds its value wherever that minimum is taken.
    #[serde(serialize_with = "super::as_map")]
    pub at: Vec<(String, Enclosure)>,
    /// A point where the formula is within the enclosure.
    #[serde(skip)]
    pub point: Vec<f64>,
}

fn enclosure(bounds: Bounds, decimals: u32) -> Option<Enclosure> {
    Some(Enclosure::new(
        &Rational::from_f64(bounds.lo)?,
        &Rational::from_f64(bounds.hi)?,
        decimals,
    ))
}

/// `None` if no claim gives the objective of every member by a formula, or no point was found.
pub(super) fn minimize(
    family: &Family,
    boxes: usize,
    watch: &Watch,
) -> Result<Option<FormulaMinimum>> {
    let Some((claim, formula)) = Claim::formula_for(family.objective.key(), family.file)?
        .filter(|_| (1..=MAX_PARAMETERS).contains(&family.varied.len()))
    else {
        return Ok(None);
    };
    if formula.names().any(|name| {
        !family
            .file
            .bindings()
            .iter()
            .any(|binding| Some(&*binding.0) == name.split('.').next())
    }) {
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
            boxes,
            interrupted: &|| watch.interrupted(),
            ..Effort::default()
        },
    )?;
    let mut at = Vec::new();
    for parameter in &family.varied {
        let range = found.enclose(&Expr::parse("parameter", &parameter.name)?)?;
        at.extend(
            range
                .and_then(|range| enclosure(range, PLACE_DECIMALS))
                .map(|range| (parameter.name.clone(), range)),
        );
    }
    let minimum = enclosure(
        Bounds {
            lo: found.lower.max(0.0),
            hi: found.upper,
        },
        DECIMALS,
    );

    Ok(minimum
        .zip(found.point)
        .map(|(minimum, point)| FormulaMinimum {
            claim,
            minimum,
            at,
            point,
        }))
}
