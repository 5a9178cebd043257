//! Files that GDAL and openpyxl wrote; see `data/make.py`.

use covercert::ErrorKind;
use covercert::read::table::Source;

use super::*;

const MASTS: &str = "lon,lat,r\n10.005,50.005,750\n10.025,50.005,1125\n";
const PARKS: &str = "POLYGON((10 50, 10.02 50, 10.02 50.01, 10 50.01), (10.002 50.002, 10.004 50.002, 10.004 50.004, 10.002 50.004))
    POLYGON((10.03 50, 10.04 50, 10.04 50.01, 10.03 50.01))";

fn density(layout: &Layout) -> f64 {
    covercert::verify(&layout.to_file().unwrap(), 12, &Default::default())
        .unwrap()
        .density
        .to_f64()
}

#[test]
fn every_format_gives_the_same_sites() {
    for name in ["shapefiles.zip", "town.gpkg.zip", "masts.kml", "masts.xlsx"] {
        assert_eq!(
            numbers(file(name), FIELD, "layer masts"),
            numbers(MASTS, FIELD, ""),
            "{name}"
        );
    }
}

#[test]
fn every_format_gives_the_same_region() {
    let (both, east) = (
        density(&read(MASTS, PARKS, "")),
        "layer parks; where name=Ostpark",
    );
    for name in ["shapefiles.zip", "town.gpkg.zip", "parks.kmz"] {
        assert!(
            (density(&read(MASTS, file(name), "layer parks")) / both - 1.0).abs() < 1e-5,
            "{name}"
        );
        assert!(
            (density(&read(MASTS, file(name), east)) / both - 2.96 / 2.0).abs() < 1e-4,
            "{name}"
        );
    }
}

#[test]
fn a_shapefile_brings_its_system_and_its_encoding() {
    let region = Source::open("tests/data/readers/feet.shp").unwrap();
    let layout = Layout::from_sources(
        Some(Source::new("masts", MASTS)),
        region,
        &options("where name=Südpark"),
    );
    let same = read(MASTS, file("parks.kmz"), "where name=Südpark");
    assert!((density(&layout.unwrap()) / density(&same) - 1.0).abs() < 1e-4);
    assert_refused(MASTS, file("feet.shp"), "", "--crs");
}

#[test]
fn a_geopackage_may_span_many_pages() {
    let layout = read("x,y,r\n0,0,20000\n", file("town.gpkg.zip"), "layer plots");
    assert!((4e8 * std::f64::consts::PI / density(&layout) - 254_463_644.0).abs() < 0.1);
}

#[test]
fn one_of_several_layers_must_be_named() {
    assert_refused(MASTS, file("town.gpkg.zip"), "", "--layer");
    assert_refused(file("masts.xlsx"), FIELD, "layer About", "no header");
    assert_refused(file("masts.xlsx"), FIELD, "", "`Masts`, `Planned`");
    assert_refused(
        file("masts.xlsx"),
        FIELD,
        "layer Planned",
        "sheet Planned:4:",
    );
}

#[test]
fn kml_is_read_as_google_earth_forgives_it() {
    let kml = |coordinates: &str| {
        format!(
            "<kml xsi:schemaLocation=''><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>{coordinates}</coordinates>\
            </LinearRing></outerBoundaryIs></Polygon></Placemark>\
            <Placemark><Point><coordinates>10, 50, 0</coordinates></Point></Placemark></kml>"
        )
    };
    let both = kml("\n10,50,0 10.01, 50,0\t10.01,50.01 <!-- north --> 10,50.01 10,50");
    assert_eq!(
        numbers(&both, &both, "radius 9"),
        numbers("lon,lat\n10,50\n", FIELD, "radius 9")
    );
    assert_refused(MASTS, kml("10,50,11,50,11,51"), "", "is not a longitude");
    assert_refused(MASTS, "<kml><NetworkLink/></kml>", "", "behind a link");
}

#[test]
fn an_archive_may_not_unpack_without_bound() {
    let claiming = |size: u32| {
        let mut archive = file("parks.kmz");
        let entry = archive
            .windows(4)
            .position(|bytes| bytes == b"PK\x01\x02")
            .unwrap();
        archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        attempt(MASTS, archive, "").unwrap_err()
    };
    assert_eq!(claiming(100 << 20).kind(), ErrorKind::Limit);
    assert!(claiming(100).message().contains("damaged"));
}

#[test]
fn a_file_cut_short_is_refused() {
    let shapes = file("feet.shp");
    for length in 4..shapes.len() {
        assert_refused("x,y,r\n1e6,1e7,1\n", &shapes[..length], "", "cut short");
    }
}
