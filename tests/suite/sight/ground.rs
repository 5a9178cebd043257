//! Walls in degrees, held against geodesics.

use std::f64::consts::PI;

use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::{assert_encloses, options, read, table};
use crate::common::number;

fn in_degrees(radius: &str, walls: &[&str]) -> covercert::read::table::TableOptions {
    let mut options = options(radius, walls);
    options.geographic = Some(true);
    options
}

fn block(lon: f64, lat: f64) -> String {
    let ([west, east], [south, north]) = (
        [lon - 0.0078125, lon + 0.0078125],
        [lat - 0.00390625, lat + 0.00390625],
    );
    format!(
        "POLYGON(({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"
    )
}

#[test]
fn a_site_on_a_facade_covers_half_a_ring_in_square_metres() {
    for (lon, lat) in [(100.5, 13.75), (-70.25, -53.0), (179.9921875, 66.5)] {
        let (east, [south, north]) = (lon + 0.5, [lat - 0.5, lat + 0.5]);
        let house = format!(
            "POLYGON(({lon} {south}, {east} {south}, {east} {north}, {lon} {north}, {lon} {south}))"
        );
        let found = table(
            &format!("lon,lat,inner\n{lon},{lat},20\n"),
            &block(lon, lat),
            &in_degrees("100", &[&house]),
        );
        let covered =
            number(&found["covered_share"]["lower"]) * number(&found["region_area"]["lower"]);
        assert!(
            (covered / (PI * 9_600.0 / 2.0) - 1.0).abs() < 3e-4,
            "{covered} at {lat}"
        );
        assert_eq!(found["on_ground"], true);
        let [x, y] = [0, 1].map(|axis| number(&found["witness_lon_lat"][axis]));
        let distance: f64 = Geodesic::wgs84().inverse(lat, lon, y, x);
        assert!(x < lon && !(20.0..=100.0).contains(&distance));
    }
}

#[test]
fn the_range_needed_is_geodesic_and_a_thinner_margin_is_undecided() {
    let farthest: f64 = Geodesic::wgs84().inverse(60.0, 10.0, 60.0 - 0.00390625, 10.0078125);
    let found = |radius: f64| {
        table(
            "lon,lat\n10,60\n",
            &block(10.0, 60.0),
            &in_degrees(&radius.to_string(), &["region"]),
        )
    };
    assert_encloses(&found(100.0)["radius_needed"], farthest, 0.1);
    let verdicts =
        [farthest - 0.1, farthest, farthest + 0.1].map(|radius| found(radius)["verdict"].clone());
    assert_eq!(verdicts, ["gap", "undecided", "covered"]);
    assert!(found(farthest + 0.1)["certificate"].is_string());
}

/// On this map, 500000 east is the meridian of 9°.
#[cfg(feature = "gis")]
#[test]
fn walls_are_brought_from_their_own_reference_system() {
    let wall = "SRID=32632;LINESTRING(500000 5537000, 500000 5540000)";
    let found = table(
        "lon,lat\n8.999,50\n",
        &block(9.0, 50.0),
        &in_degrees("unlimited", &[wall]),
    );
    assert_encloses(&found["covered_share"], 0.5, 1e-6);
    let error = read(
        "lon,lat\n8.999,50\n",
        &block(9.0, 50.0),
        &in_degrees("50", &[&wall[11..]]),
    )
    .unwrap_err();
    assert!(
        error.to_string().contains("no longitude and latitude"),
        "{error}"
    );
}
