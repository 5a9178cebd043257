//! The progress line on a terminal.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::prove::Monitor;

/// A quick run shows nothing.
const QUIET: Duration = Duration::from_millis(700);

static LINE: OnceLock<ProgressBar> = OnceLock::new();

pub(super) fn monitor() -> Monitor {
    if !std::io::stderr().is_terminal() {
        return Monitor::default();
    }
    let start = Instant::now();
    Monitor::new(move |progress| {
        if start.elapsed() < QUIET {
            return;
        }
        let (stage, done) = (progress.stage, progress.done);
        LINE.get_or_init(|| line(start))
            .set_message(match progress.total {
                Some(total) => format!("{stage}: {done} of {total}"),
                None if done > 0 => format!("{stage}: {done}"),
                None => stage.into(),
            });
    })
}

fn line(start: Instant) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    let line = ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_elapsed(start.elapsed());
    line.enable_steady_tick(Duration::from_millis(120));
    line
}

/// Takes the line away, before anything else is printed.
pub(super) fn clear() {
    if let Some(line) = LINE.get() {
        line.finish_and_clear();
    }
}
