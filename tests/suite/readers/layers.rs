//! Archives, layers, and the files that belong to others.

use covercert::read::table::Source;

use super::*;

const SITE: &str = "lon,lat,r\n10.005,50.005,750\n";

/// A zip archive that stores its files as they are.
fn archive(files: &[(&str, &[u8])]) -> Vec<u8> {
    let (mut bytes, mut directory) = (Vec::new(), Vec::new());
    let number = |count: usize| (count as u32).to_le_bytes();
    for (name, content) in files {
        let (checksum, size) = (
            crc32fast::hash(content).to_le_bytes(),
            number(content.len()),
        );
        let common = [&[0; 10][..], &checksum, &size, &size, &number(name.len())].concat();
        let (start, name) = (number(bytes.len()), name.as_bytes());
        directory.extend([&b"PK\x01\x02\0\0"[..], &common, &[0; 10], &start, name].concat());
        bytes.extend([&b"PK\x03\x04"[..], &common, name, content].concat());
    }
    let count = &number(files.len())[..2];
    let end = [
        &b"PK\x05\x06\0\0\0\0"[..],
        count,
        count,
        &number(directory.len()),
        &number(bytes.len()),
        &[0; 2],
    ]
    .concat();
    [bytes, directory, end].concat()
}

fn placemark(parts: &str) -> String {
    format!("<Placemark>{parts}</Placemark>")
}

#[test]
fn an_archive_is_judged_by_what_its_files_hold() {
    let (area, plain) = (
        rectangle([10.0, 50.0, 10.01, 50.01]),
        numbers(SITE, FIELD, ""),
    );
    let both = archive(&[
        ("masts.csv", SITE.as_bytes()),
        ("._masts.csv", b"\0\x05\x16\x07"),
        ("area.geojson", area.as_bytes()),
        ("area.wkt", FIELD.as_bytes()),
        ("about.json", b"{\"licence\": \"none\"}"),
        ("README.txt", b"x y\n1 2\n"),
    ]);
    assert_eq!(numbers(&both, &both, ""), plain);
    let two = archive(&[
        ("town.wkt", FIELD.as_bytes()),
        ("county.geojson", rectangle([0.0, 0.0, 1.0, 1.0]).as_bytes()),
    ]);
    assert_refused(SITE, &two, "", "each of `county`, `town`");
    assert_eq!(numbers(SITE, &two, "layer town"), plain);
    let workbook = archive(&[
        ("masts.xlsx", &file("masts.xlsx")),
        ("other.csv", SITE.as_bytes()),
    ]);
    assert_eq!(read(&workbook, FIELD, "layer Masts").cover.shape_count(), 2);
    let nested = archive(&[("a.zip", &archive(&[("b.zip", &both)]))]);
    assert_refused(nested, FIELD, "", "archive within an archive");
}

#[test]
fn a_layer_that_is_named_must_be_read() {
    let town = file("edited.gpkg");
    assert_refused(
        &town,
        HALL,
        "layer proposed",
        "no layer or sheet `proposed`",
    );
    assert_refused(
        &town,
        &town,
        "layer fence",
        "`fence` of region holds no polygons",
    );
    assert_refused(SITE, FIELD, "layer masts", "no layer or sheet `masts`");
    assert!(attempt(&town, &town, "layer masts; layer plots").is_ok());
}

#[test]
fn a_geopackage_is_read_as_sqlite_would() {
    let sector = |radius| numbers(format!("x,y,r,fov,az\n1,1,{radius},30.5,45\n"), HALL, "");
    assert_eq!(numbers(file("edited.gpkg"), HALL, ""), sector(9));
    let first_plot = read("3 1 3.2", file("edited.gpkg"), "where fid=1");
    assert_eq!(verdict(&first_plot), Verdict::Covered);

    let folder = tempfile::tempdir().unwrap();
    let (path, log) = (
        folder.path().join("A.GPKG"),
        folder.path().join("A.GPKG-wal"),
    );
    std::fs::write(&path, file("edited.gpkg")).unwrap();
    let opened = |path| {
        let (sites, region) = (Source::open(path).unwrap(), Source::new("hall", HALL));
        let layout = Layout::from_sources(Some(sites), region, &options("")).unwrap();
        layout.to_file().unwrap().to_toml()
    };
    let mut changes = file("edited.gpkg-wal");
    std::fs::write(&log, &changes).unwrap();
    assert_eq!(opened(path.clone()), sector(2));
    #[cfg(unix)]
    {
        let link = folder.path().join("link.gpkg");
        std::os::unix::fs::symlink(&path, &link).unwrap();
        assert_eq!(opened(link), sector(2));
    }
    *changes.last_mut().unwrap() ^= 1;
    std::fs::write(&log, &changes).unwrap();
    assert_eq!(
        opened(path),
        sector(9),
        "a frame that was not written whole does not count"
    );
}

