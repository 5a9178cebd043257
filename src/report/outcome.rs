//! The verdict with what it leaves uncovered, on a plane or on the ground.

use crate::layout::{Charts, GroundVerdict};
use crate::prove::area::{Coverage, SHARE_DIGITS};
use crate::prove::filter::Scene;
use crate::prove::gaps::{self, Gaps, Listing};
use crate::prove::{self, Decision, Options, Undecided, Verdict, repair};
use crate::trusted::number::{Bounds, Interval, Real, power_of_ten};
use crate::{Enclosure, Result};

/// What to find beside the verdict.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub listing: Listing,
    /// The decimals of the share and the scale, where more than the usual are asked for.
    pub digits: Option<u32>,
    /// The covering scale, if there is a gap.
    pub repair: bool,
    /// The covering scale, if there is none.
    pub spare: bool,
}

impl Wanted {
    /// Only the verdict and the share.
    pub const SHARE: Self = Self {
        listing: Listing::NONE,
        digits: None,
        repair: false,
        spare: false,
    };
}

pub(super) struct Outcome {
    pub decision: Decision,
    pub coverage: Option<Coverage>,
    pub gaps: std::result::Result<Gaps, Undecided>,
    pub scale: Option<Enclosure>,
}

impl Outcome {
    pub fn new(
        decision: Decision,
        coverage: Option<Coverage>,
        mut gaps: std::result::Result<Gaps, Undecided>,
        scale: Option<Enclosure>,
    ) -> Self {
        if let (Ok(gaps), Some(coverage)) = (&mut gaps, &coverage) {
            gaps.fit_within(&coverage.uncovered_area);
        }
        Self {
            decision,
            coverage,
            gaps,
            scale,
        }
    }
}

pub(super) fn on_plane(scene: &Scene, wanted: Wanted, options: &Options) -> Result<Outcome> {
    options.monitor.report("proving", 0, None);
    let (decision, open) = prove::decide_with_boxes(scene, options)?;
    let digits = wanted.digits.unwrap_or(0).max(SHARE_DIGITS);
    let survey = || match decision.verdict {
        Verdict::Covered => (
            Coverage::of_scene(scene, &Bounds::exact(0.0).into(), digits),
            Ok(Gaps::none()),
        ),
        Verdict::Tight => (
            Coverage::of_scene(scene, &left_by_tight(scene, options), digits),
            Ok(Gaps::default()),
        ),
        Verdict::Gap | Verdict::Undecided => gaps::survey(
            scene,
            &open,
            decision.witness.as_ref(),
            wanted.listing,
            digits,
            options,
        ),
    };
    let scale = || match decision.verdict {
        Verdict::Gap if wanted.repair => repair::of_gap(scene, &open, wanted.digits, options),
        Verdict::Covered | Verdict::Tight if wanted.spare => {
            repair::of_any(scene, wanted.digits, options)
        }
        _ => None,
    };
    let ((coverage, gaps), scale) = rayon::join(survey, scale);
    Ok(Outcome::new(decision, coverage, gaps, scale))
}

/// Grown by the tolerance the shapes cover, so they leave no more than that growth adds.
fn left_by_tight(scene: &Scene, options: &Options) -> Interval {
    let growth =
        Real::from((power_of_ten(-(options.tolerance_digits as i32)) + 1u32).square() - 1u32);
    let added =
        scene.cover.density() * scene.cover.region.area() * growth / scene.frame.unit.square();
    Interval::new(rug::Float::new(64), added.enclose(128).hi().clone())
}

/// It is given no scene, so it has no plane layout to fall back on.
pub(super) fn on_ground(charts: &Charts, wanted: Wanted, options: &Options) -> Outcome {
    let survey = match charts.survey(wanted.listing, options) {
        Ok(survey) => survey,
        Err(cause) => return Outcome::new(Decision::undecided(&cause), None, Err(cause), None),
    };
    let undecided = Decision::unsettled;
    let decision = match (survey.verdict, survey.gaps.listed.first()) {
        (GroundVerdict::Covered, _) => Decision::new(Verdict::Covered),
        (_, Some(gap)) => Decision::gap(gap.witness.clone()),
        (GroundVerdict::NotPlaced, None) => {
            undecided("a range is too long for the map, and geodesics alone did not settle it")
        }
        (_, None) => undecided("on the ground, the margin is less than the error of the map"),
    };
    let has_gap = decision.verdict == Verdict::Gap;
    let is_wanted = if has_gap { wanted.repair } else { wanted.spare };
    let scale = is_wanted.then(|| charts.covering_scale(has_gap, options));
    Outcome::new(decision, survey.coverage, Ok(survey.gaps), scale.flatten())
}
