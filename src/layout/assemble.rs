//! Brings the sites and the region together into one cover.

use rayon::prelude::*;

use super::agree::{coordinates, read_sites};
use super::boundary::{Boundary, DEGREE_DECIMALS, District, RegionFile};
use super::crs::{System, Systems};
use super::formats::{self, LayerNames, Wanted};
use super::ground::{Ground, PLANE_DECIMALS, joined};
use super::numbers::exact;
use super::options::TableOptions;
use super::reading::Reading;
use super::sight::{Placer, PolygonFile, Sensors, WallFile, Walls};
use super::sites::{Lengths, Names, SiteFile, Sites};
use super::source::Source;
use super::units::Length;
use crate::prove::cover::table::{Entry, Row, ShapeTable};
use crate::prove::sight::Plate;
use crate::trusted::geometry::{Point, Polygons, Region, Ring, Sight};
use crate::trusted::number::Judge;
use crate::{Cover, Error, Result};

/// An outline that turns this many radians more than once round still counts as convex.
const SLIGHT_BEND: f64 = 0.05;

/// A table's shapes over a region.
#[derive(Debug)]
#[non_exhaustive]
pub struct Layout {
    /// For longitude and latitude this is the plane layout, in metres. Only
    /// [`report::verify`](crate::report::verify) gives results about the ground.
    pub cover: Cover,
    /// How it was read.
    pub reading: Reading,
    pub(super) ground: Option<Ground>,
    /// In place of `ground`, for a cover with walls or the shapes that go with them.
    pub(crate) plate: Option<Plate>,
    /// The rows of such a cover.
    pub(super) sensors: Sensors,
    /// The sites' reference system, if it is known.
    pub(super) system: Option<System>,
    pub(super) names: Names,
    pub(super) lengths: Lengths,
    pub(super) range_unit: Option<Length>,
    pub(super) districts: Vec<District>,
}

pub(super) fn layout(
    sites: Option<Source>,
    region: Source,
    options: &TableOptions,
) -> Result<Layout> {
    super::vocabulary::prepare();
    let is_one_file = sites
        .as_ref()
        .is_some_and(|sites| sites.bytes == region.bytes);
    let (region_name, mut layers) = (region.name.clone(), LayerNames::new(options));
    let region = RegionFile::new(
        &region_name,
        formats::open(region, Wanted::Region, options, &mut layers)?,
        options,
    )?;
    let name = sites
        .as_ref()
        .map_or(region_name, |sites| sites.name.clone());
    let wall_files = options
        .walls
        .iter()
        .map(|source| WallFile::open(source, options, &mut layers));
    let wall_files = wall_files.collect::<Result<Vec<_>>>()?;
    let opened = sites.map(|source| formats::open(source, Wanted::Sites, options, &mut layers));
    let (opened, mut polygons) = (opened.transpose()?, None);
    layers.check()?;
    let (mut sites, systems) = match opened {
        Some(opened) if !is_one_file && PolygonFile::is_meant(&opened, options) => {
            (polygons.insert(PolygonFile::new(&name, opened, options)?)).sites(&region, options)?
        }
        Some(opened) => read_sites(
            &SiteFile::new(&opened, options)?,
            &region,
            is_one_file,
            options,
        )?,
        None => {
            let systems = Systems::choose(None, &region.side(), false, options)?;
            (Sites::none(coordinates(&systems), options)?, systems)
        }
    };
    let has_walls = options.region_blocks
        || region.sight.region_blocks
        || !(wall_files.is_empty() && region.sight.walls.is_empty());
    if options.snap.is_some() && !has_walls {
        return Err(Error::input(
            "--snap moves sites out of walls, so it needs --walls",
        ));
    }
    let has_sight = has_walls || polygons.is_some() || !sites.extras.is_empty();
    add_discs(&mut sites.table, &options.added_discs)?;
    let (system, region_system) = systems.pair.map(|pair| (pair.sites, pair.region)).unzip();
    let exact = region
        .exact
        .clone()
        .filter(|_| !systems.on_ground && options.by.is_none());
    let boundary = match exact {
        Some(_) => Boundary::default(),
        None => region.join(
            region_system.as_ref(),
            systems.on_ground,
            is_one_file,
            options,
        )?,
    };
    // Only walls and polygons still need the file.
    let region_file = has_sight.then_some(region);
    let mut reading = Reading {
        coordinates: match system.as_ref().and_then(|system| system.unit) {
            Some(unit) => format!("planar, in {}", unit.symbol),
            None => "planar, in the same unit as the ranges".into(),
        },
        region: boundary.description,
        mended: boundary.mended,
        ..std::mem::take(&mut sites.reading)
    };
    reading.notes.extend(
        systems
            .notes
            .into_iter()
            .chain(boundary.notes)
            .chain(note_on_unit(&sites, system.as_ref())),
    );
    reading.notes.dedup();
    let (mut rings, mut districts) = (boundary.rings, boundary.districts);
    let outlines: Vec<_> = match &exact {
        Some(Region::Polygon(polygons)) => polygons.rings().map(|(ring, _)| ring).collect(),
        _ => rings.iter().map(|ring| &ring.vertices[..]).collect(),
    };
    if !has_walls && !sites.table.rows.is_empty() && !is_convex(&outlines) {
        reading.notes.push(
            "the region's outline and holes do not block the view; if they are walls, add --walls region".into(),
        );
    }
    let (mut ground, mut plate) = (None, None);
    if let Some(system) = system.as_ref().filter(|_| systems.on_ground) {
        sites_to_degrees(&name, &mut sites, system)?;
        let is_exact = boundary.is_exact && !system.needs_conversion();
        match has_sight {
            true => plate = Some(lay_on_plate(&mut rings, &mut districts, &mut reading)?),
            false => {
                ground = Some(project(
                    &mut rings,
                    &mut sites.table,
                    is_exact,
                    &mut reading,
                )?)
            }
        }
    }
    let region = exact.map_or_else(
        || Polygons::new(rings, &mut Judge::default()).map(Region::Polygon),
        Ok,
    )?;
    let (table, mut sensors) = (std::mem::take(&mut sites.table), Sensors::default());
    let cover = match &region_file {
        None => table.over(region),
        Some(file) => {
            Sight::polygon_of(&region)?;
            let (system, own_system) = (region_system.as_ref(), system.as_ref());
            let placer = Placer {
                region: file.side(),
                system,
                plate,
            };
            let walls = Walls::read(file, &wall_files, &placer, &region, options, &mut reading)?;
            let polygons =
                polygons.map(|own| own.shapes(&placer, own_system, options, &mut reading));
            sensors = Sensors::new(table, std::mem::take(&mut sites.extras), plate)?;
            let sight = walls.around(
                sensors.all(),
                polygons.transpose()?.unwrap_or_default(),
                &mut reading,
            );
            let mut cover = Cover::of_sight(region, sight);
            if let Some(limit) = &options.snap {
                let limit = sites.lengths.of_flag("--snap", limit)?.0;
                reading
                    .notes
                    .push(sensors.snap(&mut cover, plate, &limit, &sites.names)?);
            }
            cover
        }
    };
    Ok(Layout {
        cover,
        reading,
        ground,
        plate,
        sensors,
        system,
        names: sites.names,
        range_unit: sites.range_unit.or(sites.lengths.usual()),
        lengths: sites.lengths,
        districts,
    })
}

