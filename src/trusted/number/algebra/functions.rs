//! Square roots, maxima and trigonometry as polynomials.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::polynomial::{Monomial, Polynomial};
use super::{Algebra, Meaning};

impl Algebra {
    /// The square root of a value that is not negative. Rational factors are split off by primes,
    /// so that √12, √3 and 2·cos 30° all meet in one form.
    pub(super) fn sqrt(&mut self, radicand: &Polynomial) -> Option<Polynomial> {
        if radicand.is_zero() {
            return Some(radicand.clone());
        }
        if let Some(root) = self.root_by_reciprocal(radicand)? {
            return Some(root);
        }
        let content = radicand.content();
        self.spend(200 * (50 + radicand.words()))?;
        let mut rest = Integer::from(content.numer() * content.denom());
        let mut root = Polynomial::constant(Rational::from((1, content.denom())));
        let primitive = radicand.scaled(&content.recip());
        let rational = primitive.as_rational().is_some();
        for prime in 2..200u32 {
            while rest.is_divisible_u(prime * prime) {
                rest /= prime * prime;
                root = root.scaled(&prime.into());
            }
            if rational && rest.is_divisible_u(prime) {
                rest /= prime;
                let factor = match prime {
                    2 | 3 => twice_cosine(&Rational::from((1, 4 * prime)))?,
                    _ => self.generator(Meaning::Sqrt(Polynomial::constant(prime)))?,
                };
                root = self.multiply(&root, &factor)?;
            }
        }
        if rest.is_perfect_square() {
            root = root.scaled(&rest.sqrt().into());
            rest = 1.into();
        }
        if rational && rest == 1 {
            return Some(root);
        }
        let factor = self.generator(Meaning::Sqrt(primitive.scaled(&rest.into())))?;
        self.multiply(&root, &factor)
    }

    /// √(q/r) as √q/√r, for a rational q and a recent root √r. Arcsines lead to such pairs.
    fn root_by_reciprocal(&mut self, radicand: &Polynomial) -> Option<Option<Polynomial>> {
        if radicand.as_rational().is_some() {
            return Some(None);
        }
        let recent = self
            .generators
            .iter()
            .rev()
            .take(8)
            .filter_map(|meaning| match meaning {
                Meaning::Sqrt(known) if known.as_rational().is_none() => Some(known.clone()),
                _ => None,
            });
        for known in recent.collect::<Vec<_>>() {
            let product = self.multiply(radicand, &known)?;
            if product.as_rational().is_some_and(|ratio| ratio > 0) {
                let root = self.generator(Meaning::Sqrt(known))?;
                let (numerator, reciprocal) = (self.sqrt(&product)?, self.reciprocal(&root)?);
                return self.multiply(&numerator, &reciprocal).map(Some);
            }
        }
        Some(None)
    }

    pub(super) fn max(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let difference = self.add(a, -1, b)?;
        match self.numeric_sign(&difference)? {
            Some(Ordering::Less) => Some(b.clone()),
            Some(_) => Some(a.clone()),
            None if self.vanishes(&difference)? => Some(a.clone()),
            None => {
                let square = self.raise(&difference, 2)?;
                let (sum, distance) = (self.add(a, 1, b)?, self.sqrt(&square)?);
                Some(self.add(&sum, 1, &distance)?.scaled(&half()))
            }
        }
    }

    /// A multiple of a quarter degree where that can be proved, else a generator.
    pub(super) fn atan(&mut self, tangent: &Polynomial) -> Option<Polynomial> {
        let number = self.number(tangent)?;
        let angle = number.at_sample(128).atan();
        let quarter_degrees = 4.0 * angle.middle().to_f64().to_degrees();
        let nearest = quarter_degrees.round();
        if (quarter_degrees - nearest).abs() < 1e-10 && nearest.abs() < 360.0 && !number.varies() {
            let multiple = Rational::from((nearest as i32, 720));
            let guess = self.generator(Meaning::Pi)?.scaled(&multiple);
            let (cosine, sine) = self.cos_sin(&guess)?;
            let product = self.multiply(tangent, &cosine)?;
            let error = self.add(&product, -1, &sine)?;
            if self.vanishes(&error)? {
                return Some(guess);
            }
        }
        // The arctangent is odd, so one generator serves both signs.
        let sign = Rational::from(if nearest < 0.0 { -1 } else { 1 });
        Some(
            self.generator(Meaning::Atan(tangent.scaled(&sign)))?
                .scaled(&sign),
        )
    }

