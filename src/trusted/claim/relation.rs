//! What is claimed of a number.

use super::printed::Printed;
use crate::Result;
use crate::trusted::cover_file::Scope;
use crate::trusted::expr::Expr;
use crate::trusted::number::{Margin, Real};

/// A value bears a relation out exactly if it meets both of these that there are.
pub(crate) struct Margins {
    /// That it is large enough.
    pub lower: Option<Margin>,
    /// That it is small enough.
    pub upper: Option<Margin>,
}

#[derive(Clone, Debug)]
pub(crate) enum Relation {
    Equals(Expr),
    AtMost(Expr),
    AtLeast(Expr),
    Printed(Printed),
}

impl Relation {
    pub fn expression(&self) -> Option<&Expr> {
        match self {
            Self::Equals(value) | Self::AtMost(value) | Self::AtLeast(value) => Some(value),
            Self::Printed(_) => None,
        }
    }

    pub(super) fn text(&self) -> String {
        match self {
            Self::Equals(value) => format!("= {}", value.text()),
            Self::AtMost(value) => format!("≤ {}", value.text()),
            Self::AtLeast(value) => format!("≥ {}", value.text()),
            Self::Printed(printed) => format!("≈ {}", printed.text),
        }
    }

    pub fn margins(&self, value: &Real, scope: &mut Scope) -> Result<Margins> {
        let mut excess = |bound| scope.evaluate(bound).map(|bound| value - bound);
        let margin = |value| {
            Some(Margin {
                value,
                strict: false,
            })
        };
        let (lower, upper) = match self {
            Self::Equals(formula) => {
                excess(formula).map(|excess| (margin(excess.clone()), margin(-excess)))?
            }
            Self::AtLeast(bound) => (margin(excess(bound)?), None),
            Self::AtMost(bound) => (None, margin(-excess(bound)?)),
            Self::Printed(printed) => {
                let [low, high] = printed.printed_from();
                let margin = |value, strict| Some(Margin { value, strict });
                (
                    margin(value - low.value, low.strict),
                    margin(high.value - value, high.strict),
                )
            }
        };
        Ok(Margins { lower, upper })
    }
}
