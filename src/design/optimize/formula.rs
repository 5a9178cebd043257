//! How low a file's formula for the objective can go.

use rug::Rational;
use serde::Serialize;

use super::members::Members;
use crate::Enclosure;
use crate::design::objective::as_map;
use crate::family::minimize::Effort;
use crate::family::proof::is_identity;
use crate::trusted::claim::Claim;
use crate::trusted::expr::{Expr, Inequality};
use crate::{Result, prove};

/// With more parameters than this, branch and bound would spend its budget to little effect.
const MAX_PARAMETERS: usize = 6;
const DECIMALS: u32 = 13;
const PLACE_DECIMALS: u32 = 8;

/// Proved of the formula, wherever the parameters meet their ranges and `require` and the formula
/// is positive. It holds of the geometry too if the formula is an `identity`.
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
    /// Whether the formula is proved to give the objective of every member.
    pub identity: bool,
    /// A point where the formula is within the enclosure.
    #[serde(skip)]
    pub(super) point: Vec<f64>,
}

fn enclosure(lo: f64, hi: f64, decimals: u32) -> Option<Enclosure> {
    let (lo, hi) = (Rational::from_f64(lo)?, Rational::from_f64(hi)?);
    Some(Enclosure::new(&lo, &hi, decimals))
}

/// Whether the formula equals the objective wherever the varied parameters may go.
fn is_proved(family: &Members, limits: &prove::Options) -> bool {
    let (mut file, mut quiet) = (family.file.clone(), limits.clone());
    quiet.monitor = quiet.monitor.silent();
    let is_varied = |name: &str| family.varied.iter().any(|own| own.name == name);
    let free = family
        .file
        .parameters()
        .iter()
        .filter(|own| family.file.is_free(own));
    let held = free.filter(|own| !is_varied(&own.name));
    file.set_all(held.map(|own| (&*own.name, own.value.text())))
        .is_ok()
        && family.varied.iter().all(|own| file.is_free(own))
        && is_identity(&file, family.objective.key(), &quiet).unwrap_or(false)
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
            .any(|(bound, _)| Some(&**bound) == name.split('.').next())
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
    let least = || {
        let effort = Effort {
            boxes: boxes.unwrap_or(Effort::default().boxes),
            interrupted: &|| limits.check_time().is_err(),
            ..Effort::default()
        };
        domain.minimize(&formula, &effort)
    };
    let (found, identity) = rayon::join(least, || boxes != Some(0) && is_proved(family, limits));
    let found = found?;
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
            identity,
            point,
        }))
}
