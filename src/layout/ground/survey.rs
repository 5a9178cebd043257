//! The verdict, the areas, the gaps and the range needed, on the ground.

use rayon::prelude::*;

use super::conformal::{E2, EQUATORIAL_RADIUS, Place};
use super::panels::{DegreeRings, Panel, in_degrees, within};
use super::sites::{Mapped, center_of, size_of};
use super::{Ground, Plane};
use crate::prove::area::{Coverage, Path, SHARE_DIGITS, assess};
use crate::prove::cover::table::Row;
use crate::prove::filter::{
    Border, BoxIndex, FloatScene, FloatShape, Form, Frame, Rect, joined_rows,
};
use crate::prove::gaps::{Gaps, Listing};
use crate::prove::scale::search::{Growing, covering_scale};
use crate::prove::{Options, Undecided, Witness};
use crate::trusted::geometry::{Point, Ring, Vec2};
use crate::trusted::number::{Bounds, Interval};
use crate::{Enclosure, Result};

/// The true shapes in one panel's plane.
struct Chart<'a> {
    panel: &'a Panel,
    shapes: Vec<FloatShape>,
    /// The site of each shape.
    sites: Vec<u32>,
    index: BoxIndex,
    /// The least angle from the centre to a site that is left out.
    beyond: f64,
}

/// The sites on every panel, and the region in each cell.
pub(crate) struct Charts<'a> {
    ground: &'a Ground,
    charts: Vec<Chart<'a>>,
    cells: Vec<Cell>,
    k: usize,
}

struct Cell {
    chart: usize,
    degrees: Rect,
    border: Border,
}

pub(crate) struct GroundSurvey {
    /// `None` where the margin is less than the error of the map.
    pub covered: Option<bool>,
    pub coverage: Option<Coverage>,
    pub gaps: Gaps,
}

impl Ground {
    pub fn charts(&self, k: usize) -> Result<Charts<'_>> {
        // Along an edge that two sectors share, only their union has room for the map's error.
        let (mut rows, mut numbers) = (
            self.sites.rows.clone(),
            Vec::from_iter(0..self.sites.rows.len() as u32),
        );
        let mut replaced = vec![false; rows.len()];
        for (members, unions, whole) in joined_rows(&self.sites, k) {
            if k == 1 || whole {
                members
                    .iter()
                    .for_each(|&member| replaced[member as usize] = k > 1);
                numbers.extend(unions.iter().map(|_| members[0]));
                rows.extend(unions);
            }
        }
        let chart = |panel| {
            let (mut shapes, mut sites, mut beyond) = (Vec::new(), Vec::new(), f64::INFINITY);
            for (at, mapped) in Panel::map_all(panel, &rows, &self.sites)
                .into_iter()
                .enumerate()
            {
                match mapped {
                    Mapped::Shape(_) if replaced.get(at) == Some(&true) => {}
                    Mapped::Shape(shape) => {
                        shapes.push(shape);
                        sites.push(numbers[at]);
                    }
                    Mapped::Beyond(angle) => beyond = beyond.min(angle),
                }
            }
            Chart {
                panel,
                index: BoxIndex::new(shapes.iter().map(FloatShape::outer_box)),
                shapes,
                sites,
                beyond,
            }
        };
        let charts = self.panels.iter().map(chart).collect();
        Ok(Charts {
            ground: self,
            charts,
            cells: self.cells(&self.region)?,
            k,
        })
    }

    fn cells(&self, rings: &DegreeRings) -> Result<Vec<Cell>> {
        let mut cells = Vec::new();
        for (chart, panel) in self.panels.iter().enumerate() {
            for &degrees in &panel.cells {
                let border = panel.border(&within(rings, &degrees)?, self.least_error / 4.0);
                cells.extend((!border.edges.is_empty()).then_some(Cell {
                    chart,
                    degrees,
                    border,
                }));
            }
        }
        Ok(cells)
    }
}

