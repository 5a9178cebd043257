use super::code::epsg_code;
use super::system::System;

fn system(text: &str) -> System {
    System::parse(text)
        .unwrap_or_else(|cause| panic!("{cause}: {text}"))
        .unwrap()
}

fn metres_between(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]) * a[1].to_radians().cos()).hypot(a[1] - b[1]) * 111_700.0
}

/// The figures are pyproj's, for each system by its EPSG code and by Esri's WKT.
#[test]
fn projections_agree_with_pyproj() {
    let figures = std::fs::read_to_string("tests/data/readers/projections.tsv").unwrap();
    let lines: Vec<_> = figures.lines().skip(1).collect();
    assert!(lines.len() >= 20);
    for line in lines {
        let [code, base, numbers, wkt] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let numbers: Vec<f64> = numbers
            .split(' ')
            .map(|number| number.parse().unwrap())
            .collect();
        for (projected, point) in [code, wkt]
            .map(system)
            .iter()
            .flat_map(|s| numbers.chunks(6).map(move |p| (s, p)))
        {
            let ours = projected.to_degrees([point[0], point[1]]).unwrap();
            // Both take the same way from their datum, so this is the projection's error alone.
            let from_base = system(base).to_degrees([point[2], point[3]]).unwrap();
            let error = metres_between(ours, from_base);
            assert!(error < 1e-3, "{}: {error} m", projected.name);
            let error = metres_between(ours, [point[4], point[5]]);
            let allowed = match projected.caveat {
                None => 1e-3,
                Some(caveat) if caveat.contains("up to 2 m") => 2.0,
                Some(caveat) if caveat.contains("some metres") => 20.0,
                Some(caveat) => panic!("{}: {caveat}", projected.name),
            };
            assert!(error < allowed, "{}: {error} m from WGS 84", projected.name);
        }
    }
}

#[test]
fn web_mercator_is_known_by_its_name() {
    let wkt = r#"PROJCS["WGS_84_Pseudo_Mercator",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",
        SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.017453292519943295]],
        PROJECTION["Mercator_1SP"],PARAMETER["central_meridian",0],PARAMETER["scale_factor",1],UNIT["Meter",1]]"#;
    let latitude = |wkt: &str| system(wkt).to_degrees([0.0, 8_399_737.89]).unwrap()[1];
    assert!((latitude(wkt) - 60.0).abs() < 1e-6);
    assert!((latitude(&wkt.replace("Pseudo", "World")) - 60.17).abs() < 0.01);
}

#[test]
fn a_code_is_found_in_every_spelling() {
    for (name, code) in [
        ("2263", Some(2263)),
        ("epsg:2263", Some(2263)),
        ("urn:ogc:def:crs:EPSG::2263", Some(2263)),
        ("urn:x-ogc:def:crs:EPSG:6.18.3:2263", Some(2263)),
        ("http://www.opengis.net/def/crs/EPSG/0/2263", Some(2263)),
        ("http://www.opengis.net/gml/srs/epsg.xml#2263", Some(2263)),
        ("+init=epsg:2263", Some(2263)),
        ("EPSG:27700+5701", Some(27700)),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", Some(4326)),
        ("ESRI:102100", Some(3857)),
        ("EPSG:43260", Some(43260)),
        ("UTM zone 4326", None),
    ] {
        assert_eq!(epsg_code(name), code, "{name}");
    }
}
