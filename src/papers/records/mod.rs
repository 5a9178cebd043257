//! For each class of the papers: the printed bound, the paper's cover, and the best cover known
//! here. The covers are data; every figure is certified afresh.

mod page;
mod picture;

use rayon::prelude::*;
use rug::Rational;
use rug::float::Round;
use serde::Serialize;

use crate::design::optimize::{Certified, Outcome, Request, Watch, certify, grown, optimize};
use crate::family::claim::Status;
use crate::papers::catalogue;
use crate::prove::Options;
use crate::trusted::cover_file::Item;
use crate::trusted::error::excerpt;
use crate::trusted::expr::Source;
use crate::trusted::number::{decimal_text, parse_decimal, power_of_ten};
use crate::{CoverFile, Error, ErrorKind, Result};

pub(crate) use page::{markdown, text};

macro_rules! embedded {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../../papers/records/", $name, ".toml")))),*]
    };
}

const INDEX: &str = include_str!("../../../papers/records/index.toml");
const COVERS: &[(&str, &str)] = &embedded![
    "cov3-6-2" "cov3-9-3" "cov3-12-4"
    "corner-cov3-4-2" "corner-cov3-7-3-discs" "corner-cov3-7-3" "corner-cov3-9-3"
    "cov4-6-2" "cov4-10-2" "cov4-8-3" "cov4-12-3" "cov6-14-2"
    "band-3-radii" "band-4-radii"
];
/// Bounds are shown rounded up to this many decimals.
const DECIMALS: u32 = 6;

#[derive(Serialize)]
pub(crate) struct Section {
    pub title: String,
    #[serde(skip)]
    text: String,
    pub records: Vec<Record>,
}

#[derive(Serialize)]
pub(crate) struct Record {
    class: String,
    printed: Option<String>,
    /// How the paper's cover, at the best parameters found, compares with the printed bound.
    standing: Option<Standing>,
    /// Whether the best cover proves the printed bound, to every digit.
    printed_is_proved: Option<bool>,
    /// The built-in model of the paper's cover.
    model: String,
    model_bound: String,
    /// The name of a better cover, for `covercert records NAME`.
    record: Option<String>,
    density_bound: String,
    #[serde(skip)]
    best: CoverFile,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Standing {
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

pub(crate) fn certify_all(watch: &Watch) -> Outcome<Vec<Section>> {
    let index = Item::parse(&Source::new("records/index.toml", INDEX))?;
    let section = |table: &Item| {
        let rows = table.need("rows")?.array()?.par_iter();
        Ok(Section {
            title: table.need("title")?.text()?.into(),
            text: table.need("text")?.text()?.into(),
            records: rows
                .map(|row| Record::certify(row, watch))
                .collect::<Outcome<_>>()?,
        })
    };
    index.repeated("section")?.iter().map(section).collect()
}

/// The best member of a family, or the only one. Its claims say which class it is in, so all must hold.
fn best_member(file: &CoverFile, watch: &Watch) -> Outcome<Certified> {
    let best = match file
        .parameters()
        .iter()
        .any(|parameter| parameter.range.is_some())
    {
        true => {
            optimize(
                file,
                &Request {
                    exact: true,
                    ..Request::default()
                },
                &watch.silent(),
            )?
            .0
        }
        false => certify(|growth| grown(file, growth), &Options::default())?,
    };
    if !best.dropped_claims.is_empty()
        || best
            .verification
            .claims
            .iter()
            .any(|claim| claim.status != Status::Holds)
    {
        return Err(Error::new(
            ErrorKind::Contradiction,
            format!("a claim of {} does not hold", file.name()),
        )
        .into());
    }
    Ok(best)
}

impl Record {
    fn certify(row: &Item, watch: &Watch) -> Outcome<Self> {
        let optional = |key: &str| {
            row.get(key)
                .map(|item| item.text().map(String::from))
                .transpose()
        };
        let (model, printed, record) = (
            row.need("model")?.text()?,
            optional("printed")?,
            optional("record")?,
        );
        watch.say(model);
        let paper = best_member(
            &catalogue::find(model).ok_or_else(|| row.expected("a built-in model"))?,
            watch,
        )?;
        let better = record
            .as_ref()
            .map(|name| best_member(&CoverFile::parse(name, cover_text(name)?)?, watch))
            .transpose()?;
        let best = better.as_ref().unwrap_or(&paper);
        let claimed = printed
            .as_deref()
            .map(parse_decimal)
            .transpose()
            .map_err(Error::input)?;
        let last_digit = power_of_ten(
            -(printed
                .iter()
                .flat_map(|text| text.split('.').nth(1))
                .map(str::len)
                .sum::<usize>() as i32),
        );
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
            record,
            density_bound: decimal_text(&best.density_bound, DECIMALS, Round::Up),
            best: best.file.clone(),
        })
    }

    /// The file name of its picture.
    pub fn picture_name(&self) -> String {
        match &self.record {
            Some(name) => format!("{name}.svg"),
            None => format!("model-{}.svg", self.model),
        }
    }

    pub fn picture(&self) -> Result<String> {
        picture::svg(&self.best)
    }
}
