//! The `check` command.

use std::path::PathBuf;

use serde_json::json;

use super::{Exit, print, print_json};
use crate::layout::text::read_bytes;
use crate::report::statement::check;
use crate::trusted::check::MAX_BYTES;
use crate::{ErrorKind, Result};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A certificate written by `verify` or `bound`, or `-` for standard input
    #[arg(value_name = "FILE")]
    certificate: PathBuf,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let outcome = match read_bytes(&arguments.certificate, MAX_BYTES as u64) {
        Ok(bytes) => check(&bytes).map_err(|rejection| rejection.to_string()),
        Err(error) if error.kind() == ErrorKind::Limit => Err(error.to_string()),
        Err(error) => return Err(error),
    };
    match (outcome, json) {
        (Ok(statement), true) => print_json(&json!({ "valid": true, "statement": statement })),
        (Ok(statement), false) => print(&format!("valid\n{statement}")),
        (Err(reason), _) => return reject(&reason, json),
    }?;
    Ok(Exit::Success)
}

pub(super) fn reject(reason: &str, json: bool) -> Result<Exit> {
    match json {
        true => print_json(&json!({ "valid": false, "reason": reason })),
        false => print(&format!("rejected: {reason}")),
    }?;
    Ok(Exit::Refuted)
}
