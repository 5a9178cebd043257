//! Proves that a function is not negative on a box, even where it is zero along the box's edge.
//!
//! Every statement here is about the points of a context at which the function has a value.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::enclose::{Node, Values, narrow};
use super::identity::{Identities, is_positive_at};
use super::tape::{Condition, Id, Program, Tape};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{NOT_NEGATIVE, hull, meet};

/// The most conditions that may be made coordinates at once.
const MAX_COORDINATES: usize = 4;
/// The most goals that are looked at on one box, and the most derivatives taken in a row.
const MAX_GOALS: usize = 250;
const MAX_ORDER: u32 = 4;
/// An identity's condition with more operations than this is only tested at points.
const MAX_CONDITION: usize = 600;

/// A variable lies in `range`, and between its exact `ends`: constants that it may equal unless
/// they are strict.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub range: Bounds,
    pub ends: [Option<Condition>; 2],
}

/// The points of a box that meet some conditions. Only those `given` are made coordinates.
#[derive(Clone)]
pub(crate) struct Context {
    pub sides: Vec<Side>,
    pub given: Vec<Condition>,
    pub known: Vec<Condition>,
    /// More that holds, which is only looked up.
    pub facts: Rc<[Condition]>,
    /// The part of a side below which it is not halved.
    pub finest: f64,
}

/// Where a proof stopped.
pub(crate) struct Doubt {
    pub sides: Vec<Side>,
    /// A value for each of the goal's variables at which it fails, if one was met.
    pub fails_at: Option<Vec<(Id, f64)>>,
}

/// A goal with its whole context: the ends of each side, and every condition.
type GoalInContext = (Vec<[Option<Condition>; 2]>, [Vec<Condition>; 4]);

pub(crate) struct Prover {
    pub tape: Tape,
    /// Says when to give up.
    pub is_stopped: Box<dyn Fn() -> bool>,
    /// The nodes that may yet be enclosed: a budget that is the same on every machine.
    pub work_left: u64,
    identities: Identities,
    /// Goals that took long.
    proved: FxHashSet<GoalInContext>,
    goals_left: usize,
}

impl Condition {
    fn is_met_by(self, range: Bounds) -> bool {
        range.lo > 0.0 || (range.lo == 0.0 && !self.strict)
    }

    /// What is left of a range under this condition.
    fn limit(self, range: Bounds) -> Option<Bounds> {
        meet(range, NOT_NEGATIVE).filter(|left| left.hi > 0.0 || !self.strict)
    }
}

/// A program over a box, and at a point in it.
struct Enclosed {
    program: Rc<Program>,
    over: Values,
    at: Option<Values>,
}

impl Enclosed {
    fn place(&self, id: Id) -> usize {
        self.program.place(id).expect("it is in the program")
    }

    fn range(&self, id: Id) -> Bounds {
        self.over.ranges[self.place(id)]
    }

    fn slopes(&self, id: Id) -> impl Iterator<Item = (Id, Bounds)> {
        let slopes = self.over.slopes(self.place(id)).iter().copied();
        self.program.ids.iter().copied().zip(slopes)
    }

    /// Whether it is analytic in the variables that `move`, all over the box.
    fn is_smooth(&self, moves: impl Fn(Id) -> bool) -> bool {
        let (ranges, mut moved) = (&self.over.ranges, Vec::new());
        self.program
            .nodes
            .iter()
            .zip(&self.program.ids)
            .all(|(&node, &id)| {
                let is_moved = match node {
                    Node::Variable(_) => moves(id),
                    _ => node.operands().any(|a| moved[a]),
                };
                moved.push(is_moved);
                match node {
                    Node::Divide(_, b) if moved[b] => ranges[b].lo > 0.0 || ranges[b].hi < 0.0,
                    Node::Sqrt(a) | Node::Power(a, _) if is_moved => ranges[a].lo > 0.0,
                    Node::Max(..) => !is_moved,
                    _ => true,
                }
            })
    }

    fn is_false(&self, goal: Condition, given: &[Condition]) -> bool {
        self.at.as_ref().is_some_and(|at| {
            let range = |condition: &Condition| at.ranges[self.place(condition.value)];
            goal.limit(range(&goal)).is_none() && given.iter().all(|c| c.is_met_by(range(c)))
        })
    }
}

impl Prover {
    pub fn new(variables: usize) -> Self {
        let tape = Tape::new(variables + MAX_COORDINATES);
        Self {
            tape,
            identities: Identities::default(),
            proved: FxHashSet::default(),
            is_stopped: Box::new(|| false),
            work_left: u64::MAX,
            goals_left: 0,
        }
    }

