//! `covercert search`, as a user runs it. Every file that it writes is put to `verify`.

use std::f64::consts::PI;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

use crate::common::{covercert, number};

/// A room of 6 by 4 less a corner, with a pillar, and a shed apart from it.
const ROOM: &str = "MULTIPOLYGON(((0 0, 6 0, 6 2, 3 2, 3 4, 0 4, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1)), ((9 0, 9.5 0, 9.5 0.5, 9 0)))";
const TOWN: &str = r#"{"type": "Polygon", "coordinates": [[[10, 50], [10.1, 50], [10.08, 50.05], [10.04, 50.03], [10, 50.06], [10, 50]]]}"#;

/// Runs commands in a folder that holds `room.wkt` and `town.geojson`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("room.wkt", ROOM);
        desk.write("town.geojson", TOWN);
        desk
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = covercert(&[]);
        command.args(line.split(' ')).current_dir(self.0.path());
        command
    }

    fn json(&self, line: &str) -> Value {
        parsed(line, self.command(line).arg("--json").output().unwrap())
    }

    fn verified(&self, what: &str) -> Value {
        let found = self.json(&format!("verify {what}"));
        assert_eq!(found["verdict"], "covered", "{what}");
        found
    }

    /// Searches, and checks the figures reported against the cover file written.
    fn search(&self, line: &str) -> Value {
        let found = self.json(&format!("search {line} -o out.toml"));
        let verified = self.verified("out.toml");
        assert_eq!(
            (&verified["shapes"], &verified["k"]),
            (&found["shapes"], &found["k"])
        );
        assert!(number(&verified["density"]["lower"]) <= number(&found["density_bound"]));
        found
    }
}

