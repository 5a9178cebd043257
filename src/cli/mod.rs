//! The command line: it parses, calls and prints.

mod audit;
mod bound;
mod check;
mod compare;
mod draw;
mod export;
mod fuzz;
mod input;
mod layout;
mod limits;
mod models;
mod optimize;
mod progress;
mod prove;
mod records;
mod search;
mod verify;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use serde::Serialize;

use crate::{Error, ErrorKind, Result};

/// Exact numbers are evaluated recursively, to a depth that the readers limit.
const STACK_BYTES: usize = 64 << 20;

#[derive(Parser)]
#[command(name = "covercert", version, about, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print the result as JSON
    #[arg(long, global = true)]
    json: bool,
    /// Use this many threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

const EXIT_CODES: &str = "Exit codes: 0 covered, tight or done; 1 a gap, a refuted claim, a finding \
or a rejected certificate; 2 bad input or usage; 3 undecided.";

// Only the flags of the command that is run are built.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Prove or refute that the shapes cover the region, and judge the file's claims
    Verify(verify::Arguments),
    /// Enclose the covering scale and certify a density bound
    Bound(bound::Arguments),
    /// Re-check a certificate
    Check(check::Arguments),
    /// Write a certificate as a theorem that Coq checks
    Export(export::Arguments),
    /// Prove that every member of a family covers, and its claims
    Prove(prove::Arguments),
    /// Draw a cover as SVG, PNG, PDF or TikZ
    Draw(draw::Arguments),
    /// Hunt for parameters at which a model or its formula fails
    Fuzz(fuzz::Arguments),
    /// Find and certify the least dense member of a family
    Optimize(optimize::Arguments),
    /// Find a cover from nothing, and certify it
    Search(search::Arguments),
    /// Map which of several models is best where
    Compare(compare::Arguments),
    /// List the built-in models, or print one
    Models(models::Arguments),
    /// Judge the claims printed in the papers behind the built-in models
    Audit(audit::Arguments),
    /// Certify this project's best cover of each class, beside the printed bound
    Records(records::Arguments),
}

/// How a command that ran to its end came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Success = 0,
    /// A gap, a refuted claim, a finding or a rejected certificate.
    Refuted = 1,
    Undecided = 3,
}

/// Runs the program on the process's arguments.
pub fn run() -> ExitCode {
    run_on(std::env::args_os()).into()
}

/// The same on these, of which the first is the program's name. Returns the exit code.
pub fn run_on(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let Arguments {
        command,
        json,
        threads,
    } = Arguments::parse_from(arguments);
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .num_threads(threads.map_or(0, usize::from));
    let outcome = match pool.build() {
        Ok(pool) => pool.install(|| dispatch(command, json)),
        Err(cause) => Err(Error::new(
            ErrorKind::Io,
            format!("cannot start threads: {cause}"),
        )),
    };
    match outcome {
        Ok(exit) => exit as u8,
        Err(error) => {
            warn(&format!("error: {error}"));
            if error.kind() == ErrorKind::Contradiction {
                4
            } else {
                2
            }
        }
    }
}

fn dispatch(command: Command, json: bool) -> Result<Exit> {
    match command {
        Command::Verify(arguments) => verify::run(arguments, json),
        Command::Bound(arguments) => bound::run(arguments, json),
        Command::Check(arguments) => check::run(arguments, json),
        Command::Export(arguments) => export::run(arguments, json),
        Command::Prove(arguments) => prove::run(arguments, json),
        Command::Search(arguments) => search::run(arguments, json),
        Command::Draw(arguments) => draw::run(arguments, json),
        Command::Fuzz(arguments) => fuzz::run(arguments, json),
        Command::Optimize(arguments) => optimize::run(arguments, json),
        Command::Compare(arguments) => compare::run(arguments, json),
        Command::Models(arguments) => models::run(arguments, json),
        Command::Audit(arguments) => audit::run(arguments, json),
        Command::Records(arguments) => records::run(arguments, json),
    }
}

/// Writes a result to standard output. A reader that has gone away, such as `head`, is no error.
fn print(text: &str) -> Result<()> {
    progress::clear();
    match writeln!(std::io::stdout(), "{}", text.trim_end_matches('\n')) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::new(
            ErrorKind::Io,
            format!("cannot write the result: {cause}"),
        )),
        _ => Ok(()),
    }
}

/// Writes a line to standard error, which may have been closed.
fn warn(text: &str) {
    progress::clear();
    let _ = writeln!(std::io::stderr(), "{text}");
}

fn print_json(value: &impl Serialize) -> Result<()> {
    let text = serde_json::to_string_pretty(value);
    print(&text.map_err(|cause| Error::new(ErrorKind::Io, format!("cannot write JSON: {cause}")))?)
}
