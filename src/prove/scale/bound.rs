//! The covering scale, enclosed, and the density bound that it certifies.
//!
//! Climb to the neediest point known, and try to prove a cover just above its need. Where the
//! proof fails there is a needier point, so climb from there and try again.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rug::float::Round;
use rug::{Float, Rational};

use crate::Enclosure;
use crate::prove::decimal::text::{bits_for_digits, decimal_text, round_decimal};
use crate::prove::erased::OrderBy;
use crate::prove::erased::parallel;
use crate::prove::filter::Scene;
use crate::prove::plan::{Mode, Setback, working_bits};
use crate::prove::sample::{Summit, climb_finely, climb_roughly, summits};
use crate::prove::settle::attempt::{Attempts, Failure};
use crate::prove::settle::repeats::drop_repeats;
use crate::prove::settle::witness::witness_at;
use crate::prove::{Budget, Options, Patch, Undecided, Witness, open_patches};
use crate::trusted::geometry::{Cover, Point};
use crate::trusted::number::{Real, power_of_ten};
use crate::{Error, Result};

const SAMPLES: usize = 400;
/// How many failing patches one round climbs from, and how many rounds there may be.
const SUSPECTS: usize = 16;
const MAX_ROUNDS: usize = 400;

/// The covering scale and the density bound, both proved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The shapes grown by its upper end cover; grown by its lower end, they do not.
    pub scale: Enclosure,
    pub(crate) density: Rational,
    pub(crate) digits: u32,
    /// Uncovered at the lower end of the scale.
    pub(crate) witness: Witness,
    /// The resolution at which the upper end was proved.
    pub(crate) resolution: u32,
}

impl Bound {
    /// A decimal at least the density of the shapes grown to a true cover.
    pub fn density_bound(&self) -> String {
        decimal_text(&self.density, self.digits, Round::Up)
    }
}

/// Encloses the covering scale within 10^−`digits`, and bounds the density to as many decimals.
/// The outer error is bad input; the inner one a budget that ran out.
///
/// ```
/// let file = covercert::CoverFile::parse("one disc", r#"
///     region = { kind = "polygon", vertices = [[-1, -1], [1, -1], [1, 1], [-1, 1]] }
///     disc = [{ center = [0, 0], radius = 1 }]
/// "#)?;
/// let bound = covercert::prove::bound(&file.cover()?, 8, &Default::default())?.unwrap();
/// assert!(bound.scale.lower().starts_with("1.41421356"));
/// assert_eq!(bound.density_bound(), "1.57079633");
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn bound(
    cover: &Cover,
    digits: u32,
    options: &Options,
) -> Result<std::result::Result<Bound, Undecided>> {
    options.validate(digits)?;
    bound_scene(&Scene::new(cover)?, digits, &options.for_cover(cover))
}

pub(crate) fn bound_scene(
    scene: &Scene,
    digits: u32,
    options: &Options,
) -> Result<std::result::Result<Bound, Undecided>> {
    match Search::start(scene, digits, options).and_then(Search::run) {
        Ok(bound) => Ok(Ok(bound)),
        Err(Halt::Spent(cause)) => Ok(Err(cause)),
        Err(Halt::Refused(error)) => Err(error),
    }
}

