//! Functions of the parameters, as a list of operations in which equal parts are shared.
//!
//! Every rewriting here gives a node that has the same value wherever the original has one.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::enclose::Node::{self, *};
use crate::trusted::number::range::{NOT_NEGATIVE, meet};
use crate::trusted::number::{Bounds, Judge, Op, Real};

/// The variables that a proof may add to the parameters.
const COORDINATES: usize = 5;

/// A node's place on the tape. A variable's is its number.
pub(crate) type Id = usize;

/// That a node is not negative, or is positive if `strict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    pub value: Id,
    pub strict: bool,
}

impl Condition {
    pub fn new(value: Id, strict: bool) -> Self {
        Self { value, strict }
    }

    pub fn is_met_by(self, range: Bounds) -> bool {
        range.lo > 0.0 || (range.lo == 0.0 && !self.strict)
    }

    /// What is left of a range under this condition.
    pub fn limit(self, range: Bounds) -> Option<Bounds> {
        meet(range, NOT_NEGATIVE).filter(|left| left.hi > 0.0 || !self.strict)
    }

    pub(super) fn image(self, pairs: &[(Id, Id)], tape: &mut Tape) -> Self {
        Self::new(tape.substitute(self.value, pairs), self.strict)
    }
}

pub(crate) struct Tape {
    /// How many nodes have been enclosed: a measure of work that is the same on every machine.
    pub enclosed: u64,
    nodes: Vec<Node>,
    zero: Id,
    one: Id,
    judge: Judge,
    ids: FxHashMap<Node, Id>,
    constants: Vec<Real>,
    /// Constants by their leading digits.
    similar: FxHashMap<u32, Vec<Id>>,
    /// Keyed by address; holding the number keeps its address from being reused.
    added: FxHashMap<usize, (Real, Id)>,
    programs: FxHashMap<Vec<Id>, Rc<Program>>,
}

/// Some nodes with all that they rest on, numbered afresh. The variables come first.
pub(crate) struct Program {
    pub nodes: Vec<Node>,
    /// Each node's place on the tape, rising.
    pub ids: Vec<Id>,
    variables: usize,
}

impl Program {
    pub fn variables(&self) -> &[Id] {
        &self.ids[..self.variables]
    }

    pub fn place(&self, id: Id) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }
}

impl Index<Id> for Tape {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Tape {
    pub fn new(parameters: usize) -> Self {
        let (ids, constants, similar, added, programs) = Default::default();
        let mut tape = Self {
            enclosed: 0,
            nodes: (0..parameters + COORDINATES).map(Variable).collect(),
            zero: 0,
            one: 0,
            judge: Judge::exact(128, 1024),
            ids,
            constants,
            similar,
            added,
            programs,
        };
        [tape.zero, tape.one] = [0, 1].map(|value| tape.add(&value.into()));
        tape
    }

    pub fn zero(&self) -> Id {
        self.zero
    }

    pub fn one(&self) -> Id {
        self.one
    }

    /// The sign of a constant.
    pub(super) fn sign(&mut self, id: Id) -> Option<Ordering> {
        let constant = self.constant(id)?.clone();
        self.judge.sign(&constant)
    }

    pub fn constant(&self, id: Id) -> Option<&Real> {
        match self.nodes[id] {
            Constant(_, number) => Some(&self.constants[number]),
            _ => None,
        }
    }

    /// Constants that are proved equal share a node, and a multiple of a quarter is stored as one.
    fn add_constant(&mut self, mut value: Real) -> Id {
        let near = value.enclose(128).middle().to_f64();
        if let Some(quarter) = Real::from_f64((4.0 * near).round() / 4.0)
            && self.judge.proves_zero(&(&value - &quarter))
        {
            value = quarter;
        }
        let bounds = value.enclose(128).to_bounds();
        let similar = self
            .similar
            .entry((bounds.middle() as f32).to_bits())
            .or_default();
        for &id in similar.iter() {
            if matches!(self.nodes[id], Constant(_, known) if self.judge.proves_zero(&(&value - &self.constants[known])))
            {
                return id;
            }
        }
        similar.push(self.nodes.len());
        self.nodes.push(Constant(
            [bounds.lo, bounds.hi].map(f64::to_bits),
            self.constants.len(),
        ));
        self.constants.push(value);
        self.nodes.len() - 1
    }

