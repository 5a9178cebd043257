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

mod commands {
    use covercert::optimize::Failure;
    use covercert::{Input, audit, compare, export, families, fuzz, optimize, report, search};

    use super::{CoverFile, Options, Proved, Rejection, Result, check, prove, table};

    type Outcome<T, E = Failure> = std::result::Result<T, E>;

    const _: for<'a> fn(&'a Input, &report::Request, &Options) -> Result<report::Findings<'a>> =
        report::verify;
    const _: for<'a> fn(
        &'a Input,
        &report::Request,
        &Options,
    ) -> Proved<report::BoundFindings<'a>> = report::bound;
    const _: fn(&CoverFile, &families::Options) -> Result<families::Report> = families::prove;
    const _: fn(&CoverFile, &fuzz::Options) -> Result<fuzz::Report> = fuzz::fuzz;
    const _: fn(&CoverFile, &optimize::OptimizeOptions) -> Outcome<optimize::Optimum> = optimize;
    const _: fn(&search::Goal, &search::SearchOptions) -> Outcome<search::Found> = search;
    const _: fn(&[CoverFile], &compare::CompareOptions) -> Result<compare::Comparison> = compare;
    const _: fn(&audit::Options) -> Result<audit::Audit> = audit::audit;
    const _: fn(&[u8]) -> Result<Outcome<export::CoqFile, Rejection>> = export::coq;

    macro_rules! fields {
        ($($type:ty: $($field:ident)+;)+) => {
            $(const _: fn(&$type) = |value| { $(let _ = &value.$field;)+ };)+
        };
    }

    fields! {
        report::Coverage: covered_share region_area uncovered_area;
        report::BoundFindings: scale density_bound radius_needed unit k reading certificate;
        report::CrossCheck: sampler polygons proof polygon_density;
        report::Feature: name verdict coverage;
        report::Findings: verification on_ground radius_needed unit largest_gaps features k shapes
            out_of_reach reading witness_lon_lat gap_count removable removable_names cross_check
            certificate unfinished;
        report::GapSummary: area witness exact_witness sites;
        report::Request: digits certificate gaps removable cross_check;
        check::Statement: subject region classes grow set cover_sha256 k covered_at density_bound
            gap_at witness family;
        check::CongruenceClass: kind count dimensions proved;
        check::Dimension: name values;
        check::Extent: kind dimensions;
        check::Members: ranges require;
        check::Setting: name expression value;
        check::Varied: name min max integer example;
        families::Options: max_boxes maps proof;
        families::Part: ranges state;
        families::Range: name min max integer ends;
        families::Report: name verdict k ranges require share counterexample undefined open reason
            claims certificate parts;
        fuzz::Options: seed cases shard max_shapes proof;
        fuzz::Example: parameters detail reproduce;
        fuzz::Finding: cause claim draws example;
        fuzz::Report: name status seed draws varied findings undecided degenerate oversized;
        fuzz::Tally: count example;
        optimize::FormulaMinimum: claim minimum at identity;
        optimize::Kept: congruence_classes orbits centers_on_edges unknowns;
        optimize::OptimizeOptions: objective free released keep_ratios fixed exact restarts seed
            max_boxes proof;
        optimize::Optimum: objective cover interrupted method;
        optimize::ProvedCover: file verification dropped_claims;
        search::Class: discs_only at_corners ratios max_shapes;
        search::Found: goal verdict k shapes radius unit density_bound added lower_bound run sites
            cover;
        search::Run: starts seconds best_start best_seconds interrupted;
        search::SearchOptions: seed starts until shard resume table proof;
        search::Site: name x y radius;
        compare::Axis: name in_degrees;
        compare::Boundary<f64>: from to before after;
        compare::CompareOptions: sweeps fixed within objective thresholds sensor proof;
        compare::Comparison: objective models axes best changes thresholds interrupted points;
        compare::Member: density shapes_per_length standing parameters;
        compare::Model: name;
        compare::Point: at winner models;
        compare::Sensor: range area angle width join;
        audit::Options: models proof;
        audit::Audit: caveat claims;
        audit::Ruling: paper title place model name statement status basis for_all_parameters fault
            value detail note headline;
        export::CoqFile: text theorems statement;
        table::TableOptions: columns radius fov azimuth unit geographic decimal_mark ignore
            skip_bad_rows crs select by layers;
        table::Reading: format columns coordinates theorem region ignored named_by mended skipped
            notes;
        table::Repair: kind count area description;
        table::SkippedRow: row place cause;
        prove::Options: k tolerance_digits max_bits max_cells deadline monitor;
        prove::Progress: stage done total;
    }
}
