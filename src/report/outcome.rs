//! The verdict with what it leaves uncovered, on a plane or on the ground.

use crate::layout::Charts;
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
    /// The covering scale of a cover with a gap; and of one without.
    pub scale: [bool; 2],
}

pub(super) struct Outcome {
    pub decision: Decision,
    pub coverage: Option<Coverage>,
    pub gaps: std::result::Result<Gaps, Undecided>,
    pub scale: Option<Enclosure>,
}

pub(super) fn on_plane(scene: &Scene, wanted: Wanted, options: &Options) -> Result<Outcome> {
    options.monitor.report("proving", 0, None);
    let (decision, open) = prove::decide_with_boxes(scene, options)?;
    let digits = wanted.digits.unwrap_or(0).max(SHARE_DIGITS);
    let survey = || match decision.verdict {
        Verdict::Covered => (
            Coverage::of_scene(scene, &Bounds::exact(0.0).into(), digits),
            Ok(Gaps::default()),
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
        Verdict::Gap if wanted.scale[0] => repair::of_gap(scene, &open, wanted.digits, options),
        Verdict::Covered | Verdict::Tight if wanted.scale[1] => {
            repair::of_any(scene, wanted.digits, options)
        }
        _ => None,
    };
    let ((coverage, gaps), scale) = rayon::join(survey, scale);
    Ok(Outcome {
        decision,
        coverage,
        gaps,
        scale,
    })
}

/// Grown by the tolerance the shapes cover, so they leave no more than that growth adds.
fn left_by_tight(scene: &Scene, options: &Options) -> Interval {
    let growth =
        Real::from((power_of_ten(-(options.tolerance_digits as i32)) + 1u32).square() - 1u32);
    let added =
        scene.cover.density() * scene.cover.region.area() * growth / scene.frame.unit.square();
    Interval::new(rug::Float::new(64), added.enclose(128).hi().clone())
}

/// Also says whether the verdict holds on the ground. If not, it is that of the plane layout.
pub(super) fn on_ground(
    scene: &Scene,
    charts: &Charts,
    wanted: Wanted,
    options: &Options,
) -> Result<(Outcome, bool)> {
    let survey = match charts.survey(wanted.listing, options) {
        Ok(survey) => survey,
        Err(cause) => {
            let decision = Decision::undecided(&cause);
            return Ok((
                Outcome {
                    decision,
                    coverage: None,
                    gaps: Err(cause),
                    scale: None,
                },
                false,
            ));
        }
    };
    let proved = match (survey.covered, survey.gaps.listed.first()) {
        (Some(true), _) => Some(Decision::new(Verdict::Covered)),
        (Some(false), Some(gap)) => Some(Decision::gap(gap.witness.clone())),
        _ => None,
    };
    let holds = proved.is_some();
    let decision = proved.map_or_else(|| prove::decide_scene(scene, options), Ok)?;
    let has_gap = decision.verdict == Verdict::Gap;
    let scale = wanted.scale[usize::from(!has_gap)]
        .then(|| charts.covering_scale(options))
        .flatten();
    Ok((
        Outcome {
            decision,
            coverage: survey.coverage,
            gaps: Ok(survey.gaps),
            scale,
        },
        holds,
    ))
}
