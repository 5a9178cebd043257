//! Every rung's enclosure contains the true value.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rug::float::{Constant, Round};
use rug::{Float, Rational};

use super::*;
use crate::prove::decimal::text::{decimal_text, exact_text};

/// Far more precise than any enclosure under test.
const REFERENCE_BITS: u32 = 2_000;

fn rationals() -> impl Strategy<Value = Rational> {
    (any::<i64>(), 1..u64::MAX, -12..12i32)
        .prop_map(|(p, q, shift)| Rational::from((p, q)) * power_of_ten(shift))
}

fn within(bounds: Bounds, value: &Float) -> bool {
    bounds.lo <= *value && *value <= bounds.hi
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn chains_of_operations_are_enclosed(first in rationals(), steps in prop::collection::vec((0..11u8, rationals()), 1..8)) {
        let (mut real, mut reference) = (Real::from(first.clone()), Float::with_val(REFERENCE_BITS, &first));
        for (operation, operand) in steps {
            let other = Real::from(operand.clone());
            let operand = Float::with_val(REFERENCE_BITS, &operand);
            (real, reference) = match operation {
                0 => (real + other, reference + operand),
                1 => (other - real, operand - reference),
                2 => (real * other, reference * operand),
                3 => (real / other, reference / operand),
                4 => (other / (real.abs() + Real::from(1)), operand / (reference.abs() + 1)),
                5 => (real.abs().sqrt(), reference.abs().sqrt()),
                6 => (real.sin(), reference.sin()),
                7 => (real.cos(), reference.cos()),
                8 => (real.atan(), reference.atan()),
                9 => (real.min(&other), reference.min(&operand)),
                _ => ((real.square() + Real::from(1)).pow(&Real::ratio(1, 3)), (reference.square() + 1u32).cbrt()),
            };
            prop_assert!(within(real.bounds(), &reference) && within(real.tight_bounds(), &reference));
            for enclosure in [64, 192].map(|bits| real.enclose(bits)) {
                prop_assert!(*enclosure.lo() <= reference && reference <= *enclosure.hi());
            }
        }
    }

    #[test]
    fn wide_intervals_hold_all_products_and_quotients(ends in prop::array::uniform4(-9..9i32)) {
        let sorted = |a: i32, b: i32| [a.min(b), a.max(b)];
        let (left, right) = (sorted(ends[0], ends[1]), sorted(ends[2], ends[3]));
        let [a, b] = [left, right].map(|[lo, hi]| Interval::new(Float::with_val(64, lo), Float::with_val(64, hi)));
        for (x, y) in (left[0]..=left[1]).flat_map(|x| (right[0]..=right[1]).map(move |y| (x, y))) {
            let exact = |value: i32| Float::with_val(REFERENCE_BITS, value);
            let mut results = vec![(&a * &b, a.to_bounds() * b.to_bounds(), exact(x * y))];
            results.extend((y != 0).then(|| (&a / &b, a.to_bounds() / b.to_bounds(), exact(x) / y)));
            for (interval, bounds, value) in results {
                prop_assert!(*interval.lo() <= value && value <= *interval.hi() && within(bounds, &value));
            }
        }
    }

    #[test]
    fn decimals_are_enclosed(digits in any::<u64>(), exponent in -330..330i16) {
        for exponent in [exponent, exponent / 15] {
            let value = Float::with_val(REFERENCE_BITS, power_of_ten(exponent.into()) * digits);
            prop_assert!(within(Bounds::from_decimal(digits, exponent), &value));
        }
    }

    #[test]
    fn cosines_and_sines_of_degrees_are_enclosed(degrees in prop_oneof![-720.0..720.0, -1e9..1e9]) {
        let angle = Float::with_val(REFERENCE_BITS, Constant::Pi) * degrees / 180u32;
        let [cos, sin] = Bounds::exact(degrees).cos_sin_of_degrees();
        prop_assert!(within(cos, &angle.clone().cos()) && within(sin, &angle.sin()));
        prop_assert!(cos.hi - cos.lo < 2e-14);
    }
}

#[test]
fn an_angle_that_is_no_number_has_any_cosine_and_sine() {
    for angle in [f64::NAN, f64::INFINITY] {
        for found in range::cos_sin(Bounds::exact(angle)) {
            assert_eq!((found.lo, found.hi), (-1.0, 1.0));
        }
    }
}

#[test]
fn decimals_are_read_exactly() {
    assert_eq!(parse_decimal("0.1"), Ok(Rational::from((1, 10))));
    assert_eq!(parse_decimal("-12.5E-3"), Ok(Rational::from((-1, 80))));
    assert_eq!(parse_decimal(".5e+1"), Ok(Rational::from(5)));
    for bad in [
        "",
        ".",
        "1e",
        "1.2.3",
        "--1",
        "1e1001",
        "1e-2147483648",
        "inf",
    ] {
        assert!(parse_decimal(bad).is_err(), "{bad}");
    }
}

#[test]
fn rounding_goes_the_named_way() {
    let third = Rational::from((-1, 3));
    assert_eq!(decimal_text(&third, 3, Round::Down), "-0.334");
    assert_eq!(decimal_text(&third, 3, Round::Up), "-0.333");
    assert_eq!(decimal_text(&third, 0, Round::Up), "0");
    assert_eq!(exact_text(&third), "-1/3");
    assert_eq!(exact_text(&Rational::from((1, 80))), "0.0125");
}

#[test]
fn a_remembered_value_is_that_of_its_own_function_argument_and_precision() {
    use super::elementary::Circular;
    // Neighbours share their leading digits, and so their slot. The second round finds them kept.
    for (step, bits) in (0..2).flat_map(|_| (0..900).flat_map(|n| [(n, 128), (n, 192)])) {
        let x = Float::with_val(bits, 1 + step / 3) + (Float::with_val(bits, step % 3) >> 90_u32);
        assert_eq!(Circular::Sin.at(&x), Interval::around(bits, x.sin_ref()));
        assert_eq!(Circular::Cos.at(&x), Interval::around(bits, x.cos_ref()));
        assert_eq!(Circular::Atan.at(&x), Interval::around(bits, x.atan_ref()));
    }
}
