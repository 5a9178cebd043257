//! Every claim that the four papers print about the built-in models, judged by computation.

mod entry;
mod report;

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Serialize;

use crate::family::claim::{Basis, Claim, Effort, Kind, Outcome, Relation, Status};
use crate::family::fuzz::{self, Campaign};
use crate::trusted::number::Enclosure;
use crate::{CoverFile, Result};

pub(crate) use entry::{Entry, Fault, all as entries};
pub(crate) use report::{markdown, text};

/// The members on which a claim about a whole family is tried.
const DRAWS: u64 = 100;

/// Said in every form of the report.
const CAVEAT: &str = "The claims were entered from transcriptions of the papers without their figures, \
so a slip may be the transcription's and not the authors'. The entries, and the sorting of faults into \
kinds, are model-labelled; whether a claim holds is computed.";

#[derive(Serialize)]
pub(crate) struct Audit {
    caveat: &'static str,
    pub claims: Vec<Ruling>,
}

/// One printed claim with its status.
#[derive(Serialize)]
pub(crate) struct Ruling {
    paper: String,
    title: String,
    place: String,
    model: String,
    name: String,
    /// The claim as printed, in the syntax of cover files.
    statement: String,
    pub status: Status,
    basis: Option<Basis>,
    /// For a claim that fails as entered, how to read that.
    fault: Option<Fault>,
    value: Option<Enclosure>,
    detail: String,
    note: Option<String>,
}

/// `progress` is told how many entries have just been judged.
pub(crate) fn run(entries: &[Entry], progress: &(dyn Fn(usize) + Sync)) -> Result<Audit> {
    // Entries about one minimum of one file share its search; any other is a group of its own.
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (number, entry) in entries.iter().enumerate() {
        let search = entry
            .claim
            .search()
            .map(|search| (entry.file.text(), search));
        groups.entry(search.ok_or(number)).or_default().push(number);
    }
    let groups: Vec<_> = groups.into_values().collect();
    let judged = groups.par_iter().with_max_len(1).map(|numbers| {
        let claims: Vec<_> = numbers
            .iter()
            .map(|&number| &entries[number].claim)
            .collect();
        let outcomes = judge(&entries[numbers[0]].file, &claims)?;
        progress(numbers.len());
        Ok(numbers.iter().copied().zip(outcomes).collect::<Vec<_>>())
    });
    let outcomes: BTreeMap<_, _> = judged
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect();
    Ok(Audit {
        caveat: CAVEAT,
        claims: entries
            .iter()
            .zip(outcomes.into_values())
            .map(rule)
            .collect(),
    })
}

fn rule((entry, outcome): (&Entry, Outcome)) -> Ruling {
    let fault =
        (outcome.status == Status::Refuted).then(|| entry.fault.unwrap_or(Fault::Statement));
    let is_unclear = fault == Some(Fault::Unclear);
    Ruling {
        paper: entry.paper.clone(),
        title: entry.title.clone(),
        place: entry.place.clone(),
        model: entry.model.clone(),
        statement: entry.claim.statement(),
        name: entry.claim.name.clone(),
        status: if is_unclear {
            Status::Undecided
        } else {
            outcome.status
        },
        basis: outcome.basis.filter(|_| !is_unclear),
        fault,
        value: outcome.value,
        detail: outcome.detail,
        note: entry.note.clone(),
    }
}

fn judge(file: &CoverFile, claims: &[&Claim]) -> Result<Vec<Outcome>> {
    let claim = claims[0];
    let is_held = |name: &str| claim.at.iter().any(|held| held.0 == name);
    let varies = file
        .parameters()
        .iter()
        .any(|parameter| parameter.range.is_some() && !is_held(&parameter.name));
    if varies && fuzz::is_general(claim) && !matches!(claim.kind, Kind::Minimum(_)) {
        return Ok(vec![over_the_family(file, claim)?]);
    }
    Claim::judge_alike(claims, file, Effort::THOROUGH)
}

fn over_the_family(file: &CoverFile, claim: &Claim) -> Result<Outcome> {
    let campaign = Campaign {
        seed: 0,
        cases: DRAWS,
        shard: (1, 1),
        max_shapes: None,
        cover_name: file.label(),
        progress: &|| {},
    };
    let report = campaign.run_on_claim(file, claim)?;
    // A formula may fail in several ways; that it gives another number is the plainest.
    let plainest = report
        .findings
        .iter()
        .min_by_key(|finding| !["gap", "value_differs"].contains(&finding.cause));
    if let Some(finding) = plainest {
        let detail = format!(
            "at {}: {}",
            finding.example.values(),
            finding.example.detail
        );
        return Ok(Outcome {
            status: Status::Refuted,
            ..Outcome::holds(Basis::Proof, detail)
        });
    }
    let tried = report.draws - report.undecided.count;
    Ok(match &claim.kind {
        Kind::Value {
            relation: Relation::Equals(_),
            ..
        } if report.undecided.count == 0 => Outcome::holds(
            Basis::Agreement,
            format!(
                "agrees to {} decimals on {tried} members",
                Effort::QUICK.digits
            ),
        ),
        Kind::Structure(_) if report.undecided.count == 0 => Outcome::holds(
            Basis::Agreement,
            format!("{tried} members are covers once grown by 1e-30"),
        ),
        // An inequality that many members meet may still fail at the next.
        _ => Outcome::undecided(format!("no counterexample among {tried} members")),
    })
}
