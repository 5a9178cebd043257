//! A region is the union of its features, mended.

use super::*;

const UNIT: &str = "x,y,r\n0,0,1\n";

/// The disc's area is π, and the density that over the region's.
fn area(layout: &Layout) -> f64 {
    let verification =
        covercert::verify(&layout.to_file().unwrap(), 12, &Default::default()).unwrap();
    std::f64::consts::PI / verification.density.to_f64()
}

fn repairs(layout: &Layout) -> Vec<(&str, usize, f64)> {
    let rounded = |area: f64| (area * 1e9).round() / 1e9;
    layout
        .reading
        .mended
        .iter()
        .map(|repair| (repair.kind, repair.count, rounded(repair.area)))
        .collect()
}

#[test]
fn everyday_flaws_are_mended_and_told() {
    let square = "(0 0, 4 0, 4 4, 0 4, 0 0)";
    for (rings, expected, told) in [
        (
            format!("({square}), ((3 1, 6 1, 6 3, 3 3, 3 1))"),
            20.0,
            vec![("overlap", 1, 2.0)],
        ),
        (
            format!("({square}), ((4 0, 7 0, 2 1, 4 0))"),
            16.9,
            vec![("overlap", 1, 0.6)],
        ),
        (
            format!("({square}), ((4 0, 5 0, 5 1, 4 1)), ((4 1, 5 1, 5 3, 4 3))"),
            19.0,
            vec![],
        ),
        (
            format!("({square}, (1 1, 2 1, 2 2, 1 2)), ((1 1, 1 2, 2 2, 2 1))"),
            16.0,
            vec![],
        ),
        (
            format!("({square}), ({square})"),
            16.0,
            vec![("repeat", 1, 0.0)],
        ),
        (
            "((0 0, 4 0, 4 2, 9 2, 4 2, 4 4, 0 4))".into(),
            16.0,
            vec![("spike", 1, 0.0)],
        ),
        (
            "((0 0, 4 0, 2 2, 4 4, 0 4, 2 2))".into(),
            8.0,
            vec![("pinch", 1, 0.0)],
        ),
        (
            format!("({square}), ((8 0, 9 0, 8 0, 8 0)), EMPTY"),
            16.0,
            vec![("collapsed", 1, 0.0)],
        ),
        (
            format!("({square}, (3 1, 6 1, 6 2, 3 2))"),
            15.0,
            vec![("hole", 1, 2.0)],
        ),
        (
            format!("({square}, (5 0, 6 0, 6 1, 5 1))"),
            17.0,
            vec![("island", 1, 1.0)],
        ),
        (
            "((0 0, 11 0, 10 -1, 10 10, 0 10))".into(),
            100.5,
            vec![("crossing", 1, 0.5)],
        ),
    ] {
        let layout = read(UNIT, format!("MULTIPOLYGON({rings})"), "");
        assert!(
            (area(&layout) - expected).abs() < 1e-9,
            "{rings}: {}",
            area(&layout)
        );
        assert_eq!(repairs(&layout), told, "{rings}");
    }
}

#[test]
fn a_crossing_is_an_exact_fraction() {
    let written = numbers(
        UNIT,
        "POLYGON((0 0, 3 0, 0 1)) POLYGON((1 -1, 2 -1, 1 2))",
        "",
    );
    assert!(
        written.contains("(2/3)") && written.contains("(5/3)"),
        "{written}"
    );
    let long = "0.8660254037844386467637231707529";
    assert!(numbers(UNIT, format!("POLYGON((0 0, 1 0, 0.5 {long}))"), "").contains(long));
}

