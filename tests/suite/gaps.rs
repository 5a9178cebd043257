//! Gaps, removable shapes and pictures, through the command line.

use serde_json::{Value, json};

use crate::common::{Finish, ROOT, covercert, number, printed_json};

fn report(arguments: &[&str], table: &str) -> Value {
    printed_json(&covercert(arguments).arg("--json").fed(table))
}

/// Runs a command whose last argument names a file to write, and returns the file.
fn written(arguments: &[&str], name: &str, table: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    report(&[arguments, &[path.to_str().unwrap()]].concat(), table);
    std::fs::read(path).unwrap()
}

/// Discs on the nodes of a 3 by 2 grid of unit squares.
fn grid(radius: impl Fn(i32) -> &'static str) -> String {
    (0..12).fold("x,y,r\n".into(), |table, node| {
        table + &format!("{},{},{}\n", node % 4, node / 4, radius(node))
    })
}

const GRID: [&str; 4] = [
    "verify",
    "-",
    "--region",
    "POLYGON((0 0, 3 0, 3 2, 0 2, 0 0))",
];

fn gaps(table: &str) -> Vec<Value> {
    let file = written(&[&GRID[..], &["--gaps"]].concat(), "gaps.geojson", table);
    serde_json::from_slice::<Value>(&file).unwrap()["features"]
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn each_gap_has_its_area_and_its_own_witness() {
    let radius: f64 = 0.6;
    let lens = radius * radius * (0.5 / radius).acos() - 0.5 * (radius * radius - 0.25).sqrt();
    let area = 1.0 - std::f64::consts::PI * radius * radius + 4.0 * lens;
    let (found, mut squares) = (gaps(&grid(|_| "0.6")), Vec::new());
    for gap in &found {
        let range = ["lower", "upper"].map(|end| {
            gap["properties"]["area_range"][end]
                .as_str()
                .unwrap()
                .parse::<f64>()
                .unwrap()
        });
        assert!(
            range[0] <= area && area <= range[1] && range[1] - range[0] < 1e-4,
            "{range:?} {area}"
        );
        squares
            .push([0, 1].map(|axis| gap["properties"]["witness"][axis].as_f64().unwrap() as i32));
    }
    squares.sort_unstable();
    assert_eq!(squares, [[0, 0], [0, 1], [1, 0], [1, 1], [2, 0], [2, 1]]);
    let total: f64 = report(&GRID, &grid(|_| "0.6"))["uncovered_area"]["lower"]
        .as_str()
        .unwrap()
        .parse()
        .unwrap();
    assert!((total - 6.0 * area).abs() < 1e-3);
}

#[test]
fn hairline_gaps_are_listed_and_near_misses_are_not() {
    let (short, long) = (
        "0.70710678118654752440084436",
        "0.70710678118654752440084437",
    );
    assert_eq!(
        gaps(&grid(|node| if node % 4 < 2 { short } else { long })).len(),
        2
    );
    assert_eq!(gaps(&grid(|_| long)).len(), 0);
}

#[test]
fn a_hairline_beside_a_plain_gap_is_listed() {
    // Three small discs just miss their common point, and make an island in a gap.
    let island =
        |radius: &str| format!("x,y,r\n1.05,1,{radius}\n0.97,1.04,{radius}\n0.97,0.96,{radius}\n");
    let found = gaps(&island("0.04999999999999999999"));
    assert_eq!(found.len(), 2);
    assert_eq!(found[1]["properties"]["witness"], json!([1.0, 1.0]));
    assert_eq!(gaps(&island("0.05")).len(), 1);
}

#[test]
fn a_gap_through_the_whole_region_has_its_area() {
    let (side, radius) = (40, 0.6f64);
    let table = (0..(side + 1) * (side + 1)).fold("x,y,r\n".to_owned(), |table, node| {
        table + &format!("{},{},{radius}\n", node % (side + 1), node / (side + 1))
    });
    let region = format!("POLYGON((0 0, {side} 0, {side} {side}, 0 {side}, 0 0))");
    // Only the two lenses of each square are covered twice.
    let lens = 2.0 * radius * radius * (0.5 / radius).acos() - (radius * radius - 0.25).sqrt();
    let area = f64::from(side * side) * (1.0 - 2.0 * lens);
    let found = report(&["verify", "-", "--region", &region, "--k", "2"], &table);
    let [low, high] = ["lower", "upper"].map(|end| {
        found["uncovered_area"][end]
            .as_str()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    });
    assert!(
        low <= area && area <= high && high - low < 1e-3 * area,
        "{low} {area} {high}"
    );
}

#[test]
fn snapping_adds_no_area_to_a_seam() {
    // Opposed half discs, with a slit 1e-13 wide across the region between them.
    let table = "x,y,r,az,fov\n1.3,1,9,17,180\n1.3,0.9999999999999,9,197,180\n";
    let area = &report(&GRID, table)["uncovered_area"];
    let [low, high] =
        ["lower", "upper"].map(|end| area[end].as_str().unwrap().parse::<f64>().unwrap());
    assert!(low <= 3e-13 && (3e-13..1e-6).contains(&high), "{area}");
}

#[test]
fn a_layout_far_from_its_region_is_remarked_on() {
    let report = |table: &str| {
        let output = covercert(&GRID).fed(table);
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(report("x,y,r\n320000,5800000,500\n").contains("no shape reaches the region"));
    assert!(!report("x,y,r\n0,0,1\n").contains("no shape reaches"));
}

#[test]
fn removable_shapes_are_proved_so() {
    let removable = |table: String, k: &str| {
        report(&[&GRID[..], &["--removable", "--k", k]].concat(), &table)["removable"].clone()
    };
    // A twin, a disc within two others, and one outside the region.
    let extra = "1,1,0.75\n2.5,1,0.2\n9,9,1\n";
    assert_eq!(
        removable(grid(|_| "0.75") + extra, "1"),
        json!({ "shapes": [5, 12, 13, 14], "undecided": [] })
    );
    // Among gaps that are there already.
    assert_eq!(
        removable(grid(|_| "0.6") + "0.5,1,0.3\n1.5,1,0.4\n", "1"),
        json!({ "shapes": [12], "undecided": [] })
    );
    assert_eq!(
        removable("x,y,r\n0,0,9\n1,0,9\n0,0,1\n".into(), "2"),
        json!({ "shapes": [2], "undecided": [] })
    );
}

#[test]
fn shapes_that_share_an_arc_with_a_gap_may_be_removable() {
    for (rows, k, shapes) in [
        ("1,1,.5,,,,\n1,1,.5,,,,\n1.4,1,.5,,,,", "1", json!([0, 1])),
        ("1,1,.5,,,,\n1,1,.5,,,,", "2", json!([])),
        (
            "1,1,.5,,,,\n1.1,1,.4,,,,\n1,1,.5,7.3,40,,",
            "1",
            json!([1, 2]),
        ),
        (
            "1,1,,17,,.5,.2\n1,1,,107,,.2,.5\n1,1,,18,,.5,.2",
            "1",
            json!([0, 1]),
        ),
        (
            "1,1,.5,0.3,90,,\n1,1,.5,45.3,90,,\n1,1,.5,90.3,90,,",
            "1",
            json!([1]),
        ),
        (
            "1,1,.5,0.3,90,,\n1,1,.5,45.3,90,,\n1,1,.5,90.31,90,,",
            "1",
            json!([]),
        ),
        (
            "1,1,.5,,,,\n1,1,.5,0,200,,\n1,1,.5,180,160,,",
            "1",
            json!([0, 1, 2]),
        ),
        (
            "1,1,.5,,,,\n1,1,.5,0,200,,\n1,1,.5,180,159,,",
            "1",
            json!([1, 2]),
        ),
    ] {
        let found = report(
            &[&GRID[..], &["--removable", "--k", k]].concat(),
            &format!("x,y,r,az,fov,a,b\n{rows}"),
        );
        assert_eq!(
            found["removable"],
            json!({ "shapes": shapes, "undecided": [] }),
            "{rows}"
        );
    }
}

#[test]
fn pictures_show_hairline_gaps_and_keep_text_as_text() {
    let file = format!("{ROOT}/examples/hexagonal.toml");
    let picture = |arguments: &[&str]| {
        String::from_utf8(written(
            &[&["draw", &file], arguments, &["-o"]].concat(),
            "a.svg",
            "",
        ))
        .unwrap()
    };
    let hairline = picture(&["--set", "r=2/sqrt(3) - 1e-200", "--title", "<script>&"]);
    assert!(
        hairline.contains("&lt;script&gt;&amp;") && hairline.contains("e-199 across"),
        "{hairline}"
    );
    let plain = picture(&[]);
    assert!(plain.contains("covered, density 1.209200") && !plain.contains("witness"));
    assert!(
        picture(&["--cells"]).len() > plain.len() && picture(&["--polygons"]).len() > plain.len()
    );
    assert!(written(&["draw", &file, "-o"], "a.PNG", "").starts_with(b"\x89PNG"));
}

#[test]
fn the_methods_agree_on_every_case() {
    for path in std::fs::read_dir(format!("{ROOT}/tests/data/cases"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path
            .extension()
            .is_some_and(|extension| extension == "toml")
        {
            let found = report(&["verify", path.to_str().unwrap(), "--cross-check"], "");
            assert_eq!(found["cross_check"]["proof"], found["verdict"]);
        }
    }
}

#[test]
fn a_table_has_a_certificate() {
    let arguments = [&GRID[..], &["--radius", "sqrt(2)/2", "--certificate"]].concat();
    let certificate = written(&arguments, "a.json", &grid(|_| ""));
    assert_eq!(
        covercert::check::check(&certificate)
            .unwrap()
            .covered_at
            .unwrap(),
        "1"
    );
}

#[test]
fn a_list_of_gaps_is_complete_or_says_that_it_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("gaps.geojson");
    let with_list = [&GRID[..], &["--gaps", path.to_str().unwrap()]].concat();
    let plain = grid(|_| "0.6");
    assert_eq!(report(&with_list, &plain)["gaps_complete"], true);
    // Only three of the six are in the report itself.
    assert_eq!(report(&GRID, &plain)["gaps_complete"], false);
    assert_eq!(report(&GRID, &grid(|_| "0.8"))["gaps_complete"], true);
    // Just short of 1/√2, so no gap is wide enough to be traced.
    let hairlines = grid(|_| "0.70710678118654752");
    for arguments in [&GRID[..], &with_list] {
        let found = report(arguments, &hairlines);
        assert_eq!(found["gaps_complete"], false);
        let upper = |area: &Value| number(&area["upper"]);
        assert!(upper(&found["largest_gaps"][0]["area"]) <= upper(&found["uncovered_area"]));
    }
}
