//! What `export --coq` writes and refuses. `.ci/coq` has Coq check the files.

use covercert::export::coq;
use covercert::prove::{Options, bound};
use covercert::{CoverFile, certify};

use crate::common::{Finish, certificate_path, covercert};

fn exported(cover: &str) -> covercert::Result<String> {
    let (file, options) = (CoverFile::parse("cover", cover)?, Options::default());
    let bound = bound(&file.cover()?, 4, &options)?.unwrap();
    let certificate = certify::bound(&file, &bound, &options)?.unwrap();
    Ok(coq(certificate.as_bytes())?.unwrap().text)
}

#[test]
fn the_cover_keeps_its_expressions_and_shows_its_congruences() {
    let text = exported(include_str!("../../papers/models/e3-6-2.toml")).unwrap();
    for line in [
        "Definition R := 1 / cos phi.",
        "Definition region := Plane (2, 0) (1, sqrt 3).",
        "Definition ellipse_1 := Ellipse (1, 1 / sqrt 3 - a) b a 0.",
        "  Moved mirror_0 ellipse_1;",
        "  density region cover_shapes <= 1.0787.",
    ] {
        assert!(text.lines().any(|found| found == line), "{line}");
    }
}

#[test]
fn brackets_keep_the_meaning() {
    let text = exported(
        "define = { a = '-2^2 + (-2)^2 - (1 - 2) - -1', b = '1/(2*3)/4*-sin(1)^-2', c = '2^3^0.5' }
        region = { kind = 'disc', center = [0, 0], radius = 1 }
        disc = [{ center = [0.1, 0], radius = 2 }]",
    );
    let text = text.unwrap();
    assert!(text.contains("a := - (2 ^ 2) + (- 2) ^ 2 - (1 - 2) - - 1."));
    assert!(text.contains("b := 1 / (2 * 3) / 4 * (- (1 / (sin 1) ^ 2))."));
    assert!(text.contains("c := Rpower 2 (Rpower 3 0.5)."));
}

#[test]
fn users_text_stays_in_its_comment_and_hides_no_name() {
    let text = exported(
        r#"name = '*) Axiom no : False. (* "'
        parameters = { PI = 3, covered = 1, "é" = 2, forall = 1, disc_0 = 1 }
        region = { kind = "disc", center = [0, 0], radius = "covered" }
        disc = [{ center = [0.1, 0], radius = "pi + PI*é" }]"#,
    );
    let text = text.unwrap();
    let (comment, rest) = text.strip_prefix("(*").unwrap().split_once("*)").unwrap();
    assert!(comment.contains("Axiom") && !comment.contains(['*', '"']) && !rest.contains("Axiom"));
    assert!(rest.contains("Disc (0.1, 0) (PI + PI'0 * n'2)"));
    assert!(rest.contains("Round (0, 0) covered'1") && rest.contains("Definition forall'3 :="));
}

#[test]
fn a_witness_on_the_edge_moves_inside() {
    let text = std::fs::read(certificate_path("v1-gap-square")).unwrap();
    let mut certificate: serde_json::Value = serde_json::from_slice(&text).unwrap();
    certificate["gap"] = serde_json::json!({ "scale": "0.7", "witness": ["0.5", "0"] });
    let file = coq(certificate.to_string().as_bytes()).unwrap().unwrap();
    assert!(file.text.contains("witness := (0.5, 0.001953125)."));
    assert_eq!(file.statement.witness.unwrap(), ["0.5", "0.001953125"]);
}

#[test]
fn a_small_cover_far_from_the_origin_is_exported() {
    let text = exported(
        "region = { kind = 'disc', center = [1e30, -1e30], radius = 1e-20 }
        disc = [{ center = ['1e30 - 3e-20', -1e30], radius = 9e-20 }]",
    );
    assert!(text.unwrap().contains("Theorem cover"));
}

#[test]
fn what_cannot_be_exported_is_refused_with_the_reason() {
    for (name, reason) in [
        ("v1-exact-plane", "exact proof"),
        ("v1-exact-room", "convex"),
    ] {
        let error = coq(&std::fs::read(certificate_path(name)).unwrap()).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
    let family = coq(br#"{ "format": "covercert certificate", "version": 2 }"#).unwrap_err();
    assert!(family.message().contains("family"), "{family}");
    assert!(coq(b"{}").unwrap().is_err());
}

#[test]
fn the_command_writes_only_what_coqc_can_read() {
    let folder = tempfile::tempdir().unwrap();
    let export = |certificate: &str, name: &str| {
        let path = folder.path().join(name);
        let mut command = covercert(&["export", certificate, "--coq", "-o"]);
        (command.arg(&path).fed("{}").status.code(), path.exists())
    };
    assert_eq!(
        export(&certificate_path("v1-gap-square"), "Gap.v"),
        (Some(0), true)
    );
    assert_eq!(
        export(&certificate_path("v1-gap-square"), "a-gap.v"),
        (Some(2), false)
    );
    assert_eq!(export("-", "Rejected.v"), (Some(1), false));
}
