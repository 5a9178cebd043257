//! The `bound` command.

use std::path::PathBuf;

use serde_json::json;

use super::layout::InputArguments;
use super::limits::{self, ProofArguments};
use super::{Exit, print, print_json};
use crate::Result;
use crate::prove::certify;
use crate::prove::{self, Undecided};
use crate::render::output::write_atomically;
use crate::render::text::Sheet;

#[derive(clap::Args)]
pub(super) struct Arguments {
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
    #[command(flatten)]
    input: InputArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = arguments.proof.options();
    arguments
        .input
        .protect(arguments.certificate.iter().chain(&arguments.output))?;
    let input = arguments.input.load()?;
    let mut sheet = Sheet::about(&input);
    let bound = match prove::bound(input.cover(), arguments.digits, &options)? {
        Ok(bound) => bound,
        Err(cause) => return undecided(sheet, &cause, json),
    };
    sheet.add_bound(&bound);
    if let Some(path) = arguments.certificate {
        match certify::bound(&*input.to_file()?, &bound, &options)? {
            Ok(certificate) => write_atomically(&path, certificate)?,
            Err(cause) => return undecided(sheet, &cause, json),
        }
        sheet.add("wrote", path.display().to_string());
    }
    if let Some(path) = arguments.output {
        write_atomically(&path, input.to_file()?.grown(&bound.scale.upper())?)?;
        sheet.add("wrote", path.display().to_string());
    }
    if json {
        let reading = input.layout().map(|layout| &layout.reading);
        print_json(
            &json!({ "scale": bound.scale, "density_bound": bound.density_bound(), "reading": reading }),
        )?;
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
