//! A proposed cover by discs, put to `verify`.

use crate::design::engine::float_cover::Vector;
use crate::design::proved::{Failure, ROUNDING_OPENS_GAPS, untimed};
use crate::design::search::found::{Found, Run, Site};
use crate::design::search::options::SearchOptions;
use crate::layout::Layout;
use crate::prove::Verdict;
use crate::report::{self, Input, Request};
use crate::{Result, Verification};

/// What `verify` says of a cover, as far as a search needs it.
pub(super) struct Checked {
    input: Input,
    pub verification: Verification,
    /// On the ground too, if that is where the region lies.
    pub covers: bool,
    pub radius_needed: Option<f64>,
    /// A point of each of the largest gaps, in the cover's coordinates.
    pub gaps: Vec<Vector>,
}

impl Checked {
    pub fn new(input: Input, options: &SearchOptions) -> Result<Self> {
        options.proof.monitor.report("proving", 0, None);
        let found = report::verify(&input, &Request::default(), &untimed(&options.proof))?;
        let covers = found.verification.decision.verdict == Verdict::Covered
            && found.on_ground != Some(false);
        let gaps = found
            .largest_gaps
            .iter()
            .map(|gap| gap.exact_witness.point().to_f64())
            .collect();
        let radius_needed = found
            .radius_needed
            .as_ref()
            .map(|needed| needed.hi().to_f64());
        let verification = found.verification.clone();
        drop(found);
        Ok(Self {
            input,
            verification,
            covers,
            radius_needed,
            gaps,
        })
    }

    pub fn undecided(&self) -> Failure {
        let reason = self.verification.decision.reason.clone();
        Failure::Undecided(reason.unwrap_or(ROUNDING_OPENS_GAPS.into()))
    }

    pub fn into_found(
        self,
        goal: String,
        radius: String,
        sites: Vec<Site>,
        run: Run,
        options: &SearchOptions,
    ) -> Found {
        Found {
            goal,
            verdict: self.verification.decision.verdict,
            k: options.proof.k,
            shapes: self.input.cover().shape_count(),
            radius: Some(radius),
            unit: self.input.layout().and_then(Layout::plane_unit),
            density_bound: self.verification.density.upper(),
            added: None,
            lower_bound: None,
            run,
            sites,
            cover: self.input,
        }
    }
}