    pub(super) fn cos_sin(&mut self, angle: &Polynomial) -> Option<(Polynomial, Polynomial)> {
        let mut phase = Polynomial::constant(1);
        let mut rest = Polynomial::constant(0);
        for (monomial, rate) in angle.terms() {
            if monomial.has_root() || !monomial.phases.is_empty() {
                rest = self.add(&rest, 1, &Polynomial::term(monomial.clone(), rate))?;
            } else {
                let factor = self.phase(monomial, rate)?;
                phase = self.multiply(&phase, &factor)?;
            }
        }
        if let Some((_, rate)) = rest.terms().next() {
            let named = self.generator(Meaning::Angle(rest.scaled(&rate.clone().recip())))?;
            let factor = self.phase(named.monomials().next()?, rate)?;
            phase = self.multiply(&phase, &factor)?;
        }
        let conjugate = phase.conjugate();
        let cosine = self.add(&phase, 1, &conjugate)?.scaled(&half());
        let imaginary = self.add(&conjugate, -1, &phase)?.scaled(&half());
        Some((cosine, self.complex(&Polynomial::constant(0), &imaginary)?))
    }

    /// x + iy.
    fn complex(&mut self, x: &Polynomial, y: &Polynomial) -> Option<Polynomial> {
        let imaginary = self.multiply(y, &root_of_unity(&Rational::from((1, 4)))?)?;
        self.add(x, 1, &imaginary)
    }

    /// e^{i·rate·θ} for a product θ of generators.
    fn phase(&mut self, theta: &Monomial, mut rate: Rational) -> Option<Polynomial> {
        let mut phase = Monomial::default();
        if let [(generator, 1)] = theta.powers[..] {
            match self.meaning(generator).clone() {
                Meaning::Pi => {
                    let turns = rate.clone() / 2u32;
                    if let Some(root) = root_of_unity(&turns) {
                        return Some(root);
                    }
                    // Splitting off whole degrees keeps α and α + 180° related.
                    let whole = (turns * 360u32).floor() / 360u32;
                    phase = Monomial::root_of_unity(&whole)?;
                    rate -= whole * 2u32;
                }
                Meaning::Atan(tangent) => {
                    let parts = rate
                        .denom()
                        .to_u32()
                        .filter(|d| d.is_power_of_two() && *d <= 16);
                    let count = rate.numer().to_i32().filter(|n| n.unsigned_abs() <= 64);
                    if let Some((parts, count)) = parts.zip(count) {
                        let step = self.arc_phase(tangent, parts.ilog2())?;
                        let step = if count < 0 { step.conjugate() } else { step };
                        return self.raise(&step, count.unsigned_abs());
                    }
                }
                _ => {}
            }
        }
        let angle = Polynomial::term(theta.clone(), 1.into());
        let parts = self.parts.get(theta).copied().unwrap_or(1);
        let count = Rational::from(&rate * parts);
        let is_small = *count.denom() <= 64 / parts && count.numer().significant_bits() < 6;
        if is_small && self.varies(&angle)? {
            // Powers of a cosine, unlike sums of phases, cancel at once in a quotient.
            if !count.is_integer() {
                self.parts
                    .insert(theta.clone(), parts * count.denom().to_u32()?);
                return None;
            }
            let count = count.numer().to_i32()?;
            let angle = angle.scaled(&Rational::from((1, parts)));
            let cosine = self.generator(Meaning::Cos(angle.clone()))?;
            let square = Polynomial::constant(1).plus(-1, &cosine.times(&cosine)?);
            let sine = self.generator(Meaning::Sin(angle, square))?;
            let step = self.complex(&cosine, &sine.scaled(&count.signum().into()))?;
            return self.raise(&step, count.unsigned_abs());
        }
        phase.phases.insert(theta.powers.to_vec(), rate);
        Some(Polynomial::term(phase, 1.into()))
    }

    /// e^{iθ} for θ = atan(tangent), halved as often as asked.
    fn arc_phase(&mut self, mut tangent: Polynomial, halvings: u32) -> Option<Polynomial> {
        let one = Polynomial::constant(1);
        for _ in 0..halvings {
            let secant = self.secant(&tangent)?;
            let divisor = self.add(&one, 1, &secant)?;
            let reciprocal = self.reciprocal(&divisor)?;
            tangent = self.multiply(&tangent, &reciprocal)?;
        }
        let secant = self.secant(&tangent)?;
        let (direction, cosine) = (self.complex(&one, &tangent)?, self.reciprocal(&secant)?);
        self.multiply(&direction, &cosine)
    }

    fn secant(&mut self, tangent: &Polynomial) -> Option<Polynomial> {
        let square = self.raise(tangent, 2)?;
        let radicand = self.add(&Polynomial::constant(1), 1, &square)?;
        self.sqrt(&radicand)
    }
}

fn half() -> Rational {
    Rational::from((1, 2))
}

fn root_of_unity(turns: &Rational) -> Option<Polynomial> {
    Some(Polynomial::term(Monomial::root_of_unity(turns)?, 1.into()))
}

fn twice_cosine(turns: &Rational) -> Option<Polynomial> {
    let root = root_of_unity(turns)?;
    Some(root.plus(1, &root.conjugate()))
}
