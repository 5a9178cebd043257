//! The sampler, the polygon union and the proof, side by side.

use serde::Serialize;

use crate::Verification;
use crate::prove::filter::Scene;
use crate::prove::overlay;
use crate::prove::sample;
use crate::prove::{Options, Undecided, Verdict};
use crate::{Error, ErrorKind, Result};

const SAMPLES: usize = 20_000;
const SEGMENTS: usize = 256;
/// Floats and snapping can be off by this much, so less is no evidence.
const DOUBT: f64 = 1e-6;

/// What three independent methods say. Only the proof decides.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CrossCheck {
    /// What seeded points show, in words.
    pub sampler: String,
    /// What inscribed and circumscribed polygons show, in words.
    pub polygons: String,
    /// The verdict.
    pub proof: Verdict,
    /// The density lies between those of the inscribed and the circumscribed polygons.
    pub polygon_density: [f64; 2],
    /// False for longitude and latitude, where all of this is about the plane layout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_ground: Option<bool>,
}

impl CrossCheck {
    /// `found` has the figures to check besides the verdict, if they are about this scene.
    pub(super) fn new(
        scene: &Scene,
        options: &Options,
        proof: Verdict,
        found: Option<&Verification>,
    ) -> Result<std::result::Result<Self, Undecided>> {
        scene.checked_partition()?;
        let bare = overlay::uncovered_share_in_time(scene, SEGMENTS, options);
        let (bare, density) = match bare
            .and_then(|bare| Ok((bare, overlay::density_in_time(scene, SEGMENTS, options)?)))
        {
            Ok(brackets) => brackets,
            Err(cause) => return Ok(Err(cause)),
        };
        let need = sample::neediest_point(scene, options.k, SAMPLES, 1)
            .map_or(0.0, |sampled| sampled.need);
        let smallest = scene
            .floats
            .iter()
            .map(|rough| rough.axes()[0].cross(&rough.axes()[1]))
            .fold(1.0, f64::min);
        // Shapes that floats cannot place give no evidence either way.
        let placed = scene
            .floats
            .iter()
            .all(|rough| rough.error < 1e-9 * smallest.sqrt());
        let unplaced = || "cannot tell: the sizes differ too widely for floats".to_owned();
        let sampler = match need {
            _ if !placed => unplaced(),
            _ if need > 1.0 + DOUBT => "a gap: it found a point outside the shapes".into(),
            _ => format!(
                "no gap seen: the neediest of {SAMPLES} points, after climbing, needs a scale of {need:.9}"
            ),
        };
        let polygons = match (bare.low > DOUBT, bare.high > 0.0) {
            _ if !placed => unplaced(),
            (true, _) => format!(
                "a gap: even the circumscribed polygons leave {:.3e} of the tile",
                bare.low
            ),
            (_, true) => format!(
                "cannot tell: they leave between {:.3e} and {:.3e} of the tile",
                bare.low, bare.high
            ),
            _ => "no gap seen: the inscribed polygons cover, as far as snapping shows".into(),
        };
        let integrated = found.map_or_else(
            || scene.cover.density().to_f64(),
            |found| found.density.to_f64(),
        );
        let repair = found
            .and_then(|found| found.repair_factor.as_ref()?.parse().ok())
            .unwrap_or(1.0);
        let left = found.and_then(|found| Some(1.0 - found.covered_share.as_ref()?.to_f64()));
        let clash = match proof {
            Verdict::Covered | Verdict::Tight => need > 1.0 + DOUBT || bare.low > DOUBT,
            Verdict::Gap => (repair - 1.0) * smallest > DOUBT && bare.high == 0.0,
            Verdict::Undecided => false,
        };
        let bracketed = density.low * (1.0 - DOUBT) - DOUBT <= integrated
            && integrated <= density.high * (1.0 + DOUBT) + DOUBT;
        if placed
            && (clash
                || !bracketed
                || left.is_some_and(|left| {
                    !(bare.low - 10.0 * DOUBT..=bare.high + 10.0 * DOUBT).contains(&left)
                }))
        {
            let message = format!(
                "CONTRADICTION, so trust none of this and report it as a bug\n  proof     {proof}\n  sampler   {sampler}\n  \
                 polygons  {polygons}\n  density   {integrated}, by polygons {} to {}\n  uncovered {left:?}, by polygons {} to {}",
                density.low, density.high, bare.low, bare.high
            );
            return Err(Error::new(ErrorKind::Contradiction, message));
        }
        Ok(Ok(Self {
            sampler,
            polygons,
            proof,
            polygon_density: [density.low, density.high],
            on_ground: None,
        }))
    }
}
