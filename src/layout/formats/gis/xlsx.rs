//! A sheet of an Excel workbook (ECMA-376), written out as a table with a line for each row.

use roxmltree::Node;

use super::archive::Archive;
use super::choice::{Choice, choose, is_named};
use super::xml::{self, attribute, children, descendants};
use crate::layout::encoding::decode;
use crate::layout::formats::delimited::Table;
use crate::layout::formats::opened::{TableText, Wanted};
use crate::layout::options::TableOptions;
use crate::layout::source::MAX_BYTES;
use crate::layout::words::counted;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

pub(in crate::layout::formats) const WORKBOOK: &str = "xl/workbook.xml";
/// Excel's own limits.
const MAX_COLUMNS: usize = 1 << 14;
const MAX_SHEET_ROWS: usize = 1 << 20;

/// A file of the workbook, as its list of relationships has it.
struct Part {
    id: String,
    kind: String,
    path: String,
}

/// A sheet with commas between its cells.
struct Lines {
    text: String,
    hidden_rows: usize,
}

fn with_part<T>(
    archive: &mut Archive,
    path: &str,
    read: impl FnOnce(Node) -> Result<T>,
) -> Result<T> {
    let name = format!("{}/{}", archive.name, excerpt(path));
    let text = decode(&name, archive.unpack(path)?)?.text;
    read(xml::parse(&name, &text)?.root_element())
}

pub(in crate::layout::formats) fn sheet(
    archive: &mut Archive,
    wanted: Wanted,
    options: &TableOptions,
) -> Result<TableText> {
    let parts: Vec<_> = with_part(archive, "xl/_rels/workbook.xml.rels", |root| {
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
    let strings = match parts
        .iter()
        .find(|part| part.kind.ends_with("/sharedStrings"))
    {
        Some(part) => with_part(archive, &part.path, |root| {
            Ok(children(root, "si").map(string).collect())
        })?,
        None => Vec::new(),
    };
    let listed: Vec<_> = with_part(archive, WORKBOOK, |root| {
        let sheet = |node| {
            let part = parts.iter().find(|part| part.id == attribute(node, "id"))?;
            part.kind
                .ends_with("/worksheet")
                .then(|| (attribute(node, "name").to_owned(), &part.path))
        };
        Ok(descendants(root, "sheet").filter_map(sheet).collect())
    })?;
    let (mut sheets, mut room) = (Vec::new(), MAX_BYTES);
    for (name, path) in &listed {
        let file = archive.name;
        let Lines {
            text,
            hidden_rows: hidden,
        } = with_part(archive, path, |root| {
            let written = lines(root, &strings, room);
            written.map_err(super::bytes::within(format_args!(
                "the sheet `{}` of {file}",
                excerpt(name)
            )))
        })?;
        room -= text.len();
        let hidden = (hidden > 0).then(|| format!(", with its {}", counted(hidden, "hidden row")));
        sheets.push(TableText {
            name: format!("{file}, sheet {}", excerpt(name)),
            origin: format!(
                "the sheet `{}` of a workbook{}",
                excerpt(name),
                hidden.unwrap_or_default()
            ),
            text,
            is_sheet: true,
            system: None,
        });
    }
    let would_do = |name: &str, sheet| {
        let has = |wanted| {
            Table::find(sheet, options).is_ok_and(|table| table.has_places(wanted, options))
        };
        // One that is asked for and has no places at all is read, to say what it lacks.
        has(wanted) || (is_named(name, options) && !has(Wanted::Sites))
    };
    let named = listed.iter().map(|(name, _)| &**name).zip(&sheets);
    let choices: Vec<_> = named
        .map(|(name, sheet)| Choice {
            name,
            would_do: would_do(name, sheet),
        })
        .collect();
    Ok(sheets.swap_remove(choose(archive.name, &choices, wanted, options)?))
}

/// A string's runs, without its phonetic hints.
fn string(item: Node) -> String {
    let runs = children(item, "r").flat_map(|run| children(run, "t"));
    children(item, "t").chain(runs).map(xml::text).collect()
}

/// `room` is the most bytes that the text may have.
fn lines(sheet: Node, strings: &[String], room: usize) -> Result<Lines> {
    let disordered = || Error::input("its cells are out of order");
    let (mut text, mut line, mut hidden) = (String::new(), 1, 0);
    for row in children(sheet, "sheetData").flat_map(|data| children(data, "row")) {
        let number = attribute(row, "r").parse().unwrap_or(line);
        if !(line..=MAX_SHEET_ROWS).contains(&number) {
            return Err(disordered());
        }
        text += &"\n".repeat(number - line);
        hidden += usize::from(["1", "true"].contains(&attribute(row, "hidden")));
        let (mut column, mut commas) = (0, 0);
        for cell in children(row, "c") {
            let letters = attribute(cell, "r")
                .bytes()
                .take_while(u8::is_ascii_uppercase)
                .take(4);
            let own = letters.fold(0, |sum, letter| 26 * sum + usize::from(letter - b'@'));
            let before = column;
            column = if own > 0 { own } else { before + 1 };
            let value = value(cell, strings)?;
            if column <= before || column > MAX_COLUMNS {
                return Err(disordered());
            } else if !value.is_empty() {
                text += &",".repeat(column - 1 - std::mem::replace(&mut commas, column - 1));
                text += &value;
            }
            if text.len() >= room - room.min(MAX_SHEET_ROWS) {
                return Err(Error::limit("it is too large"));
            }
        }
        text.push('\n');
        line = number + 1;
    }
    if text.len() > room {
        return Err(Error::limit("it is too large"));
    }
    Ok(Lines {
        text,
        hidden_rows: hidden,
    })
}

fn value(cell: Node, strings: &[String]) -> Result<String> {
    let stored = children(cell, "v").next().map_or(String::new(), xml::text);
    let text = match attribute(cell, "t") {
        "s" => (stored.trim().parse().ok())
            .and_then(|at: usize| strings.get(at).cloned())
            .ok_or_else(|| Error::input("it refers to text that the workbook lacks"))?,
        "inlineStr" => children(cell, "is").map(string).collect(),
        "b" => (stored == "1").to_string(),
        "" | "n" => match stored.trim().parse::<f64>() {
            // The shortest digits are those that were typed. A trailing zero shows the point to be
            // decimal in such as 1.234.
            Ok(number)
                if number.fract() != 0.0
                    && number
                        .to_string()
                        .split('.')
                        .nth(1)
                        .is_some_and(|part| part.len() == 3) =>
            {
                format!("{number}0")
            }
            Ok(number) => number.to_string(),
            Err(_) if children(cell, "f").next().is_some() => {
                "a formula with no stored value".into()
            }
            Err(_) => stored,
        },
        _ => stored,
    };
    let text = text.replace(['\r', '\n'], " ");
    // Unquoted, a leading `#` would make the row a comment.
    Ok(match text.contains([',', '"', '#']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    })
}
