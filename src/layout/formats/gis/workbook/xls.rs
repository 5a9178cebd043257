//! Excel's workbooks from 1997 to 2003 (Microsoft's [MS-XLS]).

use std::collections::BTreeMap;

use super::compound;
use super::number_format::Formats;
use super::sheet::{Block, Sheet};
use crate::layout::formats::Opening;
use crate::layout::formats::gis::bytes::{Bytes, damaged, within};
use crate::layout::formats::opened::TableText;
use crate::layout::words::UNCOMPUTED;
use crate::{Error, Result};

/// The kinds of record, by their names in the specification.
const FORMULA: usize = 0x06;
const EOF: usize = 0x0a;
const DATE_1904: usize = 0x22;
const FILE_PASS: usize = 0x2f;
const CONTINUE: usize = 0x3c;
const BOUND_SHEET: usize = 0x85;
const MUL_RK: usize = 0xbd;
const R_STRING: usize = 0xd6;
const XF: usize = 0xe0;
const MERGE_CELLS: usize = 0xe5;
const SST: usize = 0xfc;
const LABEL_SST: usize = 0xfd;
const NUMBER: usize = 0x203;
const LABEL: usize = 0x204;
const BOOL_ERR: usize = 0x205;
const STRING: usize = 0x207;
const ROW: usize = 0x208;
const RK: usize = 0x27e;
const FORMAT: usize = 0x41e;
const BOF: usize = 0x809;

/// The flags of a string.
const WIDE: usize = 1;
const PHONETIC: usize = 4;
const RICH: usize = 8;
const HIDDEN_ROW: usize = 0x20;
/// The flag of a formula whose stored value is not to be trusted.
const COMPUTE_ON_OPENING: usize = 2;

/// A record, with the parts that continue it.
struct Record<'a> {
    kind: usize,
    body: Bytes<'a>,
    later: std::vec::IntoIter<&'a [u8]>,
}

#[derive(Default)]
struct Workbook {
    strings: Vec<String>,
    formats: Formats,
    /// By where their records start.
    sheets: BTreeMap<usize, Sheet>,
}

fn next_record<'a>(stream: &mut Bytes<'a>) -> Result<Record<'a>> {
    let part = |stream: &mut Bytes<'a>| -> Result<_> {
        let (kind, size) = (stream.count(2)?, stream.count(2)?);
        Ok((kind, stream.take(size)?))
    };
    let ((kind, body), mut later) = (part(stream)?, Vec::new());
    while stream.clone().count(2).is_ok_and(|next| next == CONTINUE) {
        later.push(part(stream)?.1);
    }
    Ok(Record {
        kind,
        body: Bytes::little(body),
        later: later.into_iter(),
    })
}

impl Record<'_> {
    /// Moves on to the next part, if this one is used up.
    fn refill(&mut self) -> Result<bool> {
        let is_used_up = self.body.rest.is_empty();
        if is_used_up {
            self.body.rest = self.later.next().ok_or_else(damaged)?;
        }
        Ok(is_used_up)
    }

    /// A string whose length takes `size` bytes. Each part says anew whether its letters are wide.
    fn string(&mut self, size: usize) -> Result<String> {
        self.refill()?;
        let (length, mut flags) = (self.body.count(size)?, self.body.count(1)?);
        let runs = if flags & RICH != 0 {
            self.body.count(2)?
        } else {
            0
        };
        let hints = if flags & PHONETIC != 0 {
            self.body.count(4)?
        } else {
            0
        };
        let mut units = Vec::new();
        while units.len() < length {
            if self.refill()? {
                flags = self.body.count(1)?;
            }
            units.push(self.body.count(1 + (flags & WIDE))? as u16);
        }
        let mut left = 4 * runs + hints;
        while left > 0 {
            self.refill()?;
            left -= self.body.take(left.min(self.body.rest.len()))?.len();
        }
        Ok(String::from_utf16_lossy(&units))
    }
}

/// A number in four bytes: a whole one or the start of a float, and perhaps in hundredths.
fn short_number(bits: u64) -> f64 {
    let (in_hundredths, is_whole) = (bits & 1 != 0, bits & 2 != 0);
    let value = if is_whole {
        f64::from(bits as i32 >> 2)
    } else {
        f64::from_bits(bits >> 2 << 34)
    };
    if in_hundredths { value / 100.0 } else { value }
}

pub(in crate::layout::formats) fn table(
    file: &str,
    bytes: &[u8],
    opening: &mut Opening,
) -> Result<TableText> {
    let stream = compound::stream(bytes, "Workbook").map_err(within(file))?;
    let stream = stream.ok_or_else(|| {
        Error::input(format!("{file} is an old or encrypted Office file"))
            .with_hint("save it as .xlsx or CSV")
    })?;
    let mut workbook = Workbook::read(Bytes::little(&stream)).map_err(within(file))?;
    let (mut sheets, mut end) = (Vec::new(), stream.len());
    // Each ends before the next, so that no record is read twice.
    for (start, mut sheet) in std::mem::take(&mut workbook.sheets).into_iter().rev() {
        let records = stream
            .get(start..std::mem::replace(&mut end, start))
            .ok_or_else(damaged);
        records
            .and_then(|own| workbook.fill(&mut sheet, Bytes::little(own)))
            .map_err(within(file))?;
        sheets.push(sheet);
    }
    sheets.reverse();
    super::choose(file, sheets, opening)
}

