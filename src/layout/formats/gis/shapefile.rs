//! Shapefiles, after Esri's "Shapefile Technical Description" (1998).

use super::bytes::{Bytes, within};
use super::dbase;
use crate::layout::encoding::decode;
use crate::layout::formats::opened::Wanted;
use crate::layout::layer::{Declared, Feature, Geometry, Layer, Outline, Positions};
use crate::layout::source::Source;
use crate::{Error, Result};

const HEADER_BYTES: usize = 100;
/// Where the header has the file's length, and the type of its shapes.
const LENGTH_AT: usize = 24;
const KIND_AT: usize = 32;
/// A shape of several points starts with the box round them.
const BOX_BYTES: usize = 32;
const INDEX_ENTRY_BYTES: usize = 8;

/// The shape types; those with heights are 10 more, and those with measures 20 more.
const NULL: usize = 0;
const POINT: usize = 1;
const LINE: usize = 3;
const POLYGON: usize = 5;
const MULTIPOINT: usize = 8;

/// A shape type without its heights or measures. Types from 30 up have no such variants.
fn flat(kind: usize) -> usize {
    if kind < 30 { kind % 10 } else { kind }
}

/// Whether the file's header names the kind of shape that is wanted.
pub(super) fn holds(bytes: &[u8], wanted: Wanted) -> bool {
    let kind = bytes.get(KIND_AT).map(|&kind| flat(kind.into()));
    match wanted {
        Wanted::Sites => matches!(kind, Some(POINT | MULTIPOINT)),
        Wanted::Region => kind == Some(POLYGON),
        Wanted::Walls => matches!(kind, Some(LINE | POLYGON)),
    }
}

pub(in crate::layout::formats) fn layer(source: &Source) -> Result<Layer> {
    let name = &source.name;
    let mut layer = Layer::new(name, "a shapefile", Declared::Nothing);
    if let Some(bytes) = source.companion("prj") {
        layer.declare(&decode(name, bytes.into())?.text)?;
    }
    let records = records(&source.bytes, source.companion("shx")).map_err(within(name))?;
    for (record, number) in records.into_iter().zip(1..) {
        let read = geometry(Bytes::little(record), &mut layer.positions);
        layer.push(Feature {
            geometry: read.map_err(within(format_args!("feature {number} of {name}")))?,
            ..Feature::default()
        })?;
    }
    match source.companion("dbf") {
        Some(table) => dbase::add_properties(table, source.companion("cpg"), &mut layer)
            .map_err(within(format_args!("the .dbf of {name}")))?,
        None => layer.notes.push(format!(
            "{name} has no .dbf beside it, and so no properties"
        )),
    }
    Ok(layer)
}

/// The content of each record, in the order of the `.dbf`. An editor may write a changed shape at
/// the end and leave the old one, which only the index tells.
fn records<'a>(shapes: &'a [u8], index: Option<&[u8]>) -> Result<Vec<&'a [u8]>> {
    let (mut rest, mut records) = (Bytes::big(body(shapes)?), Vec::new());
    let record = |bytes: &mut Bytes<'a>| -> Result<_> {
        let (number, words) = (bytes.count(4)?, bytes.count(4)?);
        Ok((number, bytes.take(2 * words)?))
    };
    let Some(index) = index else {
        let mut last_number = 0;
        while !rest.rest.is_empty() {
            let (number, content) = record(&mut rest)?;
            if number < std::mem::replace(&mut last_number, number) {
                return Err(Error::input(
                    "its records are out of order, and its .shx is missing",
                ));
            }
            records.push(content);
        }
        return Ok(records);
    };
    let mut room = rest.rest.len();
    for entry in body(index)
        .map_err(within("its .shx"))?
        .chunks(INDEX_ENTRY_BYTES)
    {
        let mut entry = Bytes::big(entry);
        let (offset, size) = (2 * entry.count(4)?, 2 * entry.count(4)?);
        let found = Bytes::big(shapes)
            .after(offset)
            .and_then(|mut own| record(&mut own));
        match found
            .ok()
            .filter(|(_, own)| own.len() == size && offset >= HEADER_BYTES && size <= room)
        {
            Some((_, content)) => records.push(content),
            None => return Err(Error::input("its .shx does not belong to it")),
        }
        room -= size;
    }
    Ok(records)
}

/// What follows the header. Lengths are in words of two bytes.
fn body(bytes: &[u8]) -> Result<&[u8]> {
    let size = 2 * Bytes::big(bytes).after(LENGTH_AT)?.count(4)?;
    let whole = Bytes::big(bytes).take(size)?;
    if bytes[size..].iter().any(|&byte| byte != 0) {
        return Err(Error::input("it is longer than its header says"));
    }
    Ok(Bytes::big(whole).after(HEADER_BYTES)?.rest)
}

fn geometry(mut record: Bytes, positions: &mut Positions) -> Result<Geometry> {
    let (kind, mut geometry) = (record.count(4)?, Geometry::default());
    match flat(kind) {
        NULL => {}
        POINT => geometry.points.push(positions.binary(record.point()?)?),
        LINE => {
            let parts = rings(record.after(BOX_BYTES)?, positions)?;
            geometry
                .lines
                .extend(parts.into_iter().map(|part| part.vertices));
        }
        MULTIPOINT => {
            record = record.after(BOX_BYTES)?;
            for _ in 0..record.count(4)? {
                geometry.points.push(positions.binary(record.point()?)?);
            }
        }
        POLYGON => {
            let rings = rings(record.after(BOX_BYTES)?, positions)?;
            geometry
                .polygons
                .extend((!rings.is_empty()).then_some(rings));
        }
        _ => return Err(Error::input(format!("shapes of type {kind} are not read"))),
    }
    Ok(geometry)
}

/// Shells run clockwise and holes the other way, in any order. Some writers turn all of them round,
/// which shows in the largest, since that is a shell.
fn rings(mut record: Bytes, positions: &mut Positions) -> Result<Vec<Outline>> {
    let (parts, total) = (record.count(4)?, record.count(4)?);
    let mut starts: Vec<_> = (0..parts).map(|_| record.count(4)).collect::<Result<_>>()?;
    starts.push(total);
    if starts[0] != 0 || !starts.is_sorted() {
        return Err(Error::input("its parts are out of order"));
    }
    let mut rings = Vec::new();
    for part in starts.windows(2).filter(|part| part[0] < part[1]) {
        let points: Vec<_> = (part[0]..part[1])
            .map(|_| record.point())
            .collect::<Result<_>>()?;
        let [x, y] = points[0];
        let corner = |p: &[[f64; 2]]| (p[0][0] - x) * (p[1][1] - y) - (p[0][1] - y) * (p[1][0] - x);
        let area: f64 = points.windows(2).map(corner).sum();
        let vertices = points.into_iter().map(|point| positions.binary(point));
        rings.push((area, vertices.collect::<Result<_>>()?));
    }
    let areas = rings.iter().map(|&(area, _)| area);
    let largest = areas
        .max_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap_or(0.0);
    let outline = |(area, vertices): (f64, _)| Outline {
        vertices,
        is_hole: area * largest < 0.0,
    };
    Ok(rings.into_iter().map(outline).collect())
}
