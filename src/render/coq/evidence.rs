//! What a tree and a witness share on their way to Coq.
//!
//! The library has intervals and no algebra, so every test must pass with room to spare. Each is
//! tried here first, to refuse early and to learn the precision that it takes.

use crate::trusted::check::Rejection;
use crate::trusted::number::Real;
use crate::{Error, ErrorKind, Result};

pub(super) const MAX_BITS: u32 = 8_192;

/// A term for the library's tactic, and the precision in bits at which it passes here.
pub(super) struct Evidence<T> {
    pub terms: T,
    pub bits: u32,
}

/// What `check` has accepted is read again, so a fault is a bug.
pub(super) fn reread<T>(outcome: std::result::Result<T, impl Into<Rejection>>) -> Result<T> {
    outcome.map_err(|fault| Error::new(ErrorKind::Contradiction, fault.into().to_string()))
}

/// The precision that the tests so far have needed.
pub(super) struct Precision(pub u32);

impl Precision {
    pub fn shows_positive(&mut self, value: &Real) -> bool {
        let ladder = std::iter::successors(Some(self.0), |bits| {
            Some(bits + bits.next_multiple_of(256) / 4)
        });
        let mut signs = (ladder.take_while(|&bits| bits <= MAX_BITS))
            .filter_map(|bits| Some((bits, value.enclose(bits).sign()?)));
        signs.next().is_some_and(|(bits, sign)| {
            self.0 = bits;
            sign.is_gt()
        })
    }

    pub fn shows_all(&mut self, values: impl IntoIterator<Item = Real>) -> bool {
        values.into_iter().all(|value| self.shows_positive(&value))
    }
}