    /// Whether a node seems to be zero, though algebra cannot show it.
    pub fn is_beyond_algebra(&self, value: Id) -> bool {
        matches!(self.identities.found.get(&value), Some(None))
    }

    /// Halves the box until some rule settles each part, looking at no more than `boxes` parts.
    /// The box must be the one between the exact ends.
    pub fn prove(
        &mut self,
        goal: Condition,
        context: &Context,
        boxes: &mut usize,
    ) -> Result<(), Doubt> {
        let roots: Vec<_> = context
            .given
            .iter()
            .chain([&goal])
            .map(|c| c.value)
            .collect();
        let ends = context.sides.iter().map(|side| side.ends).collect();
        let key = (
            ends,
            [&[goal], &*context.given, &context.known, &context.facts].map(Vec::from),
        );
        if self.proved.contains(&key) {
            return Ok(());
        }
        let (mut waiting, allowed) = (vec![(context.clone(), 0u32)], *boxes);
        while let Some((mut part, depth)) = waiting.pop() {
            self.goals_left = MAX_GOALS;
            if self.holds(goal, &mut part, MAX_ORDER) {
                continue;
            }
            let Some(found) = self.enclose(&roots, &part.sides) else {
                continue;
            };
            let urgency = |&(variable, slope): &(Id, Bounds)| {
                let [side, whole] = [&part, context].map(|of| of.sides[variable].range);
                let width = side.hi - side.lo;
                match (slope.hi - slope.lo + slope.magnitude() / 4.0) * width {
                    _ if width
                        <= (1e-14 * whole.magnitude())
                            .max(context.finest * (whole.hi - whole.lo)) =>
                    {
                        -1.0
                    }
                    change if depth % 3 != 2 && change.is_finite() => change,
                    _ => width / (whole.hi - whole.lo),
                }
            };
            let axis = found
                .slopes(goal.value)
                .max_by(|a, b| urgency(a).total_cmp(&urgency(b)));
            let is_false = found.is_false(goal, &part.given);
            *boxes = if self.work_left == 0 || (self.is_stopped)() {
                0
            } else {
                boxes.saturating_sub(1)
            };
            let Some((axis, slope)) =
                axis.filter(|axis| urgency(axis) >= 0.0 && *boxes > 0 && !is_false)
            else {
                let point = |at: &Values| {
                    (0..found.program.variables)
                        .map(|v| (found.program.ids[v], at.ranges[v].lo))
                        .collect()
                };
                return Err(Doubt {
                    sides: part.sides,
                    fails_at: found.at.as_ref().filter(|_| is_false).map(point),
                });
            };
            let (middle, mut halves) = (part.sides[axis].range.middle(), [part.clone(), part]);
            (
                halves[0].sides[axis].range.hi,
                halves[1].sides[axis].range.lo,
            ) = (middle, middle);
            // The lower values are looked at first.
            halves.rotate_left(usize::from(slope.middle() > 0.0));
            waiting.extend(halves.map(|half| (half, depth + 1)));
        }
        self.proved.extend((allowed - *boxes > 10).then_some(key));
        Ok(())
    }

    /// `None` if some node has a value nowhere in the box.
    fn enclose(&mut self, roots: &[Id], sides: &[Side]) -> Option<Enclosed> {
        let program = self.tape.program(roots);
        self.work_left = self.work_left.saturating_sub(program.nodes.len() as u64);
        let ranges: Vec<_> = program.ids[..program.variables]
            .iter()
            .map(|&v| sides[v].range)
            .collect();
        // The point is off the middle, where symmetry would make too much vanish.
        let inner = |(v, side): (usize, &Bounds)| {
            (side.middle() + (side.hi - side.lo) * 0.0137 * (v as f64 + 1.0).sin())
                .clamp(side.lo, side.hi)
        };
        let at = Values::at(
            &program.nodes,
            &ranges.iter().enumerate().map(inner).collect::<Vec<_>>(),
        );
        let over = Values::over(&program.nodes, &ranges, at.as_ref())?;
        Some(Enclosed { program, over, at })
    }

