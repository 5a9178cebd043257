//! Workbooks. Each format gives its sheets as cells that read as a spreadsheet shows them, and the
//! chosen sheet is written out as a table with a line for each row.
//!
//! The crate `calamine` would read the same formats, but gives no number formats for xls and ods,
//! and those can hold the unit.

mod compound;
mod number_format;
pub(in crate::layout::formats) mod ods;
mod sheet;
pub(in crate::layout::formats) mod xls;
pub(in crate::layout::formats) mod xlsx;

use crate::Result;
use crate::layout::formats::Opening;
use crate::layout::formats::choice::Choice;
use crate::layout::formats::delimited::Table;
use crate::layout::formats::opened::{TableText, Wanted};
use crate::layout::source::MAX_BYTES;
use sheet::Sheet;

fn choose(file: &str, mut sheets: Vec<Sheet>, opening: &mut Opening) -> Result<TableText> {
    let (mut tables, mut room, options) = (Vec::new(), MAX_BYTES, opening.options);
    for sheet in &mut sheets {
        tables.push(sheet.take_table(file, &mut room)?);
    }
    let choice = |(sheet, table): (&Sheet, &TableText)| {
        let has =
            |wanted| Table::find(table, options).is_ok_and(|own| own.has_places(wanted, options));
        let name = sheet.name.to_lowercase();
        let is_named = options
            .layers
            .iter()
            .any(|asked| asked.to_lowercase() == name);
        // One that is asked for and has no places at all is read, to say what it lacks.
        has(opening.wanted) || (is_named && !has(Wanted::Sites))
    };
    let choices: Vec<_> = (sheets.iter().zip(&tables))
        .map(|pair| Choice {
            name: &pair.0.name,
            would_do: choice(pair),
            is_hidden: pair.0.is_hidden,
        })
        .collect();
    Ok(tables.swap_remove(opening.layers.choose(file, &choices, opening.wanted)?))
}
