//! The features that `--where` picks, and the groups that `--by` makes of them.

use rustc_hash::FxHashMap;

use crate::layout::layer::{Layer, find_heading};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// The name of the district of features that lack the property.
const UNNAMED: &str = "(none)";

/// Below this, floats tell whole numbers apart.
const EXACT_IN_FLOATS: f64 = 1e15;

fn property(layer: &Layer, name: &str) -> Result<usize> {
    find_heading(&layer.headings, name).ok_or_else(|| {
        Error::input(format!(
            "no feature of {} has a property `{}`",
            layer.name,
            excerpt(name)
        ))
        .suggesting(name, layer.headings.iter().map(String::as_str))
    })
}

/// The features with this value: as spelled, else in any letter case, else as a number.
fn matching(layer: &Layer, place: usize, wanted: &str) -> Result<Vec<usize>> {
    let (lower, number) = (wanted.to_lowercase(), wanted.parse::<f64>().ok());
    let tests: [&dyn Fn(&str) -> bool; 3] = [
        &|value| value == wanted,
        &|value| value.to_lowercase() == lower,
        &|value| {
            number
                .is_some_and(|number| number.abs() < EXACT_IN_FLOATS && value.parse() == Ok(number))
        },
    ];
    let values = layer.features.iter().map(|feature| feature.cell(place));
    let passing = |test: &&dyn Fn(&str) -> bool| {
        let found: Vec<_> = values
            .clone()
            .enumerate()
            .filter(|&(_, value)| test(value))
            .map(|(feature, _)| feature)
            .collect();
        (!found.is_empty()).then_some(found)
    };
    tests.iter().find_map(passing).ok_or_else(|| {
        let (heading, mut known) = (
            excerpt(&layer.headings[place]),
            values.clone().map(excerpt).collect::<Vec<_>>(),
        );
        known.sort_unstable();
        known.dedup();
        Error::input(format!(
            "no feature of {} has {heading} = `{}`",
            layer.name,
            excerpt(wanted)
        ))
        .suggesting(wanted, known.iter().map(String::as_str))
    })
}

/// The features that have, for each property named, one of its values.
pub(super) fn selected(layer: &Layer, conditions: &[(String, String)]) -> Result<Vec<usize>> {
    let mut passes = FxHashMap::<usize, Vec<bool>>::default();
    for (name, value) in conditions {
        let place = property(layer, name)?;
        let passing = passes
            .entry(place)
            .or_insert_with(|| vec![false; layer.features.len()]);
        matching(layer, place, value)?
            .into_iter()
            .for_each(|feature| passing[feature] = true);
    }
    let all = 0..layer.features.len();
    let selected: Vec<_> = all
        .filter(|&feature| passes.values().all(|passing| passing[feature]))
        .collect();
    if selected.is_empty() && !conditions.is_empty() {
        return Err(Error::input(format!(
            "no feature of {} meets every --where",
            layer.name
        )));
    }
    Ok(selected)
}

/// The items with each value of a property, in the order in which the values first appear.
pub(super) fn groups<T>(
    layer: &Layer,
    name: &str,
    items: impl Iterator<Item = (usize, T)>,
) -> Result<Vec<(String, Vec<T>)>> {
    let place = property(layer, name)?;
    let (mut groups, mut numbers) = (Vec::new(), FxHashMap::default());
    for (feature, item) in items {
        let value = Some(layer.features[feature].cell(place)).filter(|value| !value.is_empty());
        let number = *numbers.entry(value).or_insert_with(|| {
            groups.push((value.unwrap_or(UNNAMED).to_owned(), Vec::new()));
            groups.len() - 1
        });
        groups[number].1.push(item);
    }
    Ok(groups)
}
