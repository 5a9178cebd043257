//! Families and claims at the edge of what may be said: no false theorem, and no true one refuted.

use covercert::CoverFile;
use covercert::check::check;
use covercert::claim::{Basis, Status};
use covercert::families::{Options, Report, Verdict, prove};
use covercert::prove::decide;
use serde_json::Value;

use crate::common::{Finish, ROOT, covercert, printed_json};

use Status::{Holds, Refuted, Undecided};

const SQUARE: &str = "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }";

fn path(name: &str) -> String {
    format!("{ROOT}/tests/data/theorems/{name}")
}

fn stored(name: &str) -> CoverFile {
    CoverFile::parse(name, &std::fs::read_to_string(path(name)).unwrap()).unwrap()
}

/// One disc of radius `a`, from 1 to 3, over the square.
fn growing_disc(before: &str, claims: &[&str]) -> CoverFile {
    let claims: Vec<_> = claims
        .iter()
        .map(|claim| format!("{{ {claim} }}"))
        .collect();
    let text = format!(
        "{before}\nparameters = {{ a = {{ value = 2, min = 1, max = 3 }} }}\n{SQUARE}
         disc = [{{ center = [0.5, 0.5], radius = 'a' }}]\nclaim = [{}]",
        claims.join(", ")
    );
    parsed(&text)
}

fn parsed(text: &str) -> CoverFile {
    CoverFile::parse("family.toml", text).unwrap()
}

/// Whatever it says holds by proof must stand in a certificate that passes.
#[track_caller]
fn report(file: &CoverFile) -> Report {
    let mut options = Options::default();
    options.max_boxes = 60;
    let report = prove(file, &options).unwrap();
    if let Some(family) =
        (report.certificate.as_ref()).and_then(|text| check(text.as_bytes()).unwrap().family)
    {
        let proved = report
            .claims
            .iter()
            .filter(|claim| (claim.status, claim.basis) == (Holds, Some(Basis::Proof)));
        assert!(
            proved
                .map(|claim| &claim.name)
                .eq(family.claims.iter().map(|claim| &claim.name)),
            "{report:?}"
        );
    }
    report
}

fn statuses(report: &Report) -> Vec<Status> {
    report.claims.iter().map(|claim| claim.status).collect()
}

/// `verify` finds a gap at the member that refutes the family.
#[track_caller]
fn assert_refuted(file: &CoverFile) {
    let (report, mut member) = (report(file), file.clone());
    assert_eq!(report.verdict, Verdict::Refuted, "{report:?}");
    for (name, value) in &report.counterexample.unwrap().parameters {
        member.set(name, value).unwrap();
    }
    let decision = decide(&member.cover().unwrap(), &Default::default()).unwrap();
    assert_eq!(decision.verdict, covercert::prove::Verdict::Gap);
}

#[test]
fn a_sample_outside_its_range_merges_no_images_for_free() {
    let forged = std::fs::read(path("sample-out-of-range.json")).unwrap();
    assert!(check(&forged).is_err());
}

#[test]
fn a_sign_proved_under_a_false_step_serves_no_other_plan() {
    let found = report(&stored("stale-goal.toml"));
    assert_eq!(found.verdict, Verdict::Proved);
    assert_ne!(statuses(&found), [Holds]);
}

#[test]
fn a_claim_is_judged_at_members_alone() {
    let mut file = stored("own-value-outside.toml");
    assert_eq!(statuses(&report(&file)), [Refuted]);
    file.set_range("a", "2", "3").unwrap();
    assert_eq!(statuses(&report(&file)), [Holds]);

    let mut file = growing_disc(
        "",
        &[
            "quantity = 'a', printed = '2.7'",
            "proportions = '1:2'",
            "quantity = 'a', trend = 'increasing', along = 'a'",
            "quantity = 'a', at = { a = 30 }, formula = 30",
            "quantity = 'a', at = { a = 30 }, formula = 5",
        ],
    );
    file.set_range("a", "2.5", "3").unwrap();
    assert_eq!(
        statuses(&report(&file)),
        [Undecided, Undecided, Holds, Undecided, Undecided]
    );
}

#[test]
fn a_structure_claim_is_tested_for_what_it_says() {
    let gappy = report(&stored("congruent-with-gap.toml"));
    assert_eq!(
        (gappy.verdict, statuses(&gappy)),
        (Verdict::Refuted, vec![Holds])
    );
    let unequal = report(&stored("unequal.toml"));
    assert_eq!(
        (unequal.verdict, statuses(&unequal)),
        (Verdict::Proved, vec![Refuted])
    );
    let drifting = parsed(
        "parameters = { y = { value = 0, min = -0.5, max = 0.5 } }
         region = { kind = 'strip', width = 1, period = 1 }
         disc = [{ center = [0, 'y'], radius = 2 }]
         claim = [{ property = 'no_center_inside' }, { property = 'no_center_inside', given = 'y <= 0' }]",
    );
    assert_eq!(statuses(&report(&drifting)), [Refuted, Holds]);
}

