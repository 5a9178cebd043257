//! Walls, blind zones, polygons, cameras and unlimited range.

mod answers;
mod certificates;
mod grid;
mod ground;
mod oracle;
mod reading;
mod refusals;

use covercert::read::table::{Layout, Source, TableOptions};
use covercert::report::{self, Request};
use covercert::{CoverFile, Input};
use serde_json::Value;

use crate::common::{k_fold, number};

const ROOM: &str = "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))";
const ELL: &str = "POLYGON((0 0, 8 0, 8 2, 2 2, 2 8, 0 8, 0 0))";
const PILLAR_ROOM: &str = "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))";
const SHED: &str = "POLYGON((4 4, 6 4, 6 6, 4 6, 4 4))";

/// On a plane. A wall is WKT, or `region`.
fn options(radius: &str, walls: &[&str]) -> TableOptions {
    let mut options = TableOptions::default();
    options.geographic = Some(false);
    options.radius = (!radius.is_empty()).then(|| radius.into());
    options.region_blocks = walls.contains(&"region");
    let files = walls.iter().filter(|&&wall| wall != "region");
    options.walls = files.map(|&wall| Source::new("walls", wall)).collect();
    options
}

fn read(sites: &str, region: &str, options: &TableOptions) -> covercert::Result<Input> {
    let layout = Layout::read(("sites", sites.into()), ("region", region.into()), options)?;
    Ok(Input::from_layout("sites", layout))
}

fn file(text: &str) -> Input {
    Input::from_file(CoverFile::parse("cover", text).unwrap()).unwrap()
}

/// The JSON of `verify` with every gap and the removable shapes, and the certificate under a key.
fn verified(input: &Input, k: usize) -> Value {
    let mut request = Request::default();
    (request.gaps, request.removable, request.certificate) = (true, true, true);
    let found = report::verify(input, &request, &k_fold(k)).unwrap();
    let mut json = serde_json::to_value(&found).unwrap();
    json["certificate"] = found.certificate.clone().into();
    json["outlines"] = serde_json::from_str(&found.gaps_as_geojson()).unwrap();
    json["text"] = found.text().into();
    json
}

fn table(sites: &str, region: &str, options: &TableOptions) -> Value {
    verified(&read(sites, region, options).unwrap(), 1)
}

/// The enclosure holds the value, up to its rounding as a float, and is no wider than `width`.
#[track_caller]
fn assert_encloses(enclosure: &Value, value: f64, width: f64) {
    let [lower, upper] = ["lower", "upper"].map(|end| number(&enclosure[end]));
    let rounding = 1e-12 * value.abs().max(1.0);
    assert!(
        lower - rounding <= value && value <= upper + rounding && upper - lower <= width,
        "{value} against {enclosure}"
    );
}
