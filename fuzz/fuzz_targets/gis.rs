//! Any bytes, as a GeoPackage, a shapefile, a workbook or KML, give an error or a layout.
//!
//! The first byte picks the format. The rest is cut at each `\n--\n` into the files that it needs,
//! and these are zipped here, so that no checksum stands in the fuzzer's way. The files in
//! `tests/data/readers`, unpacked and joined so, make good seeds.
#![no_main]

use covercert::ErrorKind;
use covercert::read::table::{Layout, TableOptions};

const CUT: &[u8] = b"\n--\n";
const FORMATS: [&[&str]; 4] = [
    &["a.gpkg"],
    &["a.shp", "a.dbf", "a.prj", "a.cpg"],
    &[
        "xl/sheet.xml",
        "xl/strings.xml",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
    ],
    &["a.kml"],
];

fn zipped(names: &[&str], mut rest: &[u8]) -> Vec<u8> {
    let (mut body, mut directory) = (Vec::new(), Vec::new());
    for name in names {
        let end = rest
            .windows(CUT.len())
            .position(|bytes| bytes == CUT)
            .unwrap_or(rest.len());
        let (file, size) = (&rest[..end], (end as u32).to_le_bytes());
        rest = rest.get(end + CUT.len()..).unwrap_or(&[]);
        let (checksum, length) = (
            rawzip::crc32(file).to_le_bytes(),
            (name.len() as u32).to_le_bytes(),
        );
        let header = [&[0; 10][..], &checksum, &size, &size, &length].concat();
        let offset = (body.len() as u32).to_le_bytes();
        directory.extend(
            [
                b"PK\x01\x02\0\0",
                &header[..],
                &[0; 10],
                &offset,
                name.as_bytes(),
            ]
            .concat(),
        );
        body.extend([b"PK\x03\x04", &header[..], name.as_bytes(), file].concat());
    }
    let count = (names.len() as u16).to_le_bytes();
    let [size, offset] = [&directory, &body].map(|part| (part.len() as u32).to_le_bytes());
    [
        &body[..],
        &directory,
        b"PK\x05\x06\0\0\0\0",
        &count,
        &count,
        &size,
        &offset,
        &[0; 2],
    ]
    .concat()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else {
        return;
    };
    let archive = zipped(FORMATS[usize::from(choice) % FORMATS.len()], rest);
    let (sites, region) = (
        "x,y,r\n0,0,1\n",
        "POLYGON((10 50, 10.01 50, 10 50.01, 10 50))",
    );
    let mut options = TableOptions::default();
    options.layers = vec!["masts".into(), "parks".into()];
    for (sites, region) in [(archive.clone(), region.into()), (sites.into(), archive)] {
        if let Err(error) = Layout::read(("sites", sites), ("region", region), &options) {
            assert_ne!(error.kind(), ErrorKind::Contradiction, "{error}");
        }
    }
});
