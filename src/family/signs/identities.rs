//! Keeps the algebra behind an identity small.
//!
//! A part on which the whole does not seem to depend is taken as one more variable. And an earlier
//! identity may be subtracted, so that a mirror image costs little.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::simplify::{simplified, with_factor};
use crate::trusted::number::Bounds;
use crate::trusted::number::range::{ONE, ZERO, meet, product, sum};
use crate::trusted::signs::{
    Enclosed, IDENTITY_WORK, Id, Identity, Node, Program, Sample, Tape, operate, value_at,
};

/// The most earlier identities that are tried as a start.
const MAX_STARTS: usize = 24;
/// An identity of so many operations is large.
const LARGE: usize = 50;
/// After so many of those fail, no more are tried.
const MAX_FAILURES: usize = 2;
/// An earlier identity is subtracted only if that saves more than so many operations.
const LEAST_SAVING: usize = 5;
/// A proof can often do without another form of a node. Each gets this much work, and all together
/// as much as one identity.
const FORM_WORK: u64 = IDENTITY_WORK / 10;
/// The part of its size by which a node is changed, to see whether the whole depends on it.
const CHANGE: f64 = 1e-3;

/// Another form of a node, with the proof that they are equal.
#[derive(Clone)]
pub(super) struct Form {
    pub image: Id,
    pub identity: Rc<Identity>,
}

/// How an identity was shown, which a certificate must say.
pub(super) struct Origin {
    /// Holding it keeps its address from being reused.
    identity: Rc<Identity>,
    pub value: Id,
    pub method: Method,
}

pub(super) enum Method {
    Algebra(Vec<Sample>),
    Sum {
        start: Rc<Identity>,
        rest: Rc<Identity>,
    },
}

#[derive(Default)]
pub(super) struct Identities {
    /// `None` if algebra has failed on the node.
    found: FxHashMap<Id, Option<Rc<Identity>>>,
    /// Those that were proved from nothing.
    starts: Vec<Rc<Identity>>,
    origins: FxHashMap<*const Identity, Origin>,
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
fn values(program: &Program, point: &[Sample], free: &[Id]) -> Option<Vec<Bounds>> {
    let mut values = Vec::new();
    for (&node, &id) in program.nodes.iter().zip(&program.ids) {
        let value = match node {
            Node::Variable(_) => Bounds::exact(point.iter().find(|own| own.node == id)?.value),
            _ => operate(node, &values, &[])?.range,
        };
        let size = if may_be_zero(value) {
            1.0
        } else {
            value.magnitude()
        };
        let change = CHANGE * size * (id as f64).sin();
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
fn free_parts(program: &Program, point: &[Sample], careful: bool) -> Option<(Vec<Id>, usize)> {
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
fn samples(root: Id, point: &[Sample], free: &[Id], tape: &mut Tape) -> Option<Vec<Sample>> {
    let program = tape.program(&[root]);
    let at = values(&program, point, free)?;
    let parts = free.iter().filter_map(|&node| {
        Some(Sample {
            node,
            value: at[program.place(node)?].middle(),
        })
    });
    let samples: Vec<_> = point.iter().copied().chain(parts).collect();
    may_be_zero(value_at(root, &samples, tape)?).then_some(samples)
}

impl Identities {
    pub fn origin(&self, identity: &Rc<Identity>) -> &Origin {
        &self.origins[&Rc::as_ptr(identity)]
    }

    fn keep(&mut self, identity: Identity, value: Id, method: Method) -> Rc<Identity> {
        let identity = Rc::new(identity);
        let entry = self.origins.entry(Rc::as_ptr(&identity));
        entry
            .or_insert(Origin {
                identity,
                value,
                method,
            })
            .identity
            .clone()
    }

    fn by_algebra(
        &mut self,
        root: Id,
        point: &[Sample],
        work: &mut u64,
        tape: &mut Tape,
    ) -> Option<Rc<Identity>> {
        let (free, _) = free_parts(&tape.program(&[root]), point, true)?;
        let samples =
            samples(root, point, &free, tape).or_else(|| samples(root, point, &[], tape))?;
        let identity = Identity::by_algebra(root, &samples, work, tape)?;
        Some(self.keep(identity, root, Method::Algebra(samples)))
    }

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
        if is_plain && !self.forms.contains_key(&(root, factor)) {
            let form = self.new_form(root, factor, &found.point(), tape);
            self.forms.insert((root, factor), form);
        }
        self.forms.get(&(root, factor))?.clone()
    }

    fn new_form(
        &mut self,
        root: Id,
        factor: Option<Id>,
        point: &[Sample],
        tape: &mut Tape,
    ) -> Option<Form> {
        let image = match factor {
            Some(factor) => with_factor(root, factor, tape)?,
            None => simplified(root, tape)?,
        };
        let allowed = FORM_WORK.min(IDENTITY_WORK - self.work_on_forms);
        let mut work = allowed;
        let identity = self.by_algebra(tape.subtract(root, image), point, &mut work, tape);
        self.work_on_forms += allowed - work;
        identity.map(|identity| Form { image, identity })
    }

    fn try_zero(&mut self, root: Id, point: &[Sample], tape: &mut Tape) -> Option<()> {
        samples(root, point, &[], tape)?;
        let own = tape.program(&[root]);
        let (mut size, mut best) = (free_parts(&own, point, false)?.1, None);
        for identity in self.starts.iter().rev().take(MAX_STARTS) {
            let start = self.origin(identity).value;
            if tape.program(&[start]).variables() != own.variables() {
                continue;
            }
            for rest in [
                tape.subtract(root, start),
                tape.push(Node::Add(root, start)),
            ] {
                if let Some((_, left)) = free_parts(&tape.program(&[rest]), point, false)
                    && left + LEAST_SAVING < size
                {
                    (size, best) = (left + LEAST_SAVING, Some((rest, identity.clone())));
                }
            }
        }
        if size >= LARGE && self.failures >= MAX_FAILURES {
            return None;
        }
        let by_sum = best.and_then(|(rest, start)| {
            let rest = self.by_algebra(rest, point, &mut { IDENTITY_WORK }, tape)?;
            let identity = Identity::by_sum(root, &start, &rest, tape)?;
            Some(self.keep(identity, root, Method::Sum { start, rest }))
        });
        let found = by_sum.or_else(|| {
            let found = self.by_algebra(root, point, &mut { IDENTITY_WORK }, tape)?;
            self.starts.push(found.clone());
            Some(found)
        });
        self.failures += usize::from(size >= LARGE && found.is_none());
        self.found.insert(root, found);
        Some(())
    }
}
