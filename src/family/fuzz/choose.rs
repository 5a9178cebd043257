//! Where to look: seeded places that lean on corners, edges, extreme scales and branch points.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::axis::{Axis, rounded, simplest_near};
use super::space::{Place, Space};

/// The most axes whose corners are all visited.
const CORNER_AXES: usize = 5;
/// Random places to try before walking towards the conditions instead.
const BLIND_TRIES: usize = 40;
const BISECTIONS: usize = 55;
/// The most places that one descent looks at.
const DESCENT_STEPS: usize = 400;
/// The chances that a guard is one of the kinks, that a walk goes on past its zero, and that a place
/// lies exactly on its mark.
const KINK_CHANCE: f64 = 0.7;
const PASSING_CHANCE: f64 = 0.3;
const EXACT_CHANCE: f64 = 0.25;

/// The guards that the parameters move, by number.
#[derive(Default)]
pub(super) struct Targets {
    kinks: Vec<usize>,
    all: Vec<usize>,
}

/// The random choices of one draw. They depend on the seed and the draw's number alone.
pub(super) struct Chooser<'a> {
    space: &'a Space,
    random: ChaCha8Rng,
}

impl Targets {
    pub fn of(space: &Space) -> Self {
        let mut chooser = Chooser::new(space, 0, 0);
        let samples: Vec<_> = (0..4)
            .filter_map(|_| chooser.inner())
            .chain([space.usual()])
            .map(|place| space.guards_at(&place))
            .collect();
        let mut targets = Self::default();
        for (number, guard) in space.guards.iter().enumerate() {
            let moves = samples
                .iter()
                .any(|other| other[number].to_bits() != samples[0][number].to_bits());
            // Repeats of one subexpression are one target.
            let is_twin = |known: &usize| {
                samples
                    .iter()
                    .all(|sample| sample[*known] == sample[number])
            };
            let (new_kink, new_guard) = (
                guard.is_kink && !targets.kinks.iter().any(is_twin),
                !targets.all.iter().any(is_twin),
            );
            targets.kinks.extend((moves && new_kink).then_some(number));
            targets.all.extend((moves && new_guard).then_some(number));
        }
        targets
    }
}

impl<'a> Chooser<'a> {
    pub fn new(space: &'a Space, seed: u64, number: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(number);
        Self { space, random }
    }

    /// The first draws are the file's own values and then the corners of the ranges.
    pub fn planned(&mut self, number: u64) -> Option<Place> {
        let axes = &self.space.axes;
        let Some(corner) = number.checked_sub(1) else {
            let usual = self.space.usual();
            return self.space.admits(&usual).then_some(usual);
        };
        if corner >= 1 << axes.len().min(CORNER_AXES) {
            return None;
        }
        let end = |(place, axis): (usize, &Axis)| {
            if (corner >> (place % CORNER_AXES)) & 1 == 0 {
                axis.min
            } else {
                axis.max
            }
        };
        self.admitted(axes.iter().enumerate().map(end).collect())
    }

    /// A place that seems to meet the conditions.
    pub fn random(&mut self, targets: &Targets) -> Option<Place> {
        let space = self.space;
        let guards = if self.random.random_bool(KINK_CHANCE) && !targets.kinks.is_empty() {
            &targets.kinks
        } else {
            &targets.all
        };
        // In per cent: near a guard, on the edge of a condition, leaning, or drawn evenly.
        match self.random.random_range(0..100) {
            0..15 if !guards.is_empty() => {
                let guard = *guards.choose(&mut self.random)?;
                self.near_guard(guard)
            }
            15..35 if self.space.has_conditions() => {
                let outside = (0..BLIND_TRIES)
                    .map(|_| self.leaning())
                    .find(|place| !space.admits(place));
                outside
                    .and_then(|place| self.admitted(place))
                    .or_else(|| self.inner())
            }
            0..75 => (0..BLIND_TRIES)
                .map(|_| self.leaning())
                .find(|place| space.admits(place))
                .or_else(|| self.inner()),
            _ => self.inner(),
        }
    }

    /// A place drawn evenly from those that meet the conditions, if they are not too rare.
    fn inner(&mut self) -> Option<Place> {
        let space = self.space;
        let mut place = Vec::new();
        for _ in 0..BLIND_TRIES {
            place = space.axes.iter().map(|axis| self.even(axis)).collect();
            if space.admits(&place) {
                return Some(place);
            }
        }
        let nearer = descend(space, place, 0.0, |place| space.violation(place));
        if space.admits(&nearer) {
            return Some(nearer);
        }
        // The file's own member is the last resort; those about it are as near as need be.
        let usual = Some(space.usual()).filter(|usual| space.admits(usual))?;
        let reach = self.random.random::<f64>();
        let inside = between(
            &usual,
            &bisect(usual.clone(), nearer, |place| space.admits(place)),
            reach,
        );
        Some(if space.admits(&inside) { inside } else { usual })
    }

    fn even(&mut self, axis: &Axis) -> f64 {
        let value = axis.min + axis.width() * self.random.random::<f64>();
        simplest_near(value, 1e-6 * axis.width()).clamp(axis.min, axis.max)
    }

