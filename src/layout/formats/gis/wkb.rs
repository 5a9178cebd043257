//! Well-known binary geometry (OGC 06-103r4), as a GeoPackage wraps it.

use super::bytes::Bytes;
use crate::layout::layer::{Geometry, MAX_NESTING, Position, Positions};
use crate::{Error, Result};

/// The bytes of a GeoPackage's header before its envelope, and those of each kind of envelope.
const HEADER_BYTES: usize = 8;
const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
/// The flag of a geometry that some extension defines.
const EXTENDED: u8 = 0x20;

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

fn add_part(
    bytes: &mut Bytes,
    depth: usize,
    positions: &mut Positions,
    into: &mut Geometry,
) -> Result<()> {
    bytes.is_big_endian = bytes.take(1)? == [0];
    let code = bytes.count(4)?;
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
        LINE => into.lines += usize::from(!line(bytes)?.is_empty()),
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
