//! The hunt for parameters at which a construction or a claim fails.
//!
//! Floats choose the places; every test on them is rigorous. A draw depends on the seed and its
//! own number alone, so neither threads nor shards change what it finds.

mod draw;
mod report;
mod rough;
mod space;
mod track;

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::family::claim::{Claim, Effort, Failure, Kind, Status};
use crate::trusted::geometry::MAX_COPIES;
use crate::{CoverFile, Result};

pub(crate) use report::Report;
use report::{Example, Finding, Tally, cause_name};
use space::Place;
pub(crate) use track::is_general;
use track::{Cause, Track, Trial, copies_near_tile};

/// Draws are made and folded in batches, so a long campaign needs no more memory than a short one.
const BATCH: usize = 1_024;
/// Unless told otherwise, members may have this many shapes at the tile,
const USUAL_MAX_SHAPES: usize = 500;
/// or this many times as many as the file's own member has.
const GROWTH: usize = 10;

pub(crate) struct Campaign<'a> {
    pub seed: u64,
    pub cases: u64,
    /// This part of so many, counted from 1.
    pub shard: (u64, u64),
    pub max_shapes: Option<usize>,
    /// What to call the cover in a command line.
    pub cover_name: &'a str,
    /// Called after each draw.
    pub progress: &'a (dyn Fn() + Sync),
}

/// The first failure of each cause on each track, with how many draws share it.
type Failures = BTreeMap<(usize, Cause), (Place, String, u64)>;

