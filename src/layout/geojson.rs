//! GeoJSON, with every number left as text until it is read exactly.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::columns::{Columns, Role, role_of};
use super::rows::RowReader;
use super::{Parsed, TableOptions, blame, check_row_count};
use crate::trusted::error::excerpt;
use crate::trusted::geometry::{Ring, Vec2};
use crate::trusted::number::parse_decimal;
use crate::{Error, Result};

const MAX_NESTING: usize = 8;
const MAX_PROPERTIES: usize = 1_000;

/// Any GeoJSON object.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type", alias = "Type", alias = "TYPE")]
    kind: String,
    #[serde(borrow, default, alias = "geometries")]
    features: Vec<&'a RawValue>,
    geometry: Option<&'a RawValue>,
    coordinates: Option<&'a RawValue>,
    properties: Option<BTreeMap<String, &'a RawValue>>,
    crs: Option<&'a RawValue>,
}

type Properties<'a> = BTreeMap<String, &'a RawValue>;
type Visitor<'v, 'a> = dyn FnMut(&str, &'a RawValue, &Properties<'a>) -> Result<()> + 'v;

struct Document<'a> {
    name: &'a str,
    text: &'a str,
    /// Whether it names a reference system other than longitude and latitude.
    projected: bool,
}

impl<'a> Document<'a> {
    fn fault(&self, message: impl Into<String>, value: &RawValue) -> Error {
        blame(Error::input(message), self.name, self.text, value.get())
    }

    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue, what: &str) -> Result<T> {
        serde_json::from_str(value.get()).map_err(|_| self.fault(format!("expected {what}"), value))
    }

    /// Calls `visit` with the type, coordinates and properties of each geometry.
    fn walk(&mut self, visit: &mut Visitor<'_, 'a>) -> Result<()> {
        for value in serde_json::Deserializer::from_str(self.text).into_iter::<&RawValue>() {
            let value = value.map_err(|cause| {
                Error::input(format!("{} is not valid JSON: {cause}", self.name))
            })?;
            self.descend(value, &Properties::new(), 0, visit)?;
        }
        Ok(())
    }

    fn descend(
        &mut self,
        value: &'a RawValue,
        inherited: &Properties<'a>,
        depth: usize,
        visit: &mut Visitor<'_, 'a>,
    ) -> Result<()> {
        let object: Object = self.parse(value, "a GeoJSON object with a `type`")?;
        check_row_count(object.features.len())?;
        self.projected |= object.crs.is_some_and(|crs| {
            !["4326", "CRS84", "4269", "4258", "4283"]
                .iter()
                .any(|code| crs.get().contains(code))
        });
        let (kind, properties) = (
            object.kind.to_lowercase(),
            object.properties.as_ref().unwrap_or(inherited),
        );
        match object.coordinates {
            _ if depth > MAX_NESTING => Err(self.fault(
                format!("collections may nest at most {MAX_NESTING} deep"),
                value,
            )),
            Some(coordinates) => visit(&kind, coordinates, properties),
            None if object.geometry.is_none() && !kind.ends_with("collection") => {
                Err(self.fault("this has no geometry", value))
            }
            None => object
                .features
                .into_iter()
                .chain(object.geometry)
                .try_for_each(|part| self.descend(part, properties, depth + 1, visit)),
        }
    }
}

/// A number or a string, as a cell of a table.
fn cell(value: &RawValue) -> &str {
    value.get().trim_matches('"').trim()
}

pub(super) fn shapes(name: &str, text: &str, options: &TableOptions) -> Result<Parsed> {
    let document = Document {
        name,
        text,
        projected: false,
    };
    let mut walker = Document { ..document };
    let mut headings = vec!["x".to_owned(), "y".to_owned()];
    let mut keys = BTreeMap::new();
    walker.walk(&mut |_, _, properties| {
        for key in properties.keys() {
            if !keys.contains_key(key) && keys.len() < MAX_PROPERTIES {
                let repeats_place = role_of(key)
                    .is_some_and(|role| [Role::X, Role::Y, Role::Lon, Role::Lat].contains(&role.0));
                let known = headings
                    .iter()
                    .position(|heading| heading.to_lowercase() == key.to_lowercase());
                headings.extend((known.is_none() && !repeats_place).then(|| key.clone()));
                keys.insert(
                    key.clone(),
                    (!repeats_place).then(|| known.unwrap_or(headings.len() - 1)),
                );
            }
        }
        Ok(())
    })?;
    let options = TableOptions {
        decimal_mark: None,
        ..options.clone()
    };
    let mut reader = RowReader::new(
        Columns::new(&headings, &options)?,
        !walker.projected,
        &options,
    )?;
    walker.walk(&mut |kind, coordinates, properties| {
        let points: Vec<Vec<&RawValue>> = match kind {
            "point" => vec![document.parse(coordinates, "a position, as [x, y]")?],
            "multipoint" => document.parse(coordinates, "a list of positions")?,
            _ => {
                return Err(document.fault(
                    format!("a shape must be a point, not a {}", excerpt(kind)),
                    coordinates,
                ));
            }
        };
        let mut cells = vec![""; headings.len()];
        for (key, value) in properties {
            if let Some(&Some(place)) = keys.get(key) {
                cells[place] = cell(value);
            }
        }
        points.iter().try_for_each(|point| {
            (cells[0], cells[1]) = (
                point.first().map_or("", |x| cell(x)),
                point.get(1).map_or("", |y| cell(y)),
            );
            reader.add(&cells, 0).map_err(|fault| {
                let part = fault
                    .place
                    .map(|place| cells[place])
                    .filter(|cell| !cell.is_empty());
                blame(fault.error, name, text, part.unwrap_or(coordinates.get()))
            })
        })
    })?;
    if let Some((_, cell)) = reader
        .marks
        .ambiguity('.')
        .filter(|doubt| doubt.1.contains(','))
    {
        return Err(Error::input(format!(
            "in {name}, \"{cell}\" may be a decimal or have its thousands set off"
        ))
        .with_hint("write it as a JSON number"));
    }
    Ok(reader.finish("GeoJSON points".into()))
}

pub(super) fn rings(name: &str, text: &str) -> Result<Vec<Ring>> {
    let document = Document {
        name,
        text,
        projected: false,
    };
    let mut rings = Vec::new();
    Document { ..document }.walk(&mut |kind, coordinates, _| {
        let polygons: Vec<Vec<Vec<&RawValue>>> = match kind {
            "polygon" => vec![document.parse(coordinates, "a list of rings")?],
            "multipolygon" => document.parse(coordinates, "a list of polygons")?,
            _ => {
                return Err(document.fault(
                    format!("a region must be a polygon, not a {}", excerpt(kind)),
                    coordinates,
                ));
            }
        };
        for (number, ring) in polygons
            .iter()
            .flat_map(|polygon| polygon.iter().enumerate())
        {
            let vertex = |position: &&RawValue| {
                let parts: Vec<&RawValue> =
                    serde_json::from_str(position.get()).unwrap_or_default();
                let part = |at: usize| {
                    parse_decimal(parts.get(at).map_or("", |part| cell(part)))
                        .map_err(|cause| document.fault(cause, position))
                };
                Ok(Vec2::new(part(0)?.into(), part(1)?.into()))
            };
            super::outline::check_vertex_count(&rings, ring.len())?;
            rings.push(Ring {
                vertices: ring.iter().map(vertex).collect::<Result<_>>()?,
                is_hole: number > 0,
            });
        }
        Ok(())
    })?;
    Ok(rings)
}
