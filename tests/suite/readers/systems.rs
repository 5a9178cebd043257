//! Reference systems are honoured, and brought together.

use super::*;

const FRANCE: &str = "POLYGON((-4.5 43, 8 43, 8 51, -4.5 51, -4.5 43))";

fn named(code: &str) -> String {
    format!(r#""crs":{{"type":"name","properties":{{"name":"{code}"}}}},"#)
}

fn site(crs: &str, properties: &str, [x, y]: [f64; 2]) -> String {
    collection(crs, &[(properties, &point(x, y))])
}

fn square(crs: &str, [x, y]: [f64; 2], half: f64) -> String {
    collection(
        crs,
        &[("", &rectangle([x - half, y - half, x + half, y + half]))],
    )
}

#[test]
fn feet_are_feet() {
    let (center, corner) = ([1e6, 2e5], 1000.0 * 2f64.sqrt());
    for crs in [
        named("urn:ogc:def:crs:EPSG::2263"),
        r#""CRS":{"type":"EPSG","properties":{"code":2263}},"#.into(),
        r#""crs":{"type":"link","properties":{"href":"http://example.org/ref/epsg/2263/proj4/"}},"#
            .into(),
        r#""crs":"EPSG:2263","#.into(),
    ] {
        let region = square(&crs, center, 1000.0);
        let in_metres = read(site(&crs, r#""radius_m":500"#, center), &region, "");
        assert!((scale(&in_metres) - corner * 1200.0 / 3937.0 / 500.0).abs() < 1e-6);
        let bare = read("x,y,r\n1000000,200000,500\n", &region, "");
        assert!(
            (scale(&bare) - corner / 500.0).abs() < 1e-5 && has_note(&bare, "taken to be in ftUS")
        );
    }
}

#[test]
fn web_mercator_is_not_metres() {
    // At 60° north, 1000 of its units are 501.26 m eastwards and 500.42 m northwards.
    let (crs, center) = (named("EPSG:3857"), [0.0, 8_399_737.89]);
    let layout = read(
        site(&crs, r#""r":1000"#, center),
        square(&crs, center, 1000.0),
        "",
    );
    assert!(
        (scale(&layout) - 0.50126f64.hypot(0.50042)).abs() < 2e-4,
        "{}",
        scale(&layout)
    );
}

#[test]
fn sites_and_region_are_brought_together() {
    // In UTM zone 32, 9° east on the equator is (500000, 0), and a metre is 0.9996 units.
    let (utm, center) = (named("EPSG:32632"), [500_000.0, 0.0]);
    let bare = "POLYGON((499000 -1000, 501000 -1000, 501000 1000, 499000 1000))";
    let in_degrees = "lon,lat,r\n9,0,1000\n";
    for (sites, region, flags) in [
        (in_degrees, square(&utm, center, 1000.0), ""),
        (in_degrees, format!("SRID=32632;{bare}"), ""),
        (in_degrees, bare.into(), "crs 32632"),
        (
            in_degrees,
            bare.into(),
            "crs +proj=utm +zone=32 +datum=WGS84",
        ),
        (
            &site("", r#""r":1000"#, [9.0, 0.0]),
            bare.into(),
            "crs EPSG:32632",
        ),
    ] {
        assert!((scale(&read(sites, region, flags)) - 2f64.sqrt() / 0.9996).abs() < 1e-5);
    }
    let sites = site(&utm, r#""r":2000"#, center);
    assert_eq!(
        verdict(&read(&sites, square(&utm, center, 1000.0), "")),
        Verdict::Covered
    );
    assert_eq!(
        verdict(&read(
            &sites,
            square(&named("EPSG:32633"), center, 1000.0),
            ""
        )),
        Verdict::Gap
    );
    let small = "POLYGON((9 0, 9.01 0, 9 0.01))";
    assert_eq!(
        verdict(&read("x,y,r\n500000,0,2000\n", small, "crs 32632")),
        Verdict::Covered
    );
    assert_refused(in_degrees, bare, "", "--crs");
    assert_refused(
        &sites,
        square(&utm, center, 9.0),
        "crs 2263",
        "fits neither",
    );
}

#[test]
fn degrees_are_never_taken_for_metres() {
    let town = "POLYGON((2 48, 3 48, 3 49, 2 49))";
    let paris = "X,Y,radius_m\n2.35,48.85,500\n";
    for code in ["EPSG::4979", "EPSG:4171", "EPSG:4275"] {
        assert_eq!(
            verdict(&read(
                site(&named(code), r#""r":500"#, [2.35, 48.85]),
                town,
                ""
            )),
            Verdict::Gap
        );
    }
    assert_eq!(
        verdict(&read(paris, format!("SRID=4326;{town}"), "")),
        Verdict::Gap
    );
    assert_refused(paris, FRANCE, "", "--lonlat");
    assert_refused("x,y,r\n2.35,48.85,500\n", FRANCE, "", "--lonlat");
    assert_refused(
        "x,y,r\n0,0,90000\n",
        rectangle([-20.0, -30.0, 50.0, 35.0]),
        "",
        "--lonlat",
    );
}

#[test]
fn an_approximate_shift_is_told_and_an_unknown_system_refused() {
    let london = "lon,lat,r\n-0.128,51.507,900\n";
    let layout = read(
        london,
        square(&named("EPSG:27700"), [530_000.0, 180_400.0], 500.0),
        "",
    );
    assert!(verdict(&layout) == Verdict::Covered && has_note(&layout, "approximate"));
    for code in ["EPSG:43260", "EPSG:4978", "Mars 2000"] {
        let region = square(&named(code), [530_000.0, 180_400.0], 500.0);
        assert_refused(london, &region, "", "unknown reference system");
        assert_eq!(
            verdict(&read(london, &region, "crs 27700")),
            Verdict::Covered
        );
    }
    assert_refused(london, FIELD, "crs 99999", "unknown reference system");
    assert_refused(
        london,
        format!("SRID=4326;{FIELD} SRID=3857;{FIELD}"),
        "",
        "mixes",
    );
}
