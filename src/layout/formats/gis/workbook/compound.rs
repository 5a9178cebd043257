//! A stream from a compound file, the container of old Office files (Microsoft's [MS-CFB]).

use crate::Result;
use crate::layout::formats::gis::bytes::{Bytes, damaged};

/// Where the header has the size of a sector, the first sector of the directory, the first of the
/// table for small sectors, and the list of the main table's sectors.
const SHIFT_AT: usize = 30;
const DIRECTORY_AT: usize = 48;
const SMALL_TABLE_AT: usize = 60;
const MORE_LISTS_AT: usize = 68;
const LIST: std::ops::Range<usize> = 76..512;
/// Numbers from here up are marks, and no sectors.
const FIRST_MARK: usize = 0xffff_fffa;
const ENTRY_BYTES: usize = 128;
/// Where an entry of the directory has its first sector, and then its size.
const START_AT: usize = 116;
/// A shorter stream lies in small sectors, within the stream of the first entry.
const LEAST_LARGE_STREAM: usize = 4_096;
const SMALL_SECTOR: usize = 64;

/// Sectors, with the table that gives each its successor.
struct Chains<'a> {
    bytes: &'a [u8],
    size: usize,
    next: Vec<usize>,
}

fn numbers(bytes: &[u8]) -> impl Iterator<Item = usize> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&number| u32::from_le_bytes(number) as usize)
}

impl<'a> Chains<'a> {
    /// The last may be cut short.
    fn sector(&self, number: usize) -> Result<&'a [u8]> {
        self.bytes.chunks(self.size).nth(number).ok_or_else(damaged)
    }

    fn chain(&self, mut sector: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while sector < FIRST_MARK {
            // Only a loop is longer than the file.
            if bytes.len() > self.bytes.len() {
                return Err(damaged());
            }
            bytes.extend(self.sector(sector)?);
            sector = *self.next.get(sector).ok_or_else(damaged)?;
        }
        Ok(bytes)
    }
}

/// The stream of this name, if there is one.
pub(super) fn stream(file: &[u8], name: &str) -> Result<Option<Vec<u8>>> {
    let field = |at, size| Bytes::little(file).after(at)?.count(size);
    let size = 1
        << Some(field(SHIFT_AT, 2)?)
            .filter(|shift| [9, 12].contains(shift))
            .ok_or_else(damaged)?;
    let mut large = Chains {
        bytes: Bytes::little(file).after(size)?.rest,
        size,
        next: Vec::new(),
    };
    let (mut list, mut more): (Vec<_>, _) =
        (numbers(&file[LIST]).collect(), field(MORE_LISTS_AT, 4)?);
    while more < FIRST_MARK && list.len() <= file.len() / size + LIST.len() {
        list.extend(numbers(large.sector(more)?));
        more = list.pop().ok_or_else(damaged)?;
    }
    for sector in list
        .into_iter()
        .filter(|&sector| sector < FIRST_MARK)
        .take(file.len() / size)
    {
        let entries = numbers(large.sector(sector)?);
        large.next.extend(entries);
    }
    let directory = large.chain(field(DIRECTORY_AT, 4)?)?;
    let wanted: Vec<_> = name
        .encode_utf16()
        .chain([0])
        .flat_map(u16::to_le_bytes)
        .collect();
    let mut entries = directory.chunks_exact(ENTRY_BYTES);
    let Some(entry) = entries.find(|entry| entry[..wanted.len()].eq_ignore_ascii_case(&wanted))
    else {
        return Ok(None);
    };
    let mut place = Bytes::little(entry).after(START_AT)?;
    let (start, length) = (place.count(4)?, place.count(4)?);
    let bytes = if length >= LEAST_LARGE_STREAM {
        large.chain(start)?
    } else {
        let holder = large.chain(Bytes::little(&directory).after(START_AT)?.count(4)?)?;
        let next = numbers(&large.chain(field(SMALL_TABLE_AT, 4)?)?).collect();
        Chains {
            bytes: &holder,
            size: SMALL_SECTOR,
            next,
        }
        .chain(start)?
    };
    Ok(Some(Bytes::little(&bytes).take(length)?.into()))
}
