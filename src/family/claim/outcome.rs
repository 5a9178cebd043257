//! What can be known of a claim.

use serde::Serialize;

use crate::Enclosure;
use crate::prove::Options;
use crate::trusted::claim::Claim;
use crate::trusted::family::format::Settings;

const BY_FORMULA: &str = ", by the file's formula";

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
    /// The values that parameters take for this claim alone.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub at: Vec<String>,
    /// The claim is only about members that meet these.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<String>,
}

impl Judgement {
    /// Its name, with the conditions under which it is made.
    pub(crate) fn heading(&self) -> String {
        match self.given.is_empty() {
            true => self.name.clone(),
            false => format!("{}, given {}", self.name, self.given.join(" and ")),
        }
    }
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
    /// For a minimum, the exact member that its upper side was measured on.
    pub witness: Settings,
    /// Whether it is about the file's formula for a measure, and so only as good as that.
    pub is_by_formula: bool,
}

/// How hard to compare two numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort<'a> {
    pub digits: u32,
    /// Whether to try for an exact proof where they agree.
    pub proves: bool,
    /// Only its deadline and its monitor count.
    pub limits: Option<&'a Options>,
}

impl<'a> Effort<'a> {
    pub const QUICK: Self = Self {
        digits: LEAST_DIGITS,
        proves: false,
        limits: None,
    };
    pub const THOROUGH: Self = Self {
        digits: LEAST_DIGITS,
        proves: true,
        limits: None,
    };

    pub fn within(self, limits: &'a Options) -> Self {
        Self {
            limits: Some(limits),
            ..self
        }
    }

    pub fn is_stopped(self) -> bool {
        self.limits
            .is_some_and(|limits| limits.check_time().is_err())
    }

    /// How to prove a covering. A claim means the same whatever the flags of the run are.
    pub fn options(self) -> Options {
        self.limits.map_or_else(Options::default, |limits| Options {
            deadline: limits.deadline,
            monitor: limits.monitor.silent(),
            ..Options::default()
        })
    }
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
            witness: Settings::new(),
            is_by_formula: false,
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

    /// Marks a status as being about the file's formula.
    pub fn by_formula(mut self) -> Self {
        self.basis = self.basis.map(|basis| {
            if basis == Basis::Proof {
                Basis::Formula
            } else {
                basis
            }
        });
        self.detail += BY_FORMULA;
        Self {
            is_by_formula: true,
            ..self
        }
    }

    /// The same, once that formula is proved for all parameters.
    pub fn with_proved_formula(mut self) -> Self {
        self.basis = self.basis.map(|basis| {
            if basis == Basis::Formula {
                Basis::Proof
            } else {
                basis
            }
        });
        self.detail = self.detail.replace(BY_FORMULA, "");
        Self {
            is_by_formula: false,
            ..self
        }
    }

    pub fn of(self, claim: &Claim) -> Judgement {
        Judgement {
            name: claim.name(),
            status: self.status,
            basis: self.basis,
            value: self.value,
            detail: self.detail,
            at: claim.held(),
            given: claim.given.iter().map(ToString::to_string).collect(),
        }
    }
}