#[test]
fn a_minimum_rests_on_no_formula_that_is_not_proved() {
    let found = report(&stored("minimum-of-false-formula.toml"));
    assert_eq!(
        (found.verdict, found.claims[0].status),
        (Verdict::Proved, Refuted)
    );
    assert!(!statuses(&found).contains(&Holds), "{found:?}");
    // These are true of the shapes, and false of the formula.
    let true_ones = growing_disc(
        "",
        &[
            "quantity = 'density', formula = 'pi*(4 + 10*(a - 2)^2)'",
            "quantity = 'density', minimum_over = 'a', printed = '3.1416'",
            "quantity = 'a', minimum_of = 'density', minimum_over = 'a', printed = '1.00'",
            "quantity = 'density', minimum_over = 'a', at_least = 3",
        ],
    );
    assert_eq!(
        statuses(&report(&true_ones)),
        [Refuted, Undecided, Undecided, Holds]
    );
}

#[test]
fn each_kind_of_claim_goes_into_the_certificate() {
    let claims = [
        "quantity = 'density', formula = 'pi*a^2'",
        "quantity = 'density', at_most = 15, given = 'a <= 2'",
        "quantity = 'density', at = { a = 1 }, printed = '3.1416'",
        "quantity = 'max(a, 2*a - 2)', trend = 'increasing', along = 'a'",
        "quantity = 'density', minimum_over = 'a', printed = '3.14'",
        "quantity = '(a - sqrt(2))^2 + 1', minimum_over = 'a', at_most = 1.001",
        "quantity = 'a', minimum_of = '(a - sqrt(2))^2', minimum_over = 'a', printed = '1.4142'",
        "property = 'covers', at = { a = 1 }",
        "property = 'covers', given = 'a >= 2'",
        "property = 'equal_shapes'",
    ];
    let found = report(&growing_disc("", &claims));
    assert_eq!(statuses(&found), [Holds; 10], "{found:?}");
    let statement = check(found.certificate.unwrap().as_bytes())
        .unwrap()
        .to_string();
    assert!(
        statement.contains("density ≤ 15, given a <= 2"),
        "{statement}"
    );
}

#[test]
fn a_minimum_runs_through_its_range_though_the_parameter_is_set() {
    let mut file = growing_disc(
        "",
        &["quantity = 'density', minimum_over = 'a', at_least = 12"],
    );
    file.set("a", "3").unwrap();
    assert_eq!(statuses(&report(&file)), [Refuted]);
}

#[test]
fn a_trend_speaks_of_each_unbroken_stretch() {
    let file = stored("trend-across-pole.toml");
    assert_eq!(statuses(&report(&file)), [Holds]);
    let own = covercert::verify(&file, 10, &Default::default()).unwrap();
    assert_eq!(own.claims[0].status, Holds);
    let wrong_way = growing_disc(
        "require = '(a - 1.9995)^2 > 1e-8'",
        &["quantity = '1/(a - 1.9995)', trend = 'increasing', along = 'a'"],
    );
    assert_eq!(statuses(&report(&wrong_way)), [Refuted]);
}

#[test]
fn a_claim_about_no_member_never_holds() {
    assert_eq!(
        statuses(&report(&stored("no-member.toml"))),
        [Undecided, Undecided, Holds, Undecided]
    );
    let nobody = growing_disc(
        "",
        &[
            "property = 'covers', given = 'a > 3'",
            "property = 'equal_shapes', given = ['a > 2', 'a < 2']",
            "quantity = 'a', trend = 'decreasing', along = 'a', given = 'a > 5'",
            "quantity = 'a', minimum_over = 'a', at_least = 9, given = 'a > 5'",
            "proportions = '1', at = { a = 2 }, given = 'a > 2'",
        ],
    );
    assert_eq!(statuses(&report(&nobody)), [Undecided; 5]);
}

#[test]
fn images_that_verify_merges_are_merged_in_a_family() {
    assert_refuted(&stored("two-readings.toml"));
    // Each disc alone misses two corners of the square by a hair.
    assert_refuted(&parsed(&format!(
        "parameters = {{ t = {{ value = 1, min = 1, max = 2 }} }}\n{SQUARE}
         [[disc]]
         center = ['1/2 - t*1e-101', 0.5]
         radius = 'sqrt(1/2)'
         translate = {{ by = ['2*t*1e-101', 0], copies = 2 }}"
    )));
}

