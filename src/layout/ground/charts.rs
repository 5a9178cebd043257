//! The true shapes and the region on every panel: all that a result about the ground rests on.

use super::geodesic;
use super::panels::{Panel, within};
use super::rings::FloatRing;
use super::sites::{ELSEWHERE, center_of, local_shape};
use super::unions::{Union, unions};
use super::{Ground, Plane};
use crate::Result;
use crate::prove::area::Path;
use crate::prove::cover::table::{Row, ShapeTable};
use crate::prove::erased::parallel;
use crate::prove::filter::raster::Relation;
use crate::prove::filter::{Border, BoxIndex, FloatScene, FloatShape, Rect};
use crate::trusted::geometry::Vec2;
use crate::trusted::number::Bounds;

/// The sites on every panel, and the region in each cell.
///
/// A shape's id is its site's number. The ids of the unions follow those of the sites.
pub(crate) struct Charts<'a> {
    pub(super) ground: &'a Ground,
    pub(super) cells: Vec<Cell>,
    pub(super) k: usize,
    unions: Vec<Union>,
    charts: Vec<Chart>,
}

/// The shapes in one panel's plane, by id.
struct Chart {
    shapes: Vec<FloatShape>,
    /// Where overlaps count, a union counts in place of its members, which are then `ELSEWHERE`.
    counted: Option<Vec<FloatShape>>,
    index: BoxIndex,
}

/// The part of a region in one box of degrees, in its panel's plane.
pub(super) struct Cell {
    panel: usize,
    degrees: Rect,
    border: Border,
    /// In squares of the panel's unit.
    pub area: Bounds,
}

/// One cell with the shapes over it.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub charts: &'a Charts<'a>,
    pub panel: &'a Panel,
    pub border: &'a Border,
    chart: &'a Chart,
}

/// What is proved of every point of a box.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// It lies in `k` shapes.
    Held,
    /// It lies in fewer.
    Bare,
    Unsure,
}

impl Ground {
    pub fn charts(&self, k: usize) -> Result<Charts<'_>> {
        let unions = unions(&self.sites, &self.corners, k);
        let union_rows: Vec<_> = unions.iter().map(|union| union.row).collect();
        let chart = |panel: &Panel| {
            let mut shapes = panel.map_all(&self.sites.rows, &self.sites);
            shapes.extend(panel.map_all(&union_rows, &self.sites));
            let mut counted = (k > 1 && !unions.is_empty()).then(|| shapes.clone());
            if let Some(counted) = &mut counted {
                for &member in unions.iter().flat_map(|union| &union.members) {
                    counted[member as usize] = ELSEWHERE;
                }
            }
            Chart {
                index: BoxIndex::new(shapes.iter().map(FloatShape::outer_box)),
                shapes,
                counted,
            }
        };
        Ok(Charts {
            ground: self,
            cells: self.cells(&self.region)?,
            k,
            charts: self.panels.iter().map(chart).collect(),
            unions,
        })
    }

    pub(super) fn cells(&self, rings: &[FloatRing]) -> Result<Vec<Cell>> {
        let mut cells = Vec::new();
        for (number, panel) in self.panels.iter().enumerate() {
            for &degrees in &panel.cells {
                let border = panel.border(&within(rings, &degrees)?, self.least_error / 4.0);
                if border.edges.is_empty() {
                    continue;
                }
                let fans = parallel::map_in_runs(&border.edges, 1_024, |&edge| {
                    panel.map.swept(&Path::Segment(edge))
                });
                let area = (fans.into_iter()).fold(border.area_error(), |sum, fan| sum + fan);
                cells.push(Cell {
                    panel: number,
                    degrees,
                    border,
                    area,
                });
            }
        }
        Ok(cells)
    }
}

