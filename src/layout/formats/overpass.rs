//! OpenStreetMap data as the Overpass API gives it in JSON.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::json::{Document, Members, cell};
use crate::layout::layer::{Declared, Feature, Geometry, Layer, Outline, Position, offset_in};
use crate::layout::words::shown_point;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// A node, a way, a relation, a relation's member, or just a position.
#[derive(Deserialize)]
struct Element<'a> {
    #[serde(rename = "type", default)]
    kind: &'a str,
    #[serde(alias = "ref", default)]
    id: i64,
    #[serde(default)]
    role: String,
    lon: Option<&'a RawValue>,
    lat: Option<&'a RawValue>,
    tags: Option<&'a RawValue>,
    center: Option<Box<Element<'a>>>,
    #[serde(default)]
    nodes: Vec<i64>,
    #[serde(default)]
    geometry: Vec<Option<Element<'a>>>,
    #[serde(default)]
    members: Vec<Element<'a>>,
}

struct Reader<'a, 'e> {
    layer: Layer,
    by_id: FxHashMap<(&'a str, i64), &'e Element<'a>>,
}

/// With `as_points`, a way or a relation stands at its `center`.
pub(super) fn layer<'a>(
    document: Document<'a>,
    top: &Members<'a>,
    as_points: bool,
) -> Result<Layer> {
    let remark = document.member(top, "remark")?;
    if let Some(remark) = remark.filter(|remark| remark.get().contains("error")) {
        let error = Error::input("the query was cut short, so elements may be missing");
        return Err(document.blame(error, remark.get()));
    }
    let written = document.list(top, "elements")?;
    let parse = |&value| document.parse(value, "a node, a way or a relation");
    let elements: Vec<Element> = written.iter().map(parse).collect::<Result<_>>()?;
    let mut parts = FxHashSet::default();
    for element in &elements {
        parts.extend(element.nodes.iter().map(|&id| ("node", id)));
        parts.extend(
            element
                .members
                .iter()
                .map(|member| (member.kind, member.id)),
        );
    }
    let mut reader = Reader {
        layer: Layer::new(
            document.name,
            "Overpass JSON",
            Declared::Named("EPSG:4326".into()),
        ),
        by_id: elements.iter().map(|e| ((e.kind, e.id), e)).collect(),
    };
    let (mut seen, mut numbers) = (FxHashSet::default(), FxHashMap::default());
    for (element, written) in elements.iter().zip(written) {
        let key = (element.kind, element.id);
        // Such elements are there only to give another its outline.
        let is_part = element.tags.is_none() && parts.contains(&key);
        if is_part || element.kind == "count" || (element.id != 0 && !seen.insert(key)) {
            continue;
        }
        let geometry = reader.geometry(element, as_points);
        let mut feature = Feature {
            geometry: geometry.map_err(|error| document.blame(error, written.get()))?,
            offset: Some(offset_in(document.text, written.get())),
            ..Feature::default()
        };
        if let Some(tags) = element.tags {
            document.add_properties(tags, "", &mut reader.layer, &mut feature)?;
        }
        let id = format!("{}/{}", excerpt(element.kind), element.id);
        reader.layer.set(&mut feature, "@id", &id)?;
        numbers.insert(key, reader.layer.features.len());
        reader.layer.push(feature)?;
    }
    for element in elements.iter().filter(|_| !as_points) {
        for hole in element
            .members
            .iter()
            .filter(|member| member.role == "inner")
        {
            let [outer, inner] = [element, hole].map(|own| numbers.get(&(own.kind, own.id)));
            if let Some((&outer, &inner)) = outer.zip(inner) {
                reader.layer.features[inner].hole_of.push(outer);
            }
        }
    }
    Ok(reader.layer)
}

impl<'a> Reader<'a, '_> {
    fn position(&mut self, element: Option<&Element>) -> Result<Option<Position>> {
        let place = element.and_then(|element| element.lon.zip(element.lat));
        let read = |(lon, lat)| self.layer.positions.written(&cell(lon), &cell(lat));
        place.map(read).transpose()
    }

    fn geometry(&mut self, element: &Element<'a>, as_points: bool) -> Result<Geometry> {
        let mut geometry = Geometry::default();
        match element.kind {
            "way" if !as_points => match self.path(element)? {
                path if path.first() == path.last() => geometry.add_polygon(vec![path]),
                path => geometry.add_line(path),
            },
            "relation" if !as_points => {
                let mut rings = self.rings(element, &["outer", ""], false)?;
                rings.extend(self.rings(element, &["inner"], true)?);
                geometry
                    .polygons
                    .extend((!rings.is_empty()).then_some(rings));
            }
            _ => {
                let place = element.center.as_deref().unwrap_or(element);
                geometry.points.extend(self.position(Some(place))?);
            }
        }
        Ok(geometry)
    }

    fn path(&mut self, way: &Element<'a>) -> Result<Vec<Position>> {
        let listed = self.by_id.get(&("way", way.id)).copied();
        let way = listed.filter(|_| way.geometry.is_empty()).unwrap_or(way);
        let nodes: Vec<_> = match way.geometry.len() {
            0 => way
                .nodes
                .iter()
                .map(|&id| self.by_id.get(&("node", id)).copied())
                .collect(),
            _ => way.geometry.iter().map(Option::as_ref).collect(),
        };
        let path: Option<Vec<_>> = nodes
            .into_iter()
            .map(|node| self.position(node))
            .collect::<Result<_>>()?;
        path.filter(|path| !path.is_empty()).ok_or_else(|| {
            Error::input(format!("the positions of way {} are missing", way.id))
                .with_hint("end the query with `out geom;`")
        })
    }

    /// Joins the member ways of these roles end to end.
    fn rings(
        &mut self,
        relation: &Element<'a>,
        roles: &[&str],
        is_hole: bool,
    ) -> Result<Vec<Outline>> {
        let ways = relation
            .members
            .iter()
            .filter(|m| m.kind == "way" && roles.contains(&&*m.role));
        let mut paths: Vec<_> = ways.map(|way| self.path(way)).collect::<Result<_>>()?;
        let mut at_end = FxHashMap::<Position, Vec<usize>>::default();
        for (number, path) in paths.iter().enumerate() {
            for end in [path[0], path[path.len() - 1]] {
                at_end.entry(end).or_default().push(number);
            }
        }
        let mut rings = Vec::new();
        for first in 0..paths.len() {
            let mut vertices = std::mem::take(&mut paths[first]);
            while let Some(&end) = vertices.last().filter(|&end| *end != vertices[0]) {
                let mut meeting = std::iter::from_fn(|| at_end.get_mut(&end)?.pop());
                let Some(next) = meeting.find(|&next| !paths[next].is_empty()) else {
                    let place = shown_point(self.layer.positions.rough(end));
                    let id = relation.id;
                    return Err(Error::input(format!(
                        "the outline of relation {id} breaks off at {place}"
                    )));
                };
                let mut path = std::mem::take(&mut paths[next]);
                if path[0] != end {
                    path.reverse();
                }
                vertices.extend(&path[1..]);
            }
            rings.extend((!vertices.is_empty()).then_some(Outline { vertices, is_hole }));
        }
        Ok(rings)
    }
}
