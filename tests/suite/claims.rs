//! Each kind of claim, with a true case and a near miss.

use std::process::Output;

use serde_json::Value;

use crate::common::{Finish, covercert, model_text, printed_json};

const TRIANGLE: &str = r#"[[0, 0], [2, 0], [1, "sqrt(3)"]]"#;

/// Verifies a file with one more claim, whose keys are separated by semicolons.
fn verify(file: &str, claim: &str) -> Output {
    let text = format!("{file}\n[[claim]]\n{}\n", claim.replace("; ", "\n"));
    covercert(&["verify", "-", "--json"]).fed(text)
}

#[track_caller]
fn judged(file: &str, claim: &str, status: &str, words: &str) -> Value {
    let output = verify(file, claim);
    let report = printed_json(&output);
    let judgement = report["claims"].as_array().unwrap().last().unwrap();
    assert_eq!(judgement["status"], status, "{claim}: {judgement}");
    assert!(
        judgement["detail"].as_str().unwrap().contains(words),
        "{claim}: {judgement}"
    );
    assert!(status != "refuted" || output.status.code() == Some(1));
    judgement.clone()
}

#[test]
fn a_formula_is_proved_or_agrees_or_is_refuted() {
    let file = model_text("A-1");
    let claim = |formula| format!("quantity = 'density'; formula = '{formula}'");
    assert_eq!(
        judged(&file, &claim("2*pi/sqrt(27)"), "holds", "proved")["basis"],
        "proof"
    );
    let cube_roots = claim("2^(1/3)*4^(1/3)*pi/sqrt(27)");
    assert_eq!(
        judged(&file, &cube_roots, "holds", "agrees to 60")["basis"],
        "agreement"
    );
    judged(&file, &claim("2*pi/sqrt(27) + 1e-20"), "refuted", "1.0e-20");
    judged(
        &file,
        &claim("2*pi/sqrt(27) + 1e-200"),
        "refuted",
        "1.0e-200",
    );
    judged(
        &file,
        &claim("1/(3*R^2 - 4)"),
        "refuted",
        "division by zero",
    );
    judged(&file, &claim("0.9"), "refuted", "below 1");
}

#[test]
fn a_definition_cannot_stand_in_for_the_measured_density() {
    let file = model_text("A-1").replace("[define]", "[define]\ndensity = 1.5");
    judged(
        &file,
        "quantity = 'density'; formula = 'density'",
        "refuted",
        "1.2091",
    );
}

#[test]
fn a_printed_value_is_judged_to_its_last_digit() {
    let file = model_text("A-1");
    for (quantity, printed, status, truncated) in [
        ("density", "'1.2092'", "holds", false),
        ("density", "1.20920", "holds", false),
        ("density", "'1.2091'", "holds", true),
        ("density", "'1.2093'", "refuted", false),
        ("density", "1.2090", "refuted", false),
        ("density", "'1.2092000'", "refuted", false),
        ("-density", "'-1.2091'", "holds", true),
        ("-density", "'-1.2093'", "refuted", false),
        ("1000*R", "'1.15e3'", "holds", false),
        ("atan(R)", "'49.1°'", "holds", false),
        ("atan(R)", "'49.2 deg'", "refuted", false),
        ("1.25", "'1.2'", "holds", false),
        ("1.25", "'1.3'", "holds", false),
        ("1.3", "'1.2'", "refuted", false),
    ] {
        let judgement = judged(
            &file,
            &format!("quantity = '{quantity}'; printed = {printed}"),
            status,
            "it is",
        );
        assert_eq!(
            judgement["detail"].as_str().unwrap().contains("truncated"),
            truncated,
            "{printed}"
        );
    }
}

#[test]
fn a_bound_has_no_tolerance() {
    let file = model_text("E3(6,2)");
    judged(
        &file,
        "quantity = 'density'; at_most = 1.07861",
        "holds",
        "",
    );
    judged(
        &file,
        "quantity = 'density'; at_most = 1.0786",
        "refuted",
        "1.0786097",
    );
    judged(
        &file,
        "quantity = 'density'; at_least = 1.0786",
        "holds",
        "",
    );
    judged(
        &file,
        "quantity = 'density'; at_least = 1.07861",
        "refuted",
        "",
    );
}

#[test]
fn a_claim_may_set_and_restrict_parameters() {
    let file = model_text("M1");
    let edge = "quantity = 'shapes_per_length'; formula = '2*sin(alpha)'";
    judged(
        &file,
        &format!("{edge}; at = {{ R = '1/sin(alpha)' }}"),
        "holds",
        "",
    );
    judged(&file, edge, "refuted", "");
    judged(
        &file,
        &format!("{edge}; given = 'R*sin(alpha) >= 1'"),
        "holds",
        "says nothing",
    );
    judged(
        &file,
        &format!("{edge}; at = {{ R = 9 }}"),
        "undecided",
        "requirement",
    );
}

