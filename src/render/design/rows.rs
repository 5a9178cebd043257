//! Rows of cells, in columns.

use crate::trusted::error::printable;

/// A number to so many significant digits, with no trailing zeros.
pub(super) fn figure(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs()) {
        true => (rounded + 0.0).to_string(),
        false => format!("{rounded:e}"),
    }
}

pub(super) fn aligned(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(cell.chars().count());
    }
    let padded = |(cell, &width): (&String, &usize)| format!("{:width$}  ", printable(cell));
    let line = |row: &Vec<String>| row.iter().zip(&widths).map(padded).collect::<String>();
    rows.iter()
        .map(|row| format!("{}\n", line(row).trim_end()))
        .collect()
}
