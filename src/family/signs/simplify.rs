//! Rewrites a function so that its variables occur less often, which is what widens intervals.
//!
//! A point's place in a shape is full of terms that cancel, such as the shape's own position.
//! What is found here is only a proposal: exact algebra must then show the two forms to be equal.

use std::f64::consts::FRAC_PI_2;

use rustc_hash::FxHashMap;

use super::terms::{Powers, Terms, multiplied};
use crate::trusted::signs::{Id, Node, Tape};

const MAX_NODES: usize = 400;
const MAX_TERMS: usize = 60;

struct Simplifier<'a> {
    tape: &'a mut Tape,
    /// Each node multiplied out, and its simplest form.
    found: FxHashMap<Id, (Terms, Id)>,
    /// Angles of which no two differ by right angles, or add up to them.
    angles: Vec<(Id, Terms)>,
    occurrences: FxHashMap<Id, usize>,
}

/// `None` if nothing cancels, and it is no square.
pub(super) fn simplified(root: Id, tape: &mut Tape) -> Option<Id> {
    let mut simplifier = Simplifier::of(&[root], tape)?;
    let ((terms, best), tape) = (&simplifier.found[&root], &mut *simplifier.tape);
    let square = terms.as_square(tape).map(|[factor, root]| {
        let [factor, root] = [factor.node(tape), root.node(tape)];
        let square = tape.push(Node::Square(root));
        tape.push(Node::Multiply(factor, square))
    });
    let forms = [Some(root), Some(*best), square].into_iter().flatten();
    let simplest = forms.min_by_key(|&form| simplifier.occurrences(form));
    simplest.filter(|&form| form != root)
}

/// The node as a product with this factor, if it is one.
pub(super) fn with_factor(root: Id, factor: Id, tape: &mut Tape) -> Option<Id> {
    let Simplifier { tape, found, .. } = Simplifier::of(&[root, factor], tape)?;
    let divisor = Some(&found[&factor].0).filter(|terms| terms.0.len() > 1)?;
    let quotient = found[&root].0.over(divisor, tape)?.node(tape);
    Some(tape.push(Node::Multiply(quotient, factor))).filter(|&form| form != root)
}

fn is_arithmetic(node: Node) -> bool {
    use Node::*;
    matches!(
        node,
        Add(..) | Multiply(..) | Divide(..) | Negate(_) | Square(_)
    )
}

impl<'a> Simplifier<'a> {
    fn of(roots: &[Id], tape: &'a mut Tape) -> Option<Self> {
        let program = Some(tape.program(roots)).filter(|own| own.ids.len() <= MAX_NODES)?;
        let (found, angles, occurrences) = Default::default();
        let mut simplifier = Self {
            tape,
            found,
            angles,
            occurrences,
        };
        program.ids.iter().for_each(|&id| simplifier.visit(id));
        Some(simplifier)
    }

    /// How many variables and functions of them it has, written out.
    fn occurrences(&mut self, id: Id) -> usize {
        let node = self.tape[id];
        if !is_arithmetic(node) {
            return usize::from(self.tape.constant(id).is_none());
        }
        if !self.occurrences.contains_key(&id) {
            let parts = node.operands().map(|operand| self.occurrences(operand));
            let count = parts.fold(0, usize::saturating_add);
            self.occurrences.insert(id, count);
        }
        self.occurrences[&id]
    }

    fn visit(&mut self, id: Id) {
        let node = self.tape[id];
        let kept = match node {
            Node::Divide(a, b) => self.tape.push(Node::Divide(self.found[&a].1, b)),
            _ if is_arithmetic(node) => self.tape.push(node.map(|a| self.found[&a].1)),
            _ => id,
        };
        let terms = self
            .multiplied_out(node)
            .and_then(|terms| self.without_squared_roots(terms));
        let terms = terms.filter(|own| own.0.len() <= MAX_TERMS);
        let terms = terms.unwrap_or_else(|| Terms::whole(kept, self.tape));
        let mut best = kept;
        if terms.0.len() <= self.occurrences(kept) {
            let rebuilt = terms.node(self.tape);
            if self.occurrences(rebuilt) < self.occurrences(kept) {
                best = rebuilt;
            }
        }
        self.found.insert(id, (terms, best));
    }

