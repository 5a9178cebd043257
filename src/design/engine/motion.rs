//! How a float cover's numbers depend on the unknowns that a solver moves.

use super::float_cover::FloatCover;

/// A sum of coefficients times the values at some places.
pub(crate) type Linear = Vec<(usize, f64)>;

/// Each number is a polynomial of degree at most two in the unknowns, which start at zero.
#[derive(Clone, Debug)]
pub(crate) struct Motion {
    pub start: FloatCover,
    /// The starting values of further numbers, after the float cover's, that must not become negative.
    pub margins: Vec<f64>,
    pub unknowns: usize,
    /// For each number, margins included, its linear terms.
    pub slopes: Vec<Linear>,
    pub quadratics: Vec<Quadratic>,
    /// How far inside its shapes a junction should lie, as a part of their size.
    pub room: f64,
}

/// The term `coefficient` × one unknown × another, in the number at `place`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quadratic {
    pub place: usize,
    pub unknowns: [usize; 2],
    pub coefficient: f64,
}

pub(crate) fn value_of(form: &[(usize, f64)], values: &[f64]) -> f64 {
    form.iter()
        .map(|&(place, coefficient)| coefficient * values[place])
        .sum()
}

/// Adds up the terms that share a place, and drops those that cancel.
pub(crate) fn collected(mut form: Linear) -> Linear {
    form.sort_unstable_by_key(|term| term.0);
    let groups = form.chunk_by(|a, b| a.0 == b.0);
    let sums = groups.map(|terms| (terms[0].0, terms.iter().map(|term| term.1).sum::<f64>()));
    sums.filter(|term| term.1 != 0.0).collect()
}

/// Rewrites a form, given a form in other variables for each of its places.
pub(crate) fn substituted(form: &[(usize, f64)], forms: &[Linear]) -> Linear {
    let terms = form.iter().flat_map(|&(place, outer)| {
        forms[place]
            .iter()
            .map(move |&(inner, c)| (inner, outer * c))
    });
    collected(terms.collect())
}

impl Motion {
    pub fn linear(start: FloatCover, unknowns: usize, slopes: Vec<Linear>) -> Self {
        Self {
            start,
            margins: Vec::new(),
            unknowns,
            slopes,
            quadratics: Vec::new(),
            room: 0.0,
        }
    }

    /// Adds a margin and returns its place.
    pub fn add_margin(&mut self, value: f64, slopes: Linear) -> usize {
        self.margins.push(value);
        self.slopes.push(slopes);
        self.slopes.len() - 1
    }

    /// The float cover's numbers, then the margins.
    pub fn numbers(&self, unknowns: &[f64]) -> Vec<f64> {
        let start = self.start.numbers.iter().chain(&self.margins);
        let mut numbers: Vec<_> = start
            .zip(&self.slopes)
            .map(|(start, form)| start + value_of(form, unknowns))
            .collect();
        for term in &self.quadratics {
            numbers[term.place] +=
                term.coefficient * unknowns[term.unknowns[0]] * unknowns[term.unknowns[1]];
        }
        numbers
    }

    pub fn float_cover(&self, unknowns: &[f64]) -> FloatCover {
        let mut numbers = self.numbers(unknowns);
        numbers.truncate(self.start.numbers.len());
        FloatCover {
            numbers,
            ..self.start.clone()
        }
    }

    /// The gradient of each number.
    pub fn gradients(&self, unknowns: &[f64]) -> Vec<Linear> {
        let mut gradients = self.slopes.clone();
        for term in &self.quadratics {
            let ([i, j], factor) = (term.unknowns, term.coefficient);
            gradients[term.place].extend([(i, factor * unknowns[j]), (j, factor * unknowns[i])]);
        }
        gradients.into_iter().map(collected).collect()
    }
}
