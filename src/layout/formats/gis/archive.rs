//! Zip archives, unpacked in memory and only so far.

use std::collections::HashSet;

use miniz_oxide::inflate::decompress_to_vec_with_limit;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};

use super::choice::{Choice, choose, is_named};
use super::shapefile;
use crate::layout::formats::opened::Wanted;
use crate::layout::options::TableOptions;
use crate::layout::source::{MAX_BYTES, Source};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

const MAX_FILES: usize = 10_000;
/// An archive may unpack to this many times its size, and to [`MAX_BYTES`] at most.
const MAX_GROWTH: usize = 200;
/// Any archive may unpack to this much: a `.dbf` is mostly blanks.
const LEAST_ALLOWANCE: usize = 64 << 20;
/// What is looked for. Of the same data in several formats, the first is taken.
const EXTENSIONS: [&[&str]; 6] = [
    &["shp"],
    &["gpkg"],
    &["geojson"],
    &["kml"],
    &["csv", "tsv", "wkt", "json", "xlsx", "kmz", "zip"],
    &["txt", "dat"],
];

struct File {
    path: String,
    place: rawzip::ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    size: u64,
    checksum: u32,
}

pub(in crate::layout::formats) struct Archive<'a> {
    pub(super) name: &'a str,
    zip: ZipSliceArchive<&'a [u8]>,
    files: Vec<File>,
    allowance: usize,
    unpacked: usize,
}

/// A file that may hold the sites or the region.
struct Candidate {
    /// Its path without the extension.
    stem: String,
    extension: String,
    would_do: bool,
}

impl Candidate {
    fn short_name(&self) -> &str {
        self.stem.rsplit('/').next().unwrap_or(&self.stem)
    }
}

impl File {
    fn new(record: &ZipFileHeaderRecord) -> Self {
        Self {
            path: String::from_utf8_lossy(record.file_path().as_bytes()).replace('\\', "/"),
            place: record.wayfinder(),
            method: record.compression_method(),
            size: record.uncompressed_size_hint(),
            checksum: record.crc32(),
        }
    }
}

impl<'a> Archive<'a> {
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Result<Self> {
        let damaged = |cause| Error::input(format!("{name} is a damaged zip archive: {cause}"));
        let zip = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let (mut entries, mut files) = (zip.entries(), Vec::new());
        while let Some(record) = entries.next_entry().map_err(damaged)? {
            if files.len() == MAX_FILES {
                return Err(Error::limit(format!(
                    "{name} holds more than {MAX_FILES} files"
                )));
            }
            files.push(File::new(&record));
        }
        // The Finder adds a file of its own for each.
        files.retain(|file| !file.path.starts_with("__MACOSX/") && !file.path.contains("/._"));
        Ok(Self {
            name,
            zip,
            files,
            allowance: bytes
                .len()
                .saturating_mul(MAX_GROWTH)
                .clamp(LEAST_ALLOWANCE, MAX_BYTES),
            unpacked: 0,
        })
    }

    pub fn has(&self, path: &str) -> bool {
        self.files
            .iter()
            .any(|file| file.path.eq_ignore_ascii_case(path))
    }

    pub(super) fn unpack(&mut self, path: &str) -> Result<Vec<u8>> {
        let (name, shown) = (self.name, excerpt(path));
        let file = self
            .files
            .iter()
            .find(|file| file.path.eq_ignore_ascii_case(path));
        let file = file.ok_or_else(|| Error::input(format!("{name} lacks its `{shown}`")))?;
        if file.size > (self.allowance - self.unpacked) as u64 {
            let limit = self.allowance >> 20;
            let error = Error::limit(format!("{name} unpacks to more than {limit} MiB"));
            return Err(error.with_hint("unpack it yourself, if that is as it should be"));
        }
        self.unpacked += file.size as usize;
        let packed = self
            .zip
            .get_entry(file.place)
            .ok()
            .map(|entry| entry.data());
        let bytes = packed.and_then(|packed| match file.method {
            CompressionMethod::STORE => Some(packed.into()),
            CompressionMethod::DEFLATE => {
                decompress_to_vec_with_limit(packed, file.size as usize).ok()
            }
            _ => None,
        });
        let is_whole = |bytes: &Vec<u8>| {
            bytes.len() as u64 == file.size && rawzip::crc32(bytes) == file.checksum
        };
        bytes.filter(is_whole).ok_or_else(|| {
            Error::input(format!(
                "`{shown}` in {name} is damaged, encrypted or packed in an unusual way"
            ))
            .with_hint("unpack it yourself")
        })
    }

    /// The files with one of these extensions.
    fn candidates(&mut self, extensions: &[&str], wanted: Wanted) -> Result<Vec<Candidate>> {
        let candidate = |file: &File| {
            let (stem, extension) = file.path.rsplit_once('.')?;
            extensions
                .contains(&&*extension.to_lowercase())
                .then(|| Candidate {
                    stem: stem.into(),
                    extension: extension.into(),
                    would_do: true,
                })
        };
        let mut found: Vec<_> = self.files.iter().filter_map(candidate).collect();
        for Candidate { stem, would_do, .. } in found.iter_mut().filter(|_| extensions == ["shp"]) {
            // The index has the same header as the shapes, and is small.
            let index = Some(format!("{stem}.shx")).filter(|path| self.has(path));
            let bytes = self.unpack(&index.unwrap_or(format!("{stem}.shp")))?;
            *would_do = shapefile::holds(&bytes, wanted);
        }
        Ok(found)
    }

    /// The file that holds the sites or the region, with its companions.
    pub fn main_file(&mut self, wanted: Wanted, options: &TableOptions) -> Result<Source> {
        let mut formats = Vec::new();
        for extensions in EXTENSIONS {
            let found = self.candidates(extensions, wanted)?;
            let mut fitting = found.iter().filter(|file| file.would_do);
            let is_asked = fitting
                .clone()
                .any(|file| is_named(file.short_name(), options));
            // A text file is more often a licence than a table.
            let would_do = fitting.next().is_some() && !extensions.contains(&"txt");
            let rank = [!is_asked, !would_do];
            formats.extend((!found.is_empty()).then_some((rank, found)));
        }
        let Some((_, found)) = formats.into_iter().min_by_key(|&(rank, _)| rank) else {
            let error = Error::input(format!(
                "{} holds no file in a format that is read",
                self.name
            ));
            return Err(error.with_hint("save it as CSV, .xlsx, GeoPackage or a shapefile"));
        };
        let short_names: HashSet<_> = found.iter().map(Candidate::short_name).collect();
        let are_distinct = short_names.len() == found.len();
        let layers: Vec<_> = (found.iter())
            .map(|file| Choice {
                name: if are_distinct {
                    file.short_name()
                } else {
                    &file.stem
                },
                would_do: file.would_do,
            })
            .collect();
        let Candidate {
            stem, extension, ..
        } = &found[choose(self.name, &layers, wanted, options)?];
        let path = format!("{stem}.{extension}");
        let name = format!("{}/{}", self.name, excerpt(&path));
        let mut source = Source::new(&name, self.unpack(&path)?);
        for extension in ["dbf", "prj", "cpg", "gpkg-wal"] {
            let path = format!("{stem}.{extension}");
            if self.has(&path) {
                source.companions.insert(extension, self.unpack(&path)?);
            }
        }
        Ok(source)
    }
}
