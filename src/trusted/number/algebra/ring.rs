//! Arithmetic under the generators' relations, and the test for zero.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::polynomial::{Generator, Monomial, Polynomial};
use super::{Algebra, Meaning};
use crate::trusted::number::Real;

/// Reciprocals are expanded only in cyclotomic fields up to this order, where they stay short.
const MAX_INVERTED_ORDER: u32 = 720;

/// Other angles than plain ones get less work: an equality by construction shows itself quickly,
/// and little else about them can be proved in any time.
const ODD_ANGLE_SURCHARGE: u64 = 60;

impl Algebra {
    /// `left + sign · right`.
    pub(super) fn add(
        &mut self,
        left: &Polynomial,
        sign: i32,
        right: &Polynomial,
    ) -> Option<Polynomial> {
        self.stored(left.plus(sign, right))
    }

    /// The product, with each square of a square root replaced by its radicand.
    pub(super) fn multiply(&mut self, left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        self.spend_on(&[left, right], left.work_to_multiply(right))?;
        let mut product = self.stored(left.times(right)?)?;
        // A radicand holds only earlier generators, so working downwards ends.
        while let Some((root, radicand)) = self.last_root(&product, 2) {
            let mut reduced = Polynomial::constant(0);
            for (exponent, mut part) in product.by_powers_of(root) {
                for _ in 0..exponent / 2 {
                    part = self.multiply(&part, &radicand)?;
                }
                if exponent % 2 == 1 {
                    part = part.times(&power_of(root, 1))?;
                }
                reduced = self.add(&reduced, 1, &part)?;
            }
            product = reduced;
        }
        Some(product)
    }

    /// Charges for building a polynomial, which also bounds the memory that they take.
    fn stored(&mut self, value: Polynomial) -> Option<Polynomial> {
        let (terms, words) = (value.monomials().len() as u64, value.words());
        self.spend_on(&[&value], terms * (800 + 40 * words) + 20 * words * words)?;
        Some(value)
    }

    fn spend_on(&mut self, operands: &[&Polynomial], work: u64) -> Option<()> {
        let plain =
            self.conditions.is_some() || operands.iter().all(|operand| operand.has_plain_angles());
        self.spend(work.saturating_mul(if plain { 1 } else { ODD_ANGLE_SURCHARGE }))
    }

    pub(super) fn raise(&mut self, base: &Polynomial, power: u32) -> Option<Polynomial> {
        (0..power).try_fold(Polynomial::constant(1), |product, _| {
            self.multiply(&product, base)
        })
    }

    /// The last square root that occurs to at least this power, with its radicand.
    fn last_root(&self, value: &Polynomial, power: i32) -> Option<(Generator, Polynomial)> {
        let powers = value.monomials().flat_map(|monomial| &monomial.powers);
        let roots = powers.filter_map(|&(generator, exponent)| match self.meaning(generator) {
            Meaning::Sqrt(radicand) | Meaning::Sin(_, radicand) if exponent >= power => {
                Some((generator, radicand))
            }
            _ => None,
        });
        let (root, radicand) = roots.max_by_key(|root| root.0)?;
        Some((root, radicand.clone()))
    }

    /// The reciprocal of a value that is not zero.
    pub(super) fn reciprocal(&mut self, value: &Polynomial) -> Option<Polynomial> {
        if let Some(rational) = value.as_rational() {
            return (rational != 0).then(|| Polynomial::constant(rational.recip()));
        }
        if let Some(known) = self.reciprocals.get(value) {
            return Some(known.clone());
        }
        let reciprocal = match self.simplifying_factor(value)? {
            Some(factor) => {
                let simpler = self.multiply(value, &factor)?;
                let reciprocal = self.reciprocal(&simpler)?;
                self.multiply(&factor, &reciprocal)?
            }
            None => {
                // One generator serves all rational multiples of a value.
                let unit = value.terms().next()?.1.recip();
                self.generator(Meaning::Reciprocal(value.scaled(&unit)))?
                    .scaled(&unit)
            }
        };
        self.reciprocals.insert(value.clone(), reciprocal.clone());
        Some(reciprocal)
    }

    /// A factor, not zero, whose product with `value` is nearer to being rational.
    fn simplifying_factor(&mut self, value: &Polynomial) -> Option<Option<Polynomial>> {
        let first = value.monomials().next()?;
        for &(generator, exponent) in &first.powers {
            if value.monomials().all(|m| m.exponent(generator) == exponent) {
                // The generator divides the value, so it is not zero either.
                return Some(Some(match self.meaning(generator).clone() {
                    Meaning::Sqrt(_) | Meaning::Sin(..) => power_of(generator, 1),
                    Meaning::Reciprocal(_) => continue,
                    _ => power_of(generator, -exponent),
                }));
            }
        }
        let mut generators: Vec<_> = value
            .monomials()
            .flat_map(|m| &m.powers)
            .map(|p| p.0)
            .collect();
        generators.sort_unstable();
        generators.dedup();
        let algebraic = value.monomials().all(|m| m.phases.is_empty())
            && (generators.iter()).all(|&g| matches!(self.meaning(g), Meaning::Sqrt(_)));
        let order = (value.monomials()).fold(Integer::from(1), |n, m| n.lcm(m.turns().denom()));
        let order = order.to_u32().filter(|&order| order <= MAX_INVERTED_ORDER);
        let Some(order) = order.filter(|_| algebraic && generators.len() <= 4) else {
            return Some(None);
        };
        if let Some(&root) = generators.last() {
            if self.varies(value)? {
                return Some(None);
            }
            let conjugate = self.conjugate_in(value, root)?;
            return Some(self.numeric_sign(&conjugate)?.map(|_| conjugate));
        }
        // The product of an orbit is fixed by the map that generates it, and by all earlier ones.
        for power in (2..order).filter(|&power| Integer::from(power).gcd_u(order) == 1) {
            let mut image = value.galois_image(power);
            if image != *value {
                let mut factor = Polynomial::constant(1);
                while image != *value {
                    factor = self.multiply(&factor, &image)?;
                    image = image.galois_image(power);
                }
                return Some(Some(factor));
            }
        }
        Some(None)
    }

