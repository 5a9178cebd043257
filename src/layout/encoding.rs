//! Bytes to text.

use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, IBM866, ISO_8859_2, KOI8_R, MACINTOSH, SHIFT_JIS, UTF_8, UTF_16BE,
    UTF_16LE, WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254,
    WINDOWS_1255, WINDOWS_1256,
};

use super::vocabulary::{self, fold};
use crate::{Error, Result};

/// The detector sees this many bytes, from a little before the first that is not UTF-8.
const SAMPLE_BYTES: usize = 100_000;
const LEAD_BYTES: usize = 1_000;
/// Known words are looked for in this many of them.
const WORDS_BYTES: usize = 3_000;
/// So many bytes show whether every other one is zero, as in UTF-16.
const WIDE_SAMPLE_BYTES: usize = 400;

/// Text without lone carriage returns.
pub(super) struct Decoded {
    pub text: String,
    /// The name of the encoding that it was in.
    pub encoding: &'static str,
}

/// The code pages in which headings are looked for, if the detector's own shows none.
const USUAL: [&Encoding; 16] = [
    WINDOWS_1252,
    GBK,
    SHIFT_JIS,
    EUC_KR,
    BIG5,
    IBM866,
    MACINTOSH,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1255,
    WINDOWS_1256,
    WINDOWS_874,
    ISO_8859_2,
    KOI8_R,
];

/// No Latin text has so many accented letters in a row.
const LONGEST_ACCENTED_RUN: usize = 5;

/// The detector takes a few words of Chinese or Korean for a Latin script.
fn east_asian_instead(guess: &'static Encoding, sample: &[u8]) -> Option<&'static Encoding> {
    let is_latin = [WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, ISO_8859_2].contains(&guess);
    let has_run = sample
        .split(u8::is_ascii)
        .any(|run| run.len() > LONGEST_ACCENTED_RUN);
    let reads = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample);
        let is_usual = |letter: char| {
            *encoding != EUC_KR || letter.is_ascii() || ('가'..='힣').contains(&letter)
        };
        text.is_some_and(|text| text.chars().all(is_usual))
    };
    (is_latin && has_run).then(|| [EUC_KR, GBK].into_iter().find(reads))?
}

/// The code page of bytes that stop being UTF-8 at `first_fault`. A short table is too little for a
/// detector to go on, so known words count first, and then degree signs if they are most of what is
/// not ASCII.
pub(super) fn code_page(bytes: &[u8], first_fault: usize) -> &'static Encoding {
    let start = first_fault.saturating_sub(LEAD_BYTES);
    let sample = &bytes[start..bytes.len().min(start + SAMPLE_BYTES)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let guess = east_asian_instead(guess, sample).unwrap_or(guess);
    let known_letters = |encoding: &'static Encoding| {
        let text = encoding
            .decode_without_bom_handling(&sample[..sample.len().min(WORDS_BYTES)])
            .0;
        let words = text.split(|c: char| c.is_ascii() && !c.is_alphabetic());
        // Two bytes could be a word by chance.
        let least_letters = if encoding.is_single_byte() { 3 } else { 2 };
        let is_known = |word: &&str| {
            !word.is_ascii()
                && word.chars().all(char::is_alphabetic)
                && word.chars().count() >= least_letters
                && !vocabulary::senses(&fold(word)).is_empty()
        };
        words
            .filter(is_known)
            .map(|word| word.chars().count())
            .sum::<usize>()
    };
    let candidates = || [guess].into_iter().chain(USUAL);
    let shows_degrees = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        let stands_alone = |&(at, sign): &(usize, &str)| {
            text[..at].ends_with(|c: char| c.is_ascii_digit())
                && text[at + sign.len()..]
                    .chars()
                    .next()
                    .is_none_or(|next| next.is_ascii())
        };
        let signs = text.match_indices('°').filter(stands_alone).count();
        // In Chinese, Japanese and Korean the same byte is common within a letter.
        let others = text.chars().filter(|letter| !letter.is_ascii()).count() - signs;
        signs > 0 && (guess.is_single_byte() || signs >= others)
    };
    // Of equals, `min_by_key` takes the first.
    let most_known = candidates().min_by_key(|&encoding| Reverse(known_letters(encoding)));
    (most_known.filter(|&encoding| known_letters(encoding) > 0))
        .or_else(|| candidates().find(shows_degrees))
        .unwrap_or(guess)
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
