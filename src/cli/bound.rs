//! The `bound` command.

use std::path::PathBuf;

use serde_json::json;

use super::layout::InputArguments;
use super::limits::{self, ProofArguments};
use super::{Exit, print, print_json, warn};
use crate::Result;
use crate::render::text::Sheet;
use crate::report::{self, Request};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Give the scale and the bound to this many decimals [default: 30]
    #[arg(long, value_name = "N", value_parser = limits::digits())]
    digits: Option<u32>,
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
    let request = Request {
        digits: arguments.digits,
        certificate: arguments.certificate.is_some(),
        ..Request::default()
    };
    let found = match report::bound(&input, &request, &options)? {
        Ok(found) => found,
        Err(cause) => {
            let mut sheet = Sheet::about(&input);
            sheet.add("undecided", cause.to_string());
            let reason = json!({ "scale": null, "density_bound": null, "verdict": "undecided", "reason": cause.to_string() });
            if json {
                print_json(&reason)
            } else {
                print(&sheet.text())
            }?;
            return Ok(Exit::Undecided);
        }
    };
    let mut sheet = found.sheet();
    if let Some((path, certificate)) = arguments.certificate.zip(found.certificate.as_ref()) {
        sheet.write(&path, certificate)?;
    }
    if let Some(path) = arguments.output {
        let (repaired, dropped) = found.repaired()?;
        sheet.write(&path, &repaired)?;
        if !dropped.is_empty() {
            let names = format!("{dropped:?}");
            sheet.add(
                "dropped",
                format!(
                    "the claims {}, which were about the cover as written",
                    &names[1..names.len() - 1]
                ),
            );
            json.then(|| warn(&format!("{} leaves out the claims {names}", path.display())));
        }
    }
    if json {
        print_json(&found)
    } else {
        print(&sheet.text())
    }?;
    Ok(Exit::Success)
}
