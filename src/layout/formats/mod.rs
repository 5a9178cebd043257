//! Tells a file's format from its bytes, and reads it.

pub(super) mod delimited;
mod geojson;
#[cfg(feature = "gis")]
mod gis;
mod json;
mod opened;
mod overpass;
pub(super) mod wkt;

use super::encoding::{Decoded, decode};
use super::layer::{Declared, Layer};
use super::options::TableOptions;
use super::source::{MAX_BYTES, Source};
use crate::{CoverFile, Error, Result};
pub(super) use opened::{Opened, TableText, Wanted};

/// A format that is not read, but is known by how it starts.
struct Foreign {
    signature: &'static [u8],
    what: &'static str,
    hint: &'static str,
}

const FOREIGN: [Foreign; 5] = [
    Foreign {
        signature: b"\xd0\xcf\x11\xe0",
        what: "an old or encrypted Office file",
        hint: "save it as .xlsx or CSV",
    },
    Foreign {
        signature: b"\x1f\x8b",
        what: "compressed with gzip",
        hint: "unpack it, or pipe it in with `zcat FILE |` and `-`",
    },
    Foreign {
        signature: b"PAR1",
        what: "a Parquet file",
        hint: "convert it to CSV or GeoPackage",
    },
    Foreign {
        signature: b"fgb\x03",
        what: "a FlatGeobuf file",
        hint: "convert it to GeoPackage",
    },
    Foreign {
        signature: b"%PDF",
        what: "a PDF file",
        hint: "save the table as CSV",
    },
];

#[derive(Clone, Copy, PartialEq)]
enum Binary {
    Archive,
    GeoPackage,
    Shapefile,
}

impl Binary {
    fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            _ if bytes.starts_with(b"PK\x03\x04") => Some(Self::Archive),
            _ if bytes.starts_with(b"SQLite format 3\0") => Some(Self::GeoPackage),
            _ if bytes.starts_with(b"\0\0\x27\x0a") => Some(Self::Shapefile),
            _ => None,
        }
    }
}

pub(super) fn open(source: Source, wanted: Wanted, options: &TableOptions) -> Result<Opened> {
    open_within(source, wanted, options, false)
}

#[cfg_attr(not(feature = "gis"), allow(unused_variables))]
fn open_within(
    source: Source,
    wanted: Wanted,
    options: &TableOptions,
    is_unpacked: bool,
) -> Result<Opened> {
    let (name, bytes) = (&source.name, &source.bytes);
    if bytes.len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(Error::limit(format!(
            "a table or a region may be at most {limit} MiB"
        )));
    }
    if let Some(Foreign { what, hint, .. }) = FOREIGN
        .iter()
        .find(|kind| bytes.starts_with(kind.signature))
    {
        return Err(Error::input(format!("{name} is {what}")).with_hint(*hint));
    }
    match Binary::of(bytes) {
        None => open_text(source, wanted),
        Some(Binary::Archive) if is_unpacked => Err(Error::input(format!(
            "{name} is an archive within an archive"
        ))
        .with_hint("unpack it")),
        #[cfg(feature = "gis")]
        Some(Binary::Archive) => match gis::Archive::new(name, bytes)? {
            mut archive if archive.has(gis::xlsx::WORKBOOK) => {
                gis::xlsx::sheet(&mut archive, wanted, options).map(Opened::Table)
            }
            mut archive => open_within(archive.main_file(wanted, options)?, wanted, options, true),
        },
        #[cfg(feature = "gis")]
        Some(Binary::GeoPackage) => {
            gis::geopackage::layer(&source, wanted, options).map(Into::into)
        }
        #[cfg(feature = "gis")]
        Some(Binary::Shapefile) => gis::shapefile::layer(&source).map(Into::into),
        #[cfg(not(feature = "gis"))]
        Some(_) => Err(not_built(name)),
    }
}

#[cfg(not(feature = "gis"))]
fn not_built(name: &str) -> Error {
    Error::input(format!("this build cannot read the format of {name}"))
        .with_hint("build covercert with its feature `gis`")
}

fn open_text(source: Source, wanted: Wanted) -> Result<Opened> {
    let system = source
        .companion("prj")
        .map(|bytes| decode(&source.name, bytes.into()));
    let system = system.transpose()?.map(|decoded| decoded.text);
    let name = &*source.name;
    let Decoded { text, encoding } = decode(name, source.bytes)?;
    let start = text.trim_start().trim_start_matches(['"', '\u{1e}']);
    let mut layer = match start.chars().next() {
        Some('{') => json_layer(name, &text, wanted)?,
        #[cfg(feature = "gis")]
        Some('<') => gis::kml::layer(name, &text)?,
        #[cfg(not(feature = "gis"))]
        Some('<') => return Err(not_built(name)),
        _ if wkt::is_wkt(start) => wkt::layer(name, &text)?,
        _ if wanted == Wanted::Sites || is_table_of_polygons(&text) => {
            return Ok(Opened::Table(TableText {
                name: name.into(),
                text,
                origin: encoding.into(),
                is_sheet: false,
                system,
            }));
        }
        _ if text.contains("region") && text.contains('=') => {
            return CoverFile::parse(name, &text)?.region().map(Opened::Region);
        }
        _ => wkt::layer(name, &text)?,
    };
    if let (Declared::Nothing, Some(system)) = (&layer.declared, system) {
        layer.declare(&system)?;
    }
    layer.merge_spellings();
    if wanted == Wanted::Sites {
        layer.format = format!("{} points, {encoding}", layer.format);
    }
    layer.text = text;
    Ok(layer.into())
}

fn json_layer(name: &str, text: &str, wanted: Wanted) -> Result<Layer> {
    let document = json::Document { name, text };
    let mut objects = document.objects().peekable();
    if let Some(Ok(top)) = objects.peek()
        && document.member(top, "elements")?.is_some()
    {
        let layer = overpass::layer(document, top, wanted == Wanted::Sites)?;
        return match objects.nth(1) {
            Some(_) => Err(Error::input(format!("{name} goes on after its elements"))),
            None => Ok(layer),
        };
    }
    geojson::layer(document, objects)
}

/// A cover file may quote a polygon in a comment, but it also has a key `region`.
fn is_table_of_polygons(text: &str) -> bool {
    let is_region_key = |line: &str| {
        let rest = line
            .trim_start_matches([' ', '\t', '['])
            .strip_prefix("region");
        rest.is_some_and(|rest| rest.trim_start().starts_with(['=', ']', '.']))
    };
    let has_polygon = |word| {
        text.match_indices(word)
            .any(|(at, _)| wkt::is_wkt(&text[at..]))
    };
    text.trim().contains('\n')
        && ["POLYGON", "Polygon", "polygon"]
            .into_iter()
            .any(has_polygon)
        && !text.lines().any(is_region_key)
}
