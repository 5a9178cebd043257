//! `covercert optimize`, as a user runs it. Every result is put to `verify` again.

use std::f64::consts::PI;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{Finish, case_path, covercert, json};

const SQUARE: &str = "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }\n";
const HEXAGONAL_DENSITY: f64 = 1.209_199_576_156_145_2;

fn number(value: &Value) -> f64 {
    let text = value.as_str().unwrap();
    match text.strip_suffix(" deg") {
        Some(degrees) => degrees.parse::<f64>().unwrap().to_radians(),
        None => text.trim_end_matches(" rad").parse().unwrap(),
    }
}

struct Run {
    folder: TempDir,
    report: Value,
}

impl Run {
    /// `cover` is a path, a model's name, or a file's text.
    fn new(cover: &str, flags: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let (input, output) = (
            folder.path().join("in.toml"),
            folder.path().join("out.toml"),
        );
        std::fs::write(&input, cover).unwrap();
        let input = if cover.contains('=') {
            input.to_str().unwrap()
        } else {
            cover
        };
        let report = json(&[&["optimize", input, "-o", output.to_str().unwrap()], flags].concat());
        let run = Self { folder, report };
        let verified = json(&["verify", output.to_str().unwrap()]);
        assert!(verified["verdict"] == "covered" || verified["verdict"] == "tight");
        assert!(number(&verified["density"]["lower"]) <= run.bound());
        run
    }

    fn path(&self) -> PathBuf {
        self.folder.path().join("out.toml")
    }

    fn text(&self) -> String {
        std::fs::read_to_string(self.path()).unwrap()
    }

    fn bound(&self) -> f64 {
        number(&self.report["density_bound"])
    }

    fn parameter(&self, name: &str) -> f64 {
        number(&self.report["parameters"][name])
    }

    fn formula(&self) -> [f64; 2] {
        ["lower", "upper"].map(|end| number(&self.report["formula"]["minimum"][end]))
    }

