//! Tests members: a space of them, and what is tested on each.

use super::axis::{Axis, rounded};
use super::choose::{Chooser, Targets, descend};
use super::report::Example;
use super::space::{Place, Space};
use crate::family::claim::{Effort, Failure, Outcome, Status, covers};
use crate::prove::erased::OrderBy;
use crate::prove::{Options, integrate};
use crate::trusted::claim::{Claim, Kind, Member, Property, Relation};
use crate::trusted::geometry::{Cover, Lattice};
use crate::trusted::number::Bounds;
use crate::{CoverFile, ErrorKind, Result};

/// Places to try for one draw before giving it up.
const ATTEMPTS: usize = 50;
/// One draw in this many goes on downhill, when a minimum is to be beaten.
const DESCENT_EVERY: u64 = 250;
/// How far off, as a part of each range, the places beside a degenerate one lie.
const NEARBY: f64 = 1e-7;
const INTEGRATED_DIGITS: u32 = 30;

pub(super) struct Tester {
    pub space: Space,
    pub claims: Vec<Claim>,
    /// Whether members are also proved to cover, and their density integrated.
    proves_cover: bool,
    pub limits: Limits,
    targets: Targets,
}

#[derive(Clone)]
pub(super) struct Limits {
    /// The most shapes that may reach the tile of a member that is proved.
    pub max_shapes: usize,
    pub proof: Options,
}

/// How a member fails.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cause {
    /// Which of the tester's claims; `None` is the construction itself.
    pub claim: Option<usize>,
    pub failure: Failure,
}

/// A place, with what is to be seen there.
#[derive(Clone)]
pub(super) struct Sighting {
    pub place: Place,
    pub detail: String,
}

pub(super) struct Fault {
    pub cause: Cause,
    pub seen: Sighting,
}

/// What one draw came to.
#[derive(Default)]
pub(super) struct Trial {
    pub faults: Vec<Fault>,
    /// The first thing that could not be decided.
    pub undecided: Option<Sighting>,
    /// Places passed over because they describe no cover.
    pub degenerate: Vec<Sighting>,
    /// Places whose covering was not tested because too many shapes reach the tile.
    pub oversized: Vec<Place>,
}

impl Tester {
    /// Tests the construction, and `claims`, which set no conditions of their own.
    pub fn of_construction(file: &CoverFile, claims: Vec<Claim>, limits: &Limits) -> Result<Self> {
        let space = Space::new(file.clone(), &|_| true, &[], &claims)?;
        Ok(Self::new(space, claims, true, limits))
    }

    /// Tests one claim, on the members that it speaks of.
    pub fn of_claim(file: &CoverFile, claim: &Claim, limits: &Limits) -> Result<Self> {
        // A printed minimum is one number, so it belongs to the file's values of the rest.
        let varies = |name: &str| match &claim.kind {
            Kind::Minimum(minimum) if matches!(minimum.relation, Relation::Printed(_)) => {
                minimum.over.iter().any(|over| over == name)
            }
            _ => true,
        };
        let claims = vec![claim.clone()];
        let space = Space::new(claim.pin(file)?, &varies, &claim.given, &claims)?;
        // A claim to cover is about the file's own `k`, whatever the run asks of the construction.
        let mut limits = limits.clone();
        limits.proof.k = file.k;
        Ok(match claim.kind {
            Kind::Property(Property::Covers) => Self::new(space, Vec::new(), true, &limits),
            _ => Self::new(space, claims, false, &limits),
        })
    }

    fn new(space: Space, claims: Vec<Claim>, proves_cover: bool, limits: &Limits) -> Self {
        Self {
            targets: Targets::of(&space),
            space,
            claims,
            proves_cover,
            limits: limits.clone(),
        }
    }

    /// Draws places until one is a member that can be tested in full.
    pub fn run(&self, seed: u64, number: u64) -> Result<Trial> {
        let mut chooser = Chooser::new(&self.space, seed, number);
        let mut trial = Trial::default();
        let attempts = if self.space.axes.is_empty() {
            1
        } else {
            ATTEMPTS
        };
        for attempt in 0..attempts {
            let planned = (attempt == 0).then(|| chooser.planned(number)).flatten();
            let Some(mut place) = planned.or_else(|| chooser.random(&self.targets)) else {
                continue;
            };
            if number.is_multiple_of(DESCENT_EVERY) {
                place = self.improved(place);
            }
            if self.test(&place, None, &mut trial)? {
                return Ok(trial);
            }
        }
        trial.undecided.get_or_insert(Sighting {
            place: self.space.usual(),
            detail: "no member that could be tested was found".into(),
        });
        Ok(trial)
    }

