//! The cover file: what it can say, and how it is refused.

use covercert::{CoverFile, ErrorKind, integrate};

const PLANE: &str = "[region]\nkind = 'plane'\nperiods = [[1, 0], [0, 1]]\n";
const DISC: &str = "[[disc]]\ncenter = [0, 0]\nradius = 1\n";

fn density(text: &str) -> f64 {
    integrate::density(
        &CoverFile::parse("test", text).unwrap().cover().unwrap(),
        20,
    )
    .unwrap()
    .to_f64()
}

fn polygon(outline: &str) -> String {
    format!("{DISC}[region]\nkind = 'polygon'\nvertices = {outline}\n")
}

#[test]
fn faults_have_a_place_a_cause_and_a_hint() {
    let disc = |fields: &str| format!("{PLANE}[[disc]]\ncenter = [0, 0]\n{fields}\n");
    let sector = |angle: &str| {
        format!("{PLANE}[[sector]]\napex = [0, 0]\nradius = 1\nstart = 0\nangle = {angle}\n")
    };
    let square = "[[0, 0], [4, 0], [4, 4], [0, 4]]";
    for (text, position, words) in [
        (disc("raduis = 1"), (6, 1), "did you mean `radius`"),
        (disc("radius = -1"), (6, 10), "must be positive"),
        (
            disc("radius = '1 + 1/(2 - 2)'"),
            (6, 15),
            "division by zero",
        ),
        (disc("radius = 2/3"), (6, 10), "in quotes"),
        (disc("radius = inf"), (6, 10), "decimal"),
        (disc("radius = 1e99999"), (6, 10), "exponent"),
        (
            disc("radius = '2*rho'\n[define]\nrh0 = 1"),
            (6, 13),
            "did you mean `rh0`",
        ),
        (
            disc("radius = 'a'\n[define]\na = 'b + 1'\nb = 'a'"),
            (8, 5),
            "a → b → a",
        ),
        (
            disc("radius = 1\n[define]\npi = 3"),
            (8, 1),
            "cannot be a name",
        ),
        (sector("60"), (8, 9), "\"60 deg\""),
        (sector("'361 deg'"), (8, 9), "at most 360°"),
        (
            format!("require = ['2 < r']\nparameters = {{ r = 1 }}\n{PLANE}{DISC}"),
            (1, 17),
            "not met",
        ),
        (
            format!("format = 2\n{PLANE}{DISC}"),
            (1, 10),
            "later covercert",
        ),
        (
            format!("{DISC}[region]\nkind = 'plane'\nperiods = [[1, 'sqrt(2)'], ['sqrt(2)', 2]]"),
            (6, 11),
            "zero area",
        ),
        (
            format!("{DISC}[region]\nkind = 'polgon'"),
            (5, 8),
            "did you mean `polygon`",
        ),
        (
            polygon("[[0, 0], [1, 1], [1, 0], [0, 1]]"),
            (6, 12),
            "crosses itself",
        ),
        (
            polygon("[[0, 0], [1, 1], [2, 2]]"),
            (6, 12),
            "touches itself",
        ),
        (
            polygon("[[0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2]]"),
            (6, 12),
            "touches itself",
        ),
        (
            polygon(&format!("{square}\nholes = [[[5, 5], [6, 5], [6, 6]]]")),
            (7, 9),
            "hole lies outside",
        ),
        (
            polygon(&format!(
                "{square}\nholes = [[[2, 2], [4, 1], [5, 2], [4, 3]]]"
            )),
            (7, 9),
            "hole lies outside",
        ),
        (
            polygon(&format!("{square}\nholes = [{square}]")),
            (6, 12),
            "given twice",
        ),
        (
            polygon(&format!(
                "{square}\nmore = [{{ vertices = [[1, 1], [2, 1], [2, 2]] }}]"
            )),
            (6, 12),
            "overlap",
        ),
        (
            format!("{PLANE}{DISC}[mirror]\nfragment = [[0, 0], [1, 0], [1, 1], [0, 1]]"),
            (8, 12),
            "do not tile",
        ),
    ] {
        let error = CoverFile::parse("test", &text)
            .and_then(|file| file.cover())
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.position(), Some(position), "{error}");
    }
}

