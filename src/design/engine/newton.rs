//! The linear system of one Newton step.
//!
//! A junction's point is tied to a few unknowns and to no other point, so the points are
//! eliminated one by one, and only the unknowns are left for Cholesky's method.

use super::motion::{Linear, collected, value_of};

pub(super) struct System {
    unknowns: usize,
    /// Over the unknowns, then two coordinates for each point.
    pub gradient: Vec<f64>,
    /// The second derivatives among the unknowns, row by row.
    matrix: Vec<f64>,
    /// For each coordinate, its second derivatives with its own point's two coordinates.
    blocks: Vec<[f64; 2]>,
    /// For each coordinate, its second derivatives with the unknowns.
    couplings: Vec<Linear>,
}

impl System {
    pub fn new(unknowns: usize, points: usize) -> Self {
        Self {
            unknowns,
            gradient: vec![0.0; unknowns + 2 * points],
            matrix: vec![0.0; unknowns * unknowns],
            blocks: vec![[0.0; 2]; 2 * points],
            couplings: vec![Vec::new(); 2 * points],
        }
    }

    /// Adds to one second derivative. The caller adds to its mirror image too.
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        match (
            row.checked_sub(self.unknowns),
            column.checked_sub(self.unknowns),
        ) {
            (None, None) => self.matrix[row * self.unknowns + column] += value,
            (Some(coordinate), Some(other)) => self.blocks[coordinate][other % 2] += value,
            (Some(coordinate), None) => self.couplings[coordinate].push((column, value)),
            (None, Some(_)) => {}
        }
    }

    /// To be called once, after the last [`Self::add`].
    pub fn close(&mut self) {
        self.couplings
            .iter_mut()
            .for_each(|form| *form = collected(std::mem::take(form)));
    }

    /// The step with `damping` added along the diagonal; `None` unless that is positive definite.
    pub fn step(&self, damping: f64) -> Option<Vec<f64>> {
        let size = self.unknowns;
        let mut matrix = self.matrix.clone();
        (0..size).for_each(|k| matrix[k * size + k] += damping);
        let mut step: Vec<_> = self.gradient.iter().map(|slope| -slope).collect();
        let mut inverses = Vec::with_capacity(self.blocks.len() / 2);
        for (point, block) in self.blocks.chunks(2).enumerate() {
            let (first, mixed, second) =
                (block[0][0] + damping, block[0][1], block[1][1] + damping);
            let determinant = first * second - mixed * mixed;
            if !(first > 0.0 && determinant > 0.0) {
                return None;
            }
            let inverse =
                [[second, -mixed], [-mixed, first]].map(|row| row.map(|entry| entry / determinant));
            for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                for &(row, left) in &self.couplings[2 * point + i] {
                    step[row] -= left * inverse[i][j] * step[size + 2 * point + j];
                    for &(column, right) in &self.couplings[2 * point + j] {
                        matrix[row * size + column] -= left * inverse[i][j] * right;
                    }
                }
            }
            inverses.push(inverse);
        }
        solve_in_place(&mut matrix, &mut step[..size])?;
        for (point, inverse) in inverses.iter().enumerate() {
            let place = size + 2 * point;
            let rest =
                [0, 1].map(|i| step[place + i] - value_of(&self.couplings[2 * point + i], &step));
            (0..2)
                .for_each(|i| step[place + i] = inverse[i][0] * rest[0] + inverse[i][1] * rest[1]);
        }
        Some(step)
    }
}

/// Cholesky's method. It skips each row's leading zeros, so unknowns are best listed in the order
/// in which they lie across the region.
fn solve_in_place(matrix: &mut [f64], vector: &mut [f64]) -> Option<()> {
    let size = vector.len();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut starts = Vec::with_capacity(size);
    for i in 0..size {
        let (done, rest) = matrix.split_at_mut(i * size);
        let row = &mut rest[..=i];
        let start = row.iter().position(|&entry| entry != 0.0).unwrap_or(i);
        for j in start..i {
            let (other, from) = (&done[j * size..], start.max(starts[j]));
            row[j] = (row[j] - dot(&row[from..j], &other[from..j])) / other[j];
        }
        row[i] = Some(row[i] - dot(&row[start..i], &row[start..i]))
            .filter(|pivot| *pivot > 0.0)?
            .sqrt();
        vector[i] = (vector[i] - dot(&row[start..i], &vector[start..i])) / row[i];
        starts.push(start);
    }
    for i in (0..size).rev() {
        vector[i] /= matrix[i * size + i];
        (starts[i]..i).for_each(|j| vector[j] -= matrix[i * size + j] * vector[i]);
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_step_solves_the_whole_system() {
        let full = [
            [4.0, 1.0, 0.5, 0.0],
            [1.0, 3.0, -1.0, 0.25],
            [0.5, -1.0, 5.0, 2.0],
            [0.0, 0.25, 2.0, 6.0],
        ];
        let mut system = System::new(2, 1);
        system.gradient = vec![1.0, -2.0, 3.0, 0.5];
        (0..16).for_each(|k| system.add(k / 4, k % 4, full[k / 4][k % 4]));
        system.close();
        let step = system.step(0.0).unwrap();
        for (row, slope) in full.iter().zip(&system.gradient) {
            assert!((row.iter().zip(&step).map(|(a, b)| a * b).sum::<f64>() + slope).abs() < 1e-14);
        }
        assert!(system.step(-3.0).is_none());
    }
}
