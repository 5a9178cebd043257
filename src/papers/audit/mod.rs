//! Every claim that the four papers print about the built-in models, judged by computation.

mod entry;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use serde::Serialize;

use crate::family::claim::{Basis, Effort, Failure, Outcome, Status};
use crate::family::fuzz;
use crate::family::proof::{Budget, ClaimJudge, FOR_ALL, Found, broken_at, prove_claim, upheld};
use crate::papers::catalogue;
use crate::prove::erased::parallel;
use crate::trusted::claim::{Claim, Kind, Property, Relation};
use crate::{CoverFile, Enclosure, Result, prove};

use entry::Entry;
pub use entry::Fault;

/// The members on which a claim about a whole family is tried.
const DRAWS: u64 = 100;

/// Said in every form of the report.
const CAVEAT: &str = "The claims were entered from transcriptions of the papers without their figures, \
so a slip may be the transcription's and not the authors'. The entries, and the sorting of faults into \
kinds, are model-labelled; whether a claim holds is computed.";

/// What to audit. Start from [`Options::default`] and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Judge only what is printed about these models. The default is all.
    pub models: Vec<String>,
    /// Its deadline and monitor are those of the run. Claims that are not reached stay undecided.
    pub proof: prove::Options,
}

/// The result of [`audit`]. It serialises as `audit --json` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// Where the entries come from.
    pub caveat: &'static str,
    /// In the order of the papers.
    pub claims: Vec<Ruling>,
}

/// One printed claim with its status.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ruling {
    /// The paper's authors and year.
    pub paper: String,
    /// The paper's title.
    pub title: String,
    /// Where in the paper it stands.
    pub place: String,
    /// The model that it is about.
    pub model: String,
    /// What it says, in short.
    pub name: String,
    /// The claim as printed, in the syntax of cover files.
    pub statement: String,
    /// The claim is only about members that meet these.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<String>,
    /// What is known of it.
    pub status: Status,
    /// What that rests on.
    pub basis: Option<Basis>,
    /// Whether it speaks of a whole family, and is proved for all parameters.
    pub for_all_parameters: bool,
    /// For a claim that fails as entered, how to read that.
    pub fault: Option<Fault>,
    /// The computed value, if the claim is about a number.
    pub value: Option<Enclosure>,
    /// The evidence, in words.
    pub detail: String,
    /// A remark on the entry.
    pub note: Option<String>,
    /// For one of the chief findings, what it means to a reader of the paper.
    pub headline: Option<String>,
}

/// Judges the claims that the papers print about the built-in models.
///
/// ```
/// use covercert::audit::{Options, audit};
/// use covercert::claim::Status;
///
/// let mut options = Options::default();
/// options.models = vec!["C4(4,1)".into()];
/// assert!(audit(&options)?.claims.iter().all(|claim| claim.status == Status::Holds));
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn audit(options: &Options) -> Result<Audit> {
    let wanted = options.models.iter().map(|name| catalogue::named(name));
    let (wanted, mut entries) = (wanted.collect::<Result<Vec<_>>>()?, entry::all()?);
    entries
        .retain(|entry| wanted.is_empty() || wanted.iter().any(|file| file.name() == entry.model));
    let (done, total) = (AtomicU64::new(0), Some(entries.len() as u64));
    let mut quiet = options.proof.clone();
    quiet.monitor = quiet.monitor.silent();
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
    let judged = parallel::try_map(&groups, |numbers| -> Result<_> {
        let claims: Vec<_> = numbers
            .iter()
            .map(|&number| &entries[number].claim)
            .collect();
        let done = done.fetch_add(numbers.len() as u64, Ordering::Relaxed);
        options.proof.monitor.report("claims", done, total);
        let outcomes = match options.proof.check_time() {
            Ok(()) => judge(&entries[numbers[0]].file, &claims, &quiet)?,
            Err(cause) => vec![Outcome::undecided(cause.to_string()); claims.len()],
        };
        Ok(numbers.iter().copied().zip(outcomes).collect::<Vec<_>>())
    });
    let outcomes: BTreeMap<_, _> = judged?.into_iter().flatten().collect();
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
        given: entry.claim.given.iter().map(ToString::to_string).collect(),
        name: entry.claim.name(),
        status: if is_unclear {
            Status::Undecided
        } else {
            outcome.status
        },
        basis: outcome.basis.filter(|_| !is_unclear),
        for_all_parameters: outcome.detail.starts_with(FOR_ALL),
        fault,
        value: outcome.value,
        detail: outcome.detail,
        note: entry.note.clone(),
        headline: entry.headline.clone().filter(|_| fault.is_some()),
    }
}

