//! The whole `optimize` and `compare` commands, from start to certified result.

mod timing;

use std::process::Command;

/// A hundred equal discs on a jittered grid over the unit square.
fn jittered_grid() -> String {
    let disc = |number: u32| {
        let jitter = |salt: u32| f64::from((number * salt) % 17) / 400.0;
        let (x, y) = (
            f64::from(number % 10) / 10.0 + 0.03 + jitter(7),
            f64::from(number / 10) / 10.0 + 0.03 + jitter(11),
        );
        format!("[[disc]]\ncenter = [{x}, {y}]\nradius = 0.07\n")
    };
    let region = "region = { kind = 'polygon', vertices = [[0, 0], [1, 0], [1, 1], [0, 1]] }\n";
    region.to_string() + &(0..100).map(disc).collect::<String>()
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let grid = folder.path().join("grid.toml");
    std::fs::write(&grid, jittered_grid()).unwrap();
    let e3 = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/cases/e3-6-2.toml");
    let table = timing::Table::start();
    for (name, arguments) in [
        ("e3-6-2", &["optimize", e3][..]),
        ("e3-6-2 --exact", &["optimize", e3, "--exact"]),
        ("sa-3, three parameters", &["optimize", "sa-3"]),
        (
            "100 discs --free",
            &["optimize", grid.to_str().unwrap(), "--free"],
        ),
        (
            "compare, 900 points",
            &[
                "compare",
                "--sweep",
                "alpha=3 deg..90 deg:3 deg",
                "--sweep",
                "R=0.2..6:0.2",
            ],
        ),
    ] {
        let run = || {
            Command::new(env!("CARGO_BIN_EXE_covercert"))
                .args(arguments)
                .output()
                .unwrap()
        };
        table.time(name, || assert!(run().status.success()));
    }
}