    /// a − b√r, for a value a + b√r.
    fn conjugate_in(&mut self, value: &Polynomial, root: Generator) -> Option<Polynomial> {
        let rest = value.by_powers_of(root).remove(&0);
        let twice = rest.map_or(Polynomial::constant(0), |rest| rest.scaled(&2.into()));
        self.add(&twice, -1, value)
    }

    /// True only if the value is zero. Generators with a relation are removed, last first.
    pub(super) fn vanishes(&mut self, value: &Polynomial) -> Option<bool> {
        if value.is_zero() {
            return Some(true);
        }
        let related = |&generator: &Generator| {
            matches!(
                self.meaning(generator),
                Meaning::Sqrt(_) | Meaning::Reciprocal(_)
            )
        };
        let generators = value
            .monomials()
            .flat_map(|m| &m.powers)
            .map(|power| power.0);
        let Some(last) = generators.filter(related).max() else {
            return Some(false);
        };
        let parts = value.by_powers_of(last);
        if let Meaning::Reciprocal(divisor) = self.meaning(last).clone() {
            // Σ cₖ d⁻ᵏ is zero exactly when Σ cₖ dⁿ⁻ᵏ is.
            let mut cleared = Polynomial::constant(0);
            for exponent in 0..=*parts.last_key_value()?.0 {
                cleared = self.multiply(&cleared, &divisor)?;
                if let Some(part) = parts.get(&exponent) {
                    cleared = self.add(&cleared, 1, part)?;
                }
            }
            return self.vanishes(&cleared);
        }
        let conjugate = self.conjugate_in(value, last)?;
        if self.numeric_sign(&conjugate)?.is_some() {
            // If a² = b²r and ab ≤ 0, then a + b√r is zero, whatever its conjugate does.
            if self.varies(value)? {
                let mut product = Real::from(-1);
                for part in parts.values() {
                    product = product * self.number(part)?;
                }
                // With no a, the norm shows b√r to be zero by itself.
                self.conditions
                    .as_mut()?
                    .extend((parts.len() == 2).then_some(product));
            }
            let norm = self.multiply(value, &conjugate)?;
            return self.vanishes(&norm);
        }
        // Both a + b√r and a − b√r are tiny, so show that a is zero, and b or r too.
        for (exponent, part) in parts {
            let part = match self.meaning(last).clone() {
                Meaning::Sqrt(r) if exponent == 1 && self.numeric_sign(&r)?.is_none() => {
                    self.multiply(&part, &r)?
                }
                _ => part,
            };
            if !self.vanishes(&part)? {
                return Some(false);
            }
        }
        Some(true)
    }

    /// The sign of the real part, if intervals show it not to be zero.
    pub(super) fn numeric_sign(&mut self, value: &Polynomial) -> Option<Option<Ordering>> {
        let number = self.number(value)?;
        for bits in [128, 1024 + 128 * value.words().min(256) as u32] {
            let words = u64::from(bits / 64);
            self.spend(value.monomials().len() as u64 * (2_000 + 200 * words * words))?;
            if let Some(sign) = number.at_sample(bits).sign().filter(|sign| sign.is_ne()) {
                return Some(Some(sign));
            }
        }
        Some(None)
    }

    /// The real part.
    pub(super) fn number(&mut self, value: &Polynomial) -> Option<Real> {
        self.spend(value.monomials().len() as u64 * 2_000)?;
        let mut terms = Vec::new();
        for (monomial, coefficient) in value.terms() {
            let mut angle = Real::pi() * Real::from(monomial.turns() * 2u32);
            for (powers, rate) in &monomial.phases {
                angle = angle + self.term(rate.clone(), powers)?;
            }
            terms.push(angle.cos() * self.term(coefficient, &monomial.powers)?);
        }
        Some(Real::sum(&terms))
    }

    fn term(&mut self, coefficient: Rational, powers: &[(Generator, i32)]) -> Option<Real> {
        let mut product = Real::from(coefficient);
        for &(generator, exponent) in powers {
            if !self.numbers.contains_key(&generator) {
                let number = match &self.meaning(generator).clone() {
                    Meaning::Pi => Real::pi(),
                    Meaning::Variable(_) => return None,
                    Meaning::Sqrt(a) => self.number(a)?.sqrt(),
                    Meaning::Reciprocal(a) => Real::from(1) / self.number(a)?,
                    Meaning::Atan(a) => self.number(a)?.atan(),
                    Meaning::Cos(a) => self.number(a)?.cos(),
                    Meaning::Sin(a, _) => self.number(a)?.sin(),
                    Meaning::Angle(a) => self.number(a)?,
                    Meaning::Pow(a, b) => self.number(a)?.pow(&self.number(b)?),
                };
                self.numbers.insert(generator, number);
            }
            let factor = self.numbers[&generator].to_power(exponent.unsigned_abs());
            product = if exponent > 0 {
                product * factor
            } else {
                product / factor
            };
        }
        Some(product)
    }
}

fn power_of(generator: Generator, exponent: i32) -> Polynomial {
    Polynomial::term(Monomial::generator(generator, exponent), 1.into())
}
