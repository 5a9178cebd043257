//! Times the whole `verify` process against Shapely/GEOS and CGAL, and prints a Markdown table.
//!
//! `cargo bench --bench peers` runs the peers up to 10⁵ shapes. After `--`, `all` runs them on 10⁶
//! too, `alone` not at all, and any other word picks the families that contain it.
//! `planning` runs the planner's jobs instead, and `sight` cameras among walls.

mod layouts;
mod planning;
mod sight;

use std::path::Path;
use std::process::Command;
use std::time::Instant;

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");
/// Each family, with whether GEOS and CGAL are set against it.
const FAMILIES: [(&str, bool, bool); 13] = [
    ("discs", true, true),
    ("sectors", true, false),
    ("shared edges", false, false),
    ("ellipses", true, false),
    ("discs, gaps", true, true),
    ("clustered discs", true, true),
    ("clustered, gaps", true, true),
    ("scattered, gaps", true, true),
    ("tight grid", false, false),
    ("heavy overlap", false, false),
    ("duplicates", false, false),
    ("one huge disc", false, false),
    ("one gap of 1e-9", false, false),
];

/// The median seconds of a command, and what it printed. It runs up to five times, fewer if it is slow.
fn seconds(command: &mut Command, expected: &str) -> Option<(f64, String)> {
    let (mut runs, mut printed, start) = (Vec::new(), String::new(), Instant::now());
    while runs.len() < 5 && start.elapsed().as_secs_f64() < 2.0 {
        let start = Instant::now();
        let output = command.output().ok()?;
        runs.push(start.elapsed().as_secs_f64());
        printed = String::from_utf8_lossy(&output.stdout).into();
        if !printed.contains(expected) {
            eprintln!(
                "{command:?} did not say {expected} ({}): {}",
                output.status,
                String::from_utf8_lossy(&output.stderr)
            );
            return None;
        }
    }
    runs.sort_by(f64::total_cmp);
    Some((runs[runs.len() / 2], printed))
}

/// The peak memory of a command in MB, as Python's standard library sees it.
fn peak_memory(command: &Command) -> String {
    let script = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True); \
                  print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 // 10**6)";
    let output = Command::new("python3")
        .args(["-c", script])
        .arg(command.get_program())
        .args(command.get_args())
        .output();
    output.map_or("?".into(), |output| {
        String::from_utf8_lossy(&output.stdout).trim().into()
    })
}

/// A program whose first line ends in the share that it finds.
struct Peer {
    command: Command,
    /// What its output must hold.
    says: &'static str,
    /// How far its share may be from ours.
    agreement: f64,
}

/// Times `verify` against a peer, and prints a row of the table.
fn race(name: &str, arguments: &[&str], peer: Option<Peer>) {
    let mut ours = Command::new(env!("CARGO_BIN_EXE_covercert"));
    ours.arg("verify").args(arguments).arg("--json");
    let (own, printed) = seconds(&mut ours, "covered_share").expect("covercert gives a share");
    let found: serde_json::Value = serde_json::from_str(&printed).unwrap();
    let share: f64 = found["covered_share"]["lower"]
        .as_str()
        .unwrap()
        .parse()
        .unwrap();
    let theirs = peer.and_then(|mut peer| {
        let (time, printed) = seconds(&mut peer.command, peer.says)?;
        let line = printed.lines().next().unwrap();
        let other: f64 = line.rsplit(' ').next().unwrap().parse().unwrap();
        assert!(
            (share - other).abs() < peer.agreement,
            "{name}: {share} against {other}"
        );
        Some(format!("{time:.2} | {:.1}×", time / own))
    });
    let (memory, theirs) = (peak_memory(&ours), theirs.unwrap_or(" | ".into()));
    println!("| {name} | {share:.5} | {own:.3} | {memory} | {theirs} |");
}

fn run(program: &str, arguments: &[&str]) -> bool {
    let status = Command::new(program).args(arguments).status();
    status.is_ok_and(|status| status.success())
}

/// Builds one of the CGAL programs, unless it is there already, and gives its path.
fn compile(name: &str) -> String {
    let (source, program) = (format!("{HERE}/{name}.cpp"), format!("{SCRATCH}/{name}"));
    let arguments = [
        "-O2",
        "-DNDEBUG",
        "-std=c++17",
        &source,
        "-o",
        &program,
        "-lgmp",
        "-lmpfr",
    ];
    if !Path::new(&program).exists() && !run("g++", &arguments) {
        eprintln!("CGAL is left out: install g++ and libcgal-dev");
    }
    program
}

fn install_shapely(python: &str) {
    let has_geos =
        Path::new(python).exists() || run("python3", &["-m", "venv", &format!("{SCRATCH}/venv")]);
    if !has_geos
        || !run(
            python,
            &[
                "-m", "pip", "install", "--quiet", "shapely", "numpy", "pyproj",
            ],
        )
    {
        eprintln!("GEOS is left out: Shapely could not be installed");
    }
}

fn main() {
    let mut words: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"))
        .collect();
    let [all, alone, is_planning, is_sight] = ["all", "alone", "planning", "sight"]
        .map(|flag| words.extract_if(.., |word| word == flag).count() > 0);
    let (python, file) = (
        format!("{SCRATCH}/venv/bin/python"),
        format!("{SCRATCH}/shapes.csv"),
    );
    if !alone {
        install_shapely(&python);
    }
    if is_planning {
        return planning::run((!alone).then_some(&python), words);
    }
    if is_sight {
        return sight::run((!alone).then_some(&python), words);
    }
    let cgal = if alone {
        String::new()
    } else {
        compile("cgal")
    };
    println!("| Layout | Shapes | covercert, s | Peak MB | GEOS, s | Ratio | CGAL, s | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (family, has_geos, has_cgal) in FAMILIES {
        let wanted = words.is_empty() || words.iter().any(|word| family.contains(word.as_str()));
        let smallest = if family == "discs" || all { 3 } else { 5 };
        for count in (smallest..=6)
            .map(|power| 10usize.pow(power))
            .filter(|_| wanted)
        {
            let layout = layouts::layout(family, count);
            std::fs::write(&file, &layout.csv).unwrap();
            let ([width, height], verdict) = (
                layout.size.map(|side| side.to_string()),
                if layout.covered { "covered" } else { "gap" },
            );
            let region = format!("POLYGON((0 0, {width} 0, {width} {height}, 0 {height}, 0 0))");
            let mut ours = Command::new(env!("CARGO_BIN_EXE_covercert"));
            ours.args(["verify", &file, "--region", &region]);
            let (own, _) = seconds(&mut ours, &format!(" {verdict}: "))
                .expect("covercert gives the right verdict");
            let peer = |runs: bool, command: &mut Command| {
                let time = (runs && !alone && (all || count < 1_000_000))
                    .then(|| seconds(command.args([&file, &width, &height]), verdict));
                time.flatten().map_or(" | ".into(), |(time, _)| {
                    format!("{time:.2} | {:.0}×", time / own)
                })
            };
            let geos = peer(
                has_geos,
                Command::new(&python).arg(format!("{HERE}/geos.py")),
            );
            let exact = peer(has_cgal, &mut Command::new(&cgal));
            println!(
                "| {family} | {} | {own:.3} | {} | {geos} | {exact} |",
                layout.csv.lines().count() - 1,
                peak_memory(&ours)
            );
        }
    }
}
