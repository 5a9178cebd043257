//! Features with properties: what every format but a plain table is read into.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::numbers::exact;
use crate::prove::cover::table::{Entry, ShapeTable};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// The most vertices that a region may have.
pub(super) const MAX_VERTICES: usize = 5_000_000;

pub(super) const MAX_ROWS: usize = 10_000_000;
/// How deep collections of geometry may nest, in any format.
pub(super) const MAX_NESTING: usize = 8;
const MAX_PROPERTIES: usize = 20_000;
/// A file may hold more than a region may have, since `--where` can pick from it.
const MAX_POSITIONS: usize = 20_000_000;

pub(super) type Position = [Entry; 2];

/// What a file says about its coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Declared {
    #[default]
    Nothing,
    /// GeoJSON with no `crs`: degrees by the standard, though files in metres are common.
    DegreesByDefault,
    /// Longitude and latitude, of no stated datum.
    Degrees,
    /// A reference system's code or definition.
    Named(String),
}

#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub vertices: Vec<Position>,
    pub is_hole: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Geometry {
    pub points: SmallVec<[Position; 1]>,
    pub polygons: Vec<Vec<Outline>>,
    pub lines: Vec<Vec<Position>>,
}

/// The value of one property.
#[derive(Clone, Debug)]
pub(super) struct Cell {
    /// The number of its heading.
    pub place: usize,
    pub value: Box<str>,
}

#[derive(Debug, Default)]
pub(super) struct Feature {
    /// Only those that are not empty.
    pub cells: Vec<Cell>,
    pub geometry: Geometry,
    /// Where it is in the layer's text.
    pub offset: Option<usize>,
    /// The features that it is a hole of.
    pub hole_of: Vec<usize>,
}

/// Reads coordinates exactly, and counts them.
#[derive(Debug, Default)]
pub(super) struct Positions {
    pub numbers: ShapeTable,
    count: usize,
}

#[derive(Debug, Default)]
pub(super) struct Layer {
    pub name: String,
    pub format: String,
    /// What the file calls it, if anything.
    pub title: Option<String>,
    /// The file, if it is text, for errors to point into.
    pub text: String,
    pub declared: Declared,
    pub headings: Vec<String>,
    pub features: Vec<Feature>,
    pub positions: Positions,
    pub notes: Vec<String>,
    /// Whether the features are plain records, whose properties must give their places.
    pub is_of_records: bool,
    /// The inverse of `headings`.
    places: FxHashMap<String, usize>,
}

pub(super) fn check_row_count(count: usize) -> Result<()> {
    if count > MAX_ROWS {
        return Err(Error::limit(format!(
            "a table may have at most {MAX_ROWS} rows"
        )));
    }
    Ok(())
}

pub(super) fn too_many_vertices() -> Error {
    Error::limit(format!("a region may have at most {MAX_VERTICES} vertices"))
}

/// Makes an error point at `part`, which is a slice of `text`.
pub(super) fn blame(error: Error, name: &str, text: &str, part: &str) -> Error {
    let start = offset_in(text, part);
    error.at(name, text, start..start + part.len())
}

pub(super) fn offset_in(text: &str, part: &str) -> usize {
    (part.as_ptr() as usize)
        .saturating_sub(text.as_ptr() as usize)
        .min(text.len())
}

/// The heading that the user means: as spelled, else in any letter case, else without what it has
/// in brackets, else by its number.
pub(super) fn find_heading(headings: &[String], name: &str) -> Option<usize> {
    let lower = name.to_lowercase();
    (headings.iter().position(|heading| heading == name))
        .or_else(|| {
            headings
                .iter()
                .position(|heading| heading.to_lowercase() == lower)
        })
        .or_else(|| {
            let is_longer = |own: &String| {
                own.strip_prefix(name)
                    .is_some_and(|rest| rest.starts_with(" ("))
            };
            headings.iter().position(is_longer)
        })
        .or_else(|| {
            name.parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&at| at < headings.len())
        })
}

impl Geometry {
    pub fn add_line(&mut self, path: Vec<Position>) {
        self.lines.extend((!path.is_empty()).then_some(path));
    }

    /// Adds a shell followed by its holes.
    pub fn add_polygon(&mut self, rings: Vec<Vec<Position>>) {
        let outline = |(number, vertices)| Outline {
            vertices,
            is_hole: number > 0,
        };
        if rings.iter().any(|ring| !ring.is_empty()) {
            self.polygons
                .push(rings.into_iter().enumerate().map(outline).collect());
        }
    }
}

impl Feature {
    pub fn cell(&self, place: usize) -> &str {
        self.cells
            .iter()
            .find(|cell| cell.place == place)
            .map_or("", |cell| &cell.value)
    }
}

impl Positions {
    pub fn written(&mut self, x: &str, y: &str) -> Result<Position> {
        self.count += 1;
        if self.count > MAX_POSITIONS {
            return Err(too_many_vertices());
        }
        let mut read = |text| exact(text, &mut self.numbers).map_err(Error::input);
        Ok([read(x)?, read(y)?])
    }

