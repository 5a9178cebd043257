//! Replays a certificate with `src/trusted` and nothing else of covercert.
//!
//! That this builds shows that the trusted code calls no other. It prints the certificate's own words,
//! where `covercert check` works out a description.

#[allow(dead_code, unused_imports, reason = "the searches use more of it")]
#[path = "../../../src/trusted/mod.rs"]
mod trusted;

use std::ffi::OsStr;
use std::io::{Read, Write};
use std::process::ExitCode;

use trusted::check::format::{Header, Object};
use trusted::check::{self, MAX_BYTES, Rejection};
use trusted::cover_file::CoverFile;
use trusted::error::{Error, ErrorKind, Result, printable};
use trusted::family;

const USAGE: &str = "usage: covercert-check FILE    (or - for standard input)
Exit codes: 0 valid; 1 rejected; 2 it cannot be read here.";
const REJECTED: u8 = 1;
const UNREADABLE: u8 = 2;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let bytes = match &arguments[..] {
        [word] if word == "--help" || word == "-h" => return say(USAGE, ExitCode::SUCCESS),
        [path] => read(path).map_err(|cause| format!("cannot read {}: {cause}", path.display())),
        _ => Err(USAGE.into()),
    };
    match bytes.and_then(|bytes| replay(&bytes)) {
        Ok(Ok(lines)) => say(&format!("valid\n{}", lines.join("\n")), ExitCode::SUCCESS),
        Ok(Err(cause)) => say(&format!("rejected: {cause}"), REJECTED.into()),
        Err(message) => {
            eprintln!("{message}");
            UNREADABLE.into()
        }
    }
}

/// The exit code stands even if nobody is reading.
fn say(text: &str, code: ExitCode) -> ExitCode {
    let _ = writeln!(std::io::stdout(), "{text}");
    code
}

/// No more than it takes to see that a file is too large.
fn read(path: &OsStr) -> std::io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path == "-" {
        true => Box::new(std::io::stdin()),
        false => Box::new(std::fs::File::open(path)?),
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

type Verdict = std::result::Result<Vec<String>, Rejection>;

fn replay(bytes: &[u8]) -> std::result::Result<Verdict, String> {
    match check::parse::<Header>(bytes) {
        Ok(header) if header.version == family::format::VERSION => {
            Ok(family::replay(bytes).map(of_family))
        }
        Ok(header) if header.version == check::sight::VERSION => {
            Ok(check::sight::replay(bytes).map(of_sight))
        }
        Ok(header) if header.is_of_a_family() => Err(format!(
            "version {} lists no steps to replay; `covercert check` reads it",
            header.version
        )),
        _ => Ok(check::replay(bytes).map(of_cover)),
    }
}

fn of_cover(proved: check::Proved) -> Vec<String> {
    let (certificate, mut lines) = (proved.certificate, about(&proved.file));
    let k = certificate.k;
    if let Some(Object(covered)) = certificate.covered {
        lines.push(format!(
            "Grown about their centroids by {}, at least {k} of the shapes hold each point of the region, with density at most {}.",
            covered.scale, covered.density_bound
        ));
    }
    if let Some(Object(gap)) = certificate.gap {
        let [x, y] = gap.witness;
        lines.push(format!(
            "Grown about their centroids by {}, fewer than {k} of the shapes hold the point ({x}, {y}) of the region.",
            gap.scale
        ));
    }
    lines
}

fn of_sight(proved: check::sight::Proved) -> Vec<String> {
    let (k, mut lines) = (proved.certificate.k, about(&proved.file));
    lines.push(match proved.certificate.witness {
        Some([x, y]) => format!("As far as their sites see, fewer than {k} of the shapes hold the point ({x}, {y}) of the region."),
        None => format!("As far as their sites see, at least {k} of the shapes hold each point of the region that is in no wall."),
    });
    lines
}

fn of_family(proved: family::Proved) -> Vec<String> {
    let mut lines = about(&proved.file);
    lines.push(format!(
        "It has members: the values within its ranges that meet `require`. In each, at least {} of the shapes hold each point of the region.",
        proved.k
    ));
    if proved.but_near_copies {
        lines.push(format!(
            "That leaves aside {}.",
            family::format::NEAR_COPIES
        ));
    }
    let claims = proved
        .claims
        .iter()
        .map(|claim| printable(&claim.statement()));
    lines.extend(
        claims.map(|claim| format!("This claim speaks of some member, and holds: {claim}")),
    );
    lines
}

/// The file as it is written. Each line of it is marked, so none can pass for one of the checker's.
fn about(file: &CoverFile) -> Vec<String> {
    let text = file.text().lines().map(|line| format!("  | {line}"));
    let settings =
        (file.settings().iter()).map(|(name, value)| format!("with {name} set to {value}"));
    let lines = ["The cover file is".into()]
        .into_iter()
        .chain(text)
        .chain(settings);
    lines.map(|line| printable(&line)).collect()
}
