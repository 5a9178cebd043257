//! Zip archives, unpacked in memory and only so far.

use miniz_oxide::inflate::decompress_to_vec_with_limit;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};

use super::choice::choose;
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
/// What is looked for, the most telling first.
const EXTENSIONS: [&[&str]; 3] = [
    &["shp", "gpkg", "kml", "geojson"],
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

    /// The file that holds the sites or the region, with its companions.
    pub fn main_file(&mut self, wanted: Wanted, options: &TableOptions) -> Result<Source> {
        let with = |extensions: &[&str]| -> Vec<(String, String)> {
            let parts = self
                .files
                .iter()
                .filter_map(|file| file.path.rsplit_once('.'));
            let known = parts.filter(|parts| extensions.contains(&&*parts.1.to_lowercase()));
            known
                .map(|parts| (parts.0.into(), parts.1.into()))
                .collect()
        };
        let Some(found) = EXTENSIONS
            .into_iter()
            .map(with)
            .find(|found| !found.is_empty())
        else {
            let error = Error::input(format!(
                "{} holds no file in a format that is read",
                self.name
            ));
            return Err(error.with_hint("save it as CSV, .xlsx, GeoPackage or a shapefile"));
        };
        let mut layers = Vec::new();
        for (stem, extension) in &found {
            let would_do = found.len() == 1
                || !extension.eq_ignore_ascii_case("shp")
                || shapefile::holds(&self.unpack(&format!("{stem}.shp"))?, wanted);
            let short = stem.rsplit('/').next().unwrap_or(stem);
            let is_unique = found
                .iter()
                .filter(|other| other.0.ends_with(short))
                .count()
                == 1;
            layers.push((if is_unique { short } else { stem }, would_do));
        }
        let (stem, extension) = &found[choose(self.name, &layers, wanted, options)?];
        let path = format!("{stem}.{extension}");
        let name = format!("{}/{}", self.name, excerpt(&path));
        let mut source = Source::new(&name, self.unpack(&path)?);
        for extension in ["dbf", "prj", "cpg", "gpkg-wal"] {
            let path = format!("{stem}.{extension}");
            if self.has(&path) {
                source.companions.push((extension, self.unpack(&path)?));
            }
        }
        Ok(source)
    }
}
