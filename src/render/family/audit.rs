//! The audit in words: for a terminal, and as the page of errata.

use std::fmt::Write;

use crate::family::claim::Status;
use crate::papers::audit::{Audit, Fault, Ruling};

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
                    ("claimed", Some(&claimed(ruling))),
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
    out + &format!("\n{}{more}\n", audit.caveat)
}

fn escaped(text: &str) -> String {
    text.replace('*', "\\*").replace('_', "\\_")
}

pub(crate) fn markdown(audit: &Audit) -> String {
    let mut out = format!(
        "# Errata\n\n\
         What four papers print about the [built-in models](models.md), judged by computation. {}\n\n\
         ## The findings that matter\n\n| Paper | Place | Finding | Computed |\n|---|---|---|---|\n",
        audit.caveat
    );
    for ruling in &audit.claims {
        if let Some(headline) = &ruling.headline {
            let [headline, found] = [headline, &ruling.detail].map(|text| escaped(text));
            let _ = writeln!(
                out,
                "| {} | {} | {headline} | {found} |",
                ruling.paper, ruling.place
            );
        }
    }
    out += "\n## All claims\n\n\
         Write this page with `covercert audit --markdown -o docs/errata.md`. [Claims](claims.md) explains how each \
         sort of claim is judged. A printed number is judged to its last digit. Strips have width 1, and angles \
         without a unit are in radians. One slip often spoils several lines, and a few lines test a likely correction. \
         Not judged are the figures, results cited without a number, and claims of optimality among all covers of a class.\n\n";
    let row = |cell: &dyn Fn(&[Ruling]) -> String| -> String {
        audit
            .papers()
            .map(|paper| cell(paper) + " | ")
            .collect::<String>()
            .trim_end()
            .into()
    };
    let (names, rules) = (
        row(&|paper| paper[0].paper.clone()),
        row(&|_| "---:".into()),
    );
    let _ = writeln!(out, "| Outcome | Meaning | {names}\n| --- | --- | {rules}");
    for (kind, (heading, meaning)) in KINDS.iter().enumerate() {
        let counts = row(&|paper| of_kind(paper, kind).len().to_string());
        let _ = writeln!(out, "| {heading} | {meaning} | {counts}");
    }
    for paper in audit.papers() {
        let _ = writeln!(out, "\n## {}\n\n*{}*", paper[0].paper, paper[0].title);
        for (kind, (heading, _)) in KINDS.iter().enumerate() {
            let rulings = of_kind(paper, kind);
            let (count, table) = (rulings.len(), table(&rulings));
            let _ = match kind {
                _ if count == 0 => continue,
                HOLDS => writeln!(
                    out,
                    "\n<details>\n<summary>{count} claims hold</summary>\n\n{table}\n</details>"
                ),
                _ => write!(out, "\n### {heading}\n\n{table}"),
            };
        }
    }
    out
}

fn table(rulings: &[&Ruling]) -> String {
    let mut out: String =
        "| Place | Model | Claim | As entered | Found |\n|---|---|---|---|---|\n".into();
    for ruling in rulings {
        let note = ruling.note.iter().map(|note| format!(". {note}"));
        let found = escaped(&(ruling.detail.clone() + &note.collect::<String>()));
        let (place, model, name) = (&ruling.place, &ruling.model, escaped(&ruling.name));
        out += &*format!(
            "| {place} | {model} | {name} | `{}` | {found} |\n",
            claimed(ruling)
        );
    }
    out
}

fn claimed(ruling: &Ruling) -> String {
    match ruling.given.is_empty() {
        true => ruling.statement.clone(),
        false => format!("{}, given {}", ruling.statement, ruling.given.join(" and ")),
    }
}
