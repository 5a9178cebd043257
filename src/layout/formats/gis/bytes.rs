//! Reads numbers off the front of a slice, and fails where it ends.

use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Bytes<'a> {
    pub rest: &'a [u8],
    pub is_big_endian: bool,
}

impl<'a> Bytes<'a> {
    pub fn little(rest: &'a [u8]) -> Self {
        Self {
            rest,
            is_big_endian: false,
        }
    }

    pub fn big(rest: &'a [u8]) -> Self {
        Self {
            rest,
            is_big_endian: true,
        }
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let parts = self.rest.split_at_checked(count);
        let (taken, rest) = parts.ok_or_else(|| Error::input("it is cut short or damaged"))?;
        self.rest = rest;
        Ok(taken)
    }

    pub fn after(mut self, count: usize) -> Result<Self> {
        self.take(count).map(|_| self)
    }

    /// An unsigned integer of up to eight bytes.
    pub fn bits(&mut self, size: usize) -> Result<u64> {
        let (bytes, shift_in) = (self.take(size)?.iter(), |sum, &byte| {
            sum << 8 | u64::from(byte)
        });
        Ok(match self.is_big_endian {
            true => bytes.fold(0, shift_in),
            false => bytes.rev().fold(0, shift_in),
        })
    }

    /// As [`Self::bits`], of up to four bytes.
    pub fn count(&mut self, size: usize) -> Result<usize> {
        self.bits(size).map(|bits| bits as usize)
    }

    pub fn float(&mut self) -> Result<f64> {
        self.bits(8).map(f64::from_bits)
    }

    pub fn point(&mut self) -> Result<[f64; 2]> {
        Ok([self.float()?, self.float()?])
    }
}

/// Says which part of which file an error is about.
pub(super) fn within(place: impl std::fmt::Display) -> impl FnOnce(Error) -> Error {
    move |error| {
        Error::new(
            error.kind(),
            format!("cannot read {place}: {}", error.message()),
        )
    }
}

pub(super) fn damaged() -> Error {
    Error::input("it is damaged")
}