enum Halt {
    Spent(Undecided),
    Refused(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Undecided> for Halt {
    fn from(cause: Undecided) -> Self {
        Self::Spent(cause)
    }
}

struct Search<'a> {
    options: &'a Options,
    digits: u32,
    density: Real,
    /// The shapes grown well past the scale, so that needs measured in it are complete.
    wide: Scene<'a>,
    /// Where to climb from next, as parts and points.
    suspects: Vec<(usize, Point)>,
}

type Halting<T> = std::result::Result<T, Halt>;

fn exactly(value: &Float) -> Rational {
    value.to_rational().unwrap_or_default()
}

impl<'a> Search<'a> {
    fn start(scene: &Scene<'a>, digits: u32, options: &'a Options) -> Halting<Self> {
        let cover = scene.cover;
        let (density, periodic) = (cover.density(), scene.lattice.is_some());
        if !periodic && cover.shape_count() < options.k {
            return Err(Error::input(format!(
                "fewer than {} shapes cover nothing that often, at any scale",
                options.k
            ))
            .into());
        }
        // No cover is less dense than k, which gives the scale's order of size.
        let guess = (Real::from(2 * options.k as i32) / &density)
            .sqrt()
            .enclose_within(64);
        let wide = scene.rescaled(&exactly(&Float::with_val(8, guess.hi())).into())?;
        wide.checked_partition()?;
        let mut search = Self {
            options,
            digits,
            density,
            wide,
            suspects: Vec::new(),
        };
        for widenings in 0..64 {
            Budget(options).check(0)?;
            let found = summits(&search.wide, options.k, SAMPLES, 0);
            match found.first().map_or(f64::INFINITY, |summit| summit.need) {
                need if need < 0.9 && (need > 0.3 || widenings > 48) => {
                    let rivals = found
                        .iter()
                        .filter(|summit| summit.need > need * (1.0 - 1e-9))
                        .take(2);
                    search.suspects = rivals
                        .map(|summit| (summit.part, search.wide.frame.exact(summit.point)))
                        .collect();
                    return Ok(search);
                }
                need if need.is_finite() && need > 0.0 => {
                    search.widen(1.3 * if periodic { need.min(2.0) } else { need })?
                }
                _ => search.widen(if periodic {
                    2.0
                } else {
                    4f64.powi(1 + widenings)
                })?,
            }
        }
        Err(Undecided::Precision(options.max_bits).into())
    }

    fn widen(&mut self, factor: f64) -> Result<()> {
        let scale = Float::with_val(16, self.wide.scale.enclose(64).hi() * factor);
        self.wide = self.wide.rescaled(&exactly(&scale).into())?;
        Ok(())
    }

    fn run(mut self) -> Halting<Bound> {
        let mut best: Option<(Rational, Summit<Float>)> = None;
        let (mut decimals, mut resolution) = (0, 0);
        for _ in 0..MAX_ROUNDS {
            Budget(self.options).check(0)?;
            let needed = self.precision();
            (decimals, resolution) = (decimals.max(needed.0), resolution.max(needed.1));
            if working_bits(Mode::Roomy, resolution) > self.options.max_bits {
                break;
            }
            let summit = self.climb(resolution.min(2 * needed.1));
            if summit.need >= 1 || summit.need.is_nan() {
                self.widen(1.3 * summit.need.to_f64().min(2.0))?;
                continue;
            }
            let (step, need) = (power_of_ten(-(decimals as i32)), exactly(&summit.need));
            let need = need * self.wide.scale.as_rational().cloned().unwrap_or_default();
            let (need, summit) = match best.take() {
                Some(old) if need <= old.0.clone() + step.clone() / 8u32 => {
                    // The proof failed with no needier point to blame: look more finely.
                    resolution *= 2;
                    if need > old.0 { (need, summit) } else { old }
                }
                _ => (need, summit),
            };
            let lower = round_decimal(
                &(need.clone() - step.clone() / 4u32),
                decimals as i32,
                Round::Down,
            );
            let upper = lower.clone() + step * 2u32;
            if lower > 0 && self.prove_at(&upper, resolution)? {
                let excess = Float::with_val(summit.need.prec(), need / &lower);
                let shrunken = self.wide.rescaled(&lower.clone().into())?;
                let Some(witness) = witness_at(
                    &shrunken,
                    self.options.k,
                    &Summit {
                        need: excess,
                        ..summit
                    },
                ) else {
                    break;
                };
                let density = grown_density(&self.density, &upper, self.digits)
                    .ok_or(Undecided::Precision(self.options.max_bits))?;
                let scale = Enclosure::new(&lower, &upper, decimals);
                return Ok(Bound {
                    scale,
                    density,
                    digits: self.digits,
                    witness,
                    resolution,
                });
            }
            best = Some((need, summit));
        }
        Err(Undecided::Precision(self.options.max_bits).into())
    }

    /// The decimals of the scale that fix the bound's last digit, and the resolution they need.
    fn precision(&self) -> (u32, u32) {
        let size = |value: &Real| {
            f64::from(value.enclose_within(64).hi().get_exp().unwrap_or(0))
                * std::f64::consts::LOG10_2
        };
        let scale = size(&self.wide.scale);
        let decimals =
            f64::from(self.digits + 2) + (size(&self.density) + scale).max(-scale).max(0.0).ceil();
        (
            decimals as u32,
            bits_for_digits((decimals + scale.max(0.0)) as u32).max(40) + 32,
        )
    }

