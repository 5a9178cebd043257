//! Where the winner changes, found by bisection between the points of a sweep.
//!
//! A zone can be far thinner than a step. It is still found if any model enters, leaves or changes
//! rank within that step, since the whole ranking is followed and not just the winner.

use rayon::prelude::*;

use super::axis::Setting;
use super::{Axis, Contest, Member, Place, Point};
use crate::Result;
use crate::design::optimize::Watch;

/// How often a step is halved along the last axis, and along the first of two.
const FINE_HALVINGS: u32 = 22;
const COARSE_HALVINGS: u32 = 12;
/// The most changes that are followed within one step, lest noise between tied models run away.
const MAX_CHANGES: usize = 8;

/// Somewhere between `from` and `to`, values of a swept parameter, `before` gives way to `after`.
#[derive(Clone)]
pub(crate) struct Boundary<State> {
    pub from: f64,
    pub to: f64,
    pub before: State,
    pub after: State,
}

/// Of the winner, where there is one.
pub(crate) type Change = Boundary<Option<usize>>;
/// Of the winners along the second axis, in their order.
pub(crate) type Threshold = Boundary<Vec<usize>>;

/// The boundaries between neighbouring `states`, which are those at the values of `axis`.
fn bisect<State: Clone + PartialEq + Send + Sync>(
    axis: &Axis,
    states: &[State],
    halvings: u32,
    state_at: impl Fn(Setting) -> Result<State> + Sync,
    watch: &Watch,
) -> Result<Vec<Boundary<State>>> {
    let within_step = |step: usize| {
        let [from, to] = [step, step + 1].map(|step| axis.values[step].value.to_f64());
        let mut open = vec![Boundary {
            from,
            to,
            before: states[step].clone(),
            after: states[step + 1].clone(),
        }];
        for _ in (0..halvings).take_while(|_| !watch.interrupted()) {
            let mut halves = Vec::new();
            for Boundary {
                from,
                to,
                before,
                after,
            } in open
                .into_iter()
                .filter(|open| open.before != open.after)
                .take(MAX_CHANGES)
            {
                let middle = from.midpoint(to);
                let state = state_at(Setting::near(middle)?)?;
                halves.push(Boundary {
                    from,
                    to: middle,
                    before,
                    after: state.clone(),
                });
                halves.push(Boundary {
                    from: middle,
                    to,
                    before: state,
                    after,
                });
            }
            open = halves;
        }
        Ok(open)
    };
    let found: Vec<_> = (0..axis.len() - 1)
        .into_par_iter()
        .map(within_step)
        .collect::<Result<_>>()?;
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
struct Referee<'a> {
    contest: &'a Contest,
    /// Zero unless some model failed to cover at a point. Bisection closes in on the edges of the
    /// models' domains, where periods vanish and proofs are slowest.
    proofs: usize,
    watch: &'a Watch,
}

impl<'a> Referee<'a> {
    fn new(contest: &'a Contest, points: &[Point], watch: &'a Watch) -> Self {
        let mut members = points
            .iter()
            .flat_map(|point| point.members.iter().flatten());
        let proofs = if members.all(Member::may_cover) {
            0
        } else {
            contest.proofs()
        };
        Self {
            contest,
            proofs,
            watch,
        }
    }

    fn ranking(&self, place: &Place) -> Result<Vec<usize>> {
        Ok(self
            .contest
            .ranking(&self.contest.judge(place, self.proofs, self.watch)?))
    }
}

fn changes_between(
    referee: &Referee,
    outer: &Place,
    rankings: &[Vec<usize>],
) -> Result<Vec<Change>> {
    let axis = &referee.contest.axes[outer.len()];
    let ranking = |setting| referee.ranking(&[outer, &[(&*axis.name, setting)]].concat());
    let boundaries = bisect(axis, rankings, FINE_HALVINGS, ranking, referee.watch)?.into_iter();
    let winner = |ranking: Vec<usize>| ranking.first().copied();
    Ok(merged(
        boundaries
            .map(
                |Boundary {
                     from,
                     to,
                     before,
                     after,
                 }| Boundary {
                    from,
                    to,
                    before: winner(before),
                    after: winner(after),
                },
            )
            .collect(),
    ))
}

fn rankings(contest: &Contest, points: &[Point]) -> Vec<Vec<usize>> {
    points
        .iter()
        .map(|point| contest.ranking(&point.members))
        .collect()
}

/// Along the only axis.
pub(super) fn changes(contest: &Contest, points: &[Point], watch: &Watch) -> Result<Vec<Change>> {
    changes_between(
        &Referee::new(contest, points, watch),
        &[],
        &rankings(contest, points),
    )
}

pub(super) fn thresholds(
    contest: &Contest,
    points: &[Point],
    watch: &Watch,
) -> Result<Vec<Threshold>> {
    let [first, second] = &contest.axes[..] else {
        return Ok(Vec::new());
    };
    let referee = Referee::new(contest, points, watch);
    watch.say("values searched for thin zones");
    watch.progress.reset();
    watch.progress.set_length(first.len() as u64);
    let order = |setting: Setting, rankings: &[Vec<usize>]| -> Result<Vec<usize>> {
        let changes = changes_between(&referee, &[(&first.name, setting)], rankings)?;
        watch.tick();
        Ok(rankings[0]
            .first()
            .copied()
            .into_iter()
            .chain(changes.iter().filter_map(|change| change.after))
            .collect())
    };
    let columns = first.values.par_iter().zip(points.par_chunks(second.len()));
    let orders: Vec<_> = columns
        .map(|(setting, column)| order(setting.clone(), &rankings(contest, column)))
        .collect::<Result<_>>()?;
    let order_at = |setting: Setting| {
        watch.progress.inc_length(1);
        let ranking = |inner: &Setting| {
            referee.ranking(&[
                (&first.name, setting.clone()),
                (&second.name, inner.clone()),
            ])
        };
        order(
            setting.clone(),
            &second
                .values
                .par_iter()
                .map(ranking)
                .collect::<Result<Vec<_>>>()?,
        )
    };
    bisect(first, &orders, COARSE_HALVINGS, order_at, watch)
}
