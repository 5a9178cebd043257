//! Puts a statement, the library and the proofs together in one file.

use std::fmt::Write;

use serde::Serialize;

use super::cover::{convex_corners, definitions};
use super::evidence::Evidence;
use super::gap::windows;
use super::terms::{Term, list};
use super::tree::tree;
use crate::prove::decimal::text::exact_text;
use crate::report::statement::Statement;
use crate::trusted::check::format::Header;
use crate::trusted::check::{Proved, Rejection, number, parse, replay, sight};
use crate::{Cover, Error, Result};

const MAX_SHAPES: usize = 5_000;
const MAX_CORNERS: usize = 128;

macro_rules! library {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../checker/coq/", $name, ".v")))),*]
    };
}

/// What a reader of the statement needs.
const DEFINITIONS: [(&str, &str); 2] = library!["Geometry", "Constructions"];
const PROOFS: [(&str, &str); 9] = library![
    "Enclosures",
    "Convexity",
    "Sectors",
    "Shapes",
    "Regions",
    "Trees",
    "Covers",
    "Gaps",
    "Tactics"
];

/// A file for Coq. It serialises without its text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CoqFile {
    /// All of it, the library included.
    #[serde(skip)]
    pub text: String,
    /// The names of its theorems: `cover`, `gap` or both.
    pub theorems: Vec<&'static str>,
    /// What they say.
    pub statement: Statement,
}

/// Writes what a certificate proves as theorems that `coqc` checks. The outer error says why that
/// cannot be done; the inner one is a certificate that proves nothing.
///
/// ```
/// let file = covercert::CoverFile::parse("hexagonal", r#"
///     region = { kind = "plane", periods = [[2, 0], [1, "sqrt(3)"]] }
///     disc = [{ center = [0, 0], radius = "2/sqrt(3)" }]
/// "#)?;
/// let options = Default::default();
/// let bound = covercert::prove::bound(&file.cover()?, 4, &options)?.unwrap();
/// let certificate = covercert::certify::bound(&file, &bound, &options)?.unwrap();
/// let coq = covercert::export::coq(certificate.as_bytes())?.unwrap();
/// assert!(coq.text.contains("Disc (0, 0) (2 / sqrt 3)"));
/// assert_eq!(coq.theorems, ["cover", "gap"]);
/// # Ok::<(), covercert::Error>(())
/// ```
pub fn coq(certificate: &[u8]) -> Result<std::result::Result<CoqFile, Rejection>> {
    if parse(certificate).is_ok_and(|header: Header| header.version == sight::VERSION) {
        return Err(Cover::not_plain());
    }
    if parse(certificate).is_ok_and(|header: Header| header.is_of_a_family()) {
        return Err(
            Error::input("the certificate of a whole family cannot be exported")
                .with_hint("export one member's, from `bound --set NAME=VALUE --certificate`"),
        );
    }
    match replay(certificate).and_then(|proved| Ok((Statement::new(&proved)?, proved))) {
        Ok((statement, proved)) => write(&proved, statement).map(Ok),
        Err(rejection) => Ok(Err(rejection)),
    }
}

