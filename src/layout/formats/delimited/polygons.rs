//! A table with a column of WKT, as features.

use super::record::unescaped;
use super::table::{Line, Table};
use crate::layout::formats::wkt;
use crate::layout::headings::names_places;
use crate::layout::layer::{Declared, Feature, Layer};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

impl Table<'_> {
    /// Whether its first rows have polygons, and no place of a site.
    pub fn has_only_polygons(&self) -> bool {
        let (columns, sample) = (self.geometry_columns(), self.sample());
        let cells = sample
            .iter()
            .flat_map(|row| columns.iter().filter_map(|&place| row.get(place)));
        let mut kinds = cells
            .filter(|cell| !cell.is_empty())
            .map(|cell| wkt::opening(cell))
            .peekable();
        kinds.peek().is_some()
            && kinds.all(|kind| kind.contains("polygon"))
            && !names_places(&self.headings)
    }

    /// The rows as a region's features. The layer's text is left for the caller to fill.
    pub fn to_layer(&self) -> Result<Layer> {
        let (file, sample) = (self.file, self.sample());
        let mut columns = self.geometry_columns();
        let has = |place: usize, kind: &str| {
            let mut cells = sample.iter().filter_map(|row| row.get(place));
            cells.any(|cell| wkt::opening(cell).contains(kind))
        };
        let has_polygons = columns.iter().any(|&place| has(place, "polygon"));
        columns.retain(|&place| has(place, if has_polygons { "polygon" } else { "line" }));
        let [column] = columns[..] else {
            let error = Error::input(
                "a table for a region needs one column of WKT polygons; for walls, lines will do",
            );
            return Err(self.blame_header(error));
        };
        let declared = file
            .system
            .clone()
            .map_or(Declared::Nothing, Declared::Named);
        let format = format!(
            "the column `{}` of a table",
            excerpt(&self.headings[column])
        );
        let mut layer = Layer::new(&file.name, &format, declared);
        let (mut end, mut cells) = (self.body, Vec::new());
        while end < file.text.len() {
            let start = end;
            let (line, next) = self.line(start, &mut cells);
            end = next;
            let blame = |error| self.blame(error, &file.text[start..]);
            match line {
                Line::Blank | Line::Comment | Line::CommentedRow => continue,
                Line::Bad { cause, hint } => {
                    return Err(blame(Error::input(cause).with_hint(hint)));
                }
                Line::Row => {}
            }
            let mut feature = Feature {
                offset: Some(start),
                ..Feature::default()
            };
            for (place, (heading, cell)) in self.headings.iter().zip(&cells).enumerate() {
                if place != column {
                    layer.set(&mut feature, heading, &unescaped(cell))?;
                } else if !cell.is_empty() {
                    let wkt::Tagged { geometry, system } =
                        wkt::cell(cell, &mut layer.positions).map_err(blame)?;
                    system
                        .map_or(Ok(()), |system| layer.declare(&system))
                        .map_err(blame)?;
                    feature.geometry = geometry;
                }
            }
            layer.push(feature)?;
        }
        Ok(layer)
    }
}
