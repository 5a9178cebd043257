//! Cameras among walls, against Shapely's shadows and CGAL's visibility, which must give the same share.
//!
//! A word may name a folder with `cameras.geojson`, `buildings.geojson` and `area.wkt`, or a
//! gallery's `.wkt` with its guards in a `.csv` beside it.

use std::path::Path;
use std::process::Command;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::{HERE, Peer, SCRATCH, compile, race};

const RADIUS: &str = "80";
const FOV: &str = "109";
/// The script's arcs are polygons, so its shares are off by up to this.
const AGREEMENT: f64 = 1e-3;
/// The side of a town's plot, in degrees: about 44 m.
const PLOT: f64 = 4e-4;
const WALLS_OF_A_HOUSE: usize = 10;

/// A town with one house and one camera on each plot. It gives the folder.
fn town(cameras: usize) -> String {
    let (mut random, side) = (
        ChaCha8Rng::seed_from_u64(1),
        (cameras as f64).sqrt().ceil() as usize,
    );
    let feature = |kind: &str, coordinates: Value, properties: Value| json!({ "type": "Feature", "properties": properties, "geometry": { "type": kind, "coordinates": coordinates } });
    let place = |[x, y]: [f64; 2]| {
        [10.0 + x * PLOT, 20.0 + y * PLOT].map(|part| (part * 1e8).round() / 1e8)
    };
    let (mut houses, mut sites) = (Vec::new(), Vec::new());
    for plot in 0..cameras {
        let [x, y] = [plot % side, plot / side].map(|at| at as f64);
        let corner = |at: usize| {
            let (sine, cosine) =
                (at as f64 / WALLS_OF_A_HOUSE as f64 * std::f64::consts::TAU).sin_cos();
            let reach = random.random_range(0.25..0.42);
            place([x + 0.5 + reach * cosine, y + 0.5 + reach * sine])
        };
        let mut ring: Vec<_> = (0..WALLS_OF_A_HOUSE).map(corner).collect();
        ring.push(ring[0]);
        houses.push(feature("Polygon", json!([ring]), json!({})));
        let site = place([
            x + random.random_range(0.0..1.0),
            y + random.random_range(0.0..0.07),
        ]);
        sites.push(feature(
            "Point",
            json!(site),
            json!({ "rotation": random.random_range(0..360) }),
        ));
    }
    let folder = format!("{SCRATCH}/town-{cameras}");
    std::fs::create_dir_all(&folder).unwrap();
    for (name, features) in [("cameras", sites), ("buildings", houses)] {
        let collection = json!({ "type": "FeatureCollection", "features": features });
        std::fs::write(format!("{folder}/{name}.geojson"), collection.to_string()).unwrap();
    }
    let ([west, south], [east, north]) = (
        place([0.0; 2]),
        place([side as f64, cameras.div_ceil(side) as f64]),
    );
    let area = format!(
        "POLYGON(({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"
    );
    std::fs::write(format!("{folder}/area.wkt"), area).unwrap();
    folder
}

/// With no `python`, the peers are left out.
pub fn run(python: Option<&String>, words: Vec<String>) {
    println!(
        "| Job | Share | covercert, s | Peak MB | Peer, s | Ratio |\n|---|--:|--:|--:|--:|--:|"
    );
    let against = |command| Peer {
        command,
        says: "share",
        agreement: AGREEMENT,
    };
    let streets = |name: &str, folder: &str, has_peer: bool| {
        let files = ["cameras.geojson", "buildings.geojson", "area.wkt"]
            .map(|file| format!("{folder}/{file}"));
        let peer = python.filter(|_| has_peer).map(|python| {
            let mut command = Command::new(python);
            command
                .arg(format!("{HERE}/shadows.py"))
                .args(&files)
                .args([RADIUS, FOV]);
            against(command)
        });
        let flags = [
            "--radius",
            RADIUS,
            "--fov",
            FOV,
            "--column",
            "azimuth=rotation",
        ];
        race(
            name,
            &[
                &[&*files[0], "--walls", &files[1], "--region", &files[2]],
                &flags[..],
            ]
            .concat(),
            peer,
        );
    };
    for word in &words {
        let name = Path::new(word)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let Some(guards) = word.strip_suffix(".wkt").map(|stem| format!("{stem}.csv")) else {
            streets(&name, word, true);
            continue;
        };
        let peer = python.map(|_| {
            let mut command = Command::new(compile("gallery"));
            command.args([&guards, word]);
            against(command)
        });
        let arguments = [
            &guards,
            "--region",
            word,
            "--walls",
            "region",
            "--radius",
            "unlimited",
            "--planar",
        ];
        race(&name, &arguments, peer);
    }
    for cameras in [1_000, 10_000] {
        let name = format!("{cameras} cameras, {} walls", WALLS_OF_A_HOUSE * cameras);
        streets(&name, &town(cameras), cameras < 10_000);
    }
}