#[test]
fn a_shapefile_follows_its_index_and_its_language_driver() {
    let shapes = file("feet.shp");
    let word = |at: usize| u32::from_be_bytes(shapes[at..at + 4].try_into().unwrap());
    let (first, second) = (word(104), 54 + word(104));
    let entries = [[50, first], [second, word(2 * second as usize + 4)]];
    let region = |order: [usize; 2], table: &[u8], flags: &str| {
        let mut index = shapes[..100].to_vec();
        index[24..28].copy_from_slice(&58u32.to_be_bytes());
        index.extend(
            order
                .iter()
                .flat_map(|&at| entries[at])
                .flat_map(u32::to_be_bytes),
        );
        let files = [
            ("a.shp", &*shapes),
            ("a.shx", &index),
            ("a.dbf", table),
            ("a.prj", &file("feet.prj")),
        ];
        read(SITE, archive(&files), flags).reading.region
    };
    let mut table = file("feet.dbf");
    assert!(region([0, 1], &table, "where name=Ostpark").ends_with("2 polygons"));
    assert!(region([1, 0], &table, "where name=Ostpark").ends_with("with 1 hole"));
    // The byte of ü is ь in the driver's code page 1251.
    table[29] = 0xc9;
    assert!(region([0, 1], &table, "where name=Sьdpark").ends_with("with 1 hole"));
}

#[test]
fn kml_is_read_as_gdal_writes_and_reads_it() {
    assert_eq!(
        numbers(SITE, file("linked.kmz"), ""),
        numbers(SITE, file("parks.kmz"), "")
    );
    let ring = "<LinearRing><coordinates>10,50 10.01,50 10.01,50.01 10,50.01 10,50</coordinates></LinearRing>";
    let polygon = format!(
        "<MultiPolygon><Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon></MultiPolygon>"
    );
    let region = format!("<!DOCTYPE kml><kml>{}</kml>", placemark(&polygon));
    assert_eq!(numbers(SITE, region, ""), numbers(SITE, FIELD, ""));
    assert_refused(
        SITE,
        "<!DOCTYPE kml [<!ENTITY a 'b'>]><kml/>",
        "",
        "not valid XML",
    );

    let site = |data: &str| {
        placemark(&format!(
            "<ExtendedData>{data}</ExtendedData><Point><coordinates>10,50</coordinates></Point>"
        ))
    };
    let by_schema = "<SchemaData><SimpleData name='range'>2000</SimpleData></SchemaData>";
    let sites = format!(
        "<kml><Schema><SimpleField name='range'><displayName>Range (ft)</displayName></SimpleField></Schema>\
        <Folder><name>A</name>{}</Folder><Folder><name>B</name>{}</Folder></kml>",
        site(by_schema),
        site("<Data name='range'><displayName>in ft</displayName><value>1000</value></Data>")
    );
    let plain = |range| numbers(format!("lon,lat,r\n10,50,{range}\n"), FIELD, "");
    assert_eq!(
        numbers(&sites, FIELD, "layer A; column radius=range"),
        plain(609.6)
    );
    assert_eq!(numbers(&sites, FIELD, "layer B"), plain(304.8));
}

#[test]
fn geometry_may_be_in_hex() {
    let hex = |start: &str, numbers: &[f64]| {
        let bytes = numbers.iter().flat_map(|number| number.to_le_bytes());
        start.to_owned() + &bytes.map(|byte| format!("{byte:02X}")).collect::<String>()
    };
    let point = hex("0101000020E6100000", &[10.005, 50.005]);
    let polygon = hex(
        "0103000020E61000000100000005000000",
        &[
            10.0, 50.0, 10.01, 50.0, 10.01, 50.01, 10.0, 50.01, 10.0, 50.0,
        ],
    );
    assert_eq!(
        numbers(
            format!("geom,r\n{point},750\n"),
            format!("id,geom\n1,{polygon}\n"),
            ""
        ),
        numbers(SITE, FIELD, "")
    );
    assert_refused(
        format!("geom,r\n{point}00,750\n"),
        FIELD,
        "",
        "digits follow",
    );
}

#[test]
fn json_fg_has_its_system_for_the_place_alone() {
    let site = |system: u32, geometry: &str| {
        format!(
            r#"{{"type":"Feature","coordRefSys":"http://www.opengis.net/def/crs/EPSG/0/{system}",
            "properties":{{"r":750}},"geometry":{geometry},"place":{}}}"#,
            point(572_017.5, 5_539_670.5)
        )
    };
    assert_eq!(
        numbers(site(32632, &point(10.005, 50.005)), FIELD, ""),
        numbers(SITE, FIELD, "")
    );
    let placed = scale(&read(site(32632, "null"), FIELD, ""));
    assert!(
        (placed - scale(&read(SITE, FIELD, ""))).abs() < 1e-2,
        "{placed}"
    );
    assert_refused(site(31467, "null"), FIELD, "", "order of the axes");
}
