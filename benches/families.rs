//! Times `prove` on the built-in models, claims included, and prints a Markdown table.
//!
//! `cargo bench --bench families -- [MODEL…]`. Each must be proved, with its density formula.

use std::time::Instant;

use covercert::CoverFile;
use covercert::claim::Status;
use covercert::families::{Options, Verdict, prove};

fn main() {
    let arguments = std::env::args().skip(1);
    let mut names: Vec<_> = arguments.filter(|word| !word.starts_with("--")).collect();
    if names.is_empty() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/papers/models"));
        let paths = folder.unwrap().map(|entry| entry.unwrap().path());
        names.extend(paths.map(|path| path.file_stem().unwrap().display().to_string()));
        names.sort();
    }
    println!("| Model | Parameters | prove, s | check, s | Certificate, kB |");
    println!("|---|--:|--:|--:|--:|");
    for name in names {
        let (file, start) = (CoverFile::model(&name).unwrap(), Instant::now());
        let report = prove(&file, &Options::default()).unwrap();
        let (proving, start) = (start.elapsed().as_secs_f64(), Instant::now());
        assert_eq!(report.verdict, Verdict::Proved, "{name}");
        let density = report.claims.iter().find(|claim| claim.name == "density");
        assert_eq!(
            density.map(|claim| claim.status),
            Some(Status::Holds),
            "{name}"
        );
        let certificate = report.certificate.unwrap();
        covercert::check::check(certificate.as_bytes()).unwrap();
        let (checking, size) = (
            start.elapsed().as_secs_f64(),
            certificate.len() as f64 / 1e3,
        );
        let (name, parameters) = (report.name, report.ranges.len());
        println!("| {name} | {parameters} | {proving:.2} | {checking:.2} | {size:.0} |");
    }
}
