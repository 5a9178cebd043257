//! Walls in each format, and the columns that go with them.

use serde_json::json;

use super::{ELL, ROOM, SHED, assert_encloses, options, read, table};

#[test]
fn a_line_is_a_wall_in_every_text_format() {
    let walls = [
        "LINESTRING(5 -1, 5 11)",
        "GEOMETRYCOLLECTION(POINT(1 1), MULTILINESTRING((5 -1, 5 5), (5 5, 5 11)))",
        r#"{"type": "MultiLineString", "coordinates": [[[5, -1], [5, 5]], [[5, 5], [5, 11]]]}"#,
        "name,wkt\nscreen,\"LINESTRING(5 -1, 5 11)\"\n",
        "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [0, 1]] }\nwall = [{ line = [[5, -1], [5, 11]] }]",
        #[cfg(feature = "gis")]
        "<kml><Placemark><LineString><coordinates>5,-1 5,11</coordinates></LineString></Placemark></kml>",
    ];
    for wall in walls {
        assert_encloses(
            &table("x,y\n1,1\n", ROOM, &options("unlimited", &[wall]))["covered_share"],
            0.5,
            1e-7,
        );
    }
}

#[test]
fn a_region_from_a_cover_file_brings_its_walls() {
    let plan = "region = { kind = 'polygon', vertices = [[0, 0], [10, 0], [10, 10], [0, 10]] }\nwall = [{ line = [[2, 0], [2, 10]] }]";
    assert_encloses(
        &table("x,y\n1,1\n", plan, &options("99", &[]))["covered_share"],
        0.2,
        1e-7,
    );
}

#[test]
fn a_fence_round_a_yard_is_a_line() {
    let yard = |key: &str| {
        let geometry =
            json!({ "type": "Polygon", "coordinates": [[[4, 4], [6, 4], [6, 6], [4, 6], [4, 4]]] });
        json!({ "type": "Feature", "properties": { key: "yes" }, "geometry": geometry }).to_string()
    };
    for (key, share) in [("barrier", 0.04), ("building", 0.0)] {
        assert_encloses(
            &table("x,y\n5,5\n", ROOM, &options("99", &[&yard(key)]))["covered_share"],
            share,
            1e-7,
        );
    }
}

#[test]
fn walls_that_are_nowhere_near_are_an_assumption() {
    let found = table(
        "x,y\n5,5\n",
        ROOM,
        &options("99", &["LINESTRING(500 0, 500 9)"]),
    );
    assert_eq!(
        [&found["verdict"], &found["assumptions"][0]["column"]],
        ["covered", "walls"]
    );
    assert_eq!(
        table("x,y\n1,5\n", ROOM, &options("99", &[SHED]))["assumptions"],
        json!([])
    );
}

#[test]
fn the_note_names_the_flag_where_a_region_could_hide_something() {
    for (region, walls, has_note) in [
        (ELL, &[][..], true),
        (ELL, &["region"], false),
        (ROOM, &[], false),
    ] {
        let found = table("x,y\n1,1\n", region, &options("99", walls));
        assert_eq!(
            found["text"].as_str().unwrap().contains("--walls region"),
            has_note
        );
    }
}

#[test]
fn lengths_of_one_row_keep_their_own_units() {
    let found = table(
        "x (m),y (m),range (km),min_range (cm)\n5,5,1,100\n",
        ROOM,
        &options("", &[]),
    );
    assert_encloses(&found["uncovered_area"], std::f64::consts::PI, 1e-6);
    let error = read(
        "x (m),y (m),range (km),min_range\n5,5,1,0.001\n",
        ROOM,
        &options("", &[]),
    )
    .unwrap_err();
    assert!(error.to_string().contains("names no unit"), "{error}");
}

#[test]
fn a_skipped_row_takes_its_blind_zone_with_it() {
    let mut options = options("", &[]);
    options.skip_bad_rows = true;
    let found = table(
        "x,y,range,inner,azimuth,fov\n5,5,99,3,0;x,90\n5,5,99,,,\n5,5,1,2,,\n",
        ROOM,
        &options,
    );
    assert_eq!(
        [&found["verdict"], &found["shapes"]],
        [&json!("covered"), &json!(1)]
    );
}
