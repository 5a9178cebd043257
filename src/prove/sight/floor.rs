//! The region cut into triangles, so that no wall, polygon or district passes through one.

use rustc_hash::FxHashMap;

use super::Plate;
use super::mesh::{HalfEdge, Mesh, Settled, Vertex};
use crate::prove::Options;
use crate::prove::filter::{Frame, Rect};
use crate::trusted::geometry::{Cover, Point, Polygons, Ring, Shapes, Sight, Vec2, Wall};
use crate::trusted::number::Bounds;

/// A triangle, by number.
pub(super) type Face = u32;

/// A cover with walls or new shapes, and where it lies.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    pub cover: &'a Cover,
    pub region: &'a Polygons,
    pub sight: &'a Sight,
    /// Given, if lengths and areas are those of the ground.
    pub plate: Option<Plate>,
}

/// The points inside an odd number of some rings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Area {
    Region,
    Solid(usize),
    Polygon(usize),
    District(usize),
}

/// What a segment is to the triangles on its two sides.
#[derive(Clone, Copy)]
struct Role {
    blocks: bool,
    bounds: Option<Area>,
}

pub(crate) struct Floor<'a> {
    pub stage: Stage<'a>,
    pub frame: Frame,
    pub(super) mesh: Mesh,
    /// The vertex of each of the region's own, and of each sensor's site.
    pub(super) corners: Vec<Vertex>,
    pub(super) sites: Vec<Vertex>,
    /// The triangles of the region that lie in no wall.
    pub(super) open: Vec<Face>,
    roles: Vec<Role>,
    first_sides: Vec<HalfEdge>,
    faces: Vec<Face>,
    /// For each triangle, a place in `zones`: the areas that hold it, in order.
    zone_numbers: Vec<u32>,
    zones: Vec<Vec<Area>>,
    /// The height of the frame's origin, and its unit.
    level: Bounds,
    pub(super) unit: Bounds,
}

/// Points, and segments between them by their places.
#[derive(Default)]
struct Drawing<'a> {
    points: Vec<&'a Point>,
    segments: Vec<[usize; 2]>,
    roles: Vec<Role>,
}

impl<'a> Drawing<'a> {
    /// A path that bounds an area is closed.
    fn add(&mut self, path: &'a [Point], blocks: bool, bounds: Option<Area>) {
        let first = self.points.len();
        self.points.extend(path);
        let count = path.len().saturating_sub(usize::from(bounds.is_none()));
        for at in 0..count {
            let ends = [at, (at + 1) % path.len()].map(|end| first + end);
            self.join(ends, Role { blocks, bounds });
        }
    }

    fn join(&mut self, ends: [usize; 2], role: Role) {
        self.segments.push(ends);
        self.roles.push(role);
    }

    /// The region's vertices come first, and then the sites.
    fn of(Stage { region, sight, .. }: Stage<'a>, districts: &[&'a [Ring]]) -> Self {
        let mut drawing = Self::default();
        drawing.points.extend(region.vertices());
        (drawing.points).extend(sight.sensors.iter().map(|sensor| sensor.site()));
        let (blocks, bounds) = (sight.region_blocks, Some(Area::Region));
        for &ends in region.boundary() {
            drawing.join(ends, Role { blocks, bounds });
        }
        // No line of sight leaves the box round the region and the sites.
        let scope = rough_box(drawing.points.iter().copied());
        for (number, wall) in sight.walls.iter().enumerate() {
            let paths = wall.paths();
            let bounds = matches!(wall, Wall::Solid(_)).then_some(Area::Solid(number));
            if rough_box(paths.iter().flatten()).meets(&scope) {
                paths
                    .iter()
                    .for_each(|path| drawing.add(path, true, bounds));
            }
        }
        for (number, polygon) in sight.polygons.iter().enumerate() {
            let bounds = Some(Area::Polygon(number));
            if rough_box(polygon.vertices()).meets(&scope) {
                (polygon.rings()).for_each(|(ring, _)| drawing.add(ring, false, bounds));
            }
        }
        for (number, rings) in districts.iter().enumerate() {
            let bounds = Some(Area::District(number));
            (rings.iter()).for_each(|ring| drawing.add(&ring.vertices, false, bounds));
        }
        drawing
    }
}

fn rough_box<'p>(points: impl IntoIterator<Item = &'p Point>) -> Rect {
    let boxed = |point: &Point| {
        let [x, y] = [&point.x, &point.y].map(|part| part.bounds());
        let (min, max) = ([x.lo, y.lo], [x.hi, y.hi]);
        Rect { min, max }
    };
    points.into_iter().map(boxed).fold(Rect::EMPTY, Rect::union)
}

impl Cover {
    /// Its region with no shapes.
    pub(crate) fn bare(&self) -> Self {
        Self::new(self.region.clone(), Shapes::Listed(Vec::new()))
    }
}

impl<'a> Stage<'a> {
    /// `None` for a cover of plain shapes with no walls.
    pub fn of(cover: &'a Cover, plate: Option<Plate>) -> Option<Self> {
        Some(Self {
            cover,
            sight: cover.sight.as_deref()?,
            region: Sight::polygon_of(&cover.region).ok()?,
            plate,
        })
    }

    pub fn has_walls(&self) -> bool {
        self.sight.region_blocks || !self.sight.walls.is_empty()
    }
}

