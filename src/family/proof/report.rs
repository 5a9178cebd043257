//! What is proved of a family.

use serde::Serialize;

use crate::family::claim::Judgement;
use crate::family::fuzz::Example;

/// The result of [`prove`](super::prove). It serialises as `prove --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The file's name.
    pub name: String,
    /// What is proved of the covering.
    pub verdict: Verdict,
    /// How many shapes must hold each point.
    pub k: usize,
    /// The parameters that vary.
    pub ranges: Vec<Range>,
    /// The conditions that members also meet.
    pub require: Vec<String>,
    /// For `proved`, the members that the proof leaves aside, if it may. `verify` reads those with fewer
    /// shapes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub except: Option<String>,
    /// The part of the members, by volume, that is proved to cover. It is 1 only for `proved`.
    /// Where `require` cuts a box, the box's members are counted on a sample.
    pub share: f64,
    /// For `refuted`, a member that is no cover.
    pub counterexample: Option<Example>,
    /// Members at which the file describes no cover; a few of them, if there are many.
    pub undefined: Vec<Example>,
    /// For `partial`, the boxes that are not proved, the largest first.
    pub open: Vec<Vec<Range>>,
    /// For `partial`, why the search ended.
    pub reason: Option<String>,
    /// The file's claims, each about every member.
    pub claims: Vec<Judgement>,
    /// For `proved` and `refuted`, what [`check`](crate::check) re-proves.
    #[serde(skip)]
    pub certificate: Option<String>,
    /// Boxes that make up the ranges, for a picture.
    #[serde(skip)]
    pub parts: Vec<Part>,
}

/// What is proved of the covering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Every member covers, exactly as written.
    Proved,
    /// Some member does not.
    Refuted,
    /// Neither was shown.
    Partial,
}

/// The values of one parameter.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Range {
    /// The parameter.
    pub name: String,
    /// Its least value, as an expression.
    pub min: String,
    /// Its greatest.
    pub max: String,
    /// Whether it takes whole numbers only.
    pub integer: bool,
    /// Both ends roughly, and in degrees if the file writes them so.
    #[serde(skip)]
    pub ends: [f64; 2],
}

/// A box of parameters, with what is known of its members.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// One for each parameter.
    pub ranges: Vec<Range>,
    /// What is known.
    pub state: State,
}

/// What is known of the members in a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// All cover.
    Proved,
    /// There are none.
    Empty,
    /// At least one does not cover.
    Refuted,
    /// Nothing.
    Open,
}
