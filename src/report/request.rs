//! What a caller asks for.

use crate::prove::gaps::Listing;

/// How many gaps a report leads with.
pub(super) const LARGEST_GAPS: usize = 3;
/// The significant digits of the radius needed, unless more are asked for.
pub(super) const RADIUS_DIGITS: u32 = 12;

/// What to find beyond the verdict. Start from [`Request::default`] and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The decimals of each figure. The default is 30 for a density or a bound, and 6 for a share.
    pub digits: Option<u32>,
    /// Write the proof as a certificate.
    pub certificate: bool,
    /// List every gap.
    pub gaps: bool,
    /// List the shapes that can each be removed.
    pub removable: bool,
    /// Also run the sampler and the polygon union.
    pub cross_check: bool,
}

impl Request {
    pub(super) fn listing(&self) -> Listing {
        match self.gaps {
            true => Listing::All,
            false => Listing::Largest(LARGEST_GAPS),
        }
    }

    pub(crate) fn decimals(&self) -> u32 {
        self.digits.unwrap_or(30)
    }
}
