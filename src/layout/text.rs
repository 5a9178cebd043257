//! Bytes to text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, MACINTOSH, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
    WINDOWS_1252,
};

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

/// A few degree signs are too little for a detector to go on, so a code page in which one follows
/// a digit comes first.
fn code_page(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let shows_degrees = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        text.match_indices('°')
            .any(|(at, _)| text[..at].ends_with(|c: char| c.is_ascii_digit()))
    };
    let usual = [
        guess,
        WINDOWS_1252,
        GBK,
        SHIFT_JIS,
        EUC_KR,
        BIG5,
        IBM866,
        MACINTOSH,
    ];
    usual.into_iter().find(shows_degrees).unwrap_or(guess)
}

/// Text, and the name of the encoding that it was in. A byte-order mark decides; else UTF-16 shows
/// by its zeros, and what is not UTF-8 is in a legacy code page. Those agree on ASCII, so a wrong
/// guess among them can change a name but not a number.
pub(crate) fn decode(name: &str, bytes: Vec<u8>) -> Result<(String, &'static str)> {
    let zeros = |parity: usize| {
        bytes
            .iter()
            .take(400)
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let wide = match [zeros(0), zeros(1)] {
        [0, odd] if odd > 1 => Some(UTF_16LE),
        [even, 0] if even > 1 => Some(UTF_16BE),
        _ => None,
    };
    let marked = Encoding::for_bom(&bytes).map(|found| found.0).or(wide);
    let (mut text, encoding) = match marked {
        Some(encoding) => (
            encoding.decode_with_bom_removal(&bytes).0.into_owned(),
            encoding,
        ),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(failure) => {
                let bytes = failure.as_bytes();
                let start = failure.utf8_error().valid_up_to().saturating_sub(1_000);
                let guess = code_page(&bytes[start..bytes.len().min(start + 100_000)]);
                let (text, malformed) = guess.decode_without_bom_handling(bytes);
                // A wrong two-byte guess could swallow a digit or a bar after an accented letter.
                let marks = |bytes: &[u8]| {
                    bytes
                        .iter()
                        .filter(|&&byte| byte < b'@' || byte == b'|')
                        .count()
                };
                match !malformed && marks(text.as_bytes()) == marks(bytes) {
                    true => (text.into_owned(), guess),
                    false => (
                        WINDOWS_1252
                            .decode_without_bom_handling(bytes)
                            .0
                            .into_owned(),
                        WINDOWS_1252,
                    ),
                }
            }
        },
    };
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if text.trim_start().is_empty() {
        return Err(Error::input(format!("{name} is empty")));
    }
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Error::input(format!("{name} is not text"))
            .with_hint("save it as CSV or plain text, in UTF-8"));
    }
    if memchr::memchr_iter(b'\r', text.as_bytes())
        .any(|at| text.as_bytes().get(at + 1) != Some(&b'\n'))
    {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok((text, encoding.name()))
}

impl CoverFile {
    /// Reads a file; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = read_bytes(path.as_ref(), MAX_BYTES)?;
        Self::parse(&name, &decode(&name, bytes)?.0)
    }
}
