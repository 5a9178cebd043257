//! A region from a file of features: their union, mended, and in the coordinates of the layout.

mod antimeridian;
mod convert;
mod describe;
mod features;
mod groups;
mod repairs;

use rayon::prelude::*;

use super::crs::{System, is_on_globe};
use super::ground::{E2, EQUATORIAL_RADIUS};
use super::layer::Outline;
use super::mend::{EqualArea, FlawKind, Grid, GridPolygon, GridRing, mend};
use super::options::TableOptions;
use super::reading::Repair;
use super::words::shown_point;
use crate::trusted::geometry::{Polygons, Ring, Vec2};
use crate::trusted::number::Judge;
use crate::{Error, Result};
use antimeridian::{Globe, LongEdge, Way};
pub(super) use convert::DEGREE_DECIMALS;
pub(super) use features::RegionFile;

/// With more of the region than this in loops, its vertices are more likely out of order.
const MAX_TWISTED_SHARE: f64 = 0.02;
/// With more of a polygon's area than this in holes outside it, those are more likely parts of it.
const MAX_DROPPED_SHARE: f64 = 0.2;
/// More polygons than this are worth joining even if that rounds their nineteenth digits.
const MAX_UNJOINED: usize = 20;

/// The features that have one value of the property that `--by` names.
#[derive(Clone, Debug)]
pub(crate) struct District {
    pub name: String,
    /// Each shell followed by its holes.
    pub rings: Vec<Ring>,
}

#[derive(Default)]
pub(super) struct Boundary {
    pub rings: Vec<Ring>,
    /// Whether its vertices were neither rounded nor converted.
    pub is_exact: bool,
    pub districts: Vec<District>,
    pub description: String,
    pub mended: Vec<Repair>,
    pub notes: Vec<String>,
}

/// A region's polygons on a grid.
struct Snapped {
    grid: Grid,
    polygons: Vec<GridPolygon>,
    /// Whether the grid holds every coordinate exactly.
    is_exact: bool,
}

/// Lambert's cylindrical projection of WGS 84, in metres, to a few parts in 10⁵.
fn equal_area([lon, lat]: [f64; 2]) -> [f64; 2] {
    let sine = lat.to_radians().sin();
    let height = (1.0 - E2) * sine * (1.0 + E2 * sine * sine / 1.5);
    [lon.to_radians(), height].map(|part| EQUATORIAL_RADIUS * part)
}

impl RegionFile {
    /// Joins the features. With `on_ground`, the result is in degrees on WGS 84.
    pub fn join(
        &self,
        system: Option<&System>,
        on_ground: bool,
        holds_sites: bool,
        options: &TableOptions,
    ) -> Result<Boundary> {
        let outer_box = self
            .outer_box
            .ok_or_else(|| Error::input("a region in longitude and latitude must be a polygon"))?;
        let in_degrees = on_ground && system.is_some_and(|system| system.unit.is_none());
        let largest = (outer_box.min.iter().chain(&outer_box.max))
            .fold(0f64, |largest, part| largest.max(part.abs()));
        let mut boundary = Boundary {
            notes: self.layer.notes.clone(),
            ..Boundary::default()
        };
        let grid = Grid::holding(if in_degrees { 360.0 } else { largest });
        if in_degrees {
            self.check_degrees()?;
        }
        let snapped = grid.map(|grid| self.snapped(grid, &mut self.polygons()));
        let is_exact = snapped.as_ref().is_ok_and(|snapped| snapped.is_exact);
        if !is_exact
            && !on_ground
            && options.by.is_none()
            && self.polygons().count() <= MAX_UNJOINED
            && let Some(rings) =
                self.well_formed_rings(&Vec::from_iter(self.polygons().map(|own| own.1)))
        {
            boundary.rings = rings;
        } else {
            let Snapped {
                grid, mut polygons, ..
            } = snapped?;
            if in_degrees {
                boundary
                    .notes
                    .extend(self.settle_long_edges(&mut polygons, &grid));
            } else if !is_exact && !on_ground {
                let text = format!("rounded to 1e{}, to be joined exactly", -grid.decimals);
                boundary
                    .mended
                    .push(repairs::plain("rounded", polygons.len(), "polygon", &text));
            }
            let unit = if in_degrees {
                Some("m")
            } else {
                system.and_then(|system| Some(system.unit?.symbol))
            };
            self.mend_all(
                &polygons,
                &grid,
                if in_degrees {
                    equal_area
                } else {
                    |point| point
                },
                unit,
                &mut boundary,
            )?;
            if let Some(property) = &options.by {
                boundary.districts = self.districts(property, &polygons, &grid)?;
            }
        }
        boundary.is_exact = is_exact && !system.is_some_and(System::needs_conversion);
        self.describe(&mut boundary, holds_sites);
        if let Some(system) = system.filter(|system| on_ground && system.needs_conversion()) {
            let districts = boundary
                .districts
                .iter_mut()
                .map(|district| &mut district.rings);
            for rings in districts.chain([&mut boundary.rings]) {
                let converted = convert::to_degrees(rings, system);
                *rings = converted.map_err(|error| {
                    error.reworded(|cause| format!("in {}, {cause}", self.layer.name))
                })?;
            }
        }
        Ok(boundary)
    }

