//! Halves a box until some rule settles each part.

use std::cmp::Ordering;

use super::derivation::Derivation;
use super::prover::Prover;
use super::tactics::slopes;
use crate::family::branching::{Bounding, Fate};
use crate::trusted::number::Bounds;
use crate::trusted::signs::{Enclosed, Goal, Id, Rule, Sample, Side};

/// The most goals that are looked at on one box, and the most halvings in a row.
const MAX_GOALS: usize = 250;
const MAX_DEPTH: u32 = 600;
/// Beside a requirement's edge the rules take long to fail, so intervals alone go first, until a box
/// has been halved this often.
const PLAIN_DEPTH: u32 = 30;
/// The boxes that show where a goal fails, once a wider goal has failed.
const AFTER_WIDER: usize = 500;
/// No side is halved below this part of its size, where floats give out.
const RESOLUTION: f64 = 1e-14;
/// One halving in this many goes by the sides' lengths, and not by the goal's slopes.
const BY_LENGTH_EVERY: u32 = 3;

pub(crate) struct Limits {
    pub boxes: usize,
    /// The part of a side below which it is not halved.
    pub finest: f64,
    /// Whether to try no rule on a part but those of intervals.
    pub by_intervals_alone: bool,
}

impl Limits {
    pub fn boxes(boxes: usize) -> Self {
        Self {
            boxes,
            finest: 0.0,
            by_intervals_alone: false,
        }
    }

    pub fn plain(boxes: usize) -> Self {
        Self {
            by_intervals_alone: true,
            ..Self::boxes(boxes)
        }
    }
}

/// Where a proof stopped.
pub(crate) struct Stuck {
    pub sides: Vec<Side>,
    /// A value for each of the goal's variables at which it fails, if one was met.
    pub fails_at: Option<Vec<Sample>>,
}

/// The search of one box.
struct Descent<'a> {
    prover: &'a mut Prover,
    whole: &'a [Side],
    limits: &'a mut Limits,
    stuck: Option<Stuck>,
}

/// Parts are taken depth first, which lists their steps in a certificate's order.
struct Part {
    goal: Goal,
    depth: u32,
    is_first_half: bool,
}

impl Ord for Part {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.depth.cmp(&other.depth)).then(self.is_first_half.cmp(&other.is_first_half))
    }
}

impl PartialOrd for Part {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Part {}

impl Prover {
    pub fn prove(&mut self, goal: &Goal, limits: &mut Limits) -> Result<Derivation, Stuck> {
        self.log = Derivation::towards(goal);
        let allowed = limits.boxes;
        let wider = self.carrying_root(goal).map(|path| {
            let rule = Rule::Coordinate {
                path: path.into(),
                end: None,
            };
            self.apply(goal, rule, &mut |own, wider| {
                own.search(wider, limits).is_ok()
            })
        });
        if wider == Some(false) {
            limits.boxes = limits.boxes.max(allowed.min(AFTER_WIDER));
        }
        if wider != Some(true) {
            self.search(goal, limits)?;
        }
        Ok(std::mem::take(&mut self.log))
    }

    pub(super) fn search(&mut self, goal: &Goal, limits: &mut Limits) -> Result<(), Stuck> {
        if self.step(goal, Rule::Known).is_some() {
            return Ok(());
        }
        let Some(found) = self.left_by_intervals(goal) else {
            return Ok(());
        };
        if let Some(form) =
            (self.identities).form(goal.condition.value, None, &found, &mut self.tape)
        {
            let mut outcome = Err(Stuck {
                sides: goal.context.sides.clone(),
                fails_at: None,
            });
            self.apply(
                goal,
                Rule::Rewrite(form.image, form.identity),
                &mut |own, premise| {
                    outcome = own.search(premise, limits);
                    outcome.is_ok()
                },
            );
            return outcome;
        }
        let has_edges = !goal.context.given.is_empty() && !limits.by_intervals_alone;
        if has_edges && self.descend(goal, &mut Limits::plain(limits.boxes)).is_ok() {
            return Ok(());
        }
        self.descend(goal, limits)
    }

    fn descend(&mut self, goal: &Goal, limits: &mut Limits) -> Result<(), Stuck> {
        let mark = self.log.mark();
        let mut descent = Descent {
            prover: self,
            whole: &goal.context.sides,
            limits,
            stuck: None,
        };
        descent.branch_and_bound(Part {
            goal: goal.clone(),
            depth: 0,
            is_first_half: true,
        });
        let Some(stuck) = descent.stuck else {
            return Ok(());
        };
        self.log.rewind(mark);
        Err(stuck)
    }

