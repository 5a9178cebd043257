//! Reads the sites in a reference system that agrees with the region's.
//!
//! A file that names none is first read as it stands. If its numbers then look like degrees, it is
//! read again as such, or refused.

use super::boundary::RegionFile;
use super::crs::{Side, Systems};
use super::disguise::looks_like_degrees;
use super::layer::Declared;
use super::options::TableOptions;
use super::sites::{Coordinates, SiteFile, Sites};
use crate::{Error, Result};

pub(super) fn coordinates(systems: &Systems) -> Coordinates {
    let system = systems.pair.as_ref().map(|pair| &pair.sites);
    Coordinates {
        in_degrees: system.is_some_and(|system| system.unit.is_none()),
        unit: system.and_then(|system| system.unit),
        on_ground: systems.on_ground,
    }
}

/// Settles the reference systems, and reads the rows in their light.
pub(super) fn read_sites(
    file: &SiteFile,
    region: &RegionFile,
    is_one_file: bool,
    options: &TableOptions,
) -> Result<(Sites, Systems)> {
    let (outline, side) = (region.side(), |declared| Side {
        name: file.name,
        declared,
        points: file.first.into_iter().collect(),
    });
    let read_as = |declared| {
        let systems = Systems::choose(
            Some(&side(declared)),
            &outline,
            file.has_directions(options),
            options,
        )?;
        Ok((
            file.read(coordinates(&systems), is_one_file, options)?,
            systems,
        ))
    };
    let first: Result<(Sites, Systems)> = read_as(&file.declared);
    let is_open = options.geographic.is_none()
        && file.declared == Declared::Nothing
        && first
            .as_ref()
            .map_or(true, |(_, systems)| systems.pair.is_none());
    let Some(outer_box) = region
        .outer_box
        .filter(|_| is_open && outline.may_be_degrees())
    else {
        return first;
    };
    let is_geojson = *outline.declared == Declared::DegreesByDefault;
    let is_disguised = |sites: &Sites| {
        let has_signs = is_geojson || sites.range_unit.is_some() || file.has_geometry();
        let has_ranges = !sites.extras.iter().any(|extra| extra.is_unlimited);
        has_ranges
            && !sites.lengths.has_unit_in_axes()
            && looks_like_degrees(&sites.table, outer_box, has_signs)
    };
    // In WKT and shapefiles longitude comes first, so nothing is left to ask.
    if file.has_geometry() && side(&file.declared).may_be_degrees() && options.crs.is_none() {
        if !is_geojson && first.as_ref().is_ok_and(|(sites, _)| !is_disguised(sites)) {
            return first;
        }
        let (sites, mut systems) = read_as(&Declared::Degrees)?;
        systems.notes.push(format!(
            "{} names no reference system, and is taken to be in degrees; --planar says otherwise",
            file.name
        ));
        return Ok((sites, systems));
    }
    let (sites, mut systems) = first?;
    if is_disguised(&sites) {
        let error = Error::input(format!(
            "x and y in {} look like degrees, and its ranges like metres",
            file.name
        ));
        return Err(error.with_hint(
            "pass --lonlat if x and y are longitude and latitude, or --planar if they are not",
        ));
    }
    let note = || {
        format!(
            "{} is taken to be on a plane, like x and y; if they are degrees, pass --lonlat",
            outline.name
        )
    };
    systems.notes.extend(is_geojson.then(note));
    Ok((sites, systems))
}