    /// The member, with its cover built if anything is to be tested on that.
    pub fn member(&self, texts: &[String]) -> Result<Member<'_>> {
        let mut member = self.space.member(texts)?;
        if self.proves_cover || self.claims.iter().any(Claim::is_measured) {
            member.cover()?;
        }
        Ok(member)
    }

    /// Whether the places just beside this one describe no cover either. A family may well
    /// degenerate at the end of a range, but not throughout a part of it.
    fn fails_all_round(&self, place: &[f64]) -> bool {
        let shifted = |pattern: usize| {
            let shift = |(number, (axis, value)): (usize, (&Axis, &f64))| {
                let sign = if (pattern >> (number % 3)) & 1 == 0 {
                    1.0
                } else {
                    -1.0
                };
                (value + sign * NEARBY * axis.width() / (number + 1) as f64)
                    .clamp(axis.min, axis.max)
            };
            self.space
                .axes
                .iter()
                .zip(place)
                .enumerate()
                .map(shift)
                .collect::<Place>()
        };
        let mut nearby = (0..8)
            .map(shifted)
            .filter(|near| near != place && self.space.admits(near))
            .peekable();
        nearby.peek().is_some() && nearby.all(|near| self.member(&self.space.texts(&near)).is_err())
    }

    /// Tests a place for everything, or for one cause. False if another should be drawn instead.
    pub fn test(&self, place: &[f64], only: Option<Cause>, trial: &mut Trial) -> Result<bool> {
        let error = match self.member(&self.space.texts(place)) {
            Ok(member) => return self.test_member(member, place, only, Effort::QUICK, trial),
            Err(error) => error,
        };
        let mut seen = Sighting {
            place: place.into(),
            detail: error.message().into(),
        };
        match error.kind() {
            ErrorKind::UnmetRequirement => {}
            ErrorKind::Degenerate | ErrorKind::Undefined
                if self.proves_cover && self.fails_all_round(place) =>
            {
                seen.detail += "; narrow the ranges or add to `require`";
                let cause = Cause {
                    claim: None,
                    failure: Failure::ConstructionUndefined,
                };
                trial.faults.push(Fault { cause, seen });
            }
            ErrorKind::Degenerate | ErrorKind::Undefined => trial.degenerate.push(seen),
            ErrorKind::Limit => drop(trial.undecided.get_or_insert(seen)),
            _ => return Err(error),
        }
        Ok(error.kind() == ErrorKind::Limit)
    }

    /// False if the member is too large for its covering to be tested.
    pub fn test_member<'a>(
        &'a self,
        mut member: Member<'a>,
        place: &[f64],
        only: Option<Cause>,
        effort: Effort,
        trial: &mut Trial,
    ) -> Result<bool> {
        let is_wanted = |claim: Option<usize>| only.is_none_or(|only| only.claim == claim);
        let mut fits = true;
        if self.proves_cover && is_wanted(None) {
            fits = copies_near_tile(member.cover()?, self.limits.max_shapes).is_some();
            thinness(&mut member)?
                .into_iter()
                .for_each(|outcome| trial.record(None, place, outcome));
            match fits {
                true => trial.record(
                    None,
                    place,
                    proved(&mut member, &self.limits.proof, effort)?,
                ),
                false => trial.oversized.push(place.into()),
            }
        }
        for number in (0..self.claims.len()).filter(|&number| is_wanted(Some(number))) {
            let outcome =
                self.claims[number].judge_member(&mut member, effort.within(&self.limits.proof))?;
            trial.record(Some(number), place, outcome);
        }
        Ok(fits)
    }

    /// What is to be seen at the place, if it fails in this way.
    pub fn evidence(&self, place: &[f64], cause: Cause) -> Option<Sighting> {
        let mut trial = Trial::default();
        (self
            .space
            .admits(place)
            .then(|| self.test(place, Some(cause), &mut trial)))?
        .ok()?;
        let fault = trial.faults.into_iter().find(|fault| fault.cause == cause);
        fault.map(|fault| fault.seen)
    }

    /// The member with these values of the axes.
    pub fn example(&self, texts: Vec<String>, detail: String) -> Example {
        let names = self.space.axes.iter().map(|axis| axis.name.clone());
        Example::new(
            &self.space.file,
            names.zip(texts).collect(),
            detail,
            &self.limits.proof,
        )
    }

    pub fn example_of(&self, seen: Sighting) -> Example {
        self.example(self.space.texts(&seen.place), seen.detail)
    }

    /// Replaces each value by the simplest that still fails in the same way.
    pub fn shrink(&self, cause: Cause, mut seen: Sighting) -> Sighting {
        // A second pass profits from what the first changed.
        for _ in 0..2 {
            for (number, axis) in self.space.axes.iter().enumerate() {
                let (value, mut place) = (seen.place[number], seen.place.clone());
                let mut simpler: Vec<_> = (1..=15)
                    .flat_map(|digits| neighbours(value, digits))
                    .collect();
                simpler.extend([
                    axis.usual,
                    rounded(axis.usual, 1),
                    rounded(axis.usual, 2),
                    axis.min,
                    axis.max,
                ]);
                simpler.retain(|&other| axis.complexity(other) < axis.complexity(value));
                simpler.order_by(|&a, &b| axis.complexity(a).cmp(&axis.complexity(b)));
                simpler.dedup();
                for other in simpler {
                    place[number] = other;
                    if let Some(found) = self.evidence(&place, cause) {
                        seen = found;
                        break;
                    }
                }
            }
        }
        seen
    }

    /// Where a minimum is claimed, a place nearby at which the objective is lower.
    fn improved(&self, place: Place) -> Place {
        let [
            Claim {
                kind: Kind::Minimum(minimum),
                ..
            },
        ] = &self.claims[..]
        else {
            return place;
        };
        let height = |place: &[f64]| {
            let member = self
                .space
                .admits(place)
                .then(|| self.space.member(&self.space.texts(place)).ok())
                .flatten();
            member
                .and_then(|mut member| member.measure(&minimum.objective).ok())
                .map_or(f64::NAN, |value| value.to_f64())
        };
        descend(&self.space, place, f64::NEG_INFINITY, height)
    }
}

