//! A program's nodes in plain floats, which only guide.

use crate::trusted::signs::{Node, Program};

/// A radicand that is no further below zero than this is taken for a rounded zero.
const ROUNDED_ZERO: f64 = 1e-9;

/// `point` has a value for each of the program's variables. What has no value is NaN.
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
            Node::Sqrt(_) if (-ROUNDED_ZERO..0.0).contains(&a) => 0.0,
            Node::Sqrt(_) => a.sqrt(),
            Node::Sin(_) => a.sin(),
            Node::Cos(_) => a.cos(),
            Node::Atan(_) => a.atan(),
            Node::Floor(_) => a.floor(),
        });
    }
    found
}

/// The value of a program's last node, where `parameters` has a value for every variable of the tape.
pub(super) fn value(program: &Program, parameters: &[f64]) -> f64 {
    let point: Vec<_> = program
        .variables()
        .iter()
        .map(|&id| parameters[id])
        .collect();
    values(program, &point).pop().unwrap_or(f64::NAN)
}
