//! KML placemarks, with their extended data as properties.

use roxmltree::{Node, NodeId};
use rustc_hash::FxHashMap;

use super::xml::{self, attribute, children, descendants};
use crate::layout::formats::Opening;
use crate::layout::headings::{Heading, Topic};
use crate::layout::layer::{Declared, Feature, Geometry, Layer, MAX_NESTING, Position, Positions};
use crate::layout::words::without_tags;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// Only the first is in the standard, but GDAL reads all.
const COLLECTIONS: [&str; 4] = [
    "MultiGeometry",
    "MultiPolygon",
    "MultiPoint",
    "MultiLineString",
];

/// The paths that a file links to, if it has no places of its own.
pub(super) fn only_links(root: Node) -> Option<Vec<String>> {
    let paths = descendants(root, "NetworkLink").flat_map(|link| descendants(link, "href"));
    let paths = paths.map(|path| xml::text(path).trim().trim_start_matches("./").to_owned());
    descendants(root, "Placemark")
        .next()
        .is_none()
        .then(|| paths.collect())
}

pub(in crate::layout::formats) fn layer(
    name: &str,
    text: &str,
    opening: &mut Opening,
) -> Result<Layer> {
    // Some programs use this prefix without declaring it. The text keeps its length.
    let declared = text.replace("xsi:schemaLocation=", "xsi_schemaLocation=");
    let document = xml::parse(name, &declared)?;
    let root = document.root_element();
    let offset = |node: Node| text.len() - text.trim_start().len() + node.range().start;
    let blame = |error: Error, node: Node| error.at(name, text, offset(node)..text.len());
    if !["kml", "Document", "Folder", "Placemark"].contains(&root.tag_name().name()) {
        let error = Error::input(format!("{name} is XML, but not KML"));
        return Err(error.with_hint("convert it to GeoJSON or GeoPackage"));
    }
    if let Some(link) = descendants(root, "NetworkLink").next() {
        let error = Error::input("some places are not in this file, but behind a link");
        return Err(blame(
            error.with_hint("save the linked places themselves as KML"),
            link,
        ));
    }
    let mut layer = Layer::new(name, "KML", Declared::Named("EPSG:4326".into()));
    let (mut folder_names, mut placemarks) = (FxHashMap::default(), Vec::new());
    let fields = descendants(root, "SimpleField");
    let headings: FxHashMap<_, _> = fields
        .map(|field| (attribute(field, "name"), heading_of(field)))
        .collect();
    for placemark in descendants(root, "Placemark") {
        let mut feature = Feature {
            offset: Some(offset(placemark)),
            ..Feature::default()
        };
        add_parts(placemark, 0, &mut layer.positions, &mut feature.geometry)
            .map_err(|error| blame(error, placemark))?;
        for heading in ["name", "description"] {
            for node in children(placemark, heading) {
                layer.set(&mut feature, heading, &xml::text(node))?;
            }
        }
        for data in children(placemark, "ExtendedData") {
            add_properties(data, &headings, &mut layer, &mut feature)?;
        }
        if let Some(folder) = placemark
            .parent()
            .filter(|node| node.tag_name().name() == "Folder")
        {
            let own_name = || {
                children(folder, "name")
                    .next()
                    .map_or(String::new(), xml::text)
            };
            let name = folder_names.entry(folder.id()).or_insert_with(own_name);
            layer.set(&mut feature, "folder", name)?;
        }
        layer.push(feature)?;
        placemarks.push(placemark);
    }
    if !opening.options.layers.is_empty() {
        keep_named_folders(&mut layer, &placemarks, opening);
    }
    Ok(layer)
}

