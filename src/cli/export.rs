//! The `export` command.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Exit, print, print_json};
use crate::layout::text::read_bytes;
use crate::render::coq::coq;
use crate::render::output::write_atomically;
use crate::trusted::check::MAX_BYTES;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A certificate written by `bound` or `verify`, or `-` for standard input
    #[arg(value_name = "CERTIFICATE")]
    certificate: PathBuf,
    /// Write for Coq (Rocq) with the Interval library
    #[arg(long, required = true)]
    coq: bool,
    /// Where to write, such as Cover.v [default: standard output]
    #[arg(short, long, value_name = "FILE", required_if_eq("json", "true"))]
    output: Option<PathBuf>,
}

/// Coq takes a module's name from its file's, and refuses one that is no identifier.
fn check_name(path: &Path) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.strip_suffix(".v").unwrap_or(&name);
    let mut fit = stem.replace(|c: char| !c.is_alphanumeric(), "_");
    if !fit.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        fit.insert_str(0, "Cover_");
    }
    if name == format!("{fit}.v") || path.starts_with("/dev") && !path.starts_with("/dev/shm") {
        return Ok(());
    }
    Err(
        Error::input(format!("coqc would refuse a file called {name}"))
            .with_hint(format!("call it {fit}.v")),
    )
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    arguments.output.as_deref().map(check_name).transpose()?;
    let file = match coq(&read_bytes(&arguments.certificate, MAX_BYTES as u64)?)? {
        Ok(file) => file,
        Err(rejection) => return super::check::reject(&rejection.to_string(), json),
    };
    let Some(path) = &arguments.output else {
        return print(&file.text).map(|()| Exit::Success);
    };
    write_atomically(path, &file.text)?;
    let path = path.display();
    match json {
        true => print_json(
            &json!({ "wrote": path.to_string(), "theorems": file.theorems, "statement": file.statement }),
        ),
        false => print(&format!(
            "{}\nwrote {path}; check it with: coqc {path}",
            file.statement
        )),
    }?;
    Ok(Exit::Success)
}
