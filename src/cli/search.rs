//! The `search` command.

use std::path::{Path, PathBuf};

use super::layout::TableArguments;
use super::limits::ProofArguments;
use super::optimize::{TIMEOUT_HELP, failed, interruptible};
use super::{Exit, print, print_json};
use crate::design::search::{Class, Goal, SearchOptions, named_region, search};
use crate::layout::{Layout, Source};
use crate::render::design::found;
use crate::render::output::write_atomically;
use crate::report::Input;
use crate::{CoverFile, Error, Result};

const CLASS: &str = "Periodic covers";
const RUN: &str = "Long runs";

#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("goal").args(["discs", "radius", "class"]).required(true),
    mut_arg("timeout", |flag| flag.help(TIMEOUT_HELP).help_heading(RUN)),
    mut_arg("region", |flag| flag.help_heading(None::<&str>).display_order(0).help("What to cover: square, triangle, disc, WKT text, a file of polygons, or a cover file")),
    mut_arg("radius", |flag| flag.help_heading(None::<&str>).display_order(1).help("Find the fewest discs of this radius, as in 0.2 or 3km")),
)]
pub(super) struct Arguments {
    /// Find the least radius at which this many equal discs cover the region
    #[arg(long, value_name = "N", requires = "region")]
    discs: Option<usize>,
    /// With --radius, a table of sites that stay; rows with no range get that radius
    #[arg(long, value_name = "SITES", requires = "radius", conflicts_with_all = ["discs", "class"])]
    keep: Option<PathBuf>,
    /// Write the result as a cover file (.toml), or its sites as .csv or .geojson; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Find the least density in a class: COV3(p,q), COV4(p,q), COV6(p,q), band(q), plane(q) or lattice
    #[arg(long, value_name = "C", conflicts_with = "region", help_heading = CLASS)]
    class: Option<String>,
    /// Use no ellipses
    #[arg(long, conflicts_with = "region", help_heading = CLASS)]
    discs_only: bool,
    /// Put a large shape at every corner of the tile
    #[arg(long, conflicts_with = "region", help_heading = CLASS)]
    at_corners: bool,
    /// Use discs whose radii keep this ratio, as in 1:0.3
    #[arg(long, value_name = "R1:R2", value_delimiter = ':', conflicts_with = "region", help_heading = CLASS)]
    ratio: Vec<String>,
    /// The most discs in a period [default: 6q for a plane, 8q for a band]
    #[arg(long, value_name = "N", conflicts_with = "region", help_heading = CLASS)]
    max_shapes: Option<usize>,
    /// Make at most this many starts [default: up to a minute's, or as many as --timeout allows]
    #[arg(long, value_name = "N", help_heading = RUN)]
    starts: Option<u64>,
    /// Seed for the starts
    #[arg(long, value_name = "S", default_value_t = 0, help_heading = RUN)]
    seed: u64,
    /// Stop once the radius, the number of new discs or the density is this small
    #[arg(long, value_name = "X", help_heading = RUN)]
    until: Option<f64>,
    /// Make only the I-th of N shares of the seed's starts
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard, help_heading = RUN)]
    shard: (u64, u64),
    /// Go on from the best of these earlier results
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = RUN)]
    resume: Vec<PathBuf>,
    #[command(flatten)]
    #[command(next_help_heading = None::<&str>)]
    proof: ProofArguments,
    #[command(flatten)]
    table: TableArguments,
}

fn shard(text: &str) -> std::result::Result<(u64, u64), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(own, all)| own.parse().ok().zip(all.parse().ok()));
    let numbers = numbers.filter(|&(own, all): &(u64, u64)| (1..=all).contains(&own));
    numbers
        .map(|(own, all)| (own - 1, all))
        .ok_or("write I/N with I from 1 to N, as in 3/16")
}

fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

fn is_table(path: &Path) -> bool {
    ["csv", "geojson", "json"].contains(&&*extension(path))
}

