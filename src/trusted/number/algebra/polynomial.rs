//! Polynomials over the rationals in roots of unity, phases e^{iθ} and real generators.
//!
//! The only relations applied here are those among roots of unity, which give them a canonical
//! form. Relations of generators belong to [`Algebra`](super::Algebra).

use std::collections::BTreeMap;

use rug::ops::RemRounding;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Roots of unity whose order divides the product of these prime powers are canonical:
/// among them every whole degree, and every degree written with up to ten decimals.
const PRIME_POWERS: [(u32, u32); 6] = [
    (2, 1 << 24),
    (3, 729),
    (5, 244_140_625),
    (7, 49),
    (11, 11),
    (13, 13),
];

/// A root of unity as Σ `root[j]`/qⱼ turns, over the prime powers qⱼ.
type Root = [u32; 6];

/// The place of a generator in the algebra's list.
pub(super) type Generator = u32;

/// The product of a root of unity, powers of generators, and phases.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Monomial {
    /// Generators in rising order, each with an exponent that is not zero.
    pub powers: SmallVec<[(Generator, i32); 2]>,
    /// Factors e^{i·r·θ}: θ is the product of generators in the key, and r is not zero.
    pub phases: BTreeMap<Vec<(Generator, i32)>, Rational>,
    root: Root,
}

impl Monomial {
    pub fn generator(generator: Generator, exponent: i32) -> Self {
        let mut monomial = Self::default();
        monomial.powers.push((generator, exponent));
        monomial
    }

    /// e^{2πi·turns}, if its order is one of those supported.
    pub fn root_of_unity(turns: &Rational) -> Option<Self> {
        let order: Integer = PRIME_POWERS
            .iter()
            .map(|&(_, q)| Integer::from(q))
            .product();
        let steps = Rational::from(turns * &order);
        if !steps.is_integer() {
            return None;
        }
        let mut monomial = Self::default();
        for (part, (_, q)) in monomial.root.iter_mut().zip(PRIME_POWERS) {
            // Chinese remainders: steps ≡ part · order/q (mod q).
            let inverse = Integer::from(&order / q).invert(&q.into()).ok()?;
            *part = (inverse * steps.numer()).rem_euc(q).to_u32()?;
        }
        Some(monomial)
    }

    pub fn has_root(&self) -> bool {
        self.root != [0; 6]
    }

    /// The root of unity, in turns.
    pub fn turns(&self) -> Rational {
        let parts = self.root.iter().zip(PRIME_POWERS);
        parts.map(|(&part, (_, q))| Rational::from((part, q))).sum()
    }

    pub fn exponent(&self, generator: Generator) -> i32 {
        let found = self.powers.iter().find(|power| power.0 == generator);
        found.map_or(0, |power| power.1)
    }

    /// `None` if an exponent overflows.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = self.clone();
        product.root = root_product(&self.root, &other.root);
        for &(generator, exponent) in &other.powers {
            match product.powers.binary_search_by_key(&generator, |p| p.0) {
                Ok(at) => product.powers[at].1 += exponent,
                Err(at) => product.powers.insert(at, (generator, exponent)),
            }
        }
        product.powers.retain(|power| power.1 != 0);
        for (angle, rate) in &other.phases {
            *product.phases.entry(angle.clone()).or_default() += rate;
        }
        product.phases.retain(|_, rate| *rate != 0);
        (product.powers.iter().all(|power| power.1.abs() < 1 << 20)).then_some(product)
    }

    /// Raises the root of unity alone to a power.
    fn with_root_power(&self, power: i64) -> Self {
        let mut image = self.clone();
        for (part, (_, q)) in image.root.iter_mut().zip(PRIME_POWERS) {
            *part = (i64::from(*part) * power).rem_euclid(q.into()) as u32;
        }
        image
    }

    /// The complex conjugate; generators are real.
    pub fn conjugate(&self) -> Self {
        let mut image = self.with_root_power(-1);
        for rate in image.phases.values_mut() {
            *rate *= -1;
        }
        image
    }
}

