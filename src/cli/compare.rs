//! The `compare` command.

use std::path::PathBuf;

use super::{Exit, input, print, print_json};
use crate::design::compare::{
    Axis, Comparison, Contest, Entrant, Sensor, placements, unknown_parameter,
};
use crate::design::optimize::Objective;
use crate::render::output::{write_atomically, write_picture};
use crate::trusted::cover_file::Item;
use crate::trusted::error::excerpt;
use crate::trusted::expr;
use crate::trusted::number::Judge;
use crate::{CoverFile, Error, Result};

const SENSOR: &str = "A sensor on a strip";
const FILES: &str = "Files to write";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("sensor").args(["range", "area"]).conflicts_with("sweep"))]
pub(super) struct Arguments {
    /// Files or built-in models [default: m1 m2 m3]
    #[arg(value_name = "MODEL")]
    models: Vec<String>,
    /// Sweep a parameter, as in "alpha=10 deg..90 deg:5 deg" or R=1,2,5; at most twice
    #[arg(long, value_name = "NAME=VALUES")]
    sweep: Vec<String>,
    /// Hold a parameter in every model that has it; the others are optimised
    #[arg(long, value_name = "NAME=EXPR", visible_alias = "set")]
    fix: Vec<String>,
    /// Optimise a parameter within other limits than its file's, as in R=0.5..5
    #[arg(long, value_name = "NAME=MIN..MAX")]
    within: Vec<String>,
    /// What to make least [default: density; for a sensor, cost]
    #[arg(long, value_enum, visible_alias = "objective")]
    by: Option<Objective>,
    /// With two sweeps, locate where along the first the order of winners along the second changes
    #[arg(long)]
    thresholds: bool,
    /// The sensor's range
    #[arg(long, value_name = "EXPR", help_heading = SENSOR)]
    range: Option<String>,
    /// The area that the sensor sees, in place of its range
    #[arg(long, value_name = "EXPR", help_heading = SENSOR)]
    area: Option<String>,
    /// The sensor's angle of view, as in "45 deg" [default: the best]
    #[arg(long, value_name = "EXPR", requires = "sensor", help_heading = SENSOR)]
    angle: Option<String>,
    /// The strip's width, in the unit of the range [default: 1]
    #[arg(long, value_name = "EXPR", requires = "sensor", help_heading = SENSOR)]
    width: Option<String>,
    /// Also try up to this many sensors joined into one wider sector
    #[arg(long, value_name = "K", requires = "sensor", help_heading = SENSOR, value_parser = clap::value_parser!(i32).range(1..=60))]
    join: Option<i32>,
    /// Every model's value at every point
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    csv: Option<PathBuf>,
    /// A picture, .svg or .png; may be repeated
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    plot: Vec<PathBuf>,
    /// The best cover of all, as a cover file
    #[arg(short, long, value_name = "FILE", help_heading = FILES)]
    output: Option<PathBuf>,
    /// Where each shape or sensor of the best cover goes, as CSV
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    placements: Option<PathBuf>,
    /// Place shapes along this length of a strip [default: one period]
    #[arg(long, value_name = "EXPR", requires = "placements", help_heading = FILES)]
    length: Option<String>,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    // What can be refused is refused before the long part.
    let is_picture = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("svg") || end.eq_ignore_ascii_case("png"))
    };
    arguments
        .plot
        .iter()
        .find(|path| !is_picture(path))
        .map(|path| write_picture(path, ""))
        .transpose()?;
    let length = arguments
        .length
        .as_ref()
        .map(|text| expr::constant("--length", text))
        .transpose()?;
    if length
        .as_ref()
        .is_some_and(|length| !Judge::default().proves_positive(length))
    {
        return Err(Error::input("--length must be positive"));
    }
    if arguments.thresholds && arguments.sweep.len() != 2 {
        return Err(Error::input("--thresholds needs two sweeps")
            .with_hint("with one, the changes of winner are always located"));
    }
    let contest = contest(&arguments)?;
    let watch = super::optimize::watch(Some(contest.size() as u64));
    let comparison = contest.run(arguments.thresholds, &watch);
    watch.progress.finish_and_clear();
    let comparison = comparison?;

    if json {
        print_json(&comparison.json())?
    } else {
        print(&comparison.text()?)?
    }
    write_summaries(&arguments, &comparison)?;
    let Some((entrant, file)) = comparison.best_file()? else {
        return Ok(if comparison.interrupted {
            Exit::Undecided
        } else {
            Exit::Refuted
        });
    };
    if let Some(path) = &arguments.placements {
        write_atomically(path, placements(entrant, &file.cover()?, length.as_ref())?)?;
    }
    if let Some(path) = &arguments.output {
        write_atomically(
            path,
            crate::design::optimize::without_false_claims(&file)?.to_toml(),
        )?;
    }
    Ok(if comparison.interrupted {
        Exit::Undecided
    } else {
        Exit::Success
    })
}

