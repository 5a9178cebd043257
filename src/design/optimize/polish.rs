//! From a member of a family to a local minimum, by Kraft's sequential least squares programming.

use std::cell::RefCell;

use slsqp::{Func, StopTols};

use super::members::{Members, SLACK, Trial};
use crate::prove;

/// The step of a finite difference, as a part of a parameter's range.
const STEP: f64 = 1e-6;
/// The height where the objective has no value. Heights are logarithms of a ratio, so it is high.
const PLATEAU: f64 = 10.0;
/// A point that misses `require` by less than this is worth moving into it.
const NEARLY_ADMISSIBLE: f64 = 1e-9;

/// A point at which the objective was evaluated.
struct Visit {
    height: f64,
    point: Vec<f64>,
}

impl Members<'_> {
    /// A local minimum, no worse than `start`.
    pub fn polish(&self, start: &Trial, limits: &prove::Options) -> Trial {
        let size = self.varied.len();
        // The solver sees shifts from the start, as parts of the ranges.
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
            visited.borrow_mut().extend(here.map(|height| Visit {
                height,
                point: point(unit),
            }));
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
            here.unwrap_or(PLATEAU)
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
        let max_evaluations = 60 + 40 * size;
        // It returns only points that meet the conditions to the last bit, so its trail is used instead.
        let _ = slsqp::minimize(
            objective,
            &vec![0.0; size],
            &ranges,
            &conditions,
            (),
            max_evaluations,
            Some(stop),
        );
        let mut trail = visited.into_inner();
        let last = trail.pop();
        let nearly_admissible = |point: &[f64]| {
            self.domain
                .margins_at(point)
                .is_some_and(|all| all.iter().all(|margin| margin.0 > -NEARLY_ADMISSIBLE))
        };
        let lowest = trail
            .into_iter()
            .filter(|visit| nearly_admissible(&visit.point))
            .min_by(|a, b| a.height.total_cmp(&b.height));
        let ends = last
            .into_iter()
            .chain(lowest)
            .filter_map(|visit| self.admit(visit.point));
        ends.fold(start.clone(), |best, end| {
            if end.value < best.value { end } else { best }
        })
    }
}