impl Charts<'_> {
    fn scene<'s>(&'s self, cell: &'s Cell) -> FloatScene<'s> {
        let Chart { shapes, index, .. } = &self.charts[cell.chart];
        FloatScene {
            shapes,
            index,
            border: &cell.border,
            k: self.k,
        }
    }

    pub fn survey(
        &self,
        listing: Listing,
        options: &Options,
    ) -> std::result::Result<GroundSurvey, Undecided> {
        self.survey_cells(&self.cells, listing, options)
    }

    /// The same for a part of the region, in degrees, without its gaps.
    pub fn survey_part(
        &self,
        rings: &[Ring],
        options: &Options,
    ) -> Result<std::result::Result<GroundSurvey, Undecided>> {
        Ok(self.survey_cells(
            &self.ground.cells(&in_degrees(rings))?,
            Listing::Largest(0),
            options,
        ))
    }

    fn survey_cells(
        &self,
        cells: &[Cell],
        listing: Listing,
        options: &Options,
    ) -> std::result::Result<GroundSurvey, Undecided> {
        let [mut whole, mut uncovered] = [Bounds::exact(0.0); 2];
        let (mut covered, mut gaps) = (true, Gaps::default());
        for (number, cell) in cells.iter().enumerate() {
            let (chart, border) = (&self.charts[cell.chart], &cell.border);
            let (map, near) = (&chart.panel.map, self.scene(cell).near_tile());
            let sweeps: Vec<_> = border
                .edges
                .par_iter()
                .with_min_len(1_024)
                .map(|&edge| map.swept(&Path::Segment(edge)))
                .collect();
            let area = sweeps
                .into_iter()
                .fold(border.area_error(), |sum, part| sum + part);
            let found = assess(
                near.over(border),
                area.middle(),
                |outline| outline.weigh(|path| map.swept(path), 1.0),
                options,
            )?;
            let unit_area = Bounds::exact(map.metres()) * Bounds::exact(map.metres());
            (whole, uncovered) = (
                whole + area * unit_area,
                uncovered + found.uncovered * unit_area,
            );
            covered &= found.covered;
            if listing != Listing::Largest(0) {
                let witness = |place, room| self.witness(number, place, room);
                let site = |id: u32| chart.sites[near.ids[id as usize] as usize] as usize;
                let own = Gaps::of(
                    &found.outline,
                    listing,
                    &unit_area.into(),
                    witness,
                    site,
                    options,
                )?;
                gaps.measured += own.measured;
                gaps.listed
                    .extend(own.listed.into_iter().map(|gap| crate::prove::gaps::Gap {
                        chart: number,
                        ..gap
                    }));
            }
        }
        let size = |area: &Option<Enclosure>| area.as_ref().map(|area| area.hi().clone());
        gaps.listed
            .sort_by_cached_key(|gap| std::cmp::Reverse(size(&gap.area)));
        if let Listing::Largest(count) = listing {
            gaps.listed.truncate(count);
        }
        let uncovered = if covered {
            Bounds::exact(0.0)
        } else {
            uncovered
        };
        Ok(GroundSurvey {
            covered: (covered || uncovered.lo > 0.0 || !gaps.listed.is_empty()).then_some(covered),
            coverage: Coverage::new(&Interval::from(uncovered), &whole.into(), SHARE_DIGITS),
            gaps,
        })
    }

    /// A point of the plane layout whose place on the ground is within `room` of a point of a cell.
    fn witness(&self, cell: usize, place: Vec2<f64>, room: f64) -> Option<Witness> {
        // Neither plane makes a length on the ground shorter, beyond the 0.4% of the ellipsoid.
        let metres = 0.5 * room * self.charts[self.cells[cell].chart].panel.map.metres();
        let frame = Frame {
            origin: Point::origin(),
            unit: 1.into(),
        };
        Witness::within(&frame, self.in_plane(cell, place), metres).filter(|_| metres > 1e-7)
    }

    /// The longitude and latitude of a point of a cell, on that cell's side of the antimeridian.
    pub fn lon_lat(&self, cell: usize, point: Vec2<f64>) -> Vec2<f64> {
        let Cell { chart, degrees, .. } = &self.cells[cell];
        let Vec2 { x, y } = self.charts[*chart].panel.map.inverse(point);
        let x = x - 360.0 * ((x - degrees.center().x) / 360.0).round();
        Vec2::new(
            x.clamp(degrees.min[0], degrees.max[0]),
            y.clamp(degrees.min[1], degrees.max[1]),
        )
    }

    /// A point of a cell in the plane layout.
    pub fn in_plane(&self, cell: usize, point: Vec2<f64>) -> Vec2<f64> {
        match &self.ground.plane {
            Plane::Equidistant(map) => map.forward(self.lon_lat(cell, point)).0,
            Plane::Atlas(atlas) => atlas.place(&self.ground.panels, self.cells[cell].chart, point),
        }
    }

    /// The sites that are proved not to reach the region.
    pub fn out_of_reach(&self) -> Vec<usize> {
        let mut reaches = vec![false; self.ground.sites.rows.len()];
        for cell in &self.cells {
            let (scene, sites) = (self.scene(cell), &self.charts[cell.chart].sites);
            cell.border
                .reached_by(scene.shapes)
                .into_iter()
                .zip(sites)
                .for_each(|(does, &site)| reaches[site as usize] |= does);
        }
        for (members, ..) in joined_rows(&self.ground.sites, self.k)
            .into_iter()
            .filter(|_| self.k > 1)
        {
            members
                .iter()
                .for_each(|&member| reaches[member as usize] |= reaches[members[0] as usize]);
        }
        (0..reaches.len()).filter(|&site| !reaches[site]).collect()
    }

    /// Encloses the factor on all ranges that would just cover, if every shape is a disc.
    pub fn covering_scale(&self, options: &Options) -> Option<Enclosure> {
        let table = &self.ground.sites;
        table
            .rows
            .iter()
            .all(|row| matches!(row, Row::Disc { .. }))
            .then_some(())?;
        let sizes = || table.rows.iter().map(|row| size_of(row, table));
        let scale = |cell: &Cell| {
            let chart = &self.charts[cell.chart];
            let disc = |&site: &u32| {
                let row = &table.rows[site as usize];
                (Place::at(center_of(row, table)), size_of(row, table))
            };
            let mut discs = Discs {
                allowance: 0.0,
                panel: chart.panel,
                discs: chart.sites.par_iter().map(disc).collect(),
                largest: sizes().fold(0.0, f64::max) / EQUATORIAL_RADIUS,
                noise: 8.0 * cell.border.error * chart.panel.map.metres()
                    / sizes().fold(f64::INFINITY, f64::min),
            };
            let boxes = cell.border.outer_box.divided(chart.shapes.len());
            // Too small an allowance only fails the search.
            let scale = [0.7, 2.0, 8.0].into_iter().find_map(|allowance| {
                discs.allowance = allowance;
                covering_scale(self.scene(cell), &discs, boxes.clone(), 0.0, options)
            })?;
            (chart.panel.radius + 1.01 * scale.hi().to_f64() * discs.largest < chart.beyond)
                .then_some(scale)
        };
        let scales: Option<Vec<_>> = self.cells.iter().map(scale).collect();
        scales?.into_iter().max_by(|a, b| a.hi().cmp(b.hi()))
    }
}