    /// One feature's rings, and whether they had to be mended.
    pub fn rings_of(&self, feature: usize) -> Result<(Vec<Ring>, bool)> {
        let polygons = Vec::from_iter(&self.layer.features[feature].geometry.polygons);
        if let Some(rings) = self.well_formed_rings(&polygons) {
            return Ok((rings, false));
        }
        let ends = self
            .outer_box
            .iter()
            .flat_map(|own| own.min.into_iter().chain(own.max));
        let grid = Grid::holding(ends.fold(0.0, |largest, part| part.abs().max(largest)))?;
        let own = self.snapped(
            grid,
            &mut polygons.into_iter().map(|rings| (feature, rings)),
        );
        let mut boundary = Boundary::default();
        self.mend_all(&own.polygons, &own.grid, |point| point, None, &mut boundary)?;
        Ok((boundary.rings, true))
    }

    fn check_degrees(&self) -> Result<()> {
        let mut points = self
            .outlines()
            .flat_map(|(feature, ring)| ring.vertices.iter().map(move |&at| (feature, at)));
        let off_globe = points.find(|&(_, at)| !is_on_globe(self.layer.positions.rough(at)));
        off_globe.map_or(Ok(()), |(feature, at)| {
            let (label, point) = (
                self.layer.label(feature),
                shown_point(self.layer.positions.rough(at)),
            );
            let error = Error::input(format!(
                "{label} of {} reaches {point}, which is no longitude and latitude",
                self.layer.name
            ));
            Err(error.with_hint(
                "longitude comes first; for coordinates that are not degrees, pass --planar",
            ))
        })
    }

    fn snapped(
        &self,
        grid: Grid,
        polygons: &mut dyn Iterator<Item = (usize, &Vec<Outline>)>,
    ) -> Snapped {
        let mut is_exact = true;
        let mut ring = |outline: &Outline| {
            let mut snap = |entry| {
                let (steps, is_on_grid) = grid.snap(entry, &self.layer.positions.numbers);
                is_exact &= is_on_grid;
                steps
            };
            GridRing {
                points: outline
                    .vertices
                    .iter()
                    .map(|vertex| vertex.map(&mut snap))
                    .collect(),
                is_hole: outline.is_hole,
            }
        };
        let polygon = |(feature, rings): (usize, &Vec<Outline>)| GridPolygon {
            rings: rings.iter().map(&mut ring).collect(),
            feature,
        };
        let polygons = polygons.map(polygon).collect();
        Snapped {
            grid,
            polygons,
            is_exact,
        }
    }

    /// The rings with all their digits, if they need no mending.
    fn well_formed_rings(&self, polygons: &[&Vec<Outline>]) -> Option<Vec<Ring>> {
        let exact = |at: &[_; 2]| {
            Vec2::new(at[0], at[1]).map(|&entry| self.layer.positions.numbers.value(entry))
        };
        let ring = |outline: &Outline| Ring {
            vertices: outline.vertices.iter().map(exact).collect(),
            is_hole: outline.is_hole,
        };
        let is_in_order = polygons.iter().all(|rings| {
            rings
                .iter()
                .enumerate()
                .all(|(at, ring)| ring.is_hole == (at > 0))
        });
        let rings: Vec<_> = polygons.iter().copied().flatten().map(ring).collect();
        (is_in_order && Polygons::new(rings.clone(), &mut Judge::default()).is_ok())
            .then_some(rings)
    }

