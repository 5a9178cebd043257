//! GeoJSON (RFC 7946), with the `crs` member of its 2008 form, and the `place` of OGC's JSON-FG.

use serde_json::value::RawValue;

use super::json::{Document, Members, cell};
use crate::layout::crs::{is_on_globe, starts_with_easting};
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
const TYPED_OBJECT: &str = "a GeoJSON object with a `type`";

/// `first` is the first of `objects`, parsed.
pub(super) fn layer<'a>(
    document: Document<'a>,
    mut first: Option<Members<'a>>,
    objects: &[&'a RawValue],
) -> Result<Layer> {
    let layer = Layer::new(document.name, "GeoJSON", Declared::DegreesByDefault);
    let mut reader = Reader {
        document,
        layer,
        system_of_places: None,
    };
    for &written in objects {
        let parsed = first
            .take()
            .map_or_else(|| document.parse(written, TYPED_OBJECT), Ok)?;
        reader.features(&parsed, written.get(), 0)?;
    }
    Ok(reader.layer)
}

/// A plain record may have a `type` too, but none of the members that go with GeoJSON's.
pub(super) fn is_geojson<'a>(document: Document<'a>, object: &Members<'a>) -> Result<bool> {
    let kind = document
        .member(object, "type")?
        .map(|kind| cell(kind).to_lowercase());
    let has_part = ["geometry", "coordinates", "geometries"]
        .iter()
        .any(|name| object.iter().any(|(key, _)| key == *name));
    Ok(kind.is_some_and(|kind| {
        kind.starts_with("feature")
            || kind == "topology"
            || (has_part && super::wkt::KINDS.contains(&&*kind))
    }))
}

/// Notes the reference system that an object names.
pub(super) fn declare_system<'a>(
    document: Document<'a>,
    object: &Members<'a>,
    layer: &mut Layer,
) -> Result<()> {
    for member in ["crs", "spatialReference"] {
        if let Some(system) = document.member(object, member)? {
            let declared = layer.declare(&system_name(document, system)?);
            declared.map_err(|error| document.blame(error, system.get()))?;
        }
    }
    Ok(())
}

struct Reader<'a> {
    document: Document<'a>,
    layer: Layer,
    /// The nearest `coordRefSys` round what is being read.
    system_of_places: Option<String>,
}

impl<'a> Reader<'a> {
    /// An object's type in lower case. Notes its reference system.
    fn kind(&mut self, object: &Members<'a>, written: &str, depth: usize) -> Result<String> {
        let document = self.document;
        if depth > MAX_NESTING {
            let error = Error::input(format!("collections may nest at most {MAX_NESTING} deep"));
            return Err(document.blame(error, written));
        }
        declare_system(document, object, &mut self.layer)?;
        if let Some(system) = document.member(object, "coordRefSys")? {
            self.system_of_places = Some(system_name(document, system)?);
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
        let outer_system = self.system_of_places.clone();
        match &*self.kind(object, written, depth)? {
            "featurecollection" => {
                self.layer.title = document
                    .member(object, "name")?
                    .map(|name| cell(name).into());
                let members = document.list(object, "features")?;
                check_row_count(members.len())?;
                return members.into_iter().try_for_each(|member| {
                    let object = document.parse(member, TYPED_OBJECT)?;
                    self.features(&object, member.get(), depth + 1)
                });
            }
            "feature" => {
                let parts = [
                    document.member(object, "geometry")?,
                    document.member(object, "place")?,
                ];
                let place =
                    parts[1].filter(|place| place.get().starts_with('{') && parts[0].is_none());
                if let Some(part) = parts[0].or(place) {
                    self.part(part, depth + 1, &mut feature.geometry)?;
                    let declared = self.declare_of(&feature.geometry, place.is_some());
                    declared.map_err(|error| document.blame(error, part.get()))?;
                }
            }
            _ => {
                self.geometry(object, written, depth, &mut feature.geometry)?;
                let declared = self.declare_of(&feature.geometry, true);
                declared.map_err(|error| document.blame(error, written))?;
            }
        }
        self.system_of_places = outer_system;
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

    /// In JSON-FG, `coordRefSys` is that of a feature's `place`, with the axes in that system's own
    /// order. Its `geometry` is in degrees, and goes first here. Some writers put a place there.
    fn declare_of(&mut self, geometry: &Geometry, is_place: bool) -> Result<()> {
        let Some(system) = &self.system_of_places else {
            return Ok(());
        };
        let corners = geometry
            .polygons
            .iter()
            .flatten()
            .flat_map(|ring| &ring.vertices);
        let mut points = geometry.points.iter().chain(corners);
        if !is_place && points.all(|&point| is_on_globe(self.layer.positions.rough(point))) {
            return self.layer.declare("CRS84");
        }
        if is_place && !starts_with_easting(system) {
            let error = Error::input(format!(
                "the order of the axes of {} is not known here",
                excerpt(system)
            ));
            return Err(
                error.with_hint("write the file with its `geometry` too, or as plain GeoJSON")
            );
        }
        self.layer.declare(system)
    }

    fn part(&mut self, part: &'a RawValue, depth: usize, into: &mut Geometry) -> Result<()> {
        let object = self.document.parse(part, TYPED_OBJECT)?;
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
        // A list is a compound system, whose heights come last.
        if let Ok(parts) = document.parse::<Vec<&RawValue>>(value, "") {
            value = parts.first().unwrap_or(&value);
        }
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
            "linestring" => geometry.add_line(line(self)?),
            "multilinestring" => {
                (polygon(self)?.into_iter()).for_each(|own| geometry.add_line(own))
            }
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
