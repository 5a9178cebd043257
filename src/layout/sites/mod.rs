//! Shapes from the rows of a table, or from point features.

mod cells;
mod columns;
mod doubts;
mod fault;
mod from_layer;
mod from_table;
mod names;
mod outcome;
mod plan;
mod rows;
mod scales;
mod shape;
mod values;

use super::formats::Opened;
use super::formats::delimited::Table;
use super::layer::{Declared, Layer};
use super::options::TableOptions;
use super::roles::Role;
use crate::{Error, Result};
use columns::{Columns, Places};
use from_table::Survey;
pub(super) use names::Names;
pub(super) use outcome::Sites;
use plan::Plan;
pub(super) use scales::{Coordinates, Lengths};

enum Content<'a> {
    Table(Table<'a>),
    Layer(&'a Layer),
}

/// A file of sites whose columns are known, but whose rows wait for the units to be settled.
pub(super) struct SiteFile<'a> {
    pub name: &'a str,
    pub declared: Declared,
    /// Roughly where the first site is.
    pub first: Option<[f64; 2]>,
    content: Content<'a>,
    columns: Columns,
}

impl<'a> SiteFile<'a> {
    pub fn new(opened: &'a Opened, options: &TableOptions) -> Result<Self> {
        match opened {
            Opened::Table(file) => {
                let mut table = Table::find(file, options)?;
                let places = table.geometry_columns();
                let columns = Columns::new(&table.headings, Places::Within(&places), options)
                    .map_err(|error| table.blame_header(error))?;
                table.doubt_extra_cells(|place| columns.uses(place));
                let Survey { declared, first } = from_table::survey(&table, &columns);
                Ok(Self {
                    name: &file.name,
                    declared,
                    first,
                    content: Content::Table(table),
                    columns,
                })
            }
            Opened::Layer(layer) => {
                let columns =
                    Columns::new(&layer.headings, Places::Apart, options).map_err(|error| {
                        error.reworded(|cause| format!("in {}, {cause}", layer.name))
                    })?;
                let points = layer
                    .features
                    .iter()
                    .flat_map(|feature| &feature.geometry.points);
                let first = points
                    .map(|&point| layer.positions.rough(point))
                    .find(|&point| point != [0.0; 2]);
                let (declared, first) = match columns.axes() {
                    Some([Role::Lon, _]) => (Declared::Degrees, None),
                    Some(_) => (Declared::Nothing, None),
                    None => (layer.declared.clone(), first),
                };
                Ok(Self {
                    name: &layer.name,
                    declared,
                    first,
                    content: Content::Layer(layer),
                    columns,
                })
            }
            Opened::Region(_) => Err(Error::input("a cover file is no table of shapes")),
        }
    }

    /// Whether the places are geometry, in which x is longitude if anything is.
    pub fn has_geometry(&self) -> bool {
        self.columns.axes().is_none()
    }

    /// Whether any shape may face some way.
    pub fn has_directions(&self, options: &TableOptions) -> bool {
        let roles = [Role::Azimuth, Role::Start, Role::A];
        options.azimuth.is_some() || roles.iter().any(|&role| self.columns.get(role).is_some())
    }

    /// With `holds_region`, the same file gives the region.
    pub fn read(
        &self,
        coordinates: Coordinates,
        holds_region: bool,
        options: &TableOptions,
    ) -> Result<Sites> {
        match &self.content {
            Content::Table(table) => {
                let plan = Plan::new(&self.columns, coordinates, options, Default::default())?;
                from_table::read(table, &plan, &self.declared)
            }
            Content::Layer(layer) => {
                // Numbers in such files have points, whatever the user's spreadsheet has.
                let options = TableOptions {
                    decimal_mark: None,
                    ..options.clone()
                };
                let plan = Plan::new(
                    &self.columns,
                    coordinates,
                    &options,
                    layer.positions.numbers.clone(),
                )?;
                from_layer::read(layer, &plan, holds_region)
            }
        }
    }
}

impl Sites {
    pub fn none(coordinates: Coordinates, options: &TableOptions) -> Result<Self> {
        Ok(Self {
            table: Default::default(),
            names: Names::default(),
            lengths: Lengths::new(None, coordinates, options)?,
            range_unit: None,
            reading: Default::default(),
        })
    }
}
