//! The `prove` command.

use std::path::{Path, PathBuf};

use super::input::FileArguments;
use super::limits::ProofArguments;
use super::{Exit, print, print_json, warn};
use crate::family::claim::Status;
use crate::family::proof::{Options, Verdict, prove};
use crate::render::family::{domain, proof::sheet};
use crate::render::formats::{converter, write_picture};
use crate::render::output::write_atomically;
use crate::{Error, Result};

#[derive(clap::Args)]
#[command(
    after_help = "Every parameter with a min and a max is free, unless --set holds it.\n\
                        Exit codes: 0 proved; 1 refuted, or a refuted claim; 3 partial."
)]
pub(super) struct Arguments {
    #[command(flatten)]
    file: FileArguments,
    /// Give a parameter another range, as in --range "alpha=20 deg..45 deg"
    #[arg(long = "range", value_name = "NAME=MIN..MAX", value_parser = parse_range)]
    ranges: Vec<[String; 3]>,
    /// Exit 3 on an undecided claim
    #[arg(long)]
    strict: bool,
    /// Write the proof of the verdict, for `covercert check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Draw one or two parameters' ranges as proved, refuted and open: .svg, .png, .pdf or .tex
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// Give up past this many boxes of parameters
    #[arg(long, value_name = "N", default_value_t = Options::default().max_boxes, help_heading = "Budgets")]
    max_boxes: usize,
    #[command(flatten)]
    proof: ProofArguments,
}

fn parse_range(text: &str) -> std::result::Result<[String; 3], &'static str> {
    let parts = text.split_once('=').and_then(|(name, ends)| {
        let (min, max) = ends.split_once("..").or(ends.split_once(':'))?;
        Some([name, min, max].map(|part| part.trim().into()))
    });
    parts.ok_or("write NAME=MIN..MAX, as in R=1..5")
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let mut file = arguments.file.load()?;
    for [name, min, max] in &arguments.ranges {
        if file.settings().iter().any(|setting| setting.0 == *name) {
            return Err(Error::input(format!("`{name}` has both --set and --range")));
        }
        file.set_range(name, min, max)?;
    }
    let input = Path::new(&arguments.file.cover).canonicalize().ok();
    let mut outputs = arguments.certificate.iter().chain(&arguments.picture);
    if let Some(path) = outputs.find(|path| input.is_some() && path.canonicalize().ok() == input) {
        let error = Error::input(format!("{} is an input", path.display()));
        return Err(error.with_hint("write the result to another file"));
    }
    if let Some(path) = &arguments.picture {
        domain::check_drawable(&file)?;
        converter(path)?;
    }
    let options = Options {
        max_boxes: arguments.max_boxes,
        maps: arguments.picture.is_some(),
        proof: arguments.proof.options(),
    };
    let report = prove(&file, &options)?;
    let mut sheet = sheet(&report);
    match (&arguments.certificate, &report.certificate) {
        (Some(path), Some(certificate)) => {
            write_atomically(path, certificate)?;
            sheet.add("wrote", path.display().to_string());
        }
        (Some(_), None) if report.verdict == Verdict::Proved => {
            warn("the certificate was not written: it is too large for `check`; narrow the ranges");
        }
        (Some(_), None) => warn("the certificate was not written: no whole proof was found"),
        _ => {}
    }
    if let Some(path) = &arguments.picture {
        write_picture(path, &domain::picture(&file, &report)?)?;
        sheet.add("wrote", path.display().to_string());
    }
    match json {
        true => print_json(&report)?,
        false => print(&sheet.text())?,
    }
    let any_claim = |status| report.claims.iter().any(|claim| claim.status == status);
    Ok(match report.verdict {
        _ if any_claim(Status::Refuted) => Exit::Refuted,
        Verdict::Refuted => Exit::Refuted,
        Verdict::Proved if !(arguments.strict && any_claim(Status::Undecided)) => Exit::Success,
        _ => Exit::Undecided,
    })
}
