//! A family's certificate, as JSON. docs/family-certificates.md is its specification.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::trusted::check::format::Object;

pub(crate) const VERSION: u32 = 3;

/// What a proof may leave aside. The reader counts such images once. Where a family's images run
/// together, it has such members however strictly `require` keeps the images from being equal.
pub(crate) const NEAR_COPIES: &str =
    "any member with two images of a shape that differ, but by less than 1e-100 of the tile";
/// The same, after a claim.
pub(crate) const BUT_NEAR_COPIES: &str = ", but for images less than 1e-100 apart";

/// Expressions for parameters, by name.
pub(crate) type Settings = BTreeMap<String, String>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: String,
    pub version: u32,
    pub cover: String,
    pub set: Object<Settings>,
    pub k: usize,
    /// That every member covers.
    pub family: Object<Proof>,
    pub claims: Vec<Object<ClaimProof>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ClaimProof {
    /// Its place among the file's claims, from 0.
    pub claim: usize,
    /// For a minimum of a measure, that the file's formula gives that measure at the claim's members.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<Object<Proof>>,
    pub proof: Object<Proof>,
}

impl ClaimProof {
    pub fn but_near_copies(&self) -> bool {
        (self.formula.iter().chain([&self.proof])).any(|Object(proof)| proof.but_near_copies)
    }
}

/// A proof of one statement about every member.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Proof {
    /// One member, so that the statement is not empty.
    pub example: Object<Settings>,
    /// Whether it leaves aside the members that have [`NEAR_COPIES`].
    pub but_near_copies: bool,
    /// Each `split` comes before its lower and then its upper subtree.
    pub tree: Vec<String>,
    pub plans: Vec<Object<Plan>>,
    /// Certificates of version 1, for leaves that hold every parameter.
    pub members: Vec<String>,
    /// Recipes for the constants among the terms.
    pub values: Vec<Box<str>>,
    pub terms: Vec<Box<str>>,
    pub identities: Vec<Box<str>>,
    pub signs: Vec<Object<Sign>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Plan {
    /// A value for each free parameter, at which the file's own choices are made.
    pub sample: Vec<String>,
    /// For a covering.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chain: Option<Object<Chain>>,
    /// For a cell that holds no member.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub empty: Option<Object<Empty>>,
}

/// No point meets all of the first so many `requirements`: the others rule out the one that is `unmet`.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Empty {
    pub requirements: usize,
    pub unmet: usize,
}

/// The proof of one of a plan's conditions on a cell, which is named by its line in the tree.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sign {
    pub cell: usize,
    pub plan: usize,
    pub term: Box<str>,
    pub strict: bool,
    pub steps: Vec<Box<str>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chain {
    /// Recipes, numbered on from the free parameters.
    pub values: Vec<Box<str>>,
    /// Numbered on from the outline's points.
    pub points: Vec<[Box<str>; 2]>,
    pub cycles: Vec<Object<Cycle>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Cycle {
    /// `in` some pieces; `out`, on the side of a line away from the region; or `cut`, on a line.
    pub lies: Box<str>,
    pub stops: Vec<Stop>,
}

/// A point by its number, moved by so many of each period. It is written as `[point, i, j]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "(usize, i32, i32)", into = "(usize, i32, i32)")]
pub(crate) struct Stop {
    pub point: usize,
    pub shift: [i32; 2],
}

impl From<(usize, i32, i32)> for Stop {
    fn from((point, i, j): (usize, i32, i32)) -> Self {
        Self {
            point,
            shift: [i, j],
        }
    }
}

impl From<Stop> for (usize, i32, i32) {
    fn from(
        Stop {
            point,
            shift: [i, j],
        }: Stop,
    ) -> Self {
        (point, i, j)
    }
}
