//! JSON that is no GeoJSON: records whose members give their places.

use serde_json::value::RawValue;

use super::geojson::{declare_system, is_geojson};
use super::json::{Document, Members};
use crate::layout::layer::{Declared, Feature, Layer, check_row_count, offset_in};
use crate::{Error, Result};

/// The records are the objects themselves, or those in the one list that a lone object wraps.
pub(super) fn layer<'a>(document: Document<'a>, objects: &[&'a RawValue]) -> Result<Layer> {
    let mut layer = Layer::new(document.name, "JSON records", Declared::Nothing);
    layer.is_of_records = true;
    let (mut records, mut common) = (objects.to_vec(), Feature::default());
    if let [only] = objects
        && let Some(wrapper) = Wrapper::find(document, only)?
    {
        declare_system(document, &wrapper.members, &mut layer)?;
        // Such as a unit or a range that stands once for all.
        for (key, value) in wrapper
            .members
            .iter()
            .filter(|(_, value)| !value.get().starts_with(['[', '{']))
        {
            layer.set(&mut common, key, &super::json::cell(value))?;
        }
        records = document.parse(wrapper.list, "a list")?;
    }
    check_row_count(records.len())?;
    for record in records {
        let mut feature = Feature {
            offset: Some(offset_in(document.text, record.get())),
            ..Feature::default()
        };
        let members: Members = document.parse(record, "an object")?;
        if is_geojson(document, &members)? {
            let error = Error::input("this is GeoJSON, but it stands among plain records");
            return Err(document.blame(error, record.get()));
        }
        declare_system(document, &members, &mut layer)?;
        document.add_properties(record, "", &mut layer, &mut feature)?;
        for cell in &common.cells {
            if feature.cell(cell.place).is_empty() {
                feature.cells.push(cell.clone());
            }
        }
        layer.push(feature)?;
    }
    Ok(layer)
}

/// An object such as `{"count": 2, "results": [{…}, {…}]}`.
struct Wrapper<'a> {
    members: Members<'a>,
    list: &'a RawValue,
}

impl<'a> Wrapper<'a> {
    /// It has no place of its own, and exactly one list whose first object has.
    fn find(document: Document<'a>, object: &'a RawValue) -> Result<Option<Self>> {
        let has_place = |record: &'a RawValue| {
            let (mut layer, mut feature) = (Layer::default(), Feature::default());
            document
                .add_properties(record, "", &mut layer, &mut feature)
                .is_ok()
                && crate::layout::headings::names_places(&layer.headings)
        };
        let members: Members = document.parse(object, "an object")?;
        let first_of = |list: &'a RawValue| {
            let rest = list.get().strip_prefix('[')?;
            let mut items = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
            items
                .next()?
                .ok()
                .filter(|first| first.get().starts_with('{'))
        };
        let lists: Vec<_> = members
            .iter()
            .filter_map(|(key, list)| Some((key, list, first_of(list)?)))
            .collect();
        let placed: Vec<_> = lists
            .iter()
            .filter(|(.., first)| has_place(first))
            .collect();
        let list = match (&placed[..], &lists[..]) {
            ([(first, ..), (second, ..), ..], _) => {
                let error = Error::input(format!(
                    "{} has sites in both `{first}` and `{second}`",
                    document.name
                ));
                return Err(error.with_hint("keep one list"));
            }
            ([(_, list, _)], _) => *list,
            ([], [(_, list, _)]) if !has_place(object) => *list,
            _ => return Ok(None),
        };
        Ok(Some(Self { members, list }))
    }
}
