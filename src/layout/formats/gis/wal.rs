//! SQLite's write-ahead log, which holds the latest changes to a file that a program has open.

use super::bytes::{Bytes, damaged};
use crate::Result;
use crate::layout::source::MAX_BYTES;

const HEADER_BYTES: usize = 32;
const FRAME_HEADER_BYTES: usize = 24;
/// Its last bit tells whether checksums are of big-endian words.
const SIGNATURE: usize = 0x377f_0682;

/// Runs on through the header and all frames.
struct Checksum {
    sums: [u32; 2],
    is_big_endian: bool,
}

impl Checksum {
    fn add(&mut self, bytes: &[u8]) {
        let word = if self.is_big_endian {
            u32::from_be_bytes
        } else {
            u32::from_le_bytes
        };
        for &[first, second] in bytes.as_chunks().0.as_chunks().0 {
            let [a, b] = &mut self.sums;
            *a = a.wrapping_add(word(first)).wrapping_add(*b);
            *b = b.wrapping_add(word(second)).wrapping_add(*a);
        }
    }

    fn matches(&self, stored: &[u8]) -> bool {
        self.sums.map(u32::to_be_bytes).as_flattened() == stored
    }
}

/// Writes the log's finished transactions into the database. The log ends at the first frame that
/// is left over from an earlier one, or was not written whole.
pub(super) fn apply(log: &[u8], database: &mut Vec<u8>) -> Result<()> {
    let mut frames = Bytes::big(log);
    let header = frames.take(HEADER_BYTES)?;
    let (signature, page_size) = (
        Bytes::big(header).count(4)?,
        Bytes::big(header).after(8)?.count(4)?,
    );
    let mut checksum = Checksum {
        sums: [0; 2],
        is_big_endian: signature & 1 == 1,
    };
    checksum.add(&header[..24]);
    if signature & !1 != SIGNATURE
        || !checksum.matches(&header[24..])
        || !(512..=1 << 16).contains(&page_size)
    {
        return Err(damaged());
    }
    let (salt, mut pending) = (&header[16..24], Vec::new());
    for frame in frames.rest.chunks_exact(FRAME_HEADER_BYTES + page_size) {
        let (head, page) = frame.split_at(FRAME_HEADER_BYTES);
        checksum.add(&head[..8]);
        checksum.add(page);
        if &head[8..16] != salt || !checksum.matches(&head[16..]) {
            break;
        }
        let mut head = Bytes::big(head);
        pending.push((head.count(4)?.checked_sub(1).ok_or_else(damaged)?, page));
        // The last frame of a transaction has the size of the database after it.
        let size = head.count(4)?.saturating_mul(page_size);
        if size > MAX_BYTES.min(database.len() + log.len()) {
            return Err(damaged());
        } else if size > 0 {
            database.resize(size, 0);
            for (number, page) in pending.drain(..) {
                let target = database.chunks_exact_mut(page_size).nth(number);
                target
                    .into_iter()
                    .for_each(|target| target.copy_from_slice(page));
            }
        }
    }
    Ok(())
}
