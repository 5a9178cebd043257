//! The groups that `--by` makes of features.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::layout::layer::Layer;
use crate::layout::select::property;

/// The name of the district of features that lack the property.
const UNNAMED: &str = "(none)";

/// The items with each value of a property, in the order in which the values first appear.
pub(super) fn groups<T>(
    layer: &Layer,
    name: &str,
    items: impl Iterator<Item = (usize, T)>,
) -> Result<Vec<(String, Vec<T>)>> {
    let place = property(&layer.name, "feature", &layer.headings, name)?;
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
