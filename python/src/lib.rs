//! The native part of covercert for Python: one function for each of the library's commands.
//!
//! Options come in and results go out as JSON, which the Python side gives its types.

mod commands;
mod input;
mod running;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::commands::{
        Findings, bound, check, fuzz, main, models, optimize, prove, search, verify, write_picture,
    };
    #[pymodule_export]
    use super::input::{Input, Source};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
