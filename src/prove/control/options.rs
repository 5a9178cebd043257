//! What to prove, and how hard to try.

use std::fmt;
use std::time::{Duration, Instant};

use super::Monitor;
use crate::trusted::number::DEFAULT_MAX_BITS;
use crate::{Cover, CoverFile, Error, Result};

/// The settings of a proof. Start from [`Options::default`] and change fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How many shapes must hold each point, from 1 to 64. The default, 1, leaves that to the
    /// cover file's own `k`.
    pub k: usize,
    /// `tight` means a covering scale within 10 to minus this of 1. The default is 30.
    pub tolerance_digits: u32,
    /// The precision past which to give up, in bits.
    pub max_bits: u32,
    /// The most cells that one tree of cuts may have.
    pub max_cells: usize,
    /// When to give up. The default is never.
    pub deadline: Option<Instant>,
    /// Hears of progress, and can cancel the call.
    pub monitor: Monitor,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            k: 1,
            tolerance_digits: 30,
            max_bits: DEFAULT_MAX_BITS,
            max_cells: 250_000,
            deadline: None,
            monitor: Monitor::default(),
        }
    }
}

impl Options {
    /// The most decimals that may be asked for.
    pub(crate) const MAX_DIGITS: u32 = 1_000;

    /// Sets the deadline this far from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(timeout),
            ..self
        }
    }

    /// With `k`, if it is left at 1, taken from the cover's file.
    pub(crate) fn for_cover(&self, cover: &Cover) -> Self {
        self.or_k(cover.k)
    }

    pub(crate) fn for_file(&self, file: &CoverFile) -> Self {
        self.or_k(file.k)
    }

    fn or_k(&self, k: usize) -> Self {
        let k = if self.k == 1 { k } else { self.k };
        Self { k, ..self.clone() }
    }

    /// Fails once the call is cancelled or its deadline has passed.
    pub(crate) fn check_time(&self) -> std::result::Result<(), Undecided> {
        if self.monitor.is_cancelled() {
            return Err(Undecided::Cancelled);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Undecided::Time),
            _ => Ok(()),
        }
    }

    pub(crate) fn validate(&self, digits: u32) -> Result<()> {
        if !(1..=64).contains(&self.k) {
            return Err(Error::limit("k must be from 1 to 64"));
        }
        if digits > Self::MAX_DIGITS || !(1..=Self::MAX_DIGITS).contains(&self.tolerance_digits) {
            return Err(Error::limit(format!(
                "at most {} digits may be asked for",
                Self::MAX_DIGITS
            )));
        }
        Ok(())
    }
}

/// Nothing was proved. It displays as the budget that ran out, and how to raise it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    /// The deadline passed.
    Time,
    /// A tree of cuts grew past this many cells.
    Cells(usize),
    /// Neither a proof nor a witness was found with this many bits.
    Precision(u32),
    /// [`Monitor::cancel`] was called.
    Cancelled,
    /// Walls and outlines cross each other more often than this.
    Crossings(usize),
    /// There are more pairs than this of a site and a triangle of the floor that it sees.
    Views(usize),
}

impl fmt::Display for Undecided {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time => write!(out, "the time ran out; raise --timeout"),
            Self::Cancelled => write!(out, "the run was cancelled"),
            Self::Crossings(most) => write!(out, "walls and outlines cross more than {most} times"),
            Self::Views(most) => write!(
                out,
                "the sites' views have more than {most} parts; give them a shorter range"
            ),
            Self::Cells(cells) => write!(
                out,
                "the proof needs more than {cells} cells; raise --max-cells"
            ),
            Self::Precision(bits) => write!(
                out,
                "no proof and no witness was found within {bits} bits; raise --max-bits"
            ),
        }
    }
}

impl std::error::Error for Undecided {}

pub(crate) struct Budget<'a>(pub &'a Options);

impl Budget<'_> {
    pub fn check(&self, cells: usize) -> std::result::Result<(), Undecided> {
        self.0.check_time()?;
        if cells > self.0.max_cells {
            return Err(Undecided::Cells(self.0.max_cells));
        }
        Ok(())
    }
}