struct Discs<'a> {
    panel: &'a Panel,
    /// Each with its range in metres.
    discs: Vec<(Place, f64)>,
    /// How many times e²ρ² of a range the map and the guide may be off by together.
    allowance: f64,
    /// The greatest range, as an angle.
    largest: f64,
    /// The border's error, as a share of the least range.
    noise: f64,
}

impl Growing for Discs<'_> {
    fn need(&self, id: u32, point: Vec2<f64>) -> f64 {
        let (place, range) = &self.discs[id as usize];
        self.panel.map.distance(place, point) / range
    }

    fn grown(&self, id: u32, scale: f64) -> FloatShape {
        let (place, radius) = (
            &self.discs[id as usize].0,
            scale * self.discs[id as usize].1,
        );
        let local = FloatShape {
            center: Vec2::new(0.0, 0.0),
            form: Form::Disc { radius },
            error: 0.0,
        };
        match self.panel.mapped(place, &local, radius) {
            Mapped::Shape(shape) => shape,
            Mapped::Beyond(_) => FloatShape {
                center: Vec2::new(9.0, 9.0),
                form: Form::Disc { radius: 0.0 },
                error: 1e-12,
            },
        }
    }

    fn blur(&self, scale: f64) -> f64 {
        let angle = scale * self.largest;
        self.allowance * E2 * angle * angle + self.noise / scale + 1e-9
    }
}