fn parsed(line: &str, output: Output) -> Value {
    assert!(output.status.success(), "{line}: {output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn least_radii_with_closed_forms_are_found() {
    for (region, discs, radius) in [
        ("square", 1, 0.5_f64.sqrt()),
        ("square", 3, 65_f64.sqrt() / 16.0),
        ("square", 7, 1.0 / (1.0 + 7_f64.sqrt())),
        ("triangle", 6, 3_f64.sqrt() / 9.0),
        ("disc", 2, 1.0),
        ("disc", 9, 2_f64.sqrt() - 1.0),
    ] {
        let found = Desk::new().search(&format!("--region {region} --discs {discs} --starts 12"));
        let excess = number(&found["radius"]) - radius;
        assert!((0.0..1e-10).contains(&excess), "{region} {discs}: {excess}");
    }
}

#[test]
fn the_result_follows_from_seed_and_shard_alone() {
    let desk = Desk::new();
    let sites = |flags: &str| {
        desk.json(&format!(
            "search --region room.wkt --discs 9 --starts 9 {flags}"
        ))["sites"]
            .clone()
    };
    let first = sites("--threads 1");
    assert_eq!(first, sites("--threads 3"));
    assert_ne!(first, sites("--seed 1"));
    assert_ne!(first, sites("--shard 2/2"));
}

#[test]
fn resuming_takes_the_best_of_several_files() {
    let (desk, search) = (Desk::new(), "search --region room.wkt --discs 11");
    let radii = ["1/2 -o a.toml", "2/2 -o b.csv"]
        .map(|shard| number(&desk.json(&format!("{search} --starts 1 --shard {shard}"))["radius"]));
    assert!((radii[0] - radii[1]).abs() > 1e-6);
    let merged = desk.json(&format!("{search} --starts 0 --resume a.toml b.csv"));
    assert!((number(&merged["radius"]) - radii[0].min(radii[1])).abs() < 1e-11);
    let fewer = desk.search("--region room.wkt --discs 10 --starts 0 --resume a.toml");
    assert_eq!(fewer["shapes"], 10);
}

#[test]
fn a_double_cover_is_no_worse_than_two_layers() {
    let desk = Desk::new();
    desk.write(
        "twice.toml",
        "k = 2\nregion = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }",
    );
    let found = desk.search("--region twice.toml --discs 8 --starts 12");
    assert_eq!(found["k"], 2);
    assert!(number(&found["radius"]) < 1.001 * 0.125_f64.sqrt());
}

#[test]
fn fewest_discs_meet_their_lower_bound_where_that_is_sharp() {
    let desk = Desk::new();
    desk.write("road.wkt", "POLYGON((0 0, 9 0, 9 0.1, 0 0.1, 0 0))");
    desk.write("yard.wkt", "POLYGON((0 0, 12 0, 12 8, 0 8, 0 0))");
    // Two discs of radius 5 cover the yard with nothing to spare.
    for (goal, count) in [
        ("square --radius 0.36", 4),
        ("road.wkt --radius 1", 5),
        ("yard.wkt --radius 5", 2),
        ("disc --radius 1", 1),
        ("disc --radius 1e6", 1),
    ] {
        let found = desk.search(&format!("--region {goal} --starts 12"));
        assert_eq!(
            (&found["shapes"], &found["lower_bound"]),
            (&count.into(), &count.into()),
            "{goal}"
        );
    }
}

#[test]
fn sites_on_the_ground_verify_as_written() {
    let desk = Desk::new();
    let found =
        desk.json("search --region town.geojson --radius 1.5km --starts 8 -o a.csv -o a.geojson");
    assert!(
        desk.read("a.csv")
            .starts_with("name,lon,lat,radius_m\nnew 1,")
    );
    for name in ["a.csv", "a.geojson"] {
        let verified = desk.verified(&format!("{name} --region town.geojson"));
        assert_eq!(
            (&verified["shapes"], &verified["on_ground"]),
            (&found["shapes"], &true.into())
        );
    }
    let [least, shapes] = ["lower_bound", "shapes"].map(|key| found[key].as_u64().unwrap());
    assert!(least >= 4 && shapes <= 8);
    desk.json("search --region town.geojson --discs 5 --starts 2 -o b.csv");
    desk.verified("b.csv --region town.geojson");
}

#[test]
fn kept_sites_stay_and_only_their_gaps_are_filled() {
    let desk = Desk::new();
    desk.write(
        "old.csv",
        "name,lon,lat,range_km\nchurch,10.0212345,50.03,3.9\n",
    );
    let search = "search --region town.geojson --radius 2km --starts 4 -o all.csv --keep";
    let found = desk.json(&format!("{search} old.csv"));
    assert!(
        desk.read("all.csv")
            .contains("church,10.0212345,50.03,3900\n")
    );
    assert_eq!(
        number(&desk.verified("all.csv --region town.geojson")["shapes"]),
        1.0 + number(&found["added"])
    );
    assert!((1.0..=2.0).contains(&number(&found["added"])));
    desk.write("old.csv", &desk.read("all.csv"));
    assert_eq!(desk.json(&format!("{search} old.csv"))["added"], 0);

    desk.write("camera.csv", "x,y,radius,azimuth,fov\n0,0,7,45,90\n");
    let found = desk.search("--region room.wkt --radius 0.5 --keep camera.csv --starts 4");
    assert_eq!(
        (&found["added"], &found["lower_bound"]),
        (&1.into(), &1.into())
    );
}

#[test]
fn the_best_multiple_lattice_covers_are_found() {
    // Blundon, "Multiple covering of the plane by circles" (1957).
    for (k, density) in [(1, 1.20920), (2, 2.41840), (3, 3.43563), (4, 4.36333)] {
        let found = Desk::new().search(&format!("--class lattice --k {k} --starts 12"));
        assert!(
            (number(&found["density_bound"]) - density).abs() < 1e-5,
            "{found}"
        );
    }
}

#[test]
fn a_cover_found_in_a_class_claims_that_class() {
    let desk = Desk::new();
    for (class, claim, density) in [
        (
            "COV3(4,2) --at-corners --discs-only",
            "COV3(4,2)",
            11.0 * PI / 972_f64.sqrt(),
        ),
        ("COV4(2,1)", "COV4(2,1)", 2.0 * PI / 27_f64.sqrt()),
        ("band(2) --max-shapes 6", ", 2)", 22.0 * PI / 972_f64.sqrt()),
    ] {
        let search = format!("--class {class} --until {}", density + 1e-4);
        let found = desk.search(&format!("{search} --starts 60"));
        assert!(number(&found["density_bound"]) < density + 1e-9, "{found}");
        let claims = desk.verified("out.toml")["claims"].clone();
        let holds = |own: &Value| {
            own["name"].as_str().unwrap().ends_with(claim) && own["status"] == "holds"
        };
        assert!(claims.as_array().unwrap().iter().any(holds), "{claims}");
        let resumed = desk.json(&format!("search {search} --starts 0 --resume out.toml"));
        assert_eq!(resumed["density_bound"], found["density_bound"]);
    }
}

/// The best of these starts has a symmetry that lets the whole cover slide off the tile's corners.
#[test]
fn the_tile_follows_the_shapes_at_its_corners() {
    let found = Desk::new().search("--class COV3(9,3) --at-corners --starts 161");
    assert!(number(&found["density_bound"]) < 1.0486, "{found}");
}

#[test]
fn the_start_that_is_named_found_the_cover_that_is_proved() {
    let desk = Desk::new();
    // Floats see a cover by three discs. The one by two, with nothing to spare, comes later.
    desk.write("yard.wkt", "POLYGON((0 0, 12 0, 12 8, 0 8, 0 0))");
    let search = "search --region yard.wkt --radius 5 --seed 1 --starts";
    let found = desk.json(&format!("{search} 16"));
    assert_eq!(found["shapes"], 2);
    let again = desk.json(&format!("{search} {}", found["best_start"]));
    assert_eq!(
        (&again["sites"], &again["best_start"]),
        (&found["sites"], &found["best_start"])
    );
}

#[test]
fn held_radii_keep_their_ratio_exactly() {
    let desk = Desk::new();
    let found = desk.search("--class plane --ratio 1:2/11 --max-shapes 3 --starts 4");
    assert!(
        (1.10843..1.1085).contains(&number(&found["density_bound"])),
        "{found}"
    );
    desk.write(
        "claim.toml",
        &(desk.read("out.toml") + "\n[[claim]]\nquantity = 'r1/r2'\nformula = '11/2'\n"),
    );
    assert_eq!(desk.verified("claim.toml")["claims"][0]["status"], "holds");
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_best_so_far() {
    use std::io::Write;
    use std::process::Stdio;

    // The region comes through a pipe, which is read only once the handler is in place.
    let (desk, line) = (
        Desk::new(),
        "search --region - --discs 12 --timeout 10m -o out.toml --json",
    );
    let mut child = desk
        .command(line)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    input
        .write_all((ROOM.to_string() + &" ".repeat(1 << 18)).as_bytes())
        .unwrap();
    Command::new("kill")
        .args(["-INT", &child.id().to_string()])
        .status()
        .unwrap();
    drop(input);
    assert_eq!(
        parsed(line, child.wait_with_output().unwrap())["interrupted"],
        true
    );
    desk.verified("out.toml");
}

#[test]
fn faults_are_named() {
    let desk = Desk::new();
    desk.write("far.toml", "region = { kind = 'plane', periods = [[1, 0], [0, 1]] }\ndisc = [{ center = [99, 99], radius = 1 }]");
    for (line, cause) in [
        ("--region square", "--discs"),
        ("--region square --discs 0", "at least 1"),
        ("--region square --discs 1000000", "at most 20000"),
        ("--region square --radius 1e-5", "at most 20000"),
        ("--region square --radius 0", "positive"),
        ("--region square --discs 3 --starts 0", "no start"),
        ("--region square --discs 3 --shard 0/4", "from 1 to N"),
        ("--region square --discs 3 --resume far.toml", "no new disc"),
        ("--region square --discs 3 -o none/out.csv", "folder"),
        ("--region far.toml --discs 3", "--class plane"),
        (
            "--region town.geojson --radius 1km -o town.geojson",
            "is an input",
        ),
        ("--class COV5(3,1)", "not a class"),
        ("--class COV3(2,3)", "cannot have 3 sizes"),
        ("--class band(3) --ratio 1:2", "gives 2 radii"),
        ("--class lattice -o out.csv", "cover file"),
        ("--class lattice --resume far.toml", "no result of a search"),
    ] {
        let output = desk.command(&format!("search {line}")).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && error.contains(cause),
            "{line}: {error}"
        );
    }
}