    /// A stored float is taken as the shortest decimal that gives it: 0.1 is a tenth.
    #[cfg(feature = "gis")]
    pub fn binary(&mut self, [x, y]: [f64; 2]) -> Result<Position> {
        self.written(&format!("{x:e}"), &format!("{y:e}"))
    }

    pub fn rough(&self, position: Position) -> [f64; 2] {
        position.map(|entry| self.numbers.bounds(entry).middle())
    }
}

impl Layer {
    pub fn new(name: &str, format: &str, declared: Declared) -> Self {
        Self {
            name: name.into(),
            format: format.into(),
            declared,
            ..Self::default()
        }
    }

    /// Gives a feature a property. A second, different value gets a heading of its own.
    pub fn set(&mut self, feature: &mut Feature, heading: &str, value: &str) -> Result<()> {
        let (place, value) = (self.place_of(heading)?, value.trim());
        let place = match feature.cell(place) {
            old if value.is_empty() || old == value => return Ok(()),
            "" => place,
            _ => self.place_of(&format!("{heading} (again)"))?,
        };
        feature.cells.push(Cell {
            place,
            value: value.into(),
        });
        Ok(())
    }

    fn place_of(&mut self, heading: &str) -> Result<usize> {
        if let Some(&place) = self.places.get(heading) {
            return Ok(place);
        }
        if self.headings.len() == MAX_PROPERTIES {
            let name = &self.name;
            return Err(Error::limit(format!(
                "{name} has more than {MAX_PROPERTIES} properties"
            )));
        }
        self.places.insert(heading.into(), self.headings.len());
        self.headings.push(heading.into());
        Ok(self.headings.len() - 1)
    }

    /// Leaves the layer with none, for its features to be given their properties anew.
    pub fn take_headings(&mut self) -> Vec<String> {
        self.places.clear();
        std::mem::take(&mut self.headings)
    }

    pub fn push(&mut self, feature: Feature) -> Result<()> {
        self.features.push(feature);
        check_row_count(self.features.len())
    }

    /// Notes a reference system that the file, or a part of it, names.
    pub fn declare(&mut self, system: &str) -> Result<()> {
        match &self.declared {
            Declared::Named(other) if !super::crs::are_synonyms(other, system) => {
                let (name, first, second) = (&self.name, excerpt(other), excerpt(system));
                let error = Error::input(format!("{name} mixes the systems {first} and {second}"));
                Err(error.with_hint("bring its features to one reference system"))
            }
            _ => {
                self.declared = Declared::Named(system.into());
                Ok(())
            }
        }
    }

    /// Makes one heading of those that differ only in case, unless a feature tells them apart.
    pub fn merge_spellings(&mut self) {
        let mut firsts = FxHashMap::default();
        let first: Vec<usize> = (self.headings.iter().enumerate())
            .map(|(place, heading)| *firsts.entry(heading.to_lowercase()).or_insert(place))
            .collect();
        if firsts.len() == first.len() {
            return;
        }
        let mut differs = vec![false; first.len()];
        for feature in &self.features {
            let mut values = FxHashMap::default();
            for Cell { place, value } in &feature.cells {
                differs[first[*place]] |= *values.entry(first[*place]).or_insert(value) != value;
            }
        }
        let (mut headings, mut moved) = (Vec::new(), Vec::new());
        for (place, heading) in self.headings.drain(..).enumerate() {
            if first[place] == place || differs[first[place]] {
                moved.push(headings.len());
                headings.push(heading);
            } else {
                moved.push(moved[first[place]]);
            }
        }
        let cells = self
            .features
            .iter_mut()
            .flat_map(|feature| &mut feature.cells);
        cells.for_each(|cell| cell.place = moved[cell.place]);
        self.places = headings.iter().cloned().zip(0..).collect();
        self.headings = headings;
    }

    /// Such as "feature 3 (Texas)", counted from 1.
    pub fn label(&self, feature: usize) -> String {
        let named = |wanted: fn(&str) -> bool| {
            let cells = &self.features[feature].cells;
            cells
                .iter()
                .find(|cell| wanted(&self.headings[cell.place].to_lowercase()))
        };
        let name = named(|heading| ["name", "nom", "nombre", "nome", "naam"].contains(&heading))
            .or_else(|| named(|heading| heading.contains("name")))
            .or_else(|| named(|heading| heading.ends_with("id")));
        let name = name.map_or(String::new(), |cell| format!(" ({})", excerpt(&cell.value)));
        format!("feature {}{name}", feature + 1)
    }

    /// Makes an error point at a feature, if the file is text.
    pub fn blame(&self, error: Error, feature: usize) -> Error {
        match self.features[feature].offset {
            Some(offset) => error.at(&self.name, &self.text, offset..self.text.len()),
            None => error,
        }
    }
}
