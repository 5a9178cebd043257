//! The `compare` command.

use std::path::PathBuf;

use super::limits::ProofArguments;
use super::optimize::{TIMEOUT_HELP, interruptible};
use super::{Exit, print, print_json};
use crate::design::compare::{CompareOptions, Sensor, compare};
use crate::design::objective::Objective;
use crate::render::design::{compare_csv, compare_plot, compare_text, placements::placements};
use crate::render::formats::{converter, write_picture};
use crate::render::output::write_atomically;
use crate::trusted::expr;
use crate::trusted::number::Judge;
use crate::{CoverFile, Error, Result};

const SENSOR: &str = "A sensor on a strip";
const FILES: &str = "Files to write";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("sensor").args(["range", "area"]).conflicts_with("sweep"))]
#[command(mut_arg("timeout", |flag| flag.help(TIMEOUT_HELP)))]
pub(super) struct Arguments {
    /// Files or built-in models
    #[arg(value_name = "MODEL", default_values = ["m1", "m2", "m3"])]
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
    #[arg(long, value_name = "K", requires = "sensor", help_heading = SENSOR, value_parser = clap::value_parser!(u8).range(1..=60))]
    join: Option<u8>,
    /// Every model's value at every point
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    csv: Option<PathBuf>,
    /// A picture: .svg, .png, .pdf, or .tex for TikZ; may be repeated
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
    #[command(flatten)]
    proof: ProofArguments,
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    // What can be refused is refused before the long part.
    for path in &arguments.plot {
        converter(path)?;
    }
    let length = arguments
        .length
        .map(|text| expr::constant("--length", &text));
    let length = length.transpose()?;
    if !length
        .iter()
        .all(|own| Judge::default().proves_positive(own))
    {
        return Err(Error::input("--length must be positive"));
    }
    let files = arguments.models.iter().map(|name| CoverFile::open(name));
    let held = [&arguments.fix[..], &arguments.within].concat().join(", ");
    let sensor = Sensor {
        range: arguments.range,
        area: arguments.area,
        angle: arguments.angle,
        width: arguments.width,
        join: arguments.join,
    };
    let options = CompareOptions {
        sweeps: arguments.sweep,
        fixed: arguments.fix,
        within: arguments.within,
        objective: arguments.by,
        thresholds: arguments.thresholds,
        sensor: Some(sensor).filter(|own| own.range.is_some() || own.area.is_some()),
        proof: interruptible(&arguments.proof),
    };
    let found = compare(&files.collect::<Result<Vec<_>>>()?, &options)?;

    match json {
        true => print_json(&found)?,
        false => print(&compare_text::text(&found)?)?,
    }
    if let Some(path) = &arguments.csv {
        write_atomically(path, compare_csv::csv(&found))?;
    }
    for path in &arguments.plot {
        write_picture(path, &compare_plot::svg(&found, &held))?;
    }
    if let Some((path, best)) = arguments.placements.zip(found.best.as_ref()) {
        let (model, cover) = (
            &found.models[best.ranking[0]],
            found.file(best, best.ranking[0])?.cover()?,
        );
        write_atomically(&path, placements(model, &cover, length.as_ref())?)?;
    }
    if let Some(path) = &arguments.output
        && let Some(file) = found.best_file()?
    {
        write_atomically(path, file.to_toml())?;
    }
    Ok(match found.best {
        _ if found.interrupted => Exit::Undecided,
        Some(_) => Exit::Success,
        None => Exit::Refuted,
    })
}
