//! Sites from point features.

use super::outcome::{RowPlace, Rows, Sites, check_geometry, conclude};
use super::plan::Plan;
use super::rows::RowReader;
use crate::layout::layer::Layer;
use crate::layout::numbers::DoubtfulCell;
use crate::{Error, Result};

impl Rows for Layer {
    const NOUN: &'static str = "feature";

    fn name(&self) -> &str {
        &self.name
    }

    fn places(&self, starts: impl Iterator<Item = usize>) -> Vec<RowPlace> {
        starts
            .map(|feature| RowPlace {
                number: feature + 1,
                words: self.label(feature),
            })
            .collect()
    }

    fn blame(&self, error: Error, feature: usize, _: Option<usize>) -> Error {
        let place = format!("{} of {}", self.label(feature), self.name);
        Layer::blame(
            self,
            error.reworded(|cause| format!("{place}: {cause}")),
            feature,
        )
    }
}

/// With `holds_region`, the file's polygons are the region, and no fault.
pub(super) fn read(layer: &Layer, plan: &Plan, holds_region: bool) -> Result<Sites> {
    let (mut reader, mut cells) = (RowReader::new(plan), vec![""; layer.headings.len()]);
    for (number, feature) in layer.features.iter().enumerate() {
        if holds_region && !feature.geometry.polygons.is_empty() {
            reader.pass_over();
            continue;
        }
        if !reader.picks(|place| feature.cell(place)) {
            continue;
        }
        if let Err(fault) = check_geometry(&feature.geometry)
            && plan.columns.axes().is_none()
        {
            reader.reject(number, fault);
            continue;
        }
        feature
            .cells
            .iter()
            .for_each(|cell| cells[cell.place] = &cell.value);
        let added = reader.add(&cells, Some(&feature.geometry.points), number);
        added.map_err(|fault| layer.refusal(number, fault))?;
        feature.cells.iter().for_each(|cell| cells[cell.place] = "");
    }
    if let Some(DoubtfulCell {
        start: feature,
        text: cell,
    }) = reader
        .marks
        .ambiguity('.')
        .filter(|doubt| doubt.text.contains(','))
    {
        let error = Error::input(format!(
            "\"{cell}\" may be a decimal or have its thousands set off"
        ));
        return Err(Rows::blame(
            layer,
            error.with_hint("write it as a number, not as text"),
            *feature,
            None,
        ));
    }
    let mut sites = conclude(layer, plan, reader, Vec::new())?;
    sites.reading.format = layer.format.clone();
    sites.reading.notes.extend(layer.notes.iter().cloned());
    Ok(sites)
}
