//! Reading a file, up to a limit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::encoding::decode;
use crate::trusted::cover_file::MAX_BYTES;
use crate::{CoverFile, Error, ErrorKind, Result};

/// Reads a file, or standard input for `-`, and refuses one of more than `limit` bytes.
pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let unreadable = |cause| {
        Error::new(
            ErrorKind::Io,
            format!("cannot read {}: {cause}", path.display()),
        )
    };
    let too_large = || {
        Error::limit(format!(
            "{} is larger than {} MiB",
            path.display(),
            limit >> 20
        ))
    };
    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        if size > limit {
            return Err(too_large());
        }
        bytes.reserve(size as usize + 1);
        Box::new(file)
    };
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

impl CoverFile {
    /// Reads a file; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = read_bytes(path.as_ref(), MAX_BYTES)?;
        Self::parse(&name, &decode(&name, bytes)?.text)
    }
}
