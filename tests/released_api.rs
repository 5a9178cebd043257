//! Every item of the released library, by its released path and with its released type. A line here
//! may be added, but never changed: programs rely on each.
#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::{Duration, Instant};

use covercert::check::{self, Rejection, Statement};
use covercert::claim::{Basis, Judgement, Status};
use covercert::draw::{self, Style};
use covercert::overlay::{self, Bracket};
use covercert::place::Scene;
use covercert::prove::{self, Bound, Decision, Options, Undecided, Verdict, Witness};
use covercert::read::table::{self, Layout, Reading, TableOptions};
use covercert::sample::{self, Sampled};
use covercert::{
    Cover, CoverFile, Enclosure, Error, ErrorKind, Result, Verification, certify, integrate,
};
use serde::Serialize;

type Proved<T> = Result<std::result::Result<T, Undecided>>;

const _: fn(&CoverFile, u32, &Options) -> Result<Verification> = covercert::verify;
const _: fn(std::path::PathBuf) -> Result<CoverFile> = covercert::read::CoverFile::read;
const _: fn(&str, &str) -> Result<CoverFile> = CoverFile::parse;
const _: fn(&str) -> Option<CoverFile> = CoverFile::model;
const _: fn(&mut CoverFile, &str, &str) -> Result<()> = CoverFile::set;
const _: fn(&CoverFile) -> Result<Cover> = CoverFile::cover;
const _: fn(&CoverFile) -> &str = CoverFile::name;
const _: fn(&CoverFile) -> String = CoverFile::to_toml;
const _: fn(&Cover) -> usize = Cover::shape_count;
const _: [fn(&Enclosure) -> String; 2] = [Enclosure::lower, Enclosure::upper];
const _: fn(&Enclosure) -> f64 = Enclosure::to_f64;
const _: fn(&Error) -> (ErrorKind, &str, Option<(usize, usize)>) =
    |e| (e.kind(), e.message(), e.position());
const _: fn((&str, Vec<u8>), (&str, Vec<u8>), &TableOptions) -> Result<Layout> = Layout::read;
const _: fn(&Layout) -> Result<CoverFile> = Layout::to_file;
const _: fn(&Cover) -> Result<usize> = |cover| Ok(Scene::new(cover)?.copy_count());
const _: fn(&Scene, usize, usize, u64) -> Option<Sampled> = sample::neediest_point;
const _: fn(&Scene, usize, usize) -> Bracket = overlay::uncovered_share;
const _: fn(&Scene, usize) -> Bracket = overlay::density;
const _: fn(&Cover, u32) -> Result<Enclosure> = integrate::density;
const _: fn(&Cover, &Options) -> Result<Decision> = prove::decide;
const _: fn(&Cover, u32, &Options) -> Proved<Bound> = prove::bound;
const _: fn(&Bound) -> (&Enclosure, String) = |bound| (&bound.scale, bound.density_bound());
const _: fn(&Witness) -> [String; 2] = Witness::text;
const _: fn(Options, Duration) -> Options = Options::with_timeout;
const _: fn(&CoverFile, &Decision, u32, &Options) -> Proved<String> = certify::decision;
const _: fn(&CoverFile, &Bound, &Options) -> Proved<String> = certify::bound;
const _: fn(&[u8]) -> std::result::Result<Statement, Rejection> = check::check;
const _: fn(&Cover, &Style, &Options) -> Result<String> = draw::svg;
const _: fn() -> std::process::ExitCode = covercert::cli::run;

const _: fn(Options) -> (usize, u32, u32, usize, Option<Instant>) =
    |o| (o.k, o.tolerance_digits, o.max_bits, o.max_cells, o.deadline);
const _: fn(Decision) -> (Verdict, Option<Witness>, Option<String>) =
    |d| (d.verdict, d.witness, d.reason);
const _: fn(
    Verification,
) -> (
    Decision,
    Enclosure,
    [Option<Enclosure>; 2],
    Option<String>,
    Vec<Judgement>,
) = |v| {
    (
        v.decision,
        v.density,
        [v.shapes_per_length, v.uncovered_area],
        v.repair_factor,
        v.claims,
    )
};
const _: fn(Judgement) -> ([String; 2], Status, Option<Basis>, Option<Enclosure>) =
    |j| ([j.name, j.detail], j.status, j.basis, j.value);
const _: fn(Statement) -> (String, usize, [Option<String>; 3], Option<[String; 2]>) = |s| {
    (
        s.subject,
        s.k,
        [s.covered_at, s.density_bound, s.gap_at],
        s.witness,
    )
};
const _: fn(
    TableOptions,
) -> (
    Vec<(String, String)>,
    [Option<String>; 4],
    Option<bool>,
    Option<char>,
) = |t| {
    (
        t.columns,
        [t.radius, t.fov, t.azimuth, t.unit],
        t.geographic,
        t.decimal_mark,
    )
};
const _: fn(Reading) -> ([String; 2], Vec<String>, Option<String>) =
    |r| ([r.format, r.coordinates], r.columns, r.theorem);
const _: fn(Layout) -> (Cover, Reading) = |layout| (layout.cover, layout.reading);
const _: fn(Style) -> (String, Option<usize>, bool) =
    |style| (style.title, style.polygons, style.cells);
const _: fn(Sampled, Bracket) -> ([f64; 2], [f64; 3]) = |s, b| (s.point, [s.need, b.low, b.high]);

const fn is_plain<T: Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
const fn is_data<T: Serialize>() {}
const fn is_error<T: std::error::Error + Display>() {}
const fn is_shared<T: Send + Sync>() {}

const _: () = {
    is_plain::<(
        Cover,
        CoverFile,
        Enclosure,
        Error,
        Verification,
        Decision,
        Bound,
        Options,
    )>();
    is_plain::<(
        Statement,
        Rejection,
        Judgement,
        Style,
        TableOptions,
        Reading,
        Sampled,
        Bracket,
    )>();
    is_data::<(
        Enclosure,
        Verification,
        Decision,
        Witness,
        Statement,
        Judgement,
        Reading,
    )>();
    is_shared::<(Scene, Layout)>();
    is_error::<Error>();
    is_error::<Rejection>();
    is_error::<Undecided>();
};

#[test]
fn variants_keep_their_words_and_limits_have_not_shrunk() {
    let words = serde_json::json!([
        [
            Verdict::Covered,
            Verdict::Tight,
            Verdict::Gap,
            Verdict::Undecided
        ],
        [Status::Holds, Status::Refuted, Status::Undecided],
        [Basis::Proof, Basis::Agreement, Basis::Formula],
    ]);
    let released = r#"[["covered","tight","gap","undecided"],["holds","refuted","undecided"],["proof","agreement","formula"]]"#;
    assert_eq!(words.to_string(), released);
    let budgets = [
        Undecided::Time,
        Undecided::Cells(1),
        Undecided::Precision(1),
    ];
    assert!(
        budgets
            .iter()
            .zip(["--timeout", "--max-cells", "--max-bits"])
            .all(|(cause, flag)| cause.to_string().contains(flag))
    );
    use ErrorKind::*;
    let kinds = format!(
        "{:?}",
        [
            Input,
            UnmetRequirement,
            Undefined,
            Degenerate,
            Limit,
            Io,
            Contradiction
        ]
    );
    assert!(kinds.ends_with("Io, Contradiction]"));
    assert_eq!(
        [
            check::MAX_BYTES.min(32 << 20),
            table::MAX_BYTES.min(1 << 30)
        ],
        [32 << 20, 1 << 30]
    );
}
