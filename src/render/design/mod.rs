//! Optimised and found covers, comparisons and records as text, tables and plots.

mod chart;
pub(crate) mod compare_csv;
pub(crate) mod compare_plot;
pub(crate) mod compare_text;
pub(crate) mod found;
pub(crate) mod optimum;
pub(crate) mod placements;
pub(crate) mod records;
mod rows;