    pub fn add(&mut self, value: &Real) -> Id {
        if let Some(known) = self.added.get(&value.address()) {
            return known.1;
        }
        let mut of = |operand| self.add(operand);
        let node = match value.op() {
            Op::Variable(number, ..) => return *number,
            Op::Rational(_) | Op::Pi => None,
            _ if !value.varies() => None,
            Op::Add(a, b) => Some(Add(of(a), of(b))),
            Op::Sub(a, b) => Some(Add(of(a), self.add(&-b))),
            Op::Mul(a, b) => Some(Multiply(of(a), of(b))),
            Op::Div(a, b) => Some(Divide(of(a), of(b))),
            Op::Max(a, b) => Some(Max(of(a), of(b))),
            Op::Pow(a, b) => Some(Power(of(a), of(b))),
            Op::Neg(a) => Some(Negate(of(a))),
            Op::Sqrt(a) => Some(Sqrt(of(a))),
            Op::Sin(a) => Some(Sin(of(a))),
            Op::Cos(a) => Some(Cos(of(a))),
            Op::Atan(a) => Some(Atan(of(a))),
        };
        let id = match node {
            Some(node) => self.push(node),
            None => self.add_constant(value.clone()),
        };
        self.added.insert(value.address(), (value.clone(), id));
        id
    }

