//! The rules that reduce a goal to other goals. docs/trust.md has the argument for each.

use std::rc::Rc;

use super::enclose::{Enclosed, narrow};
use super::goal::{Condition, Context, Goal, Side};
use super::identity::Identity;
use super::node::{Id, Node};
use super::tape::Tape;
use crate::trusted::number::Real;
use crate::trusted::number::range::hull;

/// A certificate may apply any of these, with any nodes, to any goal.
#[derive(Clone)]
pub(crate) enum Rule {
    /// It is one of the conditions, or a constant of the right sign.
    Known,
    Intervals,
    /// It stays positive less this multiple of a requirement.
    Multiplier {
        requirement: usize,
        factor: f64,
    },
    /// Shrinks the box by the conditions. No premise is left if the goal cannot fail under them.
    Narrow,
    Halve {
        variable: Id,
        upper_first: bool,
    },
    /// The two cases of a maximum.
    Cases(Id),
    Identity(Rc<Identity>),
    /// Another node of the same value, and that the goal's less this one is zero.
    Rewrite(Id, Rc<Identity>),
    /// The same for a requirement, by its number.
    Restate(usize, Id, Rc<Identity>),
    /// The sign follows from the operands'. Of two ways, `true` is the other one.
    Operands(bool),
    /// It is a + b√r for this root, and these of a and b are not negative.
    Squares(Id, [bool; 2]),
    /// It holds at an exact end of a variable, and does not fall from there.
    End {
        variable: Id,
        upper: bool,
        rises_strictly: bool,
    },
    /// The first node of `path` becomes a variable, and each later one, an operand of the one
    /// before, is solved for. `end` says that the node is not negative, or positive if true.
    Coordinate {
        path: Vec<Id>,
        end: Option<bool>,
    },
}

impl Goal {
    /// Goals that together imply this one; `None` if the rule does not apply.
    pub fn premises(&self, rule: &Rule, tape: &mut Tape) -> Option<Vec<Self>> {
        let here = |conditions: Vec<Condition>| self.context.goals(conditions);
        Some(match *rule {
            Rule::Known => self.is_known(tape).then(Vec::new)?,
            Rule::Intervals => self.left_by_intervals(tape).is_none().then(Vec::new)?,
            Rule::Multiplier {
                requirement,
                factor,
            } => {
                let found = self.with_requirements(tape);
                (found.is_none_or(|found| self.holds_less(factor, requirement, &found)))
                    .then(Vec::new)?
            }
            Rule::Narrow => self.narrowed(tape).into_iter().collect(),
            Rule::Halve {
                variable,
                upper_first,
            } => {
                let mut halves = self.context.sides.get(variable)?.range.halves()?;
                halves.rotate_left(usize::from(upper_first));
                let halves = halves.map(|range| {
                    let mut half = self.clone();
                    half.context.sides[variable].range = range;
                    half
                });
                halves.into()
            }
            Rule::Cases(maximum) => self.by_cases(maximum, tape)?,
            Rule::Identity(ref identity) => here(identity.needs(self, tape)?),
            Rule::Rewrite(image, ref identity) => {
                let Condition { value, strict } = self.condition;
                let needed = identity.equates(value, image, tape)?;
                here([needed, vec![Condition::new(image, strict)]].concat())
            }
            Rule::Restate(number, image, ref identity) => {
                let mut restated = self.context.clone();
                let old = std::mem::replace(&mut restated.given.get_mut(number)?.value, image);
                let mut premises = here(identity.equates(old, image, tape)?);
                premises.push(Self::new(self.condition, restated));
                premises
            }
            Rule::Operands(other_way) => here(by_operands(self.condition, other_way, tape)?),
            Rule::Squares(root, signs) => here(self.by_squares(root, signs, tape)?),
            Rule::End {
                variable,
                upper,
                rises_strictly,
            } => self.by_end(variable, upper, rises_strictly, tape)?,
            Rule::Coordinate { ref path, end } => self.by_coordinate(path, end, tape)?,
        })
    }

