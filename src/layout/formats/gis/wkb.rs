//! Well-known binary geometry (OGC 06-103r4), as a GeoPackage wraps it, or as PostGIS writes it in hex.

use super::bytes::{Bytes, damaged, within};
use crate::layout::formats::wkt::{KINDS, Tagged};
use crate::layout::layer::{Geometry, MAX_NESTING, Position, Positions};
use crate::{Error, Result};

/// The bytes of a GeoPackage's header before its envelope, and those of each kind of envelope.
const HEADER_BYTES: usize = 8;
const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
/// The flag of a geometry that some extension defines.
const EXTENDED: u8 = 0x20;

/// PostGIS's flag in a type, for a code of a reference system that follows it.
const HAS_SRID: usize = 0x2000_0000;
/// The shortest geometry, a point, in hex.
const LEAST_DIGITS: usize = 42;

/// The types of geometry, without heights or measures.
const POINT: usize = 1;
const LINE: usize = 2;
const POLYGON: usize = 3;
const MULTIPOINT: usize = 4;
const COLLECTION: usize = 7;
const CIRCULAR_STRING: usize = 8;
const CURVE_POLYGON: usize = 10;
const MULTICURVE: usize = 11;
const MULTISURFACE: usize = 12;

pub(super) fn geometry(blob: &[u8], positions: &mut Positions) -> Result<Geometry> {
    let &[b'G', b'P', _, flags, ..] = blob else {
        return Err(Error::input("its geometry is not that of a GeoPackage"));
    };
    let envelope = ENVELOPE_BYTES.get(usize::from(flags >> 1 & 7));
    let envelope = envelope.filter(|_| flags & EXTENDED == 0);
    let envelope = envelope.ok_or_else(|| Error::input("its geometry is of an unknown kind"))?;
    let mut geometry = Geometry::default();
    let mut bytes = Bytes::big(blob).after(HEADER_BYTES + envelope)?;
    add_part(&mut bytes, 0, positions, &mut geometry).map(|()| geometry)
}

/// PostgreSQL may put `\x` before the digits.
fn bytes_of(hex: &str) -> impl Iterator<Item = Option<u8>> {
    let pairs = hex.trim_start_matches("\\x").as_bytes().chunks(2);
    pairs.map(
        |pair| match pair.iter().all(u8::is_ascii_hexdigit) && pair.len() == 2 {
            true => u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok(),
            false => None,
        },
    )
}

/// Reads the byte order with which each geometry starts. Returns its type, and the code of its system.
fn header(bytes: &mut Bytes) -> Result<(usize, Option<usize>)> {
    bytes.is_big_endian = bytes.take(1)? == [0];
    let code = bytes.count(4)?;
    let system = (code & HAS_SRID != 0).then(|| bytes.count(4)).transpose()?;
    Ok((code & !HAS_SRID, system))
}

/// WKT's word for the geometry that a text starts with, if it starts with one in hex.
pub(in crate::layout::formats) fn kind_in_hex(text: &str) -> Option<&'static str> {
    let start: Vec<_> = bytes_of(text)
        .take(LEAST_DIGITS / 2)
        .collect::<Option<_>>()?;
    let is_long_enough = start.len() == LEAST_DIGITS / 2 && start[0] <= 1;
    let (code, _) = header(&mut Bytes::big(&start))
        .ok()
        .filter(|_| is_long_enough)?;
    let kind = Some(code & 0x3fff_ffff).filter(|&kind| kind < 4000)? % 1000;
    // `KINDS` has each single kind before its multiple.
    [0, 2, 4, 1, 3, 5, 6]
        .get(kind.checked_sub(1)?)
        .map(|&at| KINDS[at])
}

pub(in crate::layout::formats) fn from_hex(hex: &str, positions: &mut Positions) -> Result<Tagged> {
    let all: Vec<_> = bytes_of(hex).collect::<Option<_>>().ok_or_else(damaged)?;
    let (mut bytes, mut geometry) = (Bytes::big(&all), Geometry::default());
    let (_, system) = header(&mut bytes.clone())?;
    add_part(&mut bytes, 0, positions, &mut geometry).map_err(within("this geometry"))?;
    if !bytes.rest.is_empty() {
        return Err(Error::input("digits follow the geometry"));
    }
    let system = system
        .filter(|&code| code != 0)
        .map(|code| format!("EPSG:{code}"));
    Ok(Tagged { geometry, system })
}

fn add_part(
    bytes: &mut Bytes,
    depth: usize,
    positions: &mut Positions,
    into: &mut Geometry,
) -> Result<()> {
    let (code, _) = header(bytes)?;
    // ISO adds 1000 for heights and 2000 for measures; older writers set the top two bits.
    let kind = code & 0x3fff_ffff;
    let extra = (kind / 1000).count_ones() + (code >> 30).count_ones();
    let point = |bytes: &mut Bytes| {
        let point = bytes.point()?;
        bytes.take(8 * extra as usize).map(|_| point)
    };
    let mut line = |bytes: &mut Bytes| -> Result<Vec<Position>> {
        (0..bytes.count(4)?)
            .map(|_| positions.binary(point(bytes)?))
            .collect()
    };
    match if kind < 4000 { kind % 1000 } else { kind } {
        POINT => match point(bytes)? {
            // An empty point.
            [x, y] if x.is_nan() && y.is_nan() => {}
            point => into.points.push(positions.binary(point)?),
        },
        LINE => into.add_line(line(bytes)?),
        POLYGON => into.add_polygon(
            (0..bytes.count(4)?)
                .map(|_| line(bytes))
                .collect::<Result<_>>()?,
        ),
        MULTIPOINT..=COLLECTION | MULTICURVE | MULTISURFACE if depth < MAX_NESTING => {
            for _ in 0..bytes.count(4)? {
                add_part(bytes, depth + 1, positions, into)?;
            }
        }
        CIRCULAR_STRING..=CURVE_POLYGON => {
            return Err(Error::input(
                "it is curved; `ogr2ogr -nlt CONVERT_TO_LINEAR` makes polygons of it",
            ));
        }
        _ => {
            return Err(Error::input(format!(
                "geometry of type {code} is not read here"
            )));
        }
    }
    Ok(())
}
