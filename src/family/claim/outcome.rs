//! What can be known of a claim.

use serde::Serialize;

use crate::Enclosure;

pub(crate) const BY_FORMULA: &str = ", by the file's formula";

/// Formulas are compared to at least this many decimals.
const LEAST_DIGITS: u32 = 60;

/// What is known of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It is borne out, as firmly as its [`Basis`] says.
    Holds,
    /// It is proved false.
    Refuted,
    /// Neither could be shown.
    Undecided,
}

/// What a status rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// Exact or interval arithmetic, at the values judged.
    Proof,
    /// Agreement to the digits computed, or at the members tried. It proves no identity.
    Agreement,
    /// A proof about the file's own formula, which was checked against the geometry at one member.
    Formula,
}

/// A claim with its status.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The claim's name in the file.
    pub name: String,
    /// What is known of it.
    pub status: Status,
    /// What that rests on; `None` if it is undecided.
    pub basis: Option<Basis>,
    /// The computed value, if the claim is about a number.
    pub value: Option<Enclosure>,
    /// The evidence, in words.
    pub detail: String,
}

/// How a construction or a claim fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Failure {
    /// A point lies in the region and in too few shapes.
    Gap,
    /// The file describes no cover at values that its ranges and `require` allow.
    ConstructionUndefined,
    /// The geometry's density, or the one that a formula gives, is below 1.
    DensityBelowOne,
    /// A claim's expression has no value.
    FormulaUndefined,
    /// A formula or a printed value is not the quantity.
    ValueDiffers,
    /// An `at_most` or an `at_least` fails.
    BoundBroken,
    /// A member does better than a claimed minimum.
    MinimumBeaten,
    /// A `trend` fails.
    TrendBroken,
    /// A class, a designation or a property is not as claimed.
    StructureDiffers,
}

/// A judgement before it is named.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub status: Status,
    pub basis: Option<Basis>,
    pub value: Option<Enclosure>,
    pub detail: String,
    pub failure: Option<Failure>,
    /// For a minimum, the best values found for its parameters.
    pub best: Vec<(String, f64)>,
}

/// How hard to compare two numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub digits: u32,
    /// Whether to try for an exact proof where they agree.
    pub proves: bool,
}

impl Effort {
    pub const QUICK: Self = Self {
        digits: LEAST_DIGITS,
        proves: false,
    };
    pub const THOROUGH: Self = Self {
        digits: LEAST_DIGITS,
        proves: true,
    };
}

impl Outcome {
    pub fn undecided(detail: impl Into<String>) -> Self {
        Self {
            status: Status::Undecided,
            basis: None,
            value: None,
            detail: detail.into(),
            failure: None,
            best: Vec::new(),
        }
    }

    pub fn holds(basis: Basis, detail: impl Into<String>) -> Self {
        Self {
            status: Status::Holds,
            basis: Some(basis),
            ..Self::undecided(detail)
        }
    }

    pub fn refuted(failure: Failure, detail: impl Into<String>) -> Self {
        Self {
            status: Status::Refuted,
            failure: Some(failure),
            ..Self::holds(Basis::Proof, detail)
        }
    }

    /// For a status that rests on the file's formula, once that is proved for all parameters.
    pub fn with_proved_formula(mut self) -> Self {
        self.basis = Some(Basis::Proof);
        self.detail = self.detail.replace(BY_FORMULA, "");
        self
    }

    pub fn named(self, name: &str) -> Judgement {
        Judgement {
            name: name.into(),
            status: self.status,
            basis: self.basis,
            value: self.value,
            detail: self.detail,
        }
    }
}
