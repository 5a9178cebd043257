//! For each class of the papers: the printed bound, the paper's cover, and the best cover known
//! here; and equal discs with a radius below one source's. The covers are data; every figure is
//! certified afresh.

use rug::Rational;
use rug::float::Round;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::design::optimize::{OptimizeOptions, optimize};
use crate::design::proved::{Outcome, ProvedCover, grown, prove_proposal};
use crate::family::claim::Status;
use crate::papers::catalogue;
use crate::prove;
use crate::prove::decimal::text::{decimal_text, round_decimal};
use crate::prove::erased::parallel;
use crate::trusted::cover_file::Item;
use crate::trusted::error::excerpt;
use crate::trusted::expr::Source;
use crate::trusted::number::{parse_decimal, power_of_ten};
use crate::{CoverFile, Error, ErrorKind, Result};

macro_rules! embedded {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../papers/records/", $name, ".toml")))),*]
    };
}

const INDEX: &str = include_str!("../../papers/records/index.toml");
const COVERS: &[(&str, &str)] = &embedded![
    "cov3-6-2" "cov3-9-3" "cov3-12-4"
    "corner-cov3-4-2" "corner-cov3-7-3-discs" "corner-cov3-7-3" "corner-cov3-9-3"
    "cov4-5-2" "cov4-4-2" "cov4-6-2" "cov4-10-2" "cov4-8-3" "cov4-12-3" "cov6-9-2" "cov6-14-2"
    "band-3-radii" "band-4-radii"
    "square-19" "square-28" "square-29" "square-40" "square-50" "square-80" "square-100"
    "triangle-50" "triangle-60" "triangle-70" "triangle-100" "disc-30"
];
/// The covers that Coq has checked: file, SHA-256, density bound and scale.
const CHECKED: &str = include_str!("../../checker/coq/checked.tsv");
/// Bounds are shown rounded up to this many decimals.
const DECIMALS: u32 = 6;
const RADIUS_DECIMALS: u32 = 10;

#[derive(Serialize)]
pub(crate) struct Records {
    pub sections: Vec<Section>,
    pub equal_discs: Vec<EqualDiscs>,
}

#[derive(Serialize)]
pub(crate) struct EqualDiscs {
    pub region: String,
    pub discs: usize,
    /// The least radius in the source.
    pub known: String,
    pub source: String,
    /// A published table with this region and count that was not available. The radius here very
    /// likely only matches it, and so is no record.
    pub likely_matches: Option<String>,
    pub record: String,
    pub radius: String,
    /// The arguments of `covercert` that find it.
    pub command: String,
    pub checked_by_coq: bool,
}

#[derive(Serialize)]
pub(crate) struct Section {
    pub title: String,
    #[serde(skip)]
    pub text: String,
    pub records: Vec<Record>,
}

#[derive(Serialize)]
pub(crate) struct Record {
    pub class: String,
    pub printed: Option<String>,
    /// How the paper's cover, at the best parameters found, compares with the printed bound.
    pub standing: Option<Standing>,
    /// Whether the best cover proves the printed bound, to every digit.
    pub printed_is_proved: Option<bool>,
    /// The built-in model of the paper's cover.
    pub model: String,
    pub model_bound: String,
    /// The name of a better cover, for `covercert records NAME`.
    pub record: Option<String>,
    pub density_bound: String,
    /// The arguments of `covercert` that find that cover.
    pub command: Option<String>,
    /// Whether Coq has checked that the paper's cover, and the better one, cover within these
    /// bounds. Coq does not check their class.
    pub checked_by_coq: [bool; 2],
    #[serde(skip)]
    pub best: CoverFile,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Standing {
    Stands,
    /// The cover is above it by less than one unit of its last digit.
    RoundedDown,
    NotReached,
    /// The paper gives it as a floor for its cover, and the cover is below it.
    Undercut,
}

/// The text of a record's cover file.
pub(crate) fn cover_text(name: &str) -> Result<&'static str> {
    let found = COVERS
        .iter()
        .find(|cover| cover.0.eq_ignore_ascii_case(name));
    found.map(|cover| cover.1).ok_or_else(|| {
        Error::input(format!("there is no record `{}`", excerpt(name)))
            .suggesting(name, COVERS.iter().map(|cover| cover.0))
    })
}

pub(crate) fn certify_all(limits: &prove::Options) -> Outcome<Records> {
    let index = Item::parse(&Source::new("records/index.toml", INDEX))?;
    let section = |table: &Item| {
        let rows = table.need("rows")?.array()?;
        Ok(Section {
            title: table.need("title")?.text()?.into(),
            text: table.need("text")?.text()?.into(),
            records: parallel::try_map(rows, |row| Record::certify(row, limits))?,
        })
    };
    let equal_discs = index.need("equal_discs")?.array()?;
    Ok(Records {
        sections: index
            .repeated("section")?
            .iter()
            .map(section)
            .collect::<Outcome<_>>()?,
        equal_discs: parallel::try_map(equal_discs, |row| EqualDiscs::certify(row, limits))?,
    })
}

fn optional_text(row: &Item, key: &str) -> Result<Option<String>> {
    let text = row.get(key).map(|item| item.text().map(String::from));
    text.transpose()
}

