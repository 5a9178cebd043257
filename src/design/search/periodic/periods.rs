//! A lattice in floats.

use crate::design::engine::float_cover::{Vector, norm};

pub(super) const ORIGIN: Vector = Vector::new(0.0, 0.0);
/// Points this near are the same. Periods are about 1 long.
pub(super) const CLOSE: f64 = 1e-7;
/// Copies are sought within so many periods, which bounds the work on a lattice that has collapsed.
const MAX_SPAN: f64 = 20.0;

/// Two independent vectors, counter-clockwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Periods(pub [Vector; 2]);

impl Periods {
    pub fn area(&self) -> f64 {
        self.0[0].cross(&self.0[1])
    }

    pub fn coordinates(&self, vector: Vector) -> [f64; 2] {
        [vector.cross(&self.0[1]), self.0[0].cross(&vector)].map(|part| part / self.area())
    }

    pub fn vector(&self, [i, j]: [f64; 2]) -> Vector {
        &self.0[0].times(&i) + &self.0[1].times(&j)
    }

    /// A vector less the nearest whole periods.
    pub fn rest(&self, vector: Vector) -> Vector {
        self.vector(self.coordinates(vector).map(|part| part - part.round()))
    }

    /// Whether it is a whole number of periods.
    pub fn holds(&self, vector: Vector) -> bool {
        norm(self.rest(vector)) < CLOSE
    }

    /// Calls `visit` with every copy of `vector` that is shorter than `reach`.
    pub fn copies(&self, vector: Vector, reach: f64, mut visit: impl FnMut(Vector)) {
        let at = self.coordinates(vector);
        let [first, second] = [0, 1].map(|axis| {
            let span = (reach * norm(self.0[1 - axis]) / self.area()).min(MAX_SPAN);
            // A cast is far quicker than `floor`, and the same once the number is made positive.
            [-span, span].map(|end| (end - at[axis] + 1e6) as i64 - 1_000_000)
        });
        for i in first[0] + 1..=first[1] {
            for j in second[0] + 1..=second[1] {
                let copy = &vector + &self.vector([i as f64, j as f64]);
                if copy.length_squared() < reach * reach {
                    visit(copy);
                }
            }
        }
    }

    /// The same lattice by its shortest vectors, by Lagrange's reduction.
    pub fn reduced(self) -> Self {
        let [mut short, mut long] = self.0;
        for _ in 0..20 {
            long = &long - &short.times(&(long.dot(&short) / short.length_squared()).round());
            if long.length_squared() > 0.999 * short.length_squared() {
                break;
            }
            (short, long) = (long, -&short);
        }
        Self([short, long])
    }
}
