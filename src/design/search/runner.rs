//! Makes starts in batches, and keeps the best that they find.
//!
//! A start's random numbers follow from the seed and its number, and it sees only what earlier
//! batches found. So the result does not depend on the number of threads.

use std::ops::Deref;
use std::time::{Duration, Instant};

use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::found::Run;
use super::options::SearchOptions;
use crate::prove::erased::OrderBy;
use crate::prove::erased::parallel;

/// How many distinct candidates are kept for later starts to improve.
const POOL: usize = 30;
/// With no other limit, a search ends after this long, or once it has made this many starts and
/// `STALE_FACTOR` times as many as its best took.
const USUAL_TIME: Duration = Duration::from_secs(60);
const USUAL_STARTS: u64 = 1_000;
const STALE_FACTOR: u64 = 5;
/// A batch is this part of the starts before it, within these limits. Early starts then soon learn
/// from one another, and later ones keep many threads busy.
const BATCH_DIVISOR: u64 = 8;
const MIN_BATCH: u64 = 4;
const MAX_BATCH: u64 = 512;
/// Values within this part of one another stand for the same local minimum.
const SAME_MINIMUM: f64 = 1e-5;
/// A lesser part than this is no gain, but the best found again.
const LEAST_GAIN: f64 = 1e-9;

/// The start that found a candidate. The default stands for an earlier search.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    /// Counted from 1.
    start: u64,
    /// When it ended.
    seconds: f64,
}

/// A member of the pool.
#[derive(Clone)]
pub(super) struct Entry<Candidate> {
    pub candidate: Candidate,
    pub origin: Origin,
}

impl<Candidate> Deref for Entry<Candidate> {
    type Target = Candidate;

    fn deref(&self) -> &Candidate {
        &self.candidate
    }
}

/// What a search takes over from earlier ones.
pub(super) struct Resumed<Candidate> {
    pub candidates: Vec<Candidate>,
    /// Mixed into the seed, so that the earlier starts are not made again.
    pub salt: u64,
}

impl Run {
    /// Names the start that found the result.
    pub(super) fn credit(&mut self, origin: Origin) {
        (self.best_start, self.best_seconds) = (origin.start, origin.seconds);
    }
}

pub(super) trait Problem: Sync {
    type Candidate: Clone + Send + Sync;

    /// From nothing, or from the pool, whose best is first. It ends soon once `go_on` is false.
    fn start(
        &self,
        pool: &[Entry<Self::Candidate>],
        random: &mut ChaCha8Rng,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<Self::Candidate>;

    /// What is made least.
    fn value(&self, candidate: &Self::Candidate) -> f64;

    /// Sorts the pool, and drops what is of no further use.
    fn tidy(&self, pool: &mut Vec<Entry<Self::Candidate>>) {
        pool.order_by(|a, b| self.value(a).total_cmp(&self.value(b)));
        pool.dedup_by(|worse, better| {
            self.value(worse) < self.value(better) * (1.0 + SAME_MINIMUM)
        });
    }

    /// Whether nothing better exists.
    fn is_least(&self, _: &Self::Candidate) -> bool {
        false
    }
}

/// A member of the pool, the better the likelier.
pub(super) fn pick<'a, T>(pool: &'a [Entry<T>], random: &mut impl Rng) -> Option<&'a T> {
    let rank = random.random::<f64>().powi(2) * pool.len() as f64;
    pool.get(rank as usize).map(Entry::deref)
}

/// The value that a candidate must beat to enter the pool.
pub(super) fn cutoff<P: Problem>(problem: &P, pool: &[Entry<P::Candidate>]) -> f64 {
    pool.get(POOL - 1)
        .map_or(f64::INFINITY, |last| problem.value(last))
}

/// Returns the pool, the best first. The run credits the start that found the first; a caller that
/// proves another must credit that.
pub(super) fn run<P: Problem>(
    problem: &P,
    Resumed { candidates, salt }: Resumed<P::Candidate>,
    options: &SearchOptions,
) -> (Vec<Entry<P::Candidate>>, Run) {
    let entries = |candidates: Vec<_>, origin| {
        candidates
            .into_iter()
            .map(move |candidate| Entry { candidate, origin })
    };
    let mut pool: Vec<_> = entries(candidates, Origin::default()).collect();
    let (began, limits, mut run) = (Instant::now(), &options.proof, Run::default());
    let is_open = options.starts.is_none() && limits.deadline.is_none();
    let go_on = || limits.check_time().is_ok() && !(is_open && began.elapsed() > USUAL_TIME);
    let value = |pool: &[Entry<P::Candidate>]| {
        pool.first()
            .map_or(f64::INFINITY, |best| problem.value(best))
    };
    let (shard, shards) = options.shard;
    problem.tidy(&mut pool);
    loop {
        let is_stale = is_open
            && options.until.is_none()
            && run.starts >= USUAL_STARTS.max(STALE_FACTOR * run.best_start);
        let is_there = options.until.is_some_and(|enough| value(&pool) <= enough)
            || pool.first().is_some_and(|best| problem.is_least(best));
        let batch = (run.starts / BATCH_DIVISOR).clamp(MIN_BATCH, MAX_BATCH);
        let end = (run.starts + batch).min(options.starts.unwrap_or(u64::MAX));
        if is_stale || is_there || end == run.starts || (run.starts > 0 && !go_on()) {
            break;
        }
        limits.monitor.report(
            &format!("best {:.9}, starts", value(&pool)),
            run.starts,
            options.starts,
        );
        let start = |&number: &u64| {
            let mut random = ChaCha8Rng::seed_from_u64(options.seed ^ salt);
            random.set_stream(number.wrapping_mul(shards).wrapping_add(shard));
            (number == 0 || go_on())
                .then(|| (problem.start(&pool, &mut random, &go_on), began.elapsed()))
        };
        let numbers = Vec::from_iter(run.starts..end);
        for (found, time) in parallel::map(&numbers, start).into_iter().flatten() {
            let before = value(&pool);
            run.starts += 1;
            let origin = Origin {
                start: run.starts,
                seconds: time.as_secs_f64(),
            };
            pool.extend(entries(found, origin));
            problem.tidy(&mut pool);
            pool.truncate(POOL);
            if value(&pool) < before * (1.0 - LEAST_GAIN) {
                run.credit(origin);
            }
        }
    }
    (run.seconds, run.interrupted) = (began.elapsed().as_secs_f64(), limits.monitor.is_cancelled());
    (pool, run)
}
