//! Covers and files, as Python holds them.

use std::path::PathBuf;
use std::sync::Arc;

use covercert::CoverFile;
use covercert::prove::Monitor;
use covercert::read::table::{self, Layout, TableOptions};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::running::{Failure, parsed, run};

/// The bytes of a table or a region.
#[pyclass(frozen, module = "covercert._core")]
pub struct Source(pub table::Source);

#[pymethods]
impl Source {
    #[new]
    fn new(name: &str, content: &[u8]) -> Self {
        Self(table::Source::new(name, content))
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        Ok(Self(
            py.detach(|| table::Source::open(path))
                .map_err(Failure::from)?,
        ))
    }

    /// `square`, `triangle` or `disc`.
    #[staticmethod]
    fn named(name: &str) -> Option<Self> {
        covercert::search::named_region(name).map(Self)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Table {
    columns: Vec<(String, String)>,
    radius: Option<String>,
    fov: Option<String>,
    azimuth: Option<String>,
    unit: Option<String>,
    lonlat: Option<bool>,
    decimal_mark: Option<char>,
    ignore: Vec<String>,
    skip_bad_rows: bool,
    crs: Option<String>,
    select: Vec<(String, String)>,
    select_sites: Vec<(String, String)>,
    by: Option<String>,
    layers: Vec<String>,
    region_blocks: bool,
    snap: Option<String>,
    camera: Option<String>,
}

pub fn table_options(json: &str) -> PyResult<TableOptions> {
    let (table, mut options) = (parsed::<Table>(json)?, TableOptions::default());
    (options.columns, options.radius, options.fov) = (table.columns, table.radius, table.fov);
    (options.azimuth, options.unit, options.geographic) = (table.azimuth, table.unit, table.lonlat);
    (options.decimal_mark, options.ignore) = (table.decimal_mark, table.ignore);
    (options.skip_bad_rows, options.crs, options.select) =
        (table.skip_bad_rows, table.crs, table.select);
    (options.by, options.layers) = (table.by, table.layers);
    options.select_sites = table.select_sites;
    (options.region_blocks, options.snap, options.camera) =
        (table.region_blocks, table.snap, table.camera);
    Ok(options)
}

/// A cover file, or a table over a region.
#[pyclass(frozen, module = "covercert._core")]
pub struct Input(pub Arc<covercert::Input>);

fn read(
    py: Python,
    work: impl FnOnce() -> covercert::Result<covercert::Input> + Send + 'static,
) -> PyResult<Input> {
    run(py, &Monitor::default(), || Ok(Input(work()?.into())))
}

fn with_settings(
    mut file: CoverFile,
    settings: Vec<(String, String)>,
) -> covercert::Result<covercert::Input> {
    settings
        .iter()
        .try_for_each(|(name, value)| file.set(name, value))?;
    covercert::Input::from_file(file)
}

#[pymethods]
impl Input {
    /// A file of this name if there is one, else the built-in model.
    #[staticmethod]
    fn open(py: Python, name: String, settings: Vec<(String, String)>) -> PyResult<Self> {
        read(py, move || with_settings(CoverFile::open(&name)?, settings))
    }

    #[staticmethod]
    fn parse(
        py: Python,
        name: String,
        text: String,
        settings: Vec<(String, String)>,
    ) -> PyResult<Self> {
        read(py, move || {
            with_settings(CoverFile::parse(&name, &text)?, settings)
        })
    }

    #[staticmethod]
    #[pyo3(signature = (name, sites, region, options, walls = Vec::new()))]
    fn table(
        py: Python,
        name: String,
        sites: Option<&Source>,
        region: &Source,
        options: &str,
        walls: Vec<PyRef<Source>>,
    ) -> PyResult<Self> {
        let (sites, region, mut options) = (
            sites.map(|sites| sites.0.clone()),
            region.0.clone(),
            table_options(options)?,
        );
        options.walls = walls.iter().map(|wall| wall.0.clone()).collect();
        read(py, move || {
            Ok(covercert::Input::from_layout(
                &name,
                Layout::from_sources(sites, region, &options)?,
            ))
        })
    }

    /// `discs` holds x, y and the radius of each, as little-endian doubles.
    #[staticmethod]
    fn discs(
        py: Python,
        name: String,
        discs: &[u8],
        region: &Source,
        options: &str,
    ) -> PyResult<Self> {
        let disc =
            |bytes: &[u8; 24]| [0, 1, 2].map(|at| f64::from_le_bytes(bytes.as_chunks().0[at]));
        let discs: Vec<_> = discs.as_chunks().0.iter().map(disc).collect();
        let (region, options) = (region.0.clone(), table_options(options)?);
        read(py, move || {
            Ok(covercert::Input::from_layout(
                &name,
                Layout::from_discs(&discs, region, &options)?,
            ))
        })
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn toml(&self, py: Python) -> PyResult<String> {
        let input = self.0.clone();
        run(py, &Monitor::default(), move || {
            Ok(input.to_file()?.to_toml())
        })
    }
}
