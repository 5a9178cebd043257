//! A planner's jobs, each against a Shapely script that must give the same share.

use std::f64::consts::TAU;
use std::path::Path;
use std::process::Command;

use serde_json::json;

use super::{HERE, Peer, SCRATCH, layouts, race};

/// The script's circles have 64 sides, so its shares are off by up to this.
const AGREEMENT: f64 = 2e-3;

struct Job {
    name: String,
    arguments: Vec<String>,
    has_peer: bool,
}

fn job(name: String, sites: &str, region: &str, flags: &[&str], has_peer: bool) -> Job {
    let arguments = [sites, "--region", region]
        .into_iter()
        .chain(flags.iter().copied());
    Job {
        name,
        arguments: arguments.map(String::from).collect(),
        has_peer,
    }
}

fn write(name: &str, text: &str) -> String {
    let path = format!("{SCRATCH}/{name}");
    std::fs::write(&path, text).unwrap();
    path
}

fn write_region(name: &str, rings: impl Iterator<Item = Vec<[f64; 2]>>) -> String {
    let feature = |(number, ring): (usize, Vec<[f64; 2]>)| {
        let ring: Vec<_> = ring
            .iter()
            .chain(ring.first())
            .map(|point| point.map(|part| (part * 1e6).round() / 1e6))
            .collect();
        let geometry = json!({ "type": "Polygon", "coordinates": [ring] });
        json!({ "type": "Feature", "properties": { "name": format!("d{number}") }, "geometry": geometry })
    };
    let features: Vec<_> = rings.enumerate().map(feature).collect();
    write(
        name,
        &json!({ "type": "FeatureCollection", "features": features }).to_string(),
    )
}

/// A square of side 1,000 in `side` by `side` districts, each with 64 vertices on wavy borders.
fn districts(side: u32) -> impl Iterator<Item = Vec<[f64; 2]>> {
    let point = move |[i, j]: [u32; 2]| {
        let wave = |along: u32, across: u32| {
            f64::from(across)
                + f64::from(along % 16).min(1.0) * f64::from(along * 7 + across).sin() * 0.3
        };
        [wave(j, i), wave(i, j)].map(|part| part * 1_000.0 / f64::from(16 * side))
    };
    (0..side * side).map(move |number| {
        let [i, j] = [number % side, number / side].map(|at| 16 * at);
        let sides = (0..4).flat_map(|side| (0..16).map(move |step| (side, step)));
        let corner = |(side, step): (usize, u32)| {
            [
                [i + step, j],
                [i + 16, j + step],
                [i + 16 - step, j + 16],
                [i, j + 16 - step],
            ][side]
        };
        sides.map(corner).map(point).collect()
    })
}

/// An island whose outline is ragged at every scale.
fn coast(count: u32) -> Vec<[f64; 2]> {
    let corner = |at: u32| {
        let angle = TAU * f64::from(at) / f64::from(count);
        let waves = (1..11)
            .map(|order| (3f64.powi(order) * angle + f64::from(order)).sin() / 2.2f64.powi(order));
        let reach = 400.0 + 120.0 * waves.sum::<f64>();
        [500.0 + reach * angle.cos(), 500.0 + reach * angle.sin()]
    };
    (0..count).map(corner).collect()
}

fn made_jobs() -> Vec<Job> {
    let (mut jobs, gaps) = (Vec::new(), format!("{SCRATCH}/gaps.geojson"));
    for count in [10_000, 100_000, 1_000_000] {
        let layout = layouts::layout("scattered, gaps", count);
        let ([width, height], sites) = (
            layout.size,
            write(&format!("scattered-{count}.csv"), &layout.csv),
        );
        let corners = vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
        let region = write_region(&format!("box-{count}.geojson"), [corners].into_iter());
        let (name, has_peer) = (format!("{count} scattered discs"), count <= 100_000);
        jobs.push(job(name.clone(), &sites, &region, &["--planar"], has_peer));
        jobs.push(job(
            format!("{name}, `--gaps`"),
            &sites,
            &region,
            &["--planar", "--gaps", &gaps],
            has_peer,
        ));
    }
    let two = write("two.csv", "x,y,r\n300,400,380\n720,650,380\n");
    for side in [16, 51] {
        let region = write_region(&format!("districts-{side}.geojson"), districts(side));
        let name = format!("Two discs over {} districts", side * side);
        jobs.push(job(name.clone(), &two, &region, &["--planar"], true));
        jobs.push(job(
            format!("{name}, `--by`"),
            &two,
            &region,
            &["--planar", "--by", "name"],
            true,
        ));
    }
    let one = write("one.csv", "x,y,r\n520,490,410\n");
    for count in [19_000, 190_000] {
        let region = write_region(
            &format!("coast-{count}.geojson"),
            [coast(count)].into_iter(),
        );
        jobs.push(job(
            format!("One disc over a coast of {count} vertices"),
            &one,
            &region,
            &["--planar"],
            true,
        ));
    }
    jobs
}

/// `folder` holds `layouts` and `boundaries`, as docs/performance.md describes.
fn real_jobs(folder: &str) -> Vec<Job> {
    let [radars, cells] = ["nexrad-stations.txt", "opencellid-munich.csv"]
        .map(|name| format!("{folder}/layouts/{name}"));
    let states = format!("{folder}/boundaries/us-states.geojson");
    let city = write_region(
        "munich.geojson",
        [vec![
            [11.4, 48.07],
            [11.72, 48.07],
            [11.72, 48.24],
            [11.4, 48.24],
        ]]
        .into_iter(),
    );
    let mut jobs = vec![
        job(
            "NEXRAD over the US states, `--by`".into(),
            &radars,
            &states,
            &["--radius", "230000", "--by", "name"],
            true,
        ),
        job(
            "Munich's cells at 500 m".into(),
            &cells,
            &city,
            &[
                "--radius", "500", "--column", "radius=", "--ignore", "range",
            ],
            true,
        ),
    ];
    for (name, site, radius) in [
        ("communes-77", "2.95,48.6", "35000"),
        ("los-angeles-county", "-118.2,34.3", "40000"),
    ] {
        let (sites, region) = (
            write(&format!("{name}.csv"), &format!("lon,lat\n{site}\n")),
            format!("{folder}/boundaries/{name}.geojson"),
        );
        jobs.push(job(
            format!("One disc over `{name}`"),
            &sites,
            &region,
            &["--radius", radius],
            true,
        ));
    }
    jobs
}

/// A word that names a folder adds the real files in it; any other picks the jobs that contain it.
pub fn run(python: Option<&str>, mut words: Vec<String>) {
    let folders: Vec<_> = words
        .extract_if(.., |word| Path::new(word).is_dir())
        .collect();
    let mut jobs = made_jobs();
    jobs.extend(folders.iter().flat_map(|folder| real_jobs(folder)));
    jobs.retain(|job| words.is_empty() || words.iter().any(|word| job.name.contains(word)));
    println!(
        "| Job | Share | covercert, s | Peak MB | Shapely, s | Ratio |\n|---|--:|--:|--:|--:|--:|"
    );
    for Job {
        name,
        arguments,
        has_peer,
    } in jobs
    {
        let peer = python.filter(|_| has_peer).map(|python| {
            let mut command = Command::new(python);
            command.arg(format!("{HERE}/planner.py")).args(&arguments);
            Peer {
                command,
                says: "0.",
                agreement: AGREEMENT,
            }
        });
        race(
            &name,
            &Vec::from_iter(arguments.iter().map(String::as_str)),
            peer,
        );
    }
}