fn write_summaries(arguments: &Arguments, comparison: &Comparison) -> Result<()> {
    if let Some(path) = &arguments.csv {
        write_atomically(path, comparison.csv()?)?;
    }
    let held = [&arguments.fix[..], &arguments.within[..]]
        .concat()
        .join(", ");
    arguments
        .plot
        .iter()
        .try_for_each(|path| write_picture(path, &comparison.svg(&held)))
}

fn contest(arguments: &Arguments) -> Result<Contest> {
    let defaults = ["m1", "m2", "m3"].map(String::from);
    let names = if arguments.models.is_empty() {
        &defaults[..]
    } else {
        &arguments.models
    };
    let mut files = names
        .iter()
        .map(|name| input::open(name))
        .collect::<Result<Vec<_>>>()?;
    for (name, limits) in assignments("--within", &arguments.within, &files)? {
        for file in files.iter_mut().filter(|file| has(file, name)) {
            *file = limited(file, name, limits)?;
        }
    }
    let fixed = assignments("--fix", &arguments.fix, &files)?;
    let axes = arguments
        .sweep
        .iter()
        .map(|sweep| Axis::parse(sweep))
        .collect::<Result<Vec<_>>>()?;
    if let Some(axis) = axes
        .iter()
        .find(|axis| fixed.iter().any(|fixed| fixed.0 == axis.name))
    {
        return Err(Error::input(format!(
            "`{}` is both swept and held",
            excerpt(&axis.name)
        )));
    }
    for (name, value) in fixed {
        files
            .iter_mut()
            .filter(|file| has(file, name))
            .try_for_each(|file| file.set(name, value))?;
    }
    let sensor = arguments
        .range
        .as_ref()
        .or(arguments.area.as_ref())
        .map(|_| Sensor {
            range: arguments.range.clone(),
            area: arguments.area.clone(),
            angle: arguments.angle.clone(),
            width: arguments.width.clone().unwrap_or("1".into()),
            join: arguments.join.unwrap_or(1),
        });
    let objective = arguments.by.unwrap_or(if sensor.is_some() {
        Objective::ShapesPerLength
    } else {
        Objective::Density
    });
    let mut entrants = Vec::new();
    for file in files {
        match &sensor {
            Some(sensor) => entrants.extend(sensor.entrants(&file, objective)?),
            None => entrants.push(Entrant::new(file, objective)?),
        }
    }
    Contest::new(entrants, axes, objective)
}

fn has(file: &CoverFile, name: &str) -> bool {
    file.parameters()
        .iter()
        .any(|parameter| parameter.name == name)
}

/// Splits each `name=value`, whose name some model must have.
fn assignments<'a>(
    flag: &str,
    texts: &'a [String],
    files: &[CoverFile],
) -> Result<Vec<(&'a str, &'a str)>> {
    let split = |text: &'a String| match text.split_once('=') {
        Some((name, value)) if files.iter().any(|file| has(file, name.trim())) => {
            Ok((name.trim(), value.trim()))
        }
        Some((name, _)) => Err(unknown_parameter(name.trim())),
        None => Err(
            Error::input(format!("{flag} {} gives no value", excerpt(text)))
                .with_hint(format!("write {flag} name=…")),
        ),
    };
    texts.iter().map(split).collect()
}

/// The file with another range for a parameter.
fn limited(file: &CoverFile, name: &str, limits: &str) -> Result<CoverFile> {
    let (min, max) = limits.split_once("..").ok_or_else(|| {
        Error::input("--within needs two ends").with_hint("write --within R=0.5..5")
    })?;
    // Setting each end as a value checks it, and its unit.
    [min, max]
        .iter()
        .try_for_each(|end| file.clone().set(name, end))?;
    let mut document = file.document().clone();
    let entry = document
        .get_mut("parameters")
        .and_then(|table| table.get_mut(name))
        .filter(|entry| entry.is_table());
    let entry = entry.ok_or_else(|| {
        Error::input(format!(
            "`{}` may not vary in {}",
            excerpt(name),
            file.name()
        ))
    })?;
    for (key, end) in [("min", min), ("max", max)] {
        entry.put(key, Some(Item::from_text("--within", end.trim())));
    }
    CoverFile::parse(file.label(), &document.to_toml())
}
