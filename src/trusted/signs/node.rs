//! The operations of which functions of the parameters are made.

use crate::trusted::number::Real;

/// A node's place on the tape. A variable's is its number.
pub(crate) type Id = usize;

/// An operation; its operands are earlier nodes, by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The bits of its two bounds, and a number that tells it from others with the same bounds.
    Constant([u64; 2], usize),
    Variable(usize),
    Add(usize, usize),
    Multiply(usize, usize),
    Divide(usize, usize),
    Max(usize, usize),
    Atan2(usize, usize),
    Power(usize, usize),
    Negate(usize),
    Square(usize),
    Sqrt(usize),
    Sin(usize),
    Cos(usize),
    Atan(usize),
    Floor(usize),
}

impl Node {
    /// The same operation on other operands.
    pub fn map(mut self, mut image: impl FnMut(usize) -> usize) -> Self {
        use Node::*;
        match &mut self {
            Constant(..) | Variable(_) => {}
            Add(a, b) | Multiply(a, b) | Divide(a, b) | Max(a, b) | Atan2(a, b) | Power(a, b) => {
                (*a, *b) = (image(*a), image(*b));
            }
            Negate(a) | Square(a) | Sqrt(a) | Sin(a) | Cos(a) | Atan(a) | Floor(a) => {
                *a = image(*a)
            }
        }
        self
    }

    pub fn operands(self) -> impl Iterator<Item = usize> + Clone {
        let (mut pair, mut count) = ([0; 2], 0);
        self.map(|operand| {
            (pair[count], count) = (operand, count + 1);
            operand
        });
        pair.into_iter().take(count)
    }

    /// The operation on exact numbers, which must lie in its domain.
    pub fn exactly(self, of: impl Fn(Id) -> Option<Real>) -> Option<Real> {
        use Node::*;
        Some(match self {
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
}

/// A value for a node, which is usually a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub node: Id,
    pub value: f64,
}

/// Some nodes with all that they rest on, numbered afresh. The variables come first.
#[derive(Clone)]
pub(crate) struct Program {
    pub nodes: Vec<Node>,
    /// Each node's place on the tape, rising.
    pub ids: Vec<Id>,
}

impl Program {
    pub fn variables(&self) -> &[Id] {
        let is_variable = |node: &Node| matches!(node, Node::Variable(_));
        &self.ids[..self.nodes.partition_point(is_variable)]
    }

    pub fn place(&self, id: Id) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }
}
