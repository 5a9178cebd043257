//! Shapes from the rows of a table, or from point features.

mod cells;
mod column;
mod columns;
mod doubts;
mod extra;
mod fault;
mod flags;
mod from_layer;
mod from_table;
mod names;
mod optics;
mod outcome;
mod plan;
mod profile;
mod row_extra;
mod rows;
mod scales;
mod shape;
mod signs;
mod translated;
mod unused;
mod values;

use super::formats::Opened;
use super::formats::delimited::Table;
use super::layer::{Declared, Layer};
use super::options::TableOptions;
use super::roles::Role;
use super::select::Selection;
use crate::{Error, Result};
use column::{Glance, Places};
use columns::Columns;
pub(super) use extra::Extra;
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
    selection: Selection,
}

impl<'a> SiteFile<'a> {
    pub fn new(opened: &'a Opened, options: &TableOptions) -> Result<Self> {
        match opened {
            Opened::Table(file) => {
                let mut table = Table::find(file, options)?;
                let places = table.geometry_columns();
                let selection = from_table::selection(&table, &options.select_sites)?;
                let rows = table.sample();
                let cells = rows.iter().flat_map(|row| row.iter().copied().enumerate());
                let glance = Glance::new(&table.headings, cells, Places::Within(&places));
                let columns = Columns::new(&glance, &selection, options)
                    .map_err(|error| table.blame_header(error))?;
                table.doubt_extra_cells(|place| columns.uses(place));
                let Survey { declared, first } = from_table::survey(&table, &columns);
                Ok(Self {
                    name: &file.name,
                    declared,
                    first,
                    content: Content::Table(table),
                    columns,
                    selection,
                })
            }
            Opened::Layer(layer) => {
                let selection = layer.selection(&options.select_sites)?;
                let cells = layer.features.iter().flat_map(|feature| &feature.cells);
                let cells = cells.map(|cell| (cell.place, &*cell.value));
                let places = match layer.is_of_records {
                    true => Places::Within(&[]),
                    false => Places::Apart,
                };
                let glance = Glance::new(&layer.headings, cells, places);
                let columns = Columns::new(&glance, &selection, options).map_err(|error| {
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
                    Some(_) if layer.is_of_records => (layer.declared.clone(), None),
                    Some(_) => (Declared::Nothing, None),
                    None => (layer.declared.clone(), first),
                };
                Ok(Self {
                    name: &layer.name,
                    declared,
                    first,
                    content: Content::Layer(layer),
                    columns,
                    selection,
                })
            }
            Opened::Region(..) => Err(Error::input("a cover file is no table of shapes")),
        }
    }

    /// Whether the places are geometry, in which x is longitude if anything is.
    pub fn has_geometry(&self) -> bool {
        self.columns.axes().is_none()
    }

    /// Whether any shape may face some way.
    pub fn has_directions(&self, options: &TableOptions) -> bool {
        let roles = [Role::Azimuth, Role::Start, Role::From, Role::A];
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
                let plan = Plan::new(
                    &self.columns,
                    &self.selection,
                    coordinates,
                    options,
                    Default::default(),
                )?;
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
                    &self.selection,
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
            extras: Vec::new(),
            names: Names::default(),
            lengths: Lengths::new(None, coordinates, options)?,
            range_unit: None,
            reading: Default::default(),
        })
    }
}
