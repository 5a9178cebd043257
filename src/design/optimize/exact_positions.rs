//! Rational positions that keep a periodic cover's symmetries exactly.
//!
//! Measured along the tile's sides, a symmetry is an integer matrix and a shift. So only the
//! independent coordinates are rounded, and the rest follow from them by rational arithmetic.

use rug::Rational;
use rug::float::Round;

use super::relations::Relations;
use crate::design::engine::find_symmetry::Symmetry;
use crate::design::engine::float_cover::{FloatCover, Kind, centered};
use crate::design::engine::motion::Linear;
use crate::design::number_text::rounded;

/// For each shape, its centre's two coordinates along the sides, and its axis in degrees.
pub(super) fn poses(floats: &FloatCover, symmetries: &[Symmetry]) -> Vec<[Rational; 3]> {
    let pose = |shape: usize| {
        let [first, second] = floats.in_sides(floats.center(shape));
        [
            first,
            second,
            floats.axis(shape).to_degrees().rem_euclid(360.0),
        ]
    };
    let mut values: Vec<_> = (0..floats.kinds.len()).flat_map(pose).collect();
    let one = values.len();
    values.push(1.0);
    let mut relations = Relations((0..values.len()).map(|place| vec![(place, 1.0)]).collect());
    // A coordinate that is a simple fraction stays independent, so that rounding cannot move it.
    let mut weights: Vec<_> = values
        .iter()
        .map(|&value| simple(value, 1e-12).map_or(1.0, |_| 1e-3))
        .collect();
    weights[one] = 0.0;
    // Each form has a constant value, which is a simple fraction.
    let mut keep = |mut form: Linear| {
        let constant: f64 = form.iter().map(|term| term.1 * values[term.0]).sum();
        form.push((
            one,
            -simple(constant, 1e-6).map_or(constant, |constant| constant.to_f64()),
        ));
        relations.impose(&form, |place| weights[place]);
    };
    for Symmetry { turn, images } in symmetries {
        let columns = floats
            .sides()
            .map(|side| floats.in_sides(turn.apply(side)).map(f64::round));
        let shift = |shape: usize, axis: usize, sign: f64| {
            [
                (3 * images[shape] + axis, sign),
                (3 * shape, -sign * columns[0][axis]),
                (3 * shape + 1, -sign * columns[1][axis]),
            ]
        };
        // A symmetry that suits the tile's corners keeps to them, as a class on that tile needs.
        for form in [0, 1].map(|axis| shift(0, axis, 1.0)) {
            let amount: f64 = form.iter().map(|term| term.1 * values[term.0]).sum();
            if centered(12.0 * amount, 1.0).abs() < 1e-10 {
                keep(form.into());
            }
        }
        for (shape, &image) in images.iter().enumerate() {
            (0..2).for_each(|axis| keep([shift(shape, axis, 1.0), shift(0, axis, -1.0)].concat()));
            if floats.kinds[shape] != Kind::Disc {
                keep(vec![
                    (3 * image + 2, 1.0),
                    (3 * shape + 2, if turn.reflects { 1.0 } else { -1.0 }),
                ]);
            }
        }
    }
    let exact = |value: f64, tolerance: f64| {
        simple(value, tolerance).unwrap_or_else(|| {
            rounded(
                value,
                if value.abs() < 10.0 { 15 } else { 13 },
                Round::Nearest,
            )
        })
    };
    let solved = |place: usize| {
        relations.0[place]
            .iter()
            .map(|&(free, coefficient)| exact(coefficient, 1e-9) * exact(values[free], 1e-12))
            .sum()
    };
    (0..floats.kinds.len())
        .map(|shape| [0, 1, 2].map(|part| solved(3 * shape + part)))
        .collect()
}

/// The fraction with the least small denominator that makes the value whole, within a tolerance.
fn simple(value: f64, tolerance: f64) -> Option<Rational> {
    let denominator = (1..=1_000).find(|&times| {
        (value * f64::from(times) - (value * f64::from(times)).round()).abs() < tolerance
    })?;
    Some(Rational::from_f64((value * f64::from(denominator)).round())? / denominator)
}