impl Trial {
    fn record(&mut self, claim: Option<usize>, place: &[f64], outcome: Outcome) {
        let seen = Sighting {
            place: place.into(),
            detail: outcome.detail,
        };
        match outcome.failure {
            Some(failure) => self.faults.push(Fault {
                cause: Cause { claim, failure },
                seen,
            }),
            None if outcome.status == Status::Undecided => drop(self.undecided.get_or_insert(seen)),
            None => {}
        }
    }
}

/// The nearest number of this many significant digits, and those to either side of it.
fn neighbours(value: f64, digits: usize) -> [f64; 3] {
    let step = 10f64.powf(value.abs().log10().floor() + 1.0 - digits as f64);
    [0.0, step, -step].map(|shift| rounded(value + shift, digits))
}

/// How many copies of the shapes may reach the tile; `None` if more than `limit`.
pub(super) fn copies_near_tile(cover: &Cover, limit: usize) -> Option<usize> {
    let Some(lattice) = Lattice::of(&cover.region) else {
        return Some(cover.shape_count());
    };
    let (mut allowance, tile) = (limit, [Bounds { lo: 0.0, hi: 1.0 }; 2]);
    let placed = cover.all_shapes().try_for_each(|shape| {
        lattice
            .copies_reaching(&shape, tile, &mut allowance)
            .map(drop)
    });
    placed.ok().map(|()| limit - allowance)
}

fn thinness(member: &mut Member) -> Result<Option<Outcome>> {
    let density = member.density()?.tight_bounds();
    Ok((density.hi < 1.0).then(|| {
        let detail = format!(
            "the shapes' density is {}, too little to cover",
            rounded(density.hi, 12)
        );
        Outcome::refuted(Failure::DensityBelowOne, detail)
    }))
}

/// Integrates the density, which the claims are then tied to, and decides the covering.
fn proved(member: &mut Member, options: &Options, effort: Effort) -> Result<Outcome> {
    let outcome = integrate::density_interval(member.cover()?, INTEGRATED_DIGITS)
        .and_then(|density| member.confirm_density(&density))
        .and_then(|()| covers(member.cover()?, options, effort.proves));
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(Outcome::undecided(error.message())),
        outcome => outcome,
    }
}
