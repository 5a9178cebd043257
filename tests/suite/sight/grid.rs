//! Seeded layouts on a small grid, where all that can coincide does.

use std::fmt::Write;

use covercert::check::check;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::oracle::{Node, Plan, Site};
use super::{assert_encloses, file, verified};
use crate::common::{k_fold, number};

const SIZE: i128 = 4;

/// `PROPTEST_CASES` asks for more.
fn seeds(usual: u64) -> impl Iterator<Item = ChaCha8Rng> {
    let count = std::env::var("PROPTEST_CASES").map_or(usual, |text| text.parse().unwrap());
    (0..count).map(ChaCha8Rng::seed_from_u64)
}

fn node(random: &mut ChaCha8Rng) -> Node {
    [0, 1].map(|_| random.random_range(0..=SIZE))
}

fn triangle(random: &mut ChaCha8Rng) -> Vec<Node> {
    loop {
        let [a, b, c] = [0; 3].map(|_| node(random));
        if (b[0] - a[0]) * (c[1] - a[1]) != (b[1] - a[1]) * (c[0] - a[0]) {
            return vec![a, b, c];
        }
    }
}

fn plan(random: &mut ChaCha8Rng) -> Plan {
    let square = vec![[0, 0], [4, 0], [4, 4], [0, 4]];
    let region = match random.random_range(0..5) {
        0 => vec![vec![[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]],
        1 => vec![square, vec![[1, 1], [2, 1], [2, 3], [1, 3]]],
        2 => vec![square, vec![[0, 2], [2, 1], [2, 2]]],
        3 => vec![vec![[0, 0], [2, 1], [4, 0], [4, 2], [4, 4], [2, 2], [0, 4]]],
        _ => vec![square],
    };
    let [lines, solids, sites, polygons] =
        [0..4, 0..3, 1..7, 0..5].map(|range| random.random_range(range));
    let site = |random: &mut ChaCha8Rng| Site {
        at: node(random),
        start: random.random_range(0..8),
        width: random.random_range(1..20).min(8),
    };
    Plan {
        region,
        region_blocks: random.random(),
        lines: (0..lines).map(|_| [node(random), node(random)]).collect(),
        solids: (0..solids).map(|_| triangle(random)).collect(),
        sites: (0..sites).map(|_| site(random)).collect(),
        polygons: (0..polygons / 4).map(|_| triangle(random)).collect(),
    }
}

/// Every site is a sector, so the file numbers them as the plan does.
fn text(plan: &Plan, radius: &str) -> String {
    let (shell, holes) = (&plan.region[0], &plan.region[1..]);
    let mut text = format!("[region]\nkind = 'polygon'\nvertices = {shell:?}\nholes = {holes:?}\n");
    for Site { at, start, width } in &plan.sites {
        let [start, angle] = [start, width].map(|eighths| 45 * eighths);
        writeln!(text, "[[sector]]\napex = {at:?}\nradius = '{radius}'\nstart = '{start} deg'\nangle = '{angle} deg'").unwrap();
    }
    (plan.polygons.iter())
        .for_each(|own| writeln!(text, "[[polygon]]\nvertices = {own:?}").unwrap());
    (plan.solids.iter()).for_each(|own| writeln!(text, "[[wall]]\nvertices = {own:?}").unwrap());
    (plan.lines.iter()).for_each(|own| writeln!(text, "[[wall]]\nline = {own:?}").unwrap());
    text + if plan.region_blocks {
        "[[wall]]\nregion = true\n"
    } else {
        FAR_WALL
    }
}

/// It changes nothing but the method.
const FAR_WALL: &str = "[[wall]]\nline = [[90, 90], [91, 90]]\n";

#[track_caller]
fn assert_certified(found: &Value, text: &str) {
    let certificate = found["certificate"]
        .as_str()
        .unwrap_or_else(|| panic!("{text}\n{}", found["text"]));
    let statement = check(certificate.as_bytes()).unwrap();
    assert_eq!(
        statement.covered_at.is_some(),
        found["verdict"] == "covered",
        "{text}"
    );
}

/// The area inside the outlines of the gaps.
fn outlined_area(found: &Value) -> f64 {
    let ring = |ring: &Value| -> f64 {
        let corners = ring.as_array().unwrap().windows(2);
        corners
            .map(|own| {
                number(&own[0][0]) * number(&own[1][1]) - number(&own[0][1]) * number(&own[1][0])
            })
            .sum()
    };
    let gaps = found["outlines"]["features"].as_array().unwrap().iter();
    let polygons = gaps.filter(|gap| gap["geometry"]["type"] == "Polygon");
    polygons
        .flat_map(|gap| gap["geometry"]["coordinates"].as_array().unwrap())
        .map(ring)
        .sum::<f64>()
        / 2.0
}

#[test]
fn every_answer_agrees_with_the_exact_oracle() {
    let (mut covered, mut gaps) = (0, 0);
    for mut random in seeds(250) {
        let (plan, k) = (plan(&mut random), 1 + random.random_range(0..4) / 3);
        let (cells, text) = (plan.cells(SIZE), text(&plan, "unlimited"));
        if cells.is_empty() {
            continue;
        }
        eprintln!("{text}k = {k}\n");
        let found = verified(&file(&text), k);
        let area = |weight: &dyn Fn(usize) -> usize| -> f64 {
            cells
                .iter()
                .map(|cell| cell.area * weight(cell.holders.len()) as f64)
                .sum()
        };
        let (whole, left) = (area(&|_| 1), area(&|depth| usize::from(depth < k)));
        let is_covered = cells.iter().all(|cell| cell.holders.len() >= k);
        assert_eq!(found["verdict"], if is_covered { "covered" } else { "gap" });
        assert_encloses(&found["covered_share"], 1.0 - left / whole, 1e-7);
        assert_encloses(&found["region_area"], whole, 1e-7);
        assert!(
            (outlined_area(&found) - left).abs() < 1e-5,
            "{}",
            found["outlines"]
        );
        assert_eq!(found["no_range_covers"], !is_covered);
        if found["density_within_region"] == true {
            assert_encloses(&found["density"], area(&|depth| depth) / whole, 1e-7);
        }
        let is_spare = |shape: &usize| {
            cells
                .iter()
                .all(|own| own.holders.len() > k || !own.holders.contains(shape))
        };
        let spare: Vec<_> = (0..plan.sites.len() + plan.polygons.len())
            .filter(is_spare)
            .collect();
        assert_eq!(
            found["removable"],
            json!({ "shapes": spare, "undecided": [] })
        );
        assert_certified(&found, &text);
        *(if is_covered { &mut covered } else { &mut gaps }) += 1;
    }
    assert!(
        covered > 30 && gaps > 30,
        "{covered} covered, {gaps} with gaps"
    );
}

/// The kernel, which shares no code with the search, confirms both sides.
#[test]
fn the_range_needed_parts_gaps_from_covers() {
    let mut tried = 0;
    for mut random in seeds(120) {
        let plan = plan(&mut random);
        if plan.cells(SIZE).is_empty() {
            continue;
        }
        let start = ["1", "2", "sqrt(5)", "unlimited"][random.random_range(0..4)];
        eprintln!("{}", text(&plan, start));
        let found = verified(&file(&text(&plan, start)), 1);
        assert_certified(&found, start);
        let is_seen = plan.cells(SIZE).iter().all(|cell| !cell.holders.is_empty());
        assert_eq!(found["no_range_covers"], !is_seen);
        if !is_seen || number(&found["radius_needed"]["upper"]) < 1e-3 {
            continue;
        }
        let [lower, upper] = ["lower", "upper"].map(|end| number(&found["radius_needed"][end]));
        assert!(upper - lower < 1e-6, "{}", found["radius_needed"]);
        for (radius, verdict) in [(lower - 1e-6, "gap"), (upper + 1e-6, "covered")] {
            let text = text(&plan, &radius.to_string());
            let found = verified(&file(&text), 1);
            assert_eq!(found["verdict"], verdict, "{text}");
            assert_certified(&found, &text);
        }
        tried += 1;
    }
    assert!(tried > 15, "{tried}");
}

#[test]
fn a_wall_far_away_changes_no_answer() {
    let mut covered = 0;
    for mut random in seeds(120) {
        let plan = plan(&mut random);
        let mut text = format!(
            "[region]\nkind = 'polygon'\nvertices = {:?}\nholes = {:?}\n",
            plan.region[0],
            &plan.region[1..]
        );
        for Site { at, start, width } in &plan.sites {
            let radius = [
                "1", "2", "3", "4", "sqrt(2)", "sqrt(5)", "sqrt(8)", "sqrt(10)",
            ][random.random_range(0..8)];
            let [start, angle] = [15 * start, 45 * width];
            text += &match random.random_range(0..8) {
                0 => format!(
                    "[[ellipse]]\ncenter = {at:?}\nsemi_axes = [2.9, 1.3]\nrotation = '{start} deg'\n"
                ),
                _ if *width == 8 => format!("[[disc]]\ncenter = {at:?}\nradius = '{radius}'\n"),
                _ => format!(
                    "[[sector]]\napex = {at:?}\nradius = '{radius}'\nstart = '{start} deg'\nangle = '{angle} deg'\n"
                ),
            };
        }
        let k = 1 + random.random_range(0..4) / 3;
        eprintln!("{text}k = {k}\n");
        let plain = covercert::verify(&file(&text).to_file().unwrap(), 2, &k_fold(k)).unwrap();
        let (plain, walled) = (json!(plain), verified(&file(&(text.clone() + FAR_WALL)), k));
        assert_eq!(walled["verdict"], plain["verdict"]);
        let share = number(&plain["covered_share"]["lower"]);
        assert!((number(&walled["covered_share"]["lower"]) - share).abs() < 2e-6);
        assert!((number(&walled["covered_share"]["upper"]) - share).abs() < 2e-6);
        assert_certified(&walled, &text);
        covered += usize::from(plain["verdict"] == "covered");
    }
    assert!(covered > 10, "{covered}");
}
