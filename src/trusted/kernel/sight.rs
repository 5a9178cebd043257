//! The rules for walls, blind zones, polygons and cameras.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::{Cell, Fault, PieceName, none_negative, wrong};
use crate::trusted::geometry::{
    Corner, Line, Point, Polygons, Sensor, Sight, Wall, crosses_ray, envelope,
};
use crate::trusted::number::{Judge, Real};

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Wall(usize),
    Region,
    /// One of [`Sight::polygons`], whose edges block nothing.
    Polygon(usize),
}

type Edge<'a> = GeomWithData<Rectangle<[f64; 2]>, (Owner, [&'a Point; 2])>;

/// A region with its walls and shapes, to be covered `k` times over.
pub(crate) struct SightKernel<'a> {
    region: &'a Polygons,
    sight: &'a Sight,
    k: usize,
    edges: RTree<Edge<'a>>,
}

fn blocks(owner: Owner) -> bool {
    !matches!(owner, Owner::Polygon(_))
}

/// True only if no value is negative, for all that can be proved.
fn all_at_least_zero(values: impl IntoIterator<Item = Real>, judge: &mut Judge) -> bool {
    none_negative(values, judge, "").is_ok()
}

/// Whether a point is proved to be inside an odd number of closed rings, or an even number, and on
/// none of their edges.
fn is_inside(point: &Point, edges: Vec<[&Point; 2]>, judge: &mut Judge) -> Option<bool> {
    let mut crossings = edges
        .into_iter()
        .map(|edge| crosses_ray(point, edge, judge).ok()?);
    crossings.try_fold(false, |odd, crosses| Some(odd != crosses?))
}

impl<'a> SightKernel<'a> {
    pub fn new(region: &'a Polygons, sight: &'a Sight, k: usize) -> Self {
        let mut edges = Vec::new();
        let mut add = |owner, all: Vec<[&'a Point; 2]>| {
            let boxed =
                |ends| GeomWithData::new(Rectangle::from_aabb(envelope(ends)), (owner, ends));
            edges.extend(all.into_iter().map(boxed));
        };
        (sight.walls.iter().enumerate()).for_each(|(at, wall)| add(Owner::Wall(at), wall.edges()));
        (sight.polygons.iter().enumerate())
            .for_each(|(at, own)| add(Owner::Polygon(at), own.stretches()));
        if sight.region_blocks {
            add(Owner::Region, region.stretches());
        }
        let edges = RTree::bulk_load(edges);
        Self {
            region,
            sight,
            k,
            edges,
        }
    }

    /// Accepts only if no such edge meets the interior of the hull of `points`: for each, the edge's
    /// own line or one that supports the hull parts the two. Any of `lines` that the points are not
    /// proved to lie within is passed over.
    fn check_clear(
        &self,
        points: &[Point],
        mut lines: Vec<Line>,
        counts: &dyn Fn(Owner, [&Point; 2], &mut Judge) -> bool,
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        let holds = |line: &Line, points: &mut dyn Iterator<Item = &Point>, judge: &mut Judge| {
            all_at_least_zero(points.map(|point| line.value_at(point)), judge)
                && judge.proves_positive(&line.normal.length_squared())
        };
        lines.retain(|line| holds(line, &mut points.iter(), judge));
        let beyond: Vec<_> = lines.iter().map(Line::flipped).collect();
        for edge in self.edges.locate_in_envelope_intersecting(envelope(points)) {
            let (owner, ends @ [from, to]) = edge.data;
            if !counts(owner, ends, judge)
                || beyond
                    .iter()
                    .any(|line| holds(line, &mut ends.into_iter(), judge))
            {
                continue;
            }
            // An edge of no length has no direction here, and parts any points.
            let own = Line::along(from, &(to - from));
            let is_aside =
                |line: &Line| all_at_least_zero(points.iter().map(|at| line.value_at(at)), judge);
            if ![own.flipped(), own].iter().any(is_aside) {
                return Err(wrong(
                    "a wall or an outline passes through a cell, or between it and its site",
                ));
            }
        }
        Ok(())
    }

    /// Accepts only if the interior of the cell lies inside an odd number of the owner's rings.
    fn check_within(
        &self,
        cell: &Cell,
        owner: Owner,
        edges: Vec<[&Point; 2]>,
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        let corners = cell.points();
        self.check_clear(
            &corners,
            cell.sides().cloned().collect(),
            &|own, _, _| own == owner,
            judge,
        )?;
        match is_inside(&Point::mean(&corners), edges, judge) {
            Some(true) => Ok(()),
            _ => Err(wrong(
                "a cell is not shown to lie in its polygon or its wall",
            )),
        }
    }

    pub fn check_in_wall(
        &self,
        cell: &Cell,
        number: usize,
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        match self.sight.walls.get(number) {
            Some(wall @ Wall::Solid(_)) => {
                self.check_within(cell, Owner::Wall(number), wall.edges(), judge)
            }
            _ => Err(wrong(format!("wall {number} is no polygon"))),
        }
    }