/// By floats, since only a note hangs on it.
fn is_convex(outlines: &[&[Point]]) -> bool {
    let [outline] = outlines else {
        return outlines.is_empty();
    };
    let mut corners: Vec<_> = outline.iter().map(Point::to_f64).collect();
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    let mut turns = (0..corners.len()).scan(0.0, |turned, at| {
        let [a, b, c] = [at, at + 1, at + 2].map(|at| &corners[at % corners.len()]);
        *turned += (b - a).cross(&(c - b)).atan2((b - a).dot(&(c - b))).abs();
        Some(*turned)
    });
    turns.all(|turned| turned < std::f64::consts::TAU + SLIGHT_BEND)
}

/// From degrees on WGS 84 to a plane on which they are only shifted and scaled.
fn lay_on_plate(
    rings: &mut [Ring],
    districts: &mut [District],
    reading: &mut Reading,
) -> Result<Plate> {
    let plate = Plate::under(rings)?;
    plate.place_rings(rings);
    (districts.iter_mut()).for_each(|district| plate.place_rings(&mut district.rings));
    reading.coordinates = plate.description();
    reading.theorem = Some(
        "ranges are geodesic on WGS 84, and lines of sight straight in degrees; a certificate is about the plane layout".into(),
    );
    Ok(plate)
}

/// From degrees on WGS 84, with ranges in metres, to the plane.
fn project(
    rings: &mut Vec<Ring>,
    table: &mut ShapeTable,
    is_exact: bool,
    reading: &mut Reading,
) -> Result<Ground> {
    let (ground, plane) = Ground::lay(rings, std::mem::take(table), is_exact)?;
    (*rings, *table) = (joined(plane.rings, PLANE_DECIMALS)?, plane.shapes);
    reading.coordinates = ground.description();
    let missing = ground.missing_from_plane();
    (reading.notes).extend(missing.map(|cause| cause + ", and so do pictures"));
    reading.theorem = Some(
        "ranges are geodesic on WGS 84; a certificate or a bound is about the plane layout".into(),
    );
    Ok(ground)
}

/// A map in feet makes feet of the ranges that name no unit.
fn note_on_unit(sites: &Sites, system: Option<&System>) -> Option<String> {
    let is_unnamed = sites.range_unit.is_none() && !sites.table.rows.is_empty();
    let unit = system?
        .unit
        .and(sites.lengths.usual())
        .filter(|&unit| is_unnamed && unit != Length::METRE)?;
    Some(format!(
        "ranges are taken to be in {}, as the coordinates are; --unit says otherwise",
        unit.symbol
    ))
}

fn add_discs(table: &mut ShapeTable, discs: &[[String; 3]]) -> Result<()> {
    for disc in discs {
        let [x, y, radius] = disc
            .each_ref()
            .map(|number| exact(number, table).map_err(Error::input));
        table.rows.push(Row::Disc {
            center: [x?, y?],
            radius: radius?,
        });
    }
    Ok(())
}

fn sites_to_degrees(name: &str, sites: &mut Sites, system: &System) -> Result<()> {
    if !system.needs_conversion() {
        return Ok(());
    }
    let mut rows = std::mem::take(&mut sites.table.rows);
    let convert = |(number, row): (usize, &mut Row)| {
        let center = row.center_mut();
        let degrees = system.to_degrees(center.map(|entry| sites.table.bounds(entry).middle()));
        let decimal = |part: f64| {
            Entry::decimal(
                (part * 10f64.powi(DEGREE_DECIMALS)).round() as i128,
                -DEGREE_DECIMALS,
            )
        };
        let converted = degrees
            .map(|degrees| *center = degrees.map(|part| decimal(part).unwrap_or(Entry::whole(0))));
        converted.err().map(|error| (number, error))
    };
    if let Some((number, error)) = rows.par_iter_mut().enumerate().find_map_first(convert) {
        let site = sites.names.get(number).map_or(
            format!("site {}", number + 1),
            crate::trusted::error::excerpt,
        );
        return Err(error.reworded(|cause| format!("at {site} of {name}, {cause}")));
    }
    sites.table.rows = rows;
    Ok(())
}
