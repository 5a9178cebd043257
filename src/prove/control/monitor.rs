//! What a long call shares with whoever waits for it.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How far a call has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is being done, in words.
    pub stage: &'a str,
    /// The steps of this stage that are finished.
    pub done: u64,
    /// All its steps, where that is known.
    pub total: Option<u64>,
}

type Listener = AssertUnwindSafe<Box<dyn Fn(Progress<'_>) + Send + Sync>>;

/// Hears of a call's progress, and cancels it. Clones share one state.
///
/// ```
/// use covercert::prove::{Monitor, Options, Verdict};
///
/// let mut options = Options::default();
/// options.monitor = Monitor::new(|progress| println!("{}", progress.stage));
/// options.monitor.cancel();
/// let cover = covercert::CoverFile::model("m1").unwrap().cover()?;
/// assert_eq!(covercert::prove::decide(&cover, &options)?.verdict, Verdict::Undecided);
/// # Ok::<(), covercert::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<Listener>>,
}

impl Monitor {
    /// The listener may be called often, and from any thread.
    pub fn new(listener: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self {
            cancelled: Arc::default(),
            listener: Some(Arc::new(AssertUnwindSafe(Box::new(listener)))),
        }
    }

    /// Asks the call to end soon. A proof then says `undecided`, and a search keeps its best.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub(crate) fn report(&self, stage: &str, done: u64, total: Option<u64>) {
        if let Some(listener) = &self.listener {
            (listener.0)(Progress { stage, done, total });
        }
    }

    /// Is cancelled with this one, but reports nothing: for calls within a longer call.
    pub(crate) fn silent(&self) -> Self {
        Self {
            cancelled: self.cancelled.clone(),
            listener: None,
        }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Monitor")
            .field("cancelled", &self.is_cancelled())
            .finish_non_exhaustive()
    }
}
