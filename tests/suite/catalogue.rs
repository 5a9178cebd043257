//! The built-in models, as a user meets them.

use crate::common::{Finish, ROOT, covercert, json, models, printed_json};

#[test]
fn every_model_is_a_cover_and_bears_out_its_claims() {
    for model in models() {
        let report = json(&["verify", model["name"].as_str().unwrap()]);
        assert!(
            report["verdict"] == "covered" || report["verdict"] == "tight",
            "{report}"
        );
        let claims = report["claims"].as_array().unwrap();
        assert!(
            claims.iter().any(|claim| claim["name"] == "density"),
            "{report}"
        );
        assert!(
            claims.iter().all(|claim| claim["status"] == "holds"),
            "{report}"
        );
    }
}

/// The expected values were computed apart from this program, in floating point.
#[test]
fn defaults_have_the_densities_of_their_structures() {
    for (model, expected) in [
        ("SA-3", "2.191429"),
        ("SB-3", "2.309054"),
        ("SA-4", "2.185594"),
        ("C3(6,2)", "1.088280"),
        ("E3(6,2)", "1.078610"),
        ("C3(7,3)", "1.061445"),
        ("E3(7,3)", "1.056089"),
        ("E3(9,3)", "1.054948"),
        ("C3(12,4)", "1.048958"),
        ("E4(8,3)", "1.061445"),
        ("E6(14,2)", "1.088280"),
        ("COV6(9,2)", "1.108433"),
        ("COV6(5,1)", "1.209200"),
    ] {
        let report = json(&["verify", model]);
        let density: f64 = report["density"]["lower"]
            .as_str()
            .unwrap()
            .parse()
            .unwrap();
        assert_eq!(format!("{density:.6}"), expected, "{model}");
    }
}

#[test]
fn a_printed_model_is_the_same_cover() {
    let text = covercert(&["models", "sb-2-2"]).output().unwrap().stdout;
    let piped = covercert(&["verify", "-", "--json"]).fed(text);
    assert!(piped.status.success(), "{piped:?}");
    let piped = printed_json(&piped);
    assert_eq!(piped["density"], json(&["verify", "SB-2(2)"])["density"]);
}

#[test]
fn the_list_gives_source_class_and_parameters() {
    let model = models()
        .into_iter()
        .find(|model| model["id"] == "e3-6-2")
        .unwrap();
    assert_eq!(model["name"], "E3(6,2)");
    assert_eq!(model["source"], "Erzin and Astrakov 2013");
    assert_eq!(model["class"], "COV3(6,2)");
    assert_eq!(model["parameters"][0]["max"], "0.5 rad");
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    let failed = covercert(&["models", "c3-12-5"]).exits_with(2);
    assert!(String::from_utf8_lossy(&failed.stderr).contains("c3-12-4"));
}

#[test]
fn the_gallery_shows_every_model() {
    let docs = std::path::Path::new(ROOT).join("docs");
    let page = std::fs::read_to_string(docs.join("gallery/README.md")).unwrap();
    for model in models() {
        let picture = format!("{}.svg", model["id"].as_str().unwrap());
        assert!(
            page.contains(&picture) && docs.join("gallery").join(&picture).is_file(),
            "{picture}"
        );
    }
}
