//! `search` against a table of published radii, one whole command a row.
//!
//! `cargo bench --bench search -- TABLE [--seconds S] [--threads N] [--seed S] [--keep FOLDER] [ROW…]`
//!
//! The table is tab-separated, with a heading and the columns region, n and radius. A row is chosen
//! as `square-30`, `square`, `small` (n ≤ 30) or `large`. The search is told only when to stop: on
//! matching a small row, and on beating a large one.
//!
//! With `--records` it runs the command of each cover on the records page instead, or of those named.

use std::process::{Command, ExitCode};
use std::time::Instant;

use clap::Parser;
use serde_json::Value;

/// Radii within this part of each other match.
const MATCH: f64 = 1e-9;
const SMALL: usize = 30;

#[derive(Parser)]
struct Arguments {
    table: Option<String>,
    rows: Vec<String>,
    /// The limit for a row, by the clock
    #[arg(long, default_value = "60")]
    seconds: String,
    /// The limit for a row in starts, which no other load on the machine changes
    #[arg(long)]
    starts: Option<String>,
    #[arg(long, default_value = "2")]
    threads: String,
    #[arg(long, default_value = "0")]
    seed: String,
    /// Write each row's cover into this folder
    #[arg(long)]
    keep: Option<String>,
    /// Find the records again
    #[arg(long)]
    records: bool,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// The processor time of all finished child processes, where Linux tells it.
fn children_seconds() -> f64 {
    let status = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
    let fields = status
        .rsplit(')')
        .next()
        .unwrap_or_default()
        .split_whitespace();
    fields
        .skip(13)
        .take(2)
        .filter_map(|ticks| ticks.parse::<f64>().ok())
        .sum::<f64>()
        / 100.0
}

/// By what part the radius found exceeds the table's.
fn excess(arguments: &Arguments, region: &str, count: usize, known: f64) -> f64 {
    let until = known
        * if count <= SMALL {
            1.0 + MATCH / 2.0
        } else {
            1.0 - 2.0 * MATCH
        };
    let mut command = Command::new(env!("CARGO_BIN_EXE_covercert"));
    command.args([
        "search",
        "--json",
        "--region",
        region,
        "--discs",
        &count.to_string(),
    ]);
    command.args([
        "--until",
        &until.to_string(),
        "--timeout",
        &arguments.seconds,
    ]);
    command.args(["--threads", &arguments.threads, "--seed", &arguments.seed]);
    command.args(
        arguments
            .starts
            .iter()
            .map(|starts| format!("--starts={starts}")),
    );
    command.args(
        arguments
            .keep
            .iter()
            .map(|folder| format!("--output={folder}/{region}-{count}.toml")),
    );
    let (began, used) = (Instant::now(), children_seconds());
    let output = command.output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let found: Value = serde_json::from_slice(&output.stdout).unwrap();
    let radius = found["radius"].as_str().unwrap();
    let excess = radius.parse::<f64>().unwrap() / known - 1.0;
    let (wall, processor) = (began.elapsed().as_secs_f64(), children_seconds() - used);
    let (best, starts) = (&found["best_start"], &found["starts"]);
    println!(
        "{region}\t{count}\t{radius}\t{excess:+.1e}\t{best}\t{starts}\t{wall:.2}\t{processor:.2}"
    );
    excess
}

fn json(arguments: &[&str]) -> Value {
    let output = Command::new(env!("CARGO_BIN_EXE_covercert"))
        .args(arguments)
        .arg("--json")
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Whether each record's command finds a cover that is as good.
fn finds_records(arguments: &Arguments) -> bool {
    let (page, mut all_found) = (json(&["records"]), true);
    let names: Vec<_> = arguments.table.iter().chain(&arguments.rows).collect();
    let classes = page["sections"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| (&own["records"], "density_bound"));
    for (rows, key) in classes.chain([(&page["equal_discs"], "radius")]) {
        for row in rows.as_array().unwrap() {
            let name = row["record"]
                .as_str()
                .filter(|name| names.is_empty() || names.iter().any(|own| own == name));
            let Some((name, command)) = name.zip(row["command"].as_str()) else {
                continue;
            };
            let (command, used) = (
                command.replace('"', "") + " --threads " + &arguments.threads,
                children_seconds(),
            );
            let found = json(&command.split(' ').collect::<Vec<_>>());
            let [new, old] =
                [&found, row].map(|own| own[key].as_str().unwrap().parse::<f64>().unwrap());
            println!(
                "{name}\t{old}\t{new:.10}\t{:.1} processor seconds",
                children_seconds() - used
            );
            all_found &= new <= old;
        }
    }
    all_found
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.records {
        return ExitCode::from(u8::from(!finds_records(&arguments)));
    }
    let Some(path) = &arguments.table else {
        println!("search: skipped; give it a table of region, n and radius");
        return ExitCode::SUCCESS;
    };
    println!("region\tn\tradius\texcess\tbest start\tstarts\tseconds\tprocessor seconds");
    let mut groups = [("small", Vec::new()), ("large", Vec::new())];
    for line in std::fs::read_to_string(path).unwrap().lines().skip(1) {
        let [region, count, known, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            eprintln!("`{line}` is not a region, n and radius");
            return ExitCode::FAILURE;
        };
        let (name, count) = (format!("{region}-{count}"), count.parse().unwrap());
        let (group, excesses) = &mut groups[usize::from(count > SMALL)];
        let is_chosen = |row: &String| [&name, region, group].contains(&&**row);
        if arguments.rows.is_empty() || arguments.rows.iter().any(is_chosen) {
            excesses.push(excess(&arguments, region, count, known.parse().unwrap()));
        }
    }
    for (group, excesses) in groups {
        let up_to = |limit: f64| excesses.iter().filter(|&&excess| excess <= limit).count();
        let (all, beaten, reached) = (excesses.len(), up_to(-MATCH), up_to(MATCH));
        let worst = 100.0 * excesses.iter().copied().fold(0.0, f64::max);
        let (matched, missed) = (reached - beaten, all - reached);
        println!(
            "{all} {group} rows: {beaten} beaten, {matched} matched, {missed} missed, by at most {worst:.4}%"
        );
    }
    ExitCode::SUCCESS
}
