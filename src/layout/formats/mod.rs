//! Tells a file's format from its bytes, and reads it.

mod choice;
pub(super) mod delimited;
mod geojson;
#[cfg(feature = "gis")]
mod gis;
mod json;
mod lights;
mod opened;
mod overpass;
mod records;
pub(super) mod wkt;

use super::encoding::{Decoded, decode};
use super::layer::{Declared, Layer};
use super::options::TableOptions;
use super::source::{MAX_BYTES, SQLITE, Source};
use crate::{CoverFile, Error, Result};
pub(super) use choice::LayerNames;
pub(super) use opened::{Opened, TableText, Wanted};

/// A format that is not read, but is known by how it starts.
struct Foreign {
    signature: &'static [u8],
    what: &'static str,
    hint: &'static str,
}

const FOREIGN: [Foreign; 4] = [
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
    OldOffice,
    Shapefile,
}

impl Binary {
    fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            _ if bytes.starts_with(b"PK\x03\x04") => Some(Self::Archive),
            _ if bytes.starts_with(SQLITE) => Some(Self::GeoPackage),
            _ if bytes.starts_with(b"\xd0\xcf\x11\xe0") => Some(Self::OldOffice),
            _ if bytes.starts_with(b"\0\0\x27\x0a") => Some(Self::Shapefile),
            _ => None,
        }
    }
}

/// What a file is opened for.
struct Opening<'a> {
    wanted: Wanted,
    options: &'a TableOptions,
    layers: &'a mut LayerNames,
    /// How many archives it lies within.
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    depth: usize,
}

pub(super) fn open(
    source: Source,
    wanted: Wanted,
    options: &TableOptions,
    layers: &mut LayerNames,
) -> Result<Opened> {
    Opening {
        wanted,
        options,
        layers,
        depth: 0,
    }
    .open(source, None)
}

impl Opening<'_> {
    /// `allowance` is how many more bytes may be unpacked from the archive that it comes from.
    #[cfg(feature = "gis")]
    fn open_member(&mut self, source: Source, allowance: &mut usize) -> Result<Opened> {
        self.depth += 1;
        let opened = self.open(source, Some(allowance));
        self.depth -= 1;
        opened
    }

    #[cfg_attr(not(feature = "gis"), allow(unused_variables))]
    fn open(&mut self, source: Source, allowance: Option<&mut usize>) -> Result<Opened> {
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
            None => {
                self.note_single_layer(name);
                self.open_text(source)
            }
            #[cfg(feature = "gis")]
            Some(Binary::Archive) => gis::open_archive(name, bytes, allowance, self),
            #[cfg(feature = "gis")]
            Some(Binary::GeoPackage) => gis::geopackage::layer(source, self).map(Into::into),
            #[cfg(feature = "gis")]
            Some(Binary::OldOffice) => {
                gis::workbook::xls::table(name, bytes, self).map(Opened::Table)
            }
            #[cfg(feature = "gis")]
            Some(Binary::Shapefile) => {
                self.note_single_layer(name);
                gis::shapefile::layer(&source).map(Into::into)
            }
            #[cfg(not(feature = "gis"))]
            Some(_) => Err(not_built(name)),
        }
    }

    /// A file that has no layers is one, by its own name.
    fn note_single_layer(&mut self, file: &str) {
        let stem = std::path::Path::new(file).file_stem().unwrap_or_default();
        self.note_layer(file, &stem.to_string_lossy());
    }

    fn note_layer(&mut self, file: &str, layer: &str) {
        self.layers.offer(file, layer, true, self.wanted);
        self.layers.note_as_read(layer);
    }

    fn open_text(&mut self, source: Source) -> Result<Opened> {
        let wanted = self.wanted;
        let system = source
            .companion("prj")
            .map(|bytes| decode(&source.name, bytes.into()));
        let system = system.transpose()?.map(|decoded| decoded.text);
        let name = &*source.name;
        let Decoded { text, encoding } = decode(name, source.bytes)?;
        let start = text.trim_start().trim_start_matches(['"', '\u{1e}']);
        let mut layer = match start.chars().next() {
            Some('[') if start[1..].trim_start().starts_with('{') => {
                json_layer(name, &text, wanted)?
            }
            Some('{') => json_layer(name, &text, wanted)?,
            #[cfg(feature = "gis")]
            Some('<') => gis::kml::layer(name, &text, self)?,
            #[cfg(not(feature = "gis"))]
            Some('<') => return Err(not_built(name)),
            _ if wkt::is_wkt(start) => wkt::layer(name, &text)?,
            _ if wanted == Wanted::Sites || is_table_of_outlines(&text) => {
                return Ok(Opened::Table(TableText {
                    name: name.into(),
                    text,
                    origin: encoding.into(),
                    sheet: None,
                    system,
                }));
            }
            _ if text.contains("region") && text.contains('=') => {
                let file = CoverFile::parse(name, &text)?;
                let (region, sight) = match file.has_sight() {
                    true => file.site_plan()?,
                    false => (file.region()?, Default::default()),
                };
                return Ok(Opened::Region(region, sight.into()));
            }
            _ => wkt::layer(name, &text)?,
        };
        if let (Declared::Nothing, Some(system)) = (&layer.declared, system) {
            layer.declare(&system)?;
        }
        layer.merge_spellings();
        if let Some(title) = &layer.title {
            self.note_layer(name, title);
        }
        if wanted == Wanted::Sites {
            lights::gather(&mut layer, self.options)?;
            let has_points = (layer.features.iter()).any(|own| !own.geometry.points.is_empty());
            let kind = if has_points { " points" } else { "" };
            layer.format = format!("{}{kind}, {encoding}", layer.format);
        }
        layer.text = text;
        Ok(layer.into())
    }
}

#[cfg(not(feature = "gis"))]
fn not_built(name: &str) -> Error {
    Error::input(format!("this build cannot read the format of {name}"))
        .with_hint("build covercert with its feature `gis`")
}

fn json_layer(name: &str, text: &str, wanted: Wanted) -> Result<Layer> {
    let document = json::Document { name, text };
    let objects = document.objects()?;
    let first = objects
        .first()
        .map(|first| document.parse(first, "an object"));
    match first.transpose()? {
        Some(top) if document.member(&top, "elements")?.is_some() => match objects.len() {
            1 => overpass::layer(document, &top, wanted == Wanted::Sites),
            _ => Err(Error::input(format!("{name} goes on after its elements"))),
        },
        Some(top) if wanted == Wanted::Sites && !geojson::is_geojson(document, &top)? => {
            records::layer(document, &objects)
        }
        top => geojson::layer(document, top, &objects),
    }
}

/// A cover file may quote a polygon in a comment, but it also has a key `region`.
fn is_table_of_outlines(text: &str) -> bool {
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
    // In hex, a polygon, a line or several of either start with one of these.
    let starts = [
        "POLYGON",
        "Polygon",
        "polygon",
        "010300",
        "010600",
        "01EB03",
        "01EE03",
        "00000000",
        "00200000",
        "LINESTRING",
        "LineString",
        "linestring",
        "010200",
        "010500",
    ];
    text.trim().contains('\n')
        && starts.into_iter().any(has_polygon)
        && !text.lines().any(is_region_key)
}
