//! A sheet's cells, and the table that they make.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::layout::formats::opened::{SheetLayout, TableText};
use crate::layout::words::counted;
use crate::prove::erased::OrderBy;
use crate::trusted::error::excerpt;
use crate::{Error, Result};

/// Excel's own limits.
const MAX_COLUMNS: usize = 1 << 14;
const MAX_ROWS: usize = 1 << 20;
/// Shared and repeated text may make a sheet far larger than its file.
const MAX_CELLS: usize = 20_000_000;
const MAX_TEXT_BYTES: usize = 1 << 29;

/// Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub hidden_rows: usize,
    cells: Vec<Cell>,
    bytes: usize,
    /// By the row and the column of their first cell.
    merged: FxHashMap<[usize; 2], Block>,
}

struct Cell {
    row: usize,
    column: usize,
    text: String,
}

/// Cells that are shown as one.
#[derive(Clone)]
pub(super) struct Block {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

fn too_large() -> Error {
    Error::limit("it is too large")
}

/// Unquoted, a leading `#` would make the row a comment.
fn quoted(text: &str) -> String {
    let text = text.replace(['\r', '\n'], " ");
    match text.contains([',', '"', '#']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

impl Sheet {
    pub fn new(name: &str, is_hidden: bool) -> Self {
        Self {
            name: name.into(),
            is_hidden,
            ..Self::default()
        }
    }

    pub fn add(&mut self, row: usize, column: usize, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.bytes += text.len();
        if self.cells.len() == MAX_CELLS || self.bytes > MAX_TEXT_BYTES {
            return Err(too_large());
        }
        if row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(too_large());
        }
        self.cells.push(Cell {
            row,
            column,
            text: quoted(text),
        });
        Ok(())
    }

    pub fn merge(&mut self, block: Block) {
        self.merged
            .insert([*block.rows.start(), *block.columns.start()], block);
    }

    /// A merged cell counts in each of its rows that has any cell of its own, but in its first
    /// column only. `room` is how many more bytes the workbook's tables may have.
    pub fn take_table(&mut self, file: &str, room: &mut usize) -> Result<TableText> {
        let place = |cell: &Cell| [cell.row, cell.column];
        if !self.cells.is_sorted_by_key(place) {
            self.cells.order_by(|a, b| place(a).cmp(&place(b)));
        }
        if self
            .cells
            .windows(2)
            .any(|pair| place(&pair[0]) == place(&pair[1]))
        {
            return Err(Error::input(format!(
                "{file} is damaged: it gives a cell twice"
            )));
        }
        let (mut text, mut line, mut layout) = (String::new(), 0, SheetLayout::default());
        let mut open = BTreeMap::<usize, (&Block, &str)>::new();
        for cells in self.cells.chunk_by(|a, b| a.row == b.row) {
            let row = cells[0].row;
            text += &"\n".repeat(row - std::mem::replace(&mut line, row + 1));
            open.retain(|_, (block, _)| block.rows.contains(&row));
            let mut shown: BTreeMap<_, _> =
                open.iter().map(|(&column, own)| (column, own.1)).collect();
            let (continues, mut own) = (!shown.is_empty(), Vec::new());
            for cell in cells {
                let before = open.range(..=cell.column).next_back();
                if before.is_none_or(|(_, (block, _))| !block.columns.contains(&cell.column)) {
                    shown.insert(cell.column, &cell.text);
                    own.push(cell.column);
                    let block = self.merged.get(&[row, cell.column]);
                    open.extend(block.map(|block| (cell.column, (block, &*cell.text))));
                }
            }
            layout
                .own_cells
                .extend(continues.then_some((text.len(), own)));
            let mut commas = 0;
            for (column, cell) in shown {
                text += &",".repeat(column - std::mem::replace(&mut commas, column));
                text += cell;
            }
            layout.width = layout.width.max(commas + 1);
            text.push('\n');
            if text.len() > *room {
                return Err(Error::limit(format!(
                    "the sheet `{}` of {file} is too large",
                    excerpt(&self.name)
                )));
            }
        }
        *room -= text.len();
        let (name, kind) = (
            excerpt(&self.name),
            if self.is_hidden {
                "hidden sheet"
            } else {
                "sheet"
            },
        );
        let hidden = (self.hidden_rows > 0)
            .then(|| format!(", with its {}", counted(self.hidden_rows, "hidden row")));
        Ok(TableText {
            name: format!("{file}, sheet {name}"),
            origin: format!(
                "the {kind} `{name}` of a workbook{}",
                hidden.unwrap_or_default()
            ),
            text,
            sheet: Some(layout),
            system: None,
        })
    }
}
