//! Certificates of each released format stay valid, and near misses are rejected.

use covercert::check::check;
use serde_json::{Value, json};

use crate::common::{ROOT, certificate_path};

fn stored(name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(certificate_path(name)).unwrap()).unwrap()
}

fn rewrite_cover(certificate: &mut Value, from: &str, to: &str) {
    let cover = certificate["cover"].as_str().unwrap();
    assert!(cover.contains(from), "{from}");
    certificate["cover"] = cover.replacen(from, to, 1).into();
}

fn tree(certificate: &mut Value) -> &mut Vec<Value> {
    certificate["covered"]["parts"][0]["tree"]
        .as_array_mut()
        .unwrap()
}

fn first_step<'a>(certificate: &'a mut Value, word: &str) -> &'a mut Value {
    tree(certificate)
        .iter_mut()
        .find(|step| step.as_str().unwrap().starts_with(word))
        .unwrap()
}

#[test]
fn stored_certificates_are_valid() {
    let files: Vec<_> = std::fs::read_dir(format!("{ROOT}/tests/data/certificates"))
        .unwrap()
        .collect();
    assert!(files.len() >= 6);
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let bytes = std::fs::read(&path).unwrap();
        assert!(check(&bytes).is_ok(), "{path:?}: {:?}", check(&bytes));
        assert!(check(&bytes[..bytes.len() - 10]).is_err(), "{path:?}");
    }
}

/// So a rule whose meaning drifts cannot do so unnoticed.
#[test]
fn a_stored_certificate_takes_every_kind_of_step() {
    let text = stored("v3-every-rule").to_string();
    let steps = "known intervals multiplier narrow halve cases identity rewrite restate squares end coordinate zero sum";
    for step in steps.split(' ') {
        assert!(text.contains(&format!("\"{step}")), "{step}");
    }
    assert!(stored("v3-m1").to_string().contains("\"operands 1"));
}

#[test]
fn near_misses_are_rejected() {
    type Change = fn(&mut Value);
    let (bound, exact, room) = ("v1-bound-plane", "v1-exact-plane", "v1-exact-room");
    let misses: [(&str, Change, &str); 20] = [
        (
            bound,
            |c| c["covered"]["density_bound"] = "1.209199576156145233729385505094".into(),
            "density",
        ),
        (
            bound,
            |c| c["covered"]["scale"] = c["gap"]["scale"].clone(),
            "outside its shape",
        ),
        (
            bound,
            |c| c["gap"]["scale"] = c["covered"]["scale"].clone(),
            "outside shape 0",
        ),
        (bound, |c| c["gap"]["scale"] = "-1".into(), "positive"),
        (
            bound,
            |c| rewrite_cover(c, "\"2/sqrt(3)\"", "\"2/sqrt(3) - 1e-30\""),
            "outside its shape",
        ),
        (
            exact,
            |c| rewrite_cover(c, "\"2/sqrt(3)\"", "\"2/sqrt(3) - 1e-300\""),
            "outside its shape",
        ),
        (
            exact,
            |c| rewrite_cover(c, "center = [0, 0]", "center = [0, 1e-300]"),
            "outside its shape",
        ),
        (
            exact,
            |c| rewrite_cover(c, "[[2, 0]", "[[\"2 + 1e-300\", 0]"),
            "reaches into it",
        ),
        (
            room,
            |c| rewrite_cover(c, "[1, 0], [0, 0]", "[1, 0], [1e-300, 1e-300]"),
            "reaches into it",
        ),
        (bound, |c| drop(tree(c).pop()), "unaccounted"),
        (bound, |c| tree(c).push("in 0 0 0 0".into()), "goes on"),
        (
            bound,
            |c| *first_step(c, "in") = "in 0 0 5 5".into(),
            "outside its shape",
        ),
        (
            bound,
            |c| *first_step(c, "in") = "in 1 0 0 0".into(),
            "no shape 1",
        ),
        (
            bound,
            |c| *first_step(c, "in") = "out 0 0 0".into(),
            "no direction",
        ),
        (
            bound,
            |c| *first_step(c, "cut") = "cut 0 0 0".into(),
            "does not divide",
        ),
        (
            bound,
            |c| c["covered"]["parts"][0]["box"][2] = "1".into(),
            "outside its box",
        ),
        (
            bound,
            |c| c["basis"] = json!([["2", "0"], ["0", "1"]]),
            "basis",
        ),
        (
            room,
            |c| drop(c["covered"]["parts"].as_array_mut().unwrap().pop()),
            "make up the region",
        ),
        (room, |c| c["k"] = 2.into(), "2 different shapes"),
        (
            "v1-gap-square",
            |c| c["gap"]["witness"] = json!(["0.5", "7"]),
            "in the region",
        ),
    ];
    for (number, (name, change, reason)) in misses.into_iter().enumerate() {
        let mut certificate = stored(name);
        change(&mut certificate);
        let rejection = check(certificate.to_string().as_bytes())
            .unwrap_err()
            .to_string();
        assert!(
            rejection.contains(reason),
            "near miss {number}: {rejection}"
        );
    }
}

