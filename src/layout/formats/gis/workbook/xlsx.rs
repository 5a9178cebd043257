//! Excel's workbooks since 2007 (ECMA-376).

use roxmltree::Node;

use super::number_format::Formats;
use super::sheet::{Block, Sheet};
use crate::layout::formats::Opening;
use crate::layout::formats::gis::Archive;
use crate::layout::formats::gis::bytes::within;
use crate::layout::formats::gis::xml::{self, attribute, children, descendants};
use crate::layout::formats::opened::TableText;
use crate::layout::words::UNCOMPUTED;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

pub(in crate::layout::formats) const WORKBOOK: &str = "xl/workbook.xml";

/// A file of the workbook, as its list of relationships has it.
struct Part {
    id: String,
    kind: String,
    path: String,
}

/// What all sheets refer to.
#[derive(Default)]
struct Shared {
    strings: Vec<String>,
    formats: Formats,
    /// Programs that compute nothing store 0 for each formula, and ask for this.
    is_computed_on_opening: bool,
}

fn is_set(node: Node, name: &str) -> bool {
    ["1", "true"].contains(&attribute(node, name))
}

pub(in crate::layout::formats) fn table(
    archive: &mut Archive,
    opening: &mut Opening,
) -> Result<TableText> {
    let parts: Vec<_> = archive.with_xml("xl/_rels/workbook.xml.rels", |root| {
        let part = |node| {
            let target = attribute(node, "Target");
            let path = target
                .strip_prefix('/')
                .map_or(format!("xl/{target}"), String::from);
            Part {
                id: attribute(node, "Id").into(),
                kind: attribute(node, "Type").into(),
                path,
            }
        };
        Ok(children(root, "Relationship").map(part).collect())
    })?;
    let (mut shared, file) = (Shared::default(), archive.name);
    let part = |kind| parts.iter().find(|part| part.kind.ends_with(kind));
    if let Some(part) = part("/sharedStrings") {
        shared.strings = archive.with_xml(&part.path, |root| {
            Ok(children(root, "si").map(string).collect())
        })?;
    }
    if let Some(part) = part("/styles") {
        shared.formats = archive.with_xml(&part.path, |root| Ok(formats(root)))?;
    }
    let listed: Vec<_> = archive.with_xml(WORKBOOK, |root| {
        shared.is_computed_on_opening =
            children(root, "calcPr").any(|node| is_set(node, "fullCalcOnLoad"));
        shared.formats.counts_from_1904 =
            children(root, "workbookPr").any(|node| is_set(node, "date1904"));
        let sheet = |node| {
            let part = parts.iter().find(|part| part.id == attribute(node, "id"))?;
            let is_hidden = ["hidden", "veryHidden"].contains(&attribute(node, "state"));
            (part.kind.ends_with("/worksheet"))
                .then(|| (Sheet::new(attribute(node, "name"), is_hidden), &part.path))
        };
        Ok(descendants(root, "sheet").filter_map(sheet).collect())
    })?;
    let mut sheets = Vec::new();
    for (mut sheet, path) in listed {
        let place = format!("the sheet `{}` of {file}", excerpt(&sheet.name));
        archive.with_xml(path, |root| {
            shared.fill(&mut sheet, root).map_err(within(&place))
        })?;
        sheets.push(sheet);
    }
    super::choose(file, sheets, opening)
}

/// A string's runs, without its phonetic hints.
fn string(item: Node) -> String {
    let runs = children(item, "r").flat_map(|run| children(run, "t"));
    children(item, "t").chain(runs).map(xml::text).collect()
}

fn formats(styles: Node) -> Formats {
    let number = |node| attribute(node, "numFmtId").parse().unwrap_or(0);
    let codes = children(styles, "numFmts").flat_map(|list| children(list, "numFmt"));
    let of_cells = children(styles, "cellXfs").flat_map(|list| children(list, "xf"));
    Formats {
        codes: codes
            .map(|node| (number(node), attribute(node, "formatCode").into()))
            .collect(),
        of_styles: of_cells.map(number).collect(),
        counts_from_1904: false,
    }
}

/// From 0, of a reference such as `AB12`.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(4);
    (letters.fold(0, |sum, letter| 26 * sum + usize::from(letter - b'@'))).checked_sub(1)
}

fn row_of(reference: &str) -> Option<usize> {
    let number: usize = reference
        .trim_start_matches(char::is_alphabetic)
        .parse()
        .ok()?;
    number.checked_sub(1)
}

fn block(reference: &str) -> Option<Block> {
    let (first, last) = reference.split_once(':')?;
    Some(Block {
        rows: row_of(first)?..=row_of(last)?,
        columns: column_of(first)?..=column_of(last)?,
    })
}

impl Shared {
    fn fill(&self, sheet: &mut Sheet, root: Node) -> Result<()> {
        let mut next_row = 0;
        for node in children(root, "sheetData").flat_map(|data| children(data, "row")) {
            let (row, mut next_column) = (row_of(attribute(node, "r")).unwrap_or(next_row), 0);
            sheet.hidden_rows += usize::from(is_set(node, "hidden"));
            for cell in children(node, "c") {
                let column = column_of(attribute(cell, "r")).unwrap_or(next_column);
                sheet.add(row, column, &self.value(cell)?)?;
                next_column = column + 1;
            }
            next_row = row.saturating_add(1);
        }
        let merged = children(root, "mergeCells").flat_map(|list| children(list, "mergeCell"));
        merged
            .filter_map(|node| block(attribute(node, "ref")))
            .for_each(|own| sheet.merge(own));
        Ok(())
    }

    fn value(&self, cell: Node) -> Result<String> {
        let stored = children(cell, "v").next().map_or(String::new(), xml::text);
        let is_placeholder = match stored.trim() {
            "0" => self.is_computed_on_opening,
            "" => self.is_computed_on_opening || attribute(cell, "t") != "str",
            _ => false,
        };
        Ok(match attribute(cell, "t") {
            "inlineStr" => children(cell, "is").map(string).collect(),
            _ if is_placeholder && children(cell, "f").next().is_some() => UNCOMPUTED.into(),
            "s" => (stored.trim().parse().ok())
                .and_then(|at: usize| self.strings.get(at).cloned())
                .ok_or_else(|| Error::input("it refers to text that the workbook lacks"))?,
            "b" => (stored == "1").to_string(),
            "" | "n" => match stored.trim().parse() {
                Ok(number) => self
                    .formats
                    .shown(number, attribute(cell, "s").parse().unwrap_or(0)),
                Err(_) => stored,
            },
            _ => stored,
        })
    }
}
