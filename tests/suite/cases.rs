//! Covers with known answers.

use covercert::claim::Status;
use covercert::prove::{Options, Undecided, Verdict, bound, decide};
use covercert::{CoverFile, certify, check, verify};

use crate::common::{ROOT, case_path, k_fold};

const UNIT_SQUARE: &str =
    "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }";
const UNIT_DISC: &str = "region = { kind = 'disc', center = [0, 0], radius = 1 }";

fn case(name: &str) -> CoverFile {
    CoverFile::read(case_path(name)).unwrap()
}

/// The verdict, whose certificate must check.
fn certified_verdict(file: &CoverFile, k: usize) -> Verdict {
    let options = k_fold(k);
    let decision = decide(&file.cover().unwrap(), &options).unwrap();
    let certificate = certify::decision(file, &decision, 30, &options)
        .unwrap()
        .unwrap();
    let statement = check::check(certificate.as_bytes()).unwrap();
    assert_eq!(
        statement.covered_at.as_deref() == Some("1"),
        decision.verdict == Verdict::Covered
    );
    decision.verdict
}

fn verdict(region: &str, shapes: &str) -> Verdict {
    certified_verdict(
        &CoverFile::parse("test", &format!("{region}\n{shapes}")).unwrap(),
        1,
    )
}