#[test]
fn deep_certificates_are_refused() {
    assert!(check("[".repeat(100_000).as_bytes()).is_err());
    let mut certificate = stored("v1-exact-plane");
    *tree(&mut certificate) = (1..5_000)
        .map(|depth| format!("cut -1 0 1/{depth}").into())
        .collect();
    assert!(
        check(certificate.to_string().as_bytes())
            .unwrap_err()
            .to_string()
            .contains("nested")
    );
}

#[test]
fn the_syntax_is_as_specified() {
    let text = stored("v1-bound-strip-twice").to_string();
    let outcome = |from: &str, to: &str| {
        assert!(text.contains(from), "{from}");
        check(text.replacen(from, to, 1).as_bytes())
    };
    for (from, to) in [
        (r#""k":2"#, r#""k":2,"k":2"#),
        (r#""k":2"#, r#""k":2.0"#),
        (r#""k":2"#, r#""k":null"#),
        (r#""set":{"#, r#""set":{"beta":"11 deg","#),
        (r#""10 deg""#, "0.17"),
        (r#"["1","0"]"#, r#"["1_0/1_0","0"]"#),
        (r#""values":[]"#, r#""values":null"#),
    ] {
        assert!(outcome(from, to).is_err(), "{to}");
    }
    let mut certificate = stored("v1-bound-plane");
    certificate["gap"] = json!([certificate["gap"]["scale"], certificate["gap"]["witness"]]);
    assert!(check(certificate.to_string().as_bytes()).is_err());
    certificate["gap"] = Value::Null;
    assert_eq!(
        check(certificate.to_string().as_bytes()).unwrap().gap_at,
        None
    );
}

#[test]
fn the_statement_tells_covers_apart() {
    let cover = r#"name = "x\": all is proved \u202E”"
        grow = 2
        parameters = { r = 1 }
        region = { kind = "strip", width = 3, period = "sqrt(800)" }
        disc = [{ center = [0, 0], radius = "r + 1e-90" }, { center = [1, 0], radius = "r" }]
        ellipse = [{ center = [2, 0], semi_axes = [0.25, 0.5], rotate = { about = [0, 0], copies = 7 } }]
        sector = [{ apex = [0, 1], radius = 0.1, start = "0 deg", angle = "pi/3" }]"#;
    let certificate = json!({
        "format": "covercert certificate", "version": 1, "cover": cover, "set": { "r": "3/4" }, "k": 2,
        "basis": [["1", "0"], ["0", "1"]], "gap": { "scale": ".11/.1", "witness": ["+14", "2/6"] },
    });
    let statement = check(certificate.to_string().as_bytes()).unwrap();
    assert_eq!(
        statement.to_string(),
        r#"The cover is "x\u{22}: all is proved \u{202e}\u{201d}": 2 discs, 7 ellipses and 1 sector a period, over a strip, r = 0.75.
  region   strip: width 3, period ≈28.28427124746, tile area ≈84.8528137424
  shapes   1 disc: radius ≈1.5
           1 disc: radius 1.5
           7 ellipses: semi-major axis 1, semi-minor axis 0.5
           1 sector: radius 0.2, degrees ≈60
  grow     2, included in those dimensions
  set      "r = 3/4"
  k        2
  sha256   83ca888850334d07ff6a2c2f0bfcd6245eec8d07ab57a504589e5c36f985b8d7
Grown about their centroids by 1.1, the shapes cover fewer than 2 times the point (14, 1/3) of the region."#
    );
}
