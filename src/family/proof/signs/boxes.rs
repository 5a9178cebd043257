//! Halves a box until some rule settles each part.

use super::prover::Prover;
use super::tactics::slopes;
use crate::trusted::family::{Enclosed, Goal, Id, Rule, Side};
use crate::trusted::number::Bounds;

/// The most goals that are looked at on one box, and the most halvings in a row.
const MAX_GOALS: usize = 250;
const MAX_DEPTH: u32 = 600;
/// Beside a requirement's edge the rules take long to fail, so intervals alone go first, until a box
/// has been halved this often.
const PLAIN_DEPTH: u32 = 30;
/// A goal is remembered if more nodes than this were enclosed for it.
const LONG: u64 = 3_000;
/// The boxes that show where a goal fails, once a wider goal has failed.
const AFTER_WIDER: usize = 500;

pub(crate) struct Limits {
    pub boxes: usize,
    /// The part of a side below which it is not halved.
    pub finest: f64,
}

impl Limits {
    pub fn boxes(boxes: usize) -> Self {
        Self { boxes, finest: 0.0 }
    }
}

/// Where a proof stopped.
pub(crate) struct Doubt {
    pub sides: Vec<Side>,
    /// A value for each of the goal's variables at which it fails, if one was met.
    pub fails_at: Option<Vec<(Id, f64)>>,
}

/// The search of one box.
struct Descent<'a> {
    whole: &'a [Side],
    limits: &'a mut Limits,
    by_intervals_alone: bool,
    doubt: Option<Doubt>,
}

impl Prover {
    pub fn prove(&mut self, goal: &Goal, limits: &mut Limits) -> Result<(), Doubt> {
        let mut earlier = self.proved.get(&goal.condition()).into_iter().flatten();
        let mut is_same = |old| goal.infer(Rule::Same(old), &mut self.tape);
        if earlier.any(|old| is_same(old).is_some_and(|inference| inference.conclude())) {
            return Ok(());
        }
        let (allowed, enclosed) = (limits.boxes, self.tape.enclosed);
        let wider = self.carrying_root(goal).map(|path| {
            let rule = Rule::Coordinate {
                path: &path,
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
        if self.tape.enclosed - enclosed > LONG {
            let proved = self.proved.entry(goal.condition()).or_default();
            proved.push(goal.clone());
        }
        Ok(())
    }

    fn search(&mut self, goal: &Goal, limits: &mut Limits) -> Result<(), Doubt> {
        let (value, whole) = (goal.condition().value, &goal.context().sides);
        let mut outcome = Err(Doubt {
            sides: whole.clone(),
            fails_at: None,
        });
        if self.apply(goal, Rule::Known, &mut |_, _| false) {
            return Ok(());
        }
        let Err(found) = goal.by_intervals(&mut self.tape) else {
            return Ok(());
        };
        if let Some((image, identity)) = self.identities.form(value, None, &found, &mut self.tape) {
            let rule = Rule::Rewrite(image, &identity);
            self.apply(goal, rule, &mut |own, premise| {
                outcome = own.search(premise, limits);
                outcome.is_ok()
            });
            return outcome;
        }
        let mut descent = Descent {
            whole,
            limits: &mut Limits::boxes(limits.boxes),
            by_intervals_alone: true,
            doubt: None,
        };
        if !goal.context().given.is_empty() && self.settle(goal, &mut descent, 0) {
            return Ok(());
        }
        (descent.limits, descent.by_intervals_alone) = (limits, false);
        match self.settle(goal, &mut descent, 0) {
            true => Ok(()),
            false => descent.doubt.map_or(outcome, Err),
        }
    }

    fn settle(&mut self, goal: &Goal, descent: &mut Descent, depth: u32) -> bool {
        self.goals_left = MAX_GOALS;
        self.narrowed(goal, &mut |own, part| {
            let Err(alone) = part.by_intervals(&mut own.tape) else {
                return true;
            };
            let has_edges = !part.context().given.is_empty();
            let wider = has_edges.then(|| part.by_multiplier(multiplier, &mut own.tape));
            let found = match &wider {
                Some(Ok(())) => return true,
                Some(Err(found)) => found,
                None => &alone,
            };
            (!descent.by_intervals_alone && own.holds_unsplit(part, &alone))
                || own.halve(part, found, descent, depth)
        })
    }

    /// `found` encloses the goal and its requirements.
    fn halve(&mut self, goal: &Goal, found: &Enclosed, descent: &mut Descent, depth: u32) -> bool {
        let (condition, context) = (goal.condition(), goal.context());
        let deepest = if descent.by_intervals_alone {
            PLAIN_DEPTH
        } else {
            MAX_DEPTH
        };
        let urgency = |&(variable, slope): &(Id, Bounds)| {
            descent.urgency(variable, context.sides[variable].range, slope, depth)
        };
        let axis = slopes(found, condition.value).max_by(|a, b| urgency(a).total_cmp(&urgency(b)));
        let axis = axis.filter(|axis| urgency(axis) >= 0.0);
        let (is_false, boxes) = (is_false(goal, found), &mut descent.limits.boxes);
        *boxes = match self.is_spent() || (self.is_stopped)() {
            true => 0,
            false => boxes.saturating_sub(1),
        };
        let halves = axis
            .filter(|_| *boxes > 0 && depth < deepest && !is_false)
            .and_then(|(axis, slope)| {
                Some((goal.infer(Rule::Halve(axis), &mut self.tape)?, slope))
            });
        let Some((halves, slope)) = halves else {
            descent.doubt = Some(Doubt {
                sides: context.sides.clone(),
                fails_at: is_false.then(|| found.point()),
            });
            return false;
        };
        // The lower values are looked at first.
        let order = if slope.middle() > 0.0 { [0, 1] } else { [1, 0] };
        let mut parts = order.into_iter().map(|half| &halves.premises()[half]);
        parts.all(|part| self.settle(part, descent, depth + 1)) && halves.conclude()
    }
}

impl Descent<'_> {
    /// How much halving a side would help; negative if it may not be halved.
    fn urgency(&self, variable: Id, side: Bounds, slope: Bounds, depth: u32) -> f64 {
        let (width, whole) = (side.hi - side.lo, self.whole[variable].range);
        let least = (1e-14 * whole.magnitude()).max(self.limits.finest * (whole.hi - whole.lo));
        match (slope.hi - slope.lo + slope.magnitude() / 4.0) * width {
            _ if width <= least => -1.0,
            change if depth % 3 != 2 && change.is_finite() => change,
            _ => width / (whole.hi - whole.lo),
        }
    }
}

/// Whether the enclosure's own point meets the requirements and breaks the goal.
fn is_false(goal: &Goal, found: &Enclosed) -> bool {
    found.at.as_ref().is_some_and(|at| {
        let (condition, range) = (goal.condition(), |id| at.ranges[found.place(id)]);
        let mut given = goal.context().given.iter();
        condition.limit(range(condition.value)).is_none()
            && given.all(|given| given.is_met_by(range(given.value)))
    })
}

/// The multiple of the second node whose slopes are most like the first's.
fn multiplier(found: &Enclosed, [goal, given]: [Id; 2]) -> f64 {
    let (mut along, mut square) = (0.0, 0.0);
    for ((variable, f), (_, h)) in slopes(found, goal).zip(slopes(found, given)) {
        let side = found.range(variable);
        let [f, h] = [f, h].map(|slope| slope.middle() * (side.hi - side.lo));
        (along, square) = (along + f * h, square + h * h);
    }
    along / square
}
