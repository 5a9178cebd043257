//! KML placemarks, with their extended data as properties.

use roxmltree::Node;

use super::xml::{self, attribute, children, descendants};
use crate::layout::layer::{Declared, Feature, Geometry, Layer, MAX_NESTING, Position, Positions};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

pub(in crate::layout::formats) fn layer(name: &str, text: &str) -> Result<Layer> {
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
    let mut folder_names = rustc_hash::FxHashMap::default();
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
            add_properties(data, &mut layer, &mut feature)?;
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
    }
    Ok(layer)
}

fn add_properties(data: Node, layer: &mut Layer, feature: &mut Feature) -> Result<()> {
    let schemas = children(data, "SchemaData").flat_map(|schema| schema.children());
    for node in data.children().chain(schemas).filter(Node::is_element) {
        let (heading, value) = match node.tag_name().name() {
            "SchemaData" => continue,
            "Data" => (attribute(node, "name"), children(node, "value").next()),
            "SimpleData" => (attribute(node, "name"), Some(node)),
            other => (other, Some(node)),
        };
        layer.set(feature, heading, &value.map_or(String::new(), xml::text))?;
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
            "MultiGeometry" if depth == MAX_NESTING => {
                return Err(Error::limit(format!(
                    "collections may nest at most {MAX_NESTING} deep"
                )));
            }
            "MultiGeometry" => add_parts(node, depth + 1, positions, into)?,
            "Point" => into.points.extend(coordinates(node, positions)?),
            "LineString" | "LinearRing" | "Track" | "MultiTrack" => into.lines += 1,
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
