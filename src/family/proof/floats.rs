//! A program's nodes in plain floats, which only guide.

use crate::trusted::family::{Node, Program};

/// `point` has a value for each of the program's variables.
pub(super) fn values(program: &Program, point: &[f64]) -> Vec<f64> {
    let mut found: Vec<f64> = Vec::with_capacity(program.ids.len());
    for &node in &program.nodes {
        let mut operands = node.operands().map(|operand| found[operand]);
        let [a, b] = [(); 2].map(|()| operands.next().unwrap_or_default());
        found.push(match node {
            Node::Constant(ends, _) => f64::from_bits(ends[0]).midpoint(f64::from_bits(ends[1])),
            Node::Variable(number) => point[number],
            Node::Add(..) => a + b,
            Node::Multiply(..) => a * b,
            Node::Divide(..) => a / b,
            Node::Max(..) => a.max(b),
            Node::Atan2(..) => a.atan2(b),
            Node::Power(..) => a.powf(b),
            Node::Negate(_) => -a,
            Node::Square(_) => a * a,
            Node::Sqrt(_) => a.max(0.0).sqrt(),
            Node::Sin(_) => a.sin(),
            Node::Cos(_) => a.cos(),
            Node::Atan(_) => a.atan(),
            Node::Floor(_) => a.floor(),
        });
    }
    found
}