#[test]
fn each_case_has_its_verdict_and_density() {
    let table = std::fs::read_to_string(format!("{ROOT}/tests/data/cases/expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, expected, density, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let found = verify(&case(name), 30, &Options::default()).unwrap();
        let allowed: &[Verdict] = match expected {
            "gap" => &[Verdict::Gap],
            "tight" => &[Verdict::Tight, Verdict::Covered],
            _ => &[Verdict::Covered],
        };
        assert!(allowed.contains(&found.decision.verdict), "{name}");
        assert_eq!(
            certified_verdict(&case(name), 1),
            found.decision.verdict,
            "{name}"
        );
        assert!(
            found
                .claims
                .iter()
                .all(|claim| claim.status == Status::Holds),
            "{name}"
        );
        // All densities have one digit before the point, so they compare as text.
        let (lower, upper) = (found.density.lower(), found.density.upper());
        assert!(
            density == "-" || (lower.as_str() <= density && density <= upper.as_str()),
            "{name}"
        );
        assert_eq!(lower[..31], upper[..31], "{name}");
    }
}

#[test]
fn a_gap_of_any_size_is_a_gap() {
    let plane = "region = { kind = 'plane', periods = [[2, 0], [1, 'sqrt(3)']] }";
    for size in [
        "1e-17",
        "1e-31",
        "1e-39",
        "1e-200",
        "1e-1000",
        "1e-1000*1e-1000",
    ] {
        let hexagonal = |sign| {
            verdict(
                plane,
                &format!("disc = [{{ center = [0, 0], radius = '2/sqrt(3) {sign} {size}' }}]"),
            )
        };
        assert_eq!(
            (hexagonal("-"), hexagonal("+")),
            (Verdict::Gap, Verdict::Covered),
            "{size}"
        );
        let seam = |sign| {
            let second = format!(
                "{{ apex = [0, 0], radius = 2, start = '0.7 rad {sign} {size}', angle = '1 rad' }}"
            );
            verdict(
                UNIT_SQUARE,
                &format!(
                    "sector = [{{ apex = [0, 0], radius = 2, start = 0, angle = '0.7 rad' }}, {second}]"
                ),
            )
        };
        assert_eq!(
            (seam("+"), seam("-")),
            (Verdict::Gap, Verdict::Covered),
            "{size}"
        );
    }
}

#[test]
fn edges_shared_at_any_angle_are_exact() {
    for angle in [
        "0.3 rad",
        "12.3456789 deg",
        "atan(1/7)",
        "sqrt(2)/3 rad",
        "2^(1/3)/2 rad",
        "pi/17",
    ] {
        let fan = format!(
            "define = {{ a = '{angle}' }}\nsector = [{{ apex = [0, 0], radius = 2, start = 0, angle = 'a' }}, \
             {{ apex = [0, 0], radius = 'sqrt(2)', start = 'a', angle = '90 deg - a' }}]"
        );
        assert_eq!(verdict(UNIT_SQUARE, &fan), Verdict::Covered, "{angle}");
    }
}

#[test]
fn round_regions_may_share_their_outline() {
    let wedges = |angle| {
        format!(
            "sector = [{{ apex = [0, 0], radius = 1, start = '10 deg', angle = '{angle}', rotate = {{ about = [0, 0], copies = 7 }} }}]"
        )
    };
    for (shapes, expected) in [
        ("disc = [{ center = [0, 0], radius = 1 }]", Verdict::Covered),
        (
            "disc = [{ center = [0.6, 0.8], radius = 2 }]",
            Verdict::Covered,
        ),
        ("disc = [{ center = [1e-50, 0], radius = 1 }]", Verdict::Gap),
        (
            "ellipse = [{ center = [0, 0], semi_axes = [3, 1], rotation = '20 deg' }]",
            Verdict::Covered,
        ),
        (
            "disc = [{ center = [0.5, 0], radius = 'sqrt(3)/2', rotate = { about = [0, 0], copies = 3 } }]",
            Verdict::Covered,
        ),
        (
            "disc = [{ center = [0, 0], radius = 0.5 }, { center = ['sqrt(3)/2', 0], radius = 0.5, rotate = { about = [0, 0], copies = 6 } }]",
            Verdict::Covered,
        ),
        (
            "sector = [{ apex = [1, -0.5], radius = 1.9, start = '300 deg', angle = '330 deg' }]\ndisc = [{ center = [-1, -0.5], radius = 1.7 }]",
            Verdict::Covered,
        ),
        (&wedges("2*pi/7"), Verdict::Covered),
        (&wedges("2*pi/7 - 1e-60"), Verdict::Gap),
    ] {
        assert_eq!(verdict(UNIT_DISC, shapes), expected, "{shapes}");
    }
}

#[test]
fn a_sector_edge_may_be_a_tangent_of_a_round_region() {
    for turn in [0, 17, 200] {
        let sector = |angle: &str| {
            let apex = format!(
                "['sqrt(2)*cos({turn} deg + 225 deg)', 'sqrt(2)*sin({turn} deg + 225 deg)']"
            );
            format!(
                "[[sector]]\napex = {apex}\nradius = 3\nstart = '{turn} deg'\nangle = '{angle}'"
            )
        };
        assert_eq!(verdict(UNIT_DISC, &sector("90 deg")), Verdict::Covered);
        assert_eq!(verdict(UNIT_DISC, &sector("300 deg")), Verdict::Covered);
        assert_eq!(verdict(UNIT_DISC, &sector("90 deg - 1e-50")), Verdict::Gap);
    }
}

#[test]
fn awkward_polygons_are_followed_exactly() {
    let disc = "disc = [{ center = [0, 0], radius = 5 }]";
    for (outline, expected) in [
        (
            "vertices = [[0, 0], [3, 0], [3, 0], [3, 2], [3, 4], [0, 4], [0, 0]]",
            Verdict::Covered,
        ),
        (
            "vertices = [[0, 0], [3, 0], [1, 1], [3, 4], [0.3, 0.4], [0.15, 0.2], [0, 0]]",
            Verdict::Covered,
        ),
        (
            "vertices = [[0, 0], [3, 0], [3, 1], [9, 1], [3, '1 + 1e-25'], [3, 4], [0, 4]]",
            Verdict::Gap,
        ),
        (
            "vertices = [[0, 0], [3, 0], [3, 4], [0, 4]]\nmore = [{ vertices = [[0, 1], [-3, 4], [-3, 0], [0, 0]] }]",
            Verdict::Covered,
        ),
        ("vertices = [[0, 0], [5, 0], [5, 1e-30]]", Verdict::Gap),
        (
            "vertices = [[0, 0], [3, 0], [3, 4]]\nmore = [{ vertices = [[7, 7], [8, 7], [8, 8]] }]",
            Verdict::Gap,
        ),
    ] {
        let file = CoverFile::parse(
            "test",
            &format!("{disc}\n[region]\nkind = 'polygon'\n{outline}"),
        )
        .unwrap();
        assert_eq!(certified_verdict(&file, 1), expected, "{outline}");
    }
}

#[test]
fn a_witness_may_be_all_but_level_with_a_repeated_vertex() {
    let text = "region = { kind = 'polygon', vertices = [[7, 7], [8, 7], [8, 8], [7, 8], [7, 7]] }
        disc = [{ center = [8, 8], radius = 'sqrt(2) - 1e-60' }]";
    let file = CoverFile::parse("test", text).unwrap();
    assert_eq!(certified_verdict(&file, 1), Verdict::Gap);
    let found = bound(&file.cover().unwrap(), 30, &Options::default()).unwrap();
    assert_eq!(
        found.unwrap().density_bound(),
        "6.283185307179586476925286766560"
    );
}

#[test]
fn a_reflex_sector_counts_once() {
    let sector = "{ apex = [0.5, -0.1], radius = 3, start = '-60 deg', angle = '300 deg' }";
    for (copies, expected) in [(1, Verdict::Gap), (2, Verdict::Covered)] {
        let text = format!(
            "{UNIT_SQUARE}\nsector = [{}]",
            vec![sector; copies].join(", ")
        );
        assert_eq!(
            certified_verdict(&CoverFile::parse("test", &text).unwrap(), 2),
            expected
        );
    }
}

#[test]
fn whole_degrees_make_ellipses_exact() {
    for phi in ["18 deg", "2*atan(77/500)"] {
        let mut file = case("e3-6-2");
        file.set("phi", phi).unwrap();
        assert_eq!(certified_verdict(&file, 1), Verdict::Covered, "{phi}");
    }
}

#[test]
fn scales_are_right_to_a_hundred_digits() {
    let text = format!("{UNIT_DISC}\ndisc = [{{ center = [0.3, 0.4], radius = 7 }}]");
    let found = bound(
        &CoverFile::parse("test", &text).unwrap().cover().unwrap(),
        100,
        &Options::default(),
    )
    .unwrap()
    .unwrap();
    // 1.5/7, and the density 49 · (1.5/7)².
    let digits = format!("0.2{}", "142857".repeat(17));
    assert_eq!(found.scale.lower()[..102], digits[..102]);
    assert_eq!(found.density_bound(), format!("2.25{}1", "0".repeat(97)));
}

#[test]
fn an_ellipse_that_touches_a_round_region_is_tight() {
    let text = format!("{UNIT_DISC}\nellipse = [{{ center = [0, 0.1], semi_axes = [1.08, 1.1] }}]");
    let file = CoverFile::parse("test", &text).unwrap();
    assert_eq!(certified_verdict(&file, 1), Verdict::Tight);
    let found = bound(&file.cover().unwrap(), 60, &Options::default())
        .unwrap()
        .unwrap();
    assert!(
        found
            .scale
            .upper()
            .starts_with(&format!("1.{}", "0".repeat(60)))
    );
}

#[test]
fn tiny_patches_on_a_long_edge_are_proved() {
    let text = "region = { kind = 'polygon', vertices = [[0, 0], [0, 2], [1, 2], [1, 1], [2, 1], [2, 0]], \
                holes = [[[0.3, 0.3], [0.6, 0.3], [0.4, 0.6]]] }\n\
                disc = [{ center = [0.500000000000007, 0.500000000000007], radius = 1 }, \
                { center = [1.500000000000002, 0.499999999999992], radius = 1 }, \
                { center = [0.499999999999991, 1.500000000000002], radius = 1 }]";
    let cover = CoverFile::parse("test", text).unwrap().cover().unwrap();
    for digits in 9..32 {
        let found = bound(&cover, digits, &Options::default()).unwrap().unwrap();
        assert!(found.scale.lower().starts_with("0.70710678"));
    }
}

#[test]
fn a_spent_budget_is_undecided() {
    let cover = case("hexagonal").cover().unwrap();
    let late = Options::default().with_timeout(std::time::Duration::ZERO);
    let (mut coarse, mut small) = (Options::default(), Options::default());
    (coarse.max_bits, small.max_cells) = (64, 1);
    for (options, flag) in [
        (&late, "--timeout"),
        (&coarse, "--max-bits"),
        (&small, "--max-cells"),
    ] {
        let decision = decide(&cover, options).unwrap();
        assert_eq!(decision.verdict, Verdict::Undecided);
        assert!(decision.reason.unwrap().contains(flag));
    }
    assert_eq!(
        bound(&cover, 30, &late).unwrap().unwrap_err(),
        Undecided::Time
    );
}
