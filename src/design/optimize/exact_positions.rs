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

/// A shape's variables: its two coordinates, and then its axis.
const PER_SHAPE: usize = 3;
const AXIS: usize = 2;
/// How near to a simple fraction a number must be to stand for it. The search leaves a coordinate
/// nearest, a coefficient has been through an elimination, and a constant is known to be one.
const COORDINATE_ERROR: f64 = 1e-12;
const COEFFICIENT_ERROR: f64 = 1e-9;
const CONSTANT_ERROR: f64 = 1e-6;
const MAX_DENOMINATOR: i32 = 1_000;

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
    // A last variable that is always 1 carries the constants.
    let one = values.len();
    values.push(1.0);
    let mut relations = Relations((0..values.len()).map(|place| vec![(place, 1.0)]).collect());
    // A coordinate that is a simple fraction stays independent, so that rounding cannot move it.
    let mut weights: Vec<_> = values
        .iter()
        .map(|&value| simple(value, COORDINATE_ERROR).map_or(1.0, |_| 1e-3))
        .collect();
    weights[one] = 0.0;
    let value_of = |form: &[(usize, f64)]| {
        form.iter()
            .map(|&(place, coefficient)| coefficient * values[place])
            .sum()
    };
    // Each form has a constant value, which is a simple fraction.
    let mut keep = |mut form: Linear| {
        let constant: f64 = value_of(&form);
        form.push((
            one,
            -simple(constant, CONSTANT_ERROR).map_or(constant, |constant| constant.to_f64()),
        ));
        relations.impose(&form, |place| weights[place]);
    };
    for Symmetry { turn, images } in symmetries {
        let columns = floats
            .sides()
            .map(|side| floats.in_sides(turn.apply(side)).map(f64::round));
        let shift = |shape: usize, axis: usize, sign: f64| {
            [
                (PER_SHAPE * images[shape] + axis, sign),
                (PER_SHAPE * shape, -sign * columns[0][axis]),
                (PER_SHAPE * shape + 1, -sign * columns[1][axis]),
            ]
        };
        // A symmetry that suits the tile's corners keeps to them, as a class on that tile needs.
        for form in [0, 1].map(|axis| shift(0, axis, 1.0)) {
            let amount: f64 = value_of(&form);
            if centered(12.0 * amount, 1.0).abs() < 1e-10 {
                keep(form.into());
            }
        }
        for (shape, &image) in images.iter().enumerate() {
            (0..2).for_each(|axis| keep([shift(shape, axis, 1.0), shift(0, axis, -1.0)].concat()));
            if floats.kinds[shape] != Kind::Disc {
                keep(vec![
                    (PER_SHAPE * image + AXIS, 1.0),
                    (
                        PER_SHAPE * shape + AXIS,
                        if turn.reflects { 1.0 } else { -1.0 },
                    ),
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
            .map(|&(free, coefficient)| {
                exact(coefficient, COEFFICIENT_ERROR) * exact(values[free], COORDINATE_ERROR)
            })
            .sum()
    };
    (0..floats.kinds.len())
        .map(|shape| [0, 1, 2].map(|part| solved(PER_SHAPE * shape + part)))
        .collect()
}

/// The fraction with the least small denominator that makes the value whole, within a tolerance.
fn simple(value: f64, tolerance: f64) -> Option<Rational> {
    let denominator = (1..=MAX_DENOMINATOR).find(|&times| {
        (value * f64::from(times) - (value * f64::from(times)).round()).abs() < tolerance
    })?;
    Some(Rational::from_f64((value * f64::from(denominator)).round())? / denominator)
}