impl Campaign<'_> {
    /// The numbers of this shard's draws.
    pub fn numbers(&self) -> impl Iterator<Item = u64> + use<> {
        (self.shard.0 - 1..self.cases).step_by(self.shard.1 as usize)
    }

    /// Tests the construction and every claim.
    pub fn run(&self, file: &CoverFile) -> Result<Report> {
        let claims = Claim::read_all(file)?;
        let max_shapes = self.max_shapes(file);
        let is_plain = |claim: &Claim| {
            claim.at.is_empty()
                && claim.given.is_empty()
                && matches!(claim.kind, Kind::Value { .. } | Kind::Trend { .. })
        };
        let (plain, special): (Vec<_>, Vec<_>) = claims
            .iter()
            .filter(|claim| is_general(claim))
            .cloned()
            .partition(is_plain);
        let mut tracks = vec![Track::of_construction(file, plain, max_shapes)?];
        for claim in &special {
            tracks.push(Track::of_claim(file, claim, max_shapes)?);
        }
        let mut report = self.follow(file, &tracks)?;
        // What is said of one member, or of a minimum, is judged as `verify` would.
        for claim in claims
            .iter()
            .filter(|claim| !is_general(claim) || matches!(claim.kind, Kind::Minimum(_)))
        {
            let has_finding = report
                .findings
                .iter()
                .any(|finding| finding.claim.as_ref() == Some(&claim.name));
            if !has_finding && self.shard.0 == 1 {
                self.judge_once(file, claim, &mut report)?;
            }
        }
        Ok(concluded(report))
    }

    /// Tests one general claim, and nothing else.
    pub fn run_on_claim(&self, file: &CoverFile, claim: &Claim) -> Result<Report> {
        let track = Track::of_claim(file, claim, self.max_shapes(file))?;
        self.follow(file, &[track]).map(concluded)
    }

    fn max_shapes(&self, file: &CoverFile) -> usize {
        let own = || {
            file.cover()
                .ok()
                .and_then(|cover| copies_near_tile(&cover, MAX_COPIES))
        };
        self.max_shapes
            .unwrap_or_else(|| USUAL_MAX_SHAPES.max(GROWTH * own().unwrap_or(0)))
    }

    fn follow(&self, file: &CoverFile, tracks: &[Track]) -> Result<Report> {
        let mut report = Report {
            name: file.name().into(),
            status: "",
            seed: self.seed,
            draws: 0,
            varied: tracks[0]
                .space
                .axes
                .iter()
                .map(|axis| axis.name.clone())
                .collect(),
            findings: Vec::new(),
            undecided: Tally::default(),
            degenerate: Tally::default(),
            oversized: Tally::default(),
        };
        // A track with nothing to vary has one member, which the first draw tests.
        let is_live =
            |track: &Track, number: u64| number < self.shard.1 || !track.space.axes.is_empty();
        let draw = |&number: &u64| {
            let live = tracks
                .iter()
                .enumerate()
                .filter(|(_, track)| is_live(track, number));
            let trials = live
                .map(|(place, track)| Ok((place, track.run(self.seed, number)?)))
                .collect::<Result<Vec<_>>>();
            (self.progress)();
            trials
        };
        let mut numbers = self
            .numbers()
            .take_while(|&number| tracks.iter().any(|track| is_live(track, number)));
        let mut failures = Failures::new();
        loop {
            let batch: Vec<_> = numbers.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                break;
            }
            for trials in batch
                .par_iter()
                .with_max_len(1)
                .map(draw)
                .collect::<Vec<_>>()
            {
                self.record(tracks, trials?, &mut report, &mut failures);
            }
        }
        let shrunk = failures
            .into_par_iter()
            .map(|((track, cause), (place, evidence, draws))| Finding {
                draws,
                ..self.finding(&tracks[track], cause, place, evidence)
            });
        report.findings = shrunk.collect();
        Ok(report)
    }

    fn record(
        &self,
        tracks: &[Track],
        trials: Vec<(usize, Trial)>,
        report: &mut Report,
        failures: &mut Failures,
    ) {
        report.draws += 1;
        let mut is_undecided = false;
        for (number, trial) in trials {
            let track = &tracks[number];
            let note = |tally: &mut Tally, (place, detail): (Place, String)| {
                tally.count += 1;
                tally
                    .example
                    .get_or_insert_with(|| self.example(track, &place, detail));
            };
            let mut seen = Vec::new();
            for (cause, place, evidence) in trial.failures {
                failures
                    .entry((number, cause))
                    .or_insert((place, evidence, 0))
                    .2 += u64::from(!seen.contains(&cause));
                seen.push(cause);
            }
            if let Some(entry) = trial.undecided.filter(|_| !is_undecided) {
                is_undecided = true;
                note(&mut report.undecided, entry);
            }
            trial
                .degenerate
                .into_iter()
                .for_each(|entry| note(&mut report.degenerate, entry));
            for place in trial.oversized {
                let detail = format!(
                    "more than {} shapes reach the tile; raise --max-shapes to prove such members",
                    track.max_shapes
                );
                note(&mut report.oversized, (place, detail));
            }
        }
    }

    fn judge_once(&self, file: &CoverFile, claim: &Claim, report: &mut Report) -> Result<()> {
        let outcome = claim.judge(file, Effort::THOROUGH)?;
        let example = Example::new(self.cover_name, file.settings().to_vec(), outcome.detail);
        let Some(failure) = outcome.failure else {
            // Draws are the only test of a minimum that has no formula, and they have been made.
            if outcome.status == Status::Undecided && !is_general(claim) {
                report.undecided.count += 1;
                report.undecided.example.get_or_insert(example);
            }
            return Ok(());
        };
        let mut finding = Finding {
            cause: cause_name(failure),
            claim: Some(claim.name.clone()),
            draws: 0,
            example,
        };
        if failure == Failure::Beaten {
            let (track, cause) = (
                Track::of_claim(file, claim, MAX_COPIES)?,
                (Some(0), failure),
            );
            let best = |axis: &space::Axis| {
                outcome
                    .best
                    .iter()
                    .find(|best| best.0 == axis.name)
                    .map_or(axis.usual, |best| axis.in_unit(best.1))
            };
            let place: Place = track.space.axes.iter().map(best).collect();
            if let Some(evidence) = track.evidence(&place, cause) {
                finding = self.finding(&track, cause, place, evidence);
            }
        }
        report.findings.push(finding);
        Ok(())
    }

    fn finding(&self, track: &Track, cause: Cause, place: Place, evidence: String) -> Finding {
        let (place, evidence) = track.shrink(cause, place, evidence);
        Finding {
            cause: cause_name(cause.1),
            claim: cause.0.map(|claim| track.claims[claim].name.clone()),
            draws: 0,
            example: self.example(track, &place, evidence),
        }
    }

    fn example(&self, track: &Track, place: &[f64], detail: String) -> Example {
        let settings = [
            track.space.settings(place),
            track.space.file.settings().to_vec(),
        ]
        .concat();
        Example::new(self.cover_name, settings, detail)
    }
}

fn concluded(mut report: Report) -> Report {
    report.status = match (report.findings.is_empty(), report.undecided.count) {
        (false, _) => "finding",
        (true, 0) => "clean",
        (true, _) => "undecided",
    };
    report
}