    /// Adds an operation on earlier nodes.
    pub fn push(&mut self, node: Node) -> Id {
        if let Some(&known) = self.ids.get(&node) {
            return known;
        }
        let id = self.simplified(node).unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        });
        self.ids.insert(node, id);
        id
    }

    fn simplified(&mut self, node: Node) -> Option<Id> {
        if node.operands().all(|a| self.constant(a).is_some()) {
            // The rules take every constant to have a value, and a search may ask for any quotient.
            if let Divide(_, divisor) = node {
                self.sign(divisor).filter(|sign| sign.is_ne())?;
            }
            let value = exactly(node, |a| self.constant(a).cloned())?;
            return Some(self.add_constant(value));
        }
        let (zero, one) = (self.zero, self.one);
        // Signs are drawn out of products, so that opposites show as such.
        let negated = node.operands().find_map(|id| match self.nodes[id] {
            Negate(inner) => Some((id, inner)),
            _ => (self.constant(id)?.is(-1)).then_some((id, one)),
        });
        Some(match (node, negated) {
            (Add(a, b) | Multiply(a, b), _) if a > b => self.push(node.map(|c| a + b - c)),
            (Add(a, b), _) if a == zero || b == zero => a + b - zero,
            (Add(a, b), _) if self.nodes[b] == Negate(a) => zero,
            (Multiply(a, _) | Multiply(_, a) | Divide(a, _), _) if a == zero => zero,
            (Multiply(a, b) | Multiply(b, a) | Divide(b, a), _) if a == one => b,
            (Multiply(a, b), _) if a == b => self.push(Square(a)),
            (Divide(a, b), _) if a == b => one,
            (Negate(_), Some((_, inner))) => inner,
            (Square(_), Some((_, inner))) => self.push(Square(inner)),
            (Multiply(..) | Divide(..), Some((id, inner))) => {
                let plain = self.push(node.map(|a| if a == id { inner } else { a }));
                self.push(Negate(plain))
            }
            (Square(a), _) if let Sqrt(radicand) = self.nodes[a] => radicand,
            _ => return None,
        })
    }

    pub fn subtract(&mut self, a: Id, b: Id) -> Id {
        let negated = self.push(Negate(b));
        self.push(Add(a, negated))
    }

    /// The node, or with `flip` its opposite.
    pub fn signed(&mut self, id: Id, flip: bool) -> Id {
        if flip { self.push(Negate(id)) } else { id }
    }

    /// The operation under any minus sign, and whether there is one.
    pub fn unsigned(&self, id: Id) -> (Node, bool) {
        match self.nodes[id] {
            Negate(inner) => (self.nodes[inner], true),
            node => (node, false),
        }
    }

    pub fn rests_on(&mut self, root: Id, part: Id) -> bool {
        self.program(&[root]).place(part).is_some()
    }

    pub(super) fn program_to_enclose(&mut self, roots: &[Id]) -> Rc<Program> {
        let program = self.program(roots);
        self.enclosed += program.nodes.len() as u64;
        program
    }

    /// a·b + c·d.
    fn products(&mut self, [a, b]: [Id; 2], [c, d]: [Id; 2]) -> Id {
        let [first, second] = [Multiply(a, b), Multiply(c, d)].map(|term| self.push(term));
        self.push(Add(first, second))
    }

    pub fn program(&mut self, roots: &[Id]) -> Rc<Program> {
        if let Some(known) = self.programs.get(roots) {
            return known.clone();
        }
        let (mut waiting, mut ids) = (BTreeSet::from_iter(roots.iter().copied()), Vec::new());
        while let Some(id) = waiting.pop_last() {
            waiting.extend(self.nodes[id].operands());
            ids.push(id);
        }
        ids.reverse();
        let place = |id| ids.partition_point(|&other| other < id);
        let nodes = ids.iter().map(|&id| match self.nodes[id] {
            Variable(_) => Variable(place(id)),
            node => node.map(place),
        });
        let nodes: Vec<_> = nodes.collect();
        let variables = nodes.partition_point(|node| matches!(node, Variable(_)));
        if self.programs.len() > 20_000 {
            self.programs.clear();
        }
        let program = Rc::new(Program {
            nodes,
            ids,
            variables,
        });
        self.programs
            .entry(roots.to_vec())
            .or_insert(program)
            .clone()
    }

    /// Finds something for each node up to `root`, from what was found for its operands.
    pub fn fold<T: Clone>(
        &mut self,
        root: Id,
        mut step: impl FnMut(&mut Self, Id, &dyn Fn(Id) -> T) -> Option<T>,
    ) -> Option<T> {
        let (program, mut found) = (self.program(&[root]), Vec::<T>::new());
        for &id in &program.ids {
            let of = |operand| found[program.ids.partition_point(|&id| id < operand)].clone();
            found.push(step(self, id, &of)?);
        }
        found.pop()
    }

    /// `root` with the first of each pair replaced by the second.
    pub fn substitute(&mut self, root: Id, pairs: &[(Id, Id)]) -> Id {
        let replaced = self.fold(root, |tape, id, of| {
            let given = pairs.iter().find(|pair| pair.0 == id).map(|pair| pair.1);
            Some(given.unwrap_or_else(|| match tape.nodes[id].map(of) {
                node if node == tape.nodes[id] => id,
                node => tape.push(node),
            }))
        });
        replaced.expect("every node has an image")
    }

    /// The derivative, where no radicand that moves is zero. `None` if a maximum or an exponent moves.
    pub fn derivative(&mut self, root: Id, variable: Id) -> Option<Id> {
        self.fold(root, |tape, id, of| {
            let (node, zero, one) = (tape.nodes[id], tape.zero, tape.one);
            let node = match node {
                _ if id == variable => return Some(one),
                _ if node.operands().all(|a| of(a) == zero) => return Some(zero),
                Add(..) | Negate(_) => node.map(of),
                Multiply(a, b) => return Some(tape.products([of(a), b], [a, of(b)])),
                Divide(a, b) => {
                    let loss = tape.push(Multiply(id, of(b)));
                    Divide(tape.subtract(of(a), loss), b)
                }
                Power(a, b) if of(b) == zero => {
                    Multiply(tape.push(Multiply(id, b)), tape.push(Divide(of(a), a)))
                }
                Square(a) => return Some(tape.products([a, of(a)], [a, of(a)])),
                Sqrt(a) => Divide(of(a), tape.push(Add(id, id))),
                Sin(a) => Multiply(of(a), tape.push(Cos(a))),
                Cos(a) => Multiply(tape.subtract(zero, of(a)), tape.push(Sin(a))),
                Atan(a) => Divide(of(a), tape.products([one; 2], [a; 2])),
                _ => return None,
            };
            Some(tape.push(node))
        })
    }

    /// [a, b] with `root` = a + b·√r, where `sqrt` is that root and neither part holds it.
    pub fn parts(&mut self, root: Id, sqrt: Id) -> Option<[Id; 2]> {
        let radicand = self.push(Square(sqrt));
        self.fold(root, |tape, id, of: &dyn Fn(Id) -> [Id; 2]| {
            let (node, zero) = (tape.nodes[id], tape.zero);
            let ([a, b], [c, d]) = match node {
                _ if id == sqrt => return Some([zero, tape.one]),
                _ if node.operands().all(|a| of(a) == [a, zero]) => return Some([id, zero]),
                Add(..) | Negate(_) => {
                    return Some([0, 1].map(|k| tape.push(node.map(|a| of(a)[k]))));
                }
                Divide(a, b) if of(b)[1] == zero => {
                    return Some(of(a).map(|part| tape.push(Divide(part, of(b)[0]))));
                }
                Multiply(a, b) => (of(a), of(b)),
                Square(a) => (of(a), of(a)),
                _ => return None,
            };
            let both = tape.push(Multiply(b, d));
            Some([
                tape.products([a, c], [both, radicand]),
                tape.products([a, d], [b, c]),
            ])
        })
    }
}

/// An operation on exact numbers.
pub(super) fn exactly(node: Node, of: impl Fn(Id) -> Option<Real>) -> Option<Real> {
    Some(match node {
        Add(a, b) => of(a)? + of(b)?,
        Multiply(a, b) => of(a)? * of(b)?,
        Divide(a, b) => of(a)? / of(b)?,
        Max(a, b) => of(a)?.max(&of(b)?),
        Power(a, b) => of(a)?.pow(&of(b)?),
        Negate(a) => -of(a)?,
        Square(a) => of(a)?.square(),
        Sqrt(a) => of(a)?.sqrt(),
        Sin(a) => of(a)?.sin(),
        Cos(a) => of(a)?.cos(),
        Atan(a) => of(a)?.atan(),
        Constant(..) | Variable(_) | Atan2(..) | Floor(_) => return None,
    })
}
