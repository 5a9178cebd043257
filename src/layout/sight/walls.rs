//! Walls from files of lines and polygons.

use super::Placer;
use super::place::Way;
use crate::layout::boundary::RegionFile;
use crate::layout::formats::{self, LayerNames, Wanted};
use crate::layout::layer::{Feature, Layer, Position, find_heading};
use crate::layout::options::TableOptions;
use crate::layout::reading::{Assumption, Reading};
use crate::layout::source::Source;
use crate::layout::words::counted;
use crate::prove::erased::parallel;
use crate::prove::filter::Rect;
use crate::trusted::geometry::{Point, Polygons, Region, Sensor, Sight, Wall};
use crate::{Error, Result};

/// The most vertices that all walls may have together.
const MAX_VERTICES: usize = 2_000_000;

pub(in crate::layout) struct WallFile(RegionFile);

/// All walls, in the layout's plane.
#[derive(Default)]
pub(in crate::layout) struct Walls {
    all: Vec<Wall>,
    region_blocks: bool,
    vertex_count: usize,
}

/// OpenStreetMap draws a fence round a yard as a closed way, which its readers make a polygon.
fn is_enclosure(layer: &Layer, feature: &Feature) -> bool {
    let tag = |name| find_heading(&layer.headings, name).map_or("", |place| feature.cell(place));
    !tag("barrier").is_empty() && tag("building").is_empty() && tag("area") != "yes"
}

impl WallFile {
    pub fn open(source: &Source, options: &TableOptions, layers: &mut LayerNames) -> Result<Self> {
        let opened = formats::open(source.clone(), Wanted::Walls, options, layers)?;
        RegionFile::read(&source.name, opened, &[]).map(Self)
    }

    fn walls_of(&self, feature: &Feature, way: &Way) -> Result<Vec<Wall>> {
        let layer = &self.0.layer;
        let path = |positions: &[Position]| -> Result<Vec<Point>> {
            positions
                .iter()
                .map(|&at| way.place_written(at, &layer.positions.numbers))
                .collect()
        };
        let mut walls = Vec::new();
        for line in feature.geometry.lines.iter().filter(|line| line.len() > 1) {
            walls.push(Wall::Line(path(line)?));
        }
        for polygon in &feature.geometry.polygons {
            let mut rings = Vec::new();
            for outline in polygon.iter().filter(|outline| outline.vertices.len() > 1) {
                let vertices = &outline.vertices[..];
                let mut ring = path(vertices.strip_suffix(&vertices[..1]).unwrap_or(vertices))?;
                if ring.len() < 3 || is_enclosure(layer, feature) {
                    ring.push(ring[0].clone());
                    walls.push(Wall::Line(ring));
                } else {
                    rings.push(ring);
                }
            }
            walls.extend((!rings.is_empty()).then_some(Wall::Solid(rings)));
        }
        Ok(walls)
    }
}

fn vertices(wall: &Wall) -> impl Iterator<Item = &Point> {
    wall.paths().iter().flatten()
}

/// Such as "3 polygons and 1 line".
fn described(walls: &[Wall]) -> String {
    let lines = walls
        .iter()
        .filter(|wall| matches!(wall, Wall::Line(_)))
        .count();
    let counts = [(walls.len() - lines, "polygon"), (lines, "line")];
    let counts = counts.iter().filter(|own| own.0 > 0);
    Vec::from_iter(counts.map(|&(count, noun)| counted(count, noun))).join(" and ")
}

impl Walls {
    /// Those of the region's own file, and of the others.
    pub fn read(
        region_file: &RegionFile,
        files: &[WallFile],
        placer: &Placer,
        region: &Region,
        options: &TableOptions,
        reading: &mut Reading,
    ) -> Result<Self> {
        let mut walls = Self {
            region_blocks: options.region_blocks,
            ..Self::default()
        };
        walls.add_own(region_file, placer, reading)?;
        for file in files {
            walls.add(file, placer, region, options, reading)?;
        }
        reading.walls.extend(
            walls
                .region_blocks
                .then(|| "the region's outline and holes".into()),
        );
        Ok(walls)
    }

    /// With these shapes among them.
    pub fn around(
        self,
        sensors: Vec<Sensor>,
        polygons: Vec<Polygons>,
        reading: &mut Reading,
    ) -> Sight {
        if !reading.walls.is_empty() {
            reading.walls.push(match polygons.is_empty() {
                true if self.all.iter().any(|wall| matches!(wall, Wall::Solid(_))) => {
                    "they count as full height, and a polygon's inside is no part of the region"
                        .into()
                }
                true => "they count as full height".into(),
                false => "they cut no shape that is a polygon, since that has no site".into(),
            });
        }
        Sight {
            sensors,
            polygons,
            walls: self.all,
            region_blocks: self.region_blocks,
        }
    }

    /// Takes the walls of a cover file.
    fn add_own(&mut self, of: &RegionFile, placer: &Placer, reading: &mut Reading) -> Result<()> {
        let Sight {
            walls,
            region_blocks,
            ..
        } = &of.sight;
        self.region_blocks |= region_blocks;
        if !walls.is_empty() {
            if placer.plate.is_some() {
                let error = Error::limit(format!(
                    "the walls of {} can only be on a plane",
                    of.layer.name
                ));
                return Err(error.with_hint("pass --planar, or give them as GeoJSON or WKT"));
            }
            reading
                .walls
                .push(format!("{} of {}", described(walls), of.layer.name));
            self.all.extend(walls.iter().cloned());
        }
        Ok(())
    }

    fn add(
        &mut self,
        file: &WallFile,
        placer: &Placer,
        region: &Region,
        options: &TableOptions,
        reading: &mut Reading,
    ) -> Result<()> {
        let (WallFile(read), layer) = (file, &file.0.layer);
        if !read.sight.walls.is_empty() || read.sight.region_blocks {
            return self.add_own(read, placer, reading);
        }
        self.vertex_count += read.vertex_count();
        if self.vertex_count > MAX_VERTICES {
            let error = Error::limit(format!("walls may have at most {MAX_VERTICES} vertices"));
            return Err(error.with_hint("keep those near the region"));
        }
        let way = placer.way(&read.side(), None, options, &mut reading.notes)?;
        let walls = parallel::map_in_runs(&read.selected, 64, |&number| {
            file.walls_of(&layer.features[number], &way)
        });
        let walls = walls.into_iter().collect::<Result<Vec<_>>>()?.concat();
        let (name, format) = (&layer.name, &layer.format);
        if walls.is_empty() {
            return Err(Error::input(format!(
                "{name} has no line and no polygon to be a wall"
            )));
        }
        let points = match read.other_features().points {
            0 => String::new(),
            count => format!("; its {} cannot block a view", counted(count, "point")),
        };
        reading.walls.push(format!(
            "{} of {name} ({format}){points}",
            described(&walls)
        ));
        reading.notes.extend(layer.notes.iter().cloned());
        let near = Rect::around(
            Sight::polygon_of(region)?
                .vertices()
                .iter()
                .map(Point::to_f64),
        );
        let is_near = |wall: &Wall| Rect::around(vertices(wall).map(Point::to_f64)).meets(&near);
        if !walls.iter().any(is_near) {
            let text = format!(
                "no wall of {name} lies in the region's box; are both in the same coordinates?"
            );
            reading.assumptions.push(Assumption::new(
                name,
                "is in the region's coordinates",
                text,
            ));
        }
        self.all.extend(walls);
        Ok(())
    }
}
