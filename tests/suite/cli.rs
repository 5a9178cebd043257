//! The contract of `verify`, `bound` and `check`: exit codes, JSON keys and files.

use serde_json::Value;

use crate::common::{Finish, case_path, covercert};

/// Runs the program, requires an exit code, and returns standard output and standard error.
fn run(arguments: &[&str], code: i32) -> (String, String) {
    let output = covercert(arguments).exits_with(code);
    (
        String::from_utf8_lossy(&output.stdout).into(),
        String::from_utf8_lossy(&output.stderr).into(),
    )
}

fn json(arguments: &[&str], code: i32) -> Value {
    serde_json::from_str(&run(&[arguments, &["--json"]].concat(), code).0).unwrap()
}

#[test]
fn each_verdict_has_its_exit_code() {
    let covered = json(&["verify", &case_path("hexagonal"), "--strict"], 0);
    assert_eq!(covered["verdict"], "covered");
    assert_eq!(
        covered["density"]["lower"],
        "1.20919957615614523372938550509477"
    );
    assert_eq!(covered["claims"][0]["status"], "holds");
    let gap = json(&["verify", &case_path("hole-in-the-middle")], 1);
    for coordinate in gap["witness"].as_array().unwrap() {
        assert!((coordinate.as_str().unwrap().parse::<f64>().unwrap() - 0.5).abs() < 0.007);
    }
    assert_eq!(gap["repair_factor"], "1.0101526");
    assert_eq!(json(&["verify", &case_path("sa-3")], 0)["verdict"], "tight");
    assert_eq!(
        json(&["verify", &case_path("sa-3"), "--strict"], 3)["verdict"],
        "tight"
    );
    assert_eq!(
        json(&["verify", &case_path("m1"), "--timeout", "0"], 3)["verdict"],
        "undecided"
    );
}

#[test]
fn bad_input_goes_to_standard_error() {
    for (arguments, words) in [
        (vec!["verify", "no-such-file.toml"], "neither a file nor"),
        (
            vec!["verify", &case_path("m1"), "--set", "alpha=60"],
            "\"60 deg\"",
        ),
        (vec!["verify", &case_path("m1"), "--set", "R=2"], "not met"),
        (
            vec!["verify", &case_path("m1"), "--set", "alpah=1"],
            "`alpha`",
        ),
        (
            vec!["bound", &case_path("m1"), "--digits", "100000"],
            "1000",
        ),
        (vec!["check", "no-such-file.json"], "cannot read"),
    ] {
        let (out, error) = run(&arguments, 2);
        assert!(out.is_empty() && error.contains(words), "{error}");
    }
}

#[test]
fn a_bound_repairs_a_gap_and_checks() {
    let folder = tempfile::tempdir().unwrap();
    let [repaired, first, second] = ["repaired.toml", "a.json", "b.json"]
        .map(|name| folder.path().join(name).display().to_string());
    let arguments = [
        "bound",
        &case_path("m3-2016-length"),
        "--set",
        "beta=25 deg",
        "--certificate",
    ];
    let bound = json(&[&arguments[..], &[&first, "-o", &repaired]].concat(), 0);
    let verified = json(&["verify", &repaired], 0);
    assert_eq!(verified["verdict"], "covered");
    assert_eq!(
        verified["density"]["upper"].as_str().unwrap()[..25],
        bound["density_bound"].as_str().unwrap()[..25]
    );
    assert_eq!(
        json(&["check", &first], 0)["statement"]["density_bound"],
        bound["density_bound"]
    );

    run(&[&arguments[..], &[&second, "--threads", "1"]].concat(), 0);
    let certificate = std::fs::read_to_string(&first).unwrap();
    assert_eq!(certificate, std::fs::read_to_string(&second).unwrap());
    std::fs::write(&second, certificate.replace("25 deg", "26 deg")).unwrap();
    assert_eq!(json(&["check", &second], 1)["valid"], false);
}
