//! The covered share, each gap's area, the districts and the range needed.

use std::f64::consts::PI;
use std::fmt::Write;

use covercert::prove::{Options, Verdict};
use covercert::read::table::{Layout, TableOptions};
use covercert::report::{self, Request};
use covercert::{CoverFile, Enclosure, Input, overlay, place::Scene};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use crate::common::k_fold;

fn table(rows: &str, region: &str, change: impl FnOnce(&mut TableOptions)) -> Input {
    let mut options = TableOptions::default();
    options.geographic = Some(false);
    change(&mut options);
    Input::from_layout(
        "sites",
        Layout::read(("sites", rows.into()), ("region", region.into()), &options).unwrap(),
    )
}

fn ends(enclosure: &Enclosure) -> [f64; 2] {
    [enclosure.lower(), enclosure.upper()].map(|end| end.parse().unwrap())
}

#[track_caller]
fn assert_encloses(enclosure: &Option<Enclosure>, value: f64, width: f64) {
    let [low, high] = ends(enclosure.as_ref().unwrap());
    let slack = 1e-13 * value.abs().max(1.0);
    assert!(
        low - slack <= value && value <= high + slack && high - low <= width,
        "{value} in [{low}, {high}]"
    );
}

/// The part of a disc beyond a line at a signed distance from its centre.
fn segment(radius: f64, distance: f64) -> f64 {
    radius * radius * (distance / radius).acos()
        - distance * (radius * radius - distance * distance).sqrt()
}

const BOX: &str = "POLYGON((0 0, 20 0, 20 20, 0 20, 0 0))";

#[test]
fn lenses_and_segments_have_their_closed_forms() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for _ in 0..40 {
        let [first, second] = [(); 2].map(|()| f64::from(random.random_range(10..30)) / 10.0);
        let apart = ((first - second).abs() * 100.0 + 1.0 + f64::from(random.random_range(0..190)))
            .round()
            / 100.0;
        let near = (apart * apart + first * first - second * second) / (2.0 * apart);
        let lens = segment(first, near) + segment(second, apart - near);
        let rows = format!(
            "x,y,r\n8,9,{first}\n{:.3},{:.3},{second}\n",
            8.0 + 0.6 * apart,
            9.0 + 0.8 * apart
        );
        let input = table(&rows, BOX, |_| {});
        for (k, covered) in [
            (1, PI * (first * first + second * second) - lens),
            (2, lens),
            (3, 0.0),
        ] {
            let found = report::verify(&input, &Request::default(), &k_fold(k)).unwrap();
            assert_encloses(&found.verification.covered_share, covered / 400.0, 1e-6);
            assert_encloses(&found.largest_gaps[0].area, 400.0 - covered, 1e-5);
        }
        // An ellipse is a stretched disc, and so is its segment.
        let beyond = f64::from(random.random_range(-9..=9)) / 10.0;
        let input = table(&format!("x,y,a,b\n{},10,1,{first}\n", -beyond), BOX, |_| {});
        let found = report::verify(&input, &Request::default(), &Options::default()).unwrap();
        assert_encloses(
            &found.verification.uncovered_area,
            400.0 - first * segment(1.0, beyond),
            1e-5,
        );
    }
}

#[test]
fn a_cover_file_has_its_share_to_any_digits() {
    for (region, shapes, share) in [
        // π/4; π/8, from one half ellipse given twice; and a third.
        (
            "kind = 'plane', periods = [[1, 0], [0, 1]]",
            "disc = [{ center = [0.3, 0], radius = 0.5 }]",
            "0.78539816339744830961566084581987572104929",
        ),
        (
            "kind = 'strip', width = 2, period = 4",
            "ellipse = [{ center = [0, 0], semi_axes = [2, 1] }, { center = [4, 0], semi_axes = [1, 2], rotation = '90 deg' }]",
            "0.39269908169872415480783042290993786052464",
        ),
        (
            "kind = 'disc', center = [0, 0], radius = 'sqrt(2)'",
            "sector = [{ apex = [0, 0], radius = 'sqrt(2)', start = '10 deg', angle = '120 deg' }]",
            "0.33333333333333333333333333333333333333333",
        ),
    ] {
        let input = Input::from_file(
            CoverFile::parse("file", &format!("region = {{ {region} }}\n{shapes}")).unwrap(),
        )
        .unwrap();
        let mut request = Request::default();
        let found = report::verify(&input, &request, &Options::default()).unwrap();
        assert_encloses(
            &found.verification.covered_share,
            share.parse().unwrap(),
            1e-6,
        );
        request.digits = Some(40);
        let found = report::verify(&input, &request, &Options::default())
            .unwrap()
            .verification
            .covered_share
            .unwrap();
        assert_eq!(
            [&found.lower()[..41], &found.upper()[..41]],
            [&share[..41]; 2]
        );
    }
}

