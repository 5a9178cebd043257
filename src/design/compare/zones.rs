//! Where the winner changes, found by bisection between the points of a sweep.
//!
//! A zone can be far thinner than a step. It is still found if any model enters, leaves or changes
//! rank within that step, since the whole ranking is followed and not just the winner.

use std::sync::atomic::{AtomicU64, Ordering};

use super::axis::{Axis, Setting};
use super::model::{Member, Place};
use super::sweep::{Point, Sweep};
use crate::prove::erased::parallel;
use crate::{Result, prove};

/// How often a step is halved along the last axis, and along the first of two.
const FINE_HALVINGS: u32 = 22;
const COARSE_HALVINGS: u32 = 12;
/// The most changes that are followed within one step, lest noise between tied models run away.
const MAX_CHANGES: usize = 8;

/// Somewhere between `from` and `to`, values of a swept parameter, `before` gives way to `after`.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Boundary<State> {
    /// The last value at which `before` was seen.
    pub from: f64,
    /// The first value at which `after` was seen.
    pub to: f64,
    /// What holds below.
    pub before: State,
    /// What holds above.
    pub after: State,
}

impl<State> Boundary<State> {
    fn new([from, to]: [f64; 2], [before, after]: [State; 2]) -> Self {
        Self {
            from,
            to,
            before,
            after,
        }
    }

    pub(super) fn map<New>(
        self,
        value: impl Fn(f64) -> f64,
        state: impl Fn(State) -> New,
    ) -> Boundary<New> {
        Boundary::new(
            [self.from, self.to].map(value),
            [self.before, self.after].map(state),
        )
    }
}

/// Of the winner, where there is one.
type Change = Boundary<Option<usize>>;

/// The boundaries between neighbouring `states`, which are those at the values of `axis`.
fn bisect<State: Clone + PartialEq + Send + Sync>(
    axis: &Axis,
    states: &[State],
    halvings: u32,
    state_at: impl Fn(Setting) -> Result<State> + Sync,
    limits: &prove::Options,
) -> Result<Vec<Boundary<State>>> {
    let within_step = |step: usize| -> Result<_> {
        let ends = [step, step + 1];
        let values = ends.map(|step| axis.values[step].value.to_f64());
        let mut open = vec![Boundary::new(values, ends.map(|step| states[step].clone()))];
        for _ in (0..halvings).take_while(|_| limits.check_time().is_ok()) {
            let mut halves = Vec::new();
            open.retain(|open| open.before != open.after);
            for whole in open.into_iter().take(MAX_CHANGES) {
                let middle = whole.from.midpoint(whole.to);
                let state = state_at(Setting::near(middle)?)?;
                halves.push(Boundary::new(
                    [whole.from, middle],
                    [whole.before, state.clone()],
                ));
                halves.push(Boundary::new([middle, whole.to], [state, whole.after]));
            }
            open = halves;
        }
        Ok(open)
    };
    let found = parallel::try_numbered(axis.len() - 1, &within_step)?;
    Ok(merged(found.concat()))
}

/// Joins boundaries that touch, as they do round a state that holds at a single value.
fn merged<State: PartialEq>(boundaries: Vec<Boundary<State>>) -> Vec<Boundary<State>> {
    let mut merged: Vec<Boundary<State>> = Vec::new();
    for boundary in boundaries
        .into_iter()
        .filter(|boundary| boundary.before != boundary.after)
    {
        match merged.last_mut().filter(|last| last.to == boundary.from) {
            Some(last) => (last.to, last.after) = (boundary.to, boundary.after),
            None => merged.push(boundary),
        }
    }
    merged.retain(|boundary| boundary.before != boundary.after);
    merged
}

/// Ranks the models between the points of a sweep.
pub(super) struct Ranker<'a> {
    sweep: &'a Sweep<'a>,
    points: &'a [Point],
    /// Zero unless some model failed to cover at a point. Bisection closes in on the edges of the
    /// models' domains, where periods vanish and proofs are slowest.
    proofs: usize,
}

impl<'a> Ranker<'a> {
    pub fn new(sweep: &'a Sweep, points: &'a [Point]) -> Self {
        let members = points.iter().flat_map(|point| &point.models);
        let all_cover = members
            .flat_map(|(_, member)| member)
            .all(Member::may_cover);
        let proofs = if all_cover { 0 } else { sweep.proofs() };
        Self {
            sweep,
            points,
            proofs,
        }
    }

    fn ranking(&self, outer: &Place, setting: Setting) -> Result<Vec<usize>> {
        let place = [outer, &[(&*self.sweep.axes[outer.len()].name, setting)]].concat();
        Ok(self.sweep.ranking(&self.sweep.judge(&place, self.proofs)?))
    }

    fn changes_between(&self, outer: &Place, rankings: &[Vec<usize>]) -> Result<Vec<Change>> {
        let (axis, ranking) = (&self.sweep.axes[outer.len()], |at| self.ranking(outer, at));
        let found = bisect(axis, rankings, FINE_HALVINGS, ranking, self.sweep.limits)?;
        let winners = |found: Boundary<Vec<_>>| found.map(|at| at, |all| all.first().copied());
        Ok(merged(found.into_iter().map(winners).collect()))
    }

    /// Where the winner changes along the only axis.
    pub fn changes(&self) -> Result<Vec<Change>> {
        self.changes_between(&[], &rankings(self.points))
    }

    /// Where along the first axis the order of the winners along the second changes.
    pub fn thresholds(&self) -> Result<Vec<Boundary<Vec<usize>>>> {
        let (first, second, limits) = (&self.sweep.axes[0], &self.sweep.axes[1], self.sweep.limits);
        let done = AtomicU64::new(1);
        let order = |setting: Setting, rankings: &[Vec<usize>]| -> Result<Vec<usize>> {
            let changes = self.changes_between(&[(&first.name, setting)], rankings)?;
            let done = done.fetch_add(1, Ordering::Relaxed);
            limits
                .monitor
                .report("values searched for thin zones", done, None);
            let later = changes.iter().filter_map(|change| change.after);
            Ok(rankings[0].iter().copied().take(1).chain(later).collect())
        };
        let columns: Vec<_> = first
            .values
            .iter()
            .zip(self.points.chunks(second.len()))
            .collect();
        let orders = parallel::try_map(&columns, |&(setting, column)| {
            order(setting.clone(), &rankings(column))
        })?;
        let order_at = |setting: Setting| {
            let outer = [(&*first.name, setting.clone())];
            let column = parallel::try_map(&second.values, |at| self.ranking(&outer, at.clone()))?;
            order(setting, &column)
        };
        bisect(first, &orders, COARSE_HALVINGS, order_at, limits)
    }
}

fn rankings(points: &[Point]) -> Vec<Vec<usize>> {
    points.iter().map(|point| point.ranking.clone()).collect()
}
