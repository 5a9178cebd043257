//! Identities are proved, and near misses are not.

use std::cmp::Ordering;

use super::*;

fn sign(text: &str) -> Option<Ordering> {
    Judge::default().sign(&constant("test", text).unwrap())
}

const IDENTITIES: [&str; 25] = [
    "3/tan(90 deg) + 1/tan(30 deg) - sqrt(3)",
    "0.1 + 0.2 - 0.3",
    "-2^2 + 4",
    "2^3^2 - 512",
    "2^-1 - 1/2",
    "min(3, 1, 2) + max(1, 5, 2) - abs(-6)",
    "sqrt(2)*sqrt(3) - sqrt(6)",
    "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)",
    "1/(sqrt(7) - sqrt(5)) - (sqrt(7) + sqrt(5))/2",
    "3^(1/4)*3^(3/4) - 3",
    "cos(36 deg) - (1 + sqrt(5))/4",
    "cos(20°)*cos(40°)*cos(80°) - 1/8",
    "tan(1 deg)*tan(89 deg) - 1",
    "tan(20 deg)*tan(40 deg)*tan(80 deg) - sqrt(3)",
    "cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2",
    "sin(30.84967 deg) - cos(59.15033 deg)",
    "sin(0.3 + 0.5) - sin(0.3)*cos(0.5) - cos(0.3)*sin(0.5)",
    "sin(pi/17 + 180 deg) + sin(pi/17)",
    "sin(sqrt(2))^2 + cos(sqrt(2))^2 - 1",
    "cos(2*atan(1/3)) - 4/5",
    "cos(atan2(4, -3)/2) - 1/sqrt(5)",
    "asin(1/2) - 30 deg",
    "acos(-1) - atan2(0, -1)",
    "1/(1 + sin(1)) + 1/(1 - sin(1)) - 2/cos(1)^2",
    "sqrt(1 - sin(1)^2) - cos(1)",
];

#[test]
fn identities_are_proved() {
    for identity in IDENTITIES {
        assert_eq!(sign(identity), Some(Ordering::Equal), "{identity}");
    }
}

#[test]
fn near_identities_are_not_zero() {
    for identity in IDENTITIES {
        assert_eq!(
            sign(&format!("{identity} + 1e-300")),
            Some(Ordering::Greater)
        );
        assert_eq!(
            sign(&format!("{identity} - sqrt(2)*1e-90")),
            Some(Ordering::Less)
        );
    }
}

#[test]
fn a_vanishing_conjugate_is_not_taken_for_zero() {
    let tiny = "1e-100*(sqrt(5 + 2*sqrt(6)) + sqrt(2) + sqrt(3)) + sqrt(11) - sqrt(11)";
    assert_eq!(sign(tiny), Some(Ordering::Greater));
}

#[test]
fn what_algebra_cannot_see_has_no_sign() {
    assert_eq!(sign("2^(1/3)*4^(1/3) - 2"), None);
}

#[test]
fn faults_are_named() {
    let nested = format!("{}1{}", "(".repeat(200), ")".repeat(200));
    let chain = vec!["sqrt(2)"; 2_000].join("+");
    for (text, cause) in [
        ("1/(sqrt(2)^2 - 2)", "division by zero"),
        ("tan(90 deg)", "right angle"),
        ("1/tan(0)", "division by zero"),
        ("sqrt(-1e-400)", "negative"),
        ("asin(1.0001)", "outside"),
        ("(-8)^(1/3)", "positive base"),
        ("atan2(0, 0)", "no value"),
        ("9^9^9", "exponent"),
        ("(1e1000)^100", "1e12000"),
        ("360/7 deg", "unclear"),
        ("2 pi", "operator"),
        ("sqr(2)", "unknown function"),
        ("atan2(1)", "two arguments"),
        ("", "ends"),
        (&nested, "nest"),
        (&chain, "chain"),
    ] {
        let error = constant("test", text).unwrap_err();
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}
