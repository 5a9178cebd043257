//! Exact algebra: proves that a number is zero.
//!
//! Each number is rewritten as a polynomial of exactly the same value. Sines and cosines become
//! roots of unity or phases e^{iθ}, so their addition laws come for free; square roots, stubborn
//! reciprocals and everything transcendental become generators. Only true identities are used, so
//! a polynomial that reduces to nothing is zero. The converse is not needed: a number that is not
//! zero shows its sign to intervals.

mod functions;
mod polynomial;
mod ring;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Op, Real};
use polynomial::{Generator, Monomial, Polynomial};

/// The work that any one test may take, in rough nanoseconds. Work is counted, not timed, so that
/// an answer is the same on every machine.
const FREE_WORK: u64 = 20_000_000;
/// The further work that all tests share, at the usual effort.
const SHARED_WORK: u64 = 4_000_000_000;

/// What a generator stands for. Its operands involve only earlier generators.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Meaning {
    Pi,
    Variable(usize),
    Sqrt(Polynomial),
    Reciprocal(Polynomial),
    Atan(Polynomial),
    /// Just this value, named so that it can be the angle of a phase.
    Angle(Polynomial),
    Pow(Polynomial, Polynomial),
    /// The cosine of an angle that varies, and its sine, with the square of that sine.
    Cos(Polynomial),
    Sin(Polynomial, Polynomial),
}

#[derive(Default)]
pub(crate) struct Algebra {
    generators: Vec<Meaning>,
    by_meaning: FxHashMap<Meaning, Generator>,
    /// Keyed by address; holding the number keeps its address from being reused.
    forms: FxHashMap<usize, (Real, Rc<Polynomial>)>,
    reciprocals: FxHashMap<Polynomial, Polynomial>,
    /// Generators as numbers, made when they are first needed.
    numbers: FxHashMap<Generator, Real>,
    /// Where there are variables: numbers that must not be negative for the answer to hold.
    conditions: Option<Vec<Real>>,
    /// The fraction of each varying angle whose multiples all others are taken to be, as 1/n.
    parts: FxHashMap<Monomial, u32>,
    /// What the present test may still spend.
    allowance: u64,
    reserve: u64,
    ran_out: bool,
}

impl Algebra {
    /// `effort` multiplies the work that tests share.
    pub fn new(effort: u64) -> Self {
        Self {
            reserve: effort * SHARED_WORK,
            ..Self::default()
        }
    }

    pub fn ran_out(&self) -> bool {
        self.ran_out
    }

    /// True only if the value is exactly zero.
    pub fn proves_zero(&mut self, value: &Real) -> bool {
        if self.forms.len() > 200_000 {
            self.forms.clear();
        }
        self.allowance = FREE_WORK + self.reserve;
        let zero = self.form(value).and_then(|form| self.vanishes(&form));
        self.reserve = self.reserve.min(self.allowance);
        self.ran_out |= zero.is_none();
        zero == Some(true)
    }

    /// Numbers such that a function of variables is zero wherever it has a value and none of them
    /// is negative. The variables' samples choose among the proofs. Work is taken from `reserve`.
    pub fn proves_identity(value: &Real, reserve: &mut u64) -> Option<Vec<Real>> {
        let mut parts = FxHashMap::default();
        for _ in 0..30 {
            let mut algebra = Self {
                conditions: Some(Vec::new()),
                parts: parts.clone(),
                reserve: *reserve,
                ..Self::default()
            };
            let is_zero = algebra.proves_zero(value);
            *reserve = algebra.reserve;
            if is_zero {
                return algebra.conditions;
            }
            // It starts again whenever a finer part of some angle is met.
            parts = Some(algebra.parts).filter(|finer| *finer != parts)?;
        }
        None
    }

    /// Whether a polynomial rests on a variable.
    fn varies(&mut self, value: &Polynomial) -> Option<bool> {
        Some(self.conditions.is_some() && self.number(value)?.varies())
    }

    /// Here and throughout, `None` means that the work allowed has run out.
    fn spend(&mut self, work: u64) -> Option<()> {
        self.allowance = self.allowance.saturating_sub(work);
        (self.allowance > 0).then_some(())
    }

    fn generator(&mut self, meaning: Meaning) -> Option<Polynomial> {
        let next = self.generators.len() as Generator;
        let generator = *self.by_meaning.entry(meaning.clone()).or_insert(next);
        if generator == next {
            self.generators.push(meaning);
        }
        self.spend(1_000)?;
        Some(Polynomial::term(
            Monomial::generator(generator, 1),
            1.into(),
        ))
    }

    fn meaning(&self, generator: Generator) -> &Meaning {
        &self.generators[generator as usize]
    }

    /// A polynomial with the same value.
    fn form(&mut self, value: &Real) -> Option<Rc<Polynomial>> {
        if let Some((_, known)) = self.forms.get(&value.address()) {
            return Some(known.clone());
        }
        let mut operands = Vec::new();
        for operand in value.op().operands() {
            operands.push(self.form(operand)?);
        }
        let form = Rc::new(self.apply(value, &operands)?);
        self.forms
            .insert(value.address(), (value.clone(), form.clone()));
        Some(form)
    }

    fn apply(&mut self, value: &Real, operands: &[Rc<Polynomial>]) -> Option<Polynomial> {
        let operand = |index: usize| &*operands[index];
        match value.op() {
            Op::Rational(value) => Some(Polynomial::constant(value.clone())),
            Op::Pi => self.generator(Meaning::Pi),
            Op::Variable(number, ..) => {
                let generator = self.generator(Meaning::Variable(*number))?;
                self.numbers
                    .insert(self.by_meaning[&Meaning::Variable(*number)], value.clone());
                self.conditions.as_ref().map(|_| generator)
            }
            Op::Max(..) if value.varies() => None,
            Op::Add(..) => self.add(operand(0), 1, operand(1)),
            Op::Sub(..) => self.add(operand(0), -1, operand(1)),
            Op::Neg(_) => self.add(&Polynomial::constant(0), -1, operand(0)),
            Op::Mul(..) => self.multiply(operand(0), operand(1)),
            Op::Div(..) => {
                let reciprocal = self.reciprocal(operand(1))?;
                self.multiply(operand(0), &reciprocal)
            }
            Op::Max(..) => self.max(operand(0), operand(1)),
            Op::Pow(..) => self.generator(Meaning::Pow(operand(0).clone(), operand(1).clone())),
            Op::Sqrt(_) => self.sqrt(operand(0)),
            Op::Sin(_) => Some(self.cos_sin(operand(0))?.1),
            Op::Cos(_) => Some(self.cos_sin(operand(0))?.0),
            Op::Atan(_) => self.atan(operand(0)),
        }
    }
}
