//! What `fuzz` found, in words.

use serde::Serialize;

use crate::family::fuzz::{Example, Report, Status};
use crate::trusted::error::printable;

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A variant's name in JSON, as words.
pub(super) fn words(variant: impl Serialize) -> String {
    let name = serde_json::to_value(variant).unwrap_or_default();
    name.as_str().unwrap_or_default().replace('_', " ")
}

fn shown(example: &Example) -> String {
    let [detail, line] = [&example.detail, &example.reproduce].map(|text| printable(text));
    format!("  {detail}\n  {line}\n")
}

pub(crate) fn text(report: &Report) -> String {
    let verdict = match report.findings.len() {
        0 => words(report.status),
        count => counted(count as u64, "finding"),
    };
    let varied = match report.varied.is_empty() {
        true => ", as no parameter is free; give one a min and a max to vary it".into(),
        false => format!(" of {} (seed {})", report.varied.join(", "), report.seed),
    };
    let (name, draws) = (printable(&report.name), counted(report.draws, "draw"));
    let mut out = format!("{name}: {verdict} after {draws}{varied}\n");
    for finding in &report.findings {
        let subject = match &finding.claim {
            Some(name) => format!("claim \"{}\"", printable(name)),
            None => "the construction".into(),
        };
        let often = match finding.draws {
            0 => String::new(),
            draws => format!(", in {}", counted(draws, "draw")),
        };
        let (cause, example) = (words(finding.cause), shown(&finding.example));
        out += &format!("\n{subject}: {cause}{often}\n{example}");
    }
    let replaced = |fate| format!("{fate}, and others were drawn instead");
    for (tally, noun, fate) in [
        (&report.undecided, "draw", "could not be decided".into()),
        (&report.degenerate, "place", replaced("described no cover")),
        (
            &report.oversized,
            "member",
            replaced("had only the claims tested"),
        ),
    ] {
        if let Some(example) = &tally.example {
            let count = counted(tally.count, noun);
            out += &format!("\n{count} {fate}. The first:\n{}", shown(example));
        }
    }
    if report.status == Status::Clean && !report.varied.is_empty() {
        out += "\nClean is no proof: `covercert prove` proves every member, not a sample.\n";
    }
    out
}
