//! JSON records, places in one cell, and headers of two rows.

use super::*;

const SITE: &str = "lon,lat,r\n10.5,50.25,500\n";

#[test]
fn json_records_are_rows() {
    let record = r#"{"type":"mast","latitude":"50.25","longitude":10.5,"maxrange":500}"#;
    for text in [
        format!("[{record}]"),
        format!("{record}\n"),
        format!(r#"{{"count":1,"links":[{{"rel":"self"}}],"results":[{record}]}}"#),
        r#"{"unit":"km","sites":[{"at":{"lat":50.25,"lon":10.5},"range":0.5}]}"#.into(),
        r#"[{"latlng":[50.25,10.5],"r":500}]"#.into(),
        format!(
            r#"[{{"type":"Feature","properties":{{"r":500}},"geometry":{}}}]"#,
            point(10.5, 50.25)
        ),
    ] {
        assert_eq!(
            numbers(&text, FIELD, ""),
            numbers(SITE, FIELD, ""),
            "{text}"
        );
    }
    assert_refused(
        format!(r#"{{"old":[{record}],"new":[{record}]}}"#),
        FIELD,
        "",
        "both `old` and `new`",
    );
    assert_refused(r#"[{"name":"a"}]"#, FIELD, "", "--column lon=NAME");
}

#[test]
fn one_cell_may_hold_both_coordinates() {
    for (table, flags) in [
        ("geo_point_2d;r\n50.25, 10.5;500\n", ""),
        ("\"lon,lat\",r\n\"(10.5,50.25)\",500\n", ""),
        ("Lat/Long\n50°15'N 10°30'E\n", "radius 500"),
        ("r;Breite/Länge\n500;50,25 10,5\n", ""),
        ("id,where,r\na,\"50.25,10.5\",500\n", "column latlon=where"),
        ("id;where\na;10.5 50.25\n", "column lonlat=2; radius 500"),
    ] {
        assert_eq!(
            numbers(table, FIELD, flags),
            numbers(SITE, FIELD, ""),
            "{table}"
        );
    }
    assert_refused("id;where\na;50.25, 10.5\n", FIELD, "", "--column latlon=");
    assert_refused(
        "latlon;r\n1,2;5\n1,2;5\n50;5\n",
        FIELD,
        "",
        "not two coordinates",
    );
}

#[test]
fn a_header_may_have_two_rows() {
    let sector = numbers("lon,lat,r,az,fov\n10,50,2000,90,60\n", FIELD, "");
    for header in [
        "Place,,Range (km),Azimuth,FOV\nlon,lat,,,",
        "lon,lat,Coverage,,\n,,range (km),azimuth,fov",
        "Place,,Distances in km,Angles,\nlon,lat,range,azimuth,fov",
    ] {
        assert_eq!(
            numbers(format!("{header}\n10,50,2,90,60\n"), FIELD, ""),
            sector,
            "{header}"
        );
    }
    let edges = "lon,lat,range,Azimuth,\n,,,start,end\n10,50,2000,60,120\n";
    assert_eq!(numbers(edges, FIELD, ""), sector);
    assert_refused(
        "name,lon,lat,r\nRange Road,,,\nb,10,50,5\n",
        FIELD,
        "",
        "1 of 2 rows",
    );
}

#[test]
fn a_tagged_hole_of_a_relation_is_a_feature_too() {
    let ring = |low: f64, high: f64| {
        let corners = [[low, low], [high, low], [high, high], [low, low]];
        corners
            .map(|[x, y]| format!(r#"{{"lon":{x},"lat":{y}}}"#))
            .join(",")
    };
    let (outer, inner) = (
        ring(0.0, 0.9),
        ring(0.5, 0.6)
            .replace("\"lat\":0.5", "\"lat\":0.1")
            .replace("\"lat\":0.6", "\"lat\":0.2"),
    );
    let land = format!(
        r#"{{"elements":[{{"type":"way","id":2,"tags":{{"use":"farm"}},"geometry":[{inner}]}},
        {{"type":"relation","id":3,"tags":{{"use":"wood"}},"members":[
        {{"type":"way","ref":1,"role":"outer","geometry":[{outer}]}},{{"type":"way","ref":2,"role":"inner"}}]}}]}}"#
    );
    let region = |flags| read(SITE, &land, flags).reading.region;
    assert!(region("where use=farm").ends_with("1 of 2 features: 1 polygon"));
    assert!(region("where use=farm; where use=wood").ends_with("2 features: 1 polygon"));
    assert!(region("where use!=farm").ends_with("with 1 hole"));
    assert!(
        region("").ends_with("with 1 hole")
            && has_note(&read(SITE, &land, ""), "as holes of others")
    );
}

#[test]
fn a_repair_may_not_drop_much_of_a_polygon() {
    let two_parts = "((0 0, 2 0, 2 2, 0 2), (1.999 -9, 30 -9, 30 9, 1.999 9))";
    let hole_first = "((1 1, 2 1, 2 2), (0 0, 9 0, 9 9, 0 9))";
    let large = "((100 0, 999 0, 999 999, 100 999))";
    for rings in [two_parts, hole_first, &format!("{large}, {two_parts}")] {
        assert_refused(
            "1 1 1",
            format!("MULTIPOLYGON({rings})"),
            "",
            "outside its polygon",
        );
    }
}
