//! Bytes to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, MACINTOSH, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
    WINDOWS_1252,
};

use crate::{Error, Result};

/// The detector sees this many bytes, from a little before the first that is not UTF-8.
const SAMPLE_BYTES: usize = 100_000;
const LEAD_BYTES: usize = 1_000;
/// So many bytes show whether every other one is zero, as in UTF-16.
const WIDE_SAMPLE_BYTES: usize = 400;

/// Text without lone carriage returns.
pub(super) struct Decoded {
    pub text: String,
    /// The name of the encoding that it was in.
    pub encoding: &'static str,
}

/// The code page of bytes that stop being UTF-8 at `first_fault`. A few degree signs are too little
/// for a detector to go on, so a code page in which one follows a digit comes first.
pub(super) fn code_page(bytes: &[u8], first_fault: usize) -> &'static Encoding {
    let start = first_fault.saturating_sub(LEAD_BYTES);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE_BYTES)];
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

/// Text in a legacy code page. Those agree on digits and most marks, so a wrong guess can change a
/// name but not a number. The exception is the bar, which may be the second byte of a letter: there
/// a reading that gives all lines as many bars comes first.
fn legacy(bytes: &[u8], first_fault: usize) -> (String, &'static Encoding) {
    let marks = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte < b'@').count();
    let read = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        (marks(text.as_bytes()) == marks(bytes)).then(|| (text.into_owned(), encoding))
    };
    let has_even_bars = |(text, _): &(String, _)| {
        let mut counts = text
            .lines()
            .map(|line| line.matches('|').count())
            .filter(|&count| count > 0);
        let first = counts.next();
        counts.all(|count| Some(count) == first)
    };
    let guess = code_page(bytes, first_fault);
    let is_in_doubt = bytes
        .windows(2)
        .any(|pair| !pair[0].is_ascii() && pair[1] == b'|');
    let others = [guess, WINDOWS_1252, SHIFT_JIS, GBK, BIG5]
        .into_iter()
        .filter(|_| is_in_doubt);
    (others
        .filter_map(read)
        .find(has_even_bars)
        .or_else(|| read(guess)))
    .unwrap_or_else(|| {
        (
            WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
                .into_owned(),
            WINDOWS_1252,
        )
    })
}

/// A byte-order mark decides; else UTF-16 shows by its zeros, and what is not UTF-8 is in a legacy
/// code page.
pub(super) fn decode(name: &str, bytes: Vec<u8>) -> Result<Decoded> {
    let zeros = |parity: usize| {
        let start = bytes.iter().take(WIDE_SAMPLE_BYTES).skip(parity).step_by(2);
        start.filter(|&&byte| byte == 0).count()
    };
    let wide = match [zeros(0), zeros(1)] {
        [0, odd] if odd > 1 => Some(UTF_16LE),
        [even, 0] if even > 1 => Some(UTF_16BE),
        _ => None,
    };
    let (mut text, encoding) = match Encoding::for_bom(&bytes).map(|found| found.0).or(wide) {
        Some(encoding) => (
            encoding.decode_with_bom_removal(&bytes).0.into_owned(),
            encoding,
        ),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(failure) => legacy(failure.as_bytes(), failure.utf8_error().valid_up_to()),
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
    Ok(Decoded {
        text,
        encoding: encoding.name(),
    })
}
