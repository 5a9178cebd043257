//! Every model's best member at every point of a sweep.

use std::sync::atomic::{AtomicU64, Ordering};

use serde::Serialize;

use super::axis::{Axis, Setting};
use super::model::{Member, Model, Place, Standing};
use crate::design::objective::{Objective, as_map};
use crate::prove::erased::parallel;
use crate::{Result, prove};

/// Values this close are a tie, which goes to the model named first.
pub(crate) const TIE: f64 = 1e-11;

pub(super) struct Sweep<'a> {
    pub models: &'a [Model],
    /// None, one or two.
    pub axes: &'a [Axis],
    pub objective: Objective,
    pub limits: &'a prove::Options,
}

/// The models at one point of a sweep.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// The value of each swept parameter.
    #[serde(serialize_with = "as_map")]
    pub at: Vec<(String, f64)>,
    /// The name of the best model, which is proved to cover.
    pub winner: Option<String>,
    /// Each model's name, and its best member if it has one here.
    #[serde(serialize_with = "as_map")]
    pub models: Vec<(String, Option<Member>)>,
    /// Its step along each axis.
    #[serde(skip)]
    pub(crate) steps: Vec<usize>,
    /// The models that may cover, the best first.
    #[serde(skip)]
    pub(crate) ranking: Vec<usize>,
}

impl Point {
    pub(crate) fn member(&self, model: usize) -> Option<&Member> {
        let (_, member) = &self.models[model];
        member.as_ref()
    }

    /// The best model, and its member.
    pub(crate) fn winning(&self) -> Option<(usize, &Member)> {
        let winner = *self.ranking.first()?;
        Some((winner, self.member(winner)?))
    }
}

pub(super) fn place<'a>(axes: &'a [Axis], steps: &[usize]) -> Vec<(&'a str, Setting)> {
    let setting = |(axis, &step): (&'a Axis, &usize)| (&*axis.name, axis.values[step].clone());
    axes.iter().zip(steps).map(setting).collect()
}

impl Sweep<'_> {
    /// How many of the models are proved at a point: on a map only the winner shows.
    pub fn proofs(&self) -> usize {
        if self.axes.len() < 2 { usize::MAX } else { 1 }
    }

    /// The models that may cover, the best first.
    pub fn ranking(&self, members: &[Option<Member>]) -> Vec<usize> {
        let mut ranking: Vec<(usize, f64)> = Vec::new();
        for (model, member) in members.iter().enumerate() {
            if let Some(member) = member.as_ref().filter(|member| member.may_cover()) {
                let value = member.value(self.objective);
                let position = ranking
                    .iter()
                    .position(|(_, other)| value < other * (1.0 - TIE));
                ranking.insert(position.unwrap_or(ranking.len()), (model, value));
            }
        }
        ranking.into_iter().map(|(model, _)| model).collect()
    }

    /// Every model's best member. The first `proofs` of the ranking are proved to cover.
    pub fn judge(&self, place: &Place, proofs: usize) -> Result<Vec<Option<Member>>> {
        let best = |model: &Model| Ok(model.best(place, self.objective, self.limits)?.unzip());
        let (mut members, covers): (Vec<_>, Vec<_>) =
            self.models.iter().map(best).collect::<Result<_>>()?;
        loop {
            let unproved = |member: &Member| member.standing == Standing::Unproved;
            let mut leaders = self.ranking(&members).into_iter().take(proofs);
            let Some(next) = leaders.find(|&next| members[next].as_ref().is_some_and(unproved))
            else {
                return Ok(members);
            };
            if let (Some(member), Some(cover)) = (&mut members[next], &covers[next]) {
                self.models[next].prove(member, cover, place, self.objective, self.limits)?;
            }
        }
    }

    fn point(&self, number: usize) -> Result<Point> {
        let steps = match self.axes {
            [_, second] => vec![number / second.len(), number % second.len()],
            axes => vec![number; axes.len()],
        };
        let members = self.judge(&place(self.axes, &steps), self.proofs())?;
        let (ranking, at) = (self.ranking(&members), self.axes.iter().zip(&steps));
        Ok(Point {
            at: at
                .map(|(axis, &step)| (axis.name.clone(), axis.shown_at(step)))
                .collect(),
            winner: ranking
                .first()
                .map(|&winner| self.models[winner].name.clone()),
            models: self
                .models
                .iter()
                .map(|own| own.name.clone())
                .zip(members)
                .collect(),
            steps,
            ranking,
        })
    }

    /// The last axis runs fastest. After an interruption, the points that were finished.
    pub fn points(&self) -> Result<Vec<Point>> {
        let (size, done) = (self.axes.iter().map(Axis::len).product(), AtomicU64::new(1));
        let point = |number: usize| {
            self.limits.check_time().ok()?;
            let (point, done) = (self.point(number), done.fetch_add(1, Ordering::Relaxed));
            self.limits
                .monitor
                .report("points", done, Some(size as u64));
            // An interruption may have cut this point's searches short.
            self.limits.check_time().ok().map(|()| point)
        };
        let points = parallel::try_numbered(size, &|number| point(number).transpose())?;
        Ok(points.into_iter().flatten().collect())
    }
}
