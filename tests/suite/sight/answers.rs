//! Layouts whose answers follow from a formula.

use std::f64::consts::PI;

use serde_json::json;

use super::{ELL, PILLAR_ROOM, ROOM, SHED, assert_encloses, file, options, read, table, verified};

const FIELD: &str = "POLYGON((-100 -100, 100 -100, 100 100, -100 100, -100 -100))";

#[test]
fn a_site_sees_one_arm_and_a_triangle_round_a_corner() {
    let found = table("x,y\n7,1\n", ELL, &options("unlimited", &["region"]));
    assert_encloses(&found["covered_share"], (16.0 + 0.4) / 28.0, 1e-7);
    assert_eq!(
        [&found["gap_count"], &found["no_range_covers"]],
        [&json!(1), &json!(true)]
    );
    assert!(
        found["text"]
            .as_str()
            .unwrap()
            .contains("no range would do")
    );
    let found = table("x,y\n2,2\n", ELL, &options("unlimited", &["region"]));
    assert_eq!(found["verdict"], "covered");
    assert_encloses(&found["radius_needed"], 40f64.sqrt(), 1e-9);
}

#[test]
fn views_that_only_graze_cover_and_a_hairline_between_them_does_not() {
    let walls = options("unlimited", &["region"]);
    assert_eq!(
        table("x,y\n4,0\n6,10\n0,6\n10,4\n", PILLAR_ROOM, &walls)["verdict"],
        "covered"
    );
    // Each of two sites sees one of two faces edge on, and leaves what lies behind it to the other.
    let corridor = "POLYGON((0 0, 3 0, 3 1, 6 1, 6 3, 3 3, 3 2, 0 2, 0 0))";
    assert_eq!(
        table("x,y\n3,1.5\n", corridor, &walls)["verdict"],
        "covered"
    );
    for nudge in [
        "3.000000000001",
        "2.9999999999999999999999999999999999999999",
    ] {
        let found = table(&format!("x,y\n{nudge},1.5\n"), corridor, &walls);
        assert_eq!(
            [&found["verdict"], &found["gap_count"]],
            [&json!("gap"), &json!(1)],
            "{nudge}"
        );
        assert!(found["certificate"].is_string());
    }
}

#[test]
fn a_range_that_just_reaches_covers() {
    let screen = "LINESTRING(5 0, 5 10)";
    let sites = "x,y\n0,0\n0,10\n10,0\n10,10\n";
    let found = table(sites, ROOM, &options("sqrt(50)", &[screen]));
    assert!(found["verdict"] == "covered" && found["certificate"].is_string());
    assert_eq!(
        table(sites, ROOM, &options("sqrt(50) - 1e-60", &[screen]))["verdict"],
        "gap"
    );
}

#[test]
fn a_site_on_a_wall_sees_what_lies_before_it_and_one_inside_nothing() {
    let found = table("x,y\n4,5\n", ROOM, &options("100", &[SHED]));
    assert_encloses(&found["covered_share"], 40.0 / 96.0, 1e-7);
    assert_eq!(found["inside_walls"], json!([]));
    let found = table(
        "x,y\n5,5\n",
        ROOM,
        &options("100", &["LINESTRING(5 0, 5 10)"]),
    );
    assert_eq!(found["verdict"], "covered");
    let found = table("name,x,y\nporch,4.25,5\n", ROOM, &options("100", &[SHED]));
    assert_encloses(&found["covered_share"], 0.0, 0.0);
    assert_eq!(found["inside_walls_names"], json!(["porch"]));
}

#[test]
fn snapping_moves_a_site_only_as_far_as_it_is_told() {
    // The nearest face is shared with the next house, and has no ground before it.
    let mut options = options("100", &[SHED, "POLYGON((6 4, 7 4, 7 6, 6 6, 6 4))"]);
    for (limit, share) in [("0.4", 0.0), ("0.5", 40.0 / 94.0)] {
        options.snap = Some(limit.into());
        let found = table("x,y\n5.9,4.5\n", ROOM, &options);
        assert_encloses(&found["covered_share"], share, 1e-7);
        assert_eq!(
            found["text"].as_str().unwrap().contains("site 0 by 0.5"),
            share > 0.0,
            "{}",
            found["text"]
        );
    }
}

#[test]
fn a_blind_zone_leaves_a_hole_that_an_equal_disc_fills() {
    for heading in ["min_range", "minRange", "r_min", "inner radius"] {
        let found = table(
            &format!("x,y,{heading},range\n5,5,2,100\n"),
            ROOM,
            &options("", &[]),
        );
        assert_encloses(&found["covered_share"], 1.0 - 0.04 * PI, 1e-7);
        assert_encloses(&found["density"], PI * (1e4 - 4.0) / 100.0, 1e-20);
    }
    let found = table(
        "x,y,min_range,range\n5,5,2,100\n5,5,0,2\n",
        ROOM,
        &options("", &[]),
    );
    assert_eq!(found["verdict"], "covered");
    let found = table(
        "x,y,inner,range\n5,5,2,100\n5.5,5,,3\n-1,5,1,30\n",
        ROOM,
        &options("", &[]),
    );
    assert!(found["verdict"] == "covered" && found["certificate"].is_string());
    assert_eq!(found["removable"]["shapes"], json!([0, 1, 2]));
}

