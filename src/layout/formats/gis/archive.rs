//! Zip archives, unpacked in memory and only so far.

use miniz_oxide::inflate::decompress_to_vec_with_limit;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};
use roxmltree::Node;

use super::xml;
use crate::layout::encoding::decode;
use crate::layout::source::MAX_BYTES;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

const MAX_FILES: usize = 10_000;
/// An archive may unpack to this many times its size, and to [`MAX_BYTES`] at most.
const MAX_GROWTH: usize = 200;
/// Any archive may unpack to this much: a `.dbf` is mostly blanks.
const LEAST_ALLOWANCE: usize = 64 << 20;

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
    /// How many more bytes may be unpacked.
    allowance: &'a mut usize,
}

pub(super) fn allowance_for(archive: &[u8]) -> usize {
    (archive.len().saturating_mul(MAX_GROWTH)).clamp(LEAST_ALLOWANCE, MAX_BYTES)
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
    pub fn new(name: &'a str, bytes: &'a [u8], allowance: &'a mut usize) -> Result<Self> {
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
        files.retain(|file| {
            !file
                .path
                .split('/')
                .any(|part| part == "__MACOSX" || part.starts_with("._"))
        });
        Ok(Self {
            name,
            zip,
            files,
            allowance,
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
        if file.size > *self.allowance as u64 {
            let error = Error::limit(format!("{name} unpacks to more than its size allows"));
            return Err(error.with_hint("unpack it yourself, if that is as it should be"));
        }
        *self.allowance -= file.size as usize;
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

    pub(super) fn with_xml<T>(
        &mut self,
        path: &str,
        read: impl FnOnce(Node) -> Result<T>,
    ) -> Result<T> {
        let name = format!("{}/{}", self.name, excerpt(path));
        let text = decode(&name, self.unpack(path)?)?.text;
        read(xml::parse(&name, &text)?.root_element())
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| &*file.path)
    }

    pub(super) fn allowance(&mut self) -> &mut usize {
        self.allowance
    }
}