    /// Narrows the sides to the points that meet the conditions. `None` if none of those can
    /// break the goal; else the goal's range.
    fn narrowed(&mut self, goal: Condition, context: &mut Context) -> Option<Bounds> {
        let conditions = [&context.given[..], &context.known].concat();
        let roots: Vec<_> = conditions.iter().chain([&goal]).map(|c| c.value).collect();
        let found = self.enclose(&roots, &context.sides)?;
        let (program, mut ranges) = (&found.program, found.over.ranges.clone());
        for condition in conditions {
            let place = found.place(condition.value);
            ranges[place] = condition.limit(ranges[place])?;
        }
        narrow(&program.nodes, &mut ranges)?;
        for (&variable, &range) in program.ids[..program.variables].iter().zip(&ranges) {
            context.sides[variable].range = range;
        }
        context
            .given
            .retain(|given| !given.is_met_by(found.range(given.value)));
        let place = found.place(goal.value);
        ranges[place] = -Condition::new(goal.value, !goal.strict).limit(-ranges[place])?;
        narrow(&program.nodes, &mut ranges).map(|()| ranges[place])
    }

    fn implies(&mut self, value: Id, strict: bool, context: &Context, order: u32) -> bool {
        self.holds(Condition::new(value, strict), &mut context.clone(), order)
    }

    /// The goal for `value` times 1, or times −1 if `flip`.
    fn signed(
        &mut self,
        value: Id,
        flip: bool,
        strict: bool,
        context: &Context,
        order: u32,
    ) -> bool {
        let value = if flip {
            self.tape.push(Node::Negate(value))
        } else {
            value
        };
        self.implies(value, strict, context, order)
    }

    fn holds(&mut self, goal: Condition, context: &mut Context, order: u32) -> bool {
        let Condition { value, strict } = goal;
        let mut facts = context
            .given
            .iter()
            .chain(&context.known)
            .chain(&*context.facts);
        if facts.any(|fact| fact.value == value && fact.strict >= strict) {
            return true;
        }
        if let Some(constant) = self.tape.constant(value).cloned() {
            let sign = self.tape.judge.sign(&constant);
            return sign.is_some_and(|sign| sign.is_gt() || (sign.is_eq() && !strict))
                || self.narrowed(goal, context).is_none();
        }
        if self.goals_left == 0 {
            return false;
        }
        self.goals_left -= 1;
        if !(context.given.is_empty() && context.known.is_empty())
            && self.narrowed(goal, context).is_none()
        {
            return true;
        }
        let Some(found) = self.enclose(&[value], &context.sides) else {
            return true;
        };
        if goal.is_met_by(found.range(value)) {
            return true;
        }
        if context.given.is_empty() && found.is_false(goal, &[]) {
            return false;
        }
        if self.by_slopes(goal, &found, &context.sides) {
            return true;
        }
        let kink = found
            .program
            .ids
            .iter()
            .find_map(|&id| match self.tape.nodes[id] {
                Node::Max(a, b) => Some((id, a, b)),
                _ => None,
            });
        if let Some((id, a, b)) = kink {
            return [(a, b), (b, a)].into_iter().all(|(greater, lesser)| {
                let (mut case, lead) = (context.clone(), self.tape.subtract(greater, lesser));
                case.given.push(Condition::new(lead, false));
                let value = self.tape.substitute(value, &[(id, greater)]);
                self.implies(value, strict, &case, order)
            });
        }
        if let Some(is_zero) = self.is_zero(value, &found, context, order) {
            return is_zero && !strict;
        }
        self.by_factors(goal, context, order).unwrap_or_else(|| {
            (order > 0 && self.at_an_end(goal, &found, context, order - 1))
                || self.in_new_coordinates(goal, context, order)
        })
    }

    /// `None` unless it has seemed to be zero, in which case no other rule can help.
    fn is_zero(
        &mut self,
        value: Id,
        found: &Enclosed,
        context: &Context,
        order: u32,
    ) -> Option<bool> {
        let (at, mut point) = (found.at.as_ref()?, vec![0.0; context.sides.len()]);
        (0..found.program.variables).for_each(|v| point[found.program.ids[v]] = at.ranges[v].lo);
        let may_be_zero = at.ranges[found.place(value)]
            .sign()
            .is_none_or(|sign| sign.is_eq());
        if may_be_zero && !self.identities.found.contains_key(&value) {
            self.identities.try_zero(&mut self.tape, value, &point);
        }
        let Some(needed) = self.identities.found.get(&value)?.clone() else {
            return Some(false);
        };
        // An analytic function that is zero round one point of a box is zero on all of it.
        let is_smooth = found.is_smooth(|_| true);
        Some(
            (is_smooth
                && needed
                    .iter()
                    .all(|needed| is_positive_at(&mut self.tape, needed.value, &point)))
                || needed.into_iter().all(|needed| {
                    self.tape.program(&[needed.value]).ids.len() < MAX_CONDITION
                        && self.holds(needed, &mut context.clone(), order)
                }),
        )
    }