    /// Each parameter at an end, near one, at a random scale, at a round number, or anywhere.
    fn leaning(&mut self) -> Place {
        let space = self.space;
        let lean = |axis: &Axis| {
            let (end, inwards) = if self.random.random() {
                (axis.min, 1.0)
            } else {
                (axis.max, -1.0)
            };
            let even = self.even(axis);
            let value = match self.random.random_range(0..6) {
                0 => end,
                1 => {
                    let offset = axis.width() * self.small();
                    simplest_near(end + inwards * offset, offset / 10.0)
                }
                2 if axis.min > 0.0 => rounded(
                    axis.min * (axis.max / axis.min).powf(self.random.random()),
                    4,
                ),
                2 => rounded(even * self.small(), 3),
                3 if axis.in_degrees() => (even / 15.0).round() * 15.0,
                3 | 4 => rounded(even, self.random.random_range(1..=2)),
                _ => even,
            };
            if (axis.min..=axis.max).contains(&value) {
                value
            } else {
                even
            }
        };
        space.axes.iter().map(lean).collect()
    }

    /// A fraction of random size, from 1e-14 to 1, more often large.
    fn small(&mut self) -> f64 {
        10f64.powf(-14.0 * self.random.random::<f64>().powi(2))
    }

    /// The place itself if it meets the conditions, else one at their edge on the way to it.
    fn admitted(&mut self, place: Place) -> Option<Place> {
        let space = self.space;
        if space.admits(&place) {
            return Some(place);
        }
        let anchor = self.inner()?;
        // Moving one parameter alone keeps the others' round values, and finds where edges meet.
        let mut start = place.clone();
        let axis = self.random.random_range(0..place.len().max(1));
        start
            .get_mut(axis)
            .into_iter()
            .for_each(|value| *value = anchor[axis]);
        let start = if space.admits(&start) { start } else { anchor };
        let edge = bisect(start.clone(), place, |place| space.admits(place));
        Some(self.beside(&edge, &start).unwrap_or(start))
    }

    /// A place on or near `mark`, on the side of `toward`, in few digits.
    fn beside(&mut self, mark: &[f64], toward: &[f64]) -> Option<Place> {
        let exactly = self.random.random_bool(EXACT_CHANCE);
        let fraction = if exactly { 0.0 } else { self.small() };
        let place = between(mark, toward, fraction);
        let simplify = |(&value, &mark): (&f64, &f64)| {
            simplest_near(value, (value - mark).abs() / 10.0 + 1e-14 * mark.abs())
        };
        let simple = place.iter().zip(mark).map(simplify).collect();
        [simple, place]
            .into_iter()
            .find(|place| self.space.admits(place))
    }

    /// Walks towards the zero of a guard, then stops about it or goes on as far as it can.
    fn near_guard(&mut self, guard: usize) -> Option<Place> {
        let space = self.space;
        let start = self.inner()?;
        let side = space.guards_at(&start)[guard].signum();
        let height = |place: &[f64]| {
            if space.admits(place) {
                side * space.guards_at(place)[guard]
            } else {
                f64::NAN
            }
        };
        let goes_on = self.random.random_bool(PASSING_CHANCE);
        let end = descend(
            space,
            start.clone(),
            if goes_on { f64::NEG_INFINITY } else { 0.0 },
            height,
        );
        if goes_on || height(&end) > 0.0 {
            return self.beside(&end, &start);
        }
        let zero = bisect(start.clone(), end.clone(), |place| height(place) > 0.0);
        let toward = if self.random.random() { start } else { end };
        self.beside(&zero, &toward)
    }
}

fn between(from: &[f64], to: &[f64], fraction: f64) -> Place {
    from.iter()
        .zip(to)
        .map(|(from, to)| from + (to - from) * fraction)
        .collect()
}

/// The last place on the way from `inside` to `outside` that passes `test`.
fn bisect(mut inside: Place, mut outside: Place, test: impl Fn(&[f64]) -> bool) -> Place {
    for _ in 0..BISECTIONS {
        let middle = between(&inside, &outside, 0.5);
        if test(&middle) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    inside
}

/// A compass search for a lower `height`, which ends on reaching `goal`. NaN is never lower.
pub(super) fn descend(
    space: &Space,
    mut place: Place,
    goal: f64,
    height: impl Fn(&[f64]) -> f64,
) -> Place {
    let mut least = height(&place);
    let mut steps: Vec<_> = space.axes.iter().map(|axis| axis.width() / 4.0).collect();
    let mut looks = 0;
    while least > goal && looks < DESCENT_STEPS {
        let looks_before = looks;
        for (number, axis) in space.axes.iter().enumerate() {
            let step = &mut steps[number];
            if step.abs() <= 1e-16 * axis.width() {
                continue;
            }
            let before = place[number];
            place[number] = (before + *step).clamp(axis.min, axis.max);
            let found = height(&place);
            looks += 1;
            if found < least {
                least = found;
            } else {
                place[number] = before;
                *step *= -0.6;
            }
        }
        if looks == looks_before {
            break;
        }
    }
    place
}
