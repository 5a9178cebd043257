//! Times the whole program on cover files, and prints a Markdown table.
//!
//! `cargo bench --bench covers -- FOLDER…` adds folders to the test cases and the models.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const RUNS: usize = 3;

/// The median milliseconds of a command, and its JSON.
fn timed(arguments: &[&str]) -> (f64, serde_json::Value) {
    let mut runs: Vec<_> = (0..RUNS)
        .map(|_| {
            let start = Instant::now();
            let output = Command::new(env!("CARGO_BIN_EXE_covercert"))
                .args(arguments)
                .arg("--json")
                .output()
                .unwrap();
            let elapsed = start.elapsed().as_secs_f64() * 1e3;
            assert!(
                matches!(output.status.code(), Some(0 | 1)),
                "{arguments:?} failed"
            );
            (elapsed, serde_json::from_slice(&output.stdout).unwrap())
        })
        .collect();
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    runs.swap_remove(RUNS / 2)
}

fn covers_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .filter(|path| path.extension().is_some_and(|e| e == "toml"))
        .collect();
    files.sort();
    files
}

fn main() {
    let own = ["tests/data/cases", "papers/models"]
        .map(|folder| Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
    let others = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .map(PathBuf::from);
    let scratch = tempfile::tempdir().unwrap();
    let certificate = scratch.path().join("certificate.json");
    let certificate = certificate.to_str().unwrap();
    println!(
        "| Cover | Verdict | verify, ms | bound, ms | 100 digits, ms | check, ms | Certificate, kB |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for folder in own.into_iter().chain(others) {
        let mut worst = [0.0; 5];
        let row = |figures: [f64; 5]| figures.map(|figure| format!("{figure:.0}")).join(" | ");
        for path in covers_in(&folder) {
            let file = path.to_str().unwrap();
            let (verify, found) = timed(&["verify", file]);
            timed(&["bound", file, "--certificate", certificate]);
            let (check, checked) = timed(&["check", certificate]);
            assert_eq!(checked["valid"], true);
            let size = std::fs::metadata(certificate).unwrap().len() as f64 / 1e3;
            let figures = [
                verify,
                timed(&["bound", file]).0,
                timed(&["bound", file, "--digits", "100"]).0,
                check,
                size,
            ];
            worst = std::array::from_fn(|column| figures[column].max(worst[column]));
            let name = path.file_stem().unwrap().display();
            println!(
                "| {name} | {} | {} |",
                found["verdict"].as_str().unwrap(),
                row(figures)
            );
        }
        println!(
            "| **worst of {}** | | {} |",
            folder.file_name().unwrap().display(),
            row(worst)
        );
    }
}
