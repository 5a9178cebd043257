//! `covercert compare`, as a user runs it. Expected values come from the models' closed forms.

use std::process::Output;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::{self, case_path};

fn covercert(folder: &TempDir, arguments: &[&str]) -> Output {
    common::covercert(arguments)
        .current_dir(folder)
        .output()
        .unwrap()
}

fn compare_in(folder: &TempDir, arguments: &[&str]) -> Value {
    let output = covercert(folder, &[&["compare", "--json"], arguments].concat());
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn compare(arguments: &[&str]) -> Value {
    compare_in(&TempDir::new().unwrap(), arguments)
}

fn read(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

fn winning<'a>(point: &'a Value, quantity: &str) -> &'a Value {
    &point["models"][point["winner"].as_str().unwrap()][quantity]
}

/// The density of M1.
fn m1(angle: f64, radius: f64) -> f64 {
    let short = 1.0 - radius * angle.sin();
    angle * radius * radius / ((radius * radius - short * short).sqrt() - short / angle.tan())
}

#[test]
fn band_models_are_ranked_at_their_optima() {
    let found = compare(&["sa-1-1", "sb-2-1", "sa-2", "sa-3"]);
    assert_eq!(found["best"]["winner"], "SA-3");
    let pi = std::f64::consts::PI;
    for (model, density) in [
        ("SA-1(1)", 4.0 * pi / 27_f64.sqrt()),
        ("SB-2(1)", 0.75 * pi),
        ("SA-2", 11.0 * pi / 243_f64.sqrt()),
    ] {
        assert_near(&found["best"]["models"][model]["density"], density, 1e-11);
        assert_eq!(found["best"]["models"][model]["standing"], "proved");
    }
}

#[test]
fn a_sweep_optimises_the_other_parameters() {
    let found = compare(&["m1", "m2", "--sweep", "alpha=90 deg,45 deg"]);
    let least = (0..20_000)
        .map(|step| m1(45_f64.to_radians(), 1.2 + f64::from(step) * 1e-5))
        .fold(9.0, f64::min);
    assert_near(winning(&found["points"][0], "density"), least, 1e-9);
    assert_near(
        winning(&found["points"][1], "density"),
        m1(90_f64.to_radians(), 2.0 / 3.0),
        1e-11,
    );
    let limited = compare(&["m1", "--fix", "alpha=45 deg", "--within", "R=0.9..1"]);
    assert_near(
        winning(&limited["best"], "density"),
        m1(45_f64.to_radians(), 1.0),
        1e-11,
    );
}

#[test]
fn the_better_of_two_local_optima_is_taken() {
    // M3 has one upright and one near its greatest tilt, and which is better changes near 33°.
    for point in compare(&[
        "m3",
        "--sweep",
        "alpha=30 deg..40 deg:1 deg",
        "--fix",
        "R=6",
    ])["points"]
        .as_array()
        .unwrap()
    {
        let angle = point["at"]["alpha"].as_f64().unwrap().to_radians();
        let density = |tilt: f64| {
            let (near, far) = ((tilt - angle / 2.0).cos(), (tilt + angle / 2.0).cos());
            36.0 * angle * near * far / (angle.sin() * (12.0 * far - 1.0))
        };
        let greatest = (1.0_f64 / 6.0).acos() - angle / 2.0;
        let least = (0..=20_000)
            .map(|step| density(greatest * f64::from(step) / 2e4))
            .fold(99.0, f64::min);
        assert_near(winning(point, "density"), least, 1e-6);
    }
}

#[test]
fn changes_of_winner_are_located_between_the_points() {
    let found = compare(&["m1", "m2", "--sweep", "R=0.7..3:1", "--fix", "alpha=30 deg"]);
    let changes = found["changes"].as_array().unwrap();
    assert_eq!(
        changes
            .iter()
            .map(|change| &change["after"])
            .collect::<Vec<_>>(),
        ["M1", "M2"]
    );
    assert_near(&changes[0]["from"], 1.0, 1e-6);
    assert_near(&changes[1]["from"], 2.0, 1e-6);
}

#[test]
fn thresholds_are_found_though_their_zones_are_thinner_than_a_step() {
    let found = compare(&[
        "--sweep",
        "alpha=28 deg,30 deg,45 deg,46 deg",
        "--sweep",
        "R=0.5,3",
        "--thresholds",
    ]);
    let [first, second] = &found["thresholds"].as_array().unwrap()[..] else {
        panic!("{found}")
    };
    // M1 starts at R = 1/(2 sin α), and M3 at R = 1/cos(α/2), where its density is α/sin α.
    assert_near(&first["from"], 2.0 * 0.25_f64.asin().to_degrees(), 1e-3);
    assert_eq!(
        (&first["before"], &first["after"]),
        (&json!(["M3", "M1", "M2"]), &json!(["M1", "M3", "M1", "M2"]))
    );
    let lead = |degrees: f64| {
        m1(
            degrees.to_radians(),
            (degrees / 2.0).to_radians().cos().recip(),
        ) - degrees.to_radians() / degrees.to_radians().sin()
    };
    let at = second["from"].as_f64().unwrap();
    assert!(lead(at - 1e-3) > 0.0 && lead(at + 1e-3) < 0.0, "{at}");
}

#[test]
fn a_model_with_a_gap_cannot_win() {
    let flawed = case_path("m3-2016-length");
    let found = compare(&[
        &flawed,
        "m3",
        "--fix",
        "alpha=30 deg",
        "--fix",
        "R=2",
        "--fix",
        "beta=20 deg",
    ]);
    assert_eq!(found["best"]["winner"], "M3");
    assert_eq!(found["best"]["models"][&flawed]["standing"], "gap");
}

