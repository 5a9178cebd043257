//! GeoJSON (RFC 7946), with the `crs` member of its 2008 form.

use serde_json::value::RawValue;

use super::json::{Document, Members, cell};
use crate::layout::layer::{
    Cell, Declared, Feature, Geometry, Layer, MAX_NESTING, Position, Positions, check_row_count,
    offset_in,
};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// The name of a reference system is looked for this deep within a `crs` member.
const MAX_CRS_DEPTH: usize = 3;
/// A position has x and y, and perhaps a height and a measure.
const MAX_ORDINATES: usize = 4;

pub(super) fn layer<'a>(
    document: Document<'a>,
    objects: impl Iterator<Item = Result<Members<'a>>>,
) -> Result<Layer> {
    let layer = Layer::new(document.name, "GeoJSON", Declared::DegreesByDefault);
    let mut reader = Reader { document, layer };
    for object in objects {
        reader.features(&object?, document.text.trim_start(), 0)?;
    }
    Ok(reader.layer)
}

struct Reader<'a> {
    document: Document<'a>,
    layer: Layer,
}

impl<'a> Reader<'a> {
    /// An object's type in lower case. Notes its reference system.
    fn kind(&mut self, object: &Members<'a>, written: &str, depth: usize) -> Result<String> {
        let document = self.document;
        if depth > MAX_NESTING {
            let error = Error::input(format!("collections may nest at most {MAX_NESTING} deep"));
            return Err(document.blame(error, written));
        }
        for member in ["crs", "coordRefSys", "spatialReference"] {
            if let Some(system) = document.member(object, member)? {
                let declared = self.layer.declare(&system_name(document, system)?);
                declared.map_err(|error| document.blame(error, system.get()))?;
            }
        }
        let missing = || {
            document.blame(
                Error::input("expected a GeoJSON object with a `type`"),
                written,
            )
        };
        Ok(cell(document.member(object, "type")?.ok_or_else(missing)?).to_lowercase())
    }

    fn features(&mut self, object: &Members<'a>, written: &str, depth: usize) -> Result<()> {
        let (document, mut feature) = (self.document, Feature::default());
        match &*self.kind(object, written, depth)? {
            "featurecollection" => {
                let members = document.list(object, "features")?;
                check_row_count(members.len())?;
                return members.into_iter().try_for_each(|member| {
                    let object = document.parse(member, "a GeoJSON object with a `type`")?;
                    self.features(&object, member.get(), depth + 1)
                });
            }
            "feature" => {
                if let Some(part) = document.member(object, "geometry")? {
                    self.part(part, depth + 1, &mut feature.geometry)?;
                }
            }
            _ => self.geometry(object, written, depth, &mut feature.geometry)?,
        }
        if let Some(properties) = document.member(object, "properties")? {
            document.add_properties(properties, "", &mut self.layer, &mut feature)?;
        }
        let is_id = |cell: &Cell| self.layer.headings[cell.place].eq_ignore_ascii_case("id");
        if let Some(id) = document
            .member(object, "id")?
            .filter(|_| !feature.cells.iter().any(is_id))
        {
            self.layer.set(&mut feature, "id", &cell(id))?;
        }
        feature.offset = Some(offset_in(document.text, written));
        self.layer.push(feature)
    }

    fn part(&mut self, part: &'a RawValue, depth: usize, into: &mut Geometry) -> Result<()> {
        let object = self
            .document
            .parse(part, "a GeoJSON object with a `type`")?;
        self.geometry(&object, part.get(), depth, into)
    }

