//! The certificate file, as JSON. docs/certificates.md is its specification.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, Error, MapAccess, value::MapDeserializer};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

pub(crate) const FORMAT: &str = "covercert certificate";
pub(crate) const VERSION: u32 = 1;
/// The most shapes that a point can be said to lie in.
pub(crate) const MAX_K: usize = 64;

/// The keys that every version has.
#[derive(Deserialize)]
pub(crate) struct Header {
    pub format: String,
    pub version: u32,
}

impl Header {
    pub fn is_of_a_family(&self) -> bool {
        matches!(self.version, 2 | 3)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Certificate {
    pub format: String,
    pub version: u32,
    pub cover: String,
    pub set: Object<BTreeMap<String, String>>,
    pub k: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basis: Option<[[String; 2]; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<Object<Gap>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub covered: Option<Object<Covered>>,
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
    pub parts: Vec<Object<Part>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Part {
    pub vertices: Vec<usize>,
    #[serde(rename = "box")]
    pub bounds: [String; 4],
    pub tree: Vec<Box<str>>,
}

/// A JSON object with no key twice. Serde alone takes an array for a struct, and repeats in a map.
#[derive(Clone, Serialize)]
pub(crate) struct Object<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let entries = source.deserialize_map(Entries)?.into_iter();
        let value = T::deserialize(MapDeserializer::new(entries));
        value.map(Self).map_err(D::Error::custom)
    }
}

struct Entries;

impl<'de> de::Visitor<'de> for Entries {
    type Value = BTreeMap<String, &'de RawValue>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = BTreeMap::new();
        while let Some((key, value)) = map.next_entry()? {
            if entries.insert(key, value).is_some() {
                return Err(A::Error::custom("a key is given twice"));
            }
        }
        Ok(entries)
    }
}
