//! How a sketch's numbers depend on the unknowns that a solver moves.

use super::sketch::Sketch;

/// A sum of coefficients times the values at some places.
pub(in crate::design::optimize) type Form = Vec<(usize, f64)>;

/// Each number is a polynomial of degree at most two in the unknowns, which start at zero.
#[derive(Clone, Debug)]
pub(in crate::design::optimize) struct Motion {
    pub start: Sketch,
    /// The starting values of further numbers, after the sketch's, that must not become negative.
    pub margins: Vec<f64>,
    pub unknowns: usize,
    /// For each number, margins included, its linear terms.
    pub slopes: Vec<Form>,
    pub bends: Vec<Bend>,
    /// How far inside its shapes a junction should lie, as a part of their size.
    pub room: f64,
}

/// The term `coefficient` × one unknown × another, in the number at `place`.
#[derive(Clone, Copy, Debug)]
pub(in crate::design::optimize) struct Bend {
    pub place: usize,
    pub unknowns: [usize; 2],
    pub coefficient: f64,
}

pub(in crate::design::optimize) fn value_of(form: &[(usize, f64)], values: &[f64]) -> f64 {
    form.iter()
        .map(|&(place, coefficient)| coefficient * values[place])
        .sum()
}

/// Adds up the terms that share a place, and drops those that cancel.
pub(in crate::design::optimize) fn collected(mut form: Form) -> Form {
    form.sort_unstable_by_key(|term| term.0);
    let groups = form.chunk_by(|a, b| a.0 == b.0);
    let sums = groups.map(|terms| (terms[0].0, terms.iter().map(|term| term.1).sum::<f64>()));
    sums.filter(|term| term.1 != 0.0).collect()
}

/// Rewrites a form, given a form in other variables for each of its places.
pub(in crate::design::optimize) fn substituted(form: &[(usize, f64)], forms: &[Form]) -> Form {
    let terms = form.iter().flat_map(|&(place, outer)| {
        forms[place]
            .iter()
            .map(move |&(inner, c)| (inner, outer * c))
    });
    collected(terms.collect())
}

impl Motion {
    pub fn linear(start: Sketch, unknowns: usize, slopes: Vec<Form>) -> Self {
        Self {
            start,
            margins: Vec::new(),
            unknowns,
            slopes,
            bends: Vec::new(),
            room: 0.0,
        }
    }

    /// Adds a margin and returns its place.
    pub fn add_margin(&mut self, value: f64, slopes: Form) -> usize {
        self.margins.push(value);
        self.slopes.push(slopes);
        self.slopes.len() - 1
    }

    /// The sketch's numbers, then the margins.
    pub fn numbers(&self, unknowns: &[f64]) -> Vec<f64> {
        let start = self.start.numbers.iter().chain(&self.margins);
        let mut numbers: Vec<_> = start
            .zip(&self.slopes)
            .map(|(start, form)| start + value_of(form, unknowns))
            .collect();
        for bend in &self.bends {
            numbers[bend.place] +=
                bend.coefficient * unknowns[bend.unknowns[0]] * unknowns[bend.unknowns[1]];
        }
        numbers
    }

    pub fn sketch(&self, unknowns: &[f64]) -> Sketch {
        let mut numbers = self.numbers(unknowns);
        numbers.truncate(self.start.numbers.len());
        Sketch {
            numbers,
            ..self.start.clone()
        }
    }

    /// The gradient of each number.
    pub fn gradients(&self, unknowns: &[f64]) -> Vec<Form> {
        let mut gradients = self.slopes.clone();
        for &Bend {
            place,
            unknowns: [i, j],
            coefficient,
        } in &self.bends
        {
            gradients[place].extend([
                (i, coefficient * unknowns[j]),
                (j, coefficient * unknowns[i]),
            ]);
        }
        gradients.into_iter().map(collected).collect()
    }
}
