//! Keeps the algebra behind an identity small.
//!
//! A part on which the whole does not seem to depend is taken as one more variable. And an earlier
//! identity may be subtracted, so that a mirror image costs little.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::simplify::{simplified, with_factor};
use crate::trusted::family::{Enclosed, Id, Identity, Node, Program, Tape, operate, sampled};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{ONE, ZERO, meet, product, sum};

/// The most earlier identities that are tried as a start.
const MAX_STARTS: usize = 24;
/// An identity of so many operations is large. After two of those fail, no more are tried.
const LARGE: usize = 50;
/// The work of algebra on one identity, in rough nanoseconds.
const WORK: u64 = 4_000_000_000;
/// A proof can often do without another form of a node. Each gets this much, and all together `WORK`.
const FORM_WORK: u64 = WORK / 10;

/// Another form of a node, with the proof that they are equal.
type Form = (Id, Rc<Identity>);

#[derive(Default)]
pub(super) struct Identities {
    /// `None` if algebra has failed on the node.
    found: FxHashMap<Id, Option<Rc<Identity>>>,
    /// Those that were proved from nothing.
    starts: Vec<(Id, Rc<Identity>)>,
    /// By the node, and the factor that is asked for if any.
    forms: FxHashMap<(Id, Option<Id>), Option<Form>>,
    work_on_forms: u64,
    /// How many large ones have failed.
    failures: usize,
}

fn may_be_zero(range: Bounds) -> bool {
    range.is_finite() && meet(range, ZERO).is_some()
}

/// Each node's value, with those that are `free` a little changed.
fn values(program: &Program, point: &[(Id, f64)], free: &[Id]) -> Option<Vec<Bounds>> {
    let mut values = Vec::new();
    for (&node, &id) in program.nodes.iter().zip(&program.ids) {
        let value = match node {
            Node::Variable(_) => Bounds::exact(point.iter().find(|own| own.0 == id)?.1),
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
fn free_parts(program: &Program, point: &[(Id, f64)], careful: bool) -> Option<(Vec<Id>, usize)> {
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

/// Samples for the variables and the `free` parts, if the node is zero at them.
fn samples(root: Id, point: &[(Id, f64)], free: &[Id], tape: &mut Tape) -> Option<Vec<(Id, f64)>> {
    let program = tape.program(&[root]);
    let at = values(&program, point, free)?;
    let parts = free
        .iter()
        .filter_map(|&id| Some((id, at[program.place(id)?].middle())));
    let samples: Vec<_> = point.iter().copied().chain(parts).collect();
    let near = sampled(tape, root, &samples)?.at_sample(192);
    (near.is_finite() && near.sign().is_none_or(|sign| sign.is_eq())).then_some(samples)
}

fn by_algebra(root: Id, point: &[(Id, f64)], work: &mut u64, tape: &mut Tape) -> Option<Identity> {
    let (free, _) = free_parts(&tape.program(&[root]), point, true)?;
    let samples = samples(root, point, &free, tape).or_else(|| samples(root, point, &[], tape))?;
    Identity::by_algebra(root, &samples, work, tape)
}

impl Identities {
    pub fn has_failed(&self, root: Id) -> bool {
        matches!(self.found.get(&root), Some(None))
    }

    /// `None` unless the node has seemed to be zero; then the identity, if algebra shows it.
    pub fn find(
        &mut self,
        root: Id,
        found: &Enclosed,
        tape: &mut Tape,
    ) -> Option<Option<Rc<Identity>>> {
        let (at, place) = (found.at.as_ref()?, found.place(root));
        if may_be_zero(at.ranges[place]) && !self.found.contains_key(&root) {
            self.try_zero(root, &found.point(), tape);
            // On the edge of its domain, a function that is no identity may well be zero.
            if !at.regular[place] && self.has_failed(root) {
                self.found.remove(&root);
            }
        }
        self.found.get(&root).cloned()
    }

    /// A simpler form of a node that does not seem to be zero, or a product with `factor`.
    pub fn form(
        &mut self,
        root: Id,
        factor: Option<Id>,
        found: &Enclosed,
        tape: &mut Tape,
    ) -> Option<Form> {
        let (at, place) = (found.at.as_ref()?, found.place(root));
        let is_plain = at.regular[place] && !may_be_zero(at.ranges[place]);
        (is_plain || self.forms.contains_key(&(root, factor))).then_some(())?;
        let entry = self.forms.entry((root, factor)).or_insert_with(|| {
            let image = match factor {
                Some(factor) => with_factor(root, factor, tape)?,
                None => simplified(root, tape)?,
            };
            let allowed = FORM_WORK.min(WORK - self.work_on_forms);
            let mut work = allowed;
            let identity = by_algebra(tape.subtract(root, image), &found.point(), &mut work, tape);
            self.work_on_forms += allowed - work;
            Some((image, Rc::new(identity?)))
        });
        entry.clone()
    }

    fn try_zero(&mut self, root: Id, point: &[(Id, f64)], tape: &mut Tape) -> Option<()> {
        samples(root, point, &[], tape)?;
        let own = tape.program(&[root]);
        let (mut size, mut best) = (free_parts(&own, point, false)?.1, None);
        for (start, identity) in self.starts.iter().rev().take(MAX_STARTS) {
            if tape.program(&[*start]).variables() != own.variables() {
                continue;
            }
            for rest in [
                tape.subtract(root, *start),
                tape.push(Node::Add(root, *start)),
            ] {
                match free_parts(&tape.program(&[rest]), point, false) {
                    Some((_, left)) if left + 5 < size => {
                        (size, best) = (left + 5, Some((rest, identity)))
                    }
                    _ => {}
                }
            }
        }
        if size >= LARGE && self.failures >= 2 {
            return None;
        }
        let by_sum = best.and_then(|(rest, start)| {
            Identity::by_sum(
                root,
                start,
                by_algebra(rest, point, &mut { WORK }, tape)?,
                tape,
            )
        });
        let found = by_sum.map(Rc::new).or_else(|| {
            let found = Rc::new(by_algebra(root, point, &mut { WORK }, tape)?);
            self.starts.push((root, found.clone()));
            Some(found)
        });
        self.failures += usize::from(size >= LARGE && found.is_none());
        self.found.insert(root, found);
        Some(())
    }
}
