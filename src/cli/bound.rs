//! The `bound` command.

use std::path::PathBuf;

use serde_json::json;

use super::input::FileArguments;
use super::limits::{self, ProofArguments};
use super::{Exit, print, print_json};
use crate::output::write_atomically;
use crate::prove::{self, Undecided};
use crate::report::text::Sheet;
use crate::{Result, certify};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: FileArguments,
    /// Give the scale and the bound to this many decimals
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = limits::digits())]
    digits: u32,
    /// Write the proof of the scale and the bound, for `covercert check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write the cover with every shape grown, or shrunk, to the scale
    #[arg(short, long, value_name = "FILE", visible_alias = "repaired")]
    output: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = arguments.proof.options();
    let file = arguments.input.load()?;
    let cover = file.cover()?;
    let mut sheet = Sheet::default();
    sheet.add("cover", format!("{}: {}", file.name(), cover.description()));
    let bound = match prove::bound(&cover, arguments.digits, &options)? {
        Ok(bound) => bound,
        Err(cause) => return undecided(sheet, &cause, json),
    };
    sheet.add_bound(&bound);
    if let Some(path) = arguments.certificate {
        match certify::bound(&file, &bound, &options)? {
            Ok(certificate) => write_atomically(&path, certificate)?,
            Err(cause) => return undecided(sheet, &cause, json),
        }
        sheet.add("wrote", path.display().to_string());
    }
    if let Some(path) = arguments.output {
        write_atomically(&path, file.grown(&bound.scale.upper())?)?;
        sheet.add("wrote", path.display().to_string());
    }
    if json {
        print_json(&json!({ "scale": bound.scale, "density_bound": bound.density_bound() }))?;
    } else {
        print(&sheet.text())?;
    }
    Ok(Exit::Success)
}

fn undecided(mut sheet: Sheet, cause: &Undecided, json: bool) -> Result<Exit> {
    sheet.add("undecided", cause.to_string());
    if json {
        print_json(
            &json!({ "scale": null, "density_bound": null, "verdict": "undecided", "reason": cause.to_string() }),
        )?;
    } else {
        print(&sheet.text())?;
    }
    Ok(Exit::Undecided)
}