#[test]
fn a_family_that_does_not_always_cover_enters_with_its_best_cover() {
    let folder = TempDir::new().unwrap();
    let family = "name = '=<b>'
        parameters = { r = { value = 2, min = 0.1, max = 3 }, t = 1 }
        region = { kind = 'plane', periods = [[1, 0], [0, 't']] }
        disc = [{ center = [0, 0], radius = 'r' }]";
    std::fs::write(folder.path().join("grid.toml"), family).unwrap();
    let found = compare_in(
        &folder,
        &[
            "grid.toml",
            "--sweep",
            "t=1,2",
            "--csv",
            "out.csv",
            "--plot",
            "out.svg",
            "--plot",
            "out.png",
            "-o",
            "best.toml",
        ],
    );
    assert_near(
        winning(&found["points"][1], "density"),
        std::f64::consts::PI * 1.25 / 2.0,
        1e-9,
    );
    assert!(read(&folder, "out.csv").contains("1,'=<b>,true,proved,1.57079632"));
    assert!(read(&folder, "out.svg").contains("=&lt;b&gt;"));
    assert!(
        std::fs::read(folder.path().join("out.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );
    assert!(
        covercert(&folder, &["verify", "best.toml"])
            .status
            .success()
    );
}

#[test]
fn joined_sensors_are_counted_and_placed_so_that_they_cover() {
    let folder = TempDir::new().unwrap();
    let sensor = [
        "--range", "30", "--angle", "20 deg", "--width", "20", "--join", "4",
    ];
    let found = compare_in(
        &folder,
        &[
            &sensor[..],
            &[
                "--placements",
                "at.csv",
                "--length",
                "100",
                "-o",
                "best.toml",
            ],
        ]
        .concat(),
    );
    assert_eq!(found["best"]["winner"], "M1, 2 joined");
    let sensor_area = 20_f64.to_radians() * 30.0 * 30.0 / 2.0;
    assert_near(
        winning(&found["best"], "shapes_per_length"),
        m1(40_f64.to_radians(), 1.5) * 20.0 / sensor_area,
        1e-12,
    );
    assert!(
        covercert(&folder, &["verify", "best.toml"])
            .status
            .success()
    );

    // The table is rounded, so its sectors are given a hair's breadth.
    let mut cover = "grow = 1.000000001\nregion = { kind = 'polygon', vertices = [[0, 0], [100, 0], [100, 20], [0, 20]] }\n".to_string();
    let table = read(&folder, "at.csv");
    assert!(table.starts_with("id,x,y,radius,azimuth,fov\n"));
    for row in table.lines().skip(1) {
        let [_, x, y, radius, azimuth, fov] = row.split(',').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        assert_eq!((radius, fov), ("30", "20"));
        cover += &format!(
            "[[sector]]\napex = [{x}, {y}]\nradius = 30\nstart = '(80 - {azimuth}) deg'\nangle = '20 deg'\n"
        );
    }
    std::fs::write(folder.path().join("placed.toml"), cover).unwrap();
    assert!(
        covercert(&folder, &["verify", "placed.toml"])
            .status
            .success()
    );
}

#[test]
fn a_sensor_of_given_area_gets_its_best_angle() {
    let by_radius = compare(&["m1", "--area", "800", "--width", "20"]);
    let by_area = compare(&["m1-s", "--area", "2"]);
    let least = (12_000..14_600)
        .map(|step| (f64::from(step) / 1e3).to_radians())
        .map(|angle| m1(angle, (4.0 / angle).sqrt()) / 2.0)
        .fold(9.0, f64::min);
    assert_near(winning(&by_area["best"], "shapes_per_length"), least, 1e-9);
    assert_near(
        winning(&by_radius["best"], "shapes_per_length"),
        least / 20.0,
        1e-9,
    );
}

#[test]
fn a_sensor_wider_than_any_model_is_used_in_part() {
    let [right, wide] =
        ["90 deg", "120 deg"].map(|angle| compare(&["--range", "2", "--angle", angle]));
    assert_eq!(
        winning(&wide["best"], "shapes_per_length"),
        winning(&right["best"], "shapes_per_length")
    );
    assert_near(
        winning(&wide["best"], "density"),
        winning(&right["best"], "density").as_f64().unwrap() * 4.0 / 3.0,
        1e-12,
    );
}

#[test]
fn faults_are_named() {
    let folder = TempDir::new().unwrap();
    for (arguments, cause) in [
        (&["--sweep", "radius=1..2"][..], "none of the models"),
        (&["--sweep", "alpha=10..90:5"], "needs a unit"),
        (&["--sweep", "alpha=10 deg..90 deg:5"], "needs a unit"),
        (&["--sweep", "R=1..2:0"], "step"),
        (&["--sweep", "R=1..2:1e-9"], "at most"),
        (&["--sweep", "R=1,2", "--fix", "R=1"], "both swept and held"),
        (&["--sweep", "R=1,2", "--thresholds"], "two sweeps"),
        (&["--plot", "out.bmp"], ".svg"),
        (&["--range", "2", "--angle", "45"], "unit"),
        (&["--range", "0"], "positive"),
        (&["a-2", "--range", "2"], "not a model for sensors"),
    ] {
        let output = covercert(&folder, &[&["compare"], arguments].concat());
        assert_eq!(output.status.code(), Some(2), "{arguments:?}");
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
    assert_eq!(
        covercert(&folder, &["compare", "--range", "0.1", "--angle", "45 deg"])
            .status
            .code(),
        Some(1)
    );
}
