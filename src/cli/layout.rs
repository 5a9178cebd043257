//! The input of `verify`, `bound` and `draw`: a cover file, a model, or a table with a region.

use std::path::Path;

use super::input::FileArguments;
use crate::layout::text::read_bytes;
use crate::layout::{Layout, MAX_BYTES, TableOptions};
use crate::report::Input;
use crate::{CoverFile, Error, Result};

#[derive(clap::Args)]
pub(super) struct InputArguments {
    #[command(flatten)]
    file: FileArguments,
    #[command(flatten)]
    table: TableArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tables (CSV, TSV, spaced columns, GeoJSON points)")]
struct TableArguments {
    /// The region for a table: WKT text, or a file of WKT, GeoJSON or a cover file
    #[arg(long, value_name = "R")]
    region: Option<String>,
    /// The radius of rows that have none, as in 0.7, "sqrt(2)/2" or 2km
    #[arg(
        long,
        value_name = "X",
        visible_alias = "range",
        requires = "region",
        allow_negative_numbers = true
    )]
    radius: Option<String>,
    /// The field of view of rows that have none
    #[arg(long, value_name = "DEGREES", requires = "region")]
    fov: Option<String>,
    /// The compass direction of the middle of sectors that have none
    #[arg(
        long,
        value_name = "DEGREES",
        requires = "region",
        allow_negative_numbers = true
    )]
    azimuth: Option<String>,
    /// Name a column, by heading or number, for x, y, lon, lat, radius, azimuth, start, fov, a, b or rotation
    #[arg(long = "column", value_name = "ROLE=NAME", requires = "region", value_parser = role_and_name)]
    columns: Vec<(String, String)>,
    /// The unit of ranges and axes: m, km, cm, mm, ft, yd, mi or nmi
    #[arg(long, requires = "region")]
    unit: Option<String>,
    /// The coordinates are longitude and latitude
    #[arg(long, requires = "region", conflicts_with = "planar")]
    lonlat: bool,
    /// The coordinates are lengths on a plane
    #[arg(long, requires = "region")]
    planar: bool,
    /// The decimal mark, where the file leaves it open
    #[arg(long, value_name = "MARK", requires = "region", value_parser = [".", ","])]
    decimal_mark: Option<String>,
}

fn role_and_name(text: &str) -> std::result::Result<(String, String), &'static str> {
    let (role, name) = text
        .split_once('=')
        .ok_or("write ROLE=NAME, as in radius=Reach")?;
    Ok((role.trim().into(), name.trim().into()))
}

impl InputArguments {
    pub fn load(&self) -> Result<Input> {
        let (name, table) = (&self.file.cover, &self.table);
        let extension = Path::new(name)
            .extension()
            .map(|e| e.to_string_lossy().to_lowercase())
            .unwrap_or_default();
        let Some(region) = &table.region else {
            if ["csv", "tsv", "dat", "json", "geojson"].contains(&&*extension) {
                return Err(Error::input(format!(
                    "{name} looks like a table, which needs a region"
                ))
                .with_hint(
                    "add --region \"POLYGON((0 0, 4 0, 4 3, 0 3, 0 0))\", or --region FILE",
                ));
            }
            return Input::from_file(self.file.load()?);
        };
        if extension == "toml" || (name == "-" && region == "-") {
            return Err(Error::input(
                "--region goes with a table of shapes, given apart from it; a cover file has its own [region]",
            ));
        }
        let is_text = !Path::new(region).is_file() && region.contains(['(', '{']);
        let (region_name, mut outline) = match is_text {
            true => ("--region", region.clone().into_bytes()),
            false => (&**region, read_bytes(Path::new(region), MAX_BYTES as u64)?),
        };
        if !self.file.settings.is_empty() {
            let mut file = CoverFile::read(region)
                .map_err(|error| error.with_hint("--set needs the region to be a cover file"))?;
            self.file.apply_settings(&mut file)?;
            outline = file.to_toml().into_bytes();
        }
        let options = TableOptions {
            columns: table.columns.clone(),
            radius: table.radius.clone(),
            fov: table.fov.clone(),
            azimuth: table.azimuth.clone(),
            unit: table.unit.clone(),
            geographic: (table.lonlat || table.planar).then_some(table.lonlat),
            decimal_mark: table
                .decimal_mark
                .as_ref()
                .and_then(|mark| mark.chars().next()),
        };
        let shapes = read_bytes(Path::new(name), MAX_BYTES as u64)?;
        let name = if name == "-" { "standard input" } else { name };
        Ok(Input::from_layout(
            name,
            Layout::read((name, shapes), (region_name, outline), &options)?,
        ))
    }

    /// The input as a cover file, which need not build, and whether it was a table.
    pub fn load_as_file(&self) -> Result<(CoverFile, bool)> {
        match self.table.region {
            Some(_) => Ok((self.load()?.to_file()?.into_owned(), true)),
            None => Ok((self.file.load()?, false)),
        }
    }

    /// Refuses to write a result over an input.
    pub fn protect<'a>(
        &self,
        outputs: impl IntoIterator<Item = &'a std::path::PathBuf>,
    ) -> Result<()> {
        let inputs: Vec<_> = self
            .table
            .region
            .iter()
            .chain([&self.file.cover])
            .filter_map(|name| Path::new(name).canonicalize().ok())
            .collect();
        match outputs.into_iter().find(|path| {
            path.is_file() && path.canonicalize().is_ok_and(|path| inputs.contains(&path))
        }) {
            Some(path) => Err(Error::input(format!("{} is an input", path.display()))
                .with_hint("write the result to another file")),
            None => Ok(()),
        }
    }
}