    /// `None` if a multiple of some requirement proves the goal; else the enclosure of them all.
    fn left_by_multipliers(&mut self, goal: &Goal) -> Option<Enclosed> {
        let found = goal.with_requirements(&mut self.tape);
        for (requirement, given) in goal.context.given.iter().enumerate() {
            let factor = (found.as_ref()).map_or(1.0, |found| {
                multiplier(found, goal.condition.value, given.value)
            });
            if found
                .as_ref()
                .is_none_or(|found| goal.holds_less(factor, requirement, found))
            {
                self.log.push(
                    Rule::Multiplier {
                        requirement,
                        factor,
                    },
                    &[],
                );
                return None;
            }
        }
        found
    }
}

impl Bounding for Descent<'_> {
    type Part = Part;

    fn examine(&mut self, part: Part) -> Fate<Part> {
        let Some((goal, found)) = self.unsettled(&part.goal) else {
            return Fate::Closed;
        };
        let is_false = is_false(&goal, &found);
        self.limits.boxes = match self.prover.is_spent() || (self.prover.is_stopped)() {
            true => 0,
            false => self.limits.boxes.saturating_sub(1),
        };
        let deepest = if self.limits.by_intervals_alone {
            PLAIN_DEPTH
        } else {
            MAX_DEPTH
        };
        let may_halve = self.limits.boxes > 0 && part.depth < deepest && !is_false;
        let rule = self
            .halving(&goal, &found, part.depth)
            .filter(|_| may_halve);
        let Some(halves) = rule.and_then(|rule| self.prover.step(&goal, rule)) else {
            self.stuck = Some(Stuck {
                sides: goal.context.sides,
                fails_at: is_false.then(|| found.point()),
            });
            return Fate::Last(part);
        };
        let parts = halves
            .into_iter()
            .zip([true, false])
            .map(|(goal, is_first_half)| Part {
                goal,
                depth: part.depth + 1,
                is_first_half,
            });
        Fate::Halved(parts.collect())
    }
}

impl Descent<'_> {
    /// What no rule settles of a goal, with the enclosure of that and of its requirements.
    fn unsettled(&mut self, goal: &Goal) -> Option<(Goal, Enclosed)> {
        let prover = &mut *self.prover;
        prover.goals_left = MAX_GOALS;
        let goal = prover.narrowed(goal)?;
        let alone = prover.left_by_intervals(&goal)?;
        let wider = match goal.context.given.is_empty() {
            true => None,
            false => Some(prover.left_by_multipliers(&goal)?),
        };
        let holds = !self.limits.by_intervals_alone && prover.holds_unsplit(&goal, &alone);
        (!holds).then(|| (goal, wider.unwrap_or(alone)))
    }

    /// `None` if no side may be halved.
    fn halving(&self, goal: &Goal, found: &Enclosed, depth: u32) -> Option<Rule> {
        let urgency = |&(variable, slope): &(Id, Bounds)| {
            let (side, whole) = (
                goal.context.sides[variable].range,
                self.whole[variable].range,
            );
            let (width, whole_width) = (side.hi - side.lo, whole.hi - whole.lo);
            let least = (RESOLUTION * whole.magnitude()).max(self.limits.finest * whole_width);
            match (slope.hi - slope.lo + slope.magnitude() / 4.0) * width {
                _ if width <= least => f64::NEG_INFINITY,
                change if !(depth + 1).is_multiple_of(BY_LENGTH_EVERY) && change.is_finite() => {
                    change
                }
                _ => width / whole_width,
            }
        };
        let axis =
            slopes(found, goal.condition.value).max_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        let (variable, slope) = axis.filter(|axis| urgency(axis) >= 0.0)?;
        // The lower values are looked at first.
        let rises = slope.middle() > 0.0;
        Some(Rule::Halve {
            variable,
            upper_first: !rises,
        })
    }
}

/// Whether the enclosure's own point meets the requirements and breaks the goal.
fn is_false(goal: &Goal, found: &Enclosed) -> bool {
    found.at.as_ref().is_some_and(|at| {
        let (condition, range) = (goal.condition, |id| at.ranges[found.place(id)]);
        let mut given = goal.context.given.iter();
        condition.limit(range(condition.value)).is_none()
            && given.all(|given| given.is_met_by(range(given.value)))
    })
}

/// The multiple of `given` whose slopes are most like those of `goal`.
fn multiplier(found: &Enclosed, goal: Id, given: Id) -> f64 {
    let (mut along, mut square) = (0.0, 0.0);
    for ((variable, f), (_, h)) in slopes(found, goal).zip(slopes(found, given)) {
        let side = found.range(variable);
        let [f, h] = [f, h].map(|slope| slope.middle() * (side.hi - side.lo));
        (along, square) = (along + f * h, square + h * h);
    }
    along / square
}
