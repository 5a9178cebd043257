//! A file's claims in full, with the kinds that no certificate holds.

use super::structure::Classified;
use crate::trusted::claim::{Claim, Kind, Property, Relation};
use crate::trusted::cover_file::Item;
use crate::trusted::expr::Expr;
use crate::{CoverFile, Result};

pub(crate) fn read_all(file: &CoverFile) -> Result<Vec<Claim>> {
    let tables = file.document().repeated("claim")?;
    tables.iter().map(|table| read(table, file)).collect()
}

/// Reads a table as a claim about `file`.
pub(crate) fn read(table: &Item, file: &CoverFile) -> Result<Claim> {
    let mut claim = Claim::read(table, file)?;
    if let Kind::Classified(statement) = &mut claim.kind {
        *statement = Classified::read(table)?.statement();
    }
    Ok(claim)
}

impl Claim {
    /// That claim's name and formula.
    pub fn formula_for(measure: &str, file: &CoverFile) -> Result<Option<(String, Expr)>> {
        let formula = |claim: Self| Some((claim.name(), (*claim.expressions().last()?).clone()));
        Ok(Self::for_measure(measure, file)?.and_then(formula))
    }

    /// For a claim about a minimum, a text that claims about the same minimum share.
    pub fn search(&self) -> Option<String> {
        let Kind::Minimum(minimum) = &self.kind else {
            return None;
        };
        let [at, given] = ["at", "given"].map(|key| self.table.get(key).map(Item::raw));
        Some(format!(
            "{:?}",
            (minimum.objective.text(), &minimum.over, at, given)
        ))
    }

    /// Whether a campaign tries it on each member that it draws.
    pub fn is_general(&self) -> bool {
        match &self.kind {
            Kind::Value { relation, .. } => !matches!(relation, Relation::Printed(_)),
            Kind::Minimum(minimum) => {
                minimum.is_about_the_least_value()
                    && !matches!(minimum.relation, Relation::AtMost(_))
            }
            Kind::Trend { .. } | Kind::Property(Property::Covers) => true,
            Kind::Property(_) | Kind::Classified(_) => false,
        }
    }
}