fn judge(file: &CoverFile, claims: &[&Claim], options: &prove::Options) -> Result<Vec<Outcome>> {
    // A paper may speak of values outside the ranges of a model.
    let (claim, file) = (claims[0], &claims[0].pin(file)?);
    let is_held = |name: &str| claim.at.iter().any(|held| held.0 == name);
    let varies = file
        .parameters()
        .iter()
        .any(|parameter| parameter.range.is_some() && !is_held(&parameter.name));
    if varies && claim.is_general() && !matches!(claim.kind, Kind::Minimum(_)) {
        return Ok(vec![over_the_family(file, claim, options)?]);
    }
    let outcomes = Claim::judge_alike(claims, file, Effort::THOROUGH.within(options))?;
    if !matches!(claim.kind, Kind::Minimum(_)) {
        return Ok(outcomes);
    }
    // A minimum is about the model's own values of the parameters that it leaves alone.
    let is_left = |name: &String| !is_held(name) && !claim.varied().contains(name);
    let left = (file.parameters().iter()).filter(|own| file.is_free(own) && is_left(&own.name));
    let mut pinned = file.clone();
    pinned.set_all(left.map(|own| (&*own.name, own.value.text())))?;
    let mut judge = ClaimJudge::new(&pinned, options);
    let settle = |(claim, own): (&&Claim, Outcome)| judge.confirm_minimum(claim, own);
    claims.iter().zip(outcomes).map(settle).collect()
}

fn over_the_family(file: &CoverFile, claim: &Claim, options: &prove::Options) -> Result<Outcome> {
    let draws = fuzz::Options {
        cases: DRAWS,
        ..Default::default()
    };
    let report = fuzz::fuzz_claim(file, claim, &draws)?;
    // A formula may fail in several ways; that it gives another number is the plainest.
    let plainest = report
        .findings
        .iter()
        .min_by_key(|finding| ![Failure::Gap, Failure::ValueDiffers].contains(&finding.cause));
    if let Some(finding) = plainest {
        return Ok(broken_at(&finding.example));
    }
    let tried = report.draws - report.undecided.count;
    let agreement = match &claim.kind {
        _ if report.undecided.count > 0 => None,
        Kind::Value {
            relation: Relation::Equals(_),
            ..
        } => Some(format!(
            "agrees to {} decimals on {tried} members",
            Effort::QUICK.digits
        )),
        Kind::Property(Property::Covers) => {
            Some(format!("{tried} members are covers once grown by 1e-30"))
        }
        // An inequality that many members meet may still fail at the next.
        _ => None,
    };
    let is_formula = agreement.is_some() && matches!(claim.kind, Kind::Value { .. });
    let budget = if is_formula {
        Budget::BRIEF
    } else {
        Budget::FULL
    };
    Ok(
        match (prove_claim(file, claim, budget, options)?, agreement) {
            (Found::Proved(proof), Some(agreement)) if is_formula => {
                let mut outcome = upheld(Outcome::holds(Basis::Proof, FOR_ALL), &proof);
                outcome.detail += &format!("; {agreement}");
                outcome
            }
            (Found::Proved(proof), _) => upheld(Outcome::holds(Basis::Proof, FOR_ALL), &proof),
            (Found::Refuted(example), _) => broken_at(&example),
            (Found::Empty, _) => Outcome::undecided("it speaks of no member"),
            (Found::Open, Some(agreement)) => Outcome::holds(Basis::Agreement, agreement),
            (Found::Open, None) => {
                Outcome::undecided(format!("no counterexample among {tried} members"))
            }
        },
    )
}