/// Coq's theorem: grown by `scale`, the shapes cover with at most this density. It says nothing of
/// their class.
struct CoqTheorem {
    density_bound: Rational,
    scale: Rational,
}

/// What Coq has proved of exactly this text.
fn proved_by_coq(text: &str) -> Option<CoqTheorem> {
    let hash = format!("{:x}", Sha256::digest(text.replace('\r', "")));
    let mut rows = CHECKED
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let row = rows.find(|row| row.len() == 4 && row[1] == hash)?;
    Some(CoqTheorem {
        density_bound: parse_decimal(row[2]).ok()?,
        scale: parse_decimal(row[3]).ok()?,
    })
}

fn is_checked(text: Option<&str>, bound: &Rational) -> bool {
    let shown = round_decimal(bound, DECIMALS as i32, Round::Up);
    text.and_then(proved_by_coq)
        .is_some_and(|proved| proved.density_bound <= shown)
}

impl EqualDiscs {
    fn certify(row: &Item, limits: &prove::Options) -> Outcome<Self> {
        let field = |key| row.need(key)?.text().map(String::from);
        let (record, known) = (field("record")?, field("known")?);
        let text = cover_text(&record)?;
        let cover = best_member(&CoverFile::parse(&record, text)?, limits)?
            .file
            .cover()?;
        let radii = cover
            .all_shapes()
            .map(|disc| disc.axes()[0].x.as_rational().cloned());
        let radius = radii
            .max()
            .flatten()
            .ok_or_else(|| row.expected("a cover by discs"))?;
        let shown = round_decimal(&radius, RADIUS_DECIMALS as i32, Round::Up);
        if shown >= parse_decimal(&known).map_err(Error::input)? {
            return Err(row.expected("a cover that beats the known radius").into());
        }
        let (region, discs) = (field("region")?, cover.shape_count());
        Ok(Self {
            command: format!(
                "search --region {region} --discs {discs} {}",
                field("search")?
            ),
            region,
            discs,
            known,
            source: field("source")?,
            likely_matches: optional_text(row, "likely_matches")?,
            record,
            radius: decimal_text(&shown, RADIUS_DECIMALS, Round::Up),
            checked_by_coq: proved_by_coq(text)
                .is_some_and(|proved| proved.scale * radius <= shown),
        })
    }
}

/// The best member of a family, or the only one. Its claims say which class it is in, so all must hold.
fn best_member(file: &CoverFile, limits: &prove::Options) -> Outcome<ProvedCover> {
    let mut options = OptimizeOptions::default();
    // The page gives no floors, so no formula is bounded.
    (options.exact, options.max_boxes, options.proof) = (true, Some(0), limits.clone());
    options.proof.monitor = limits.monitor.silent();
    let best = match file.parameters().iter().any(|own| own.range.is_some()) {
        true => optimize(file, &options)?.cover,
        false => prove_proposal(|growth| grown(file, growth), &options.proof)?,
    };
    let mut claims = best.verification.claims.iter();
    if !best.dropped_claims.is_empty() || claims.any(|claim| claim.status != Status::Holds) {
        let message = format!("a claim of {} does not hold", file.name());
        return Err(Error::new(ErrorKind::Contradiction, message).into());
    }
    Ok(best)
}

impl Record {
    fn certify(row: &Item, limits: &prove::Options) -> Outcome<Self> {
        let optional = |key| optional_text(row, key);
        let (printed, record) = (optional("printed")?, optional("record")?);
        let model = row.need("model")?.text()?;
        limits.monitor.report(model, 0, None);
        let file = catalogue::find(model).ok_or_else(|| row.expected("a built-in model"))?;
        let paper = best_member(&file, limits)?;
        let better = record
            .as_ref()
            .map(|name| best_member(&CoverFile::parse(name, cover_text(name)?)?, limits))
            .transpose()?;
        let best = better.as_ref().unwrap_or(&paper);
        let claimed = printed.as_deref().map(parse_decimal).transpose();
        let claimed = claimed.map_err(Error::input)?;
        let decimals = printed.as_ref().and_then(|text| text.split('.').nth(1));
        let last_digit = power_of_ten(-(decimals.map_or(0, str::len) as i32));
        let is_floor = optional("printed_as")?.is_some_and(|sense| sense == "floor");
        let standing =
            claimed.as_ref().map(
                |claimed| match Rational::from(&paper.density_bound - claimed) {
                    excess if excess < 0 && is_floor => Standing::Undercut,
                    excess if excess <= 0 => Standing::Stands,
                    excess if excess < last_digit => Standing::RoundedDown,
                    _ => Standing::NotReached,
                },
            );
        Ok(Self {
            class: row.need("class")?.text()?.into(),
            printed,
            standing,
            printed_is_proved: claimed
                .filter(|_| !is_floor)
                .map(|claimed| best.density_bound <= claimed),
            model: model.into(),
            model_bound: decimal_text(&paper.density_bound, DECIMALS, Round::Up),
            command: optional("search")?.map(|flags| format!("search {flags}")),
            checked_by_coq: [
                is_checked(Some(file.text()), &paper.density_bound),
                is_checked(
                    record.as_ref().and_then(|name| cover_text(name).ok()),
                    &best.density_bound,
                ),
            ],
            record,
            density_bound: decimal_text(&best.density_bound, DECIMALS, Round::Up),
            best: best.file.clone(),
        })
    }
}
