//! The certificate file, as JSON. docs/certificates.md is its specification.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "covercert certificate";
pub(crate) const VERSION: u32 = 1;

/// The keys that every version has.
#[derive(Deserialize)]
pub(crate) struct Header {
    pub format: String,
    pub version: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: String,
    pub version: u32,
    pub cover: String,
    pub set: BTreeMap<String, String>,
    pub k: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basis: Option<[[String; 2]; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<Gap>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covered: Option<Covered>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Gap {
    pub scale: String,
    pub witness: [String; 2],
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Covered {
    pub scale: String,
    pub density_bound: String,
    pub values: Vec<Box<str>>,
    pub seams: Vec<Vec<usize>>,
    pub parts: Vec<Part>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Part {
    pub vertices: Vec<usize>,
    #[serde(rename = "box")]
    pub bounds: [String; 4],
    pub tree: Vec<Box<str>>,
}
