//! Times jobs, and prints them as a Markdown table. Words after `--` pick jobs by name.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A job is repeated for this long, and at least so many times.
const DURATION: Duration = Duration::from_secs(3);
const MIN_RUNS: usize = 5;

pub struct Table {
    wanted: Vec<String>,
}

impl Table {
    pub fn start() -> Self {
        println!("| Job | Runs | Least | Median |\n|---|--:|--:|--:|");
        let words = std::env::args().skip(1);
        Self {
            wanted: words.filter(|word| !word.starts_with("--")).collect(),
        }
    }

    pub fn time<Output>(&self, name: &str, job: impl Fn() -> Output) {
        if !self.wanted.is_empty() && !self.wanted.iter().any(|word| name.contains(word)) {
            return;
        }
        let (mut runs, began) = (Vec::new(), Instant::now());
        while runs.len() < MIN_RUNS || began.elapsed() < DURATION {
            let start = Instant::now();
            black_box(job());
            runs.push(start.elapsed());
        }
        runs.sort();
        let (count, least, median) = (runs.len(), runs[0], runs[runs.len() / 2]);
        println!("| {name} | {count} | {least:.3?} | {median:.3?} |");
    }
}
