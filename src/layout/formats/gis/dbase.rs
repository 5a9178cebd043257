//! A shapefile's properties, in a dBase table. Numbers are text there, and stay exact.

use encoding_rs::{Encoding, UTF_8};

use super::bytes::Bytes;
use crate::layout::encoding::code_page;
use crate::layout::layer::Layer;
use crate::layout::words::counted;
use crate::{Error, Result};

const DESCRIPTOR_BYTES: usize = 32;
const END_OF_DESCRIPTORS: u8 = 0x0d;
/// Where the header names its code page.
const DRIVER_AT: usize = 29;

/// Where a descriptor has its field's type and size. The heading comes before the type.
const KIND_AT: usize = 11;
const SIZE_AT: usize = 16;

struct Field {
    heading: String,
    /// A letter, such as `N` for a number.
    kind: u8,
    size: usize,
}

/// What a `.cpg` file says, such as `UTF-8`, `1252` or `ANSI 932`.
fn named_encoding(label: &[u8]) -> Option<&'static Encoding> {
    let digits = String::from_utf8_lossy(label).replace(|c: char| !c.is_ascii_digit(), "");
    let other = match &*digits {
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => digits,
        _ if digits.starts_with("8859") => format!("iso{digits}"),
        _ => format!("windows-{digits}"),
    };
    let named = Encoding::for_label(label).or(Encoding::for_label(other.as_bytes()));
    named.filter(|encoding| encoding.is_ascii_compatible())
}

/// The code page of a language driver. That for "ANSI" is left out, since it is written for any.
fn of_driver(driver: u8) -> Option<&'static Encoding> {
    let number = match driver {
        0x03 | 0x58 | 0x59 => "1252",
        0x13 | 0x7b => "932",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x26 | 0x65 => "866",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    };
    named_encoding(number.as_bytes())
}

/// The `.cpg` goes first. Text that is valid UTF-8 is hardly anything else, whatever the driver.
fn encoding_of(text: &[u8], label: Option<&[u8]>, driver: u8) -> &'static Encoding {
    label
        .and_then(named_encoding)
        .unwrap_or_else(|| match str::from_utf8(text) {
            Ok(_) => UTF_8,
            Err(failure) => {
                of_driver(driver).unwrap_or_else(|| code_page(text, failure.valid_up_to()))
            }
        })
}

/// Gives each feature the values of its record, and drops those marked as deleted.
pub(super) fn add_properties(bytes: &[u8], label: Option<&[u8]>, layer: &mut Layer) -> Result<()> {
    let mut header = Bytes::little(bytes).after(4)?;
    let (count, header_size, record_size) = (header.count(4)?, header.count(2)?, header.count(2)?);
    if count != layer.features.len() {
        let shapes = counted(layer.features.len(), "shape");
        return Err(Error::input(format!(
            "it has {} for {shapes}",
            counted(count, "record")
        )));
    }
    let mut records = Bytes::little(bytes);
    let descriptors = Bytes::little(records.take(header_size)?)
        .after(DESCRIPTOR_BYTES)?
        .rest;
    let fields = || {
        (descriptors.chunks_exact(DESCRIPTOR_BYTES))
            .take_while(|field| field[0] != END_OF_DESCRIPTORS)
    };
    let mut all_text: Vec<_> = fields()
        .flat_map(|field| field[..KIND_AT].split(|&byte| byte == 0).next())
        .collect();
    all_text.push(records.rest);
    let encoding = encoding_of(&all_text.join(&b' '), label, bytes[DRIVER_AT]);
    let text = |bytes: &[u8]| {
        let filled = bytes
            .split(|&byte| byte == 0)
            .next()
            .unwrap_or(bytes)
            .trim_ascii();
        encoding.decode_without_bom_handling(filled).0.into_owned()
    };
    let fields: Vec<_> = fields()
        .map(|field| Field {
            heading: text(&field[..KIND_AT]),
            kind: field[KIND_AT],
            size: field[SIZE_AT].into(),
        })
        .collect();
    // A record starts with one byte that marks it as deleted.
    if 1 + fields.iter().map(|field| field.size).sum::<usize>() != record_size {
        return Err(Error::input("its fields do not add up to a record"));
    }
    for mut feature in std::mem::take(&mut layer.features) {
        let mut record = Bytes::little(records.take(record_size)?);
        if record.take(1)? == b"*" {
            continue;
        }
        for Field {
            heading,
            kind,
            size,
        } in &fields
        {
            let mut cell = Bytes::little(record.take(*size)?);
            let value = match (kind, size) {
                (b'I', 4) => (cell.bits(4)? as i32).to_string(),
                (b'B' | b'O', 8) => cell.float()?.to_string(),
                // Stars stand for no number.
                (b'N' | b'F', _) if cell.rest.contains(&b'*') => String::new(),
                _ => text(cell.rest),
            };
            layer.set(&mut feature, heading, &value)?;
        }
        layer.push(feature)?;
    }
    if layer.features.len() < count {
        let deleted = counted(count - layer.features.len(), "feature");
        layer.notes.push(format!(
            "left out of {}: {deleted} marked as deleted",
            layer.name
        ));
    }
    Ok(())
}
