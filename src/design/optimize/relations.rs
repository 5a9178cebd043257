//! Linear relations among a float cover's numbers, solved by elimination as they come.

use crate::design::engine::motion::{Linear, collected, substituted};

/// Coefficients are about 1, and known to about 1e-9. One this small stands for zero.
const NEGLIGIBLE: f64 = 1e-6;

/// Each variable as a form in those that are still independent.
pub(super) struct Relations(pub Vec<Linear>);

impl Relations {
    /// Makes a variable independent.
    pub fn free(&mut self, place: usize) {
        self.0[place] = vec![(place, 1.0)];
    }

    /// Makes the form vanish, by solving it for the last of its heaviest terms. A variable with no
    /// `weight` is never solved for.
    pub fn impose(&mut self, form: &[(usize, f64)], weight: impl Fn(usize) -> f64) {
        let significant = |form: Linear| -> Linear {
            form.into_iter()
                .filter(|(_, coefficient)| coefficient.abs() > NEGLIGIBLE)
                .collect()
        };
        let form = significant(substituted(form, &self.0));
        let heft = |&&(place, coefficient): &&(usize, f64)| coefficient.abs() * weight(place);
        let Some(&(pivot, lead)) = form
            .iter()
            .filter(|term| heft(term) > 0.0)
            .max_by(|a, b| heft(a).total_cmp(&heft(b)))
        else {
            return;
        };
        for other in &mut self.0 {
            if let Some(&(_, share)) = other.iter().find(|&&(place, _)| place == pivot) {
                other.extend(
                    form.iter()
                        .map(|&(place, coefficient)| (place, -share * coefficient / lead)),
                );
                *other = significant(collected(std::mem::take(other)));
            }
        }
    }
}
