//! A symmetric matrix that keeps each row from its first entry to the diagonal.

use crate::design::search::lbfgs::dot;

/// A pivot that is less than this part of its diagonal entry is rounding.
const LOST_PIVOT: f64 = 1e-15;

pub(super) struct Skyline {
    /// Each row's first column.
    firsts: Vec<usize>,
    /// Where each row starts in `entries`, and where the last ends.
    starts: Vec<usize>,
    entries: Vec<f64>,
}

impl Skyline {
    pub fn new(firsts: Vec<usize>) -> Self {
        let mut starts = vec![0];
        for (row, first) in firsts.iter().enumerate() {
            starts.push(starts[row] + row + 1 - first);
        }
        Self {
            entries: vec![0.0; starts[firsts.len()]],
            firsts,
            starts,
        }
    }

    pub fn clear(&mut self) {
        self.entries.fill(0.0);
    }

    /// Entries above the diagonal are left out.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        if column <= row {
            self.entries[self.starts[row] + column - self.firsts[row]] += value;
        }
    }

    /// Cholesky's method, in place, with the diagonal inverted. An unknown whose pivot is lost to
    /// rounding is held still.
    pub fn factor(&mut self) {
        for (i, &first) in self.firsts.iter().enumerate() {
            let (done, rest) = self.entries.split_at_mut(self.starts[i]);
            let row = &mut rest[..=i - first];
            for j in first..i {
                let other = &done[self.starts[j]..self.starts[j + 1]];
                let (last, shared) = (other.len() - 1, j - first.max(self.firsts[j]));
                let known = dot(
                    &row[j - first - shared..j - first],
                    &other[last - shared..last],
                );
                row[j - first] = (row[j - first] - known) * other[last];
            }
            let (left, diagonal) = row.split_at_mut(i - first);
            let pivot = diagonal[0] - dot(left, left);
            diagonal[0] = if pivot > LOST_PIVOT * diagonal[0] {
                pivot.sqrt().recip()
            } else {
                0.0
            };
        }
    }

    /// Solves in place, after [`Self::factor`].
    pub fn solve(&self, vector: &mut [f64]) {
        let row = |i: usize| {
            self.entries[self.starts[i]..self.starts[i + 1]].split_at(i - self.firsts[i])
        };
        for (i, &first) in self.firsts.iter().enumerate() {
            let (left, diagonal) = row(i);
            vector[i] = (vector[i] - dot(left, &vector[first..i])) * diagonal[0];
        }
        for (i, &first) in self.firsts.iter().enumerate().rev() {
            let (left, diagonal) = row(i);
            vector[i] *= diagonal[0];
            let solved = vector[i];
            vector[first..i]
                .iter_mut()
                .zip(left)
                .for_each(|(rest, entry)| *rest -= entry * solved);
        }
    }
}
