//! Every integration test. They share one program, so the library is linked once and all cores stay
//! busy. `cargo test --test suite NAME::` runs one module.

mod common;

mod architecture;
mod audit;
mod cases;
mod catalogue;
mod certificates;
mod claims;
mod cli;
mod compare;
mod degenerate;
mod export;
mod families;
mod forgery;
mod format;
mod fuzz;
mod gaps;
mod ground;
mod ground_numbers;
mod optimize;
#[cfg(unix)]
mod output;
mod pictures;
mod readers;
mod records;
mod regions;
mod released_api;
mod search;
mod share;
mod sight;
mod soundness;
mod tables;
mod theorems;
