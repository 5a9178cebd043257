//! The `verify` command.

use std::path::PathBuf;

use super::layout::InputArguments;
use super::limits::{self, ProofArguments};
use super::{Exit, print, print_json, warn};
use crate::family::claim::Status;
use crate::prove::Verdict;
use crate::report::{self, Request};
use crate::{Result, Verification};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Enclose each figure to this many decimals [default: 30 for the density, 6 for the share]
    #[arg(long, value_name = "N", value_parser = limits::digits())]
    digits: Option<u32>,
    /// Exit 3 on `tight` or an undecided claim, so that only a proved cover passes
    #[arg(long)]
    strict: bool,
    /// Exit 3 where the verdict assumes something about a table's columns
    #[arg(long)]
    no_assumptions: bool,
    /// Write the proof of the verdict, for `covercert check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write every gap, with its outline, area and witness, as GeoJSON
    #[arg(long, value_name = "FILE")]
    gaps: Option<PathBuf>,
    /// Write one offline HTML page with the verdict, a map and the gaps
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Give the verdict and the share for each value of this property of the region's features
    #[arg(long, value_name = "PROPERTY", requires = "region")]
    by: Option<String>,
    /// Write the verdict and the share of each district as CSV
    #[arg(long, value_name = "FILE", requires = "by")]
    csv: Option<PathBuf>,
    /// List the shapes that can each be removed without uncovering any point
    #[arg(long)]
    removable: bool,
    /// Also run the sampler and the polygon union, and show what each says
    #[arg(long)]
    cross_check: bool,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    input: InputArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = arguments.proof.options();
    let outputs = [
        &arguments.certificate,
        &arguments.gaps,
        &arguments.report,
        &arguments.csv,
    ];
    arguments.input.protect(outputs.into_iter().flatten())?;
    let input = arguments.input.load_by(arguments.by)?;
    let request = Request {
        digits: arguments.digits,
        certificate: arguments.certificate.is_some(),
        gaps: arguments.gaps.is_some() || arguments.report.is_some(),
        removable: arguments.removable,
        cross_check: arguments.cross_check,
    };
    let found = report::verify(&input, &request, &options)?;
    let (mut sheet, listed) = (found.sheet(true), found.gap_count.is_some());
    if let Some(path) = arguments.report.filter(|_| listed) {
        sheet.write(&path, &found.page())?;
    }
    if let Some(path) = arguments.gaps.filter(|_| listed) {
        sheet.write(&path, &found.gaps_as_geojson())?;
    }
    if let Some(path) = arguments.csv {
        sheet.write(&path, &found.features_as_csv())?;
    }
    match (arguments.certificate, &found.certificate) {
        (Some(path), Some(certificate)) => sheet.write(&path, certificate)?,
        (Some(_), None) if found.verification.decision.verdict == Verdict::Undecided => {
            warn("the certificate was not written: nothing is proved")
        }
        _ => {}
    }
    for (what, cause) in &found.unfinished {
        warn(&format!("{what} was not written: {cause}"));
    }
    if json {
        print_json(&found)
    } else {
        print(&sheet.text())
    }?;
    let is_assumed = arguments.no_assumptions && !found.assumptions.is_empty();
    let exit = match exit_for(&found.verification, arguments.strict) {
        _ if !found.unfinished.is_empty() => Exit::Undecided,
        Exit::Success if is_assumed => Exit::Undecided,
        exit => exit,
    };
    // The process is about to end, and freeing a large region's numbers one by one takes time.
    std::mem::forget(found);
    std::mem::forget(input);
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
