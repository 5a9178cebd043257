//! Which of several models is best where.
//!
//! Each winner is proved to cover. The values that rank the models, and the places where the
//! winner changes, are found in floating point.

mod axis;
mod entrant;
mod export;
mod placement;
mod plot;
mod sensor;
mod table;
mod zones;

use rayon::prelude::*;

use crate::design::optimize::{Objective, Watch};
use crate::trusted::error::excerpt;
use crate::{CoverFile, Error, Result};

pub(crate) use axis::Axis;
use axis::Setting;
pub(crate) use entrant::{Entrant, Member};
use entrant::{Place, Standing};
pub(crate) use placement::placements;

pub(crate) use sensor::Sensor;
pub(crate) use table::aligned;
pub(crate) use zones::{Change, Threshold};

/// Values this close are a tie, which goes to the model named first.
const TIE: f64 = 1e-11;
pub(crate) const MAX_ENTRANTS: usize = 200;

pub(crate) struct Contest {
    pub entrants: Vec<Entrant>,
    /// None, one or two.
    pub axes: Vec<Axis>,
    pub objective: Objective,
}

/// The models at one point of the sweep.
pub(crate) struct Point {
    /// Its step along each axis.
    pub steps: Vec<usize>,
    /// For each model, its best member, if it has one here.
    pub members: Vec<Option<Member>>,
    pub winner: Option<usize>,
}

pub(crate) struct Comparison {
    pub contest: Contest,
    /// The last axis runs fastest. After an interruption, those that were finished.
    pub points: Vec<Point>,
    /// Along a single axis, where the winner changes.
    pub changes: Vec<Change>,
    /// Along the first of two axes, where the order of winners along the second changes.
    pub thresholds: Option<Vec<Threshold>>,
    pub interrupted: bool,
}

impl Contest {
    pub fn new(entrants: Vec<Entrant>, axes: Vec<Axis>, objective: Objective) -> Result<Self> {
        let mut contest = Self {
            entrants,
            axes,
            objective,
        };
        match &contest.axes[..] {
            [_, _, _, ..] => return Err(Error::limit("at most two parameters may be swept")),
            [first, second] if first.name == second.name => {
                return Err(Error::input(format!(
                    "`{}` is swept twice",
                    excerpt(&first.name)
                )));
            }
            _ if contest.size() > axis::MAX_POINTS => return Err(axis::too_many()),
            _ if contest.entrants.len() > MAX_ENTRANTS => {
                return Err(Error::limit(format!(
                    "at most {MAX_ENTRANTS} models may be compared"
                )));
            }
            _ => {}
        }
        for axis in &contest.axes {
            let owner = contest
                .entrants
                .iter()
                .find(|entrant| entrant.has(&axis.name));
            let mut file = owner
                .ok_or_else(|| unknown_parameter(&axis.name))?
                .file_at(&[], None)?;
            // Setting a value as it was written checks the unit of an angle.
            file.set(&axis.name, &axis.last_written)?;
        }
        for rank in (1..contest.entrants.len()).rev() {
            let namesakes = contest.entrants[..rank]
                .iter()
                .filter(|other| other.label == contest.entrants[rank].label)
                .count();
            if namesakes > 0 {
                contest.entrants[rank].label += &format!(" #{}", namesakes + 1);
            }
        }
        Ok(contest)
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        self.axes.iter().map(Axis::len).product()
    }

    /// How many of the models are proved at a point: on a map only the winner shows.
    fn proofs(&self) -> usize {
        if self.axes.len() < 2 { usize::MAX } else { 1 }
    }

    fn place(&self, steps: &[usize]) -> Vec<(&str, Setting)> {
        self.axes
            .iter()
            .zip(steps)
            .map(|(axis, &step)| (&*axis.name, axis.values[step].clone()))
            .collect()
    }

    /// The models that may cover, the best first.
    fn ranking(&self, members: &[Option<Member>]) -> Vec<usize> {
        let running = members.iter().enumerate().filter_map(|(rank, member)| {
            Some((rank, member.as_ref().filter(|member| member.may_cover())?))
        });
        let mut ranking: Vec<(usize, f64)> = Vec::new();
        for (entrant, value) in
            running.map(|(entrant, member)| (entrant, member.value(self.objective)))
        {
            let position = ranking
                .iter()
                .position(|other| value < other.1 * (1.0 - TIE));
            ranking.insert(position.unwrap_or(ranking.len()), (entrant, value));
        }
        ranking.into_iter().map(|entry| entry.0).collect()
    }

