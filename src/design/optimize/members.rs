//! A file's members as points of a box, and the search for the best by SLSQP.

use std::cell::RefCell;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slsqp::{Func, StopTols};

use crate::design::number_text::{algebraic_text, parameter_text};
use crate::design::objective::Objective;
use crate::family::minimize::Domain;
use crate::trusted::cover_file::Parameter;
use crate::trusted::expr;
use crate::trusted::geometry::Cover;
use crate::trusted::number::Real;
use crate::{CoverFile, Result, prove};

/// The most parameters that may vary at once.
pub(super) const MAX_PARAMETERS: usize = 40;
/// The search stays this far inside `require`, so that rounding does not take a result out.
const SLACK: f64 = 1e-13;
/// The step of a finite difference, as a part of a parameter's range.
const STEP: f64 = 1e-6;
/// Samples within this part of every range count as neighbours.
const NEAR: f64 = 0.2;

pub(crate) struct Members<'a> {
    pub file: &'a CoverFile,
    /// The file without `require`, which an optimiser oversteps on its way.
    pub unrestricted: &'a CoverFile,
    pub varied: Vec<&'a Parameter>,
    pub held: Vec<(&'a str, Real)>,
    pub objective: Objective,
    pub domain: Domain<'a>,
}

/// A point of the domain with its objective.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub point: Vec<f64>,
    pub value: f64,
}

impl<'a> Members<'a> {
    pub fn new(
        file: &'a CoverFile,
        unrestricted: &'a CoverFile,
        varied: Vec<&'a Parameter>,
        held: Vec<(&'a str, Real)>,
        objective: Objective,
    ) -> Result<Self> {
        let names: Vec<_> = varied
            .iter()
            .map(|parameter| parameter.name.as_str())
            .collect();
        let domain = Domain::new(file, &names, &held)?;
        Ok(Self {
            file,
            unrestricted,
            varied,
            held,
            objective,
            domain,
        })
    }

    fn build(&self, file: &CoverFile, values: impl Iterator<Item = Real>) -> Result<Cover> {
        let varied = self
            .varied
            .iter()
            .map(|parameter| parameter.name.as_str())
            .zip(values);
        file.build(&mut file.scope(&varied.chain(self.held.iter().cloned()).collect::<Vec<_>>())?)
    }

    /// The cover at a point, whether or not it meets `require`.
    pub(super) fn cover_at(&self, point: &[f64]) -> Option<Cover> {
        let values: Option<Vec<_>> = point.iter().map(|&value| Real::from_f64(value)).collect();
        self.build(self.unrestricted, values?.into_iter()).ok()
    }

    fn value_at(&self, point: &[f64]) -> Option<f64> {
        let value = self.objective.of(&self.cover_at(point)?).ok()?.to_f64();
        value.is_normal().then_some(value)
    }

    fn trial(&self, point: Vec<f64>) -> Option<Trial> {
        let value = self.value_at(&point)?;
        Some(Trial { point, value })
    }

    pub(super) fn span(&self, axis: usize) -> f64 {
        (self.domain.inner[axis].hi - self.domain.inner[axis].lo).max(0.0)
    }

    /// The file's own values or the nearest that are admissible, if they can be computed.
    pub fn written_trial(&self) -> Option<Trial> {
        let scope = self.unrestricted.scope(&[]).ok()?;
        let value = |parameter: &&Parameter| Some(scope.value(&parameter.name).ok()?.to_f64());
        self.admit(self.varied.iter().map(value).collect::<Option<_>>()?)
    }

    /// A nearby point within the ranges and `require`, by projecting on each condition in turn.
    pub fn admit(&self, mut point: Vec<f64>) -> Option<Trial> {
        for _ in 0..60 {
            point
                .iter_mut()
                .zip(&self.domain.inner)
                .for_each(|(x, range)| *x = x.max(range.lo).min(range.hi));
            let margins = self.domain.margins_at(&point)?;
            let Some((margin, slopes)) = margins.iter().find(|margin| margin.0 < SLACK / 2.0)
            else {
                return self.trial(point);
            };
            let can_move = |axis: usize| {
                let range = self.domain.inner[axis];
                if slopes[axis] > 0.0 {
                    point[axis] < range.hi
                } else {
                    point[axis] > range.lo
                }
            };
            let way: Vec<_> = (0..point.len())
                .map(|axis| f64::from(can_move(axis)) * slopes[axis] * self.span(axis).powi(2))
                .collect();
            let length = (SLACK - margin)
                / way
                    .iter()
                    .zip(slopes)
                    .map(|(way, slope)| way * slope)
                    .sum::<f64>();
            if !length.is_finite() {
                // No move helps, but the condition may hold with equality, which is for `written` to judge.
                return (*margin > -SLACK).then(|| self.trial(point)).flatten();
            }
            point
                .iter_mut()
                .zip(way)
                .for_each(|(x, way)| *x += length * way);
        }
        None
    }

    /// Up to `count` seeded points of the domain, and its corners if they are few; the best first.
    pub fn samples(&self, count: usize, seed: u64, limits: &prove::Options) -> Vec<Trial> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let size = self.varied.len();
        let mut draw = |draw: usize| {
            // Each run of `count` draws has one in every stratum of the first parameter.
            let mut part = |axis| match random.random::<f64>() {
                part if axis == 0 => (part + (draw % count) as f64) / count as f64,
                part => part,
            };
            let along = |axis: usize| self.domain.inner[axis].lo + self.span(axis) * part(axis);
            self.admit((0..size).map(along).collect())
        };
        let draws = (0..20 * count).take_while(|_| limits.check_time().is_ok());
        let mut trials: Vec<_> = draws.filter_map(&mut draw).take(count).collect();
        for corner in 0..if size <= 4 { 1_usize << size } else { 0 } {
            let ranges = self.domain.inner.iter().enumerate();
            let ends = ranges.map(|(axis, range)| [range.lo, range.hi][corner >> axis & 1]);
            trials.extend(self.admit(ends.collect()));
        }
        trials.sort_by(|a, b| a.value.total_cmp(&b.value));
        trials
    }

