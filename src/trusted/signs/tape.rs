//! Functions of the parameters, as a list of operations in which equal parts are shared.
//!
//! Every rewriting here gives a node that has the same value wherever the original has one.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::node::Node::{self, *};
use super::node::{Id, Program};
use crate::trusted::number::{Judge, Op, Real};

/// The variables that a proof may add to the parameters.
const COORDINATES: usize = 5;
/// The longest chain of operations that is made into one exact number, whose methods recurse.
pub(super) const MAX_DEPTH: u32 = 4_000;
/// The most programs that are remembered.
const MAX_PROGRAMS: usize = 20_000;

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

impl Index<Id> for Tape {
    type Output = Node;
    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Tape {
    pub fn new(parameters: usize) -> Self {
        let mut tape = Self {
            enclosed: 0,
            nodes: (0..parameters + COORDINATES).map(Variable).collect(),
            zero: 0,
            one: 0,
            judge: Judge::exact(128, 1024),
            ids: FxHashMap::default(),
            constants: Vec::new(),
            similar: FxHashMap::default(),
            added: FxHashMap::default(),
            programs: FxHashMap::default(),
        };
        [tape.zero, tape.one] = [0, 1].map(|value| tape.add(&value.into()));
        tape
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn zero(&self) -> Id {
        self.zero
    }

    pub fn one(&self) -> Id {
        self.one
    }

    /// The sign of a constant.
    pub fn sign(&mut self, id: Id) -> Option<Ordering> {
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
            let Constant(_, number) = self.nodes[id] else {
                continue;
            };
            let known = &self.constants[number];
            if is_made_alike(&value, known, &mut FxHashSet::default())
                || self.judge.proves_zero(&(&value - known))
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
            // The rules take every constant to have a value, and a proof may name any operation.
            let has_value = match node {
                Divide(_, divisor) => self.sign(divisor)?.is_ne(),
                Sqrt(radicand) => self.sign(radicand)?.is_ge(),
                Power(base, _) => self.sign(base)?.is_gt(),
                _ => true,
            };
            has_value.then_some(())?;
            let value = node.exactly(|a| self.constant(a).cloned())?;
            return (value.depth() <= MAX_DEPTH).then(|| self.add_constant(value));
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
        let nodes = nodes.collect();
        if self.programs.len() > MAX_PROGRAMS {
            self.programs.clear();
        }
        let program = Rc::new(Program { nodes, ids });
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
}

/// Whether the same operations made both numbers, which shows them equal without any algebra.
/// `seen` holds the pairs already compared.
fn is_made_alike(a: &Real, b: &Real, seen: &mut FxHashSet<[usize; 2]>) -> bool {
    let mut operands = a.op().operands().zip(b.op().operands());
    a.address() == b.address()
        || !seen.insert([a.address(), b.address()])
        || (std::mem::discriminant(a.op()) == std::mem::discriminant(b.op())
            && a.as_rational() == b.as_rational()
            && operands.all(|(a, b)| is_made_alike(a, b, seen)))
}
