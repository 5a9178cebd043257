//! A file's members as points of a box.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::design::objective::Objective;
use crate::family::minimize::Domain;
use crate::prove::erased::OrderBy;
use crate::trusted::cover_file::Parameter;
use crate::trusted::geometry::Cover;
use crate::trusted::number::Real;
use crate::{CoverFile, Result, prove};

/// The most parameters that may vary at once.
pub(super) const MAX_PARAMETERS: usize = 40;
/// The search stays this far inside `require`, so that rounding does not take a result out.
pub(super) const SLACK: f64 = 1e-13;
/// Samples within this part of every range count as neighbours.
const NEAR: f64 = 0.2;
const MAX_PROJECTIONS: usize = 60;
/// How many points may be drawn for each sample, since `require` may admit few.
const DRAWS_A_SAMPLE: usize = 20;
/// The corners of the box are sampled up to this many parameters.
const MAX_CORNER_AXES: usize = 4;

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

    /// The cover of `file` at these values of the varied parameters.
    pub(super) fn build(
        &self,
        file: &CoverFile,
        values: impl Iterator<Item = Real>,
    ) -> Result<Cover> {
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

    pub(super) fn value_at(&self, point: &[f64]) -> Option<f64> {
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
        for _ in 0..MAX_PROJECTIONS {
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
        let draws = (0..DRAWS_A_SAMPLE * count).take_while(|_| limits.check_time().is_ok());
        let mut trials: Vec<_> = draws.filter_map(&mut draw).take(count).collect();
        for corner in 0..if size <= MAX_CORNER_AXES {
            1_usize << size
        } else {
            0
        } {
            let ranges = self.domain.inner.iter().enumerate();
            let ends = ranges.map(|(axis, range)| [range.lo, range.hi][corner >> axis & 1]);
            trials.extend(self.admit(ends.collect()));
        }
        trials.order_by(|a, b| a.value.total_cmp(&b.value));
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
}