    /// Whether `verify` accepts the result with a claim added.
    fn meets(&self, claim: &str) -> bool {
        std::fs::write(
            self.path(),
            format!("{}\n[[claim]]\n{claim}\n", self.text()),
        )
        .unwrap();
        covercert(&["verify", self.path().to_str().unwrap()])
            .output()
            .unwrap()
            .status
            .success()
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

fn discs(centers: &[[f64; 2]], radius: f64) -> String {
    centers
        .iter()
        .map(|center| format!("[[disc]]\ncenter = {center:?}\nradius = {radius}\n"))
        .collect()
}

#[test]
fn e3_6_2_is_enclosed_from_both_sides() {
    let run = Run::new(&case_path("e3-6-2"), &[]);
    let [lower, upper] = run.formula();
    assert!(run.bound() < 1.078_609_772_4 && lower <= run.bound() && upper - lower < 1e-9);
    assert_near(run.bound(), upper, 1e-9);
}

#[test]
fn closed_forms_are_found_from_poor_starts() {
    for (model, density, tangent) in [
        ("a-2", 11.0 * PI / 972_f64.sqrt(), 2.0 / 27_f64.sqrt()),
        ("b-2", 3.0 * PI / 8.0, 0.5),
    ] {
        // With no boxes the formula cannot help the search.
        for boxes in ["0", "10000"] {
            let run = Run::new(model, &["--set", "alpha=1 deg", "--max-boxes", boxes]);
            assert_near(run.bound(), density, 1e-12);
            assert_near(run.parameter("alpha").tan(), tangent, 1e-6);
        }
    }
}

#[test]
fn three_parameters_are_enclosed() {
    let run = Run::new("sa-3", &["--set", "phi=15 deg"]);
    let [lower, upper] = run.formula();
    assert!(2.191_428_8 < lower && upper - lower < 1e-9 && run.bound() < 2.191_43);
}

#[test]
fn a_nearby_member_is_proved_exactly() {
    let run = Run::new(&case_path("e3-6-2"), &["--exact"]);
    assert_eq!(run.report["verdict"], "covered");
    assert!(run.bound() < 1.078_61 && run.text().contains("2*atan("));
}

#[test]
fn held_parameters_stay_and_require_binds() {
    // At a given angle M1 is cheapest where R sin(alpha) = 1, and costs 2 sin(alpha) there.
    let run = Run::new("m1", &["--by", "cost", "--fix", "alpha=30 deg"]);
    assert_eq!(
        (&run.report["parameters"]["alpha"], run.parameter("R")),
        (&"30 deg".into(), 2.0)
    );
    assert_near(
        number(&run.report["shapes_per_length"]["upper"]),
        1.0,
        1e-15,
    );
    assert!(run.formula()[0] <= 1.0 && run.formula()[0] > 1.0 - 1e-9);
}

#[test]
fn coverage_limits_a_family_that_does_not_always_cover() {
    let family = "parameters = { r = { value = 3, min = 0.1, max = 4 }, t = { value = 1.3, min = 0.5, max = 3 } }
        region = { kind = 'plane', periods = [[2, 0], [1, 't']] }
        disc = [{ center = [0, 0], radius = 'r' }]
        require = ['t > 1']";
    let run = Run::new(family, &[]);
    assert_near(run.bound(), HEXAGONAL_DENSITY, 1e-9);
    assert!(run.report["growth"].is_null());
    assert_near(run.parameter("t"), 3_f64.sqrt(), 1e-5);
    assert_near(run.parameter("r"), 2.0 / 3_f64.sqrt(), 1e-5);
}

#[test]
fn a_family_with_no_cover_is_grown_and_loses_its_formula() {
    let family = format!(
        "{SQUARE}parameters = {{ r = {{ value = 0.2, min = 0.1, max = 0.5 }} }}
        disc = [{{ center = [0.5, 0.5], radius = 'r' }}]
        claim = [{{ name = 'area', quantity = 'density', formula = 'pi*r^2' }}]"
    );
    let run = Run::new(&family, &[]);
    assert_near(run.bound(), PI / 2.0, 1e-9);
    assert_near(number(&run.report["growth"]), 2_f64.sqrt(), 1e-6);
    assert_eq!(run.report["dropped_claims"][0], "area");
}

#[test]
fn three_discs_reach_the_proved_optimum_for_a_square() {
    let run = Run::new(
        &(SQUARE.to_string() + &discs(&[[0.2, 0.6], [0.77, 0.58], [0.46, 0.1]], 0.4)),
        &["--free"],
    );
    assert_near(run.parameter("r"), 65_f64.sqrt() / 16.0, 1e-11);
}

#[test]
fn restarts_leave_a_poor_local_optimum() {
    let start = SQUARE.to_string() + &discs(&[[0.1, 0.5], [0.4, 0.5], [0.6, 0.5], [0.9, 0.5]], 0.5);
    assert!(Run::new(&start, &["--free"]).parameter("r") > 0.5);
    let flags = ["--free", "--release", "symmetry", "--restarts", "16"];
    let run = Run::new(&start, &flags);
    assert_near(run.parameter("r"), 2_f64.sqrt() / 4.0, 1e-10);
    assert_eq!(
        Run::new(&start, &[&flags[..], &["--threads", "1"]].concat()).bound(),
        run.bound()
    );
}

#[test]
fn round_regions_are_covered_along_their_arcs() {
    let round = "region = { kind = 'disc', center = [5, -3], radius = 1 }\n";
    let three = Run::new(
        &(round.to_string() + &discs(&[[5.4, -3.0], [4.7, -2.5], [4.8, -3.6]], 0.7)),
        &["--free"],
    );
    assert_near(three.parameter("r"), 3_f64.sqrt() / 2.0, 1e-10);
    let ellipse =
        "ellipse = [{ center = [5.2, -3.1], semi_axes = [1.4, 0.6], rotation = '20 deg' }]";
    assert_near(
        Run::new(&(round.to_string() + ellipse), &["--free"]).bound(),
        1.0,
        1e-6,
    );
}

#[test]
fn a_sector_closes_in_on_a_round_region_from_three_sides() {
    let start = "region = { kind = 'disc', center = [0, 0], radius = 1 }
        sector = [{ apex = [-2, 0.3], radius = 4, start = '-40 deg', angle = '60 deg' }]";
    assert_near(Run::new(start, &["--free"]).parameter("r"), 3.0, 1e-9);
}

#[test]
fn a_region_with_a_hole_and_a_notch_is_followed() {
    let region =
        "[region]\nkind = 'polygon'\nvertices = [[0, 0], [0, 2], [1, 2], [1, 1], [2, 1], [2, 0]]
        holes = [[[0.3, 0.3], [0.6, 0.3], [0.4, 0.6]]]\n";
    let run = Run::new(
        &(region.to_string() + &discs(&[[0.4, 0.55], [1.6, 0.4], [0.6, 1.7]], 0.5)),
        &["--free"],
    );
    assert!(run.parameter("r") <= 0.5_f64.sqrt() + 1e-10 && run.text().contains("holes"));
}

#[test]
fn the_published_band_becomes_an_outer_cover_of_its_class() {
    let run = Run::new(&case_path("sa-3-published-radii"), &["--free"]);
    assert_near(run.bound(), 2.191_428_834_307, 1e-10);
    assert_eq!(run.report["kept"]["congruence_classes"], 3);
    assert!(run.meets("property = 'no_center_inside'"));
    assert!(
        Run::new(
            &case_path("sa-3-published-radii"),
            &["--free", "--release", "edges"]
        )
        .bound()
            < 2.0
    );
}

#[test]
fn moved_ellipses_keep_their_class_exactly() {
    let run = Run::new(&case_path("e3-6-2"), &["--free"]);
    assert!(run.bound() < 1.077_5);
    assert!(run.meets("class = 'COV3(6,2)'\ntile = [[0, 0], [2, 0], [1, 'sqrt(3)']]"));
}

#[test]
fn a_lattice_moves_only_when_released() {
    let start = "region = { kind = 'plane', periods = [[1, 0], [0.3, 1]] }\ndisc = [{ center = [0, 0], radius = 1 }]";
    assert!(Run::new(start, &["--free"]).bound() > 1.27);
    assert_near(
        Run::new(start, &["--free", "--release", "lattice"]).bound(),
        HEXAGONAL_DENSITY,
        1e-10,
    );
}

#[test]
fn moving_sectors_for_cost_keeps_their_size() {
    let run = Run::new(&case_path("m3-2016-length"), &["--free", "--by", "cost"]);
    assert_near(run.parameter("r"), 2.0, 1e-9);
    // The true M3 at this tilt costs 1.434.
    assert!(number(&run.report["shapes_per_length"]["upper"]) < 1.434);
}

#[test]
fn a_search_that_is_cut_short_still_certifies() {
    for flags in [&["--timeout", "0"][..], &["--timeout", "0", "--free"]] {
        let run = Run::new(&case_path("e3-6-2"), flags);
        assert!(run.report["interrupted"] == true && run.bound() < 1.078_61);
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_so_far() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("out.toml");
    let arguments = [
        "optimize",
        &case_path("sa-3-published-radii"),
        "--free",
        "--restarts",
        "1000000",
        "-o",
        path.to_str().unwrap(),
    ];
    let mut child = covercert(&arguments)
        .stdout(std::process::Stdio::null())
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_secs(3));
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(
        json(&["verify", path.to_str().unwrap()])["verdict"],
        "covered"
    );
}

#[test]
fn faults_are_named() {
    let plain = case_path("hexagonal");
    for (arguments, cause) in [
        (&[&plain[..]][..], "--free"),
        (&["m1", "--fix", "alpah"], "did you mean `alpha`"),
        (&["a-2", "--by", "cost"], "strip"),
        (&["a-2", "--by", "cost", "--free"], "strip"),
        (
            &["m1", "--fix", "alpha=1 deg", "--fix", "R=2"],
            "requirement",
        ),
        (&["m1", "--release", "edges"], "--free"),
    ] {
        let output = covercert(&[&["optimize"], arguments].concat()).exits_with(2);
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}

#[test]
fn a_hopeless_search_ends_no_worse_than_its_start() {
    // A sector of 60° cannot cover a square while its apex stays on a corner.
    let cover = format!(
        "{SQUARE}sector = [{{ apex = [0, 0], radius = 2, start = '10 deg', angle = '60 deg' }}]"
    );
    let run = Run::new(&cover, &["--free"]);
    let file = covercert::CoverFile::parse("start", &cover).unwrap();
    let start = covercert::prove::bound(&file.cover().unwrap(), 9, &Default::default());
    let start: f64 = start.unwrap().unwrap().density_bound().parse().unwrap();
    assert!(
        number(&run.report["density_bound"]) <= start,
        "{}",
        run.report
    );
}

#[test]
fn a_double_cover_stays_double() {
    let grid = "k = 2
        parameters = { r = { value = 1.4, min = 0.5, max = 2 } }
        region = { kind = 'plane', periods = [[1, 0], [0, 1]] }
        disc = [{ center = [0, 0], radius = 'r' }]";
    // A centre of the grid is 1 from the next.
    for flags in [&[][..], &["--free"]] {
        let run = Run::new(grid, flags);
        assert!((run.bound() - PI).abs() < 1e-8 && run.text().contains("k = 2"));
    }
}

#[test]
fn a_table_is_moved_over_its_region() {
    let folder = TempDir::new().unwrap();
    let table = folder.path().join("sites.csv");
    std::fs::write(&table, "x,y,radius\n1,1,1\n2.5,0.5,1\n").unwrap();
    let region = "POLYGON((0 0, 4 0, 4 2, 0 2, 0 0))";
    let found = json(&["optimize", table.to_str().unwrap(), "--region", region]);
    assert!((number(&found["parameters"]["r"]) - 2_f64.sqrt()).abs() < 1e-10);
}

#[test]
fn a_minimum_is_one_of_the_geometry_only_if_its_formula_is_proved() {
    use covercert::optimize::{Method, OptimizeOptions};
    let is_identity = |formula: &str, start: Option<&str>| {
        let text = format!(
            "parameters = {{ a = {{ value = 1.5, min = 0.5, max = 2 }} }}
             region = {{ kind = 'plane', periods = [['a', 0], [0, 1]] }}
             disc = [{{ center = [0, 0], radius = 'sqrt(a^2 + 1)/2' }}]
             claim = [{{ quantity = 'density', formula = '{formula}' }}]"
        );
        let mut file = covercert::CoverFile::parse("lattice", &text).unwrap();
        start
            .into_iter()
            .for_each(|start| file.set("a", start).unwrap());
        match covercert::optimize(&file, &OptimizeOptions::default())
            .unwrap()
            .method
        {
            Method::Parameters { formula, .. } => formula.unwrap().identity,
            _ => unreachable!("no shape was set free"),
        }
    };
    let wrong_at_one_end = "pi*(a + 1/a)/4 + max(0, a - 1.999999)";
    assert!(is_identity("pi*(a + 1/a)/4", None));
    assert!(!is_identity(wrong_at_one_end, None));
    assert!(!is_identity(wrong_at_one_end, Some("1")));
}
