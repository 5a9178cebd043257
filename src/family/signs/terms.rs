//! A node multiplied out: a sum of constants times powers of other nodes.

use std::collections::BTreeMap;

use crate::trusted::signs::{Id, Node, Tape};

/// The most pairs of terms that one product may multiply.
const MAX_PAIRS: usize = 100;

/// The most terms of a quotient or a root.
const MAX_STEPS: usize = 12;

/// Nodes with their exponents, none of which is zero.
pub(super) type Powers = BTreeMap<Id, i32>;

/// Each product with its coefficient, a constant on the tape that is not zero.
#[derive(Clone, Default)]
pub(super) struct Terms(pub BTreeMap<Powers, Id>);

pub(super) fn multiplied(powers: &Powers, by: impl IntoIterator<Item = (Id, i32)>) -> Powers {
    let mut product = powers.clone();
    for (id, exponent) in by {
        let sum = product.entry(id).or_default();
        *sum = sum.saturating_add(exponent);
    }
    product.retain(|_, exponent| *exponent != 0);
    product
}

impl Terms {
    /// A node that is not multiplied out.
    pub fn whole(id: Id, tape: &mut Tape) -> Self {
        let mut terms = Self::default();
        match tape.constant(id) {
            Some(_) => terms.add(Powers::new(), id, tape),
            None => terms.add([(id, 1)].into(), tape.one(), tape),
        }
        terms
    }

    pub fn add(&mut self, powers: Powers, coefficient: Id, tape: &mut Tape) {
        let old = self.0.remove(&powers);
        let sum = old.map_or(coefficient, |old| tape.push(Node::Add(old, coefficient)));
        self.0.extend((sum != tape.zero()).then_some((powers, sum)));
    }

    /// The sum, or with `flip` the difference.
    pub fn plus(&self, other: &Self, flip: bool, tape: &mut Tape) -> Self {
        let mut sum = self.clone();
        for (powers, &coefficient) in &other.0 {
            sum.add(powers.clone(), tape.signed(coefficient, flip), tape);
        }
        sum
    }

    /// `None` if it would be too long, or of too high a degree.
    pub fn times(&self, other: &Self, tape: &mut Tape) -> Option<Self> {
        (self.0.len() * other.0.len() <= MAX_PAIRS).then_some(())?;
        let mut product = Self::default();
        for (left, &a) in &self.0 {
            for (right, &b) in &other.0 {
                let powers = multiplied(left, right.clone());
                powers.values().all(|own| own.abs() <= 16).then_some(())?;
                product.add(powers, tape.push(Node::Multiply(a, b)), tape);
            }
        }
        Some(product)
    }

    /// `None` unless it is one term.
    pub fn reciprocal(&self, tape: &mut Tape) -> Option<Self> {
        let (powers, &coefficient) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        let powers = powers
            .iter()
            .map(|(&id, exponent)| (id, -exponent))
            .collect();
        Some(Self(
            [(powers, tape.push(Node::Divide(tape.one(), coefficient)))].into(),
        ))
    }

    /// The first term in an order that products keep.
    fn lead(&self) -> Option<Self> {
        let compare = |a: &Powers, b: &Powers| {
            let ratio = multiplied(a, b.iter().map(|(&id, exponent)| (id, -exponent)));
            ratio.values().next().unwrap_or(&0).cmp(&0)
        };
        let (powers, &coefficient) = self.0.iter().max_by(|a, b| compare(a.0, b.0))?;
        Some(Self([(powers.clone(), coefficient)].into()))
    }

    /// `None` unless the division is exact.
    pub fn over(&self, divisor: &Self, tape: &mut Tape) -> Option<Self> {
        let (unit, mut quotient) = (divisor.lead()?.reciprocal(tape)?, Self::default());
        for _ in 0..MAX_STEPS {
            let rest = self.plus(&quotient.times(divisor, tape)?, true, tape);
            match rest.lead() {
                Some(lead) => quotient = quotient.plus(&lead.times(&unit, tape)?, false, tape),
                None => return Some(quotient),
            }
        }
        None
    }

    /// One term and a sum, such that this is the first times the square of the second.
    pub fn as_square(&self, tape: &mut Tape) -> Option<[Self; 2]> {
        let (lead, mut root) = (self.lead()?, Self::whole(tape.one(), tape));
        let scaled = self.times(&lead.reciprocal(tape)?, tape)?;
        let half = root.plus(&root, false, tape).reciprocal(tape)?;
        for _ in 0..MAX_STEPS.min(self.0.len()) {
            match scaled.plus(&root.times(&root, tape)?, true, tape).lead() {
                Some(next) => root = root.plus(&next.times(&half, tape)?, false, tape),
                None => break,
            }
        }
        let is_exact = root.0.len() > 1 && root.times(&root, tape)?.0 == scaled.0;
        // The root's divisors are cleared, since they may be zero.
        let mut divisors = Powers::new();
        for (&id, &exponent) in root.0.keys().flatten().filter(|power| *power.1 < 0) {
            let most = divisors.entry(id).or_default();
            *most = (-exponent).max(*most);
        }
        let divisors = Some(Self([(divisors, tape.one())].into())).filter(|_| is_exact)?;
        let factor = lead.times(&divisors.times(&divisors, tape)?.reciprocal(tape)?, tape)?;
        Some([factor, root.times(&divisors, tape)?])
    }

    pub fn constant(&self, tape: &Tape) -> Option<f64> {
        let terms = self.0.iter();
        let values = terms.map(|(powers, &id)| tape.constant(id).filter(|_| powers.is_empty()));
        values.map(|value| Some(value?.to_f64())).sum()
    }

    /// As a node, with the factor that most terms share taken out first.
    pub fn node(&self, tape: &mut Tape) -> Id {
        let mut counts = BTreeMap::<_, usize>::new();
        for (&id, exponent) in self.0.keys().flatten() {
            *counts.entry((id, exponent.signum())).or_default() += 1;
        }
        let Some(((factor, sign), _)) = counts.into_iter().max_by_key(|count| count.1) else {
            return self.0.values().next().copied().unwrap_or(tape.zero());
        };
        let power = |powers: &Powers| powers.get(&factor).map_or(0, |own| own * sign);
        let terms = self.0.clone().into_iter();
        let (with, without): (BTreeMap<_, _>, _) = terms.partition(|term| power(&term.0) > 0);
        let least = with.keys().map(power).min().unwrap_or(1);
        let reduce = |(powers, id)| (multiplied(&powers, [(factor, -sign * least)]), id);
        let cofactor = Self(with.into_iter().map(reduce).collect()).node(tape);
        let common = (1..least).fold(factor, |own, _| tape.push(Node::Multiply(own, factor)));
        let product = tape.push(match sign {
            1 => Node::Multiply(cofactor, common),
            _ => Node::Divide(cofactor, common),
        });
        let rest = Self(without).node(tape);
        tape.push(Node::Add(product, rest))
    }
}