#[test]
fn a_minimum_and_its_place_are_judged() {
    let file = model_text("A-2");
    let least = |claim, status, words| {
        judged(
            &file,
            &format!("quantity = 'density'; minimum_over = 'alpha'; {claim}"),
            status,
            words,
        )
    };
    least("formula = '11*pi/(18*sqrt(3))'", "holds", "agrees to");
    least("formula = '11*pi/(18*sqrt(3)) + 1e-9'", "refuted", "");
    assert_eq!(
        least("printed = '1.1085'", "refuted", "1.10843")["basis"],
        "proof"
    );
    assert_eq!(
        least("printed = '1.1083'", "refuted", "1.10843")["basis"],
        "formula"
    );
    assert_eq!(least("at_most = 1.1085", "holds", "")["basis"], "proof");
    let place = "minimum_over = ['alpha']; minimum_of = 'density'; quantity = 'r/R'";
    judged(&file, &format!("{place}; printed = '0.1796'"), "holds", "");
    judged(
        &file,
        &format!("{place}; printed = '0.1797'"),
        "refuted",
        "",
    );
    judged(
        &file,
        &format!("{place}; formula = '1/sqrt(31)'"),
        "holds",
        "agrees to",
    );
}

#[test]
fn a_minimum_is_not_confirmed_by_a_wrong_formula_or_a_gap() {
    let claim = "quantity = 'density'; minimum_over = 'alpha'; at_most = 1.11";
    judged(
        &model_text("A-2").replace("(5 +", "(4.9 +"),
        claim,
        "undecided",
        "formula",
    );
    let shrunken = model_text("A-2")
        .replace("name = \"A-2\"", "grow = 0.99")
        .replace("pi/(6", "0.99^2*pi/(6");
    judged(&shrunken, claim, "undecided", "not proved to cover");
}

#[test]
fn a_trend_is_judged_against_the_neighbours() {
    for (trend, alpha, status) in [
        ("decreasing", "10 deg", "holds"),
        ("increasing", "10 deg", "refuted"),
        ("increasing", "29 deg", "holds"),
        ("convex", "20 deg", "holds"),
        ("concave", "20 deg", "refuted"),
    ] {
        let file = model_text("A-2").replace("atan(2/sqrt(27))", alpha);
        judged(
            &file,
            &format!("quantity = 'density'; trend = '{trend}'; along = 'alpha'"),
            status,
            "equal steps",
        );
    }
}

#[test]
fn a_class_needs_a_regular_tile_covered_like_all_others() {
    let class = |class, tile| format!("class = '{class}'; tile = {tile}");
    let file = model_text("E3(6,2)");
    judged(&file, &class("COV_3(6, 2)", TRIANGLE), "holds", "COV3(6,2)");
    judged(&file, &class("COV3(6,3)", TRIANGLE), "refuted", "COV3(6,2)");
    judged(
        &file,
        &class("COV3(4,2)", "[[0, 0], [1, 0], [1, 'sqrt(3)']]"),
        "refuted",
        "not a regular",
    );
    let rhombus = "[[0, 0], [2, 0], [3, 'sqrt(3)'], [1, 'sqrt(3)']]";
    judged(
        &file,
        &class("COV4(10,2)", rhombus),
        "refuted",
        "not a regular",
    );
    let disc = |center, radius| format!("\n[[disc]]\ncenter = {center}\nradius = {radius}");
    let lattice = "region = { kind = 'plane', periods = [[2, 0], [1, 'sqrt(3)']] }";
    let lopsided = lattice.to_owned() + &disc("[0, 0]", 1.2) + &disc("[0.5, 0.1]", 0.1);
    judged(
        &lopsided,
        &class("COV3(4,2)", TRIANGLE),
        "refuted",
        "holds 4 shapes and another holds 3",
    );
    let with = |center| lopsided.clone() + &disc(center, 0.1);
    judged(
        &with("[0.5, -0.1]"),
        &class("COV3(4,2)", TRIANGLE),
        "holds",
        "",
    );
    judged(
        &with("[0.5, -0.1001]"),
        &class("COV3(4,2)", TRIANGLE),
        "refuted",
        "lie differently",
    );
    let incommensurate = "[[0, 0], ['pi', 0], ['pi', 'pi'], [0, 'pi']]";
    judged(
        &model_text("C4(4,1)"),
        &class("COV4(4,1)", incommensurate),
        "undecided",
        "in step",
    );
}

#[test]
fn a_designation_counts_shares_of_discs() {
    let file = model_text("SA-2");
    judged(&file, "designation = 'Cov_F(2: 1/12, 1/6)'", "holds", "");
    judged(
        &file,
        "designation = 'Cov_F(2: 1_6, 1_12)'",
        "refuted",
        "Cov_F(2: 1_12, 1_6)",
    );
    judged(
        &file,
        "designation = 'Cov_F(3, 2)'",
        "refuted",
        "Cov_F(2, 2)",
    );
    judged(
        &file,
        "designation = 'Cov_F(1: 1_4)'; fragment = [[0, 0], [0.1, 0], [0, 0.1]]",
        "refuted",
        "not typical",
    );
    judged(&file, "proportions = '2:4'", "holds", "1:2");
    judged(&file, "proportions = '2:1'", "refuted", "1:2");
}

