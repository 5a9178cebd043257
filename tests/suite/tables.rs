//! Tables as people save them: the same layout, or a message that names the cause.

use covercert::prove::{Verdict, bound, decide};
use covercert::read::table::{Layout, TableOptions};

const BOX: &str = "POLYGON((0 0, 2 0, 2 1, 0 1, 0 0))";
const CLEAN: &str = "x,y,radius\n0.5,0.5,0.75\n1.5,0.5,0.7\n";

fn read_with(
    shapes: &[u8],
    region: &str,
    change: impl Fn(&mut TableOptions),
) -> covercert::Result<Layout> {
    let mut options = TableOptions::default();
    change(&mut options);
    Layout::read(
        ("shapes", shapes.into()),
        ("region", region.into()),
        &options,
    )
}

/// Every number of the layout, exactly.
fn numbers(shapes: impl AsRef<[u8]>, region: &str) -> String {
    let layout = read_with(shapes.as_ref(), region, |_| {});
    layout
        .unwrap_or_else(|error| panic!("{error}"))
        .to_file()
        .unwrap()
        .to_toml()
}

fn scale(layout: &Layout) -> f64 {
    bound(&layout.cover, 12, &Default::default())
        .unwrap()
        .unwrap()
        .scale
        .to_f64()
}

#[test]
fn dialects_and_encodings_change_nothing() {
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{CLEAN}")
            .encode_utf16()
            .flat_map(bytes)
            .collect::<Vec<_>>()
    };
    let texts = [
        "\u{feff}X,Y,RADIUS\r\n0.5,0.5,0.75\r\n1.5,0.5,0.7\r\n",
        "x,y,radius\r0.5,0.5,0.75\r1.5,0.5,0.7",
        "sep=;\nx;y;radius\n0,5;0,5;0,75\n;;\n1,5;0,5;0,700\n",
        "Sites by x and y, 2026\n\nid\tRange (m)\tY\tX\n7\t.75\t0.5\t+0.5\n\n8\t7e-1\t0.5\t1.5\n",
        "name,x,y,r,\n\"Gate, north\nside\",0.5,\"0,5\",0.75,\n#2 mast,1.5,0.5,0.7,\n",
        "# x y r\n 5.0D-01  0.5d0   0.75\n# a remark\n 1.5\t0.5  0.700000000000000000000000\n",
        "2\n0.5 0.5 0.75\n1.5 0.5 0.7\n",
        "0,5 0,5 0,75\n1,5 0,5 0,7\n",
        "0.5, 0.5, 0.75\n1.5, 0.5, 0.7\n",
        "center_x_km,center_y_km,sensorRange_m\n0.5,0.5,750\n1.5,0.5,700\n",
        r#"{"type":"FeatureCollection","crs":{"name":"EPSG:32633"},"features":[
            {"type":"Feature","properties":{"Radius":0.75},"geometry":{"type":"Point","coordinates":[0.5,0.5,9]}},
            {"type":"Feature","properties":{"radius":"0.7"},"geometry":{"type":"Point","coordinates":[1.5,0.5]}}]}"#,
    ];
    let encoded = [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, ""),
        b"Stra\xdfe,x,y,r\n\xe9,0.5,0.5,0.75\n\xe9,1.5,0.5,0.7".into(),
    ];
    for shapes in texts.map(Vec::from).into_iter().chain(encoded) {
        assert_eq!(
            numbers(&shapes, BOX),
            numbers(CLEAN, BOX),
            "{}",
            String::from_utf8_lossy(&shapes)
        );
    }
}

#[test]
fn a_heading_gives_its_unit() {
    let clean = numbers("x,y,r,azimuth,fov\n0,0,1852,90,36\n", BOX);
    for table in [
        "x_m,y_m,Range (nautical miles),Azimuth (gon),half angle\n0,0,1,100,18\n",
        "x_m,y_m,radius_mm,bearing_degrees,half_fov\n0,0,1852000,90,18\n",
        "x_yd,y_yd,range_ft,az,vertical beamwidth,half-power beamwidth\n0,0,5556,90,7,36\n",
    ] {
        assert_eq!(numbers(table, BOX), clean, "{table}");
    }
    let in_degrees = read_with(b"x (deg),y (deg),r\n1,0.5,9\n", BOX, |_| {}).unwrap();
    assert!(in_degrees.reading.theorem.is_some());
}

#[test]
fn a_lone_degree_sign_is_read_in_any_code_page() {
    let table = |sign: &[u8]| [b"x,y,r,az,fov\n0,0,1,45", sign, b",90\n"].concat();
    // Windows-1252, DOS, Macintosh, GBK, Shift JIS, EUC-KR and Big5.
    for sign in [
        &b"\xb0"[..],
        b"\xf8",
        b"\xa1",
        b"\xa1\xe3",
        b"\x81\x8b",
        b"\xa1\xc6",
        b"\xa2\x58",
    ] {
        assert_eq!(numbers(table(sign), BOX), numbers(table(b""), BOX));
    }
}

#[test]
fn regions_come_in_three_forms() {
    for region in [
        "SRID=0; multipolygon z (((0 0 1,2 0 1,2 1 1,0 1 1,0 0 1)))",
        r#"{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,1],[0,1],[0,0]]]}}"#,
        "[region]\nkind = 'polygon'\nvertices = [[0, 0], [2, 0], [2, 1], [0, 1], [0, 0]]",
    ] {
        assert_eq!(numbers(CLEAN, region), numbers(CLEAN, BOX));
    }
}

