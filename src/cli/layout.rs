//! The input of `verify`, `bound` and `draw`: a cover file, a model, or a table with a region.

use std::path::Path;

use super::input::FileArguments;
use crate::layout::{Layout, Source, TableOptions};
use crate::report::Input;
use crate::{CoverFile, Error, Result};

const TABLE_EXTENSIONS: &str = "csv tsv dat json geojson xlsx xls ods shp gpkg kml kmz zip";
/// What `--walls` takes for the region's own outlines.
const OWN_OUTLINE: &str = "region";

#[derive(clap::Args)]
pub(super) struct InputArguments {
    #[command(flatten)]
    file: FileArguments,
    #[command(flatten)]
    table: TableArguments,
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "Sites and regions (CSV, xlsx, GeoJSON, shapefile, GeoPackage, KML, WKT)"
)]
pub(super) struct TableArguments {
    /// The region for a table: WKT text, a file of polygons, or a cover file
    #[arg(long, value_name = "R")]
    region: Option<String>,
    /// Take only the region's features with this value; repeat it for more values or properties
    #[arg(long = "where", value_name = "PROPERTY=VALUE", requires = "region", value_parser = property_and_value)]
    select: Vec<(String, String)>,
    /// Take only the sites with this value, or with PROPERTY!=VALUE those without it
    #[arg(long = "sites-where", value_name = "PROPERTY=VALUE", requires = "region", value_parser = property_and_value)]
    select_sites: Vec<(String, String)>,
    /// The radius of rows that have none, as in 0.7, "sqrt(2)/2", 2km or unlimited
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
    /// A file of lines and polygons that block the view, or `region` for its own outlines; repeat it for more
    #[arg(long, value_name = "FILE", requires = "region")]
    walls: Vec<String>,
    /// Move a site that stands inside a wall onto its face, if that is this near
    #[arg(long, value_name = "DISTANCE", requires = "region")]
    snap: Option<String>,
    /// Take each row as the footprint of a round or a rectangular view, from its height, tilt, fov and vfov
    #[arg(long, value_name = "VIEW", requires = "region", value_parser = ["cone", "frame"])]
    camera: Option<String>,
    /// Name a column, by heading or number, for x, y, lon, lat, latlon, lonlat, xy, radius, diameter, inner, azimuth, start, fov, from, to, a, b, rotation, height, tilt, vfov, unit or name
    #[arg(long = "column", value_name = "ROLE=NAME", requires = "region", value_parser = role_and_name)]
    columns: Vec<(String, String)>,
    /// Confirm that a column has no bearing on the shapes
    #[arg(long, value_name = "COLUMN", requires = "region")]
    ignore: Vec<String>,
    /// Leave out the rows that give no shape, and list them
    #[arg(long, requires = "region")]
    skip_bad_rows: bool,
    /// The unit of ranges and axes: m, km, cm, mm, in, ft, yd, mi or nmi
    #[arg(long, requires = "region")]
    unit: Option<String>,
    /// The reference system of a file that names none: an EPSG code, WKT or a PROJ string
    #[arg(long, value_name = "CODE", requires = "region")]
    crs: Option<String>,
    /// The coordinates are longitude and latitude
    #[arg(long, requires = "region", conflicts_with = "planar")]
    lonlat: bool,
    /// The coordinates are lengths on a plane
    #[arg(long, requires = "region")]
    planar: bool,
    /// The sheet or layer to read, where a file has several
    #[arg(
        long = "layer",
        value_name = "NAME",
        visible_alias = "sheet",
        requires = "region"
    )]
    layers: Vec<String>,
    /// The decimal mark, where the file leaves it open
    #[arg(long, value_name = "MARK", requires = "region", value_parser = [".", ","])]
    decimal_mark: Option<String>,
}

fn pair(text: &str) -> Option<(String, String)> {
    let (key, value) = text.split_once('=')?;
    Some((key.trim().into(), value.trim().into()))
}

fn role_and_name(text: &str) -> std::result::Result<(String, String), &'static str> {
    pair(text).ok_or("write ROLE=NAME, as in radius=Reach")
}

fn property_and_value(text: &str) -> std::result::Result<(String, String), &'static str> {
    pair(text).ok_or("write PROPERTY=VALUE, as in name=Texas")
}

/// The file that a flag names, or its text if that is the geometry itself.
fn source(flag: &str, text: &str) -> Result<Source> {
    match !Path::new(text).is_file() && text.contains(['(', '{']) {
        true => Ok(Source::new(flag, text)),
        false => Source::open(text),
    }
}

impl TableArguments {
    pub fn region(&self) -> Option<&str> {
        self.region.as_deref()
    }

    /// The file that `--region` names, or its text if that is the region itself.
    pub fn region_source(&self) -> Result<Option<Source>> {
        self.region()
            .map(|region| source("--region", region))
            .transpose()
    }

    /// It reads the files of walls.
    pub fn options(&self) -> Result<TableOptions> {
        let files = self.walls.iter().filter(|name| *name != OWN_OUTLINE);
        Ok(TableOptions {
            walls: files
                .map(|name| source("--walls", name))
                .collect::<Result<_>>()?,
            region_blocks: self.walls.iter().any(|name| name == OWN_OUTLINE),
            snap: self.snap.clone(),
            camera: self.camera.clone(),
            columns: self.columns.clone(),
            radius: self.radius.clone(),
            fov: self.fov.clone(),
            azimuth: self.azimuth.clone(),
            unit: self.unit.clone(),
            geographic: (self.lonlat || self.planar).then_some(self.lonlat),
            decimal_mark: (self.decimal_mark.as_ref()).and_then(|mark| mark.chars().next()),
            ignore: self.ignore.clone(),
            skip_bad_rows: self.skip_bad_rows,
            crs: self.crs.clone(),
            select: self.select.clone(),
            select_sites: self.select_sites.clone(),
            layers: self.layers.clone(),
            ..TableOptions::default()
        })
    }
}

impl InputArguments {
    pub fn load(&self) -> Result<Input> {
        self.load_by(None)
    }

    /// With the region's features grouped by a property.
    pub fn load_by(&self, by: Option<String>) -> Result<Input> {
        let (name, table) = (&self.file.cover, &self.table);
        let extension = Path::new(name)
            .extension()
            .map(|e| e.to_string_lossy().to_lowercase())
            .unwrap_or_default();
        let Some(region) = &table.region else {
            if TABLE_EXTENSIONS.split(' ').any(|known| known == extension) {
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
        let outline = match table.region_source()? {
            Some(source) if self.file.settings.is_empty() => source,
            _ => {
                let mut file = CoverFile::read(region).map_err(|error| {
                    error.with_hint("--set needs the region to be a cover file")
                })?;
                self.file.apply_settings(&mut file)?;
                Source::new(region, file.to_toml())
            }
        };
        let options = TableOptions {
            by,
            ..table.options()?
        };
        let layout = Layout::from_sources(Some(Source::open(name)?), outline, &options)?;
        Ok(Input::from_layout(
            if name == "-" { "standard input" } else { name },
            layout,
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
            .chain(&self.table.walls)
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
