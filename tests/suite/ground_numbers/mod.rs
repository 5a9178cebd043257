//! Every number in a report on the ground, against GeographicLib's geodesics.

mod case;
mod sites;

use covercert::Input;
use covercert::prove::{Options, Verdict};
use covercert::read::table::Layout;
use covercert::report::{self, Request};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::ground::box_area;
use case::Case;
use sites::{disc, ellipse, sector};

fn number(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn every_number_agrees_with_geodesics_from_a_field_to_a_continent() {
    let mut random = ChaCha8Rng::seed_from_u64(20);
    let regions = [
        [8.0, 47.0, 8.004, 47.003],
        [179.8, -17.2, 180.3, -16.8],
        [20.0, 68.0, 30.0, 71.0],
        [-180.0, 86.0, 180.0, 90.0],
        [100.0, -90.0, 160.0, -75.0],
        [-125.0, 25.0, -65.0, 50.0],
    ];
    let (mut covered, mut repaired, mut removable) = (0, 0, 0);
    for round in 0..4 * regions.len() {
        let corners @ [west, south, east, north] = regions[round / 4];
        let size = box_area(corners).sqrt() * random.random_range(0.5..1.2);
        let site = |number: usize| {
            let lon = random.random_range(west..east);
            let at = [
                (lon + 180.0) % 360.0 - 180.0,
                random.random_range(south..north),
            ];
            let (range, azimuth) = (
                size * random.random_range(0.3..1.0),
                random.random_range(0.0..360.0),
            );
            match (round % 4, number % 3) {
                (0, _) => disc(at, 0.7 * size),
                (1, _) | (3, 0) => sector(at, range, azimuth, random.random_range(40.0..300.0)),
                (2, _) | (3, 1) => {
                    ellipse(at, range, range * random.random_range(0.2..0.9), azimuth)
                }
                _ => disc(at, range),
            }
        };
        let sites: Vec<_> = (0..6).map(site).collect();
        let k = 1 + usize::from(round % 5 == 4);
        let found = Case { sites, corners, k }.checked();
        assert_ne!(found["verdict"], "undecided", "round {round}");
        assert_eq!(
            found["verdict"] == "gap",
            found["repair_factor"].is_string(),
            "round {round}"
        );
        assert_eq!(found["removable"]["undecided"], json!([]), "round {round}");
        covered += usize::from(found["verdict"] == "covered");
        repaired += usize::from(found["repair_factor"].is_string());
        removable += found["removable"]["shapes"].as_array().unwrap().len();
    }
    assert!(
        covered > 0 && repaired > 12 && removable > 12,
        "{covered} {repaired} {removable}"
    );
}

#[test]
fn a_lone_shape_covers_its_own_geodesic_area() {
    let (corners, at) = ([9.0, 59.0, 11.0, 60.0], [10.1, 59.5]);
    for site in [
        sector(at, 3e4, 70.0, 100.0),
        sector(at, 3e4, 10.0, 300.0),
        ellipse(at, 4e4, 1e4, 25.0),
    ] {
        let found = Case::new(corners, &[site]).checked();
        let [lower, upper] = ["lower", "upper"].map(|end| number(&found["covered_share"][end]));
        let share = site.area() / box_area(corners);
        assert!(
            lower <= share && share <= upper && upper - lower < 2e-4,
            "{share} {found}"
        );
        assert_eq!(
            (&found["gap_count"], &found["gaps_complete"]),
            (&json!(1), &json!(true))
        );
    }
}

#[test]
fn the_repair_factor_is_that_of_the_ground() {
    // The corner (10, 55) needs 19.76069, where the plane layout needs only 19.72388.
    let site = ellipse([10.0, 45.0], 4e5, 4e4, 135.0);
    let found = Case::new([0.0, 45.0, 10.0, 55.0], &[site]).checked();
    assert!(
        (19.7606..19.77).contains(&number(&found["repair_factor"])),
        "{found}"
    );
}

#[test]
fn ranges_too_long_for_the_map_are_judged_by_geodesics() {
    // All of the first region is within 11,132 km.
    let (near, far) = ([60.0, -30.0, 100.0, 30.0], [120.0, -40.0, 175.0, 40.0]);
    for (corners, site, verdict) in [
        (near, disc([0.0, 0.0], 12e6), "covered"),
        (near, disc([0.0, 0.0], 11.2e6), "covered"),
        (near, disc([0.0, 0.0], 11.1e6), "gap"),
        (near, sector([0.0, 0.0], 12e6, 90.0, 100.0), "covered"),
        (near, ellipse([0.0, 0.0], 14e6, 12e6, 90.0), "covered"),
        (far, disc([0.0, 0.0], 19.6e6), "covered"),
        (far, disc([0.0, 0.0], 16e6), "gap"),
        (far, sector([0.0, 0.0], 17e6, 60.0, 70.0), "gap"),
        (
            [-180.0, -90.0, 180.0, 90.0],
            disc([30.0, 50.0], 15e6),
            "gap",
        ),
    ] {
        let found = Case::new(corners, &[site]).checked();
        assert_eq!(found["verdict"], verdict, "{site:?}");
    }
}

#[test]
fn a_shape_with_no_place_on_the_map_gives_no_gap_and_no_certificate() {
    let (corners, at) = ([60.0, -30.0, 140.0, 30.0], [0.0, 0.0]);
    // It reaches the farthest point, (140, 0), with nothing to spare.
    let range = disc(at, 0.0).sees([140.0, 0.0]).distance;
    let input = Case::new(corners, &[disc(at, range)]).input();
    let mut request = Request::default();
    (request.certificate, request.cross_check) = (true, true);
    let found = report::verify(&input, &request, &Options::default()).unwrap();
    assert_eq!(found.verification.decision.verdict, Verdict::Undecided);
    assert!(found.plane_layout.is_none() && found.largest_gaps.is_empty() && !found.gaps_complete);
    assert!(found.certificate.is_none() && found.cross_check.is_none());
    assert_eq!(found.unfinished.len(), 2);
}

#[test]
fn the_plane_layout_never_lends_its_verdict() {
    let (corners, at) = ([10.0, 50.0, 10.01, 50.01], [10.0, 50.0]);
    let range = disc(at, 0.0).sees([10.01, 50.01]).distance;
    let case = Case::new(corners, &[disc(at, range)]);
    let found = case.checked();
    assert_eq!(
        (&found["verdict"], &found["witness"]),
        (&json!("undecided"), &Value::Null)
    );
    assert_ne!(
        found["plane_layout"]["verdict"].as_str().unwrap(),
        "undecided"
    );
    let input = case.input();
    assert!(
        case.verify(&input)
            .page()
            .contains("<title>sites: undecided</title>")
    );
    let bound = report::bound(&input, &Request::default(), &Options::default());
    assert_eq!(bound.unwrap().unwrap().on_ground, Some(false));
}

#[test]
fn a_gap_beside_a_roughly_mapped_shape_is_listed() {
    let site = ellipse([-100.0, 40.0], 2e6, 1e5, 30.0);
    let found = Case::new([-125.0, 25.0, -65.0, 50.0], &[site]).checked();
    assert_eq!(found["largest_gaps"][0]["sites"], json!(["0"]));
    assert_eq!(found["gaps_complete"], false);
}

#[test]
fn a_site_is_removable_as_it_lies_on_the_ground() {
    // The second site is 100 km north of the first.
    let (first, second) = ([9.0, -5.0], [9.0, -4.095_687_803_927_405]);
    for (inner, removable) in [
        (disc(second, 99_900.0), json!([1])),
        (disc(second, 99_999.99), json!([1])),
        (disc(second, 100_000.1), json!([])),
        (sector(second, 99_900.0, 0.0, 90.0), json!([1])),
        (sector(second, 100_100.0, 0.0, 90.0), json!([])),
        (ellipse(second, 120_000.0, 50_000.0, 90.0), json!([1])),
        (sector(first, 200_000.0, 270.0, 90.0), json!([1])),
        (disc(first, 200_000.0), json!([0, 1])),
    ] {
        let found =
            Case::new([-10.0, -10.0, 10.0, 0.0], &[disc(first, 200_000.0), inner]).checked();
        assert_eq!(
            found["removable"],
            json!({ "shapes": removable, "undecided": [] }),
            "{inner:?}"
        );
    }
}

#[test]
fn a_gap_names_the_sector_of_a_mast_that_borders_it() {
    let mast = [0.0, 120.0, 240.0].map(|azimuth| sector([10.0, 50.0], 3e3, azimuth, 120.0));
    for k in [1, 2] {
        let sites = [&mast[..], &[disc([10.0, 50.0], 9e3)][..k - 1]].concat();
        // The region lies to the south-west, where only the third sector reaches.
        let corners = [9.95, 49.99, 9.99, 50.0];
        let found = Case { sites, corners, k }.checked();
        assert_eq!(found["largest_gaps"][0]["sites"], json!(["2"]), "{k}");
    }
}

#[test]
fn masts_with_sectors_of_several_ranges_cover_along_their_seams() {
    let ring = |range: f64, turn: f64| {
        [0.0, 120.0, 240.0].map(|azimuth| sector([10.0, 50.0], range, azimuth + turn, 120.0))
    };
    for turn in [0.0, 45.0] {
        let sites = [ring(9e3, 0.0), ring(1e3, turn), ring(8e3, turn)].concat();
        for (k, verdict) in [(1, "covered"), (2, "covered"), (3, "gap")] {
            let (sites, corners) = (sites.clone(), [9.953, 49.971, 10.04, 50.03]);
            assert_eq!(
                Case { sites, corners, k }.checked()["verdict"],
                verdict,
                "{turn} {k}"
            );
        }
    }
}

#[test]
fn a_camera_on_a_corner_covers_it_only_if_it_stands_exactly_there() {
    let verdict = |row: &str, region: &str| {
        let table = format!("lon,lat,range,azimuth,fov\n{row}\n");
        let region = format!("POLYGON(({region}))");
        let layout = Layout::read(
            ("sites", table.into()),
            ("yard", region.into()),
            &Default::default(),
        );
        let input = Input::from_layout("sites", layout.unwrap());
        let found = report::verify(&input, &Request::default(), &Options::default());
        found.unwrap().verification.decision.verdict
    };
    let yard = "10 50, 10.001 50, 10.001 50.001, 10 50.001, 10 50";
    let clockwise = "10 50, 10 50.001, 10.001 50.001, 10.001 50, 10 50";
    for region in [yard, clockwise] {
        assert_eq!(verdict("10,50,500,45,100", region), Verdict::Covered);
        assert_eq!(
            verdict("10,50,500,20,50\n10,50,500,70,50", region),
            Verdict::Covered
        );
        assert_eq!(verdict("10,50,500,45,89.9", region), Verdict::Gap);
        assert_eq!(verdict("10,50,500,225,280", region), Verdict::Gap);
        assert_ne!(
            verdict("10.00000000000000001,50,500,45,100", region),
            Verdict::Covered
        );
    }
    // The corner is a hundredth of a nanometre behind the camera.
    let longer = "9.9999999999999999 50, 10.001 50, 10.001 50.001, 10 50.001";
    assert_ne!(verdict("10,50,500,45,100", longer), Verdict::Covered);
    // A second polygon, 7 cm across, touches that corner from behind.
    let touched = format!("{yard})) POLYGON((10 50, 9.999999 50, 10 49.999999, 10 50");
    assert_eq!(verdict("10,50,500,45,100", &touched), Verdict::Gap);
}
