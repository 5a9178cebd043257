//! The rows of a table in an SQLite file, after "Database File Format" in SQLite's documentation.

use std::borrow::Cow;

use super::bytes::{Bytes, damaged};
use super::schema::{Column, DefaultValue, columns};
use crate::trusted::error::excerpt;
use crate::{Error, Result};

const HEADER_BYTES: usize = 100;
/// Where the header has the page size, the bytes that extensions keep, and the encoding.
const PAGE_SIZE_AT: usize = 16;
const RESERVED_AT: usize = 20;
const ENCODING_AT: usize = 56;
const UTF_8: usize = 1;
const LEAST_USABLE: usize = 480;
/// The page that starts with the header, and is the root of the list of tables.
const SCHEMA_PAGE: usize = 1;
/// The kinds of page in a table's tree.
const INTERIOR_PAGE: usize = 5;
const LEAF_PAGE: usize = 13;

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Null,
    Integer(i64),
    Float(f64),
    Text(&'a [u8]),
    Blob(&'a [u8]),
}

pub(super) struct Database<'a> {
    bytes: &'a [u8],
    page_size: usize,
    /// The page size less what extensions keep for themselves.
    usable: usize,
}

pub(super) struct Table {
    root: usize,
    pub columns: Vec<Column>,
}

impl<'a> Value<'a> {
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Null => "".into(),
            Self::Integer(value) => value.to_string().into(),
            Self::Float(value) => value.to_string().into(),
            Self::Text(bytes) => String::from_utf8_lossy(bytes),
            Self::Blob(_) => "(bytes)".into(),
        }
    }
}