impl<'a> Floor<'a> {
    pub fn new(stage: Stage<'a>, districts: &[&[Ring]], options: &Options) -> Settled<Self> {
        let (frame, drawing) = (
            Frame::around(&stage.cover.region, None),
            Drawing::of(stage, districts),
        );
        let (mut mesh, vertices) = Mesh::of_points(&drawing.points, &frame, options)?;
        let segments = (drawing.segments.iter()).map(|ends| ends.map(|end| vertices[end]));
        mesh.add_segments(&segments.collect::<Vec<_>>(), &frame, options)?;
        let (corners, others) = vertices.split_at(stage.region.vertices().len());
        let mut floor = Self {
            stage,
            corners: corners.into(),
            sites: others[..stage.sight.sensors.len()].into(),
            open: Vec::new(),
            roles: drawing.roles,
            first_sides: Vec::new(),
            faces: vec![Face::MAX; mesh.half_edge_count()],
            zone_numbers: Vec::new(),
            zones: vec![Vec::new()],
            level: frame.origin.y.tight_bounds(),
            unit: frame.unit.tight_bounds(),
            frame,
            mesh,
        };
        floor.flood();
        let faces = 0..floor.face_count() as Face;
        floor.open = faces.filter(|&face| floor.is_open(face)).collect();
        Ok(floor)
    }

    /// Numbers the triangles from the outside, which is the first, and finds the areas of each.
    fn flood(&mut self) {
        let mut numbers = FxHashMap::from_iter([(Vec::new(), 0)]);
        let mut waiting = vec![(Mesh::OUTSIDE, 0)];
        while let Some((entry, mut zone)) = waiting.pop() {
            if self.faces[entry as usize] != Face::MAX {
                continue;
            }
            let crossed = self.mesh.segments(entry);
            let mut toggled = crossed.filter_map(|at| self.roles[at].bounds).peekable();
            if toggled.peek().is_some() {
                let mut areas = self.zones[zone as usize].clone();
                toggled.for_each(|area| match areas.binary_search(&area) {
                    Ok(at) => drop(areas.remove(at)),
                    Err(at) => areas.insert(at, area),
                });
                zone = *numbers.entry(areas).or_insert_with_key(|areas| {
                    self.zones.push(areas.clone());
                    self.zones.len() as u32 - 1
                });
            }
            for side in self.mesh.sides(entry) {
                self.faces[side as usize] = self.first_sides.len() as Face;
                waiting.push((side ^ 1, zone));
            }
            self.first_sides.push(entry);
            self.zone_numbers.push(zone);
        }
    }

    pub(super) fn face_count(&self) -> usize {
        self.first_sides.len()
    }

    pub(super) fn face(&self, edge: HalfEdge) -> Face {
        self.faces[edge as usize]
    }

    pub(super) fn sides(&self, face: Face) -> [HalfEdge; 3] {
        self.mesh.sides(self.first_sides[face as usize])
    }

    pub(super) fn vertices(&self, face: Face) -> [Vertex; 3] {
        self.sides(face).map(|side| self.mesh.origin(side))
    }

    pub(super) fn areas(&self, face: Face) -> &[Area] {
        &self.zones[self.zone_numbers[face as usize] as usize]
    }

    pub(super) fn blocks(&self, edge: HalfEdge) -> bool {
        self.mesh.segments(edge).any(|at| self.roles[at].blocks)
    }

    pub(super) fn is_in_region(&self, face: Face) -> bool {
        self.areas(face).first() == Some(&Area::Region)
    }

    /// A solid wall that holds the triangle.
    pub(super) fn wall_round(&self, face: Face) -> Option<usize> {
        self.areas(face).iter().find_map(|area| match area {
            Area::Solid(number) => Some(*number),
            _ => None,
        })
    }

    pub(super) fn is_open(&self, face: Face) -> bool {
        self.is_in_region(face) && self.wall_round(face).is_none()
    }

    /// Whether nothing in the triangle can see any of the region.
    pub(super) fn is_solid(&self, face: Face) -> bool {
        let is_shut_out = self.stage.sight.region_blocks && !self.is_in_region(face);
        is_shut_out || self.wall_round(face).is_some()
    }

    /// The sensors whose sites have solid wall all round them.
    pub fn walled_in(&self) -> Vec<usize> {
        let is_walled_in = |&sensor: &usize| {
            (self.mesh.spokes(self.sites[sensor])).all(|edge| self.is_solid(self.face(edge)))
        };
        (0..self.sites.len()).filter(is_walled_in).collect()
    }

    /// The polygons that hold a triangle, by their numbers among all shapes.
    pub(super) fn polygons_round(&self, face: Face) -> impl Iterator<Item = usize> {
        self.areas(face).iter().filter_map(|area| match area {
            Area::Polygon(number) => Some(self.sites.len() + number),
            _ => None,
        })
    }

    /// No line of sight within the region is longer than this, by far.
    pub(super) fn longest_sight(&self) -> f64 {
        let points = self.corners.iter().chain(&self.sites);
        let bounds = Rect::around(points.map(|&vertex| self.mesh.spot(vertex).near));
        2.0 * bounds.longer_side() * self.unit.hi
    }

    /// About how many lengths a unit of the plane has at a vertex, east and north.
    pub(super) fn stretch_at(&self, vertex: Vertex) -> Vec2<f64> {
        self.stage.plate.map_or(Vec2::new(1.0, 1.0), |plate| {
            let height = self.height(self.mesh.spot(vertex).bounds().y);
            plate.stretch(height).map(|part| part.middle())
        })
    }

    /// A height in the frame, as one on the plane.
    pub(super) fn height(&self, y: Bounds) -> Bounds {
        y * self.unit + self.level
    }
}
