//! The order in which rules are tried on one box.

use super::identities::Form;
use super::prover::Prover;
use crate::family::floats;
use crate::trusted::number::Bounds;
use crate::trusted::number::range::hull;
use crate::trusted::signs::{Enclosed, Goal, Id, Node, Rule, Values};

/// The most derivatives that are taken in a row.
const MAX_ORDER: u32 = 4;
/// An identity's condition with more operations than this is only tested at points.
const MAX_CONDITION: usize = 600;
/// Before any work is spent on a goal, it is tested at so many members among so many points.
const TRIAL_MEMBERS: usize = 5;
const TRIAL_POINTS: u32 = 60;
/// With a requirement at hand, an end of a range is the less likely cause of a zero. Its rules then
/// get one in this many of the goals that are left.
const SHARE_FOR_ENDS: usize = 4;
/// A box is near an end if reaching that would lengthen its side by no more than this factor.
const NEAR_END: f64 = 1.25;
/// A function above this at an end is taken not to vanish there.
const PLAINLY_POSITIVE: f64 = 1e-13;

/// Each variable, with the node's slope along it.
pub(super) fn slopes(found: &Enclosed, id: Id) -> impl Iterator<Item = (Id, Bounds)> {
    let slopes = found.over.slopes(found.place(id)).iter().copied();
    found.program.ids.iter().copied().zip(slopes)
}

impl Prover {
    /// For a goal that its enclosure does not prove.
    pub(super) fn holds_unsplit(&mut self, goal: &Goal, found: &Enclosed) -> bool {
        self.by_some_rule(goal, found, MAX_ORDER)
    }

    pub(super) fn holds(&mut self, goal: &Goal, order: u32) -> bool {
        self.goals_left > 0
            && self.tentatively(&mut |own| {
                own.narrowed(goal).is_none_or(|part| {
                    own.goals_left -= 1;
                    let found = own.left_by_intervals(&part);
                    found.is_none_or(|found| own.by_some_rule(&part, &found, order))
                })
            })
    }

    pub(super) fn by(&mut self, goal: &Goal, rule: Rule, order: u32) -> bool {
        self.goals_left > 0 && self.apply(goal, rule, &mut |own, part| own.holds(part, order))
    }

    fn by_some_rule(&mut self, goal: &Goal, found: &Enclosed, order: u32) -> bool {
        let value = goal.condition.value;
        if self.tape.constant(value).is_some() || (self.is_stopped)() {
            return false;
        }
        if self.is_refuted(goal, found) {
            self.refuted.insert(value);
            return false;
        }
        let mut parts = found.program.ids.iter();
        if let Some(&kink) = parts.find(|&&id| matches!(self.tape[id], Node::Max(..))) {
            return self.by(goal, Rule::Cases(kink), order);
        }
        // No other rule can help with what seems to be zero.
        if let Some(identity) = self.identities.find(value, found, &mut self.tape) {
            return identity.is_some_and(|identity| {
                self.apply(goal, Rule::Identity(identity), &mut |own, needed| {
                    let size = own.tape.program(&[needed.condition.value]).ids.len();
                    size < MAX_CONDITION && own.holds(needed, order)
                })
            });
        }
        if let Some(form) = self.identities.form(value, None, found, &mut self.tape) {
            return self.by(goal, Rule::Rewrite(form.image, form.identity), order);
        }
        match self.tape.unsigned(value) {
            (Node::Multiply(..) | Node::Divide(..) | Node::Atan(_), _)
            | (Node::Square(_) | Node::Sqrt(_), false) => return self.by_operands(goal, order),
            (Node::Sin(_), _) if self.by_operands(goal, order) => return true,
            (Node::Add(a, b), false)
                if found.range(a).lo.min(found.range(b).lo) >= 0.0
                    && self.by_operands(goal, order) =>
            {
                return true;
            }
            _ => {}
        }
        let share = if goal.context.given.is_empty() {
            1
        } else {
            SHARE_FOR_ENDS
        };
        let kept = self.goals_left - self.goals_left / share;
        self.goals_left -= kept;
        let holds = order > 0 && self.at_an_end(goal, found, order);
        self.goals_left += kept;
        holds || self.by_division(goal, found, order) || self.in_new_coordinates(goal, order)
    }

    /// For a function that is a multiple of a requirement.
    fn by_division(&mut self, goal: &Goal, found: &Enclosed, order: u32) -> bool {
        let value = goal.condition.value;
        goal.context.given.iter().any(|given| {
            let form = self
                .identities
                .form(value, Some(given.value), found, &mut self.tape);
            form.is_some_and(|Form { image, identity }| {
                let rule = Rule::Rewrite(image, identity);
                self.apply(
                    goal,
                    rule,
                    &mut |own, premise| match premise.condition.value {
                        // Simplifying the product would only multiply it out again.
                        product if product == image => own.by_operands(premise, order),
                        _ => own.holds(premise, order),
                    },
                )
            })
        })
    }

