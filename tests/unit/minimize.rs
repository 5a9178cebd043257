use std::f64::consts::{FRAC_PI_2, PI};

use proptest::prelude::*;

use super::*;
use crate::CoverFile;
use crate::trusted::number::Real;

fn file(require: &str, ranges: &[(&str, &str, &str)], rest: &str) -> CoverFile {
    let line = |(name, min, max): &(&str, &str, &str)| {
        format!("{name} = {{ value = '{min}', min = '{min}', max = '{max}' }}\n")
    };
    let parameters: String = ranges.iter().map(line).collect();
    CoverFile::parse(
        "test",
        &format!("require = [{require}]\n[parameters]\n{parameters}{rest}"),
    )
    .unwrap()
}

fn expr(text: &str) -> Expr {
    Expr::parse("test", text).unwrap()
}

fn minimum<'a>(file: &'a CoverFile, objective: &str, boxes: usize) -> Minimum<'a> {
    let free = file
        .parameters()
        .iter()
        .filter(|parameter| parameter.range.is_some());
    let names: Vec<_> = free.map(|parameter| parameter.name.as_str()).collect();
    let effort = Effort {
        boxes,
        ..Effort::default()
    };
    Domain::new(file, &names, &[])
        .unwrap()
        .minimize(&expr(objective), &effort)
        .unwrap()
}

#[track_caller]
fn assert_encloses(found: &Minimum, expected: f64) {
    let (lower, upper) = (found.lower, found.upper);
    assert!(
        lower <= expected + 1e-15 && expected - 1e-15 <= upper,
        "{expected} is not in [{lower}, {upper}]"
    );
    assert!(upper - lower <= 1e-11, "[{lower}, {upper}] is too wide");
}

#[track_caller]
fn assert_lies_at(found: &Minimum, name: &str, expected: f64) {
    let range = found.enclose(&expr(name)).unwrap().unwrap();
    assert!(
        range.lo <= expected + 1e-15 && expected - 1e-15 <= range.hi && range.hi - range.lo < 1e-3,
        "{range:?}"
    );
}

#[test]
fn a_closed_form_minimum_is_enclosed_with_its_place() {
    let file = file("", &[("a", "0", "29 deg")], "");
    let found = minimum(
        &file,
        "pi/(6*sqrt(3))*(5 + 9*tan(a)^2 - 4*sqrt(3)*tan(a))",
        10_000,
    );
    assert_encloses(&found, 11.0 * PI / (18.0 * 3_f64.sqrt()));
    assert_lies_at(&found, "tan(a)", 2.0 / 27_f64.sqrt());
}

#[test]
fn a_narrow_well_is_not_missed() {
    let file = file("", &[("x", "0", "1"), ("y", "0", "1")], "");
    let found = minimum(
        &file,
        "min(x + y + 1, 1e18*((x - 0.7)^2 + (y - 0.3)^2) + 1/2)",
        10_000,
    );
    assert_encloses(&found, 0.5);
    assert_lies_at(&found, "x", 0.7);
}

#[test]
fn a_minimum_on_a_curved_condition_in_three_parameters_is_enclosed() {
    let file = file(
        "'x^2 + y^2 + z^2 <= 1'",
        &[("x", "-2", "2"), ("y", "-2", "2"), ("z", "-2", "2")],
        "",
    );
    let found = minimum(&file, "x + 2*y + 3*z", 50_000);
    assert_encloses(&found, -14_f64.sqrt());
    assert_lies_at(&found, "z", -3.0 / 14_f64.sqrt());
}

#[test]
fn an_irrational_end_of_a_range_is_reached() {
    let file = file("", &[("a", "1 deg", "90 deg")], "");
    let found = minimum(&file, "1/tan(a)", 10_000);
    assert_encloses(&found, 0.0);
    assert_lies_at(&found, "a", FRAC_PI_2);
}

#[test]
fn a_pole_on_the_edge_of_the_domain_needs_the_sign_of_the_formula() {
    let density = "a*R^2/(sqrt(R^2 - (1 - R*sin(a))^2) - (1 - R*sin(a))/tan(a))";
    let ranges = [("a", "1 deg", "90 deg"), ("R", "0.5", "60")];
    let unsigned = file("'1/2 < R*sin(a) <= 1'", &ranges, "");
    assert_eq!(minimum(&unsigned, density, 2_000).lower, f64::NEG_INFINITY);
    let signed = file(
        &format!("'1/2 < R*sin(a) <= 1', '{density} > 0'"),
        &ranges,
        "",
    );
    let found = minimum(&signed, density, 100_000);
    assert!(1.00005 < found.lower && found.upper < 1.000051 && found.upper - found.lower <= 1e-11);
}

#[test]
fn an_empty_domain_has_no_point() {
    let file = file("'x > 2'", &[("x", "0", "1")], "");
    let found = minimum(&file, "x", 100);
    assert_eq!((found.lower, found.point), (f64::INFINITY, None));
}

#[test]
fn a_fixed_requirement_may_hold_with_equality() {
    let file = file("'2*sin(b) <= 1'", &[("x", "1", "2")], "b = '30 deg'");
    assert_encloses(&minimum(&file, "x + 2*sin(b)", 100), 2.0);
}

#[test]
fn crossings_of_circles_are_followed() {
    let point = "[define]\nP = { crossing = [{ center = [0, 0], radius = 'r' }, { center = [2, 0], radius = 2 }], side = 'right' }";
    let file = file("", &[("r", "1", "3.5")], point);
    let found = minimum(&file, "P.y", 10_000);
    assert_encloses(&found, -2.0);
    assert_lies_at(&found, "r", 8_f64.sqrt());
}

fn expressions() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "y", "2", "0.3", "pi", "0", "40 deg"])
        .prop_map(String::from);
    leaf.prop_recursive(4, 24, 2, |inner| {
        let forms = vec![
            "(A + B)",
            "(A - B)",
            "(A*B)",
            "(A/(B))",
            "(A)^(B)",
            "(A)^3",
            "(A)^-2",
            "sqrt(A)",
            "sin(A)",
            "cos(3*A)",
            "tan(A)",
            "asin(A)",
            "acos(A)",
            "atan(A)",
            "atan2(A, B)",
            "abs(A)",
            "min(A, B)",
            "max(A, B)",
        ];
        (prop::sample::select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: prop::test_runner::RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn exact_values_respect_both_ends(objective in expressions(), condition in expressions()) {
        let file = file(&format!("'{condition} + x >= 0'"), &[("x", "-2", "2"), ("y", "-1", "3")], "");
        let found = minimum(&file, &objective, 300);
        let exact = |point: &[f64]| {
            let [x, y] = [0, 1].map(|axis| Real::from_f64(point[axis]).unwrap());
            file.scope(&[("x", x), ("y", y)])?.evaluate(&expr(&objective)).map(|value| value.enclose(128).to_bounds())
        };
        for step in 0..81 {
            if let Ok(value) = exact(&[f64::from(step % 9) / 2.0 - 2.0, f64::from(step / 9) / 2.0 - 1.0]) {
                prop_assert!(found.lower <= value.hi, "{} is above {value:?}", found.lower);
            }
        }
        match found.point.as_deref().map(exact) {
            Some(Ok(value)) => prop_assert!(found.lower <= value.hi && value.lo <= found.upper),
            Some(Err(error)) => prop_assert_eq!(error.kind(), crate::ErrorKind::Limit),
            None => {}
        }
    }
}
