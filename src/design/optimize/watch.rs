//! What a long run shares with whoever waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use indicatif::ProgressBar;

/// A progress display, and the two ways to end a search early.
#[derive(Clone)]
pub(crate) struct Watch {
    pub progress: ProgressBar,
    pub stop: Arc<AtomicBool>,
    pub deadline: Option<Instant>,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            progress: ProgressBar::hidden(),
            stop: Arc::default(),
            deadline: None,
        }
    }
}

impl Watch {
    pub fn interrupted(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Ends with this one, but shows nothing.
    pub fn silent(&self) -> Self {
        Self {
            progress: ProgressBar::hidden(),
            ..self.clone()
        }
    }

    pub fn say(&self, message: impl Into<String>) {
        self.progress.set_message(message.into());
    }

    /// Counts one step of the work.
    pub fn tick(&self) {
        self.progress.inc(1);
    }
}