#[test]
fn require_comes_before_the_faults_it_guards_against() {
    let text = format!(
        "require = ['r >= 1']\nparameters = {{ r = 0.5 }}\ndefine = {{ h = 'sqrt(r - 1)' }}\n{PLANE}{DISC}"
    );
    let mut file = CoverFile::parse("test", &text).unwrap();
    assert_eq!(
        file.cover().unwrap_err().kind(),
        ErrorKind::UnmetRequirement
    );
    file.set("r", "sin(30 deg)*2").unwrap();
    assert!(file.cover().is_ok());
    assert!(
        file.set("h", "1")
            .unwrap_err()
            .to_string()
            .contains("[parameters]")
    );
}

#[test]
fn too_many_copies_are_refused() {
    let file = CoverFile::parse(
        "test",
        &format!("{PLANE}[[disc]]\ncenter = [0, 0]\nradius = 1e6"),
    )
    .unwrap();
    assert_eq!(
        covercert::verify(&file, 30, &Default::default())
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}

#[test]
fn long_chains_of_definitions_do_not_recurse() {
    let chain: String = (0..20_000)
        .map(|n| format!("a{n} = 'a{} + 0'\n", n + 1))
        .collect();
    assert_eq!(
        density(&format!("{PLANE}{DISC}[define]\n{chain}a20000 = 1")),
        density(&format!("{PLANE}{DISC}"))
    );
}

#[test]
fn mirrors_count_each_image_once() {
    let count = |fragment: &str, periods: &str, shape: &str| {
        let text = format!(
            "{shape}\nmirror = {{ fragment = {fragment} }}\nregion = {{ kind = 'plane', periods = {periods} }}"
        );
        CoverFile::parse("test", &text)
            .unwrap()
            .cover()
            .unwrap()
            .shape_count()
    };
    let disc = |center: &str| format!("disc = [{{ center = {center}, radius = 1 }}]");
    let (square, hexagonal) = ("[[2, 0], [0, 2]]", "[[2, 0], [1, 'sqrt(3)']]");
    let half = "[[0, 0], [1, 0], [1, '1/sqrt(3)']]";
    assert_eq!(
        count(
            "[[0, 0], [1, 0], [1, 1], [0, 1]]",
            square,
            &disc("[0.3, 0]")
        ),
        2
    );
    assert_eq!(
        count("[[0, 0], [1, 0], [1, 1]]", square, &disc("[0.3, 0.1]")),
        8
    );
    assert_eq!(
        count(
            "[[0, 0], [1, '1/sqrt(3)'], [1, '-1/sqrt(3)']]",
            hexagonal,
            &disc("[0.5, 0]")
        ),
        6
    );
    assert_eq!(count(half, hexagonal, &disc("[0, 0]")), 1);
    assert_eq!(count(half, hexagonal, &disc("[1, '1/sqrt(3)']")), 2);
    assert_eq!(count(half, hexagonal, &disc("[1e-60, 0]")), 6);
    assert_eq!(
        count(
            half,
            hexagonal,
            "ellipse = [{ center = [0, 0], semi_axes = [2, 1] }]"
        ),
        3
    );
    assert_eq!(
        count(
            half,
            hexagonal,
            "sector = [{ apex = [0, 0], radius = 1, start = '-30 deg', angle = '60 deg' }]"
        ),
        6
    );
}

#[test]
fn constructions_have_their_known_areas() {
    use std::f64::consts::PI;
    let crossing = "define = { P = { crossing = [{ center = [0, 0], radius = 3 }, { center = [5, 0], radius = 4 }] } }";
    for (text, expected) in [
        (
            format!("{crossing}\n{PLANE}[[disc]]\nthrough = [[0, 0], [5, 0], 'P']"),
            PI * 6.25,
        ),
        (
            format!("{crossing}\n{PLANE}[[disc]]\ncenter = 'P'\nradius = 'P.y - P.x'"),
            PI * 0.36,
        ),
        (
            format!("{crossing}\n{PLANE}[[ellipse]]\nthrough = [[0, 0], 'P', [5, 0]]"),
            24.0 * PI / 27f64.sqrt(),
        ),
        (
            format!("grow = 2\n{PLANE}{DISC}[affine]\nmatrix = [[1, 5], [2, -3]]"),
            4.0 * PI,
        ),
    ] {
        assert!((density(&text) - expected).abs() < 1e-12, "{text}");
    }
}

const UNIT_SQUARE: &str =
    "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }\n";

fn verdict_of(file: &CoverFile) -> covercert::prove::Verdict {
    let found = covercert::verify(file, 10, &Default::default());
    found.unwrap().decision.verdict
}

#[test]
fn copies_follow_a_whole_number_parameter() {
    let grid = "parameters = { n = { value = 3, min = 1, max = 9, integer = true }, r = 'sqrt(1/2)/n' }\n\
        [[disc]]\ncenter = ['1/(2*n)', '1/(2*n)']\nradius = 'r'\n\
        translate = [{ by = ['1/n', 0], copies = 'n' }, { by = [0, '1/n'], copies = 'ceil(n - 1/2)' }]";
    let mut file = CoverFile::parse("grid", &[UNIT_SQUARE, grid].concat()).unwrap();
    for (n, count) in [
        ("1", 1),
        ("sqrt(2)^2", 4),
        ("floor(5.9)", 25),
        ("-floor(-2.1)", 9),
    ] {
        file.set("n", n).unwrap();
        assert_eq!(file.cover().unwrap().shape_count(), count);
        assert_eq!(verdict_of(&file), covercert::prove::Verdict::Covered);
    }
    for (n, words) in [
        ("2 + 1e-40", "must be a whole number"),
        ("101", "at most 10000 images"),
    ] {
        file.set("n", n).unwrap();
        assert!(file.cover().unwrap_err().message().contains(words), "{n}");
    }
}

#[test]
fn floor_is_exact_and_may_still_be_a_name() {
    for (copies, count) in [
        ("floor(3*tan(45 deg))", 3),
        ("floor(3 - 1e-90*pi)", 2),
        ("ceil(3 + 1e-90*pi)", 4),
        ("floor(1e30*pi + 5) - floor(1e30*pi)", 5),
        ("floor(floor)", 7),
    ] {
        let row = format!(
            "define = {{ floor = 7.5 }}\n[[disc]]\ncenter = [0, 0]\nradius = 1\n\
             translate = {{ by = [1, 0], copies = '{copies}' }}"
        );
        let file = CoverFile::parse("row", &[UNIT_SQUARE, &row].concat()).unwrap();
        assert_eq!(file.cover().unwrap().shape_count(), count, "{copies}");
    }
}

#[test]
fn the_files_k_is_what_is_verified() {
    use covercert::prove::Verdict::{Covered, Gap};
    let discs = "disc = [{ center = [0, 0], radius = 2 }, { center = [1, 1], radius = 2 }]";
    for (k, verdict) in [(2, Covered), (3, Gap)] {
        let file = CoverFile::parse("k", &format!("k = {k}\n{UNIT_SQUARE}{discs}")).unwrap();
        assert_eq!(verdict_of(&file), verdict);
        let fuzzed = covercert::fuzz::fuzz(&file, &Default::default()).unwrap();
        assert_eq!(fuzzed.findings.is_empty(), verdict == Covered);
    }
    assert!(CoverFile::parse("k", "k = 0").is_err() && CoverFile::parse("k", "k = 1.5").is_err());
}
