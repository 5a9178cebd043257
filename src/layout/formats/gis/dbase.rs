//! A shapefile's properties, in a dBase table. Numbers are text there, and stay exact.

use encoding_rs::{Encoding, UTF_8};

use super::bytes::Bytes;
use crate::layout::encoding::code_page;
use crate::layout::layer::Layer;
use crate::layout::words::counted;
use crate::{Error, Result};

const DESCRIPTOR_BYTES: usize = 32;
const END_OF_DESCRIPTORS: u8 = 0x0d;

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
    let encoding =
        label
            .and_then(named_encoding)
            .unwrap_or_else(|| match str::from_utf8(records.rest) {
                Ok(_) => UTF_8,
                Err(failure) => code_page(records.rest, failure.valid_up_to()),
            });
    let text = |bytes: &[u8]| {
        let filled = bytes
            .split(|&byte| byte == 0)
            .next()
            .unwrap_or(bytes)
            .trim_ascii();
        encoding.decode_without_bom_handling(filled).0.into_owned()
    };
    let fields: Vec<_> = (descriptors.chunks_exact(DESCRIPTOR_BYTES))
        .take_while(|field| field[0] != END_OF_DESCRIPTORS)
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