    /// The first `count` samples that no better one lies near, and so may lead to different minima.
    pub fn spread(&self, samples: &[Trial], count: usize) -> Vec<Trial> {
        let near = |a: &Trial, b: &Trial| {
            (0..self.varied.len())
                .all(|axis| (a.point[axis] - b.point[axis]).abs() <= NEAR * self.span(axis))
        };
        let lonely = (0..samples.len()).filter(|&rank| {
            !samples[..rank]
                .iter()
                .any(|better| near(better, &samples[rank]))
        });
        lonely
            .take(count)
            .map(|rank| samples[rank].clone())
            .collect()
    }

    /// A local minimum by Kraft's sequential least squares programming, no worse than `start`.
    pub fn polish(&self, start: &Trial, limits: &prove::Options) -> Trial {
        let size = self.varied.len();
        let point = |unit: &[f64]| -> Vec<_> {
            (0..size)
                .map(|axis| start.point[axis] + self.span(axis) * unit[axis])
                .collect()
        };
        let visited = RefCell::new(Vec::new());
        let height = |unit: &[f64]| {
            self.value_at(&point(unit))
                .map(|value| (value / start.value).ln())
        };
        let objective = |unit: &[f64], gradient: Option<&mut [f64]>, (): &mut ()| {
            // A plateau ends the run; a high one turns the line search back.
            let here = (limits.check_time().is_ok())
                .then(|| height(unit))
                .flatten();
            visited
                .borrow_mut()
                .extend(here.map(|here| (here, point(unit))));
            for (axis, slope) in gradient.into_iter().flatten().enumerate() {
                let beside = |step: f64| {
                    let mut unit = unit.to_vec();
                    unit[axis] += step;
                    here.and_then(|_| height(&unit))
                };
                *slope = match (beside(-STEP), here, beside(STEP)) {
                    (Some(low), _, Some(high)) => (high - low) / (2.0 * STEP),
                    (Some(low), Some(high), None) | (None, Some(low), Some(high)) => {
                        (high - low) / STEP
                    }
                    _ => 0.0,
                };
            }
            here.unwrap_or(10.0)
        };
        let condition = |which: usize| {
            move |unit: &[f64], gradient: Option<&mut [f64]>, (): &mut ()| {
                let (margin, slopes) = self
                    .domain
                    .margins_at(&point(unit))
                    .map_or((-1.0, vec![0.0; size]), |mut all| all.swap_remove(which));
                gradient
                    .into_iter()
                    .flatten()
                    .enumerate()
                    .for_each(|(axis, slope)| *slope = -slopes[axis] * self.span(axis));
                SLACK - margin
            }
        };
        let conditions: Vec<_> = (0..self
            .domain
            .margins_at(&start.point)
            .map_or(0, |all| all.len()))
            .map(condition)
            .collect();
        let conditions: Vec<_> = conditions
            .iter()
            .map(|condition| condition as &dyn Func<()>)
            .collect();
        let range = |axis: usize| {
            let room = start.point[axis] - self.domain.inner[axis].lo;
            let below = (room / self.span(axis).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            (-below, 1.0 - below)
        };
        let ranges: Vec<_> = (0..size).map(range).collect();
        let stop = StopTols {
            ftol_abs: 1e-15,
            xtol_abs: vec![1e-11; size],
            ..StopTols::default()
        };
        // It returns only points that meet the conditions to the last bit, so its trail is used instead.
        let _ = slsqp::minimize(
            objective,
            &vec![0.0; size],
            &ranges,
            &conditions,
            (),
            60 + 40 * size,
            Some(stop),
        );
        let mut trail = visited.into_inner();
        let last = trail.pop();
        let nearly_admissible = |point: &[f64]| {
            self.domain
                .margins_at(point)
                .is_some_and(|all| all.iter().all(|margin| margin.0 > -1e-9))
        };
        let lowest = trail
            .into_iter()
            .filter(|visit| nearly_admissible(&visit.1))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let ends = last
            .into_iter()
            .chain(lowest)
            .filter_map(|visit| self.admit(visit.1));
        ends.fold(start.clone(), |best, end| {
            if end.value < best.value { end } else { best }
        })
    }

    /// The varied parameters as expressions that meet the ranges and `require` exactly, with the
    /// fewest digits, from `least_digits`, that cost no more than the part `loss` of the objective.
    pub fn written(&self, trial: &Trial, notation: Notation) -> Option<(Vec<String>, Cover)> {
        let (least_digits, loss, text): (_, _, fn(&Parameter, f64, i32) -> String) = match notation
        {
            Notation::Short => (1, 1e-13, parameter_text),
            Notation::Full => (15, 1e-9, parameter_text),
            Notation::Algebraic => (1, 1e-8, algebraic_text),
        };
        (least_digits..=17).find_map(|digits| {
            let mut texts = Vec::new();
            let mut values = Vec::new();
            for ((parameter, &value), range) in
                self.varied.iter().zip(&trial.point).zip(&self.domain.inner)
            {
                let ends = parameter.range.iter().flatten().zip([range.lo, range.hi]);
                let mut ends = ends.filter(|(end, at)| {
                    (value - at).abs() <= 1e-11 * (range.hi - range.lo).abs()
                        && digits < 17
                        && end.names().next().is_none()
                });
                let (written, exact) = match ends.next() {
                    Some((end, _)) => (
                        end.text().to_string(),
                        expr::constant("range", end.text()).ok()?,
                    ),
                    None => {
                        let written = text(parameter, value, digits);
                        let exact = expr::constant("value", &written).ok()?;
                        let bounds = exact.enclose(128).to_bounds();
                        (range.lo <= bounds.lo && bounds.hi <= range.hi)
                            .then_some((written, exact))?
                    }
                };
                texts.push(written);
                values.push(exact);
            }
            let cover = self.build(self.file, values.into_iter()).ok()?;
            (self.objective.of(&cover).ok()?.to_f64() <= trial.value * (1.0 + loss))
                .then_some((texts, cover))
        })
    }
}

/// How the parameters of a result are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// Short decimals.
    Short,
    /// All the digits of a float, where coverage depends on them.
    Full,
    /// Angles by a rational tangent of their half, which exact arithmetic can follow.
    Algebraic,
}