/// A sum of monomials with integer coefficients over one positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Polynomial {
    terms: BTreeMap<Monomial, Integer>,
    denominator: Integer,
}

impl Polynomial {
    /// Σ coefficient · monomial / denominator in lowest terms. The roots are in the basis already.
    fn collect(terms: impl IntoIterator<Item = (Monomial, Integer)>, denominator: Integer) -> Self {
        let mut sum = BTreeMap::<Monomial, Integer>::new();
        for (monomial, coefficient) in terms {
            *sum.entry(monomial).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| *coefficient != 0);
        let mut common = denominator.clone();
        for coefficient in sum.values() {
            if common == 1 {
                break;
            }
            common.gcd_mut(coefficient);
        }
        if common != 1 {
            sum.values_mut().for_each(|c| c.div_exact_mut(&common));
        }
        Self {
            terms: sum,
            denominator: denominator.div_exact(&common),
        }
    }

    /// The same for any roots.
    fn reduce(terms: impl IntoIterator<Item = (Monomial, Integer)>, denominator: Integer) -> Self {
        let in_basis = terms.into_iter().flat_map(|(monomial, coefficient)| {
            let roots = reduced([(monomial.root, coefficient)].into_iter().collect());
            roots.into_iter().map(move |(root, sum)| {
                (
                    Monomial {
                        root,
                        ..monomial.clone()
                    },
                    sum,
                )
            })
        });
        Self::collect(in_basis, denominator)
    }

    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        let (numerator, denominator) = coefficient.into_numer_denom();
        Self::reduce([(monomial, numerator)], denominator)
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn monomials(&self) -> impl ExactSizeIterator<Item = &Monomial> {
        self.terms.keys()
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, Rational)> {
        (self.terms.iter()).map(|(monomial, c)| (monomial, Rational::from((c, &self.denominator))))
    }

    pub fn as_rational(&self) -> Option<Rational> {
        let constant = self.monomials().all(|m| *m == Monomial::default());
        constant.then(|| self.terms().map(|term| term.1).sum())
    }

    /// The positive rational whose removal leaves coprime integer coefficients.
    pub fn content(&self) -> Rational {
        let common = self.terms.values().fold(Integer::new(), Integer::gcd);
        Rational::from((common, &self.denominator))
    }

    /// The length in machine words of the longest number.
    pub fn words(&self) -> u64 {
        let numbers = self.terms.values().chain([&self.denominator]);
        numbers
            .map(|n| n.significant_digits::<u64>() as u64)
            .max()
            .unwrap_or(0)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let terms = self.terms.iter();
        Self::collect(
            terms.map(|(m, c)| (m.clone(), Integer::from(c * factor.numer()))),
            Integer::from(&self.denominator * factor.denom()),
        )
    }

    /// `self + sign · other`.
    pub fn plus(&self, sign: i32, other: &Self) -> Self {
        let denominator = Integer::from(self.denominator.lcm_ref(&other.denominator));
        let terms = [(self, 1), (other, sign)]
            .into_iter()
            .flat_map(|(part, sign)| {
                let factor = Integer::from(&denominator / &part.denominator) * sign;
                (part.terms.iter()).map(move |(m, c)| (m.clone(), Integer::from(c * &factor)))
            });
        Self::collect(terms, denominator.clone())
    }

    /// The terms grouped by all but their roots of unity.
    fn groups(&self) -> Vec<(Monomial, Vec<(Root, &Integer)>)> {
        let mut groups: Vec<(Monomial, Vec<_>)> = Vec::new();
        for (monomial, coefficient) in &self.terms {
            match groups.last_mut() {
                Some((key, roots))
                    if key.powers == monomial.powers && key.phases == monomial.phases =>
                {
                    roots.push((monomial.root, coefficient));
                }
                _ => groups.push((
                    Monomial {
                        root: [0; 6],
                        ..monomial.clone()
                    },
                    vec![(monomial.root, coefficient)],
                )),
            }
        }
        groups
    }

