//! The flags that say what to prove and how hard to try.

use std::time::Duration;

use crate::prove::Options;
use crate::trusted::number::{parse_decimal, power_of_ten};

#[derive(clap::Args)]
pub(super) struct ProofArguments {
    /// Require every point to lie in this many shapes
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=64))]
    k: u8,
    /// How near 1 the covering scale must be for `tight`; rounded down to a power of ten
    #[arg(long, default_value = "1e-30", value_parser = tolerance_digits, help_heading = "Budgets")]
    tolerance: u32,
    /// Give up after this long, with `undecided`
    #[arg(long, value_name = "SECONDS", value_parser = duration, help_heading = "Budgets")]
    timeout: Option<Duration>,
    /// Give up past this precision
    #[arg(long, value_name = "BITS", default_value_t = Options::default().max_bits, help_heading = "Budgets",
          value_parser = clap::value_parser!(u32).range(64..=1 << 20))]
    max_bits: u32,
    /// Give up past this many cells in one tree of cuts
    #[arg(long, value_name = "N", default_value_t = Options::default().max_cells, help_heading = "Budgets")]
    max_cells: usize,
}

impl ProofArguments {
    /// The clock for `--timeout` starts now.
    pub fn options(&self) -> Options {
        let options = Options {
            k: self.k.into(),
            tolerance_digits: self.tolerance,
            max_bits: self.max_bits,
            max_cells: self.max_cells,
            deadline: None,
            monitor: super::progress::monitor(),
        };
        self.timeout
            .map_or(options.clone(), |timeout| options.with_timeout(timeout))
    }
}

/// The parser for `--digits`.
pub(super) fn digits() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(Options::MAX_DIGITS))
}

fn tolerance_digits(text: &str) -> Result<u32, String> {
    let tolerance = parse_decimal(text)?;
    let digits =
        (1..=Options::MAX_DIGITS).find(|&digits| power_of_ten(-(digits as i32)) <= tolerance);
    digits.ok_or_else(|| format!("the least tolerance is 1e-{}", Options::MAX_DIGITS))
}

pub(super) fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3600.0)];
    let (number, unit) = units
        .iter()
        .find_map(|(name, unit)| Some((text.strip_suffix(name)?, *unit)))
        .unwrap_or((text, 1.0));
    let seconds = number
        .parse()
        .ok()
        .and_then(|count: f64| Duration::try_from_secs_f64(count * unit).ok());
    seconds.ok_or_else(|| "give a number of seconds, or a time such as 500ms or 2m".into())
}
