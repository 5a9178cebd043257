//! Verdicts and areas on the ground, from a town to the whole Earth.

use covercert::prove::{Options, Verdict};
use covercert::read::table::Layout;
use covercert::report::{self, Findings, Request};
use covercert::{Enclosure, Input};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic, PolygonArea, Winding};
use serde_json::Value;

fn input(rows: &str, [west, south, east, north]: [f64; 4]) -> Input {
    // A vertex halfway, since an edge longer than 180° may mean the other way round.
    let [first, second] = [1.0, 2.0].map(|third| west + (east - west) * third / 3.0);
    let region = format!(
        "POLYGON(({west} {south}, {first} {south}, {second} {south}, {east} {south}, \
         {east} {north}, {second} {north}, {first} {north}, {west} {north}, {west} {south}))"
    );
    Input::from_layout(
        "sites",
        Layout::read(
            ("sites", rows.into()),
            ("region", region.into()),
            &Default::default(),
        )
        .unwrap(),
    )
}

fn verify(input: &Input, k: usize) -> Findings<'_> {
    let (mut request, mut options) = (Request::default(), Options::default());
    (request.gaps, options.k) = (true, k);
    report::verify(input, &request, &options).unwrap()
}

fn distance([lon, lat]: [f64; 2], [other_lon, other_lat]: [f64; 2]) -> f64 {
    Geodesic::wgs84().inverse(lat, lon, other_lat, other_lon)
}

/// The area between two meridians and two parallels, in closed form.
pub fn box_area([west, south, east, north]: [f64; 4]) -> f64 {
    let (radius, flattening) = (6_378_137f64, 1.0 / 298.257_223_563f64);
    let square = flattening * (2.0 - flattening);
    let zone = |latitude: f64| {
        let sine = latitude.to_radians().sin();
        sine / (1.0 - square * sine * sine) + (square.sqrt() * sine).atanh() / square.sqrt()
    };
    0.5 * radius
        * radius
        * (1.0 - square)
        * (zone(north) - zone(south))
        * (east - west).to_radians()
}

fn disc_area([lon, lat]: [f64; 2], range: f64) -> f64 {
    let globe = Geodesic::wgs84();
    let polygon = |sides: u32| {
        let mut area = PolygonArea::new(&globe, Winding::Clockwise);
        for side in 0..sides {
            let (lat, lon): (f64, f64) =
                globe.direct(lat, lon, 360.0 * f64::from(side) / f64::from(sides), range);
            area.add_point(lat, lon);
        }
        area.compute(false).1
    };
    (4.0 * polygon(512) - polygon(256)) / 3.0
}

#[track_caller]
fn assert_encloses(enclosure: &Option<Enclosure>, value: f64, share: f64) {
    let enclosure = enclosure.as_ref().unwrap();
    let [low, high] = [enclosure.lower(), enclosure.upper()].map(|end| end.parse::<f64>().unwrap());
    assert!(
        low <= value * (1.0 + 1e-9) && value * (1.0 - 1e-9) <= high && high - low <= share * value,
        "{value} in {enclosure}"
    );
}

#[test]
fn areas_are_those_of_the_ellipsoid() {
    for (corners, site, range, width) in [
        ([11.4, 48.07, 11.72, 48.24], [11.5, 48.15], 3e3, 1e-6),
        ([-125.0, 25.0, -67.0, 49.0], [-120.0, 44.0], 230e3, 2e-6),
        ([170.0, -25.0, 195.0, -10.0], [180.5, -17.0], 4e5, 2e-5),
        ([-180.0, 78.0, 180.0, 90.0], [40.0, 88.0], 6e5, 5e-5),
        ([-180.0, -90.0, 180.0, 90.0], [5.0, -2.0], 3e6, 2e-4),
    ] {
        let input = input(
            &format!("lon,lat,range\n{},{},{range}\n", site[0], site[1]),
            corners,
        );
        let found = verify(&input, 1);
        let (whole, disc) = (box_area(corners), disc_area(site, range));
        // The edges are drawn no finer than the disc needs, so both widths grow with its range.
        assert_encloses(&found.verification.region_area, whole, width);
        assert_encloses(
            &found.verification.covered_share,
            disc / whole,
            width * whole / disc,
        );
        assert_eq!(
            (found.verification.decision.verdict, found.on_ground),
            (Verdict::Gap, Some(true))
        );
        assert!(distance(site, found.witness_lon_lat.unwrap()) > range);
        // No ring may run across the antimeridian.
        let gaps: Value = serde_json::from_str(&found.gaps_as_geojson()).unwrap();
        let rings = gaps["features"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|gap| gap["geometry"]["coordinates"].as_array().unwrap());
        let mut area = 0.0;
        for ring in rings {
            let ring: Vec<[f64; 2]> = serde_json::from_value(ring.clone()).unwrap();
            assert!(
                ring.iter()
                    .all(|corner| corner[0].abs() <= 180.0 && corner[1].abs() <= 90.0)
            );
            area += ring
                .windows(2)
                .map(|ends| {
                    box_area([ends[1][0], 0.0, ends[0][0], 0.5 * (ends[0][1] + ends[1][1])])
                })
                .sum::<f64>();
        }
        assert!(
            (area / (whole - disc) - 1.0).abs() < 1e-3,
            "{corners:?}: {area}"
        );
    }
}

