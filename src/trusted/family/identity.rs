//! Proves that a function is zero, by exact algebra with its variables as free generators.
//!
//! Two choices keep the algebra small, and neither can make a false identity pass. A part on which
//! the whole does not seem to depend is taken as one more variable, which only asks for more. And
//! an earlier identity may be subtracted, so that a mirror image costs little.

use rustc_hash::FxHashMap;

use super::enclose::{Node, operate};
use super::tape::{Condition, Id, Program, Tape, exactly};
use crate::trusted::number::range::{ONE, ZERO, meet, product, sum};
use crate::trusted::number::{Algebra, Bounds, Real};

/// The most earlier identities that are tried as a start.
const MAX_STARTS: usize = 24;
/// An identity of so many operations is large. After two of those fail, no more are tried.
const LARGE: usize = 50;

#[derive(Default)]
pub(super) struct Identities {
    /// A node is zero wherever it has a value and these conditions hold; `None` if
    /// algebra has failed on it.
    pub found: FxHashMap<Id, Option<Vec<Condition>>>,
    /// Those that were proved from nothing.
    starts: Vec<Id>,
    /// How many large ones have failed.
    failures: usize,
}

fn may_be_zero(range: Bounds) -> bool {
    range.is_finite() && meet(range, ZERO).is_some()
}

/// Each node's value, with those that are `free` a little changed.
fn values(program: &Program, point: &[f64], free: &[Id]) -> Option<Vec<Bounds>> {
    let mut values = Vec::new();
    for (&node, &id) in program.nodes.iter().zip(&program.ids) {
        let value = match node {
            Node::Variable(_) => Bounds::exact(*point.get(id)?),
            _ => operate(node, &values, &[])?.range,
        };
        let size = if may_be_zero(value) {
            1.0
        } else {
            value.magnitude()
        };
        let change = 1e-3 * size * (id as f64).sin();
        values.push(if free.contains(&id) {
            Bounds::exact(value.middle() + change)
        } else {
            value
        });
    }
    Some(values)
}

/// The parts that may be taken as variables, and the number of operations left. With `careful`,
/// each is tried by changing it; else its slope decides.
fn free_parts(program: &Program, point: &[f64], careful: bool) -> Option<(Vec<Id>, usize)> {
    let (at, mut free, mut left) = (values(program, point, &[])?, Vec::new(), 0);
    let mut weights = vec![None; at.len()];
    *weights.last_mut()? = Some(ONE);
    for (place, &node) in program.nodes.iter().enumerate().rev() {
        let Some(weight) = weights[place].filter(|_| node.operands().next().is_some()) else {
            continue;
        };
        free.push(program.ids[place]);
        if may_be_zero(weight)
            && (!careful
                || values(program, point, &free)
                    .and_then(|mut all| all.pop())
                    .is_some_and(may_be_zero))
        {
            continue;
        }
        (_, left) = (free.pop(), left + 1);
        for (operand, partial) in node.operands().zip(operate(node, &at, &[])?.partials) {
            weights[operand] = Some(sum(
                weights[operand].unwrap_or(ZERO),
                product(weight, partial),
            ));
        }
    }
    Some((free, left))
}

/// The node as a number in variables, whose samples are at the point.
fn sampled(tape: &mut Tape, root: Id, point: &[f64], free: &[Id]) -> Option<Real> {
    let program = tape.program(&[root]);
    let at = values(&program, point, free)?;
    tape.fold(root, |tape, id, of| match tape.nodes[id] {
        Node::Constant(..) => tape.constant(id).cloned(),
        node if matches!(node, Node::Variable(_)) || free.contains(&id) => {
            let sample = Real::from_f64(at[program.place(id)?].middle())?;
            Some(Real::variable(id, sample, Bounds::ENTIRE))
        }
        node => exactly(node, |operand| Some(of(operand))),
    })
}

pub(super) fn is_positive_at(tape: &mut Tape, root: Id, point: &[f64]) -> bool {
    sampled(tape, root, point, &[]).is_some_and(|value| *value.at_sample(192).lo() > 0)
}

/// The node as such a number, if it is zero at the point.
fn number(tape: &mut Tape, root: Id, point: &[f64], free: &[Id]) -> Option<Real> {
    let value = sampled(tape, root, point, free)?;
    let near = value.at_sample(192);
    (near.is_finite() && near.sign().is_none_or(|sign| sign.is_eq())).then_some(value)
}

impl Identities {
    /// Tries a node if it is zero at `point`, which has a value for every variable and only guides.
    pub fn try_zero(&mut self, tape: &mut Tape, root: Id, point: &[f64]) -> Option<()> {
        number(tape, root, point, &[])?;
        let own = tape.program(&[root]);
        let mut best = (free_parts(&own, point, false)?.1, root, root);
        for &start in self.starts.iter().rev().take(MAX_STARTS) {
            let other = tape.program(&[start]);
            let is_near = other.ids[..other.variables] == own.ids[..own.variables];
            let rests = is_near.then(|| {
                [
                    tape.subtract(root, start),
                    tape.push(Node::Add(root, start)),
                ]
            });
            for rest in rests.into_iter().flatten() {
                let left = free_parts(&tape.program(&[rest]), point, false);
                best = best.min((left.map_or(usize::MAX, |found| found.1 + 5), rest, start));
            }
        }
        let (size, rest, start) = best;
        if size >= LARGE && self.failures >= 2 {
            return None;
        }
        let mut prove = |root: Id| {
            let (free, _) = free_parts(&tape.program(&[root]), point, true)?;
            let value =
                number(tape, root, point, &free).or_else(|| number(tape, root, point, &[]))?;
            let needed = Algebra::proves_identity(&value)?;
            Some(
                needed
                    .iter()
                    .map(|value| Condition::new(tape.add(value), false))
                    .collect::<Vec<_>>(),
            )
        };
        let found = match (start != root).then(|| prove(rest)).flatten() {
            None => prove(root).inspect(|_| self.starts.push(root)),
            Some(mut needed) => {
                // The start is zero only where it has a value.
                for &id in tape
                    .program(&[start])
                    .ids
                    .iter()
                    .filter(|&&id| own.place(id).is_none())
                {
                    needed.extend(match tape.nodes[id] {
                        Node::Divide(_, b) => {
                            Some(Condition::new(tape.push(Node::Square(b)), true))
                        }
                        Node::Sqrt(a) => Some(Condition::new(a, false)),
                        Node::Power(a, _) => Some(Condition::new(a, true)),
                        _ => None,
                    });
                }
                Some([needed, self.found[&start].clone()?].concat())
            }
        };
        self.failures += usize::from(size >= LARGE && found.is_none());
        self.found.insert(root, found);
        Some(())
    }
}