    /// Every model's best member. The first `proofs` of the ranking are proved to cover.
    fn judge(&self, place: &Place, proofs: usize, watch: &Watch) -> Result<Vec<Option<Member>>> {
        let found = self
            .entrants
            .iter()
            .map(|entrant| Ok(entrant.best(place, self.objective, watch)?.unzip()));
        let (mut members, covers): (Vec<_>, Vec<_>) = found.collect::<Result<_>>()?;
        loop {
            let mut leaders = self.ranking(&members).into_iter().take(proofs);
            let next = leaders.find(|&entrant| {
                members[entrant]
                    .as_ref()
                    .is_some_and(|member| member.standing == Standing::Unproved)
            });
            let Some((entrant, (member, cover))) = next
                .and_then(|next| Some((next, members[next].as_mut().zip(covers[next].as_ref())?)))
            else {
                return Ok(members);
            };
            self.entrants[entrant].prove(member, cover, place, self.objective, watch)?;
        }
    }

    pub fn run(self, with_thresholds: bool, watch: &Watch) -> Result<Comparison> {
        watch.say("points");
        let point = |number: usize| {
            let steps = match &self.axes[..] {
                [_, second] => vec![number / second.len(), number % second.len()],
                axes => vec![number; axes.len()],
            };
            let members = (!watch.interrupted())
                .then(|| self.judge(&self.place(&steps), self.proofs(), watch))?;
            watch.tick();
            let point = members.map(|members| Point {
                steps,
                winner: self.ranking(&members).first().copied(),
                members,
            });
            // An interruption may have cut this point's searches short.
            (!watch.interrupted()).then_some(point)
        };
        let points: Vec<_> = (0..self.size())
            .into_par_iter()
            .filter_map(point)
            .collect::<Result<_>>()?;
        let complete = points.len() == self.size();
        let changes = if complete && self.axes.len() == 1 {
            zones::changes(&self, &points, watch)?
        } else {
            Vec::new()
        };
        let thresholds = (complete && with_thresholds)
            .then(|| zones::thresholds(&self, &points, watch))
            .transpose()?;
        let interrupted = watch.interrupted();
        let (changes, thresholds) = if interrupted {
            Default::default()
        } else {
            (changes, thresholds)
        };
        Ok(Comparison {
            contest: self,
            points,
            changes,
            thresholds,
            interrupted,
        })
    }
}

impl Point {
    /// The winner, then the models that tie with it.
    fn leaders(&self, objective: Objective) -> Vec<usize> {
        let least = self
            .winning()
            .map_or(0.0, |winning| winning.1.value(objective));
        let ties =
            |member: &Member| member.may_cover() && member.value(objective) <= least * (1.0 + TIE);
        (0..self.members.len())
            .filter(|&entrant| self.members[entrant].as_ref().is_some_and(ties))
            .collect()
    }

    pub fn winning(&self) -> Option<(usize, &Member)> {
        self.winner
            .and_then(|winner| Some((winner, self.members[winner].as_ref()?)))
    }
}

impl Comparison {
    /// The point with the least value of all, with its winner.
    pub fn best(&self) -> Option<(&Point, usize, &Member)> {
        let winners = self.points.iter().filter_map(|point| {
            point
                .winning()
                .map(|(winner, member)| (point, winner, member))
        });
        winners.min_by(|a, b| {
            a.2.value(self.contest.objective)
                .total_cmp(&b.2.value(self.contest.objective))
        })
    }

    /// The cover of [`Self::best`].
    pub fn best_file(&self) -> Result<Option<(&Entrant, CoverFile)>> {
        let file = |(point, winner, member): (&Point, usize, &Member)| {
            let entrant = &self.contest.entrants[winner];
            Ok((
                entrant,
                entrant.file_at(&self.contest.place(&point.steps), Some(member))?,
            ))
        };
        self.best().map(file).transpose()
    }
}

pub(crate) fn unknown_parameter(name: &str) -> Error {
    Error::input(format!(
        "none of the models has a parameter `{}`",
        excerpt(name)
    ))
    .with_hint("`covercert models` lists their parameters")
}
