//! Makes the draws, and gathers what they find.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use super::axis::Axis;
use super::report::{Example, Finding, Report, Status, Tally};
use super::space::Place;
use super::tester::{Cause, Fault, Limits, Sighting, Tester, Trial, copies_near_tile};
use crate::family::claim::{self, Effort, Failure};
use crate::prove::erased::parallel;
use crate::trusted::claim::{Claim, Kind};
use crate::trusted::geometry::MAX_COPIES;
use crate::{CoverFile, Error, Result, prove};

/// Draws are made and folded in batches, so a long campaign needs no more memory than a short one.
const BATCH: usize = 1_024;
/// Unless told otherwise, members may have this many shapes at the tile,
const USUAL_MAX_SHAPES: usize = 500;
/// or this many times as many as the file's own member has.
const GROWTH: usize = 10;

/// Which draws to make. Start from [`Options::default`] and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The same seed gives the same draws.
    pub seed: u64,
    /// The number of draws, over all shards. The default is 1,000.
    pub cases: u64,
    /// Make only this part of so many, counted from 1.
    pub shard: (u64, u64),
    /// Prove only members in which at most this many shapes reach the tile.
    pub max_shapes: Option<usize>,
    /// How each member is proved. Its deadline and monitor are those of the whole run.
    pub proof: prove::Options,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            cases: 1_000,
            shard: (1, 1),
            max_shapes: None,
            proof: prove::Options::default(),
        }
    }
}

/// The first failure of one cause, with how many draws share it.
struct Shared {
    first: Sighting,
    draws: u64,
}

/// By the tester's number and the cause.
type Failures = BTreeMap<(usize, Cause), Shared>;

/// Tests the construction and every claim on seeded members. To find nothing is no proof.
///
/// ```
/// use covercert::fuzz::{Options, Status, fuzz};
///
/// let file = covercert::CoverFile::parse("too sparse", r#"
///     parameters = { a = { value = 1, min = 1, max = 2 } }
///     region = { kind = "plane", periods = [["a", 0], [0, 1]] }
///     disc = [{ center = [0, 0], radius = 1 }]
/// "#)?;
/// let mut options = Options::default();
/// options.cases = 5;
/// let report = fuzz(&file, &options)?;
/// assert_eq!(report.status, Status::Finding);
/// assert_eq!(report.findings[0].example.parameters[0], ("a".into(), "2".into()));
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn fuzz(file: &CoverFile, options: &Options) -> Result<Report> {
    file.require_plain()?;
    let (claims, limits) = (claim::read_all(file)?, options.limits(file)?);
    let is_plain = |claim: &Claim| {
        claim.at.is_empty()
            && claim.given.is_empty()
            && matches!(claim.kind, Kind::Value { .. } | Kind::Trend { .. })
    };
    let general = claims.iter().filter(|claim| claim.is_general());
    let (plain, special): (Vec<_>, Vec<_>) = general.cloned().partition(is_plain);
    let mut testers = vec![Tester::of_construction(file, plain, &limits)?];
    for claim in &special {
        testers.push(Tester::of_claim(file, claim, &limits)?);
    }
    let mut report = options.follow(file, &testers)?;
    // What is said of one member, or of a minimum, is judged as `verify` would.
    for claim in claims.iter().filter(|_| options.shard.0 == 1) {
        let is_about_it = |finding: &Finding| finding.claim.as_ref() == Some(&claim.name());
        if (!claim.is_general() || matches!(claim.kind, Kind::Minimum(_)))
            && !report.findings.iter().any(is_about_it)
        {
            judge_once(file, claim, &limits, &mut report)?;
        }
    }
    Ok(concluded(report))
}

/// Tests one general claim, and nothing else.
pub(crate) fn fuzz_claim(file: &CoverFile, claim: &Claim, options: &Options) -> Result<Report> {
    let tester = Tester::of_claim(file, claim, &options.limits(file)?)?;
    options.follow(file, &[tester]).map(concluded)
}

impl Options {
    pub(super) fn limits(&self, file: &CoverFile) -> Result<Limits> {
        self.proof.validate(0)?;
        if !(1..=self.shard.1).contains(&self.shard.0) || self.shard.1 > self.cases {
            return Err(Error::input("there are more shards than cases").with_hint("raise --cases"));
        }
        let own = || copies_near_tile(&file.cover().ok()?, MAX_COPIES);
        let usual = || USUAL_MAX_SHAPES.max(GROWTH * own().unwrap_or(0));
        let mut proof = self.proof.clone();
        proof.monitor = proof.monitor.silent();
        let max_shapes = self.max_shapes.unwrap_or_else(usual);
        Ok(Limits { max_shapes, proof })
    }