#[test]
fn the_verdict_turns_at_the_geodesic_range() {
    for (corners, site, room) in [
        ([10.0, 50.0, 10.01, 50.01], [10.0, 50.0], 0.01),
        ([0.0, 40.0, 14.0, 52.0], [1.0, 41.0], 500.0),
        ([-30.0, -30.0, 30.0, 30.0], [2.0, 1.0], 3e4),
    ] {
        let [west, south, east, north] = corners;
        let farthest = [[west, south], [west, north], [east, south], [east, north]]
            .map(|corner| distance(site, corner));
        let range = farthest.into_iter().fold(0.0, f64::max);
        for (range_given, verdict) in [
            (range + room, Verdict::Covered),
            (range - room, Verdict::Gap),
        ] {
            let input = input(
                &format!("lon,lat,range\n{},{},{range_given}\n", site[0], site[1]),
                corners,
            );
            let found = verify(&input, 1);
            assert_eq!(
                (found.verification.decision.verdict, found.on_ground),
                (verdict, Some(true)),
                "{corners:?}"
            );
            assert!(found.radius_needed.is_some() || !(1.0..=1e3).contains(&room));
            found
                .radius_needed
                .iter()
                .for_each(|_| assert_encloses(&found.radius_needed, range, 1e-2));
        }
        let input = input(
            &format!("lon,lat,range\n{},{},{range}\n", site[0], site[1]),
            corners,
        );
        assert_eq!(verify(&input, 1).on_ground, Some(false));
    }
}

#[test]
fn six_stations_cover_the_earth_only_with_range_enough() {
    // The corners of an octahedron; the middles of its faces are 54.74° from them.
    for (range, verdict) in [(6_200, Verdict::Covered), (6_000, Verdict::Gap)] {
        let sites = [[10, 0], [100, 0], [-170, 0], [-80, 0], [0, 90], [0, -90]];
        let rows: String = sites
            .iter()
            .map(|[lon, lat]| format!("{lon},{lat},{range}\n"))
            .collect();
        let input = input(
            &format!("lon,lat,range (km)\n{rows}"),
            [-180.0, -90.0, 180.0, 90.0],
        );
        let found = verify(&input, 1);
        assert_eq!(
            (
                found.verification.decision.verdict,
                found.on_ground,
                found.shapes
            ),
            (verdict, Some(true), 6)
        );
        assert!(found.page().contains("<title>5</title>"));
    }
}

#[test]
fn sectors_that_share_their_edges_cover_on_the_ground() {
    let mast = |turn: i32| {
        [0, 120, 240]
            .map(|azimuth| format!("10.02,50.02,9000,{},120\n", azimuth + turn))
            .concat()
    };
    let input = input(
        &format!("lon,lat,range,azimuth,fov\n{}{}", mast(0), mast(17)),
        [10.0, 50.0, 10.05, 50.05],
    );
    for (k, verdict) in [
        (1, Verdict::Covered),
        (2, Verdict::Covered),
        (3, Verdict::Gap),
    ] {
        let found = verify(&input, k);
        assert_eq!(
            (found.verification.decision.verdict, found.on_ground),
            (verdict, Some(true)),
            "{k}"
        );
    }
}
