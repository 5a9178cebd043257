//! The sign runs and the arctangent against exact arithmetic.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rug::{Float, Rational};

use super::enclosing::Enclosing;
use super::signs::{Side, by_halving, quadratic, spans};
use crate::trusted::number::Bounds;

#[test]
fn the_arctangent_encloses_the_true_one() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for step in 0..5_000 {
        let x = random.random_range(-1.0..=1.0f64).powi(1 + step % 5);
        let (found, truth) = (
            Bounds::exact(x).arctangent(),
            Float::with_val(128, x).atan(),
        );
        assert!(
            truth >= found.lo && truth <= found.hi && found.hi - found.lo < 1e-14,
            "{x}"
        );
    }
}

#[test]
fn sure_runs_have_their_sign_and_unsure_ones_are_short() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..2_000 {
        // Roots on a coarse grid, so that many are repeated or at an end.
        let (degree, mut terms) = (random.random_range(1..=4), [0.0; 5]);
        terms[0] = [-1.0, 3.0][random.random_range(0..2)];
        for _ in 0..degree {
            let root = f64::from(random.random_range(-6..=6)) / 4.0;
            terms = std::array::from_fn(|n| {
                n.checked_sub(1).map_or(0.0, |n| terms[n]) - root * terms[n]
            });
        }
        terms[0] += [0.0, 0.0, 1e-9, -1e-9][random.random_range(0..4)];
        let [a, b, c, ..] = terms.map(Bounds::exact);
        let runs = match degree {
            1 | 2 => quadratic(&[a, b, c], &[-1.0, 1.0]),
            _ => by_halving(&terms.map(Bounds::exact), &[-1.0, 1.0]),
        };
        assert_eq!(runs.last().unwrap().0, 1.0);
        let exact = |value: f64| Rational::from_f64(value).unwrap();
        for ([from, to], side) in spans(&-1.0, &runs) {
            assert!(
                from <= to && (side != Side::Unsure || to - from < 1e-2),
                "{terms:?}: {runs:?}"
            );
            for share in [1e-3, 0.3, 0.5, 0.999]
                .into_iter()
                .filter(|_| side != Side::Unsure)
            {
                let place = exact(from) + (exact(to) - exact(from)) * exact(share);
                let value = terms
                    .iter()
                    .rev()
                    .fold(Rational::new(), |sum, &term| sum * &place + exact(term));
                assert_eq!(value > 0, side == Side::Inside, "{terms:?}: {runs:?}");
            }
        }
    }
}
