//! Tables with one row a line: CSV, TSV, and columns set off by spaces or of fixed width.

mod fixed_width;
mod header;
mod polygons;
mod record;
mod table;
mod tiers;

pub(in crate::layout) use record::unescaped;
pub(in crate::layout) use table::{Line, Table};
