//! Runs a long call away from the interpreter, and turns its errors into exceptions.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use covercert::prove::{Monitor, Options};
use pyo3::prelude::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// Exact numbers are evaluated recursively, to a depth that the readers limit.
const STACK_BYTES: usize = 64 << 20;
const SIGNAL_CHECKS: Duration = Duration::from_millis(50);

pyo3::import_exception!(covercert._errors, CovercertError);
pyo3::import_exception!(covercert._errors, UndecidedError);

/// Why a call gave no result.
pub enum Failure {
    Refused(covercert::Error),
    Undecided(String),
}

impl From<covercert::Error> for Failure {
    fn from(error: covercert::Error) -> Self {
        Self::Refused(error)
    }
}

impl From<covercert::optimize::Failure> for Failure {
    fn from(failure: covercert::optimize::Failure) -> Self {
        match failure {
            covercert::optimize::Failure::Refused(error) => Self::Refused(error),
            other => Self::Undecided(other.to_string()),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Undecided(reason) => UndecidedError::new_err(reason),
            Failure::Refused(error) => CovercertError::new_err((
                error.to_string(),
                error.hint().map(String::from),
                format!("{:?}", error.kind()),
                error.position(),
            )),
        }
    }
}

pub fn parsed<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|cause| {
        let cause = cause.to_string();
        CovercertError::new_err(format!(
            "a bad option: {}",
            cause.split(" at line").next().unwrap_or_default()
        ))
    })
}

#[derive(Deserialize)]
struct Budget {
    k: Option<usize>,
    timeout: Option<f64>,
    tolerance_digits: Option<u32>,
}

/// The proof options among a call's options.
pub fn proof_options(json: &str) -> PyResult<Options> {
    let (budget, mut options) = (parsed::<Budget>(json)?, Options::default());
    options.k = budget.k.unwrap_or(options.k);
    options.tolerance_digits = budget.tolerance_digits.unwrap_or(options.tolerance_digits);
    let timeout = budget.timeout.map(Duration::try_from_secs_f64).transpose();
    let timeout = timeout.map_err(|_| {
        CovercertError::new_err("a timeout is a number of seconds, and not negative")
    })?;
    Ok(timeout.map_or(options.clone(), |timeout| options.with_timeout(timeout)))
}

/// Does the work without the GIL. A signal such as Ctrl-C cancels it, and is raised at once.
///
/// The threads are made for each call, so that a forked process has working ones too.
pub fn run<T: Send + 'static>(
    py: Python,
    monitor: &Monitor,
    work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .panic_handler(|_| {})
        .build();
    let pool =
        pool.map_err(|cause| CovercertError::new_err(format!("cannot start threads: {cause}")))?;
    let (sender, mut receiver) = channel();
    pool.spawn(move || drop(sender.send(work())));
    loop {
        let received;
        (received, receiver) = py.detach(move || (receiver.recv_timeout(SIGNAL_CHECKS), receiver));
        match received {
            Ok(result) => return Ok(result?),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| monitor.cancel())?
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(CovercertError::new_err("covercert failed; this is a bug"));
            }
        }
    }
}
