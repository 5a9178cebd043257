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

const WEB: &str = r#"PROJCS["Pacific",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],
    PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],
    PARAMETER["False_Easting",100.0],PARAMETER["Central_Meridian",150.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Foot",0.3048]]"#;

#[test]
fn web_mercator_keeps_its_own_origin_and_unit() {
    let point = [100.0 + 2_671_667.779 / 0.3048, -5_012_341.664 / 0.3048];
    for wkt in [WEB, &WEB.replace("Pacific", "Web_Mercator")] {
        assert!(metres_between(system(wkt).to_degrees(point).unwrap(), [174.0, -41.0]) < 0.01);
    }
    assert!(System::parse(&WEB.replace("Type\",0", "Type\",2")).is_err());
}

#[test]
fn heights_are_left_out_and_a_bound_shift_is_kept() {
    let place = |wkt: &str| system(wkt).to_degrees([10.0, 50.0]).unwrap();
    for wkt in [
        format!(r#"{WEB},VERTCS["h, (m)",VDATUM["h"],UNIT["Meter",1.0]]"#),
        format!(
            r#"COMPD_CS["a + b",{WEB},VERT_CS["h",VERT_DATUM["h",2005]],AUTHORITY["EPSG","7415"]]"#
        ),
    ] {
        assert_eq!(place(&wkt), place(WEB));
    }
    let bound = |method: &str| {
        format!(
            r#"BOUNDCRS[SOURCECRS[GEOGCRS["Old",DATUM["Old",ELLIPSOID["Bessel 1841",6377397.155,299.1528128]],
            CS[ellipsoidal,2],ANGLEUNIT["degree",0.0174532925199433]]],TARGETCRS[GEOGCRS["WGS 84"]],
            ABRIDGEDTRANSFORMATION["t",METHOD["{method}"],PARAMETER["X-axis translation",598.1],
            PARAMETER["Y-axis translation",73.7],PARAMETER["Z-axis translation",418.2],
            PARAMETER["Z-axis rotation",-2.455],PARAMETER["Scale difference",1.0000067]]]"#
        )
    };
    for (method, turn) in [
        ("Position Vector transformation", -2.455),
        ("Coordinate Frame rotation", 2.455),
    ] {
        let same = format!("+proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2,0,0,{turn},6.7");
        assert!(metres_between(place(&bound(method)), place(&same)) < 1e-3);
    }
}
