//! The `verify` command.

use std::path::PathBuf;

use super::input::FileArguments;
use super::limits::{self, ProofArguments};
use super::{Exit, print, print_json};
use crate::claim::Status;
use crate::output::write_atomically;
use crate::prove::Verdict;
use crate::report::Verification;
use crate::report::text::Sheet;
use crate::{Result, certify};

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    input: FileArguments,
    /// Enclose the density to this many decimals
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = limits::digits())]
    digits: u32,
    /// Exit 3 on `tight`, so that only a proved cover passes
    #[arg(long)]
    strict: bool,
    /// Write the proof of the verdict, for `covercert check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    proof: ProofArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = arguments.proof.options();
    let file = arguments.input.load()?;
    let cover = file.cover()?;
    let found = Verification::new(&cover, Some(&file), arguments.digits, &options)?;
    let mut exit = exit_for(&found, arguments.strict);
    let mut sheet = Sheet::default();
    sheet.add("cover", format!("{}: {}", file.name(), cover.description()));
    sheet.add_verification(&found, arguments.digits, &options);
    if let Some(path) = arguments
        .certificate
        .filter(|_| found.decision.verdict != Verdict::Undecided)
    {
        match certify::decision(&file, &found.decision, arguments.digits, &options)? {
            Ok(certificate) => {
                write_atomically(&path, certificate)?;
                sheet.add("wrote", path.display().to_string());
            }
            Err(cause) => {
                eprintln!("no certificate was written: {cause}");
                exit = Exit::Undecided;
            }
        }
    }
    if json {
        print_json(&found)
    } else {
        print(&sheet.text())
    }?;
    Ok(exit)
}

fn exit_for(found: &Verification, strict: bool) -> Exit {
    let any_claim = |status| found.claims.iter().any(|claim| claim.status == status);
    match found.decision.verdict {
        Verdict::Gap => Exit::Refuted,
        _ if any_claim(Status::Refuted) => Exit::Refuted,
        Verdict::Undecided => Exit::Undecided,
        Verdict::Tight if strict => Exit::Undecided,
        _ if strict && any_claim(Status::Undecided) => Exit::Undecided,
        _ => Exit::Success,
    }
}
