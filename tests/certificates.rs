//! Certificates of each released format stay valid, and near misses are rejected.

use covercert::check::check;
use serde_json::{Value, json};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn stored(name: &str) -> Value {
    serde_json::from_slice(
        &std::fs::read(format!("{ROOT}/tests/data/certificates/{name}.json")).unwrap(),
    )
    .unwrap()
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
