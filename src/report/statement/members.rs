//! The members that a family's certificate speaks of.

use std::fmt;

use serde::Serialize;

use super::dimensions::enclosed;
use super::wording::{quoted, shown};
use crate::trusted::check::format::{Certificate, Object};
use crate::trusted::check::{Rejection, parse, reject};
use crate::trusted::family::{Family, Proof};
use crate::trusted::number::Real;
use crate::{CoverFile, Enclosure};

/// The members of a family.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Members {
    /// The parameters that vary.
    pub ranges: Vec<Varied>,
    /// The conditions that members also meet, as written.
    pub require: Vec<String>,
}

/// A parameter that varies. Angles are in radians.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Varied {
    /// The parameter.
    pub name: String,
    /// Its least value.
    pub min: Enclosure,
    /// Its greatest value.
    pub max: Enclosure,
    /// Whether it takes whole numbers only.
    pub integer: bool,
    /// Its value in the member that is described.
    pub example: Enclosure,
}

impl Members {
    /// With one member: the file's own if it is one, else one that the proof names. To find one
    /// also shows that the statement is not empty.
    pub(super) fn new(file: &CoverFile, proof: &Proof) -> Result<(Self, CoverFile), Rejection> {
        let family = Family::new(file)?;
        let names = || family.free.iter().map(|free| free.name.clone());
        let sampled = proof
            .plans
            .iter()
            .map(|plan| names().zip(plan.0.sample.clone()).collect());
        let held = proof.members.iter().flat_map(|text| parse(text.as_bytes()));
        let held = held.map(
            |Certificate {
                 set: Object(set), ..
             }| set.into_iter().collect(),
        );
        let mut tried = [Vec::new()].into_iter().chain(sampled).chain(held);
        let found = tried.find_map(|settings: Vec<(String, String)>| {
            let mut member = file.clone();
            member
                .set_all(settings.iter().map(|(name, value)| (&**name, &**value)))
                .ok()?;
            let mut scope = member.scope(&[]).ok()?;
            let values: Vec<Real> = names()
                .map(|name| scope.value(&name).ok())
                .collect::<Option<_>>()?;
            let is_inside = values.iter().zip(&family.whole).all(|(value, [min, max])| {
                scope.judge.proves_at_most(&min.value, value)
                    && scope.judge.proves_at_most(value, &max.value)
            });
            (is_inside && member.cover().is_ok()).then_some((member, values))
        });
        let Some((member, values)) = found else {
            return reject("it names no member of its family");
        };
        let mut ranges = Vec::new();
        for ((free, [min, max]), value) in family.free.iter().zip(&family.whole).zip(values) {
            let (min, max, example) = (
                enclosed(&min.value)?,
                enclosed(&max.value)?,
                enclosed(&value)?,
            );
            ranges.push(Varied {
                name: free.name.clone(),
                min,
                max,
                integer: free.is_integer,
                example,
            });
        }
        let require = file
            .requirements()
            .iter()
            .map(ToString::to_string)
            .collect();
        Ok((Self { ranges, require }, member))
    }
}

impl fmt::Display for Members {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "The family has a member for all these values, with angles in radians:"
        )?;
        for varied in &self.ranges {
            let [min, max, example] = [&varied.min, &varied.max, &varied.example].map(shown);
            let (name, whole) = (
                quoted(&varied.name),
                if varied.integer { ", whole" } else { "" },
            );
            write!(
                out,
                "\n  range    {name} from {min} to {max}{whole}; {example} in the member below"
            )?;
        }
        self.require
            .iter()
            .try_for_each(|condition| write!(out, "\n  require  {}", quoted(condition)))
    }
}
