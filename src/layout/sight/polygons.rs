//! Polygons as shapes, such as viewsheds or service areas that another tool made.

use super::Placer;
use crate::layout::agree::coordinates;
use crate::layout::boundary::RegionFile;
use crate::layout::crs::{System, Systems};
use crate::layout::formats::Opened;
use crate::layout::formats::delimited::Table;
use crate::layout::headings::Heading;
use crate::layout::options::TableOptions;
use crate::layout::reading::Reading;
use crate::layout::sites::{Names, Sites};
use crate::layout::words::counted;
use crate::trusted::geometry::Polygons;
use crate::trusted::number::Judge;
use crate::{Error, Result};

/// Each feature is one shape.
pub(in crate::layout) struct PolygonFile(RegionFile);

impl PolygonFile {
    /// Whether a file has polygons and no places, and no flag speaks of sites.
    pub fn is_meant(opened: &Opened, options: &TableOptions) -> bool {
        let flags = [
            &options.radius,
            &options.fov,
            &options.azimuth,
            &options.camera,
        ];
        let names_only = options.columns.iter().all(|(role, _)| role == "name");
        names_only
            && flags.iter().all(|flag| flag.is_none())
            && match opened {
                Opened::Layer(layer) => {
                    let mut geometries = layer.features.iter().map(|feature| &feature.geometry);
                    geometries.clone().all(|own| own.points.is_empty())
                        && geometries.any(|own| !own.polygons.is_empty())
                }
                Opened::Table(file) => {
                    Table::find(file, options).is_ok_and(|table| table.has_only_polygons())
                }
                Opened::Region(..) => false,
            }
    }

    pub fn new(name: &str, opened: Opened, options: &TableOptions) -> Result<Self> {
        let file = RegionFile::read(name, opened, &options.select_sites)?;
        let is_bad = |&&number: &&usize| {
            let geometry = &file.layer.features[number].geometry;
            geometry.polygons.is_empty() || !geometry.lines.is_empty()
        };
        if let Some(&number) = file.selected.iter().find(is_bad) {
            let error = Error::input(format!(
                "{} of {name} is no polygon, as the others are",
                file.layer.label(number)
            ));
            return Err(file
                .layer
                .blame(error.with_hint("leave it out with --sites-where"), number));
        }
        Ok(Self(file))
    }

    /// A table with no rows, which has the polygons' names, and the systems of both files.
    pub fn sites(&self, region: &RegionFile, options: &TableOptions) -> Result<(Sites, Systems)> {
        let systems = Systems::choose(Some(&self.0.side()), &region.side(), false, options)?;
        let (mut sites, layer) = (Sites::none(coordinates(&systems), options)?, &self.0.layer);
        let ranked = (layer.headings.iter().enumerate())
            .filter_map(|(place, heading)| Some((Heading::new(heading).rank_as_name()?, place)));
        let flagged = options.columns.last().map(|(_, heading)| heading);
        let named_by = flagged.map_or(ranked.min().map(|(_, place)| place), |heading| {
            crate::layout::layer::find_heading(&layer.headings, heading)
        });
        let mut names = Names::default();
        if let Some(place) = named_by {
            (self.0.selected.iter()).for_each(|&at| names.push(layer.features[at].cell(place)));
        }
        sites.names = names;
        sites.reading = Reading {
            format: format!(
                "{}, each feature a polygon that is covered as it stands",
                layer.format
            ),
            ignored: layer.headings.clone(),
            named_by: named_by.map(|place| layer.headings[place].clone()),
            notes: layer.notes.clone(),
            ..Reading::default()
        };
        Ok((sites, systems))
    }

    /// `system` is the file's own.
    pub fn shapes(
        &self,
        placer: &Placer,
        system: Option<&System>,
        options: &TableOptions,
        reading: &mut Reading,
    ) -> Result<Vec<Polygons>> {
        let (file, mut shapes, mut mended) = (&self.0, Vec::new(), 0);
        let way = placer.way(&file.side(), system, options, &mut reading.notes)?;
        for &number in &file.selected {
            let blame = |error: Error| {
                let place = format!("{} of {}", file.layer.label(number), file.layer.name);
                file.layer.blame(
                    error.reworded(|cause| format!("in {place}, {cause}")),
                    number,
                )
            };
            let (mut rings, is_mended) = file.rings_of(number).map_err(blame)?;
            for vertex in rings.iter_mut().flat_map(|ring| &mut ring.vertices) {
                *vertex = way.place(vertex.clone())?;
            }
            shapes.push(Polygons::new(rings, &mut Judge::default()).map_err(blame)?);
            mended += usize::from(is_mended);
        }
        if mended > 0 {
            let count = counted(mended, "polygon");
            (reading.notes).push(format!(
                "{count} of {} mended as a region would be",
                file.layer.name
            ));
        }
        Ok(shapes)
    }
}