#[test]
fn a_proof_says_when_it_leaves_near_copies_aside() {
    let family = |k: usize, require: &str| {
        parsed(&format!(
            "k = {k}\nrequire = '{require}'\nparameters = {{ t = {{ value = 0.1, min = 0, max = 0.2 }} }}\n{SQUARE}
             disc = [{{ center = ['1/2 + t', 0.5], radius = 1, rotate = {{ about = [0.5, 0.5], copies = 2 }} }}]
             claim = [{{ quantity = 'shapes', formula = 2 }}]"
        ))
    };
    let apart = report(&family(2, "t >= 1e-6"));
    assert_eq!((apart.verdict, &apart.except), (Verdict::Proved, &None));
    assert_eq!(apart.claims[0].detail, "proved for all parameters");
    assert_ne!(report(&family(2, "t > 0")).verdict, Verdict::Proved);
    let near = report(&family(1, "t > 0"));
    assert!(
        near.claims[0].detail.contains("but for images less than"),
        "{near:?}"
    );
    let mut certificate: Value = serde_json::from_str(&near.certificate.unwrap()).unwrap();
    let statement = check(certificate.to_string().as_bytes())
        .unwrap()
        .to_string();
    assert!(
        statement.contains("shapes = 2, but for images less than"),
        "{statement}"
    );
    certificate["claims"][0]["proof"]["but_near_copies"] = false.into();
    assert!(check(certificate.to_string().as_bytes()).is_err());
    // An end of a range is no such fringe: it is there to be tried.
    let mut file = family(1, "t > 0");
    file.set_range("t", "1e-101", "0.2").unwrap();
    assert_eq!(statuses(&report(&file)), [Refuted]);
}

#[test]
fn a_gap_at_every_member_is_found_however_thin() {
    let text = std::fs::read_to_string(path("gap-everywhere.toml")).unwrap();
    assert_refuted(&parsed(&text));
    assert_refuted(&parsed(&text.replace("1e-40", "1e-200")));
}

#[test]
fn an_isolated_bad_member_is_named() {
    let text = std::fs::read_to_string(path("one-bad-member.toml")).unwrap();
    assert_refuted(&parsed(&text));
    assert_refuted(&parsed(&text.replace("d^2*0.7", "d^3*0.3 + sin(d)/2")));
}

#[test]
fn a_sign_that_the_shapes_do_not_need_is_not_asked_for() {
    let found = report(&stored("sheared.toml"));
    assert_eq!(
        (found.verdict, statuses(&found)),
        (Verdict::Proved, vec![Holds])
    );
}

#[test]
fn meeting_points_may_pass_one_another_on_a_diagonal() {
    assert_eq!(
        report(&stored("quadrilateral.toml")).verdict,
        Verdict::Proved
    );
}

#[test]
fn the_search_for_a_minimum_stops_when_told() {
    let (file, options) = (stored("slow-minimum.toml"), Options::default());
    options.proof.monitor.cancel();
    let found = prove(&file, &options).unwrap();
    assert_eq!(
        (found.verdict, statuses(&found)),
        (Verdict::Partial, vec![Undecided])
    );
    let arguments = [
        "prove",
        &path("slow-minimum.toml"),
        "--timeout",
        "1",
        "--json",
    ];
    let found = printed_json(&covercert(&arguments).output().unwrap());
    assert!(
        ["proved", "partial"]
            .map(Value::from)
            .contains(&found["verdict"])
    );
    assert_ne!(found["claims"][0]["status"], "refuted");
}

#[test]
fn a_report_shows_every_condition_and_flag() {
    let long = format!("a <= 3{}", " + 0".repeat(40));
    let file = growing_disc(
        &format!("require = '{long}'"),
        &["name = 'small', quantity = 'a', at_most = 2, given = 'a <= 2'"],
    );
    let run = |arguments: &[&str]| {
        String::from_utf8(covercert(arguments).fed(file.to_toml()).stdout).unwrap()
    };
    for command in ["prove", "verify"] {
        assert!(run(&[command, "-"]).contains("small, given a <= 2: holds"));
    }
    let statement = check(report(&file).certificate.unwrap().as_bytes()).unwrap();
    assert!(run(&["prove", "-"]).contains(&long) && statement.to_string().contains(&long));
    for command in ["prove", "fuzz"] {
        let text = run(&[command, "-", "--k", "2", "--max-bits", "999"]);
        let line = text
            .lines()
            .find_map(|line| line.split_once("covercert verify"))
            .unwrap()
            .1;
        assert!(line.ends_with("--k 2 --max-bits 999"), "{text}");
    }
}
