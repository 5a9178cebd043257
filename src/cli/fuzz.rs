//! The `fuzz` command.

use indicatif::{ProgressBar, ProgressStyle};

use super::input::FileArguments;
use super::{Exit, print, print_json};
use crate::family::fuzz::Campaign;
use crate::trusted::geometry::MAX_COPIES;
use crate::{Error, Result};

const MAX_CASES: u64 = 1_000_000_000;

#[derive(clap::Args)]
#[command(after_help = "Every parameter with a min and a max is varied, unless --set holds it.")]
pub(super) struct Arguments {
    #[command(flatten)]
    file: FileArguments,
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
    let Arguments {
        seed, cases, shard, ..
    } = arguments;
    if shard.1 > cases {
        return Err(Error::input("there are more shards than cases").with_hint("raise --cases"));
    }
    let file = arguments.file.load()?;
    // It is drawn on standard error, and only if that is a terminal.
    let bar = ProgressBar::new((cases + 1 - shard.0).div_ceil(shard.1));
    if let Ok(style) = ProgressStyle::with_template("{bar:40} {pos}/{len} draws, {eta} left") {
        bar.set_style(style);
    }
    let campaign = Campaign {
        seed,
        cases,
        shard,
        max_shapes: arguments.max_shapes.map(|limit| limit as usize),
        cover_name: &arguments.file.cover,
        progress: &|| bar.inc(1),
    };
    let report = campaign.run(&file);
    bar.finish_and_clear();
    let report = report?;
    if json {
        print_json(&report)?
    } else {
        print(&report.to_string())?
    }
    Ok(match (report.findings.is_empty(), report.undecided.count) {
        (false, _) => Exit::Refuted,
        (true, 0) => Exit::Success,
        (true, _) => Exit::Undecided,
    })
}