/// Shapes on a coarse grid, so that outlines coincide, touch and meet in threes.
fn degenerate_rows(random: &mut ChaCha8Rng, count: usize, side: i32) -> String {
    let mut rows = String::from("x,y,r,az,fov,a,b\n");
    for _ in 0..count {
        let [x, y] = [(); 2].map(|()| random.random_range(0..=side));
        let (size, turn) = (
            f64::from(random.random_range(1..=5)) / 2.0,
            45 * random.random_range(0..8),
        );
        let row = match random.random_range(0..3) {
            0 => format!("{x},{y},{size},,,,"),
            1 => format!(
                "{x},{y},{size},{turn},{},,",
                [45, 90, 180, 270, 360][random.random_range(0..5)]
            ),
            _ => format!("{x},{y},,{turn},,{size},1"),
        };
        (0..random.random_range(1..=2)).for_each(|_| writeln!(rows, "{row}").unwrap());
    }
    rows
}

#[test]
fn degenerate_layouts_lie_between_the_polygons_and_their_gaps_add_up() {
    let regions = [
        "POLYGON((0 0, 4 0, 4 4, 0 4, 0 0))",
        "POLYGON((0 0, 4 0, 4 4, 2 2, 0 4, 0 0), (1 1, 2 1, 2 2, 1 1))",
        "MULTIPOLYGON(((0 0, 2 0, 2 2, 0 2, 0 0)), ((2 2, 4 2, 4 4, 2 4, 2 2)))",
    ];
    let rounds = std::env::var("PROPTEST_CASES").map_or(60, |count| count.parse().unwrap());
    for seed in 0..rounds {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (count, k) = (random.random_range(2..9), random.random_range(1..=3));
        let rows = degenerate_rows(&mut random, count, 4);
        let input = table(&rows, regions[seed as usize % 3], |_| {});
        let mut request = Request::default();
        request.gaps = true;
        let found = report::verify(&input, &request, &k_fold(k)).unwrap();
        let [low, high] = ends(found.verification.covered_share.as_ref().unwrap());
        let polygons = overlay::uncovered_share(&Scene::new(input.cover()).unwrap(), k, 256);
        assert!(
            high - low <= 1e-6
                && 1.0 - low >= polygons.low - 1e-7
                && 1.0 - high <= polygons.high + 1e-7,
            "{seed}: {rows}"
        );
        let gaps: Value = serde_json::from_str(&found.gaps_as_geojson()).unwrap();
        let areas = gaps["features"]
            .as_array()
            .unwrap()
            .iter()
            .map(|gap| gap["properties"]["area"].as_f64().unwrap());
        for gap in gaps["features"].as_array().unwrap() {
            let (kind, rings) = (&gap["geometry"]["type"], &gap["geometry"]["coordinates"]);
            let polygons = if kind == "Polygon" {
                serde_json::json!([rings])
            } else {
                rings.clone()
            };
            let polygons: Vec<Vec<Vec<[f64; 2]>>> = serde_json::from_value(polygons).unwrap();
            for mut ring in polygons.concat() {
                let corners = ring.len();
                ring.sort_by(|a, b| a.partial_cmp(b).unwrap());
                ring.dedup();
                assert_eq!(ring.len() + 1, corners, "{seed}: a ring touches itself");
            }
        }
        let total = found
            .verification
            .uncovered_area
            .as_ref()
            .map_or(0.0, Enclosure::to_f64);
        assert!((areas.sum::<f64>() - total).abs() < 1e-5, "{seed}: {rows}");
    }
}

/// A ragged star of many edges round (10, 10).
fn coast(count: usize) -> String {
    let corner = |at: usize| {
        let angle = 2.0 * PI * (at % count) as f64 / count as f64;
        let reach = 8.0 + (7.0 * angle).sin() + 0.3 * (101.0 * angle).sin();
        format!(
            "{:.6} {:.6}",
            10.0 + reach * angle.cos(),
            10.0 + reach * angle.sin()
        )
    };
    format!(
        "POLYGON(({}))",
        (0..=count).map(corner).collect::<Vec<_>>().join(", ")
    )
}