    /// A node that has a value wherever the goal's has.
    fn part(&self, id: Id, tape: &mut Tape) -> Option<Node> {
        tape.rests_on(self.condition.value, id).then(|| tape[id])
    }

    /// `None` if no point is left.
    fn narrowed(&self, tape: &mut Tape) -> Option<Self> {
        let (goal, mut context) = (self.condition, self.context.clone());
        let all = context.conditions().chain([goal]);
        let found = context.enclose(&Vec::from_iter(all.map(|c| c.value)), tape)?;
        let (program, mut ranges) = (&found.program, found.over.ranges.clone());
        for condition in context.conditions() {
            let place = found.place(condition.value);
            ranges[place] = condition.limit(ranges[place])?;
        }
        narrow(&program.nodes, &mut ranges)?;
        for (&variable, &range) in program.variables().iter().zip(&ranges) {
            context.sides[variable].range = range;
        }
        // A requirement whose edge is well outside the box is of no more use.
        context.given.retain(|given| {
            let range = found.range(given.value);
            range.lo <= (range.hi - range.lo) / 4.0
        });
        let place = found.place(goal.value);
        ranges[place] = -Condition::new(goal.value, !goal.strict).limit(-ranges[place])?;
        narrow(&program.nodes, &mut ranges).map(|()| Self::new(goal, context))
    }

    fn by_cases(&self, maximum: Id, tape: &mut Tape) -> Option<Vec<Self>> {
        let Node::Max(a, b) = self.part(maximum, tape)? else {
            return None;
        };
        let cases = [(a, b), (b, a)].map(|(greater, lesser)| {
            let (mut case, lead) = (self.context.clone(), tape.subtract(greater, lesser));
            case.given.push(Condition::new(lead, false));
            Self::new(self.condition.image(&[(maximum, greater)], tape), case)
        });
        Some(cases.into())
    }

    /// a + b√r has the sign of the part whose square is greater.
    fn by_squares(&self, root: Id, signs: [bool; 2], tape: &mut Tape) -> Option<Vec<Condition>> {
        let Node::Sqrt(radicand) = self.part(root, tape)? else {
            return None;
        };
        let [a, b] = tape.parts(self.condition.value, root)?;
        let [first, factor] = [a, b].map(|part| tape.push(Node::Square(part)));
        let second = tape.push(Node::Multiply(factor, radicand));
        let (sure, rest) = match signs {
            [true, true] => (b, a),
            [true, false] => (a, tape.subtract(first, second)),
            [false, true] => (b, tape.subtract(second, first)),
            [false, false] => return None,
        };
        Some(vec![
            Condition::new(sure, false),
            Condition::new(rest, self.condition.strict),
        ])
    }

    fn by_end(
        &self,
        variable: Id,
        upper: bool,
        rises_strictly: bool,
        tape: &mut Tape,
    ) -> Option<Vec<Self>> {
        let (Condition { value, strict }, mut path) = (self.condition, self.context.clone());
        let side = path.sides.get_mut(variable)?;
        let end = side.ends[usize::from(upper)].filter(|end| end.strict || !rises_strictly)?;
        side.range = hull(side.range, tape.constant(end.value)?.tight_bounds());
        // On the way to the end, no condition that moves need hold, and every part that moves must
        // keep a value and be smooth.
        path.facts = Rc::default();
        for conditions in [&mut path.given, &mut path.known] {
            conditions.retain(|condition| !tape.rests_on(condition.value, variable));
        }
        let found = path.enclose(&[value], tape)?;
        found.is_smooth(|id| id == variable).then_some(())?;
        let slope = tape.derivative(value, variable)?;
        let start = tape.substitute(value, &[(variable, end.value)]);
        Some(path.goals(vec![
            Condition::new(tape.signed(slope, upper), rises_strictly),
            Condition::new(start, strict && !rises_strictly),
        ]))
    }