    pub(super) fn follow(&self, file: &CoverFile, testers: &[Tester]) -> Result<Report> {
        let axes = testers[0].space.axes.iter();
        let mut report = Report {
            name: file.name().into(),
            status: Status::Clean,
            seed: self.seed,
            draws: 0,
            varied: axes.map(|axis| axis.name.clone()).collect(),
            findings: Vec::new(),
            undecided: Tally::default(),
            degenerate: Tally::default(),
            oversized: Tally::default(),
        };
        let (part, parts) = self.shard;
        let (done, total) = (AtomicU64::new(0), (self.cases + 1 - part).div_ceil(parts));
        // A tester with nothing to vary has one member, which the first draw tests.
        let is_live =
            |tester: &Tester, number: u64| number < parts || !tester.space.axes.is_empty();
        let draw = |&number: &u64| {
            self.proof.check_time().ok()?;
            let done = done.fetch_add(1, Ordering::Relaxed);
            self.proof.monitor.report("draws", done, Some(total));
            let live = (testers.iter().enumerate()).filter(|(_, tester)| is_live(tester, number));
            let trials = live.map(|(place, tester)| Ok((place, tester.run(self.seed, number)?)));
            Some(trials.collect::<Result<Vec<_>>>())
        };
        let mut numbers = ((part - 1..self.cases).step_by(parts as usize))
            .take_while(|&number| testers.iter().any(|tester| is_live(tester, number)));
        let mut failures = Failures::new();
        loop {
            let batch: Vec<_> = numbers.by_ref().take(BATCH).collect();
            let drawn: Vec<_> = parallel::map(&batch, draw).into_iter().flatten().collect();
            let is_cut_short = drawn.len() < batch.len();
            for trials in drawn {
                record(testers, trials?, &mut report, &mut failures);
            }
            if let (true, Err(cause)) = (is_cut_short, self.proof.check_time()) {
                let example = Example::new(file, Vec::new(), cause.to_string(), &self.proof);
                report.undecided.add(|| example);
            }
            if is_cut_short || batch.is_empty() {
                break;
            }
        }
        let shrunk = |((tester, cause), shared): &((usize, Cause), Shared)| Finding {
            draws: shared.draws,
            ..finding(&testers[*tester], *cause, shared.first.clone())
        };
        report.findings = parallel::map(&Vec::from_iter(failures), shrunk);
        Ok(report)
    }
}

fn record(
    testers: &[Tester],
    trials: Vec<(usize, Trial)>,
    report: &mut Report,
    failures: &mut Failures,
) {
    report.draws += 1;
    let mut is_undecided = false;
    for (number, trial) in trials {
        let (tester, mut causes) = (&testers[number], Vec::new());
        for Fault { cause, seen } in trial.faults {
            let shared = failures.entry((number, cause)).or_insert(Shared {
                first: seen,
                draws: 0,
            });
            shared.draws += u64::from(!causes.contains(&cause));
            causes.push(cause);
        }
        if let Some(seen) = trial.undecided.filter(|_| !is_undecided) {
            is_undecided = true;
            report.undecided.add(|| tester.example_of(seen));
        }
        for seen in trial.degenerate {
            report.degenerate.add(|| tester.example_of(seen));
        }
        for place in trial.oversized {
            let detail = format!(
                "more than {} shapes reach the tile; raise --max-shapes to prove such members",
                tester.limits.max_shapes
            );
            report
                .oversized
                .add(|| tester.example_of(Sighting { place, detail }));
        }
    }
}

fn judge_once(file: &CoverFile, claim: &Claim, limits: &Limits, report: &mut Report) -> Result<()> {
    let outcome = claim.judge(file, Effort::THOROUGH.within(&limits.proof))?;
    let example = Example::new(file, Vec::new(), outcome.detail, &limits.proof);
    let Some(failure) = outcome.failure else {
        // Draws are the only test of a minimum that has no formula, and they have been made.
        if outcome.status == claim::Status::Undecided && !claim.is_general() {
            report.undecided.add(|| example);
        }
        return Ok(());
    };
    let mut found = Finding {
        cause: failure,
        claim: Some(claim.name()),
        draws: 0,
        example,
    };
    if failure == Failure::MinimumBeaten {
        let (tester, cause) = (
            Tester::of_claim(file, claim, limits)?,
            Cause {
                claim: Some(0),
                failure,
            },
        );
        let best = |axis: &Axis| {
            let best = outcome.best.iter().find(|(name, _)| *name == axis.name);
            best.map_or(axis.usual, |&(_, value)| axis.in_unit(value))
        };
        let place: Place = tester.space.axes.iter().map(best).collect();
        if let Some(seen) = tester.evidence(&place, cause) {
            found = finding(&tester, cause, seen);
        }
    }
    report.findings.push(found);
    Ok(())
}

fn finding(tester: &Tester, cause: Cause, seen: Sighting) -> Finding {
    Finding {
        cause: cause.failure,
        claim: cause.claim.map(|claim| tester.claims[claim].name()),
        draws: 0,
        example: tester.example_of(tester.shrink(cause, seen)),
    }
}

fn concluded(mut report: Report) -> Report {
    report.status = match (report.findings.is_empty(), report.undecided.count) {
        (false, _) => Status::Finding,
        (true, 0) => Status::Clean,
        (true, _) => Status::Undecided,
    };
    report
}
