//! The members that a family's certificate speaks of.

use std::fmt;

use serde::Serialize;

use super::dimensions::enclosed;
use super::wording::{quoted, quoted_whole, shown};
use crate::Enclosure;
use crate::trusted::check::Rejection;
use crate::trusted::family::format::NEAR_COPIES;
use crate::trusted::family::{Family, Proved, Upheld};

/// The members of a family.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Members {
    /// The parameters that vary.
    pub ranges: Vec<Varied>,
    /// The conditions that members also meet, as written.
    pub require: Vec<String>,
    /// The members that the proof of covering leaves aside, if it may. `verify` reads those with fewer shapes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub except: Option<String>,
    /// Those of the file's claims that the certificate proves.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<ProvedClaim>,
}

/// A claim that speaks of some member, and is true of all that it speaks of.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProvedClaim {
    /// Its name in the file.
    pub name: String,
    /// All that it says, with its `at` and `given`.
    pub statement: String,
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
    pub(super) fn new(proved: &Proved) -> Result<Self, Rejection> {
        let (family, example) = (Family::new(&proved.file)?, proved.example.scope(&[])?);
        let mut ranges = Vec::new();
        for (free, [min, max]) in family.free.iter().zip(&family.whole) {
            ranges.push(Varied {
                name: free.name.clone(),
                min: enclosed(&min.value)?,
                max: enclosed(&max.value)?,
                integer: free.is_integer,
                example: enclosed(&example.value(&free.name)?)?,
            });
        }
        let claim = |own: &Upheld| ProvedClaim {
            name: own.claim.name(),
            statement: own.statement(),
        };
        Ok(Self {
            ranges,
            require: (proved.file.requirements().iter().map(ToString::to_string)).collect(),
            except: (proved.but_near_copies).then(|| NEAR_COPIES.into()),
            claims: proved.claims.iter().map(claim).collect(),
        })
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
            .try_for_each(|condition| write!(out, "\n  require  {}", quoted_whole(condition)))
    }
}
