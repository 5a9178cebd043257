//! The audit of the four papers, and the page of errata made from it.

use serde_json::Value;

use crate::common::{Finish, covercert};

fn audit(arguments: &[&str], code: i32) -> String {
    let output = covercert(&["audit"]).args(arguments).exits_with(code);
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_errata_are_current() {
    let page = include_str!("../../docs/errata.md");
    let fresh = audit(&["--markdown"], 1);
    let stale = page
        .lines()
        .zip(fresh.lines())
        .find(|(old, new)| old != new);
    assert!(
        page == fresh,
        "run `covercert audit --markdown -o docs/errata.md`; first change: {stale:#?}"
    );
}

/// The expected values were computed apart from this program, in floating point.
#[test]
fn known_faults_are_found_and_told_apart() {
    let report = audit(&["--json", "e3-9-3", "SA-1(2)", "c3-6-2", "SA-3"], 1);
    let report: Value = serde_json::from_str(&report).unwrap();
    for (model, name, status, fault, words) in [
        ("E3(9,3)", "D(α)", "holds", None, "agrees to 60 decimals"),
        (
            "E3(9,3)",
            "D at the printed α",
            "refuted",
            Some("misprint"),
            "1.0599",
        ),
        (
            "E3(9,3)",
            "α at the optimum",
            "refuted",
            Some("misprint"),
            "0.2225",
        ),
        ("SA-1(2)", "radius", "refuted", Some("misprint"), "1.1547"),
        (
            "SA-3",
            "the printed optimum is a cover",
            "refuted",
            Some("construction"),
            "no shape holds",
        ),
        ("SA-3", "min D", "refuted", Some("construction"), "2.19142"),
        (
            "C3(6,2)",
            "six half triangles make a tile of COV6(14,2)",
            "undecided",
            Some("unclear"),
            "another holds 13",
        ),
    ] {
        let mut claims = report["claims"].as_array().unwrap().iter();
        let claim = claims
            .find(|claim| claim["model"] == model && claim["name"] == name)
            .unwrap();
        assert_eq!(
            (claim["status"].as_str(), claim["fault"].as_str()),
            (Some(status), fault),
            "{claim}"
        );
        assert!(claim["detail"].as_str().unwrap().contains(words), "{claim}");
    }
}

#[test]
fn a_model_without_faults_passes() {
    let text = audit(&["c4-4-1", "--all"], 0);
    assert!(
        text.contains("density ≈ 1.5708") && text.contains("without their figures"),
        "{text}"
    );
}
