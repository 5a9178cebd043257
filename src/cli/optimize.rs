//! The `optimize` command.

use std::path::PathBuf;

use serde_json::json;

use super::layout::InputArguments;
use super::limits::ProofArguments;
use super::{Exit, print, print_json};
use crate::Result;
use crate::design::objective::Objective;
use crate::design::optimize::{OptimizeOptions, Release, optimize};
use crate::design::proved::Failure;
use crate::family::minimize::Effort;
use crate::prove::{Options, Verdict};
use crate::render::design::optimum;
use crate::render::output::write_atomically;

pub(super) const TIMEOUT_HELP: &str =
    "Stop searching after this long, as Ctrl-C does, and keep the best so far";

#[derive(clap::Args)]
#[command(mut_arg("timeout", |flag| flag.help(TIMEOUT_HELP)))]
pub(super) struct Arguments {
    /// Write the result as a cover file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What to make least
    #[arg(long, value_enum, default_value_t, visible_alias = "objective")]
    by: Objective,
    /// Hold a parameter, at its value or at this one; --set only gives it a starting value
    #[arg(long, value_name = "NAME[=EXPR]", conflicts_with = "free")]
    fix: Vec<String>,
    /// Round the result to parameters at which it can be proved `covered`, not just `tight`
    #[arg(long, conflicts_with = "free")]
    exact: bool,
    /// Move and resize the shapes themselves, keeping their structure; a table always does
    #[arg(long)]
    free: bool,
    /// With --free, what need not be kept
    #[arg(long, value_delimiter = ',', value_name = "WHAT", requires = "free")]
    release: Vec<Release>,
    /// With --free, change all sizes by one factor, so that they keep their ratios
    #[arg(long, requires = "free")]
    keep_ratios: bool,
    /// Search again from this many further starts
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u64).range(..=1_000_000))]
    restarts: u64,
    /// Seed for the starts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    proof: ProofArguments,
    /// Examine at most this many boxes in bounding the formula
    #[arg(long, value_name = "N", default_value_t = Effort::default().boxes as u32, help_heading = "Budgets",
          value_parser = clap::value_parser!(u32).range(..=20_000_000))]
    max_boxes: u32,
    #[command(flatten)]
    input: InputArguments,
}

/// The first Ctrl-C asks the work to wind up; the second ends the process.
pub(super) fn interruptible(proof: &ProofArguments) -> Options {
    let options = proof.options();
    let monitor = options.monitor.clone();
    // Without a handler Ctrl-C just ends the process, and files are written atomically anyway.
    let _ = ctrlc::set_handler(move || match monitor.is_cancelled() {
        true => std::process::exit(130),
        false => monitor.cancel(),
    });
    options
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let (mut file, is_table) = arguments.input.load_as_file()?;
    // A cover file may be optimised in place.
    arguments
        .input
        .protect(arguments.output.iter().filter(|_| is_table))?;
    let mut fixed = Vec::new();
    for fix in &arguments.fix {
        let mut parts = fix.splitn(2, '=').map(str::trim);
        let name = parts.next().unwrap_or_default();
        parts.try_for_each(|value| file.set(name, value))?;
        fixed.push(name.to_string());
    }
    let options = OptimizeOptions {
        objective: arguments.by,
        free: arguments.free || is_table,
        released: arguments.release,
        keep_ratios: arguments.keep_ratios,
        fixed,
        exact: arguments.exact,
        restarts: arguments.restarts,
        seed: arguments.seed,
        max_boxes: Some(arguments.max_boxes as usize),
        proof: interruptible(&arguments.proof),
    };
    let found = match optimize(&file, &options) {
        Ok(found) => found,
        Err(failure) => return failed(failure, json),
    };
    let mut sheet = optimum::sheet(&found)?;
    match &arguments.output {
        Some(path) => {
            write_atomically(path, found.cover.file.to_toml())?;
            sheet.add("wrote", path.display().to_string());
        }
        None => sheet.add("next", "add -o FILE to write this cover"),
    }
    match json {
        true => print_json(&found)?,
        false => print(&sheet.text())?,
    }
    Ok(match found.cover.verification.decision.verdict {
        Verdict::Tight if options.exact => Exit::Undecided,
        _ => Exit::Success,
    })
}

pub(super) fn failed(failure: Failure, json: bool) -> Result<Exit> {
    match failure {
        Failure::Refused(error) => return Err(error),
        Failure::Undecided(reason) if json => {
            print_json(&json!({ "density_bound": null, "verdict": "undecided", "reason": reason }))?
        }
        undecided => print(&undecided.to_string())?,
    }
    Ok(Exit::Undecided)
}
