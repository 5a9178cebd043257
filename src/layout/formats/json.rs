//! JSON with every number left as text until it is read exactly.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::layout::layer::{Feature, Layer, blame};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// Properties that are objects are unfolded this deep.
const MAX_UNFOLDING: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Document<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

/// A string, borrowed if it has no escapes.
#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// An object's members as written, with any that repeat.
pub(super) struct Members<'a>(Vec<(Text<'a>, &'a RawValue)>);

impl<'a> Members<'a> {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &'a RawValue)> {
        self.0.iter().map(|(Text(key), value)| (&**key, *value))
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(source: D) -> std::result::Result<Self, D::Error> {
        struct InOrder;
        impl<'a> Visitor<'a> for InOrder {
            type Value = Members<'a>;

            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("an object")
            }

            fn visit_map<M: MapAccess<'a>>(
                self,
                mut map: M,
            ) -> std::result::Result<Members<'a>, M::Error> {
                let members = std::iter::from_fn(|| map.next_entry().transpose());
                members.collect::<std::result::Result<_, _>>().map(Members)
            }
        }
        source.deserialize_map(InOrder)
    }
}

/// A string's content, or anything else as written; `null` is empty.
pub(super) fn cell(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        text if text.starts_with('"') => {
            serde_json::from_str(text).map_or(text.into(), |t: Text| t.0)
        }
        text => text.into(),
    }
}

impl<'a> Document<'a> {
    /// The objects of the file: one, a sequence of them, or a list.
    pub fn objects(self) -> Result<Vec<&'a RawValue>> {
        // RFC 8142 puts a record separator before each.
        let parts = self.text.split('\u{1e}');
        let values = parts.flat_map(|part| serde_json::Deserializer::from_str(part).into_iter());
        let invalid = |cause| Error::input(format!("{} is not valid JSON: {cause}", self.name));
        let values: Vec<&RawValue> = values.collect::<serde_json::Result<_>>().map_err(invalid)?;
        match values[..] {
            [only] if only.get().starts_with('[') => self.parse(only, "a list"),
            _ => Ok(values),
        }
    }

    pub fn blame(self, error: Error, part: &str) -> Error {
        blame(error, self.name, self.text, part)
    }

    pub fn parse<T: Deserialize<'a>>(self, value: &'a RawValue, what: &str) -> Result<T> {
        serde_json::from_str(value.get())
            .map_err(|_| self.blame(Error::input(format!("expected {what}")), value.get()))
    }

    /// The member of this name in any letter case, unless it is absent or `null`.
    pub fn member(self, object: &Members<'a>, name: &str) -> Result<Option<&'a RawValue>> {
        let Members(members) = object;
        let mut found = members
            .iter()
            .filter(|(Text(key), _)| key.eq_ignore_ascii_case(name));
        let first = found.next().map(|&(_, value)| value);
        match found.find(|(_, value)| first.map(RawValue::get) != Some(value.get())) {
            Some((Text(key), value)) => {
                let error = Error::input(format!("`{}` is given twice", excerpt(key)));
                Err(self.blame(error, value.get()))
            }
            None => Ok(first.filter(|value| value.get() != "null")),
        }
    }

    /// The members of a list, or none if the list is absent.
    pub fn list(self, object: &Members<'a>, name: &str) -> Result<Vec<&'a RawValue>> {
        let list = self.member(object, name)?;
        list.map_or(Ok(Vec::new()), |list| self.parse(list, "a list"))
    }

    /// Gives a feature the members of an object as properties; those of an inner one as `a.b`.
    pub fn add_properties(
        self,
        object: &'a RawValue,
        prefix: &str,
        layer: &mut Layer,
        feature: &mut Feature,
    ) -> Result<()> {
        // PHP writes an empty object as an empty list.
        if object.get() == "[]" {
            return Ok(());
        }
        for (Text(key), value) in self.parse::<Members>(object, "an object of properties")?.0 {
            let key = if prefix.is_empty() {
                key
            } else {
                format!("{prefix}{key}").into()
            };
            if value.get().starts_with('{') && key.matches('.').count() < MAX_UNFOLDING {
                self.add_properties(value, &format!("{key}."), layer, feature)?;
            } else {
                layer.set(feature, &key, &cell(value))?;
            }
        }
        Ok(())
    }
}