fn write(proved: &Proved, mut statement: Statement) -> Result<CoqFile> {
    let corners = convex_corners(&proved.cover.region).ok_or_else(|| {
        Error::input("the region is not one convex polygon, so it cannot be exported")
            .with_hint("the Coq library has the plane, the strip, the disc and convex polygons")
    })?;
    if proved.cover.shape_count() > MAX_SHAPES || corners.len() > MAX_CORNERS {
        let limit =
            format!("an export may have at most {MAX_SHAPES} shapes and {MAX_CORNERS} corners");
        return Err(Error::limit(limit));
    }
    let cover = definitions(&proved.file, &corners)?;
    let (mut stated, mut proofs, mut theorems) = (cover.text, String::new(), Vec::new());
    let term = |text: &String| Term::rational(&number(text).unwrap_or_default());
    let grown = |scale| format!("map ({}) shapes", Term::call("Grown", [&term(scale)]));
    let mut prove = |name, data: String, bits: u32, tactic: &str| {
        // A square root of an exact zero halves the digits of an interval.
        let bits = 2 * bits + 32;
        let _ = write!(
            proofs,
            "{data}\n\nTheorem {name} : Cover.{name}_statement.\nProof.\n  \
             unfold Cover.{name}_statement. pose (bits := binary_digits {bits}).\n"
        );
        for named in &cover.names {
            let _ = writeln!(proofs, "  enclose bits Cover.{named}.");
        }
        let _ = writeln!(proofs, "  {tactic}.\nQed.\n");
        theorems.push(name);
    };
    let k = statement.k;
    if let Some(covered) = proved
        .certificate
        .covered
        .as_ref()
        .map(|covered| &covered.0)
    {
        let (shapes, bound) = (grown(&covered.scale), term(&covered.density_bound));
        let _ = write!(
            stated,
            "\nDefinition cover_shapes := {shapes}.\nDefinition cover_statement : Prop :=\n  \
             proper region cover_shapes /\\\n  \
             (forall point, in_region region point -> covered {k} region cover_shapes point) /\\\n  \
             density region cover_shapes <= {bound}.\n"
        );
        let Evidence {
            terms: (basis, steps),
            bits,
        } = tree(proved, covered, &corners)?;
        let data = format!("Definition steps : list step := ({})%list%Z.", list(&steps));
        prove(
            "cover",
            data,
            bits,
            &format!("by_tree bits {basis}%Z steps"),
        );
    }
    if let Some(gap) = proved.certificate.gap.as_ref().map(|gap| &gap.0) {
        let Evidence {
            terms: (witness, terms),
            bits,
        } = windows(proved, gap, &corners)?;
        let (shapes, [x, y]) = (grown(&gap.scale), witness.each_ref().map(Term::rational));
        statement.witness = Some(witness.each_ref().map(exact_text));
        let _ = write!(
            stated,
            "\nDefinition gap_shapes := {shapes}.\nDefinition witness := ({x}, {y}).\n\
             Definition gap_statement : Prop :=\n  proper region gap_shapes /\\\n  \
             in_region region witness /\\ ~ covered {k} region gap_shapes witness.\n"
        );
        let windows = if terms.is_empty() {
            "[]".into()
        } else {
            list(&terms)
        };
        let data = format!("Definition windows : list (Z * Z * (Z * Z)) := ({windows})%list%Z.");
        prove("gap", data, bits, "by_witness bits windows");
    }
    let all = theorems.join(", ");
    let _ = writeln!(
        proofs,
        "Definition theorems := ({all}).\nPrint Assumptions theorems."
    );
    // With no star and no double quote, users' text can neither end the comment nor start a string.
    let words = statement
        .to_string()
        .replace('*', "×")
        .replace('"', "'")
        .replace('\n', "\n   ");
    let text = format!(
        "(* {words}\n\n   \
         Check this file with coqc; it needs the Interval library. The modules Geometry, Constructions\n   \
         and Cover are the statement. All that follows them is proof. *)\n\n\
         {}Module Cover.\nImport Geometry Constructions ListNotations.\nOpen Scope R_scope.\n\n\
         {stated}\nEnd Cover.\n\n{}\
         Import ListNotations Geometry Enclosures Trees Tactics.\n\n{proofs}",
        DEFINITIONS.map(module).concat(),
        PROOFS.map(module).concat(),
    );
    Ok(CoqFile {
        text,
        theorems,
        statement,
    })
}

/// One of the library's files as a module. Coq wants what it requires from elsewhere outside that.
fn module((name, source): (&str, &str)) -> String {
    let source = source.replace("From Covercert Require ", "");
    let (outside, inside): (Vec<_>, Vec<_>) =
        source.lines().partition(|line| line.starts_with("From "));
    format!(
        "{}\nModule {name}.\n{}\nEnd {name}.\n\n",
        outside.join("\n"),
        inside.join("\n")
    )
}