    /// Along a variable in which it is monotone on the box, a function is least at one end.
    fn by_slopes(&mut self, goal: Condition, found: &Enclosed, sides: &[Side]) -> bool {
        let (mut face, mut moved) = (sides.to_vec(), false);
        for (variable, slope) in found.slopes(goal.value) {
            let Bounds { lo, hi } = sides[variable].range;
            if lo < hi
                && found.over.regular[found.place(goal.value)]
                && (slope.lo >= 0.0 || slope.hi <= 0.0)
            {
                face[variable].range = Bounds::exact(if slope.lo >= 0.0 { lo } else { hi });
                moved = true;
            }
        }
        let found = moved.then(|| self.enclose(&[goal.value], &face)).flatten();
        found.is_some_and(|found| {
            goal.is_met_by(found.range(goal.value)) || self.by_slopes(goal, &found, &face)
        })
    }

    /// The sign of a product, a quotient, a square or a root; `None` for anything else.
    fn by_factors(&mut self, goal: Condition, context: &Context, order: u32) -> Option<bool> {
        let (node, flip) = match self.tape.nodes[goal.value] {
            Node::Negate(inner) => (self.tape.nodes[inner], true),
            node => (node, false),
        };
        let mut has = |value, flip, strict| self.signed(value, flip, strict, context, order);
        let (a, b, b_is_strict) = match node {
            Node::Multiply(a, b) => (a, b, goal.strict),
            Node::Divide(a, b) => (a, b, false),
            Node::Square(a) if !flip => return Some(has(a, false, true) || has(a, true, true)),
            Node::Sqrt(a) if !flip => return Some(has(a, false, goal.strict)),
            _ => return None,
        };
        Some(
            [false, true]
                .into_iter()
                .any(|way| has(b, way, b_is_strict) && has(a, way != flip, goal.strict)),
        )
    }

    /// The rules for a function that seems to vanish at the exact ends that the box is near.
    fn at_an_end(
        &mut self,
        goal: Condition,
        found: &Enclosed,
        context: &Context,
        order: u32,
    ) -> bool {
        let (mut corner, mut faces) = (context.sides.clone(), Vec::new());
        for (variable, slope) in found.slopes(goal.value) {
            let Side { range, ends } = context.sides[variable];
            corner[variable].range = Bounds::exact(range.middle());
            let first = usize::from(slope.middle() < 0.0);
            for (upper, end) in [first, 1 - first]
                .into_iter()
                .filter_map(|k| Some((k == 1, ends[k]?)))
            {
                let at = self
                    .tape
                    .constant(end.value)
                    .map_or(Bounds::ENTIRE, |at| at.tight_bounds());
                let reach = hull(range, at);
                if reach.hi - reach.lo <= 1.25 * (range.hi - range.lo) + 4.0 * (at.hi - at.lo) {
                    corner[variable].range = at;
                    faces.push((variable, upper, end, reach));
                    break;
                }
            }
        }
        let there = self
            .enclose(&[goal.value], &corner)
            .map(|found| found.range(goal.value));
        if there.is_some_and(|there| there.lo > 1e-13 || there.hi < 0.0) {
            return false;
        }
        let (value, strict) = (goal.value, goal.strict);
        let singular = found.program.ids.iter().rev().find(
            |&&id| matches!(self.tape.nodes[id], Node::Sqrt(radicand) if found.range(radicand).lo <= 0.0),
        );
        let node = self.tape.nodes[value];
        singular.is_some_and(|&root| self.by_squares(goal, root, context, order))
            || faces
                .into_iter()
                .any(|face| self.by_face(goal, face, context, order))
            || matches!(node, Node::Add(a, b) if [(a, b), (b, a)].into_iter().any(|(a, b)| {
                self.implies(a, strict, context, order) && self.implies(b, false, context, order)
            }))
    }

    /// a + b√r has the sign of the part whose square is greater.
    fn by_squares(&mut self, goal: Condition, root: Id, context: &Context, order: u32) -> bool {
        let Some([a, b]) = self.tape.parts(goal.value, root) else {
            return false;
        };
        let [first, factor, radicand] = [a, b, root].map(|part| self.tape.push(Node::Square(part)));
        let second = self.tape.push(Node::Multiply(factor, radicand));
        let lead = self.tape.subtract(first, second);
        let mut has = |value, flip, strict| self.signed(value, flip, strict, context, order);
        (has(b, false, false) && (has(a, false, goal.strict) || has(lead, true, goal.strict)))
            || (has(a, false, false) && has(lead, false, goal.strict))
    }

