//! Functions made from other functions: by substitution, as derivatives, and as the parts round a root.

use super::node::Id;
use super::node::Node::*;
use super::tape::Tape;

impl Tape {
    /// a·b + c·d.
    fn products(&mut self, [a, b]: [Id; 2], [c, d]: [Id; 2]) -> Id {
        let [first, second] = [Multiply(a, b), Multiply(c, d)].map(|term| self.push(term));
        self.push(Add(first, second))
    }

    /// `root` with the first of each pair replaced by the second.
    pub fn substitute(&mut self, root: Id, pairs: &[(Id, Id)]) -> Id {
        let replaced = self.fold(root, |tape, id, of| {
            let given = pairs.iter().find(|pair| pair.0 == id).map(|pair| pair.1);
            Some(given.unwrap_or_else(|| match tape[id].map(of) {
                node if node == tape[id] => id,
                node => tape.push(node),
            }))
        });
        replaced.expect("every node has an image")
    }

    /// The derivative, where no radicand that moves is zero. `None` if a maximum or an exponent moves.
    pub fn derivative(&mut self, root: Id, variable: Id) -> Option<Id> {
        self.fold(root, |tape, id, of| {
            let (node, zero, one) = (tape[id], tape.zero(), tape.one());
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
            let (node, zero) = (tape[id], tape.zero());
            let ([a, b], [c, d]) = match node {
                _ if id == sqrt => return Some([zero, tape.one()]),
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