    fn multiplied_out(&mut self, node: Node) -> Option<Terms> {
        let (terms, tape) = (|id| &self.found[&id].0, &mut *self.tape);
        match node {
            Node::Add(a, b) => {
                let mut sum = terms(a).plus(terms(b), false, tape);
                while let Some(shorter) = self.by_addition_law(&sum) {
                    sum = shorter;
                }
                Some(sum)
            }
            Node::Negate(a) => Some(Terms::default().plus(terms(a), true, tape)),
            Node::Multiply(a, b) => terms(a).times(terms(b), tape),
            Node::Square(a) => terms(a).times(terms(a), tape),
            Node::Divide(a, b) => {
                let whole = |tape: &mut Tape| Terms::whole(b, tape).reciprocal(tape);
                let reciprocal = terms(b).reciprocal(tape).or_else(|| whole(tape))?;
                terms(a).times(&reciprocal, tape)
            }
            Node::Cos(a) => Some(self.cosine(a, terms(a).clone(), 0)),
            Node::Sin(a) => Some(self.cosine(a, terms(a).clone(), 1)),
            _ => None,
        }
    }

    fn without_squared_roots(&mut self, mut terms: Terms) -> Option<Terms> {
        let squared = terms.0.keys().find_map(|powers| {
            powers
                .iter()
                .find_map(|(&id, &exponent)| match self.tape[id] {
                    Node::Sqrt(radicand) if exponent >= 2 => Some((powers.clone(), id, radicand)),
                    _ => None,
                })
        });
        let Some((powers, root, radicand)) = squared else {
            return Some(terms);
        };
        let rest = (multiplied(&powers, [(root, -2)]), terms.0.remove(&powers)?);
        let product = self
            .found
            .get(&radicand)?
            .0
            .times(&Terms([rest].into()), self.tape)?;
        let sum = Some(terms.plus(&product, false, self.tape));
        self.without_squared_roots(sum.filter(|sum| sum.0.len() <= MAX_TERMS)?)
    }

    /// The cosine of an angle less so many right angles, in terms of an earlier angle if it can be.
    fn cosine(&mut self, angle: Id, terms: Terms, lag: i64) -> Terms {
        let tape = &mut *self.tape;
        let related = self.angles.iter().find_map(|(earlier, own)| {
            [true, false].into_iter().find_map(|is_same_way| {
                let quarters = terms.plus(own, is_same_way, tape).constant(tape)? / FRAC_PI_2;
                let lag = (lag - quarters.round() as i64) * if is_same_way { 1 } else { -1 };
                ((quarters - quarters.round()).abs() < 1e-12).then_some((*earlier, lag))
            })
        });
        let (angle, lag) = related.unwrap_or_else(|| {
            self.angles.push((angle, terms));
            (angle, lag)
        });
        let function = [Node::Cos(angle), Node::Sin(angle)][lag.rem_euclid(2) as usize];
        let value = Terms::whole(tape.push(function), tape);
        Terms::default().plus(&value, lag.rem_euclid(4) >= 2, tape)
    }

    /// The same with two terms joined by a law like sin a cos b + cos a sin b = sin(a + b).
    fn by_addition_law(&mut self, sum: &Terms) -> Option<Terms> {
        for (powers, &coefficient) in &sum.0 {
            let factors = powers.iter().filter(|power| *power.1 > 0);
            let factors: Vec<_> = factors.map(|(&id, _)| (id, self.tape[id])).collect();
            for &(second, own) in &factors {
                for &(first, other) in &factors {
                    let (a, b, partner, lag) = match (other, own) {
                        _ if first == second && powers[&first] < 2 => continue,
                        (Node::Sin(a), Node::Cos(b)) if a != b => (a, b, Node::Cos(a), 1),
                        (Node::Cos(a), Node::Cos(b)) => (a, b, Node::Sin(a), 0),
                        _ => continue,
                    };
                    let rest = multiplied(powers, [(first, -1), (second, -1)]);
                    let partners = [partner, Node::Sin(b)].map(|node| (self.tape.push(node), 1));
                    let twin = multiplied(&rest, partners);
                    let is_sum = match sum.0.get(&twin) {
                        Some(&own) if own == coefficient => lag == 1,
                        Some(&own) if own == self.tape.signed(coefficient, true) => lag == 0,
                        _ => continue,
                    };
                    let mut others = sum.clone();
                    others.0.retain(|own, _| own != powers && *own != twin);
                    let joined = self.joined([a, b], is_sum, lag, (rest, coefficient))?;
                    return Some(others.plus(&joined, false, self.tape));
                }
            }
        }
        None
    }

    /// A term times the [`Self::cosine`] of the sum or the difference of two angles.
    fn joined(
        &mut self,
        pair: [Id; 2],
        is_sum: bool,
        lag: i64,
        term: (Powers, Id),
    ) -> Option<Terms> {
        let [a, b] = pair.map(|id| self.angles.iter().find(|own| own.0 == id));
        let terms = a?.1.plus(&b?.1, !is_sum, self.tape);
        let angle = terms.node(self.tape);
        self.cosine(angle, terms, lag)
            .times(&Terms([term].into()), self.tape)
    }
}