    /// Accepts only if the cell lies in `k` different shapes.
    pub fn check_inside(
        &self,
        cell: &Cell,
        names: &[PieceName],
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        PieceName::check_distinct(names, self.k)?;
        names.iter().try_for_each(|name| {
            let polygon = name.shape.checked_sub(self.sight.sensors.len());
            match (polygon, polygon.and_then(|at| self.sight.polygons.get(at))) {
                _ if name.offset != [0, 0] => Err(wrong("a shape has no copies here")),
                (None, _) => {
                    self.check_seen(cell, &self.sight.sensors[name.shape], name.piece, judge)
                }
                (Some(at), Some(own)) if name.piece == 0 => {
                    self.check_within(cell, Owner::Polygon(at), own.stretches(), judge)
                }
                _ => Err(wrong("the cover has no such shape or piece")),
            }
        })
    }

    /// The site sees all of the cell if no wall meets the interior of their hull. One in line with
    /// the site hides no area.
    fn check_seen(
        &self,
        cell: &Cell,
        sensor: &Sensor,
        piece: usize,
        judge: &mut Judge,
    ) -> Result<(), Fault> {
        let (polygons, site) = (sensor.polygons(), sensor.site());
        let sides = polygons
            .get(piece)
            .ok_or_else(|| wrong("a shape has no such piece"))?;
        let margins = cell
            .corners()
            .flat_map(|corner| sensor.margins(sides, corner));
        none_negative(margins, judge, "a corner of a cell lies outside its shape")?;
        let mut points = cell.points();
        if let Some(inner) = &sensor.inner {
            // The cell lies beyond a line that keeps that distance from the site.
            let mut lines: Vec<_> = cell.sides().cloned().collect();
            lines.extend(
                points
                    .iter()
                    .map(|at| Line::along(at, &(site - at).perpendicular())),
            );
            let parts = |line: &Line| {
                let depth = -line.value_at(site);
                judge.proves_positive(&depth)
                    && judge.proves_at_most(
                        &(inner.square() * line.normal.length_squared()),
                        &depth.square(),
                    )
                    && all_at_least_zero(points.iter().map(|at| line.value_at(at)), judge)
            };
            if !lines.iter().any(parts) {
                return Err(wrong("a cell is not shown to keep out of a blind zone"));
            }
        }
        let rays = points.iter().map(|at| Line::along(site, &(at - site)));
        let lines = rays
            .flat_map(|ray| [ray.flipped(), ray])
            .chain(cell.sides().cloned())
            .collect();
        points.push(site.clone());
        let hides = |owner, [from, to]: [&Point; 2], judge: &mut Judge| {
            blocks(owner) && !judge.proves_zero(&(to - from).cross(&(site - from)))
        };
        self.check_clear(&points, lines, &hides, judge)
    }

    /// Whether an edge of a wall and the segment cross at a point inside both. All points near the
    /// segment's end are then hidden too.
    fn is_blocked(&self, segment: [&Point; 2], judge: &mut Judge) -> bool {
        let mut parts = |[from, to]: [&Point; 2], ends: [&Point; 2]| {
            let [first, second] = ends.map(|end| (to - from).cross(&(end - from)));
            judge.proves_positive(&-(first * second))
        };
        let mut near = self
            .edges
            .locate_in_envelope_intersecting(envelope(segment));
        near.any(|edge| {
            blocks(edge.data.0) && parts(segment, edge.data.1) && parts(edge.data.1, segment)
        })
    }

    /// Accepts only if the point lies in the region, clear of every solid wall, and in fewer than
    /// `k` shapes.
    pub fn check_witness(&self, point: &Point, judge: &mut Judge) -> Result<(), Fault> {
        let mut solids = self
            .sight
            .walls
            .iter()
            .filter(|wall| matches!(wall, Wall::Solid(_)));
        if self.region.holds(point, judge) != Some(true)
            || solids.any(|wall| is_inside(point, wall.edges(), judge) != Some(false))
        {
            return Err(wrong("the witness is not shown to lie in the region"));
        }
        let (corner, mut holders) = (Corner::from(point), 0);
        for sensor in &self.sight.sensors {
            let distance = (point - sensor.site()).length_squared();
            let is_blind = (sensor.inner.iter())
                .any(|inner| judge.proves_positive(&(inner.square() - &distance)));
            let misses = |sides: &Vec<Line>| {
                (sensor.margins(sides, &corner).into_iter())
                    .any(|margin| judge.proves_positive(&-margin))
            };
            let is_out = is_blind || sensor.polygons().iter().all(misses);
            holders += usize::from(!is_out && !self.is_blocked([sensor.site(), point], judge));
        }
        let polygons = self.sight.polygons.iter();
        holders += polygons
            .filter(|own| own.holds(point, judge) != Some(false))
            .count();
        match holders < self.k {
            true => Ok(()),
            false => Err(wrong("the witness is not shown to lie outside the shapes")),
        }
    }
}
