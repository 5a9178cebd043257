//! The `fuzz` command.

use super::layout::InputArguments;
use super::limits::ProofArguments;
use super::{Exit, print, print_json};
use crate::Result;
use crate::family::fuzz::{Options, Status, fuzz};
use crate::render::family::fuzz::text;
use crate::trusted::geometry::MAX_COPIES;

const MAX_CASES: u64 = 1_000_000_000;

#[derive(clap::Args)]
#[command(after_help = "Every parameter with a min and a max is varied, unless --set holds it.")]
pub(super) struct Arguments {
    /// The same seed gives the same draws
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The number of draws, over all shards
    #[arg(long, value_name = "N", default_value_t = 1_000, value_parser = clap::value_parser!(u64).range(1..=MAX_CASES))]
    cases: u64,
    /// Make only the I-th of N parts of the draws; count from 1 to N or from 0 to N-1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = parse_shard)]
    shard: (u64, u64),
    /// Prove members in which up to this many shapes reach the tile [default: 500, or ten times
    /// as many as in the file's own]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_COPIES as i64))]
    max_shapes: Option<u32>,
    #[command(flatten)]
    proof: ProofArguments,
    #[command(flatten)]
    input: InputArguments,
}

/// Part 0 is part N, so that job arrays may count from either.
fn parse_shard(text: &str) -> std::result::Result<(u64, u64), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
    match numbers {
        Some((part, parts @ 1..=MAX_CASES)) if part <= parts => {
            Ok((if part == 0 { parts } else { part }, parts))
        }
        _ => Err("write I/N with I at most N, as in 2/8".into()),
    }
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    let options = Options {
        seed: arguments.seed,
        cases: arguments.cases,
        shard: arguments.shard,
        max_shapes: arguments.max_shapes.map(|limit| limit as usize),
        proof: arguments.proof.options(),
    };
    let report = fuzz(&arguments.input.load_as_file()?.0, &options)?;
    match json {
        true => print_json(&report)?,
        false => print(&text(&report))?,
    }
    Ok(match report.status {
        Status::Clean => Exit::Success,
        Status::Finding => Exit::Refuted,
        Status::Undecided => Exit::Undecided,
    })
}
