//! The files that people have: each is read right, or refused with the flag that settles it.

mod assumptions;
mod bearings;
mod cells;
mod columns;
mod damage;
#[cfg(feature = "gis")]
mod formats;
mod languages;
#[cfg(feature = "gis")]
mod layers;
mod records;
mod regions;
mod rows;
#[cfg(feature = "gis")]
mod systems;
#[cfg(feature = "gis")]
mod workbooks;

use covercert::prove::{Verdict, bound, decide};
use covercert::read::table::{Layout, TableOptions};

const HALL: &str = "POLYGON((0 0, 6 0, 6 2, 0 2, 0 0))";
const FIELD: &str = "POLYGON((10 50, 10.01 50, 10.01 50.01, 10 50.01, 10 50))";

/// Options as on the command line, but with `;` between flags.
fn options(flags: &str) -> TableOptions {
    let mut options = TableOptions::default();
    for flag in flags
        .split(';')
        .map(str::trim)
        .filter(|flag| !flag.is_empty())
    {
        let (name, value) = flag.split_once(' ').unwrap_or((flag, ""));
        let pair = || value.split_once('=').map(|(a, b)| (a.into(), b.into()));
        match name {
            "column" => options.columns.extend(pair()),
            "where" => options.select.extend(pair()),
            "sites-where" => options.select_sites.extend(pair()),
            "azimuth" => options.azimuth = Some(value.into()),
            "ignore" => options.ignore.push(value.into()),
            "layer" => options.layers.push(value.into()),
            "radius" => options.radius = Some(value.into()),
            "fov" => options.fov = Some(value.into()),
            "unit" => options.unit = Some(value.into()),
            "crs" => options.crs = Some(value.into()),
            "planar" | "lonlat" => options.geographic = Some(name == "lonlat"),
            "skip" => options.skip_bad_rows = true,
            _ => panic!("no flag {name}"),
        }
    }
    options
}

fn attempt(
    sites: impl AsRef<[u8]>,
    region: impl AsRef<[u8]>,
    flags: &str,
) -> covercert::Result<Layout> {
    let (sites, region) = (sites.as_ref().into(), region.as_ref().into());
    Layout::read(("sites", sites), ("region", region), &options(flags))
}

#[track_caller]
fn read(sites: impl AsRef<[u8]>, region: impl AsRef<[u8]>, flags: &str) -> Layout {
    match attempt(&sites, region, flags) {
        Ok(layout) => layout,
        Err(error) => panic!("{error}\n{}", String::from_utf8_lossy(sites.as_ref())),
    }
}

/// Every number of the layout, exactly.
#[track_caller]
fn numbers(sites: impl AsRef<[u8]>, region: impl AsRef<[u8]>, flags: &str) -> String {
    read(sites, region, flags).to_file().unwrap().to_toml()
}

#[track_caller]
fn assert_refused(sites: impl AsRef<[u8]>, region: impl AsRef<[u8]>, flags: &str, words: &str) {
    let shown = [sites.as_ref(), region.as_ref()].map(String::from_utf8_lossy);
    match attempt(&sites, &region, flags) {
        Ok(_) => panic!("not refused with `{words}`: {shown:?}"),
        Err(error) => assert!(
            error.to_string().contains(words),
            "no `{words}` in: {error}\n{shown:?}"
        ),
    }
}

fn verdict(layout: &Layout) -> Verdict {
    decide(&layout.cover, &Default::default()).unwrap().verdict
}

/// The factor by which the shapes must grow to cover.
fn scale(layout: &Layout) -> f64 {
    let found = bound(&layout.cover, 7, &Default::default());
    found.unwrap().unwrap().scale.to_f64()
}

/// The columns about which something is assumed.
#[track_caller]
fn assumed(sites: impl AsRef<[u8]>, region: &str, flags: &str) -> Vec<String> {
    let assumptions = read(sites, region, flags).reading.assumptions;
    assumptions.into_iter().map(|own| own.column).collect()
}

#[cfg(feature = "gis")]
fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/data/readers/{name}")).unwrap()
}

fn has_note(layout: &Layout, words: &str) -> bool {
    layout.reading.notes.iter().any(|note| note.contains(words))
}

/// A collection of features, each from its properties and its geometry.
fn collection(members: &str, features: &[(&str, &str)]) -> String {
    let feature = |(properties, geometry): &(&str, &str)| {
        format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}"#)
    };
    let features: Vec<_> = features.iter().map(feature).collect();
    format!(
        r#"{{"type":"FeatureCollection",{members}"features":[{}]}}"#,
        features.join(",")
    )
}

fn point(x: f64, y: f64) -> String {
    format!(r#"{{"type":"Point","coordinates":[{x},{y}]}}"#)
}

fn rectangle([a, b, c, d]: [f64; 4]) -> String {
    format!(
        r#"{{"type":"Polygon","coordinates":[[[{a},{b}],[{c},{b}],[{c},{d}],[{a},{d}],[{a},{b}]]]}}"#
    )
}
