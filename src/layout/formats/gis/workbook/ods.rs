//! OpenDocument spreadsheets (OASIS OpenDocument 1.3). A cell has its value, and the text that is
//! shown for it.

use roxmltree::Node;

use super::number_format::with_words;
use super::sheet::{Block, Sheet};
use crate::Result;
use crate::layout::formats::Opening;
use crate::layout::formats::gis::Archive;
use crate::layout::formats::gis::bytes::within;
use crate::layout::formats::gis::xml::{attribute, children, descendants};
use crate::layout::formats::opened::TableText;
use crate::layout::words::UNCOMPUTED;
use crate::trusted::error::excerpt;

pub(in crate::layout::formats) const CONTENT: &str = "content.xml";

pub(in crate::layout::formats) fn table(
    archive: &mut Archive,
    opening: &mut Opening,
) -> Result<TableText> {
    let file = archive.name;
    let sheets = archive.with_xml(CONTENT, |root| {
        let styles = || children(root, "automatic-styles").flat_map(|list| children(list, "style"));
        let hides = |style: &Node| {
            children(*style, "table-properties").any(|own| attribute(own, "display") == "false")
        };
        let hiding: Vec<_> = styles()
            .filter(hides)
            .map(|style| attribute(style, "name"))
            .collect();
        let sheet = |node: Node| {
            let mut sheet = Sheet::new(
                attribute(node, "name"),
                hiding.contains(&attribute(node, "style-name")),
            );
            let place = format!("the sheet `{}` of {file}", excerpt(&sheet.name));
            fill(&mut sheet, node)
                .map_err(within(place))
                .map(|()| sheet)
        };
        let books = children(root, "body").flat_map(|body| children(body, "spreadsheet"));
        books
            .flat_map(|book| children(book, "table"))
            .map(sheet)
            .collect()
    })?;
    super::choose(file, sheets, opening)
}

/// A count that is 1 unless it is given.
fn count(node: Node, name: &str) -> usize {
    attribute(node, name)
        .parse::<u32>()
        .map_or(1, |count| count.max(1) as usize)
}

fn fill(sheet: &mut Sheet, table: Node) -> Result<()> {
    let mut row = 0;
    for node in descendants(table, "table-row") {
        let (mut filled, mut column) = (Vec::new(), 0);
        for cell in node.children().filter(Node::is_element) {
            let (text, times) = (value(cell), count(cell, "number-columns-repeated"));
            let [rows, columns] =
                ["number-rows-spanned", "number-columns-spanned"].map(|name| count(cell, name));
            if rows > 1 || columns > 1 {
                sheet.merge(Block {
                    rows: row..=row + rows - 1,
                    columns: column..=column + columns - 1,
                });
            }
            filled.extend((!text.is_empty()).then_some((column..column + times, text)));
            column += times;
        }
        let times = count(node, "number-rows-repeated");
        for own in (row..row + times).take_while(|_| !filled.is_empty()) {
            sheet.hidden_rows +=
                usize::from(["collapse", "filter"].contains(&attribute(node, "visibility")));
            for (columns, text) in &filled {
                columns
                    .clone()
                    .try_for_each(|column| sheet.add(own, column, text))?;
            }
        }
        row += times;
    }
    Ok(())
}

fn value(cell: Node) -> String {
    let paragraph = |node: Node| {
        let parts = node.descendants().map(|part| match part.tag_name().name() {
            "s" | "tab" | "line-break" => " ",
            _ if part.is_text() => part.text().unwrap_or(""),
            _ => "",
        });
        parts.collect::<String>()
    };
    let shown = children(cell, "p")
        .map(paragraph)
        .collect::<Vec<_>>()
        .join(" ");
    match (
        attribute(cell, "value-type"),
        attribute(cell, "value").parse(),
    ) {
        ("float" | "currency", Ok(number)) => number_as_shown(number, &shown),
        ("date", _) => attribute(cell, "date-value").into(),
        ("boolean", _) => attribute(cell, "boolean-value").into(),
        ("time", _) => {
            let clock = attribute(cell, "time-value").replace("PT", "");
            clock.trim_end_matches('S').replace(['H', 'M'], ":")
        }
        ("", _) if shown.is_empty() && !attribute(cell, "formula").is_empty() => UNCOMPUTED.into(),
        _ if shown.is_empty() => attribute(cell, "string-value").into(),
        _ => shown,
    }
}

/// The number with all its digits, and with the words that are shown round it.
fn number_as_shown(value: f64, shown: &str) -> String {
    let is_word = |c: char| !c.is_ascii_digit();
    let after = &shown[shown.trim_end_matches(is_word).len()..];
    let figure = shown[..shown.len() - after.len()].trim_start_matches(is_word);
    let before = &shown[..shown.len() - after.len() - figure.len()];
    // A format may show thousands as units. Either mark may be the decimal one.
    let readings = [
        figure.replace(',', ""),
        figure.replace('.', "").replace(',', "."),
    ];
    let is_near = |text: &String| {
        let own = text
            .replace([' ', '\u{a0}', '\u{202f}', '\''], "")
            .parse::<f64>();
        own.is_ok_and(|own| (own - value.abs()).abs() <= 0.5 * value.abs().max(1.0))
    };
    match after.trim().is_empty() || readings.iter().any(is_near) {
        true => with_words(value, before, after),
        false => shown.into(),
    }
}