    fn settle_long_edges(&self, polygons: &mut [GridPolygon], grid: &Grid) -> Vec<String> {
        let (globe, is_strict) = (Globe::new(grid), self.layer.format.starts_with("GeoJSON"));
        let settle = |polygon: &mut GridPolygon| {
            Some((
                globe.settle(&mut polygon.rings, is_strict)?,
                polygon.feature,
            ))
        };
        let found: Vec<_> = polygons.iter_mut().filter_map(settle).collect();
        let note = |way: Way| {
            let mut own = found.iter().filter(|(edge, _)| edge.way == way);
            let &(LongEdge { start, .. }, feature) = own.next()?;
            let start = shown_point(start.map(|part| grid.float(part as f64)));
            let place = format!("one starts at {start} in {}", self.layer.label(feature));
            Some(repairs::of_long_edges(way, 1 + own.count(), &place))
        };
        [Way::Long, Way::Short, Way::RoundPole]
            .into_iter()
            .filter_map(note)
            .collect()
    }

    fn mend_all(
        &self,
        polygons: &[GridPolygon],
        grid: &Grid,
        areas: EqualArea,
        unit: Option<&str>,
        boundary: &mut Boundary,
    ) -> Result<()> {
        let (mended, labels) = (mend(polygons, grid, areas)?, |feature| {
            self.layer.label(feature)
        });
        let flaw = |kind| mended.flaws.iter().find(|flaw| flaw.kind == kind);
        if let Some(twist) =
            flaw(FlawKind::Twist).filter(|_| mended.twisted_share > MAX_TWISTED_SHARE)
        {
            let error = Error::degenerate(format!(
                "the polygon crosses itself {}",
                repairs::place(twist, &labels)
            ));
            let error = error.with_hint("list each outline's vertices in order round it");
            return Err(self.layer.blame(error, twist.features[0]));
        }
        if let Some(dropped) = mended
            .most_dropped
            .filter(|own| own.share > MAX_DROPPED_SHARE)
        {
            let (label, place) = (labels(dropped.feature), shown_point(dropped.near));
            let error = Error::degenerate(format!(
                "much of a hole of {label} lies outside its polygon, near {place}, and would be lost"
            ));
            let error = error.with_hint(
                "write separate parts as a multipolygon, and a polygon's outline before its holes",
            );
            return Err(self.layer.blame(error, dropped.feature));
        }
        if mended.rings.is_empty() {
            let place = mended.flaws.first().map_or(String::new(), |flaw| {
                format!(", as {}", repairs::place(flaw, &labels))
            });
            let error = Error::degenerate(format!(
                "the region is empty: its rings enclose no area{place}"
            ));
            return Err(error
                .with_hint("a polygon needs at least three different vertices, not all in line"));
        }
        boundary.mended.extend(
            mended
                .flaws
                .iter()
                .map(|flaw| repairs::of_flaw(flaw, unit, &labels)),
        );
        boundary.rings = mended.rings;
        Ok(())
    }

    /// Those with no area are left out, as they are of the region.
    fn districts(
        &self,
        property: &str,
        polygons: &[GridPolygon],
        grid: &Grid,
    ) -> Result<Vec<District>> {
        let groups = groups::groups(
            &self.layer,
            property,
            polygons.iter().map(|polygon| (polygon.feature, polygon)),
        )?;
        let district = |(name, polygons): (String, Vec<&GridPolygon>)| {
            mend(polygons, grid, |point| point).map(|mended| District {
                name,
                rings: mended.rings,
            })
        };
        let mut districts = groups
            .into_par_iter()
            .map(district)
            .collect::<Result<Vec<_>>>()?;
        districts.retain(|district| !district.rings.is_empty());
        Ok(districts)
    }
}
