//! The audit in words: for a terminal, and as the page of errata.

use std::fmt::Write;

use super::{Audit, CAVEAT, Fault, Ruling};
use crate::family::claim::Status;

/// The kinds of outcome, gravest first: a heading and what it means.
const KINDS: [(&str, &str); 6] = [
    (
        "The construction fails",
        "The shapes leave a gap, or the number or formula belongs to shapes that do.",
    ),
    (
        "The number is misprinted",
        "The cover is sound; the number or formula printed for it is not.",
    ),
    (
        "The statement is false",
        "The cover is sound; what is said of it, such as that it is the best, is not.",
    ),
    (
        "Cannot tell from the text",
        "Our reading fails, but a missing figure or the transcription may be to blame.",
    ),
    (
        "Not refuted, not proved",
        "An inequality or a trend over a whole family, which every member tried meets.",
    ),
    (
        "Holds",
        "Proved, or in agreement to the digits and on the members stated.",
    ),
];
const HOLDS: usize = KINDS.len() - 1;

impl Ruling {
    fn kind(&self) -> usize {
        match (self.fault, self.status) {
            (Some(Fault::Construction), _) => 0,
            (Some(Fault::Misprint), _) => 1,
            (Some(Fault::Statement), _) => 2,
            (Some(Fault::Unclear), _) => 3,
            (None, Status::Holds) => HOLDS,
            (None, _) => 4,
        }
    }
}

impl Audit {
    fn papers(&self) -> impl Iterator<Item = &[Ruling]> {
        self.claims.chunk_by(|a, b| a.paper == b.paper)
    }
}

fn of_kind(rulings: &[Ruling], kind: usize) -> Vec<&Ruling> {
    rulings
        .iter()
        .filter(|ruling| ruling.kind() == kind)
        .collect()
}

/// Lists the claims that hold only if `all`.
pub(crate) fn text(audit: &Audit, all: bool) -> String {
    let mut out = String::new();
    for rulings in audit.papers() {
        let _ = writeln!(out, "{}: {}", rulings[0].paper, rulings[0].title);
        for (kind, (heading, _)) in KINDS.iter().enumerate() {
            let rulings = of_kind(rulings, kind);
            if !rulings.is_empty() {
                let _ = writeln!(out, "\n  {heading} ({})", rulings.len());
            }
            for ruling in rulings.into_iter().filter(|_| all || kind != HOLDS) {
                let _ = writeln!(
                    out,
                    "    {}: {}, {}",
                    ruling.place, ruling.model, ruling.name
                );
                let lines = [
                    ("claimed", Some(&ruling.statement)),
                    ("found", Some(&ruling.detail)),
                    ("note", ruling.note.as_ref()),
                ];
                for (label, line) in lines
                    .into_iter()
                    .filter_map(|(label, line)| Some((label, line?)))
                {
                    let _ = writeln!(out, "      {label:<8} {line}");
                }
            }
        }
        out.push('\n');
    }
    let _ = writeln!(out, "{:>5}  claims", audit.claims.len());
    for (kind, (heading, _)) in KINDS.iter().enumerate() {
        let _ = writeln!(
            out,
            "{:>5}  {}",
            of_kind(&audit.claims, kind).len(),
            heading.to_lowercase()
        );
    }
    let more = if all {
        ""
    } else {
        " --all also lists the claims that hold."
    };
    out + &format!("\n{CAVEAT}{more}\n")
}

pub(crate) fn markdown(audit: &Audit) -> String {
    let mut out = format!(
        "# Errata\n\n\
         The formulas, table cells and numbers that four papers print about the [built-in models](models.md), \
         each judged by computation. {CAVEAT}\n\n\
         Write this page with `covercert audit --markdown -o docs/errata.md`. [Claims](claims.md) explains how each \
         sort of claim is judged. A formula is tried on seeded members of its family, and a printed number is judged to \
         its last digit. A minimum of density or cost is bounded below by the model's formula, and above by a proved \
         cover. Strips have width 1, and angles without a unit are in radians. One slip often spoils several lines, and a few lines test a likely correction. \
         Not judged are the figures, results cited without a number, and claims of optimality among all covers of a class.\n\n"
    );
    let papers: Vec<_> = audit.papers().collect();
    let names: String = papers
        .iter()
        .map(|rulings| format!(" {} |", rulings[0].paper))
        .collect();
    let _ = writeln!(
        out,
        "| Outcome | Meaning |{names}\n|---|---|{}",
        "---:|".repeat(papers.len())
    );
    for (kind, (heading, meaning)) in KINDS.iter().enumerate() {
        let counts: String = papers
            .iter()
            .map(|rulings| format!(" {} |", of_kind(rulings, kind).len()))
            .collect();
        let _ = writeln!(out, "| {heading} | {meaning} |{counts}");
    }
    for rulings in papers {
        let _ = writeln!(out, "\n## {}\n\n*{}*", rulings[0].paper, rulings[0].title);
        for (kind, (heading, _)) in KINDS.iter().enumerate() {
            let rulings = of_kind(rulings, kind);
            if !rulings.is_empty() {
                let _ = writeln!(
                    out,
                    "\n### {heading}\n\n| Place | Model | Claim | As entered | Found |\n|---|---|---|---|---|"
                );
            }
            for Ruling {
                place,
                model,
                name,
                statement,
                detail,
                note,
                ..
            } in rulings
            {
                let found = note
                    .as_ref()
                    .map_or(detail.clone(), |note| format!("{detail}. {note}"));
                let [name, found] =
                    [name, &found].map(|text| text.replace('*', "\\*").replace('_', "\\_"));
                let _ = writeln!(
                    out,
                    "| {place} | {model} | {name} | `{statement}` | {found} |"
                );
            }
        }
    }
    out
}