impl Workbook {
    fn read(mut stream: Bytes) -> Result<Self> {
        let mut workbook = Self::default();
        loop {
            let mut record = next_record(&mut stream)?;
            let formats = &mut workbook.formats;
            match record.kind {
                EOF => return Ok(workbook),
                FILE_PASS => {
                    return Err(Error::input("it is encrypted; save it without a password"));
                }
                DATE_1904 => formats.counts_from_1904 = record.body.count(2)? == 1,
                FORMAT => drop(
                    formats
                        .codes
                        .insert(record.body.count(2)?, record.string(2)?),
                ),
                XF => formats.of_styles.push(record.body.after(2)?.count(2)?),
                BOUND_SHEET => {
                    let (start, state, kind) = (
                        record.body.count(4)?,
                        record.body.count(1)?,
                        record.body.count(1)?,
                    );
                    let sheet = Sheet::new(&record.string(1)?, state & 3 != 0);
                    workbook
                        .sheets
                        .extend((kind == 0).then_some((start, sheet)));
                }
                SST => {
                    record.body.take(4)?;
                    for _ in 0..record.body.count(4)? {
                        workbook.strings.push(record.string(2)?);
                    }
                }
                _ => {}
            }
        }
    }

    fn fill(&self, sheet: &mut Sheet, mut stream: Bytes) -> Result<()> {
        // A chart within the sheet has records of its own.
        let (mut depth, mut last_formula) = (0, None::<[usize; 2]>);
        loop {
            let mut record = next_record(&mut stream)?;
            match record.kind {
                BOF => depth += 1,
                EOF if depth <= 1 => return Ok(()),
                EOF => depth -= 1,
                _ if depth > 1 => {}
                ROW => {
                    sheet.hidden_rows +=
                        usize::from(record.body.after(12)?.count(1)? & HIDDEN_ROW != 0)
                }
                MERGE_CELLS => {
                    for _ in 0..record.body.count(2)? {
                        let mut span =
                            || Ok::<_, Error>(record.body.count(2)?..=record.body.count(2)?);
                        sheet.merge(Block {
                            rows: span()?,
                            columns: span()?,
                        });
                    }
                }
                STRING => {
                    if let Some([row, column]) = last_formula.take() {
                        sheet.add(row, column, &record.string(2)?)?;
                    }
                }
                MUL_RK => {
                    let (row, first) = (record.body.count(2)?, record.body.count(2)?);
                    for column in first..first + record.body.rest.len() / 6 {
                        let style = record.body.count(2)?;
                        sheet.add(
                            row,
                            column,
                            &self
                                .formats
                                .shown(short_number(record.body.bits(4)?), style),
                        )?;
                    }
                }
                FORMULA | R_STRING | LABEL_SST | NUMBER | LABEL | BOOL_ERR | RK => {
                    let (row, column) = (record.body.count(2)?, record.body.count(2)?);
                    let text = self.value(&mut record)?;
                    last_formula = text.is_none().then_some([row, column]);
                    sheet.add(row, column, &text.unwrap_or_default())?;
                }
                _ => {}
            }
        }
    }

    /// `None` for a formula whose text is in the next record.
    fn value(&self, record: &mut Record) -> Result<Option<String>> {
        let style = record.body.count(2)?;
        let truth_or_error = |value: u8, is_error: bool| match is_error {
            true => "#ERROR".into(),
            false => (value != 0).to_string(),
        };
        Ok(Some(match record.kind {
            NUMBER => self.formats.shown(record.body.float()?, style),
            RK => self
                .formats
                .shown(short_number(record.body.bits(4)?), style),
            LABEL_SST => self
                .strings
                .get(record.body.count(4)?)
                .ok_or_else(damaged)?
                .clone(),
            LABEL | R_STRING => record.string(2)?,
            BOOL_ERR => truth_or_error(record.body.take(1)?[0], record.body.count(1)? != 0),
            _ => {
                let (stored, flags) = (record.body.take(8)?, record.body.count(2)?);
                match *stored {
                    [0, .., 0xff, 0xff] => return Ok(None),
                    [kind @ (1 | 2), _, value, .., 0xff, 0xff] => truth_or_error(value, kind == 2),
                    // Programs that compute nothing store empty text, or else 0.
                    [.., 0xff, 0xff] => UNCOMPUTED.into(),
                    [0, 0, 0, 0, 0, 0, 0, 0] if flags & COMPUTE_ON_OPENING != 0 => {
                        UNCOMPUTED.into()
                    }
                    _ => self.formats.shown(Bytes::little(stored).float()?, style),
                }
            }
        }))
    }
}