/// A folder or a document counts as a layer. With none named, all are read.
fn keep_named_folders(layer: &mut Layer, placemarks: &[Node], opening: &mut Opening) {
    let mut would_do = FxHashMap::<NodeId, (Node, bool)>::default();
    for (placemark, feature) in placemarks.iter().zip(&layer.features) {
        for folder in placemark.ancestors().skip(1).take(MAX_NESTING) {
            would_do.entry(folder.id()).or_insert((folder, false)).1 |=
                opening.wanted.is_in(&feature.geometry);
        }
    }
    would_do.retain(|_, &mut (folder, would_do)| {
        let name = children(folder, "name").next().map(xml::text);
        name.is_some_and(|name| {
            let is_named = opening
                .layers
                .offer(&layer.name, name.trim(), would_do, opening.wanted);
            if is_named {
                opening.layers.note_as_read(name.trim());
            }
            is_named
        })
    });
    if !would_do.is_empty() {
        let mut placemarks = placemarks.iter();
        let is_within = |own: &Node| {
            own.ancestors()
                .take(MAX_NESTING + 1)
                .any(|up| would_do.contains_key(&up.id()))
        };
        layer
            .features
            .retain(|_| placemarks.next().is_some_and(is_within));
    }
}

/// A field's name, with what its display name adds in brackets: its unit, or its whole meaning.
fn heading_of(field: Node) -> String {
    let name = attribute(field, "name");
    let Some(shown) = children(field, "displayName").next() else {
        return name.into();
    };
    let shown = without_tags(&xml::text(shown)).replace('>', "");
    let [own, other] = [name, &format!("{name} {shown}")].map(Heading::new);
    match other.units.last() {
        _ if own.topic() == Topic::Unknown
            && own.suggestion().is_none()
            && other.topic() != Topic::Unknown =>
        {
            format!("{name} ({})", shown.trim())
        }
        Some(unit) if !own.units.contains(unit) => format!("{name} ({unit})"),
        _ => name.into(),
    }
}

fn add_properties(
    data: Node,
    headings: &FxHashMap<&str, String>,
    layer: &mut Layer,
    feature: &mut Feature,
) -> Result<()> {
    let schemas = children(data, "SchemaData").flat_map(|schema| schema.children());
    for node in data.children().chain(schemas).filter(Node::is_element) {
        let (heading, value) = match node.tag_name().name() {
            "SchemaData" => continue,
            "Data" => (heading_of(node), children(node, "value").next()),
            "SimpleData" => {
                let name = attribute(node, "name");
                (
                    headings.get(name).map_or(name, |own| own).into(),
                    Some(node),
                )
            }
            other => (other.into(), Some(node)),
        };
        layer.set(feature, &heading, &value.map_or(String::new(), xml::text))?;
    }
    Ok(())
}

fn add_parts(
    parent: Node,
    depth: usize,
    positions: &mut Positions,
    into: &mut Geometry,
) -> Result<()> {
    for node in parent.children() {
        match node.tag_name().name() {
            name if COLLECTIONS.contains(&name) && depth == MAX_NESTING => {
                return Err(Error::limit(format!(
                    "collections may nest at most {MAX_NESTING} deep"
                )));
            }
            name if COLLECTIONS.contains(&name) => add_parts(node, depth + 1, positions, into)?,
            "Point" => into.points.extend(coordinates(node, positions)?),
            "LineString" | "LinearRing" => into.add_line(coordinates(node, positions)?),
            // A track is counted as a line, but is no wall.
            "Track" | "MultiTrack" => into.lines.push(Vec::new()),
            "Polygon" => {
                let rings = |side| children(node, side).flat_map(|n| children(n, "LinearRing"));
                if rings("outerBoundaryIs").count() != 1 {
                    return Err(Error::input("a polygon needs one outer boundary"));
                }
                let rings = rings("outerBoundaryIs").chain(rings("innerBoundaryIs"));
                into.add_polygon(
                    rings
                        .map(|ring| coordinates(ring, positions))
                        .collect::<Result<_>>()?,
                );
            }
            _ => {}
        }
    }
    Ok(())
}

/// Blanks part the positions and commas their numbers, but blanks beside a comma are common.
fn coordinates(parent: Node, positions: &mut Positions) -> Result<Vec<Position>> {
    let text: Vec<_> = children(parent, "coordinates").map(xml::text).collect();
    let text = text
        .join(" ")
        .split(',')
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(",");
    let position = |tuple: &str| match tuple.splitn(4, ',').collect::<Vec<_>>()[..] {
        [lon, lat] | [lon, lat, _] => positions.written(lon, lat),
        _ => Err(Error::input(format!(
            "`{}` is not a longitude, a latitude and perhaps a height",
            excerpt(tuple)
        ))),
    };
    text.split_whitespace().map(position).collect()
}
