//! A file's claims, judged against the geometry.

use serde::Serialize;

use crate::geometry::Cover;
use crate::number::Interval;
use crate::{CoverFile, Result};

/// What is known of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It agrees with the geometry to every digit computed.
    Holds,
    /// It is proved false.
    Refuted,
    /// Neither could be shown.
    Undecided,
}

/// A claim with its status.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The claim's name in the file.
    pub name: String,
    /// What is known of it.
    pub status: Status,
    /// The evidence, in words.
    pub detail: String,
}

/// Judges every claim of `file`. `density` is the integrated density, good to `digits` decimals.
pub(crate) fn judge_all(
    file: &CoverFile,
    cover: &Cover,
    density: &Interval,
    digits: u32,
) -> Result<Vec<Judgement>> {
    let mut scope = file.scope(&[])?;
    let bits = density.bits();
    let mut judgements = Vec::new();
    for claim in file.document().repeated("claim")? {
        claim.only(&["name", "quantity", "formula"])?;
        let quantity = claim.need("quantity")?;
        let measured = match (quantity.text()?, cover.shapes_per_length()) {
            ("density", _) => density.clone(),
            ("shapes_per_length", Some(cost)) => (*cost.enclose_within(bits)).clone(),
            _ => return Err(quantity.expected("\"density\", or for a strip \"shapes_per_length\"")),
        };
        let difference = measured - &*scope.number(claim.need("formula")?)?.enclose_within(bits);
        let (status, detail) = match difference.sign() {
            Some(sign) if sign.is_ne() => (
                Status::Refuted,
                format!("off by {:.3e}", difference.middle()),
            ),
            _ => (Status::Holds, format!("agrees to {digits} decimals")),
        };
        judgements.push(Judgement {
            name: claim.need("name")?.text()?.into(),
            status,
            detail,
        });
    }
    Ok(judgements)
}