    /// A function is not negative if it is not at an end of one variable, and does not fall from there.
    fn by_face(
        &mut self,
        goal: Condition,
        face: (Id, bool, Condition, Bounds),
        context: &Context,
        order: u32,
    ) -> bool {
        let ((variable, upper, end, reach), mut path) = (face, context.clone());
        (path.sides[variable].range, path.facts) = (reach, Rc::default());
        let tape = &mut self.tape;
        let mut stays = |id| tape.program(&[id]).place(variable).is_none();
        path.given.retain(|given| stays(given.value));
        path.known.retain(|known| stays(known.value));
        // On the way to the end, every part that moves must keep a value and be smooth.
        let Some(found) = self.enclose(&[goal.value], &path.sides) else {
            return false;
        };
        if !found.is_smooth(|id| id == variable) {
            return false;
        }
        let Some(slope) = self.tape.derivative(goal.value, variable) else {
            return false;
        };
        let start = self.tape.substitute(goal.value, &[(variable, end.value)]);
        let mut rises = |strict_start: bool| {
            self.signed(slope, upper, goal.strict && !strict_start, &path, order)
                && self.implies(start, strict_start, &path, order)
        };
        (goal.strict && end.strict && rises(false)) || rises(goal.strict)
    }

    /// Takes a given value as a new variable, which is zero where that condition starts to hold.
    fn in_new_coordinates(&mut self, goal: Condition, context: &Context, order: u32) -> bool {
        let variable = context.sides.len();
        if self.tape.nodes[variable] != Node::Variable(variable) {
            return false;
        }
        context.given.iter().enumerate().any(|(number, given)| {
            let Some(found) = self.enclose(&[given.value], &context.sides) else {
                return true;
            };
            let Some(range) = given.limit(found.range(given.value)) else {
                return true;
            };
            let mut inner = Context {
                given: Vec::new(),
                known: Vec::new(),
                facts: Rc::default(),
                ..context.clone()
            };
            let ends = [Some(Condition::new(self.tape.zero, given.strict)), None];
            inner.sides.push(Side { range, ends });
            let (mut ways, mut tried) = (Vec::new(), vec![goal.value]);
            self.solve(vec![(given.value, variable)], &found, &mut ways);
            ways.sort_by_key(|way| way.last().map(|last| last.0));
            range.is_finite()
                && ways.iter().any(|way| {
                    let mut image = |c: &Condition| {
                        Condition::new(self.tape.substitute(c.value, way), c.strict)
                    };
                    let goal = image(&goal);
                    inner.given = context.given[number + 1..].iter().map(image).collect();
                    !tried.contains(&goal.value) && {
                        tried.push(goal.value);
                        self.implies(goal.value, goal.strict, &inner, order)
                    }
                })
        })
    }

    /// Each pair is a node and another of the same value. Solves the last for an operand, in every
    /// way in which that operand does not occur in the other.
    fn solve(&mut self, way: Vec<(Id, Id)>, found: &Enclosed, ways: &mut Vec<Vec<(Id, Id)>>) {
        let (id, value) = way[way.len() - 1];
        let (node, before) = (self.tape.nodes[id], ways.len());
        let is_nonzero = |id| found.range(id).sign().is_some_and(|sign| sign.is_ne());
        for (position, operand) in node.operands().enumerate() {
            let other = node.operands().nth(1 - position);
            let solved = match (node, other) {
                _ if self.tape.constant(operand).is_some() || ways.len() >= 6 => continue,
                (_, Some(other)) if self.tape.program(&[other]).place(operand).is_some() => {
                    continue;
                }
                (Node::Negate(_), _) => Node::Negate(value),
                (Node::Sqrt(_), _) => Node::Square(value),
                (Node::Add(..), Some(other)) => {
                    Node::Add(value, self.tape.push(Node::Negate(other)))
                }
                (Node::Multiply(..), Some(other)) if is_nonzero(other) => {
                    Node::Divide(value, other)
                }
                (Node::Divide(..), Some(other)) if position == 0 => Node::Multiply(value, other),
                (Node::Divide(..), Some(other)) if is_nonzero(other) => Node::Divide(other, value),
                _ => continue,
            };
            let longer = [&way[..], &[(operand, self.tape.push(solved))]].concat();
            self.solve(longer, found, ways);
        }
        if ways.len() == before {
            ways.push(way);
        }
    }
}