#[test]
fn properties_fail_by_a_hair() {
    for (height, radius, property, status) in [
        ("1", "1", "equal_shapes", "holds"),
        ("1", "1 + 1e-120", "equal_shapes", "refuted"),
        ("1.01", "1", "no_center_inside", "holds"),
        ("1 - 1e-120", "1", "no_center_inside", "refuted"),
        ("1", "1", "twice_mirrored_plane", "holds"),
        ("1.01", "1", "twice_mirrored_plane", "refuted"),
        ("1", "1", "covers", "holds"),
        ("1", "0.1", "covers", "refuted"),
    ] {
        let band = format!(
            "region = {{ kind = 'strip', width = 1, period = 1 }}\n\
             disc = [{{ center = [0, 0], radius = 1 }}, {{ center = [0.5, '{height}'], radius = '{radius}' }}]"
        );
        judged(&band, &format!("property = '{property}'"), status, "");
    }
}

#[test]
fn a_malformed_claim_is_bad_input() {
    for (claim, words) in [
        ("quantity = 'density'", "claims nothing"),
        ("quantity = 'densty'; formula = 1", "did you mean `density`"),
        (
            "quantity = 'density'; formula = 1; printed = 1",
            "already has `formula`",
        ),
        ("quantity = 'density'; formla = 1", "did you mean `formula`"),
        (
            "quantity = 'shapes_per_length'; formula = 1",
            "only a strip",
        ),
        ("quantity = 'density'; printed = 'pi'", "as it was printed"),
        (
            "quantity = 'density'; printed = 1; at = { beta = 1 }",
            "no parameter `beta`",
        ),
        (
            "quantity = 'density'; printed = 1; minimum_over = 'R'",
            "has a min and a max",
        ),
        (
            "quantity = 'density'; formula = 'R'; minimum_over = 'alpha'",
            "cannot depend",
        ),
        (
            "quantity = '2*density'; printed = 1; minimum_over = 'alpha'",
            "only by itself",
        ),
        ("class = 'COV3(4,2)'", "`tile` is missing"),
        (
            "class = 'COV3(4,2)'; tile = [[0, 0], [1, 0], [2, 0]]",
            "convex",
        ),
        ("designation = 'Cov_F(2: 1_0, 1_6)'", "shares"),
        (
            "property = 'no_centre_inside'",
            "did you mean `no_center_inside`",
        ),
        ("property = 'no_center_inside'", "not one"),
    ] {
        let output = verify(&model_text("A-2"), claim);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{claim}");
        assert!(
            message.contains(words) && message.contains("-->"),
            "{claim}: {message}"
        );
    }
}

const LATTICE: &str = "parameters = { x = { value = 0.5, min = 0, max = 1 } }\n\
    region = { kind = 'plane', periods = [[1, 0], [0, 1]] }\n\
    disc = [{ center = [0, 0], radius = 1 }]";

#[test]
fn classes_are_ordered_by_their_exact_areas() {
    let file = "region = { kind = 'plane', periods = [[3, 0], [0, 1]] }\n\
        define = { r = '1.3 + 1e-20' }\n\
        disc = [{ center = [0, 0], radius = 1.3 }, { center = [1, 0], radius = 'r' }, { center = [2, 0], radius = 'r' }]";
    judged(file, "proportions = '2:1'", "holds", "2:1");
    judged(file, "proportions = '1:2'", "refuted", "2:1");
}

#[test]
fn a_bound_on_a_minimum_has_no_tolerance() {
    for (quantity, bound, status) in [
        ("1e-13*(2 + sin(40*x))", "at_least = 2.5e-13", "refuted"),
        ("1e-13*(2 + sin(40*x))", "at_least = 0.99e-13", "holds"),
        ("1e-13*(2 + sin(40*x))", "formula = 1.01e-13", "refuted"),
        ("x*x - x + 1/4", "at_most = -1e-13", "undecided"),
        ("x*x - x + 1/4", "at_most = 0", "holds"),
        ("x*x - x + 1/4", "at_least = 1e-40", "refuted"),
        ("x + 1", "at_least = '1 + 1e-16'", "refuted"),
        ("x + 1", "at_most = 1", "holds"),
    ] {
        let claim = format!("quantity = '{quantity}'; minimum_over = 'x'; {bound}");
        judged(LATTICE, &claim, status, "");
    }
}

#[test]
fn an_inequality_is_never_accepted_on_agreement() {
    let two = "2^(1/3)*4^(1/3)";
    let bound = format!("quantity = '{two}'; at_most = 2");
    judged(LATTICE, &bound, "undecided", "too near");
    let trend = format!("quantity = 'x*({two} - 2)'; trend = 'increasing'; along = 'x'");
    judged(LATTICE, &trend, "undecided", "");
    let hairline = LATTICE.replace("radius = 1", "radius = 'sqrt(1/2) - 1e-40'");
    judged(
        &hairline,
        "property = 'covers'",
        "refuted",
        "no shape holds",
    );
}