impl Charts<'_> {
    /// In degrees and metres.
    pub fn sites(&self) -> &ShapeTable {
        &self.ground.sites
    }

    pub(super) fn view<'s>(&'s self, cell: &'s Cell) -> View<'s> {
        View {
            charts: self,
            panel: &self.ground.panels[cell.panel],
            border: &cell.border,
            chart: &self.charts[cell.panel],
        }
    }

    /// The sites of a union; `None` for a site's own shape.
    pub(super) fn members(&self, id: u32) -> Option<&[u32]> {
        Some(&self.union(id)?.members)
    }

    fn union(&self, id: u32) -> Option<&Union> {
        let number = (id as usize).checked_sub(self.sites().rows.len())?;
        Some(&self.unions[number])
    }

    pub(super) fn row(&self, id: u32) -> &Row {
        match self.union(id) {
            Some(union) => &union.row,
            None => &self.sites().rows[id as usize],
        }
    }

    /// How many ids there are.
    pub(super) fn shape_count(&self) -> usize {
        self.sites().rows.len() + self.unions.len()
    }

    /// In square metres.
    pub(super) fn area_of(&self, cells: &[Cell]) -> Bounds {
        let area = |cell: &Cell| cell.area * self.view(cell).panel.map.unit_area();
        (cells.iter().map(area)).fold(Bounds::exact(0.0), |sum, area| sum + area)
    }

    /// The sum of the shapes' areas over that of the region, all on the ellipsoid. `None` if the
    /// region is too thin to measure.
    pub fn density(&self) -> Option<Bounds> {
        let (table, zero) = (self.sites(), Bounds::exact(0.0));
        let sum_of = |rows: &[Row]| {
            let area = |row| geodesic::area_of(&local_shape(row, table, 1.0));
            rows.iter().map(area).fold(zero, |sum, area| sum + area)
        };
        let sums = parallel::flat_map_runs(&table.rows, 4_096, |rows| vec![sum_of(rows)]);
        let region = self.area_of(&self.cells);
        (region.lo > 0.0).then(|| sums.into_iter().fold(zero, |all, sum| all + sum) / region)
    }

    /// The longitude and latitude of a point of a cell, on that cell's side of the antimeridian.
    pub fn lon_lat(&self, cell: usize, point: Vec2<f64>) -> Vec2<f64> {
        let Cell { panel, degrees, .. } = &self.cells[cell];
        let Vec2 { x, y } = self.ground.panels[*panel].map.inverse(point);
        let x = x - 360.0 * ((x - degrees.center().x) / 360.0).round();
        Vec2::new(
            x.clamp(degrees.min[0], degrees.max[0]),
            y.clamp(degrees.min[1], degrees.max[1]),
        )
    }

    /// A point of a cell in the plane layout.
    pub fn in_plane(&self, cell: usize, point: Vec2<f64>) -> Vec2<f64> {
        match &self.ground.plane {
            Plane::Equidistant(map) => map.forward(self.lon_lat(cell, point)).point,
            Plane::Atlas(atlas) => atlas.place(&self.ground.panels, self.cells[cell].panel, point),
        }
    }

    /// At most the metres on the ground that a length in a cell stands for.
    pub fn least_metres(&self, cell: usize, length: f64) -> f64 {
        // Within a panel, the map's scale changes by less than half.
        0.5 * length * self.view(&self.cells[cell]).panel.map.metres()
    }

    /// The sites that are proved not to reach the region.
    pub fn out_of_reach(&self) -> Vec<usize> {
        let count = self.sites().rows.len();
        let mut may_reach = vec![false; count];
        for cell in &self.cells {
            let reaching = cell.border.reached_by(&self.view(cell).shapes()[..count]);
            for (known, here) in may_reach.iter_mut().zip(reaching) {
                *known |= here;
            }
        }
        (0..count).filter(|&site| !may_reach[site]).collect()
    }
}

impl<'a> View<'a> {
    /// Every site and every union.
    pub fn shapes(&self) -> &'a [FloatShape] {
        &self.chart.shapes
    }

    /// The shapes that count towards `k`, over the cell.
    pub fn scene(&self) -> FloatScene<'a> {
        FloatScene {
            shapes: self.chart.counted.as_deref().unwrap_or(self.shapes()),
            index: &self.chart.index,
            border: self.border,
            k: self.charts.k,
        }
    }

    /// How the true shape of an id lies to a box. `mapped` is what the panel has for it.
    pub fn relation(&self, id: u32, mapped: &FloatShape, rect: &Rect) -> Relation {
        self.panel.relation(mapped, rect, |ball| {
            let (row, table) = (self.charts.row(id), self.charts.sites());
            ball.relation_of(center_of(row, table), &local_shape(row, table, 1.0))
        })
    }

    /// How deep a box lies in the shapes whose ids are `counted`.
    pub fn depth(&self, rect: &Rect, counted: impl Fn(u32) -> bool) -> Depth {
        let scene = self.scene();
        let (mut holding, mut meeting) = (0, 0);
        let is_held = scene.index.any(rect, |id| {
            if counted(id) {
                let relation = self.relation(id, &scene.shapes[id as usize], rect);
                holding += usize::from(relation == Relation::Holds);
                meeting += usize::from(relation != Relation::Misses);
            }
            holding >= scene.k
        });
        match (is_held, meeting < scene.k) {
            (true, _) => Depth::Held,
            (_, true) => Depth::Bare,
            _ => Depth::Unsure,
        }
    }

    /// Whether all of a box is proved to lie in the region, and in fewer than `k` shapes.
    pub fn is_gap(&self, rect: &Rect) -> bool {
        self.border.relation(rect) == Relation::Holds && self.depth(rect, |_| true) == Depth::Bare
    }
}