    /// The neediest summit above any suspect.
    fn climb(&self, resolution: u32) -> Summit<Float> {
        let (scene, k, bits) = (
            &self.wide,
            self.options.k,
            working_bits(Mode::Roomy, resolution),
        );
        let mut starts = parallel::map(&self.suspects, |(part, point)| {
            let start = scene.frame.local(point).map(|part| part.approximate(bits));
            (
                climb_roughly(scene, k, *part, start.map(Float::to_f64)),
                start,
            )
        });
        let highest = starts.iter().map(|start| start.0.need).fold(0.0, f64::max);
        starts.retain(|start| start.0.need >= highest * (1.0 - 1e-9) || start.0.need.is_nan());
        let summits = parallel::map(&starts, |(rough, start)| {
            // From afar the fine climb could end on a lower summit; close by, the rough one could.
            let moved = (&rough.point - &start.map(Float::to_f64)).length_squared() > 1e-20;
            let nearer = moved.then(|| rough.point.map(|&part| Float::with_val(bits, part)));
            let summits = nearer
                .into_iter()
                .chain([start.clone()])
                .map(|from| climb_finely(scene, k, rough.part, from, resolution));
            summits.collect::<Vec<_>>()
        });
        summits
            .into_iter()
            .flatten()
            .max_by(|a, b| a.need.total_cmp(&b.need))
            .expect("there is always a suspect")
    }

    /// Whether the shapes grown by `scale` are proved to cover. If not, notes where that failed.
    fn prove_at(&mut self, scale: &Rational, resolution: u32) -> Halting<bool> {
        let scene = self.wide.rescaled(&scale.clone().into())?;
        let mut patches = open_patches(&scene, self.options.k)?;
        drop_repeats(
            &scene,
            self.options,
            &mut patches,
            &[Mode::Roomy],
            resolution,
        );
        let mut openings: Vec<_> = patches
            .iter()
            .filter_map(|patch| Some((patch.part, patch.opening?, patch.rect)))
            .collect();
        openings.order_by(|a, b| b.2.longer_side().total_cmp(&a.2.longer_side()));
        let openings = openings.iter().take(4 * SUSPECTS);
        let mut suspects: Vec<_> = openings
            .map(|(part, point, _)| (*part, scene.frame.exact(*point)))
            .collect();
        // In random order the neediest summit so far is seldom beaten, so few rounds are needed.
        patches.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
        for batch in patches.chunks(2 * SUSPECTS) {
            if !suspects.is_empty() {
                break;
            }
            let suspect = |attempts: &mut Attempts, patch: &Patch| match attempts.prove(
                patch,
                Mode::Roomy,
                resolution,
            ) {
                Ok(_) => None,
                Err(Failure::Planning(Setback::Spent(cause))) => Some(Err(cause)),
                Err(Failure::Planning(Setback::Bare { point, .. } | Setback::Grazing(point))) => {
                    Some(Ok((patch.part, point)))
                }
                Err(_) => Some(Ok((patch.part, scene.frame.exact(patch.rect.center())))),
            };
            let runs = parallel::flat_map_runs(batch, SUSPECTS / 2, |run| {
                let mut attempts = Attempts::new(&scene, self.options);
                run.iter()
                    .filter_map(|patch| suspect(&mut attempts, patch))
                    .collect::<Vec<_>>()
            });
            suspects = runs.into_iter().collect::<std::result::Result<_, _>>()?;
        }
        let proved = suspects.is_empty();
        self.suspects = suspects;
        Ok(proved)
    }
}

/// A decimal of `digits` places at least `density · scale²`.
pub(in crate::prove) fn grown_density(
    density: &Real,
    scale: &Rational,
    digits: u32,
) -> Option<Rational> {
    let grown = density * Real::from(scale.clone().square());
    let upper = grown
        .enclose_within(bits_for_digits(digits) + 32)
        .hi()
        .to_rational()?;
    Some(round_decimal(&upper, digits as i32, Round::Up))
}