impl<'a> Database<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let field = |at, size| Bytes::big(bytes).after(at)?.count(size);
        // Two bytes cannot hold the largest size, so 1 stands for it.
        let page_size = Some(field(PAGE_SIZE_AT, 2)?)
            .filter(|&size| size != 1)
            .unwrap_or(1 << 16);
        let usable = page_size.saturating_sub(field(RESERVED_AT, 1)?);
        if usable < LEAST_USABLE {
            return Err(damaged());
        }
        if field(ENCODING_AT, 4)? != UTF_8 {
            return Err(Error::input("its text is not in UTF-8"));
        }
        Ok(Self {
            bytes,
            page_size,
            usable,
        })
    }

    pub fn table(&self, name: &str) -> Result<Table> {
        let mut found = None;
        self.records(SCHEMA_PAGE, |_, values| {
            if let [kind, own, _, Value::Integer(root), sql] = *values
                && kind.text() == "table"
                && own.text().eq_ignore_ascii_case(name)
            {
                found = Some((root as usize, sql.text().into_owned()));
            }
            Ok(())
        })?;
        let (root, sql) =
            found.ok_or_else(|| Error::input(format!("it has no table `{}`", excerpt(name))))?;
        columns(&sql).map(|columns| Table { root, columns })
    }

    /// Calls `visit` with a value for each column.
    pub fn rows<'t>(
        &self,
        table: &'t Table,
        mut visit: impl FnMut(&[Value]) -> Result<()>,
    ) -> Result<()> {
        self.records(table.root, |key, values| {
            let value = |(at, column): (usize, &'t Column)| match (values.get(at), &column.default)
            {
                _ if column.is_row_id => Ok(Value::Integer(key)),
                (Some(&value), _) => Ok(value),
                (None, DefaultValue::Null) => Ok(Value::Null),
                (None, DefaultValue::Literal(text)) => Ok(Value::Text(text.as_bytes())),
                (None, DefaultValue::Computed) => Err(Error::input(format!(
                    "`{}` was added with a default, which is not stored; export the layer again",
                    excerpt(&column.name)
                ))),
            };
            if values.len() > table.columns.len() {
                return Err(damaged());
            }
            visit(
                &table
                    .columns
                    .iter()
                    .enumerate()
                    .map(value)
                    .collect::<Result<Vec<_>>>()?,
            )
        })
    }

    /// A page, unless it was read before: a loop of pages would never end.
    fn page(&self, number: usize, seen: &mut [bool]) -> Result<&'a [u8]> {
        match number.checked_sub(1).and_then(|at| seen.get_mut(at)) {
            Some(seen @ false) => *seen = true,
            _ => return Err(Error::input("it is cut short or damaged")),
        }
        Ok(&self.bytes[(number - 1) * self.page_size..][..self.usable])
    }

    fn records(
        &self,
        root: usize,
        mut visit: impl FnMut(i64, &[Value]) -> Result<()>,
    ) -> Result<()> {
        let (mut seen, mut waiting) = (vec![false; self.bytes.len() / self.page_size], vec![root]);
        let mut last_key = None;
        while let Some(number) = waiting.pop() {
            let page = Bytes::big(self.page(number, &mut seen)?);
            let mut header = page.after(if number == SCHEMA_PAGE {
                HEADER_BYTES
            } else {
                0
            })?;
            let (kind, count) = (header.count(1)?, header.after(2)?.count(2)?);
            header = header.after(7)?;
            let first_child = waiting.len();
            let last_child = (kind == INTERIOR_PAGE)
                .then(|| header.count(4))
                .transpose()?;
            for _ in 0..count {
                let mut cell = page.after(header.count(2)?)?;
                match kind {
                    INTERIOR_PAGE => waiting.push(cell.count(4)?),
                    LEAF_PAGE => {
                        let (size, key) = (varint(&mut cell)? as usize, varint(&mut cell)? as i64);
                        if last_key.replace(key) >= Some(key) {
                            return Err(damaged());
                        }
                        visit(key, &values(&self.payload(cell, size, &mut seen)?)?)?;
                    }
                    _ => return Err(Error::input("a table is damaged, or has no row ids")),
                }
            }
            waiting.extend(last_child);
            waiting[first_child..].reverse();
        }
        Ok(())
    }

    /// A record, which may go on in a chain of pages.
    fn payload(
        &self,
        mut cell: Bytes<'a>,
        size: usize,
        seen: &mut [bool],
    ) -> Result<Cow<'a, [u8]>> {
        // How much of a record stays in its cell, by the format's own formulas.
        let (most, least) = (self.usable - 35, (self.usable - 12) * 32 / 255 - 23);
        if size <= most {
            return cell.take(size).map(Cow::Borrowed);
        }
        let filling = least + (size - least) % (self.usable - 4);
        let mut payload = cell
            .take(if filling <= most { filling } else { least })?
            .to_vec();
        let mut next = cell.count(4)?;
        while payload.len() < size {
            let mut page = Bytes::big(self.page(next, seen)?);
            next = page.count(4)?;
            payload.extend(page.take(page.rest.len().min(size - payload.len()))?);
        }
        Ok(payload.into())
    }
}

fn varint(bytes: &mut Bytes) -> Result<u64> {
    let mut value = 0;
    for _ in 0..8 {
        let byte = bytes.bits(1)?;
        value = value << 7 | (byte & 0x7f);
        if byte < 0x80 {
            return Ok(value);
        }
    }
    Ok(value << 8 | bytes.bits(1)?)
}

/// A record lists a serial type for each value, which gives both its kind and its size.
fn values(record: &[u8]) -> Result<Vec<Value<'_>>> {
    let mut body = Bytes::big(record);
    let mut kinds = Bytes::big(body.take(varint(&mut Bytes::big(record))? as usize)?);
    varint(&mut kinds)?;
    let mut values = Vec::new();
    while !kinds.rest.is_empty() {
        values.push(match varint(&mut kinds)? as usize {
            0 => Value::Null,
            kind @ 1..=6 => {
                let size = [1, 2, 3, 4, 6, 8][kind - 1];
                let spare = 64 - 8 * size;
                Value::Integer((body.bits(size)? << spare) as i64 >> spare)
            }
            7 => Value::Float(body.float()?),
            kind @ (8 | 9) => Value::Integer(kind as i64 - 8),
            10 | 11 => return Err(damaged()),
            kind if kind % 2 == 0 => Value::Blob(body.take(kind / 2 - 6)?),
            kind => Value::Text(body.take(kind / 2 - 6)?),
        });
    }
    Ok(values)
}