#[test]
fn the_filter_and_the_exact_prover_agree_on_the_growth_needed() {
    for seed in 0..8 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (region, count) = if seed % 2 == 0 {
            (BOX.into(), 90)
        } else {
            (coast(300), 5)
        };
        let (radius, k) = ([1.5, 9.0][seed as usize / 4], 1 + seed as usize % 3 / 2);
        let row = |_| {
            format!(
                "{:.3},{:.3},{radius}\n",
                random.random_range(0.0..20.0),
                random.random_range(0.0..20.0)
            )
        };
        let input = table(
            &format!("x,y,r\n{}", (0..count).map(row).collect::<String>()),
            &region,
            |_| {},
        );
        let found = report::verify(&input, &Request::default(), &k_fold(k)).unwrap();
        let mut request = Request::default();
        request.digits = Some(12);
        let exact = report::bound(&input, &request, &k_fold(k))
            .unwrap()
            .unwrap();
        assert_encloses(&found.radius_needed, radius * exact.scale.to_f64(), 2e-5);
        assert_encloses(&exact.radius_needed, radius * exact.scale.to_f64(), 1e-11);
        assert_eq!(
            found.verification.decision.verdict == Verdict::Gap,
            exact.scale.to_f64() > 1.0
        );
    }
}

#[test]
fn a_long_coast_is_decided_to_a_hair() {
    // Its farthest vertex from the middle is found here in floats.
    let region = coast(5_000);
    let corners = region[9..region.len() - 2]
        .split(", ")
        .map(|corner| corner.split_once(' ').unwrap());
    let reach = corners
        .map(|(x, y)| (x.parse::<f64>().unwrap() - 10.0).hypot(y.parse::<f64>().unwrap() - 10.0))
        .fold(0.0, f64::max);
    for (room, verdict) in [(1e-7, Verdict::Covered), (-1e-7, Verdict::Gap)] {
        let input = table(
            &format!("x,y,r\n10,10,{:.12}\n", reach + room),
            &region,
            |_| {},
        );
        assert_eq!(
            covercert::prove::decide(input.cover(), &Options::default())
                .unwrap()
                .verdict,
            verdict
        );
    }
}

#[test]
fn each_district_has_its_verdict_and_its_share() {
    let square = |name: &str, left: i32, right: i32| {
        format!(
            r#"{{"type":"Feature","properties":{{"name":"{name}"}},"geometry":{{"type":"Polygon",
            "coordinates":[[[{left},0],[{right},0],[{right},4],[{left},4],[{left},0]]]}}}}"#
        )
    };
    let features = [
        square("tight", 0, 3),
        square("=part", 3, 7),
        square("far", 20, 22),
        square("roomy", -1, 0),
    ];
    let region = format!(
        r#"{{"type":"FeatureCollection","features":[{}]}}"#,
        features.join(",")
    );
    let input = table(
        "name,x,y,r\nmast,0,0,5\nlost,50,50,5\n",
        &region,
        |options| options.by = Some("name".into()),
    );
    let found = report::verify(&input, &Request::default(), &Options::default()).unwrap();
    let expected = [
        ("tight", Verdict::Covered, 1.0),
        ("=part", Verdict::Gap, segment(5.0, 3.0) / 32.0),
        ("far", Verdict::Gap, 0.0),
        ("roomy", Verdict::Covered, 1.0),
    ];
    for (name, verdict, share) in expected {
        let feature = found
            .features
            .iter()
            .find(|feature| feature.name == name)
            .unwrap();
        assert_eq!(feature.verdict, verdict, "{name}");
        assert_encloses(
            &feature
                .coverage
                .as_ref()
                .map(|found| found.covered_share.clone()),
            share,
            1e-6,
        );
    }
    assert!(found.features_as_csv().contains("\n'=part,gap,0.349"));
    assert_encloses(&found.radius_needed, 22f64.hypot(4.0), 1e-9);
    assert_eq!(
        (found.out_of_reach, &found.largest_gaps[0].sites[..]),
        (Some(1), &["mast".to_owned()][..])
    );
    let text = found.text();
    assert!(
        text.starts_with("verdict") && text.contains("a range of 22.361 would cover"),
        "{text}"
    );
}

#[test]
fn cancelling_stops_the_measuring_and_keeps_the_verdict() {
    let input = table("x,y,r\n1,1,1\n", BOX, |_| {});
    let (mut options, mut request) = (Options::default(), Request::default());
    let handle = std::sync::Arc::new(std::sync::OnceLock::<covercert::prove::Monitor>::new());
    let seen = handle.clone();
    options.monitor = covercert::prove::Monitor::new(move |progress| {
        if progress.stage.contains("measuring") {
            seen.get().unwrap().cancel();
        }
    });
    handle.set(options.monitor.clone()).unwrap();
    request.gaps = true;
    let found = report::verify(&input, &request, &options).unwrap();
    assert_eq!(found.verification.decision.verdict, Verdict::Gap);
    assert!(found.verification.covered_share.is_none() && found.unfinished.len() == 1);
}