    fn geometry(
        &mut self,
        object: &Members<'a>,
        written: &str,
        depth: usize,
        into: &mut Geometry,
    ) -> Result<()> {
        let (document, kind) = (self.document, self.kind(object, written, depth)?);
        if kind == "geometrycollection" {
            let parts = document.list(object, "geometries")?;
            return parts
                .into_iter()
                .try_for_each(|part| self.part(part, depth + 1, into));
        }
        let Some(coordinates) = document.member(object, "coordinates")? else {
            let error = Error::input(format!("this `{}` has no coordinates", excerpt(&kind)));
            let error = match &*kind {
                "topology" => error.with_hint("convert TopoJSON to GeoJSON first"),
                _ => error,
            };
            return Err(document.blame(error, written));
        };
        let mut lists = Coordinates {
            rest: coordinates.get(),
            ordinates: None,
            positions: &mut self.layer.positions,
        };
        (lists.add_to(&kind, into)).map_err(|error| document.blame(error, lists.rest))
    }
}

/// What a `crs` member names, in any of its spellings.
fn system_name<'a>(document: Document<'a>, member: &'a RawValue) -> Result<String> {
    let mut value = member;
    for _ in 0..MAX_CRS_DEPTH {
        let Ok(object) = document.parse::<Members>(value, "") else {
            break;
        };
        let keys = [
            "properties",
            "name",
            "urn",
            "code",
            "latestWkid",
            "wkid",
            "wkt",
            "href",
        ];
        let found = keys
            .iter()
            .find_map(|key| document.member(&object, key).transpose());
        value = found.transpose()?.unwrap_or(value);
    }
    Ok(cell(value).into())
}

/// Nested lists of numbers, which are known to be valid JSON.
struct Coordinates<'a, 'p> {
    rest: &'a str,
    /// How many numbers the last position had.
    ordinates: Option<usize>,
    positions: &'p mut Positions,
}

impl Coordinates<'_, '_> {
    fn add_to(&mut self, kind: &str, geometry: &mut Geometry) -> Result<()> {
        let line = |lists: &mut Self| lists.list(Self::position);
        let polygon = |lists: &mut Self| lists.list(line);
        match kind {
            "point" if self.rest.trim_matches(['[', ']']).trim().is_empty() => {}
            "point" => geometry.points.push(self.position()?),
            "multipoint" => geometry.points.extend(line(self)?),
            "linestring" | "multilinestring" => geometry.lines += 1,
            "polygon" => geometry.add_polygon(polygon(self)?),
            "multipolygon" => {
                (self.list(polygon)?.into_iter()).for_each(|p| geometry.add_polygon(p))
            }
            _ => {
                return Err(Error::input(format!(
                    "unknown type of geometry `{}`",
                    excerpt(kind)
                )));
            }
        }
        Ok(())
    }

    fn take(&mut self, mark: char) -> bool {
        let rest = self.rest.strip_prefix(mark);
        rest.map(|rest| self.rest = rest.trim_ascii_start())
            .is_some()
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if !self.take('[') {
            return Err(Error::input(
                "expected a list: the coordinates are not nested deep enough",
            ));
        }
        let mut items = Vec::new();
        while !self.take(']') {
            items.push(item(self)?);
            self.take(',');
        }
        Ok(items)
    }

    fn position(&mut self) -> Result<Position> {
        let malformed = || Error::input("expected a position, as [x, y]");
        let inner = self
            .rest
            .strip_prefix('[')
            .and_then(|rest| rest.split_once(']'));
        let (inner, rest) = inner
            .filter(|parts| !parts.0.contains('['))
            .ok_or_else(malformed)?;
        let mut numbers = inner
            .split(',')
            .map(|number| number.trim_ascii().trim_matches('"'));
        let (x, y) = numbers.next().zip(numbers.next()).ok_or_else(malformed)?;
        // A height may come and go, but two more numbers may be a position run into this one.
        let count = 2 + numbers.count();
        let before = self
            .ordinates
            .replace(count)
            .unwrap_or(count.min(MAX_ORDINATES));
        if count.abs_diff(before) > 1 || count > MAX_ORDINATES {
            let error = Error::input(format!("this position has {count} numbers, not {before}"));
            return Err(error.with_hint("are brackets missing?"));
        }
        let position = self.positions.written(x.trim(), y.trim())?;
        self.rest = rest.trim_ascii_start();
        Ok(position)
    }
}