    /// About the nanoseconds that [`Self::times`] takes, before the result is stored.
    pub fn work_to_multiply(&self, other: &Self) -> u64 {
        let pairs = self.terms.len() as u64 * other.terms.len() as u64;
        let group_pairs = self.groups().len() as u64 * other.groups().len() as u64;
        pairs.saturating_mul(60 + 2 * self.words() * other.words()) + 600 * group_pairs
    }

    /// Whether it needs no angle finer than an eighth of a degree.
    pub fn has_plain_angles(&self) -> bool {
        let plain = |part: u32, (p, q): (u32, u32)| {
            let order = [(2, 64), (3, 9), (5, 5)]
                .iter()
                .find(|known| known.0 == p)
                .map_or(q, |known| known.1);
            part.is_multiple_of(q / order)
        };
        self.monomials().all(|m| {
            m.phases.is_empty()
                && m.root
                    .into_iter()
                    .zip(PRIME_POWERS)
                    .all(|(part, q)| plain(part, q))
        })
    }

    /// The product, with generators treated as free variables.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = FxHashMap::<Monomial, FxHashMap<Root, Integer>>::default();
        let others = other.groups();
        for (left_key, left) in &self.groups() {
            for (right_key, right) in &others {
                let sums = product.entry(left_key.times(right_key)?).or_default();
                for (left_root, a) in left {
                    for (right_root, b) in right {
                        *sums.entry(root_product(left_root, right_root)).or_default() += *a * *b;
                    }
                }
            }
        }
        let denominator = Integer::from(&self.denominator * &other.denominator);
        let terms = product.into_iter().flat_map(|(key, sums)| {
            reduced(sums).into_iter().map(move |(root, sum)| {
                (
                    Monomial {
                        root,
                        ..key.clone()
                    },
                    sum,
                )
            })
        });
        Some(Self::collect(terms, denominator))
    }

    /// The coefficients of the powers of one generator, by exponent.
    pub fn by_powers_of(&self, generator: Generator) -> BTreeMap<i32, Self> {
        let mut groups = BTreeMap::<i32, Vec<_>>::new();
        for (monomial, coefficient) in &self.terms {
            let mut rest = monomial.clone();
            rest.powers.retain(|power| power.0 != generator);
            let group = groups.entry(monomial.exponent(generator)).or_default();
            group.push((rest, coefficient.clone()));
        }
        (groups.into_iter())
            .map(|(power, terms)| (power, Self::collect(terms, self.denominator.clone())))
            .collect()
    }

    /// The image under the Galois map ζ ↦ ζ^`power` on roots of unity.
    pub fn galois_image(&self, power: u32) -> Self {
        self.mapped(|monomial| monomial.with_root_power(power.into()))
    }

    pub fn conjugate(&self) -> Self {
        self.mapped(Monomial::conjugate)
    }

    fn mapped(&self, image: impl Fn(&Monomial) -> Monomial) -> Self {
        let terms = self.terms.iter().map(|(m, c)| (image(m), c.clone()));
        Self::reduce(terms, self.denominator.clone())
    }
}

fn root_product(left: &Root, right: &Root) -> Root {
    std::array::from_fn(|j| (left[j] + right[j]) % PRIME_POWERS[j].1)
}

/// Rewrites a sum of roots of unity in the basis where each part is below q·(p − 1)/p.
/// The rule is that the p-th roots of unity sum to zero.
fn reduced(mut sum: FxHashMap<Root, Integer>) -> FxHashMap<Root, Integer> {
    for (j, (p, q)) in PRIME_POWERS.into_iter().enumerate() {
        let step = q / p;
        let high: Vec<_> = sum.extract_if(|root, _| root[j] >= q - step).collect();
        for (mut root, coefficient) in high {
            for _ in 1..p {
                root[j] -= step;
                *sum.entry(root).or_default() -= &coefficient;
            }
        }
    }
    sum.retain(|_, coefficient| *coefficient != 0);
    sum
}