    fn by_coordinate(&self, path: &[Id], end: Option<bool>, tape: &mut Tape) -> Option<Vec<Self>> {
        let (value, mut inner) = (*path.first()?, self.context.clone());
        let (variable, is_given) = (inner.sides.len(), |c: &Condition| c.value == value);
        let has_value = inner.given.iter().any(is_given) || self.part(value, tape).is_some();
        (has_value && tape[variable] == Node::Variable(variable)).then_some(())?;
        let (found, mut pairs) = (inner.enclose(&[value], tape)?, vec![(value, variable)]);
        for &operand in &path[1..] {
            pairs.push((operand, solve(*pairs.last()?, operand, &found, tape)?));
        }
        let (sign, range) = (
            end.map(|end| Condition::new(value, end)),
            found.range(value),
        );
        let range = sign.map_or(Some(range), |sign| sign.limit(range));
        inner.sides.push(Side {
            range: range.filter(|range| range.is_finite())?,
            ends: [end.map(|strict| Condition::new(tape.zero(), strict)), None],
        });
        inner.given.retain(|given| !is_given(given));
        for condition in inner.given.iter_mut().chain(&mut inner.known) {
            *condition = condition.image(&pairs, tape);
        }
        let mut premises = self.context.goals(sign.into_iter().collect());
        premises.push(Self::new(self.condition.image(&pairs, tape), inner));
        Some(premises)
    }
}

impl Context {
    fn goals(&self, conditions: Vec<Condition>) -> Vec<Goal> {
        let goal = |condition| Goal::new(condition, self.clone());
        conditions.into_iter().map(goal).collect()
    }
}

fn by_operands(goal: Condition, other_way: bool, tape: &mut Tape) -> Option<Vec<Condition>> {
    let (strict, (node, flip)) = (goal.strict, tape.unsigned(goal.value));
    let signs = match node {
        Node::Add(a, b) if other_way => vec![(b, flip, strict), (a, flip, false)],
        Node::Add(a, b) => vec![(a, flip, strict), (b, flip, false)],
        Node::Multiply(a, b) => vec![(b, other_way, strict), (a, other_way != flip, strict)],
        Node::Divide(a, b) => vec![(b, other_way, false), (a, other_way != flip, strict)],
        Node::Square(a) if !flip => vec![(a, other_way, true)],
        _ if other_way => return None,
        Node::Sqrt(a) if !flip => vec![(a, false, strict)],
        Node::Atan(a) => vec![(a, flip, strict)],
        Node::Sin(a) => {
            let (half_turn, angle) = (tape.add(&Real::pi()), tape.signed(a, flip));
            let rest = tape.subtract(half_turn, angle);
            vec![(rest, false, strict), (angle, false, strict)]
        }
        _ => return None,
    };
    let condition = |(value, flip, strict)| Condition::new(tape.signed(value, flip), strict);
    Some(signs.into_iter().map(condition).collect())
}

/// A node with the value of one operand of `id`, given one with the value of `id`.
fn solve((id, value): (Id, Id), operand: Id, found: &Enclosed, tape: &mut Tape) -> Option<Id> {
    let node = tape[id];
    let position = node.operands().position(|own| own == operand)?;
    let solved = match (node, node.operands().nth(1 - position)) {
        (Node::Negate(_), _) => Node::Negate(value),
        (Node::Sqrt(_), _) => Node::Square(value),
        (Node::Add(..), Some(other)) => Node::Add(value, tape.signed(other, true)),
        (Node::Multiply(..), Some(other)) if found.is_nonzero(other) => Node::Divide(value, other),
        (Node::Divide(..), Some(other)) if position == 0 => Node::Multiply(value, other),
        (Node::Divide(..), Some(other)) if found.is_nonzero(other) => Node::Divide(other, value),
        _ => return None,
    };
    Some(tape.push(solved))
}
