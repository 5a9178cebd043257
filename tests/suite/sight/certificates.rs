//! Forgeries of certificates of version 4. `checker/test_sight.py` gives them to both checkers.

use covercert::check::check;
use serde_json::{Value, json};

use super::{file, verified};
use crate::common::{ROOT, certificate_path};

/// The stored certificate of a cover with every kind of wall and shape.
fn stored() -> Value {
    serde_json::from_slice(&std::fs::read(certificate_path("v4-yard")).unwrap()).unwrap()
}

fn is_valid(certificate: &Value) -> bool {
    check(certificate.to_string().as_bytes()).is_ok()
}

fn reworded(certificate: &Value, old: &str, new: &str) -> Value {
    let (mut changed, cover) = (certificate.clone(), certificate["cover"].as_str().unwrap());
    assert!(cover.contains(old), "{old}");
    changed["cover"] = cover.replacen(old, new, 1).into();
    changed
}

#[test]
fn a_moved_wall_or_a_smaller_shape_is_rejected() {
    let changes = std::fs::read_to_string(format!("{ROOT}/tests/data/forged-walls.tsv")).unwrap();
    let fresh = verified(&file(stored()["cover"].as_str().unwrap()), 1);
    for certificate in [
        stored(),
        serde_json::from_str(fresh["certificate"].as_str().unwrap()).unwrap(),
    ] {
        assert!(is_valid(&certificate));
        for (old, new) in changes
            .lines()
            .skip(1)
            .map(|line| line.split_once('\t').unwrap())
        {
            assert!(
                !is_valid(&reworded(&certificate, old, new)),
                "{old} as {new}"
            );
        }
    }
}

/// Each cut is dropped in turn, and one of its two leaves claims the whole cell.
#[test]
fn a_widened_piece_is_rejected_unless_it_is_still_seen() {
    let cover = "region = { kind = 'polygon', vertices = [[0, 0], [10, 0], [10, 10], [0, 10]] }
        wall = [{ line = [[4, 3], [5, 6]] }]
        disc = [{ center = [0, 4], radius = 'unlimited' }, { center = [10, 5], radius = 'unlimited' }]";
    let certificate: Value =
        serde_json::from_str(verified(&file(cover), 1)["certificate"].as_str().unwrap()).unwrap();
    // The triangles on the two faces of the wall are each seen by one site alone.
    let mut rejected = 0;
    for (at, part) in certificate["covered"]["parts"]
        .as_array()
        .unwrap()
        .iter()
        .enumerate()
    {
        let is_cut = part["tree"].as_array().unwrap().len() > 1;
        for leaf in ["in 0 0 0 0", "in 1 0 0 0"] {
            let mut forged = certificate.clone();
            forged["covered"]["parts"][at]["tree"] = json!([leaf]);
            assert!(!(is_cut && is_valid(&forged)), "part {at} as {leaf}");
            rejected += usize::from(!is_valid(&forged));
        }
    }
    assert!(rejected >= 4, "{rejected}");
}

#[test]
fn every_part_is_needed_and_only_walls_are_walls() {
    let certificate = stored();
    for (at, part) in certificate["covered"]["parts"]
        .as_array()
        .unwrap()
        .iter()
        .enumerate()
        .step_by(3)
    {
        let mut dropped = certificate.clone();
        dropped["covered"]["parts"]
            .as_array_mut()
            .unwrap()
            .remove(at);
        assert!(!is_valid(&dropped));
        for wall in (0..3).filter(|&wall| part["wall"] != wall) {
            let mut forged = certificate.clone();
            forged["covered"]["parts"][at] = json!({ "vertices": part["vertices"], "wall": wall });
            assert!(!is_valid(&forged));
        }
    }
    for (key, value) in [("k", 2), ("version", 1)] {
        let mut forged = certificate.clone();
        forged[key] = value.into();
        assert!(!is_valid(&forged));
    }
}

#[test]
fn a_witness_must_be_open_ground_that_is_hidden() {
    let cover = "region = { kind = 'polygon', vertices = [[0, 0], [10, 0], [10, 10], [0, 10]] }
        wall = [{ vertices = [[4, 4], [6, 4], [6, 6], [4, 6]] }]
        disc = [{ center = [0, 4], radius = 'unlimited', inner = 1 }]";
    let holds = |x: &str, y: &str| {
        is_valid(
            &json!({ "format": "covercert certificate", "version": 4, "cover": cover, "set": {}, "k": 1, "witness": [x, y] }),
        )
    };
    assert!(holds("8", "5") && holds("0.5", "4"));
    // Seen; in the wall; on its face; on the edge of its shadow; on the blind zone's rim; outside.
    for [x, y] in [
        ["8", "1"],
        ["5", "5"],
        ["4", "5"],
        ["8", "4"],
        ["1", "4"],
        ["11", "5"],
    ] {
        assert!(!holds(x, y), "({x}, {y})");
    }
}

#[test]
fn version_1_cannot_pass_over_a_wall() {
    let plain = "region = { kind = 'polygon', vertices = [[0, 0], [4, 0], [0, 4]] }\ndisc = [{ center = [0, 0], radius = 9 }]";
    let certificate: Value =
        serde_json::from_str(verified(&file(plain), 1)["certificate"].as_str().unwrap()).unwrap();
    assert!(is_valid(&certificate));
    assert!(!is_valid(&reworded(
        &certificate,
        "disc",
        "wall = [{ line = [[1, 0], [0, 1]] }]\ndisc"
    )));
    assert!(!is_valid(&reworded(
        &certificate,
        "radius",
        "inner = 1, radius"
    )));
}