impl Arguments {
    /// Refuses, before the long part, a file that cannot or must not be written.
    fn check_output(&self, path: &Path) -> Result<()> {
        let inputs = self
            .table
            .region()
            .map(Path::new)
            .into_iter()
            .chain(self.keep.as_deref());
        let mut inputs = inputs.filter_map(|input| input.canonicalize().ok());
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let fault = if path.is_file()
            && inputs.any(|input| path.canonicalize().is_ok_and(|path| path == input))
        {
            "it is an input"
        } else if path.is_dir() || folder.is_some_and(|folder| !folder.is_dir()) {
            "it is a folder, or in none that exists"
        } else if self.class.is_some() && is_table(path) {
            "a periodic cover can only be a cover file, ending in .toml"
        } else if !is_table(path) && !["toml", ""].contains(&&*extension(path)) {
            "its name must end in .toml, .csv or .geojson"
        } else {
            return Ok(());
        };
        Err(Error::input(format!(
            "cannot write {}: {fault}",
            path.display()
        )))
    }

    fn region(&self) -> Result<Option<Source>> {
        let name = self
            .table
            .region()
            .filter(|name| !Path::new(name).is_file());
        name.and_then(named_region)
            .map_or_else(|| self.table.region_source(), |named| Ok(Some(named)))
    }

    fn goal(&self, region: Option<Source>) -> Result<Goal> {
        Ok(match (region, self.discs, self.table.options()?.radius) {
            (Some(region), Some(discs), _) => Goal::LeastRadius { region, discs },
            (Some(region), _, Some(radius)) => {
                let kept = self.keep.as_ref().map(Source::open).transpose()?;
                Goal::Fewest {
                    region,
                    radius,
                    kept,
                }
            }
            _ => {
                let mut class = Class::parse(self.class.as_deref().unwrap_or_default())?;
                (class.discs_only, class.at_corners) = (self.discs_only, self.at_corners);
                (class.ratios, class.max_shapes) =
                    (self.ratio.clone(), class.max_shapes.or(self.max_shapes));
                Goal::LeastDensity(class)
            }
        })
    }

    /// An earlier result has its own columns, whatever those of the kept sites are.
    fn resumed(&self, path: &Path, region: Option<&Source>) -> Result<Input> {
        let Some(region) = region.filter(|_| is_table(path)) else {
            return Input::from_file(CoverFile::read(path)?);
        };
        let mut table = self.table.options()?;
        (table.columns, table.ignore, table.fov, table.azimuth) = Default::default();
        (table.select_sites, table.has_spare_layers) = (Vec::new(), true);
        let layout = Layout::from_sources(Some(Source::open(path)?), region.clone(), &table)?;
        Ok(Input::from_layout(&path.display().to_string(), layout))
    }
}

pub(super) fn run(arguments: Arguments, json: bool) -> Result<Exit> {
    arguments
        .output
        .iter()
        .try_for_each(|path| arguments.check_output(path))?;
    let (mut proof, region) = (interruptible(&arguments.proof), arguments.region()?);
    let cover_file = arguments
        .table
        .region()
        .map(Path::new)
        .filter(|path| extension(path) == "toml");
    if let Some(path) = cover_file.filter(|_| proof.k == 1) {
        proof.k = CoverFile::read(path)?.k;
    }
    let resume = arguments
        .resume
        .iter()
        .map(|path| arguments.resumed(path, region.as_ref()));
    let options = SearchOptions {
        seed: arguments.seed,
        starts: arguments.starts,
        until: arguments.until,
        shard: arguments.shard,
        resume: resume.collect::<Result<_>>()?,
        table: arguments.table.options()?,
        proof,
    };
    let result = match search(&arguments.goal(region)?, &options) {
        Ok(result) => result,
        Err(failure) => return failed(failure, json),
    };
    let mut sheet = found::sheet(&result);
    for path in &arguments.output {
        let text = match &*extension(path) {
            "csv" => found::csv(&result),
            "geojson" | "json" => found::geojson(&result),
            _ => result.to_file()?.to_toml(),
        };
        write_atomically(path, text)?;
        sheet.add("wrote", path.display().to_string());
    }
    if arguments.output.is_empty() {
        sheet.add("next", "add -o FILE to write this cover");
    }
    match json {
        true => print_json(&result)?,
        false => print(&sheet.text())?,
    }
    Ok(Exit::Success)
}