#[test]
fn what_is_unclear_is_refused_with_its_place() {
    for (shapes, words, position) in [
        (
            "x,y,radius\n0.5,0.5,big\n",
            "column `radius`, `big` is not a number",
            Some((2, 9)),
        ),
        (
            "x,y,radius\n0.5,0.5,1\n1,1,-1\n",
            "must be positive",
            Some((3, 5)),
        ),
        ("x,y\n0.5,0.5\n", "--radius", Some((2, 1))),
        ("x,y,radius\n0,5,0,5,1\n", "5 cells", Some((2, 1))),
        (
            "x\ty\tradius\n1\t1\t1,500\n",
            "--decimal-mark",
            Some((2, 5)),
        ),
        ("x;y;radius\n0,5;1;1.500\n", "--decimal-mark", Some((2, 7))),
        (
            "x,y,radius,range\n1,1,1,2\n",
            "both `radius` and `range`",
            Some((1, 1)),
        ),
        ("x,y,radius,azimuth\n1,1,1,90\n", "--fov", Some((2, 1))),
        (
            "x,y,radius,azimuth,fov\n1,1,1,90,361\n",
            "at most 360",
            Some((2, 10)),
        ),
        (
            "p,q,size\n1,1,1\n",
            "no columns are named x and y",
            Some((1, 1)),
        ),
        ("x,y,range_km\n1,1,1\n", "name no unit", None),
        ("x,y,radius (cm)\n1,1,1\n", "name no unit", None),
        ("x_km,y_m,r\n1,1,1\n", "different units", None),
        (
            "x,y,r,bearing (mils),fov\n1,1,1,1,1\n",
            "no definite angle",
            None,
        ),
        (
            "lon,lat,radius\n35,139,100\n",
            "no longitude and latitude",
            None,
        ),
        ("x,y,radius\n", "no shapes", None),
        (
            "id,x,y,r\na,1,1,1\nTotal,1,1,1\n",
            "row of totals",
            Some((3, 1)),
        ),
        ("\n", "is empty", None),
    ] {
        let error = read_with(shapes.as_bytes(), BOX, |_| {}).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.position(), position, "{error}");
    }
}

#[test]
fn an_azimuth_is_a_compass_direction_to_the_middle() {
    let verdict = |row: &str| {
        let layout = read_with(
            format!("x,y,range,bearing,beamwidth\n{row}").as_bytes(),
            BOX,
            |_| {},
        )
        .unwrap();
        let converted = layout.to_file().unwrap().cover().unwrap();
        let [verdict, same] = [&layout.cover, &converted]
            .map(|cover| decide(cover, &Default::default()).unwrap().verdict);
        assert_eq!(verdict, same);
        verdict
    };
    assert_eq!(verdict("0,1,3,135,90"), Verdict::Covered);
    assert_eq!(verdict("0,1,3,135.0000000000000000000001,90"), Verdict::Gap);
    assert_eq!(verdict("0,1,3,45,90"), Verdict::Gap);
}

#[test]
fn degrees_become_metres() {
    // On WGS 84, a thousandth of a degree at 60° north is 55.800 m east and 111.412 m north.
    let block = "POLYGON((179.999 59.999, -179.999 59.999, -179.999 60.001, 179.999 60.001, 179.999 59.999))";
    let layout = read_with(b"Latitude,Longitude\n60,180\n", block, |options| {
        options.radius = Some("0.1km".into())
    })
    .unwrap();
    assert!((scale(&layout) * 100.0 - 55.800f64.hypot(111.412)).abs() < 2e-3);
    assert!(
        layout.reading.coordinates.contains("azimuthal equidistant")
            && layout.reading.theorem.is_some()
    );

    let disguised = |change: fn(&mut TableOptions)| {
        read_with(
            b"x,y,r\n180,60,100\n",
            &block.replace("-179.999", "180"),
            change,
        )
    };
    assert!(
        disguised(|_| {})
            .unwrap_err()
            .to_string()
            .contains("--lonlat")
    );
    assert!(scale(&disguised(|options| options.geographic = Some(true)).unwrap()) > 1.0);
    let continent = "POLYGON((0 30, 40 30, 40 60, 0 60, 0 30))";
    assert!(read_with(b"lon,lat,r\n20,45,1\n", continent, |_| {}).is_ok());
}

#[test]
fn north_is_true_north_away_from_the_centre() {
    // A narrow beam up a meridian, which the projection turns by more than a degree.
    let spot = |lon: f64| format!("(({lon} 61, {} 61, {lon} 61.001, {lon} 61))", lon + 0.001);
    let region = format!("MULTIPOLYGON({}, {})", spot(10.0), spot(14.0));
    let layout = read_with(
        b"lon,lat,range,az,fov\n10,60,2e5,0,0.2\n14,60,2e5,0,0.2\n",
        &region,
        |_| {},
    )
    .unwrap();
    assert_eq!(
        decide(&layout.cover, &Default::default()).unwrap().verdict,
        Verdict::Covered
    );
}

#[test]
fn long_tables_keep_every_digit() {
    let radius = |row: usize| format!("1.{row:025}");
    let table = (0..20_000).fold("x,y,r\n".to_owned(), |table, row| {
        table + &format!("{row},0,{}\n", radius(row))
    });
    let written = numbers(table, BOX);
    assert!(
        [1, 9_999, 19_999]
            .iter()
            .all(|&row| written.contains(&format!("[{row}, 0]\nradius = {}\n", radius(row))))
    );
}