    fn by_operands(&mut self, goal: &Goal, order: u32) -> bool {
        // A box may hold too few members to refute the wrong way, but a larger one has done so.
        let first = goal.premises(&Rule::Operands(false), &mut self.tape);
        let mut premises = first.iter().flatten();
        let was_refuted = premises.any(|own| self.refuted.contains(&own.condition.value));
        let mut ways = [was_refuted, !was_refuted].into_iter();
        ways.any(|way| self.by(goal, Rule::Operands(way), order))
    }

    /// Whether it fails on all the box, near the corner that its slopes fall to, or at some other point.
    fn is_refuted(&mut self, goal: &Goal, found: &Enclosed) -> bool {
        let (condition, context) = (goal.condition, &goal.context);
        if found.range(condition.value).hi < 0.0 {
            return true;
        }
        let all = context.conditions().chain([condition]);
        let program = (self.tape).program(&Vec::from_iter(all.map(|own| own.value)));
        let place = |id| program.place(id).expect("it is a root");
        let members = (0..TRIAL_POINTS).filter_map(|trial| {
            let at = |variable: Id| {
                // Multiples of irrational numbers spread the later points evenly.
                let part = match slopes(found, condition.value).find(|own| own.0 == variable) {
                    Some((_, slope)) if trial == 0 && slope.middle() > 0.0 => 0.01,
                    Some(_) if trial == 0 => 0.99,
                    _ => (f64::from(trial + 1) * (variable as f64 + 1.7).sqrt()).fract(),
                };
                let side = context.sides[variable].range;
                side.lo + (side.hi - side.lo) * part
            };
            let point: Vec<_> = program.variables().iter().map(|&v| at(v)).collect();
            let near = floats::values(&program, &point);
            let is_member = context.conditions().all(|own| near[place(own.value)] > 0.0);
            is_member.then(|| (point, near[place(condition.value)]))
        });
        members.take(TRIAL_MEMBERS).any(|(point, near)| {
            let exact = (near < 0.0).then(|| Values::at(&program.nodes, &point));
            exact
                .flatten()
                .is_some_and(|at| at.ranges[place(condition.value)].hi < 0.0)
        })
    }

    /// The rules for a function that seems to vanish at the exact ends that the box is near.
    fn at_an_end(&mut self, goal: &Goal, found: &Enclosed, order: u32) -> bool {
        let (value, mut corner, mut ends) = (goal.condition.value, goal.context.clone(), vec![]);
        for (variable, slope) in slopes(found, value) {
            let (side, falls) = (corner.sides[variable], slope.middle() < 0.0);
            let near = [falls, !falls].into_iter().find_map(|upper| {
                let end = side.ends[usize::from(upper)]?;
                let at = self.tape.constant(end.value)?.tight_bounds();
                let [reach, own, blur] =
                    [hull(side.range, at), side.range, at].map(|a| a.hi - a.lo);
                (reach <= NEAR_END * own + 4.0 * blur).then_some((at, upper))
            });
            corner.sides[variable].range = near.map_or(Bounds::exact(side.range.middle()), |e| e.0);
            ends.extend(near.map(|(_, upper)| (variable, upper)));
        }
        let there = corner.enclose(&[value], &mut self.tape);
        if there.is_some_and(|there| {
            there.range(value).lo > PLAINLY_POSITIVE || there.range(value).hi < 0.0
        }) {
            return false;
        }
        let singular = found.program.ids.iter().rev().copied().find(
            |&id| matches!(self.tape[id], Node::Sqrt(radicand) if found.range(radicand).lo <= 0.0),
        );
        let signs = [[true, true], [false, true], [true, false]];
        let by_squares = |own: &mut Self, root| {
            (signs.into_iter()).any(|signs| own.by(goal, Rule::Squares(root, signs), order - 1))
        };
        singular.is_some_and(|root| by_squares(self, root))
            || ends.into_iter().any(|end| self.by_end(goal, end, order))
            || (matches!(self.tape[value], Node::Add(..)) && self.by_operands(goal, order - 1))
            || singular.is_some_and(|root| {
                let (path, end) = (vec![root], Some(false));
                self.by(goal, Rule::Coordinate { path, end }, order - 1)
            })
    }

    fn by_end(&mut self, goal: &Goal, (variable, upper): (Id, bool), order: u32) -> bool {
        let ways = [true, false].into_iter();
        let mut ways = ways.filter(|&strictly| goal.condition.strict || !strictly);
        ways.any(|rises_strictly| {
            let rule = Rule::End {
                variable,
                upper,
                rises_strictly,
            };
            // The slope comes first. The value at the end has a variable less, and is no derivative.
            let mut orders = [order - 1, order].into_iter();
            self.goals_left > 0
                && self.apply(goal, rule, &mut |own, premise| {
                    own.holds(premise, orders.next().unwrap_or(0))
                })
        })
    }
}