#[test]
fn polygons_that_share_an_edge_cover() {
    let tiles = |edge| {
        format!(
            "POLYGON((-1 -1, 3.3 -1, 3.3 11, -1 11, -1 -1))\nPOLYGON(({edge} -1, 11 -1, 11 11, {edge} 11, {edge} -1))"
        )
    };
    let input = read(&tiles("3.3"), ROOM, &options("", &[])).unwrap();
    assert_eq!(
        [1, 2].map(|k| verified(&input, k)["verdict"].clone()),
        ["covered", "gap"]
    );
    assert_encloses(
        &table(&tiles("3.4"), ROOM, &options("", &[]))["covered_share"],
        0.99,
        1e-7,
    );
}

fn camera(kind: &str, row: &str) -> serde_json::Value {
    let mut options = options("", &[]);
    options.camera = Some(kind.into());
    let heading = if kind == "frame" { "vfov" } else { "id" };
    table(
        &format!("x,y,height,tilt,azimuth,fov,{heading},range\n{row}\n"),
        FIELD,
        &options,
    )
}

#[test]
fn a_round_view_cuts_the_ground_in_a_conic() {
    for (tilt, fov) in [(60f64, 30f64), (90.0, 100.0), (25.0, 30.0)] {
        let (half, tilt_sine) = ((fov / 2.0).to_radians(), tilt.to_radians().sin());
        let area = 100.0 * PI * half.sin().powi(2) * half.cos()
            / (tilt_sine.powi(2) - half.sin().powi(2)).powf(1.5);
        let found = camera("cone", &format!("0,0,10,{tilt},30,{fov},1,"));
        assert_encloses(&found["covered_share"], area / 4e4, 1e-7);
        assert_encloses(&found["density"], area / 4e4, 1e-7);
    }
    // A parabola with its vertex below the lens, y = x²/20, up to the field's edge.
    let found = camera("cone", "0,0,10,45,0,90,1,1000");
    assert_encloses(
        &found["covered_share"],
        4.0 / 3.0 * 100.0 * 2000f64.sqrt() / 4e4,
        1e-7,
    );
    // The hyperbola y² = x² + 100, which leaves the field through its far edge.
    let reach = 9900f64.sqrt();
    let found = camera("cone", "0,0,10,0,0,90,1,1000");
    assert_encloses(
        &found["covered_share"],
        (100.0 * reach - 100.0 * (reach / 10.0).asinh()) / 4e4,
        1e-7,
    );
}

#[test]
fn a_rectangular_view_is_a_trapezoid() {
    let [near, far] = [60f64, 30.0].map(|down| 10.0 / down.to_radians().tan());
    let width = |ahead: f64| 2.0 * 30f64.to_radians().tan() * (ahead + 10.0) * 0.5f64.sqrt();
    let found = camera("frame", "0,0,10,45,70,60,30,");
    assert_encloses(
        &found["covered_share"],
        (far - near) * (width(near) + width(far)) / 8e4,
        1e-7,
    );
    let found = camera("frame", "0,0,100,90,0,90,90,");
    assert!(found["verdict"] == "covered" && found["certificate"].is_string());
}

#[test]
fn districts_get_their_own_verdicts() {
    let room = |name, [left, right]: [i32; 2]| {
        json!({ "type": "Feature", "properties": { "room": name }, "geometry": { "type": "Polygon",
            "coordinates": [[[left, 0], [right, 0], [right, 4], [left, 4], [left, 0]]] } })
    };
    let rooms = json!({ "type": "FeatureCollection", "features": [room("hall", [0, 4]), room("store", [4, 8])] });
    let mut options = options(
        "unlimited",
        &["MULTILINESTRING((4 0, 4 1.5), (4 2.5, 4 4))"],
    );
    options.by = Some("room".into());
    let found = table("x,y\n0,2\n", &rooms.to_string(), &options);
    assert_eq!(
        [0, 1].map(|at| found["features"][at]["verdict"].clone()),
        ["covered", "gap"]
    );
    assert_encloses(&found["features"][1]["covered_share"], 6.0 / 16.0, 1e-7);
    assert_eq!(found["gap_count"], 2);
}

#[test]
fn a_table_and_its_cover_file_are_one_cover() {
    let mut options = options("", &["region", SHED, "LINESTRING(1 8, 3 9)"]);
    options.camera = Some("frame".into());
    let sites = "x,y,height,tilt,azimuth,fov,vfov,range,inner\n0,0,3,30,45,80,50,,1\n10,10,3,10,225,80,50,9,\n";
    let input = read(sites, ROOM, &options).unwrap();
    let [own, written] =
        [&input, &file(&input.to_file().unwrap().to_toml())].map(|own| verified(own, 1));
    assert_eq!(own["covered_share"], written["covered_share"]);
    let picture =
        covercert::draw::svg(input.cover(), &Default::default(), &Default::default()).unwrap();
    assert!(picture.contains(">wall<") && picture.contains(r#"class="views""#));
    let found = covercert::verify(&input.to_file().unwrap(), 6, &Default::default()).unwrap();
    assert_eq!(
        found.covered_share.unwrap().lower(),
        own["covered_share"]["lower"]
    );
}