#[test]
fn what_cannot_be_mended_is_named() {
    let bow =
        r#"{"type":"Polygon","coordinates":[[[10,50],[10.2,50.2],[10.2,50],[10,50.2],[10,50]]]}"#;
    let region = collection(
        "",
        &[
            ("", &rectangle([9.9, 50.0, 10.0, 50.1])),
            (r#""name":"Bow""#, bow),
        ],
    );
    assert_refused(
        "lon,lat,r\n10,50,1\n",
        region,
        "",
        "crosses itself in feature 2 (Bow) near (10.",
    );
    for (region, words) in [
        ("POLYGON((0 0, 6 0 9 9, 0 6, 0 0))", "4 numbers, not 2"),
        ("POLYGON Z ((0 0 1, 6 0, 0 6 1))", "2 numbers, not 3"),
        (
            r#"{"type":"Polygon","coordinates":[[[0,0],[6,0,9,9],[0,6]]]}"#,
            "4 numbers, not 2",
        ),
        (
            r#"{"type":"Polygon","coordinates":[[0,0],[6,0],[0,6]]}"#,
            "expected a position",
        ),
        (
            r#"{"type":"Polygon","coordinates":[],"Coordinates":[[[0,0],[6,0],[0,6]]]}"#,
            "given twice",
        ),
        ("POLYGON((0 0, 1 1, 2 2, 0 0))", "no area"),
        ("LINESTRING(0 0, 1 1)", "only 1 line"),
        ("CURVEPOLYGON(CIRCULARSTRING(0 0, 1 1, 0 0))", "curved"),
    ] {
        assert_refused(UNIT, region, "", words);
    }
}

#[test]
fn where_picks_features() {
    let boxes = [1.0, 2.0, 4.0].map(|width| rectangle([width, 0.0, 2.0 * width, 1.0]));
    let label = point(1.5, 0.5);
    let features = collection(
        "",
        &[
            (r#""name":"West","state":"06""#, &boxes[0]),
            (r#""name":"Middle","state":"06""#, &boxes[1]),
            (r#""name":"East","state":"07""#, &boxes[2]),
            (r#""name":"West""#, &label),
            ("", "null"),
        ],
    );
    let table = "name,state,WKT\nWest,06,\"POLYGON((1 0,2 0,2 1,1 1))\"\nMiddle,06,\"POLYGON((2 0,4 0,4 1,2 1))\"\n\
        East,07,\"POLYGON((4 0,8 0,8 1,4 1))\"\n";
    for region in [&features, table] {
        for (flags, expected) in [
            ("", 7.0),
            ("where name=east", 4.0),
            ("where state=6", 3.0),
            ("where name=West; where name=East", 5.0),
            ("where name=West; where name=East; where state=06", 1.0),
        ] {
            assert!(
                (area(&read(UNIT, region, flags)) - expected).abs() < 1e-9,
                "{flags}"
            );
        }
        assert_refused(UNIT, region, "where name=Wets", "did you mean `West`");
        assert_refused(UNIT, region, "where nmae=West", "did you mean `name`");
    }
    assert_eq!(
        repairs(&read(UNIT, &features, "")),
        [("point", 1, 0.0), ("empty", 1, 0.0)]
    );
}

#[test]
fn a_long_edge_is_straight_in_degrees_unless_it_cannot_be() {
    let site = "lon,lat,range_km\n180,87,700\n";
    // (0°, 85.5°) is 838 km from the site.
    for region in [
        rectangle([-100.0, 85.0, 100.0, 86.0]),
        rectangle([-179.0, 85.0, 179.0, 86.0]),
    ] {
        let layout = read(site, region, "");
        assert!(verdict(&layout) == Verdict::Gap && has_note(&layout, "the long way"));
    }
    let crossed = r#"{"type":"Polygon","coordinates":[[[179,85],[-179,85],[-179.5,84],[-178,84],[-178,86],[179,86]]]}"#;
    for region in ["POLYGON((179 85, -179 85, -179 86, 179 86))", crossed] {
        let layout = read(site, region, "");
        assert!(verdict(&layout) == Verdict::Covered && has_note(&layout, "the short way"));
    }
    let past = read(site, "POLYGON((-181 85, -179 85, -179 86, -181 86))", "");
    assert!(verdict(&past) == Verdict::Covered && past.reading.notes.is_empty());
}

#[test]
fn a_ring_round_the_pole_is_a_cap() {
    let ring =
        r#"{"type":"Polygon","coordinates":[[[-180,89.99],[-60,89.99],[60,89.99],[-180,89.99]]]}"#;
    let cap = "POLYGON((-180 89.99, -60 89.99, 60 89.99, 180 89.99, 180 90, -180 90))";
    let site = "lon,lat,range_km\n0,90,2\n";
    assert_eq!(numbers(site, ring, ""), numbers(site, cap, ""));
}

#[test]
fn overpass_gives_sites_and_outlines() {
    let node = |id, lon, lat, tags| {
        format!(r#"{{"type":"node","id":{id},"lon":{lon},"lat":{lat}{tags}}}"#)
    };
    let elements = [
        node(1, 10.0, 50.0, ""),
        node(2, 10.01, 50.0, ""),
        node(3, 10.01, 50.01, ""),
        node(4, 10.0, 50.01, ""),
        r#"{"type":"way","id":1,"nodes":[1,2,3]},{"type":"way","id":2,"nodes":[1,4,3]}"#.into(),
        r#"{"type":"relation","id":1,"tags":{},"members":[{"type":"way","ref":1,"role":"outer"},{"type":"way","ref":2,"role":"outer"}]}"#.into(),
    ];
    let region = format!(r#"{{"elements":[{}]}}"#, elements.join(","));
    let siren = node(9, 10.005, 50.005, r#","tags":{"emergency":"siren"}"#);
    let sites = format!(
        r#"{{"elements":[{siren},{{"type":"way","id":5,"center":{{"lon":10,"lat":50}}}}]}}"#
    );
    let table = "lon,lat\n10.005,50.005\n10,50\n";
    assert_eq!(
        numbers(&sites, &region, "radius 9"),
        numbers(table, FIELD, "radius 9")
    );
    assert_refused(
        &sites,
        region.replace("[1,4,3]", "[4,3]"),
        "radius 9",
        "breaks off",
    );
    assert_refused(
        r#"{"elements":[],"remark":"runtime error: timed out"}"#,
        FIELD,
        "",
        "cut short",
    );
}
